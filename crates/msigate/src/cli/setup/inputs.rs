//! Finding the ports, and listening to each.

use std::path::Path;
use std::time::Duration;

use anyhow::{anyhow, ensure};
use msigate_net::port::Port;

use super::card::{self, Sound};
use super::dialogue::Dialogue;
use super::line::{self, Traffic};
use super::new_file::NewFile;
use super::roles::{ROLES, choose_card, choose_line};
use crate::access;
use crate::cli::devices::{self, Kind};
use crate::cli::print;

/// A port to listen to.
pub(super) struct Candidate {
    pub(super) port: Port,
    description: String,
}

enum Heard {
    Card(Vec<Sound>),
    Line(Traffic),
}

impl Candidate {
    pub(super) fn named(port: Port) -> Self {
        Self {
            description: port.to_string(),
            port,
        }
    }

    fn listen(&self, wait: Duration) -> anyhow::Result<Heard> {
        match &self.port {
            Port::Alsa(name) => card::listen(name).map(Heard::Card),
            port => line::listen(port, wait).map(Heard::Line),
        }
    }
}

/// This machine's sound inputs and free serial ports, and any others that the user names.
pub(super) fn find(dialogue: &Dialogue) -> anyhow::Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    for (port, description) in [Kind::SoundInput, Kind::Serial]
        .into_iter()
        .flat_map(devices::ports)
    {
        let Some(port) = port else {
            print(&format!("Left out: {description}"))?;
            continue;
        };
        let description = format!("{port} ({description})");
        match holder(&port) {
            Some(program) => print(&format!(
                "Left out: {description}, which {program} has open"
            ))?,
            None => {
                print(&format!("Found: {description}"))?;
                candidates.push(Candidate { port, description });
            }
        }
    }
    let question = "Another port, such as tcp:HOST:PORT or gpsd:127.0.0.1:2947";
    while let Some(port) = dialogue.ask_optional(question, |answer| {
        let port: Port = answer
            .parse()
            .map_err(|expected: String| anyhow!(expected))?;
        ensure!(
            !matches!(port, Port::Udp(_)),
            "`udp:` only sends; expected `udp-listen:ADDRESS:PORT`"
        );
        Ok(port)
    })? {
        candidates.push(Candidate::named(port));
    }
    Ok(candidates)
}

/// The other program that has the serial line open, such as gpsd. Listening would take its bytes.
fn holder(port: &Port) -> Option<String> {
    let Port::Serial(path) = port else {
        return None;
    };
    let device = path.canonicalize().ok()?;
    let holds = |process: &&std::path::PathBuf| {
        let files = access::nodes(&process.join("fd"), "");
        files
            .iter()
            .any(|file| file.read_link().is_ok_and(|target| target == device))
    };
    let name = |process: &std::path::PathBuf| std::fs::read_to_string(process.join("comm")).ok();
    let processes = access::nodes(Path::new("/proc"), "");
    let mut names = processes.iter().filter(holds).filter_map(name);
    // The daemon is asked itself, and stops the setup.
    names
        .find(|name| name.trim() != "msigate")
        .map(|name| name.trim().to_owned())
}

/// Each device once, under its first name.
pub(super) fn distinct(candidates: Vec<Candidate>) -> Vec<Candidate> {
    let mut kept: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        if !kept
            .iter()
            .any(|it| it.port.is_same_device(&candidate.port))
        {
            kept.push(candidate);
        }
    }
    kept
}

/// Listens to all `candidates` at once, and adds the tables that the user chooses for them.
pub(super) fn choose(
    dialogue: &Dialogue,
    candidates: &[Candidate],
    wait_s: u16,
    new: &mut NewFile,
) -> anyhow::Result<()> {
    if candidates.is_empty() {
        return print("There is no sound card and no serial port to listen to.");
    }
    let wait = Duration::from_secs(wait_s.into());
    print(
        "\nListening. Nothing is sent. Turn the radio on, and have each terminal print a message if it can.",
    )?;
    let heard: Vec<_> = std::thread::scope(|scope| {
        let listeners = Vec::from_iter(
            candidates
                .iter()
                .map(|it| scope.spawn(move || it.listen(wait))),
        );
        listeners
            .into_iter()
            .flat_map(|listener| listener.join())
            .collect()
    });
    let (mut frequencies, mut roles) = (vec!["4209.5", "490", "518"], Some(ROLES));
    for (candidate, mut heard) in candidates.iter().zip(heard) {
        if !matches!(candidate.port, Port::Alsa(_))
            && let Some(roles) = roles.take()
        {
            print(roles)?;
        }
        loop {
            print(&format!("\n{}", candidate.description))?;
            let port = &candidate.port;
            let is_settled = match heard {
                Ok(Heard::Card(sounds)) => {
                    choose_card(dialogue, port, &sounds, &mut frequencies, new)?
                }
                Ok(Heard::Line(traffic)) => {
                    choose_line(dialogue, port, &traffic, &traffic.to_string(), new)?
                }
                Err(fault) if matches!(port, Port::Alsa(_)) => !dialogue.confirm(
                    &format!("  It cannot be heard: {fault:#}\n  Try again?"),
                    false,
                )?,
                Err(fault) => choose_line(
                    dialogue,
                    port,
                    &Traffic::default(),
                    &format!("nothing, as it does not open: {fault:#}"),
                    new,
                )?,
            };
            if is_settled {
                break;
            }
            heard = candidate.listen(wait);
        }
    }
    Ok(())
}
