//! The log and its cursors, on a real store.

use std::path::Path;
use std::time::Duration;

use futures_util::FutureExt;
use msi::{Address, EgcHeader, Header, Priority, Reception};

use super::*;

const OUTPUT: &str = "port";

fn start(folder: &Path) -> (Gateway, StoreWriter) {
    let settings = Settings {
        id: "test".into(),
        state_dir: folder.into(),
        store_limit_mb: 500,
    };
    let (gateway, writer) = Gateway::start(&settings, FilterSettings::default()).unwrap();
    add_output(&gateway, OUTPUT);
    (gateway, writer)
}

fn add_output(gateway: &Gateway, name: &str) {
    gateway.set_filter(FilterSettings {
        outputs: [OUTPUT, name].map(|name| (name.to_owned(), None)).into(),
        ..FilterSettings::default()
    });
}

fn stored(folder: &Path) -> Store {
    Store::open_to_read(folder).unwrap().unwrap()
}

fn receive(gateway: &Gateway, sequence: u32, priority: Priority) {
    let mut header = EgcHeader::default();
    (header.sequence, header.priority, header.address) =
        (Some(sequence), Some(priority), Address::AllShips);
    let text = format!("NAVAREA I {sequence}/26\nEXERCISE BUOY {sequence} UNLIT.");
    gateway.change(|state, now| {
        state.receive("egc", Reception::new(Header::Egc(header), text, true), now)
    });
}

async fn deliver(feed: &mut Feed, count: usize) -> Vec<u64> {
    let mut numbers = Vec::new();
    for _ in 0..count {
        let delivery = feed.next().await;
        feed.delivered(&delivery);
        numbers.push(delivery.seq);
    }
    numbers
}

#[tokio::test]
async fn b4_distress_overtakes_a_long_backlog_which_outlasts_restarts_without_a_gap() {
    let folder = tempfile::tempdir().unwrap();
    let (gateway, writer) = start(folder.path());
    (1..=200).for_each(|sequence| receive(&gateway, sequence, Priority::Safety));
    // Or the alarms below would overtake them before they are numbered.
    gateway.settled().await;
    let mut feed = gateway.feed(OUTPUT).stored_only();
    assert_eq!(deliver(&mut feed, 100).await, Vec::from_iter(1..=100));
    receive(&gateway, 201, Priority::Urgency);
    receive(&gateway, 202, Priority::Distress);
    writer.stop();

    let (gateway, writer) = start(folder.path());
    receive(&gateway, 203, Priority::Safety);
    let mut feed = gateway.feed(OUTPUT).stored_only();
    let expected: Vec<u64> = [202, 201]
        .into_iter()
        .chain(101..=200)
        .chain([203])
        .collect();
    assert_eq!(deliver(&mut feed, 103).await, expected);
    assert!(feed.next().now_or_never().is_none());
    writer.stop();

    let saved = stored(folder.path()).saved();
    assert_eq!(
        saved
            .backlogs
            .values()
            .map(|backlog| backlog.waiting)
            .sum::<u64>(),
        0
    );
    assert_eq!(saved.records.len(), 203);
}

#[tokio::test]
async fn a_cursor_never_passes_an_event_that_is_still_under_way() {
    let folder = tempfile::tempdir().unwrap();
    let (gateway, writer) = start(folder.path());
    (1..=3).for_each(|sequence| receive(&gateway, sequence, Priority::Safety));
    let mut feed = gateway.feed(OUTPUT);
    let [first, _, third] = [feed.next().await, feed.next().await, feed.next().await];
    feed.delivered(&third);
    feed.delivered(&first);
    feed.rewind();
    assert_eq!(feed.next().await.seq, 2);
    assert!(feed.next().now_or_never().is_none());
    writer.stop();

    let (gateway, writer) = start(folder.path());
    assert_eq!(deliver(&mut gateway.feed(OUTPUT), 2).await, [2, 3]);
    writer.stop();
}

#[tokio::test]
async fn while_the_store_is_blocked_only_a_feed_that_shows_no_seq_goes_ahead() {
    let folder = tempfile::tempdir().unwrap();
    start(folder.path()).1.stop();
    let blocker = rusqlite::Connection::open(Store::path(folder.path())).unwrap();
    blocker.execute_batch("BEGIN IMMEDIATE").unwrap();
    let (gateway, writer) = start(folder.path());
    receive(&gateway, 1, Priority::Distress);
    assert!(gateway.status().alarm);
    let mut patient = gateway.feed(OUTPUT).stored_only();
    assert!(
        tokio::time::timeout(Duration::from_secs(1), patient.next())
            .await
            .is_err()
    );
    assert_eq!(deliver(&mut gateway.feed(OUTPUT), 1).await, [1]);

    drop(blocker);
    receive(&gateway, 2, Priority::Distress);
    assert_eq!(
        deliver(&mut gateway.feed(OUTPUT).stored_only(), 1).await,
        [2]
    );
    writer.stop();
    let saved = stored(folder.path()).saved();
    assert_eq!(
        (
            saved.records.len(),
            saved.backlogs.values().next().unwrap().waiting
        ),
        (2, 0)
    );
}

#[test]
fn after_a_flood_a_new_output_gets_all_in_force_and_a_start_reads_what_memory_may_hold() {
    let folder = tempfile::tempdir().unwrap();
    let flood = msi::Tracker::MAX_RECORDS as u32 + 400;
    let (gateway, writer) = start(folder.path());
    let is_behind = || {
        let state = gateway.state();
        state.unwritten.waiting().copies.len() > 100 || !state.jobs.has_room_for("egc")
    };
    for sequence in 1..=flood {
        receive(&gateway, sequence, Priority::Safety);
        while is_behind() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
    add_output(&gateway, "later");
    while gateway.state().is_busy() {
        std::thread::sleep(Duration::from_millis(1));
    }
    let in_force = gateway.status().in_force as u64;
    writer.stop();

    let store = stored(folder.path());
    assert_eq!(store.verify().unwrap(), flood);
    let saved = store.saved();
    assert!(saved.records.len() <= msi::Tracker::MAX_RECORDS + 200);
    assert!(in_force > 4000);
    let later = saved.backlogs[&("later".to_owned(), Priority::Safety)];
    assert_eq!(later.waiting, in_force);
}

#[tokio::test]
async fn a_read_of_the_backlog_that_hangs_holds_up_no_distress_relay() {
    let folder = tempfile::tempdir().unwrap();
    let (gateway, writer) = start(folder.path());
    receive(&gateway, 1, Priority::Safety);
    writer.stop();

    let (gateway, writer) = start(folder.path());
    let hung_readers = gateway.store_readers().acquire_many_owned(2).await.unwrap();
    let mut feed = gateway.feed(OUTPUT);
    let mut next = Box::pin(feed.next());
    assert!(next.as_mut().now_or_never().is_none());
    receive(&gateway, 2, Priority::Distress);
    let overtaking = tokio::time::timeout(Duration::from_secs(120), next);
    assert_eq!(overtaking.await.unwrap().seq, 2);
    drop(hung_readers);
    assert_eq!(feed.next().await.seq, 1);
    writer.stop();
}
