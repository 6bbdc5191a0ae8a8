//! The login, a private page, and TLS.

use std::net::SocketAddr;
use std::process::Command;

use super::browser::{Browser, ENTER};
use super::http::{exchange, send};
use super::{MAYDAY, PLATFORM, gateway};
use crate::rig::shore::Shore;
use crate::rig::traffic::distress_relay;
use crate::rig::{FakeClock, wait_for};

const PASSWORD: &str = "password = 'fair winds'\n";

/// Logs in, and gives the header that shows it.
fn log_in(address: SocketAddr) -> String {
    let reply = send(
        address,
        "POST /api/login",
        r#"{ "password": "fair winds" }"#,
    );
    assert!(
        reply.head.contains("httponly; samesite=strict"),
        "{reply:?}"
    );
    let cookie = reply.head.split("set-cookie: ").nth(1).unwrap();
    format!("Cookie: {}", cookie.split(';').next().unwrap())
}

fn status_of(address: SocketAddr, line: &str, header: &str) -> u16 {
    exchange(address, line, &[header], "").unwrap().status
}

fn guess_until_slowed(address: SocketAddr) {
    let guess = || status_of(address, "POST /api/password", "Authorization: Bearer guess");
    wait_for("guessing to be slowed", || (guess() == 429).then_some(()));
    wait_for("the same at the login", || {
        (send(address, "POST /api/login", r#"{ "password": "guess" }"#).status == 429).then_some(())
    });
}

#[test]
fn an_unlocked_page_acknowledges_after_a_reload_a_restart_and_a_guesser_at_its_address() {
    let (mut daemon, terminal, address) = gateway(&format!("{PASSWORD}{PLATFORM}"));
    let browser = Browser::showing(address);
    browser.click("#lock");
    browser.wait_for_text("#unlock", "needs the password");
    browser.press(&["fair winds", ENTER].concat());
    browser.wait_for_text("#lock", "Lock");
    daemon.kill();
    daemon.start();
    daemon.wait_until_up("egc");
    browser.visit(address);
    terminal.write(distress_relay(1, MAYDAY));
    browser.wait_until("$('#alarm [data-action=acknowledge][aria-disabled=false]')");
    guess_until_slowed(address);
    browser.click("#alarm [data-action=acknowledge]");
    daemon.wait_for("the acknowledgement", |status| status["alarm"] == false);
    browser.click("#lock");
    browser.wait_for_text("#lock", "Unlock");
}

#[test]
fn a_login_ends_with_the_lock_or_a_new_password_and_a_script_does_not_block_it() {
    let (mut daemon, _terminal, address) = gateway(PASSWORD);
    let may_change = |cookie: &str| status_of(address, "POST /api/password", cookie) == 204;
    for _ in 0..12 {
        may_change("Authorization: Bearer outdated");
    }
    let [locked, open] = [(); 2].map(|()| log_in(address));
    assert_eq!(status_of(address, "DELETE /api/login", &locked), 204);
    daemon.stop();
    let file = std::fs::read_to_string(daemon.path("state/web-logins")).unwrap();
    daemon.start();
    assert!(may_change(&open) && !may_change(&locked));
    for word in file.split('"').filter(|word| word.len() == 64) {
        assert!(!may_change(&format!(
            "Cookie: msigate-login-mv-test={word}"
        )));
    }
    assert!(!file.contains(open.rsplit('=').next().unwrap()));
    let foreign = exchange(
        address,
        "POST /api/password",
        &[&open, "Origin: http://other.example"],
        "",
    );
    assert_eq!(foreign.unwrap().status, 403);

    daemon.stop();
    daemon.env("MSIGATE_WEB_PASSWORD", "following seas");
    daemon.start();
    assert!(!may_change(&open));
    daemon.stop();
    daemon.env("MSIGATE_WEB_PASSWORD", "fair winds");
    daemon.start();
    assert!(!may_change(&open));
}

#[test]
fn a_private_page_shows_nothing_until_it_is_unlocked() {
    let (_daemon, _terminal, address) = gateway(&format!("{PASSWORD}private = true\n{PLATFORM}"));
    let cookie = log_in(address);
    for path in [
        "api/status",
        "api/live",
        "api/messages",
        "api/route.geojson",
        "api/monitors",
        "metrics",
    ] {
        let line = format!("GET /{path}");
        send(address, &line, "").assert_refused(401, "reading needs the password");
        assert_eq!(status_of(address, &line, &cookie), 200);
        assert_eq!(
            status_of(address, &line, "Authorization: Bearer fair winds"),
            200
        );
    }
    let browser = Browser::new();
    browser.visit(address);
    browser.wait_for_text("#lost", "The page is locked");
    browser.wait_for_text("#unlock", "needs the password");
    browser.press(&["fair winds", ENTER].concat());
    browser.wait_for_text("#readouts", "55°00.00'N");
    browser.click("#lock");
    browser.wait_for_text("#lost", "The page is locked");
    assert_eq!(browser.value("$('#readouts').textContent"), "");
}

#[test]
fn the_page_is_served_with_tls_and_takes_up_a_new_certificate() {
    let (first, second) = (Shore::start(), Shore::start());
    let (mut daemon, _terminal, address) = gateway(&format!(
        "{PASSWORD}cert-file = '{}'\nkey-file = '{}'",
        first.path("broker.crt").display(),
        first.path("broker.key").display()
    ));
    let verifies = |shore: &Shore| {
        let mut client = Command::new("openssl");
        client.args([
            "s_client",
            "-verify_return_error",
            "-connect",
            &address.to_string(),
            "-CAfile",
        ]);
        client
            .arg(shore.path("ca.crt"))
            .output()
            .unwrap()
            .status
            .success()
    };
    assert!(verifies(&first) && !verifies(&second));
    send(address, "GET /", "").assert_refused(400, "use https://");
    let browser = Browser::new();
    browser.open(&format!("https://{address}/"));
    browser.click("#lock");
    browser.wait_for_text("#unlock", "needs the password");
    browser.press(&["fair winds", ENTER].concat());
    browser.wait_for_text("#lock", "Lock");

    let renew = |name| std::fs::copy(second.path(name), first.path(name)).unwrap();
    renew("broker.crt");
    let fault = daemon.wait_for_device("web", "down")["fault"].to_string();
    assert!(fault.contains("does not belong") && verifies(&first));
    renew("broker.key");
    daemon.wait_until_up("web");
    assert!(verifies(&second));

    daemon.stop();
    let clock = FakeClock::install(&mut daemon, false);
    clock.set_offset(11 * 365 * 24 * 3600);
    daemon.start();
    let fault = daemon.wait_for_device("web", "down")["fault"].to_string();
    assert!(fault.contains("expired") && verifies(&second));
}
