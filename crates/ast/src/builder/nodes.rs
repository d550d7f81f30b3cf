//! The nodes of a tree being built: who owns each, and what a name may be.

use std::sync::{Arc, Mutex, PoisonError};

use la_arena::{Idx, RawIdx};

use super::{Annotation, Expr, Misuse, Pattern, TreeId};
use crate::{
    Ast, ConstructorDeclaration, ExprId, ExprKind, FieldDeclaration, Id, Item, List, Maybe, Name,
    Names, PathKind, PatternId, PatternKind, Span, Spanned, Stored, Symbol, Text, TypeDeclaration,
    TypeExprId, TypeExprKind,
};

const FOREIGN: &str = "a node belongs to another tree";
const REUSED: &str = "a node is used twice";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Handle {
    pub tree: TreeId,
    index: u32,
}

impl Handle {
    pub fn id<T>(self) -> Id<T> {
        Idx::from_raw(RawIdx::from_u32(self.index))
    }
}

/// Where a node may still go. A node with two parents would have two types, and sharing could
/// make a small tree take for ever to check.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Free,
    Taken,
    /// An annotation with no parts, which can go anywhere and any number of times.
    Shared,
    /// A `forall`, or a variable annotated with one, which only some parents take.
    Quantified,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Sort {
    Expression,
    Pattern,
    Annotation,
    Constructor,
    Field,
    Definition,
}

/// After a misuse the ids in `ast` may be wrong, so building never follows one.
#[derive(Debug)]
pub(super) struct Nodes {
    pub tree: TreeId,
    pub names: Arc<Mutex<Names>>,
    pub ast: Ast,
    pub items: Vec<Item>,
    /// The span of the call in progress.
    pub span: Span,
    pub misuse: Option<Misuse>,
    /// By sort, and then by handle.
    statuses: [Vec<Status>; 6],
    /// Declarations wait here, since the members of one list must be adjacent in `ast`.
    pub constructors: Vec<ConstructorDeclaration>,
    pub fields: Vec<FieldDeclaration>,
    pub definitions: Vec<TypeDeclaration>,
}

impl Nodes {
    pub fn new(tree: TreeId, names: Arc<Mutex<Names>>) -> Self {
        Self {
            tree,
            names,
            ast: Ast::default(),
            items: Vec::new(),
            span: Span::default(),
            misuse: None,
            statuses: Default::default(),
            constructors: Vec::new(),
            fields: Vec::new(),
            definitions: Vec::new(),
        }
    }

    #[cold]
    pub fn refuse(&mut self, message: &'static str) {
        self.misuse.get_or_insert(Misuse { span: self.span, message });
    }

    pub fn require_some<T>(&mut self, parts: &[T], message: &'static str) {
        if parts.is_empty() {
            self.refuse(message);
        }
    }

    /// The handle of the node of this sort that was just added.
    pub fn handle(&mut self, sort: Sort, status: Status) -> Handle {
        let statuses = &mut self.statuses[sort as usize];
        statuses.push(status);
        Handle { tree: self.tree, index: statuses.len() as u32 - 1 }
    }

    pub fn status(&self, sort: Sort, handle: Handle) -> Option<Status> {
        (handle.tree == self.tree).then(|| self.statuses[sort as usize][handle.index as usize])
    }

    /// Gives a node its parent, and its position unless that is a misuse.
    pub fn take(&mut self, sort: Sort, handle: Handle, allows_forall: bool) -> Option<usize> {
        let index = handle.index as usize;
        let message = match self.status(sort, handle) {
            None => FOREIGN,
            Some(Status::Taken) => REUSED,
            Some(Status::Quantified) if !allows_forall => {
                "`forall` is only for the whole type of a field or of a variable bound by `let`"
            }
            Some(Status::Shared) => return Some(index),
            Some(Status::Free | Status::Quantified) => {
                self.statuses[sort as usize][index] = Status::Taken;
                return Some(index);
            }
        };
        self.refuse(message);
        None
    }

    /// An expression that is checked as a whole, and so must have no parent.
    pub fn root(&self, Expr(handle): Expr) -> Result<ExprId, Misuse> {
        let id: ExprId = handle.id();
        match self.status(Sort::Expression, handle) {
            None => Err(Misuse { span: Span::default(), message: FOREIGN }),
            Some(Status::Free) => Ok(id),
            Some(_) => Err(Misuse { span: self.ast[id].span, message: REUSED }),
        }
    }

    pub fn add<T>(&mut self, kind: T) -> Id<Spanned<T>>
    where
        Spanned<T>: Stored,
    {
        self.ast.add(Spanned { kind, span: self.span })
    }

    pub fn add_expression(&mut self, kind: ExprKind) -> Expr {
        self.add(kind);
        Expr(self.handle(Sort::Expression, Status::Free))
    }

    pub fn add_pattern(&mut self, kind: PatternKind, status: Status) -> Pattern {
        self.add(kind);
        Pattern(self.handle(Sort::Pattern, status))
    }

    pub fn add_annotation(&mut self, kind: TypeExprKind, status: Status) -> Annotation {
        self.add(kind);
        Annotation(self.handle(Sort::Annotation, status))
    }

    pub fn expression(&mut self, Expr(handle): Expr) -> ExprId {
        self.take(Sort::Expression, handle, false);
        handle.id()
    }

    pub fn pattern(&mut self, Pattern(handle): Pattern) -> PatternId {
        self.take(Sort::Pattern, handle, false);
        handle.id()
    }

    pub fn annotation(&mut self, Annotation(handle): Annotation) -> TypeExprId {
        self.take(Sort::Annotation, handle, false);
        handle.id()
    }

    /// Adjacent nodes, one made of each part.
    pub fn list<P, T: Stored>(
        &mut self,
        parts: Vec<P>,
        mut node: impl FnMut(&mut Self, P) -> T,
    ) -> List<T> {
        let nodes: Vec<T> = parts.into_iter().map(|part| node(self, part)).collect();
        self.ast.add_all(nodes)
    }

    pub fn text(&mut self, mut text: &str) -> Text {
        if u32::try_from(self.ast.count::<u8>() + text.len()).is_err() {
            self.refuse("the strings of a tree take more than 4 GiB");
            text = "";
        }
        self.ast.add_all(text.bytes())
    }

    fn intern(&mut self, name: &str) -> Symbol {
        if name.is_empty() || name == "_" {
            self.refuse("a name is empty or `_`");
        } else if name.chars().any(is_unprintable) {
            self.refuse("a name has a space or a control character");
        }
        self.names.lock().unwrap_or_else(PoisonError::into_inner).intern(name)
    }

    /// A name where it is defined.
    pub fn symbol(&mut self, name: &str) -> Symbol {
        if split_module(name).is_some() {
            self.refuse("a name that is being defined has a module in front");
        }
        self.intern(name)
    }

    /// A name where it is used, perhaps with modules in front.
    pub fn name(&mut self, mut name: &str) -> Name {
        let mut module = None;
        while let Some((first, rest)) = split_module(name) {
            let first = self.intern(first);
            let path = module.map_or(PathKind::Root(first), |outer| PathKind::Dot(outer, first));
            (module, name) = (Some(self.add(path)), rest);
        }
        Name { module: Maybe::from(module), symbol: self.intern(name) }
    }

    pub fn type_variable(&mut self, name: &str) -> Symbol {
        self.symbol(name.strip_prefix('\'').unwrap_or(name))
    }
}

/// Whether the character would break a message's line, or reorder it.
fn is_unprintable(character: char) -> bool {
    character.is_whitespace()
        || character.is_control()
        || matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Splits off a capitalized identifier and its dot.
fn split_module(name: &str) -> Option<(&str, &str)> {
    let (module, rest) = name.split_once('.')?;
    let is_module = module.starts_with(|first: char| first.is_ascii_uppercase())
        && module.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'".contains(&byte));
    is_module.then_some((module, rest))
}
