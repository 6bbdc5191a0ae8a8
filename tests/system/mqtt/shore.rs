//! The configurations of etc/mosquitto.

use super::{MAYDAY, seqs, wait_until_waiting, warnings};
use crate::rig::shore::Shore;
use crate::rig::traffic::distress_relay;
use crate::rig::{Daemon, free_port, stdout, wait_for};

#[test]
fn the_acl_confines_a_ship_to_writing_its_own_topics() {
    let shore = Shore::start();
    let office = shore.office("msi/#");
    shore.issue(&["ship", "mv-a"]);
    for topic in ["msi/mv-b/alerts", "msi/mv-a/alerts", "msi/mv-ab/alerts"] {
        stdout(
            shore
                .as_ship("mv-a", "mosquitto_pub")
                .args(["-r", "-t", topic, "-m", "x"])
                .output()
                .unwrap(),
        );
    }
    office.catch_up();
    assert_eq!(
        Vec::from_iter(office.all().iter().map(|sent| &sent.topic)),
        ["msi/mv-a/alerts"]
    );

    let reading = shore
        .as_ship("mv-a", "mosquitto_sub")
        .args(["-t", "#", "-d", "-W", "3"])
        .output()
        .unwrap();
    let heard = String::from_utf8(reading.stdout).unwrap();
    assert!(
        heard.contains("SUBACK") && !heard.contains("PUBLISH"),
        "{heard}"
    );

    let mut nameless = shore.watch();
    let output = nameless
        .env_remove("MSIGATE_MQTT_PASSWORD")
        .output()
        .unwrap();
    assert!(
        String::from_utf8(output.stderr)
            .unwrap()
            .contains("not authorised")
    );
}

#[test]
fn the_bridge_carries_everything_over_an_outage_and_a_restart() {
    let mut shore = Shore::start();
    shore.issue(&["ship", "mv-test"]);
    let (office, port) = (shore.office("msi/#"), free_port());
    let bridge = shore.bridge("mv-test", port);
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[mqtt]\nurl = 'mqtt://127.0.0.1:{port}'\nmax-retry-s = 1"
    ));
    terminal.write(warnings(1..=2));
    office.wait_for_events(2);
    office.wait_for("msi/mv-test/availability", "online");

    shore.stop();
    terminal.write(warnings(3..=30) + &distress_relay(1, MAYDAY));
    daemon.wait_for_receptions(31);
    wait_until_waiting(&daemon, 0);
    bridge.stop();
    let bridge = shore.bridge("mv-test", port);
    shore.resume();
    let mut arrived = seqs(&office.wait_for_events(31));
    arrived.sort();
    assert_eq!(arrived, Vec::from_iter(1..=31));
    office.wait_for("/alerts", "Distress Rx");
    office.wait_for("/current/", "SINKING");

    let summary = || stdout(shore.watch().arg("--once").output().unwrap());
    wait_for("the ship to be online", || {
        summary()
            .contains("offline: none; in alarm: mv-test")
            .then_some(())
    });
    drop(bridge);
    wait_for("the ship to be offline", || {
        summary().contains("offline: mv-test").then_some(())
    });
}
