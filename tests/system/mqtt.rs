//! The gateway's feed, through a real broker.

use serde_json::json;

use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Broker, Daemon};

const WRECK: &str = "NAVAREA I 123/26\nEXERCISE. DANGEROUS WRECK IN 54-19.5N 003-27.1E.";
const CANCEL: &str = "NAVAREA I 124/26\nEXERCISE. CANCEL NAVAREA I 123/26 AND THIS MSG.";
const MAYDAY: &str = "MAYDAY RELAY. EXERCISE.\nFV EXAMPLE SINKING IN 55-10.0N 003-20.0E.";

#[test]
fn every_topic_carries_its_payload() {
    let broker = Broker::start();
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
}
