//! A tiny monomorphizer: which copies of each polymorphic function does `main` need?

use std::collections::{BTreeSet, HashMap};

use milner::tree::{Builder, Expr, Pattern, Tree, Type, Typing};
use milner::{Report, Session};

/// The host's own tree.
enum Term {
    Number,
    Text,
    Parameter,
    Pair(Box<Term>, Box<Term>),
    Call(&'static str, Box<Term>),
}

/// The handles to ask about later: a function's binder, and the functions that its body names.
struct Function {
    binder: Pattern,
    calls: Vec<(&'static str, Expr)>,
}

fn lower(b: Builder, term: &Term, calls: &mut Vec<(&'static str, Expr)>) -> Expr {
    match term {
        Term::Number => b.int(),
        Term::Text => b.string(""),
        Term::Parameter => b.var("x"),
        Term::Pair(left, right) => b.tuple([lower(b, left, calls), lower(b, right, calls)]),
        Term::Call(name, argument) => {
            let callee = b.var(name);
            calls.push((name, callee));
            b.apply(callee, [lower(b, argument, calls)])
        }
    }
}

/// The back end's name for a type, in one copy of a function.
fn concrete(ty: Type, copy: &HashMap<Type, String>) -> String {
    // Any type will do for a variable that nothing determines.
    let Some(constructor) = ty.constructor() else {
        return copy.get(&ty).map_or("unit", String::as_str).to_owned();
    };
    let arguments = Vec::from_iter(ty.arguments().map(|argument| concrete(argument, copy)));
    match arguments.is_empty() {
        true => constructor.name.clone(),
        false => format!("({})", arguments.join(&format!(" {} ", constructor.name))),
    }
}

/// Follows the calls from `main`, substituting each caller's types into its instantiations.
fn copies(typing: &Typing, functions: &HashMap<&str, Function>) -> BTreeSet<String> {
    let (mut needed, mut pending) = (BTreeSet::new(), vec![("main", HashMap::new())]);
    while let Some((name, copy)) = pending.pop() {
        let function = &functions[name];
        let ty = typing.binder(function.binder).expect("the function was checked");
        if needed.insert(format!("{name} : {}", concrete(ty, &copy))) {
            for &(callee, used) in &function.calls {
                let types = typing.instantiation(used);
                let types = types.map(|(variable, ty)| (variable, concrete(ty, &copy)));
                pending.push((callee, types.collect()));
            }
        }
    }
    needed
}

fn main() -> Result<(), Report> {
    let call = |name, argument| Term::Call(name, Box::new(argument));
    let pair = |left, right| Term::Pair(Box::new(left), Box::new(right));
    let program = [
        ("id", Term::Parameter),
        ("tag", pair(call("id", Term::Parameter), Term::Number)),
        ("unused", call("id", pair(Term::Text, Term::Text))),
        ("main", pair(call("tag", Term::Text), call("id", Term::Number))),
    ];

    let mut session = Session::with_prelude("")?;
    let (tree, mut functions) = (Tree::new(&session), HashMap::new());
    for (number, (name, body)) in program.iter().enumerate() {
        // Spans are the host's own: here, the number of the function.
        let b = tree.at(number..number + 1);
        let mut function = Function { binder: b.bind(name), calls: Vec::new() };
        let body = lower(b, body, &mut function.calls);
        b.define([(function.binder, b.fun([b.bind("x")], body))]);
        functions.insert(*name, function);
    }
    let typing = session.check_tree(&tree)?;
    print!("{}", typing.signature());

    let needed = Vec::from_iter(copies(&typing, &functions));
    println!("\nCopies to compile:\n{}", needed.join("\n"));
    let expected = [
        "id : (int -> int)",
        "id : (string -> string)",
        "main : (unit -> ((string * int) * int))",
        "tag : (string -> (string * int))",
    ];
    assert_eq!(needed, expected);
    Ok(())
}

#[test]
fn answers_are_as_expected() -> Result<(), Report> {
    main()
}
