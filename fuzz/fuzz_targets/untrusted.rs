//! Any graph into `import`, and any text into the engine's parser and into the stored form.
#![no_main]

#[allow(dead_code, unused_imports, reason = "the target `features` uses the rest")]
#[path = "../../crates/engine/tests/features/driver/mod.rs"]
mod driver;

use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| match bytes {
    [0, choices @ ..] => driver::any_graph(choices),
    [1, choices @ ..] => driver::any_tokens(choices),
    text => driver::any_text(&String::from_utf8_lossy(text)),
});
