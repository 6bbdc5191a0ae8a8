//! Where the ship is, and how that is known.

use std::time::Duration;

use jiff::Timestamp;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Now, Position};

/// An older position no longer holds anything back (E7).
const STALE: Duration = Duration::from_secs(12 * 3600);

/// Where a position came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum FixSource {
    /// The ship's sentences.
    Automatic,
    /// The operator.
    Manual,
    /// The configuration, for a platform that does not move.
    Fixed,
}

/// The ship's position at one moment.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// Where the ship was.
    pub position: Position,
    /// Who said so.
    pub source: FixSource,
    /// When, by [`Now::running`].
    pub at: Duration,
    /// The same in UTC, once two sources have agreed on the time.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    utc: Option<Timestamp>,
    /// The power has been off since, for a time that is not yet known.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    age_unknown: bool,
}

impl Fix {
    /// The ship was at `position` when [`Now::running`] was `at`.
    pub fn new(position: Position, source: FixSource, at: Duration) -> Self {
        Self {
            position,
            source,
            at,
            utc: None,
            age_unknown: false,
        }
    }

    /// The same after a start. The ship may have sailed on with the power off, so it filters nothing
    /// until [`dated`](Self::dated) finds its age (B12). Till then it is shown as `seemingly_off` older.
    pub fn after_power_off(self, seemingly_off: Duration) -> Self {
        Self {
            at: self.at.saturating_sub(seemingly_off),
            age_unknown: true,
            ..self
        }
    }

    /// The same with what a confirmed clock tells: its UTC, or after a power-off its age.
    pub fn dated(mut self, now: Now) -> Self {
        if now.confirmed && !self.age_unknown {
            self.utc = now.utc.checked_sub(self.age(now)).ok();
        } else if now.confirmed
            && let Some(utc) = self.utc
            && let Ok(age) = Duration::try_from(now.utc.duration_since(utc))
        {
            (self.at, self.age_unknown) = (now.running.saturating_sub(age), false);
        }
        self
    }

    /// Whether its age is known. It is not after a power-off, until two sources agree on the time.
    pub fn is_age_known(&self) -> bool {
        !self.age_unknown
    }

    /// Its UTC in whole seconds, as well as that is known.
    pub fn time(&self, now: Now) -> Timestamp {
        let by_age = || now.utc.checked_sub(self.age(now)).unwrap_or(now.utc);
        let utc = self.utc.filter(|_| self.age_unknown).unwrap_or_else(by_age);
        Timestamp::from_second(utc.as_second()).unwrap_or(utc)
    }

    /// How old it is. A fixed position never ages.
    pub fn age(&self, now: Now) -> Duration {
        match self.source {
            FixSource::Fixed => Duration::ZERO,
            FixSource::Automatic | FixSource::Manual => now.running.saturating_sub(self.at),
        }
    }

    pub(crate) fn is_stale(&self, now: Now) -> bool {
        self.age_unknown || self.age(now) > STALE
    }
}
