//! Ctrl-C and `kill`, put off until the running checker is ended and the programs are removed.

use std::io;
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

    /// Lets a signal that has arrived end the process.
    pub fn resume(self) {
        if let signal @ 1.. = self.0.load(Ordering::Relaxed) {
            // If this fails, the caller goes on to report the interruption as an error.
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}
