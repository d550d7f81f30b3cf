//! What a typing says, and what a tree leaves in its session.

use milner::tree::{Builder, Expr, Tree, Typing};
use milner::{ErrorKind, Session, Verdict};

use crate::{check, check_in, infer, infer_in, instances};

fn identity(b: Builder) -> Expr {
    b.fun([b.bind("x")], b.var("x"))
}

#[test]
fn an_instantiation_names_the_variables_of_the_binder() {
    let (typing, (binder, used, inner)) = check(|b| {
        let (binder, used, inner) = (b.bind("swap"), b.var("swap"), b.var("y"));
        let pair = b.tuple_pattern([b.bind("x"), b.bind("y")]);
        b.define([(binder, b.fun([pair], b.tuple([inner, b.var("x")])))]);
        b.evaluate(b.apply(used, [b.tuple([b.int(), b.char()])]));
        (binder, used, inner)
    });
    let variables = Vec::from_iter(typing.instantiation(used).map(|(variable, _)| variable));
    assert_eq!(variables, typing.binder(binder).unwrap().variables());
    assert!(variables.iter().all(|variable| variable.is_quantified()));
    assert_eq!(instances(&typing, used), ["int", "char"]);
    assert_eq!(
        (typing.expression(inner), typing.instantiation(inner).len()),
        (Some(variables[1]), 0)
    );

    let mut printer = typing.printer();
    assert_eq!(printer.print(typing.binder(binder).unwrap()), "'a * 'b -> 'b * 'a");
    assert_eq!((printer.print(variables[1]), variables[1].to_string()), ("'b".into(), "'a".into()));
}

#[test]
fn a_local_function_is_instantiated_only_at_its_own_variables() {
    let (typing, (outer, used)) = check(|b| {
        let (outer, used) = (b.bind("y"), b.var("with_y"));
        let with_y = b.fun([b.bind("x")], b.tuple([b.var("y"), b.var("x")]));
        let body = b.let_in([(b.bind("with_y"), with_y)], b.apply(used, [b.list([b.var("y")])]));
        b.define([(b.bind("f"), b.fun([outer], body))]);
        (outer, used)
    });
    let [(_, instance)] = Vec::from_iter(typing.instantiation(used))[..] else { panic!() };
    assert_eq!(instance.constructor().unwrap().name, "list");
    assert_eq!(instance.arguments().next(), typing.binder(outer));
}

#[test]
fn names_with_rules_of_their_own_are_instantiated_too() {
    let (typing, uses) = check(|b| {
        let uses = ["raise", "|>", "@@", "ref", "List.fold_left"].map(|name| b.var(name));
        b.evaluate(b.list([b.int(), b.apply(uses[0], [b.construct("Exit", [])])]));
        b.evaluate(b.apply(uses[1], [b.int(), b.var("float")]));
        b.evaluate(b.apply(uses[2], [b.var("float"), b.int()]));
        b.evaluate(b.apply(uses[3], [b.char()]));
        b.evaluate(b.apply(uses[4], [b.var("ldexp")]));
        uses
    });
    let found = uses.map(|used| instances(&typing, used).join(", "));
    assert_eq!(found, ["int", "int, float", "int, float", "char", "float, int"]);
}

#[test]
fn a_recursive_use_is_instantiated_only_under_forall() {
    let (typing, (plain, binder, annotated)) = check(|b| {
        let (plain, binder, annotated) = (b.var("f"), b.bind("g"), b.var("g"));
        b.define_rec([(b.bind("f"), b.fun([b.bind("x")], b.apply(plain, [b.var("x")])))]);
        let ty = b.forall(&["a"], b.arrow_type([b.type_variable("a")], b.tuple_type([])));
        let value = b.fun([b.any()], b.apply(annotated, [b.int()]));
        b.define_rec([(b.annotated_pattern(binder, ty), value)]);
        (plain, binder, annotated)
    });
    assert_eq!(typing.instantiation(plain).len(), 0);
    assert_eq!(instances(&typing, annotated), ["int"]);
    let variables = Vec::from_iter(typing.instantiation(annotated).map(|(variable, _)| variable));
    assert_eq!(variables, typing.binder(binder).unwrap().variables());
}

#[test]
fn equal_types_are_one_node_and_abbreviations_expand() {
    let prelude = "type 'a pair = 'a * 'a  type id = int  val ids : id pair list";
    let (typing, [named, plain, again]) =
        check_in(&mut Session::with_prelude(prelude).unwrap(), |b| {
            let plain = || b.list([b.tuple([b.int(), b.int()])]);
            let roots = [b.var("ids"), plain(), plain()];
            roots.into_iter().for_each(|root| b.evaluate(root));
            roots
        });
    let [named, plain, again] = [named, plain, again].map(|root| typing.expression(root).unwrap());
    assert_eq!(named.to_string(), "id pair list");
    assert!(named != plain && named.expanded() == plain && plain == again);
    assert_eq!(plain.export().nodes().len(), 3);
}

#[test]
fn an_unused_parameter_may_hold_the_type_itself() {
    let mut session = Session::with_prelude("type 'a tag = int  val tag : 'a -> 'a tag").unwrap();
    let found = infer_in(&mut session, |b| {
        b.fun([b.bind("x")], b.list([b.var("x"), b.call("tag", [b.var("x")])]))
    });
    assert_eq!(found, session.infer("fun x -> [x; tag x]").unwrap());
}

#[test]
fn labels_are_printed() {
    assert_eq!(infer(|b| b.var("Hashtbl.create")), "?random:bool -> int -> ('a, 'b) Hashtbl.t");
    assert_eq!(
        infer(|b| b.list([b.var("ListLabels.iter")])),
        "(f:('a -> unit) -> 'a list -> unit) list"
    );
}

#[test]
fn definitions_are_shared_with_text() {
    let mut session = Session::new();
    assert!(session.check("let const x _ = x").is_well_typed());
    let (typing, used) = check_in(&mut session, |b| {
        let used = b.var("const");
        b.define([(b.bind("id"), identity(b)), (b.bind("cell"), b.call("ref", [b.list([])]))]);
        b.evaluate(b.apply(used, [b.int(), b.char()]));
        used
    });
    assert_eq!(instances(&typing, used), ["int", "char"]);
    assert_eq!(session.infer("id 1, id true, cell").unwrap(), "int * bool * '_weak1 list ref");
    assert!(session.check("let () = cell := [id 1]").is_well_typed());
    let later = infer_in(&mut session, |b| b.tuple([b.call("id", [b.char()]), b.var("cell")]));
    assert_eq!(later, "char * int list ref");
}

#[test]
fn inferring_and_failing_leave_nothing() {
    let mut session = Session::new();
    assert!(session.check("let cell = ref []").is_well_typed());
    let tree = Tree::new(&session);
    let b = tree.at(0..0);
    b.define([(b.bind("fill"), b.call(":=", [b.var("cell"), b.list([b.int()])]))]);
    let root = b.var("cell");
    let typing = session.infer_tree(&tree, root).unwrap();
    b.evaluate(b.var("missing"));
    assert!(session.check_tree(&tree).is_err());
    assert_eq!(typing.expression(root).unwrap().to_string(), "int list ref");
    assert_eq!(session.infer("cell").unwrap(), "'_weak1 list ref");
    assert!(session.infer("fill").is_err());
}

#[test]
fn a_shadowed_type_has_an_index_of_its_own() {
    let mut session = Session::with_prelude("type t  val old : t").unwrap();
    let mut index_of = |name| {
        let (typing, used) = check_in(&mut session, |b| {
            b.declare_types([b.abstract_type("t", &[])]);
            b.declare_value("new", b.named_type("t", []));
            let used = b.var(name);
            b.evaluate(used);
            used
        });
        typing.expression(used).unwrap().constructor().unwrap().index
    };
    let [old, new, again] = ["old", "new", "old"].map(&mut index_of);
    assert!(old == again && old != new);
}

#[test]
fn errors_carry_the_hosts_spans() {
    let mut session = Session::new();
    let tree = Tree::new(&session);
    let (b, last) = (tree.at(7..7), u32::MAX as usize);
    b.evaluate(b.call("succ", [b.at(last - 1..last).float()]));
    b.evaluate(b.fun([b.bind("x")], b.call("x", [b.at(40..41).var("x")])));
    b.evaluate(b.at(50..51).var("List.missing"));
    let report = session.check_tree(&tree).unwrap_err();
    let found =
        Vec::from_iter(report.diagnostics().iter().map(|error| (error.kind(), error.span())));
    let expected = [
        (ErrorKind::Mismatch, last - 1..last),
        (ErrorKind::Cycle, 40..41),
        (ErrorKind::Unbound, 50..51),
    ];
    assert_eq!(found, expected);
    assert_eq!(report.diagnostics()[0].types(), Some(("float", "int")));
}

#[test]
fn options_and_limits_apply() {
    let two_uses =
        |b: Builder| b.let_in([(b.bind("id"), identity(b))], b.call("id", [b.var("id")]));
    let mut session = Session::new();
    assert_eq!(infer_in(&mut session, two_uses), "'_weak1 -> '_weak1");
    let tree = Tree::new(&session);
    let root = two_uses(tree.at(0..0));
    session.options_mut().let_polymorphism = false;
    assert_eq!(session.infer_tree(&tree, root).unwrap_err().verdict(), Verdict::IllTyped);
    let b = tree.at(0..0);
    let long = b.list((0..100_000).map(|_| identity(b)));
    session.options_mut().limits.steps = 1000;
    assert_eq!(session.infer_tree(&tree, long).unwrap_err().verdict(), Verdict::Unknown);
}

#[test]
fn trees_and_typings_cross_threads() {
    let (mut session, root);
    session = Session::new();
    let tree = Tree::new(&session);
    root = identity(tree.at(0..0));
    let checked = std::thread::spawn(move || session.infer_tree(&tree, root));
    let typing: Typing = checked.join().unwrap().unwrap();
    assert_eq!(typing.expression(root).unwrap().to_string(), "'a -> 'a");
}
