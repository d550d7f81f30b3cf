type +'a tree = Leaf | Node of 'a tree * 'a | Named of { name : string; mutable size : int }
and ('a, 'b) first = 'a list
type 'a cell = { mutable item : 'a; all : 'b. 'b -> 'b }
type shape = ..
type shape += Dot | Line of int
type id = private int
exception Stop of int
external same : 'a -> 'a = "%identity" [@@noalloc]
let get { item; _ } c = c.item <- item; { c with all = same }
let f x = try (x : id :> int) with Stop n -> n | Not_found -> raise Exit
let g = function 'a' .. 'z' -> Node (Leaf, 1) | _ -> Named { name = ""; size = 0 }
