//! How types are written.

use expect_test::expect;

use crate::support::cases;

#[test]
fn parentheses() {
    cases(
        "",
        expect![[r#"
            let f (g : (int -> int) -> int) (p : (int * int) * int) (l : (int * int) list) = ()
            => val f :
            =>   ((int -> int) -> int) -> (int * int) * int -> (int * int) list -> unit
            let f (p : (int -> int) * int) (r : (int -> int, int * int) result) = ()
            => val f : (int -> int) * int -> (int -> int, int * int) result -> unit
            let f ~(a : int -> int) ?(b : (int * int) option) () = ()
            => val f : a:(int -> int) -> ?b:int * int -> unit -> unit
            let ( * ) = 1 and ( let* ) = 2 and ( or ) = 3 and ( .%{}<- ) = 4
            => val ( * ) : int
            => val ( let* ) : int
            => val ( or ) : int
            => val ( .%{}<- ) : int
        "#]],
    );
}

#[test]
fn variable_names() {
    cases(
        "",
        expect![[r#"
            let f a b c d e f g h i j k l m n o p q r s t u v w x y z a1 b1 = ()
            => val f :
            =>   'a ->
            =>   'b ->
            =>   'c ->
            =>   'd ->
            =>   'e ->
            =>   'f ->
            =>   'g ->
            =>   'h ->
            =>   'i ->
            =>   'j ->
            =>   'k ->
            =>   'l ->
            =>   'm ->
            =>   'n ->
            =>   'o ->
            =>   'p ->
            =>   'q ->
            =>   'r -> 's -> 't -> 'u -> 'v -> 'w -> 'x -> 'y -> 'z -> 'a1 -> 'b1 -> unit
            let f x (y : 'a) (z : 'c) w v = ()
            => val f : 'b -> 'a -> 'c -> 'd -> 'e -> unit
            let f (x : 'name) = x let g = f
            => val f : 'name -> 'name
            => val g : 'a -> 'a
            let a = ref [] let f x = x, a let b = ref []
            => val a : '_weak1 list ref
            => val f : 'a -> 'a * '_weak1 list ref
            => val b : '_weak2 list ref
        "#]],
    );
}

#[test]
fn abbreviations_keep_their_names() {
    cases(
        "
        type name = string
        type 'a pair = 'a * 'a",
        expect![[r#"
            let f (x : name) = x
            => val f : name -> name
            let f (x : name) = x ^ ""
            => val f : name -> string
            let f (p : _ pair) = fst p, p
            => val f : 'a pair -> 'a * 'a pair
            let f (x : name) = [x; ""]
            => val f : name -> name list
            let t = Buffer.create 1, Seq.empty, Lazy.from_val 1
            => val t : Buffer.t * 'a Seq.t * int Lazy.t
        "#]],
    );
}

#[test]
fn long_types_are_broken() {
    cases(
        "",
        expect![[r#"
            let function_with_a_long_name (a : (string, int list) Hashtbl.t) (b : Format.formatter) = a, b
            => val function_with_a_long_name :
            =>   (string, int list) Hashtbl.t ->
            =>   Format.formatter -> (string, int list) Hashtbl.t * Format.formatter
            let f ~first_label ~second_label ?third_label ~fourth_label ~fifth_label () = ()
            => val f :
            =>   first_label:'a ->
            =>   second_label:'b ->
            =>   ?third_label:'c -> fourth_label:'d -> fifth_label:'e -> unit -> unit
            let t = 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20
            => val t :
            =>   int * int * int * int * int * int * int * int * int * int * int * int *
            =>   int * int * int * int * int * int * int * int
            let f format = Format.kfprintf ignore Format.std_formatter ("%d%s%a" ^^ format)
            => val f :
            =>   ('a, Format.formatter, unit, unit, unit, unit) format6 ->
            =>   int -> string -> (Format.formatter -> 'b -> unit) -> 'b -> 'a
        "#]],
    );
}
