//! The buffer between a generator and the caller's writer. It knows where the fault went.

use std::io::{self, Write};

use crate::Summary;
use crate::fault::{BLAME, Fault, Site, Target};

const BUFFER_BYTES: usize = 1 << 16;

pub struct Output<'w> {
    writer: &'w mut dyn Write,
    buffer: Vec<u8>,
    /// The position reached by the text that has left the buffer.
    written: Position,
    sites: [u64; 2],
    target: Option<Target>,
    fault: Option<Fault>,
}

#[derive(Clone, Copy, Default)]
struct Position {
    bytes: u64,
    lines: u64,
    line_start: u64,
}

impl Position {
    fn after(self, text: &[u8]) -> Self {
        let last_newline = memchr::memrchr(b'\n', text);
        Self {
            bytes: self.bytes + text.len() as u64,
            lines: self.lines + memchr::memchr_iter(b'\n', text).count() as u64,
            line_start: last_newline.map_or(self.line_start, |at| self.bytes + at as u64 + 1),
        }
    }
}

impl<'w> Output<'w> {
    pub fn new(writer: &'w mut dyn Write, target: Option<Target>) -> Self {
        let (buffer, written) = Default::default();
        Self { writer, buffer, written, sites: [0; 2], target, fault: None }
    }

    pub fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    pub fn number(&mut self, number: u64) {
        self.text(itoa::Buffer::new().format(number));
    }

    /// Announces a site, and tells whether the error goes there.
    pub fn site(&mut self, site: Site) -> bool {
        let index = self.sites[site as usize];
        self.sites[site as usize] += 1;
        self.target.as_ref().is_some_and(|target| target.site == site && target.index == index)
    }

    /// Announces a site before an expression. When this returns true, the error has been planted
    /// and the caller must close a parenthesis after the expression. The error stands under a
    /// `fun`, so a value stays a value and no second error follows from it.
    pub fn site_before_expression(&mut self) -> bool {
        if !self.site(Site::Anywhere) {
            return false;
        }
        let Some(Target { mistake, .. }) = self.target else { return false };
        let (before, after) = mistake.text.split_once(BLAME).unwrap_or(("", mistake.text));
        self.text("(let _ = fun () -> (");
        self.text(before);
        self.blame(mistake.what);
        self.text(after);
        self.text(") in ");
        true
    }

    /// Records that the error starts with the next byte.
    pub fn blame(&mut self, what: &'static str) {
        let here = self.written.after(&self.buffer);
        let column = here.bytes - here.line_start + 1;
        self.fault = Some(Fault { line: here.lines + 1, column, what });
    }

    /// A point that `erase_from` can return to, until the next `drain`.
    pub fn mark(&self) -> usize {
        self.buffer.len()
    }

    pub fn erase_from(&mut self, mark: usize) {
        self.buffer.truncate(mark);
    }

    /// Hands the buffer to the writer if it is full.
    pub fn drain(&mut self) -> io::Result<()> {
        if self.buffer.len() < BUFFER_BYTES { Ok(()) } else { self.write_buffer() }
    }

    fn write_buffer(&mut self) -> io::Result<()> {
        self.writer.write_all(&self.buffer)?;
        self.written = self.written.after(&self.buffer);
        self.buffer.clear();
        Ok(())
    }

    pub fn sites(&self) -> [u64; 2] {
        self.sites
    }

    pub fn finish(mut self) -> io::Result<Summary> {
        self.write_buffer()?;
        self.writer.flush()?;
        Ok(Summary { bytes: self.written.bytes, lines: self.written.lines, fault: self.fault })
    }
}
