//! Solving predicates such as `Eq (List a)`, and so finding their dictionaries.
//!
//! A predicate on a constructor is reduced by an instance. One on a variable waits in the engine,
//! tagged with the hole for its dictionary, until the variable is bound or generalized.

use std::collections::HashSet;

use milner_engine::{Instance, Scheme, Scope, Type, View};

use crate::checker::{Checked, Checker};
use crate::code::Code;

/// A predicate that is known to hold, and its dictionary.
#[derive(Clone)]
pub struct Given {
    predicate: Type,
    dictionary: Code,
}

impl Checker<'_> {
    /// Asks for the dictionary of a predicate.
    pub fn want(&mut self, predicate: Type) -> Checked<Code> {
        let hole = self.current.holes.add()?;
        self.reduce(predicate, hole).map(|()| Code::Hole(hole))
    }

    /// Applies instances until only predicates on variables are left, and lets those wait.
    fn reduce(&mut self, predicate: Type, hole: u64) -> Checked<()> {
        let mut pending = vec![(predicate, hole)];
        while let Some((predicate, hole)) = pending.pop() {
            let (class, subject) = self.parts(predicate)?;
            if !matches!(self.engine.view(subject)?, View::Apply(..)) {
                self.engine.constrain(predicate, hole)?;
            } else if let Some((dictionary, instance)) = self.find_instance(&class, predicate)? {
                let mut arguments = Vec::new();
                for needed in instance.context {
                    let hole = self.current.holes.add()?;
                    arguments.push(Code::Hole(hole));
                    pending.push((needed, hole));
                }
                self.current.holes.fill(hole, dictionary.applied_to(arguments));
            } else {
                self.mistake(format!("no instance for {}", self.engine.print(predicate)?));
            }
        }
        Ok(())
    }

    fn reduce_woken(&mut self) -> Checked<()> {
        while let Some(woken) = self.engine.next_woken() {
            self.reduce(woken.ty, woken.tag)?;
        }
        Ok(())
    }

    fn find_instance(&mut self, class: &str, wanted: Type) -> Checked<Option<(Code, Instance)>> {
        for (name, head) in &self.classes[class].instances {
            if let Some(instance) = self.engine.match_instance(*head, wanted)? {
                return Ok(Some((Code::name(name), instance)));
            }
        }
        Ok(None)
    }

    /// Closes the scope of a binding with no signature. The predicates on its variables become
    /// its context, less those that others imply. Gives the parameters for their dictionaries.
    pub fn generalize(
        &mut self,
        scope: Scope,
        name: &str,
        ty: Type,
    ) -> Checked<(Scheme, Vec<String>)> {
        self.reduce_woken()?;
        let (wanted, mut context) = (self.engine.take_young(scope)?, Vec::new());
        for new in wanted.iter().map(|it| it.ty) {
            if !context.iter().any(|&old| self.implies(old, new)) {
                context.retain(|&old| !self.implies(new, old));
                context.push(new);
            }
        }
        let mut givens = Vec::new();
        let parameters = self.assume(&context, &mut givens)?;
        for wanted in wanted {
            self.fill_from(&givens, wanted.ty, wanted.tag)?;
        }
        let mut scheme = self.engine.generalize_qualified(scope, &context, &[ty])?[0];
        // No use of the name could settle a quantified variable that its type does not mention.
        let mentioned = self.engine.variables(ty)?;
        for predicate in context {
            let is_ambiguous = |variable: &Type| {
                matches!(self.engine.view(*variable), Ok(View::Quantified(_)))
                    && !mentioned.contains(variable)
            };
            if self.engine.variables(predicate)?.iter().any(is_ambiguous) {
                let texts = self.engine.print_all(&[predicate, ty])?;
                let message = format!("{} is ambiguous in {name} :: {}", texts[0], texts[1]);
                scheme = self.mistake(message).into();
            }
        }
        Ok((scheme, parameters))
    }

    /// Solves all that is wanted from what a signature or an instance gives.
    pub fn discharge(&mut self, givens: &[Given], name: &str) -> Checked<()> {
        self.reduce_woken()?;
        for wanted in self.engine.take_pending()? {
            if !self.fill_from(givens, wanted.ty, wanted.tag)? {
                let is_unknown = |&it: &Type| matches!(self.engine.view(it), Ok(View::Variable(_)));
                let predicate = self.engine.print(wanted.ty)?;
                self.mistake(match self.engine.variables(wanted.ty)?.iter().any(is_unknown) {
                    true => format!("{predicate} is ambiguous in {name}"),
                    false => format!("{name} needs {predicate}, which its context does not give"),
                });
            }
        }
        Ok(())
    }

    /// Names a parameter for each predicate, and adds it and its superclasses to what is given.
    pub fn assume(&mut self, context: &[Type], givens: &mut Vec<Given>) -> Checked<Vec<String>> {
        let (mut parameters, mut next) = (Vec::new(), givens.len());
        for &predicate in context {
            self.current.parameters += 1;
            let name = format!("#{}", self.current.parameters);
            givens.push(Given { predicate, dictionary: Code::name(&name) });
            parameters.push(name);
        }
        while let Some(Given { predicate, dictionary }) = givens.get(next).cloned() {
            let (class, subject) = self.parts(predicate)?;
            for &superclass in &self.classes[&class].superclasses {
                let predicate = self.engine.apply(self.constructors[superclass], &[subject])?;
                if self.find_given(givens, predicate)?.is_none() {
                    let hole = self.current.holes.add()?;
                    let selection = Code::Select(dictionary.clone().into(), superclass.into());
                    self.current.holes.fill(hole, selection);
                    givens.push(Given { predicate, dictionary: Code::Hole(hole) });
                }
            }
            next += 1;
        }
        Ok(parameters)
    }

    /// Fills the hole of a predicate if that is given, and says whether it was.
    fn fill_from(&mut self, givens: &[Given], predicate: Type, hole: u64) -> Checked<bool> {
        let found = self.find_given(givens, predicate)?;
        Ok(found.map(|dictionary| self.current.holes.fill(hole, dictionary)).is_some())
    }

    fn find_given(&self, givens: &[Given], predicate: Type) -> Checked<Option<Code>> {
        for given in givens {
            if self.engine.equal(given.predicate, predicate)? {
                return Ok(Some(given.dictionary.clone()));
            }
        }
        Ok(None)
    }

    /// Whether two predicates are on one type, and the first's class is the other's or is below it.
    fn implies(&self, given: Type, wanted: Type) -> bool {
        let (Ok((given, this)), Ok((wanted, that))) = (self.parts(given), self.parts(wanted))
        else {
            return false;
        };
        self.engine.equal(this, that) == Ok(true) && self.ancestors(&given).contains(&*wanted)
    }

    /// A class, its superclasses, theirs, and so on.
    fn ancestors<'c>(&'c self, class: &'c str) -> HashSet<&'c str> {
        let (mut found, mut pending) = (HashSet::new(), vec![class]);
        while let Some(class) = pending.pop() {
            if found.insert(class) {
                pending.extend(&self.classes[class].superclasses);
            }
        }
        found
    }

    /// The class of a predicate, and the type that it is on.
    fn parts(&self, predicate: Type) -> Checked<(String, Type)> {
        if let View::Apply(class, mut arguments) = self.engine.view(predicate)?
            && let Some(subject) = arguments.next()
        {
            return Ok((self.engine.declaration(class)?.name.clone(), subject));
        }
        Err("a predicate is a class applied to a type".into())
    }
}
