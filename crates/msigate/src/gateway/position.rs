//! Where the ship is, and the alerts when that is in doubt.

use std::time::Duration;

use msi::{AlertKind, Fix, FixSource, Now, Position};

use super::core::Core;

const LOST_POSITION: Duration = Duration::from_secs(10 * 60);
const DOUBTFUL_POSITION: Duration = Duration::from_secs(4 * 3600);

impl Core {
    /// A position that the configuration no longer fixes holds as a manual one.
    pub(super) fn configure_position(&mut self, fixed: Option<Position>, now: Now) {
        self.fix = match (fixed, self.fix) {
            (Some(position), _) => Some(Fix::new(position, FixSource::Fixed, now.running)),
            (None, Some(fix)) if fix.source == FixSource::Fixed => {
                Some(Fix::new(fix.position, FixSource::Manual, now.running))
            }
            (None, fix) => fix,
        };
    }

    /// Takes a position, unless the configuration has fixed it.
    pub(super) fn set_fix(&mut self, position: Position, source: FixSource, now: Now) -> bool {
        if self.fix.is_some_and(|fix| fix.source == FixSource::Fixed) {
            return false;
        }
        let fix = Fix::new(position, source, now.running);
        self.fix = Some(fix);
        match source {
            FixSource::Automatic => self.last_automatic_fix = now.running,
            _ => self.save_reckoning(now),
        }
        let changes = self.watch.set_fix(fix, now);
        self.apply(changes, now);
        self.check_position(now);
        true
    }

    pub(super) fn check_position(&mut self, now: Now) {
        let is = |source| self.fix.filter(|fix| fix.source == source);
        let lost = is(FixSource::Fixed).is_none()
            && now.running >= self.last_automatic_fix + LOST_POSITION;
        let doubtful = is(FixSource::Manual).is_some_and(|fix| fix.age(now) > DOUBTFUL_POSITION);
        self.alerts.set_condition(
            AlertKind::LostPosition,
            "",
            lost.then_some("No automatic position for ten minutes"),
            now,
        );
        self.alerts.set_condition(
            AlertKind::DoubtfulPosition,
            "",
            doubtful.then_some("Update the manual position"),
            now,
        );
    }
}
