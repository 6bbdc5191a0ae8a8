//! Where the log goes: the journal under systemd, else standard error.

use std::io::Write;

use log::{LevelFilter, Log, Metadata, Record};
use systemd_journal_logger::{JournalLog, connected_to_journal};

use crate::terminal::one_line;

/// Starts the log, at the level that `MSIGATE_LOG` names, or `info`.
pub(crate) fn start() {
    let journal = connected_to_journal()
        .then(JournalLog::new)
        .and_then(Result::ok);
    let journal = journal.map(|journal| journal.with_syslog_identifier("msigate".to_owned()));
    let level = std::env::var("MSIGATE_LOG")
        .ok()
        .and_then(|level| level.parse().ok());
    if log::set_boxed_logger(Box::new(Logger { journal })).is_ok() {
        log::set_max_level(level.unwrap_or(LevelFilter::Info));
    }
}

struct Logger {
    journal: Option<JournalLog>,
}

impl Log for Logger {
    /// Libraries log each retry, and may log a packet with a password in it.
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target().starts_with("msigate")
    }

    fn log(&self, record: &Record<'_>) {
        if !self.enabled(record.metadata()) {
            return;
        }
        let line = one_line(&record.args().to_string());
        let level = record.level();
        let sent = self.journal.as_ref().is_some_and(|journal| {
            let (mut entry, target) = (Record::builder(), record.target());
            journal
                .journal_send(
                    &entry
                        .level(level)
                        .target(target)
                        .args(format_args!("{line}"))
                        .build(),
                )
                .is_ok()
        });
        if !sent {
            let now = jiff::Timestamp::now();
            // A log that cannot be written must not stop the watch.
            let _ = writeln!(std::io::stderr(), "{now:.0} {level:5} {line}");
        }
    }

    fn flush(&self) {}
}
