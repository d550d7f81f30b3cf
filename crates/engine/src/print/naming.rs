//! The names that a printer gives to variables.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use crate::{Node, Style, TypeGraph};

/// Names are without their sigils.
pub(super) struct Naming<'a> {
    /// By node.
    names: Vec<Option<Cow<'a, str>>>,
    /// Names that are not to be made up.
    reserved: FxHashSet<Cow<'a, str>>,
    /// The variables that are the tails of rows.
    tails: FxHashSet<u32>,
    /// How many names were made up for other variables, and for tails.
    made: [usize; 2],
    /// How many weak variables were named, if variables are printed as weak.
    pub weak: Option<usize>,
}

impl<'a> Naming<'a> {
    pub fn new(graph: &'a TypeGraph) -> Self {
        let (reserved, tails) = Default::default();
        let names = vec![None; graph.nodes().len()];
        let (mut naming, mut namesakes) =
            (Self { names, reserved, tails, made: [0; 2], weak: None }, 1);
        for (position, node) in (0..).zip(graph.nodes()) {
            if let Some(name) = graph.name(position) {
                let mut unique = Cow::from(name);
                while !naming.reserved.insert(unique.clone()) {
                    namesakes += 1;
                    unique = format!("{name}/{namesakes}").into();
                }
                naming.names[position as usize] = Some(unique);
            }
            let ends_in_tail = match node {
                Node::Apply { constructor, .. } => {
                    graph.constructors()[*constructor as usize].notation.row_delimiters().is_some()
                }
                node => matches!(node, Node::Row { .. }),
            };
            naming.tails.extend(graph.arguments(position).last().filter(|_| ends_in_tail));
        }
        naming
    }

    pub fn reserve(&mut self, name: &'a str) {
        self.reserved.insert(name.into());
    }

    pub fn has_name(&self, node: u32) -> bool {
        self.names[node as usize].is_some()
    }

    /// Gives a node a name unless it has one, and returns whether it did.
    pub fn offer(&mut self, node: u32, name: &'a str) -> bool {
        let slot = &mut self.names[node as usize];
        slot.is_none() && slot.replace(name.into()).is_none()
    }

    pub fn of_variable(&mut self, node: u32, is_quantified: bool, style: &Style) -> &str {
        while self.names[node as usize].is_none() {
            self.names[node as usize] = match self.weak.as_mut().filter(|_| !is_quantified) {
                Some(count) => {
                    *count += 1;
                    Some(format!("_weak{count}").into())
                        .filter(|name| !self.reserved.contains(name))
                }
                None => Some(self.make(self.tails.contains(&node), style).into()),
            };
        }
        self.names[node as usize].as_deref().unwrap_or_default()
    }

    /// A name that nothing else has.
    pub fn make(&mut self, is_tail: bool, style: &Style) -> String {
        let is_tail = is_tail && !style.row_variables.is_empty();
        let names = if is_tail { &style.row_variables } else { &style.variables };
        loop {
            let name = Style::name(names, self.made[usize::from(is_tail)]);
            self.made[usize::from(is_tail)] += 1;
            // Only the host's own lists can give a name twice.
            let is_new = match style.variables.is_empty() && style.row_variables.is_empty() {
                true => !self.reserved.contains(name.as_str()),
                false => self.reserved.insert(name.clone().into()),
            };
            if is_new {
                return name;
            }
        }
    }
}
