//! Shapes made of modules, signatures and functors.

use super::{Shape, shape};
use crate::template::Part::{All, Lines, Once, Rest, Steps};

#[rustfmt::skip]
pub const SHAPES: &[Shape] = &[
    shape("modules", "about n lines like those extracted from a proof assistant: nested modules, signatures, functors, abbreviations", &[
        Once(include_str!("extraction_prelude.txt")),
        Lines(include_str!("extraction_unit.txt")),
    ]),
    shape("module-nest", "modules nested n deep, and a path through all of them", &[
        All("module M$i = struct let x$i = «$i»\n"),
        Once("type t = C of int let x = C x0\n"),
        All("end\n"),
        Once("let main =\n"),
        All("M$i.\n"),
        Once("x\n"),
    ]),
    shape("wide-module", "a module of n types and values, each used from outside", &[
        Once("module M = struct\n"),
        All("type t$i = C$i of int let f$i x = C$i «x»\n"),
        Once("end\n"),
        All("let v$i : M.t$x = M.f$x «$i¦§true¦a bool used as an int»\n"),
    ]),
    shape("many-modules", "n small modules that use earlier ones", &[
        Once("module M0 = struct type t = int let make x : t = «x» let size (x : t) = x end\n"),
        Rest("module M$i = struct type t = C of M$e.t let make x = C (M$e.make «x») \
              let size (C x) = M$e.size x + «1¦§C x¦a variant used as an int» end\n"),
    ]),
    shape("many-opens", "n modules, all opened, with names looked up through them", &[
        Once("let base = «0»\n"),
        All("module M$i = struct let x$i = base + $i end\nopen M$i\n"),
        All("let y$i = «x$x» + «base¦fst §x$x¦an int used as a pair»\n"),
    ]),
    shape("reopen", "a module of n values, opened locally n times", &[
        Once("module M = struct\n"),
        All("let x$i = $i\n"),
        Once("end\n"),
        All("let y$i = M.(«x$x» + 1) + let open M in «x$i¦fst §x$i¦an int used as a pair»\n"),
    ]),
    shape("open-nest", "n local modules, each opened in the body of the one before", &[
        Once("let main x0 =\n"),
        Steps("let module M$i = struct let x$i = «x$p» + 1 end in let open M$i in\n"),
        Once("«x$n¦not §x$n¦an int used as a bool»\n"),
    ]),
    shape("alias-chain", "n module aliases, each of the one before, each used", &[
        Once("module M0 = struct type t = C of int let x = C 0 end\n"),
        Steps("module M$i = M$p\nlet x$i : M$i.t = if «true» then M$i.x else M$r.C «$i¦§M$i.x¦a variant used as an int»\n"),
    ]),
    shape("include-chain", "n modules that each include the one before and replace its value", &[
        Once("module M0 = struct type t = C of int let next (C x) = C (x + 1) end\n"),
        Steps("module M$i = struct include M$p let next x = next (next «x») end\n"),
        Once("let main = M$n.next (M0.C «0¦§true¦a bool used as an int»)\n"),
    ]),
    shape("wide-signature", "a signature of n types and values, matched by a structure in shuffled order", &[
        Once("module type S = sig\n"),
        All("type t$i val f$i : t$i -> 'a -> t$i * 'a\n"),
        Once("end\nmodule M : S = struct\n"),
        All("type t$x = int let f$x x y = («x», y)\n"),
        Once("end\nlet main x = M.f0 «x¦§0¦an int used at an abstract type» ()\n"),
    ]),
    shape("signature-nest", "signatures nested n deep, matched by a structure", &[
        Once("module M :\n"),
        All("sig val x : int module M :\n"),
        Once("sig end\n"),
        All("end\n"),
        Once("=\n"),
        All("struct let x = «$i» module M =\n"),
        Once("struct end\n"),
        All("end\n"),
    ]),
    shape("signature-chain", "n names for one signature, each sealing a module", &[
        Once("module type S0 = sig type t val x : t val f : t -> int end\n"),
        Steps("module type S$i = S$p\n\
               module M$i : S$i = struct type t = int let x = «$i» let f x = x end\n\
               let v$i = M$i.f «M$i.x¦§$i¦an int used at an abstract type»\n"),
    ]),
    shape("with-constraints", "a signature of n types with a constraint on each", &[
        Once("module type S = sig\ntype t\n"),
        All("type t$i val x$i : t$i\n"),
        Once("end\nmodule M : S with type t = int\n"),
        All("and type t$x = int\n"),
        Once("= struct\ntype t = int\n"),
        All("type t$i = int let x$i = «$i»\n"),
        Once("end\nlet main = «M.x0 + M.x$l¦not §M.x$l¦an int used as a bool»\n"),
    ]),
    shape("functor-chain", "n applications of a functor, each to the result of the one before", &[
        Once("module type S = sig type t val x : t end\n\
              module F (X : S) = struct type t = C of X.t let x = C «X.x» end\n\
              module M0 = struct type t = int let x = 0 end\n"),
        Steps("module M$i = F (M$p)\nlet x$i = M$i.C «M$p.x¦§M$i.x¦the types of two applications confused»\n"),
    ]),
    shape("functor-nest", "a functor applied to its own result n times in one expression", &[
        Once("module type S = sig val x : int end\n\
              module F (X : S) = struct let x = «X.x» + 1 end\nmodule M =\n"),
        All("F (\n"),
        Once("struct let x = «0» end"),
        All(")"),
        Once("\nlet main = «M.x¦not §M.x¦an int used as a bool»\n"),
    ]),
    shape("functor-parameters", "a functor of n parameters", &[
        Once("module type S = sig type t val x : t val f : t -> int end\nmodule F\n"),
        All("(X$i : S)\n"),
        Once("= struct let sum = «0»\n"),
        All("+ X$i.f «X$i.x¦§$i¦an int used at an abstract type»\n"),
        Once("end\n"),
    ]),
    shape("wide-functor", "a functor whose argument and result have n values each, applied once", &[
        Once("module F (X : sig type t\n"),
        All("val x$i : t\n"),
        Once("end) = struct\n"),
        All("let y$i = [«X.x$x»]\n"),
        Once("end\nmodule M = F (struct type t = int\n"),
        All("let x$i = $i\n"),
        Once("end)\nlet main = «0 :: M.y$l¦true :: §M.y$l¦a list of ints used as a list of bools»\n"),
    ]),
    shape("many-maps", "n applications of Map.Make", &[
        All("module M$i = Map.Make (struct type t = int let compare = compare end)\n\
             let f$i x = M$i.find «0» (M$i.add «$i¦§\"key\"¦a string used as an int key» x M$i.empty)\n"),
    ]),
    shape("many-includes", "one module that includes n others", &[
        All("module M$i = struct type t$i = C$i of int let x$i = C$i «$i» end\n"),
        Once("module All = struct\n"),
        All("include M$i\n"),
        Once("end\n"),
        All("let y$i : M$x.t$x = «All.x$x¦§$i¦an int used as a variant»\n"),
    ]),
    shape("include-nest", "n structures, each included in the one before", &[
        Once("let x = 0\n"),
        All("include struct let x = «x» + $i\n"),
        All("end\n"),
        Once("let main = «x¦not §x¦an int used as a bool»\n"),
    ]),
    shape("signature-includes", "one signature that includes n others, each with a substitution", &[
        All("module type S$i = sig type t val x$i : t end\n"),
        Once("module M : sig\n"),
        All("include S$i with type t := int\n"),
        Once("end = struct\n"),
        All("let x$i = «$i»\n"),
        Once("end\nlet main = «M.x0¦not §M.x$l¦an int used as a bool»\n"),
    ]),
    shape("type-of-chain", "n modules, each sealed with the module type of the one before", &[
        Once("module M0 : sig type t val x : t val f : t -> int end = struct type t = int let x = 0 let f x = x end\n"),
        Steps("module M$i : module type of M$p = M$p\n\
               let v$i = M$i.f «M$i.x¦§M$p.x¦two abstract types confused»\n"),
        Once("let main = «0»\n"),
    ]),
    shape("private-chain", "n modules, each with a private type over that of the one before", &[
        Once("module M0 = struct type t = int let x = «0» end\n"),
        Steps("module M$i : sig type t = private M$p.t val x : t end = struct type t = M$p.t let x = «M$p.x» end\n\
               let v$i : M$i.t = «M$i.x¦§M$p.x¦a value used at a private type»\n"),
    ]),
    shape("module-doubling", "n modules that each hold two aliases of the one before, and a path through them", &[
        Once("module M0 = struct let x = «0» end\n"),
        Steps("module M$i = struct module L = M$p module R = M$p end\n"),
        Once("let main = 1 + M$n.\n"),
        All("L.\n"),
        Once("x\n"),
    ]),
    shape("signature-doubling", "n signatures that each hold two modules of the one before", &[
        Once("module type S0 = sig val x : int end\n"),
        Steps("module type S$i = sig module L : S$p module R : S$p end\n"),
        Once("module F (X : S$n) = struct let main = «1» + X.\n"),
        All("R.\n"),
        Once("x end\n"),
    ]),
    shape("applicative-paths", "one functor applied n times to the same argument, with equal types", &[
        Once("module A = struct let x = «0» end\n\
              module F (X : sig val x : int end) = struct type t = C of int let x = C X.x end\n\
              module M0 = F (A)\n"),
        Steps("module M$i = F (A)\nlet x$i : F(A).t list = [M$i.x; «M$r.x¦§A.x¦an int used as a variant»]\n"),
    ]),
    shape("generative", "a generative functor applied n times", &[
        Once("module F () = struct type t = C of int let x = C «0» end\nmodule M0 = F ()\n"),
        Steps("module M$i = F ()\nlet x$i : M$i.t = «M$i.x¦§M$p.x¦the types of two applications confused»\n"),
    ]),
    shape("functor-bodies", "n functors, each defined in the body of the one before", &[
        Once("module type S = sig type t val x : t end\n"),
        All("module F$i (X$i : S) = struct let x : X$i.t * X0.t = («X$i.x», «X0.x¦§0¦an int used at an abstract type»)\n"),
        All("end\n"),
    ]),
];
