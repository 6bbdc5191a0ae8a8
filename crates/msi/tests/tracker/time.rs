//! Wrong clocks and days switched off: rule B12.

use jiff::{SignedDuration, Timestamp};
use msi::State::{AgedOut, Expired, InForce};
use msi::{Address, Changes, EventKind, MessageId, Position, Priority, Reception};

use crate::bridge::{MAYDAY, call, egc, id, navtex};
use crate::voyage::gateway::Gateway;

/// The true time, so many days into March 2026.
fn day(count: i64) -> Timestamp {
    "2026-03-04T14:00:00Z".parse::<Timestamp>().unwrap() + days(count)
}

fn days(count: i64) -> SignedDuration {
    SignedDuration::from_hours(24 * count)
}

fn north_sea() -> Position {
    Position::new(56.5, 3.2).unwrap()
}

/// Switches the gateway on, with its board's clock `error` days ahead.
fn start(gateway: &mut Gateway, at: Timestamp, error: i64) {
    gateway.error = days(error);
    gateway.start(at);
}

fn hear(gateway: &mut Gateway, at: Timestamp, reception: Reception) -> Changes {
    gateway.hear(at, reception);
    gateway.decided.pop().unwrap()
}

fn state(gateway: &Gateway, id: &MessageId) -> msi::State {
    gateway.store[id].message.state
}

#[test]
fn b12_what_a_wrong_clock_ended_returns_with_its_dates_read_again() {
    for (error, year) in [(400, " 26"), (20, " 26"), (20, ""), (-70, "")] {
        let text = format!("041200 UTC MAR{year}\nGUNNERY.\nCANCEL THIS MSG 081800 UTC MAR{year}");
        for restarts in [false, true] {
            let mut gateway = Gateway::default();
            start(&mut gateway, day(0), error);
            let gunnery = id(&hear(&mut gateway, day(0), navtex("GA14", &text)));
            assert_eq!(state(&gateway, &gunnery), Expired, "{error}");
            if restarts {
                start(&mut gateway, day(1), error);
            }
            gateway.gps(day(1), north_sea());
            let message = &gateway.store[&gunnery].message;
            assert_eq!(
                (message.state, message.reading.expires),
                (InForce, "2026-03-08T18:00:00Z".parse().ok()),
                "{error}"
            );
            let told = gateway.decided.iter().flat_map(|changes| &changes.events);
            assert_eq!(
                told.map(|event| event.kind).collect::<Vec<_>>(),
                [EventKind::New]
            );
        }
    }
}

#[test]
fn b12_a_board_that_starts_in_the_past_brings_nothing_back() {
    let mut gateway = Gateway::default();
    start(&mut gateway, day(0), 0);
    gateway.gps(day(0), north_sea());
    let gunnery = id(&hear(
        &mut gateway,
        day(0),
        navtex("GA14", "GUNNERY.\nCANCEL THIS MSG 051800 UTC MAR 26"),
    ));
    gateway.gps(day(2), north_sea());
    start(&mut gateway, day(3), -200);
    gateway.advance(day(3));
    assert_eq!(state(&gateway, &gunnery), Expired);
}

#[test]
fn b12_days_switched_off_count_once_two_sources_agree_and_only_for_what_came_before() {
    // The board has a battery clock and GPS agrees, or it resumes its last time and a message bears GPS out.
    for error in [0, -50] {
        let mut gateway = Gateway::default();
        start(&mut gateway, day(0), 0);
        gateway.gps(day(0), north_sea());
        let relay = id(&hear(&mut gateway, day(0), navtex("GD00", MAYDAY)));
        start(&mut gateway, day(50), error);
        let gale = id(&hear(
            &mut gateway,
            day(50),
            navtex("GB01", "GALE WARNING. DOGGER."),
        ));
        assert_eq!(state(&gateway, &relay), InForce);
        gateway.gps(day(50), north_sea());
        assert_eq!(
            state(&gateway, &relay),
            if error == 0 { AgedOut } else { InForce }
        );
        hear(
            &mut gateway,
            day(50),
            navtex("GA15", "231300 UTC APR 26\nBUOY ADRIFT."),
        );
        gateway.advance(day(50));
        assert_eq!(
            [&relay, &gale].map(|id| state(&gateway, id)),
            [AgedOut, InForce]
        );
        assert_eq!(
            hear(&mut gateway, day(50), navtex("GD00", MAYDAY))
                .alarms
                .len(),
            1
        );
    }
}

#[test]
fn b12_days_that_two_wrong_clocks_counted_are_taken_back() {
    let mut gateway = Gateway::default();
    start(&mut gateway, day(0), 0);
    gateway.gps(day(0), north_sea());
    let relay = id(&hear(&mut gateway, day(0), navtex("GD00", MAYDAY)));
    start(&mut gateway, day(1), 30);
    gateway.time_without_fix(day(31));
    gateway.advance(day(1));
    assert_eq!(state(&gateway, &relay), AgedOut);
    start(&mut gateway, day(1), 0);
    gateway.gps(day(1), north_sea());
    assert_eq!(state(&gateway, &relay), InForce);
    assert!(
        hear(&mut gateway, day(1), navtex("GD00", MAYDAY))
            .alarms
            .is_empty()
    );
}

#[test]
fn b12_one_clock_that_says_weeks_have_passed_is_enough_for_an_alarm() {
    let mut gateway = Gateway::default();
    start(&mut gateway, day(0), 0);
    gateway.gps(day(0), north_sea());
    let relay = id(&hear(&mut gateway, day(0), navtex("GD00", MAYDAY)));
    start(&mut gateway, day(20), -20);
    gateway.gps(day(20), north_sea());
    assert_eq!(state(&gateway, &relay), InForce);
    let alarms = [(); 2].map(|()| {
        hear(&mut gateway, day(20), navtex("GD00", MAYDAY))
            .alarms
            .len()
    });
    assert_eq!(alarms, [1, 0]);
}

#[test]
fn b12_a_position_from_before_a_power_off_filters_nothing_until_its_age_is_known() {
    let off_spain = |sequence| {
        let circle = Address::Circle {
            lat: 44.0,
            lon: -9.0,
            radius_nm: 100,
        };
        egc(
            call(sequence, Priority::Distress, "14", circle),
            &format!("MAYDAY RELAY {sequence}"),
        )
    };
    for (hours_off, alarms_after) in [(1, 0), (13, 1)] {
        let mut gateway = Gateway::default();
        start(&mut gateway, day(0), 0);
        gateway.gps(day(0), north_sea());
        let on = day(0) + SignedDuration::from_hours(hours_off);
        start(&mut gateway, on, 0);
        assert_eq!(hear(&mut gateway, on, off_spain(1)).alarms.len(), 1);
        gateway.time_without_fix(on);
        assert_eq!(
            hear(&mut gateway, on, off_spain(2)).alarms.len(),
            alarms_after
        );
    }
}
