//! Types of higher kinds, as in Jones's constructor classes (1993).
//!
//! A constructor with all its arguments stays one node. Only where it meets an applied variable
//! is its last argument split off. Kinds are the host's to check.

use super::{APPLICATION, Form, UNAPPLIED, head};
use crate::{Constructor, Failure, Graph, Type};

impl Graph {
    /// A declared constructor that is no alias, with fewer arguments than it takes.
    pub fn partial(&mut self, constructor: Constructor, arguments: &[Type]) -> Type {
        let unapplied = self.atom(UNAPPLIED, constructor.0, 0);
        arguments.iter().fold(unapplied, |function, &argument| self.application(function, argument))
    }

    /// A type of a higher kind, applied to one more argument.
    pub fn application(&mut self, function: Type, argument: Type) -> Type {
        self.above(head(APPLICATION, 0, 2), &[function, argument])
    }

    /// The resolved type that is applied, however many applications lie between, and the
    /// arguments in order. Gives `None` if it is applied to itself, which no checked type is.
    pub fn spine(&self, mut ty: Type) -> Option<(Type, Vec<Type>)> {
        let (mut arguments, mut landmark) = (Vec::new(), ty);
        while self.form(ty) == Some(Form::Application) {
            arguments.push(self.argument(ty, 1));
            ty = self.resolve(self.argument(ty, 0));
            // Brent's search for a cycle.
            (ty != landmark).then_some(())?;
            landmark = if arguments.len().is_power_of_two() { ty } else { landmark };
        }
        arguments.reverse();
        Some((ty, arguments))
    }

    /// The constructor of a resolved type that is [`Form::Unapplied`].
    pub fn unapplied(&self, resolved: Type) -> Option<Constructor> {
        (self.form(resolved) == Some(Form::Unapplied))
            .then(|| Constructor(self.node(resolved).first))
    }

    /// A resolved type as a function and its last argument.
    fn split_application(&mut self, ty: Type) -> Option<(Type, Type)> {
        let arguments: Vec<Type> = self.arguments(ty).collect();
        let (&last, others) = arguments.split_last()?;
        match self.form(ty)? {
            Form::Application => Some((others[0], last)),
            Form::Declared => Some((self.partial(self.node(ty).constructor(), others), last)),
            _ => None,
        }
    }

    pub(super) fn unify_applications(&mut self, a: Type, b: Type) -> Result<bool, Failure> {
        let (Some(left), Some(right)) = (self.split_application(a), self.split_application(b))
        else {
            return Ok(false);
        };
        let is_new = match (self.form(a), self.form(b)) {
            (Some(Form::Declared), _) => self.identify(b, a)?,
            (_, Some(Form::Declared)) => self.identify(a, b)?,
            _ => self.identify_alike(a, b)?,
        };
        if is_new {
            self.pairs.extend([(left.1, right.1), (left.0, right.0)]);
        }
        Ok(true)
    }
}
