//! What each topic carries, and when.

use rustix::process::Signal;
use serde_json::json;

use super::{CANCEL, MAYDAY, WRECK, validate, wait_until_waiting};
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Broker, Daemon};

#[test]
fn every_topic_carries_its_payload() {
    let broker = Broker::with("log_type all");
    let office = broker.subscribe("msi/#");
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    office.wait_for("msi/mv-test/availability", "online");
    office.wait_for("msi/mv-test/status", "\"gateway\":\"mv-test\"");

    terminal.write(area_warning(1, 1, WRECK));
    let event = office
        .wait_for("msi/mv-test/event/safety/navigational-warning", "WRECK")
        .json();
    assert_eq!((&event["seq"], &event["event"]), (&json!(1), &json!("new")));
    let topic = format!(
        "msi/mv-test/current/{}",
        event["message"]["id"].as_str().unwrap()
    );
    assert_eq!(office.wait_for(&topic, "WRECK").json(), event["message"]);

    terminal.write(distress_relay(2, MAYDAY) + &area_warning(3, 1, CANCEL));
    office.wait_for("/event/distress/search-and-rescue", "SINKING");
    office.wait_for("/event/", "\"event\":\"cancelled\"");
    assert_eq!(
        office.wait_for("/alerts", "Distress Rx").json()["alarm"],
        true
    );
    crate::rig::wait_for("the topic to be cleared", || {
        office
            .on(&topic)
            .pop()
            .filter(|last| last.payload.is_empty())
    });

    daemon.stop();
    office.wait_for("/availability", "offline");
    assert_eq!(broker.retained(&topic), []);
    assert_eq!(broker.retained("msi/+/event/#"), []);
    for tail in ["availability", "alerts", "status"] {
        assert_eq!(broker.retained(&format!("msi/mv-test/{tail}")).len(), 1);
    }
    assert!(
        !broker
            .log
            .with("PUBLISH from msigate-mv-test (d0, q1,")
            .is_empty()
    );
    for never in [
        "PUBLISH from msigate-mv-test (d0, q0,",
        "SUBSCRIBE from msigate",
    ] {
        assert_eq!(broker.log.with(never), [""; 0]);
    }
    broker.log.wait_for("DISCONNECT from msigate-mv-test");

    let payloads = |part| -> Vec<String> {
        let payloads = office
            .on(part)
            .into_iter()
            .map(|publication| publication.payload);
        payloads.filter(|payload| !payload.is_empty()).collect()
    };
    for (schema, part) in [
        ("event", "/event/"),
        ("message", "/current/"),
        ("alerts", "/alerts"),
        ("status", "/status"),
    ] {
        validate(schema, &payloads(part));
    }
    let words = payloads("/availability")
        .into_iter()
        .map(|word| json!(word).to_string());
    validate("availability", &words.collect::<Vec<_>>());
}

#[test]
fn the_last_will_says_offline() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/availability");
    let mut daemon = Daemon::new(&broker.table());
    daemon.start();
    office.wait_for("mv-test", "online");
    daemon.kill();
    office.wait_for("mv-test", "offline");
    assert_eq!(broker.retained("msi/+/availability")[0].payload, "offline");
}

#[test]
fn status_is_sent_for_a_real_change_and_not_for_a_counter() {
    let broker = Broker::start();
    let (daemon, terminal) = Daemon::with_terminal(&broker.table());
    let office = broker.subscribe("msi/#");
    terminal.write(area_warning(1, 1, WRECK));
    daemon.run(&["position", "55.5", "3.5"]);
    office.wait_for("/status", "55.5");
    let before = office.on("/status").len();

    // Several looks at the status pass while its counters and times run.
    let started = daemon.status()["uptime_s"].as_u64().unwrap();
    daemon.wait_for("some seconds to pass", |status| {
        terminal.write(area_warning(1, 1, WRECK));
        status["uptime_s"].as_u64() > Some(started + 6)
    });
    daemon.run(&["position", "55.75", "3.5"]);
    office.wait_for("/status", "55.75");
    assert_eq!(office.on("/status").len(), before + 1);
    assert_eq!(office.events().len(), 1);

    drop(terminal);
    office.wait_for("/status", "\"state\":\"down\"");
    office.wait_for("/alerts", "Lost function");
}

#[test]
fn status_is_sent_at_its_interval() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/status");
    let mut daemon = Daemon::new(&(broker.table() + "status-interval-s = 1"));
    daemon.start();
    crate::rig::wait_for("four reports", || (office.all().len() >= 4).then_some(()));
}

#[test]
fn the_feed_has_a_selection_of_its_own_which_a_reload_changes() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/event/#");
    let tables = |areas| {
        format!(
            "[position]\nfixed = {{ lat = 55, lon = 3 }}\n{}selection.areas = {areas}",
            broker.table()
        )
    };
    let (daemon, terminal) = Daemon::with_terminal(&tables("[4]"));
    for (number, area, text) in [
        (1, 10, "CORAL SEA. BUOY UNLIT."),
        (2, 4, "CAPE HATTERAS. GUNNERY."),
    ] {
        terminal.write(area_warning(number, area, text));
    }
    assert_eq!(office.wait_for("", "HATTERAS").json()["seq"], 1);
    assert_eq!(daemon.status()["in_force"], 0);

    daemon.configure(&(tables("[4, 10]") + "\n[[egc]]\nport = '{dir}/terminal'"));
    daemon.signal(Signal::HUP);
    assert_eq!(office.wait_for("", "CORAL").json()["seq"], 2);
}

#[test]
fn while_the_store_fails_events_wait_and_alerts_tell() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/#");
    let (daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(area_warning(1, 1, WRECK));
    office.wait_for("/current/", "WRECK");

    let writer = rusqlite::Connection::open(daemon.path("state/store.sqlite")).unwrap();
    writer.busy_timeout(crate::rig::DEADLINE).unwrap();
    writer.execute_batch("BEGIN IMMEDIATE").unwrap();
    terminal.write(distress_relay(2, MAYDAY));
    assert_eq!(office.wait_for("/alerts", "SINKING").json()["alarm"], true);
    office.wait_for("/alerts", "store: ");
    wait_until_waiting(&daemon, 1);
    assert_eq!(office.events().len(), 1);

    drop(writer);
    assert_eq!(
        office.wait_for("/event/distress", "SINKING").json()["seq"],
        2
    );
}
