//! How far a long file has got, on a terminal.

use std::io::{IsTerminal, Write, stderr};
use std::time::{Duration, Instant};

use super::input::ShareRead;

/// The wait before the first showing, so that a short file shows none, and between showings.
const INTERVAL: Duration = Duration::from_millis(250);
/// Back to the left margin, and erase the line.
const ERASE: &str = "\r\x1b[K";
/// The most characters of a name, so that the line does not wrap, which would defeat the erasing.
const MAX_NAME: usize = 48;

pub(super) struct Progress {
    name: String,
    share: ShareRead,
    last: Instant,
    showing: bool,
}

impl Progress {
    /// None unless standard error is a terminal.
    pub(super) fn new(name: String, share: ShareRead) -> Option<Self> {
        let name = name
            .chars()
            .skip(name.chars().count().saturating_sub(MAX_NAME))
            .collect();
        stderr().is_terminal().then(|| Self {
            name,
            share,
            last: Instant::now(),
            showing: false,
        })
    }

    pub(super) fn update(&mut self) {
        if let Some(percent) = self
            .share
            .percent()
            .filter(|_| self.last.elapsed() >= INTERVAL)
        {
            (self.last, self.showing) = (Instant::now(), true);
            // Progress that cannot be shown is no reason to stop.
            let _ = write!(stderr(), "{ERASE}{}: {percent} %", self.name);
        }
    }

    /// Makes way for other output.
    pub(super) fn erase(&mut self) {
        if std::mem::take(&mut self.showing) {
            let _ = write!(stderr(), "{ERASE}");
        }
    }
}
