//! Printing a type.

use milner_ast::{Label, descend};
use milner_unify::{Constructor, Type};

use super::Printer;
use crate::error::Checked;
use crate::types::Form;

/// The loosest form that may appear without parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Arrow,
    Tuple,
    Atom,
}

impl Printer<'_> {
    /// The resolved type, past any abbreviations that cannot be named here.
    #[inline(always)]
    pub(super) fn visible(&mut self, ty: Type) -> Checked<Type> {
        let ty = self.checker.graph.find(ty);
        match self.checker.head(ty) {
            Some(head) if head.is_alias() => self.expand_invisible(ty),
            _ => Ok(ty),
        }
    }

    #[inline(never)]
    fn expand_invisible(&mut self, start: Type) -> Checked<Type> {
        let mut ty = start;
        while let Some(head) = self.checker.head(ty).filter(|head| head.is_alias())
            && (!self.is_visible(head) || self.drops_invisible(ty, head)?)
            && let Some(body) = self.checker.graph.alias_body(head)
        {
            if let Some(&known) = self.expansions.get(&ty).filter(|_| !self.is_weak) {
                ty = known;
                break;
            }
            self.checker.spend(1)?;
            let graph = &mut self.checker.graph;
            let arguments: Vec<Type> = graph.arguments(ty).collect();
            let expansion = graph.substitute(body, &arguments);
            ty = graph.find(expansion);
        }
        if ty != start && !self.is_weak {
            self.expansions.insert(start, ty);
        }
        Ok(ty)
    }

    /// Whether an abbreviation drops an argument that has a type from a scope that has ended.
    fn drops_invisible(&mut self, ty: Type, head: Constructor) -> Checked<bool> {
        for index in 0..self.checker.graph.argument_count(ty) {
            if !self.checker.graph.uses_argument(head, index)
                && self.remaining.is_none()
                && self.has_invisible(self.checker.graph.argument(ty, index))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn has_invisible(&mut self, ty: Type) -> Checked<bool> {
        let ty = self.checker.graph.find(ty);
        let Some(head) = self.checker.head(ty) else { return Ok(false) };
        if let Some(&known) = self.invisible.get(&ty) {
            return Ok(known);
        }
        self.checker.spend(1)?;
        let mut found = !self.is_visible(head);
        for index in 0..self.checker.graph.argument_count(ty) {
            let argument = self.checker.graph.argument(ty, index);
            found = found || descend(self, |printer| printer.has_invisible(argument))?;
        }
        self.invisible.insert(ty, found);
        Ok(found)
    }

    pub(super) fn type_at(&mut self, ty: Type, precedence: Precedence) -> Checked {
        let ty = self.visible(ty)?;
        match &mut self.remaining {
            Some(0) => {
                self.layout.write("…");
                return Ok(());
            }
            Some(remaining) => *remaining -= 1,
            None => {}
        }
        let Some(head) = self.checker.head(ty) else {
            self.variable(ty);
            return Ok(());
        };
        if self.checker.graph.argument_count(ty) == 0 {
            return self.type_name(head);
        }
        descend(self, |printer| match printer.variables.shared.is_empty() {
            true => printer.structure::<false>(ty, head, precedence),
            false => printer.shared_structure(ty, head, precedence),
        })
    }

    #[cold]
    #[inline(never)]
    fn shared_structure(&mut self, ty: Type, head: Constructor, precedence: Precedence) -> Checked {
        let Some(is_printed) = self.variables.shared.get_mut(&ty) else {
            return self.structure::<false>(ty, head, precedence);
        };
        if std::mem::replace(is_printed, true) {
            self.variable(ty);
            return Ok(());
        }
        self.layout.open(1);
        self.layout.write("(");
        self.structure::<false>(ty, head, Precedence::Arrow)?;
        self.layout.space();
        self.layout.write("as ");
        self.variable(ty);
        self.layout.write(")");
        self.layout.close();
        Ok(())
    }

    /// Prints a type of a declaration, whose variables all have their names or need none reserved.
    pub(super) fn declared_type(&mut self, ty: Type, precedence: Precedence) -> Checked {
        if self.print_hastily(ty, None, precedence) {
            return Ok(());
        }
        self.survey(ty)?;
        self.type_at(ty, precedence)
    }

    #[inline(always)]
    fn part<const HASTY: bool>(&mut self, ty: Type, precedence: Precedence) -> Checked {
        if HASTY { self.hasty_type(ty, precedence) } else { self.type_at(ty, precedence) }
    }

    #[inline(never)]
    pub(super) fn structure<const HASTY: bool>(
        &mut self,
        ty: Type,
        head: Constructor,
        precedence: Precedence,
    ) -> Checked {
        let form = self.checker.types[head].form;
        let needs_parentheses = match form {
            Form::Arrow(_) => precedence > Precedence::Arrow,
            Form::Tuple => precedence > Precedence::Tuple,
            _ => false,
        };
        if needs_parentheses {
            self.layout.open(1);
            self.layout.write("(");
        }
        self.layout.open(0);
        match form {
            Form::Arrow(label) => {
                let parameter =
                    self.labelled_parameter(label, self.checker.graph.argument(ty, 0))?;
                self.part::<HASTY>(parameter, Precedence::Tuple)?;
                self.layout.write(" ->");
                self.layout.space();
                self.part::<HASTY>(self.checker.graph.argument(ty, 1), Precedence::Arrow)?;
            }
            Form::Tuple => self.arguments::<HASTY>(ty, " *", Precedence::Atom)?,
            _ => {
                if self.checker.graph.argument_count(ty) == 1 {
                    self.part::<HASTY>(self.checker.graph.argument(ty, 0), Precedence::Atom)?;
                } else {
                    self.layout.open(1);
                    self.layout.write("(");
                    self.arguments::<HASTY>(ty, ",", Precedence::Arrow)?;
                    self.layout.write(")");
                    self.layout.close();
                }
                self.layout.space();
                if HASTY { self.hasty_name(head) } else { self.type_name(head) }?;
            }
        }
        self.layout.close();
        if needs_parentheses {
            self.layout.write(")");
            self.layout.close();
        }
        Ok(())
    }

    /// Prints a label, and gives the type to print after it.
    #[inline(always)]
    pub(super) fn labelled_parameter(&mut self, label: Label, ty: Type) -> Checked<Type> {
        let (Label::Named(name) | Label::Optional(name)) = label else { return Ok(ty) };
        let is_optional = matches!(label, Label::Optional(_));
        self.layout.write(if is_optional { "?" } else { "" });
        self.name(name);
        self.layout.write(":");
        let option =
            self.checker.expansion_as(is_optional.then_some(ty), self.checker.builtin.option)?;
        Ok(option.map_or(ty, |option| self.checker.graph.argument(option, 0)))
    }

    fn arguments<const HASTY: bool>(
        &mut self,
        ty: Type,
        separator: &str,
        precedence: Precedence,
    ) -> Checked {
        for index in 0..self.checker.graph.argument_count(ty) {
            if index > 0 {
                self.layout.write(separator);
                self.layout.space();
            }
            let is_last_shown = self.remaining == Some(0);
            self.part::<HASTY>(self.checker.graph.argument(ty, index), precedence)?;
            if is_last_shown {
                break;
            }
        }
        Ok(())
    }
}
