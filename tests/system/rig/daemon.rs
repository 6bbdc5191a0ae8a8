//! The daemon under test, in a folder of its own.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use rustix::process::Signal;
use serde_json::Value;
use tempfile::TempDir;

use super::{Lines, Process, Pty, msigate, stdout, wait_for};

pub(crate) struct Daemon {
    process: Option<Process>,
    /// The log of the last start.
    pub(crate) log: Lines,
    environment: Vec<(String, OsString)>,
    folder: TempDir,
}

impl Daemon {
    /// A gateway `mv-test` that has not started. `tables` follows the keys of `[gateway]`, and `{dir}` in it is the folder.
    pub(crate) fn new(tables: &str) -> Self {
        let daemon = Self {
            process: None,
            log: Lines::default(),
            environment: Vec::new(),
            folder: TempDir::new().unwrap(),
        };
        daemon.configure(tables);
        daemon
    }

    /// A running gateway with a terminal, whose line is returned.
    pub(crate) fn with_terminal(tables: &str) -> (Self, Pty) {
        let mut daemon = Self::new(&format!("{tables}\n[[egc]]\nport = '{{dir}}/terminal'"));
        let terminal = Pty::plug(daemon.path("terminal"));
        daemon.start();
        daemon.wait_until_up("egc");
        (daemon, terminal)
    }

    /// Writes the configuration file again.
    pub(crate) fn configure(&self, tables: &str) {
        let text = format!(
            "[gateway]\nid = 'mv-test'\nstate-dir = '{{dir}}/state'\ntime-sync-file = '{{dir}}/synchronized'\n{tables}\n"
        );
        std::fs::write(
            self.path("msigate.toml"),
            text.replace("{dir}", self.folder.path().to_str().unwrap()),
        )
        .unwrap();
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Sets a variable for every later start and command.
    pub(crate) fn env(&mut self, name: &str, value: impl Into<OsString>) {
        self.environment.push((name.to_owned(), value.into()));
    }

    /// `msigate ARGUMENTS --config FILE`
    pub(crate) fn command(&self, arguments: &[&str]) -> Command {
        let mut command = msigate();
        command
            .args(arguments)
            .arg("--config")
            .arg(self.path("msigate.toml"))
            .envs(self.environment.clone());
        command
    }

    /// Starts it, and waits until it is ready. Its devices may not be open yet.
    #[track_caller]
    pub(crate) fn start(&mut self) {
        self.start_as(self.command(&["run"]));
    }

    /// The same, with 96 MB for its heap and its threads' stacks. To ask for more is its end.
    #[track_caller]
    pub(crate) fn start_capped(&mut self) {
        let daemon = self.command(&["run"]);
        let mut capped = Command::new("prlimit");
        capped.arg("--data=96000000").arg(daemon.get_program());
        capped.args(daemon.get_args());
        self.start_as(capped);
    }

    /// The same, by a command that ends by executing the daemon.
    #[track_caller]
    pub(crate) fn start_as(&mut self, mut command: Command) {
        let mut process = Process::spawn(command.stdin(Stdio::null()).stderr(Stdio::piped()));
        self.log = Lines::collect(process.0.stderr.take().unwrap());
        wait_for("the daemon to start", || {
            assert_eq!(process.0.try_wait().unwrap(), None, "the daemon ended");
            self.log.with("keeps the watch").pop()
        });
        self.process = Some(process);
    }

    pub(crate) fn pid(&self) -> u32 {
        self.process.as_ref().unwrap().0.id()
    }

    pub(crate) fn signal(&self, signal: Signal) {
        self.process.as_ref().unwrap().signal(signal);
    }

    /// Stops it with SIGTERM, which must go cleanly.
    #[track_caller]
    pub(crate) fn stop(&mut self) {
        let mut process = self.process.take().unwrap();
        process.signal(Signal::TERM);
        let status = wait_for("the daemon to stop", || process.0.try_wait().unwrap());
        assert!(status.success(), "{status}");
    }

    /// Kills it with no warning.
    pub(crate) fn kill(&mut self) {
        self.process = None;
    }

    pub(crate) fn output(&self, arguments: &[&str]) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// What a command prints. It must succeed.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &[&str]) -> String {
        stdout(self.output(arguments))
    }

    /// The objects that a command prints with `--json`.
    #[track_caller]
    pub(crate) fn json(&self, arguments: &[&str]) -> Vec<Value> {
        self.run(&[arguments, &["--json"]].concat())
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    #[track_caller]
    pub(crate) fn status(&self) -> Value {
        self.json(&["status"]).remove(0)
    }

    /// Waits for a status of which `holds` is true.
    #[track_caller]
    pub(crate) fn wait_for(&self, what: &str, holds: impl Fn(&Value) -> bool) -> Value {
        wait_for(what, || Some(self.status()).filter(&holds))
    }

    /// Waits until the receiver or output `name` is in `state`, and returns its status.
    #[track_caller]
    pub(crate) fn wait_for_device(&self, name: &str, state: &str) -> Value {
        wait_for(&format!("{name} to be {state}"), || {
            let status = self.status();
            let mut devices = ["receivers", "outputs"]
                .into_iter()
                .flat_map(|kind| status[kind].as_array().unwrap());
            devices
                .find(|device| device["name"] == name && device["state"] == state)
                .cloned()
        })
    }

    #[track_caller]
    pub(crate) fn wait_until_up(&self, name: &str) {
        self.wait_for_device(name, "up");
    }

    /// Waits until `count` receptions have come since the last start.
    #[track_caller]
    pub(crate) fn wait_for_receptions(&self, count: u64) -> Value {
        self.wait_for(&format!("{count} receptions"), |status| {
            status["counters"]["receptions"].as_u64() >= Some(count)
        })
    }

    /// Waits for an alert with this title, and returns it.
    #[track_caller]
    pub(crate) fn wait_for_alert(&self, title: &str) -> Value {
        wait_for(title, || {
            self.status()["alerts"]
                .as_array()
                .unwrap()
                .iter()
                .find(|alert| alert["title"] == title)
                .cloned()
        })
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the daemon's log:\n{}", self.log.all().join("\n"));
        }
    }
}
