//! The standard library's interface, as text built into the crate.

macro_rules! interfaces {
    ($($name:ident)*) => {
        &[$((stringify!($name), include_str!(concat!("../../stdlib/", stringify!($name), ".mli")))),*]
    };
}

/// The module that every input starts by opening.
pub(super) const STDLIB: &str = include_str!("../../stdlib/Stdlib.mli");

/// The modules inside it, each with its interface.
pub(super) const MODULES: &[(&str, &str)] = interfaces! {
    Arg Array ArrayLabels Atomic Bool Buffer Bytes BytesLabels Callback Char Complex Digest
    Either Filename Float Format Fun Gc Hashtbl Int Int32 Int64 Lazy Lexing List ListLabels Map
    Marshal MoreLabels Nativeint Obj Option Parsing Pervasives Printexc Printf Queue Random
    Result Scanf Seq Set Stack StdLabels String StringLabels Sys Uchar Unit Weak
};

/// What those interfaces mention of OCaml's internal modules.
pub(super) const INTERNAL: &[(&str, &str)] =
    interfaces! { CamlinternalFormatBasics CamlinternalLazy };

/// The modules inside it that have no interface here.
pub(super) const LEFT_OUT: [&str; 5] = ["Bigarray", "Ephemeron", "Genlex", "Oo", "Stream"];

/// The other modules that `ocamlc` finds with no `-I`.
const BESIDE: &str = "CamlinternalAtomic CamlinternalFormat CamlinternalFormatBasics \
    CamlinternalLazy CamlinternalMod CamlinternalOO Dynlink Profiling Std_exit Str Topdirs Unix \
    UnixLabels";

/// Whether OCaml comes with a module of this name that has no interface here.
pub(super) fn is_left_out(name: &str) -> bool {
    match name.strip_prefix("Stdlib__") {
        Some(inner) => LEFT_OUT.contains(&inner) || MODULES.iter().any(|module| module.0 == inner),
        None => LEFT_OUT.contains(&name) || BESIDE.split(' ').any(|other| other == name),
    }
}
