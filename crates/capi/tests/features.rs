//! What `examples/features.c` leaves out: reading each kind of type, the stored form, and misuse.
#![allow(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "each pointer is null, a local or a result"
)]

mod common;

use std::ffi::{CStr, c_char};
use std::ptr::{null, null_mut};

use common::{get, take};
use milner_capi::MilnerStatus::{
    BadArgument, BadId, Malformed, NullPointer, TypeError, Unsupported,
};
use milner_capi::*;

const OK: MilnerStatus = MilnerStatus::Ok;

/// An engine that knows `int`, `list`, `either`, `eq`, and records with scoped labels.
struct Host(*mut MilnerEngine);

impl Host {
    fn new() -> Self {
        let engine = milner_engine_new();
        let (braces, scoped) = (MilnerNotation::Braces as u32, MilnerLabels::Scoped as u32);
        unsafe {
            for (name, arity) in [(c"int", 0), (c"list", 1), (c"either", 2), (c"eq", 1)] {
                get(|out| milner_declare(engine, name.as_ptr(), arity, out));
            }
            get(|out| milner_declare_rows(engine, c"record".as_ptr(), braces, scoped, out));
            let style = milner_style_new(MilnerPreset::Ocaml as u32);
            (*style).higher_kinds = true;
            assert_eq!(milner_set_style(engine, style), OK);
            milner_result_free(style.cast());
        }
        Self(engine)
    }

    fn ty(&self, text: &CStr) -> MilnerType {
        get(|out| unsafe { milner_parse(self.0, text.as_ptr(), out) })
    }

    fn scheme(&self, text: &CStr) -> MilnerScheme {
        get(|out| unsafe { milner_parse_scheme(self.0, text.as_ptr(), out) })
    }

    fn print(&self, ty: MilnerType) -> String {
        take(get(|out| unsafe { milner_print(self.0, ty, out) }))
    }

    fn print_scheme(&self, scheme: MilnerScheme) -> String {
        take(get(|out| unsafe { milner_print_scheme(self.0, scheme, out) }))
    }

    fn error(&self) -> &str {
        text(unsafe { milner_engine_error(self.0) })
    }

    fn store(&self, scheme: MilnerScheme) -> String {
        unsafe {
            let graph = get(|out| milner_export_scheme(self.0, scheme, out));
            let json = take(get(|out| milner_graph_to_json(graph, out)));
            milner_graph_free(graph);
            json
        }
    }

    fn import(&self, json: &str, links: &[MilnerLink]) -> Result<String, MilnerStatus> {
        let (mut graph, mut scheme) = (null_mut(), MilnerScheme::default());
        unsafe {
            let mut status =
                milner_graph_from_json(self.0, json.as_ptr().cast(), json.len(), &mut graph);
            if status == OK {
                status = milner_import(self.0, graph, links.as_ptr(), links.len(), &mut scheme, 1);
            }
            milner_graph_free(graph);
            if status == OK { Ok(self.print_scheme(scheme)) } else { Err(status) }
        }
    }
}

impl Drop for Host {
    fn drop(&mut self) {
        unsafe { milner_engine_free(self.0) }
    }
}

fn text<'a>(string: *const c_char) -> &'a str {
    unsafe { CStr::from_ptr(string) }.to_str().unwrap()
}

fn items<'a, T>(start: *const T, count: usize) -> &'a [T] {
    if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, count) } }
}

#[test]
fn a_view_and_a_graph_agree_on_each_kind() {
    let host = Host::new();
    let (engine, int) = (host.0, host.ty(c"int"));
    unsafe {
        let either = get(|out| milner_view(engine, host.ty(c"(_, _) either"), out)).constructor;
        let cases: [(_, _, &[&str]); 6] = [
            (
                get(|out| milner_partial(engine, either, &int, 1, out)),
                MilnerKind::Partial,
                &["int"],
            ),
            (host.ty(c"int 'm"), MilnerKind::Application, &["'a", "int"]),
            (host.ty(c"(y : int list, x : int | 'r)"), MilnerKind::Row, &["int", "int list", "'a"]),
            (get(|out| milner_empty_row(engine, out)), MilnerKind::EmptyRow, &[]),
            (host.ty(c"'a. 'a -> 'a"), MilnerKind::Forall, &[]),
            (get(|out| milner_error_type(engine, out)), MilnerKind::Error, &[]),
        ];
        for (ty, kind, expected) in cases {
            let view = get(|out| milner_view(engine, ty, out));
            let argument = |index| host.print(get(|out| milner_argument(engine, ty, index, out)));
            assert_eq!(view.kind, kind);
            assert_eq!(Vec::from_iter((0..view.argument_count).map(argument)), expected);
            assert_eq!(milner_argument(engine, ty, view.argument_count, &mut { ty }), BadArgument);
            let graph = get(|out| milner_export(engine, &ty, 1, out));
            let root = *(*graph).nodes.add(*(*graph).roots as usize);
            let count = expected.len() + usize::from(kind == MilnerKind::Forall);
            assert_eq!((root.kind, root.argument_count), (kind, count));
            milner_graph_free(graph);
        }
    }
}

#[test]
fn details_complete_the_nodes() {
    let host = Host::new();
    unsafe {
        assert_eq!(milner_allow_cycles(host.0), OK);
        let scheme = host.scheme(c"'a eq => {y : 'a, x : ('b 'c. 'b -> 'c)} -> ('d list as 'd)");
        let graph = get(|out| milner_export_scheme(host.0, scheme, out));
        drop(host);
        let nodes = items((*graph).nodes, (*graph).node_count);
        let last = |kind| {
            let position = nodes.iter().rposition(|node| node.kind == kind).unwrap();
            get(|out| milner_graph_detail(graph, position as u32, out))
        };
        assert_eq!(nodes[*(*graph).roots as usize].kind, MilnerKind::Qualified);
        let row = last(MilnerKind::Row);
        assert_eq!((text(*row.labels), text(*row.labels.add(1)), row.is_scoped), ("x", "y", true));
        assert_eq!(
            (last(MilnerKind::Forall).variable_count, last(MilnerKind::Apply).arity),
            (2, 2)
        );
        assert_eq!((last(MilnerKind::Bound).depth, last(MilnerKind::Bound).index), (0, 1));
        assert_eq!(text(nodes[last(MilnerKind::Recursive).target as usize].name), "list");
        assert_eq!(milner_graph_detail(graph, nodes.len() as u32, &mut { row }), BadArgument);
        assert_eq!(milner_graph_detail(null(), 0, &mut { row }), NullPointer);
        milner_graph_free(graph);
    }
}

#[test]
fn a_repeated_label_hides_or_is_named() {
    let host = Host::new();
    let (engine, tail) = (host.0, host.ty(c"_"));
    let fields =
        [c"int", c"int list"].map(|ty| MilnerField { label: c"x".as_ptr(), ty: host.ty(ty) });
    unsafe {
        let row = |labels, out| milner_row(engine, labels, fields.as_ptr(), 2, tail, out);
        let read = |ty| {
            let row = get(|out| milner_fields(engine, ty, out));
            let field = |it: &MilnerField| format!("{} : {}", text(it.label), host.print(it.ty));
            let fields = Vec::from_iter(items((*row).fields, (*row).field_count).iter().map(field));
            let found = ((*row).labels, fields.join(", "), (*row).tail);
            milner_result_free(row.cast());
            found
        };
        let scoped = get(|out| row(MilnerLabels::Scoped as u32, out));
        assert_eq!(read(scoped), (MilnerLabels::Scoped, "x : int, x : int list".into(), tail));
        assert_eq!(read(tail), (MilnerLabels::Unique, String::new(), tail));
        let unused = &mut MilnerType::default();
        assert_eq!(row(MilnerLabels::Unique as u32, unused), TypeError);
        let mismatch = get(|out| milner_mismatch(engine, out));
        assert_eq!(mismatch.conflict, MilnerConflict::Repeated);
        assert!(read(mismatch.parts[0]).1.starts_with("x : "));
        assert_eq!(row(2, unused), BadArgument);
        let unlabelled = MilnerField { label: null(), ty: tail };
        assert_eq!(milner_row(engine, 0, &unlabelled, 1, tail, unused), NullPointer);
    }
}

#[test]
fn a_call_that_is_refused_takes_no_predicate() {
    let host = Host::new();
    let engine = host.0;
    unsafe {
        let scope = get(|out| milner_enter(engine, out));
        let predicates = [(); 3].map(|()| host.ty(c"_ eq"));
        for (tag, predicate) in (1..).zip(predicates) {
            assert_eq!(milner_constrain(engine, predicate, tag), OK);
        }
        assert_eq!(milner_unify(engine, predicates[1], host.ty(c"int eq"), 0), OK);
        let mut woken = MilnerPredicate::default();
        assert_eq!(milner_next_woken(engine, &mut false, null_mut()), NullPointer);
        assert_eq!(milner_next_woken(engine, null_mut(), &mut woken), NullPointer);
        assert_eq!(milner_take_young(engine, scope, null_mut()), NullPointer);
        assert_eq!(milner_take_pending(engine, null_mut()), NullPointer);
        assert!(get(|out| milner_next_woken(engine, out, &mut woken)));
        assert!(!get(|out| milner_next_woken(engine, out, &mut woken)));
        assert_eq!(woken.tag, 2);
        let results = [(); 2].map(|()| get(|out| milner_take_pending(engine, out)));
        drop(host);
        for (result, tags) in results.into_iter().zip([&[1, 3][..], &[]]) {
            let taken = items((*result).items, (*result).count);
            assert_eq!(Vec::from_iter(taken.iter().map(|it| it.tag)), tags);
            milner_result_free(result.cast());
        }
        milner_result_free(null_mut());
    }
}

#[test]
fn opening_gives_variables_and_skolemizing_rigid_ones() {
    let host = Host::new();
    let engine = host.0;
    unsafe {
        let first = get(|out| milner_scheme_type(engine, host.scheme(c"'a * 'b -> 'a"), out));
        let opened = get(|out| milner_open(engine, first, out));
        get(|out| milner_enter(engine, out));
        let skolemized = get(|out| milner_skolemize(engine, first, out));
        assert_eq!(milner_unify(engine, (*opened).ty, (*skolemized).ty, 0), TypeError);
        assert_eq!(get(|out| milner_mismatch(engine, out)).conflict, MilnerConflict::Escape);
        for (result, kind) in [(opened, MilnerKind::Variable), (skolemized, MilnerKind::Rigid)] {
            assert_eq!(((*result).argument_count, (*result).context_count), (2, 0));
            assert_eq!(get(|out| milner_view(engine, *(*result).arguments, out)).kind, kind);
            milner_result_free(result.cast());
        }
        let qualified = host.scheme(c"'a eq => 'a");
        assert_eq!(milner_scheme_type(engine, qualified, &mut { first }), Unsupported);
        assert!(host.error().starts_with("not supported"));
    }
}

#[test]
fn an_explanation_needs_a_type_error_and_leaves_it() {
    let host = Host::new();
    let engine = host.0;
    unsafe {
        assert_eq!(milner_explain(engine, &mut null_mut()), BadArgument);
        assert_eq!(
            milner_unify(engine, host.ty(c"_ -> int"), host.ty(c"_ -> _ list"), 7),
            TypeError
        );
        assert_eq!(milner_explain(engine, null_mut()), NullPointer);
        let why = get(|out| milner_explain(engine, out));
        let [step] = items((*why).path, (*why).step_count) else { panic!("not one step") };
        let arrow = get(|out| milner_arrow(engine, out));
        assert_eq!((step.label, step.constructor, step.index), (null(), arrow, 1));
        assert!(!(*why).left.is_known && !(*why).right.is_known);
        assert_eq!(get(|out| milner_mismatch(engine, out)).equation.tag, 7);
        milner_result_free(why.cast());
    }
}

#[test]
fn each_preset_and_notation_prints_as_its_comment_says() {
    let presets = [
        (MilnerPreset::Ocaml, "'a. 'a * 'b -> 'a list"),
        (MilnerPreset::Haskell, "forall a. (a, b) -> list a"),
        (MilnerPreset::Angle, "forall T. (T, U) -> list<T>"),
        (MilnerPreset::Square, "forall[a] (a, b) -> list[a]"),
    ];
    let notations = [
        (MilnerNotation::Prefix, "either int int"),
        (MilnerNotation::Angle, "either<int, int>"),
        (MilnerNotation::Square, "either[int, int]"),
        (MilnerNotation::Tuple, "(int, int)"),
        (MilnerNotation::Function, "int either int"),
    ];
    let host = Host::new();
    let (ty, either) = (host.ty(c"'a. 'a * 'b -> 'a list"), host.ty(c"(int, int) either"));
    unsafe {
        for (preset, expected) in presets {
            let style = milner_style_new(preset as u32);
            assert_eq!(milner_set_style(host.0, style), OK);
            let wrong = [
                MilnerStyle { application: 12, ..*style },
                MilnerStyle { quantifier: 3, ..*style },
                MilnerStyle { sigil: 0xD800, ..*style },
            ];
            wrong.iter().for_each(|it| assert_eq!(milner_set_style(host.0, it), BadArgument));
            milner_result_free(style.cast());
            assert_eq!(host.print(ty), expected);
        }
        let constructor = get(|out| milner_view(host.0, either, out)).constructor;
        for (notation, expected) in notations {
            assert_eq!(milner_set_notation(host.0, constructor, notation as u32), OK);
            assert_eq!(host.print(either), expected);
        }
        assert!(milner_style_new(4).is_null());
        assert_eq!(milner_set_style(host.0, null()), NullPointer);
    }
}

#[test]
fn a_stored_scheme_comes_back_in_another_engine() {
    let (library, client) = (Host::new(), Host::new());
    for host in [&library, &client] {
        assert_eq!(unsafe { milner_allow_cycles(host.0) }, OK);
    }
    for source in [
        c"'a list -> int",
        c"'a eq => {x : 'a, x : int | 'r} -> {}",
        c"('a. 'a -> 'b) -> 'b 'm",
        c"('a -> 'b as 'b)",
    ] {
        let scheme = library.scheme(source);
        assert_eq!(client.import(&library.store(scheme), &[]), Ok(library.print_scheme(scheme)));
    }
}

#[test]
fn links_tell_namesakes_apart() {
    let (library, client) = (Host::new(), Host::new());
    unsafe {
        // The name also has what could mislead a count of brackets.
        let name = c"t\\\"[[[[";
        let [one, other] =
            [(); 2].map(|()| get(|out| milner_constant(library.0, name.as_ptr(), out)));
        let function = get(|out| milner_function(library.0, one, other, out));
        let graph = get(|out| milner_export(library.0, &function, 1, out));
        let json = take(get(|out| milner_graph_to_json(graph, out)));
        let mut links = [(0, c"A.t"), (1, c"B.t")].map(|(position, name)| MilnerLink {
            number: (*(*graph).nodes.add(position)).constructor,
            constructor: get(|out| milner_declare(client.0, name.as_ptr(), 0, out)),
        });
        assert_eq!(client.import(&json, &[]), Err(Malformed));
        assert_eq!(client.import(&json, &links).unwrap(), "A.t -> B.t");
        assert_eq!(milner_import(client.0, graph, links.as_ptr(), 2, null_mut(), 0), BadArgument);
        links[1].constructor = MilnerConstructor::default();
        assert_eq!(client.import(&json, &links), Err(BadId));
        milner_graph_free(graph);
    }
}

#[test]
fn a_damaged_text_is_refused_with_a_short_message() {
    let host = Host::new();
    let json = host.store(host.scheme(c"{x : 'a} -> 'a list"));
    let cut = (0..json.len()).map(|length| json[..length].to_owned());
    let changed = [
        json.replace("\"version\":2", "\"version\":99"),
        json.replace("\"roots\":[", "\"roots\":[99,"),
        json.replace("\"list\"", "\"set\""),
        json.replace("\"apply\"", &format!("\"\\n{}\"", "x".repeat(10_000))),
        "[".repeat(10_000),
    ];
    for damaged in cut.chain(changed) {
        assert_eq!(host.import(&damaged, &[]), Err(Malformed), "{damaged}");
        assert!((1..=200).contains(&host.error().len()) && !host.error().contains('\n'));
    }
}
