//! Time, for a board whose wall clock is not to be trusted.

use std::time::Duration;

use jiff::Timestamp;

/// The present, in the three senses that the rules need.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Now {
    /// The best idea of UTC. It is for stamping and showing only, since it may be wrong and may jump.
    pub utc: Timestamp,
    /// UTC is at least this. Only this may end a message.
    pub not_before: Option<Timestamp>,
    /// How long the watch has been kept, over all restarts. It never jumps, and runs every timer.
    pub running: Duration,
}

impl Now {
    /// The moment `utc` of a replay, whose clock is right and has always run.
    pub fn replaying(utc: Timestamp) -> Self {
        let running = Duration::try_from(utc.as_duration()).unwrap_or_default();
        Self {
            utc,
            not_before: Some(utc),
            running,
        }
    }

    /// The same moment on a clock that nothing has confirmed, and that may say `utc`.
    pub fn unconfirmed(self, utc: Timestamp) -> Self {
        Self {
            utc,
            not_before: None,
            ..self
        }
    }
}
