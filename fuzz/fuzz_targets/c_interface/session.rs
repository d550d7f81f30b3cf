//! A C session against a Rust one that is given the same inputs.

use std::ffi::CStr;
use std::mem::MaybeUninit;
use std::ptr::{null, null_mut};

use arbitrary::Arbitrary;
use milner::{Report, Session, Source, Verdict};
use milner_capi::*;

/// One for each status and each kind of input. Free text would turn this into a second, slower
/// `checker` target.
const TEXTS: [&[u8]; 10] = [
    b"let cell = ref []",
    b"cell := [1]",
    b"fun x -> (x, cell)",
    b"let a = 1 2\nlet b = b",
    b"type t = A | B",
    b"val cell : t list",
    b"object end",
    b"\"\0\xff\" (* \0 *) \0",
    b"\xff\xfe(\0)\0",
    b"List.map succ",
];

#[derive(Arbitrary, Clone, Copy, Debug)]
pub struct Text {
    index: u8,
    halved: bool,
}

impl Text {
    fn bytes(self) -> &'static [u8] {
        let text = TEXTS[usize::from(self.index) % TEXTS.len()];
        if self.halved { &text[..text.len() / 2] } else { text }
    }
}

#[derive(Arbitrary, Debug)]
pub enum Call {
    Check(Text),
    Infer(Text),
    SetPrelude(Text),
    SetLimits { source_bytes: u8, nodes: u16, steps: u16 },
    NullSource,
    NullSession,
}

struct Twins {
    c: *mut MilnerSession,
    rust: Session,
}

impl Twins {
    fn set_limits(&mut self, source_bytes: u64, nodes: u64, steps: u64) {
        let limits = &mut self.rust.options_mut().limits;
        (limits.source_bytes, limits.type_nodes, limits.steps) = (source_bytes, nodes, steps);
        // SAFETY: the session is live.
        let status =
            unsafe { milner_session_set_limits(self.c, source_bytes, nodes, steps, null()) };
        assert_eq!(status, MilnerStatus::Ok);
    }

    fn compare(&self, status: MilnerStatus, expected: Result<String, Report>) {
        use MilnerStatus::{Limit, SyntaxError, TypeError, Unsupported};
        let verdict = expected.as_ref().map_or_else(Report::verdict, |_| Verdict::WellTyped);
        match status {
            MilnerStatus::Ok => assert_eq!(verdict, Verdict::WellTyped),
            SyntaxError | TypeError => assert_eq!(verdict, Verdict::IllTyped),
            Limit | Unsupported => assert_eq!(verdict, Verdict::Unknown),
            _ => panic!("{status:?} for a sound call"),
        }
        let errors = expected.as_ref().map_or_else(Report::diagnostics, |_| &[]);
        let mut out = MaybeUninit::uninit();
        // SAFETY: the session is live, its strings last, and `out` is read only once written.
        unsafe {
            let answer = CStr::from_ptr(milner_session_answer(self.c)).to_str();
            assert_eq!(answer, Ok(expected.as_deref().unwrap_or("")));
            for (index, error) in errors.iter().enumerate() {
                let status = milner_session_diagnostic(self.c, index, out.as_mut_ptr());
                assert_eq!(status, MilnerStatus::Ok);
                let found = out.assume_init();
                assert_eq!(CStr::from_ptr(found.message).to_str(), Ok(error.message()));
                assert_eq!((found.line, found.column), (error.start().line, error.start().column));
            }
            let status = milner_session_diagnostic(self.c, errors.len(), out.as_mut_ptr());
            assert_eq!(status, MilnerStatus::BadArgument);
        }
    }

    fn call(&mut self, call: &Call) {
        let (c, rust) = (self.c, &mut self.rust);
        let text = match *call {
            Call::Check(text) | Call::Infer(text) | Call::SetPrelude(text) => text.bytes(),
            _ => &[],
        };
        // SAFETY: the session is live or null, and each source is null or has its length.
        let (status, expected) = unsafe {
            match *call {
                Call::Check(_) => (
                    milner_session_check(c, text.as_ptr().cast(), text.len()),
                    rust.check(Source::new("", text)).into_result().map(|found| found.to_string()),
                ),
                Call::Infer(_) => (
                    milner_session_infer(c, text.as_ptr().cast(), text.len()),
                    rust.infer(Source::new("", text)),
                ),
                Call::SetPrelude(_) => (
                    milner_session_set_prelude(c, text.as_ptr().cast(), text.len()),
                    Session::with_prelude(Source::new("", text)).map(|mut new| {
                        new.options_mut().clone_from(rust.options());
                        *rust = new;
                        String::new()
                    }),
                ),
                Call::SetLimits { source_bytes, nodes, steps } => {
                    let [bytes, nodes, steps] =
                        [source_bytes.into(), nodes, steps].map(|limit| u64::from(limit) + 1);
                    return self.set_limits(bytes, nodes, steps);
                }
                Call::NullSource => {
                    let status = milner_session_check(c, null(), 1);
                    return assert_eq!(status, MilnerStatus::NullPointer);
                }
                Call::NullSession => {
                    let status = milner_session_infer(null_mut(), c"1".as_ptr(), 1);
                    return assert_eq!(status, MilnerStatus::NullPointer);
                }
            }
        };
        self.compare(status, expected);
    }
}

pub fn run(calls: &[Call]) {
    let mut twins = Twins { c: milner_session_new(), rust: Session::new() };
    twins.set_limits(1 << 20, 200_000, 1_000_000);
    calls.iter().for_each(|call| twins.call(call));
    // SAFETY: the session is live, and is not used again.
    unsafe { milner_session_free(twins.c) };
}
