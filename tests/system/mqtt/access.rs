//! TLS and passwords: what is wrong is named, and a password shows nowhere.

use super::{WRECK, wait_for_fault, wait_until_waiting};
use crate::rig::shore::{OFFICE_PASSWORD, Shore};
use crate::rig::traffic::{area_warning, sentence};
use crate::rig::{Broker, Daemon, FakeClock, Pty, msigate};

/// A gateway that comes in by the office's door, which takes a password.
fn with_password(shore: &Shore, login: &str, keys: &str) -> Daemon {
    let port = shore.office_port;
    let mut daemon = Daemon::new(&format!(
        "[mqtt]\nurl = 'mqtts://{login}127.0.0.1:{port}'\nmax-retry-s = 1\n{keys}"
    ));
    // This is how the system's CAs are named to OpenSSL and to rustls.
    daemon.env("SSL_CERT_FILE", shore.path("ca.crt"));
    daemon.env("MSIGATE_GATEWAY_ID", "office");
    daemon.env("MSIGATE_LOG", "trace");
    daemon
}

#[test]
fn a_password_is_taken_from_a_file_the_environment_or_the_url_and_never_shown() {
    let shore = Shore::start();
    for password in [OFFICE_PASSWORD, "wrong-sesame"] {
        let from_file = with_password(&shore, "", "username = 'office'\npassword-file = 'secret'");
        std::fs::write(from_file.path("secret"), format!("\u{feff}{password} \r\n")).unwrap();
        let mut from_environment = with_password(&shore, "office@", "");
        from_environment.env("MSIGATE_MQTT_PASSWORD", password);
        let from_url = with_password(&shore, &format!("office:{password}@"), "");
        for mut daemon in [from_file, from_environment, from_url] {
            daemon.start();
            if password == OFFICE_PASSWORD {
                daemon.wait_until_up("mqtt");
            } else {
                wait_for_fault(&daemon, "password is wrong");
                daemon.log.wait_for("password is wrong");
            }
            let shown = daemon.run(&["status"]) + &daemon.status().to_string();
            daemon.stop();
            assert!(!(shown + &daemon.log.all().concat()).contains("sesame"));
        }
    }
}

#[test]
fn a_password_that_is_put_right_is_taken_up_without_a_restart() {
    let shore = Shore::start();
    let mut daemon = with_password(&shore, "office@", "password-file = 'secret'");
    daemon.start();
    wait_for_fault(&daemon, "cannot read the password file: No such file");
    std::fs::write(daemon.path("secret"), "stale").unwrap();
    daemon.log.wait_for("password is wrong");
    std::fs::write(daemon.path("secret"), OFFICE_PASSWORD).unwrap();
    daemon.wait_until_up("mqtt");
}

#[test]
fn an_error_in_the_table_is_named_without_the_password() {
    for (keys, complaint) in [
        (
            "url = 'mqtt://ship:sesame@127.0.0.1:port'",
            "`mqtt.url`: expected a port",
        ),
        (
            "url = 'http://ship:sesame@127.0.0.1'",
            "`mqtt.url`: expected mqtt://",
        ),
        (
            "url = 'mqtt://a:sesame@127.0.0.1:9'\npassword = 'sesame'",
            "expected one password",
        ),
        (
            "url = 'mqtt://127.0.0.1:9'\npassword = ['sesame']",
            "`mqtt.password`",
        ),
        ("url = 'mqtt://127.0.0.1:9'\npassword = sesame", "line 7"),
        (
            "url = 'mqtt://127.0.0.1:9'\nca-file = 'ca.crt'",
            "expected mqtts://",
        ),
        (
            "url = 'mqtt://127.0.0.1:9'\nprotocol = 5\nkeep-alive-s = 4",
            "`mqtt.keep-alive-s`: expected 5 to 65535",
        ),
    ] {
        let output = Daemon::new(&format!("[mqtt]\n{keys}")).output(&["run"]);
        let said = String::from_utf8(output.stderr).unwrap();
        assert!(
            said.contains(complaint) && !said.contains("sesame"),
            "{said}"
        );
        assert_eq!(output.status.code(), Some(78));
    }
    let output = msigate()
        .args(["watch", "mqtt://ship:sesame@127.0.0.1:port"])
        .output()
        .unwrap();
    assert_eq!(
        String::from_utf8(output.stderr).unwrap().lines().last(),
        Some("msigate: the URL is wrong: expected a port from 1 to 65535")
    );
}

#[test]
fn a_wrong_certificate_is_named() {
    let (shore, stranger, plain) = (Shore::start(), Shore::start(), Broker::start());
    shore.issue(&["ship", "mv-test"]);
    shore.issue(&["ship", "mv-other"]);
    stranger.issue(&["ship", "mv-test"]);
    let file = |shore: &Shore, name| shore.path(name).display().to_string();
    let right = shore.table("mv-test") + "max-retry-s = 1\n";
    let without = |keys: &[&str]| -> String {
        let kept = right
            .lines()
            .filter(|line| !keys.iter().any(|key| line.starts_with(key)));
        kept.map(|line| format!("{line}\n")).collect()
    };
    let port = format!(":{}", shore.ship_port);
    for (table, cause) in [
        (
            right.replace(&file(&shore, "ca.crt"), &file(&stranger, "ca.crt")),
            "certificate is not signed by a trusted CA",
        ),
        (
            right.replace("127.0.0.1", "localhost"),
            "certificate does not have localhost as a subject alternative name",
        ),
        (without(&["cert-file", "key-file"]), "client certificate"),
        (
            right.replace(&file(&shore, "mv-test"), &file(&stranger, "mv-test")),
            "client certificate",
        ),
        (
            right.replace("mv-test.key", "mv-other.key"),
            "does not belong to the certificate",
        ),
        (
            right.replace("mv-test.key", "mv-test.crt"),
            "holds no private key",
        ),
        (right.replace("ca.crt", "ca.key"), "holds no certificate"),
        (
            right.replace(&port, &format!(":{}", plain.port)),
            "speak TLS",
        ),
        (
            without(&["cert-file", "key-file", "ca-file"]).replace("mqtts", "mqtt"),
            "need mqtts://",
        ),
    ] {
        for protocol in ["protocol = '3.1.1'", "protocol = '5'", ""] {
            let mut daemon = Daemon::new(&table.replace("protocol = '5'", protocol));
            daemon.start();
            wait_for_fault(&daemon, cause);
        }
    }
}

#[test]
fn a_certificate_need_be_valid_by_only_one_of_the_two_clocks() {
    const YEAR: i64 = 365 * 24 * 3600;
    let mut shore = Shore::start();
    shore.issue(&["ship", "mv-test"]);
    for (ship_years, system_years, fault) in [
        (-2, 0, None),
        (50, 0, None),
        (1, -20, None),
        (-2, -20, Some("certificate is not valid until")),
        (-2, 11, Some("certificate expired at")),
    ] {
        shore.stop();
        let mut daemon = Daemon::new(
            &(shore.table("mv-test") + "max-retry-s = 1\n[[nmea]]\nport = '{dir}/gps'"),
        );
        let clock = FakeClock::install(&mut daemon, false);
        clock.set_offset(system_years * YEAR);
        let gps = Pty::plug(daemon.path("gps"));
        daemon.start();
        daemon.wait_for("the ship's time", |status| {
            let time = jiff::Timestamp::now() + jiff::SignedDuration::from_secs(ship_years * YEAR);
            gps.write(sentence(
                &time.strftime("GPZDA,%H%M%S.00,%d,%m,%Y,00,00").to_string(),
            ));
            status["time_source"] == "ship"
        });
        shore.resume();
        match fault {
            Some(cause) => _ = wait_for_fault(&daemon, cause),
            None => daemon.wait_until_up("mqtt"),
        }
    }
}

#[test]
fn events_that_the_acl_refuses_are_kept() {
    let shore = Shore::start();
    shore.issue(&["ship", "mv-other"]);
    let office = shore.office("msi/#");
    let by_default = shore
        .table("mv-other")
        .replace("protocol = '5'", "max-retry-s = 1");
    let (mut daemon, terminal) = Daemon::with_terminal(&by_default);
    terminal.write(area_warning(1, 1, WRECK));
    wait_until_waiting(&daemon, 1);
    daemon.stop();
    daemon.start();
    wait_for_fault(
        &daemon,
        "refuses what is published on msi/mv-test/availability (NotAuthorized)",
    );
    daemon.stop();
    office.catch_up();
    assert_eq!(office.all(), []);

    shore.issue(&["ship", "mv-test"]);
    daemon.configure(&shore.table("mv-test"));
    daemon.start();
    assert_eq!(office.wait_for("/event/", "WRECK").json()["seq"], 1);
}
