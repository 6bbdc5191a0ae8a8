//! The daemon is killed at random moments under traffic.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use serde_json::Value;

use crate::rig::Broker;
use crate::rig::traffic::{area_warning, distress_relay, warning};
use crate::rig::{Daemon, Pty, wait_for};

const KILLS: u32 = 200;

fn ids<'a>(messages: impl IntoIterator<Item = &'a Value>) -> BTreeSet<String> {
    messages
        .into_iter()
        .map(|message| message["id"].as_str().unwrap().to_owned())
        .collect()
}

#[test]
fn b5_two_hundred_kills_lose_no_message_no_alarm_and_no_seq() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/mv-test/event/#");
    let mut daemon = Daemon::new(&format!(
        "{}[[egc]]\nport = '{{dir}}/terminal'\n[[nmea]]\nport = '{{dir}}/display'\nbaud = 460800",
        broker.table()
    ));
    let display = Pty::plug(daemon.path("display"));
    let bridge = display.listen();
    let mut random = fastrand::Rng::with_seed(518);
    let mut once_stored = BTreeSet::new();
    for round in 0..KILLS {
        // A new line each time, or the next daemon would read the rest of a message that the last had begun.
        let terminal = Pty::plug(daemon.path("terminal"));
        daemon.start();
        daemon.log.wait_for("terminal) is up");
        if round % 10 == 0 {
            once_stored.extend(ids(&daemon.json(&["list", "--all"])));
        }
        for number in round * 3 + 1..=round * 3 + random.u32(1..=3) {
            terminal.write(match number % 9 {
                1 => distress_relay(number, &format!("MAYDAY RELAY {}", warning(number))),
                _ => area_warning(number, 1, &warning(number)),
            });
            std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
        }
        daemon.kill();
    }

    daemon.start();
    let drained = |status: &Value| {
        status["outputs"]
            .as_array()
            .unwrap()
            .iter()
            .all(|output| output["waiting"] == 0)
    };
    let status = daemon.wait_for("the outputs to drain", drained);
    office.catch_up();
    let stored = daemon.json(&["list", "--all"]);
    assert!(
        stored.len() >= 50,
        "only {} messages got through, which proves little",
        stored.len()
    );
    assert!(ids(&stored).is_superset(&once_stored));

    let mut by_seq = BTreeMap::new();
    for event in office.events() {
        let first = by_seq
            .entry(event["seq"].as_u64().unwrap())
            .or_insert_with(|| event.clone());
        assert_eq!(*first, event, "one seq was given to two events");
    }
    assert!(
        by_seq.keys().copied().eq(1..=by_seq.len() as u64),
        "{:?}",
        by_seq.keys()
    );
    let published = ids(by_seq.values().map(|event| &event["message"]));
    let unpublished: Vec<_> = stored
        .iter()
        .filter(|message| !ids([*message]).is_subset(&published))
        .collect();
    assert!(unpublished.is_empty(), "{unpublished:?}");
    assert_eq!(published, ids(&stored));

    let sequences: BTreeSet<_> = stored
        .iter()
        .map(|message| message["egc"]["sequence"].as_u64().unwrap())
        .collect();
    let shown = wait_for("the bridge to have every message", || {
        let headers = [bridge.with("$CSSM1,"), bridge.with("$CSSM3,")].concat();
        let sequence = |line: &String| line.rsplit('$').next()?.split(',').nth(3)?.parse().ok();
        Some(
            headers
                .iter()
                .filter_map(sequence)
                .collect::<BTreeSet<u64>>(),
        )
        .filter(|shown| shown.is_superset(&sequences))
    });
    assert_eq!(shown, sequences);

    let alerts = status["alerts"].as_array().unwrap();
    let alarms: BTreeSet<_> = alerts
        .iter()
        .filter_map(|alert| Some(alert["message"].as_str()?.to_owned()))
        .collect();
    assert!(!alarms.is_empty());
    assert_eq!(
        alarms,
        ids(stored
            .iter()
            .filter(|message| message["priority"] == "distress"))
    );
}
