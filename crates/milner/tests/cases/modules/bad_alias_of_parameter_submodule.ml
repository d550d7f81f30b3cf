module P = struct end
module C (G : sig module A = P module B = P end) : sig module B = G.A end = G
