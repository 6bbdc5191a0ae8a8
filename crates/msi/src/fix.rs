//! Where the ship is, and how that is known.

use std::time::Duration;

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
}

impl Fix {
    /// The ship was at `position` when [`Now::running`] was `at`.
    pub fn new(position: Position, source: FixSource, at: Duration) -> Self {
        Self {
            position,
            source,
            at,
        }
    }

    /// How old it is. A fixed position never ages.
    pub fn age(&self, now: Now) -> Duration {
        match self.source {
            FixSource::Fixed => Duration::ZERO,
            FixSource::Automatic | FixSource::Manual => now.running.saturating_sub(self.at),
        }
    }

    pub(crate) fn is_stale(&self, now: Now) -> bool {
        self.age(now) > STALE
    }
}
