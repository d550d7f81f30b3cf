//! Printing types: whole, with shared parts named, or abridged for a message.

mod layout;
mod naming;

use std::fmt;
use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

use self::layout::{Binding, Layout, Piece};
use self::naming::Naming;
use crate::{Engine, Error, Node, Quantifier, Scheme, Style, Type, TypeGraph};

/// A type with more nodes than this, as a tree, has its shared parts named.
const LARGEST_TREE: u32 = 10_000;
/// How often a type's named parts are written, on average, before the rest are left out.
const MOST_REPEATS: usize = 16;
/// An abridged type shows at most so many nodes, arguments of one node, and characters of a name.
const ABRIDGED_NODES: usize = 24;
const ABRIDGED_ARGUMENTS: usize = 8;
const ABRIDGED_NAME: usize = 32;

enum Step<'a> {
    Piece(Piece<'a>, usize),
    /// The end of a node that is named, in a context.
    Alias(u32, u32),
    EndOfBinder,
}

/// The state of printing one type.
#[derive(Default)]
struct Walk<'a> {
    steps: Vec<Step<'a>>,
    /// How deep an abridged type goes.
    deepest: Option<usize>,
    /// The nodes to name, rather than write again.
    shared: FxHashSet<u32>,
    /// Those that were written, each with the number of the binder that it depends on, or zero.
    written: FxHashSet<(u32, u32)>,
    /// That binder, for those that are still being written.
    open: FxHashMap<u32, u32>,
    /// The open binders, each with a number and the names of its variables.
    binders: Vec<(u32, Vec<String>)>,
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
    style: &'a Style,
    /// The size of each node as a tree, saturating.
    sizes: Vec<u32>,
    reaches: Vec<u32>,
    is_recursive: bool,
    naming: Naming<'a>,
    aliases: FxHashMap<(u32, u32), String>,
    binders_met: u32,
    /// For each constructor, how many earlier ones look the same; empty if none is told apart.
    namesakes: Vec<u32>,
    /// A constructor that was printed with a number.
    numbered: Option<u32>,
}

impl<'a> Printer<'a> {
    /// A printer in the default style that has made up no name yet.
    pub fn new(graph: &'a TypeGraph) -> Self {
        static DEFAULT: LazyLock<Style> = LazyLock::new(Style::default);
        let mut sizes = Vec::<u32>::with_capacity(graph.nodes().len());
        for position in 0..graph.nodes().len() as u32 {
            let parts = graph.arguments(position).iter().map(|&at| sizes[at as usize]);
            sizes.push(parts.fold(1, u32::saturating_add));
        }
        Self {
            graph,
            style: &DEFAULT,
            sizes,
            reaches: graph.reaches(),
            is_recursive: graph.nodes().iter().any(|node| matches!(node, Node::Recursive { .. })),
            naming: Naming::new(graph),
            aliases: FxHashMap::default(),
            binders_met: 0,
            namesakes: Vec::new(),
            numbered: None,
        }
    }

    /// Prints variables and quantifiers in a style. Each constructor has its own notation.
    pub fn styled(mut self, style: &'a Style) -> Self {
        let constructors = self.graph.constructors().iter().filter(|_| style.sigil.is_none());
        constructors.for_each(|declaration| self.naming.reserve(&declaration.name));
        Self { style, ..self }
    }

    /// Prints the variables that are not quantified as `'_weak1`, `'_weak2`, ….
    pub fn marking_weak(mut self) -> Self {
        self.naming.weak = Some(0);
        self
    }

    /// Reserves a name, and gives it to the node if that is a variable without one. Returns
    /// whether it did.
    pub fn offer_name(&mut self, node: Option<u32>, name: &'a str) -> bool {
        // By default, a name that is made up is a letter and perhaps digits.
        let is_custom = !self.style.variables.is_empty() || !self.style.row_variables.is_empty();
        if is_custom || name.bytes().skip(1).all(|byte| byte.is_ascii_digit()) {
            self.naming.reserve(name);
        }
        let is_variable =
            |&node: &u32| self.graph.nodes().get(node as usize) == Some(&Node::Variable);
        node.filter(is_variable).is_some_and(|node| self.naming.offer(node, name))
    }

    /// The node at a position, in full. Panics if the graph has no such node.
    pub fn print(&mut self, node: u32) -> String {
        let mut out = String::new();
        self.write(node, &mut out);
        out
    }

    /// As [`Printer::print`], appending to `out`.
    pub fn write(&mut self, root: u32, out: &mut String) {
        let (mut walk, mut size) = (Walk::default(), self.sizes[root as usize]);
        if size > LARGEST_TREE || self.is_recursive {
            let (mut seen, mut pending, mut repeated) =
                (FxHashSet::default(), vec![root], Vec::new());
            while let Some(node) = pending.pop() {
                let arguments = self.graph.arguments(node);
                match self.graph.nodes()[node as usize] {
                    Node::Recursive { target } if walk.shared.insert(target) => {
                        size = size.saturating_add(self.sizes[target as usize]);
                        pending.push(target);
                    }
                    _ if arguments.is_empty() || seen.insert(node) => pending.extend(arguments),
                    _ => repeated.push(node),
                }
            }
            walk.shared.extend(repeated.into_iter().filter(|_| size > LARGEST_TREE));
        }
        self.walk(root, walk, out);
    }

    /// The top of a root, with `...` for the rest.
    pub(crate) fn abridged(&mut self, root: usize) -> String {
        let root = self.graph.roots()[root];
        let (mut layer, mut shown, mut depth) = (vec![root], 1, 0);
        while !layer.is_empty() {
            let below = |&node: &u32| {
                let node = match self.graph.nodes()[node as usize] {
                    Node::Recursive { target } => target,
                    _ => node,
                };
                self.graph.arguments(node).iter().take(ABRIDGED_ARGUMENTS).copied()
            };
            layer = layer.iter().flat_map(below).collect();
            shown += layer.len();
            if shown > ABRIDGED_NODES {
                break;
            }
            depth += 1;
        }
        let mut out = String::new();
        self.walk(root, Walk { deepest: Some(depth), ..Walk::default() }, &mut out);
        out
    }

    /// Whether a root is a rigid variable that has not been printed and has no name.
    pub(crate) fn is_unseen_skolem(&self, root: usize) -> bool {
        let node = self.graph.roots()[root];
        matches!(self.graph.nodes()[node as usize], Node::Rigid { .. })
            && !self.naming.has_name(node)
    }

    /// The labels of a root that is a row, as words for a message.
    pub(crate) fn labels(&self, root: usize) -> Option<String> {
        let Node::Row { labels, .. } = &self.graph.nodes()[self.graph.roots()[root] as usize]
        else {
            return None;
        };
        let mut out = String::from(if labels.len() == 1 { "the label" } else { "the labels" });
        for (index, label) in labels.iter().enumerate().take(ABRIDGED_ARGUMENTS) {
            out.push_str(if index == 0 { " " } else { ", " });
            write_name(label, true, &mut out);
        }
        let others = labels.len().saturating_sub(ABRIDGED_ARGUMENTS);
        Some(if others > 0 { format!("{out} and {others} more") } else { out })
    }

    fn walk(&mut self, root: u32, mut walk: Walk<'a>, out: &mut String) {
        let (abridged, mut pieces) = (walk.deepest.is_some(), Vec::new());
        walk.steps.push(Step::Piece(Piece::Node(root, Binding::Loosest), 0));
        while let Some(step) = walk.steps.pop() {
            match step {
                Step::Piece(Piece::Text(text), _) => out.push_str(text),
                Step::Piece(Piece::Label(label), _) => write_name(label, abridged, out),
                Step::Piece(Piece::Name(at, name), _) => {
                    self.write_constructor(at, name, abridged, out)
                }
                Step::Piece(Piece::Node(node, context), depth) => {
                    self.open(node, context, depth, &mut walk, &mut pieces, out);
                    walk.steps
                        .extend(pieces.drain(..).rev().map(|piece| Step::Piece(piece, depth + 1)));
                }
                Step::Alias(node, binder) => {
                    walk.open.remove(&node);
                    out.push_str(" as ");
                    self.write_alias(node, binder, out);
                    out.push(')');
                }
                Step::EndOfBinder => drop(walk.binders.pop()),
            }
        }
    }

    /// Writes the start of a node, and leaves the rest as steps and then as pieces.
    fn open(
        &mut self,
        mut node: u32,
        mut context: Binding,
        depth: usize,
        walk: &mut Walk<'a>,
        pieces: &mut Vec<Piece<'a>>,
        out: &mut String,
    ) {
        let (graph, style, abridged) = (self.graph, self.style, walk.deepest.is_some());
        match graph.nodes()[node as usize] {
            Node::Variable | Node::Quantified | Node::Rigid { .. } => {
                let is_weak = graph.nodes()[node as usize] == Node::Variable;
                out.extend(style.sigil);
                return write_name(self.naming.of_variable(node, !is_weak, style), abridged, out);
            }
            Node::Bound { depth, index } => {
                let binder = walk.binders.iter().nth_back(depth as usize);
                out.extend(style.sigil);
                return out
                    .push_str(binder.and_then(|it| it.1.get(index as usize)).map_or("_", |it| it));
            }
            Node::Recursive { target } => node = target,
            _ => {}
        }
        if walk.deepest.is_some_and(|deepest| depth >= deepest) && !graph.arguments(node).is_empty()
        {
            return out.push_str("...");
        }
        if walk.shared.contains(&node) {
            let inner = walk.binders.last().filter(|_| self.reaches[node as usize] > 0);
            let binder = walk.open.get(&node).or(inner.map(|it| &it.0)).copied().unwrap_or(0);
            if walk.written.contains(&(node, binder)) {
                return self.write_alias(node, binder, out);
            }
            // A part with a bound variable is written again under each binder that shares it,
            // which can take exponential space.
            if walk.written.len() > LARGEST_TREE as usize + MOST_REPEATS * graph.nodes().len() {
                return out.push_str("...");
            }
            walk.written.insert((node, binder));
            walk.open.insert(node, binder);
            walk.steps.push(Step::Alias(node, binder));
            out.push('(');
            context = Binding::Arrow;
        }
        let widest = if abridged { ABRIDGED_ARGUMENTS } else { usize::MAX };
        let own = match graph.nodes()[node as usize] {
            Node::Forall { .. } => Binding::Loosest,
            _ => Layout { graph, style, widest, pieces }.node(node),
        };
        if own < context {
            out.push('(');
            walk.steps.push(Step::Piece(Piece::Text(")"), depth));
        }
        if let Node::Forall { count, body } = graph.nodes()[node as usize] {
            self.open_binder((count as usize).min(widest), walk, out);
            pieces.push(Piece::Node(body, Binding::Loosest));
        }
    }

    fn open_binder(&mut self, count: usize, walk: &mut Walk<'a>, out: &mut String) {
        let names: Vec<String> = (0..count).map(|_| self.naming.make(false, self.style)).collect();
        let [before, after] = match self.style.quantifier {
            Quantifier::Bare => ["", ". "],
            Quantifier::Keyword => ["forall ", ". "],
            Quantifier::Bracketed => ["forall[", "] "],
        };
        out.push_str(before);
        for (index, name) in names.iter().enumerate() {
            out.extend((index > 0).then_some(' ').into_iter().chain(self.style.sigil));
            out.push_str(name);
        }
        out.push_str(after);
        self.binders_met += 1;
        walk.binders.push((self.binders_met, names));
        walk.steps.push(Step::EndOfBinder);
    }

    fn write_alias(&mut self, node: u32, binder: u32, out: &mut String) {
        out.extend(self.style.sigil);
        out.push_str(
            self.aliases
                .entry((node, binder))
                .or_insert_with(|| self.naming.make(false, self.style)),
        );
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
        Ok(Printer::new(&self.export(&[ty])?).styled(&self.style).printed(0))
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
        let mut printer = Printer::new(&graph).styled(&self.style);
        Ok((0..types.len()).map(|root| printer.printed(root)).collect())
    }

    /// As [`Engine::print`], for a scheme. The variables that it does not quantify are `'_weak1`,
    /// `'_weak2`, …. See [`Engine::generalize`] for an example.
    pub fn print_scheme(&self, scheme: Scheme) -> Result<String, Error> {
        let graph = self.export_scheme(scheme)?;
        Ok(Printer::new(&graph).styled(&self.style).marking_weak().printed(0))
    }
}
