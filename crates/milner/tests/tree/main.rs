//! Trees that a host builds: their types, their errors, their misuse and their size.

mod depth;
mod forms;
mod misuse;
mod typing;

use milner::Session;
use milner::tree::{Builder, Expr, Tree, Typing};

/// The type of an expression, or its errors.
fn infer_in(session: &mut Session, build: impl FnOnce(Builder) -> Expr) -> String {
    let tree = Tree::new(session);
    let root = build(tree.at(0..0));
    match session.infer_tree(&tree, root) {
        Ok(typing) => typing.expression(root).unwrap().to_string(),
        Err(report) => report.diagnostics()[0].message().to_owned(),
    }
}

fn infer(build: impl FnOnce(Builder) -> Expr) -> String {
    infer_in(&mut Session::new(), build)
}

/// Checks items, and gives what `build` returned with their types.
fn check_in<T>(session: &mut Session, build: impl FnOnce(Builder) -> T) -> (Typing, T) {
    let tree = Tree::new(session);
    let handles = build(tree.at(0..0));
    (session.check_tree(&tree).unwrap_or_else(|report| panic!("{report}")), handles)
}

fn check<T>(build: impl FnOnce(Builder) -> T) -> (Typing, T) {
    check_in(&mut Session::new(), build)
}

fn instances(typing: &Typing, used: Expr) -> Vec<String> {
    typing.instantiation(used).map(|(_, ty)| ty.to_string()).collect()
}
