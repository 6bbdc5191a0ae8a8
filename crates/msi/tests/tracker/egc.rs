//! Rules E4 to E12, and announcements.

use msi::EventKind::{Improved, New};
use msi::Priority::{Distress, Routine, Safety, Urgency};
use msi::{
    Address, Alarm, Changes, EgcHeader, Fix, FixSource, Outcome, Position, Route, Selection, State,
    Tracker,
};
use serde_json::json;

use crate::bridge::*;

const AROUND_THE_SHIP: Address = Address::Circle {
    lat: 56.0,
    lon: 3.0,
    radius_nm: 100,
};
const OFF_SPAIN: Address = Address::Circle {
    lat: 44.0,
    lon: -9.0,
    radius_nm: 100,
};

fn coastal(area: u8, station: char, subject: char) -> Address {
    Address::Coastal {
        area,
        station,
        subject,
    }
}

/// Whether a message that is like no other passes.
fn passes(bridge: &mut Bridge, priority: msi::Priority, service: &str, address: Address) -> bool {
    let sequence = bridge.tracker.records().count() as u32;
    bridge.passes(egc(
        call(sequence, priority, service, address),
        &format!("TEXT {sequence}"),
    ))
}

fn announce(bridge: &mut Bridge, header: &EgcHeader) -> Changes {
    bridge.call(|tracker, now| tracker.announce(header.clone(), now))
}

#[test]
fn e4_a_mandatory_service_to_the_ships_place_cannot_be_rejected() {
    let mut bridge = Bridge::at_sea();
    bridge.select(
        Tracker::GATEWAY,
        json!({ "stations": "", "subjects": "", "ignore": ["73", "13"] }),
    );
    let rectangle = Address::Rectangle {
        lat: 50.0,
        lon: 0.0,
        north_deg: 10,
        east_deg: 10,
    };
    for (service, address) in [
        ("00", Address::AllShips),
        ("04", rectangle.clone()),
        ("14", AROUND_THE_SHIP),
        ("24", AROUND_THE_SHIP),
        ("31", Address::Area { area: 1 }),
        ("34", rectangle),
        ("44", AROUND_THE_SHIP),
    ] {
        assert!(passes(&mut bridge, Routine, service, address), "{service}");
        let refusal =
            serde_json::from_value::<Selection>(json!({ "ignore": [service] })).unwrap_err();
        assert!(refusal.to_string().contains("mandatory"));
    }
    assert!(!passes(&mut bridge, Distress, "14", OFF_SPAIN));
    assert!(!passes(&mut bridge, Safety, "73", Address::default()));
}

#[test]
fn e5_the_ships_areas_are_near_it_on_its_route_or_added() {
    let mut bridge = Bridge::at_sea();
    let areas = |bridge: &Bridge| bridge.tracker.areas().iter().collect::<Vec<_>>();
    assert_eq!(areas(&bridge), [1]);
    for area in [2, 3, 4] {
        assert!(!passes(&mut bridge, Safety, "31", Address::Area { area }));
    }
    assert_eq!(kinds(&bridge.sail_to(50.0, -5.0)), [New]);
    let gpx = r#"<gpx><rte><rtept lat="36" lon="-7"/><rtept lat="37" lon="3"/></rte></gpx>"#;
    let route = Route::parse(gpx).unwrap();
    assert_eq!(
        kinds(&bridge.call(|tracker, now| tracker.set_route(Some(route), now))),
        [New]
    );
    assert_eq!(
        kinds(&bridge.select(Tracker::GATEWAY, json!({ "areas": [4] }))),
        [New]
    );
    assert_eq!(areas(&bridge), [1, 2, 3, 4]);
    let reasons: Vec<_> = bridge
        .tracker
        .records()
        .map(|record| record.reason())
        .collect();
    assert!(
        reasons[0].contains("300 NM")
            && reasons[1].contains("route")
            && reasons[2].contains("selected")
    );
}

#[test]
fn e5_sailing_into_a_circle_brings_out_its_message_and_its_alarm() {
    let mut bridge = Bridge::at_sea();
    let held = bridge.hear(egc(call(1, Distress, "14", OFF_SPAIN), MAYDAY));
    assert!(held.events.is_empty() && held.alarms.is_empty());
    assert_eq!(bridge.sail_to(46.0, -9.0), Changes::default());
    let inside = bridge.sail_to(45.6, -9.0);
    assert_eq!(
        (kinds(&inside), alarms(&inside)),
        (vec![New], vec![Alarm::Distress])
    );
    assert_eq!(bridge.sail_to(45.0, -9.0), Changes::default());
}

#[test]
fn e5_a_relay_long_silent_is_shown_on_arrival_and_alarms_only_if_heard_again() {
    let mut bridge = Bridge::at_sea();
    let relay = egc(call(1, Distress, "14", OFF_SPAIN), MAYDAY);
    bridge.hear(relay.clone());
    bridge.wait_hours(100);
    let inside = bridge.sail_to(44.0, -9.0);
    assert_eq!((kinds(&inside), alarms(&inside)), (vec![New], vec![]));
    assert_eq!(alarms(&bridge.hear(relay)), [Alarm::Distress]);
}

#[test]
fn e6_coastal_warnings_are_selected_by_area_station_and_subject() {
    let mut bridge = Bridge::at_sea();
    assert!(passes(&mut bridge, Safety, "13", coastal(1, 'Q', 'E')));
    assert!(!passes(&mut bridge, Safety, "13", coastal(11, 'C', 'A')));
    bridge.select(
        Tracker::GATEWAY,
        json!({ "coastal": [{ "area": 10, "stations": "C", "subjects": "" }] }),
    );
    assert!(passes(&mut bridge, Safety, "13", coastal(10, 'C', 'A')));
    assert!(!passes(&mut bridge, Safety, "13", coastal(10, 'C', 'E')));
    assert!(!passes(&mut bridge, Safety, "13", coastal(10, 'D', 'A')));
}

#[test]
fn e7_without_a_fresh_position_every_area_message_above_routine_passes() {
    let mut stale = Bridge::at_sea();
    stale.wait_hours(12);
    assert!(!passes(&mut stale, Safety, "24", OFF_SPAIN));
    stale.wait_minutes(1);
    for mut bridge in [Bridge::new(), stale] {
        for (service, address) in [
            ("31", Address::Area { area: 9 }),
            ("24", OFF_SPAIN),
            ("13", coastal(10, 'C', 'A')),
        ] {
            assert!(passes(&mut bridge, Safety, service, address.clone()));
            assert!(!passes(&mut bridge, Routine, service, address));
        }
    }
}

#[test]
fn e7_a_fixed_position_never_ages() {
    let mut bridge = Bridge::new();
    let platform = Position::new(56.5, 3.2).unwrap();
    bridge.call(|tracker, now| {
        tracker.set_fix(Fix::new(platform, FixSource::Fixed, now.running), now)
    });
    bridge.wait_hours(1000);
    assert!(!passes(&mut bridge, Safety, "24", OFF_SPAIN));
}

#[test]
fn e7_a_start_without_a_position_pours_out_nothing_but_lets_a_repeat_pass() {
    let mut bridge = Bridge::at_sea();
    bridge.hear(navarea(1, 9, WRECK));
    assert!(bridge.restart().events.is_empty());
    assert!(bridge.passes(navarea(1, 9, WRECK)));
}

#[test]
fn e8_an_unreadable_or_unproven_address_lets_the_message_pass() {
    let mut bridge = Bridge::at_sea();
    assert!(passes(
        &mut bridge,
        Routine,
        "31",
        Address::Unknown { raw: "?1".into() }
    ));
    assert!(passes(
        &mut bridge,
        Routine,
        "31",
        Address::Area { area: 40 }
    ));
    for (sequence, priority, passes) in
        [(7, Safety, false), (8, Urgency, true), (9, Distress, true)]
    {
        let mut header = call(sequence, priority, "44", OFF_SPAIN);
        header.packet_address = Some("2C890064".into());
        assert_eq!(
            bridge.passes(egc(header, &format!("PACKET {sequence}"))),
            passes
        );
    }
}

#[test]
fn e9_repeats_are_passed_on_until_it_is_held_without_errors() {
    let mut bridge = Bridge::at_sea();
    let damaged = WRECK.replace("WIDE", "W_DE");
    let told = [&damaged, &damaged, WRECK, WRECK, &damaged]
        .map(|text| kinds(&bridge.hear(navarea(7, 1, text))));
    assert_eq!(
        told,
        [vec![New], vec![Improved], vec![Improved], vec![], vec![]]
    );
}

#[test]
fn e10_any_error_rate_is_passed_on_and_a_missing_packet_is_filled_from_a_repeat() {
    let lacking = |from: usize, to: usize| {
        cut_short(navarea(
            7,
            1,
            &format!("{}[_____]{}", &WRECK[..from], &WRECK[to..]),
        ))
    };
    assert!(Bridge::at_sea().passes(navarea(7, 1, "____ ___K __")));
    for holes in [
        [(20, 60), (100, 140)],
        [(100, 140), (0, 64)],
        [(30, 33), (50, 160)],
    ] {
        let mut bridge = Bridge::at_sea();
        bridge.hear(lacking(holes[0].0, holes[0].1));
        let message = &bridge.hear(lacking(holes[1].0, holes[1].1)).events[0].message;
        assert_eq!(
            (&*message.text, message.complete, message.revision),
            (WRECK, true, 2)
        );
    }
    let mut bridge = Bridge::at_sea();
    bridge.hear(lacking(40, 100));
    let message = &bridge.hear(lacking(70, 130)).events[0].message;
    assert_eq!(
        (&message.text, message.complete),
        (&lacking(70, 100).text, false)
    );
}

#[test]
fn e11_a_text_submitted_twice_is_one_message_whatever_the_land_station_adds() {
    let mut bridge = Bridge::at_sea();
    let dressed = [
        format!("0000086900\n00062\n40:1:31:01:01:00\n{WRECK}"),
        format!("0000086977\n00063\nCODE: 0:1:31:01:11:00\n{WRECK}\nNNNN"),
        format!("LAND CSAT  4-MAR-2026 13:58:51 244545{WRECK}\n+++"),
        format!("LAND CSAT 10.1.2.3 05-MAR-2026 01:00:02 244601\n\n{WRECK}"),
        WRECK.to_lowercase(),
    ];
    let first = bridge.hear(navarea(1, 1, WRECK));
    for (sequence, text) in (2..).zip(&dressed) {
        let changes = bridge.hear(navarea(sequence, 1, text));
        assert_eq!(
            (id(&changes), outcome(&changes)),
            (id(&first), Outcome::Repeat),
            "{text}"
        );
    }
}

#[test]
fn e11_a_number_on_the_first_line_may_be_the_messages_own() {
    for (one, other) in [
        ("235001234", "235001235"),
        ("041200", "041800"),
        ("12", "13"),
    ] {
        let mut bridge = Bridge::at_sea();
        bridge.hear(navarea(1, 1, &format!("{one}\n{MAYDAY}")));
        assert!(
            bridge.passes(navarea(2, 1, &format!("{other}\n{MAYDAY}"))),
            "{one}"
        );
    }
}

#[test]
fn e11_a_second_address_can_bring_a_held_text_to_the_ship() {
    let mut bridge = Bridge::at_sea();
    let first = bridge.hear(navarea(1, 9, WRECK));
    let second = bridge.hear(navarea(2, 1, WRECK));
    assert_eq!(
        (id(&second), kinds(&first), kinds(&second)),
        (id(&first), vec![], vec![New])
    );
}

#[test]
fn e12_urgency_and_distress_raise_the_alarm_and_service_14_is_distress() {
    for (priority, service, raised) in [
        (Safety, "44", vec![]),
        (Urgency, "44", vec![Alarm::Urgency]),
        (Distress, "44", vec![Alarm::Distress]),
        (Urgency, "14", vec![Alarm::Distress]),
    ] {
        let changes = Bridge::at_sea().hear(egc(
            call(1, priority, service, AROUND_THE_SHIP),
            "YACHT OVERDUE",
        ));
        assert_eq!(alarms(&changes), raised);
    }
    assert_eq!(
        alarms(&Bridge::at_sea().hear(egc(EgcHeader::default(), "PAN PAN YACHT ADRIFT"))),
        [Alarm::Urgency]
    );
}

#[test]
fn b4_what_comes_to_apply_is_passed_on_most_pressing_first() {
    let mut bridge = Bridge::at_sea();
    for priority in [Safety, Urgency, Distress] {
        passes(&mut bridge, priority, "44", OFF_SPAIN);
    }
    let told: Vec<_> = bridge
        .sail_to(44.0, -9.0)
        .events
        .iter()
        .map(|event| event.message.priority)
        .collect();
    assert_eq!(told, [Distress, Urgency, Safety]);
}

#[test]
fn an_announced_distress_alarms_at_once_and_its_text_fills_the_same_message() {
    let mut bridge = Bridge::at_sea();
    let header = call(5, Distress, "14", AROUND_THE_SHIP);
    let announced = announce(&mut bridge, &header);
    assert_eq!(
        (kinds(&announced), alarms(&announced)),
        (vec![], vec![Alarm::Distress])
    );
    assert_eq!(announce(&mut bridge, &header), Changes::default());
    assert!(bridge.sail_to(56.0, 3.0).events.is_empty());

    let heard = bridge.hear(egc(header.clone(), MAYDAY));
    assert_eq!(
        (id(&heard), kinds(&heard), alarms(&heard)),
        (announced.alarms[0].0.clone(), vec![New], vec![])
    );
    assert_eq!(
        (
            &*heard.events[0].message.text,
            heard.events[0].message.revision
        ),
        (MAYDAY, 1)
    );
    assert_eq!(announce(&mut bridge, &header), Changes::default());
    assert_eq!(
        announce(&mut bridge, &call(6, Distress, "14", OFF_SPAIN)),
        Changes::default()
    );
    assert_eq!(
        announce(&mut bridge, &call(7, Safety, "44", AROUND_THE_SHIP)),
        Changes::default()
    );
}

#[test]
fn a_restart_ends_the_wait_for_an_announced_text() {
    let mut bridge = Bridge::at_sea();
    announce(&mut bridge, &call(5, Distress, "14", AROUND_THE_SHIP));
    let restarted = bridge.restart();
    assert_eq!((kinds(&restarted), alarms(&restarted)), (vec![New], vec![]));
    assert!(bridge.restart().events.is_empty());
    assert!(bridge.wait_minutes(10).events.is_empty());
}

#[test]
fn an_announcement_with_no_text_is_passed_on_as_it_is() {
    let mut bridge = Bridge::at_sea();
    let header = call(5, Distress, "14", AROUND_THE_SHIP);
    announce(&mut bridge, &header);
    assert!(bridge.wait_minutes(4).events.is_empty());
    let waited = bridge.wait_minutes(1);
    assert_eq!(
        (kinds(&waited), waited.events[0].message.complete),
        (vec![New], false)
    );
    let late = bridge.hear(egc(header, MAYDAY));
    assert_eq!(
        (kinds(&late), alarms(&late), &*late.events[0].message.text),
        (vec![Improved], vec![], MAYDAY)
    );
}

#[test]
fn e11_an_announced_resubmission_is_a_repeat_of_the_first() {
    let mut bridge = Bridge::at_sea();
    let first = id(&bridge.hear(egc(call(5, Distress, "14", AROUND_THE_SHIP), MAYDAY)));
    let header = call(6, Distress, "14", AROUND_THE_SHIP);
    let announced = announce(&mut bridge, &header).alarms.remove(0).0;
    let changes = bridge.hear(egc(header.clone(), MAYDAY));
    assert_eq!(
        (id(&changes), kinds(&changes), alarms(&changes)),
        (first.clone(), vec![], vec![])
    );
    assert_eq!(
        (bridge.state(&first), bridge.state(&announced)),
        (State::InForce, State::Superseded)
    );
    assert_eq!(bridge.message(&announced).text, MAYDAY);

    bridge.restart();
    assert!(bridge.wait_minutes(10).events.is_empty());
    assert!(announce(&mut bridge, &header).alarms.is_empty());
    assert_eq!(id(&bridge.hear(egc(header, MAYDAY))), first);
    assert!(bridge.wait_hours(100).events.is_empty());
}

#[test]
fn a_later_smv_moves_the_casualty() {
    let mut bridge = Bridge::at_sea();
    let mut hear = |position| {
        let mut relay = egc(call(5, Distress, "14", AROUND_THE_SHIP), MAYDAY);
        relay.distress.insert(Default::default()).position = Some(position);
        let heard = id(&bridge.hear(relay));
        bridge.message(&heard).reading.distress.unwrap().position
    };
    hear([3.0, 55.0]);
    assert_eq!(hear([3.5, 55.0]), Some([3.5, 55.0]));
}

#[test]
fn e9_an_underscore_in_an_address_is_no_error() {
    let mut bridge = Bridge::at_sea();
    let warning = navarea(
        7,
        1,
        &format!("{WRECK}\nREPORT TO NAV_WARNINGS@EXAMPLE.ORG"),
    );
    assert!(bridge.passes(warning.clone()));
    assert!(bridge.hear(warning).events.is_empty());
}
