//! The kinds of token.

/// A kind of token. Kinds that the parser tests together are neighbours, so a test is a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Token {
    // These start an argument.
    /// `~l:`
    Label,
    /// `?l:`
    OptionalLabel,
    Tilde,
    Question,

    // These start an atomic expression.
    Lower,
    Upper,
    Int,
    Int32,
    Int64,
    NativeInt,
    Float,
    /// A number that has a valid form but no value; the lexer holds the error.
    BadNumber,
    Char,
    /// A string whose text is what stands between its quotes.
    PlainString,
    EscapedString,
    /// `{id|text|id}`
    QuotedString,
    True,
    False,
    OpenParen,
    OpenBracket,
    OpenArray,
    OpenBrace,
    Backquote,
    /// `[%`
    OpenExtension,
    /// `{%name|text|}`
    QuotedExtension,
    Begin,
    New,
    /// `{<`
    OpenObjectCopy,
    Bang,
    PrefixOperator,

    // These start any other expression.
    LetOperator,
    Let,
    Fun,
    Function,
    Match,
    Try,
    If,
    While,
    For,
    Assert,
    Lazy,
    Object,

    // These continue an expression, and the first four start one too.
    Minus,
    MinusDot,
    Plus,
    PlusDot,
    PlusEqual,
    Additive,
    Star,
    Multiplicative,
    Power,
    Concatenation,
    Comparison,
    Equal,
    Less,
    Conjunction,
    /// `||`
    Disjunction,
    Or,
    ColonEqual,
    Percent,
    /// `[@`
    OpenAttribute,
    ColonColon,
    Comma,

    // These continue an atomic expression.
    Dot,
    DotOperator,
    Hash,
    HashOperator,

    AndOperator,
    CloseParen,
    CloseBracket,
    CloseArray,
    CloseBrace,
    /// `>]` or `>}`
    CloseAngle,
    /// `[<` or `[>`
    OpenVariantType,
    /// `[@@`
    OpenItemAttribute,
    /// `[@@@`
    OpenFloatingAttribute,
    /// `[%%`
    OpenItemExtension,
    /// `{%%name|text|}`
    QuotedItemExtension,
    Arrow,
    LeftArrow,
    Bar,
    Colon,
    ColonGreater,
    DotDot,
    Quote,
    Semi,
    SemiSemi,
    Underscore,

    And,
    As,
    Class,
    Constraint,
    Do,
    Done,
    Downto,
    Else,
    End,
    Exception,
    External,
    Functor,
    In,
    Include,
    Module,
    Mutable,
    Nonrec,
    Of,
    Open,
    Private,
    Rec,
    Sig,
    Struct,
    Then,
    To,
    Type,
    Val,
    When,
    With,
    /// A keyword that only occurs inside classes and objects.
    ClassKeyword,

    EndOfInput,
    /// Text that is no token; the lexer holds the error.
    Error,
}

use Token::*;

impl Token {
    #[inline(always)]
    fn is_between(self, first: Self, last: Self) -> bool {
        (first as u8..=last as u8).contains(&(self as u8))
    }

    pub fn starts_argument(self) -> bool {
        self.is_between(Label, PrefixOperator)
    }

    pub fn starts_atom(self) -> bool {
        self.is_between(Lower, PrefixOperator)
    }

    pub fn starts_label(self) -> bool {
        self.is_between(Label, Question)
    }

    pub fn starts_expression(self) -> bool {
        self.is_between(Lower, PlusDot)
    }

    pub fn continues_expression(self) -> bool {
        self.is_between(Minus, Comma)
    }

    pub fn continues_atom(self) -> bool {
        self.is_between(Dot, HashOperator)
    }

    pub fn starts_simple_pattern(self) -> bool {
        self.is_between(Lower, QuotedExtension) || matches!(self, Underscore | Minus | Plus | Hash)
    }

    pub fn continues_pattern(self) -> bool {
        matches!(self, OpenAttribute | ColonColon | Comma | Bar | As)
    }

    pub fn is_string(self) -> bool {
        self.is_between(PlainString, QuotedString)
    }

    /// Whether the token, in parentheses, names a value.
    pub fn is_operator(self) -> bool {
        self.is_between(Minus, Percent)
            || self.is_between(Bang, LetOperator)
            || matches!(self, DotOperator | HashOperator | AndOperator)
    }

    /// Whether, after `(`, the token may be something other than the start of an expression.
    pub fn may_be_name_in_parentheses(self) -> bool {
        self >= Minus || self.is_between(Bang, LetOperator)
    }

    /// Whether the token is a name or a keyword, the operators such as `mod` aside.
    pub fn is_word(self) -> bool {
        self.is_between(And, ClassKeyword)
            || self.is_between(Let, Object)
            || matches!(self, Lower | Upper | True | False | Begin | New | Or)
    }
}
