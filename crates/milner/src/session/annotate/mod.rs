//! An expression with the types of its binders written in. The source is edited, not printed
//! afresh, so its layout, comments and literals stay.

mod edits;
mod scan;
mod variables;

use milner_ast::{Ast, Id, Names, Span, Stored, on_own_stack};
use milner_infer::{Error, ErrorKind};

use self::variables::TypeWriter;
use super::diagnostic::characters;
use super::files::INPUT;
use super::{Report, Session, Source};
use crate::tree::recorded::Recorded;

/// A well-typed expression.
#[derive(Clone, Copy)]
struct Term<'a> {
    text: &'a [u8],
    ast: &'a Ast,
    names: &'a Names,
    types: &'a Recorded,
}

/// Every node of one kind.
fn all<'a, T: Stored + 'a>(ast: &'a Ast) -> impl Iterator<Item = (Id<T>, &'a T)> {
    T::arena(ast).iter()
}

impl Session {
    /// An expression with the type of each binder written in, and `fun a -> fun b` joined into
    /// `fun a b`. A type variable has one name throughout. The session does not change.
    ///
    /// OCaml does not generalize a named variable at an inner `let`, so if a `let` is used at two
    /// types, the variables of each polymorphic `let` are written as `type a.` instead. The result
    /// is OCaml of the same type, except where polymorphism comes from a pattern, a `match`, a
    /// `let rec … and` or a written `'a.`, or a type has no name at its binder.
    ///
    /// ```
    /// let mut session = milner::Session::new();
    /// assert_eq!(
    ///     session.annotate("fun f -> fun x -> f (x + 1)")?,
    ///     "fun (f : int -> 'a) (x : int) -> f (x + 1)",
    /// );
    /// # Ok::<(), milner::Report>(())
    /// ```
    pub fn annotate<'a>(&mut self, expression: impl Into<Source<'a>>) -> Result<String, Report> {
        let source = expression.into();
        on_own_stack(|| self.annotate_here(&source))
    }

    fn annotate_here(&mut self, source: &Source) -> Result<String, Report> {
        let mut ast = Ast::default();
        if let Some(item) = self.begin_expression(source, &mut ast) {
            self.checker.start_record();
            self.checker.check_items(&ast, &[item]);
        }
        self.checker.end(None);
        let annotated = self.checker.take_record().map(|record| {
            let (types, names) = (&Recorded::new(record), &*self.names.lock());
            let term = Term { text: source.text(), ast: &ast, names, types };
            term.annotated(self.options.limits.type_nodes)
        });
        if annotated == Some(None) {
            let span = Span::new(0, source.text().len() as u32);
            let message = "the limit on type nodes was reached".to_owned();
            self.checker.report(Error::new(ErrorKind::Limit, INPUT, span, message));
        }
        self.close(source, false).into_result()?;
        Ok(annotated.flatten().unwrap_or_default())
    }
}

impl Term<'_> {
    /// Gives nothing if the types, which can be quadratic in the term, take more than `room` bytes.
    fn annotated(self, mut room: u64) -> Option<String> {
        let polymorphic = variables::polymorphic_lets(self);
        let mut writer = TypeWriter::new(self, &polymorphic);
        let (mut out, mut copied) = (String::new(), 0);
        for edit in edits::collect(self, &polymorphic) {
            out.extend(characters(&self.text[copied..edit.replaces.start]));
            copied = edit.replaces.end;
            out.push_str(&edit.before);
            let start = out.len();
            if let Some(ty) = edit.ty {
                writer.write(copied, edit.quantifies, ty, &mut out);
            }
            room = room.checked_sub((out.len() - start) as u64)?;
            out.push_str(edit.after);
        }
        out.extend(characters(&self.text[copied..]));
        Some(out.trim().to_owned())
    }
}
