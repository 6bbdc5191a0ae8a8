//! The two ways to a broker through a firewall that lets only HTTPS out.

use std::io;
use std::net::{Shutdown, TcpListener, TcpStream};

use super::{WRECK, wait_for_fault};
use crate::rig::shore::Shore;
use crate::rig::traffic::{area_warning, long_print_out};
use crate::rig::{Broker, Daemon, free_port, msigate, stdout};

/// A broker with one more listener, which has the certificates of `shore` and the `settings`.
fn with_tls(shore: &Shore, settings: &str) -> (Broker, u16) {
    let (port, folder) = (free_port(), shore.path("").display().to_string());
    shore.issue(&["ship", "mv-test"]);
    let broker = Broker::with(&format!(
        "listener {port} 127.0.0.1\nsocket_domain ipv4\nallow_anonymous true\ncafile {folder}ca.crt\ncertfile {folder}broker.crt\nkeyfile {folder}broker.key\n{settings}"
    ));
    (broker, port)
}

fn table(shore: &Shore, url: &str) -> String {
    let usual = format!("mqtts://127.0.0.1:{}", shore.ship_port);
    shore.table("mv-test").replace(&usual, url) + "max-retry-s = 1\n"
}

#[test]
fn a_gateway_and_the_office_speak_through_a_websocket() {
    let shore = Shore::start();
    let (broker, port) = with_tls(&shore, "protocol websockets");
    let (office, url) = (broker.subscribe("msi/#"), format!("wss://127.0.0.1:{port}"));
    for (protocol, lines) in [("'5'", 2000), ("'3.1.1'", 1000)] {
        let keys = table(&shore, &format!("{url}/mqtt?token=sesame")).replace("'5'", protocol);
        let (daemon, terminal) = Daemon::with_terminal(&keys);
        terminal.write(long_print_out(lines));
        office.wait_for(
            "/current/",
            &format!("LINE {:05} OF A VERY LONG TEXT.\"", lines - 1),
        );
        assert!(!daemon.run(&["status"]).contains("sesame"));
    }
    let mut watch = msigate();
    watch
        .args(["watch", &url, "--once", "--ca-file"])
        .arg(shore.path("ca.crt"));
    assert!(stdout(watch.output().unwrap()).contains("gateways: 1"));

    let mut astray = Daemon::new(&table(
        &shore,
        &format!("wss://127.0.0.1:{}", shore.ship_port),
    ));
    astray.start();
    wait_for_fault(&astray, "WebSocket");
}

#[test]
fn alpn_gets_a_gateway_past_a_port_that_is_shared_with_https() {
    const OFFER: &[u8] = b"\x00\x10\x00\x11\x00\x0f\x0ex-amzn-mqtt-ca";
    let shore = Shore::start();
    let (broker, inner) = with_tls(&shore, "require_certificate true");
    let (office, port) = (broker.subscribe("msi/#"), free_port());
    let front = TcpListener::bind(("127.0.0.1", port)).unwrap();
    std::thread::spawn(move || -> io::Result<()> {
        for ship in front.incoming().flatten() {
            let mut hello = [0; 4096];
            ship.peek(&mut hello)?;
            if !hello.windows(OFFER.len()).any(|bytes| bytes == OFFER) {
                continue;
            }
            let shore = TcpStream::connect(("127.0.0.1", inner))?;
            for (mut from, mut to) in [(ship.try_clone()?, shore.try_clone()?), (shore, ship)] {
                std::thread::spawn(move || {
                    io::copy(&mut from, &mut to).and(to.shutdown(Shutdown::Both))
                });
            }
        }
        Ok(())
    });
    let (mut daemon, terminal) =
        Daemon::with_terminal(&table(&shore, &format!("mqtts://127.0.0.1:{port}")));
    terminal.write(area_warning(1, 1, WRECK));
    daemon.wait_for_receptions(1);
    wait_for_fault(&daemon, "closed the connection");
    daemon.stop();
    daemon.env("MSIGATE_MQTT_ALPN", "x-amzn-mqtt-ca");
    daemon.start();
    office.wait_for("/event/", "WRECK");
}
