//! The rules for declarations. Each gives the text to print for it.

use std::collections::HashSet;

use crate::checker::{Checked, Checker, Class};
use crate::code::Code;
use crate::signatures::Variables;
use crate::solver::Given;
use crate::syntax::{Binding, Declaration, Signature, TypeExpr, Variant, is_variable};

impl<'a> Checker<'a> {
    pub fn declare(&mut self, declaration: Declaration<'a>) -> Checked<String> {
        match declaration {
            Declaration::Data { name, parameters, variants } => {
                self.data(name, &parameters, &variants)
            }
            Declaration::Class { head, methods } => self.class(&head, methods),
            Declaration::Instance { head, methods } => self.instance(&head, &methods),
            Declaration::Signature(name, signature) => {
                self.kinds.signature(&signature)?;
                let text = self.define_as(name, &signature)?;
                self.undefined.insert(name, signature);
                Ok(text)
            }
            Declaration::Binding(binding) => self.binding(&binding),
        }
    }

    fn define_as(&mut self, name: &'a str, signature: &Signature<'a>) -> Checked<String> {
        let scheme = self.scheme(signature)?;
        self.define(name, scheme)?;
        Ok(format!("{name} :: {}\n", self.engine.print_scheme(scheme)?))
    }

    fn binding(&mut self, binding: &Binding<'a>) -> Checked<String> {
        let name = binding.name;
        if let Some(signature) = self.undefined.remove(name) {
            let code = self.check_binding(binding, &signature, Variables::new(), Vec::new())?;
            return Ok(self.current.holes.binding(name, &code) + "\n");
        }
        let (scheme, code) = self.infer_binding(binding)?;
        self.define(name, scheme)?;
        let ty = self.engine.print_scheme(scheme)?;
        Ok(format!("{name} :: {ty}\n{}\n", self.current.holes.binding(name, &code)))
    }

    /// Checks a binding against a signature, whose variables are rigid and whose context is given.
    fn check_binding(
        &mut self,
        binding: &Binding<'a>,
        signature: &Signature<'a>,
        mut variables: Variables<'a>,
        mut givens: Vec<Given>,
    ) -> Checked<Code> {
        let context = self.build_all(&signature.context, &mut variables)?;
        let parameters = self.assume(&context, &mut givens)?;
        let expected = self.build(&signature.body, &mut variables)?;
        let code = self.check(&binding.value, expected)?;
        self.discharge(&givens, binding.name)?;
        Ok(code.taking(parameters))
    }

    fn data(
        &mut self,
        name: &'a str,
        parameters: &[&'a str],
        variants: &[Variant<'a>],
    ) -> Checked<String> {
        let mut used = variants.iter().flat_map(|it| &it.1).flat_map(TypeExpr::variables);
        if let Some(variable) = used.find(|variable| !parameters.contains(variable)) {
            return Err(format!("{variable} is not a parameter of {name}").into());
        }
        let arguments = parameters.iter().map(|name| TypeExpr::name(name)).collect();
        let (head, mut text) = (TypeExpr { head: name, arguments }, String::new());
        self.kinds.data(&head, variants)?;
        self.constructors.insert(name, self.engine.declare(name, parameters.len() as u32));
        for (name, fields) in variants {
            let (scope, variables) = (self.engine.enter()?, &mut Variables::new());
            let (fields, result) =
                (self.build_all(fields, variables)?, self.build(&head, variables)?);
            let ty = fields.iter().try_rfold(result, |rest, &it| self.engine.function(it, rest))?;
            let scheme = self.engine.generalize(scope, ty)?;
            self.define(name, scheme)?;
            self.arities.insert(name, fields.len());
            text += &format!("{name} :: {}\n", self.engine.print_scheme(scheme)?);
        }
        Ok(text)
    }

    /// A method is a function that takes the dictionary of its class, and then its own.
    fn class(
        &mut self,
        head: &Signature<'a>,
        methods: Vec<(&'a str, Signature<'a>)>,
    ) -> Checked<String> {
        let (name, subject) = class_and_subject(head)?;
        let variable = subject.as_variable().ok_or("a class is declared on a type variable")?;
        let mut superclasses = Vec::new();
        for TypeExpr { head: superclass, arguments } in &head.context {
            if *arguments != head.body.arguments {
                return Err(format!("the superclass {superclass} must be on {variable}").into());
            }
            self.find_class(superclass)?;
            superclasses.push(*superclass);
        }
        self.kinds.class(head, &methods)?;
        self.constructors.insert(name, self.engine.declare(name, 1));
        let instances = Vec::new();
        let class = Class { variable, superclasses, methods: methods.clone(), instances };
        self.classes.insert(name.into(), class);
        let define = |(name, mut signature): (_, Signature<'a>)| {
            signature.context.insert(0, head.body.clone());
            self.define_as(name, &signature)
        };
        methods.into_iter().map(define).collect()
    }

    /// An instance is a function from the dictionaries of its context to a dictionary, which holds
    /// those of its superclasses and its methods.
    fn instance(&mut self, head: &Signature<'a>, methods: &[Binding<'a>]) -> Checked<String> {
        let (class_name, subject) = class_and_subject(head)?;
        let class = self.find_class(class_name)?.clone();
        self.kinds.instance(head)?;
        check_instance_form(subject, &head.context)?;
        let name = format!("{class_name}#{}", subject.head);
        if class.instances.iter().any(|(known, _)| *known == name) {
            return Err(format!("{class_name} has two instances for {}", subject.head).into());
        }
        let scheme = self.scheme(head)?;
        let kept = (name.clone(), self.engine.keep(scheme)?);
        self.classes.entry(class_name.into()).and_modify(|class| class.instances.push(kept));

        let (mut variables, mut givens, mut fields) = (Variables::new(), Vec::new(), String::new());
        let context = self.build_all(&head.context, &mut variables)?;
        let subject = self.build(subject, &mut variables)?;
        let parameters = self.assume(&context, &mut givens)?;
        for superclass in class.superclasses {
            let predicate = self.engine.apply(self.constructors[superclass], &[subject])?;
            let earlier = self.current.mistakes.len();
            let code = self.want(predicate)?;
            self.discharge(&givens, "the instance")?;
            for mistake in &mut self.current.mistakes[earlier..] {
                *mistake += &format!(", as {superclass} is a superclass of {class_name}");
            }
            fields += &format!("  {}\n", self.current.holes.binding(superclass, &code));
        }
        let mut missing = class.methods;
        for method in methods {
            let Some(position) = missing.iter().position(|(name, _)| *name == method.name) else {
                self.mistake(format!(
                    "{} is no method of {class_name}, or is repeated",
                    method.name
                ));
                continue;
            };
            let variables = Variables::from([(class.variable, subject)]);
            let signature = missing.remove(position).1;
            let code = self.check_binding(method, &signature, variables, givens.clone())?;
            fields += &format!("  {}\n", self.current.holes.binding(method.name, &code));
        }
        for (method, _) in missing {
            self.mistake(format!("the instance lacks the method {method}"));
        }
        let ty = self.engine.print_scheme(scheme)?;
        let applied = [vec![name.clone()], parameters].concat().join(" ");
        Ok(format!("{name} :: {ty}\n{applied} = {{\n{fields}}}\n"))
    }

    fn find_class(&self, name: &str) -> Checked<&Class<'a>> {
        Ok(self.classes.get(name).ok_or_else(|| format!("unknown class {name}"))?)
    }
}

fn class_and_subject<'h, 'a>(head: &'h Signature<'a>) -> Checked<(&'a str, &'h TypeExpr<'a>)> {
    match &head.body.arguments[..] {
        [subject] if !is_variable(head.body.head) => Ok((head.body.head, subject)),
        _ => Err("expected a class and one type".into()),
    }
}

/// The rules of Haskell 98, under which each step of resolution leads to smaller types.
fn check_instance_form(subject: &TypeExpr, context: &[TypeExpr]) -> Checked<()> {
    let distinct: HashSet<_> = subject.arguments.iter().filter_map(TypeExpr::as_variable).collect();
    if is_variable(subject.head) || distinct.len() != subject.arguments.len() {
        return Err("an instance is for a constructor applied to distinct variables".into());
    }
    match context.iter().flat_map(|it| &it.arguments).all(|it| it.as_variable().is_some()) {
        true => Ok(()),
        false => Err("the context of an instance is on its variables alone".into()),
    }
}
