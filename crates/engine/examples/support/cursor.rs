//! Reads text a token at a time, and limits how deep a tree it is parsed into.

use std::{io, panic, thread};

/// The most levels that a syntax tree may have, and a stack that is ample for walking it.
const DEEPEST: usize = 2_000;
const STACK_BYTES: usize = 128 << 20;

pub type Parsed<T> = Result<T, String>;

/// Does some work on a thread with room for the deepest tree, whatever the caller's stack is.
pub fn on_large_stack<T: Send>(work: impl FnOnce() -> T + Send) -> io::Result<T> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
        Ok(thread.join().unwrap_or_else(|payload| panic::resume_unwind(payload)))
    })
}

#[derive(Clone)]
pub struct Cursor<'a> {
    /// The text that is left.
    pub rest: &'a str,
    keywords: &'static [&'static str],
    /// The level of the node that is being parsed, and the lowest level under it so far.
    depth: usize,
    lowest: usize,
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str, keywords: &'static [&'static str]) -> Self {
        Self { rest: text, keywords, depth: 0, lowest: 0 }
    }

    /// The next token: a word, a symbol, or `""` at the end.
    pub fn peek(&self) -> &'a str {
        let text = self.rest.trim_start();
        let length = match text.chars().next() {
            Some(first) if is_in_word(first) => text.find(|it| !is_in_word(it)),
            _ if ["->", "=>", "::"].iter().any(|symbol| text.starts_with(symbol)) => Some(2),
            first => first.map(char::len_utf8),
        };
        &text[..length.unwrap_or(text.len())]
    }

    /// Passes a token if it is next.
    pub fn take(&mut self, token: &str) -> bool {
        let is_next = self.peek() == token;
        if is_next {
            self.rest = &self.rest.trim_start()[token.len()..];
        }
        is_next
    }

    pub fn expect(&mut self, token: &str) -> Parsed<()> {
        match self.take(token) {
            true => Ok(()),
            false if token.is_empty() => Err(self.expected("the end")),
            false => Err(self.expected(&format!("`{token}`"))),
        }
    }

    pub fn expected(&self, what: &str) -> String {
        match self.peek() {
            "" => format!("expected {what}, found the end"),
            token => format!("expected {what}, found `{}`", token.escape_debug()),
        }
    }

    /// Passes a word that is no keyword, if one is next.
    pub fn take_name(&mut self) -> Option<&'a str> {
        let token = self.peek();
        let is_name = token.starts_with(is_in_word) && !self.keywords.contains(&token);
        (is_name && self.take(token)).then_some(token)
    }

    pub fn name(&mut self) -> Parsed<&'a str> {
        self.take_name().ok_or_else(|| self.expected("a name"))
    }

    /// One item or more, with a separator between them.
    pub fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Parses a node one level down. Every recursion of a parser goes through here.
    pub fn nested<T>(&mut self, node: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let beside = std::mem::replace(&mut self.lowest, self.depth);
        self.depth += 1;
        let node = self.deepen().and_then(|()| node(self));
        self.depth -= 1;
        self.lowest = self.lowest.max(beside);
        node
    }

    /// Notes that what was parsed moves one level down, as it does at each link of `r.a.b.c`.
    pub fn deepen(&mut self) -> Parsed<()> {
        self.lowest += 1;
        match self.lowest > DEEPEST {
            true => Err(format!("nested more than {DEEPEST} levels deep")),
            false => Ok(()),
        }
    }
}
