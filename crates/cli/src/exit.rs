//! How a command ends: its exit code, and the message of a failure.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use milner::Verdict;

use crate::render::printable;

/// The exit codes, as `--help` lists them.
pub const HELP: &str = "\
Exit codes:
  0  success; the input is well typed
  1  the input is wrong: a syntax or type error
  2  bad usage, or a file that cannot be read or written
  3  no verdict: an unsupported construct, or a limit was reached";

/// An exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The input is well typed, or the command did its job.
    Success = 0,
    /// The input has a syntax or type error.
    WrongInput = 1,
    /// Bad usage, or a file that cannot be read or written.
    Usage = 2,
    /// An unsupported construct, or a limit was reached.
    NoVerdict = 3,
}

impl Status {
    /// The status of two inputs together. An error stands even if another input has no verdict.
    pub fn worst(self, other: Self) -> Self {
        let by_gravity = [Self::Usage, Self::WrongInput, Self::NoVerdict];
        by_gravity.into_iter().find(|&status| status == self || status == other).unwrap_or(self)
    }
}

impl From<Verdict> for Status {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::WellTyped => Self::Success,
            Verdict::IllTyped => Self::WrongInput,
            Verdict::Unreadable => Self::Usage,
            _ => Self::NoVerdict,
        }
    }
}

/// A write whose reader closed the pipe counts as done, so that the verdict still gets out.
pub fn ignore_closed_pipe(written: io::Result<()>) -> io::Result<()> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        _ => written,
    }
}

/// `Ok` when the command has itself said all there is to say, whatever the status.
pub type Outcome = Result<Status, Failure>;

/// Why a command stopped early.
#[derive(Debug)]
pub struct Failure {
    status: Status,
    message: Option<String>,
}

impl Failure {
    /// Prints `milner: MESSAGE` on standard error and exits with `status`.
    pub fn new(status: Status, message: impl Display) -> Self {
        Self { status, message: Some(message.to_string()) }
    }

    /// Arguments that parse but make no sense.
    pub fn usage(message: impl Display) -> Self {
        Self::new(Status::Usage, message)
    }

    /// A file that cannot be used; `action` is a verb such as "read".
    pub fn file(action: &str, path: &Path, error: impl Display) -> Self {
        let path = printable(&path.to_string_lossy());
        Self::usage(format_args!("cannot {action} {path}: {error}"))
    }
}

/// An error on a standard stream. A reader that closed the pipe has seen all that it wants.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self { status: Status::Success, message: None },
            _ => Self::usage(error),
        }
    }
}

/// Reports a failure, if there was one, and gives the process's exit code.
pub fn finish(outcome: Outcome) -> ExitCode {
    let status = outcome.unwrap_or_else(|failure| {
        if let Some(message) = failure.message {
            // With standard error closed as well, the exit code is all that is left to say.
            let _ = writeln!(io::stderr(), "milner: {message}");
        }
        failure.status
    });
    ExitCode::from(status as u8)
}
