//! Shapes aimed at unification, levels, generalization and instantiation.

use super::{Shape, shape};
use crate::template::Part::{All, Once, Rest, Steps};

#[rustfmt::skip]
pub const SHAPES: &[Shape] = &[
    shape("definitions", "n tiny polymorphic definitions", &[
        Once("let f0 g x = g «x»\n"),
        Rest("let f$i g x = f$p (f$r «g¦§0¦an int used as a function») «x»\n"),
    ]),
    shape("let-chain", "n polymorphic lets, each in the body of the one before", &[
        Once("let main =\nlet f0 x = «x» in\n"),
        Rest("let f$i x = f$p (f$p «x») in\n"),
        Once("«f$l¦fun q -> f$l q §q¦a cycle: a function applied to itself»\n"),
    ]),
    shape("let-nest", "n lets, each in the right-hand side of the one before: n levels", &[
        Once("let main x =\n"),
        All("let y =\n"),
        Once("«x»\n"),
        Rest("in (y, «x»)\n"),
        Once("in let _ = «y¦x = Some §y¦a cycle through every level» in x\n"),
    ]),
    shape("lambdas", "one function of n parameters", &[
        Once("let main () = let _ =\n"),
        All("fun x$i ->\n"),
        Once("«x0» in 0\n"),
    ]),
    shape("spine", "id applied to n copies of itself: a linear graph that unfolds to an exponential tree", &[
        Once("let id x = x\nlet main () =\n"),
        All("«id»\n"),
        Once("0\n"),
    ]),
    shape("wrap", "n nested calls that each add a layer around a type that ends in a variable", &[
        Once("let wrap x = [x]\nlet main () = let _ =\n"),
        All("«wrap» (\n"),
        Once("[]"),
        All(")"),
        Once(" in 0\n"),
    ]),
    shape("rec-group", "n mutually recursive functions", &[
        Once("let rec f0 x y = if x <= 0 then «y» else f$a (x - 1) y\n"),
        Rest("and f$i x y = if x <= 0 then «y» else f$a (x - «1¦§'1'¦a char used as an int») y\n"),
    ]),
    shape("doubling", "two chains of n lets that each pair the one before with itself, then compared", &[
        Once("let main x0 y0 =\n"),
        Steps("let x$i = (x$p, «x$p») in let y$i = (y$p, y$p) in\n"),
        Once("«x$n¦let _ = x0 = Some §x$n in x$n¦a cycle through the whole chain» = y$n\n"),
    ]),
    shape("equations", "n parameters tied by x(i) = (x(i-1), x(i-1)), in shuffled order: the hard case for occurs checks", &[
        Once("let main () = let _ =\nfun x0 ->\n"),
        Steps("fun x$i ->\n"),
        All("let _ = x$y = (x$x, «x$x») in\n"),
        Once("«0¦x0 = §x$n¦a cycle through all the equations» in 0\n"),
    ]),
    shape("big-type", "one type of n nodes with a variable at the bottom, passed n times to a polymorphic function", &[
        Once("let id x = x\nlet main x0 =\n"),
        Steps("let x$i = [«x$p»] in\n"),
        All("let _ = id «x$n» in\n"),
        Once("«0¦x0 = §x$n¦a cycle through the whole type»\n"),
    ]),
    Shape {
        exponential: true,
        ..shape("mairson", "n self-compositions: 2^n type nodes even with full sharing (use n from 5 to 22)", &[
            Once("let main () =\nlet f0 x = (x, x) in\n"),
            Steps("let f$i x = f$p (f$p «x») in\n"),
            Once("0\n"),
        ])
    },
    shape("shared-type", "one ground type of n nodes, used by n top-level definitions", &[
        Once("let big =\nlet x0 = 0 in\n"),
        Steps("let x$i = [x$p] in\n"),
        Once("x$n\n"),
        All("let f$i x = if big = «big¦§x + 1¦an int compared with a list» then «x» else x\n"),
    ]),
    shape("shared-scheme", "a polymorphic function with a ground part of n nodes, instantiated n times", &[
        Once("let tag y =\nlet x0 = 0 in\n"),
        Steps("let x$i = [x$p] in\n"),
        Once("(y, x$n)\n"),
        All("let v$i = fst (tag «$i»)\n"),
    ]),
    shape("lowering", "one type of n nodes, lowered through n levels one at a time", &[
        Once("let main () =\n"),
        All("let _ = fun x$i ->\n"),
        Once("fun y0 ->\n"),
        Steps("let y$i = [y$p] in\n"),
        All("let _ = x$d = «y$n» in\n"),
        Once("«0¦y0 = §x0¦a cycle through the lowered type»\n"),
        All("in 0\n"),
    ]),
    shape("variable-chain", "n parameters made equal pairwise, in shuffled order", &[
        Once("let main () = let _ =\nfun x0 ->\n"),
        Steps("fun x$i ->\n"),
        All("let _ = x$x = «x$y» in\n"),
        Once("x0 + «x$n¦(if §x$n then 1 else 0)¦an int used as a bool» in 0\n"),
    ]),
    shape("wide-scheme", "a function with n quantified variables, instantiated twice", &[
        Once("let main () =\nlet f\n"),
        All("x$i\n"),
        Once("= x0 in\nlet _ = f\n"),
        All("«$i»\n"),
        Once("in f\n"),
        All("«true»\n"),
    ]),
    shape("wide-environment", "n parameters in scope while n functions are generalized", &[
        Once("let main () = let _ =\n"),
        All("fun x$i ->\n"),
        All("let f$i y = (y, «x$a») in\n"),
        Once("0 in 0\n"),
    ]),
    shape("wide-let", "one let with n bindings joined by and", &[
        Once("let main y =\nlet f0 x = (x, «y»)\n"),
        Rest("and f$i x = («x», y)\n"),
        Once("in f$l 0\n"),
    ]),
    shape("shadowing", "one name bound n times at the top level and n times locally", &[
        Once("let x = 0\n"),
        All("let x = «x» + $i\n"),
        Once("let main () =\n"),
        All("let x = «x¦not §x¦an int used as a bool» in\n"),
        Once("x\n"),
    ]),
    shape("rec-nest", "n recursive functions, each inside the one before", &[
        All("let rec f$i x$i =\n"),
        Once("«0»\n"),
        Rest("in f$d «$i»\n"),
    ]),
    shape("rec-values", "n mutually recursive lists", &[
        Once("let rec l0 = «0» :: l$a\n"),
        Rest("and l$i = «$i» :: l$p\n"),
    ]),
    shape("weak-variables", "n weak variables, each fixed by a much later definition", &[
        All("let r$i = ref []\n"),
        All("let () = r$x := [«$i»]\n"),
        Once("let () = r0 := [«0¦§true¦a weak variable used at two types»]\n"),
    ]),
    shape("weak-chain", "n weak variables tied together one definition at a time, then fixed", &[
        Once("let r0 = ref []\n"),
        Steps("let r$i = ref []\nlet () = r$i := «!r$p»\n"),
        Once("let () = r0 := [0]\nlet () = r$n := [«1¦§true¦a weak variable used at two types»]\n"),
    ]),
    shape("weak-growth", "a weak type that n definitions each make one layer deeper", &[
        Once("let r0 = ref []\n"),
        Steps("let r$i = ref []\nlet () = r$p := [«!r$i»]\n"),
        Once("let () = r$n := [0]\n"),
    ]),
    shape("relaxed", "an application whose covariant type has n shared layers, generalized and used twice", &[
        Once("let main () =\nlet big = (fun x -> x) (\nlet x0 = [] in\nlet pair x = (x, x) in\n"),
        All("«pair» (\n"),
        Once("x0"),
        All(")"),
        Once(") in\nlet _ = big = big in 0\n"),
    ]),
    shape("type-variables", "n named type variables in the annotations of one definition", &[
        Once("let main () = let _ =\n"),
        All("fun (x$i : 'a$i) ->\n"),
        All("let _ = («x$x» : 'a$x) in\n"),
        Once("0 in 0\n"),
    ]),
    shape("abstract-nest", "n nested locally abstract types", &[
        Once("let main () = let _ =\n"),
        All("fun (type t$i) (x$i : t$i) ->\n"),
        Once("let _ = («x0¦§0¦an int used at a locally abstract type» : t0) in «0» in 0\n"),
    ]),
    shape("wide-forall", "an explicitly polymorphic annotation with n variables", &[
        Once("let main () = let f :\n"),
        All("'a$i\n"),
        Once(".\n"),
        All("'a$i ->\n"),
        Once("'a0 = fun\n"),
        All("x$i\n"),
        Once("-> «x0» in 0\n"),
    ]),
];
