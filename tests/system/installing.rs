//! `check`, `devices` and `manual`, and the files that are shipped. tests/arm tries them on a kernel's own devices.

use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::Output;

use crate::rig::{self, Daemon, Pty};

fn shipped(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(name)
}

#[track_caller]
fn assert_says(output: Output, status: i32, phrases: &[&str]) {
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(output.status.code(), Some(status), "{said}");
    for phrase in phrases {
        assert!(said.contains(phrase), "no `{phrase}` in:\n{said}");
    }
}

fn check_file(file: &Path) -> Output {
    let mut check = rig::msigate();
    check.args(["check", "--no-devices", "--config"]).arg(file);
    check.output().unwrap()
}

#[test]
fn the_default_the_examples_and_the_guide_are_valid() {
    assert_says(check_file(&shipped("etc/msigate.toml")), 0, &["valid"]);
    for example in ["ship", "platform", "shore-monitor"] {
        let file = shipped(&format!("etc/examples/{example}.toml"));
        assert_says(check_file(&file), 0, &["valid"]);
    }
    let guide = std::fs::read_to_string(shipped("docs/guide/install.md")).unwrap();
    let (_, rest) = guide.split_once("```toml").unwrap();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, rest.split_once("```").unwrap().0).unwrap();
    assert_says(check_file(file.path()), 0, &["valid"]);
}

#[test]
fn check_exits_with_78_for_a_wrong_file_and_names_the_key() {
    for (tables, key) in [
        ("[[egc]]\nport = \"/dev/null\"\nbaud = 4801", "egc[0].baud"),
        ("[position]\nroute = \"missing.gpx\"", "position.route"),
    ] {
        assert_says(Daemon::new(tables).output(&["check"]), 78, &[key]);
    }
}

#[test]
fn check_names_every_device_that_does_not_open_with_its_remedy() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let daemon = Daemon::new(&format!(
        r#"
        [[navtex]]
        port = "alsa:hw:CARD=Missing"
        [[egc]]
        port = "/dev/msigate/missing"
        [[nmea]]
        port = "{{dir}}/msigate.toml"
        [[printer]]
        port = "file:{{dir}}/missing/paper"
        [relay]
        chip = "/dev/null"
        line = 1
        [web]
        listen = "{}"
        [mqtt]
        url = "mqtts://localhost"
        ca-file = "missing.pem"
        "#,
        taken.local_addr().unwrap()
    ));
    let phrases = [
        "FAILED navtex (alsa:hw:CARD=Missing)",
        "/dev/msigate/missing does not exist; plug it in",
        "a file or a pipe is `file:PATH`",
        "FAILED printer",
        "/dev/null is not a GPIO chip",
        "another program listens there",
        "missing.pem",
        "7 of 9 checks failed",
    ];
    assert_says(daemon.output(&["check"]), 1, &phrases);
}

#[test]
fn check_tries_the_devices_itself_until_the_daemon_holds_them() {
    let tables = format!(
        "[[egc]]\nport = \"{{dir}}/terminal\"\n[web]\nlisten = \"127.0.0.1:{}\"\n",
        rig::free_port()
    );
    let mut daemon = Daemon::new(&tables);
    let terminal = Pty::plug(daemon.path("terminal"));
    assert_says(daemon.output(&["check"]), 0, &["terminal): opens"]);

    daemon.start();
    daemon.wait_until_up("egc");
    daemon.configure(&(tables + "[[printer]]\nport = \"file:{dir}/paper\""));
    let phrases = ["/): in use by the daemon", "restart the daemon to use it"];
    assert_says(daemon.output(&["check"]), 0, &phrases);
    assert!(!daemon.path("paper").exists());

    drop(terminal);
    daemon.wait_for_device("egc", "down");
    assert_says(daemon.output(&["check"]), 1, &["FAILED egc"]);
}

#[test]
fn devices_has_a_heading_for_each_kind_even_on_a_machine_with_none() {
    let output = rig::msigate().arg("devices").output().unwrap();
    assert_says(output, 0, &["# Sound inputs", "# Serial", "# GPIO lines"]);
}

#[test]
fn the_manual_and_the_completions_know_the_commands_and_their_flags() {
    let share = tempfile::tempdir().unwrap();
    rig::stdout(
        rig::msigate()
            .arg("manual")
            .arg(share.path())
            .output()
            .unwrap(),
    );
    for (file, phrase) in [
        ("man/man1/msigate.1", "msigate\\-decode(1)"),
        ("man/man1/msigate-check.1", "\\-\\-no\\-devices"),
        ("bash-completion/completions/msigate", "--no-devices"),
        ("fish/vendor_completions.d/msigate.fish", "no-devices"),
        ("zsh/site-functions/_msigate", "--no-devices"),
    ] {
        let text = std::fs::read_to_string(share.path().join(file)).unwrap();
        assert!(text.contains(phrase), "{file}");
    }
}
