//! Compares the built-in standard library with `ocamlc`'s: every name in order, with its type,
//! labels, variance, constructors and fields. Equal signatures have nothing missing or extra.

mod support;

use std::path::Path;

use milner::{EntryKind, Session, Verdict};
use support::ocamlc;

/// The modules that have no interface here.
const LEFT_OUT: [&str; 5] = ["Bigarray", "Ephemeron", "Genlex", "Oo", "Stream"];

/// The library's only GADT, which is abstract here.
const GADT: &str = "= Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr ";

fn on_one_line(text: &str) -> String {
    text.split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}

fn theirs(source: &str) -> String {
    on_one_line(&ocamlc::signature(source).expect("ocamlc is installed").unwrap())
}

fn ours(source: &str) -> String {
    let signature = Session::new().check(source).into_result();
    on_one_line(signature.unwrap_or_else(|report| panic!("{report}")).text())
}

#[track_caller]
fn assert_same(module: &str, ours: &str, theirs: &str) {
    let agreed = ours.bytes().zip(theirs.bytes()).take_while(|(a, b)| a == b).count();
    let [near_ours, near_theirs] =
        [ours, theirs].map(|text| &text[agreed.saturating_sub(80)..text.len().min(agreed + 80)]);
    assert!(ours == theirs, "`{module}` differs\nmilner: {near_ours}\nocamlc: {near_theirs}");
}

/// The modules inside `Stdlib` that have an interface here.
fn modules() -> Vec<String> {
    let signature = Session::new().check("include Stdlib").into_result().unwrap();
    let modules = signature.entries().filter(|entry| entry.kind() == EntryKind::Module);
    let names = modules.map(|entry| entry.name().to_owned());
    names.filter(|name| !LEFT_OUT.contains(&name.as_str())).collect()
}

#[test]
fn stdlib_itself_has_the_same_items_and_modules() {
    if ocamlc::is_installed() {
        assert_same("Stdlib", &ours("include Stdlib"), &theirs("include Stdlib"));
    }
}

#[test]
fn each_module_has_the_same_items() {
    if !ocamlc::is_installed() {
        return;
    }
    for module in modules() {
        let source = format!("module type S = module type of Stdlib.{module}");
        assert_same(&module, &ours(&source), &theirs(&source).replace(GADT, ""));
    }
}

/// A program sees a module's abstract types as equal to themselves, which does not print their
/// marks, so this compares the declarations.
#[test]
fn each_abstract_type_has_the_same_variance_and_injectivity() {
    if !ocamlc::is_installed() {
        return;
    }
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("stdlib");
    for module in modules().into_iter().filter(|module| module != "LargeFile") {
        let interface = std::fs::read_to_string(folder.join(format!("{module}.mli"))).unwrap();
        // No program may name the internal modules; the next test has their types.
        if interface.contains("Camlinternal") {
            continue;
        }
        let declared = theirs(&format!("module type S = module type of Stdlib__{module}"))
            .replace(&format!("'a repr {GADT}"), "!'a repr ");
        assert_same(&module, &ours(&format!("module type S = sig {interface} end")), &declared);
    }
}

#[test]
fn predefined_and_internal_types_have_the_same_variance() {
    let source = "
        type 'a a = private 'a array
        type 'a b = private 'a list
        type 'a c = private 'a option
        type 'a d = private 'a lazy_t
        type +!'a e = 'a Lazy.t
        type (!'a, !'b, !'c, !'d, !'e, !'f) f = ('a, 'b, 'c, 'd, 'e, 'f) format6
        type g = int * char * string * bytes * float * bool * unit * exn
        type h = int32 * int64 * nativeint * floatarray * extension_constructor
        let weak = Fun.id (Obj.magic () : _ format6)
        let general = Fun.id (lazy [], [], None)";
    if ocamlc::is_installed() {
        assert_same("the predefined types", &ours(source), &theirs(source));
    }
}

#[test]
fn only_the_modules_left_out_give_no_verdict() {
    let verdict = |module: &str| Session::new().check(&format!("open {module}")[..]).verdict();
    let provided = modules();
    assert_eq!(provided.len(), 51);
    for module in provided {
        assert_eq!(verdict(&module), Verdict::WellTyped, "{module}");
    }
    for module in LEFT_OUT {
        assert_eq!(verdict(module), Verdict::Unknown, "{module}");
    }
}
