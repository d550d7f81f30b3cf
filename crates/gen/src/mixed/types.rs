//! The types that guide the generator, and the paths by which declared names are reached.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use crate::output::Output;

/// A built-in type constructor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Head {
    Int,
    Bool,
    String,
    Unit,
    Char,
    Float,
    Int32,
    Int64,
    Nativeint,
    Exn,
    List,
    Option,
    Array,
    Ref,
    Lazy,
    Pair,
    Triple,
    Arrow,
    /// In a variant's declaration, the variant itself.
    Own,
}

/// Each head's word and arity, in the order of its declaration.
#[rustfmt::skip]
const HEADS: [(Head, &str, usize); 19] = [
    (Head::Int, "int", 0), (Head::Bool, "bool", 0), (Head::String, "string", 0),
    (Head::Unit, "unit", 0), (Head::Char, "char", 0), (Head::Float, "float", 0),
    (Head::Int32, "int32", 0), (Head::Int64, "int64", 0), (Head::Nativeint, "nativeint", 0),
    (Head::Exn, "exn", 0), (Head::List, "list", 1), (Head::Option, "option", 1),
    (Head::Array, "array", 1), (Head::Ref, "ref", 1), (Head::Lazy, "lazy_t", 1),
    (Head::Pair, "*", 2), (Head::Triple, "**", 3), (Head::Arrow, "->", 2), (Head::Own, "own", 0),
];

impl Head {
    pub fn word(self) -> &'static str {
        HEADS[self as usize].1
    }

    pub fn arity(self) -> usize {
        HEADS[self as usize].2
    }
}

#[derive(Clone, PartialEq)]
pub enum Type {
    Variable(u8),
    Atom(Head),
    Applied(Head, Rc<[Type]>),
    Named(Rc<Declared>, Rc<[Type]>),
}

/// What each variable of a scheme stands for.
pub type Bindings = [Option<Type>; 4];

impl Type {
    /// The `bucket` of variables.
    pub const ANY: usize = HEADS.len();
    /// The `bucket` of declared types.
    pub const NAMED: usize = Self::ANY + 1;
    pub const BUCKETS: usize = Self::NAMED + 1;

    /// Reads postfix notation: `a list int ->` is `'a list -> int`.
    pub fn parse(text: &str) -> Self {
        let mut stack = Vec::new();
        for word in text.split_whitespace() {
            let next = match HEADS.iter().find(|entry| entry.1 == word) {
                None => Self::Variable(word.as_bytes()[0] - b'a'),
                Some(&(head, _, 0)) => Self::Atom(head),
                Some(&(head, _, arity)) => {
                    Self::Applied(head, stack.drain(stack.len() - arity..).collect())
                }
            };
            stack.push(next);
        }
        assert_eq!(stack.len(), 1, "`{text}` is one type");
        stack.remove(0)
    }

    /// An index that depends only on the outermost constructor.
    pub fn bucket(&self) -> usize {
        match self {
            Self::Variable(_) => Self::ANY,
            Self::Atom(head) | Self::Applied(head, _) => *head as usize,
            Self::Named(..) => Self::NAMED,
        }
    }

    pub fn arguments(&self) -> &[Type] {
        match self {
            Self::Variable(_) | Self::Atom(_) => &[],
            Self::Applied(_, arguments) | Self::Named(_, arguments) => arguments,
        }
    }

    /// Whether `target` is an instance of this scheme.
    pub fn matches(&self, target: &Type, bindings: &mut Bindings) -> bool {
        match (self, target) {
            (Self::Variable(v), _) => {
                return bindings[*v as usize].get_or_insert_with(|| target.clone()) == target;
            }
            (Self::Named(own, _), Self::Named(other, _)) if own != other => return false,
            _ => {}
        }
        let mut pairs = self.arguments().iter().zip(target.arguments());
        self.bucket() == target.bucket() && pairs.all(|(own, other)| own.matches(other, bindings))
    }

    /// A copy in which `replace` has had its say on each variable and atom.
    pub fn map(&self, replace: &mut impl FnMut(&Type) -> Type) -> Type {
        match self {
            Self::Variable(_) | Self::Atom(_) => replace(self),
            Self::Applied(head, all) => {
                Self::Applied(*head, all.iter().map(|one| one.map(replace)).collect())
            }
            Self::Named(declared, all) => {
                Self::Named(declared.clone(), all.iter().map(|one| one.map(replace)).collect())
            }
        }
    }

    /// This part of a declaration, as it is in `instance` of the declared type.
    pub fn within(&self, instance: &Type) -> Type {
        self.map(&mut |leaf| match leaf {
            Self::Variable(v) => instance.arguments()[*v as usize].clone(),
            Self::Atom(Head::Own) => instance.clone(),
            _ => leaf.clone(),
        })
    }
}

/// A type declaration. Every name in a program is declared once, so none is ever shadowed.
pub struct Declared {
    pub home: Rc<Home>,
    pub name: String,
    pub arity: u8,
    /// Whether it may mention other declared types. Those that it mentions may not, which bounds
    /// both the memory that it keeps alive and the size of its smallest value.
    pub compound: bool,
    pub definition: Definition,
}

impl PartialEq for Declared {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Declared {
    /// The type applied to its own parameters.
    pub fn generic(self: &Rc<Self>) -> Type {
        Type::Named(self.clone(), (0..self.arity).map(Type::Variable).collect())
    }
}

pub enum Definition {
    /// The first constructor is not recursive.
    Variant(Vec<Constructor>),
    Record(Vec<Field>),
    Abbreviation(Type),
    /// An abstract type, and the name of a value of it in the same module.
    Opaque(&'static str),
}

pub struct Constructor {
    pub name: String,
    pub arguments: Arguments,
}

pub enum Arguments {
    Tuple(Vec<Type>),
    Record(Vec<Field>),
}

pub struct Field {
    pub name: String,
    pub mutable: bool,
    /// `None` for the polymorphic `'p. 'p -> 'p`.
    pub contents: Option<Type>,
}

/// How the contents of a finished module are reached from the enclosing one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Qualified,
    Opened,
    Included,
}

/// The module in which a name is declared.
pub struct Home {
    pub parent: Option<Rc<Home>>,
    pub name: RefCell<String>,
    /// A sibling module that offers the same values behind a signature.
    pub sealed_as: RefCell<Option<String>>,
    /// Whether the generator is still between its `struct` and its `end`.
    pub inside: Cell<bool>,
    pub access: Cell<Access>,
}

impl Home {
    pub fn new(parent: Option<&Rc<Home>>, name: &str) -> Rc<Self> {
        Rc::new(Self {
            parent: parent.cloned(),
            name: RefCell::new(name.to_owned()),
            sealed_as: RefCell::new(None),
            inside: Cell::new(parent.is_none()),
            access: Cell::new(Access::Qualified),
        })
    }

    /// Writes what goes before a type, constructor or field of this module, such as `M1.M2.`.
    pub fn write_path(&self, out: &mut Output) {
        let Some(parent) = self.parent.as_ref().filter(|_| !self.inside.get()) else { return };
        parent.write_path(out);
        let access = self.access.get();
        if access == Access::Qualified || access == Access::Opened && !parent.inside.get() {
            out.text(&self.name.borrow());
            out.text(".");
        }
    }

    /// Writes what goes before a value of this module.
    pub fn write_value_path(&self, out: &mut Output) {
        match (&self.parent, &*self.sealed_as.borrow()) {
            (Some(parent), Some(name)) => {
                parent.write_path(out);
                out.text(name);
                out.text(".");
            }
            _ => self.write_path(out),
        }
    }
}

/// How type variables are written.
pub type Spelling = [&'static str; 2];
pub const QUOTED: Spelling = ["'a", "'b"];
pub const LOCALLY_ABSTRACT: Spelling = ["a", "b"];
pub const WILDCARDS: Spelling = ["_", "_"];

/// Writes `shown` so that it can be an operand. The types in `bare` are written with no path.
pub fn write_type(shown: &Type, spelling: Spelling, bare: &[Rc<Declared>], out: &mut Output) {
    let group = |separator: &str, out: &mut Output| {
        for (index, argument) in shown.arguments().iter().enumerate() {
            out.text(if index == 0 { "(" } else { separator });
            write_type(argument, spelling, bare, out);
        }
        out.text(")");
    };
    let parameters = |out: &mut Output| {
        match shown.arguments() {
            [] => return,
            [only] => write_type(only, spelling, bare, out),
            _ => group(", ", out),
        }
        out.text(" ");
    };
    match shown {
        Type::Variable(v) => out.text(spelling[*v as usize]),
        Type::Applied(Head::Arrow, _) => group(" -> ", out),
        Type::Applied(Head::Pair | Head::Triple, _) => group(" * ", out),
        Type::Atom(head) | Type::Applied(head, _) => {
            parameters(out);
            out.text(head.word());
        }
        Type::Named(declared, _) => {
            parameters(out);
            if !bare.contains(declared) {
                declared.home.write_path(out);
            }
            out.text(&declared.name);
        }
    }
}
