(* A tour of what milner infers:  milner check examples/tour.ml *)

let compose f g x = f (g x)

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec fold f tree rest =
  match tree with
  | Leaf -> rest
  | Node (left, item, right) -> fold f left (f item (fold f right rest))

let to_list tree = fold List.cons tree []

(* A mutable cell is not polymorphic: its type waits for a first use. *)
let cache = ref []

(* A format string says which arguments follow it. *)
let describe ?(width = 8) ~name = Printf.sprintf "%*s: %d" width name

module Largest (Order : Map.OrderedType) = struct
  let of_tree tree =
    let keep item = function
      | Some best when Order.compare best item > 0 -> Some best
      | _ -> Some item
    in
    fold keep tree None
end

module Last_word = Largest (String)
