//! The JSON of format 1, which every later version must read.

use msi::{Alert, Clock, EventKind, Fix, Reception, Record, Selection};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use crate::bridge::*;

#[test]
fn a_record_stored_in_the_first_format_is_still_read_and_repaired() {
    let record: Record = serde_json::from_str(include_str!("record-format-1.json")).unwrap();
    assert_eq!(
        record.reason(),
        "Passed on because station G and subject A are selected."
    );
    let mut bridge = Bridge::new();
    bridge.tracker.restore(vec![record.clone()], bridge.now);
    let changes = bridge.hear(navtex("EA77", WRECK));
    assert_eq!(
        (id(&changes), kinds(&changes)),
        (record.message.id, vec![EventKind::Improved])
    );
    assert_eq!(changes.records[0].receptions(), 3);
}

/// Whether `written` has all that `stored` has. It may have more, as a later version would.
fn keeps(written: &Value, stored: &Value) -> bool {
    match (written, stored) {
        (Value::Object(written), Value::Object(stored)) => (stored.iter()).all(|(name, stored)| {
            written
                .get(name)
                .is_some_and(|written| keeps(written, stored))
        }),
        (Value::Array(written), Value::Array(stored)) => {
            written.len() == stored.len() && written.iter().zip(stored).all(|(a, b)| keeps(a, b))
        }
        _ => written == stored,
    }
}

fn assert_kept<T: Serialize + DeserializeOwned>(stored: &Value) {
    let written = serde_json::to_value(T::deserialize(stored).unwrap()).unwrap();
    assert!(keeps(&written, stored), "{stored}\nbecame\n{written}");
}

#[test]
fn every_stored_name_is_still_read_and_written() {
    let stored: Value = serde_json::from_str(include_str!("every-field-format-1.json")).unwrap();
    for verdict in stored["verdicts"].as_array().unwrap() {
        let mut record = stored["record"].clone();
        record["verdict"] = verdict.clone();
        assert_kept::<Record>(&record);
    }
    assert_kept::<Reception>(&stored["reception"]);
    assert_kept::<Alert>(&stored["alert"]);
    assert_kept::<Clock>(&stored["clock"]);
    assert_kept::<Fix>(&stored["fix"]);
    assert_kept::<Selection>(&stored["selection"]);
}

/// The record of `text`, as a reader that understood none of it would have stored it.
fn stored_unread(bridge: &mut Bridge, header: &str, text: &str) -> Record {
    let record = bridge.hear(navtex(header, text)).records.remove(0);
    let mut stored = serde_json::to_value(record).unwrap();
    stored.as_object_mut().unwrap().remove("reader").unwrap();
    stored["message"]["reading"] = serde_json::to_value(msi::Reading::default()).unwrap();
    serde_json::from_value(stored).unwrap()
}

#[test]
fn messages_in_force_are_read_again_once_after_an_upgrade() {
    let records = [
        ("AA01", "AVURNAV BREST 1/26\nEPAVE A LA POSITION 46-12.00N 007-25.00W"),
        ("AA02", "AVURNAV BREST 2/26\nANNULE ET REMPLACE AVURNAV BREST 1/26\nTIRS DANS UN RAYON DE 5 MILLES AUTOUR DE 47-10.00N 006-20.00W"),
    ]
    .map(|(header, text)| stored_unread(&mut Bridge::new(), header, text));
    let mut bridge = Bridge::new();
    bridge.tracker.restore(records.to_vec(), bridge.now);
    let changes = bridge.tracker.tick(bridge.now);
    assert_eq!(kinds(&changes), [EventKind::Cancelled]);
    let [replaced, firing] = &changes.records[..] else {
        panic!("{changes:?}")
    };
    assert_eq!(replaced.ended_by(), Some(&firing.message.id));
    assert_eq!(
        (
            firing.message.reading.circles.len(),
            firing.message.revision
        ),
        (1, 2)
    );

    let mut restarted = Bridge::new();
    restarted.tracker.restore(changes.records, restarted.now);
    assert_eq!(restarted.tracker.tick(restarted.now).records, []);
}
