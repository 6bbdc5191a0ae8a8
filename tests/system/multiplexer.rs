//! One device for several tables, under one name or two, and a multiplexer that repeats what we send.

use std::os::unix::fs::symlink;

use serde_json::{Value, json};

use crate::rig::traffic::{distress_relay, sentence};
use crate::rig::{Daemon, Lines, Pty, wait_for};

const FIX: &str = "GPGLL,5430.0,N,00315.0,E,140211,A";
const NRX: &str = "CRNRX,001,001,00,GD00,2,,,,,26,0,A,MAYDAY RELAY MAN OVERBOARD";
const RELAY: &str =
    "MAYDAY RELAY. EXERCISE. TUG ON FIRE, ALL SHIPS IN THE AREA KEEP A SHARP LOOKOUT.";

fn on(device: &str, tables: &[&str]) -> String {
    let table = |table: &&str| format!("{table}\nport = '{{dir}}/{device}'\n");
    tables.iter().map(table).collect()
}

fn receptions(status: &Value) -> Value {
    let receivers = status["receivers"].as_array().unwrap().iter();
    receivers
        .map(|receiver| receiver["receptions"].clone())
        .collect()
}

/// All that the daemon has written to `line`, once it has stopped.
fn written(mut daemon: Daemon, line: &str, heard: &Lines) -> Vec<String> {
    daemon.stop();
    std::fs::write(daemon.path(line), "end\n").unwrap();
    heard.wait_for("end");
    heard
        .all()
        .into_iter()
        .filter(|line| line != "end")
        .collect()
}

#[test]
fn one_line_feeds_all_three_tables_through_a_pulled_adapter_and_is_not_written_to() {
    let mut daemon = Daemon::new(&on(
        "line",
        &["[[navtex]]", "[[egc]]", "[[nmea]]\nbaud = 38400"],
    ));
    let line = Pty::plug(daemon.path("line"));
    daemon.start();
    daemon.wait_until_up("nmea");
    line.write(sentence(NRX));
    daemon.wait_for_receptions(1);
    drop(line);
    for name in ["navtex", "egc", "nmea"] {
        daemon.wait_for_device(name, "down");
    }

    let line = Pty::plug(daemon.path("line"));
    let heard = line.listen();
    daemon.wait_until_up("nmea");
    line.write(sentence("INCRQ,NRM") + &distress_relay(1, RELAY));
    line.write("ZCZC GA12\r\nEXERCISE. WRECK UNLIT\r\nNNNN\r\n");
    line.write("1:31:01:11:00\r\nEXERCISE. RACON UNRELIABLE\r\nNNNN\r\n");
    line.write("LES 102 - MSG 42 - NAV/METAREA Distress Call to Area: 1 - PosOk\r\n");
    line.write("MAYDAY RELAY. EXERCISE. FERRY AGROUND\r\nNNNN\r\n");
    line.write(sentence(FIX));
    daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);
    let status = daemon.wait_for("the print-out", |status| {
        status["receivers"][1]["receptions"] == 3
    });
    assert_eq!(receptions(&status), json!([2, 3]));
    assert_eq!(daemon.wait_for_receptions(5)["counters"]["receptions"], 5);
    assert_eq!(written(daemon, "line", &heard), [""; 0]);
}

#[test]
fn a_terminal_under_other_names_is_read_by_all_and_written_to_by_none() {
    let mut daemon = Daemon::new(
        &[
            ("by-id", "[[egc]]"),
            ("line", "[[nmea]]"),
            ("by-path", "[[printer]]"),
            ("named", "[modbus]"),
        ]
        .map(|(name, table)| on(name, &[table]))
        .concat(),
    );
    daemon.start();
    daemon.wait_for_device("egc", "down");
    // Only now can the names be compared.
    for link in ["by-id", "by-path", "named"] {
        symlink("line", daemon.path(link)).unwrap();
    }
    let line = Pty::plug(daemon.path("line"));
    let heard = line.listen();
    daemon.wait_until_up("egc");
    daemon.wait_for("each output to say why it is silent", |status| {
        let mut outputs = status["outputs"].as_array().unwrap().iter();
        outputs.all(|output| output["fault"].to_string().contains("nothing is written"))
    });
    line.write(sentence(FIX) + &distress_relay(1, RELAY));
    daemon.wait_for("a position and the alarm", |status| {
        status["position"]["lat"] == 54.5 && status["alarm"] == true
    });
    let check = String::from_utf8(daemon.output(&["check"]).stdout).unwrap();
    assert!(
        check.contains("line): [[egc]] reads this device as"),
        "{check}"
    );
    assert_eq!(written(daemon, "line", &heard), [""; 0]);
}

#[test]
fn an_output_lets_go_of_a_device_that_gets_a_terminals_name_later() {
    let mut daemon =
        Daemon::new(&(on("by-id", &["[[egc]]", "[[nmea]]"]) + &on("line", &["[[printer]]"])));
    let line = Pty::plug(daemon.path("line"));
    let heard = line.listen();
    daemon.start();
    daemon.wait_until_up("printer");
    symlink("line", daemon.path("by-id")).unwrap();
    daemon.wait_until_up("egc");
    line.write(distress_relay(1, RELAY));
    daemon.wait_for_receptions(1);
    daemon.wait_for_device("printer", "down");
    assert_eq!(written(daemon, "line", &heard), [""; 0]);
}

#[test]
fn an_nmea_port_alone_takes_messages_or_says_that_it_does_not() {
    let mut daemon =
        Daemon::new(&(on("bus", &["[[nmea]]"]) + &on("open", &["[[nmea]]\ncommands = false"])));
    let [bus, open] = ["bus", "open"].map(|name| Pty::plug(daemon.path(name)));
    daemon.start();
    daemon.wait_until_up("nmea");
    daemon.wait_until_up("nmea-2");
    open.write(sentence(NRX));
    daemon.log.wait_for("nmea-2 ignored a message");
    assert_eq!(daemon.status()["alarm"], false);

    // The second is as another gateway would hand it back.
    bus.write(sentence(NRX) + &sentence(&NRX.replace(",00,", ",01,")) + &distress_relay(1, RELAY));
    daemon.wait_for_alert("SAR Rx");
    daemon.wait_for_alert("Distress Rx");
    assert_eq!(daemon.status()["counters"]["receptions"], 2);
    bus.write("ZCZC GD22\r\nMAYDAY RELAY\r\nNNNN\r\n");
    let caution = daemon.wait_for_alert("Impaired func")["description"].to_string();
    assert!(
        caution.contains("nmea: a message came as plain text"),
        "{caution}"
    );
}

#[test]
fn our_own_sentences_are_not_receptions_on_any_port() {
    let mut daemon = Daemon::new(
        &(on("in", &["[[navtex]]", "[[egc]]"])
            + &on("out", &["[[nmea]]\nbaud = 115200\ntalker = 'CS'"])),
    );
    let [input, output] = ["in", "out"].map(|name| Pty::plug(daemon.path(name)));
    let sent = output.listen();
    daemon.start();
    daemon.wait_until_up("egc");
    input.write(sentence(NRX) + &distress_relay(7, RELAY));
    for formatter in ["$CRNRX", "$CSSMB"] {
        let is_last = |line: &String| line[7..10] == line[11..14];
        wait_for("its last part", || {
            sent.with(formatter).into_iter().find(is_last)
        });
    }
    for line in sent.all() {
        input.write(format!("\\s:MX0001*5D\\{line}\r\n"));
        output.write(format!("{line}\r\n"));
    }
    output.write(sentence(FIX));
    daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);
    // The receiver's own repeat of serial 00 still counts.
    input.write(sentence(NRX) + &distress_relay(8, "MAYDAY RELAY. EXERCISE. YACHT AGROUND."));
    wait_for("the last message", || {
        daemon.run(&["list", "--json"]).find("AGROUND")
    });
    let status = daemon.wait_for_receptions(4);
    assert_eq!(receptions(&status), json!([2, 2]));
    assert_eq!(status["counters"]["receptions"], 4);
    assert!(
        status["receivers"][1]["link"].is_null(),
        "our heartbeat is not the terminal's"
    );
}
