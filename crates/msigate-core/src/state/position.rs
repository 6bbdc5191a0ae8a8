//! Where the ship is and is going, and the alerts when its position is in doubt.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use msi::{AlertKind, Alerts, Fix, FixSource, Now, Position, Route};

const LOST_POSITION: Duration = Duration::from_secs(10 * 60);
const DOUBTFUL_POSITION: Duration = Duration::from_secs(4 * 3600);

pub(crate) struct ShipPosition {
    fix: Option<Fix>,
    route: Option<Arc<Route>>,
    last_automatic_fix: Duration,
}

impl ShipPosition {
    /// Goes on from the `fix` that was stored at the moment `stored`.
    pub(super) fn resume(fix: Option<Fix>, stored: Timestamp, now: Now) -> Self {
        let off = Duration::try_from(now.utc.duration_since(stored)).unwrap_or_default();
        let fix = fix.filter(|fix| fix.source != FixSource::Fixed);
        Self {
            fix: fix.map(|fix| fix.after_power_off(off)),
            route: None,
            last_automatic_fix: now.running,
        }
    }

    pub(crate) fn fix(&self) -> Option<Fix> {
        self.fix
    }

    pub(crate) fn route(&self) -> Option<Arc<Route>> {
        self.route.clone()
    }

    /// A position that the settings no longer fix holds as a manual one.
    pub(super) fn configure(&mut self, fixed: Option<Position>, route: Option<Route>, now: Now) {
        self.route = route.map(Arc::new);
        self.fix = match (fixed, self.fix) {
            (Some(position), _) => Some(Fix::new(position, FixSource::Fixed, now.running)),
            (None, Some(fix)) if fix.source == FixSource::Fixed => {
                Some(Fix::new(fix.position, FixSource::Manual, now.running))
            }
            (None, fix) => fix,
        };
    }

    /// Dates the fix by a clock that is confirmed, and returns it if its age has only now become known.
    pub(super) fn follow_clock(&mut self, now: Now) -> Option<Fix> {
        let was_known = self.fix?.is_age_known();
        self.fix = self.fix.map(|fix| fix.dated(now));
        self.fix.filter(|fix| fix.is_age_known() && !was_known)
    }

    /// Takes a position of the given `age` and returns it as a fix, unless the settings have fixed another.
    pub(super) fn set(
        &mut self,
        position: Position,
        source: FixSource,
        age: Duration,
        now: Now,
    ) -> Option<Fix> {
        if self.fix.is_some_and(|fix| fix.source == FixSource::Fixed) {
            return None;
        }
        if source == FixSource::Automatic {
            self.last_automatic_fix = now.running;
        }
        self.fix = Some(Fix::new(position, source, now.running.saturating_sub(age)).dated(now));
        self.fix
    }

    pub(super) fn raise_alerts(&self, alerts: &mut Alerts, now: Now) {
        let is = |source| self.fix.filter(|fix| fix.source == source);
        let lost = is(FixSource::Fixed).is_none()
            && now.running >= self.last_automatic_fix + LOST_POSITION;
        let doubtful = is(FixSource::Manual)
            .is_some_and(|fix| fix.age(now) > DOUBTFUL_POSITION || !fix.is_age_known());
        alerts.set_condition(
            AlertKind::LostPosition,
            "",
            lost.then_some("No automatic position for ten minutes"),
            now,
        );
        alerts.set_condition(
            AlertKind::DoubtfulPosition,
            "",
            doubtful.then_some("Update the manual position"),
            now,
        );
    }
}
