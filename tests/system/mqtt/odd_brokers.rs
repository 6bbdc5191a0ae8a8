//! Brokers that do what mosquitto cannot be made to.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::process::Stdio;
use std::sync::mpsc;

use super::{MAYDAY, output, wait_for_fault, warnings};
use crate::rig::traffic::{distress_relay, warning};
use crate::rig::{Broker, DEADLINE, Daemon, Lines, Process, free_port, wait_for};

const CONNECT: u8 = 0x10;
const PINGREQ: u8 = 0xc0;

/// A port of the test's own, and the `[mqtt]` table that leads to it.
pub(super) fn listen() -> (TcpListener, String) {
    let port = free_port();
    let table = format!("[mqtt]\nurl = 'mqtt://127.0.0.1:{port}'\n");
    (TcpListener::bind(("127.0.0.1", port)).unwrap(), table)
}

pub(super) fn read_packet(client: &mut TcpStream) -> io::Result<Vec<u8>> {
    let mut packet = vec![0; 2];
    client.read_exact(&mut packet)?;
    while packet[packet.len() - 1] >= 0x80 {
        let mut digit = [0];
        client.read_exact(&mut digit)?;
        packet.extend(digit);
    }
    let digits = packet[1..].iter().rev();
    let length = digits.fold(0, |length, digit| length << 7 | u64::from(digit & 0x7f));
    client.take(length).read_to_end(&mut packet)?;
    Ok(packet)
}

/// A table that leads to `broker`, except that the first `times` calls in MQTT 5 get `answer` and a hang-up, or else silence.
fn turning_5_away(broker: &Broker, answer: Option<&'static [u8]>, mut times: usize) -> String {
    let ((listener, table), port) = (listen(), broker.port);
    std::thread::spawn(move || -> io::Result<()> {
        let mut unanswered = Vec::new();
        for mut ship in listener.incoming().flatten() {
            let connect = read_packet(&mut ship)?;
            if times > 0 && connect.windows(5).any(|bytes| bytes == b"MQTT\x05") {
                times -= 1;
                match answer {
                    Some(answer) => ship.write_all(answer)?,
                    None => unanswered.push(ship),
                }
                continue;
            }
            let Ok(mut shore) = TcpStream::connect(("127.0.0.1", port)) else {
                continue;
            };
            shore.write_all(&connect)?;
            for (mut from, mut to) in [(ship.try_clone()?, shore.try_clone()?), (shore, ship)] {
                std::thread::spawn(move || {
                    _ = io::copy(&mut from, &mut to);
                    to.shutdown(Shutdown::Both)
                });
            }
        }
        Ok(())
    });
    table
}

#[test]
fn mqtt_3_is_spoken_to_a_broker_that_lacks_5_unless_5_is_asked_for() {
    for answer in [
        &[0x20, 2, 0, 1][..],
        &[0x20, 3, 0, 1, 0],
        &[0x20, 3, 0, 0x84, 0],
        &[],
    ] {
        let broker = Broker::start();
        let office = broker.subscribe("msi/+/event/#");
        let table = turning_5_away(&broker, Some(answer), usize::MAX);
        let (mut daemon, terminal) = Daemon::with_terminal(&table);
        terminal.write(warnings(1..=1));
        office.wait_for_events(1);
        daemon.log.wait_for("speaks only MQTT 3.1.1");

        daemon.stop();
        daemon.env("MSIGATE_MQTT_PROTOCOL", "5");
        daemon.start();
        wait_for_fault(&daemon, "`protocol`");
    }
}

#[test]
fn a_broker_that_leaves_5_unanswered_gets_3_and_is_offered_5_again() {
    let mut broker = Broker::start();
    let office = broker.subscribe("msi/+/event/#");
    let table = turning_5_away(&broker, None, 2) + "timeout-s = 3\nmax-retry-s = 1";
    let (daemon, terminal) = Daemon::with_terminal(&table);
    terminal.write(warnings(1..=1));
    office.wait_for_events(1);
    daemon.log.wait_for("speaks only MQTT 3.1.1");
    broker.stop();
    broker.resume();
    broker.log.wait_for("as msigate-mv-test (p5");
}

#[test]
fn one_hang_up_does_not_cost_mqtt_5_nor_hide_that_the_broker_is_empty() {
    let mut broker = Broker::start();
    let (mut daemon, terminal) = Daemon::with_terminal(&broker.table());
    terminal.write(warnings(1..=1));
    broker.subscribe("msi/#").wait_for("/current/", "BUOY");
    daemon.stop();
    broker.stop();
    broker.forget();
    broker.resume();

    // The ledger holds for one URL, so it is given the new one.
    let table = turning_5_away(&broker, Some(&[]), 1);
    let (path, url) = (
        daemon.path("state/mqtt-current.json"),
        table.split('\'').nth(1).unwrap(),
    );
    let ledger = std::fs::read_to_string(&path).unwrap();
    assert!(ledger.contains(&broker.url()));
    std::fs::write(path, ledger.replace(&broker.url(), url)).unwrap();
    daemon.configure(&table);
    daemon.start();
    broker.subscribe("msi/#").wait_for("/current/", "BUOY");
    broker.log.wait_for("as msigate-mv-test (p5");
    assert_eq!(daemon.log.with("3.1.1"), [""; 0]);
    assert_eq!(broker.retained("msi/+/availability")[0].payload, "online");
}

/// A table that leads to a broker of MQTT 5 that lets a client in with `connack`, and then answers nothing but pings.
fn answering_only_pings(connack: &'static [u8]) -> (String, mpsc::Receiver<()>) {
    let ((listener, table), (pinged, pings)) = (listen(), mpsc::channel());
    std::thread::spawn(move || {
        for mut client in listener.incoming().flatten() {
            while let Ok(packet) = read_packet(&mut client) {
                _ = match packet[0] {
                    CONNECT => client.write_all(connack),
                    PINGREQ => client.write_all(&[0xd0, 0]).map(|()| _ = pinged.send(())),
                    _ => Ok(()),
                };
            }
        }
    });
    (table + "keep-alive-s = 5\n", pings)
}

#[test]
fn a_broker_that_acknowledges_nothing_is_given_up() {
    let table = answering_only_pings(&[0x20, 3, 0, 0, 0]).0 + "timeout-s = 7";
    let (mut daemon, terminal) = Daemon::with_terminal(&table);
    terminal.write(distress_relay(1, MAYDAY));
    daemon.wait_for_alert("Distress Rx");
    assert_eq!(
        output(&wait_for_fault(&daemon, "does not answer"))["waiting"],
        1
    );
    daemon.stop();

    let mut watch = daemon.command(&["watch", "--once"]);
    let mut watch = Process::spawn(watch.stderr(Stdio::piped()));
    Lines::collect(watch.0.stderr.take().unwrap()).wait_for("does not answer");
}

#[test]
fn a_broker_that_asks_for_no_pings_gets_them_at_the_usual_pace() {
    let (table, pings) = answering_only_pings(&[0x20, 6, 0, 0, 3, 0x13, 0, 0]);
    let mut daemon = Daemon::new(&(table + "protocol = '5'\ntimeout-s = 3600"));
    daemon.start();
    for _ in 0..3 {
        pings.recv_timeout(DEADLINE).unwrap();
    }
    let status = daemon.status();
    assert!(
        status["uptime_s"].as_u64() >= Some(9) && output(&status)["fault"].is_null(),
        "{status}"
    );
}

#[test]
fn an_alarm_that_comes_during_a_try_ends_the_wait_after_it() {
    let (listener, table) = listen();
    listener.set_nonblocking(true).unwrap();
    let keys = "protocol = '5'\nmax-retry-s = 86400\ntimeout-s = 3600";
    let (daemon, terminal) = Daemon::with_terminal(&(table + keys));
    // By the last, the wait would be many minutes.
    for number in 1..=12 {
        let _unanswered = wait_for("another try", || listener.accept().ok());
        terminal.write(distress_relay(
            number,
            &format!("MAYDAY RELAY {}", warning(number)),
        ));
        daemon.wait_for_receptions(number.into());
    }
}
