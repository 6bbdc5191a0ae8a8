//! The steps of a transcript, taken against the real binary, mosquitto and mbpoll.

use std::collections::BTreeMap;
use std::fs::File;
use std::net::SocketAddr;
use std::path::Path;
use std::process::{Command, Stdio};

use super::answer::{message_name, printed};
use super::facts::Facts;
use super::{registers, schema};
use crate::modbus::Master;
use crate::rig::audio::named_pipe;
use crate::rig::{Broker, Daemon, FakeClock, Subscriber, free_port, msigate};
use crate::web::http::exchange;

pub(super) struct Session {
    daemon: Daemon,
    clock: FakeClock,
    broker: Option<(Broker, Subscriber)>,
    pipes: Vec<File>,
    page: SocketAddr,
    modbus: u16,
    /// What `$NAME` stands for: addresses, the id of each message, and the instance of the first alert.
    variables: BTreeMap<String, String>,
}

impl Session {
    /// It works in a folder of its own, with a copy of the files of the `release`.
    pub(super) fn new(release: &Path) -> Self {
        let mut daemon = Daemon::new("");
        for file in std::fs::read_dir(release).unwrap().map(Result::unwrap) {
            std::fs::copy(file.path(), daemon.path("").join(file.file_name())).unwrap();
        }
        let (page, modbus) = (([127, 0, 0, 1], free_port()).into(), free_port());
        Self {
            clock: FakeClock::install(&mut daemon, true),
            daemon,
            broker: None,
            pipes: Vec::new(),
            page,
            modbus,
            variables: BTreeMap::from([
                ("PAGE".into(), format!("{page}")),
                ("MODBUS".into(), format!("127.0.0.1:{modbus}")),
            ]),
        }
    }

    pub(super) fn only_reads(step: &str) -> bool {
        ["GET ", "modbus ", "topics", "retained"]
            .iter()
            .any(|verb| step.starts_with(verb))
    }

    /// What the step shows, or why it failed.
    pub(super) fn take(&mut self, step: &str) -> Result<Facts, String> {
        let (verb, rest) = step.split_once(' ').unwrap_or((step, ""));
        if Self::only_reads(step) {
            self.look_up_ids();
        }
        let mut facts = Facts::default();
        match verb {
            "$" => return Ok(printed(rest, &self.shell(rest)?)),
            "GET" | "PUT" | "POST" | "DELETE" => return Ok(self.request(verb, rest)),
            "schema" => return Ok(schema::promises(rest)),
            "keys" => self.check_each_key(rest)?,
            "pipe" => self.pipes.push(named_pipe(&self.daemon.path(rest))),
            "start" => self.start(rest),
            "clock" => self.clock.set_offset(rest.parse().unwrap()),
            "await" => self.wait(rest),
            "modbus" => {
                for register in rest.split(' ') {
                    let value = registers::read(&Master::tcp(self.modbus), register);
                    facts.add("=", format!("{register}={}", self.named(&value)));
                }
            }
            "topics" => {
                let office = &self.broker.as_ref().unwrap().1;
                for publication in office.on(rest) {
                    facts.add("topics", self.named(&publication.topic));
                    match serde_json::from_str(&publication.payload) {
                        Ok(json) => facts.add_fields("$", &json),
                        Err(_) => facts.add("words", format!("{:?}", publication.payload)),
                    }
                }
            }
            "retained" => {
                let kept = self.broker.as_ref().unwrap().0.retained(rest);
                facts.add("any", !kept.is_empty());
                kept.iter()
                    .for_each(|it| facts.add("topics", self.named(&it.topic)));
            }
            _ => panic!("no such step: {step}"),
        }
        Ok(facts)
    }

    fn start(&mut self, tables: &str) {
        let broker = Broker::start();
        let office = broker.subscribe("msi/#");
        self.variables.insert("BROKER".into(), broker.url());
        self.broker = Some((broker, office));
        let tables = std::fs::read_to_string(self.daemon.path(tables)).unwrap();
        self.daemon.configure(&self.expanded(&tables));
        self.daemon.start();
    }

    /// For `alert TITLE`, `COUNT receptions` or `DEVICE STATE`.
    fn wait(&self, what: &str) {
        match what.split_once(' ').unwrap() {
            ("alert", title) => self.daemon.wait_for_alert(title),
            (count, "receptions") => self.daemon.wait_for_receptions(count.parse().unwrap()),
            (device, state) => self.daemon.wait_for_device(device, state),
        };
    }

    fn look_up_ids(&mut self) {
        for message in self.daemon.json(&["list", "--all"]) {
            let id = message["id"].as_str().unwrap();
            self.variables
                .insert(message_name(&message).unwrap(), id.into());
        }
        let instance = self.daemon.status()["alerts"][0]["instance"].to_string();
        self.variables.insert("ALERT".into(), instance);
    }

    fn expanded(&self, text: &str) -> String {
        let put =
            |text: String, (name, value): (_, &String)| text.replace(&format!("${name}"), value);
        self.variables.iter().fold(text.to_owned(), put)
    }

    /// `text`, with `$NAME` in place of an id that ends it.
    fn named(&self, text: &str) -> String {
        let last = text.rsplit('/').next().unwrap();
        let mut ids = self.variables.iter().filter(|(name, _)| *name != "ALERT");
        match ids.find(|(_, id)| *id == last) {
            Some((name, _)) => format!("{}${name}", &text[..text.len() - last.len()]),
            None => text.to_owned(),
        }
    }

    /// What a line of the shell prints. It must succeed.
    fn shell(&self, line: &str) -> Result<String, String> {
        let output = Command::new("sh")
            .arg("-ec")
            .arg(format!("msigate() {{ \"$0\" \"$@\"; }}\n{line}"))
            .arg(msigate().get_program())
            .envs(&self.variables)
            .current_dir(self.daemon.path(""))
            .stdin(Stdio::null())
            .output()
            .unwrap();
        let [printed, error] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        match output.status.success() {
            true => Ok(printed.into()),
            false => Err(format!("{}: {error}", output.status)),
        }
    }

    /// `rest` is the path, and perhaps a body.
    fn request(&self, method: &str, rest: &str) -> Facts {
        let rest = self.expanded(rest);
        let (path, body) = rest.split_once(' ').unwrap_or((&rest, ""));
        let login = ["Authorization: Bearer open-sesame"];
        let reply = exchange(self.page, &format!("{method} {path}"), &login, body).unwrap();
        let mut facts = printed(path, &reply.body);
        facts.add("status", reply.status);
        facts
    }

    /// The file is valid, and is not once any one key has a value of the wrong type. So none is passed over.
    fn check_each_key(&self, file: &str) -> Result<(), String> {
        self.shell(&format!("msigate check --no-devices --config {file}"))?;
        let text = std::fs::read_to_string(self.daemon.path(file)).unwrap();
        for (index, line) in text.lines().enumerate() {
            let Some((key, _)) = line.split_once(" = ") else {
                continue;
            };
            let mut lines: Vec<_> = text.lines().map(String::from).collect();
            lines[index] = format!("{key} = [[[]]]");
            std::fs::write(self.daemon.path("wrong.toml"), lines.join("\n")).unwrap();
            self.shell("msigate check --no-devices --config wrong.toml && exit 1; test $? = 78")
                .map_err(|_| format!("`{key}` in line {} is not read", index + 1))?;
        }
        Ok(())
    }
}
