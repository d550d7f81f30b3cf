//! A derivation as plain text.

use std::fmt::{self, Display, Formatter};

use crate::layout::{clip, paragraph, table};
use crate::print_term::{abridge, variable};
use crate::{
    Action, Conflict, Constraint, Derivation, Generalization, Instantiation, Name, Requirement,
    Rule, Scheme, Step, Type,
};

/// The columns for the whole term, over several lines.
const HEADING_WIDTH: usize = 600;
/// The columns for a subexpression in the first table, indentation included.
const TREE_WIDTH: usize = 48;
/// The columns for a subexpression that says where something comes from.
const SOURCE_WIDTH: usize = 26;
/// The columns for a type, over several lines.
const TYPE_WIDTH: usize = 120;
const MAX_INDENT: usize = 20;

impl Display for Derivation<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "Expression")?;
        paragraph(out, &abridge(self.term, HEADING_WIDTH))?;
        if !self.subexpressions.is_empty() {
            self.write_subexpressions(out)?;
            self.write_constraints(out)?;
            self.write_steps(out)?;
            self.write_schemes(out)?;
            self.write_unifier(out)?;
        }
        match (&self.outcome, self.steps.last()) {
            (Ok(scheme), _) => self.write_type(out, scheme),
            (Err(error), last) => {
                match last {
                    Some(step) => {
                        writeln!(out, "\nNo type: constraint {} fails", step.constraint + 1)
                    }
                    None => writeln!(out, "\nNo type"),
                }?;
                paragraph(out, &error.to_string())
            }
        }
    }
}

impl Derivation<'_> {
    fn write_subexpressions(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "\nSubexpressions and their preliminary types")?;
        let mut depths: Vec<usize> = Vec::new();
        for row in &self.subexpressions {
            depths.push(row.parent.map_or(0, |parent| depths[parent] + 1));
        }
        let unit = if depths.iter().all(|depth| 2 * depth <= MAX_INDENT) { 2 } else { 1 };
        let rows = self.subexpressions.iter().zip(depths).map(|(row, depth)| {
            let indent = (unit * depth).min(MAX_INDENT);
            [format!("{:indent$}{}", "", abridge(row.term, TREE_WIDTH - indent)), short(&row.ty)]
        });
        table(out, &rows.collect::<Vec<_>>())
    }

    fn write_constraints(&self, out: &mut Formatter<'_>) -> fmt::Result {
        writeln!(out, "\nConstraints")?;
        if self.constraints.is_empty() {
            return paragraph(out, "none, so there is nothing to solve");
        }
        let mut rows = vec![["", "must hold", "rule", "for"].map(String::from)];
        for (index, constraint) in self.constraints.iter().enumerate() {
            let (rule, subexpression) = self.reason(constraint);
            let (number, source) = ((index + 1).to_string(), self.source(subexpression));
            rows.push([number, self.requirement(index), rule.to_owned(), source]);
        }
        table(out, &rows)
    }

    /// The name of a constraint's rule, and the subexpression that best shows where it applies.
    fn reason(&self, constraint: &Constraint) -> (&'static str, usize) {
        let subject = constraint.subexpression;
        let around = self.subexpressions[subject].parent.unwrap_or(subject);
        match constraint.rule {
            Rule::Variable => ("variable", subject),
            Rule::Application => ("application", subject),
            Rule::Operator => ("operator", around),
            // The operator's row is the first after the operation's, and the left operand's next.
            Rule::Operand if subject == around + 2 => ("left operand", around),
            Rule::Operand => ("right operand", around),
            Rule::Condition => ("if condition", subject),
            Rule::Branches => ("else = then", around),
            Rule::Annotation => ("annotation", subject),
            Rule::Recursion => ("let rec", subject),
            Rule::Let => ("let", subject),
        }
    }

    fn requirement(&self, index: usize) -> String {
        let constraint = &self.constraints[index];
        match &constraint.requirement {
            Requirement::Equal(left, right) => equation(left, right),
            Requirement::Generalize { name, ty, .. } => generalize(name, ty),
            Requirement::Instance { ty, .. } => {
                format!("{} = instance of {}", short(ty), self.source(constraint.subexpression))
            }
        }
    }

    fn write_steps(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.steps.is_empty() {
            return Ok(());
        }
        writeln!(out, "\nSolving, with the replacements so far applied to each line")?;
        let rows = self.steps.iter().map(|step| {
            let number =
                if step.depth == 0 { (step.constraint + 1).to_string() } else { String::new() };
            let (problem, action) = self.describe(step);
            let indent = (2 * step.depth).min(MAX_INDENT / 2);
            [number, format!("{:indent$}{problem}", ""), action]
        });
        table(out, &rows.collect::<Vec<_>>())
    }

    /// What a step looks at, and what it does.
    fn describe(&self, step: &Step) -> (String, String) {
        match &step.action {
            Action::Drop(ty) => (equation(ty, ty), "already equal".to_owned()),
            Action::Split(left, right) => (equation(left, right), "split into parts".to_owned()),
            Action::Bind(left, right, name) => {
                let other = if matches!(left, Type::Var(v) if v == name) { right } else { left };
                (equation(left, right), format!("'{} := {}", short(name), short(other)))
            }
            Action::Fail(left, right, Conflict::Clash(..)) => {
                (equation(left, right), format!("FAILS: {} is not {}", head(left), head(right)))
            }
            Action::Fail(left, right, Conflict::Occurs(name, _)) => {
                (equation(left, right), format!("FAILS: '{} would contain itself", short(name)))
            }
            Action::Generalize(name, result) => {
                (generalize(name, result.scheme.body()), generalized(result))
            }
            Action::Instantiate(index) => {
                let Instantiation { scheme, instance, .. } = &self.instantiations[*index];
                // The copy has the same shape, so its variables come in the same order.
                let pairs = scheme.body().variables().into_iter().zip(instance.variables());
                let (old, new): (Vec<_>, Vec<_>) = pairs.filter(|(old, new)| old != new).unzip();
                let action = match &old[..] {
                    [] => "no quantified variable".to_owned(),
                    _ => format!("fresh {} for {}", variables(&new), variables(&old)),
                };
                (self.requirement(step.constraint), action)
            }
            Action::Unbound => (self.requirement(step.constraint), "FAILS: not defined".to_owned()),
        }
    }

    /// Each scheme, and under it the type at which each use of its name ends up.
    fn write_schemes(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut groups: Vec<([String; 2], Vec<&Instantiation>)> = Vec::new();
        for step in &self.steps {
            if let Action::Generalize(name, Generalization { scheme, .. }) = &step.action {
                let uses = self.instantiations.iter();
                let uses = uses.filter(|used| used.definition == Some(step.constraint));
                let (name, number) = (short(variable(name)), step.constraint + 1);
                groups.push((
                    [format!("{name} : {}", short(scheme)), format!("(constraint {number})")],
                    uses.collect(),
                ));
            }
        }
        for used in self.instantiations.iter().filter(|used| used.definition.is_none()) {
            let name = self.source(used.subexpression);
            let title = [format!("{name} : {}", short(&used.scheme)), "(predefined)".to_owned()];
            match groups.iter_mut().find(|(other, _)| *other == title) {
                Some((_, uses)) => uses.push(used),
                None => groups.push((title, vec![used])),
            }
        }
        if !groups.is_empty() {
            writeln!(out, "\nGeneralizations and instantiations")?;
        }
        for (title, uses) in groups {
            table(out, &[title])?;
            let rows = uses.iter().map(|used| {
                let around = self.subexpressions[used.subexpression].parent;
                let place = self.source(around.unwrap_or(used.subexpression));
                [format!("  in {place}"), format!("used as {}", short(&used.solved))]
            });
            table(out, &rows.collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn write_unifier(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let mut bindings: Vec<_> = self.unifier.iter().collect();
        // By length first, so that 't9 comes before 't10.
        bindings.sort_by_key(|(name, _)| (name.len(), *name));
        match (&self.outcome, bindings.is_empty()) {
            (Ok(_), true) if !self.constraints.is_empty() => {
                writeln!(out, "\nUnifier")?;
                return paragraph(out, "the identity: nothing is replaced");
            }
            (_, true) => return Ok(()),
            (Ok(_), false) => writeln!(out, "\nUnifier")?,
            (Err(_), false) => writeln!(out, "\nUnifier so far")?,
        }
        let rows = bindings
            .iter()
            .map(|(name, ty)| [format!("'{}", short(name)), format!(":= {}", short(ty))]);
        table(out, &rows.collect::<Vec<_>>())
    }

    fn write_type(&self, out: &mut Formatter<'_>, scheme: &Scheme) -> fmt::Result {
        writeln!(out, "\nType")?;
        let (solved, renamed) = (scheme.body(), scheme.to_ocaml());
        let mut rows = Vec::new();
        if let Some(whole) = self.subexpressions.first().filter(|whole| whole.ty != *solved) {
            rows.push(["preliminary".to_owned(), short(&whole.ty)]);
        }
        if solved.to_string() != renamed {
            rows.push(["solved".to_owned(), short(solved)]);
        }
        if rows.is_empty() {
            return paragraph(out, &clip(renamed, usize::MAX));
        }
        rows.push(["final".to_owned(), clip(renamed, usize::MAX)]);
        table(out, &rows)?;
        if !scheme.free_variables().is_empty() {
            paragraph(out, "A weak variable is one type, not yet known: it was not generalized.")?;
        }
        Ok(())
    }

    fn source(&self, subexpression: usize) -> String {
        abridge(self.subexpressions[subexpression].term, SOURCE_WIDTH)
    }
}

fn short(item: impl Display) -> String {
    clip(item, TYPE_WIDTH)
}

fn equation(left: &Type, right: &Type) -> String {
    format!("{} = {}", short(left), short(right))
}

fn generalize(name: &str, ty: &Type) -> String {
    format!("generalize {} : {}", short(variable(name)), short(ty))
}

/// What became of each variable in a generalization.
fn generalized(Generalization { scheme, shared, weak }: &Generalization) -> String {
    let fates = [
        ("quantify", scheme.quantified(), ""),
        ("keep", &shared[..], ": in use outside"),
        ("keep", &weak[..], ": value restriction"),
    ];
    let lines: Vec<String> = fates
        .into_iter()
        .filter(|(_, names, _)| !names.is_empty())
        .map(|(verb, names, reason)| format!("{verb} {}{reason}", variables(names)))
        .collect();
    if lines.is_empty() { "no variable to quantify".to_owned() } else { lines.join("\n") }
}

fn variables(names: &[Name]) -> String {
    short(fmt::from_fn(|out| {
        let separators = std::iter::once("").chain(std::iter::repeat(", "));
        separators.zip(names).try_for_each(|(separator, name)| write!(out, "{separator}'{name}"))
    }))
}

/// What kind of type this is, going by its outermost constructor.
fn head(ty: &Type) -> String {
    match ty {
        _ if ty.as_arrow().is_some() => "a function".to_owned(),
        Type::Constructor(name, parts) if &**name == crate::types::TUPLE => match parts.len() {
            2 => "a pair".to_owned(),
            count => format!("a tuple of {count}"),
        },
        Type::Constructor(name, _) | Type::Var(name) => short(name),
    }
}
