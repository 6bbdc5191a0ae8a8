//! What the store drops, and what it never does.

use std::ops::ControlFlow;
use std::sync::Arc;

use msi::{Address, EgcHeader, EventKind, Header, Now, Priority, Reception, Record, Tracker};

use super::*;

fn record(number: u32, priority: Priority) -> Record {
    let mut header = EgcHeader::default();
    (header.sequence, header.priority, header.address) =
        (Some(number), Some(priority), Address::AllShips);
    let reception = Reception::new(Header::Egc(header), format!("EXERCISE {number}"), true);
    let now = Now::replaying(jiff::Timestamp::from_second(1_772_600_000).unwrap());
    Tracker::new().receive(reception, now).records.remove(0)
}

fn event(record: &Record, seq: u64) -> LoggedEvent {
    LoggedEvent {
        kind: EventKind::New,
        message: Arc::new(record.message.clone()),
        addressees: vec![("mqtt".to_owned(), seq)],
    }
}

fn texts(store: &Store) -> Vec<String> {
    let mut texts = Vec::new();
    let visit = |record: Record| {
        texts.insert(0, record.message.text);
        ControlFlow::Continue(())
    };
    store.history(None, visit).unwrap();
    texts
}

#[test]
fn room_is_made_only_of_what_is_neither_tagged_live_nor_waiting_for_an_output() {
    let folder = tempfile::tempdir().unwrap();
    let mut store = Store::open(folder.path()).unwrap();
    let [mut tagged, live, waiting, over] = [1, 2, 3, 4].map(|n| record(n, Priority::Safety));
    tagged.kept = true;
    let mut batch = Batch::default();
    batch.events.push(event(&waiting, 1));
    for (record, is_live) in [
        (&tagged, false),
        (&live, true),
        (&waiting, false),
        (&over, false),
    ] {
        batch.put(record.clone(), is_live);
    }
    store.commit(&batch).unwrap();
    assert_eq!(store.drop_oldest().unwrap(), 1);
    assert_eq!(texts(&store), ["EXERCISE 1", "EXERCISE 2", "EXERCISE 3"]);

    let mut batch = Batch::default();
    batch.retire(live.message.id);
    (batch.cursors).insert(("mqtt".to_owned(), Priority::Safety), 1);
    store.commit(&batch).unwrap();
    assert_eq!(store.drop_oldest().unwrap(), 2);
    assert_eq!(texts(&store), ["EXERCISE 1"]);
}

#[test]
fn too_much_for_a_failed_disk_costs_the_oldest_of_the_least_urgent() {
    let mut batch = Batch::default();
    for number in 1..=Batch::LIMIT as u32 + 2 {
        let priority = match number {
            1 => Priority::Distress,
            _ => Priority::Safety,
        };
        let mut record = record(number, priority);
        record.kept = number == 2;
        batch.events.push(event(&record, number.into()));
        batch.put(record, true);
    }
    let dropped = batch.shed();
    assert!(dropped.iter().map(|event| event.addressees[0].1).eq([2, 3]));

    let folder = tempfile::tempdir().unwrap();
    let mut store = Store::open(folder.path()).unwrap();
    store.commit(&batch).unwrap();
    let texts = texts(&store);
    assert_eq!(texts[..3], ["EXERCISE 1", "EXERCISE 2", "EXERCISE 5"]);
    assert_eq!(texts.len(), Batch::LIMIT);
}
