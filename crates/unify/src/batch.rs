//! Many equations under one occurs check, and the search for the first that has no solution.

use crate::{Failure, Graph, Type};

impl Graph {
    /// Solves the longest prefix that has a solution, in near-linear time, and fails with the
    /// index of the next pair. After [`Failure::Limit`], the index only bounds what is solved.
    ///
    /// A cycle shows only at the end of a batch, so its pair is found by bisection. Each half that
    /// succeeds is kept, so a round costs one occurs check and only half as many pairs as the last.
    pub fn unify_all(&mut self, pairs: &[(Type, Type)]) -> Result<(), (usize, Failure)> {
        // The pairs below `solved` are solved; those below `failing` have no solution together.
        let (mut solved, mut failing, mut end) = (0, usize::MAX, pairs.len());
        while solved < pairs.len() {
            match self.unify_all_or_none(&pairs[solved..end]) {
                Ok(()) => {
                    solved = end;
                    end = match failing.saturating_sub(solved) {
                        0 => pairs.len(),
                        suspects => solved + suspects.div_ceil(2),
                    };
                }
                Err((_, failure)) if end - solved == 1 || matches!(failure, Failure::Limit(_)) => {
                    return Err((solved, failure));
                }
                Err((Some(clashing), _)) => {
                    // Unless an unseen cycle comes earlier, the pairs before this one are solvable.
                    failing = solved + clashing + 1;
                    end = solved + clashing.max(1);
                }
                Err((None, _)) => {
                    failing = end;
                    end = solved + (failing - solved) / 2;
                }
            }
        }
        Ok(())
    }

    /// A failure has the index of its pair, if that is known.
    fn unify_all_or_none(
        &mut self,
        pairs: &[(Type, Type)],
    ) -> Result<(), (Option<usize>, Failure)> {
        let mut current = None;
        let solved = self.atomically(|graph| {
            for (index, &(left, right)) in pairs.iter().enumerate() {
                current = Some(index);
                graph.spend(1)?;
                graph.unify_batched(left, right)?;
            }
            current = None;
            graph.finish_batch()
        });
        solved.map_err(|failure| (current, failure))
    }
}
