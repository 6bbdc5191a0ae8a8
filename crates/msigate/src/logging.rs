//! Where the log goes: the journal under systemd, else standard error.
//!
//! Both block their writer when they are not read, as the journal is not while its disk hangs.
//! So a thread of its own writes, and no alarm waits for it.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::time::Duration;

use jiff::Timestamp;
use log::{Level, LevelFilter, Log, Metadata, Record};
use msigate_api::terminal::one_line;
use systemd_journal_logger::{JournalLog, connected_to_journal};

/// The most lines that wait to be written. Further ones are counted.
const MAX_WAITING: usize = 1000;
/// How long the last lines may hold up an exit.
const LAST_LINES: Duration = Duration::from_secs(2);

static DROPPED: AtomicU64 = AtomicU64::new(0);

/// Starts the log, at the level that `MSIGATE_LOG` names, or `info`. Flush it before an exit.
pub(crate) fn start() {
    let (queue, entries) = mpsc::sync_channel(MAX_WAITING);
    let writer = std::thread::Builder::new()
        .name("log".to_owned())
        .spawn(move || write_all(entries));
    if writer.is_err() || log::set_boxed_logger(Box::new(Logger(queue))).is_err() {
        return;
    }
    log::set_max_level(LevelFilter::Info);
    match std::env::var("MSIGATE_LOG").map(|level| level.parse()) {
        Ok(Ok(level)) => log::set_max_level(level),
        Ok(Err(_)) => log::warn!("MSIGATE_LOG is ignored: expected error, warn, info or debug"),
        Err(_) => {}
    }
}

enum Entry {
    Line(Timestamp, Level, String),
    /// Dropped once the lines before it are written.
    Flush(#[expect(dead_code, reason = "its drop is the signal")] mpsc::Sender<()>),
}

struct Logger(SyncSender<Entry>);

impl Log for Logger {
    /// Libraries log each retry, and may log a packet with a password in it.
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("msigate")
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            let line = one_line(&record.args().to_string());
            let entry = Entry::Line(Timestamp::now(), record.level(), line);
            if self.0.try_send(entry).is_err() {
                DROPPED.fetch_add(1, Ordering::Relaxed);
            }
        }
    }

    fn flush(&self) {
        let (written, wait) = mpsc::channel();
        if self.0.try_send(Entry::Flush(written)).is_ok() {
            _ = wait.recv_timeout(LAST_LINES);
        }
    }
}

fn write_all(entries: Receiver<Entry>) {
    let journal = connected_to_journal()
        .then(JournalLog::new)
        .and_then(Result::ok)
        .map(|journal| journal.with_syslog_identifier("msigate".to_owned()));
    for entry in entries {
        if let Entry::Line(moment, level, line) = entry {
            write(journal.as_ref(), moment, level, &line);
        }
        if let dropped @ 1.. = DROPPED.swap(0, Ordering::Relaxed) {
            let line = format!("{dropped} lines of the log were dropped, as it was not being read");
            write(journal.as_ref(), Timestamp::now(), Level::Warn, &line);
        }
    }
}

fn write(journal: Option<&JournalLog>, moment: Timestamp, level: Level, line: &str) {
    let sent = journal.is_some_and(|journal| {
        let mut record = Record::builder();
        record.level(level).target("msigate");
        journal
            .journal_send(&record.args(format_args!("{line}")).build())
            .is_ok()
    });
    if !sent {
        // A log that cannot be written must not stop the gateway.
        _ = writeln!(std::io::stderr(), "{moment:.0} {level:5} {line}");
    }
}
