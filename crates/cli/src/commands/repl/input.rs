//! Lines from a terminal, with editing and history, or from a pipe.

use std::collections::VecDeque;
use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

const HISTORY_LENGTH: usize = 1000;
/// How long a pipe gets to show whether a complete phrase goes on. A program that is waiting for
/// the answer avoids the delay by ending its phrases with `;;`.
const PIPE_PATIENCE: Duration = Duration::from_millis(100);

pub enum Event {
    /// A line, without its ending.
    Line(Vec<u8>),
    /// Ctrl-C.
    Cancel,
    End,
}

enum Origin {
    Terminal { editor: Box<DefaultEditor>, history: Option<PathBuf> },
    Pipe(Receiver<io::Result<Vec<u8>>>),
}

pub struct Input {
    origin: Origin,
    /// Lines that have arrived, such as the rest of a paste.
    waiting: VecDeque<io::Result<Vec<u8>>>,
}

impl Input {
    /// A line of more than `longest` bytes is an error.
    pub fn open(keeps_history: bool, longest: u64) -> io::Result<Self> {
        let origin = if io::stdin().is_terminal() {
            let config = Config::builder().max_history_size(HISTORY_LENGTH);
            let editor = config.and_then(|config| DefaultEditor::with_config(config.build()));
            let mut editor = Box::new(editor.map_err(io::Error::other)?);
            let history = keeps_history.then(history_file).flatten();
            // There is none the first time.
            let _ = history.as_ref().map(|file| editor.load_history(file));
            Origin::Terminal { editor, history }
        } else {
            Origin::Pipe(read_in_background(longest)?)
        };
        Ok(Self { origin, waiting: VecDeque::new() })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self.origin, Origin::Terminal { .. })
    }

    pub fn next(&mut self, prompt: &str) -> io::Result<Event> {
        if let Some(line) = self.waiting.pop_front() {
            return line.map(Event::Line);
        }
        let (editor, history) = match &mut self.origin {
            Origin::Pipe(lines) => {
                return lines.recv().map_or(Ok(Event::End), |line| line.map(Event::Line));
            }
            Origin::Terminal { editor, history } => (editor, history),
        };
        match editor.readline(prompt) {
            Ok(text) => {
                // A history that cannot be saved is no reason to stop.
                let _ = editor.add_history_entry(&text);
                let _ = history.as_ref().map(|file| editor.append_history(file));
                self.waiting.extend(text.split('\n').map(|line| Ok(line.into())));
                self.next(prompt)
            }
            Err(ReadlineError::Interrupted) => Ok(Event::Cancel),
            Err(ReadlineError::Eof) => Ok(Event::End),
            Err(error) => Err(io::Error::other(error)),
        }
    }

    /// The next line, if nobody has yet to type it.
    pub fn peek(&mut self) -> Option<&[u8]> {
        if let (Origin::Pipe(lines), true) = (&self.origin, self.waiting.is_empty()) {
            self.waiting.extend(lines.recv_timeout(PIPE_PATIENCE));
        }
        self.waiting.front()?.as_deref().ok()
    }

    /// Forgets the rest of a paste.
    pub fn discard(&mut self) {
        self.waiting.clear();
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let in_home = || Some(std::env::home_dir()?.join(".local/state"));
    let folder = state.filter(|state| state.is_absolute()).or_else(in_home)?.join("milner");
    std::fs::create_dir_all(&folder).ok().map(|()| folder.join("history"))
}

/// A thread does the reading, so that [`Input::peek`] can give up on a line.
fn read_in_background(longest: u64) -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, lines) = sync_channel(256);
    std::thread::Builder::new().spawn(move || {
        let send = |line: &[u8]| sender.send(Ok(line.to_vec())).is_ok();
        if let Err(error) = for_each_line(&mut io::stdin().lock(), longest, send) {
            let _ = sender.send(Err(error));
        }
    })?;
    Ok(lines)
}

/// Stops when `visit` returns false.
fn for_each_line(
    reader: &mut impl BufRead,
    longest: u64,
    mut visit: impl FnMut(&[u8]) -> bool,
) -> io::Result<()> {
    // UTF-16 has to be decoded before it can be cut into lines, and nobody types it.
    let is_wide = matches!(reader.fill_buf()?, [0xff | 0xfe | 0, ..] | [_, 0, ..]);
    let mut text = Vec::new();
    loop {
        text.clear();
        let mut limited = reader.take(longest.saturating_add(1));
        match if is_wide {
            limited.read_to_end(&mut text)
        } else {
            limited.read_until(b'\n', &mut text)
        }? {
            0 => return Ok(()),
            length if length as u64 > longest => return Err(io::ErrorKind::FileTooLarge.into()),
            _ => {}
        }
        let decoded = milner::Source::new("", &text);
        let lines = decoded.text().strip_suffix(b"\n").unwrap_or(decoded.text());
        if !lines.split(|&byte| byte == b'\n').all(&mut visit) {
            return Ok(());
        }
    }
}
