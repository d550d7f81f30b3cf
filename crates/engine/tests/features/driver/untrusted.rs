//! Graphs and texts that may come from anywhere. Each is refused, or gives a scheme that works.

use milner_engine::{Budget, Declaration, Engine, Error, Node, Notation, Scheme, TypeGraph};

use super::Choices;
use super::language::{CONSTRUCTORS, CYCLES, LABELS, engine, styles};

const NOTATIONS: [Notation; 8] = {
    use Notation::*;
    [Postfix, Infix, Arrow, Prefix, Angle, Tuple, Function, Braces]
};

const TOKENS: [&str; 40] = [
    "'a",
    "'b",
    "'a",
    "a",
    "b",
    "T",
    "_",
    "int",
    "list",
    "pair",
    "object",
    "eq",
    "same",
    "poly",
    "with_x",
    "phantom",
    "(",
    ")",
    "(",
    ")",
    "{",
    "}",
    "[",
    "]",
    "<",
    ">",
    "->",
    "->",
    "*",
    ",",
    "x :",
    "y :",
    "|",
    ".",
    "=>",
    "as",
    "as 'a",
    "forall",
    "forall a.",
    "'a.",
];

/// No small input needs this much, so running out is a hang.
fn ample(engine: &mut Engine) {
    let mut budget = Budget::default();
    budget.steps = 2_000_000;
    engine.set_budget(budget);
}

fn try_out(engine: &mut Engine, schemes: Result<Vec<Scheme>, Error>) {
    assert_eq!(engine.check_invariants(), Ok(()));
    assert!(
        !matches!(
            schemes,
            Err(Error::Limit(_) | Error::Stale | Error::Quantified | Error::Unchecked)
        ),
        "{schemes:?}"
    );
    for scheme in schemes.unwrap_or_default() {
        let text = engine.print_scheme(scheme).unwrap();
        let [one, other] = [(); 2].map(|()| engine.instantiate(scheme).expect(&text));
        let unified = engine.unify(one, other).and_then(|()| engine.open(one));
        // Only rows can be ill kinded in a way that the engine sees.
        let is_refused = matches!(unified, Err(Error::Unsupported(_) | Error::Mismatch(_)));
        assert!(unified.is_ok() || is_refused && text.contains([':', '.']), "{text}: {unified:?}");
        assert_eq!(engine.check_invariants(), Ok(()));
    }
}

fn node(choices: &mut Choices, position: u32) -> Node {
    let (kind, small) =
        (choices.below(if position == 0 { 6 } else { 24 }), choices.below(3) as u32);
    let constructor = choices.below(CONSTRUCTORS.len()) as u32;
    let labels = (0..=small).map(|_| choices.among(&LABELS).into()).collect();
    let earlier = Vec::from_iter(0..position);
    let mut parts =
        |count| (0..count).map(|_| choices.recent(&earlier).unwrap_or(0)).collect::<Box<[u32]>>();
    match kind {
        0..2 => Node::Quantified,
        2 => Node::Bound { depth: small / 2, index: constructor % 3 / 2 },
        3 => Node::EmptyRow,
        4 => Node::Error,
        5 => Node::Recursive { target: position + 1 + small },
        6..9 => Node::Forall { count: small.min(position), body: parts(1)[0] },
        9..12 => Node::Row { scoped: kind == 9, labels, arguments: parts(small + 2) },
        12 => Node::Application { arguments: parts(small + 2) },
        13 => Node::Qualified { arguments: parts(small + 2) },
        14 => Node::Partial { constructor, arguments: parts(small / 2) },
        _ => Node::Apply { constructor, arguments: parts(CONSTRUCTORS[constructor as usize].1) },
    }
}

/// A graph whose positions are mostly in order, and whose meaning is anything.
pub fn any_graph(bytes: &[u8]) {
    let mut choices = Choices(bytes);
    let mut engine = engine(choices.among(&CYCLES));
    let declare = |&(name, arity)| Declaration::new(0, name, arity, choices.among(&NOTATIONS));
    let constructors = CONSTRUCTORS.iter().map(declare).collect();
    let count = 1 + choices.below(12) as u32;
    let nodes = (0..count).map(|position| node(&mut choices, position)).collect();
    let mut roots = vec![count - 1];
    roots.extend(choices.one_in(4).then(|| choices.below(count as usize) as u32));
    if let Ok(graph) = TypeGraph::new(constructors, nodes, roots) {
        import(&mut engine, &graph);
    }
}

fn import(engine: &mut Engine, graph: &TypeGraph) {
    assert!(graph.to_string().len() < 1 << 24);
    ample(engine);
    let schemes = engine.import(graph);
    try_out(engine, schemes);
}

/// A text of the parser's own words.
pub fn any_tokens(bytes: &[u8]) {
    any_text(
        &Vec::from_iter(bytes.iter().map(|&it| TOKENS[usize::from(it) % TOKENS.len()])).join(" "),
    );
}

/// Reads a text as a type and as a scheme in each style, and as a stored graph.
pub fn any_text(text: &str) {
    let mut engine = engine(CYCLES[text.len() % CYCLES.len()]);
    #[cfg(feature = "serde")]
    if let Ok(graph) = serde_json::from_str(text) {
        import(&mut engine, &graph);
    }
    for style in styles().into_iter().chain([Default::default()]) {
        engine.set_style(style);
        ample(&mut engine);
        match engine.parse(text) {
            Ok(ty) => assert!(!engine.print(ty).unwrap().is_empty()),
            Err(Error::Syntax(error)) => assert!(error.offset <= text.len()),
            Err(error) => assert!(engine.describe(&error).len() < 4000),
        }
        let scheme = engine.parse_scheme(text);
        try_out(&mut engine, scheme.map(|scheme| vec![scheme]));
    }
}
