//! The watch at its stated limits, and the stored form of a record.

use msi::{EventKind, Outcome, Reception, Record, State, Watch};

use crate::bridge::*;

#[test]
fn at_the_limit_the_longest_unheard_ages_out_and_a_distress_relay_stays() {
    let mut bridge = Bridge::new();
    let (tagged, oldest) = (
        bridge.take("GA01", "BEACON DESTROYED"),
        bridge.take("GA02", "BUOY MISSING"),
    );
    bridge.call(|watch, _| watch.keep(&tagged, true));
    let mut ended = Vec::new();
    for number in 0..Watch::MAX_RECORDS - 2 {
        bridge.wait_hours(24);
        bridge.take(
            &format!("KA{:02}", number % 99 + 1),
            &format!("BUOY {number}"),
        );
    }
    for text in [MAYDAY, "YACHT OVERDUE"] {
        let changes = bridge.hear(navtex("GD00", text));
        assert_eq!(changes.alarms.len(), 1);
        ended.extend(
            changes
                .events
                .into_iter()
                .filter(|event| event.kind == EventKind::Expired),
        );
    }
    assert!(bridge.watch.records().count() <= Watch::MAX_RECORDS);
    assert_eq!(
        (&ended[0].message.id, bridge.state(&oldest)),
        (&oldest, State::AgedOut)
    );
    assert!(bridge.watch.get(&oldest).is_none() && bridge.watch.get(&tagged).is_some());
}

#[test]
fn the_longest_texts_are_known_again_and_held_within_the_limit_of_bytes() {
    let mut bridge = Bridge::new();
    let long = |number: usize| format!("{number} {}", "X".repeat(Reception::MAX_TEXT - 10));
    for number in 0..Watch::MAX_BYTES / Reception::MAX_TEXT + 5 {
        bridge.wait_hours(72);
        assert_eq!(
            outcome(&bridge.hear(navarea(number as u32, 1, &long(number)))),
            Outcome::New
        );
    }
    let held: usize = bridge
        .watch
        .records()
        .map(|record| record.message.text.len())
        .sum();
    assert!(held <= Watch::MAX_BYTES);
    bridge.hear(navarea(0, 1, &long(0)));
    assert_eq!(
        outcome(&bridge.hear(navarea(0, 1, &long(0)))),
        Outcome::Repeat
    );
}

#[test]
fn a_record_stored_in_the_first_format_is_still_read_and_repaired() {
    let record: Record = serde_json::from_str(include_str!("record-format-1.json")).unwrap();
    assert_eq!(
        record.reason(),
        "Passed on because station G and subject A are selected."
    );
    let mut bridge = Bridge::new();
    bridge.watch.restore(vec![record.clone()]);
    let changes = bridge.hear(navtex("EA77", WRECK));
    assert_eq!(
        (id(&changes), kinds(&changes)),
        (record.message.id, vec![EventKind::Improved])
    );
    assert_eq!(changes.records[0].receptions(), 3);
}
