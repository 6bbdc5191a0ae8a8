//! For how long the power was off (B12).

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::now::TOLERANCE;

/// Counting an outage writes every message again, and no rule turns on less than this.
const WORTH_COUNTING: SignedDuration = SignedDuration::from_hours(1);

/// How many earlier outages can still be taken back.
const REMEMBERED: usize = 4;

/// Time with the power off.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Outage {
    /// What happened up to this running time happened before it.
    pub(crate) after: Duration,
    /// Negative to take back what a wrong clock had counted.
    pub(crate) length: SignedDuration,
}

/// A running time whose UTC is known.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
struct Mark {
    running: Duration,
    utc: Timestamp,
    /// Two sources agreed on it. Otherwise nothing spoke against it.
    confirmed: bool,
}

impl Mark {
    /// For how long the power was off since, if it is `utc` at `running`.
    fn off_until(self, running: Duration, utc: Timestamp) -> SignedDuration {
        let ran =
            SignedDuration::try_from(running.saturating_sub(self.running)).unwrap_or_default();
        (utc.duration_since(self.utc).saturating_sub(ran)).max(SignedDuration::ZERO)
    }
}

/// One time that the power was off.
#[derive(Debug, Clone, Serialize, Deserialize)]
struct PowerOff {
    mark: Mark,
    /// As much of its length as is known, and as much as has been handed out.
    known: SignedDuration,
    counted: SignedDuration,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Outages {
    /// The latest moment whose UTC is known. It stands still while an outage is open.
    latest: Option<Mark>,
    /// The last one, after those before it that were counted and may yet be taken back.
    power_offs: Vec<PowerOff>,
    /// The length of the last one is not yet known in full.
    is_open: bool,
}

impl Outages {
    pub(super) fn restarted(&mut self) {
        if let Some(mark) = self.latest.filter(|_| !self.is_open) {
            self.power_offs
                .retain(|earlier| earlier.counted.is_positive());
            self.power_offs
                .drain(..self.power_offs.len().saturating_sub(REMEMBERED));
            let (known, counted) = Default::default();
            self.power_offs.push(PowerOff {
                mark,
                known,
                counted,
            });
            self.is_open = true;
        }
    }

    /// Two sources agree that it is `utc`.
    pub(super) fn confirm(&mut self, running: Duration, utc: Timestamp) {
        self.at_least(running, utc);
        self.is_open = false;
        self.latest = Some(Mark {
            running,
            utc,
            confirmed: true,
        });
    }

    /// One source says `utc`. That serves a gateway that has never had two.
    pub(super) fn assume(&mut self, running: Duration, utc: Timestamp) {
        if !self.is_open && !self.was_confirmed() {
            self.latest = Some(Mark {
                running,
                utc,
                confirmed: false,
            });
        }
    }

    /// A message agrees with the one source of such a gateway.
    pub(super) fn assume_over(&mut self, running: Duration, utc: Timestamp) {
        if !self.was_confirmed() {
            self.at_least(running, utc);
            self.is_open = false;
        }
    }

    /// The one source may be behind, and setting it right would look like an outage.
    pub(super) fn doubt(&mut self) {
        if !self.was_confirmed() {
            (self.latest, self.is_open) = (None, false);
        }
    }

    /// Two sources agree that `utc` has passed.
    pub(super) fn at_least(&mut self, running: Duration, utc: Timestamp) {
        if let Some(last) = self.power_offs.last_mut().filter(|_| self.is_open) {
            last.known = last.known.max(last.mark.off_until(running, utc));
        }
    }

    /// The clock now says that it is no later than `utc`.
    pub(super) fn at_most(&mut self, running: Duration, utc: Timestamp) {
        for power_off in &mut self.power_offs {
            power_off.known = power_off.known.min(power_off.mark.off_until(running, utc));
        }
    }

    pub(super) fn take(&mut self) -> Option<Outage> {
        let has_changed = |power_off: &&mut PowerOff| {
            (power_off.known - power_off.counted).abs() >= WORTH_COUNTING
        };
        let power_off = self.power_offs.iter_mut().rfind(has_changed)?;
        let length = power_off.known - std::mem::replace(&mut power_off.counted, power_off.known);
        Some(Outage {
            after: power_off.mark.running,
            length,
        })
    }

    /// Whether `utc` lies before a confirmed time at which the power last went off.
    pub(super) fn is_before_power_off(&self, utc: Timestamp) -> bool {
        (self.power_offs.last()).is_some_and(|PowerOff { mark, .. }| {
            mark.confirmed && mark.utc.duration_since(utc) > TOLERANCE
        })
    }

    fn was_confirmed(&self) -> bool {
        self.latest.is_some_and(|mark| mark.confirmed)
    }
}
