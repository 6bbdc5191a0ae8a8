//! Time, for a board whose wall clock is not to be trusted.

mod now;
mod outage;
mod ship;

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

pub use self::now::Now;
use self::now::{EARLIEST, TOLERANCE, agree, later};
pub use self::outage::Outage;
use self::outage::Outages;
use self::ship::ShipClock;

/// A clock that has run evenly for this long since a modest step is believed without a second source.
const STEADY: Duration = Duration::from_secs(24 * 3600);
/// The longest step that steadiness alone makes good: a spell in port with the power off.
const MODEST_STEP: SignedDuration = SignedDuration::from_hours(30 * 24);
/// A message issued within this of what the clock shows agrees with it on the date.
const SAME_DATE: SignedDuration = SignedDuration::from_hours(24);
/// So many messages from the future show that the clock is behind. One may have a mistyped date.
const AHEAD_TO_DOUBT: usize = 3;

/// Makes [`Now`] from the monotonic clock, the system's clock and the ship's.
///
/// It believes a step backward at once. It believes a step forward only as far as a second source
/// bears it out: the other clock, or the time of issue of a message. It can be stored, and then
/// works out for how long the power was off: see [`take_outage`](Self::take_outage).
///
/// The ship's time is preferred unless the system's clock is synchronised. When the ship's sentences
/// stop, their last time is carried on until the system's clock agrees with it or is set. A system
/// clock that nobody sets drifts just as much, from a worse start.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Clock {
    running: Duration,
    /// UTC was at least this at `running`.
    proven: Option<Timestamp>,
    outages: Outages,
    #[serde(skip)]
    ship: ShipClock,
    /// What the system's clock said at `running`.
    #[serde(skip)]
    system: Timestamp,
    #[serde(skip)]
    system_was_set: bool,
    #[serde(skip)]
    synchronised: bool,
    /// UTC at `running` by the preferred clock, and for how long that has not stepped.
    #[serde(skip)]
    shown: Option<(Timestamp, Duration)>,
    /// A second source has agreed with the preferred clock since it last stepped.
    #[serde(skip)]
    confirmed: bool,
    /// How far the last few messages from the future were ahead of the system's clock.
    #[serde(skip)]
    ahead: Vec<Duration>,
}

impl Clock {
    /// Moves on by `elapsed` on the monotonic clock, to where the system's clock says `system`.
    pub fn advance(&mut self, elapsed: Duration, system: Timestamp) -> Now {
        if self.shown.is_none() {
            self.outages.restarted();
        } else if !agree(later(self.system, elapsed), system) {
            self.system_was_set = true;
        }
        self.system = system;
        self.running = self.running.saturating_add(elapsed);
        self.proven = self.proven.map(|proven| later(proven, elapsed));
        self.ship.advance(elapsed, system, self.is_synchronised());

        let utc = self.ship.utc().unwrap_or(system);
        let steady = match self.shown {
            Some((shown, steady)) if agree(later(shown, elapsed), utc) => {
                steady.saturating_add(elapsed)
            }
            _ => {
                (self.confirmed, self.ahead) = (false, Vec::new());
                Duration::ZERO
            }
        };
        self.shown = Some((utc, steady));
        if !self.follows_ship() && self.is_system_unset() {
            return Now::new(self.proven.unwrap_or(utc), None, self.running);
        }

        self.confirmed |= self.is_synchronised() || self.follows_ship() && agree(utc, system);
        let believed = self.proven.is_none_or(|proven| {
            let step = utc.duration_since(proven);
            step <= TOLERANCE || (step <= MODEST_STEP && steady >= STEADY)
        });
        if believed || self.confirmed && (self.is_synchronised() || agree(utc, system)) {
            self.proven = Some(utc);
        } else if self.follows_ship() {
            self.proven = self.proven.max(Some(utc.min(system)));
        }

        if self.confirmed {
            self.outages.confirm(self.running, utc);
        } else if self.ahead.is_empty() && self.proven == Some(utc) {
            self.outages.assume(self.running, utc);
        }
        self.outages.at_most(self.running, utc);
        Now {
            confirmed: self.confirmed,
            slow_by: self.slow_by().unwrap_or_default(),
            ..Now::new(utc, self.proven, self.running)
        }
    }

    /// The ship's sentences say that it is `utc`, together with a valid fix.
    pub fn set_ship_time(&mut self, utc: Timestamp) {
        self.ship.report(utc, self.system, !self.is_synchronised());
    }

    /// The ship's sentences say that it is `utc`, with no fix to vouch for it, as ZDA does.
    /// A time that would set the clock back, or overrule a confirmed one, is taken only once it is seen to run.
    pub fn offer_ship_time(&mut self, utc: Timestamp) {
        let is_first = !self.follows_ship()
            && !self.confirmed
            && (utc > self.system || self.is_system_unset());
        self.ship.report(utc, self.system, is_first);
    }

    /// Says whether a time service keeps the system's clock right. The ship's time then does not overrule it.
    pub fn set_synchronised(&mut self, synchronised: bool) {
        self.synchronised = synchronised;
    }

    /// Takes the time of issue of a message as a source of the date, if `text` gives it with its year.
    pub fn note_message(&mut self, text: &str) {
        if let Some(issued) = msi_text::stamp::Stamp::moment_of(text) {
            self.note_issued(issued);
        }
    }

    /// Something other than the preferred clock shows that `utc` has passed, such as a message issued then.
    #[deprecated(note = "use `note_message`")]
    pub fn witness(&mut self, utc: Timestamp) {
        self.note_issued(utc);
    }

    fn note_issued(&mut self, issued: Timestamp) {
        let Some((shown, _)) = self.shown.filter(|&(shown, _)| shown >= EARLIEST) else {
            return;
        };
        let passed = issued.min(shown);
        self.proven = self.proven.max(Some(passed));
        self.outages.at_least(self.running, passed);
        let lead = issued.duration_since(shown);
        if lead.abs() <= SAME_DATE {
            self.ahead.clear();
            // An old warning, repeated, also agrees with a board that has only resumed its last time.
            self.confirmed |= self.follows_ship();
            self.outages.assume_over(self.running, shown);
        } else if lead.is_positive() && !self.confirmed {
            self.outages.doubt();
            self.ahead.insert(0, lead.unsigned_abs());
            self.ahead.truncate(AHEAD_TO_DOUBT);
        }
    }

    /// Time with the power off that has become known since the last call, for [`Tracker::count_outage`](crate::Tracker::count_outage).
    pub fn take_outage(&mut self) -> Option<Outage> {
        self.outages.take()
    }

    /// Whether the time comes from the ship's sentences, or is carried on from their last.
    pub fn follows_ship(&self) -> bool {
        self.ship.utc().is_some()
    }

    /// A sentence on which sources of the time disagree, if any do.
    ///
    /// A system clock that nobody sets is no concern once a message has borne out the ship's time.
    pub fn disagreement(&self) -> Option<&'static str> {
        let differs = |ship| !self.is_system_unset() && !agree(ship, self.system);
        if self.ship.is_contested() || !self.confirmed && self.ship.utc().is_some_and(differs) {
            Some("The ship's time and the system clock disagree")
        } else {
            self.slow_by()
                .map(|_| "Messages are dated later than the clock")
        }
    }

    fn slow_by(&self) -> Option<Duration> {
        (self.ahead.iter().copied().min()).filter(|_| self.ahead.len() == AHEAD_TO_DOUBT)
    }

    fn is_synchronised(&self) -> bool {
        self.synchronised && self.system >= EARLIEST
    }

    /// Whether the system's clock was never set, or has started from before a time that was confirmed.
    fn is_system_unset(&self) -> bool {
        let is_trusted = self.is_synchronised() || self.system_was_set;
        self.system < EARLIEST || !is_trusted && self.outages.is_before_power_off(self.system)
    }
}

#[cfg(test)]
mod tests;
