module type BASIC = sig type 'a t val return : 'a -> 'a t val bind : 'a t -> f:('a -> 'b t) -> 'b t end
module type BASIC2 = sig type ('a, 'e) t val return : 'a -> ('a, _) t val bind : ('a, 'e) t -> f:('a -> ('b, 'e) t) -> ('b, 'e) t end
module type S2 = sig
  include BASIC2
  val map : ('a, 'e) t -> f:('a -> 'b) -> ('b, 'e) t
  module Infix : sig val ( >>= ) : ('a, 'e) t -> ('a -> ('b, 'e) t) -> ('b, 'e) t end
  include module type of Infix
  module Let_syntax : sig val ( let* ) : ('a, 'e) t -> ('a -> ('b, 'e) t) -> ('b, 'e) t end
end
module type S = sig type 'a t include S2 with type ('a, _) t := 'a t end
module Make2 (M : BASIC2) : S2 with type ('a, 'e) t := ('a, 'e) M.t = struct
  include M
  let map m ~f = bind m ~f:(fun x -> return (f x))
  module Infix = struct let ( >>= ) m f = bind m ~f end
  include Infix
  module Let_syntax = struct let ( let* ) = ( >>= ) end
end
module Make (M : BASIC) : S with type 'a t := 'a M.t = Make2 (struct type ('a, _) t = 'a M.t include (M : BASIC with type 'a t := 'a M.t) end)
module Opt = struct
  module T = struct type 'a t = 'a option = None | Some of 'a let return x = Some x let bind m ~f = Option.bind m f end
  include T include Make (T)
end
module StateT (St : sig type t end) (M : S) = struct
  module T = struct
    type 'a t = St.t -> ('a * St.t) M.t
    let return x s = M.return (x, s)
    let bind m ~f s = M.(m s >>= fun (x, s) -> f x s)
  end
  include T include Make (T)
  let get s = M.return (s, s)
  let lift m : _ t = fun s -> M.map m ~f:(fun x -> x, s)
end
module Counter = StateT (Int) (Opt)
module Two = StateT (struct type t = string list end) (Counter)
let run = let open Two.Let_syntax in let* names = Two.get in let* n = Two.lift Counter.get in Two.return (List.length names + n)
module Id () : sig type t = private int val fresh : unit -> t module Map : Map.S with type key = t module Tbl : Hashtbl.S with type key := t end = struct
  module T = struct type t = int let compare = compare let equal = ( = ) let hash x = x end
  include T let next = ref 0 let fresh () = incr next; !next
  module Map = Map.Make (T) module Tbl = Hashtbl.Make (T)
end
module Var = Id () module Label = Id ()
let env = Var.Map.singleton (Var.fresh ()) (Label.fresh () :> int)
module type G = sig type t module V : sig type t val compare : t -> t -> int end module E : sig type t type vertex = V.t val dst : t -> vertex end val succ : t -> V.t -> E.t list end
module Dfs (G : G) = struct
  module S = Set.Make (G.V)
  exception Cycle of G.V.t list
  type state = { seen : S.t; mutable path : G.E.t list }
  let rec visit g st v = if S.mem v st.seen then raise (Cycle [v]) else List.fold_left (fun st e -> visit g st (G.E.dst e)) { st with seen = S.add v st.seen } (G.succ g v)
end
module Adj (V : Map.OrderedType) : G with module V = V and type E.t = V.t * V.t = struct
  module V = V module M = Map.Make (V)
  module E = struct type vertex = V.t type t = vertex * vertex let dst = snd end
  type t = V.t list M.t
  let succ g v = List.map (fun w -> v, w) (M.find v g)
end
module D = Dfs (Adj (Char))
let go g = try (D.visit g { seen = D.S.empty; path = [] } 'a').path with D.Cycle l -> List.map (fun c -> c, c) l
module Intf = struct module type X = sig type t val pp : Format.formatter -> t -> unit end module type Top = sig module type X = X module Make (A : X) : X with type t = A.t list end end
module Top : Intf.Top = struct include Intf module Make (A : X) = struct type t = A.t list let pp f = Format.pp_print_list A.pp f end end
module P = Top.Make (struct type t = int let pp = Format.pp_print_int end)
let () = Format.printf "%a" P.pp [1]
