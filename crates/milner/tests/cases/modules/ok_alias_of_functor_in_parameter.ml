module Use (Y : sig module I : sig module F (_ : sig end) : sig type w end module G = F module P : sig end val x : G(P).w end end) = struct let v : Y.I.F(Y.I.P).w = Y.I.x end
