//! Every event arrives, whatever the link does.

use rustix::process::Signal;

use super::{MAYDAY, WRECK, output, seqs, wait_for_fault, wait_until_waiting, warnings};
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Broker, Daemon, Link, Weather};

const PROTOCOLS: [&str; 2] = ["protocol = '3.1.1'\n", "protocol = '5'\n"];

fn through(link: &Link, keys: &str) -> String {
    format!(
        "[mqtt]\nurl = 'mqtt://127.0.0.1:{}'\nmax-retry-s = 1\n{keys}",
        link.port
    )
}

#[test]
fn after_an_outage_with_restarts_the_most_urgent_comes_first_and_none_is_missing() {
    let mut broker = Broker::start();
    let office = broker.subscribe("msi/+/event/#");
    broker.stop();
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=150));
    wait_until_waiting(&daemon, 150);
    daemon.stop();
    daemon.start();
    daemon.wait_until_up("egc");
    terminal.write(distress_relay(1, MAYDAY) + &warnings(151..=160));
    wait_until_waiting(&daemon, 161);
    daemon.stop();
    daemon.start();

    broker.resume();
    let events = office.wait_for_events(161);
    assert_eq!(
        seqs(&events),
        Vec::from_iter([151].into_iter().chain(1..=150).chain(152..=161))
    );
    assert!(
        events
            .iter()
            .all(|event| event["epoch"] == events[0]["epoch"])
    );
    wait_until_waiting(&daemon, 0);
}

#[test]
fn an_event_without_its_acknowledgement_is_not_delivered() {
    for protocol in PROTOCOLS {
        let broker = Broker::start();
        let (office, link) = (broker.subscribe("msi/+/event/#"), Link::to(broker.port));
        let (mut daemon, terminal) = Daemon::with_terminal(&through(&link, protocol));
        daemon.wait_until_up("mqtt");
        link.set(Weather::OneWay);
        terminal.write(area_warning(1, 1, WRECK));
        office.wait_for("", "WRECK");
        wait_until_waiting(&daemon, 1);

        daemon.kill();
        link.set(Weather::Fair);
        daemon.start();
        wait_until_waiting(&daemon, 0);
        office.catch_up();
        let events = office.events();
        assert_eq!((events.len(), &events[0]), (2, &events[1]));
    }
}

#[test]
fn a_link_that_goes_dead_is_noticed_whether_idle_or_not() {
    for protocol in PROTOCOLS {
        let broker = Broker::start();
        let (office, link) = (broker.subscribe("msi/#"), Link::to(broker.port));
        for (keep_alive_s, traffic) in [
            (5, String::new()),
            (60_000, warnings(1..=3) + &distress_relay(1, MAYDAY)),
        ] {
            let keys = format!("{protocol}timeout-s = 2\nkeep-alive-s = {keep_alive_s}");
            let (daemon, terminal) = Daemon::with_terminal(&through(&link, &keys));
            daemon.wait_until_up("mqtt");
            link.set(Weather::Dead);
            terminal.write(&traffic);
            wait_for_fault(&daemon, "does not answer");
            link.set(Weather::Fair);
            daemon.wait_until_up("mqtt");
            wait_until_waiting(&daemon, 0);
        }
        // The warnings were in flight first, and yet the relay overtakes them.
        assert_eq!(seqs(&office.wait_for_events(4)), [4, 1, 2, 3]);
    }
}

#[test]
fn a_broker_that_accepts_and_never_reads_is_given_up_and_loses_nothing() {
    for protocol in PROTOCOLS {
        let broker = Broker::start();
        let office = broker.subscribe("msi/+/event/#");
        let (mut daemon, terminal) =
            Daemon::with_terminal(&(broker.table() + protocol + "timeout-s = 2"));
        daemon.wait_until_up("mqtt");
        broker.signal(Signal::STOP);
        terminal.write(distress_relay(1, MAYDAY) + &warnings(1..=1));
        daemon.wait_for_alert("Distress Rx");
        wait_for_fault(&daemon, "does not answer");

        // The kernel still accepts connections for it.
        daemon.stop();
        daemon.start();
        assert_eq!(
            output(&wait_for_fault(&daemon, "does not answer"))["waiting"],
            2
        );
        broker.signal(Signal::CONT);
        wait_until_waiting(&daemon, 0);
        assert_eq!(seqs(&office.wait_for_events(2)), [1, 2]);
    }
}

#[test]
fn a_link_that_keeps_breaking_loses_nothing() {
    for protocol in PROTOCOLS {
        let broker = Broker::start();
        let (office, link) = (broker.subscribe("msi/#"), Link::to(broker.port));
        link.set(Weather::CutWithin(40_000));
        let (daemon, terminal) = Daemon::with_terminal(&through(&link, protocol));
        terminal.write(warnings(1..=100));
        assert_eq!(seqs(&office.wait_for_events(100)), Vec::from_iter(1..=100));
        wait_until_waiting(&daemon, 0);
        crate::rig::wait_for("every message in force", || {
            (broker.retained("msi/+/current/+").len() == 100).then_some(())
        });
    }
}

#[test]
fn a_new_store_has_a_new_epoch() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/+/event/#");
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=1));
    office.wait_for_events(1);
    daemon.stop();
    std::fs::remove_dir_all(daemon.path("state")).unwrap();
    daemon.start();
    daemon.wait_until_up("egc");
    terminal.write(warnings(2..=2));
    assert_eq!(seqs(&office.wait_for_events(2)), [1, 1]);
}
