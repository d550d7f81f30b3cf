//! `Session::annotate`: what it writes, and that the result has the same type.

use std::process::Command;

use expect_test::expect;
use milner::{ErrorKind, Session, Verdict};

const PRELUDE: &str = "
    type 'a point = { x : 'a; y : int }
    type shape = Disc of { radius : float }
    type 'a twice = 'a * 'a
    module Cell = struct type t = { held : string } end
    let ( let* ) = Option.bind
    let ( and* ) a b = match a, b with Some a, Some b -> Some (a, b) | _ -> None
";

const FUNCTIONS: &[&str] = &[
    "fun a b c -> if a (b + 1) then b else c",
    "fun a -> fun b -> fun c -> if a (b + 1) then b else c",
    "fun f->fun(x)->fun _ ()->f x",
    "fun a (* -> \"*)\" *) -> fun b -> (fun c -> c) a",
    "fun a -> (* kept *) fun b -> function c -> a",
    "fun funny -> fun (+) -> fun (mod) -> funny + 1 mod 2",
    "fun y (x : 'a) (z : 'k list) -> x, y, z",
    "fun p -> fun x : ('a twice) -> p, x",
    "fun (type t) -> fun (x : t) y -> [x; y]",
    "fun ~a ~b:c ~(d) ~(e : int) ~f:(g, h) -> a + c + d + e + g + h",
    "fun ?a ?b:c ?(d = 1) ?e:(f = \"\") ?g:((h, i) = 1, 2.) ?(j) () -> a, c, j",
    "fun f -> f ~by:1 2",
];

const PATTERNS: &[&str] = &[
    "function [] -> None | [x] | [_; x] -> Some x | x :: rest -> Some x",
    "fun (a, b) [| c |] (lazy d) (Some(e)) -> a, b, c, d, e",
    "fun { x; y = n } { Cell.held } { contents : int } -> x, n, held",
    "function (x :: _ as all) -> all | [] as none -> none",
    "fun f -> function Ok x -> Ok (f x) | Error _ as e -> e",
    "fun (Disc r) (Disc { radius }) -> r.radius +. radius",
    "fun f -> match f () with n when n > 0 -> n | exception e -> raise e",
    "fun f -> try f () with Failure why -> why",
    "fun n -> for i = 1 to n do ignore (fun j -> i + j) done",
];

const LETS: &[&str] = &[
    "let x = 1 and (a, b) = 'a', 2. in x",
    "let id = fun x -> x in id 1",
    "let add x y= x + y and same (x : int) : int = x in add",
    "let curried x = fun y -> x ^ y in curried",
    "let f ~a ?(b = 1) () (* = *) = a + b in f",
    "let ( +! ) a b = a + b and n : int = 1 in n +! 2",
    "let rec length l = match l with [] -> 0 | _ :: t -> 1 + length t in length",
    "let rec even n = n = 0 || odd (n - 1) and odd = fun n -> not (even n) in even",
    "let id = fun x -> x in let a = id 10 in id true",
    "let id x = x in let pair y z : _ * _ = id y, z in pair 1 2, pair true ()",
    "fun y -> let nil = [] and with_y x = x, y in with_y (1 :: nil), with_y (true :: nil)",
    "let rec map f = function [] -> [] | h :: t -> f h :: map f t in map not, map succ",
    "let id : type t. t -> t = fun x -> x in id 1, id true",
    "let pair = fun (type t) (x : t) y -> [x; y] in pair 1 2, pair true false",
    "let first (type t) (x : t) y = x and second (type t) x (y : t) = [x; y] in first, second",
    "fun a b -> let* x = a and* b in let* y, _ = b in Some (x + y)",
    "let module M = struct type t = A let f x = x = A end in let g y = M.f y in g M.A",
    "let module M = struct type t = A module N = struct type u = B let p = A, B end end in ()",
    "let open Buffer in let exception E of int in let b = create 1 in fun n -> raise (E n)",
];

fn session() -> Session {
    let mut session = Session::new();
    session.check(PRELUDE).into_result().unwrap();
    session
}

/// A type with its variables numbered in order of appearance.
fn canonical(ty: &str) -> Vec<String> {
    let mut variables = Vec::new();
    let spaced = ty.replace('(', "( ").replace(')', " )").replace(',', " ,").replace(':', ": ");
    let number = |word: &str| {
        variables.push(word.to_owned());
        let first = variables.iter().position(|seen| seen == word).unwrap();
        if word.starts_with('\'') { format!("'{first}") } else { word.to_owned() }
    };
    spaced.split_whitespace().map(number).collect()
}

/// Each expression annotated, once it is seen to keep its type.
fn annotated(expressions: &[&str]) -> String {
    let mut session = session();
    let annotate = |&expression: &&str| {
        let annotated = session.annotate(expression).unwrap();
        let again =
            session.infer(&annotated).unwrap_or_else(|error| panic!("{annotated}: {error}"));
        assert_eq!(
            canonical(&again),
            canonical(&session.infer(expression).unwrap()),
            "{annotated}"
        );
        annotated + "\n"
    };
    expressions.iter().map(annotate).collect()
}

#[test]
fn functions_are_joined_and_their_parameters_typed() {
    expect![[r#"
        fun (a : int -> bool) (b : int) (c : int) -> if a (b + 1) then b else c
        fun (a : int -> bool) (b : int) (c : int) -> if a (b + 1) then b else c
        fun (f : 'a -> 'b) (x : 'a) (_ : 'c) ()->f x
        fun (a : 'a) (* -> "*)" *) (b : 'b) -> (fun (c : 'a) -> c) a
        fun (a : 'a) -> (* kept *) fun (b : 'b) -> function (c : 'c) -> a
        fun (funny : 'a) ((+) : 'a -> 'b -> 'c) ((mod) : int -> int -> 'b) -> funny + 1 mod 2
        fun (y : 'b) (x : 'a) (z : 'k list) -> x, y, z
        fun (p : 'b) (x : 'b) : ('a twice) -> p, x
        fun (type t) (x : t) (y : t) -> [x; y]
        fun ~(a : int) ~b:(c : int) ~(d : int) ~(e : int) ~f:((g : int), (h : int)) -> a + c + d + e + g + h
        fun ?(a : 'a option) ?b:(c : 'b option) ?(d : int = 1) ?e:(f : string = "") ?g:(((h : int), (i : float)) = 1, 2.) ?(j : 'c option) () -> a, c, j
        fun (f : by:int -> int -> 'a) -> f ~by:1 2
    "#]].assert_eq(&annotated(FUNCTIONS));
}

#[test]
fn each_variable_of_a_pattern_is_typed() {
    expect![[r#"
        function [] -> None | [(x : 'a)] | [_; (x : 'a)] -> Some x | (x : 'a) :: (rest : 'a list) -> Some x
        fun ((a : 'a), (b : 'b)) [| (c : 'c) |] (lazy (d : 'd)) (Some(e : 'e)) -> a, b, c, d, e
        fun { x = (x : 'a); y = (n : int) } { Cell.held = (held : string) } { contents : int } -> x, n, held
        function ((x : 'a) :: _ as all : 'a list) -> all | ([] as none : 'b list) -> none
        fun (f : 'a -> 'b) -> function Ok (x : 'a) -> Ok (f x) | (Error _ as e : ('c, 'd) result) -> e
        fun (Disc r) (Disc { radius = (radius : float) }) -> r.radius +. radius
        fun (f : unit -> int) -> match f () with (n : int) when n > 0 -> n | exception (e : exn) -> raise e
        fun (f : unit -> string) -> try f () with Failure (why : string) -> why
        fun (n : int) -> for i = 1 to n do ignore (fun (j : int) -> i + j) done
    "#]].assert_eq(&annotated(PATTERNS));
}

#[test]
fn a_let_is_typed_and_stays_polymorphic() {
    expect![[r#"
        let x : int = 1 and ((a : char), (b : float)) = 'a', 2. in x
        let id : 'a -> 'a = fun (x : 'a) -> x in id 1
        let add (x : int) (y : int) : int= x + y and same (x : int) : int = x in add
        let curried (x : string) : string -> string = fun (y : string) -> x ^ y in curried
        let f ~(a : int) ?(b : int = 1) () (* = *) : int = a + b in f
        let ( +! ) (a : int) (b : int) : int = a + b and n : int = 1 in n +! 2
        let rec length (l : 'a list) : int = match l with [] -> 0 | _ :: (t : 'a list) -> 1 + length t in length
        let rec even (n : int) : bool = n = 0 || odd (n - 1) and odd : int -> bool = fun (n : int) -> not (even n) in even
        let id : type a. a -> a = fun (x : a) -> x in let a : int = id 10 in id true
        let id : type a. a -> a = fun (x : a) -> x in let pair : type b c. b -> c -> b * c = fun (y : b) (z : c) -> (id y, z : _ * _) in pair 1 2, pair true ()
        fun (y : 'a) -> let nil : type b. b list = [] and with_y : type c. c -> c * 'a = fun (x : c) -> x, y in with_y (1 :: nil), with_y (true :: nil)
        let rec map : type a b. (a -> b) -> a list -> b list = fun (f : a -> b) -> function [] -> [] | (h : a) :: (t : a list) -> f h :: map f t in map not, map succ
        let id : type t. t -> t = fun (x : t) -> x in id 1, id true
        let pair : type t. t -> t -> t list = fun (type t) (x : t) (y : t) -> [x; y] in pair 1 2, pair true false
        let first (type t) (x : t) (y : 'c) : t = x and second (type t) (x : t) (y : t) : t list = [x; y] in first, second
        fun (a : int option) (b : (int * 'a) option option) -> let* (x : int) = a and* (b : (int * 'a) option) = b in let* (y : int), _ = b in Some (x + y)
        let module M = struct type t = A let f (x : t) : bool = x = A end in let g (y : M.t) : bool = M.f y in g M.A
        let module M = struct type t = A module N = struct type u = B let p : t * u = A, B end end in ()
        let open Buffer in let exception E of int in let b : Buffer.t = create 1 in fun (n : int) -> raise (E n)
    "#]].assert_eq(&annotated(LETS));
}

#[test]
fn ocamlc_accepts_the_annotated_terms() {
    let folder = tempfile::tempdir().unwrap();
    let terms = annotated(&[FUNCTIONS, PATTERNS, LETS].concat());
    let items: String = terms.lines().map(|term| format!(";; {term}\n")).collect();
    std::fs::write(folder.path().join("terms.ml"), format!("{PRELUDE}{items}")).unwrap();
    let mut command = Command::new("timeout");
    command.args(["60", "ocamlc", "-w", "-a", "-i", "terms.ml"]).current_dir(&folder);
    match command.output() {
        Ok(output) if output.status.code() != Some(127) => {
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        }
        _ => eprintln!("skipped: ocamlc is not installed"),
    }
}

#[test]
fn an_error_is_reported_and_changes_nothing() {
    let mut session = Session::new();
    session.check("let cell = ref []").into_result().unwrap();
    assert_eq!(
        session.annotate("fun x -> x x").unwrap_err().diagnostics()[0].kind(),
        ErrorKind::Cycle
    );
    assert_eq!(session.annotate("fun").unwrap_err().verdict(), Verdict::IllTyped);
    assert!(session.annotate("fun n -> cell := [n + 1]").is_ok());
    assert_eq!(session.infer("cell := [true]").unwrap(), "unit");
}

#[test]
fn depth_takes_no_stack_and_size_has_a_limit() {
    let deep = "fun x -> ".repeat(100_000) + "x + 1";
    let thread = std::thread::Builder::new().stack_size(256 << 10);
    let text = thread.spawn(move || Session::new().annotate(&deep)).unwrap().join().unwrap();
    assert!(text.unwrap().ends_with("(x : int) -> x + 1"));

    let (mut session, nested) = (Session::new(), "let x = [x] in ".repeat(1000));
    session.options_mut().limits.type_nodes = 100_000;
    let expression = format!("fun x -> {nested} x");
    assert!(session.infer(&expression).is_ok());
    assert_eq!(session.annotate(&expression).unwrap_err().verdict(), Verdict::Unknown);
}
