//! TCP, UDP and IEC 61162-450.

use std::io::{Read, Write};
use std::net::{Ipv4Addr, SocketAddr, TcpListener, TcpStream, UdpSocket};

use socket2::{Domain, SockRef, Socket, Type};

use super::{MAYDAY, long_text, waiting};
use crate::rig::network::is_alone_with_loopback;
use crate::rig::traffic::{area_warning, distress_relay, sentence};
use crate::rig::{DEADLINE, Daemon, Lines, free_port, wait_for};

const LOOPBACK: Ipv4Addr = Ipv4Addr::LOCALHOST;
const FIX: &str = "GPGLL,5430.0,N,00315.0,E,140211,A";

struct Datagrams(UdpSocket);

impl Read for Datagrams {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.recv(buffer)
    }
}

fn connect(port: u16) -> (TcpStream, Lines) {
    let stream = wait_for("the port to listen", || {
        TcpStream::connect((LOOPBACK, port)).ok()
    });
    let lines = Lines::collect(stream.try_clone().unwrap());
    (stream, lines)
}

#[test]
fn messages_wait_for_the_first_client_and_a_later_one_is_told_the_alerts() {
    let port = free_port();
    let (daemon, terminal) =
        Daemon::with_terminal(&format!("[[nmea]]\nport = 'tcp-listen:127.0.0.1:{port}'"));
    terminal.write(distress_relay(1, MAYDAY));
    assert_eq!(waiting(&daemon.wait_for_receptions(1), "nmea"), 1);
    let (mut first, shown) = connect(port);
    shown.wait_for("SMV");
    let (mut second, later) = connect(port);
    later.wait_for("Distress Rx");

    // Half a line from one client does not spoil a line from another.
    let fix = sentence(FIX);
    first.write_all(&fix.as_bytes()[..20]).unwrap();
    second.write_all(sentence("INCRQ,HBT").as_bytes()).unwrap();
    later.wait_for("HBT,,");
    first.write_all(&fix.as_bytes()[20..]).unwrap();
    daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);
}

#[test]
fn a_client_that_never_reads_holds_up_no_other_and_is_dropped() {
    let port = free_port();
    let (daemon, terminal) =
        Daemon::with_terminal(&format!("[[nmea]]\nport = 'tcp-listen:127.0.0.1:{port}'"));
    daemon.wait_until_up("nmea");
    let deaf = Socket::new(Domain::IPV4, Type::STREAM, None).unwrap();
    deaf.set_recv_buffer_size(2048).unwrap();
    deaf.connect(&SocketAddr::from((LOOPBACK, port)).into())
        .unwrap();
    let (_stream, shown) = connect(port);
    shown.wait_for("HBT");

    (1..=16).for_each(|number| terminal.write(area_warning(number, 1, &long_text(number, 8000))));
    (1..=16).for_each(|number| _ = shown.wait_for(&format!("EXERCISE {number}.")));
    deaf.set_read_timeout(Some(DEADLINE)).unwrap();
    let mut unread = Vec::new();
    _ = (&deaf).take(150_000).read_to_end(&mut unread);
    assert!(
        unread.len() < 100_000,
        "it was kept, with {} bytes",
        unread.len()
    );
}

#[test]
fn a_seventeenth_client_is_closed_at_once() {
    let port = free_port();
    let mut daemon = Daemon::new(&format!("[[nmea]]\nport = 'tcp-listen:127.0.0.1:{port}'"));
    daemon.start();
    let clients: Vec<_> = (0..16).map(|_| connect(port)).collect();
    clients
        .iter()
        .for_each(|(_, shown)| _ = shown.wait_for("HBT"));
    let mut extra = TcpStream::connect((LOOPBACK, port)).unwrap();
    extra.set_read_timeout(Some(DEADLINE)).unwrap();
    assert_eq!(extra.read(&mut [0]).unwrap(), 0);
}

#[test]
fn a_connection_that_breaks_is_made_again_and_what_it_may_have_lost_is_repeated() {
    let display = TcpListener::bind((LOOPBACK, 0)).unwrap();
    display.set_nonblocking(true).unwrap();
    let accept = || wait_for("a connection", || display.accept().ok()).0;
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[[nmea]]\nport = 'tcp:{}'",
        display.local_addr().unwrap()
    ));
    let unread = accept();
    terminal.write(area_warning(1, 1, "EXERCISE ONE"));
    daemon.wait_for("the delivery", |status| {
        status["counters"]["receptions"] == 1 && waiting(status, "nmea") == 0
    });
    drop(unread);
    Lines::collect(accept()).wait_for("EXERCISE ONE");
}

#[test]
fn udp_sends_to_one_address_and_listens_on_others() {
    let display = UdpSocket::bind((LOOPBACK, 0)).unwrap();
    let (commands, fixes) = (free_port(), free_port());
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[[nmea]]\nport = 'udp:{}'\nlisten = ['127.0.0.1:{commands}']\n\
         [[nmea]]\nname = 'gps'\nport = 'udp-listen:127.0.0.1:{fixes}'",
        display.local_addr().unwrap()
    ));
    let shown = Lines::collect(Datagrams(display.try_clone().unwrap()));
    terminal.write(area_warning(1, 1, "EXERCISE ONE"));
    assert!(shown.wait_for("EXERCISE ONE").starts_with("$CSSMB"));
    display
        .send_to(sentence("INCRQ,HBT").as_bytes(), (LOOPBACK, commands))
        .unwrap();
    shown.wait_for("HBT,,");

    daemon.wait_until_up("gps");
    display
        .send_to(sentence(FIX).trim_end().as_bytes(), (LOOPBACK, fixes))
        .unwrap();
    let status = daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);
    assert_eq!(
        waiting(&status, "gps"),
        0,
        "a port that cannot send has no backlog"
    );
}

fn group(number: u8) -> SocketAddr {
    ([239, 192, 0, number], 60_000 + u16::from(number)).into()
}

fn join(number: u8) -> Lines {
    let socket = UdpSocket::bind(group(number)).unwrap();
    socket
        .join_multicast_v4(&Ipv4Addr::new(239, 192, 0, number), &LOOPBACK)
        .unwrap();
    Lines::collect(Datagrams(socket))
}

/// The TAG block of a datagram, once an outside parser has passed all of it.
fn tags(datagram: &str) -> String {
    let line = format!("{}\r\n", datagram.strip_prefix("UdPbC\0").unwrap());
    nmea_0183_rs::parse_frame_strict(&line)
        .unwrap()
        .tag_block
        .unwrap()
        .to_owned()
}

#[test]
fn iec_61162_450_has_tag_blocks_and_a_group_for_each_job() {
    if !is_alone_with_loopback() {
        return;
    }
    let (radio, alerts) = (join(6), join(17));
    let (daemon, terminal) = Daemon::with_terminal(
        "[[nmea]]\nport = 'udp:239.192.0.6:60006'\ninterface = '127.0.0.1'\nalert-group = '239.192.0.17:60017'",
    );
    assert_eq!(tags(&alerts.wait_for("HBT")), "s:CR0001,n:1");
    let bridge = UdpSocket::bind((LOOPBACK, 0)).unwrap();
    SockRef::from(&bridge)
        .set_multicast_if_v4(&LOOPBACK)
        .unwrap();
    let send = |number, tags, body| {
        let block = sentence(tags).trim_end().replace('$', "\\");
        bridge
            .send_to(
                format!("UdPbC\0{block}\\{}", sentence(body)).as_bytes(),
                group(number),
            )
            .unwrap();
    };
    send(4, "s:GP0001,n:1", FIX);
    daemon.wait_for("a position", |status| status["position"]["lat"] == 54.5);

    terminal.write(distress_relay(1, MAYDAY));
    radio.wait_for("SMV");
    let found: Vec<_> = radio.all().iter().map(|datagram| tags(datagram)).collect();
    let id = found[0].split(['-', ',']).nth(2).unwrap();
    let expected: Vec<_> = (1..=4)
        .map(|part| format!("g:{part}-4-{id},s:CS0001,n:{part}"))
        .collect();
    assert_eq!(found, expected);
    assert!(tags(&alerts.wait_for("Distress Rx")).starts_with("g:1-2-"));

    send(19, "s:CA0001,d:CR0002,n:1", "CAACN,,,3122,0,A,C");
    send(19, "s:CA0001,d:CR0001,n:2", "CAACN,,,3122,0,S,C");
    alerts.wait_for(",A,W,S,");
    assert!(alerts.with("ARC").is_empty());
}

#[test]
fn a_display_that_was_off_for_days_is_spared_what_has_ended_meanwhile() {
    let (display, gps) = (free_port(), free_port());
    let (daemon, terminal) = Daemon::with_terminal(&format!(
        "[[nmea]]\nport = 'tcp-listen:127.0.0.1:{display}'\n[[nmea]]\nport = 'tcp-listen:127.0.0.1:{gps}'\nmessages = []"
    ));
    let (gps, _said) = connect(gps);
    let set_clock = |hours_ago| {
        let utc = || jiff::Timestamp::now() - jiff::SignedDuration::from_hours(hours_ago);
        // A time that jumps is taken only once it has run for some seconds.
        daemon.wait_for("the ship's time", |status| {
            let zda = sentence(&utc().strftime("GPZDA,%H%M%S,%d,%m,%Y,,").to_string());
            (&gps).write_all(zda.as_bytes()).unwrap();
            let shown = status["time"].as_str().unwrap().parse().unwrap();
            utc().duration_since(shown).as_secs().abs() < 600
        });
    };
    set_clock(100);
    terminal.write(area_warning(1, 1, "NAVAREA I 1/26 WRECK"));
    terminal.write(area_warning(2, 1, "NAVAREA I 2/26\nCANCEL NAVAREA I 1/26."));
    terminal.write(area_warning(3, 1, "NAVAREA I 3/26 BUOY"));
    daemon.wait_for_receptions(3);
    set_clock(0);

    let (_stream, shown) = connect(display);
    shown.wait_for("BUOY");
    assert_eq!(
        (shown.with("CANCEL").len(), shown.with("WRECK").len()),
        (1, 0)
    );
}
