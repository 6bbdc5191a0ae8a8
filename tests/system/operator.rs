//! The commands that talk to the running daemon.

use rustix::process::Signal;
use serde_json::{Value, json};

use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Daemon, Pty};

const WRECK: &str = "NAVAREA I 123/26\nEXERCISE. DANGEROUS WRECK IN 54-19.5N 003-27.1E.";
const FIRING: &str = "NAVAREA IV 45/26\nEXERCISE. GUNNERY IN AREA BOUND BY\n36-00N 074-00W, 37-00N 074-00W, 37-00N 073-00W.";
const MAYDAY: &str = "MAYDAY RELAY. EXERCISE.\nFV EXAMPLE SINKING IN 55-10.0N 003-20.0E.";

fn texts(messages: &[Value]) -> Vec<&str> {
    messages
        .iter()
        .map(|message| message["text"].as_str().unwrap())
        .collect()
}

fn failure(daemon: &Daemon, arguments: &[&str]) -> (Option<i32>, String) {
    let output = daemon.output(arguments);
    (
        output.status.code(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn b5_the_alarm_outlasts_a_restart_and_ack_releases_it() {
    let (mut daemon, terminal) = Daemon::with_terminal("");
    terminal.write(distress_relay(1, MAYDAY));
    daemon.wait_for_alert("Distress Rx");
    daemon.stop();
    daemon.start();
    assert_eq!(daemon.status()["alarm"], true);
    let alerts = daemon.status()["alerts"].clone();
    assert_eq!(
        alerts.as_array().unwrap().len(),
        1,
        "no caution stands beside the alarm"
    );
    assert_eq!(alerts[0]["description"], MAYDAY.replace('\n', " "));
    assert!(
        daemon
            .run(&["status"])
            .contains("ALARM      Distress Rx (unacknowledged")
    );

    assert!(
        daemon.run(&["ack"]).contains(MAYDAY),
        "the operator must be shown what is acknowledged"
    );
    assert_eq!(daemon.status()["alarm"], false);
    daemon.stop();
    daemon.start();
    daemon.wait_until_up("egc");
    terminal.write(distress_relay(1, MAYDAY));
    let status = daemon.wait_for_receptions(1);
    assert_eq!(
        (&status["alarm"], &status["counters"]["repeats"]),
        (&json!(false), &json!(1))
    );
}

#[test]
fn b2_a_distress_relay_heard_on_navtex_does_not_alarm_again_by_satellite() {
    let (daemon, terminal) = Daemon::with_terminal("[[navtex]]\nport = '{dir}/navtex'");
    let navtex = Pty::plug(daemon.path("navtex"));
    daemon.wait_until_up("navtex");
    navtex.write(format!("ZCZC GD07\r\n{MAYDAY}\r\nNNNN\r\n"));
    daemon.wait_for_alert("SAR Rx");
    daemon.run(&["ack"]);
    for sentence in (distress_relay(1, MAYDAY) + &distress_relay(2, MAYDAY)).split_inclusive('\n') {
        terminal.write(sentence);
        daemon.status();
    }
    assert_eq!(daemon.wait_for_receptions(3)["alarm"], false);
    assert_eq!(texts(&daemon.json(&["list", "--all"])), [MAYDAY]);
}

#[test]
fn e12_a_distress_header_raises_the_alarm_before_its_text_has_ended() {
    let (mut daemon, terminal) = Daemon::with_terminal("");
    terminal.write("LES 102 - MSG 77 - Distress Distress Call to Area: 55N 3E 300 - PosOK\r\n\r\n");
    // The text keeps coming, so no pause can end it.
    let status = crate::rig::wait_for("the alarm", || {
        terminal.write("MAYDAY RELAY EXERCISE\r\n");
        Some(daemon.status()).filter(|status| status["alarm"] == true)
    });
    assert_eq!(status["counters"]["receptions"], 0);
    daemon.stop();
    daemon.start();
    let stored = daemon.json(&["list"]);
    assert!(
        stored.len() == 1 && texts(&stored)[0].starts_with("MAYDAY RELAY EXERCISE"),
        "{stored:?}"
    );
}

#[test]
fn b8_a_position_by_hand_filters_and_moving_brings_out_what_was_held() {
    let (daemon, terminal) = Daemon::with_terminal("");
    assert_eq!(daemon.json(&["position"]), [Value::Null]);
    assert!(
        daemon
            .run(&["position", "54-00.0N", "003-27.1E"])
            .contains("(manual, ")
    );
    terminal.write(area_warning(1, 1, WRECK) + &area_warning(2, 4, FIRING));
    daemon.wait_for_receptions(2);
    let listed = daemon.json(&["list"]);
    assert_eq!(texts(&listed), [WRECK]);
    assert!((listed[0]["distance_nm"].as_f64().unwrap() - 19.5).abs() < 0.2);

    let held = daemon
        .json(&["list", "--held", "--search", "gunnery"])
        .remove(0);
    let shown = daemon.run(&["show", held["id"].as_str().unwrap()]);
    assert!(
        shown.contains(FIRING) && shown.contains("Held back"),
        "{shown}"
    );

    assert_eq!(daemon.json(&["position", "36.5", "-70"])[0]["lon"], -70.0);
    assert_eq!(
        texts(&daemon.json(&["list"])),
        [FIRING, WRECK],
        "the nearest comes first"
    );
    let (code, error) = failure(&daemon, &["position", "95", "0"]);
    assert!(code == Some(1) && error.contains("90"), "{error}");
}

#[test]
fn e6_a_coastal_warning_that_was_held_back_stays_so_after_a_restart() {
    let (mut daemon, terminal) = Daemon::with_terminal(
        "[position]\nfixed = { lat = 54, lon = 3 }\n[selection]\ncoastal = [{ area = 1, stations = 'G' }]",
    );
    terminal.write("1:13:01KA:11:00\r\nEXERCISE. BUOY ADRIFT.\r\nNNNN\r\n");
    assert_eq!(daemon.wait_for_receptions(1)["counters"]["held"], 1);
    daemon.stop();
    daemon.start();
    assert_eq!(daemon.status()["in_force"], 0);
}

#[test]
fn e5_a_planned_route_adds_its_areas_on_a_reload_and_a_bad_file_changes_nothing() {
    let fixed = "[position]\nfixed = { lat = 54, lon = 3 }\n";
    let (daemon, terminal) = Daemon::with_terminal(fixed);
    terminal.write(area_warning(2, 4, FIRING));
    assert_eq!(daemon.wait_for_receptions(1)["counters"]["held"], 1);

    daemon.configure(&format!("{fixed}colour = 'red'"));
    daemon.signal(Signal::HUP);
    assert!(
        daemon
            .log
            .wait_for("not reloaded")
            .contains("position.colour")
    );
    assert_eq!(daemon.status()["position"]["source"], "fixed");

    let route = r#"<gpx><rte><rtept lat="50" lon="-6"/><rtept lat="36.5" lon="-75"/></rte></gpx>"#;
    std::fs::write(daemon.path("voyage.gpx"), route).unwrap();
    daemon.configure(&format!(
        "{fixed}route = 'voyage.gpx'\n[[egc]]\nport = '{{dir}}/terminal'"
    ));
    daemon.signal(Signal::HUP);
    daemon.log.wait_for("INFO  reloaded");
    let listed = daemon.json(&["list"]);
    assert_eq!(texts(&listed), [FIRING]);
    assert!(listed[0]["route_distance_nm"].as_f64().unwrap() < 60.0);
}

#[test]
fn b5_a_route_that_cannot_be_read_at_the_start_is_a_caution_and_the_watch_is_kept() {
    let (daemon, _terminal) = Daemon::with_terminal("[position]\nroute = 'voyage.gpx'");
    let caution = daemon.wait_for_alert("Impaired func");
    assert!(
        caution["description"]
            .to_string()
            .contains("position.route")
    );
    let route = r#"<gpx><wpt lat="50" lon="-6"/></gpx>"#;
    std::fs::write(daemon.path("voyage.gpx"), route).unwrap();
    daemon.signal(Signal::HUP);
    daemon.wait_for("the caution to end", |status| status["alerts"] == json!([]));
}

#[test]
fn list_gives_a_table_json_csv_and_geojson_and_filters() {
    let (daemon, terminal) = Daemon::with_terminal("");
    let formula = "=HYPERLINK(\"X\"), EXERCISE \x1b[2J";
    let cancel = "NAVAREA IV 46/26\nCANCEL NAVAREA IV 45/26 AND THIS MSG.";
    terminal.write(
        [
            area_warning(1, 1, WRECK),
            area_warning(2, 4, FIRING),
            distress_relay(3, MAYDAY),
            area_warning(4, 1, formula),
            area_warning(5, 4, cancel),
        ]
        .concat(),
    );
    daemon.wait_for_receptions(5);
    assert_eq!(
        texts(&daemon.json(&["list", "--priority", "urgency"])),
        [MAYDAY]
    );
    assert_eq!(
        daemon.run(&["list", "--search", "gunnery"]),
        "No messages.\n"
    );
    let ended = crate::rig::wait_for("the history", || {
        Some(daemon.json(&["list", "--history"])).filter(|all| all.len() == 5)
    });
    assert_eq!(
        (texts(&ended)[3], &ended[3]["state"]),
        (FIRING, &json!("cancelled"))
    );

    let table = daemon.run(&["list"]);
    assert!(
        table.lines().nth(1).unwrap().contains("distress") && !table.contains('\x1b'),
        "{table}"
    );
    let csv = daemon.run(&["list", "--csv"]);
    assert!(
        csv.starts_with("id,received,") && csv.contains(",\"'=HYPERLINK(\"\"X\"\"), EXERCISE"),
        "{csv}"
    );
    let chart: Value =
        serde_json::from_str(&daemon.run(&["list", "--geojson", "--search", "wreck"])).unwrap();
    assert_eq!(chart["features"][0]["geometry"]["coordinates"][1], 54.325);
}

#[test]
fn n11_a_message_is_tagged_and_read_for_good_and_a_backup_holds_it() {
    let (mut daemon, terminal) = Daemon::with_terminal("");
    terminal.write(area_warning(1, 1, WRECK).repeat(2));
    daemon.wait_for_receptions(2);
    daemon.wait_for_alert("MSI Rx");
    let id = daemon.json(&["list", "--unread"])[0]["id"]
        .as_str()
        .unwrap()
        .to_owned();
    crate::rig::wait_for("both receptions", || {
        daemon.json(&["show", &id])[0]["receptions"].get(1).cloned()
    });
    assert_eq!(daemon.status()["alerts"], json!([]));
    daemon.run(&["keep", &id]);
    crate::rig::wait_for("the tag", || {
        daemon.json(&["list", "--all", "--kept"]).pop()
    });

    let backup = daemon.path("backup.sqlite");
    daemon.run(&["backup", backup.to_str().unwrap()]);
    assert!(
        failure(&daemon, &["backup", backup.to_str().unwrap()])
            .1
            .contains("exists already")
    );
    daemon.kill();
    std::fs::remove_dir_all(daemon.path("state")).unwrap();
    std::fs::create_dir(daemon.path("state")).unwrap();
    std::fs::rename(backup, daemon.path("state/store.sqlite")).unwrap();
    daemon.start();
    let shown = daemon.json(&["show", &id]).remove(0);
    assert_eq!(
        (&shown["kept"], &shown["text"], &shown["times_heard"]),
        (&json!(true), &json!(WRECK), &json!(2))
    );
}

#[test]
fn a_missing_terminal_is_retried_logged_once_and_shown() {
    let mut daemon = Daemon::new("[[egc]]\nport = '{dir}/terminal'");
    daemon.start();
    assert!(
        daemon.wait_for_device("egc", "down")["fault"]
            .as_str()
            .unwrap()
            .contains("No such file")
    );
    daemon.wait_for_alert("Lost function");
    assert!(daemon.run(&["status"]).contains("DOWN: No such file"));
    assert_eq!(daemon.log.with("is down").len(), 1);

    for (round, text) in [(1, WRECK), (2, FIRING)] {
        let terminal = Pty::plug(daemon.path("terminal"));
        daemon.wait_until_up("egc");
        terminal.write(area_warning(round, 1, text));
        daemon.wait_for_receptions(round.into());
        drop(terminal);
        daemon.wait_for_device("egc", "down");
    }
}

#[test]
fn mistakes_of_the_installation_are_named() {
    let mut daemon = Daemon::new("[[egc]]\nport = '/dev/ttyS0'\nbaud = 'fast'");
    let (code, error) = failure(&daemon, &["run"]);
    assert!(
        code == Some(78) && error.contains("msigate.toml: `egc[0].baud`: found"),
        "{error}"
    );
    assert!(failure(&daemon, &["status"]).1.contains("not running"));

    daemon.configure("");
    daemon.start();
    assert!(
        failure(&daemon, &["run"])
            .1
            .contains("another msigate is running")
    );
    assert!(
        failure(&daemon, &["show", "nothing"])
            .1
            .contains("no message has the id `nothing`")
    );
    daemon.stop();

    rusqlite::Connection::open(daemon.path("state/store.sqlite"))
        .unwrap()
        .pragma_update(None, "user_version", 2)
        .unwrap();
    let (code, error) = failure(&daemon, &["run"]);
    assert!(
        code == Some(1) && error.contains("format 2, from a newer msigate"),
        "{error}"
    );
}
