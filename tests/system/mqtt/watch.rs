//! `msigate watch`

use std::process::Stdio;

use serde_json::{Value, json};

use super::{CANCEL, MAYDAY, WRECK, validate};
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Broker, Daemon, Lines, Process, Pty, msigate, stdout};

/// Returns once it has read what the broker retains.
fn follow(broker: &Broker, arguments: &[&str]) -> (Process, Lines) {
    let mut process = Process::spawn(
        msigate()
            .args(["watch", "--json", &broker.url()])
            .args(arguments)
            .stdout(Stdio::piped()),
    );
    let lines = Lines::collect(process.0.stdout.take().unwrap());
    lines.wait_for(r#""type":"summary""#);
    (process, lines)
}

#[track_caller]
fn told(lines: &Lines, text: &str) -> Value {
    serde_json::from_str(&lines.wait_for(text)).unwrap()
}

fn ship(broker: &Broker, id: &str) -> (Daemon, Pty) {
    let mut daemon = Daemon::new(&(broker.table() + "[[egc]]\nport = '{dir}/terminal'"));
    let terminal = Pty::plug(daemon.path("terminal"));
    daemon.env("MSIGATE_GATEWAY_ID", id);
    daemon.start();
    daemon.wait_until_up("egc");
    (daemon, terminal)
}

#[test]
fn a_fleet_is_followed() {
    let mut broker = Broker::start();
    let office = broker.subscribe("msi/#");
    let [(a, to_a), (mut b, to_b), (_c, to_c)] =
        ["mv-a", "mv-b", "mv-c"].map(|id| ship(&broker, id));
    to_a.write(area_warning(1, 1, &WRECK.replace("DANGEROUS", "DANG__OUS")));
    to_b.write(area_warning(7, 1, WRECK));
    let ids = ["mv-a/current/", "mv-b/current/"]
        .map(|topic| office.wait_for(topic, "WRECK").json()["id"].clone());
    assert_ne!(ids[0], ids[1]);

    let (_watch, lines) = follow(&broker, &[]);
    let warning = told(&lines, "WRECK");
    assert_eq!(
        (&warning["ships"], &warning["message"]["text"]),
        (&json!(["mv-a", "mv-b"]), &json!(WRECK))
    );
    to_c.write(area_warning(1, 1, WRECK));
    let heard = told(&lines, r#""type":"heard""#);
    assert_eq!(
        (&heard["number"], &heard["ships"]),
        (&warning["number"], &json!(["mv-c"]))
    );

    to_a.write(distress_relay(2, MAYDAY));
    lines.wait_for(r#""gateway":"mv-a","online":true,"alarm":true"#);
    b.kill();
    lines.wait_for(r#""gateway":"mv-b","online":false"#);
    office.wait_for("/current/", "SINKING");
    let state = a.run(&["watch", "--once"]);
    for line in [
        "ALARM     mv-a is online, in alarm",
        "OFFLINE   mv-b",
        "  heard by mv-a, mv-b, mv-c",
        "  | FV EXAMPLE SINKING",
        "gateways: 3; offline: mv-b; in alarm: mv-a; messages in force: 2",
    ] {
        assert!(state.contains(line), "{state}");
    }

    broker.stop();
    lines.wait_for(r#""type":"broker","fault":""#);
    broker.resume();
    lines.wait_for(r#""type":"broker","fault":null"#);
    a.run(&["ack"]);
    lines.wait_for(r#""gateway":"mv-a","online":true,"alarm":false"#);
    to_c.write(area_warning(3, 1, CANCEL));
    lines.wait_for(&format!(r#""type":"ended","number":{}"#, warning["number"]));
    assert_eq!(lines.with("WRECK").len(), 1);
    validate("watch", &lines.all());
}

#[test]
fn a_gap_is_told_and_a_session_keeps_events_while_the_office_is_away() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/event/#");
    let (_daemon, terminal) = ship(&broker, "mv-a");
    terminal.write(area_warning(1, 1, WRECK));
    let mut event = office.wait_for("", "WRECK").json();

    drop(follow(&broker, &["--session", "desk"]));
    for seq in [1, 2, 5] {
        event["seq"] = seq.into();
        broker.publish("msi/mv-b/event/safety/other", &event.to_string(), false);
    }
    let (_watch, lines) = follow(&broker, &["--session", "desk"]);
    let gap = told(&lines, r#""type":"gap""#);
    assert_eq!(
        (&gap["gateway"], &gap["missing"]),
        (&json!("mv-b"), &json!([[3, 4]]))
    );
}

#[test]
fn what_a_ship_sends_cannot_steer_the_terminal_or_stop_the_watch() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/current/+");
    let (_daemon, terminal) = ship(&broker, "mv-a");
    terminal.write(area_warning(1, 1, WRECK));
    let mut message = office.wait_for("", "WRECK").json();
    message["text"] = "CLEAR\u{1b}[2J\r\u{202e}SCREEN".into();
    broker.publish("msi/mv-b/current/1", &message.to_string(), true);
    broker.publish("msi/mv-c/alerts", "not JSON", true);
    broker.publish("msi/mv \u{202e}d/availability", "offline", true);
    broker.publish("msi/mv-e/current/1", &"x".repeat(2_000_000), true);

    for form in [&["--once"][..], &["--once", "--json"]] {
        let shown = stdout(
            msigate()
                .args(["watch", &broker.url()])
                .args(form)
                .output()
                .unwrap(),
        );
        assert!(!shown.contains(['\u{1b}', '\r', '\u{202e}']), "{shown:?}");
        for part in ["WRECK", "SCREEN", "msi/mv-c/alerts", "not a gateway's id"] {
            assert!(shown.contains(part), "{shown}");
        }
    }

    // Only MQTT 5 can ask the broker to leave the 2 MB out.
    let older = msigate()
        .args(["watch", &broker.url(), "--once", "--protocol", "3.1.1"])
        .output()
        .unwrap();
    let said = String::from_utf8(older.stderr).unwrap();
    assert!(!older.status.success() && said.contains("limit"), "{said}");
}
