//! IEC 61162 ports, on pseudo-terminals and loopback sockets.

mod distress;
mod fields;
mod lines;
mod masks;
mod network;
mod time;

use std::process::Command;

use serde_json::Value;

use crate::rig::traffic::sentence;
use crate::rig::{Daemon, Lines, Pty, stdout, wait_for};

const MAYDAY: &str =
    "MAYDAY RELAY. EXERCISE.\nFV EXAMPLE MMSI 235000123 SINKING IN 55-10.0N 003-20.0E.";

/// A gateway with a terminal, a NAVTEX receiver and a display on a serial line.
struct Ship {
    daemon: Daemon,
    terminal: Pty,
    navtex: Pty,
    display: Pty,
    shown: Lines,
}

impl Ship {
    /// `keys` are the display's, and may go on to other tables.
    fn new(keys: &str) -> Self {
        let mut daemon = Daemon::new(&format!(
            "[[egc]]\nport = '{{dir}}/terminal'\n\
             [[navtex]]\nport = '{{dir}}/navtex'\nfrequency-khz = 518\n\
             [[nmea]]\nport = '{{dir}}/display'\n{keys}"
        ));
        let [terminal, navtex, display] =
            ["terminal", "navtex", "display"].map(|name| Pty::plug(daemon.path(name)));
        let shown = display.listen();
        daemon.start();
        let ship = Self {
            daemon,
            terminal,
            navtex,
            display,
            shown,
        };
        ship.wait_for_lines();
        ship
    }

    fn wait_for_lines(&self) {
        self.daemon.wait_until_up("nmea");
        self.daemon.wait_for("the receivers", |status| {
            status["receivers"]
                .as_array()
                .unwrap()
                .iter()
                .all(|receiver| receiver["state"] == "up")
        });
    }

    fn broadcast(&self, code: &str, text: &str) {
        self.navtex
            .write(format!("ZCZC {code}\r\n{text}\r\nNNNN\r\n"));
    }

    fn say(&self, body: &str) {
        self.display.write(sentence(body));
    }

    /// Says `body`, and waits for the next sentence that holds `answer`.
    #[track_caller]
    fn ask(&self, body: &str, answer: &str) -> String {
        let before = self.shown.with(answer).len();
        self.say(body);
        wait_for(answer, || self.shown.with(answer).into_iter().nth(before))
    }

    /// Waits until `output` has delivered all that `receptions` receptions gave it.
    fn wait_until_delivered(&self, receptions: u64, output: &str) {
        self.daemon.wait_for_receptions(receptions);
        self.daemon
            .wait_for("an empty backlog", |status| waiting(status, output) == 0);
    }
}

fn waiting(status: &Value, output: &str) -> u64 {
    let mut outputs = status["outputs"].as_array().unwrap().iter();
    outputs.find(|found| found["name"] == output).unwrap()["waiting"]
        .as_u64()
        .unwrap()
}

/// A text of about `bytes` that resembles no other `number`'s.
pub(crate) fn long_text(number: u32, bytes: usize) -> String {
    let mut random = fastrand::Rng::with_seed(number.into());
    let word = |_| (0..7).map(|_| random.uppercase()).collect::<String>();
    let words: Vec<_> = (0..bytes / 8).map(word).collect();
    format!("EXERCISE {number}. {}", words.join(" "))
}

/// The fields of each sentence as pynmeagps reads them, once nmea-0183-rs has passed its framing.
pub(crate) fn decoded(sentences: &[String]) -> Vec<Value> {
    const SCRIPT: &str = r#"
import json, sys, pynmeagps
assert pynmeagps.version == "1.1.8"
for line in sys.argv[1:]:
    read = pynmeagps.NMEAReader.parse(line.encode(), validate=pynmeagps.VALCKSUM)
    fields = {name: value for name, value in vars(read).items() if name[0] != "_"}
    print(json.dumps({"sentence": read.identity, **fields}, default=str))
"#;
    for sentence in sentences {
        assert!(sentence.len() <= 80, "{sentence}");
        nmea_0183_rs::parse_frame_strict(&format!("{sentence}\r\n")).unwrap();
    }
    let output = Command::new("python3")
        .args(["-c", SCRIPT])
        .args(sentences)
        .output()
        .unwrap();
    stdout(output)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// Asserts that pynmeagps finds the `expected` fields in `sentence`, and returns all that it finds.
#[track_caller]
pub(crate) fn assert_fields(sentence: &str, expected: Value) -> Value {
    let found = decoded(&[sentence.trim_end().to_owned()]).remove(0);
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&found[name], value, "{name} of {sentence}: {found}");
    }
    found
}
