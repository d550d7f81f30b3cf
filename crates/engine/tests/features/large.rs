//! Untrusted input that is too large or too regular for chance to make.

use milner_engine::{Budget, Declaration, Engine, Error, Node, Notation, Style, TypeGraph};

const DEEP: u32 = 10_000;

fn engine() -> Engine {
    let (mut engine, mut budget) = (Engine::new(), Budget::default());
    budget.steps = 300_000;
    engine.set_budget(budget);
    engine.allow_cycles().unwrap();
    engine.declare("list", 1);
    engine.declare_rows("record", Notation::Braces, milner_engine::Labels::Unique);
    engine
}

fn graph(nodes: Vec<Node>) -> TypeGraph {
    let (arrow, root) = (Declaration::new(0, "->", 2, Notation::Arrow), nodes.len() as u32 - 1);
    TypeGraph::new(vec![arrow], nodes, vec![root]).unwrap()
}

fn on_a_small_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

#[test]
fn deep_texts_are_read_or_run_out_of_budget() {
    on_a_small_stack(|| {
        for (before, after) in [
            ("(", ")"),
            ("list<", ">"),
            ("{x : ", "}"),
            ("'m[", "]"),
            ("", "<'a>"),
            ("'a. ", ""),
            ("'a. 'a -> ", ""),
            ("('b. 'a -> ", ")"),
            ("(", " list as 'a)"),
        ] {
            let (mut engine, mut style) = (engine(), Style::default());
            style.higher_kinds = true;
            engine.set_style(style);
            let text = [before, "'a", after]
                .map(|it| it.repeat(if it == "'a" { 1 } else { DEEP as usize }));
            let printed = engine.parse(&text.concat()).and_then(|ty| engine.print(ty));
            assert!(matches!(printed, Ok(_) | Err(Error::Limit(_))), "{before}: {printed:?}");
        }
    });
}

#[test]
fn deep_graphs_are_imported_or_run_out_of_budget() {
    on_a_small_stack(|| {
        let layers: [fn(u32) -> Node; 5] = [
            |at| Node::Apply { constructor: 0, arguments: [at, at].into() },
            |at| Node::Application { arguments: [at, at].into() },
            |at| Node::Forall { count: 1, body: at },
            |at| Node::Row { scoped: true, labels: ["x".into()].into(), arguments: [0, at].into() },
            |at| Node::Row {
                scoped: false,
                labels: [at.to_string()].into(),
                arguments: [0, at].into(),
            },
        ];
        for layer in layers {
            let graph = graph([Node::Quantified].into_iter().chain((0..DEEP).map(layer)).collect());
            assert!(graph.to_string().len() < 100 * DEEP as usize);
            let imported = engine().import(&graph);
            assert!(matches!(imported, Ok(_) | Err(Error::Limit(_))), "{imported:?}");
        }
    });
}
