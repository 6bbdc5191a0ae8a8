//! Receivers that run, but cannot hear.

use std::fs::File;
use std::io::Write;
use std::net::UdpSocket;

use serde_json::Value;

use crate::rig::audio::{RATE, fed, named_pipe, recording, samples, sox};
use crate::rig::traffic::sentence;
use crate::rig::{Daemon, FakeClock, Pty, corpus, free_port, msigate, wait_for};

const WRECK: &str = "ZCZC GA12\nEXERCISE. WRECK IN 54-10.5N 003-20.0E, MARKED BY A BUOY\nNNNN";

/// A daemon whose receiver reads samples from the pipe that is returned.
fn listening(keys: &str) -> (Daemon, File) {
    let mut daemon = Daemon::new(&format!("[[navtex]]\nport = 'file:{{dir}}/air'\n{keys}"));
    let pipe = named_pipe(&daemon.path("air"));
    daemon.start();
    (daemon, pipe)
}

/// A sound card's own noise, of about one step, under a strong buzz of the mains.
fn dead_input(seconds: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let sample = |at: usize| {
        let turn = std::f32::consts::TAU * (at % 160) as f32 / 160.0;
        let buzz: f32 = (1..40)
            .map(|n| 900.0 / n as f32 * (n as f32 * turn).sin())
            .sum();
        ((buzz + 3.0 * (random.f32() - 0.5)).round() as i16).to_le_bytes()
    };
    (0..seconds * RATE).flat_map(sample).collect()
}

/// The cause of the first alert with this title that still holds.
fn cause(status: &Value, title: &str) -> Option<String> {
    let mut alerts = status["alerts"].as_array().unwrap().iter();
    let alert = alerts.find(|alert| alert["title"] == title)?;
    Some(alert["description"].as_str()?.to_owned())
}

#[test]
fn a_radio_that_is_off_is_a_lost_function_within_a_minute_unless_the_threshold_is_lowered() {
    let (daemon, mut pipe) = listening("rate-hz = 8000");
    pipe.write_all(&dead_input(40)).unwrap();
    daemon.log.wait_for("the audio is flat, under -70 dBFS");
    daemon.wait_for_alert("Lost function");

    let (daemon, mut pipe) = listening("rate-hz = 8000\nmin-level-dbfs = -100");
    pipe.write_all(&[dead_input(60), samples(WRECK)].concat())
        .unwrap();
    daemon.wait_for_receptions(1);
    assert_eq!(daemon.log.with("flat"), [""; 0]);
}

#[test]
fn audio_under_the_threshold_is_no_fault_while_it_is_decoded() {
    let (daemon, mut pipe) = listening("rate-hz = 8000");
    let long = WRECK.replace("EXERCISE. ", &"EXERCISE. ".repeat(30));
    std::fs::write(daemon.path("in.wav"), recording(&long)).unwrap();
    sox(&daemon.path(""), "in.wav out.raw vol -72dB");
    pipe.write_all(&std::fs::read(daemon.path("out.raw")).unwrap())
        .unwrap();
    let status = daemon.wait_for_receptions(1);
    assert!(status["receivers"][0]["level_dbfs"].as_f64() < Some(-70.0));
    assert_eq!(daemon.log.with("flat"), [""; 0]);
}

#[test]
fn a_wrong_sample_rate_is_a_caution_until_a_signal_decodes() {
    let (daemon, mut pipe) = listening("rate-hz = 11025");
    pipe.write_all(&samples(WRECK)).unwrap();
    let caution = daemon.wait_for_alert("Impaired func")["description"].to_string();
    assert!(
        caution.contains("the sample rate is probably 8000 Hz, not 11025"),
        "{caution}"
    );

    std::fs::write(daemon.path("in.wav"), recording(WRECK)).unwrap();
    sox(&daemon.path(""), "in.wav -r 11025 out.raw");
    pipe.write_all(&std::fs::read(daemon.path("out.raw")).unwrap())
        .unwrap();
    daemon.wait_for("the end of the caution", |status| {
        cause(status, "Impaired func").is_none()
    });
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn decode_names_the_true_rate_of_a_real_broadcast() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::copy(
        corpus("audio/mondolfo-EE39.wav"),
        folder.path().join("in.wav"),
    )
    .unwrap();
    sox(
        folder.path(),
        "in.wav -e signed -b 16 -c 1 -r 11025 out.raw trim 0 30",
    );
    let audio = std::fs::read(folder.path().join("out.raw")).unwrap();
    for stated in ["8000", "12000", "48000"] {
        let output = fed(msigate().args(["decode", "--rate", stated, "-"]), &audio);
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(
            complaint.contains("probably 11025 Hz"),
            "{stated}: {complaint}"
        );
    }
}

#[test]
fn a_day_of_silence_counts_only_while_a_station_is_in_range() {
    const HOUR: i64 = 3600;
    let mut daemon = Daemon::new("[[navtex]]\nport = '{dir}/receiver'");
    let clock = FakeClock::install(&mut daemon, true);
    let line = Pty::plug(daemon.path("receiver"));
    daemon.start();
    daemon.wait_until_up("navtex");
    let caution_at = |hours: i64| {
        clock.set_offset(hours * HOUR);
        // The timers run once a second.
        let since = daemon.status()["uptime_s"].as_u64().unwrap();
        let later = |status: &Value| status["uptime_s"].as_u64() >= Some(since + 3);
        cause(&daemon.wait_for("the timers", later), "Impaired func")
    };
    daemon.run(&["position", "30N 040W"]);
    assert_eq!(caution_at(100), None);
    daemon.run(&["position", "55N 001W"]);
    assert_eq!(caution_at(123), None);
    let caution = caution_at(125).unwrap();
    assert!(
        caution.contains("nothing heard for a day, with Cullercoats in range"),
        "{caution}"
    );
    line.write(format!("{WRECK}\r\n"));
    daemon.wait_for("the end of the caution", |status| {
        cause(status, "Impaired func").is_none()
    });
}

#[test]
fn a_demodulator_that_has_never_had_a_bulletin_board_has_lost_the_connection() {
    let ports = [free_port(), free_port()];
    let mut daemon = Daemon::new(&format!(
        "[[egc]]\nport = 'udp-listen:127.0.0.1:{}'\n[[egc]]\nport = '{{dir}}/frames'\nformat = 'frames'\n\
         [[egc]]\nport = '{{dir}}/terminal'\n[[egc]]\nport = 'udp-listen:127.0.0.1:{}'",
        ports[0], ports[1]
    ));
    let clock = FakeClock::install(&mut daemon, true);
    let _lines = ["frames", "terminal"].map(|name| Pty::plug(daemon.path(name)));
    daemon.start();
    for name in ["egc", "egc-2", "egc-3", "egc-4"] {
        daemon.wait_until_up(name);
    }
    let send = |bytes: &[u8], port| {
        UdpSocket::bind("127.0.0.1:0")
            .unwrap()
            .send_to(bytes, ("127.0.0.1", port))
            .unwrap()
    };
    send(sentence("CSSMB,001,001,1,1,EXERCISE").as_bytes(), ports[1]);
    daemon.wait_for("a terminal on UDP", |status| {
        status["receivers"][3]["format"] == "sentences"
    });
    let links_are = |expected: [Option<&str>; 4]| {
        wait_for("the links", || {
            let status = daemon.status();
            (0..4)
                .all(|at| status["receivers"][at]["link"].as_str() == expected[at])
                .then_some(())
        })
    };
    clock.set_offset(61);
    links_are([Some("down"), Some("down"), None, None]);
    let caution = daemon.wait_for_alert("Lost connection")["description"].to_string();
    assert!(
        caution.contains("no bulletin board since the start"),
        "{caution}"
    );

    let mut frame = vec![
        0x7d, 0x85, 0x04, 0x8a, 0x04, 0x08, 0x20, 0x6c, 0xf0, 0xf1, 0x79, 0x0a, 0x1c, 0x58,
    ];
    frame.resize(640, 0);
    send(&frame, ports[0]);
    links_are([Some("up"), Some("down"), None, None]);
}
