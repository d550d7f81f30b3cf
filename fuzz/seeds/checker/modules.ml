module type S = sig type t val x : t module N : sig type 'a u exception E end end
module A = struct type t = X let x = X module N = struct type 'a u = t exception E end end
module F (P : S) : S with type t = P.t = struct include P end
module B = F (A)
module C = A
module type T = module type of B
module type U = S with type t := int and module N = A.N
module G = functor () -> struct open A let r = ref None end
type v = F(A).t
let y = let module L = G () in let open B in C.(x = X)
