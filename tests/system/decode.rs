//! `msigate decode` and `msigate encode`.

use std::io::Write;
use std::process::{Output, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::rig::audio::{fed, recording, samples, sox};
use crate::rig::traffic::{area_warning, sentence};
use crate::rig::{Lines, Process, Pty, corpus, msigate, stdout};

const WRECK: &str = "ZCZC GA12\nEXERCISE. WRECK IN 54-10.5N 003-20.0E\nNNNN\n";
const WRECK_READ: &str = "GA12 EXERCISE. WRECK IN 54-10.5N 003-20.0E";
const GALE: &str = "ZCZC TB07\nEXERCISE. GALE 8 SOON, DOVER AND WIGHT\nNNNN\n";
const GALE_READ: &str = "TB07 EXERCISE. GALE 8 SOON, DOVER AND WIGHT";

fn decode(flags: &[&str], input: impl AsRef<[u8]>) -> Output {
    fed(msigate().arg("decode").args(flags).arg("-"), input.as_ref())
}

/// The header and text of each message in `input`.
fn messages(flags: &[&str], input: impl AsRef<[u8]>) -> Vec<String> {
    let summary = |line: &str| {
        let message: Value = serde_json::from_str(line).unwrap();
        let (header, text) = (&message["navtex"], message["text"].as_str().unwrap());
        match (
            header["station"].as_str(),
            header["subject"].as_str(),
            header["serial"].as_u64(),
        ) {
            (Some(station), Some(subject), Some(serial)) => {
                format!("{station}{subject}{serial:02} {text}")
            }
            _ => format!("{} {text}", message["path"].as_str().unwrap()),
        }
    };
    stdout(decode(&[flags, &["--json"]].concat(), input))
        .lines()
        .map(summary)
        .collect()
}

fn complaint(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// What sox makes of `wreck.wav` and `gale.wav`. `arguments` name one output, `out.*`.
fn converted(arguments: &str) -> Vec<u8> {
    let folder = TempDir::new().unwrap();
    for (name, text) in [("wreck.wav", WRECK), ("gale.wav", GALE)] {
        if arguments.contains(name) {
            std::fs::write(folder.path().join(name), recording(text)).unwrap();
        }
    }
    sox(folder.path(), arguments);
    let output = arguments
        .split(' ')
        .find(|word| word.starts_with("out."))
        .unwrap();
    std::fs::read(folder.path().join(output)).unwrap()
}

#[test]
fn every_kind_of_recording_is_recognised_from_its_bytes() {
    for conversion in [
        "-b 8 out.wav",
        "-b 24 -r 11025 out.wav",
        "-b 32 out.wav",
        "-e float -b 32 out.wav",
        "-e float -b 64 out.wav",
        "-e a-law out.wav",
        "-e mu-law out.wav",
        "out.flac",
        "out.ogg",
        "out.mp3",
        "-r 32000 -c 2 --comment Title=518 out.mp3",
    ] {
        assert_eq!(
            messages(&[], converted(&format!("wreck.wav {conversion}"))),
            [WRECK_READ],
            "{conversion}"
        );
    }
}

#[test]
fn a_recording_with_a_wrong_length_or_a_lost_edge_is_read() {
    for length in [0, 4000, u32::MAX] {
        let mut file = recording(WRECK);
        file[4..8].copy_from_slice(&length.to_le_bytes());
        file[40..44].copy_from_slice(&length.to_le_bytes());
        assert_eq!(messages(&[], file), [WRECK_READ], "{length}");
    }
    assert_eq!(
        messages(&[], &converted("wreck.wav out.mp3")[1001..]),
        [WRECK_READ]
    );
    let flac = converted("wreck.wav out.flac");
    assert_eq!(messages(&[], &flac[..flac.len() - 1001]), [WRECK_READ]);
}

#[test]
fn each_signal_of_a_stereo_recording_is_printed_once() {
    for mix in ["0 1", "1 0", "1 1", "1v0.1 1v-1"] {
        let file = converted(&format!("wreck.wav out.wav remix {mix}"));
        assert_eq!(messages(&[], &file), [WRECK_READ], "{mix}");
        assert_eq!(
            stdout(decode(&["--raw"], &file)).matches("WRECK").count(),
            1,
            "{mix}"
        );
    }
    let both = converted("-M wreck.wav gale.wav out.wav");
    let mut found = messages(&[], &both);
    found.sort();
    assert_eq!(found, [WRECK_READ, GALE_READ]);
    let raw = stdout(decode(&["--raw"], &both));
    assert!(
        raw.contains(WRECK.trim()) && raw.contains(GALE.trim()),
        "{raw}"
    );
}

#[test]
fn what_comes_through_a_pipe_is_printed_as_it_comes() {
    for (flags, input) in [
        (
            &["--rate", "8k"][..],
            [samples(WRECK), vec![0; 48_000]].concat(),
        ),
        (&[], WRECK.into()),
    ] {
        let mut command = msigate();
        command
            .args(["decode", "-"])
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut process = Process::spawn(&mut command);
        let printed = Lines::collect(process.0.stdout.take().unwrap());
        process.0.stdin.as_mut().unwrap().write_all(&input).unwrap();
        printed.wait_for("WRECK IN 54-10.5N");
    }
}

#[test]
fn raw_samples_may_have_another_format() {
    let input = converted("wreck.wav -e float -b 32 out.raw remix 0 1");
    assert_eq!(
        messages(
            &[
                "--rate",
                "8000",
                "--sample-format",
                "f32le",
                "--channels",
                "2"
            ],
            input
        ),
        [WRECK_READ]
    );
}

#[test]
fn a_capture_reads_alike_however_it_was_saved() {
    let data: Vec<u8> = (b"BODO 5N".iter())
        .map(|byte| byte | u8::from(byte.count_ones() % 2 == 0) << 7)
        .collect();
    let satdump = serde_json::json!({
        "address_raw": [66, 1, 0, 0], "continuation": false, "data": data,
        "descriptor": { "type": 48 }, "message_sequence_number": 9, "packet_sequence_number": 1,
        "presentation": 0, "priority_b": 1, "repetition_number": 0, "service_code_b": 0x31,
    });
    let nrx = sentence("CRNRX,001,001,00,GA12,2,,,,,7,0,A,BOD^D8 5N");
    let print_out = "MSG 41 - NavWarn Safety Call to Area: 1 - PosOK\nBODØ 5N\n";
    for (capture, read) in [
        ("ZCZC GA12\nBODØ 5N\nNNNN\n", "GA12 BODØ 5N"),
        (">GA12\nBODØ 5N\na0\n<\n", "GA12 BODØ 5N"),
        (&nrx, "GA12 BODØ 5N"),
        (&area_warning(1, 1, "BODO 5N"), "egc BODO 5N"),
        (print_out, "egc BODØ 5N"),
        ("1:31:01:11:00\nBODØ 5N\nNNNN\n", "egc BODØ 5N"),
        (&format!("{satdump}\n"), "egc BODO 5N"),
    ] {
        for (way, file) in ways_to_save(&capture.replace('\r', "")) {
            // EGC has both cases, so its text stays as it was saved.
            let mut found = messages(&[], &file);
            if way == "lower case" && read.starts_with("egc") {
                found = (found.iter())
                    .map(|message| message.to_uppercase().replacen("EGC", "egc", 1))
                    .collect();
            }
            assert_eq!(found, [read], "{way}: {capture}");
        }
    }
}

/// `text`, which has LF line ends and only letters of ISO 8859-1, as people save it.
fn ways_to_save(text: &str) -> [(&'static str, Vec<u8>); 11] {
    let dos = text.replace('\n', "\r\n");
    let marked = format!("\u{feff}{dos}");
    let wide =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let stamped = |stamp: &str| {
        let lines = text.lines().map(|line| format!("{stamp}{line}\n"));
        lines.collect::<String>().into()
    };
    [
        ("LF", text.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CR LF", dos.clone().into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16", wide(&marked, u16::to_le_bytes)),
        ("UTF-16 with no mark", wide(text, u16::to_be_bytes)),
        ("Windows-1252", dos.chars().map(|c| c as u8).collect()),
        ("lower case", text.to_lowercase().into()),
        ("title", format!("Saved from the receiver\n\n{text}").into()),
        ("clock", stamped("14:02:11 ")),
        ("syslog", stamped("Mar  4 14:02:11 pi serial[7]: ")),
    ]
}

#[test]
fn a_capture_may_mix_the_paths_and_nothing_is_printed_twice() {
    let nrx = sentence("CRNRX,001,001,00,GA13,2,,,,,10,0,A,BUOY UNLIT");
    let leak = "ZCZC GA14\n1:31:01:11:00\nLIGHT OUT\nNNNN\n";
    let capture = format!(
        "{nrx}{}{leak}1:31:04:18:00\nRIG MOVED\nNNNN\n",
        area_warning(1, 1, "CABLE WORK")
    );
    assert_eq!(
        messages(&[], capture),
        [
            "GA13 BUOY UNLIT",
            "egc CABLE WORK",
            "GA14 1:31:01:11:00\nLIGHT OUT",
            "egc RIG MOVED"
        ]
    );
}

#[test]
fn merging_repairs_one_copy_from_another() {
    let capture = [
        &WRECK.replace("WRECK", "W**CK"),
        GALE,
        &WRECK.replace("54-", "5*-"),
    ]
    .concat();
    assert_eq!(messages(&[], &capture).len(), 3);
    assert_eq!(messages(&["--merge"], &capture), [WRECK_READ, GALE_READ]);
}

#[test]
fn a_file_of_no_known_kind_is_refused_with_the_cause() {
    for (file, cause) in [
        (vec![], "it is empty"),
        (b"name;count\n1;2\n".into(), "holds no NAVTEX message"),
        (samples(WRECK), "give their rate with --rate"),
        (b"\x1f\x8b\x08\0".into(), "gzip"),
        (recording(WRECK)[..30].into(), "cut short"),
        (recording(WRECK)[..44].into(), "holds no samples"),
        (converted("wreck.wav -e ima-adpcm out.wav"), "coding 0x0011"),
        (converted("wreck.wav -c 33 out.wav trim 0 1"), "33 channels"),
        (converted("wreck.wav -r 4000 out.wav"), "4000 Hz"),
    ] {
        let output = decode(&[], file);
        assert_eq!(output.status.code(), Some(1), "{cause}");
        assert!(complaint(&output).contains(cause), "{}", complaint(&output));
    }
}

#[test]
fn endless_bytes_are_given_up_and_endless_damage_is_counted() {
    let endless = decode(&["/dev/zero"], WRECK);
    assert!(complaint(&endless).contains("/dev/zero: it is not WAV"));
    let damaged = complaint(&decode(&[], "$CRNRX,001,001,00,GA13*00\r\n".repeat(25)));
    assert!(damaged.contains("damaged in 5 more places"), "{damaged}");
}

#[test]
fn a_recording_that_gives_nothing_says_why() {
    let silent = decode(&[], converted("-D wreck.wav out.wav vol 0"));
    assert!(complaint(&silent).contains("nothing but silence"));
    let mistuned = decode(&["--centre", "900"], recording(WRECK));
    assert!(complaint(&mistuned).contains("no NAVTEX signal near 900 Hz"));
    assert_eq!(stdout(silent) + &stdout(mistuned), "");
}

#[test]
fn a_missing_file_does_not_hide_the_next() {
    let output = decode(&["absent.wav"], WRECK);
    assert!(complaint(&output).contains("absent.wav: No such file"));
    assert!(String::from_utf8_lossy(&output.stdout).contains("WRECK"));
    assert_eq!(output.status.code(), Some(1));
}

#[test]
fn text_from_the_air_cannot_steer_a_terminal() {
    for flags in [&[][..], &["--json"], &["--raw"], &["--merge"]] {
        let printed = stdout(decode(flags, "ZCZC GA12\nA\x1b[2J\x07\u{9b}B\nNNNN\n"));
        assert!(
            printed.contains("[2J") && !printed.contains(['\x1b', '\x07', '\u{9b}']),
            "{printed:?}"
        );
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    for command in ["decode", "encode"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = fed(
            msigate().args([command, "-"]).stdout(writer),
            WRECK.as_bytes(),
        );
        assert_eq!(
            (output.status.code(), complaint(&output)),
            (Some(0), String::new())
        );
    }
}

#[test]
fn a_slow_file_shows_progress_on_a_terminal() {
    let folder = TempDir::new().unwrap();
    let (file, terminal) = (folder.path().join("long.txt"), folder.path().join("tty"));
    std::fs::write(&file, WRECK.repeat(4000)).unwrap();
    let pty = Pty::plug(&terminal);
    let shown = pty.listen();
    let mut screen = std::fs::File::options()
        .write(true)
        .open(&terminal)
        .unwrap();
    let mut process = Process::spawn(
        msigate()
            .arg("decode")
            .arg(&file)
            .stdout(Stdio::piped())
            .stderr(screen.try_clone().unwrap()),
    );
    // The full pipe holds it up for longer than it waits before showing progress.
    let mut printed = process.0.stdout.take().unwrap();
    std::io::Read::read_exact(&mut printed, &mut [0]).unwrap();
    std::thread::sleep(std::time::Duration::from_millis(300));
    std::io::copy(&mut printed, &mut std::io::sink()).unwrap();
    screen.write_all(b"\n").unwrap();
    assert!(shown.wait_for("long.txt: ").contains(" %"));
}

#[test]
fn encode_frames_a_bare_text_and_names_what_it_cannot_send() {
    assert_eq!(
        messages(&[], recording("test of the installation\n")),
        ["XA00 TEST OF THE INSTALLATION"]
    );
    assert_eq!(
        messages(&[], recording(&format!("Two warnings\n{WRECK}{GALE}"))),
        [WRECK_READ, GALE_READ]
    );
    assert!(recording("Master’s\u{a0}report \r\n54–10N") == recording("MASTER'S REPORT\n54-10N"));
    let endless = fed(msigate().args(["encode", "/dev/zero"]), b"");
    assert!(complaint(&endless).contains("over the limit of 1048576 bytes"));
    let refused = fed(msigate().arg("encode"), "BUOY\n54°N".as_bytes());
    assert!(complaint(&refused).contains("line 2: NAVTEX cannot send the character '°'"));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_real_broadcast_is_read_from_a_lossy_copy() {
    let folder = TempDir::new().unwrap();
    std::fs::copy(
        corpus("audio/mondolfo-EE39.wav"),
        folder.path().join("in.wav"),
    )
    .unwrap();
    sox(folder.path(), "in.wav out.mp3");
    let expected = std::fs::read_to_string(corpus("audio/mondolfo-EE39.txt")).unwrap();
    let found = messages(&[], std::fs::read(folder.path().join("out.mp3")).unwrap());
    assert!(
        found.len() == 1 && found[0].starts_with(&expected.trim()[5..].replacen('\n', " ", 1)),
        "{found:?}"
    );
}
