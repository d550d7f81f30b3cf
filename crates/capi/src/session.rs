//! Source text in; a signature and errors out.

use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use milner::{ErrorKind, Limits, Report, Session, Source};

use crate::boundary::{Fault, Out, array, c_string};
use crate::{MilnerCancel, MilnerStatus};

/// Checks OCaml source, one input after another, each with the definitions of those before it.
/// An input that has an error changes nothing.
#[derive(Debug, Default)]
pub struct MilnerSession {
    session: Session,
    /// Of the latest input.
    answer: CString,
    diagnostics: Vec<(MilnerDiagnostic, CString)>,
    panicked: bool,
}

/// One error in a source.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct MilnerDiagnostic {
    /// A syntax error, a type error, an unsupported construct or a limit.
    pub status: MilnerStatus,
    /// One short sentence. The string is the session's, and lasts until its next input.
    pub message: *const c_char,
    /// The line that it starts on, from one.
    pub line: usize,
    /// The column that it starts at, in characters from one.
    pub column: usize,
    /// The line of the place just after it.
    pub end_line: usize,
    /// The column of the place just after it.
    pub end_column: usize,
}

fn diagnostics_of(report: &Report) -> Vec<(MilnerDiagnostic, CString)> {
    let convert = |error: &milner::Diagnostic| {
        let status = match error.kind() {
            ErrorKind::Syntax | ErrorKind::Incomplete => MilnerStatus::SyntaxError,
            ErrorKind::Limit | ErrorKind::Cancelled => MilnerStatus::Limit,
            ErrorKind::Unsupported => MilnerStatus::Unsupported,
            _ => MilnerStatus::TypeError,
        };
        let (text, start, end) = (c_string(error.message()), error.start(), error.end());
        let (line, column, end_line, end_column) = (start.line, start.column, end.line, end.column);
        let message = text.as_ptr();
        (MilnerDiagnostic { status, message, line, column, end_line, end_column }, text)
    };
    report.diagnostics().iter().map(convert).collect()
}

/// Runs one input, keeps its answer or its errors, and turns a panic into a status.
unsafe fn submit(
    session: *mut MilnerSession,
    source: *const c_char,
    length: usize,
    check: impl FnOnce(&mut Session, Source) -> Result<String, Report>,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let Some(this) = (unsafe { session.as_mut() }) else { return MilnerStatus::NullPointer };
    if this.panicked {
        return MilnerStatus::Panic;
    }
    // SAFETY: the crate's contract. It is copied first, since it may be the previous answer.
    let source: Result<Vec<u8>, Fault> = unsafe { array(source.cast::<u8>(), length) };
    (this.answer, this.diagnostics) = Default::default();
    let source = match source {
        Ok(source) => source,
        Err(fault) => return fault.status(),
    };
    let run = || match check(&mut this.session, Source::new("", &source)) {
        Ok(answer) => this.answer = c_string(&answer),
        Err(report) => this.diagnostics = diagnostics_of(&report),
    };
    this.panicked = catch_unwind(AssertUnwindSafe(run)).is_err();
    match this.diagnostics.first() {
        _ if this.panicked => MilnerStatus::Panic,
        Some((first, _)) => first.status,
        None => MilnerStatus::Ok,
    }
}

/// A new session with OCaml's standard library.
#[unsafe(no_mangle)]
pub extern "C" fn milner_session_new() -> *mut MilnerSession {
    catch_unwind(|| Box::into_raw(Box::default())).unwrap_or(std::ptr::null_mut())
}

/// Frees a session and its strings. Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_free(session: *mut MilnerSession) {
    if !session.is_null() {
        // SAFETY: it came from `Box::into_raw`, and is freed once.
        drop(unsafe { Box::from_raw(session) });
    }
}

/// Starts the session again with the host's own prelude, an interface of `length` bytes, in place
/// of the standard library. The limits stay, for the inputs that follow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_set_prelude(
    session: *mut MilnerSession,
    source: *const c_char,
    length: usize,
) -> MilnerStatus {
    let restart = |session: &mut Session, prelude: Source| {
        let old = std::mem::replace(session, Session::with_prelude(prelude)?);
        session.options_mut().clone_from(old.options());
        Ok(String::new())
    };
    // SAFETY: the crate's contract.
    unsafe { submit(session, source, length, restart) }
}

/// Checks `length` bytes of definitions, in any encoding that a file may have. The answer is their
/// signature. On failure the status is that of the first diagnostic.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_check(
    session: *mut MilnerSession,
    source: *const c_char,
    length: usize,
) -> MilnerStatus {
    let check = |session: &mut Session, source: Source| {
        Ok(session.check(source).into_result()?.text().to_owned())
    };
    // SAFETY: the crate's contract.
    unsafe { submit(session, source, length, check) }
}

/// As `milner_session_check`, for one expression. The answer is its principal type.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_infer(
    session: *mut MilnerSession,
    source: *const c_char,
    length: usize,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    unsafe { submit(session, source, length, |session, source| session.infer(source)) }
}

/// The answer to the latest input; empty if that failed or the session is null. The string is the
/// session's, and lasts until its next input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_answer(session: *const MilnerSession) -> *const c_char {
    // SAFETY: the crate's contract.
    unsafe { session.as_ref() }.map_or(c"", |session| &session.answer).as_ptr()
}

/// One error of the latest input, counted from zero. Past the last, the status is
/// `MILNER_STATUS_BAD_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_diagnostic(
    session: *const MilnerSession,
    index: usize,
    out: *mut MilnerDiagnostic,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let (Some(session), Ok(out)) = (unsafe { (session.as_ref(), Out::one(out)) }) else {
        return MilnerStatus::NullPointer;
    };
    let Some(&(diagnostic, _)) = session.diagnostics.get(index) else {
        return MilnerStatus::BadArgument;
    };
    out.write([diagnostic]);
    MilnerStatus::Ok
}

/// Sets the most bytes, type nodes and steps for each input, and the flag that cancels. Zero means
/// the default limit, and `cancel` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn milner_session_set_limits(
    session: *mut MilnerSession,
    source_bytes: u64,
    nodes: u64,
    steps: u64,
    cancel: *const MilnerCancel,
) -> MilnerStatus {
    // SAFETY: the crate's contract.
    let (Some(this), cancel) = (unsafe { (session.as_mut(), cancel.as_ref()) }) else {
        return MilnerStatus::NullPointer;
    };
    let (options, default) = (this.session.options_mut(), Limits::default());
    let given_or = |given, default| if given == 0 { default } else { given };
    options.limits.source_bytes = given_or(source_bytes, default.source_bytes);
    options.limits.type_nodes = given_or(nodes, default.type_nodes);
    options.limits.steps = given_or(steps, default.steps);
    options.cancel = cancel.map(|cancel| cancel.0.clone());
    MilnerStatus::Ok
}
