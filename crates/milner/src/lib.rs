//! Hindley-Milner type inference for hosts to link.
