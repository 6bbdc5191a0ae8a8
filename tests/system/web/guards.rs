//! The password, the checks of Host and Origin, and the limits.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::Stdio;

use super::browser::Browser;
use super::http::{Reply, exchange, get, send};
use super::{MAYDAY, PLATFORM, gateway, loopback};
use crate::rig::traffic::distress_relay;
use crate::rig::{DEADLINE, Daemon, Process, Pty, free_port, wait_for};

/// Raises the alarm, and gives the path that acknowledges it.
fn raise_alarm(daemon: &Daemon, terminal: &Pty) -> String {
    terminal.write(distress_relay(1, MAYDAY));
    format!(
        "/api/alerts/{}/acknowledge",
        daemon.wait_for_alert("Distress Rx")["instance"]
    )
}

#[test]
fn it_refuses_to_start_open_to_the_network_without_a_password() {
    let port = free_port();
    for (keys, cause) in [
        (format!("listen = '0.0.0.0:{port}'"), "needs a password"),
        (format!("listen = '[::]:{port}'"), "needs a password"),
        ("hosts = ['msi.example']".to_owned(), "needs a password"),
        ("private = true".to_owned(), "needs a password"),
        ("key-file = 'a.key'".to_owned(), "`cert-file`"),
        ("password = 'brief'".to_owned(), "at least 8 characters"),
        (
            "password-file = 'missing'".to_owned(),
            "`web.password-file`",
        ),
        ("listen = '8518'".to_owned(), "an address and a port"),
    ] {
        let daemon = Daemon::new(&format!("[web]\n{keys}"));
        let mut process = Process::spawn(daemon.command(&["run"]).stderr(Stdio::piped()));
        let status = wait_for("the refusal", || process.0.try_wait().unwrap());
        let error = std::io::read_to_string(process.0.stderr.take().unwrap()).unwrap();
        assert_eq!(status.code(), Some(78), "{error}");
        assert!(error.contains(cause) && !error.contains("brief"), "{error}");
    }
}

#[test]
fn every_change_needs_the_password_and_guessing_is_slowed() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("password");
    std::fs::write(&file, "\u{feff}fair winds\r\n").unwrap();
    let (daemon, terminal, address) = gateway(&format!("password-file = '{}'", file.display()));
    let acknowledge = format!("POST {}", raise_alarm(&daemon, &terminal));
    let with = |password| {
        exchange(
            address,
            &acknowledge,
            &[&format!("Authorization: Bearer {password}")],
            "",
        )
        .unwrap()
    };
    for line in [
        &acknowledge,
        "POST /api/alerts/1/silence",
        "POST /api/messages/x/read",
        "DELETE /api/messages/x/keep",
        "PUT /api/position",
        "PUT /api/selections/gateway",
    ] {
        send(address, line, "{}").assert_refused(401, "needs the password");
    }
    with("fair wind").assert_refused(401, "wrong");
    assert_eq!(get(address, "/api/status")["alarm"], true);
    assert_eq!(with("fair winds").status, 200);
    assert_eq!(daemon.status()["alarm"], false);

    wait_for("guessing to be slowed", || {
        (with("foul winds").status == 429).then_some(())
    });
    daemon
        .log
        .wait_for("a wrong password for the page came from 127.0.0.1");
    assert_eq!(daemon.log.with("wind"), [""; 0]);
}

#[test]
fn the_password_may_come_from_the_environment() {
    let address = loopback();
    let mut daemon = Daemon::new(&format!(
        "[web]\nlisten = '{address}'\nhosts = ['msi.example']"
    ));
    daemon.env("MSIGATE_WEB_PASSWORD", "00123456");
    daemon.start();
    let by_proxy = [
        "Host: msi.example",
        "Origin: https://msi.example",
        "Authorization: Bearer 00123456",
    ];
    assert_eq!(
        exchange(address, "POST /api/password", &by_proxy, "")
            .unwrap()
            .status,
        204
    );
}

#[test]
fn another_host_or_origin_is_refused() {
    let (daemon, terminal, address) = gateway(PLATFORM);
    let acknowledge = format!("POST {}", raise_alarm(&daemon, &terminal));
    for line in [&acknowledge, "GET /api/status"] {
        let rebound = ["Host: other.example", "Origin: http://other.example"];
        exchange(address, line, &rebound, "")
            .unwrap()
            .assert_refused(403, "web.hosts");
        for header in [
            "Origin: http://other.example",
            "Origin: null",
            "Origin: http://127.0.0.1:1",
            "Sec-Fetch-Site: same-site",
        ] {
            exchange(address, line, &[header], "")
                .unwrap()
                .assert_refused(403, "another web site");
        }
    }
    assert_eq!(daemon.status()["alarm"], true);
    let linked = exchange(address, "GET /", &["Sec-Fetch-Site: cross-site"], "").unwrap();
    assert!(linked.status == 200 && linked.head.contains("frame-ancestors 'none'"));
}

#[test]
fn another_site_cannot_acknowledge_through_the_officers_browser() {
    let (daemon, terminal, address) = gateway(PLATFORM);
    let url = format!("http://{address}{}", raise_alarm(&daemon, &terminal));
    let site = TcpListener::bind(loopback()).unwrap();
    let site_address = site.local_addr().unwrap();
    std::thread::spawn(move || {
        for mut visitor in site.incoming().flatten() {
            _ = visitor.read(&mut [0; 4096]);
            _ = visitor.write_all(b"HTTP/1.1 200 OK\r\ncontent-type: text/html\r\ncontent-length: 18\r\n\r\n<form method=post>");
        }
    });
    let browser = Browser::showing(address);
    browser.visit(site_address);
    browser.value(&format!(
        "fetch('{url}', {{ method: 'POST', mode: 'no-cors' }}).then(() => 0, () => 0)"
    ));
    browser.value(&format!("($('form').action = '{url}', $('form').submit())"));
    browser.wait_for_text("body", "another web site may not use the gateway");
    assert_eq!(daemon.status()["alarm"], true);
}

#[test]
fn a_request_past_a_limit_is_refused() {
    let (_daemon, _terminal, address) = gateway("");
    let ask = |request: &str| {
        let mut stream = TcpStream::connect(address).unwrap();
        stream.write_all(request.as_bytes()).unwrap();
        Reply::read(&stream).unwrap()
    };
    let padding = |bytes| " ".repeat(bytes);
    let body = |bytes: usize| format!("\"54N 3E\"{}", padding(bytes - 8));
    assert_eq!(
        send(address, "PUT /api/position", &body(16_384)).status,
        204
    );
    let put = "PUT /api/position HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n";
    for reply in [
        send(address, "PUT /api/position", &body(16_385)),
        // More than the sockets hold, from a client that reads only when it has written all.
        send(address, "PUT /api/position", &body(12_000_000)),
        ask(&format!("{put}Content-Length: 1000000000\r\n\r\n")),
        ask(&format!(
            "{put}Transfer-Encoding: chunked\r\n\r\n4001\r\n{}",
            body(0x4001)
        )),
    ] {
        reply.assert_refused(413, "16384 bytes");
    }

    let get = "GET / HTTP/1.1\r\nHost: localhost\r\n";
    let head = |bytes: usize| format!("{get}a:{}\r\n\r\n", padding(bytes - get.len() - 6));
    let headers = |count: usize| format!("{get}{}\r\n", "a: b\r\n".repeat(count - 1));
    for (request, status) in [
        (head(16_384), 200),
        (head(16_385), 431),
        (head(12_000_000), 431),
        (format!("GET /{}", "a".repeat(20_000)), 431),
        (headers(100), 200),
        (headers(101), 431),
        ("\u{16}\u{3}\u{1}, as TLS begins".to_owned(), 400),
    ] {
        assert_eq!(ask(&request).status, status, "{} bytes", request.len());
    }
}

#[test]
fn past_the_limit_on_connections_a_client_is_told_and_idle_ones_are_closed() {
    let (_daemon, _terminal, address) = gateway("");
    let connect = || TcpStream::connect(address).unwrap();
    // On a slow machine the first may have been quiet so long that it makes way.
    let (crowd, reply) = wait_for("a refusal", || {
        let crowd = [(); 64].map(|()| connect());
        let reply = send(address, "GET /api/status", "");
        (reply.status != 200).then_some((crowd, reply))
    });
    reply.assert_refused(503, "too many connections");
    for mut idle in crowd {
        idle.set_read_timeout(Some(DEADLINE)).unwrap();
        idle.read_to_end(&mut Vec::new()).unwrap();
    }
}
