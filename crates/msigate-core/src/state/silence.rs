//! A NAVTEX receiver that hears nothing although a station is in range.

use std::time::Duration;

use msi::{Frequency, Position, Stations};

/// Six turns of every station, by day and by night.
const DAY: Duration = Duration::from_secs(24 * 3600);
/// How often the stations are looked through.
const LOOK: Duration = Duration::from_secs(60);

#[derive(Default)]
pub(super) struct Silence {
    /// The time in range since something was last heard.
    in_range_for: Duration,
    looked: Option<Duration>,
    /// The nearest station in range at that look.
    station: Option<String>,
}

impl Silence {
    pub(super) fn end(&mut self) {
        self.in_range_for = Duration::ZERO;
    }

    /// Lets time pass. `position` is none while it is unknown, or the receiver is down.
    pub(super) fn pass(
        &mut self,
        frequency: Frequency,
        position: Option<Position>,
        stations: &Stations,
        now: Duration,
    ) {
        let passed = now.saturating_sub(*self.looked.get_or_insert(now));
        if passed < LOOK {
            return;
        }
        let on_frequency = stations
            .iter()
            .filter(|station| station.frequency_khz == frequency);
        let nearest = on_frequency
            .filter_map(|station| Some((station.position.distance_nm(position?), station)))
            .filter(|(nm, station)| *nm <= f64::from(station.range_nm))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        (self.station, self.looked) = (nearest.map(|(_, station)| station.name.clone()), Some(now));
        if self.station.is_some() {
            self.in_range_for += passed;
        }
    }

    pub(super) fn caution(&self) -> Option<String> {
        let station = self.station.as_ref().filter(|_| self.in_range_for >= DAY)?;
        Some(format!(
            "nothing heard for a day, with {station} in range; check the aerial and the receiver"
        ))
    }
}
