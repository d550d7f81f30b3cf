//! Shapes that make one kind of expression or pattern very wide or very deep.

use super::{Shape, shape};
use crate::template::Part::{All, Once, Rest, Steps};

#[rustfmt::skip]
pub const SHAPES: &[Shape] = &[
    shape("long-list", "a list literal of n pairs", &[
        Once("let main = [\n(0, Some «true»);\n"),
        Rest("(«$i», Some «true¦§0¦list elements of different types»);\n"),
        Once("]\n"),
    ]),
    shape("long-sum", "a sum of n operands", &[
        Once("let main x = x\n"),
        All("+ «$i»\n"),
    ]),
    shape("long-array", "an array literal of n elements", &[
        Once("let main = [|\n«0.5»;\n"),
        Rest("«$i.5¦§$i¦an int in an array of floats»;\n"),
        Once("|]\n"),
    ]),
    shape("cons-chain", "n elements joined by ::", &[
        Once("let main x =\n"),
        All("«$i» ::\n"),
        Once("«x¦[§true]¦list elements of different types»\n"),
    ]),
    shape("concatenation", "n operands of an operator that associates to the right", &[
        Once("let main x =\n"),
        All("«\"s$i\"» ^\n"),
        Once("«x¦§0¦an int used as a string»\n"),
    ]),
    shape("pipeline", "a value piped through n functions", &[
        Once("let main x = x\n"),
        All("|> (fun y -> «y» + «$i¦§()¦unit used as an int»)\n"),
    ]),
    shape("parentheses", "an expression, a pattern and a type in n parentheses each", &[
        Once("let main\n"),
        All("("), Once("x"), All(")"),
        Once(" :\n"),
        All("("), Once("int"), All(")"),
        Once(" =\n"),
        All("("), Once("«x»"), All(")"),
        Once("\n"),
    ]),
    shape("comments", "comments nested n deep, and a string of n escapes", &[
        All("(* \"*)\" $i\n"),
        All("*)\n"),
        Once("let main = «0», \"\\\n"),
        All("\\t\\065\\x41\\\"\\\n"),
        Once("\"\n"),
    ]),
    shape("sequence", "n statements in sequence", &[
        Once("let main r =\n"),
        All("r := !r + «$i»;\n"),
        Once("«!r¦not §!r¦an int used as a bool»\n"),
    ]),
    shape("else-if", "a chain of n else-ifs", &[
        Once("let main x =\n"),
        All("if x = $i then «Some $i» else\n"),
        Once("«None¦Some §true¦branches of different types»\n"),
    ]),
    shape("if-nest", "n conditionals, each in the first branch of the one before", &[
        Once("let main x y =\n"),
        All("if «x > $i¦§$i¦an int used as a condition» then\n"),
        Once("y\n"),
        All("else «y»\n"),
    ]),
    shape("match-nest", "n matches, each in the last case of the one before", &[
        Once("let main l0 =\n"),
        Steps("match «l$p» with [] -> $i | _ :: l$i ->\n"),
        Once("«0¦§l$n¦a list used as an int»\n"),
    ]),
    shape("scrutinee-nest", "n matches, each the scrutinee of the one before", &[
        Once("let main x =\n"),
        All("match\n"),
        Once("x\n"),
        All("with None -> None | Some y -> Some («y» + $i)\n"),
    ]),
    shape("try-nest", "n nested exception handlers", &[
        Once("let main f =\n"),
        All("(try\n"),
        Once("f () + 0\n"),
        All("with Failure _ -> «$i» | «Not_found¦Failure §0¦an int pattern for a string» -> 0)\n"),
    ]),
    shape("loop-nest", "n nested for and while loops", &[
        Once("let main r =\n"),
        All("for i$i = 0 to «$i» do while !r < i$i do\n"),
        Once("r := «i0¦§true¦a bool stored in a reference to an int»\n"),
        All("done done\n"),
    ]),
    shape("lazy-nest", "a value under n lazies, and the pattern that forces them", &[
        Once("let main x = match\n"),
        All("lazy (\n"), Once("«x»"), All(")"),
        Once(" with\n"),
        All("lazy (\n"), Once("y"), All(")"),
        Once(" -> y\n"),
    ]),
    shape("binding-chain", "n binding operators, each in the body of the one before", &[
        Once("let ( let* ) o f = match o with None -> None | Some x -> f x\nlet main x0 =\n"),
        Steps("let* x$i = Some («x$p» + «1¦§None¦an option used as an int») in\n"),
        Once("Some x$n\n"),
    ]),
    shape("binding-wide", "one binding operator with n ands", &[
        Once("let ( let+ ) x f = f x\nlet ( and+ ) x y = (x, y)\nlet main () =\nlet+ x0 = «0»\n"),
        Rest("and+ x$i = «$i»\n"),
        Once("in «x0¦not §x$l¦an int used as a bool»\n"),
    ]),
    shape("wide-tuple", "a tuple of n components, and the pattern that takes it apart", &[
        Once("let main x =\nlet (x0\n"),
        Steps(", x$i\n"),
        Once(") = (x\n"),
        Steps(", «$i»\n"),
        Once(") in «x$n¦not §x$n¦an int used as a bool»\n"),
    ]),
    shape("deep-tuple", "pairs nested n deep, and the pattern that takes them apart", &[
        Once("let main x =\nlet\n"),
        All("(x$i,\n"), Once("y"), All(")"),
        Once(" =\n"),
        All("(«$i»,\n"), Once("x"), All(")"),
        Once(" in «y¦not §x$l¦an int used as a bool»\n"),
    ]),
    shape("wide-match", "a match with n guarded cases", &[
        Once("let main y = function\n| (0, s) -> s ^ \"\"\n"),
        All("| («$i¦§'a'¦a char pattern for an int», s) when y > $i -> «s»\n"),
        Once("| _ -> \"\"\n"),
    ]),
    shape("or-pattern", "an or-pattern of n alternatives that bind the same variable", &[
        Once("let main = function\n| (0, x)\n"),
        Rest("| («$i¦§'a'¦a char pattern for an int», x)\n"),
        Once("-> «x» | (_, x) -> x\n"),
    ]),
    shape("or-variables", "an or-pattern whose two sides bind n variables in opposite orders", &[
        Once("let main = function\n| 0, [\n"),
        All("x$i;\n"),
        Once("] | 1, [\n"),
        All("x$d;\n"),
        Once("] -> «x0» + 1 | _ -> 0\n"),
    ]),
    shape("cons-pattern", "a pattern of n variables joined by ::", &[
        Once("let main = function\n"),
        All("x$i ::\n"),
        Once("_ -> «x0» + «x$l¦fst §x$l¦an int used as a pair» | _ -> 0\n"),
    ]),
    shape("deep-pattern", "a constructor nested n deep, in an expression and in a pattern", &[
        Once("let main x = match\n"),
        All("Some (\n"), Once("«x + 0»"), All(")"),
        Once(" with\n"),
        All("Some (\n"), Once("«y¦§true as y¦a bool pattern for an int»"), All(")"),
        Once(" -> 1 | _ -> 0\n"),
    ]),
    shape("alias-pattern", "a pattern with n aliases", &[
        Once("let main ((x, _)\n"),
        All("as x$i\n"),
        Once(") = «x» + fst x$l\n"),
    ]),
    shape("long-format", "a format string of n conversions, with its arguments", &[
        Once("let main () = Printf.sprintf \"\\\n"),
        All("%d and %s,\\\n"),
        Once("\"\n"),
        All("«$i» «\"s\"¦§0¦an int given to %s»\n"),
    ]),
    shape("many-formats", "n definitions that each use a format string", &[
        All("let f$i out x = Format.fprintf out \"@[%d: %5.2f %a@]@.\" «$i» «x¦§'x'¦a char given to %f» Format.pp_print_string \"s\"\n"),
    ]),
    shape("wide-labels", "a function of n labelled parameters, applied in shuffled order", &[
        Once("let main () =\nlet f\n"),
        All("~l$i\n"),
        Once("(_ : unit) = l0 + 1 in f\n"),
        All("~l$x:«$i»\n"),
        Once("«()¦§0¦an int used as unit»\n"),
    ]),
    shape("wide-optionals", "a function of n optional parameters, applied with none and with all", &[
        Once("let main () =\nlet f\n"),
        All("?(l$i = «$i»)\n"),
        Once("() = l0 in f () + f\n"),
        All("~l$i:«$i¦§true¦a bool given to an optional int»\n"),
        Once("()\n"),
    ]),
    shape("label-chain", "n functions that pass labelled and optional arguments on", &[
        Once("let f0 ?(step = 1) ~from x = («x», from + step)\n"),
        Rest("let f$i ?step ~from x = f$r ~from:«(from + 1)¦§true¦a bool given to a labelled int» ?step «x»\n"),
    ]),
    shape("phrases", "n top-level expressions separated by ;;", &[
        All("ignore («$i», fun x -> x);;\n"),
    ]),
    shape("attributes", "an expression with n attributes, and a payload nested n deep", &[
        Once("let main = «0»\n"),
        All("[@note $i]\n"),
        All("[@nest 0\n"),
        All("]"),
        Once("\n"),
    ]),
    shape("long-names", "names of n characters that differ only in the last", &[
        Once("let "), All("x"), Once("a = «0»\nlet "), All("x"), Once("b = 1 + "), All("x"),
        Once("a\n"),
    ]),
    shape("prefix-chain", "n prefix operators, each applied to the next", &[
        Once("let main x = «0» +\n"),
        All("-\n"),
        Once("«x¦§true¦a bool used as an int»\n"),
    ]),
    shape("callback-nest", "n calls of a library function, each in the callback of the one before", &[
        Once("let main l =\n"),
        All("List.iter (fun x$i ->\n"),
        Once("print_int «x0¦§true¦a bool used as an int»\n"),
        All(") «l»\n"),
    ]),
    shape("guard-nest", "n matches, each in the guard of the one before", &[
        Once("let main x =\n"),
        All("(match «x» with $i when\n"),
        Once("«true¦§x¦an int used as a guard»\n"),
        All("-> true | _ -> false)\n"),
    ]),
    shape("annotation-nest", "an expression under n annotations", &[
        Once("let main x =\n"),
        All("("),
        Once("«x»\n"),
        All(": 'a$i list)\n"),
    ]),
    shape("or-nest", "or-patterns and constructors nested n deep", &[
        Once("type t = Zero | Next of t\nlet main = function\n"),
        All("(Zero | Next\n"),
        Once("«Zero¦§0¦an int pattern for a variant»"),
        All(")"),
        Once(" -> «0» | _ -> 1\n"),
    ]),
    shape("format-nest", "a format string with boxes nested n deep, joined to n others by ^^", &[
        Once("let main () = Format.asprintf (\"\\\n"),
        All("@[<hov $i>a@ \\\n"),
        All("@]\\\n"),
        Once("%d\"\n"),
        All("^^ \"b$i@,\"\n"),
        Once(") «0»\n"),
    ]),
    shape("partial-labels", "a function of n labelled parameters, given one at a time", &[
        Once("let main () =\nlet f0 : \n"),
        All("l$i:int ->\n"),
        Once("unit = fun\n"),
        All("~l$i\n"),
        Once("-> () in\n"),
        Steps("let f$i = f$p ~l$p:«$i» in\n"),
        Once("f$n\n"),
    ]),
];
