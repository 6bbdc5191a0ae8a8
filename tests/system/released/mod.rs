//! State folders as releases left them, which every later version must open whole. They are never made again.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::Path;

use jiff::Timestamp;
use serde_json::Value;

use crate::rig::{Broker, Daemon, FakeClock, Pty, free_port};
use crate::web::http::get;

/// Fails unless all of `old` is in `new`, which may have more fields.
#[track_caller]
fn assert_holds(new: &Value, old: &Value, place: &str) {
    match (new, old) {
        (Value::Object(_), Value::Object(fields)) => {
            for (name, old) in fields {
                assert_holds(&new[name], old, &format!("{place}.{name}"));
            }
        }
        (Value::Array(new), Value::Array(old)) if new.len() == old.len() => {
            for (index, (new, old)) in new.iter().zip(old).enumerate() {
                assert_holds(new, old, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(new, old, "{place}"),
    }
}

/// Ten messages of every address, with a tag, a cancellation, an alarm, a manual position and an operator's selection.
/// The broker had the first, and the bridge none. `messages.jsonl` is what the API gave of each at the time.
#[test]
fn a_store_of_format_1_opens_whole() {
    let fixture =
        Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/system/released/format-1");
    let page = SocketAddr::from((Ipv4Addr::LOCALHOST, free_port()));
    let broker = Broker::start();
    let office = broker.subscribe("msi/mv-test/event/#");
    let mut daemon = Daemon::new(&format!(
        "{}[[navtex]]\nport = '{{dir}}/receiver'\n[[nmea]]\nport = '{{dir}}/display'\nbaud = 460800\n[web]\nlisten = '{page}'",
        broker.table()
    ));
    std::fs::create_dir(daemon.path("state")).unwrap();
    for name in ["store.sqlite", "mqtt-current.json"] {
        std::fs::copy(fixture.join(name), daemon.path("state").join(name)).unwrap();
    }
    let soon_after: Timestamp = "2026-03-04T14:30:00Z".parse().unwrap();
    FakeClock::install(&mut daemon, false)
        .set_offset(soon_after.as_second() - Timestamp::now().as_second());
    let [receiver, display] = ["receiver", "display"].map(|name| Pty::plug(daemon.path(name)));
    let bridge = display.listen();
    daemon.start();

    let messages = std::fs::read_to_string(fixture.join("messages.jsonl")).unwrap();
    for old in messages.lines() {
        let old: Value = serde_json::from_str(old).unwrap();
        let id = old["id"].as_str().unwrap();
        assert_holds(&get(page, &format!("/api/messages/{id}")), &old, id);
    }
    assert_eq!(daemon.json(&["list", "--all"]).len(), 10);
    let status = daemon.status();
    assert_eq!(status["alerts"][0]["title"], "Distress Rx");
    assert_eq!(status["position"]["lat"], 55.0);
    let selections = get(page, "/api/selections");
    assert_eq!(selections["outputs"]["gateway"]["stations"], "EG");

    let events = office.wait_for_events(WAITING);
    assert_eq!(events[0]["message"]["priority"], "distress");
    assert!(events.iter().all(|event| event["epoch"] == EPOCH));
    let mut numbers: Vec<_> = events.iter().map(|event| event["seq"].as_u64()).collect();
    numbers.sort();
    assert!(numbers.into_iter().flatten().eq(2..=WAITING as u64 + 1));
    bridge.wait_for("MAYDAY RELAY");
    bridge.wait_for("GA12");

    daemon.wait_until_up("navtex");
    receiver.write(
        "ZCZC GA12\r\nWZ 301/26\r\nEXERCISE. H*MBER. LIGHTBUOY IN 53-35.2N 000-2*.4E UNLIT AND OFF STATION.\r\nNNNN\r\n",
    );
    let repaired = office.wait_for("/event/", "53-35.2N 000-20.4E").json();
    assert_eq!(repaired["event"], "improved");
    assert_eq!(repaired["seq"], WAITING + 2);
    assert!(!daemon.path("state/damaged-1.sqlite").exists());
}

/// Of the fixture's log for MQTT.
const EPOCH: &str = "6d4061b7";
const WAITING: usize = 8;
