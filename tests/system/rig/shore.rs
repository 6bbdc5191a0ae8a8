//! The fleet's brokers as etc/mosquitto has them, with only their folders and addresses changed.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use super::broker::{MARK, address, client, mosquitto};
use super::{Lines, Process, Subscriber, free_port, msigate, stdout};

pub(crate) const OFFICE_PASSWORD: &str = "open-sesame-42";

fn shipped(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../etc/mosquitto")
        .join(name)
}

pub(crate) struct Shore {
    process: Option<Process>,
    pub(crate) log: Lines,
    pub(crate) ship_port: u16,
    pub(crate) office_port: u16,
    folder: TempDir,
}

impl Shore {
    pub(crate) fn start() -> Self {
        let mut shore = Self {
            process: None,
            log: Lines::default(),
            ship_port: free_port(),
            office_port: free_port(),
            folder: TempDir::new().unwrap(),
        };
        shore.issue(&["ca"]);
        shore.issue(&["broker", "127.0.0.1"]);
        let mut passwords = Command::new("mosquitto_passwd");
        passwords
            .args(["-c", "-b"])
            .arg(shore.path("passwords"))
            .args(["office", OFFICE_PASSWORD]);
        stdout(passwords.output().unwrap());
        let acl = std::fs::read_to_string(shipped("shore.acl")).unwrap();
        std::fs::write(
            shore.path("shore.acl"),
            format!("{acl}topic readwrite {MARK}\n"),
        )
        .unwrap();
        let listeners = [("8883", shore.ship_port), ("8884", shore.office_port)];
        shore.adapt(
            "shore.conf",
            &listeners.map(|(usual, port)| {
                (
                    format!("listener {usual}"),
                    format!("listener {port} 127.0.0.1"),
                )
            }),
        );
        shore.resume();
        shore
    }

    /// Copies a shipped configuration, and gives it a folder for its state.
    fn adapt(&self, name: &str, changes: &[(String, String)]) {
        let state = self.path(&format!("{name}.state/"));
        std::fs::create_dir_all(&state).unwrap();
        let mut text = std::fs::read_to_string(shipped(name)).unwrap();
        text = text.replace(
            "/etc/mosquitto/msigate",
            self.folder.path().to_str().unwrap(),
        );
        text = text.replace("/var/lib/mosquitto/", state.to_str().unwrap());
        for (usual, changed) in changes {
            assert!(text.contains(usual), "{name} has no {usual}");
            text = text.replace(usual, changed);
        }
        std::fs::write(self.path(name), format!("user root\n{text}")).unwrap();
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn issue(&self, arguments: &[&str]) {
        let mut command = Command::new(shipped("issue-certificate"));
        stdout(
            command
                .args(arguments)
                .current_dir(&self.folder)
                .output()
                .unwrap(),
        );
    }

    pub(crate) fn resume(&mut self) {
        let (process, log) = mosquitto(&self.path("shore.conf"), self.office_port);
        (self.process, self.log) = (Some(process), log);
    }

    #[allow(dead_code, reason = "the fleet benchmark uses it")]
    pub(crate) fn pid(&self) -> u32 {
        self.process.as_ref().unwrap().0.id()
    }

    pub(crate) fn stop(&mut self) {
        self.process.take().unwrap().stop();
    }

    /// The `[mqtt]` table that docs/guide/fleet.md gives, with the certificate that was issued to `ship`.
    pub(crate) fn table(&self, ship: &str) -> String {
        let (port, folder) = (self.ship_port, self.folder.path().display());
        format!(
            "[mqtt]\nurl = 'mqtts://127.0.0.1:{port}'\nprotocol = '5'\nca-file = '{folder}/ca.crt'\n\
             cert-file = '{folder}/{ship}.crt'\nkey-file = '{folder}/{ship}.key'\n"
        )
    }

    /// Starts the broker on board of `ship`, which listens on `port`.
    pub(crate) fn bridge(&self, ship: &str, port: u16) -> Process {
        let changes = [
            ("mv-example", ship.to_owned()),
            ("listener 1883", format!("listener {port}")),
            (
                "shore.example:8883",
                format!("127.0.0.1:{}", self.ship_port),
            ),
        ];
        self.adapt(
            "ship.conf",
            &changes.map(|(usual, changed)| (usual.to_owned(), changed)),
        );
        mosquitto(&self.path("ship.conf"), port).0
    }

    fn arguments(&self, port: u16, more: [&str; 4]) -> Vec<String> {
        let trust = [
            "--cafile".to_owned(),
            self.path("ca.crt").display().to_string(),
        ];
        [address(port), trust.into(), more.map(String::from).into()].concat()
    }

    pub(crate) fn office(&self, filter: &str) -> Subscriber {
        Subscriber::start(
            self.arguments(self.office_port, ["-u", "office", "-P", OFFICE_PASSWORD]),
            filter,
        )
    }

    /// `mosquitto_pub` or `mosquitto_sub` with the certificate of `ship`.
    pub(crate) fn as_ship(&self, ship: &str, program: &str) -> Command {
        let [cert, key] =
            ["crt", "key"].map(|kind| self.path(&format!("{ship}.{kind}")).display().to_string());
        client(
            program,
            &self.arguments(self.ship_port, ["--cert", &cert, "--key", &key]),
        )
    }

    /// `msigate watch`, as the office.
    pub(crate) fn watch(&self) -> Command {
        let mut command = msigate();
        command.args([
            "watch",
            &format!("mqtts://127.0.0.1:{}", self.office_port),
            "--ca-file",
        ]);
        command
            .arg(self.path("ca.crt"))
            .env("MSIGATE_MQTT_PASSWORD", OFFICE_PASSWORD);
        command
    }
}
