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

/// Makes [`Now`] from the monotonic clock, the system's clock and the ship's.
///
/// It believes a step backward at once, since that ends nothing. It believes a step forward only as
/// far as a second witness bears it out: the other clock, or the time of issue of a message.
/// It can be stored, and then counts the time that the power was off as such a step.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Clock {
    running: Duration,
    /// UTC was at least this at `running`.
    proven: Option<Timestamp>,
    /// UTC at `running` by the ship's sentences, which is preferred to the system's.
    #[serde(skip)]
    ship: Option<Timestamp>,
    /// UTC at `running` by the preferred clock, and for how long that has not stepped.
    #[serde(skip)]
    shown: Option<(Timestamp, Duration)>,
}

impl Clock {
    /// Moves on by `elapsed` on the monotonic clock, to where the system's clock says `system`.
    pub fn advance(&mut self, elapsed: Duration, system: Timestamp) -> Now {
        let later = |moment: Timestamp| moment.checked_add(elapsed).unwrap_or(moment);
        self.running = self.running.saturating_add(elapsed);
        self.ship = self.ship.map(later);
        self.proven = self.proven.map(later);

        let utc = self.ship.unwrap_or(system);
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
            self.ship = Some(utc);
        }
    }

    /// Something other than the preferred clock shows that `utc` has passed, such as a message issued then.
    pub fn witness(&mut self, utc: Timestamp) {
        if let Some((shown, _)) = self.shown.filter(|&(shown, _)| shown >= EARLIEST) {
            self.proven = self.proven.max(Some(utc.min(shown)));
        }
    }

    /// Whether the time comes from the ship's sentences.
    pub fn follows_ship(&self) -> bool {
        self.ship.is_some()
    }
}

fn agree(one: Timestamp, other: Timestamp) -> bool {
    one.duration_since(other).abs() <= TOLERANCE
}

#[cfg(test)]
mod tests {
    use super::*;

    const HOUR: i64 = 3600;
    const TEN_YEARS: i64 = 3653 * 24 * HOUR;

    fn utc(seconds: i64) -> Timestamp {
        Timestamp::from_second(1_800_000_000 + seconds).unwrap()
    }

    fn pass(clock: &mut Clock, seconds: i64, system: Timestamp) -> Now {
        clock.advance(Duration::from_secs(seconds as u64), system)
    }

    fn started() -> Clock {
        let mut clock = Clock::default();
        assert_eq!(pass(&mut clock, 0, utc(0)).not_before, Some(utc(0)));
        clock
    }

    #[test]
    fn a_jump_of_ten_years_and_back_proves_nothing() {
        let mut clock = started();
        for hour in 1..=100 {
            let now = pass(&mut clock, HOUR, utc(TEN_YEARS + hour * HOUR));
            assert_eq!(now.not_before, Some(utc(hour * HOUR)));
        }
        let now = pass(&mut clock, HOUR, utc(101 * HOUR));
        assert_eq!(
            (now.utc, now.not_before),
            (utc(101 * HOUR), Some(utc(101 * HOUR)))
        );
        assert_eq!(now.running.as_secs(), 101 * 3600);
    }

    #[test]
    fn a_start_in_1970_carries_on_from_the_stored_time_and_ends_nothing() {
        let stored = serde_json::to_string(&started()).unwrap();
        let mut clock: Clock = serde_json::from_str(&stored).unwrap();
        let now = pass(&mut clock, 5, Timestamp::UNIX_EPOCH);
        assert_eq!((now.utc, now.not_before), (utc(5), None));

        clock.set_ship_time(utc(50 * HOUR));
        let now = pass(&mut clock, 0, Timestamp::UNIX_EPOCH);
        assert_eq!((now.utc, now.not_before), (utc(50 * HOUR), Some(utc(5))));
        clock.witness(utc(49 * HOUR));
        assert_eq!(
            pass(&mut clock, 0, Timestamp::UNIX_EPOCH).not_before,
            Some(utc(49 * HOUR))
        );
    }

    #[test]
    fn two_clocks_that_agree_are_believed() {
        let mut clock = started();
        clock.set_ship_time(utc(900 * HOUR));
        assert_eq!(pass(&mut clock, 0, utc(0)).not_before, Some(utc(0)));
        assert_eq!(
            pass(&mut clock, 0, utc(900 * HOUR - 3)).not_before,
            Some(utc(900 * HOUR))
        );
    }

    #[test]
    fn a_damaged_time_of_issue_proves_no_more_than_the_clock_shows() {
        let mut clock = started();
        clock.witness(utc(TEN_YEARS));
        assert_eq!(pass(&mut clock, 1, utc(TEN_YEARS)).not_before, Some(utc(1)));
    }

    #[test]
    fn a_modest_step_is_believed_after_a_steady_day() {
        let mut clock = started();
        pass(&mut clock, 0, utc(72 * HOUR));
        assert_eq!(
            pass(&mut clock, 23 * HOUR, utc(95 * HOUR)).not_before,
            Some(utc(23 * HOUR))
        );
        assert_eq!(
            pass(&mut clock, HOUR, utc(96 * HOUR)).not_before,
            Some(utc(96 * HOUR))
        );
    }

    #[test]
    fn a_rolled_over_week_number_is_no_time() {
        let mut clock = started();
        clock.set_ship_time(utc(-1024 * 7 * 24 * HOUR));
        assert_eq!(pass(&mut clock, 1, utc(1)).utc, utc(1));
        assert!(!clock.follows_ship());
    }
}
