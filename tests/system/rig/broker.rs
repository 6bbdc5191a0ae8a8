//! A real mosquitto on a loopback port, with `mosquitto_sub` as its subscriber.

use std::net::TcpStream;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use super::{Lines, Process, free_port, stdout, wait_for};

/// A topic that subscribers hear besides their own, to learn that they have caught up.
pub(super) const MARK: &str = "rig/mark";

pub(crate) struct Broker {
    process: Option<Process>,
    /// The log of the last start.
    pub(crate) log: Lines,
    /// The port that lets anybody in.
    pub(crate) port: u16,
    folder: TempDir,
}

impl Broker {
    /// A running broker, which keeps sessions and retained messages through a stop.
    pub(crate) fn start() -> Self {
        Self::with("")
    }

    /// The same, with more lines in its configuration.
    pub(crate) fn with(settings: &str) -> Self {
        let mut broker = Self {
            process: None,
            log: Lines::default(),
            port: free_port(),
            folder: TempDir::new().unwrap(),
        };
        broker.configure(settings);
        broker.resume();
        broker
    }

    /// Writes the configuration for the next start.
    pub(crate) fn configure(&self, settings: &str) {
        let (port, folder) = (self.port, self.folder.path().display());
        // Started by root, mosquitto would become a user that cannot read the folder.
        let text = format!(
            "per_listener_settings true\nuser root\npersistence true\npersistence_location {folder}/\n\
             max_queued_messages 0\nset_tcp_nodelay true\nlistener {port} 127.0.0.1\nallow_anonymous true\n{settings}\n"
        );
        std::fs::write(self.path("mosquitto.conf"), text).unwrap();
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub(crate) fn url(&self) -> String {
        format!("mqtt://127.0.0.1:{}", self.port)
    }

    /// The `[mqtt]` table of a gateway that publishes here, and soon tries again. More keys may follow it.
    pub(crate) fn table(&self) -> String {
        format!("[mqtt]\nurl = '{}'\nmax-retry-s = 1\n", self.url())
    }

    /// Starts it again, on the same port.
    pub(crate) fn resume(&mut self) {
        let (process, log) = mosquitto(&self.path("mosquitto.conf"), self.port);
        (self.process, self.log) = (Some(process), log);
    }

    pub(crate) fn stop(&mut self) {
        self.process.take().unwrap().stop();
    }

    pub(crate) fn signal(&self, signal: rustix::process::Signal) {
        self.process.as_ref().unwrap().signal(signal);
    }

    /// Makes a stopped broker lose its sessions and retained messages.
    pub(crate) fn forget(&self) {
        std::fs::remove_file(self.path("mosquitto.db")).unwrap();
    }

    /// Subscribes, and waits for the retained messages. The subscriber misses nothing when the broker is stopped and resumed.
    pub(crate) fn subscribe(&self, filter: &str) -> Subscriber {
        Subscriber::start(address(self.port), filter)
    }

    /// What it retains under `filter` at this moment.
    pub(crate) fn retained(&self, filter: &str) -> Vec<Publication> {
        self.subscribe(filter).all()
    }

    /// Publishes at QoS 1.
    pub(crate) fn publish(&self, topic: &str, payload: &str, retain: bool) {
        let mut command = client("mosquitto_pub", &address(self.port));
        std::fs::write(self.path("payload"), payload).unwrap();
        command
            .args(["-t", topic, "-f"])
            .arg(self.path("payload"))
            .args(retain.then_some("-r"));
        stdout(command.output().unwrap());
    }
}

/// Runs mosquitto until `port` is open, and gives its log.
pub(super) fn mosquitto(configuration: &std::path::Path, port: u16) -> (Process, Lines) {
    let path = format!("{}:/usr/sbin", std::env::var("PATH").unwrap());
    let mut command = Command::new("mosquitto");
    let mut process = Process::spawn(
        command
            .env("PATH", path)
            .arg("-c")
            .arg(configuration)
            .stderr(Stdio::piped()),
    );
    let log = Lines::collect(process.0.stderr.take().unwrap());
    wait_for("mosquitto to start", || {
        assert_eq!(process.0.try_wait().unwrap(), None, "{:?}", log.all());
        TcpStream::connect(("127.0.0.1", port)).ok()
    });
    (process, log)
}

/// The arguments that take mosquitto's clients to `port`.
pub(super) fn address(port: u16) -> Vec<String> {
    ["-h", "127.0.0.1", "-p", &port.to_string()]
        .map(String::from)
        .into()
}

pub(super) fn client(program: &str, arguments: &[String]) -> Command {
    let mut command = Command::new(program);
    command.args(arguments).args(["-q", "1"]);
    command
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Publication {
    pub(crate) topic: String,
    pub(crate) payload: String,
}

impl Publication {
    #[track_caller]
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.payload).unwrap()
    }
}

pub(crate) struct Subscriber {
    lines: Lines,
    arguments: Vec<String>,
    _process: Process,
}

impl Subscriber {
    pub(super) fn start(arguments: Vec<String>, filter: &str) -> Self {
        let mut command = client("mosquitto_sub", &arguments);
        command.args(["-t", filter, "-t", MARK, "-F", "%t %p", "-c", "-i"]);
        command.arg(format!("rig-{}", fastrand::u64(..)));
        let mut process = Process::spawn(command.stdout(Stdio::piped()));
        let subscriber = Self {
            lines: Lines::collect(process.0.stdout.take().unwrap()),
            arguments,
            _process: process,
        };
        subscriber.catch_up();
        subscriber
    }

    /// Waits until it has whatever the broker has taken so far.
    pub(crate) fn catch_up(&self) {
        let mark = fastrand::u64(..).to_string();
        wait_for("the subscriber to catch up", || {
            _ = client("mosquitto_pub", &self.arguments)
                .args(["-t", MARK, "-m", &mark])
                .output();
            self.lines.with(&mark).pop()
        });
    }

    /// Everything so far, in order of arrival.
    pub(crate) fn all(&self) -> Vec<Publication> {
        let publication = |line: String| {
            let (topic, payload) = line.split_once(' ')?;
            (topic != MARK).then(|| Publication {
                topic: topic.to_owned(),
                payload: payload.to_owned(),
            })
        };
        self.lines
            .all()
            .into_iter()
            .filter_map(publication)
            .collect()
    }

    /// What has come on topics that hold `part`.
    pub(crate) fn on(&self, part: &str) -> Vec<Publication> {
        self.all()
            .into_iter()
            .filter(|publication| publication.topic.contains(part))
            .collect()
    }

    /// The events so far, redeliveries included.
    pub(crate) fn events(&self) -> Vec<Value> {
        self.on("/event/").iter().map(Publication::json).collect()
    }

    /// Waits for `count` distinct events, and gives each as it first came.
    #[track_caller]
    pub(crate) fn wait_for_events(&self, count: usize) -> Vec<Value> {
        wait_for(&format!("{count} events"), || {
            let (mut events, mut seen) = (self.events(), std::collections::BTreeSet::new());
            events.retain(|event| seen.insert(format!("{} {}", event["epoch"], event["seq"])));
            (events.len() >= count).then_some(events)
        })
    }

    /// Waits for the first publication whose topic holds `part` and whose payload holds `text`.
    #[track_caller]
    pub(crate) fn wait_for(&self, part: &str, text: &str) -> Publication {
        wait_for(&format!("{text:?} on {part}"), || {
            self.on(part)
                .into_iter()
                .find(|publication| publication.payload.contains(text))
        })
    }
}
