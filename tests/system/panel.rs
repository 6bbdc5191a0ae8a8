//! The sounder and the self-test. Real GPIO lines are tested under QEMU, in tests/arm.

use serde_json::json;

use crate::rig::traffic::{area_warning, distress_relay};
use crate::rig::{Daemon, Pty, wait_for};

const BEAT: usize = 48_000 / 4;

/// A gateway whose sounder plays, through real ALSA, into a file.
fn with_sounder() -> (Daemon, Pty) {
    let mut daemon = Daemon::new("[[egc]]\nport = '{dir}/terminal'\n[sounder]\nport = 'alsa:horn'");
    let device = format!(
        "pcm.horn {{ type file slave.pcm {{ type null }} file {:?} format raw }}",
        daemon.path("horn.raw")
    );
    std::fs::write(daemon.path("asound.conf"), device).unwrap();
    daemon.env("ALSA_CONFIG_PATH", daemon.path("asound.conf"));
    let terminal = Pty::plug(daemon.path("terminal"));
    daemon.start();
    ["egc", "sounder"]
        .into_iter()
        .for_each(|name| daemon.wait_until_up(name));
    (daemon, terminal)
}

/// The pitch of each quarter of a second played, to the nearest 100 Hz, once there are `count`.
fn pitches(daemon: &Daemon, count: usize) -> Vec<usize> {
    let bytes = wait_for("the sounder", || {
        std::fs::read(daemon.path("horn.raw"))
            .ok()
            .filter(|bytes| bytes.len() >= count * BEAT * 2)
    });
    let samples: Vec<_> = bytes
        .chunks_exact(2)
        .map(|two| i16::from_ne_bytes([two[0], two[1]]))
        .collect();
    let cycles = |beat: &[i16]| {
        beat.windows(2)
            .filter(|two| two[0] < 0 && two[1] >= 0)
            .count()
    };
    samples
        .chunks(BEAT)
        .take(count)
        .map(|beat| (cycles(beat) * 4 + 50) / 100 * 100)
        .collect()
}

#[test]
fn a4_a_distress_relay_sounds_the_two_tones() {
    let (daemon, terminal) = with_sounder();
    terminal.write(distress_relay(1, "MAYDAY RELAY. EXERCISE."));
    assert_eq!(pitches(&daemon, 4), [2200, 1300, 2200, 1300]);
}

#[test]
fn b7_the_self_test_passes_pulses_on_request_and_makes_no_traffic() {
    let (mut daemon, _terminal) = with_sounder();
    let findings = daemon.json(&["self-test", "--pulse"]);
    let parts: Vec<_> = findings
        .iter()
        .map(|finding| finding["part"].as_str().unwrap())
        .collect();
    assert_eq!(parts, ["demodulator", "store", "sounder", "egc"]);
    assert_eq!(pitches(&daemon, 1), [600]);
    let status = daemon.status();
    assert_eq!(
        (&status["counters"]["receptions"], &status["alerts"]),
        (&json!(0), &json!([]))
    );
    daemon.stop();
    assert!(
        daemon
            .run(&["self-test"])
            .contains("ok     store: sound, with 0 messages")
    );
}

#[test]
fn b7_the_self_test_finds_a_damaged_store() {
    let (mut daemon, terminal) = Daemon::with_terminal("");
    terminal.write(area_warning(1, 1, "EXERCISE. BUOY ADRIFT."));
    daemon.wait_for_receptions(1);
    daemon.stop();
    let path = daemon.path("state/store.sqlite");
    let store = rusqlite::Connection::open(&path).unwrap();
    let page: u32 = store
        .query_row(
            "SELECT rootpage FROM sqlite_schema WHERE name = 'reception'",
            [],
            |row| row.get(0),
        )
        .unwrap();
    drop(store);
    let mut bytes = std::fs::read(&path).unwrap();
    bytes[(page as usize - 1) * 4096..][..4096].fill(0xa5);
    std::fs::write(path, bytes).unwrap();

    daemon.start();
    let output = daemon.output(&["self-test"]);
    assert!(
        output.status.code() == Some(1)
            && String::from_utf8_lossy(&output.stdout).contains("FAILED store"),
        "{output:?}"
    );
    assert!(
        daemon.wait_for_alert("Lost function")["description"]
            .as_str()
            .unwrap()
            .starts_with("self-test: store")
    );
}

#[test]
fn a_relay_that_is_missing_is_a_lost_function_and_the_watch_goes_on() {
    let (daemon, terminal) = Daemon::with_terminal("[relay]\nchip = '{dir}/gpiochip0'\nline = 17");
    assert!(
        daemon.wait_for_device("relay", "down")["fault"]
            .as_str()
            .unwrap()
            .contains("gpiochip0: No such file")
    );
    assert!(
        daemon.wait_for_alert("Lost function")["description"]
            .as_str()
            .unwrap()
            .starts_with("relay: ")
    );
    terminal.write(distress_relay(1, "MAYDAY RELAY. EXERCISE."));
    daemon.wait_for_alert("Distress Rx");
}
