//! Clients that connect and never read, and links that go dead without closing.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::os::unix::net::UnixStream;

use crate::modbus::Master;
use crate::rig::network::{FarEnd, ip, is_alone_with_loopback};
use crate::rig::traffic::{distress_relay, long_print_out};
use crate::rig::{DEADLINE, Daemon, Pty, free_port, wait_for};
use crate::web::http::exchange;

/// 125 registers from address 0.
const MODBUS_READ: [u8; 12] = [0, 1, 0, 0, 0, 6, 1, 4, 0, 0, 0, 125];

struct Ship {
    daemon: Daemon,
    terminal: Pty,
    page: SocketAddr,
    modbus: SocketAddr,
}

impl Ship {
    fn start() -> Self {
        let [page, modbus] = [(); 2].map(|()| SocketAddr::from(([127, 0, 0, 1], free_port())));
        let (daemon, terminal) = Daemon::with_terminal(&format!(
            "[web]\nlisten = '{page}'\n[modbus]\nport = 'tcp-listen:{modbus}'"
        ));
        daemon.wait_until_up("modbus");
        Self {
            daemon,
            terminal,
            page,
            modbus,
        }
    }

    /// A distress relay reaches a new client of each kind.
    fn assert_keeps_the_watch(&self) {
        self.terminal
            .write(distress_relay(1, "MAYDAY RELAY. EXERCISE."));
        self.daemon.wait_for_alert("Distress Rx");
        assert_eq!(Master::tcp(self.modbus.port()).read("1", 0, 1), [1]);
        let status = wait_for("a place on the page", || {
            let reply = exchange(self.page, "GET /api/status", &[], "").unwrap();
            (reply.status != 503).then_some(reply)
        });
        assert_eq!(status.json()["alarm"], true);
    }
}

/// A client that sends `request` again and again, and reads nothing.
fn never_reading(server: SocketAddr, request: &[u8], times: usize) -> (TcpStream, FarEnd) {
    let client = TcpStream::connect(server).unwrap();
    let far_end = FarEnd::of(&client);
    let (mut writer, requests) = (client.try_clone().unwrap(), request.repeat(times));
    std::thread::spawn(move || writer.write_all(&requests));
    (client, far_end)
}

fn get(path: &str) -> Vec<u8> {
    format!("GET {path} HTTP/1.1\r\nHost: localhost\r\n\r\n").into()
}

#[test]
fn a_client_that_never_reads_holds_nothing_up_and_is_dropped() {
    let ship = Ship::start();
    ship.terminal.write(long_print_out(2300));
    ship.daemon.wait_for_receptions(1);
    let stuck = [
        (ship.page, get("/api/live"), 1000),
        (ship.page, get("/api/messages"), 60),
        (ship.modbus, MODBUS_READ.into(), 4000),
    ]
    .map(|(server, request, times)| {
        let (client, far_end) = never_reading(server, &request, times);
        far_end.wait_until_stuck();
        (client, far_end)
    });
    ship.assert_keeps_the_watch();
    for (_, far_end) in &stuck {
        far_end.wait_until_dropped();
    }
}

#[test]
fn full_tables_of_idle_and_stuck_clients_lock_nobody_out() {
    let ship = Ship::start();
    let mut crowd = Vec::new();
    for stuck in [0, 1].repeat(32) {
        crowd.push(never_reading(ship.page, &get("/coastline.bin"), 4 * stuck));
    }
    for stuck in [0, 1].repeat(8) {
        crowd.push(never_reading(ship.modbus, &MODBUS_READ, 1000 * stuck));
    }
    let socket = ship.daemon.path("state/control.sock");
    let _idle = [(); 32].map(|()| UnixStream::connect(&socket).unwrap());
    ship.assert_keeps_the_watch();
}

#[test]
fn a_client_whose_link_goes_dead_is_dropped() {
    if !is_alone_with_loopback() {
        return;
    }
    let ship = Ship::start();
    let half_a_request = b"PUT /api/position HTTP/1.1\r\nHost: localhost\r\n\
        Content-Type: application/json\r\nContent-Length: 9\r\n\r\n";
    let clients = [
        never_reading(ship.page, half_a_request, 1),
        never_reading(ship.modbus, &MODBUS_READ, 1),
    ];
    for (_, far_end) in &clients {
        wait_for("the connection to be taken", || far_end.unsent());
    }
    ip("link set lo down");
    for (_, far_end) in &clients {
        far_end.wait_until_dropped();
    }
    ip("link set lo up");
    ship.assert_keeps_the_watch();
}

#[test]
fn an_endless_request_on_the_control_socket_is_refused() {
    let mut daemon = Daemon::new("");
    daemon.start();
    let mut client = UnixStream::connect(daemon.path("state/control.sock")).unwrap();
    client.set_read_timeout(Some(DEADLINE)).unwrap();
    client.write_all(&[b' '; 65_536]).unwrap();
    let mut answer = String::new();
    client.read_to_string(&mut answer).unwrap();
    assert!(answer.contains("too long"), "{answer}");
}
