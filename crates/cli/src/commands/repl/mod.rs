//! `milner repl`: phrases in, types out.

mod input;
mod phrase;

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use milner::{ErrorKind, Report, Session, Source};

use self::input::{Event, Input};
use self::phrase::Phrase;
use super::{check, explain, infer, unify};
use crate::exit::{Failure, Outcome, Status, ignore_closed_pipe};
use crate::limits::LimitFlags;
use crate::render::{Problem, Severity, say, show_report_below};

const NAME: &str = "<stdin>";
const HELP: &str = "\
Type a definition or an expression. It ends at `;;`, or at the end of a line
if it is complete.

  #annotate EXPR    the expression with the types of its binders
  #explain EXPR     the steps that give the expression its type
  #unify A = B; …   the most general unifier of some equations
  #help             this text
  #quit             leave; so does Ctrl-D

Ctrl-C drops the phrase being typed or checked.";

#[derive(clap::Args)]
#[command(after_help = HELP)]
pub struct Args {
    /// Turn generalization off inside expressions, so that a name bound by let has one type
    #[arg(long)]
    mono: bool,
    /// Look for modules in DIR; may be repeated
    #[arg(short = 'I', value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Neither read nor write the history file
    #[arg(long)]
    no_history: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

struct Repl {
    session: Session,
    input: Input,
    phrase: Phrase,
    /// Set by Ctrl-C during a check.
    cancel: Arc<AtomicBool>,
    /// The worst of the phrases so far.
    status: Status,
    has_quit: bool,
}

pub fn run(args: Args) -> Outcome {
    let (mut session, cancel) = (Session::new(), Arc::new(AtomicBool::new(false)));
    let options = session.options_mut();
    (options.expression_types, options.let_polymorphism) = (true, !args.mono);
    (options.limits, options.cancel) = (args.limits.limits(), Some(cancel.clone()));
    options.include = check::include_folders(&args.include)?;
    let input = Input::open(!args.no_history, options.limits.source_bytes)?;
    if input.is_terminal() {
        signal_hook::flag::register(signal_hook::consts::SIGINT, cancel.clone())?;
        say(concat!(
            "milner ",
            env!("CARGO_PKG_VERSION"),
            ". Type #help for help, #quit to leave."
        ));
    }
    let (phrase, status) = (Phrase::default(), Status::Success);
    let mut repl = Repl { session, input, phrase, cancel, status, has_quit: false };
    match repl.read_phrases() {
        Ok(_) if repl.input.is_terminal() => Ok(Status::Success),
        outcome => outcome.map(|last| last.worst(repl.status)),
    }
}

impl Repl {
    fn read_phrases(&mut self) -> Outcome {
        while !self.has_quit {
            let event = self.input.next(if self.phrase.is_empty() { "# " } else { "  " });
            self.cancel.store(false, Ordering::Relaxed);
            match event {
                Ok(Event::Line(line)) => self.take_line(&line)?,
                Ok(Event::Cancel) => self.phrase.clear(),
                Ok(Event::End) => {
                    return self.answer(self.phrase.text().len(), true).map(|_| Status::Success);
                }
                Err(error) if error.kind() == io::ErrorKind::FileTooLarge => {
                    let message = "the limit on source size was reached";
                    return Ok(Problem::new(Severity::Limit, NAME, message).show());
                }
                Err(error) => return Err(error.into()),
            };
            if self.cancel.load(Ordering::Relaxed) {
                self.phrase.clear();
                self.input.discard();
            }
        }
        Ok(Status::Success)
    }

    fn take_line(&mut self, line: &[u8]) -> Result<(), Failure> {
        if self.phrase.ends_in_case() && !self.phrase.is_continued_by(line) {
            self.answer(self.phrase.text().len(), false)?;
        }
        if self.phrase.is_empty() && self.input.is_terminal() {
            self.phrase.lines_before = 0;
        }
        self.phrase.push_line(line);
        while let Some(end) = self.phrase.next_terminator().filter(|_| !self.has_quit) {
            self.answer(end, false)?;
        }
        if self.phrase.is_empty() || self.has_quit || self.phrase.ends_in_case() {
            return Ok(());
        }
        if !self.input.peek().is_some_and(|next| self.phrase.is_continued_by(next)) {
            self.answer(self.phrase.text().len(), false)?;
        }
        Ok(())
    }

    /// Answers the phrase's text up to `end` and drops it, unless more text could complete it.
    fn answer(&mut self, end: usize, is_last: bool) -> Result<(), Failure> {
        let text = self.phrase.text()[..end].to_vec();
        let status = match text.trim_ascii_start() {
            [b'#', first, ..] if first.is_ascii_alphabetic() => self.directive(&text)?,
            _ => {
                // An error at the end of the input belongs on the last line, not after it.
                let source = Source::new(NAME, if is_last { text.trim_ascii_end() } else { &text });
                let report = self.session.check(source);
                match last_error(&report) {
                    Some(ErrorKind::Incomplete) if !is_last => return Ok(()),
                    Some(ErrorKind::Cancelled) => {
                        say("\nInterrupted.");
                        self.phrase.clear();
                        return Ok(());
                    }
                    _ => {}
                }
                let signature = report.signature().map_or("", |signature| signature.text());
                ignore_closed_pipe(io::stdout().write_all(signature.as_bytes()))?;
                show_report_below(self.phrase.lines_before, NAME, &report)
            }
        };
        self.status = self.status.worst(status);
        self.phrase.consume(end);
        Ok(())
    }

    fn directive(&mut self, text: &[u8]) -> Outcome {
        let whole = text.strip_suffix(b";;").unwrap_or(text);
        let start = whole.len() - whole.trim_ascii_start().len();
        let letters = whole[start + 1..].iter().take_while(|byte| byte.is_ascii_alphabetic());
        let end = start + 1 + letters.count();
        let (argument, out) = (whole[end..].trim_ascii(), &mut io::stdout().lock());
        Ok(match &whole[start..end] {
            b"#annotate" => infer::annotate(&mut self.session, argument, out)?,
            b"#explain" => {
                explain::explain(argument, !self.session.options().let_polymorphism, out)?
            }
            b"#unify" => {
                let lines = argument.split(|&byte| byte == b';').map(<[u8]>::trim_ascii);
                let equations = lines.collect::<Vec<_>>().join(&b'\n');
                unify::unify("<equations>", &equations, unify::Options::default(), out)?
            }
            b"#help" => ignore_closed_pipe(writeln!(out, "{HELP}")).map(|()| Status::Success)?,
            b"#quit" => {
                self.has_quit = true;
                Status::Success
            }
            _ => {
                let message = "unknown directive; #help lists them";
                let problem =
                    Problem::at(Severity::Error, &Source::new(NAME, text), start..end, message);
                problem.below(self.phrase.lines_before).show()
            }
        })
    }
}

/// What stopped the check of a phrase. No more text can complete a file that the phrase uses.
fn last_error(report: &Report) -> Option<ErrorKind> {
    let last = report.diagnostics().last()?;
    (last.file() == NAME || last.kind() != ErrorKind::Incomplete).then(|| last.kind())
}
