//! The built-in expressions of the language, in the notation of `forms`. Each is written so that
//! it can be an argument.

use std::rc::Rc;

use super::forms::{Form, Pool};
use crate::options::Feature::{self, *};
use crate::options::Features;

pub const PRELUDE: &str = "\
let id x = x
let const x _ = x
let compose f g x = f (g x)
let flip f x y = f y x
let twice f x = f (f x)
let swap (a, b) = (b, a)
let rec map f = function [] -> [] | x :: xs -> f x :: map f xs
let rec fold f acc = function [] -> acc | x :: xs -> fold f (f acc x) xs
let rec filter p = function [] -> [] | x :: xs -> if p x then x :: filter p xs else filter p xs
let rec length = function [] -> 0 | _ :: xs -> 1 + length xs
let bind o f = match o with None -> None | Some x -> f x
let default d = function None -> d | Some x -> x
";

pub const BINDING_OPERATORS: &str = "\
let ( let* ) = bind
let ( let+ ) o f = bind o (fun x -> Some (f x))
let ( and* ) a b = bind a (fun x -> bind b (fun y -> Some (x, y)))
";

/// The features that some forms need, and for each its weight, its result and its text.
type Section = (&'static [Feature], &'static [(usize, &'static str, &'static str)]);

/// Forms whose holes have smaller types than their result, so that they end an expression.
#[rustfmt::skip]
pub const LEAVES: &[Section] = &[
    (&[], &[
        (12, "int", "$n"), (1, "bool", "true"), (1, "bool", "false"), (6, "string", "\"s$n\""),
        (1, "unit", "()"), (3, "char", "'c'"), (3, "float", "$n.5"), (1, "int32", "$nl"),
        (1, "int64", "$nL"), (1, "nativeint", "$nn"), (1, "exn", "Not_found"),
        (1, "a list", "[]"), (1, "a option", "None"), (1, "a array", "[||]"),
        (1, "a ref", "(ref «a»)"), (1, "a lazy_t", "(lazy «a»)"), (1, "a b *", "(«a», «b»)"),
        (1, "a b c **", "(«a», «b», «c»)"), (1, "a b ->", "(fun «$a» -> «+b»)"),
    ]),
    (&[Literals], &[
        (1, "int", "0x$nF"), (1, "int", "0o17"), (1, "int", "0b1_01"), (1, "int", "(-$n)"),
        (1, "int", "1_0$n"), (1, "float", "$ne-3"), (1, "float", "0x1.8p1"), (1, "float", "(-$n.)"),
        (1, "char", "'\\n'"), (1, "char", "'\\065'"), (1, "char", "'\\x41'"), (1, "char", "'\"'"),
        (1, "char", "'\\''"), (1, "string", "\"\\t\\\"\\u{e9}$n\""), (1, "string", "{|a \"$n\\|}"),
        (1, "string", "{id|$n|}|id}"), (1, "unit", "begin end"),
    ]),
];

#[rustfmt::skip]
pub const BRANCHES: &[Section] = &[
    (&[], &[
        (13, "a", "(let «$b» = «b» in\n    «+a»)"),
        (6, "a", "(let $x $y = ($y, «b») in\n    fst ($x «a»))"),
        (8, "a", "(if «!bool»\n    then «a»\n    else «a»)"),
        (6, "a", "(match «b list» with\n    | [] -> «a»\n    | «$b» :: «$b list» -> «+a»)"),
        (6, "a", "(fold (fun «$a» «$b» -> «+a»)\n    «a» «!b list»)"),
        (7, "a", "(compose «b a ->» id\n    «b»)"),
        (3, "int", "(«!int» + «!int»)"), (3, "int", "(«!int» - «!int»)"), (3, "int", "(«!int» * «!int»)"),
        (6, "bool", "(«int» <= «int»)"), (6, "string", "(«!string» ^ «!string»)"),
        (6, "a list", "(«a» :: «a list»)"), (2, "a list", "(map «b a ->» «!b list»)"),
        (6, "a option", "(Some «a»)"), (6, "a b *", "(«a», «b»)"), (6, "a b ->", "(fun «$a» -> «+b»)"),
    ]),
    (&[Literals], &[
        (1, "a", "((* a (* nested *) \"*)\" comment *) «a»)"), (1, "a", "(«a» [@inline.hint $n])"),
        (1, "a", "(begin «a» end)"), (1, "a", "(«b» |> «b a ->»)"), (1, "a", "(«b a ->» @@ «b»)"),
        (1, "int", "(«!int» + «int» * «int» mod «int» - «!int» lsl 2)"), (1, "int", "(( + ) «!int» «int»)"),
        (1, "int", "(- «!int»)"), (2, "float", "(«!float» +. «float» *. «float» ** 2.)"),
        (2, "bool", "(«!bool» && not «!bool» || «a» = «a»)"), (1, "char", "(«!string».[«!int»])"),
        (3, "a list", "[«a»; «a»; «a»]"), (1, "a list", "(«a» :: «a list» @ «!a list»)"),
    ]),
    (&[Patterns], &[
        (7, "a", "(match «b» with\n    | «?b» -> «+a»\n    | «?b» when «=bool» -> «+a»\n    | _ -> «a»)"),
        (3, "a", "(let «?b» = «b» and «?c» = «c» in\n    «+a»)"),
        (2, "a", "(match «b», «b» with\n    | («$b» as $x), _ -> «+a»)"),
        (1, "a", "(match «a option», «a» with\n    | Some $x, _ | None, $x -> $x)"),
        (3, "a b ->", "(function\n    | «?a» -> «+b»\n    | _ -> «b»)"), (2, "a b ->", "(fun «?a» -> «+b»)"),
    ]),
    (&[Recursion], &[
        (2, "a", "(let rec $x «$b» = if «=bool» then «+a» else $x «b» in\n    $x «b»)"),
        (1, "a", "(let rec $x «$b» = $y «+c»\n    and $y «$c» = if «=bool» then $x «=b» else «+a» in\n    $y «c»)"),
        (1, "a list", "(let rec $x = «a» :: $x in $x)"),
    ]),
    (&[Exceptions], &[
        (2, "a", "(try «a» with\n    | «?exn» -> «+a»)"),
        (1, "a", "(match «b» with\n    | «$b» -> «+a»\n    | exception «?exn» -> «+a»)"),
        (1, "a", "(if «bool» then raise «!exn» else «a»)"),
        (1, "a", "(let exception Local of int in\n    try «a» with Local «$int» -> «+a»)"),
        (1, "a", "(if «bool» then «a» else assert false)"),
        (1, "unit", "(assert «!bool»)"), (1, "exn", "(Failure «!string»)"),
    ]),
    (&[Imperative], &[
        (4, "a", "(«unit»;\n    «a»)"), (1, "a", "(! «!a ref»)"), (1, "a", "(«!a array».(«!int»))"),
        (1, "a", "(let «$b ref» = ref «b» in\n    «=unit»; «+a»)"),
        (2, "unit", "(«!a ref» := «a»)"), (1, "unit", "(«a array».(«int») <- «a»)"),
        (1, "unit", "(for «$int» = «!int» to «int» do\n    «+unit» done)"),
        (1, "unit", "(for «$int» = «int» downto 0 do «+unit» done)"),
        (1, "unit", "(while «!bool» do\n    «unit» done)"), (1, "unit", "(if «bool» then «unit»)"),
        (1, "a list", "(let $x = id [] in\n    ignore (0 :: $x); «a» :: $x)"),
        (1, "unit", "(ignore «a»)"), (3, "a array", "[|«a»; «a»|]"),
    ]),
    (&[Lazy], &[(1, "a", "(Lazy.force «!a lazy_t»)"), (1, "a", "(match «b lazy_t» with lazy «$b» -> «+a»)")]),
    (&[Annotations], &[
        (3, "a", "(«!a» : «:a»)"), (1, "a", "(let «$b» : «:b» = «b» in\n    «+a»)"),
        (1, "a", "(let $x : 'p. 'p -> 'p = fun $y -> $y in\n    $x $x «a»)"),
        (1, "a", "(let $x (type p) ($y : p) : p = $y in\n    $x «a»)"),
        (2, "a b ->", "(fun («$a» : «:a») -> «+b»)"),
    ]),
    (&[BindingOperators], &[
        (2, "a option", "(let* «$b» = «!b option» in\n    «+a option»)"),
        (1, "a option", "(let+ «$b» = «b option» and* «$c» = «c option» in\n    «+a»)"),
    ]),
    (&[Formats], &[
        (1, "string", "(Printf.sprintf \"%d: %s\" «!int» «!string»)"),
        (1, "string", "(Printf.sprintf \"%-5.2f%% %c %B %Ld\" «float» «char» «bool» «int64»)"),
        (1, "string", "(Format.asprintf \"@[<hov 2>%a@ %*d@]\" Format.pp_print_string «string» «int» «int»)"),
        (1, "unit", "(Printf.printf \"%S %a\\n%!\" «string» (fun _ «$a» -> «+unit») «a»)"),
        (1, "a", "(Scanf.sscanf «!string» \"%d %[a-z]\" (fun «$int» «$string» -> «+a»))"),
        (1, "a", "(Printf.ksprintf (fun «$string» -> «+a») \"%x\" «int»)"),
    ]),
    (&[Stdlib], &[
        (1, "a", "(List.fold_left (fun «$a» «$b» -> «+a») «a»\n    «!b list»)"),
        (1, "a", "(List.assoc «b» «!b a * list»)"), (1, "a", "(snd «!b a *»)"),
        (1, "a", "(let $x = Hashtbl.create $n in\n    Hashtbl.replace $x «b» «a»; Hashtbl.find $x «b»)"),
        (1, "a", "(let $x = Queue.create () in Queue.add «a» $x; Queue.pop $x)"),
        (1, "a", "(Result.fold ~ok:«b a ->» ~error:«c a ->» (Ok «b»))"),
        (1, "int", "(List.length «!a list»)"), (1, "int", "(String.length «!string»)"),
        (1, "int", "(compare «a» «a»)"), (1, "int", "(Char.code «!char»)"), (1, "int", "(Hashtbl.hash «a»)"),
        (1, "bool", "(List.exists «a bool ->» «!a list»)"), (1, "bool", "(Option.is_some «!a option»)"),
        (1, "string", "(String.concat «!string» «!string list»)"), (1, "string", "(string_of_int «!int»)"),
        (1, "string", "(let $x = Buffer.create $n in Buffer.add_char $x «!char»; Buffer.contents $x)"),
        (1, "unit", "(List.iter «a unit ->» «!a list»)"), (1, "unit", "(print_endline «!string»)"),
        (1, "float", "(Float.of_int «!int»)"), (1, "char", "(Char.chr «!int»)"),
        (1, "int32", "(Int32.add «!int32» «int32»)"), (1, "int64", "(Int64.of_int «!int»)"),
        (1, "a list", "(List.filter_map «b a option ->» «!b list»)"), (1, "a list", "(List.sort compare «!a list»)"),
        (1, "a list", "(List.of_seq (Seq.map «b a ->» (List.to_seq «b list»)))"),
        (1, "a option", "(List.nth_opt «!a list» «!int»)"), (1, "a option", "(Option.map «b a ->» «!b option»)"),
        (1, "a array", "(Array.init «!int» «int a ->»)"), (1, "a array", "(Array.of_list «!a list»)"),
    ]),
    (&[Modules], &[
        (1, "a", "(let module L = struct let $x = «a» end in\n    L.$x)"),
        (1, "a", "(let open struct let «$b» = «b» end in\n    «+a»)"),
        (1, "int", "(let $x = «int» in let open Int in add $x one)"), (1, "int", "(Int.(add one) «!int»)"),
    ]),
    (&[Modules, Records], &[
        (1, "a", "(let open struct type 'p box = { item : 'p } type other = { item : int } end in\n    let item = «a» in ({ item } : _ box).item)"),
    ]),
    (&[Modules, Variants], &[
        (1, "a", "(let open struct type +'p rose = Rose of 'p * 'p forest and 'p forest = 'p rose list type other = Rose end in\n    match (Rose («a», []) : _ rose) with Rose ($x, _) -> $x)"),
    ]),
    (&[Modules, Abbreviations], &[
        (1, "a option", "(let module L = struct type nonrec 'p option = 'p option end in\n    («a option» : _ L.option))"),
    ]),
    (&[Functors], &[
        (1, "bool", "(let module L = Set.Make (String) in\n    L.mem «!string» (L.of_list «string list»))"),
    ]),
    (&[Labels], &[
        (1, "a option", "(let $x ?maybe () = maybe in\n    let maybe = «a option» in $x ?maybe ())"),
        (1, "a", "(let $x ~first ?(second = «b») () = fst (first, second) in\n    $x ~second:«b» () ~first:«a»)"),
        (1, "a", "(let $x ~left ~right = fst (left, right) in\n    let $y = $x ~right:«b» in $y ~left:«a»)"),
    ]),
    (&[Labels, Stdlib], &[
        (1, "a", "(Option.value «!a option» ~default:«a»)"),
        (1, "a list", "(ListLabels.map «!b list» ~f:«b a ->»)"),
    ]),
];

/// The forms of `sections` that `features` allow, each as many times as its weight.
pub fn pool(sections: &[Section], features: Features) -> Pool {
    let mut pool = Pool::default();
    let allowed = sections.iter().filter(|(needs, _)| needs.iter().all(|&one| features.has(one)));
    for &(weight, result, text) in allowed.flat_map(|(_, forms)| *forms) {
        let form = Rc::new(Form::parse(result, text));
        pool.0[form.result.bucket()].extend(std::iter::repeat_n(form, weight));
    }
    pool
}
