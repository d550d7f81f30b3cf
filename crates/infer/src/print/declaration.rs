//! Printing the declarations of values, types and constructors.

use milner_ast::{Passing, Symbol};
use milner_unify::{Constructor, Shape, Type};

use super::Printer;
use super::types::Precedence;
use crate::declare::External;
use crate::error::Checked;
use crate::modules::{Item, ItemKind, SignatureId, Value};
use crate::types::{Form, Immediacy, Kind, Run, Variance, Variant};

const INFIX_WORDS: [&str; 8] = ["asr", "land", "lor", "lsl", "lsr", "lxor", "mod", "or"];

fn is_operator(name: &str) -> bool {
    let is_symbol = |byte: &u8| byte.is_ascii_punctuation() && !matches!(byte, b'_' | b'\'');
    name.as_bytes().last().is_some_and(is_symbol) || INFIX_WORDS.contains(&name)
}

fn attribute(passing: Passing) -> &'static str {
    if passing == Passing::Untagged { "untagged" } else { "unboxed" }
}

/// What is printed of a declaration's parameters beside their names.
#[derive(Clone, Copy, Default)]
struct Marks {
    variance: bool,
    injectivity: bool,
    /// The declaration mentions every parameter, so none can stay a `_`.
    names_all: bool,
}

impl Printer<'_> {
    /// Prints a value as the root of its signature has it, at a position of that signature.
    pub(super) fn value(
        &mut self,
        name: Symbol,
        value: Value,
        signature: SignatureId,
        position: u32,
    ) -> Checked {
        self.variables.clear();
        self.layout.open(2);
        match self.names.text(name) {
            _ if name == Symbol::UNDERSCORE => self.layout.write("-"),
            text => {
                self.layout.write(if value.external.is_some() { "external " } else { "val " });
                match is_operator(text) {
                    true => self.layout.text.extend(["( ", text, " )"]),
                    false => self.layout.write(text),
                }
            }
        }
        self.layout.write(" :");
        self.layout.space();
        let view = Some(signature).filter(|&signature| self.checker.modules.is_view(signature));
        if value.external.is_some()
            || !self.print_hastily(value.scheme.body(), view, Precedence::Arrow)
        {
            let copy = self.unlocked(|checker| checker.item(signature, position))?;
            let ItemKind::Value(copy) = copy.kind else { return Err(self.checker.follow_on()) };
            self.surveyed_type(copy)?;
        }
        self.layout.close();
        Ok(())
    }

    fn surveyed_type(&mut self, value: Value) -> Checked {
        let ty = value.scheme.body();
        self.variables.clear();
        self.is_weak = ty.holds_live();
        self.survey(ty)?;
        match value.external {
            Some(index) => {
                self.external(ty, &self.checker.modules.externals[index as usize].clone())?
            }
            None => self.type_at(ty, Precedence::Arrow)?,
        }
        self.is_weak = false;
        Ok(())
    }

    fn external(&mut self, mut ty: Type, external: &External) -> Checked {
        let first = external.passing[0];
        let is_uniform = external.passing.iter().all(|&passing| passing == first);
        if is_uniform {
            self.type_at(ty, Precedence::Arrow)?;
        }
        for (position, &passing) in external.passing.iter().enumerate().filter(|_| !is_uniform) {
            let is_last = position + 1 == external.passing.len();
            let mut part = ty;
            if !is_last {
                self.layout.open(0);
                (part, ty) = self.arrow_parts(ty)?;
            }
            let is_marked = passing != Passing::Boxed;
            self.layout.write(if is_marked { "(" } else { "" });
            self.type_at(part, Precedence::Tuple)?;
            if is_marked {
                self.layout.text.extend([" [@", attribute(passing), "])"]);
            }
            if !is_last {
                self.layout.write(" ->");
                self.layout.space();
            }
        }
        (1..external.passing.len()).filter(|_| !is_uniform).for_each(|_| self.layout.close());
        for (position, name) in external.names.iter().enumerate() {
            self.layout.space();
            let quoted = name.escape_ascii().to_string();
            self.layout.text.extend([
                if position == 0 { "= \"" } else { "\"" },
                &quoted.replace("\\'", "'"),
                "\"",
            ]);
        }
        let uniform = (is_uniform && first != Passing::Boxed).then(|| attribute(first));
        for word in uniform.into_iter().chain(external.noalloc.then_some("noalloc")) {
            self.layout.space();
            self.layout.text.extend(["[@@", word, "]"]);
        }
        Ok(())
    }

    /// Prints an arrow's label, and gives what is to follow that, and the result.
    fn arrow_parts(&mut self, ty: Type) -> Checked<(Type, Type)> {
        let graph = &self.checker.graph;
        let (parameter, result) = (graph.argument(ty, 0), graph.argument(ty, 1));
        match self.checker.head(ty).map(|head| self.checker.types[head].form) {
            Some(Form::Arrow(label)) => Ok((self.labelled_parameter(label, parameter)?, result)),
            _ => Ok((parameter, result)),
        }
    }

    /// Names a declaration's parameters.
    fn start_declaration(&mut self, parameters: Run) {
        self.variables.clear();
        for (number, at) in (0..).zip(parameters.range()) {
            let parameter = self.checker.graph.parameter(number, 0);
            self.give_name(parameter, self.checker.types.parameters[at].name);
        }
    }

    fn parameters(&mut self, parameters: Run, marks: Marks) {
        let count = parameters.len();
        self.layout.write(if count > 1 { "(" } else { "" });
        for (number, at) in (0..).zip(parameters.range()) {
            let parameter = self.checker.types.parameters[at];
            if number > 0 {
                self.layout.write(",");
                self.layout.space();
            }
            let variance = parameter.variance;
            self.layout.write(
                match (variance.has(Variance::POSITIVE), variance.has(Variance::NEGATIVE)) {
                    (_, false) if marks.variance => "+",
                    (false, true) if marks.variance => "-",
                    _ => "",
                },
            );
            self.layout.write(if marks.injectivity && variance.has(Variance::INJECTIVE) {
                "!"
            } else {
                ""
            });
            if parameter.name == Symbol::UNDERSCORE && !marks.names_all {
                self.layout.write("_");
            } else {
                let ty = self.checker.graph.parameter(number, 0);
                self.variable(ty);
            }
        }
        self.layout.write(if count > 1 { ")" } else { "" });
        if count > 0 {
            self.layout.space();
        }
    }

    pub(super) fn type_declaration(
        &mut self,
        keyword: &str,
        item: &Item,
        ty: Constructor,
    ) -> Checked {
        let (info, graph) = (self.checker.types[ty], &self.checker.graph);
        let is_opaque =
            info.manifest.is_none() && matches!(info.kind, Kind::Abstract | Kind::Extensible);
        // Only a copy's manifest, the original applied to every parameter, can mention a `_`.
        let in_place = |(number, argument)| graph.shape(argument) == Shape::Parameter(number);
        let names_all = info.manifest.is_some_and(|body| {
            body.is_frozen()
                && graph.argument_count(body) == info.arity()
                && (0..).zip(graph.arguments(body)).all(in_place)
        });
        let marks = Marks {
            variance: is_opaque || info.private,
            injectivity: is_opaque && info.kind == Kind::Abstract,
            names_all,
        };
        self.start_declaration(info.parameters);
        self.layout.open(2);
        self.layout.open_consistent(2);
        self.layout.write(keyword);
        self.layout.open(0);
        self.parameters(info.parameters, marks);
        self.name(item.name);
        self.layout.close();
        let equals = if info.private { " = private" } else { " =" };
        if let Some(manifest) = info.manifest {
            let is_last = info.kind == Kind::Abstract;
            self.layout.write(if is_last { equals } else { " =" });
            self.layout.space_indented(if is_last { 2 } else { 0 });
            self.declared_type(manifest, Precedence::Arrow)?;
        }
        self.layout.write(if info.kind == Kind::Abstract { "" } else { equals });
        match info.kind {
            Kind::Abstract => {}
            Kind::Extensible => self.layout.write(" .."),
            Kind::Record(run) => {
                self.layout.write(" ");
                self.fields(run)?;
            }
            Kind::Variant(run) => {
                self.layout.space_indented(2);
                self.layout.write(if run.len() == 0 { "|" } else { "" });
                self.variants(run.range())?;
            }
        }
        self.layout.close();
        self.layout.write(match info.marked_immediacy {
            Immediacy::Always => " [@@immediate]",
            Immediacy::On64Bits => " [@@immediate64]",
            Immediacy::Unknown => "",
        });
        self.layout.write(if info.unboxed { " [@@unboxed]" } else { "" });
        self.layout.close();
        Ok(())
    }

    fn variants(&mut self, indices: impl Iterator<Item = usize>) -> Checked {
        for (position, index) in indices.enumerate() {
            if position > 0 {
                self.layout.space();
                self.layout.write("| ");
            }
            self.variant(self.checker.types.variants[index])?;
        }
        Ok(())
    }

    fn variant(&mut self, variant: Variant) -> Checked {
        self.layout.open(2);
        match variant.name {
            Symbol::CONS => self.layout.write("(::)"),
            name => self.name(name),
        }
        for (position, at) in variant.arguments.range().enumerate() {
            self.layout.write(if position == 0 { " of" } else { " *" });
            self.layout.space();
            match variant.inline.map(|record| self.checker.types[record].kind) {
                Some(Kind::Record(run)) => self.fields(run)?,
                _ => self.declared_type(self.checker.types.arguments[at], Precedence::Atom)?,
            }
        }
        self.layout.close();
        Ok(())
    }

    fn fields(&mut self, run: Run) -> Checked {
        self.layout.write("{");
        for at in run.range() {
            let field = self.checker.types.fields[at];
            self.layout.space();
            self.layout.open(2);
            self.layout.write(if field.mutable { "mutable " } else { "" });
            self.name(field.name);
            self.layout.write(" :");
            self.layout.space();
            match field.quantified {
                0 => self.declared_type(field.ty, Precedence::Arrow)?,
                _ => self.polymorphic_field(field.ty, field.record)?,
            }
            self.layout.close();
            self.layout.write(";");
        }
        self.layout.space_indented(-2);
        self.layout.write("}");
        Ok(())
    }

    fn polymorphic_field(&mut self, ty: Type, record: Constructor) -> Checked {
        self.survey(ty)?;
        let quantified = self.quantified_in(ty, record);
        for (position, &variable) in quantified.iter().enumerate() {
            self.variable(variable);
            self.layout.write(if position + 1 == quantified.len() { ". " } else { " " });
        }
        self.type_at(ty, Precedence::Arrow)?;
        self.variables.forget(&quantified, &self.names);
        Ok(())
    }

    /// The parameters in a field's type that are the field's own, in order.
    fn quantified_in(&mut self, ty: Type, record: Constructor) -> Vec<Type> {
        let (arity, graph) = (self.checker.types[record].arity(), &mut self.checker.graph);
        let (mut pending, mut found, visit) = (vec![ty], Vec::new(), graph.start_visit());
        while let Some(ty) = pending.pop() {
            match graph.shape(ty) {
                _ if !ty.is_template() || !graph.first_visit(visit, ty) => {}
                Shape::Parameter(number) if number >= arity => found.push((number, ty)),
                _ => pending.extend(graph.arguments(ty)),
            }
        }
        found.sort_unstable_by_key(|&(number, _)| number);
        found.into_iter().map(|(_, ty)| ty).collect()
    }

    /// An exception, or the constructors of one `+=`.
    pub(super) fn extension(&mut self, is_exception: bool, indices: &[u32]) -> Checked {
        let first = self.checker.types.variants[indices[0] as usize];
        self.start_declaration(first.parameters);
        if is_exception {
            self.layout.open(2);
            self.layout.write("exception ");
        } else {
            self.layout.open_consistent(2);
            self.layout.write("type ");
            self.layout.open(0);
            self.parameters(first.parameters, Marks::default());
            let extended = self.visible(first.result)?;
            self.type_name(self.checker.head(extended).unwrap_or(first.ty))?;
            self.layout.close();
            self.layout.write(if first.private { " += private" } else { " +=" });
            self.layout.space_indented(2);
        }
        self.variants(indices.iter().map(|&index| index as usize))?;
        self.layout.close();
        Ok(())
    }
}
