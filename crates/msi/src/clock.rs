//! Time, for a board whose wall clock is not to be trusted.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

/// 2020-01-01. An earlier date is a clock that was never set, or a GPS week number that rolled over.
const EARLIEST: Timestamp = Timestamp::constant(1_577_836_800, 0);
/// Two clocks this close agree, and a correction this small is no step.
const TOLERANCE: SignedDuration = SignedDuration::from_mins(2);
/// A clock that has run evenly for this long since a modest step is believed without a witness.
const STEADY: Duration = Duration::from_secs(24 * 3600);
/// The longest step that steadiness alone makes good: a spell in port with the power off.
const MODEST_STEP: SignedDuration = SignedDuration::from_hours(30 * 24);
/// A ship gives the time every few seconds. After this long it has stopped doing so.
const SHIP_SILENT: Duration = Duration::from_secs(3600);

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

    /// [`utc`](Self::utc) in whole seconds, as times are shown.
    pub fn stamp(self) -> Timestamp {
        Timestamp::from_second(self.utc.as_second()).unwrap_or(self.utc)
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

/// Makes [`Now`] from the monotonic clock, the system's clock and the ship's.
///
/// It believes a step backward at once, since that ends nothing. It believes a step forward only as
/// far as a second witness bears it out: the other clock, or the time of issue of a message.
/// It can be stored, and then counts the time that the power was off as such a step.
///
/// When the ship's sentences stop, their last time is carried on until the system's clock agrees
/// with it or is set. A system clock that nobody sets drifts just as much, from a worse start.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Clock {
    running: Duration,
    /// UTC was at least this at `running`.
    proven: Option<Timestamp>,
    /// Preferred to the system's clock.
    #[serde(skip)]
    ship: Option<ShipTime>,
    /// UTC at `running` by the preferred clock, and for how long that has not stepped.
    #[serde(skip)]
    shown: Option<(Timestamp, Duration)>,
}

/// The time by the ship's sentences.
#[derive(Debug, Clone)]
struct ShipTime {
    /// UTC at the clock's `running`.
    utc: Timestamp,
    /// How long ago the ship last gave it.
    age: Duration,
    /// How far the system's clock was ahead of it then.
    system_lead: Option<SignedDuration>,
}

impl ShipTime {
    /// The same after `elapsed`, unless the system's clock has become the better one.
    fn carried_on(self, elapsed: Duration, system: Timestamp) -> Option<Self> {
        let utc = self.utc.checked_add(elapsed).unwrap_or(self.utc);
        let age = self.age.saturating_add(elapsed);
        let lead = system.duration_since(utc);
        let first_lead = self.system_lead.unwrap_or(lead);
        let was_set = system >= EARLIEST && (lead - first_lead).abs() > TOLERANCE;
        let gives_way = age >= SHIP_SILENT && (was_set || agree(utc, system));
        (!gives_way).then_some(Self {
            utc,
            age,
            system_lead: Some(first_lead),
        })
    }
}

impl Clock {
    /// Moves on by `elapsed` on the monotonic clock, to where the system's clock says `system`.
    pub fn advance(&mut self, elapsed: Duration, system: Timestamp) -> Now {
        let later = |moment: Timestamp| moment.checked_add(elapsed).unwrap_or(moment);
        self.running = self.running.saturating_add(elapsed);
        self.ship = (self.ship.take()).and_then(|ship| ship.carried_on(elapsed, system));
        self.proven = self.proven.map(later);

        let utc = self.ship.as_ref().map_or(system, |ship| ship.utc);
        let steady = match self.shown {
            Some((shown, steady)) if agree(later(shown), utc) => steady.saturating_add(elapsed),
            _ => Duration::ZERO,
        };
        self.shown = Some((utc, steady));
        if utc < EARLIEST {
            return Now {
                utc: self.proven.unwrap_or(utc),
                not_before: None,
                running: self.running,
            };
        }
        let believed = self.proven.is_none_or(|proven| {
            let step = utc.duration_since(proven);
            step <= TOLERANCE || (step <= MODEST_STEP && steady >= STEADY)
        });
        if believed {
            self.proven = Some(utc);
        } else if self.ship.is_some() {
            self.witness(if agree(utc, system) { utc } else { system });
        }
        Now {
            utc,
            not_before: self.proven,
            running: self.running,
        }
    }

    /// The ship's sentences say that it is `utc`.
    pub fn set_ship_time(&mut self, utc: Timestamp) {
        if utc >= EARLIEST {
            self.ship = Some(ShipTime {
                utc,
                age: Duration::ZERO,
                system_lead: None,
            });
        }
    }

    /// Something other than the preferred clock shows that `utc` has passed, such as a message issued then.
    pub fn witness(&mut self, utc: Timestamp) {
        if let Some((shown, _)) = self.shown.filter(|&(shown, _)| shown >= EARLIEST) {
            self.proven = self.proven.max(Some(utc.min(shown)));
        }
    }

    /// Whether the time comes from the ship's sentences, or is carried on from their last.
    pub fn follows_ship(&self) -> bool {
        self.ship.is_some()
    }
}

fn agree(one: Timestamp, other: Timestamp) -> bool {
    one.duration_since(other).abs() <= TOLERANCE
}

#[cfg(test)]
mod tests;
