//! Literals, operators and control flow.

use expect_test::expect;

use crate::support::cases;

#[test]
fn literals() {
    cases(
        "",
        expect![[r#"
            let x = 1, 0x1F, 0o17, 0b11, 1_000, 1l, 1L, 1n
            => val x : int * int * int * int * int * int32 * int64 * nativeint
            let x = 1., 1e3, 0x1p4, 1_0.0_1, -1.5
            => val x : float * float * float * float * float
            let x = 'a', '\n', '\065', '\x41', '\o101', '\''
            => val x : char * char * char * char * char * char
            let x = "a\u{1F600}", {|a"b|}, {id|a|}|id}
            => val x : string * string * string
            let x = (), true, [], [||], None
            => val x : unit * bool * 'a list * 'b array * 'c option
            let x = 4611686018427387904, -2147483648l, 0xFFFFFFFFl
            => val x : int * int32 * int32
            let x = 4611686018427387905
            => 1:9 `4611686018427387905` this number is out of range for `int`
            let x = 2147483649l
            => 1:9 `2147483649l` this number is out of range for `int32`
            let x = 1g
            => 1:9 `1g` this number has an unknown suffix
        "#]],
    );
}

#[test]
fn operators() {
    cases(
        "",
        expect![[r#"
            let f a b c = a + b * c = c || a < b && not (b > c)
            => val f : int -> int -> int -> bool
            let f a b = -a, -. b, ~- a, +a, +. b
            => val f : int -> float -> int * float * int * int * float
            let f a b = a :: b @ [a], a ^ "s"
            => val f : string -> string list -> string list * string
            let f r = r := !r + 1; incr r
            => val f : int ref -> unit
            let f a s b i = a.(i) <- s.[i]; Bytes.set b i a.(0)
            => val f : char array -> string -> bytes -> int -> unit
            let sum = List.fold_left ( + ) 0 and product = ( * )
            => val sum : int list -> int
            => val product : int -> int -> int
            let ( >>= ) = Option.bind and ( !! ) = Lazy.force and ( mod ) a _ = a
            => val ( >>= ) : 'a option -> ('a -> 'b option) -> 'b option
            => val ( !! ) : 'a Lazy.t -> 'a
            => val ( mod ) : 'a -> 'b -> 'a
            let ( .%() ) = Hashtbl.find let ( .%()<- ) = Hashtbl.replace let f t = t.%(1) <- t.%(2) ^ ""
            => val ( .%() ) : ('a, 'b) Hashtbl.t -> 'a -> 'b
            => val ( .%()<- ) : ('a, 'b) Hashtbl.t -> 'a -> 'b -> unit
            => val f : (int, string) Hashtbl.t -> unit
            let ( .%[;..] ) a i = a + i.(0) let x = 1 .%[2; 3]
            => val ( .%[;..] ) : int -> int array -> int
            => val x : int
            let f x = x |> List.map succ |> List.length |> Fun.id @@ string_of_int
            => val f : int list -> string
            let x = 1 + 2.
            => 1:13 `2.` this expression has type `float`, but `int` is expected
            let x = 1 +++ 2
            => 1:11 `+++` unbound value `+++`
            let ( #= ) a _ = a let x = succ 1 #= "binds tighter than application"
            => val ( #= ) : 'a -> 'b -> 'a
            => val x : int
            let ( ## ) = 1
            => 1:7 `##` an operator with a `#` after its first character cannot be defined
            let ( !# ) = 1
            => 1:7 `!#` an operator with a `#` after its first character cannot be defined
        "#]],
    );
}

#[test]
fn control_flow() {
    cases(
        "",
        expect![[r#"
            let f c a b = if c then a else b
            => val f : bool -> 'a -> 'a -> 'a
            let f c a = if c then a
            => val f : bool -> unit -> unit
            let x = if true then 1
            => 1:22 `1` this expression has type `int`, but `unit` is expected, because the `if` has no `else`
            let x = if 1 then 2 else 3
            => 1:12 `1` this expression has type `int`, but `bool` is expected
            let x = if true then 1 else "a"
            => 1:29 `"a"` this expression has type `string`, but `int` is expected
            let f g = for i = 1 to 2 do g i done; for _ = 2 downto 1 do 1 done
            => val f : (int -> 'a) -> unit
            let x = for i = 1. to 2. do () done
            => 1:17 `1.` this expression has type `float`, but `int` is expected
            let f g = while g () do g () done
            => val f : (unit -> bool) -> unit
            let f a b = a; b
            => val f : 'a -> 'b -> 'b
            let x = lazy 1 and f (lazy x) = x
            => val x : int lazy_t
            => val f : 'a lazy_t -> 'a
            let f () = assert false and g x = assert x
            => val f : unit -> 'a
            => val g : bool -> unit
            let x = begin end;; 1 + 1;; let _ = "a"
            => val x : unit
        "#]],
    );
}

#[test]
fn application() {
    cases(
        "",
        expect![[r#"
            let s f g x = f x (g x)
            => val s : ('a -> 'b -> 'c) -> ('a -> 'b) -> 'a -> 'c
            let compose f g x = f (g x) let h = compose string_of_int
            => val compose : ('a -> 'b) -> ('c -> 'a) -> 'c -> 'b
            => val h : ('_weak1 -> int) -> '_weak1 -> string
            let f x = x x
            => 1:13 `x` this expression has type `'a -> 'b`, but `'a` is expected
            let x = 1 2
            => 1:9 `1` this expression has type `int`: it is not a function, and cannot be applied
            let x = succ 1 2
            => 1:9 `succ` this function has type `int -> int`, and is applied to too many arguments
            let f g = g 1, g true
            => 1:18 `true` this expression has type `bool`, but `int` is expected
            let x = Fun.id Fun.id Fun.id 1
            => val x : int
        "#]],
    );
}

#[test]
fn binding_operators() {
    cases(
        "
        let ( let* ) = Option.bind
        let ( let+ ) x f = Option.map f x
        let ( and* ) a b = let* a = a in let+ b = b in a, b",
        expect![[r#"
            let f a b c = let* x = a and* y = b and* z = c in Some (x + 1, y, z)
            => val f : int option -> 'a option -> 'b option -> (int * 'a * 'b) option
            let f a = let+ x, _ = a in x
            => val f : ('a * 'b) option -> 'a option
            let f a = let* a in a
            => val f : 'a option option -> 'a option
            let f a = let* (x : int) = a in None
            => val f : int option -> 'a option
            let x = let+ x = None in ref x
            => val x : '_weak1 ref option
            let f a = let* x = a in 1
            => 1:25 `1` this expression has type `int`, but `'a option` is expected
            let f a = let* x = a and* x = a in x
            => 1:27 `x` the variable `x` is bound more than once here
            let f a = let* x = a and+ y = a in x
            => 1:22 `and+` unbound value `and+`: did you mean `and*`?
            let x = let* id = Some (fun x -> x) in Some (id 1, id true)
            => 1:55 `true` this expression has type `bool`, but `int` is expected
        "#]],
    );
}
