//! Nesting, aliases, `open` and `include`.

use expect_test::expect;

use crate::support::cases;

#[test]
fn a_module_cannot_see_itself_or_be_defined_twice() {
    cases(
        "",
        expect![[r#"
            module M = struct let x = M.y end
            => 1:27 `M` unbound module `M`
            module M = M
            => 1:12 `M` unbound module `M`
            module List = List module List2 = List
            => module List = List
            => module List2 = List
            module List = struct include List let x = 1 end let f (x : int List.t) = x
            => module List :
            =>   sig
            =>     type 'a t = 'a list = [] | (::) of 'a * 'a list
            =>     val length : 'a list -> int
            =>     val compare_lengths : 'a list -> 'b list -> int
            =>     val compare_length_with : 'a list -> int -> int
            =>     val cons : 'a -> 'a list -> 'a list
            =>     val hd : 'a list -> 'a
            =>     val tl : 'a list -> 'a list
            =>     val nth : 'a list -> int -> 'a
            =>     val nth_opt : 'a list -> int -> 'a option
            =>     val rev : 'a list -> 'a list
            =>     val init : int -> (int -> 'a) -> 'a list
            =>     val append : 'a list -> 'a list -> 'a list
            =>     val rev_append : 'a list -> 'a list -> 'a list
            =>     val concat : 'a list list -> 'a list
            =>     val flatten : 'a list list -> 'a list
            =>     val equal : ('a -> 'a -> bool) -> 'a list -> 'a list -> bool
            =>     val compare : ('a -> 'a -> int) -> 'a list -> 'a list -> int
            =>     val iter : ('a -> unit) -> 'a list -> unit
            =>     val iteri : (int -> 'a -> unit) -> 'a list -> unit
            =>     val map : ('a -> 'b) -> 'a list -> 'b list
            =>     val mapi : (int -> 'a -> 'b) -> 'a list -> 'b list
            =>     val rev_map : ('a -> 'b) -> 'a list -> 'b list
            =>     val filter_map : ('a -> 'b option) -> 'a list -> 'b list
            =>     val concat_map : ('a -> 'b list) -> 'a list -> 'b list
            =>     val fold_left_map :
            =>       ('a -> 'b -> 'a * 'c) -> 'a -> 'b list -> 'a * 'c list
            =>     val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b list -> 'a
            =>     val fold_right : ('a -> 'b -> 'b) -> 'a list -> 'b -> 'b
            =>     val iter2 : ('a -> 'b -> unit) -> 'a list -> 'b list -> unit
            =>     val map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
            =>     val rev_map2 : ('a -> 'b -> 'c) -> 'a list -> 'b list -> 'c list
            =>     val fold_left2 : ('a -> 'b -> 'c -> 'a) -> 'a -> 'b list -> 'c list -> 'a
            =>     val fold_right2 :
            =>       ('a -> 'b -> 'c -> 'c) -> 'a list -> 'b list -> 'c -> 'c
            =>     val for_all : ('a -> bool) -> 'a list -> bool
            =>     val exists : ('a -> bool) -> 'a list -> bool
            =>     val for_all2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
            =>     val exists2 : ('a -> 'b -> bool) -> 'a list -> 'b list -> bool
            =>     val mem : 'a -> 'a list -> bool
            =>     val memq : 'a -> 'a list -> bool
            =>     val find : ('a -> bool) -> 'a list -> 'a
            =>     val find_opt : ('a -> bool) -> 'a list -> 'a option
            =>     val find_map : ('a -> 'b option) -> 'a list -> 'b option
            =>     val filter : ('a -> bool) -> 'a list -> 'a list
            =>     val find_all : ('a -> bool) -> 'a list -> 'a list
            =>     val filteri : (int -> 'a -> bool) -> 'a list -> 'a list
            =>     val partition : ('a -> bool) -> 'a list -> 'a list * 'a list
            =>     val partition_map :
            =>       ('a -> ('b, 'c) Either.t) -> 'a list -> 'b list * 'c list
            =>     val assoc : 'a -> ('a * 'b) list -> 'b
            =>     val assoc_opt : 'a -> ('a * 'b) list -> 'b option
            =>     val assq : 'a -> ('a * 'b) list -> 'b
            =>     val assq_opt : 'a -> ('a * 'b) list -> 'b option
            =>     val mem_assoc : 'a -> ('a * 'b) list -> bool
            =>     val mem_assq : 'a -> ('a * 'b) list -> bool
            =>     val remove_assoc : 'a -> ('a * 'b) list -> ('a * 'b) list
            =>     val remove_assq : 'a -> ('a * 'b) list -> ('a * 'b) list
            =>     val split : ('a * 'b) list -> 'a list * 'b list
            =>     val combine : 'a list -> 'b list -> ('a * 'b) list
            =>     val sort : ('a -> 'a -> int) -> 'a list -> 'a list
            =>     val stable_sort : ('a -> 'a -> int) -> 'a list -> 'a list
            =>     val fast_sort : ('a -> 'a -> int) -> 'a list -> 'a list
            =>     val sort_uniq : ('a -> 'a -> int) -> 'a list -> 'a list
            =>     val merge : ('a -> 'a -> int) -> 'a list -> 'a list -> 'a list
            =>     val to_seq : 'a list -> 'a Seq.t
            =>     val of_seq : 'a Seq.t -> 'a list
            =>     val x : int
            =>   end
            => val f : int List.t -> int List.t
            module M = struct end module M = struct end
            => 1:23 `module M = struct end` the module `M` is already defined in this structure or signature
            module type S = S
            => 1:17 `S` unbound module type `S`
            module _ = struct let x = 1 end module _ = List
            => well typed
            module _ : sig val x : string end = struct let x = 1 end
            => 1:37 `struct let x = 1 end` signature mismatch: the value `x` has type `int`, but `string` is required
            module type S = sig module _ : sig end end
            => module type S = sig end
            let x = let module _ = struct let y = 1 end in 2
            => val x : int
        "#]],
    );
}

#[test]
fn stdlib_is_a_module() {
    cases(
        "",
        expect![[r#"
            module M = Stdlib module L = M.List let x = M.ref 1
            => module M = Stdlib
            => module L = M.List
            => val x : int M.ref
            open Stdlib let x = ref 1 let y = Stdlib.List.to_seq []
            => val x : int ref
            => val y : 'a Seq.t
            module P = Stdlib.Pervasives let x = Pervasives.ref 1
            => module P = Pervasives
            => val x : int Pervasives.ref
            module M = MoreLabels.Map.Make(Int) let f (x : int M.t) : int Map.Make(Int).t = x
            => module M :
            =>   sig
            =>     type key = Int.t
            =>     type 'a t = 'a Map.Make(Int).t
            =>     val empty : 'a t
            =>     val is_empty : 'a t -> bool
            =>     val mem : key -> 'a t -> bool
            =>     val add : key:key -> data:'a -> 'a t -> 'a t
            =>     val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
            =>     val singleton : key -> 'a -> 'a t
            =>     val remove : key -> 'a t -> 'a t
            =>     val merge :
            =>       f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
            =>     val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
            =>     val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
            =>     val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
            =>     val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
            =>     val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
            =>     val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
            =>     val exists : f:(key -> 'a -> bool) -> 'a t -> bool
            =>     val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
            =>     val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
            =>     val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
            =>     val cardinal : 'a t -> int
            =>     val bindings : 'a t -> (key * 'a) list
            =>     val min_binding : 'a t -> key * 'a
            =>     val min_binding_opt : 'a t -> (key * 'a) option
            =>     val max_binding : 'a t -> key * 'a
            =>     val max_binding_opt : 'a t -> (key * 'a) option
            =>     val choose : 'a t -> key * 'a
            =>     val choose_opt : 'a t -> (key * 'a) option
            =>     val split : key -> 'a t -> 'a t * 'a option * 'a t
            =>     val find : key -> 'a t -> 'a
            =>     val find_opt : key -> 'a t -> 'a option
            =>     val find_first : f:(key -> bool) -> 'a t -> key * 'a
            =>     val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
            =>     val find_last : f:(key -> bool) -> 'a t -> key * 'a
            =>     val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
            =>     val map : f:('a -> 'b) -> 'a t -> 'b t
            =>     val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
            =>     val to_seq : 'a t -> (key * 'a) Seq.t
            =>     val to_rev_seq : 'a t -> (key * 'a) Seq.t
            =>     val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
            =>     val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
            =>     val of_seq : (key * 'a) Seq.t -> 'a t
            =>   end
            => val f : int M.t -> int Map.Make(Int).t
            open MoreLabels module M = Map.Make(Int) module H = Hashtbl let h = H.create 1
            => module M :
            =>   sig
            =>     type key = Int.t
            =>     type 'a t = 'a Map.Make(Int).t
            =>     val empty : 'a t
            =>     val is_empty : 'a t -> bool
            =>     val mem : key -> 'a t -> bool
            =>     val add : key:key -> data:'a -> 'a t -> 'a t
            =>     val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
            =>     val singleton : key -> 'a -> 'a t
            =>     val remove : key -> 'a t -> 'a t
            =>     val merge :
            =>       f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
            =>     val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
            =>     val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
            =>     val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
            =>     val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
            =>     val fold : f:(key:key -> data:'a -> 'b -> 'b) -> 'a t -> init:'b -> 'b
            =>     val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
            =>     val exists : f:(key -> 'a -> bool) -> 'a t -> bool
            =>     val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
            =>     val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
            =>     val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
            =>     val cardinal : 'a t -> int
            =>     val bindings : 'a t -> (key * 'a) list
            =>     val min_binding : 'a t -> key * 'a
            =>     val min_binding_opt : 'a t -> (key * 'a) option
            =>     val max_binding : 'a t -> key * 'a
            =>     val max_binding_opt : 'a t -> (key * 'a) option
            =>     val choose : 'a t -> key * 'a
            =>     val choose_opt : 'a t -> (key * 'a) option
            =>     val split : key -> 'a t -> 'a t * 'a option * 'a t
            =>     val find : key -> 'a t -> 'a
            =>     val find_opt : key -> 'a t -> 'a option
            =>     val find_first : f:(key -> bool) -> 'a t -> key * 'a
            =>     val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
            =>     val find_last : f:(key -> bool) -> 'a t -> key * 'a
            =>     val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
            =>     val map : f:('a -> 'b) -> 'a t -> 'b t
            =>     val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
            =>     val to_seq : 'a t -> (key * 'a) Seq.t
            =>     val to_rev_seq : 'a t -> (key * 'a) Seq.t
            =>     val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
            =>     val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
            =>     val of_seq : (key * 'a) Seq.t -> 'a t
            =>   end
            => module H = MoreLabels.Hashtbl
            => val h : ('_weak1, '_weak2) H.t
            open StdLabels module L = List let f = List.map let g (x : int List.t) = x
            => module L = StdLabels.List
            => val f : f:('a -> 'b) -> 'a list -> 'b list
            => val g : int StdLabels.List.t -> int StdLabels.List.t
        "#]],
    );
}

#[test]
fn an_opened_structure_has_no_name() {
    cases(
        "",
        expect![[r#"
            open struct let x = 1 end let y = x
            => val y : int
            open struct type t = A end let y = A
            => 1:32 `y` this signature would have to mention the type `t`, which has no name here
            open struct type t = int end let y : t = 1
            => val y : int
            open struct type t = A end let y = ignore A
            => val y : unit
            open struct type t = A end type u = t
            => type u
            open struct type t = A end type u = t = A
            => type u = A
            open struct type t = A end type u = B of t
            => type u
            open struct type t = A end let y = A let y = 1
            => val y : int
            open struct type t = A end module M = struct let y = A end
            => 1:28 `module M = struct let y = A end` this signature would have to mention the type `t`, which has no name here
            open struct type t = A end module type S = sig val x : t end
            => module type S
            open struct type t = A end exception E of t
            => 1:28 `exception E of t` this signature would have to mention the type `t`, which has no name here
            open struct module M = struct let x = 1 end end module N = M
            => module N : sig val x : int end
            open struct module M = struct type t = A end end module N = M let x = N.A
            => module N : sig type t = A end
            => val x : N.t
            open struct module M = struct type t = A end end include M
            => type t = A
            open struct module type S = sig type t end end module N : S = struct type t end
            => module N : sig type t end
            open struct module type S = sig type t end end module F (X : S) = X
            => module F : functor (X : sig type t end) -> sig type t = X.t end
            open struct module type S = sig type t end end module type T = S
            => module type T = sig type t end
            open struct exception E end let x = E
            => val x : exn
            open struct let r = ref [] end let s = r
            => val s : '_weak1 list ref
            open Set.Make(String) let x = empty
            => val x : Set.Make(String).t
            open Set.Make(struct type t = int let compare = compare end) let x = empty
            => 1:66 `x` this signature would have to mention the type `t`, which has no name here
            open Set.Make(struct type t = int let compare = compare end) let x = elements empty
            => val x : int list
        "#]],
    );
}

#[test]
fn included_items_can_be_shadowed() {
    cases(
        "",
        expect![[r#"
            include struct module A = struct type t end module B = A end module A = struct end
            => module B : sig type t end
            => module A : sig end
            include struct module A = struct type t let x : t list = [] end let y = A.x end
              module A = struct end
            => 1:1 `include struct module A = struct type t let x : t list = [] end let y = A.x end` this signature would have to mention the type `t`, which has no name here
            include struct type t = A let x = A end type t = B
            => 1:1 `include struct type t = A let x = A end` this signature would have to mention the type `t`, which has no name here
            include struct type t = A let x = A end type t = B let x = 1
            => type t = B
            => val x : int
            include struct type t = int let x : t = 1 end type t = B
            => val x : int
            => type t = B
            include struct type t = A end include struct type t = B end
            => type t = B
            type t = A include struct type t = B end
            => 1:12 `include struct type t = B end` the type `t` is already defined in this structure or signature
            module M = struct type t = A let x = A end include M type t = B
            => module M : sig type t = A val x : t end
            => val x : M.t
            => type t = B
            module M = struct type t = A let x = A end include M include M
            => module M : sig type t = A val x : t end
            => type t = M.t = A
            => val x : t
            module M = struct exception E end include M exception E
            => module M : sig exception E end
            => exception E
            module M = struct module type S = sig end module X : S = struct end end
              include M
              module type S = sig type t end
            => module M : sig module type S = sig end module X : S end
            => module X = M.X
            => module type S = sig type t end
            include struct module type S = sig end module X : S = struct end end
              module type S = sig type t end
            => module X : sig end
            => module type S = sig type t end
        "#]],
    );
}

#[test]
fn only_a_structure_has_items() {
    cases(
        "",
        expect![[r#"
            include Set.Make
            => 1:1 `include Set.Make` this module is a functor, so it has no items
            open Set.Make
            => 1:6 `Set.Make` this module is a functor, so it has no items
            module M = Set.Make.X
            => 1:12 `Set.Make` this module is a functor, so it has no items
        "#]],
    );
}

#[test]
fn an_alias_is_part_of_a_signature() {
    cases(
        "",
        expect![[r#"
            module M : sig module L = List end = struct module L = List end
            => module M : sig module L = List end
            module M : sig module L = List end = struct module L = struct include List end end
            => 1:38 `struct module L = struct include List end end` signature mismatch: in `L`, this module is not the required alias
            module M : sig module L = List end = struct module K = List module L = K end
            => module M : sig module L = List end
            module M : sig module A : sig end module B = A end = struct module A = List
                module B = List end
            => module M : sig module A : sig end module B = A end
            module M : sig module A : sig end module B = A end = struct module A = struct end
                module B = A end
            => module M : sig module A : sig end module B = A end
            module M : sig module A : sig end module B = A end = struct module B = struct end
                module A = B end
            => 1:54 `struct module B = struct end` signature mismatch: in `B`, this module is not the required alias
            module N = struct module A = struct end end module M : sig module A = N.A end = N
            => module N : sig module A : sig end end
            => module M : sig module A = N.A end
            module N = struct module A = struct end end
              module M : sig module A = N.A end = struct include N end
            => module N : sig module A : sig end end
            => module M : sig module A = N.A end
            module M = struct module A = struct type t end end
              module N = struct include M end
              module O = (M : module type of M)
            => module M : sig module A : sig type t end end
            => module N : sig module A = M.A end
            => module O : sig module A : sig type t end end
            module M = struct module A = struct type t end module B = A end include M
            => module M : sig module A : sig type t end module B = A end
            => module A = M.A
            => module B = A
            module M = struct module A = struct type t end module B = A end
              include (M : module type of M)
            => module M : sig module A : sig type t end module B = A end
            => module A : sig type t end
            => module B = A
        "#]],
    );
}

#[test]
fn each_module_in_a_record_chooses_its_own_type() {
    let prelude = "
        module M = struct type a = { x : int; y : int } end
        module N = struct type b = { x : int; y : int } end
        module MN = struct include M include N end
        module NM = struct include N include M end";
    cases(
        prelude,
        expect![[r#"
            let r = { MN.x = 3; NM.y = 4 }
            => 1:21 `NM.y` the field `y` belongs to another record type than those before it
            let r = { MN.x = 3; N.y = 4 }
            => val r : MN.b
            let r = { y = 4; NM.x = 3 }
            => val r : NM.a
            let r : M.a = { MN.x = 3; NM.y = 4 }
            => val r : M.a
            let f { M.x; MN.y } = x + y
            => 1:14 `MN.y` the field `y` belongs to another record type than those before it
        "#]],
    );
}
