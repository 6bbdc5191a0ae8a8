//! `current/<id>` ends up right, and is sent no more often than it must be.

use std::collections::BTreeSet;

use super::{CANCEL, WRECK, wait_until_waiting, warnings};
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Broker, Daemon, wait_for};

#[track_caller]
fn wait_until_retained(broker: &Broker, count: usize) -> BTreeSet<String> {
    wait_for(&format!("{count} retained messages"), || {
        let retained = broker.retained("msi/+/current/+");
        let texts = retained
            .iter()
            .map(|message| message.json()["text"].as_str().unwrap().to_owned());
        (retained.len() == count).then(|| texts.collect())
    })
}

#[test]
fn a_message_that_changes_lanes_and_ends_during_an_outage_is_cleared() {
    let mut broker = Broker::start();
    let office = broker.subscribe("msi/#");
    // Outside the relay's circle, where its header alone starts no message.
    let position = "[position]\nfixed = { lat = 65, lon = -20 }";
    let (mut daemon, terminal) = Daemon::with_terminal(&(broker.table() + position));
    terminal.write(area_warning(1, 1, WRECK));
    wait_until_retained(&broker, 1);
    broker.stop();

    // The later events of this message are in the distress lane, and overtake.
    let buoy = "NAVAREA I 7/26\nEXERCISE. MAN OVERBOARD IN 54-02.1N 002-10.4E.";
    terminal.write(area_warning(2, 1, buoy) + &distress_relay(3, buoy));
    terminal.write(
        area_warning(4, 1, CANCEL)
            + &area_warning(5, 1, "NAVAREA I 8/26\nCANCEL NAVAREA I 7/26 AND THIS MSG."),
    );
    terminal.write(warnings(1..=2));
    daemon.wait_for_receptions(6);
    daemon.stop();
    daemon.start();
    broker.resume();
    wait_until_waiting(&daemon, 0);

    office.wait_for("/current/", "BUOY 2 ADRIFT");
    assert!(
        wait_until_retained(&broker, 2)
            .iter()
            .all(|text| text.contains("ADRIFT"))
    );
    let events = office.events();
    let of_buoy = events
        .iter()
        .filter(|event| event["message"]["text"] == buoy);
    assert_eq!(
        Vec::from_iter(of_buoy.map(|event| &event["event"])),
        ["improved", "cancelled", "new"]
    );
    assert!(
        office
            .on("/current/")
            .iter()
            .all(|sent| !sent.payload.contains("OVERBOARD"))
    );
}

#[test]
fn they_are_sent_again_only_to_a_broker_that_has_lost_them() {
    for protocol in ["3.1.1", "5"] {
        let mut broker = Broker::with("log_type all");
        let (mut daemon, terminal) =
            Daemon::with_terminal(&format!("{}protocol = '{protocol}'", broker.table()));
        terminal.write(warnings(1..=5));
        wait_until_retained(&broker, 5);
        daemon.stop();
        broker.stop();
        broker.resume();
        daemon.start();
        daemon.wait_until_up("egc");
        terminal.write(warnings(6..=6));
        wait_until_retained(&broker, 6);
        broker.publish("end-of-log", "x", false);
        broker.log.wait_for("end-of-log");
        let sent = broker.log.with("Received PUBLISH from msigate");
        assert_eq!(
            sent.iter()
                .filter(|line| line.contains("/current/"))
                .count(),
            1
        );

        broker.stop();
        broker.forget();
        broker.resume();
        wait_until_retained(&broker, 6);
        assert_eq!(broker.log.with("/event/"), [""; 0]);
        assert_eq!(broker.retained("msi/+/+").len(), 3);
    }
}

#[test]
fn turning_them_off_clears_them_and_turning_them_on_brings_them_back() {
    let broker = Broker::start();
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=3));
    wait_until_retained(&broker, 3);
    for (wanted, count) in [("false", 0), ("true", 3)] {
        daemon.stop();
        daemon.env("MSIGATE_MQTT_CURRENT", wanted);
        daemon.start();
        wait_until_retained(&broker, count);
    }
}

#[test]
fn those_of_a_store_that_was_lost_are_cleared() {
    let broker = Broker::start();
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=3));
    wait_until_retained(&broker, 3);
    daemon.kill();
    for file in std::fs::read_dir(daemon.path("state")).unwrap().flatten() {
        if file.file_name().to_str().unwrap().starts_with("store.") {
            std::fs::remove_file(file.path()).unwrap();
        }
    }
    daemon.start();
    wait_until_retained(&broker, 0);
}

#[test]
fn what_the_broker_has_confirmed_is_saved_without_a_stop() {
    let broker = Broker::start();
    let (daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=1));
    wait_until_retained(&broker, 1);
    wait_for("the ledger to have the revision", || {
        let ledger = std::fs::read_to_string(daemon.path("state/mqtt-current.json")).unwrap();
        ledger.ends_with(":1}}").then_some(())
    });
}
