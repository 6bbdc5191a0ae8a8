//! Both paths at once: ALSA and a terminal's line in, MQTT and an NMEA port out.

use serde_json::{Value, json};

use crate::nmea::{assert_fields, decoded};
use crate::rig::Broker;
use crate::rig::audio::{Card, play, samples, sox};
use crate::rig::{Daemon, Pty, corpus};

/// What goes in, and what must come out.
struct Traffic {
    /// 16-bit samples at 8 kHz.
    audio: Vec<u8>,
    centre_hz: u32,
    code: &'static str,
    navtex_text: String,
    navtex_complete: bool,
    print_out: String,
    sequence: u32,
    area: u8,
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The text that the `field` of each sentence carries, joined and unescaped.
fn carried(sentences: &[String], field: &str) -> String {
    let escaped: String = decoded(sentences)
        .iter()
        .map(|fields| fields[field].as_str().unwrap_or_default().to_owned())
        .collect();
    let mut parts = escaped.split('^');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        format!(
            "{text}{}{}",
            char::from(u8::from_str_radix(&part[..2], 16).unwrap()),
            &part[2..]
        )
    })
}

fn each_message_comes_out_once(traffic: Traffic) {
    let broker = Broker::start();
    let office = broker.subscribe("msi/mv-test/#");
    let mut daemon = Daemon::new(&format!(
        "{}[[navtex]]\nport = 'alsa:air'\ncentre-hz = {}\n[[egc]]\nport = '{{dir}}/terminal'\n[[nmea]]\nport = '{{dir}}/display'\nbaud = 38400",
        broker.table(),
        traffic.centre_hz
    ));
    let card = Card::new(&mut daemon, "rate 8000 format S16_LE channels 1").plug();
    let [terminal, display] = ["terminal", "display"].map(|name| Pty::plug(daemon.path(name)));
    let bridge = display.listen();
    daemon.start();
    ["egc", "nmea", "mqtt"]
        .into_iter()
        .for_each(|name| daemon.wait_until_up(name));

    let hiss = (0..90 * 8000).flat_map(|_| fastrand::i16(-300..300).to_le_bytes());
    play(&card, traffic.audio.iter().copied().chain(hiss).collect());
    terminal.write(&traffic.print_out);
    daemon.wait_for_receptions(2);
    terminal.write(&traffic.print_out);
    daemon.wait_for_receptions(3);
    let is_drained = |status: &Value| {
        status["outputs"]
            .as_array()
            .unwrap()
            .iter()
            .all(|output| output["waiting"] == 0)
    };
    daemon.wait_for("the outputs", is_drained);

    // Neither a restart nor a repeat after it brings anything out again.
    daemon.stop();
    daemon.start();
    daemon.wait_until_up("egc");
    terminal.write(&traffic.print_out);
    assert_eq!(daemon.wait_for_receptions(1)["counters"]["repeats"], 1);
    daemon.wait_for("the outputs", is_drained);
    office.catch_up();

    let events = office.events();
    assert_eq!(
        events
            .iter()
            .map(|event| &event["event"])
            .collect::<Vec<_>>(),
        ["new", "new"]
    );
    let by_path = |path| {
        &events
            .iter()
            .find(|event| event["message"]["path"] == path)
            .unwrap()["message"]
    };
    let (navtex, egc) = (by_path("navtex"), by_path("egc"));
    let (station, subject, serial) = (
        &traffic.code[..1],
        &traffic.code[1..2],
        traffic.code[2..].parse::<u8>().unwrap(),
    );
    assert_eq!(
        navtex["navtex"],
        json!({ "station": station, "subject": subject, "serial": serial, "frequency_khz": 518 })
    );
    assert_eq!(navtex["complete"], traffic.navtex_complete);
    let heard = words(navtex["text"].as_str().unwrap());
    // A recording that is cut short ends in characters that were sent only once, which the reference leaves out.
    let beyond = heard
        .strip_prefix(&words(&traffic.navtex_text))
        .unwrap_or_else(|| panic!("{heard}"));
    assert!(
        beyond.len() <= if traffic.navtex_complete { 0 } else { 4 },
        "{beyond}"
    );
    assert_eq!(
        (&egc["egc"]["sequence"], &egc["egc"]["service"]),
        (&json!(traffic.sequence), &json!("31"))
    );
    let body = words(traffic.print_out.split_once('\n').unwrap().1);
    assert_eq!(words(egc["text"].as_str().unwrap()), body);

    let (nrx, sm1) = (bridge.with("NRX,"), bridge.with("SM1,"));
    assert_eq!(
        (
            bridge.with(&format!(",{},2,", traffic.code)).len(),
            sm1.len()
        ),
        (1, 1)
    );
    let status = if traffic.navtex_complete { "A" } else { "V" };
    assert_fields(
        &nrx[0],
        json!({ "numSen": nrx.len(), "senNum": 1, "msgcode": traffic.code, "freqtable": "2", "status": status }),
    );
    assert!(words(&carried(&nrx, "body")).contains(&heard));
    assert_fields(
        &sm1[0],
        json!({ "LESseqnum": traffic.sequence, "prioritycode": 1, "servicecode": 31, "addresscode": traffic.area }),
    );
    assert_eq!(words(&carried(&bridge.with("SMB,"), "body")), body);
}

#[test]
fn signals_of_our_own_come_out_once() {
    let navtex_text = "EXERCISE. WZ 412\nWRECK IN 54-10.5N 003-20.0E, UNMARKED.".to_owned();
    each_message_comes_out_once(Traffic {
        audio: samples(&format!("ZCZC GA12\n{navtex_text}\nNNNN")),
        centre_hz: 1700,
        code: "GA12",
        navtex_text,
        navtex_complete: true,
        print_out: "LES 102 - MSG 4101 - NAV/METAREA Safety Call to Area: 1 - PosOK\r\n\r\nEXERCISE. NAVAREA I 123/26\r\nBUOY ADRIFT, UNLIT.\r\n".into(),
        sequence: 4101,
        area: 1,
    });
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_real_broadcast_and_a_real_print_out_come_out_once() {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(
        corpus("audio/mondolfo-EE39.wav"),
        folder.path().join("air.wav"),
    )
    .unwrap();
    sox(folder.path(), "air.wav -r 8000 -b 16 -e signed air.raw");
    let reference = std::fs::read_to_string(corpus("audio/mondolfo-EE39.txt")).unwrap();
    each_message_comes_out_once(Traffic {
        audio: std::fs::read(folder.path().join("air.raw")).unwrap(),
        centre_hz: 1000,
        code: "EE39",
        navtex_text: reference.split_once("EE39").unwrap().1.to_owned(),
        navtex_complete: false,
        print_out: std::fs::read_to_string(corpus("egc/tt3027_egc759.txt")).unwrap(),
        sequence: 16095,
        area: 11,
    });
}
