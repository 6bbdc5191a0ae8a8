//! Supervising the heartbeat of the bridge's alert panel.

use std::time::Duration;

use iec61162::Hbt;

/// The interval of a panel that has not named one.
const USUAL_INTERVAL: Duration = Duration::from_secs(60);
/// Whatever a panel names, its interval counts as within these.
const SHORTEST_INTERVAL: Duration = Duration::from_secs(1);
const LONGEST_INTERVAL: Duration = Duration::from_secs(300);
/// Two heartbeats in a row may be lost to noise.
const INTERVALS_UNTIL_LOST: u32 = 3;

/// A panel that has never been heard is not missed.
#[derive(Default)]
pub(super) struct Panel {
    last: Option<(Duration, bool)>,
    interval: Option<Duration>,
    lost: bool,
}

impl Panel {
    /// Takes a heartbeat, and returns whether that brings the panel back.
    pub(super) fn hear(&mut self, beat: Hbt, now: Duration) -> bool {
        self.last = Some((now, beat.normal));
        self.interval = beat.interval.or(self.interval);
        beat.normal && std::mem::take(&mut self.lost)
    }

    /// Returns the cause, once, when the panel is lost.
    pub(super) fn check(&mut self, now: Duration) -> Option<&'static str> {
        let (heard, normal) = self.last.filter(|_| !self.lost)?;
        let interval = self
            .interval
            .unwrap_or(USUAL_INTERVAL)
            .clamp(SHORTEST_INTERVAL, LONGEST_INTERVAL);
        self.lost = !normal || now >= heard + interval * INTERVALS_UNTIL_LOST;
        self.lost.then_some(if normal {
            "sends no heartbeat"
        } else {
            "reports a failure"
        })
    }
}
