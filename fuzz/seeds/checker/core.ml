let rec map f = function [] -> [] | x :: rest -> f x :: map f rest
let cell = ref []
let pair = let id x = x in (id 1, id "one\n", 'c', 1.5e3, 0x7fL)
let size : 'a. 'a list -> int = fun l -> match l with [] | [_] -> 0 | _ :: t as w when t == w -> 1 | _ -> 2
let first (type a) (x : a) (_ : 'b) = x
let () = for i = 0 to 2 do cell := [| i |] :: !cell done; while false do assert true done
let ( let* ) x f = f x
let later = let* n = lazy 1 in (* a (* nested *) comment *) Printf.sprintf "%d %s%a" 1 {q|x|q}
