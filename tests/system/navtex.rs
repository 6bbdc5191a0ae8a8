//! The daemon's NAVTEX receivers: real ALSA, raw samples, and a ship's own receiver.

use std::io::Write;
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::rig::audio::{Card, RATE, named_pipe, play, recording, samples, sox};
use crate::rig::traffic::sentence;
use crate::rig::{Daemon, Pty, corpus, free_port, wait_for};

const WRECK: &str = "ZCZC GA12\nEXERCISE. WRECK IN 54-10.5N 003-20.0E\nNNNN";
const RELAY: &str = "ZCZC GD01\nEXERCISE. MAYDAY RELAY. YACHT SINKING, 3 PERSONS IN A RAFT, ALL SHIPS KEEP A LOOKOUT\nNNNN";
const ON_CARD: &str = "[[navtex]]\nport = 'alsa:air'\n";
const PLAIN_CARD: &str = "rate 8000 format S16_LE channels 1";

/// The header, frequency and completeness of each stored message, once there are `count`.
fn stored(daemon: &Daemon, count: usize) -> Vec<Value> {
    let summary = |message: &Value| {
        let header = &message["navtex"];
        json!([
            header["subject"],
            header["serial"],
            header["frequency_khz"],
            message["complete"]
        ])
    };
    let list = || Some(daemon.json(&["list"])).filter(|list| list.len() >= count);
    let mut all: Vec<_> = wait_for("the messages", list).iter().map(summary).collect();
    all.sort_by_key(Value::to_string);
    all
}

/// A broadcast that breaks off some way into its text.
fn broken_relay() -> Vec<u8> {
    samples(RELAY)[..20 * RATE * 2].to_vec()
}

fn wait_for_fault(daemon: &Daemon, fault: &str) {
    daemon.wait_for(fault, |status| {
        status["receivers"][0]["fault"]
            .as_str()
            .is_some_and(|shown| shown.contains(fault))
    });
}

#[test]
fn n9_one_stereo_card_carries_two_frequencies() {
    let mut daemon = Daemon::new(&format!(
        "{ON_CARD}channel = 'left'\n{ON_CARD}channel = 'right'\nfrequency-khz = 490"
    ));
    std::fs::write(daemon.path("left.wav"), recording(WRECK)).unwrap();
    std::fs::write(
        daemon.path("right.wav"),
        recording("ZCZC CE40\nEXERCISE. BROUILLARD\nNNNN"),
    )
    .unwrap();
    sox(&daemon.path(""), "-M left.wav right.wav -r 44100 both.raw");
    let card = Card::new(&mut daemon, "rate 44100 format S16_LE channels 2").plug();
    daemon.start();
    play(&card, std::fs::read(daemon.path("both.raw")).unwrap());
    assert_eq!(
        stored(&daemon, 2),
        [json!(["A", 12, 518, true]), json!(["E", 40, 490, true])]
    );
    let right = &daemon.status()["receivers"][1];
    assert_eq!(right["format"], "44100 Hz s16le, 2 channels");
    assert!(
        right["stations"][0]["snr_db"].as_f64().unwrap() > 0.0,
        "{right}"
    );
    daemon.stop();
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_real_broadcast_is_heard_through_a_card() {
    let mut daemon = Daemon::new(ON_CARD);
    std::fs::copy(corpus("audio/mondolfo-EE39.wav"), daemon.path("in.wav")).unwrap();
    sox(
        &daemon.path(""),
        "in.wav -e signed -b 16 -c 1 -r 11025 out.raw",
    );
    let card = Card::new(&mut daemon, "rate 11025 format S16_LE channels 1").plug();
    daemon.start();
    play(&card, std::fs::read(daemon.path("out.raw")).unwrap());
    assert_eq!(stored(&daemon, 1), [json!(["E", 39, 518, false])]);
    let expected = std::fs::read_to_string(corpus("audio/mondolfo-EE39.txt")).unwrap();
    let text = daemon.json(&["list"])[0]["text"]
        .as_str()
        .unwrap()
        .to_owned();
    assert!(
        text.starts_with(expected.trim().split_once('\n').unwrap().1),
        "{text}"
    );
    daemon.stop();
}

#[test]
fn a_card_is_read_in_other_formats() {
    for (ours, theirs, coding) in [
        ("s32le", "S32_LE", "-b 32"),
        ("f32le", "FLOAT_LE", "-e float -b 32"),
        ("u8", "U8", "-e unsigned -b 8"),
    ] {
        let mut daemon = Daemon::new(&format!(
            "{ON_CARD}sample-format = '{ours}'\ncentre-hz = 1700"
        ));
        std::fs::write(daemon.path("in.wav"), recording(WRECK)).unwrap();
        sox(&daemon.path(""), &format!("in.wav {coding} out.raw"));
        let card = Card::new(
            &mut daemon,
            &format!("rate 8000 format {theirs} channels 1"),
        )
        .plug();
        daemon.start();
        play(&card, std::fs::read(daemon.path("out.raw")).unwrap());
        assert_eq!(stored(&daemon, 1), [json!(["A", 12, 518, true])], "{ours}");
        daemon.stop();
    }
}

#[test]
fn a_missing_card_is_logged_once_and_taken_when_it_comes() {
    let mut daemon = Daemon::new(ON_CARD);
    let card = Card::new(&mut daemon, PLAIN_CARD);
    daemon.start();
    wait_for_fault(&daemon, "no such sound device");
    daemon.wait_for("an alert", |status| status["healthy"] == false);
    assert_eq!(daemon.log.with("is down").len(), 1);
    assert_eq!(daemon.log.with("ALSA lib"), [""; 0]);
    let card = card.plug();
    play(&card, samples(WRECK));
    assert_eq!(stored(&daemon, 1), [json!(["A", 12, 518, true])]);
    daemon.log.wait_for("navtex (alsa:air) is up");
    daemon.stop();
}

#[test]
fn n1_audio_that_stops_is_a_fault_and_the_message_under_way_is_kept() {
    let mut daemon = Daemon::new(ON_CARD);
    let card = Card::new(&mut daemon, PLAIN_CARD).plug();
    daemon.start();
    play(&card, broken_relay());
    assert_eq!(stored(&daemon, 1), [json!(["D", 1, 518, false])]);
    wait_for_fault(&daemon, "no audio arrives");
    assert_eq!(daemon.status()["alarm"], true);

    play(&card, samples(WRECK));
    assert_eq!(stored(&daemon, 2)[0], json!(["A", 12, 518, true]));
    wait_for("the card to be up again", || {
        daemon.log.with("is up").get(1).cloned()
    });
    daemon.stop();
}

#[test]
fn a_stop_keeps_the_message_under_way() {
    let mut daemon = Daemon::new("[[navtex]]\nport = 'file:{dir}/air'\nrate-hz = 8000");
    let mut pipe = named_pipe(&daemon.path("air"));
    daemon.start();
    pipe.write_all(&broken_relay()).unwrap();
    wait_for("the pipe to drain", || {
        (rustix::io::ioctl_fionread(&pipe).unwrap() == 0).then_some(())
    });
    daemon.status();
    daemon.stop();
    daemon.start();
    assert_eq!(stored(&daemon, 1), [json!(["D", 1, 518, false])]);
}

#[test]
fn flat_audio_is_a_fault_until_there_is_sound() {
    let mut daemon = Daemon::new("[[navtex]]\nport = 'file:{dir}/air'\nrate-hz = 8000");
    let mut pipe = named_pipe(&daemon.path("air"));
    daemon.start();
    let mut play_until = |what, second: &[u8], holds: fn(&Value) -> bool| {
        wait_for(what, || {
            pipe.write_all(second).unwrap();
            holds(&daemon.status()["receivers"][0]).then_some(())
        });
    };
    let offset_and_one_step = [100, 0, 101, 0].repeat(2 * RATE);
    play_until("flat audio", &offset_and_one_step, |receiver| {
        receiver["fault"].to_string().contains("flat")
    });
    play_until(
        "lock, level and SNR",
        &samples(WRECK)[..RATE * 14],
        |receiver| {
            receiver["state"] == "up"
                && receiver["locked"] == true
                && receiver["level_dbfs"]
                    .as_f64()
                    .is_some_and(|level| (-20.0..0.0).contains(&level))
                && receiver["signal"]["centre_hz"]
                    .as_f64()
                    .is_some_and(|centre| (centre - 1700.0).abs() < 10.0)
        },
    );
}

#[test]
fn samples_come_from_one_sender_after_another() {
    let port = free_port();
    let mut daemon = Daemon::new(&format!(
        "[[navtex]]\nport = 'tcp-listen:127.0.0.1:{port}'\nrate-hz = 8000\nfrequency-khz = 4209.5"
    ));
    daemon.start();
    let send = |bytes: &[u8]| {
        wait_for("the port", || TcpStream::connect(("127.0.0.1", port)).ok())
            .write_all(bytes)
            .unwrap()
    };
    send(&broken_relay()[..20 * RATE * 2 - 1]);
    stored(&daemon, 1);
    send(&samples(WRECK));
    stored(&daemon, 2);
    std::fs::write(
        daemon.path("in.wav"),
        recording("ZCZC GB03\nEXERCISE. GALE\nNNNN"),
    )
    .unwrap();
    sox(&daemon.path(""), "in.wav -r 11025 -b 24 out.wav");
    send(&std::fs::read(daemon.path("out.wav")).unwrap());
    assert_eq!(
        stored(&daemon, 3),
        [
            json!(["A", 12, 4209.5, true]),
            json!(["B", 3, 4209.5, true]),
            json!(["D", 1, 4209.5, false])
        ]
    );
}

#[test]
fn a_ships_receiver_is_read_through_a_pulled_adapter() {
    let mut daemon = Daemon::new("[[navtex]]\nport = '{dir}/receiver'");
    let line = Pty::plug(daemon.path("receiver"));
    daemon.start();
    daemon.wait_until_up("navtex");
    line.write(format!(
        "cmd:\r\n{WRECK}\r\nZCZC GD01\r\nEXERCISE. MAYDAY RELAY\r\n$CRNRX,001,001,00,GA13*00\r\n"
    ));
    daemon.wait_for("the damage", |status| {
        status["receivers"][0]["damaged"] == 1
    });
    drop(line);
    daemon.wait_for_device("navtex", "down");
    assert_eq!(
        stored(&daemon, 2),
        [json!(["A", 12, null, true]), json!(["D", 1, null, false])]
    );

    let line = Pty::plug(daemon.path("receiver"));
    daemon.wait_until_up("navtex");
    line.write(sentence("CRNRX,001,001,00,CE40,1,,,,,10,0,A,BROUILLARD"));
    assert_eq!(stored(&daemon, 3)[2], json!(["E", 40, 490, true]));
    line.write([0, 0x80, 0xf8, 0x1e].repeat(200));
    daemon.wait_for("a wrong baud rate", |status| {
        status["receivers"][0]["last_damage"]
            .to_string()
            .contains("`baud`")
    });
}

#[test]
fn an_error_in_a_table_names_its_key() {
    for (tables, key) in [
        (
            format!("{ON_CARD}centre-hz = 518000"),
            "navtex[0].centre-hz",
        ),
        (format!("{ON_CARD}rate-hz = 48"), "navtex[0].rate-hz"),
        (
            format!("{ON_CARD}min-level-dbfs = 60"),
            "navtex[0].min-level-dbfs",
        ),
        (format!("{ON_CARD}channel = 'middle'"), "navtex[0].channel"),
        (
            format!("{ON_CARD}channel = 3\nchannels = 2"),
            "navtex[0].channels",
        ),
        (
            format!("{ON_CARD}{ON_CARD}channel = 'right'"),
            "navtex[1].port",
        ),
        (
            format!("{ON_CARD}channel = 1\nrate-hz = 8000\n{ON_CARD}channel = 2\nrate-hz = 48000"),
            "navtex[1].rate-hz",
        ),
        (
            "[[navtex]]\nport = 'file:{dir}/air'\ncentre-hz = 1700".to_owned(),
            "navtex[0].centre-hz",
        ),
    ] {
        let output = Daemon::new(&tables).output(&["run"]);
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(78) && complaint.contains(key),
            "{key}: {complaint}"
        );
    }
}
