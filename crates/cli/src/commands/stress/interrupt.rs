//! Ctrl-C and `kill`, put off until the running checker is ended and the programs are removed.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

/// The signal that has arrived, or 0.
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    pub fn watch() -> io::Result<Self> {
        let arrived = Arc::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(signal, Arc::clone(&arrived), signal as usize)?;
        }
        Ok(Self(arrived))
    }

    /// Fails once a signal has arrived.
    pub fn check(&self) -> io::Result<()> {
        match self.0.load(Ordering::Relaxed) {
            0 => Ok(()),
            _ => Err(io::Error::other("interrupted")),
        }
    }

    /// A writer that fails once a signal has arrived.
    pub fn guard(&self, writer: impl Write) -> impl Write {
        Guarded { interrupt: self, writer }
    }

    /// Lets a signal that has arrived end the process.
    pub fn resume(self) {
        if let signal @ 1.. = self.0.load(Ordering::Relaxed) {
            // If this fails, the caller goes on to report the interruption as an error.
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

struct Guarded<'a, W> {
    interrupt: &'a Interrupt,
    writer: W,
}

impl<W: Write> Write for Guarded<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.interrupt.check()?;
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
