//! The standard library's functors, as programs use them.

use expect_test::expect;

use crate::support::cases;

#[test]
fn sets_and_maps_of_one_order_are_one_type() {
    let prelude = "
        module Names = Set.Make (String)
        module Same = Set.Make (String)
        module Pairs = Set.Make (struct type t = int * int let compare = compare end)
        module Other = Set.Make (struct type t = int * int let compare = compare end)
        module Table = Map.Make (Int)";
    cases(
        prelude,
        expect![[r#"
            let both = Names.union Names.empty Same.empty
            => val both : Names.t
            let path : Set.Make(String).t = Names.singleton "a"
            => val path : Set.Make(String).t
            let first = fst (Pairs.choose Pairs.empty)
            => val first : int
            let mixed = Pairs.union Pairs.empty Other.empty
            => 1:37 `Other.empty` this expression has type `Other.t`, but `Pairs.t` is expected
            let wrong = Names.add 1 Names.empty
            => 1:23 `1` this expression has type `int`, but `Names.elt` is expected
            let empty = Fun.id Table.empty
            => val empty : 'a Table.t
            let keys table = List.map fst (Table.bindings table)
            => val keys : 'a Table.t -> Table.key list
            module Unordered = Set.Make (struct type t = int end)
            => 1:20 `Set.Make (struct type t = int end)` signature mismatch: the value `compare` is required but not provided
        "#]],
    );
}

#[test]
fn hash_tables_are_invariant() {
    let prelude = "
        module Key = struct type t = string let equal = ( = ) let hash = Hashtbl.hash end
        module Table = Hashtbl.Make (Key)";
    cases(
        prelude,
        expect![[r#"
            let table = Table.create 16
            => val table : '_weak1 Table.t
            let table = Table.create 16 let () = Table.add table "one" 1
            => val table : int Table.t
            let table = Table.create 16 let () = Table.add table "one" 1; Table.add table "two" 2.
            => 1:85 `2.` this expression has type `float`, but `int` is expected
            module Seeded = Hashtbl.MakeSeeded (Key)
            => 1:17 `Hashtbl.MakeSeeded (Key)` signature mismatch: the value `hash` has type `'a -> int`, but `int -> Key.t -> int` is required
        "#]],
    );
}

#[test]
fn a_functor_can_build_on_them() {
    let prelude = "
        module Graph (Vertex : Map.OrderedType) = struct
          module Vertices = Set.Make (Vertex)
          include Map.Make (Vertex)
          let successors v graph = Vertices.elements (find v graph)
        end
        module Numbers = Graph (Int)
        module Letters = Graph (struct type t = char let compare = compare end)";
    cases(
        prelude,
        expect![[r#"
            let next = Numbers.successors 1 Numbers.empty
            => val next : Numbers.Vertices.elt list
            let shared : Set.Make(Int).t = Numbers.Vertices.empty
            => val shared : Set.Make(Int).t
            let next = Letters.(successors 'a' (singleton 'a' Vertices.empty))
            => val next : Letters.Vertices.elt list
            let wrong = Letters.successors 'a' Numbers.empty
            => 1:36 `Numbers.empty` this expression has type `'a Numbers.t`, but `Letters.Vertices.t Letters.t` is expected
        "#]],
    );
}
