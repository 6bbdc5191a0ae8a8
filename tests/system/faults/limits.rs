//! Input with no end, to a daemon whose memory is capped.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpStream};
use std::os::unix::net::UnixStream;

use crate::rig::traffic::{distress_relay, sentence, warning};
use crate::rig::{Daemon, Pty, free_port, wait_for};

/// More than the cap, so that whatever kept it all would end the daemon.
const FLOOD_MB: usize = 120;

/// Sends `start` and then one long line. Returns whether it was all taken.
fn flood(peer: &mut impl Write, start: &str) -> bool {
    let megabyte = vec![b'A'; 1_000_000];
    peer.write_all(start.as_bytes()).is_ok()
        && (0..FLOOD_MB).all(|_| peer.write_all(&megabyte).is_ok())
}

/// What is answered to a flood.
fn refusal(mut peer: impl Read + Write, start: &str) -> String {
    flood(&mut peer, start);
    let mut answer = String::new();
    _ = peer.read_to_string(&mut answer);
    answer
}

#[test]
fn a_request_or_a_sentence_with_no_end_is_refused_and_the_next_is_served() {
    let [page, modbus, bridge] =
        [(); 3].map(|()| SocketAddr::from((Ipv4Addr::LOCALHOST, free_port())));
    let mut daemon = Daemon::new(&format!(
        "[web]\nlisten = '{page}'\n[modbus]\nport = 'tcp-listen:{modbus}'\n[[nmea]]\nport = 'tcp-listen:{bridge}'"
    ));
    daemon.start_capped();
    daemon.wait_until_up("modbus");
    daemon.wait_until_up("nmea");
    let connect = |address| TcpStream::connect(address).unwrap();
    let body = format!(
        "PUT /api/position HTTP/1.1\r\nHost: {page}\r\nContent-Type: application/json\r\nContent-Length: 999999999\r\n\r\n"
    );
    assert!(refusal(connect(page), "GET /").starts_with("HTTP/1.1 431"));
    assert!(refusal(connect(page), &body).starts_with("HTTP/1.1 413"));
    assert!(!flood(&mut connect(modbus), ""));
    let command = UnixStream::connect(daemon.path("state/control.sock")).unwrap();
    assert!(refusal(command, "").contains("too long"));

    let mut gps = connect(bridge);
    assert!(flood(&mut gps, "$GP"));
    let fix = sentence("GPGLL,5500.00,N,00300.00,E,120000,A,A");
    write!(gps, "\r\n{fix}").unwrap();
    daemon.wait_for("the position", |status| status["position"]["lat"] == 55.0);
}

/// Sends `header`, 250 kB of text and then `relay`, to a receiver of `kind`.
fn is_cut_and_marked(kind: &str, header: &str, relay: &str) {
    const LINES: u32 = 4000;
    let mut daemon = Daemon::new(&format!("[[{kind}]]\nport = '{{dir}}/line'"));
    let line = Pty::plug(daemon.path("line"));
    daemon.start_capped();
    daemon.wait_until_up(kind);
    let text: String = (1..=LINES).map(|line| warning(line) + "\r\n").collect();
    line.write(format!("{header}\r\n{text}{relay}"));
    let find = |words: &str| daemon.json(&["list", "--all", "--search", words]).pop();
    wait_for("the distress relay", || find("MAYDAY RELAY"));
    assert_eq!(daemon.status()["alarm"], true);
    let beginning = wait_for("the beginning", || find(&warning(1)));
    assert_eq!(beginning["complete"], false);
    assert!(beginning["text"].as_str().unwrap().len() < text.len() / 2);
    wait_for("the end", || find(&warning(LINES)));
}

#[test]
fn a_print_out_with_no_end_is_cut_and_marked() {
    let header = "LES 102 - MSG 41 - NAV/METAREA Safety Call to Area: 1 - PosOk";
    let relay = distress_relay(2, "MAYDAY RELAY. EXERCISE.");
    is_cut_and_marked("egc", header, &relay);
}

#[test]
fn a_navtex_text_with_no_end_is_cut_and_marked() {
    let relay = "ZCZC GD02\r\nMAYDAY RELAY. EXERCISE.\r\nNNNN\r\n";
    is_cut_and_marked("navtex", "ZCZC GA01", relay);
}
