//! The entry points.

use std::fmt;

use milner_ast::{Ast, ExprId, Item, Names, Span, TypeExprId};

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::lexer::Token;
use crate::reader::{Parse, Reader};
use crate::scratch::{Heights, Scratch};

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// A structure, as in a `.ml` file.
    Implementation,
    /// A signature, as in a `.mli` file.
    Interface,
}

/// Reads a file one top-level item at a time.
pub struct Parser<'source> {
    source: &'source [u8],
    kind: FileKind,
    stack_budget: usize,
    offset: u32,
    scratch: Scratch,
}

impl<'source> Parser<'source> {
    /// A parser at the start of `source`, which [`decode`](crate::decode) has prepared. Deep
    /// nesting may add up to `stack_budget` bytes to the stack of the calling thread.
    pub fn new(source: &'source [u8], kind: FileKind, stack_budget: usize) -> Self {
        Self { source, kind, stack_budget, offset: 0, scratch: Scratch::default() }
    }

    /// Adds the next item's nodes to `ast`, or gives `None` at the end of the file.
    ///
    /// An item is returned only if the token after it may follow an item. An error does not move
    /// the parser on.
    pub fn next_item(
        &mut self,
        names: &mut Names,
        ast: &mut Ast,
    ) -> Result<Option<Item>, SyntaxError> {
        check_size(self.source)?;
        let mut reader =
            Reader::new(self.source, self.offset, self.stack_budget, names, ast, &mut self.scratch);
        match reader.top_level_item(self.kind, self.offset == 0) {
            Ok(item) => {
                self.offset = reader.start();
                Ok(item)
            }
            Err(_) => {
                reader.scratch.truncate(&Heights::default());
                Err(reader.error)
            }
        }
    }

    /// How many bytes have been read: the offset of the first token after the last item.
    pub fn offset(&self) -> usize {
        self.offset as usize
    }
}

impl fmt::Debug for Parser<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Parser").field("kind", &self.kind).field("offset", &self.offset))
            .finish_non_exhaustive()
    }
}

/// Reads all of `source` as one expression, which `;;` may follow.
pub fn parse_expression(
    source: &[u8],
    stack_budget: usize,
    names: &mut Names,
    ast: &mut Ast,
) -> Result<ExprId, SyntaxError> {
    parse_whole(source, stack_budget, names, ast, |reader| reader.sequence())
}

/// Reads all of `source` as one type, which `;;` may follow.
pub fn parse_type(
    source: &[u8],
    stack_budget: usize,
    names: &mut Names,
    ast: &mut Ast,
) -> Result<TypeExprId, SyntaxError> {
    parse_whole(source, stack_budget, names, ast, |reader| reader.type_expression())
}

fn parse_whole<T>(
    source: &[u8],
    stack_budget: usize,
    names: &mut Names,
    ast: &mut Ast,
    read: fn(&mut Reader<'_>) -> Parse<T>,
) -> Result<T, SyntaxError> {
    check_size(source)?;
    let mut scratch = Scratch::default();
    let mut reader = Reader::new(source, 0, stack_budget, names, ast, &mut scratch);
    let result = read(&mut reader).and_then(|node| {
        reader.eat(Token::SemiSemi);
        reader.expect(Token::EndOfInput, "the end of the input")?;
        Ok(node)
    });
    result.map_err(|_| reader.error)
}

fn check_size(source: &[u8]) -> Result<(), SyntaxError> {
    if source.len() < u32::MAX as usize {
        return Ok(());
    }
    let error = SyntaxError::invalid(Span::default(), "sources of 4 GiB or more are not supported");
    Err(SyntaxError { kind: SyntaxErrorKind::Unsupported, ..error })
}
