//! Shapes made of type declarations and type expressions.

use super::{Shape, shape};
use crate::template::Part::{All, Once, Rest, Steps};

#[rustfmt::skip]
pub const SHAPES: &[Shape] = &[
    shape("wide-variant", "a variant of n constructors and a match over all of them", &[
        Once("type t =\n"),
        All("| C$i\n"),
        Once("let next = function\n"),
        All("| C$i -> «C$s»\n"),
    ]),
    shape("wide-record", "a record of n fields, built once, with a getter for each field", &[
        Once("type 'a t = {\n"),
        All("a$i : 'a;\n"),
        Once("}\nlet make x = {\n"),
        All("a$i = «x»;\n"),
        Once("}\n"),
        All("let get$i r = «r¦§0¦an int used as a record».a$i\n"),
    ]),
    shape("many-types", "n type declarations that refer to earlier ones, each with a function over it", &[
        Once("type 'a t0 = A0 | B0 of 'a\n"),
        Rest("type 'a t$i = A$i | B$i of 'a * 'a t$i | C$i of 'a t$r\n\
              let rec size$i = function A$i -> 0 | B$i (_, r) -> «1» + size$i «r¦§0¦an int used as a variant» | C$i _ -> 1\n"),
        Once("let main = «0»\n"),
    ]),
    shape("record-pattern", "a record of n fields, matched and updated in shuffled order", &[
        Once("type t = {\nlast : bool;\n"),
        All("mutable a$i : int;\n"),
        Once("}\nlet main ({\n"),
        All("a$x;\n"),
        Once("_ } as r) = { r with\n"),
        All("a$x = «a$i» + «1¦§r.last¦a bool field used as an int»;\n"),
        Once("}\n"),
    ]),
    shape("field-chain", "n field accesses in a row", &[
        Once("type t = { next : t; value : int }\nlet main r = «r»\n"),
        All(".next\n"),
        Once(".value\n"),
    ]),
    shape("wide-constructor", "a constructor of n arguments, applied and matched", &[
        Once("type 'a t = C of 'a\n"),
        All("* int\n"),
        Once("let main (C (x\n"),
        All(", x$i\n"),
        Once(")) = C («x»\n"),
        All(", «x$d¦§()¦unit used as an int»\n"),
        Once(")\n"),
    ]),
    shape("wide-parameters", "a type of n parameters", &[
        Once("type ('a0\n"),
        Steps(", 'a$i\n"),
        Once(") t = C of 'a0\n"),
        Steps("* 'a$i\n"),
        Once("let main () = let _ = C (0\n"),
        Steps(", «$i»\n"),
        Once(") in 0\n"),
    ]),
    shape("type-group", "n mutually recursive types whose variance flows through all of them", &[
        Once("type 'a t0 = C0 of 'a t$l | Stop of ('a -> int)\n"),
        Rest("and 'a t$i = C$i of 'a t$p\n"),
        All("let f$i x = C$i «x»\n"),
    ]),
    shape("same-names", "n types with the same constructor and field names, told apart by annotations", &[
        All("type v$i = A | B of int\ntype r$i = { x : v$i; y : int }\n"),
        All("let f$i (r : r$i) : v$i = match r.x with A -> B «r.y» | B _ -> «A¦B §true¦a bool used as an int»\n"),
    ]),
    shape("many-exceptions", "n exceptions and a handler for all of them", &[
        All("exception E$i of int\n"),
        Once("let main f = try f () with\n"),
        All("| E$i x -> raise (E$s «x¦§\"x\"¦a string used as an int»)\n"),
        Once("| _ -> «0»\n"),
    ]),
    shape("extensions", "an extensible variant extended n times", &[
        Once("type 'a t = ..\n"),
        All("type 'a t += C$i of 'a * int\n"),
        Once("let main = function\n"),
        All("| C$i (x, y) -> C$s («x», «y¦§()¦unit used as an int»)\n"),
        Once("| other -> other\n"),
    ]),
    shape("deep-type", "a type expression nested n deep, written twice", &[
        Once("let main (x : int\n"),
        All("list\n"),
        Once(") = let _ : int\n"),
        All("list\n"),
        Once("= «x» in «0¦§x + 1¦a list used as an int»\n"),
    ]),
    shape("long-arrow", "an external of n parameters, fully applied", &[
        Once("external f :\n"),
        All("int ->\n"),
        Once("bool = \"f_bytecode\" \"f_native\"\nlet main () = «not» (f\n"),
        All("«$i¦§'a'¦a char used as an int»\n"),
        Once(")\n"),
    ]),
    shape("left-arrow", "an arrow type nested n deep on its left", &[
        Once("type 'a t = C of\n"),
        All("(\n"),
        Once("'a\n"),
        All("-> int)\n"),
        Once("let main (C f) = C «f»\n"),
    ]),
    shape("abbreviation-chain", "n abbreviations, each another name for the one before, each used", &[
        Once("type t0 = int\n"),
        Steps("type t$i = t$p\nlet f$i (x : t$i) : t$r = «x» + «1¦fst §x¦an abbreviation of int used as a pair»\n"),
    ]),
    shape("abbreviation-layers", "n abbreviations with a parameter that each add a layer, expanded once", &[
        Once("type 'a t0 = 'a\n"),
        Steps("type 'a t$i = 'a t$p list\n"),
        Once("let main x0 =\n"),
        Steps("let x$i = [«x$p»] in\n"),
        Once("let _ : int t$n = x$n in «0¦not §x0¦an int used as a bool»\n"),
    ]),
    shape("abbreviation-doubling", "two chains of n abbreviations that each pair the one before with itself, then compared", &[
        Once("type t0 = int\ntype u0 = int\n"),
        Steps("type t$i = t$p * t$p\ntype u$i = u$p * u$p\n"),
        Once("let main (x : t$n) : u$n = «x»\n"),
    ]),
    shape("big-abbreviation", "an abbreviation for a type of n nodes, used by n definitions", &[
        Once("type t = int\n"),
        All("list\n"),
        All("let f$i (x : t) : t = match «x» with [] -> x | y :: _ -> «[y]¦§$i¦an int used as a list»\n"),
    ]),
    shape("record-nest", "records nested n deep, in an expression and in a pattern", &[
        Once("type 'a t = { inner : 'a; tag : int }\nlet main x = let\n"),
        All("{ tag = _; inner =\n"), Once("y"), All("}"),
        Once(" =\n"),
        All("{ tag = «$i¦§true¦a bool in an int field»; inner =\n"), Once("«x»"), All("}"),
        Once(" in y\n"),
    ]),
    shape("update-nest", "n record updates, each of the one before", &[
        Once("type 'a t = { value : 'a; tag : int }\nlet main r =\n"),
        All("{ (\n"),
        Once("r\n"),
        All(") with value = «$i» }\n"),
    ]),
    shape("polymorphic-fields", "a record of n polymorphic fields, each used at two types", &[
        Once("type t = {\n"),
        All("a$i : 'a. 'a -> 'a;\n"),
        Once("}\nlet make = {\n"),
        All("a$i = «(fun x -> x)¦§succ¦a field less general than its declaration»;\n"),
        Once("}\n"),
        All("let use$i r = (r.a$i «0», r.a$i true)\n"),
    ]),
    // A closed variant may have at most 246 constructors with arguments.
    shape("inline-records", "an extensible variant of n constructors with inline records that share field names", &[
        Once("type 'a t = ..\ntype 'a t +=\n"),
        All("| C$i of { item : 'a; mutable count : int }\n"),
        Once("let next = function\n"),
        All("| C$i r -> C$s { item = «r.item»; count = «r.count¦§()¦unit used as an int» }\n"),
    ]),
    shape("exception-nest", "n local exceptions, each declared in the scope of the one before", &[
        Once("let main x =\n"),
        All("let exception E$i of int in if x = $i then raise (E$i «x¦§true¦a bool used as an int») else\n"),
        Once("«0»\n"),
    ]),
    shape("abbreviation-group", "n abbreviations declared together, each naming the one after it", &[
        Once("type 'a t = 'a\n"),
        All("t$i and 'a t$i = 'a\n"),
        Once("option\nlet main (x : int t) = Some «0» = x\n"),
    ]),
    shape("reexport-chain", "n types that each repeat the one before with its constructors", &[
        Once("type 'a t0 = A | B of 'a\n"),
        Steps("type 'a t$i = 'a t$p = A | B of 'a\nlet v$i : int t$r = B («$i» + «1¦§true¦a bool used as an int»)\n"),
    ]),
    shape("phantom-chain", "n abbreviations that pass on an unused parameter, each used at two types", &[
        Once("type 'a t0 = int\n"),
        Steps("type 'a t$i = 'a t$p\nlet f$i (x : bool t$i) : string t$i = «x» + «1¦§true¦a bool used as an int»\n"),
    ]),
];
