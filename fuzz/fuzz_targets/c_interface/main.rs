//! Random calls on the C interface, with good ids and pointers and with bad ones.
//!
//! Each `unsafe` block keeps the interface's contract: a pointer is null, or valid for its count.
#![no_main]

mod calls;
mod features;
mod host;
mod leaks;
mod session;

use arbitrary::{Arbitrary, Unstructured};
use libfuzzer_sys::fuzz_target;

/// As many steps as the input holds, up to `MOST`. A `Vec` would end at each step with even odds,
/// and it takes many calls to get the ids that most functions need.
#[derive(Debug)]
struct Steps<T, const MOST: usize>(Vec<T>);

impl<'a, T: Arbitrary<'a>, const MOST: usize> Arbitrary<'a> for Steps<T, MOST> {
    fn arbitrary(input: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let steps = std::iter::from_fn(|| (!input.is_empty()).then(|| input.arbitrary()));
        steps.take(MOST).collect::<Result<_, _>>().map(Self)
    }
}

#[derive(Arbitrary, Debug)]
enum Script {
    Engine(Steps<(host::Step, host::Pointers), 80>),
    Session(Steps<session::Call, 8>),
}

fn run(script: &Script) {
    match script {
        Script::Engine(calls) => {
            let mut host = host::Host::new();
            calls.0.iter().for_each(|(call, pointers)| host.call(call, *pointers));
        }
        Script::Session(calls) => session::run(&calls.0),
    }
}

fuzz_target!(|script: Script| {
    // What is allocated once for a thread does not grow a second time.
    if leaks::bytes_kept_by(|| run(&script)) > 0 {
        assert_eq!(leaks::bytes_kept_by(|| run(&script)), 0, "memory leaks");
    }
});
