//! How a distress ends: rule B10.

use msi::Priority::{Distress, Urgency};
use msi::State::{AgedOut, Cancelled, InForce, Superseded};
use msi::{Address, EventKind, MessageId, Reception};

use crate::bridge::*;

const TWO: &str = "MAYDAY RELAY\n1. MV SKUA MMSI 232000001 SINKING IN 56-30N 003-10E\n2. MV TERN MMSI 232000002 ON FIRE IN 56-31N 003-11E";

fn off_spain(sequence: u32, text: &str) -> Reception {
    let circle = Address::Circle {
        lat: 44.0,
        lon: -9.0,
        radius_nm: 100,
    };
    egc(call(sequence, Distress, "14", circle), text)
}

fn called_off(bridge: &Bridge, relay: &MessageId) -> Vec<bool> {
    bridge
        .message(relay)
        .reading
        .casualties()
        .map(|casualty| casualty.cancelled)
        .collect()
}

#[test]
fn b10_a_relay_for_two_vessels_ends_with_the_second() {
    let mut bridge = Bridge::new();
    let relay = bridge.take("GD01", TWO);
    let first = bridge.hear(navtex("GD02", "MV TERN MMSI 232000002 SEELONCE FEENEE"));
    assert_eq!(kinds(&first), [EventKind::New, EventKind::Improved]);
    bridge.restart();
    bridge.take("GD01", TWO);
    assert_eq!(
        (bridge.state(&relay), called_off(&bridge, &relay)),
        (InForce, vec![false, true])
    );
    bridge.take("GD03", "MV SKUA ALL CREW RESCUED. SEELONCE FEENEE");
    assert_eq!(bridge.state(&relay), Cancelled);
}

#[test]
fn b10_a_terminal_gives_each_vessel_its_own_status() {
    let mut bridge = Bridge::new();
    let mut hear = |mmsi: &str, cancelled| {
        let mut relay = off_spain(1, "MAYDAY RELAY. COLLISION.");
        let vessel = relay.distress.insert(Default::default());
        (vessel.mmsi, vessel.cancelled) = (Some(mmsi.to_owned()), cancelled);
        let relay = id(&bridge.hear(relay));
        called_off(&bridge, &relay)
    };
    hear("232000001", false);
    assert_eq!(hear("232000002", false), [false, false]);
    assert_eq!(hear("232000001", true), [true, false]);
    assert_eq!(hear("232000001", false), [false, false]);
}

#[test]
fn b10_an_all_clear_ends_no_namesake_and_the_end_of_an_urgency_no_mayday() {
    for (header, words) in [
        ("GD02", "FV SKUA MMSI 232000009 SEELONCE FEENEE"),
        ("GD02", "FV TERN MMSI 232000001 SEELONCE FEENEE"),
        ("GD02", "FV SKUA IN 50-00N 005-00W SEELONCE FEENEE"),
        ("KD02", "FV SKUA SEELONCE FEENEE"),
        ("GD02", "FV SKUA MMSI 232000001 PAN PAN CANCELLED"),
        (
            "GD02",
            "CREW OF FV TERN RESCUED BY FV SKUA MMSI 232000001. SEELONCE FEENEE",
        ),
        (
            "GD02",
            "041200 UTC MAR 26\nFV SKUA MMSI 232000001 SEELONCE FEENEE",
        ),
        ("GD02", "CANCEL GD01. SEARCH CONTINUES."),
        ("GD02", "YACHT TERN SAFE. CANCEL GD01"),
        ("GD02", "FV SKUA CALL SIGN EA4411 SEELONCE FEENEE"),
        ("GD02", "SKUA BANK\nSEELONCE FEENEE"),
        (
            "GD02",
            "FV SKUA MMSI 232000001\nMAYDAY FOR MV TERN IS CANCELLED",
        ),
    ] {
        let mut bridge = Bridge::new();
        let relay = bridge.take(
            "GD01",
            "041310 UTC MAR 26\nMAYDAY RELAY\nFV SKUA MMSI 232000001 CALL SIGN MABC1 SINKING IN 56-30N 003-10E",
        );
        bridge.take(header, words);
        assert_eq!(bridge.state(&relay), InForce, "{words}");
    }
}

#[test]
fn b10_an_all_clear_may_name_its_vessel_with_no_label_or_by_its_case() {
    for named in [
        "232000001 GREY SKUA",
        "GREY SKUA",
        "GREY SKUA MABC1",
        "CALL SIGN MABC1",
        "SAR CASE 412",
    ] {
        let mut bridge = Bridge::new();
        let relay = bridge.take(
            "GD01",
            "SAR CASE 412\nMAYDAY RELAY\nFV GREY SKUA MMSI 232000001 CALL SIGN MABC1 SINKING",
        );
        bridge.take("GD02", &format!("MAYDAY\nALL STATIONS\nTHIS IS HUMBER COASTGUARD\n1410 UTC\n{named}\nSEELONCE FEENEE"));
        assert_eq!(bridge.state(&relay), Cancelled, "{named}");
    }
}

#[test]
fn b10_a_bare_name_may_follow_the_time_and_must_have_the_relays_call_sign() {
    for (named, state) in [
        ("1410 UTC SKUA", Cancelled),
        ("1410 UTC SKUA 9HZZ1", Cancelled),
        ("1410 UTC SKUA 9HZZ2", InForce),
        ("1410 UTC GREY SKUA", InForce),
    ] {
        let mut bridge = Bridge::new();
        let relay = bridge.take("GD01", "MAYDAY RELAY\nFV SKUA/9HZZ1 SINKING");
        bridge.take(
            "GD02",
            &format!("MAYDAY\nALL STATIONS\n{named}\nSEELONCE FEENEE"),
        );
        assert_eq!(bridge.state(&relay), state, "{named}");
    }
}

#[test]
fn b10_a_second_vessel_whose_type_is_damaged_is_not_called_off_with_the_first() {
    for (second, rest) in [
        ("V TERN MMSI 232000002 ON FIRE IN 56-31N 003-11E", ""),
        ("V TERN ON FIRE", "\nSEARCH FOR MV TERN CONTINUES"),
    ] {
        let mut bridge = Bridge::new();
        let text = format!("MAYDAY RELAY\n1. FV SKUA ADRIFT IN 56-30N 003-10E\n2. {second}");
        let relay = bridge.take("GD01", &text);
        bridge.take(
            "GD02",
            &format!("FV SKUA\nALL CREW RESCUED. DISTRESS TRAFFIC ENDED.{rest}"),
        );
        assert_eq!(bridge.state(&relay), InForce, "{second}");
    }
}

#[test]
fn b10_a_name_that_has_its_own_mmsi_does_not_take_the_one_before_it() {
    let mut bridge = Bridge::new();
    let text = "MAYDAY RELAY\n1. MMSI 232000001 QXZKVJWQXZKV\n2. MV TERN MMSI 232000002 ON FIRE";
    let relay = bridge.take("GD01", text);
    let reading = &bridge.message(&relay).reading;
    let read: Vec<_> = (reading.casualties())
        .map(|casualty| (casualty.vessel.as_deref(), casualty.mmsi.as_deref()))
        .collect();
    assert_eq!(
        read,
        [(None, Some("232000001")), (Some("TERN"), Some("232000002"))]
    );
}

#[test]
fn b10_a_relay_that_makes_way_for_the_next_is_superseded_and_not_cancelled() {
    let mut bridge = Bridge::new();
    let first = bridge.take("GD01", "MAYDAY RELAY\nFV SKUA ON FIRE IN 56-30N 003-10E");
    let second = bridge.take(
        "GD02",
        "MAYDAY RELAY\nFV SKUA ABANDONED IN 56-32N 003-10E\nCANCEL GD01",
    );
    assert_eq!(
        [first, second].map(|id| bridge.state(&id)),
        [Superseded, InForce]
    );
}

#[test]
fn b10_the_same_words_after_an_all_clear_are_a_new_distress() {
    let mut bridge = Bridge::new();
    let text = "MAYDAY RELAY FV SKUA MMSI 232000001 SINKING IN 44-10N 009-10W";
    bridge.hear(off_spain(1, text));
    bridge.hear(off_spain(2, "FV SKUA MMSI 232000001 SEELONCE FEENEE"));
    assert!(bridge.hear(off_spain(1, text)).alarms.is_empty());
    let again = bridge.hear(off_spain(3, text));
    assert_eq!(
        (again.alarms.len(), bridge.state(&id(&again))),
        (1, InForce)
    );
}

#[test]
fn b10_sailing_into_the_area_of_a_distress_alarms_only_while_it_goes_on() {
    for (later, raised) in [
        (
            "MV SKUA MMSI 232000001 AND MV TERN MMSI 232000002: SEELONCE FEENEE",
            0,
        ),
        ("MV SKUA MMSI 232000001: SEELONCE FEENEE", 1),
    ] {
        let mut bridge = Bridge::at_sea();
        bridge.hear(off_spain(1, TWO));
        bridge.hear(off_spain(2, later));
        assert_eq!(bridge.sail_to(44.0, -9.0).alarms.len(), raised, "{later}");
    }
}

#[test]
fn distress_and_urgency_age_out_after_seven_days_unheard() {
    let mut bridge = Bridge::new();
    let urgency = egc(
        call(1, Urgency, "00", Address::AllShips),
        "PAN PAN YACHT TERN ADRIFT",
    );
    let ids = [bridge.take("GD00", MAYDAY), id(&bridge.hear(urgency))];
    bridge.wait_hours(7 * 24 - 1);
    assert_eq!(ids.each_ref().map(|id| bridge.state(id)), [InForce; 2]);
    bridge.wait_hours(1);
    assert_eq!(ids.map(|id| bridge.state(&id)), [AgedOut; 2]);
}
