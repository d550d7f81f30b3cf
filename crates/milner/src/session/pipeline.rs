//! Parsing and checking a source in batches small enough to stay in the cache, on one thread or
//! with the parser on a second.

use std::sync::mpsc::{channel, sync_channel};

use milner_ast::{Ast, Item, Symbol, on_own_stack};
use milner_infer::{Checker, SharedNames};
use milner_syntax::{Parser, SyntaxError};

use super::files::{INPUT, parser, syntax_error};
use super::{Options, Source};

/// The bytes of source in a batch, on one thread and on two.
const BATCH: [usize; 2] = [4 << 10, 16 << 10];
/// How many batches the parser may be ahead.
const LEAD: usize = 8;
/// A smaller source is done before a thread has paid for itself.
const WORTH_A_THREAD: usize = 64 << 10;

#[derive(Default)]
struct Batch {
    ast: Ast,
    items: Vec<Item>,
    /// Names in the items that were last seen a while ago.
    recalled: Vec<Symbol>,
    /// How the source ends, if it does after these items.
    end: Option<Result<(), SyntaxError>>,
}

impl Batch {
    fn fill(&mut self, parser: &mut Parser, names: &SharedNames, bytes: usize) {
        self.ast.clear();
        self.items.clear();
        let (mut names, stop) = (names.lock(), parser.offset() + bytes);
        while self.end.is_none() && parser.offset() < stop {
            match parser.next_item(&mut names, &mut self.ast) {
                Ok(Some(item)) => self.items.push(item),
                end => self.end = Some(end.map(drop)),
            }
        }
        self.recalled.clear();
        self.recalled.extend(names.recalled());
    }

    /// Says whether another batch is wanted.
    fn check(&mut self, checker: &mut Checker, count: &mut usize) -> bool {
        *count += self.items.len();
        checker.prefetch(&self.recalled);
        let goes_on = checker.check_items(&self.ast, &self.items);
        match self.end.take() {
            Some(Err(error)) => checker.report(syntax_error(INPUT, error)),
            Some(Ok(())) => {}
            None => return goes_on,
        }
        false
    }
}

/// Checks the items of the open input, and says how many there were.
pub(super) fn check_all(
    checker: &mut Checker,
    names: &SharedNames,
    source: &Source,
    options: &Options,
) -> usize {
    let (mut parser, mut count) = (parser(source, &options.limits), 0);
    let is_threaded = options.threads > 1 && source.text().len() >= WORTH_A_THREAD;
    if !is_threaded || !check_while_parsing(checker, names, &mut parser, &mut count) {
        let mut batch = Batch::default();
        batch.fill(&mut parser, names, BATCH[0]);
        while batch.check(checker, &mut count) {
            batch.fill(&mut parser, names, BATCH[0]);
        }
    }
    count
}

/// Returns false, having done nothing, if no thread can be started.
fn check_while_parsing(
    checker: &mut Checker,
    names: &SharedNames,
    parser: &mut Parser,
    count: &mut usize,
) -> bool {
    let ((send_full, full), (send_empty, empty)) = (sync_channel(LEAD), channel());
    let parse = move || {
        loop {
            let mut batch: Batch = empty.try_recv().unwrap_or_default();
            batch.ast.reclaim();
            batch.fill(parser, names, BATCH[1]);
            let is_last = batch.end.is_some();
            if send_full.send(batch).is_err() || is_last {
                break;
            }
        }
    };
    std::thread::scope(|scope| {
        let started =
            std::thread::Builder::new().spawn_scoped(scope, || on_own_stack(parse)).is_ok();
        for mut batch in full {
            if !batch.check(checker, count) {
                break;
            }
            // The parser may have finished, and then needs no batch back.
            let _ = send_empty.send(batch);
        }
        started
    })
}
