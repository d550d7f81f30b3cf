//! A checker's command line, and what the end of its process says about a program.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

use serde::Serialize;

use super::process::Finished;

const PLACEHOLDER: &str = "{}";

/// How runtimes that exit with an ordinary code start a line when they die: OCaml's exits 2 on a
/// stack overflow, as `ocamlc` does on a type error.
const LAST_WORDS: [&str; 5] = [
    "Fatal error",
    ">> Fatal error",
    "Uncaught exception",
    "Exception in thread",
    "Traceback (most recent call last)",
];

#[derive(Clone)]
pub struct Checker {
    /// Its heading in tables and plots; safe to print.
    pub name: String,
    /// Its command, as the user gave it.
    pub line: String,
    program: PathBuf,
    arguments: Vec<String>,
    /// Whether it is this program, whose only code for a wrong input is 1.
    own: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Accepted,
    Rejected,
    #[serde(rename = "no-verdict")]
    Undecided,
    Crashed,
    TimedOut,
}

impl Verdict {
    /// Whether it says that the program is well typed or that it is not.
    pub fn is_answer(self) -> bool {
        matches!(self, Self::Accepted | Self::Rejected)
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Accepted => "accepted",
            Self::Rejected => "rejected",
            Self::Undecided => "no verdict",
            Self::Crashed => "crashed",
            Self::TimedOut => "timed out",
        }
    }
}

/// One checker on one program.
#[derive(Serialize)]
pub struct Run {
    pub verdict: Verdict,
    pub seconds: f64,
    pub peak_bytes: u64,
    /// How a checker that did not accept the program ended, and its most telling line.
    pub message: Option<String>,
}

impl Checker {
    pub fn own() -> io::Result<Self> {
        let checker = Self::parse("milner check --quiet {}").map_err(io::Error::other)?;
        Ok(Self { program: std::env::current_exe()?, own: true, ..checker })
    }

    /// Splits `line` into words by a shell's rules for quotes, with nothing expanded.
    pub fn parse(line: &str) -> Result<Self, &'static str> {
        let words = shlex::split(line).ok_or("a quote is not closed")?;
        let (program, arguments) = words.split_first().ok_or("the command is empty")?;
        if !arguments.iter().any(|argument| argument.contains(PLACEHOLDER)) {
            return Err("the command needs an argument with {}, which stands for the file");
        }
        let program = PathBuf::from(program);
        let name = printable(&program.file_name().unwrap_or_default().to_string_lossy(), 12);
        Ok(Self { name, line: line.to_owned(), program, arguments: arguments.to_vec(), own: false })
    }

    pub fn command(&self, file: &Path) -> Command {
        let fill = |argument: &String| -> OsString {
            argument.split(PLACEHOLDER).map(OsStr::new).collect::<Vec<_>>().join(file.as_os_str())
        };
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(fill)).stdout(Stdio::null());
        command
    }

    pub fn judge(&self, finished: &Finished) -> Run {
        let lines = || finished.stderr.lines().filter(|line| !line.trim().is_empty());
        let last_words = lines().find(|line| LAST_WORDS.iter().any(|w| line.starts_with(w)));
        let verdict = match finished.status.as_ref().map(ExitStatus::code) {
            None => Verdict::TimedOut,
            Some(Some(0)) => Verdict::Accepted,
            _ if last_words.is_some() => Verdict::Crashed,
            Some(Some(3)) => Verdict::Undecided,
            Some(Some(1)) => Verdict::Rejected,
            // From 101 on are a Rust panic, and wrappers that pass on a signal or their own failure.
            Some(Some(2..=100)) if !self.own => Verdict::Rejected,
            Some(_) => Verdict::Crashed,
        };
        let error = lines().find(|line| line.starts_with("Error") || line.starts_with("error"));
        let message = finished.status.filter(|status| !status.success()).map(|status| {
            match last_words.or(error).or(lines().next()) {
                Some(line) => format!("{status}; {}", line.chars().take(200).collect::<String>()),
                None => status.to_string(),
            }
        });
        let seconds = finished.elapsed.as_secs_f64();
        Run { verdict, seconds, peak_bytes: finished.peak_bytes, message }
    }
}

/// At most `width` characters of `text`, with escapes for those that act on a terminal or that
/// XML forbids.
pub fn printable(text: &str, width: usize) -> String {
    let mut shown = Vec::new();
    for character in text.chars() {
        match character {
            '\\' | '\'' | '"' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    if shown.len() > width {
        shown.truncate(width.saturating_sub(1));
        shown.push('…');
    }
    shown.into_iter().collect()
}
