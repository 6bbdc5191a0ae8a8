//! Brokers that retain nothing, let sessions expire, or keep what they retain from wildcards.

use std::io::{self, Write};
use std::net::TcpStream;
use std::process::Output;
use std::sync::{Arc, Mutex};

use serde_json::{Value, json};

use super::odd_brokers::{listen, read_packet};
use super::{MAYDAY, WRECK, validate, warnings};
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Broker, Daemon, msigate, wait_for};

/// A table that leads to `broker`. `edit` sees each packet of either side, and drops one by emptying it.
fn edited(broker: &Broker, edit: impl FnMut(&mut Vec<u8>) + Send + 'static) -> String {
    let ((listener, table), port, edit) = (listen(), broker.port, Arc::new(Mutex::new(edit)));
    std::thread::spawn(move || -> io::Result<()> {
        for client in listener.incoming().flatten() {
            let Ok(server) = TcpStream::connect(("127.0.0.1", port)) else {
                continue;
            };
            for (mut from, mut to) in [(client.try_clone()?, server.try_clone()?), (server, client)]
            {
                let edit = edit.clone();
                std::thread::spawn(move || {
                    while let Ok(mut packet) = read_packet(&mut from) {
                        edit.lock().unwrap()(&mut packet);
                        _ = to.write_all(&packet);
                    }
                    to.shutdown(std::net::Shutdown::Both)
                });
            }
        }
        Ok(())
    });
    table
}

#[test]
fn events_and_alerts_flow_to_a_broker_that_retains_nothing_and_the_rest_follows_when_it_does() {
    for keys in ["", "protocol = '3.1.1'"] {
        let mut broker = Broker::with("retain_available false");
        let office = broker.subscribe("msi/#");
        let (daemon, terminal) = Daemon::with_terminal(&(broker.table() + keys));
        terminal.write(distress_relay(1, MAYDAY));
        office.wait_for("/event/distress", "MAYDAY");
        office.wait_for("/alerts", r#""alarm":true"#);
        daemon.log.wait_for("takes no retained messages");
        assert_eq!(office.on("/current/"), []);

        broker.stop();
        broker.configure("");
        broker.resume();
        wait_for("what is retained", || {
            (broker.retained("msi/#").len() == 4).then_some(())
        });
    }
}

#[test]
fn nothing_is_retained_or_left_retained_if_the_configuration_says_so() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/#");
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=1));
    office.wait_for("/current/", "BUOY");
    daemon.stop();
    daemon.env("MSIGATE_MQTT_RETAIN", "false");
    daemon.start();
    daemon.wait_until_up("egc");
    wait_for("the old topics to be cleared", || {
        broker.retained("msi/#").is_empty().then_some(())
    });
    terminal.write(distress_relay(1, MAYDAY));
    office.wait_for("/event/distress", "MAYDAY");
    daemon.kill();
    wait_for("the last will", || {
        (office.on("/availability").pop()?.payload == "offline").then_some(())
    });
    assert_eq!(broker.retained("msi/#"), []);
}

/// Makes mosquitto keep a session for 1 s, and grant that as AWS and Azure grant their hour.
fn grant_one_second(packet: &mut Vec<u8>) {
    const EXPIRY: u8 = 0x11;
    let asked = packet
        .windows(5)
        .position(|bytes| bytes == [EXPIRY, 255, 255, 255, 255]);
    match (packet[0], asked) {
        (0x10, Some(at)) => packet[at..at + 5].copy_from_slice(&[EXPIRY, 0, 0, 0, 1]),
        (0x20, _) => {
            packet.extend([EXPIRY, 0, 0, 0, 1]);
            // The lengths of the packet and of its properties.
            packet[1] += 5;
            packet[4] += 5;
        }
        _ => {}
    }
}

#[test]
fn a_session_that_has_run_out_costs_only_the_distress_messages_again() {
    for is_granted in [true, false] {
        let broker = Broker::with("log_type all");
        let office = broker.subscribe("msi/+/current/+");
        let table = match is_granted {
            true => edited(&broker, grant_one_second),
            false => broker.table() + "session-expiry-s = 1",
        };
        let (mut daemon, terminal) = Daemon::with_terminal(&table);
        terminal.write(warnings(1..=5) + &distress_relay(9, MAYDAY));
        office.wait_for("", "MAYDAY");
        office.wait_for("", "BUOY 5");
        wait_for("all to be retained", || {
            (broker.retained("msi/+/current/+").len() == 6).then_some(())
        });
        daemon.stop();
        broker.log.wait_for("Expiring client msigate-mv-test");
        office.catch_up();
        let before = office.all().len();

        daemon.start();
        daemon.wait_until_up("egc");
        terminal.write(warnings(6..=6));
        office.wait_for("", "BUOY 6");
        wait_for("the distress again", || {
            office.all()[before..]
                .iter()
                .any(|sent| sent.payload.contains("MAYDAY"))
                .then_some(())
        });
        daemon.stop();
        office.catch_up();
        assert_eq!(office.all().len(), before + 2);
    }
}

#[test]
fn a_session_that_is_gone_after_a_short_stop_shows_a_loss_even_under_mqtt_3() {
    let mut broker = Broker::start();
    let (mut daemon, terminal) = Daemon::with_terminal(&(broker.table() + "protocol = '3.1.1'"));
    terminal.write(warnings(1..=1));
    let is_retained = |broker: &Broker| broker.retained("msi/+/current/+").pop();
    wait_for("the warning", || is_retained(&broker));
    daemon.stop();
    broker.stop();
    broker.forget();
    broker.resume();
    daemon.start();
    wait_for("the warning again", || is_retained(&broker));
}

fn watch_once(url: &str, arguments: &[&str]) -> (Output, Vec<Value>) {
    let mut command = msigate();
    let output = command
        .args(["watch", url, "--once", "--json"])
        .args(arguments)
        .output()
        .unwrap();
    let lines: Vec<_> = String::from_utf8_lossy(&output.stdout)
        .lines()
        .map(String::from)
        .collect();
    validate("watch", &lines);
    (
        output,
        lines
            .iter()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect(),
    )
}

#[test]
fn watch_does_not_take_a_broker_that_withholds_from_wildcards_for_a_quiet_fleet() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/#");
    let (_daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(area_warning(1, 1, WRECK) + &distress_relay(2, MAYDAY));
    office.wait_for("/current/", "MAYDAY");
    // As AWS IoT Core and RabbitMQ do, it sends a retained message only to a subscription by name.
    let mut is_by_name = false;
    let table = edited(&broker, move |packet| match packet[0] {
        0x82 => is_by_name = !packet.windows(5).any(|bytes| bytes == b"msi/+"),
        0x31 | 0x33 if !is_by_name => packet.clear(),
        _ => {}
    });
    let url = table.split('\'').nth(1).unwrap();

    let (output, news) = watch_once(url, &[]);
    assert_eq!((output.status.code(), news.len()), (Some(1), 1));
    assert_eq!(news[0]["nothing_retained"], true);

    let (output, news) = watch_once(url, &["--gateway", "mv-test"]);
    let summary = news.last().unwrap();
    assert!(output.status.success());
    assert_eq!(
        (&summary["in_alarm"], &summary["complete"]),
        (&json!(["mv-test"]), &json!(false))
    );

    let (output, news) = watch_once(&broker.url(), &["--gateway", "mv-test,mv-lost"]);
    assert!(!output.status.success());
    assert_eq!(news[news.len() - 2]["gateways"], json!(["mv-lost"]));
    assert_eq!(news[news.len() - 1]["complete"], true);
}
