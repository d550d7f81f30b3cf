(* Three errors, each reported once:  milner check examples/mistakes.ml *)

let total prices = List.fold_left ( + ) 0 prices

let receipt = total [ 1.5; 2.25 ]

let self_apply f = f f

let greeting name = Printf.sprintf "%s is %d" name "ten"

(* No error here: an ill-typed definition fits any use. *)
let doubled = receipt * 2
