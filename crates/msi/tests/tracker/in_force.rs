//! What ends a message, and what must not.

use msi::EventKind::{Cancelled, Expired, New};
use msi::State::{self, InForce};
use msi::{Alarm, Route};

use crate::bridge::*;

const CANCELLATION: &str =
    "051000 UTC MAR 26\nNAVAREA I 130/26\nCANCEL NAVAREA I 123/26 AND THIS MSG.";
const GUNNERY: &str =
    "041200 UTC MAR 26\nNAVAREA I 124/26\nGUNNERY.\nCANCEL THIS MSG 051800 UTC MAR 26.";

fn forecast(issued: &str, area: &str, weather: &str) -> String {
    format!(
        "{issued} UTC MAR 26\nSHIPPING FORECAST ISSUED BY THE COASTAL WEATHER OFFICE FOR {area}\n{weather}"
    )
}

#[test]
fn a_cancellation_ends_its_target_for_the_outputs_that_have_it() {
    let mut bridge = Bridge::new();
    bridge.select("printer", serde_json::json!({ "stations": "K" }));
    let wreck = bridge.take("GA12", WRECK);
    let changes = bridge.hear(navtex("KA13", CANCELLATION));
    assert_eq!(kinds(&changes), [New, Cancelled]);
    assert_eq!(changes.events[0].message.state, State::Cancelled);
    assert_eq!(
        (&changes.events[1].message.id, &*changes.events[1].outputs),
        (&wreck, &["gateway".to_owned()][..])
    );
    assert!(bridge.hear(navtex("GA12", WRECK)).events.is_empty());
    assert_eq!(
        (bridge.state(&wreck), bridge.tracker.unread()),
        (State::Cancelled, 0)
    );
}

#[test]
fn a_cancellation_that_came_first_survives_a_restart_and_its_target_is_shown_once() {
    let mut bridge = Bridge::new();
    bridge.take("GA13", CANCELLATION);
    bridge.wait_hours(10 * 24);
    bridge.restart();
    let changes = bridge.hear(navarea(1, 1, WRECK));
    assert_eq!(
        (kinds(&changes), changes.events[0].message.state),
        (vec![New], State::Cancelled)
    );
}

#[test]
fn a_cancellation_by_header_ends_one_message_before_or_after_it() {
    let mut bridge = Bridge::new();
    let first = bridge.take("EL40", "SUBMARINE OPERATIONS IN THE WESTERN APPROACHES.");
    bridge.take("EL42", "CANCEL EL40");
    bridge.take("EL43", "CANCEL EL41");
    let second = bridge.take("EL41", "LIVE FIRING OFF THE LIZARD.");
    assert_eq!(
        (bridge.state(&first), bridge.state(&second)),
        (State::Cancelled, State::Cancelled)
    );
    bridge.wait_hours(20 * 24);
    let wrapped = bridge.take("EL41", "DIVING OFF PORTLAND.");
    assert_eq!(bridge.state(&wrapped), InForce);
}

#[test]
fn a_damaged_or_misdirected_cancellation_ends_nothing() {
    let unsure = demodulated(
        navtex("GA13", CANCELLATION),
        &[(CANCELLATION.find("3/26").unwrap(), 0.8)],
    );
    let reworded = [
        "NAVAREA I 12*/26",
        "NAVAREA I 123/25",
        "NAVAREA II 123/26",
        "NAVAREA I 123/26 (GA11)",
        "NAVAREA I 122/26 (GA12)",
        "NAVAREA I 122/26, NAVAREA I 123/26 REMAINS IN FORCE",
        "GA12 031000 UTC FEB 26",
    ]
    .map(|named| navtex("GA13", &CANCELLATION.replace("NAVAREA I 123/26", named)));
    for cancellation in reworded.into_iter().chain([unsure]) {
        let mut bridge = Bridge::new();
        let wreck = bridge.take("GA12", WRECK);
        bridge.hear(cancellation.clone());
        assert_eq!(bridge.state(&wreck), InForce, "{}", cancellation.text);
    }
}

#[test]
fn an_ambiguous_cancellation_ends_nothing() {
    let mut bridge = Bridge::new();
    bridge.take("EL40", "SUBMARINE OPERATIONS IN THE WESTERN APPROACHES.");
    bridge.take("EL40", "LIVE FIRING OFF SAMSUN.");
    assert_eq!(kinds(&bridge.hear(navtex("EL41", "CANCEL EL40"))), [New]);
    bridge.take("GA12", WRECK);
    bridge.take("GA14", "NAVAREA I 123/25\nBEACON DESTROYED.");
    assert_eq!(
        kinds(&bridge.hear(navtex("GA15", "CANCEL NAVAREA I 123."))),
        [New]
    );
}

#[test]
fn a_repaired_cancellation_takes_effect() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", WRECK);
    bridge.take("GA13", &CANCELLATION.replace("123", "1*3"));
    bridge.take("GA13", CANCELLATION);
    assert_eq!(bridge.state(&wreck), State::Cancelled);
}

#[test]
fn a_cancellation_that_repair_shows_to_be_wrong_is_undone() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", WRECK);
    let at = CANCELLATION.find("3/26").unwrap();
    bridge.hear(demodulated(navtex("GA13", CANCELLATION), &[(at, 0.996)]));
    assert_eq!(bridge.state(&wreck), State::Cancelled);
    let changes = bridge.hear(demodulated(
        navtex("GA13", &CANCELLATION.replace("123", "128")),
        &[],
    ));
    let event = changes.events.last().unwrap();
    assert_eq!(
        (event.kind, &event.message.id, event.message.state),
        (New, &wreck, InForce)
    );
}

#[test]
fn no_cancellation_silences_an_alarm() {
    let mut bridge = Bridge::new();
    bridge.take("GA13", "CANCEL GD12");
    bridge.take("GA14", "041300 UTC MAR 26\nCANCEL GD20");
    // Only its time of issue can show that a relay which comes after the cancellation is the one meant.
    for (header, text, state) in [
        ("GD12", MAYDAY, InForce),
        (
            "GD20",
            "041200 UTC MAR 26\nMAYDAY RELAY. YACHT TERN ON FIRE",
            State::Cancelled,
        ),
    ] {
        let changes = bridge.hear(navtex(header, text));
        assert_eq!(
            (alarms(&changes), changes.events[0].message.state),
            (vec![Alarm::Sar], state)
        );
    }
}

#[test]
fn a_message_expires_at_its_own_time_and_one_that_already_has_is_shown_once() {
    let mut bridge = Bridge::new();
    let gunnery = bridge.take("GA14", GUNNERY);
    assert!(bridge.wait_minutes(28 * 60 - 1).events.is_empty());
    assert_eq!(
        (kinds(&bridge.wait_minutes(1)), bridge.state(&gunnery)),
        (vec![Expired], State::Expired)
    );
    let late = navtex("GA15", &GUNNERY.replace("124", "125"));
    assert_eq!(
        bridge.hear(late.clone()).events[0].message.state,
        State::Expired
    );
    assert!(bridge.hear(late).events.is_empty());
}

#[test]
fn a_clock_that_nothing_confirms_ends_nothing() {
    let mut bridge = Bridge::new();
    let trusted = bridge.now;
    bridge.now = trusted.unconfirmed(jiff::Timestamp::UNIX_EPOCH);
    bridge.take("GA14", GUNNERY);
    bridge.take(
        "GA15",
        "041200 UTC MAR\nDIVING.\nCANCEL THIS MSG 051800 UTC MAR.",
    );
    bridge.now = trusted.unconfirmed("2036-01-01T00:00:00Z".parse().unwrap());
    assert!(bridge.wait_minutes(1).events.is_empty());
    bridge.now = trusted;
    assert!(bridge.wait_minutes(2).events.is_empty());
    assert_eq!(bridge.tracker.unread(), 2);
}

#[test]
fn a_later_forecast_supersedes_the_same_product_only() {
    let mut bridge = Bridge::new();
    let dogger = bridge.take(
        "GE01",
        &forecast("040600", "DOGGER", "SOUTHWEST 5. RAIN. GOOD."),
    );
    let forties = bridge.take(
        "GE02",
        &forecast("040600", "FORTIES", "SOUTHWEST 5. RAIN. GOOD."),
    );
    let elsewhere = bridge.take("KE02", &forecast("040500", "DOGGER", "CALM."));
    let later = bridge.take(
        "GE03",
        &forecast("041200", "DOGGER", "NORTHERLY 7, VEERING LATER. SHOWERS."),
    );
    let stale = bridge.take("GE99", &forecast("031800", "DOGGER", "VARIABLE 2. MIST."));
    let states = [dogger, forties, elsewhere, later, stale].map(|id| bridge.state(&id));
    assert_eq!(
        states,
        [
            State::Superseded,
            InForce,
            InForce,
            InForce,
            State::Superseded
        ]
    );
}

#[test]
fn weather_ages_out_and_a_warning_does_not() {
    let mut bridge = Bridge::new();
    let gale = "GALE WARNING. DOGGER. SOUTHWEST 8.";
    let ids = [
        bridge.take("GB01", gale),
        bridge.take("GE02", &forecast("040600", "DOGGER", "CALM.")),
        bridge.take("GA12", WRECK),
    ];
    assert!(bridge.wait_hours(47).events.is_empty());
    assert_eq!(kinds(&bridge.wait_hours(1)), [Expired, Expired]);
    assert!(bridge.passes(navtex("GB01", gale)));
    assert_eq!(bridge.state(&ids[0]), InForce);
    bridge.wait_hours(24 * 3000);
    assert_eq!(
        ids.map(|id| bridge.state(&id)),
        [State::AgedOut, State::AgedOut, InForce]
    );
    assert_eq!(bridge.tracker.records().count(), 1);
}

#[test]
fn a_bulletin_ends_nothing_and_shows_what_was_missed() {
    let mut bridge = Bridge::new();
    let bulletin = |number: u32, listed: &str| {
        format!("NAVAREA I {number}/26\nNAVAREA I WARNINGS IN FORCE:\n2026 SERIES: {listed}.")
    };
    let missed = |bridge: &Bridge| {
        bridge
            .tracker
            .missed()
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
    };
    let wreck = bridge.take("GA12", WRECK);
    bridge.take("GA14", GUNNERY);
    bridge.wait_hours(10 * 24);
    bridge.take("GA20", &bulletin(140, "101, 102, 124"));
    bridge.restart();
    assert_eq!(missed(&bridge), ["NAVAREA I 101/26", "NAVAREA I 102/26"]);
    assert_eq!(bridge.state(&wreck), InForce);

    bridge.take(
        "GA21",
        "NAVAREA I 102/26\nBEACON DESTROYED.\nCANCEL THIS MSG 200000 UTC MAR 26.",
    );
    bridge.wait_hours(20 * 24);
    assert_eq!(missed(&bridge), ["NAVAREA I 101/26"]);
    bridge.take("GA22", &bulletin(150, "123, 145"));
    assert_eq!(missed(&bridge), ["NAVAREA I 145/26"]);
}

#[test]
fn a_message_has_its_distances_and_its_sender() {
    let mut bridge = Bridge::new();
    bridge.sail_to(55.325, 3.4517);
    let route = Route::parse(
        r#"<gpx><rte><rtept lat="53" lon="3.4517"/><rtept lat="54" lon="3.4517"/></rte></gpx>"#,
    )
    .unwrap();
    bridge.call(|tracker, now| tracker.set_route(Some(route), now));
    let mut message = bridge.hear(navtex("GA12", WRECK)).events.remove(0).message;
    assert_eq!(message.distance_nm.map(f64::round), Some(60.0));
    assert!((message.route_distance_nm.unwrap() - 19.5).abs() < 0.2);
    assert!(message.sender.as_ref().unwrap().contains("Cullercoats"));
    message.locate(msi::Position::new(56.325, 3.4517).ok(), None);
    assert_eq!(message.distance_nm.map(f64::round), Some(120.0));
}

#[test]
fn calling_a_distress_off_ends_the_earlier_relays_for_that_vessel_only() {
    let mut bridge = Bridge::new();
    let relay =
        |mmsi: u32, trouble: &str| format!("MAYDAY RELAY\nVESSEL WITH MMSI {mmsi} {trouble}.");
    let (ended, other) = (
        bridge.take("GD01", &relay(235001234, "SINKING")),
        bridge.take("GD02", &relay(235001235, "SINKING")),
    );
    bridge.take("GD03", "MMSI 235001234. DISTRESS ALERT CANCELLED.");
    let later = bridge.take("GD04", &relay(235001234, "ON FIRE"));
    assert_eq!(
        [ended, other, later].map(|id| bridge.state(&id)),
        [State::Cancelled, InForce, InForce]
    );
}

#[test]
fn a_text_that_was_cut_short_ends_nothing_by_its_last_words_and_closes_no_area() {
    let mut bridge = Bridge::at_sea();
    let target = bridge.take("GA10", "WZ 10\nBUOY ADRIFT.");
    let mut hear_cut = |header, text| {
        let heard = id(&bridge.hear(cut_short(navtex(header, text))));
        bridge.message(&heard)
    };
    hear_cut("GA11", "WZ 1050\nLIGHT RESTORED. CANCEL WZ 10");
    assert_eq!(
        hear_cut("GA12", "WZ 1051\nFIRING PRACTICE. CANCEL THIS MSG").state,
        State::InForce
    );
    let area = hear_cut(
        "GA13",
        "WZ 1052\nMINES IN AREA BOUND BY 54-00N 003-00E, 55-00N 003-00E, 55-00N 004-00E,",
    );
    assert!(
        area.reading.partial
            && !matches!(area.reading.geometry, Some(msi::Geometry::Polygon { .. }))
    );
    let relay = hear_cut("GD14", "MAYDAY RELAY. YACHT SINKING IN 55-10.0N 003-30.0E");
    assert_eq!(relay.reading.positions.len(), 1);
    assert_eq!(bridge.state(&target), State::InForce);
}

#[test]
fn what_was_missed_is_told_for_six_weeks_and_never_includes_what_came_late() {
    let mut bridge = Bridge::new();
    bridge.take(
        "GA20",
        "NAVAREA I 140/26\nNAVAREA I WARNINGS IN FORCE:\n2026 SERIES: 101, 124.",
    );
    bridge.take("GA14", GUNNERY);
    for day in 1..60 {
        bridge.wait_hours(24);
        let missed = bridge.tracker.missed();
        let numbers: Vec<_> = missed.iter().map(|missed| missed.number).collect();
        assert_eq!(
            numbers,
            if day < 42 { &[101][..] } else { &[] },
            "day {day}"
        );
    }
}

#[test]
fn a_cancellation_ends_no_other_series_date_or_later_use_of_its_number() {
    let numbered =
        |rest: &str| format!("NETHERLANDS COASTGUARD\nNAVIGATIONAL WARNING {rest}\nBUOY ADRIFT");
    let cancellation = "NETHERLANDS COASTGUARD\nNAVIGATIONAL WARNING NR. 30 031000 UTC MAR\nCANCEL NAVIGATIONAL WARNING NR. 12";
    for (header, target, cited, state) in [
        (
            "PA12",
            numbered("NR. 12 010800 UTC MAR"),
            " 010800 UTC MAR",
            State::Cancelled,
        ),
        (
            "PA12",
            numbered("NR. 12 010800 UTC MAR"),
            " 020930 UTC FEB",
            InForce,
        ),
        ("PA12", numbered("NR. 12 041200 UTC MAR"), "", InForce),
        (
            "PL12",
            numbered("- ADDITIONAL NR. 12 010800 UTC MAR"),
            "",
            InForce,
        ),
        (
            "PB12",
            "NETHERLANDS COASTGUARD\nPB NR. 12/26\nSOUTHWEST 8".to_owned(),
            "",
            InForce,
        ),
    ] {
        for (has_clock, comes_first) in [(true, true), (true, false), (false, true), (false, false)]
        {
            let mut bridge = Bridge::new();
            if !has_clock {
                bridge.now = bridge.now.unconfirmed(jiff::Timestamp::UNIX_EPOCH);
            }
            let mut both = [
                navtex(header, &target),
                navtex("PA30", &format!("{cancellation}{cited}")),
            ];
            both.rotate_left(comes_first.into());
            let ids = both.map(|reception| id(&bridge.hear(reception)));
            assert_eq!(
                bridge.state(&ids[usize::from(comes_first)]),
                state,
                "{target}{cited}"
            );
        }
    }
    let mut bridge = Bridge::new();
    bridge.take("GA10", "WZ 90\nCANCEL WZ 12");
    bridge.wait_hours(10 * 24);
    let reused = bridge.take("GA11", "WZ 12\nBEACON DESTROYED.");
    assert_eq!(bridge.state(&reused), InForce);
}

#[test]
fn a_navtex_warning_that_is_no_longer_heard_stays_in_force_and_says_so() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", WRECK);
    let is_silent = |bridge: &Bridge| bridge.message(&wreck).no_longer_heard;
    bridge.wait_hours(71);
    assert!(!is_silent(&bridge));
    assert!(bridge.wait_hours(1).events.is_empty());
    assert!(is_silent(&bridge) && bridge.state(&wreck) == InForce);
    bridge.take(
        "GA20",
        "NAVAREA I 140/26\nNAVAREA I WARNINGS IN FORCE:\n2026 SERIES: 123.",
    );
    bridge.wait_hours(7 * 24);
    assert!(!is_silent(&bridge));
    bridge.wait_hours(24);
    assert!(is_silent(&bridge));
}
