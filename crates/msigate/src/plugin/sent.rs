//! The sentences that the IEC 61162 ports have sent, so that no receiver takes them for news.

use std::sync::Arc;

use iec61162::Line;
use tokio::sync::broadcast::error::TryRecvError;
use tokio::sync::broadcast::{self, Receiver, Sender};

/// Sentences that may wait for a receiver, which looks twice a second. A port sends at most 560 in a second.
const BACKLOG: usize = 2048;

#[derive(Clone)]
pub(crate) struct SentSentences(Sender<Arc<Line>>);

/// What one receiver has yet to be told of them.
pub(crate) struct Unnoted(Receiver<Arc<Line>>);

impl SentSentences {
    pub(crate) fn new() -> Self {
        Self(broadcast::channel(BACKLOG).0)
    }

    /// Call it before `sentence` is written.
    pub(crate) fn add(&self, sentence: &str) {
        if let Ok(line) = Line::parse(sentence) {
            _ = self.0.send(line.into());
        }
    }

    pub(crate) fn follow(&self) -> Unnoted {
        Unnoted(self.0.subscribe())
    }
}

impl Iterator for Unnoted {
    type Item = Arc<Line>;

    /// More may come after a `None`.
    fn next(&mut self) -> Option<Arc<Line>> {
        loop {
            match self.0.try_recv() {
                Err(TryRecvError::Lagged(_)) => {}
                next => return next.ok(),
            }
        }
    }
}
