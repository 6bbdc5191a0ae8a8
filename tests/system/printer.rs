//! The printer.

use std::net::TcpListener;

use crate::nmea::long_text;
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Daemon, Lines, Pty, wait_for};

#[test]
fn b6_a_message_is_printed_in_whole_words_with_its_time_and_five_line_feeds() {
    let (daemon, terminal) =
        Daemon::with_terminal("[[printer]]\nport = '{dir}/printer'\nflow-control = 'xon-xoff'");
    let printer = Pty::plug(daemon.path("printer"));
    let paper = printer.listen();
    terminal.write(distress_relay(
        1,
        "MAYDAY RELAY. EXERCISE. FV EXAMPLE IN 55-10.0N 003-20.0E.",
    ));
    let ending = [
        "MAYDAY RELAY. EXERCISE. FV EXAMPLE IN",
        "55-10.0N 003-20.0E.",
        "[end]",
        "",
        "",
        "",
        "",
        "",
    ];
    let lines = wait_for("the whole message", || {
        Some(paper.all()).filter(|lines| lines.ends_with(&ending.map(String::from)))
    });
    assert_eq!(lines[0], "=== DISTRESS ===");
    assert!(paper.wait_for("Received 20").ends_with(" UTC"));
    assert!(lines.iter().all(|line| line.len() <= 40));
}

#[test]
fn a_network_printer_gets_what_waited_for_it_without_control_characters() {
    let port = crate::rig::free_port();
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[[printer]]\nport = 'tcp:127.0.0.1:{port}'\nwidth = 80"
    ));
    let line = "EXERCISE. THIS LINE IS WIDER THAN FORTY CHARACTERS.";
    terminal.write(area_warning(1, 1, &format!("{line}\n\x1b@\x1dV0\x0c END")));
    daemon.wait_for_receptions(1);
    let printer = TcpListener::bind(("127.0.0.1", port)).unwrap();
    printer.set_nonblocking(true).unwrap();
    let paper = Lines::collect(wait_for("a connection", || printer.accept().ok()).0);
    paper.wait_for(" END");
    assert_eq!(paper.with("EXERCISE"), [line]);
    assert!(!paper.all().concat().contains(char::is_control));
}

#[test]
fn a_printer_that_says_its_paper_is_low_raises_a_caution() {
    let (daemon, _terminal) =
        Daemon::with_terminal("[[printer]]\nport = '{dir}/printer'\npaper-sensor = true");
    let printer = Pty::plug(daemon.path("printer"));
    daemon.wait_until_up("printer");
    printer.write(b"\x1e");
    assert_eq!(daemon.wait_for_alert("Paper low")["identifier"], 3079);
    printer.write(b"\x12");
    daemon.wait_for("the caution to end", |status| {
        status["alerts"].as_array().unwrap().is_empty()
    });
}

#[test]
fn a_write_that_fails_is_a_fault_and_the_message_waits() {
    let (daemon, terminal) = Daemon::with_terminal("[[printer]]\nport = 'file:/dev/full'");
    terminal.write(area_warning(1, 1, "EXERCISE"));
    daemon.wait_for_alert("Impaired func");
    assert_eq!(daemon.wait_for_device("printer", "down")["waiting"], 1);
    assert_eq!(daemon.log.with("printer (file:/dev/full) is down").len(), 3);
}

#[test]
fn a_printer_that_takes_nothing_holds_up_no_other_and_loses_nothing() {
    let (daemon, terminal) = Daemon::with_terminal(
        "[[printer]]\nport = '{dir}/printer'\nbaud = 921600\n\
         [[printer]]\nname = 'stuck'\nport = '{dir}/stuck'\nbaud = 921600",
    );
    let [printer, stuck] = ["printer", "stuck"].map(|name| Pty::plug(daemon.path(name)));
    let paper = printer.listen();
    daemon.wait_until_up("stuck");
    (1..=12).for_each(|number| terminal.write(area_warning(number, 1, &long_text(number, 8000))));
    paper.wait_for("EXERCISE 12.");
    assert_eq!(
        daemon.wait_for_device("stuck", "down")["fault"],
        "the printer takes nothing"
    );

    let late = stuck.listen();
    (1..=12).for_each(|number| _ = late.wait_for(&format!("EXERCISE {number}.")));
    daemon.wait_until_up("stuck");
}
