(* Functors as a proof assistant extracts them. *)
type __ = Obj.t
let __ = let rec f _ = Obj.repr f in Obj.repr f
type comparison = Eq | Lt | Gt
type compareSpecT = CompEqT | CompLtT | CompGtT
type 'a compSpecT = compareSpecT
type 'a sig0 = 'a
type ('a, 'p) sigT = ExistT of 'a * 'p
type nat = O | S of nat
type sumbool = Left | Right
type 'x compare0 = LT | EQ | GT
module type DecidableType = sig type t val eq_dec : t -> t -> sumbool end
module type OrderedType = sig type t val compare : t -> t -> t compare0 val eq_dec : t -> t -> sumbool end
module type TotalOrder' = sig type t end
module MakeOrderTac = functor (O:sig type t end) -> functor (P:sig end) -> struct end
module OrderedTypeFacts = functor (O:OrderedType) -> struct
  module TO = struct type t = O.t end
  module IsTO = struct end
  module OrderTac = MakeOrderTac(TO)(IsTO)
  let eq_dec = O.eq_dec
  let lt_dec x y = match O.compare x y with LT -> Left | _ -> Right
  let eqb x y = match eq_dec x y with Left -> true | Right -> false
end
module KeyOrderedType = functor (O:OrderedType) -> struct module MO = OrderedTypeFacts(O) end
module Nat = struct
  type t = nat
  let rec compare n m = match n, m with O, O -> EQ | O, _ -> LT | _, O -> GT | S a, S b -> compare a b
  let eq_dec n m = match compare n m with EQ -> Left | _ -> Right
  module Private_Tac = struct end
  module Private_Dec = struct let max_case n m x = x __ n m end
end
module type Int = sig type t val _0 : t val add : t -> t -> t end
module Z_as_Int = struct type t = nat let _0 = O let rec add a b = match a with O -> b | S a -> S (add a b) end
module Raw = functor (X:OrderedType) -> struct
  module MX = OrderedTypeFacts(X)
  module PX = KeyOrderedType(X)
  type key = X.t
  type 'elt t = (X.t * 'elt) list
  let empty = []
  type 'elt coq_R_mem = R_mem_0 of 'elt t | R_mem_1 of 'elt t * X.t * 'elt * bool * 'elt coq_R_mem
  let rec mem k = function [] -> false | (k', _) :: l -> (match X.compare k k' with LT -> false | EQ -> true | GT -> mem k l)
  let coq_R_mem_correct k s _res = Obj.magic (fun _ _ -> R_mem_0 s) k __
end
module Coq_Raw = functor (I:Int) -> functor (X:OrderedType) -> struct
  type key = X.t
  type 'elt tree = Leaf | Node of 'elt tree * key * 'elt * 'elt tree * I.t
  let rec tree_rect f f0 = function Leaf -> f | Node (a, k, y, b, h) -> f0 a (tree_rect f f0 a) k y b (tree_rect f f0 b) h
  let empty = Leaf
  let rec add x d = function Leaf -> Node (Leaf, x, d, Leaf, I._0) | Node (l, y, e, r, h) -> (match X.compare x y with LT -> Node (add x d l, y, e, r, h) | _ -> Node (l, y, e, add x d r, I.add h h))
  module Proofs = struct module MX = OrderedTypeFacts(X) module PX = KeyOrderedType(X) module L = Raw(X) let z = L.empty end
end
module IntMake = functor (I:Int) -> functor (X:OrderedType) -> struct
  module E = X
  module Raw = Coq_Raw(I)(X)
  type 'elt bst = 'elt Raw.tree
  let this b = b
  type 'elt t = 'elt bst
  type key = E.t
  let empty = Raw.empty
  let add x e m = Raw.add x e (this m)
end
module Make = functor (X:OrderedType) -> IntMake(Z_as_Int)(X)
module type S = sig module E : OrderedType type key = E.t type 'x t val empty : 'a1 t val add : key -> 'a1 -> 'a1 t -> 'a1 t end
module WFacts_fun = functor (E:DecidableType) -> functor (M:sig type key = E.t type 'x t val empty : 'a1 t end) -> struct
  let eqb x y = E.eq_dec x y let e () : int M.t = M.empty end
module Facts = functor (M:S) -> WFacts_fun(M.E)(M)
module NM = Make(Nat)
module NF = Facts(NM)
module Pair = functor (A:OrderedType) -> functor (B:OrderedType) -> struct
  module MO1 = OrderedTypeFacts(A) module MO2 = OrderedTypeFacts(B)
  type t = A.t * B.t
  let compare (a, b) (c, d) = match A.compare a c with LT -> LT | GT -> GT | EQ -> (match B.compare b d with LT -> LT | EQ -> EQ | GT -> GT)
  let eq_dec x y = match compare x y with EQ -> Left | _ -> Right
end
module NN = Pair(Nat)(Nat)
module PM = Make(NN)
module Sealed : S with type E.t = NN.t = PM
module Coq__1 = struct let add = NM.add type t = nat end
include Coq__1
type 'm monad = { ret : (__ -> __ -> 'm); bind : (__ -> __ -> 'm -> (__ -> 'm) -> 'm) }
let ret m x = let { ret = ret0; bind = _ } = m in Obj.magic ret0 __ x
let m = PM.add (O, S O) (add O 1 (NF.e ())) PM.empty
