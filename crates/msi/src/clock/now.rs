//! The present, and when two clocks agree on it.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

/// 2020-01-01. An earlier date is a clock that was never set, or a GPS week number that rolled over.
pub(super) const EARLIEST: Timestamp = Timestamp::constant(1_577_836_800, 0);
/// Two clocks this close agree, and a correction this small is no step.
pub(super) const TOLERANCE: SignedDuration = SignedDuration::from_mins(2);

/// The present, in the three senses that the rules need.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Now {
    /// The best idea of UTC. It is for stamping and showing only, since it may be wrong and may jump.
    pub utc: Timestamp,
    /// UTC is at least this. Only this may end a message.
    pub not_before: Option<Timestamp>,
    /// How long the gateway has run, over all restarts. It never jumps, and runs every timer.
    pub running: Duration,
    /// Two sources agree on `utc`, or a time service keeps it.
    pub(crate) confirmed: bool,
    /// How far behind the dates of the messages `utc` is.
    pub(crate) slow_by: Duration,
}

impl Now {
    pub(super) fn new(utc: Timestamp, not_before: Option<Timestamp>, running: Duration) -> Self {
        Self {
            utc,
            not_before,
            running,
            confirmed: false,
            slow_by: Duration::ZERO,
        }
    }

    /// The moment `utc` of a replay, whose clock is right and has always run.
    pub fn replaying(utc: Timestamp) -> Self {
        let running = Duration::try_from(utc.as_duration()).unwrap_or_default();
        Self {
            confirmed: true,
            ..Self::new(utc, Some(utc), running)
        }
    }

    /// [`utc`](Self::utc) in whole seconds, as times are shown.
    pub fn stamp(self) -> Timestamp {
        Timestamp::from_second(self.utc.as_second()).unwrap_or(self.utc)
    }

    /// The same moment on a clock that nothing has confirmed, and that may say `utc`.
    pub fn unconfirmed(self, utc: Timestamp) -> Self {
        Self::new(utc, None, self.running)
    }

    /// The UTC by which to complete the dates in a text that was heard at the running time `heard`.
    /// Of two clocks it is the later, which can only put an end off.
    pub(crate) fn date_of(self, heard: Duration) -> Option<Timestamp> {
        let age = self.running.saturating_sub(heard);
        self.not_before
            .and(later(self.utc, self.slow_by).checked_sub(age).ok())
    }
}

pub(super) fn agree(one: Timestamp, other: Timestamp) -> bool {
    one.duration_since(other).abs() <= TOLERANCE
}

pub(super) fn later(moment: Timestamp, elapsed: Duration) -> Timestamp {
    moment.checked_add(elapsed).unwrap_or(moment)
}
