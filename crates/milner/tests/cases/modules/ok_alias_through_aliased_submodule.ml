module P = struct module X = struct end end
module C (G : sig module A = P module B = P.X end) : sig module A : sig module X : sig end end module B = A.X end = G
