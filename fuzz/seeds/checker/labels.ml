let f ~a ?(b = 1) ?c:(d : int option) () = a + b
let g = f ~b:2 ?c:None
let h (k : x:int -> ?y:int -> unit -> 'a) = k () ~x:1
module M = Map.Make (String)
let table = Hashtbl.create 8
;; Hashtbl.add table (M.singleton "" 1) (ListLabels.map ~f:succ)
