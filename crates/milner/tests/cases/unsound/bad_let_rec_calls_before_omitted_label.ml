let rec f : a:int -> b:int -> c:int -> int = fun ~a ~b ~c -> a + b + c
and g = f ~a:1 ~c:2
