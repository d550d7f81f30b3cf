//! The state of one parse, and the steps that every part of the grammar uses.

use milner_ast::{Ast, Id, List, Names, Nested, Span, Spanned, StackGuard, Stored, Symbol};

use crate::error::{SyntaxError, SyntaxErrorKind};
use crate::lexer::{Lexer, Token};
use crate::scratch::{Scratch, Stacked};

/// Says that the reader holds an error. It is empty so that results fit in registers.
pub(crate) struct Failed;

pub(crate) type Parse<T> = Result<T, Failed>;

/// A recursive-descent parser. A method starts on the first token of what it reads, and stops on
/// the first token after it.
#[repr(C)] // With the lexer first, calling it takes no arithmetic.
pub(crate) struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub ast: &'a mut Ast,
    pub scratch: &'a mut Scratch,
    guard: StackGuard,
    /// The last error; meaningless until a step has failed.
    pub error: SyntaxError,
    /// Whether that error is about a construct that OCaml's grammar has.
    pub error_is_grammatical: bool,
    pub in_attribute: bool,
    /// Whether a type has `[@unboxed …]` or `[@untagged …]`, which an `external` may not.
    pub passing_has_payload: bool,
    /// Where the last constructor in an expression ended: `C x` constructs, `(C) x` applies.
    pub constructor_end: u32,
}

impl<'a> Reader<'a> {
    pub fn new(
        source: &'a [u8],
        offset: u32,
        stack_budget: usize,
        names: &'a mut Names,
        ast: &'a mut Ast,
        scratch: &'a mut Scratch,
    ) -> Self {
        Self {
            lexer: Lexer::new(source, offset, names),
            ast,
            scratch,
            guard: StackGuard::new(stack_budget),
            error: SyntaxError::invalid(Span::default(), String::new()),
            error_is_grammatical: false,
            in_attribute: false,
            passing_has_payload: false,
            constructor_end: 0,
        }
    }

    #[inline(always)]
    pub fn token(&self) -> Token {
        self.lexer.current.token
    }

    #[inline(always)]
    pub fn at(&self, token: Token) -> bool {
        self.token() == token
    }

    #[inline(always)]
    pub fn start(&self) -> u32 {
        self.lexer.current.start
    }

    #[inline(always)]
    pub fn token_span(&self) -> Span {
        Span::new(self.start(), self.lexer.current.end)
    }

    /// From `start` to the end of the last token that was read.
    #[inline(always)]
    pub fn span_from(&self, start: u32) -> Span {
        Span::new(start, self.lexer.current.previous_end)
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.lexer.advance();
    }

    #[inline(always)]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.at(token);
        if found {
            self.advance();
        }
        found
    }

    #[inline(always)]
    pub fn expect(&mut self, token: Token, what: &str) -> Parse<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// Reads the current token, a name or a label.
    #[inline(always)]
    pub fn take_symbol(&mut self) -> Symbol {
        let symbol = self.lexer.current.symbol;
        self.advance();
        symbol
    }

    #[inline]
    pub fn expect_symbol(&mut self, token: Token, what: &str) -> Parse<Symbol> {
        if self.at(token) { Ok(self.take_symbol()) } else { Err(self.expected(what)) }
    }

    /// Adds a node that began at `start` and has just been read.
    #[inline(always)]
    pub fn node<K>(&mut self, start: u32, kind: K) -> Id<Spanned<K>>
    where
        Spanned<K>: Stored,
    {
        self.ast.add(Spanned { kind, span: self.span_from(start) })
    }

    /// Reads the current token as a whole node.
    #[inline(always)]
    pub fn leaf<K>(&mut self, kind: K) -> Id<Spanned<K>>
    where
        Spanned<K>: Stored,
    {
        let id = self.ast.add(Spanned { kind, span: self.token_span() });
        self.advance();
        id
    }

    /// Stretches a node over the brackets or the keyword that began at `start`.
    #[inline(always)]
    pub fn widen<K>(&mut self, start: u32, id: Id<Spanned<K>>) -> Id<Spanned<K>>
    where
        Spanned<K>: Stored,
    {
        let span = self.span_from(start);
        Spanned::<K>::arena_mut(self.ast)[id].span = span;
        id
    }

    /// The height of a stack, where a new list begins.
    #[inline(always)]
    pub fn mark<T: Stacked>(&mut self) -> usize {
        T::stack(self.scratch).len()
    }

    #[inline(always)]
    pub fn push<T: Stacked>(&mut self, element: T) {
        T::stack(self.scratch).push(element);
    }

    #[inline(always)]
    pub fn pop_above<T: Stacked>(&mut self, mark: usize) -> Option<T> {
        let stack = T::stack(self.scratch);
        if stack.len() > mark { stack.pop() } else { None }
    }

    /// Moves what was pushed since `mark` to the tree.
    #[inline]
    pub fn finish<T: Stacked + Stored + Clone>(&mut self, mark: usize) -> List<T> {
        let stack = T::stack(self.scratch);
        let list = self.ast.add_all(stack[mark..].iter().cloned());
        stack.truncate(mark);
        list
    }

    /// Reads one or more elements with a separator between them.
    #[inline(always)]
    pub fn separated<T: Stacked + Stored + Clone>(
        &mut self,
        separator: Token,
        mut element: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<List<T>> {
        let mark = self.mark::<T>();
        loop {
            let next = element(self)?;
            self.push(next);
            if !self.eat(separator) {
                return Ok(self.finish(mark));
            }
        }
    }

    /// Reads `a; b; c`, with an optional last `;`, and the closing token.
    #[inline(always)]
    pub fn elements_until<T: Stacked + Stored + Clone>(
        &mut self,
        close: Token,
        what: &str,
        mut element: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<List<T>> {
        let mark = self.mark::<T>();
        loop {
            let next = element(self)?;
            self.push(next);
            if !self.eat(Token::Semi) || self.at(close) {
                self.expect(close, what)?;
                return Ok(self.finish(mark));
            }
        }
    }

    /// Fails because the current token is not what the grammar needs here.
    #[cold]
    #[inline(never)]
    pub fn expected(&mut self, what: &str) -> Failed {
        let token = self.token();
        self.error_is_grammatical = token == Token::BadNumber;
        if matches!(token, Token::Error | Token::BadNumber)
            && let Some(error) = self.lexer.error.take()
        {
            self.error = error;
            return Failed;
        }
        let at_end = token == Token::EndOfInput;
        let last = self.lexer.current.previous_end;
        let span = if at_end { Span::new(last, last) } else { self.token_span() };
        let message = format!("expected {what}, found {}", self.describe_token());
        self.error = SyntaxError { at_end, ..SyntaxError::invalid(span, message) };
        Failed
    }

    fn describe_token(&self) -> String {
        const LONGEST: usize = 32;
        match self.token() {
            Token::EndOfInput => "the end of the input".to_owned(),
            Token::Char => "a character".to_owned(),
            Token::Backquote => "a backquote".to_owned(),
            Token::QuotedExtension | Token::QuotedItemExtension => "an extension node".to_owned(),
            token if token.is_string() => "a string".to_owned(),
            _ => {
                let text = self.lexer.text();
                let shown: String = text.iter().take(LONGEST).copied().map(char::from).collect();
                format!("`{shown}{}`", if text.len() > LONGEST { "..." } else { "" })
            }
        }
    }

    /// Fails on something outside the grammar.
    #[cold]
    #[inline(never)]
    pub fn fail(&mut self, span: Span, message: &str) -> Failed {
        self.error = SyntaxError::invalid(span, message);
        self.error_is_grammatical = false;
        Failed
    }

    /// Fails on something that fits the grammar but that no program may contain.
    #[cold]
    #[inline(never)]
    pub fn reject(&mut self, span: Span, message: &str) -> Failed {
        self.fail(span, message);
        self.error_is_grammatical = true;
        Failed
    }

    /// Fails on a part of OCaml, named in the plural, that the current token belongs to.
    #[cold]
    #[inline(never)]
    pub fn unsupported(&mut self, constructs: &str) -> Failed {
        self.unsupported_at(self.token_span(), constructs)
    }

    #[cold]
    #[inline(never)]
    pub fn unsupported_at(&mut self, span: Span, constructs: &str) -> Failed {
        self.reject(span, &format!("{constructs} are not supported"));
        self.error.kind = SyntaxErrorKind::Unsupported;
        Failed
    }

    /// As [`Reader::unsupported`] if the next token passes the test, since a stray character is a
    /// mistake and not a construct.
    #[cold]
    #[inline(never)]
    pub fn unsupported_before(
        &mut self,
        test: fn(Token) -> bool,
        constructs: &str,
        what: &str,
    ) -> Failed {
        if test(self.lexer.peek()) { self.unsupported(constructs) } else { self.expected(what) }
    }
}

impl Nested for Reader<'_> {
    type Error = Failed;

    #[inline(always)]
    fn guard(&mut self) -> &mut StackGuard {
        &mut self.guard
    }

    fn too_deep(&mut self) -> Failed {
        self.fail(self.token_span(), "this is nested more deeply than the stack limit allows");
        self.error.kind = SyntaxErrorKind::TooDeep;
        Failed
    }
}
