type (-'a, 'b) t = A of ('a -> 'b) | B
val ( +! ) : ?x:int -> 'a list -> ('a * int as 'p) -> 'p
module M : sig type u = private { a : int } end
module F : functor (X : Set.OrderedType) -> Set.S with type elt = X.t
include sig exception E of M.u end
open M
