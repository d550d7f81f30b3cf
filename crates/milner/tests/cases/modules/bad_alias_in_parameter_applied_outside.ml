module Mk (_ : sig end) = struct type w end
module Use (Y : sig module P : sig end module Q = P type t = Mk(Q).w end) = struct let f (x : Y.t) : Mk(Y.P).w = x end
