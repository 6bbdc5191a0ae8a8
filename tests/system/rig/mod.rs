//! What the system tests share: the daemon, serial lines, and waiting.

pub(crate) mod audio;
mod broker;
mod clock;
mod daemon;
mod lines;
mod link;
pub(crate) mod network;
mod pty;
pub(crate) mod shore;
pub(crate) mod traffic;

use std::net::TcpListener;
use std::path::PathBuf;
use std::process::{Child, Command, Output};
use std::sync::atomic::{AtomicU16, Ordering};
use std::time::{Duration, Instant};

pub(crate) use broker::{Broker, Subscriber};
pub(crate) use clock::FakeClock;
pub(crate) use daemon::Daemon;
pub(crate) use lines::Lines;
pub(crate) use link::{Link, Weather};
pub(crate) use pty::Pty;

/// Long, since it only bounds a test that has failed, on a machine that may be busy.
pub(crate) const DEADLINE: Duration = Duration::from_secs(120);

/// Polls until `probe` gives something.
#[track_caller]
pub(crate) fn wait_for<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(start.elapsed() < DEADLINE, "gave up waiting for {what}");
        std::thread::sleep(
            (start.elapsed() / 10).clamp(Duration::from_millis(10), Duration::from_millis(250)),
        );
    }
}

/// The binary under test.
pub(crate) fn msigate() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_msigate"));
    command
        .env_remove("JOURNAL_STREAM")
        .env_remove("NOTIFY_SOCKET");
    command
}

/// What a command printed, if it succeeded.
#[track_caller]
pub(crate) fn stdout(output: Output) -> String {
    assert!(
        output.status.success(),
        "{}: {}",
        output.status,
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// A file of the corpus of real traffic.
pub(crate) fn corpus(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("MSIGATE_CORPUS").expect("MSIGATE_CORPUS is not set")).join(name)
}

/// A loopback port that is free, and below those that the kernel hands out, so that it stays free.
pub(crate) fn free_port() -> u16 {
    static NEXT: AtomicU16 = AtomicU16::new(0);
    let first = (std::process::id() % 100) as u16 * 200;
    loop {
        let port = 11_000 + (first + NEXT.fetch_add(1, Ordering::Relaxed)) % 20_000;
        if TcpListener::bind(("127.0.0.1", port)).is_ok() {
            return port;
        }
    }
}

/// A process that is killed when the test ends.
pub(crate) struct Process(pub(crate) Child);

impl Process {
    #[track_caller]
    pub(crate) fn spawn(command: &mut Command) -> Self {
        let program = command.get_program().display().to_string();
        Self(command.spawn().unwrap_or_else(|error| {
            panic!("cannot run {program}: {error}; `make test` installs it")
        }))
    }

    /// Ends it with SIGTERM, and waits for that.
    pub(crate) fn stop(mut self) {
        self.signal(rustix::process::Signal::TERM);
        self.0.wait().unwrap();
    }

    pub(crate) fn signal(&self, signal: rustix::process::Signal) {
        rustix::process::kill_process(rustix::process::Pid::from_child(&self.0), signal).unwrap();
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}
