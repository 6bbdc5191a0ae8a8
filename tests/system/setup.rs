//! `msigate setup`, at a pseudo-terminal. tests/arm tries it on a kernel's own devices.

use std::fs::{File, read_to_string};
use std::os::unix::fs::MetadataExt;
use std::process::Output;
use std::sync::Arc;
use std::time::Duration;

use crate::rig::audio::{Card, fed, play, recording, sox};
use crate::rig::traffic::{distress_relay, sentence};
use crate::rig::{Daemon, Process, Pty, free_port, stdout, wait_for};

const FIX: &str = "GPRMC,140211,A,5430.0,N,00315.0,E,12.0,90.0,,,,A";

/// Equipment that sends `text` over and over at `baud`. A listener at another speed gets noise.
fn equipment(daemon: &Daemon, name: &str, baud: u32, text: String) -> Arc<Pty> {
    let line = Arc::new(Pty::plug(daemon.path(name)));
    let plugged = Arc::downgrade(&line);
    std::thread::spawn(move || {
        let mut random = fastrand::Rng::with_seed(1);
        while let Some(line) = plugged.upgrade() {
            match line.speed() == baud {
                true => line.write(&text),
                false => line.write(Vec::from_iter((0..20).map(|_| random.u8(..)))),
            }
            drop(line);
            std::thread::sleep(Duration::from_millis(300));
        }
    });
    line
}

/// A table that keeps the test off the page's usual port.
fn own_page() -> String {
    format!("[web]\nlisten = '127.0.0.1:{}'\n", free_port())
}

/// Runs it on one port, with `answers` for its input.
fn answered(daemon: &Daemon, port: &str, answers: &str) -> Output {
    let mut setup = daemon.command(&["setup", "--wait", "1"]);
    fed(
        setup.arg("--port").arg(daemon.path(port)),
        answers.as_bytes(),
    )
}

#[test]
fn it_finds_levels_speeds_and_formats_sends_nothing_and_leaves_a_working_watch() {
    let mut daemon = Daemon::new(&format!(
        "{}# Ours alone.\n[selection]\nstations = 'EG'",
        own_page()
    ));
    let old = read_to_string(daemon.path("msigate.toml")).unwrap();
    std::fs::write(
        daemon.path("in.wav"),
        recording("ZCZC GA12\nEXERCISE. WRECK\nNNNN"),
    )
    .unwrap();
    sox(&daemon.path(""), "-D in.wav out.raw remix 0 1v0.2 repeat 1");
    let card = Card::new(&mut daemon, "rate 8000 format S16_LE channels 2").plug();
    play(&card, std::fs::read(daemon.path("out.raw")).unwrap());
    let terminal = equipment(
        &daemon,
        "terminal",
        38_400,
        sentence("CSHBT,30,A,1") + &sentence(FIX),
    );
    let receiver = equipment(
        &daemon,
        "receiver",
        9600,
        "ZCZC GB01\r\nEXERCISE. GALE\r\nNNNN\r\n".into(),
    );
    let (display, console) = (
        Pty::plug(daemon.path("display")),
        Pty::plug(daemon.path("console")),
    );
    let sent = [terminal.listen(), receiver.listen(), display.listen()];

    let mut setup = daemon.command(&["setup", "--wait", "3", "--port", "alsa:air"]);
    for name in ["terminal", "receiver", "display"] {
        setup.arg("--port").arg(daemon.path(name));
    }
    let side = || {
        File::options()
            .read(true)
            .write(true)
            .open(daemon.path("console"))
            .unwrap()
    };
    let mut process = Process::spawn(setup.stdin(side()).stdout(side()).stderr(side()));
    let screen = console.listen();
    // The name; each channel; the terminal and the receiver; the display and its speed. Then Enter.
    console.write(
        "Søren\nNorth Star\n\n\n\n\nbridge gps\nb\n1200\n38400\n".to_owned() + &"\n".repeat(9),
    );
    let status = wait_for("the end", || process.0.try_wait().unwrap());
    assert!(status.success(), "{:#?}", screen.all());
    screen.wait_for("Start the watch");
    for said in [
        "left: 8000 Hz s16le, 2 channels, -120 dBFS: silence",
        "a NAVTEX signal at 1700 Hz",
        "38400 baud, EGC as sentences",
        "9600 baud, NAVTEX as zczc",
    ] {
        assert!(!screen.with(said).is_empty(), "{said}: {:#?}", screen.all());
    }
    assert_eq!(screen.with("will not do").len(), 3);
    for (name, heard) in ["terminal", "receiver", "display"].iter().zip(sent) {
        std::fs::write(daemon.path(name), "end\n").unwrap();
        assert_eq!(heard.wait_for("end"), "end");
        assert_eq!(heard.all().len(), 1);
    }

    assert_eq!(
        read_to_string(daemon.path("msigate.toml.old")).unwrap(),
        old
    );
    let new = read_to_string(daemon.path("msigate.toml")).unwrap();
    for part in [
        "frequency-khz = 518\nchannel = 2\n",
        "display\"\nbaud = 38400\n",
        "# Ours alone.\n[selection]",
    ] {
        assert!(new.contains(part), "{part}: {new}");
    }
    daemon.start();
    daemon.wait_for("the position", |status| status["position"]["lat"] == 54.5);
    terminal.write(distress_relay(1, "MAYDAY RELAY. EXERCISE."));
    daemon.wait_for_alert("Distress Rx");
    daemon.wait_for("the receiver", |status| {
        status["gateway"] == "North-Star" && status["receivers"][1]["format"] == "zczc"
    });

    let refused = answered(&daemon, "terminal", "\n");
    assert!(String::from_utf8_lossy(&refused.stderr).contains("systemctl stop msigate"));
    assert_eq!(read_to_string(daemon.path("msigate.toml")).unwrap(), new);
}

#[test]
fn it_changes_nothing_unless_it_is_finished_and_keeps_every_old_file() {
    let daemon = Daemon::new(&format!(
        "{}[mqtt]\nurl = 'mqtt://127.0.0.1:1'\n[sounder]\nvolume = 11",
        own_page()
    ));
    let (_line, file) = (Pty::plug(daemon.path("line")), daemon.path("msigate.toml"));
    std::fs::set_permissions(&file, std::os::unix::fs::PermissionsExt::from_mode(0o600)).unwrap();
    let old = read_to_string(&file).unwrap();
    assert_eq!(answered(&daemon, "line", "\negc\n").status.code(), Some(1));
    assert_eq!(read_to_string(&file).unwrap(), old);
    assert!(!daemon.path("msigate.toml.old").exists());

    let answers = "\r\negc\r\n9600\r\n\r\n\r\n56-30N 003-15W\r\n".to_owned() + &"\r\n".repeat(5);
    let said = stdout(answered(&daemon, "line", &answers));
    assert!(said.contains("[sounder] is left out"), "{said}");
    let first = read_to_string(&file).unwrap();
    for part in [
        "baud = 9600",
        "url = 'mqtt://127.0.0.1:1'",
        "lat = 56.50000, lon = -3.25000",
    ] {
        assert!(first.contains(part), "{part}: {first}");
    }
    stdout(answered(&daemon, "line", &"\n".repeat(12)));
    assert!(
        read_to_string(&file).unwrap().contains("baud = 9600"),
        "a silent port keeps its table"
    );
    assert_eq!(
        read_to_string(daemon.path("msigate.toml.old")).unwrap(),
        old
    );
    assert_eq!(
        read_to_string(daemon.path("msigate.toml.old.2")).unwrap(),
        first
    );
    for name in ["msigate.toml", "msigate.toml.old"] {
        assert_eq!(daemon.path(name).metadata().unwrap().mode() & 0o777, 0o600);
    }
}

#[test]
fn a_page_for_the_network_gets_a_password_that_others_cannot_read() {
    let daemon = Daemon::new("");
    let _line = Pty::plug(daemon.path("line"));
    let setup = daemon.command(&["setup", "--wait", "1"]);
    // The check at the end tries the page's port, so it gets a network of its own.
    let mut alone = std::process::Command::new("unshare");
    alone
        .args(["--map-root-user", "--net"])
        .arg(setup.get_program())
        .args(setup.get_args());
    // A machine with GPIO lines or a sound output is asked more, and those questions refuse a yes.
    let answers = "\n\n\n".to_owned() + &"yes\n\n".repeat(5);
    let said = stdout(fed(
        alone.arg("--port").arg(daemon.path("line")),
        answers.as_bytes(),
    ));
    let file = daemon.path("web-password");
    let password = read_to_string(&file).unwrap();
    assert!(
        password.trim().len() == 16 && said.contains(password.trim()),
        "{said}"
    );
    assert_eq!(file.metadata().unwrap().mode() & 0o777, 0o640);
    assert!(said.contains("ok     web (http://0.0.0.0:8518/)"), "{said}");
}

#[test]
fn a_second_run_loses_no_table_whose_equipment_sends_only_a_position_meanwhile() {
    let mut daemon = Daemon::new(&format!(
        "{}[[egc]]\nport = '{{dir}}/by-id'\n[[nmea]]\nport = '{{dir}}/ecdis'\nname = 'ecdis'\nalerts = 'legacy'",
        own_page()
    ));
    let _lines = [("terminal", 38_400), ("ecdis", 4800)]
        .map(|(name, baud)| equipment(&daemon, name, baud, sentence(FIX)));
    std::os::unix::fs::symlink("terminal", daemon.path("by-id")).unwrap();
    let [terminal, ecdis] =
        ["terminal", "ecdis"].map(|name| daemon.path(name).display().to_string());
    let said = daemon.run(&["setup", "--yes", "--port", &terminal, "--port", &ecdis]);
    assert!(
        said.contains("Replaced or left out, from the old file:\n  [[egc]]"),
        "{said}"
    );
    let new = read_to_string(daemon.path("msigate.toml")).unwrap();
    assert!(
        new.contains(&format!("[[egc]]\nport = \"{terminal}\"\nbaud = 38400")),
        "{new}"
    );
    assert!(new.contains("name = 'ecdis'\nalerts = 'legacy'"), "{new}");
    daemon.start();
    daemon.wait_until_up("egc");
}
