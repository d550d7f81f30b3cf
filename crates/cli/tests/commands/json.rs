//! The format that scripts rely on.

use expect_test::expect;

use crate::{Project, milner};

#[test]
fn each_file_is_one_object_on_standard_output() {
    let project = Project::new(&[
        (
            "good.ml",
            "type t = ..\ntype t += A\nexception E\nmodule type S = sig end\nmodule M = struct end\nlet (+!) x = [x]",
        ),
        ("bad.ml", "let x : int list list = [[\"é\"], 1]\nlet y = z"),
        ("objects.ml", "class c = object end"),
        ("large.ml", &" ".repeat(2000)),
    ]);
    let files = ["good.ml", "bad.ml", "objects.ml", "large.ml", "missing.ml"];
    let run = project.run(&[&["check", "--format=json", "--max-source=1K"][..], &files].concat());
    expect![[r#"
        {"file":"good.ml","verdict":"well-typed","signature":[{"kind":"type","name":"t","type":null,"text":"type t = .."},{"kind":"extension","name":"A","type":null,"text":"type t += A"},{"kind":"exception","name":"E","type":null,"text":"exception E"},{"kind":"module-type","name":"S","type":null,"text":"module type S = sig end"},{"kind":"module","name":"M","type":null,"text":"module M : sig end"},{"kind":"value","name":"+!","type":"'a -> 'a list","text":"val ( +! ) : 'a -> 'a list"}],"diagnostics":[],"truncated":false}
        {"file":"bad.ml","verdict":"ill-typed","signature":null,"diagnostics":[{"kind":"mismatch","message":"this expression has type `string list * int`, but `int list` is expected","file":"bad.ml","start":{"line":1,"column":26},"end":{"line":1,"column":34},"found":"string list * int","expected":"int list","conflict":["string list * int","int list"],"flag":null},{"kind":"unbound","message":"unbound value `z`","file":"bad.ml","start":{"line":2,"column":9},"end":{"line":2,"column":10},"found":null,"expected":null,"conflict":null,"flag":null}],"truncated":false}
        {"file":"objects.ml","verdict":"unknown","signature":null,"diagnostics":[{"kind":"unsupported","message":"objects and classes are not supported","file":"objects.ml","start":{"line":1,"column":1},"end":{"line":1,"column":6},"found":null,"expected":null,"conflict":null,"flag":null}],"truncated":false}
        {"file":"large.ml","verdict":"unknown","signature":null,"diagnostics":[{"kind":"limit","message":"the limit on source size was reached","file":"large.ml","start":null,"end":null,"found":null,"expected":null,"conflict":null,"flag":"--max-source"}],"truncated":false}
        {"file":"missing.ml","verdict":"unreadable","signature":null,"diagnostics":[{"kind":"unreadable","message":"cannot read the file: No such file or directory (os error 2)","file":"missing.ml","start":null,"end":null,"found":null,"expected":null,"conflict":null,"flag":null}],"truncated":false}
        exit 2
    "#]].assert_eq(&run.to_string());
}

#[test]
fn flags_add_and_remove_fields() {
    let object = |flag, source| {
        let run = milner(&["check", "--format", "json", flag, "-"], source);
        assert_eq!(run.errors, "");
        serde_json::from_str::<serde_json::Value>(&run.out).unwrap()
    };
    let quiet = object("--quiet", "let x = 1");
    assert!(quiet["verdict"] == "well-typed" && quiet["signature"].is_null());
    let stats = &object("--stats", "let x = 1")["stats"];
    assert!(stats["bytes"] == 9 && stats["items"] == 1 && stats["seconds"].is_f64(), "{stats}");
    assert_eq!(object("--max-errors=1", "let x = y let z = y")["truncated"], true);
}
