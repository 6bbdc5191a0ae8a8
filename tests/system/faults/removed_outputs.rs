//! An output leaves the configuration while events wait for it.

use serde_json::json;

use crate::rig::traffic::{area_warning, warning};
use crate::rig::{Broker, Daemon, FakeClock};

const DAY: i64 = 24 * 3600;

/// A running gateway that has lost its `[mqtt]` table, with three events waiting for it.
fn without_its_broker() -> (Daemon, Broker, FakeClock) {
    let mut broker = Broker::start();
    broker.stop();
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    (1..=3).for_each(|number| terminal.write(area_warning(number, 1, &warning(number))));
    daemon.wait_for_receptions(3);
    let refusal = daemon.output(&["release", "mqtt"]).stderr;
    assert!(String::from_utf8_lossy(&refusal).contains("is in the running configuration"));
    daemon.stop();
    daemon.configure("");
    let clock = FakeClock::install(&mut daemon, true);
    daemon.start();
    assert!(daemon.run(&["status"]).contains("mqtt: 3 waiting"));
    (daemon, broker, clock)
}

fn stored_events(daemon: &Daemon) -> u32 {
    let store = rusqlite::Connection::open(daemon.path("state/store.sqlite")).unwrap();
    (store.query_row("SELECT count(*) FROM event", [], |row| row.get(0))).unwrap()
}

#[test]
fn its_events_are_released_by_command_and_it_gets_what_is_in_force_if_it_returns() {
    let (mut daemon, mut broker, _clock) = without_its_broker();
    assert!(!daemon.output(&["release", "printer"]).status.success());
    assert!(daemon.run(&["release", "mqtt"]).contains("3 events"));
    assert_eq!(daemon.status()["removed_outputs"], json!([]));
    daemon.stop();
    assert_eq!(stored_events(&daemon), 0);

    broker.resume();
    let office = broker.subscribe("msi/+/event/#");
    daemon.configure(&(broker.table() + "[position]\nfixed = { lat = 55, lon = 3 }"));
    daemon.start();
    assert_eq!(office.wait_for_events(3)[0]["seq"], 4);
}

#[test]
fn its_events_are_released_after_seven_days_that_a_restart_does_not_begin_again() {
    let (mut daemon, _broker, clock) = without_its_broker();
    clock.set_offset(6 * DAY);
    daemon.stop();
    assert_eq!(stored_events(&daemon), 3);
    daemon.start();
    let left = daemon.status()["removed_outputs"][0]["released_in_s"].as_i64();
    assert!((DAY - 600..=DAY).contains(&left.unwrap()), "{left:?}");
    clock.set_offset(7 * DAY + 1);
    daemon.wait_for("the release", |status| {
        status["removed_outputs"] == json!([])
    });
    daemon.stop();
    assert_eq!(stored_events(&daemon), 0);
}

#[test]
fn one_that_is_put_back_learns_what_was_cancelled_meanwhile() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/event/#");
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(area_warning(
        1,
        1,
        "NAVAREA I 123/26\nEXERCISE. BUOY ADRIFT.",
    ));
    office.wait_for_events(1);
    daemon.stop();
    daemon.configure("[[egc]]\nport = '{dir}/terminal'");
    daemon.start();
    daemon.wait_until_up("egc");
    terminal.write(area_warning(
        2,
        1,
        "NAVAREA I 124/26\nCANCEL NAVAREA I 123/26 AND THIS MSG.",
    ));
    daemon.wait_for("the backlog", |status| {
        status["removed_outputs"][0]["waiting"] == 1
    });
    daemon.stop();
    daemon.configure(&broker.table());
    daemon.start();
    assert_eq!(office.wait_for_events(2)[1]["event"], "cancelled");
}
