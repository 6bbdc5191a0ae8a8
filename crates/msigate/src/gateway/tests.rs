//! The log and its cursors, on a real store.

use std::path::Path;

use futures_util::FutureExt;
use msi::{Address, EgcHeader, Header, Priority, Reception};

use super::*;
use crate::store::Store;

const OUTPUT: &str = "port";

fn start(folder: &Path, keys: &str) -> (Gateway, Keeper) {
    let text = format!("[gateway]\nid = 'test'\nstate-dir = '.'\n{keys}");
    let config = Config::from_text(&text, &folder.join("msigate.toml")).unwrap();
    let (gateway, keeper) = Gateway::start(&config).unwrap();
    gateway.change(|core, now| {
        let mut selections = config.selections();
        selections.insert(OUTPUT.to_owned(), None);
        core.selections.configure(selections);
        core.choose(OUTPUT, Selection::default(), now)
    });
    (gateway, keeper)
}

fn receive(gateway: &Gateway, sequence: u32, priority: Priority) {
    let mut header = EgcHeader::default();
    (header.sequence, header.priority, header.address) =
        (Some(sequence), Some(priority), Address::AllShips);
    let text = format!("NAVAREA I {sequence}/26\nEXERCISE BUOY {sequence} UNLIT.");
    gateway.change(|core, now| {
        core.receive("egc", Reception::new(Header::Egc(header), text, true), now)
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
    let (gateway, keeper) = start(folder.path(), "");
    (1..=200).for_each(|sequence| receive(&gateway, sequence, Priority::Safety));
    let mut feed = gateway.feed(OUTPUT).stored_only();
    assert_eq!(deliver(&mut feed, 100).await, Vec::from_iter(1..=100));
    receive(&gateway, 201, Priority::Urgency);
    receive(&gateway, 202, Priority::Distress);
    keeper.stop();

    let (gateway, keeper) = start(folder.path(), "");
    receive(&gateway, 203, Priority::Safety);
    let mut feed = gateway.feed(OUTPUT).stored_only();
    let expected: Vec<u64> = [202, 201]
        .into_iter()
        .chain(101..=200)
        .chain([203])
        .collect();
    assert_eq!(deliver(&mut feed, 103).await, expected);
    assert!(feed.next().now_or_never().is_none());
    keeper.stop();

    let saved = Store::open_to_read(folder.path())
        .unwrap()
        .unwrap()
        .saved()
        .unwrap();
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
    let (gateway, keeper) = start(folder.path(), "");
    (1..=3).for_each(|sequence| receive(&gateway, sequence, Priority::Safety));
    let mut feed = gateway.feed(OUTPUT);
    let [first, _, third] = [feed.next().await, feed.next().await, feed.next().await];
    feed.delivered(&third);
    feed.delivered(&first);
    feed.rewind();
    assert_eq!(feed.next().await.seq, 2);
    assert!(feed.next().now_or_never().is_none());
    keeper.stop();

    let (gateway, keeper) = start(folder.path(), "");
    assert_eq!(deliver(&mut gateway.feed(OUTPUT), 2).await, [2, 3]);
    keeper.stop();
}

#[tokio::test]
async fn while_the_store_is_blocked_only_a_feed_that_shows_no_seq_goes_ahead() {
    let folder = tempfile::tempdir().unwrap();
    start(folder.path(), "").1.stop();
    let blocker = rusqlite::Connection::open(Store::path(folder.path())).unwrap();
    blocker.execute_batch("BEGIN IMMEDIATE").unwrap();
    let (gateway, keeper) = start(folder.path(), "");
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
    keeper.stop();
    let saved = Store::open_to_read(folder.path())
        .unwrap()
        .unwrap()
        .saved()
        .unwrap();
    assert_eq!(
        (
            saved.records.len(),
            saved.backlogs.values().next().unwrap().waiting
        ),
        (2, 0)
    );
}

#[test]
fn after_a_flood_the_next_start_reads_no_more_than_memory_may_hold() {
    let folder = tempfile::tempdir().unwrap();
    let flood = msi::Watch::MAX_RECORDS as u32 + 400;
    let (gateway, keeper) = start(folder.path(), "");
    for sequence in 1..=flood {
        receive(&gateway, sequence, Priority::Safety);
        while gateway.core().unwritten.records.len() > 100 {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
    keeper.stop();
    let store = Store::open_to_read(folder.path()).unwrap().unwrap();
    assert_eq!(store.verify().unwrap(), flood);
    assert!(store.saved().unwrap().records.len() <= msi::Watch::MAX_RECORDS + 200);
}
