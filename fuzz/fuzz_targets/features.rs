//! Random uses of the engine's features: sound ones against a model, and then any at all.
#![no_main]

#[allow(dead_code, unused_imports, reason = "the target `untrusted` uses the rest")]
#[path = "../../crates/engine/tests/features/driver/mod.rs"]
mod driver;

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    driver::compare(bytes);
    driver::misuse(bytes);
});
