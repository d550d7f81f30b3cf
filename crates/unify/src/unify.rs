//! Unification. Two structures become one class before their arguments are unified, so a shared
//! subgraph is unified once and a cycle cannot make the walk loop.

use std::fmt;

use crate::node::*;
use crate::{Graph, Limit, Type};

/// Why types could not be made equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Failure {
    /// These parts, of the first and of the second type, differ.
    Clash(Type, Type),
    /// Binding the first type to the second makes it contain itself.
    Cycle(Type, Type),
    /// This rigid variable, or a constructor of this type, would reach a lower level.
    Escape(Type),
    /// The first of two rows has the fields of this first one, which the second cannot have, and
    /// likewise the second. Either may be empty.
    Labels(Type, Type),
    /// A row with unique labels would, or for all that is known of a rigid tail might, have the
    /// labels of this one twice.
    Repeated(Type),
    /// A variable is bound inside a recursive type by a binder that is itself on the cycle.
    CycleThroughBinder,
    /// A [`QUANTIFIED`] type would change.
    Quantified,
    /// The budget ran out.
    Limit(Limit),
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Clash(..) => "the types differ",
            Self::Cycle(..) => "a type would contain itself",
            Self::Escape(_) => "a type would escape its scope",
            Self::Labels(..) => "the rows have different labels",
            Self::Repeated(_) => "a row would have a label twice",
            Self::CycleThroughBinder => "a cycle passes through a quantifier inside another",
            Self::Quantified => "a quantified type would change",
            Self::Limit(limit) => return limit.fmt(formatter),
        })
    }
}

impl std::error::Error for Failure {}

impl Graph {
    /// Makes two types equal, with the occurs check and the lowering of levels done at once.
    /// On failure no type has changed. It also does any batched work that is waiting, and reports
    /// its failure.
    #[inline(always)]
    pub fn unify(&mut self, left: Type, right: Type) -> Result<(), Failure> {
        self.spend(1)?;
        let nothing_waits = self.checked == self.bindings.len() && self.lowered.is_empty();
        if nothing_waits && self.unify_small(left, right) {
            return Ok(());
        }
        self.unify_fully(left, right)
    }

    #[cold]
    #[inline(never)]
    fn unify_fully(&mut self, left: Type, right: Type) -> Result<(), Failure> {
        self.atomically(|graph| {
            graph.unify_batched(left, right)?;
            graph.finish_batch()
        })
    }

    /// As [`Graph::unify`], where the resolved variables in `fixed` are rigid meanwhile.
    pub fn unify_fixing(&mut self, left: Type, right: Type, fixed: &[Type]) -> Result<(), Failure> {
        let fixed: Vec<Type> = fixed.iter().copied().filter(|&ty| self.is_variable(ty)).collect();
        self.atomically(|graph| {
            fixed.iter().for_each(|&variable| graph.edit(variable).head = RIGID);
            graph.unify_batched(left, right)?;
            fixed.iter().for_each(|&variable| graph.release(variable));
            graph.finish_batch()
        })
    }

    /// Does all the work that batched unifications left, and remembers what the occurs check
    /// learns, for a host that will check again soon.
    pub fn finish_batch(&mut self) -> Result<(), Failure> {
        self.check_bindings(true)?;
        self.settle_levels(0)
    }

    /// Makes two types equal in near-constant time for each class merged, and leaves the occurs
    /// check to [`Graph::check_cycles`] and the lowering of levels to [`Graph::settle_levels`].
    ///
    /// Until then a type may be cyclic. A failure leaves the types partly unified, which only
    /// a rollback undoes.
    #[inline(always)]
    pub fn unify_batched(&mut self, left: Type, right: Type) -> Result<(), Failure> {
        if left == right { Ok(()) } else { self.unify_distinct(left, right) }
    }

    fn unify_distinct(&mut self, left: Type, right: Type) -> Result<(), Failure> {
        let (a, b) = (self.find(left), self.find(right));
        if a == b {
            return Ok(());
        }
        if self.is_variable(b) {
            return self.bind(b, a);
        }
        if self.is_variable(a) {
            return self.bind(a, b);
        }
        self.unify_structures(left, right)
    }

    #[inline(always)]
    pub(crate) fn is_variable(&self, resolved: Type) -> bool {
        self.nodes.get(resolved.0 as usize).is_some_and(|node| node.head == VARIABLE)
    }

    #[inline(never)]
    fn unify_structures(&mut self, left: Type, right: Type) -> Result<(), Failure> {
        let mut pair = (left, right);
        let mut next_cycle_check = 0;
        let result = loop {
            if let Err(failure) = self.unify_outermost(pair.0, pair.1, &mut next_cycle_check) {
                self.pairs.clear();
                break Err(failure);
            }
            match self.pairs.pop() {
                Some(next) => pair = next,
                None => break Ok(()),
            }
        };
        if next_cycle_check != 0 || !self.expansions.assumed.is_empty() {
            self.expansions.end_unification(result.is_ok());
        }
        result
    }

    #[inline(always)]
    fn unify_outermost(
        &mut self,
        left: Type,
        right: Type,
        next_cycle_check: &mut usize,
    ) -> Result<(), Failure> {
        let (a, b) = (self.find(left), self.find(right));
        if a == b {
            return Ok(());
        }
        if self.is_variable(b) {
            return self.bind(b, a);
        }
        if self.is_variable(a) {
            return self.bind(a, b);
        }
        let (a_head, b_head) = (self.node(a).head, self.node(b).head);
        if (a_head ^ b_head) & !TENTATIVE == 0 && a_head & (ALIAS | SPECIAL) == 0 && a_head != RIGID
        {
            return self.merge(a, b);
        }
        // An unchecked cycle through aliases could unfold for ever.
        *next_cycle_check = (*next_cycle_check).max(1024);
        if self.expansions.live_count() >= *next_cycle_check {
            *next_cycle_check *= 2;
            self.pairs.push((left, right));
            return self.find_cycle::<false>();
        }
        self.unify_aliases([left, right], [a, b])
    }

    /// Binds a variable to a resolved type other than itself.
    #[inline(always)]
    fn bind(&mut self, variable: Type, ty: Type) -> Result<(), Failure> {
        let own = self.nodes[variable.0 as usize];
        let node = *self.node(ty);
        if own.first > DATED && node.head != VARIABLE {
            return self.bind_attached(variable, ty);
        }
        if !ty.is_frozen() {
            if node.head == VARIABLE {
                return self.join_variables(variable, ty);
            }
            if node.is_alias() && self.project(ty)? == variable {
                return Ok(());
            }
            self.bindings.push((variable, ty));
        }
        if node.level > own.level {
            self.lower(ty, own.level)?;
        }
        self.link(variable, ty);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn bind_attached(&mut self, variable: Type, ty: Type) -> Result<(), Failure> {
        let head = self.project(ty)?;
        if self.is_variable(head) {
            return if head == variable { Ok(()) } else { self.join_variables(variable, head) };
        }
        self.detach(variable, ty)?;
        // A row that ends in the variable has just handed its labels back.
        self.edit(variable).first &= DATED;
        let ty = self.find(ty);
        self.bind(variable, ty)
    }

    /// Joins two resolved variables. The tag of the first stays if it has one.
    #[inline(always)]
    fn join_variables(&mut self, variable: Type, other: Type) -> Result<(), Failure> {
        if self.nodes[variable.0 as usize].first | self.nodes[other.0 as usize].first != 0 {
            self.share_attachments([variable, other])?;
        }
        let (own, node) = (self.nodes[variable.0 as usize], self.nodes[other.0 as usize]);
        let (first, level) = (own.first | node.first, own.level.min(node.level));
        let second = if own.second != 0 { own.second } else { node.second };
        self.union(variable, other, Node { head: VARIABLE, first, second, level });
        Ok(())
    }

    /// Joins two structures of one constructor, and queues their arguments.
    #[inline(always)]
    fn merge(&mut self, a: Type, b: Type) -> Result<(), Failure> {
        self.spend(1)?;
        let (a_node, b_node) = (*self.node(a), *self.node(b));
        match (a.is_frozen(), b.is_frozen()) {
            (false, false) => {
                // The arguments meet in pairs, so each takes the lower level by itself.
                let older = if a.0 < b.0 { a_node } else { b_node };
                let (head, level) = (a_node.head & b_node.head, a_node.level.min(b_node.level));
                self.union(a, b, Node { head, level, ..older });
            }
            (false, true) => self.meet_constant(a, b)?,
            (true, false) => self.meet_constant(b, a)?,
            (true, true) if a.is_small() => {}
            (true, true) if self.expansions.assume_equal(a, b) => {}
            (true, true) => return Ok(()),
        }
        self.queue_arguments(a, a_node, b, b_node);
        Ok(())
    }

    /// A live structure keeps its own arguments, whose names may be better, unless the
    /// constant is too large to be walked again.
    #[inline(always)]
    fn meet_constant(&mut self, live: Type, constant: Type) -> Result<(), Failure> {
        if !constant.is_small() {
            self.lower(constant, self.level(live))?;
            self.link(live, constant);
        } else if self.node(live).head & TENTATIVE != 0 {
            self.edit(live).head &= !TENTATIVE;
        }
        Ok(())
    }

    #[inline(always)]
    fn queue_arguments(&mut self, a: Type, a_node: Node, b: Type, b_node: Node) {
        for index in (0..a_node.arity()).rev() {
            let left = self.argument_of(a, a_node, index);
            let right = self.argument_of(b, b_node, index);
            if left != right {
                self.pairs.push((left, right));
            }
        }
    }

    /// Unifies two types that are not variables and have no plain constructor in common. Where
    /// an alias meets its expansion, the name of the alias stays.
    #[inline(never)]
    fn unify_aliases(&mut self, given: [Type; 2], resolved: [Type; 2]) -> Result<(), Failure> {
        let [a, b] = resolved;
        let nodes = resolved.map(|ty| *self.node(ty));
        if nodes[0].head == nodes[1].head && self.is_faithful_alias(a) {
            return self.merge(a, b);
        }
        let expanded = [self.expand_aliases(a, true)?, self.expand_aliases(b, true)?];
        if self.is_variable(expanded[0]) || self.is_variable(expanded[1]) {
            let side =
                |i: usize| if self.is_variable(expanded[i]) { expanded[i] } else { resolved[i] };
            self.pairs.push((side(0), side(1)));
            return Ok(());
        }
        let heads = expanded.map(|ty| *self.node(ty));
        let is_declared = |node: Node| node.is_structure() && node.head & SPECIAL == 0;
        if !is_declared(heads[0]) || !is_declared(heads[1]) {
            let fits =
                expanded[0] == expanded[1] || self.unify_special(expanded[0], expanded[1])?;
            return if fits { Ok(()) } else { Err(Failure::Clash(a, b)) };
        }
        if heads[0].constructor() != heads[1].constructor() {
            return Err(Failure::Clash(a, b));
        }
        for (named, plain) in [(0, 1), (1, 0)] {
            if !nodes[plain].is_structure() || nodes[plain].is_alias() {
                continue;
            }
            let (alias, other) = (resolved[named], resolved[plain]);
            // Where cycles are allowed, the other type may be the alias's own argument.
            let can_stand_in = self.is_faithful_alias(alias) && !self.features.cycles;
            if !other.is_frozen() && (alias.is_frozen() || can_stand_in) {
                self.lower(alias, nodes[plain].level)?;
                self.link(other, alias);
                self.queue_arguments(expanded[0], heads[0], expanded[1], heads[1]);
                return Ok(());
            }
            if alias.is_frozen() && !given[plain].is_frozen() {
                let holder = self.last_live(given[plain]);
                self.link(holder, alias);
            }
        }
        // However small two constants are, their expansions may be huge as trees.
        if a.is_frozen() && b.is_frozen() && expanded[0] != expanded[1] {
            if !self.expansions.assume_equal(a, b) {
                return Ok(());
            }
            self.queue_arguments(expanded[0], heads[0], expanded[1], heads[1]);
            return self.spend(1);
        }
        if expanded[0] == expanded[1] { Ok(()) } else { self.merge(expanded[0], expanded[1]) }
    }
}
