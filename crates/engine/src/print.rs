//! Printing types: whole, with shared parts named, or abridged for a message.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Engine, Error, Node, Notation, Scheme, Type, TypeGraph};

/// A type with more nodes than this, as a tree, has its shared parts named.
const LARGEST_TREE: u32 = 10_000;
/// An abridged type shows at most so many nodes, arguments of one node, and characters of a name.
const ABRIDGED_NODES: usize = 24;
const ABRIDGED_ARGUMENTS: usize = 8;
const ABRIDGED_NAME: usize = 32;

/// How tightly a type binds, or must bind in order to go without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Arrow,
    Infix,
    Atom,
}

enum Step<'a> {
    Node {
        node: u32,
        context: Binding,
        depth: usize,
    },
    Text(&'a str),
    /// A constructor's name, past any label.
    Name(u32, &'a str),
    Alias(u32),
}

enum Style {
    /// The nodes to name, each with whether it has been written out.
    Whole(FxHashMap<u32, bool>),
    Abridged {
        depth: usize,
    },
}

/// Prints the nodes of one [`TypeGraph`], so that a variable has the same name in all of them.
///
/// ```
/// # use milner_engine::{Engine, Printer, ty};
/// # let mut engine = Engine::new();
/// let result = engine.variable()?;
/// let function = ty!(engine, _ -> result)?;
/// let graph = engine.export(&[function, result])?;
/// let mut printer = Printer::new(&graph);
/// printer.offer_name(Some(graph.roots()[1]), "result");
/// assert_eq!(printer.print(graph.roots()[0]), "'a -> 'result");
/// # Ok::<(), milner_engine::Error>(())
/// ```
pub struct Printer<'a> {
    graph: &'a TypeGraph,
    /// The size of each node as a tree, saturating.
    sizes: Vec<u32>,
    /// Without their quotes.
    names: Vec<Option<Cow<'a, str>>>,
    /// Names that are not to be made up.
    reserved: FxHashSet<Cow<'a, str>>,
    names_made: usize,
    /// How many weak variables were named, if variables are printed as weak.
    weak: Option<usize>,
    /// For each constructor, how many earlier ones would be printed alike; empty if none is told apart.
    namesakes: Vec<u32>,
    /// A constructor that was printed with a number.
    numbered: Option<u32>,
    steps: Vec<Step<'a>>,
}

impl<'a> Printer<'a> {
    /// A printer that has made up no name yet.
    pub fn new(graph: &'a TypeGraph) -> Self {
        let mut printer = Self {
            graph,
            sizes: Vec::with_capacity(graph.nodes().len()),
            names: vec![None; graph.nodes().len()],
            reserved: FxHashSet::default(),
            names_made: 0,
            weak: None,
            namesakes: Vec::new(),
            numbered: None,
            steps: Vec::new(),
        };
        let mut namesakes = 1;
        for position in 0..graph.nodes().len() as u32 {
            let sizes = graph.arguments(position).iter().map(|&at| printer.sizes[at as usize]);
            printer.sizes.push(sizes.fold(1, u32::saturating_add));
            if let Some(name) = graph.name(position) {
                let mut unique = Cow::from(name);
                while !printer.reserved.insert(unique.clone()) {
                    namesakes += 1;
                    unique = format!("{name}/{namesakes}").into();
                }
                printer.names[position as usize] = Some(unique);
            }
        }
        printer
    }

    /// Prints the variables that are not quantified as `'_weak1`, `'_weak2`, ….
    pub fn marking_weak(self) -> Self {
        Self { weak: Some(0), ..self }
    }

    /// Reserves a name, and gives it to the node if that is a variable without one. Returns
    /// whether it did.
    pub fn offer_name(&mut self, node: Option<u32>, name: &'a str) -> bool {
        // A name that is made up is a letter and perhaps digits.
        if name.bytes().skip(1).all(|byte| byte.is_ascii_digit()) {
            self.reserved.insert(name.into());
        }
        let Some(node) = node.map(|node| node as usize) else { return false };
        let takes = self.graph.nodes()[node] == Node::Variable && self.names[node].is_none();
        if takes {
            self.names[node] = Some(name.into());
        }
        takes
    }

    /// The node at a position, in full. Panics if the graph has no such node.
    pub fn print(&mut self, node: u32) -> String {
        let mut out = String::new();
        self.write(node, &mut out);
        out
    }

    /// As [`Printer::print`], appending to `out`.
    pub fn write(&mut self, root: u32, out: &mut String) {
        let mut shared = FxHashMap::default();
        if self.sizes[root as usize] > LARGEST_TREE {
            let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
            while let Some(node) = pending.pop() {
                let arguments = self.graph.arguments(node);
                if arguments.is_empty() || seen.insert(node) {
                    pending.extend(arguments);
                } else {
                    shared.insert(node, false);
                }
            }
        }
        self.write_in(root, Style::Whole(shared), out);
    }

    /// The top of a root, with `...` for the rest.
    pub(crate) fn abridged(&mut self, root: usize) -> String {
        let root = self.graph.roots()[root];
        let (mut layer, mut shown, mut depth) = (vec![root], 1, 0);
        while !layer.is_empty() {
            let below = |&node| self.graph.arguments(node).iter().take(ABRIDGED_ARGUMENTS).copied();
            layer = layer.iter().flat_map(below).collect();
            shown += layer.len();
            if shown > ABRIDGED_NODES {
                break;
            }
            depth += 1;
        }
        let mut out = String::new();
        self.write_in(root, Style::Abridged { depth }, &mut out);
        out
    }

    fn write_in(&mut self, root: u32, mut style: Style, out: &mut String) {
        let abridged = matches!(style, Style::Abridged { .. });
        self.steps.push(Step::Node { node: root, context: Binding::Arrow, depth: 0 });
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Text(text) => out.push_str(text),
                Step::Name(constructor, name) => {
                    self.write_constructor(constructor, name, abridged, out)
                }
                Step::Alias(node) => self.write_variable(node, abridged, out),
                Step::Node { node, context, depth } => {
                    self.open(node, context, depth, &mut style, out);
                }
            }
        }
    }

    /// Writes what comes before a node's first argument, and leaves the rest as steps.
    fn open(
        &mut self,
        node: u32,
        mut context: Binding,
        depth: usize,
        style: &mut Style,
        out: &mut String,
    ) {
        let (graph, abridged) = (self.graph, matches!(style, Style::Abridged { .. }));
        let Node::Apply { constructor, arguments } = &graph.nodes()[node as usize] else {
            return self.write_variable(node, abridged, out);
        };
        let declaration = &graph.constructors()[*constructor as usize];
        if arguments.is_empty() {
            return self.write_constructor(*constructor, &declaration.name, abridged, out);
        }
        let mut shown = &arguments[..];
        match style {
            Style::Abridged { depth: deepest } if depth >= *deepest => return out.push_str("..."),
            Style::Abridged { .. } => shown = &shown[..shown.len().min(ABRIDGED_ARGUMENTS)],
            Style::Whole(shared) => match shared.get_mut(&node) {
                Some(true) => return self.write_variable(node, false, out),
                Some(written) => {
                    *written = true;
                    out.push('(');
                    self.steps.extend([Step::Text(")"), Step::Alias(node), Step::Text(" as ")]);
                    context = Binding::Arrow;
                }
                None => {}
            },
        }
        self.open_structure(*constructor, shown, context, depth + 1, out);
    }

    fn open_structure(
        &mut self,
        constructor: u32,
        shown: &[u32],
        context: Binding,
        depth: usize,
        out: &mut String,
    ) {
        let declaration = &self.graph.constructors()[constructor as usize];
        let (name, steps) = (declaration.name.as_str(), &mut self.steps);
        // A labelled arrow is named `label:->`.
        let is_labelled = declaration.notation == Notation::Arrow && name.ends_with(":->");
        let (label, name) = name.split_at(if is_labelled { name.len() - "->".len() } else { 0 });
        let argument = |node, context| Step::Node { node, context, depth };
        let notation = match (declaration.notation, shown) {
            (Notation::Postfix, &[only]) => {
                return steps.extend([
                    Step::Name(constructor, name),
                    Step::Text(" "),
                    argument(only, Binding::Atom),
                ]);
            }
            (_, [_]) => Notation::Call,
            (notation, _) => notation,
        };
        // How the whole binds, and how its last argument and the others must.
        let (own, last, others) = match notation {
            Notation::Arrow => (Binding::Arrow, Binding::Arrow, Binding::Infix),
            Notation::Infix => (Binding::Infix, Binding::Atom, Binding::Atom),
            _ => (Binding::Atom, Binding::Arrow, Binding::Arrow),
        };
        let parenthesized = own == Binding::Atom || own < context;
        if notation == Notation::Postfix {
            steps.extend([Step::Name(constructor, name), Step::Text(" ")]);
        }
        if parenthesized {
            steps.push(Step::Text(")"));
        }
        let separate = |steps: &mut Vec<Step<'a>>| match own {
            Binding::Atom => steps.push(Step::Text(", ")),
            _ => steps.extend([Step::Text(" "), Step::Name(constructor, name), Step::Text(" ")]),
        };
        let arity = declaration.arity as usize;
        if shown.len() < arity {
            steps.push(Step::Text("..."));
        }
        for (index, &node) in shown.iter().enumerate().rev() {
            if index + 1 < arity {
                separate(steps);
            }
            steps.push(argument(node, if index + 1 < arity { others } else { last }));
        }
        if notation == Notation::Call {
            steps.extend([Step::Text("("), Step::Name(constructor, name)]);
        } else if parenthesized {
            out.push('(');
        }
        out.push_str(label);
    }

    /// From now on, writes `/2`, `/3`, … after constructors that would look like an earlier one.
    pub(crate) fn number_namesakes(&mut self) {
        let (constructors, mut counts) = (self.graph.constructors(), FxHashMap::default());
        let mut order: Vec<usize> = (0..constructors.len()).collect();
        order.sort_by_key(|&at| constructors[at].index);
        self.namesakes = vec![0; constructors.len()];
        for at in order {
            let mut shown = String::new();
            write_name(&constructors[at].name, true, &mut shown);
            let count = counts.entry((shown, constructors[at].arity)).or_insert(0);
            self.namesakes[at] = std::mem::replace(count, *count + 1);
        }
    }

    /// What a number after a constructor means, if one was printed.
    pub(crate) fn namesake_note(&self) -> String {
        let Some(constructor) = self.numbered else { return String::new() };
        let mut name = String::new();
        write_name(&self.graph.constructors()[constructor as usize].name, true, &mut name);
        format!(" ({name} was declared more than once)")
    }

    fn write_constructor(&mut self, at: u32, name: &str, abridged: bool, out: &mut String) {
        write_name(name, abridged, out);
        if let Some(earlier @ 1..) = self.namesakes.get(at as usize) {
            out.push_str(&format!("/{}", earlier + 1));
            self.numbered = Some(at);
        }
    }

    fn write_variable(&mut self, node: u32, abridged: bool, out: &mut String) {
        let node = node as usize;
        while self.names[node].is_none() {
            let name = match &mut self.weak {
                Some(count) if self.graph.nodes()[node] == Node::Variable => {
                    *count += 1;
                    format!("_weak{count}")
                }
                _ => {
                    let (round, letter) = (self.names_made / 26, self.names_made % 26);
                    let letter = char::from(b'a' + letter as u8);
                    self.names_made += 1;
                    if round == 0 { letter.to_string() } else { format!("{letter}{round}") }
                }
            };
            self.names[node] = (!self.reserved.contains(name.as_str())).then(|| name.into());
        }
        out.push('\'');
        write_name(self.names[node].as_deref().unwrap_or_default(), abridged, out);
    }

    fn printed(&mut self, root: usize) -> String {
        self.print(self.graph.roots()[root])
    }
}

impl fmt::Debug for Printer<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Printer").finish_non_exhaustive()
    }
}

pub(crate) fn write_name(name: &str, abridged: bool, out: &mut String) {
    match abridged.then(|| name.char_indices().nth(ABRIDGED_NAME)).flatten() {
        Some((end, _)) => out.extend([&name[..end], "..."]),
        None => out.push_str(name),
    }
}

impl fmt::Display for TypeGraph {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer::new(self);
        (0..self.roots().len()).try_for_each(|root| {
            write!(formatter, "{}{}", if root == 0 { "" } else { "\n" }, printer.printed(root))
        })
    }
}

impl Engine {
    /// A type as text, with its variables named `'a`, `'b`, … in order of first appearance. One
    /// of more than 10,000 nodes as a tree has its shared parts named, as in
    /// `('a list as 'b) * 'b`, so the text is never much larger than the graph.
    ///
    /// ```
    /// # let mut engine = milner_engine::Engine::new();
    /// let ty = engine.parse("(('x -> 'y)) -> ('y * 'x)")?;
    /// assert_eq!(engine.print(ty)?, "('a -> 'b) -> 'b * 'a");
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn print(&self, ty: Type) -> Result<String, Error> {
        Ok(Printer::new(&self.export(&[ty])?).printed(0))
    }

    /// As [`Engine::print`] for each type, with one name for a variable in all of them.
    ///
    /// ```
    /// # use milner_engine::{Engine, ty};
    /// # let mut engine = Engine::new();
    /// let result = engine.variable()?;
    /// let function = ty!(engine, _ -> result)?;
    /// assert_eq!(engine.print_all(&[function, result])?, ["'a -> 'b", "'b"]);
    /// # Ok::<(), milner_engine::Error>(())
    /// ```
    pub fn print_all(&self, types: &[Type]) -> Result<Vec<String>, Error> {
        let graph = self.export(types)?;
        let mut printer = Printer::new(&graph);
        Ok((0..types.len()).map(|root| printer.printed(root)).collect())
    }

    /// As [`Engine::print`], for a scheme. The variables that it does not quantify are `'_weak1`,
    /// `'_weak2`, …. See [`Engine::generalize`] for an example.
    pub fn print_scheme(&self, scheme: Scheme) -> Result<String, Error> {
        let graph = self.export_scheme(scheme)?;
        Ok(Printer::new(&graph).marking_weak().printed(0))
    }
}
