//! The filter against a plain statement of the rules, for seeded random ships, selections and addresses.

use fastrand::Rng;
use msi::{Address, Changes, Priority, Reception, Route, Tracker};
use serde_json::json;

use crate::bridge::*;

/// A ship on the equator in the Atlantic, where a degree is 60 NM and only NAVAREA V is near.
struct Ship {
    lon: i32,
    /// Its route runs along the equator from there to here.
    bound_for: Option<i32>,
    stations: String,
    subjects: String,
    added_area: u8,
}

impl Ship {
    fn any(rng: &mut Rng) -> Self {
        let mut some_of = |letters: &str| letters.chars().filter(|_| rng.bool()).collect();
        Self {
            stations: some_of("GKP"),
            subjects: some_of("ABCDEL"),
            lon: rng.i32(-29..=-26),
            bound_for: rng.bool().then(|| rng.i32(-34..=-21)),
            added_area: rng.u8(1..=4),
        }
    }

    /// Whether it is, or will be, between two meridians.
    fn meets(&self, west: i32, east: i32) -> bool {
        let end = self.bound_for.unwrap_or(self.lon);
        self.lon.min(end) <= east && self.lon.max(end) >= west
    }

    /// A reception, and whether this ship must be given it.
    fn any_reception(&self, number: u32, rng: &mut Rng) -> (Reception, bool) {
        let text = format!("BUOY {number}");
        let (west, width) = (rng.i32(-38..=-20), rng.u16(1..=3));
        let spanned = |degrees: u16| self.meets(west, west + i32::from(degrees));
        let (address, passes) = match rng.u8(..5) {
            0 | 1 => {
                let station = rng.choice(['G', 'K', 'P']).unwrap();
                let subject = rng.choice(['A', 'B', 'C', 'D', 'E', 'L']).unwrap();
                let serial = rng.u8(..6);
                let is_selected = self.stations.contains(station)
                    && (self.subjects.contains(subject) || "ABL".contains(subject));
                let reception = navtex(&format!("{station}{subject}{serial:02}"), &text);
                return (reception, is_selected || serial == 0 || subject == 'D');
            }
            2 => {
                let area = rng.u8(1..=6);
                (Address::Area { area }, area == 5 || area == self.added_area)
            }
            3 => {
                let (lon, radius_nm) = (f64::from(west + i32::from(width)), 60 * width);
                (
                    Address::Circle {
                        lat: 0.0,
                        lon,
                        radius_nm,
                    },
                    spanned(2 * width),
                )
            }
            _ => {
                let lat = rng.i32(-3..=1);
                let rectangle = Address::Rectangle {
                    lat: lat.into(),
                    lon: west.into(),
                    north_deg: 2,
                    east_deg: width,
                };
                (rectangle, (-2..=0).contains(&lat) && spanned(width))
            }
        };
        let priority = rng.choice([Priority::Routine, Priority::Safety, Priority::Distress]);
        (
            egc(call(number, priority.unwrap(), "24", address), &text),
            passes,
        )
    }

    /// Tells the tracker one of the three things that it needs to know.
    fn tell(&self, what: usize, bridge: &mut Bridge) -> Changes {
        match what {
            0 => bridge.sail_to(0.0, self.lon.into()),
            1 => bridge.select(
                Tracker::GATEWAY,
                json!({ "stations": self.stations, "subjects": self.subjects, "areas": [self.added_area] }),
            ),
            _ => {
                let route = self.bound_for.map(|end| {
                    let [from, to] = [self.lon, end].map(|lon| format!("<wpt lat='0' lon='{lon}'/>"));
                    Route::parse(&format!("<gpx>{from}{to}</gpx>")).unwrap()
                });
                bridge.call(|tracker, now| tracker.set_route(route, now))
            }
        }
    }
}

#[test]
fn just_what_the_rules_say_is_passed_on_once_whether_it_came_before_or_after_the_ship_did() {
    for seed in 0..40 {
        let (mut bridge, mut rng) = (Bridge::new(), Rng::with_seed(seed));
        let ship = Ship::any(&mut rng);
        // It starts in the Pacific, and selects nothing that it need not.
        bridge.sail_to(-30.0, -150.0);
        bridge.select(Tracker::GATEWAY, json!({ "stations": "", "subjects": "" }));
        let mut steps: Vec<usize> = (0..25).collect();
        rng.shuffle(&mut steps);
        let (mut expected, mut passed) = (Vec::new(), Vec::new());
        for step in steps {
            let changes = if step < 3 {
                ship.tell(step, &mut bridge)
            } else {
                let (reception, passes) = ship.any_reception(step as u32, &mut rng);
                expected.extend(passes.then(|| reception.text.clone()));
                bridge.hear(reception)
            };
            passed.extend(changes.events.into_iter().map(|event| event.message.text));
        }
        expected.sort();
        passed.sort();
        assert_eq!(passed, expected, "seed {seed}");
    }
}
