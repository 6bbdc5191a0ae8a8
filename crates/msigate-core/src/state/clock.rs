//! The gateway's time: [`msi::Clock`], driven by the system's two clocks.

use std::time::{Duration, Instant};

use jiff::Timestamp;
use msi::{AlertKind, Alerts, Clock, Now, Outage};

/// Where a new gateway's running time begins, so that messages and a position can be dated back by the time that the power was off.
const HEAD_START: Duration = Duration::from_secs(365 * 24 * 3600);

pub(crate) struct GatewayClock {
    clock: Clock,
    last_read: Instant,
    /// The running time at which the daemon started.
    started: Duration,
}

impl GatewayClock {
    /// Goes on from the `stored` clock, if there is one, and gives the present.
    pub(super) fn resume(stored: Option<Clock>) -> (Self, Now) {
        let head_start = stored.as_ref().map_or(HEAD_START, |_| Duration::ZERO);
        let mut clock = stored.unwrap_or_default();
        let now = clock.advance(head_start, Timestamp::now());
        let resumed = Self {
            clock,
            last_read: Instant::now(),
            started: now.running,
        };
        (resumed, now)
    }

    pub(crate) fn now(&mut self) -> Now {
        let last = std::mem::replace(&mut self.last_read, Instant::now());
        self.clock.advance(self.last_read - last, Timestamp::now())
    }

    pub(crate) fn uptime(&self, now: Now) -> Duration {
        now.running.saturating_sub(self.started)
    }

    pub(crate) fn set_ship_time(&mut self, utc: Timestamp) {
        self.clock.set_ship_time(utc);
    }

    pub(crate) fn offer_ship_time(&mut self, utc: Timestamp) {
        self.clock.offer_ship_time(utc);
    }

    pub(crate) fn set_synchronised(&mut self, synchronised: bool) {
        self.clock.set_synchronised(synchronised);
    }

    pub(super) fn take_outage(&mut self) -> Option<Outage> {
        self.clock.take_outage()
    }

    pub(super) fn raise_alerts(&self, alerts: &mut Alerts, now: Now) {
        alerts.set_condition(
            AlertKind::ImpairedFunction,
            "the time",
            self.clock.disagreement(),
            now,
        );
    }

    pub(crate) fn follows_ship(&self) -> bool {
        self.clock.follows_ship()
    }

    /// A message's time of issue shows that it is no earlier than that.
    pub(super) fn note_message(&mut self, text: &str) {
        self.clock.note_message(text);
    }

    pub(super) fn to_store(&self) -> Clock {
        self.clock.clone()
    }
}
