//! One run of a child process under a time limit.

use std::io;
use std::process::{Command, ExitStatus};
use std::time::Duration;

pub struct Finished {
    /// `None` if it ran out of time.
    pub status: Option<ExitStatus>,
    pub elapsed: Duration,
    pub peak_bytes: u64,
    /// The start of its standard error.
    pub stderr: String,
}

/// Runs `command` in a process group of its own, which is ended whole however the run ends.
/// `keep_going` is called several times a second, and its error abandons the run.
#[cfg(unix)]
pub fn run(
    mut command: Command,
    limit: Duration,
    keep_going: impl Fn() -> io::Result<()>,
) -> io::Result<Finished> {
    use std::io::Read;
    use std::os::unix::process::CommandExt;
    use std::process::Stdio;
    use std::sync::mpsc;
    use std::thread;
    use std::time::Instant;

    use rustix::io::retry_on_intr;
    use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};
    use wait4::Wait4;

    const STDERR_BYTES: u64 = 1 << 16;
    const POLL: Duration = Duration::from_millis(100);

    keep_going()?;
    command.stdin(Stdio::null()).stderr(Stdio::piped()).process_group(0);
    let start = Instant::now();
    let mut child = command.spawn()?;
    let pid = Pid::from_child(&child);

    let (send_end, end) = mpsc::channel();
    thread::spawn(move || {
        // `NOWAIT` keeps the id reserved, so the signals below cannot reach a stranger.
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let _ = retry_on_intr(|| rustix::process::waitid(WaitId::Pid(pid), options));
        let _ = send_end.send(start.elapsed());
    });
    let (send_stderr, stderr) = mpsc::channel();
    let mut pipe = child.stderr.take().expect("a piped standard error");
    thread::spawn(move || {
        let mut kept = Vec::new();
        let _ = pipe.by_ref().take(STDERR_BYTES).read_to_end(&mut kept);
        let _ = send_stderr.send(kept);
        let _ = io::copy(&mut pipe, &mut io::sink());
    });

    let elapsed = loop {
        let left = limit.saturating_sub(start.elapsed());
        match end.recv_timeout(left.min(POLL)) {
            Ok(elapsed) => break Some(elapsed),
            Err(_) if left.is_zero() || keep_going().is_err() => break None,
            Err(_) => {}
        }
    };
    // The second signal is for a child that has left its group. Both fail if nothing is left.
    let _ = rustix::process::kill_process_group(pid, Signal::KILL);
    let _ = child.kill();
    let usage = child.wait4()?;
    keep_going()?;
    // A descendant outside the group may hold the pipe open for ever.
    let stderr = stderr.recv_timeout(Duration::from_secs(1)).unwrap_or_default();
    Ok(Finished {
        status: elapsed.map(|_| usage.status),
        elapsed: elapsed.unwrap_or(limit),
        peak_bytes: usage.rusage.maxrss,
        stderr: String::from_utf8_lossy(&stderr).into_owned(),
    })
}

#[cfg(not(unix))]
pub fn run(_: Command, _: Duration, _: impl Fn() -> io::Result<()>) -> io::Result<Finished> {
    Err(io::Error::new(io::ErrorKind::Unsupported, "measuring a process needs a Unix system"))
}
