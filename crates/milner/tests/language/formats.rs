//! Format strings.

use expect_test::expect;

use crate::support::{cases, cases_own_text};

#[test]
fn conversions() {
    cases(
        "",
        expect![[r#"
            let f = Printf.sprintf "%d %i %u %x %X %o"
            => val f : int -> int -> int -> int -> int -> int -> string
            let f = Printf.sprintf "%ld %nx %Lu %l %n %L %N"
            => val f : int32 -> nativeint -> int64 -> int -> int -> int -> int -> string
            let f = Printf.sprintf "%f %F %e %E %g %G %h %H"
            => val f :
            =>   float ->
            =>   float -> float -> float -> float -> float -> float -> float -> string
            let f = Printf.sprintf "%s %S %c %C %b %B"
            => val f : string -> string -> char -> char -> bool -> bool -> string
            let x = Printf.sprintf "%% %! %@ %,"
            => val x : string
            let f x = Printf.printf "%a %t" x
            => val f : (out_channel -> 'a -> unit) -> 'a -> (out_channel -> unit) -> unit
            let f x = Printf.sprintf "%a" x
            => val f : (unit -> 'a -> string) -> 'a -> string
            let f x = Format.asprintf "@[<hov 2>%a@ %d@]@." x
            => val f : (Format.formatter -> 'a -> unit) -> 'a -> int -> string
        "#]],
    );
}

/// `ocamlc` calls `format6` by its internal name here.
#[test]
fn formats_as_arguments() {
    cases_own_text(
        "",
        expect![[r#"
            let f = Printf.sprintf "%{%d%}"
            => val f :
            =>   (int -> '_weak1, '_weak2, '_weak3, '_weak4, '_weak4, '_weak1) format6 ->
            =>   string
            let f = Printf.sprintf "%(%d%s%)"
            => val f :
            =>   (int -> string -> '_weak1, '_weak2, '_weak3, '_weak4, '_weak4, '_weak1)
            =>   format6 -> int -> string -> string
        "#]],
    );
}

#[test]
fn flags_and_sizes() {
    cases(
        "",
        expect![[r#"
            let f = Printf.sprintf "%-5d %+05d % d %#x %.3f %8.2e %-10s"
            => val f : int -> int -> int -> int -> float -> float -> string -> string
            let f = Printf.sprintf "%*d %.*f %*.*f %*s"
            => val f :
            =>   int ->
            =>   int -> int -> float -> int -> int -> float -> int -> string -> string
            let f = Format.sprintf "@[<%d>@{<%s>@}@]"
            => val f : int -> string -> string
            let f = Printf.sprintf "%*c"
            => 1:24 `"%*c"` this format string is not valid: this conversion cannot take its size from `*`
            let f = Printf.sprintf "%999999999999999999999d"
            => 1:24 `"%999999999999999999999d"` this format string is not valid: a width or a precision is too large
        "#]],
    );
}

#[test]
fn scanning() {
    cases(
        "",
        expect![[r#"
            let f s = Scanf.sscanf s "%d %s@\n" (fun a b -> a, b)
            => val f : string -> int * string
            let f s = Scanf.sscanf s "%_d %[a-z] %[^]] %0c" (fun a b c -> a, b, c)
            => val f : string -> string * string * char
            let f s read = Scanf.sscanf s "%r %_r" read
            => val f :
            =>   string ->
            =>   (Scanf.Scanning.in_channel -> 'a) ->
            =>   (Scanf.Scanning.in_channel -> 'b) -> ('a -> 'c) -> 'c
            let f s = Scanf.sscanf s "%[a-z"
            => 1:26 `"%[a-z"` this format string is not valid: the set after `%[` is not well formed
            let f s = Scanf.sscanf s "%_a"
            => 1:26 `"%_a"` this format string is not valid: `%a` and `%t` cannot be skipped
        "#]],
    );
}

#[test]
fn the_expected_type_makes_a_format() {
    cases(
        "",
        expect![[r#"
            let f = format_of_string "%d"
            => val f : (int -> '_weak1, '_weak2, '_weak3, '_weak4, '_weak4, '_weak1) format6
            let f : (_, unit, string) format = "%s"
            => val f : (string -> string, unit, string) format
            let f c = Printf.printf (if c then "%d" else "%x")
            => val f : bool -> int -> unit
            let f = Printf.sprintf ("%d" ^^ "%s")
            => val f : int -> string -> string
            let log format = Printf.ksprintf print_endline format let x = log "%d" 1
            => val log : ('a, unit, string, unit) format4 -> 'a
            => val x : unit
            let x = "%d" |> Printf.sprintf
            => val x : int -> string
            let text = "%d" let f = Printf.printf text
            => 1:39 `text` this expression has type `string`, but `('a, out_channel, unit) format` is expected
            let x = Printf.printf "%d" "a"
            => 1:28 `"a"` this expression has type `string`, but `int` is expected
            let x = Printf.printf "%d" 1 2
            => 1:23 `"%d"` this format takes 1 argument, but is used with 2
            let x = Printf.printf "%z"
            => 1:23 `"%z"` this format string is not valid: `%z` is not a conversion
            let x = Printf.printf "100%"
            => 1:23 `"100%"` this format string is not valid: it ends inside a conversion
            let x = Printf.printf "%(%d"
            => 1:23 `"%(%d"` this format string is not valid: `%)` is missing
        "#]],
    );
}
