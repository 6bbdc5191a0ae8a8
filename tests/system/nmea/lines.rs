//! Serial lines and files: position in, pacing, and listeners that fail.

use std::time::{Duration, Instant};

use serde_json::json;

use super::{MAYDAY, Ship, long_text, waiting};
use crate::rig::traffic::{area_warning, distress_relay, sentence};
use crate::rig::{Daemon, Pty};

#[test]
fn b8_a_fix_places_the_ship_and_brings_out_what_then_applies() {
    let ship = Ship::new("baud = 38400");
    ship.say("GNGNS,140211.00,5430.00,N,00315.00,E,ANN,13,0.9,25.6,11.2,,");
    let status = ship
        .daemon
        .wait_for("a position", |status| status["position"]["lat"] == 54.5);
    assert_eq!(
        (&status["position"]["lon"], &status["position"]["source"]),
        (&json!(3.25), &json!("automatic"))
    );
    ship.terminal
        .write(area_warning(1, 4, "EXERCISE OFF VIRGINIA"));
    ship.daemon.wait_for_receptions(1);

    ship.say("GPGGA,140212,3600.0,N,07400.0,W,0,00,,,M,,M,,");
    ship.say("GPGLL,9975.0,N,07400.0,W,140212,A");
    ship.display
        .write("$GPGLL,3600.0,N,07400.0,W,140212,A*00\r\n");
    ship.ask("INCRQ,HBT", "HBT,,");
    assert_eq!(ship.daemon.status()["position"]["lat"], 54.5);
    ship.daemon
        .log
        .wait_for("nmea refused a line: GLL has \"9975.0,N,07400.0,W\" as its position");
    assert!(ship.shown.with("VIRGINIA").is_empty());

    ship.ask("GPRMC,140213,A,3600.0,N,07400.0,W,,,040331,,,A", "VIRGINIA");
    assert!(
        ship.daemon.status()["time"]
            .as_str()
            .unwrap()
            .starts_with("2031-03-04T14:0")
    );
}

#[test]
fn a_file_is_read_if_nothing_is_to_be_written_to_it() {
    let mut daemon =
        Daemon::new("[[nmea]]\nport = 'file:{dir}/track'\nmessages = []\nalerts = 'none'");
    let track = format!(
        "2026-03-04 14:02:11 {}",
        sentence("GPGLL,5430.0,S,00315.0,W,140211,A").trim_end()
    );
    std::fs::write(daemon.path("track"), &track).unwrap();
    daemon.start();
    daemon.wait_for("a position", |status| status["position"]["lat"] == -54.5);
    assert_eq!(
        std::fs::read_to_string(daemon.path("track")).unwrap(),
        track
    );
}

#[test]
fn b4_distress_goes_ahead_of_a_backlog_that_is_paced_to_the_line() {
    let start = Instant::now();
    let ship = Ship::new("");
    (1..=60).for_each(|number| {
        ship.terminal
            .write(area_warning(number, 1, &long_text(number, 1500)))
    });
    ship.daemon.wait_for_receptions(60);
    ship.terminal.write(distress_relay(61, MAYDAY));
    ship.shown.wait_for("Distress Rx");
    ship.shown.wait_for("SMV");
    assert!(waiting(&ship.daemon.status(), "nmea") > 30);

    // However slow the machine, no more can have been sent than the line carries.
    let bytes: usize = ship.shown.all().iter().map(|line| line.len() + 2).sum();
    assert!(Duration::from_secs(bytes as u64) / 480 < start.elapsed() + Duration::from_secs(1));
}

#[test]
fn a_line_that_is_not_read_holds_up_nobody_and_loses_nothing() {
    let ship =
        Ship::new("baud = 921600\n[[nmea]]\nname = 'stuck'\nport = '{dir}/stuck'\nbaud = 921600");
    let stuck = Pty::plug(ship.daemon.path("stuck"));
    ship.daemon.wait_until_up("stuck");
    (1..=10).for_each(|number| {
        ship.terminal
            .write(area_warning(number, 1, &long_text(number, 8000)))
    });
    ship.shown.wait_for("EXERCISE 10.");
    assert_eq!(
        ship.daemon.wait_for_device("stuck", "down")["fault"],
        "the listener has stopped reading"
    );
    stuck.write(sentence("GPGLL,5430.0,N,00315.0,E,140211,A"));
    ship.daemon
        .wait_for("a position", |status| status["position"]["lat"] == 54.5);

    let late = stuck.listen();
    (1..=10).for_each(|number| _ = late.wait_for(&format!("EXERCISE {number}.")));
    ship.daemon.wait_until_up("stuck");
}

#[test]
fn b5_what_came_while_the_adapter_was_out_is_sent_when_it_returns_even_after_a_restart() {
    let (mut daemon, terminal) = Daemon::with_terminal("[[nmea]]\nport = '{dir}/display'");
    let display = Pty::plug(daemon.path("display"));
    let shown = display.listen();
    terminal.write(area_warning(1, 1, "EXERCISE ONE"));
    shown.wait_for("EXERCISE ONE");
    daemon.wait_for("the delivery", |status| waiting(status, "nmea") == 0);
    drop(display);
    daemon.wait_for_device("nmea", "down");
    terminal.write(distress_relay(2, MAYDAY));
    daemon.wait_for_receptions(2);
    daemon.stop();
    daemon.start();

    let display = Pty::plug(daemon.path("display"));
    let shown = display.listen();
    shown.wait_for("Distress Rx");
    shown.wait_for("SMV");
    assert!(shown.with("EXERCISE ONE").is_empty());
}

#[test]
fn a_panel_whose_heartbeat_stops_raises_a_caution() {
    let ship = Ship::new("");
    ship.say("CAHBT,1,A,0");
    ship.shown.wait_for("nmea: CA sends no heartbeat");
    ship.ask("CAHBT,60,A,1", ",B,C,N,,3009,");
}

#[test]
fn a_wrong_table_is_named_with_what_was_expected() {
    for (table, error) in [
        (
            "allow-ack = true",
            "`nmea[0].allow-ack`: expected only with `alerts = \"legacy\"`",
        ),
        ("talker = 'navtex'", "not a talker"),
        ("baud = 1200", "at least 4800"),
        ("source-number = 1", "`udp:`"),
        (
            "override.sar.title = 'Search and rescue information'",
            "`nmea[0].override.sar.title`: expected 1 to 16",
        ),
        ("override.mayday.identifier = 1", "mayday"),
        ("name = 'gateway'", "`gateway` is used twice"),
        (
            "alerts = 'bam'\n[[egc]]\nport = '{dir}/display'",
            "never written to",
        ),
        (
            "[[printer]]\nport = '{dir}/display'",
            "display` is used twice",
        ),
        (
            "[[printer]]\nport = '{dir}/printer'\nwidth = 32",
            "`printer[0].width`: expected 40",
        ),
    ] {
        let output =
            Daemon::new(&format!("[[nmea]]\nport = '{{dir}}/display'\n{table}")).output(&["run"]);
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(
            output.status.code() == Some(78) && said.contains(error),
            "{table}: {said}"
        );
    }
}
