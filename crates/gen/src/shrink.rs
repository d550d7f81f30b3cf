//! Reduces a program while it stays interesting. This works on text, with no parser, so it takes
//! any program, even one that a checker cannot read.

use std::ops::Range;

/// Returns a program no longer than `program`, for which `interesting` still holds.
///
/// `program` itself is taken to be interesting. Top-level items, lines, bracketed groups and
/// tokens are removed in turn, until nothing more can go or `interesting` has been called `budget`
/// times. A top-level item starts with its keyword at the start of a line.
///
/// ```
/// let program = "let a = 1\nlet b = (2, (true + 3))\nlet c = 4\n";
/// let small = milner_gen::shrink(program, 1000, |text| text.contains("true + 3"));
/// assert_eq!(small.trim(), "true + 3");
/// ```
pub fn shrink(program: &str, budget: usize, interesting: impl FnMut(&str) -> bool) -> String {
    let mut shrinker = Shrinker { best: program.to_owned(), budget, interesting };
    loop {
        let before = shrinker.best.len();
        shrinker.remove_runs(item_starts);
        shrinker.remove_runs(line_starts);
        shrinker.simplify_groups();
        shrinker.remove_runs(token_starts);
        if shrinker.best.len() == before {
            shrinker.remove_phrases();
        }
        if shrinker.best.len() == before {
            return shrinker.best;
        }
    }
}

/// The most tokens that `remove_phrases` removes at once: enough for `let f x = 0 in`.
const LONGEST_PHRASE: usize = 8;

struct Shrinker<F> {
    best: String,
    budget: usize,
    interesting: F,
}

impl<F: FnMut(&str) -> bool> Shrinker<F> {
    /// Replaces a range of `best`, if that gives a shorter, interesting program.
    fn try_replace(&mut self, range: Range<usize>, with: &str) -> bool {
        if self.budget == 0 || with.len() >= range.len() {
            return false;
        }
        self.budget -= 1;
        let candidate = [&self.best[..range.start], with, &self.best[range.end..]].concat();
        let kept = (self.interesting)(&candidate);
        if kept {
            self.best = candidate;
        }
        kept
    }

    /// Removes runs of units: halves, then quarters, and so on down to single ones.
    fn remove_runs(&mut self, starts: fn(&str) -> Vec<usize>) {
        let mut run = starts(&self.best).len().div_ceil(2);
        while run > 0 && self.budget > 0 {
            self.sweep(&starts(&self.best), run, run);
            run = if run == 1 { 0 } else { run.div_ceil(2) };
        }
    }

    /// Removes short runs of tokens at every offset, which halving misses.
    fn remove_phrases(&mut self) {
        for run in (2..=LONGEST_PHRASE).rev() {
            self.sweep(&token_starts(&self.best), run, 1);
        }
    }

    /// Goes backwards, so that uses go before their definitions and `starts` stays valid.
    fn sweep(&mut self, starts: &[usize], run: usize, step: usize) {
        let (mut count, mut end) = (starts.len(), self.best.len());
        while count > 0 && self.budget > 0 {
            let first = count.saturating_sub(run);
            let removed = self.try_replace(starts[first]..end, "");
            count = if removed { first } else { count.saturating_sub(step) };
            end = starts[count];
        }
    }

    /// Outermost first, removes each group, or puts a constant or a part of it in its place.
    fn simplify_groups(&mut self) {
        let (mut all, mut index) = (groups(&self.best), 0);
        while index < all.len() && self.budget > 0 {
            let whole = all[index].whole.clone();
            let mut parts = Vec::new();
            let inner = all[index + 1..].iter().take_while(|group| group.whole.start < whole.end);
            for group in inner.filter(|group| group.depth == all[index].depth + 1) {
                parts.push(group.whole.clone());
            }
            parts.push(all[index].contents.clone());
            let simplified = ["", "0", "[]", "(assert false)"]
                .into_iter()
                .any(|constant| self.try_replace(whole.clone(), constant))
                || parts.into_iter().any(|part| {
                    let part = self.best[part].to_owned();
                    self.try_replace(whole.clone(), &part)
                });
            if simplified {
                all = groups(&self.best);
            } else {
                index += 1;
            }
        }
    }
}

fn line_starts(text: &str) -> Vec<usize> {
    let after_newlines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at + 1);
    std::iter::once(0).chain(after_newlines).filter(|&start| start < text.len()).collect()
}

fn item_starts(text: &str) -> Vec<usize> {
    const KEYWORDS: [&str; 7] =
        ["let ", "type ", "module ", "exception ", "external ", "open ", "include "];
    let mut starts = line_starts(text);
    starts.retain(|&start| start == 0 || KEYWORDS.iter().any(|k| text[start..].starts_with(k)));
    starts
}

/// Words, strings, runs of operator characters, and single other characters. Only ASCII bytes
/// end a token, so each range lies on character boundaries.
fn tokens(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"_'".contains(byte) || *byte >= 0x80;
    let is_operator = |byte: &u8| b"!$%&*+-./:<=>?@^|~".contains(byte);
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        at += bytes[at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        let (start, rest) = (at, &bytes[at..]);
        at += match rest {
            [] => return None,
            [b'\'', b'"' | b'(' | b')' | b'[' | b']' | b'{' | b'}', b'\'', ..] => 3,
            [b'"', ..] => string_length(rest),
            [first, ..] if is_word(first) => rest.iter().take_while(|b| is_word(b)).count(),
            [first, ..] if is_operator(first) => rest.iter().take_while(|b| is_operator(b)).count(),
            _ => 1,
        };
        Some(start..at)
    })
}

/// The length of the string literal that starts `text`; all of it if the literal is not closed.
fn string_length(text: &[u8]) -> usize {
    let mut at = 1;
    while at < text.len() && text[at] != b'"' {
        at += if text[at] == b'\\' { 2 } else { 1 };
    }
    text.len().min(at + 1)
}

fn token_starts(text: &str) -> Vec<usize> {
    tokens(text).map(|token| token.start).collect()
}

struct Group {
    whole: Range<usize>,
    contents: Range<usize>,
    depth: usize,
}

/// Every bracketed group, in the order of its opening bracket.
fn groups(text: &str) -> Vec<Group> {
    let (mut open, mut groups) = (Vec::new(), Vec::new());
    for token in tokens(text) {
        match &text[token.clone()] {
            "(" | "[" | "{" | "begin" | "struct" | "sig" => open.push(token),
            ")" | "]" | "}" | "end" => groups.extend(open.pop().map(|opener| Group {
                whole: opener.start..token.end,
                contents: opener.end..token.start,
                depth: open.len(),
            })),
            _ => {}
        }
    }
    groups.sort_unstable_by_key(|group| group.whole.start);
    groups
}
