//! Random calls on the C interface, with good ids and pointers and with bad ones.
//!
//! Each `unsafe` block keeps the interface's contract: a pointer is null, or valid for its count.
#![no_main]

mod calls;
mod host;
mod leaks;
mod session;

use arbitrary::Arbitrary;
use libfuzzer_sys::fuzz_target;

const MOST_CALLS: usize = 80;

#[derive(Arbitrary, Debug)]
enum Script<'a> {
    Engine(Vec<(calls::Call<'a>, host::Pointers)>),
    Session(Vec<session::Call>),
}

fn run(script: &Script) {
    match script {
        Script::Engine(calls) => {
            let mut host = host::Host::new();
            calls.iter().take(MOST_CALLS).for_each(|(call, pointers)| host.call(call, *pointers));
        }
        Script::Session(calls) => session::run(&calls[..calls.len().min(MOST_CALLS / 10)]),
    }
}

fuzz_target!(|script: Script| {
    // What is allocated once for a thread does not grow a second time.
    if leaks::bytes_kept_by(|| run(&script)) > 0 {
        assert_eq!(leaks::bytes_kept_by(|| run(&script)), 0, "memory leaks");
    }
});
