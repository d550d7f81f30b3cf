//! The syntax tree of a program.

pub enum Declaration<'a> {
    /// `data Maybe a = Nothing | Just a`
    Data {
        name: &'a str,
        parameters: Vec<&'a str>,
        variants: Vec<Variant<'a>>,
    },
    /// `class Eq a => Ord a where`, and a signature on each indented line.
    Class {
        head: Signature<'a>,
        methods: Vec<(&'a str, Signature<'a>)>,
    },
    /// `instance Eq a => Eq (List a) where`, and a binding on each indented line.
    Instance {
        head: Signature<'a>,
        methods: Vec<Binding<'a>>,
    },
    /// `member :: Eq a => a -> List a -> Bool`
    Signature(&'a str, Signature<'a>),
    Binding(Binding<'a>),
}

/// A constructor of values, and the types of its fields.
pub type Variant<'a> = (&'a str, Vec<TypeExpr<'a>>);

/// `(Eq a, Monad m) => T`. A predicate is written as a type is.
#[derive(Clone)]
pub struct Signature<'a> {
    pub context: Vec<TypeExpr<'a>>,
    pub body: TypeExpr<'a>,
}

/// A variable, a constructor, a class or `->`, applied to any number of arguments.
#[derive(Clone, PartialEq)]
pub struct TypeExpr<'a> {
    pub head: &'a str,
    pub arguments: Vec<Self>,
}

/// `f x y = e`, which may be recursive. Its value is `\x y -> e`.
pub struct Binding<'a> {
    pub name: &'a str,
    pub value: Expr<'a>,
}

pub enum Expr<'a> {
    Number(&'a str),
    Name(&'a str),
    /// `f a b`
    Apply(Box<Self>, Vec<Self>),
    /// `\x y -> e`
    Lambda(Vec<&'a str>, Box<Self>),
    /// `let f x = e in e`
    Let(Box<Binding<'a>>, Box<Self>),
    /// `case e of { Just x -> e; other -> e }`
    Case(Box<Self>, Vec<(Pattern<'a>, Self)>),
}

/// A variable, or a constructor and a variable for each of its fields.
pub struct Pattern<'a> {
    pub head: &'a str,
    pub fields: Vec<&'a str>,
}

pub fn is_variable(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_lowercase() || first == '_')
}

impl<'a> TypeExpr<'a> {
    pub fn name(head: &'a str) -> Self {
        Self { head, arguments: Vec::new() }
    }

    /// The name of a variable that has no arguments.
    pub fn as_variable(&self) -> Option<&'a str> {
        (is_variable(self.head) && self.arguments.is_empty()).then_some(self.head)
    }

    /// Its variables, each as often as it occurs.
    pub fn variables(&self) -> Vec<&'a str> {
        let own = is_variable(self.head).then_some(self.head);
        own.into_iter().chain(self.arguments.iter().flat_map(Self::variables)).collect()
    }
}
