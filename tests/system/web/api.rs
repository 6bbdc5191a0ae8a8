//! The API, as docs/reference/api.md gives it.

use std::net::TcpListener;
use std::process::Command;

use serde_json::json;

use super::http::{exchange, get, send};
use super::{MAYDAY, PLATFORM, WRECK, gateway, loopback};
use crate::rig::audio::fed;
use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Daemon, stdout, wait_for};

#[test]
fn messages_are_the_same_as_on_the_command_line_and_come_as_geojson() {
    let (daemon, terminal, address) = gateway(PLATFORM);
    terminal.write(area_warning(1, 1, WRECK));
    daemon.wait_for_receptions(1);
    let listed = get(address, "/api/messages");
    for (field, value) in daemon.json(&["list"])[0].as_object().unwrap() {
        assert_eq!(listed[0][field], *value, "{field}");
    }
    assert_eq!(get(address, "/api/messages?priority=urgency"), json!([]));
    let feature = &get(address, "/api/messages.geojson")["features"][0];
    assert_eq!(
        feature["geometry"],
        json!({ "type": "Point", "coordinates": [1.0, 54.0] })
    );

    assert_eq!(
        get(address, "/api/route.geojson"),
        json!({ "type": "Feature", "geometry": null, "properties": { "name": null, "waypoints": [] } })
    );

    let path = format!("/api/messages/{}", listed[0]["id"].as_str().unwrap());
    let detail = wait_for("its reception", || {
        Some(get(address, &path)).filter(|detail| detail["receptions"][0].is_object())
    });
    assert_eq!(detail["read"], false, "a GET changes nothing");
    for (method, part, field, value) in [
        ("POST", "read", "read", true),
        ("PUT", "keep", "kept", true),
        ("DELETE", "keep", "kept", false),
    ] {
        assert_eq!(
            send(address, &format!("{method} {path}/{part}"), "").status,
            204
        );
        assert_eq!(get(address, &path)[field], value);
    }
    send(address, &format!("DELETE {path}"), "").assert_refused(405, "not allowed");
}

#[test]
fn a_refusal_is_json_that_names_its_cause() {
    let (_daemon, _terminal, address) = gateway(PLATFORM);
    for (line, body, status, cause) in [
        ("GET /api/nothing", "", 404, "not found"),
        ("GET /api/messages/x", "", 404, "no message has the id `x`"),
        ("POST /api/messages/x/read", "", 404, "no message"),
        ("PUT /api/messages/x/keep", "", 404, "no message"),
        ("GET /api/messages?colour=red", "", 400, "colour"),
        ("GET /api/messages/%ff", "", 400, "UTF-8"),
        ("POST /api/alerts/7/acknowledge", "", 409, "no such alert"),
        ("POST /api/alerts/-1/silence", "", 400, "-1"),
        (
            "PUT /api/selections/nobody",
            "{}",
            404,
            "no output is called `nobody`",
        ),
        (
            "PUT /api/selections/gateway",
            r#"{"ignore":["14"]}"#,
            422,
            "mandatory",
        ),
        ("PUT /api/selections/gateway", "{", 400, "EOF"),
        (
            "PUT /api/position",
            r#"{"lat":91,"lon":0}"#,
            422,
            "-90 to 90",
        ),
        ("PUT /api/position", r#""54N 3E""#, 409, "position.fixed"),
    ] {
        send(address, line, body).assert_refused(status, cause);
    }
}

#[test]
fn prometheus_reads_the_metrics() {
    const READ: &str = "import sys
from prometheus_client.parser import text_string_to_metric_families as parse
for family in parse(sys.stdin.read()):
    for sample in family.samples:
        print(family.type, sample.name, *sample.labels.values(), float(sample.value))";
    let (daemon, terminal, address) = gateway(PLATFORM);
    terminal.write(distress_relay(1, MAYDAY));
    daemon.wait_for_receptions(1);
    let metrics = send(address, "GET /metrics", "").body;
    let samples = stdout(fed(
        Command::new("python3").args(["-c", READ]),
        metrics.as_bytes(),
    ));
    for expected in [
        "gauge msigate_alarm 1.0",
        "gauge msigate_alerts distress 1.0",
        "counter msigate_receptions_total passed 1.0",
        "gauge msigate_receiver_up egc 1.0",
        "gauge msigate_position_age_seconds fixed 0.0",
        "gauge msigate_output_waiting web 0.0",
    ] {
        assert!(
            samples.lines().any(|sample| sample == expected),
            "{expected} in {samples}"
        );
    }
    let manual = include_str!("../../../docs/reference/api.md");
    for name in metrics
        .lines()
        .filter_map(|line| line.strip_prefix("# TYPE msigate_")?.split(' ').next())
    {
        assert!(
            manual.contains(&format!("`{name}`")),
            "docs/reference/api.md lacks {name}"
        );
    }
}

#[test]
fn a_file_of_the_page_is_sent_only_if_the_browser_lacks_it() {
    let (_daemon, _terminal, address) = gateway("");
    let head = send(address, "GET /main.js", "").head;
    let tag = head
        .lines()
        .find_map(|line| line.strip_prefix("etag:"))
        .unwrap();
    let status = |path| {
        exchange(address, path, &[&format!("If-None-Match:{tag}")], "")
            .unwrap()
            .status
    };
    assert_eq!([status("GET /main.js"), status("GET /list.js")], [304, 200]);
}

#[test]
fn a_port_in_use_is_a_fault_that_clears_by_itself() {
    let address = loopback();
    let occupant = TcpListener::bind(address).unwrap();
    let mut daemon = Daemon::new(&format!("[web]\nlisten = '{address}'"));
    daemon.start();
    assert!(
        daemon.wait_for_device("web", "down")["fault"]
            .to_string()
            .contains("in use")
    );
    drop(occupant);
    daemon.wait_until_up("web");
    assert_eq!(get(address, "/api/status")["gateway"], "mv-test");
}
