//! Where the text of one node goes among its arguments, in each notation.

use crate::{Node, Notation, Style, TypeGraph};

/// How tightly a type binds, or must bind in order to go without parentheses.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Binding {
    Loosest,
    Arrow,
    Infix,
    Application,
    Atom,
}

#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Node(u32, Binding),
    Text(&'a str),
    /// A constructor's name, past any label.
    Name(u32, &'a str),
    Label(&'a str),
}

/// The pieces of one node, from left to right.
pub(super) struct Layout<'a, 'p> {
    pub graph: &'a TypeGraph,
    pub style: &'a Style,
    /// The most arguments to show.
    pub widest: usize,
    pub pieces: &'p mut Vec<Piece<'a>>,
}

use Binding::{Application, Arrow, Atom, Infix, Loosest};
use Piece::Text;

impl<'a> Layout<'a, '_> {
    /// Lays out a node that is no variable and no binder, and says how it binds.
    pub fn node(&mut self, node: u32) -> Binding {
        let arguments = self.graph.arguments(node);
        match &self.graph.nodes()[node as usize] {
            Node::Apply { constructor, .. } => {
                return self.constructor(*constructor, arguments, true);
            }
            Node::Partial { constructor, .. } => {
                return self.constructor(*constructor, arguments, false);
            }
            Node::Application { .. } => {
                let function = Piece::Node(arguments[0], Atom);
                // `'a 'm alias` would apply the alias to `'a 'm`.
                let is_name = self.graph.arguments(arguments[0]).is_empty();
                let notation = match self.style.application {
                    Notation::Postfix if !is_name => Notation::Call,
                    notation => notation,
                };
                return self.application(notation, function, &arguments[1..]);
            }
            Node::Qualified { .. } => {
                match arguments.split_last().expect("it has a body") {
                    (_, &[only]) => self.pieces.push(Piece::Node(only, Infix)),
                    (_, context) => self.enclosed(["(", ")"], context),
                }
                self.pieces
                    .extend([Text(" => "), Piece::Node(arguments[arguments.len() - 1], Loosest)]);
                return Loosest;
            }
            Node::Row { .. } | Node::EmptyRow => self.row(["(", ")"], node),
            _ => self.pieces.push(Text("<error>")),
        }
        Atom
    }

    fn constructor(&mut self, constructor: u32, arguments: &[u32], is_whole: bool) -> Binding {
        let declaration = &self.graph.constructors()[constructor as usize];
        // A labelled arrow is named `label:->`.
        let name = declaration.name.as_str();
        let is_labelled = declaration.notation == Notation::Arrow && name.ends_with(":->");
        let (label, name) = name.split_at(if is_labelled { name.len() - "->".len() } else { 0 });
        let name = Piece::Name(constructor, name);
        let operator = [Text(" "), name, Text(" ")];
        match (declaration.notation, arguments) {
            (_, []) => self.pieces.push(Piece::Name(constructor, &declaration.name)),
            (Notation::Arrow, [_, _, ..]) if is_whole => {
                self.pieces.push(Text(label));
                self.separated(&operator, arguments, [Infix, Arrow]);
                return Arrow;
            }
            (Notation::Infix, [_, _, ..]) if is_whole => {
                self.separated(&operator, arguments, [Application; 2]);
                return Infix;
            }
            (Notation::Function, [parameters @ .., result]) if is_whole => {
                match *parameters {
                    [only] => self.pieces.push(Piece::Node(only, Infix)),
                    _ => self.enclosed(["(", ")"], parameters),
                }
                self.pieces.extend(operator.into_iter().chain([Piece::Node(*result, Arrow)]));
                return Arrow;
            }
            (Notation::Tuple, [_, _, ..]) if is_whole => self.enclosed(["(", ")"], arguments),
            (notation, &[row]) if is_whole && let Some(delimiters) = notation.row_delimiters() => {
                self.row(delimiters, row);
            }
            (notation, _) => return self.application(notation, name, arguments),
        }
        Atom
    }

    fn application(
        &mut self,
        notation: Notation,
        function: Piece<'a>,
        arguments: &[u32],
    ) -> Binding {
        if notation == Notation::Postfix {
            match *arguments {
                [only] => self.pieces.push(Piece::Node(only, Atom)),
                _ => self.enclosed(["(", ")"], arguments),
            }
            self.pieces.extend([Text(" "), function]);
            return Atom;
        }
        self.pieces.push(function);
        match notation {
            Notation::Prefix => {
                self.pieces.push(Text(" "));
                self.separated(&[Text(" ")], arguments, [Atom; 2]);
                return Application;
            }
            Notation::Angle => self.enclosed(["<", ">"], arguments),
            Notation::Square => self.enclosed(["[", "]"], arguments),
            _ => self.enclosed(["(", ")"], arguments),
        }
        Atom
    }

    fn enclosed(&mut self, [open, close]: [&'a str; 2], nodes: &[u32]) {
        self.pieces.push(Text(open));
        self.separated(&[Text(", ")], nodes, [Loosest; 2]);
        self.pieces.push(Text(close));
    }

    fn separated(&mut self, separator: &[Piece<'a>], nodes: &[u32], [others, last]: [Binding; 2]) {
        for (index, &node) in nodes.iter().enumerate().take(self.widest) {
            let is_last = index + 1 == nodes.len();
            self.pieces.push(Piece::Node(node, if is_last { last } else { others }));
            self.pieces.extend(if is_last { &[] } else { separator });
        }
        self.pieces.extend((nodes.len() > self.widest).then_some(Text("...")));
    }

    fn row(&mut self, [open, close]: [&'a str; 2], row: u32) {
        self.pieces.push(Text(open));
        let (mut tail, mut bar) = (row, "");
        if let Node::Row { labels, arguments, .. } = &self.graph.nodes()[row as usize] {
            for (index, (label, &ty)) in labels.iter().zip(arguments).enumerate().take(self.widest)
            {
                self.pieces.extend((index > 0).then_some(Text(", ")));
                self.pieces.extend([Piece::Label(label), Text(" : "), Piece::Node(ty, Loosest)]);
            }
            self.pieces.extend((labels.len() > self.widest).then_some(Text(", ...")));
            (tail, bar) = (arguments[labels.len()], " | ");
        }
        if self.graph.nodes()[tail as usize] != Node::EmptyRow {
            self.pieces.extend([Text(bar), Piece::Node(tail, Loosest)]);
        }
        self.pieces.push(Text(close));
    }
}
