//! The constructors that the operations use, for the graph and for the model.

use arbitrary::Arbitrary;
use milner_textbook::Type as Tree;
use milner_unify::{Constructor, Graph, Level, Type};

/// The lowest level of a variable that can take [`Former::Local`] or [`Former::LocalBox`].
pub const LOCAL_SCOPE: Level = 2;

/// In order of declaration.
#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Former {
    Int,
    List,
    Arrow,
    Triple,
    Local,
    LocalBox,
    /// `type number = int`
    Number,
    /// `type 'a same = 'a`
    Same,
    /// `type 'a endo = 'a -> 'a`
    Endo,
    /// `type 'a phantom = int`
    Phantom,
    /// `type ('a, 'b) first = 'a same list`
    First,
}

use Former::*;

pub const FORMERS: [Former; 11] =
    [Int, List, Arrow, Triple, Local, LocalBox, Number, Same, Endo, Phantom, First];

impl Former {
    pub fn arity(self) -> usize {
        match self {
            Int | Local | Number => 0,
            List | LocalBox | Same | Endo | Phantom => 1,
            Arrow | First => 2,
            Triple => 3,
        }
    }

    /// Its name in the model, which has no aliases.
    pub fn name(self) -> &'static str {
        match self {
            Int | Number | Phantom => "int",
            List | First => "list",
            Arrow | Endo => "->",
            Triple => "*",
            Local => "local",
            LocalBox => "box",
            Same => unreachable!("it expands to its argument"),
        }
    }

    /// The argument that stands at each position of the expansion.
    pub fn positions(self) -> &'static [usize] {
        match self {
            Int | Local | Number | Phantom => &[],
            List | LocalBox | Same | First => &[0],
            Arrow => &[0, 1],
            Endo => &[0, 0],
            Triple => &[0, 1, 2],
        }
    }

    /// The tree of an application. It asks only for the arguments that the expansion keeps.
    pub fn expand(self, mut argument: impl FnMut(usize) -> Tree) -> Tree {
        match self {
            Same => argument(0),
            _ => Tree::constructor(self.name(), self.positions().iter().map(|&at| argument(at))),
        }
    }
}

/// Declares [`FORMERS`] in a new graph.
pub fn declare(graph: &mut Graph) -> Vec<Constructor> {
    let mut declared: Vec<Constructor> = Vec::new();
    let parameter = graph.parameter(0, 0);
    for former in FORMERS {
        let mut apply =
            |former: Former, to: &[Type]| graph.frozen_apply(declared[former as usize], to);
        let body = match former {
            Number | Phantom => Some(apply(Int, &[])),
            Same => Some(parameter),
            Endo => Some(apply(Arrow, &[parameter, parameter])),
            First => {
                let same = apply(Same, &[parameter]);
                Some(apply(List, &[same]))
            }
            _ => None,
        };
        let arity = former.arity() as u32;
        declared.push(match (former, body) {
            (_, Some(body)) => graph.declare_alias(arity, body),
            (Local | LocalBox, _) => graph.declare_scoped(arity, LOCAL_SCOPE),
            _ => graph.declare(arity),
        });
    }
    declared
}
