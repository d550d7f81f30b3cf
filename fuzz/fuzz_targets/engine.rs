//! Random calls on an engine: sound ones against the textbook, and then any at all.
#![no_main]

#[path = "../../crates/engine/tests/model/driver/mod.rs"]
mod driver;

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let operations: &[driver::Operation] = bytes.as_chunks().0;
    driver::compare(operations);
    driver::misuse(operations);
});
