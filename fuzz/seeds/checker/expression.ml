fun f x -> let rec g y = if f y then g x else (y, [x]) in g
