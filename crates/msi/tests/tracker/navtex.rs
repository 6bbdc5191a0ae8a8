//! Rules N1 to N11.

use msi::EventKind::{Improved, New};
use msi::{
    Alarm, Category, Frequency, Header, Letters, Outcome, Priority, Reception, Selection, Tracker,
};
use serde_json::json;

use crate::bridge::*;

fn on(frequency: Frequency, mut reception: Reception) -> Reception {
    if let Header::Navtex(header) = &mut reception.header {
        header.frequency_khz = Some(frequency);
    }
    reception
}

#[test]
fn n1_a_copy_cut_short_is_passed_on_and_suppresses_no_repeat() {
    let mut bridge = Bridge::new();
    let first = bridge.hear(cut_short(navtex("GA12", &WRECK[..94])));
    assert!(!first.events[0].message.complete);
    let second = bridge.hear(navtex("GA12", WRECK));
    assert_eq!((id(&second), kinds(&second)), (id(&first), vec![Improved]));
    assert!(second.events[0].message.complete);
    assert_eq!(second.events[0].message.text, WRECK);
    assert_eq!(
        outcome(&bridge.hear(cut_short(navtex("GA12", &WRECK[..60])))),
        Outcome::Repeat
    );
}

#[test]
fn n2_stations_and_subjects_are_selected_but_never_a_b_d_or_l() {
    let mut bridge = Bridge::new();
    bridge.select(
        Tracker::GATEWAY,
        json!({ "stations": "GK", "subjects": "C" }),
    );
    for (header, passes) in [
        ("GA01", true),
        ("GB02", true),
        ("KD03", true),
        ("KL04", true),
        ("GC05", true),
        ("GE06", false),
        ("PA07", false),
    ] {
        assert_eq!(
            bridge.passes(navtex(header, &format!("TEXT {header}"))),
            passes,
            "{header}"
        );
    }
    let reasons: Vec<_> = bridge
        .tracker
        .records()
        .skip(4)
        .map(|record| record.reason())
        .collect();
    assert_eq!(
        reasons,
        [
            "Passed on because station G and subject C are selected.",
            "Held back because subject E is not selected.",
            "Held back because station P is not selected.",
        ]
    );
}

#[test]
fn n2_each_frequency_and_each_output_has_its_own_selection() {
    let mut bridge = Bridge::new();
    bridge.select(
        Tracker::GATEWAY,
        json!({ "stations": "G", "frequency": [{ "khz": 490, "stations": "U" }] }),
    );
    bridge.select("printer", json!({ "stations": "U" }));
    let mut told = |frequency, header: &str| {
        let changes = bridge.hear(on(frequency, navtex(header, header)));
        changes
            .events
            .into_iter()
            .flat_map(|event| event.outputs)
            .collect::<Vec<_>>()
    };
    assert_eq!(told(Frequency::Khz518, "GA01"), ["gateway"]);
    assert_eq!(told(Frequency::Khz518, "UA02"), ["printer"]);
    assert_eq!(told(Frequency::Khz490, "UA03"), ["gateway", "printer"]);
    assert!(told(Frequency::Khz490, "GA04").is_empty());
}

#[test]
fn n2_a_selection_set_from_the_bridge_survives_being_stored() {
    let mut selection = Selection::default();
    selection.set_navtex(
        Frequency::Khz490,
        Letters::from_mask(0b101),
        Letters::from_mask(0),
    );
    let stored = serde_json::to_string(&selection).unwrap();
    let selection: Selection = serde_json::from_str(&stored).unwrap();
    let (stations, subjects) = selection.navtex(Frequency::Khz490);
    assert_eq!(format!("{stations} {subjects}"), "AC ABDL");
    assert_eq!(
        selection.navtex(Frequency::Khz518),
        (Letters::ALL, Letters::ALL)
    );
}

#[test]
fn n2_a_wrong_selection_is_refused_with_its_cause() {
    for (selection, cause) in [
        (json!({ "stations": "G1" }), "letters from A to Z"),
        (json!({ "station": "G" }), "unknown field"),
        (
            json!({ "frequency": [{ "khz": 500 }] }),
            "490, 518 or 4209.5",
        ),
        (json!({ "coastal": [{ "area": 22 }] }), "1 to 21"),
        (json!({ "ignore": ["7"] }), "two digits"),
    ] {
        let error = serde_json::from_value::<Selection>(selection)
            .unwrap_err()
            .to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn n2_a_wider_selection_brings_out_what_is_in_force_once() {
    let mut bridge = Bridge::new();
    bridge.select(Tracker::GATEWAY, json!({ "stations": "K" }));
    let wreck = bridge.take("GA12", WRECK);
    bridge.take("GA13", "GUNNERY.\nCANCEL THIS MSG 041500 UTC MAR 26.");
    bridge.wait_hours(2);
    let changes = bridge.select(Tracker::GATEWAY, json!({}));
    assert_eq!(
        (kinds(&changes), &changes.events[0].message.id),
        (vec![New], &wreck)
    );
    assert!(bridge.stored(&wreck).passed());
    assert!(bridge.restart().events.is_empty());
}

#[test]
fn n2_an_output_sees_the_header_of_a_station_that_it_selects() {
    let mut bridge = Bridge::new();
    bridge.select("printer", json!({ "stations": "E" }));
    let wreck = bridge.take("GA12", WRECK);
    let changes = bridge.hear(navtex("EA77", WRECK));
    let [event] = &changes.events[..] else {
        panic!("{changes:?}")
    };
    assert_eq!(
        (&event.message.id, &event.outputs[..]),
        (&wreck, &["printer".to_owned()][..])
    );
    assert_eq!(event.message.navtex.as_ref().unwrap().to_string(), "EA77");
}

#[test]
fn n3_serial_00_is_passed_on_at_every_reception_and_alarms_once() {
    let mut bridge = Bridge::new();
    bridge.select(Tracker::GATEWAY, json!({ "stations": "", "subjects": "" }));
    assert!(bridge.passes(navtex("GE00", "FORECAST")));
    let (first, again) = (
        bridge.hear(navtex("GD00", MAYDAY)),
        bridge.hear(navtex("GD00", MAYDAY)),
    );
    assert_eq!(
        (kinds(&first), alarms(&first)),
        (vec![New], vec![Alarm::Sar])
    );
    assert_eq!(
        (id(&again), kinds(&again), alarms(&again)),
        (id(&first), vec![New], vec![])
    );
    for other in [MAYDAY.replace("ANNA", "ANNE"), MAYDAY.replace('4', "5")] {
        assert_eq!(
            alarms(&bridge.hear(navtex("GD00", &other))),
            [Alarm::Sar],
            "{other}"
        );
    }
    assert_eq!(
        alarms(&bridge.hear(cut_short(navtex("GD00", &MAYDAY[..27])))),
        [Alarm::Sar]
    );
}

#[test]
fn n5_a_good_copy_suppresses_repeats_and_is_not_spoilt_by_them() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", WRECK);
    let repeats = [
        WRECK.to_owned(),
        starred(WRECK, 5, 0),
        WRECK.replace("WIDE", "WIDEK"),
        WRECK.replace("BANK", "BNK"),
    ];
    for repeat in repeats {
        let changes = bridge.hear(navtex("GA12", &repeat));
        assert_eq!(
            (outcome(&changes), kinds(&changes)),
            (Outcome::Repeat, vec![]),
            "{repeat}"
        );
    }
    let record = bridge.stored(&wreck);
    assert_eq!(
        (
            record.receptions(),
            record.message.revision,
            &*record.message.text
        ),
        (5, 1, WRECK)
    );
}

#[test]
fn n5_a_better_copy_replaces_a_worse_and_is_passed_on() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", &starred(WRECK, 10, 3));
    assert!(
        bridge
            .hear(navtex("GA12", &starred(WRECK, 5, 3)))
            .events
            .is_empty()
    );
    let changes = bridge.hear(navtex("GA12", WRECK));
    assert_eq!(kinds(&changes), [Improved]);
    let message = &changes.events[0].message;
    assert_eq!(
        (
            &message.id,
            message.revision,
            message.error_rate,
            &*message.text
        ),
        (&wreck, 2, 0.0, WRECK)
    );
}

#[test]
fn n5_under_4_percent_only_a_mended_figure_is_passed_on() {
    for (damaged, told) in [
        (WRECK.replace("WIDE", "W*DE"), vec![]),
        (WRECK.replace("19.5", "1*.5"), vec![Improved]),
    ] {
        let mut bridge = Bridge::new();
        let wreck = bridge.take("GA12", &damaged);
        let changes = bridge.hear(navtex("GA12", WRECK));
        assert_eq!(
            (outcome(&changes), kinds(&changes)),
            (Outcome::Improved, told)
        );
        assert_eq!(bridge.message(&wreck).text, WRECK);
    }
}

#[test]
fn n6_a_copy_with_over_a_third_in_doubt_is_held_back_and_repairs_a_later_one() {
    let mut bridge = Bridge::new();
    let first = bridge.hear(navtex("GA12", &starred(WRECK, 2, 0)));
    assert!(first.events.is_empty() && first.records[0].reason().contains("33 %"));
    assert_eq!(bridge.tracker.unread(), 0);
    let second = bridge.hear(navtex("GA12", &starred(WRECK, 4, 1)));
    assert_eq!((id(&second), kinds(&second)), (id(&first), vec![New]));
    assert_eq!(second.events[0].message.text, WRECK);
}

#[test]
fn n6_a_distress_relay_alarms_however_damaged() {
    let text = format!("MAYDAY {}", starred(WRECK, 2, 0));
    assert_eq!(
        alarms(&Bridge::new().hear(navtex("GD12", &text))),
        [Alarm::Sar]
    );
}

#[test]
fn n7_a_damaged_header_passes_and_alarms_on_mayday() {
    let mut bridge = Bridge::new();
    bridge.select(Tracker::GATEWAY, json!({ "stations": "K" }));
    let changes = bridge.hear(navtex("G*12", WRECK));
    assert!(
        !changes.events[0]
            .message
            .navtex
            .as_ref()
            .unwrap()
            .is_whole()
            && changes.alarms.is_empty()
    );
    assert_eq!(
        alarms(&bridge.hear(navtex("****", MAYDAY))),
        [Alarm::Distress]
    );
    assert_eq!(
        alarms(&bridge.hear(navtex("G***", "MAY*AY YACHT ON FIRE"))),
        [Alarm::Distress]
    );
    assert!(
        bridge
            .hear(navtex("G***", "JAPAN PANAMA ON A MAY DAY"))
            .alarms
            .is_empty()
    );
}

#[test]
fn n7_a_repeat_mends_the_header_and_a_damaged_one_opens_no_filter() {
    let mut bridge = Bridge::new();
    bridge.take("G*12", WRECK);
    let changes = bridge.hear(navtex("GA**", WRECK));
    assert_eq!(kinds(&changes), [Improved]);
    assert_eq!(
        changes.events[0]
            .message
            .navtex
            .as_ref()
            .unwrap()
            .to_string(),
        "GA12"
    );

    let mut bridge = Bridge::new();
    bridge.select(Tracker::GATEWAY, json!({ "stations": "K" }));
    bridge.take("GA12", WRECK);
    assert!(bridge.hear(navtex("*A12", WRECK)).events.is_empty());
}

#[test]
fn n8_subject_d_alarms_as_distress_or_as_urgency_whatever_is_selected() {
    let overdue = "YACHT OVERDUE. KEEP A SHARP LOOKOUT.";
    for (header, text, priority) in [
        ("GD00", overdue, Priority::Distress),
        ("GD12", MAYDAY, Priority::Distress),
        ("GD12", overdue, Priority::Urgency),
    ] {
        let mut bridge = Bridge::new();
        bridge.select(Tracker::GATEWAY, json!({ "stations": "", "subjects": "" }));
        let changes = bridge.hear(navtex(header, text));
        let message = &changes.events[0].message;
        assert_eq!(
            (message.priority, message.category),
            (priority, Category::SearchAndRescue)
        );
        assert_eq!(alarms(&changes), [Alarm::Sar]);
    }
}

#[test]
fn n10_the_same_header_with_an_unrelated_text_is_a_new_message() {
    let other =
        "NORWEGIAN SEA. RIG MOVE FROM THE HALTEN FIELD TO KRISTIANSUND, SPEED 4 KNOTS, LONG TOW.";
    for text in [other.to_owned(), starred(other, 4, 0), "NIL".to_owned()] {
        let mut bridge = Bridge::new();
        bridge.take("GA12", WRECK);
        assert!(bridge.passes(navtex("GA12", &text)), "{text}");
        assert_eq!(
            outcome(&bridge.hear(navtex("GA12", WRECK))),
            Outcome::Repeat
        );
    }
}

#[test]
fn n11_a_tag_and_a_reading_survive_repeats_and_restarts() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", &starred(WRECK, 10, 3));
    assert_eq!(bridge.tracker.unread(), 1);
    bridge.call(|tracker, _| tracker.keep(&wreck, true));
    bridge.call(|tracker, _| tracker.mark_read(&wreck));
    bridge.restart();
    bridge.take("GA12", WRECK);
    assert!(bridge.stored(&wreck).kept && bridge.stored(&wreck).read);
    assert_eq!(bridge.tracker.unread(), 0);
    assert!(
        bridge
            .tracker
            .keep(&"unknown".into(), true)
            .records
            .is_empty()
    );
}

#[test]
fn n8_mayday_in_a_damaged_text_alarms_though_its_subject_reads_otherwise() {
    let changes = Bridge::new().hear(navtex("GF12", &MAYDAY.replace("ANNA", "A*NA")));
    assert_eq!(alarms(&changes), [Alarm::Distress]);
    assert!(
        Bridge::new()
            .hear(navtex("GA12", "RADIO OFF AIR. SEND ANY MAYDAY ON VHF."))
            .alarms
            .is_empty()
    );
}
