//! Checking a tree that the host builds, and reading the type of each node.
//!
//! A [`Tree`] hands out a [`Builder`] for each span of the host's. The builder's methods give
//! handles, which are both the parts of larger nodes and the keys of the [`Typing`].
//!
//! ```
//! use milner::{Session, tree::Tree};
//!
//! // let id = fun x -> x in id 1
//! let mut session = Session::new();
//! let tree = Tree::new(&session);
//! let b = tree.at(0..0);
//! let (binder, used) = (b.bind("id"), b.var("id"));
//! let identity = b.fun([b.bind("x")], b.var("x"));
//! let whole = b.let_in([(binder, identity)], b.apply(used, [b.int()]));
//!
//! let typing = session.infer_tree(&tree, whole)?;
//! assert_eq!(typing.binder(binder).unwrap().to_string(), "'a -> 'a");
//! assert_eq!(typing.expression(used).unwrap().to_string(), "int -> int");
//! let (variable, instance) = typing.instantiation(used).next().unwrap();
//! assert_eq!(format!("{variable} := {instance}"), "'a := int");
//! # Ok::<(), milner::Report>(())
//! ```
//!
//! # Names
//!
//! A name is any text with no space or control character, except the empty one and `_`. The
//! method says what it names, so case does not matter and there are no keywords: `empty?` can be
//! a variable and `nil` a constructor. Where a name is used, capitalized identifiers that end
//! with a dot are modules: `List.map`, `Stdlib.+.`. A name that is being defined has none.
//!
//! # Misuse
//!
//! Building never fails or panics. Checking reports the first of these as an
//! [`ErrorKind::Syntax`] at the span of the call, and checks nothing:
//!
//! - a handle of another tree, or a tree of another session;
//! - a node that is part of two others, unless it is an annotation with no parts;
//! - no cases, bindings, parameters, arguments or fields, where a method says it needs one;
//! - a name that the rules above exclude, a misplaced [`forall`](Builder::forall), or a loop
//!   whose index is no variable;
//! - a span past `u32::MAX`.

pub(crate) mod recorded;
mod typing;

use std::ops::Range;

pub use milner_ast::builder::{
    Annotation, Builder, Case, Constructor, Definition, Expr, Field, Pattern,
};
use milner_ast::builder::{Draft, Misuse};
use milner_infer::{Error, ErrorKind};

use self::recorded::Recorded;
pub use self::typing::{Printer, Type, Typing};
use crate::session::INPUT;
use crate::{Report, Session, Signature, Source};

/// Expressions and top-level items for one session to check. Nesting has no limit of its own:
/// neither building, checking nor dropping a tree needs more of the thread's stack as it deepens.
#[derive(Debug)]
pub struct Tree {
    draft: Draft,
    source_name: String,
    source_text: Vec<u8>,
}

impl Tree {
    /// An empty tree, which only this session can check.
    pub fn new(session: &Session) -> Self {
        let draft = Draft::new(session.names.table().clone());
        Self { draft, source_name: "<tree>".to_owned(), source_text: Vec::new() }
    }

    /// Says that spans are bytes of [`Source::text`], so that diagnostics have a file, a line and
    /// an excerpt. Without it they all start at `<tree>:1:1`, and only their span tells where.
    ///
    /// ```
    /// use milner::{Session, Source, tree::Tree};
    ///
    /// let mut session = Session::new();
    /// let tree = Tree::new(&session).with_source(Source::new("a.scm", "(succ\n  nope)"));
    /// let call = tree.at(0..13).call("succ", [tree.at(8..12).var("nope")]);
    /// let report = session.infer_tree(&tree, call).unwrap_err();
    /// assert_eq!(report.to_string(), "a.scm:2:3: unbound value `nope`");
    /// ```
    pub fn with_source<'a>(self, source: impl Into<Source<'a>>) -> Self {
        let source = source.into();
        Self { source_name: source.name().to_owned(), source_text: source.text().to_vec(), ..self }
    }

    /// A builder of nodes with this span. The two numbers are the host's own, and come back
    /// unchanged as [`Diagnostic::span`](crate::Diagnostic::span).
    pub fn at(&self, span: Range<usize>) -> Builder<'_> {
        self.draft.at(span)
    }
}

impl Session {
    /// Checks the items of a tree, and keeps their definitions if they have no error.
    ///
    /// ```
    /// use milner::{Session, tree::Tree};
    ///
    /// let mut session = Session::new();
    /// let tree = Tree::new(&session);
    /// let b = tree.at(0..0);
    /// b.define([(b.bind("twin"), b.fun([b.bind("x")], b.tuple([b.var("x"), b.var("x")])))]);
    /// assert_eq!(session.check_tree(&tree)?.signature().text(), "val twin : 'a -> 'a * 'a\n");
    /// assert_eq!(session.infer("twin 1")?, "int * int");
    /// # Ok::<(), milner::Report>(())
    /// ```
    pub fn check_tree(&mut self, tree: &Tree) -> Result<Typing, Report> {
        self.type_tree(tree, None)
    }

    /// Checks the items of a tree, if it has any, and then an expression of it that is part of
    /// no other node. The session does not change. See [`tree`](crate::tree) for an example.
    pub fn infer_tree(&mut self, tree: &Tree, expression: Expr) -> Result<Typing, Report> {
        self.type_tree(tree, Some(expression))
    }

    fn type_tree(&mut self, tree: &Tree, result: Option<Expr>) -> Result<Typing, Report> {
        milner_ast::on_own_stack(|| self.type_tree_here(tree, result))
    }

    fn type_tree_here(&mut self, tree: &Tree, result: Option<Expr>) -> Result<Typing, Report> {
        let source = Source::new(&tree.source_name, &tree.source_text);
        self.begin(&source, None);
        self.checker.settings_mut().keep_results |= result.is_some();
        self.checker.start_expanding_record();
        let contents = match tree.draft.uses(self.names.table()) {
            true => tree.draft.read(result),
            false => Err(Misuse {
                span: Default::default(),
                message: "the tree belongs to another session",
            }),
        };
        match contents {
            Ok((ast, items)) => drop(self.checker.check_items(&ast, &items)),
            Err(Misuse { span, message }) => {
                self.checker.report(Error::new(ErrorKind::Syntax, INPUT, span, message.into()));
            }
        }
        self.checker.end(None);
        let record = self.checker.take_record();
        let printed = self.options().signature.then(|| self.checker.print_signature()).flatten();
        self.close(&source, result.is_none()).into_result()?;
        Ok(Typing {
            tree: tree.draft.id(),
            recorded: Recorded::new(record.unwrap_or_default()),
            signature: printed.map(Signature::new).unwrap_or_default(),
        })
    }
}
