//! Finding the ports, and listening to each.

use std::path::Path;
use std::time::Duration;

use anyhow::{anyhow, ensure};
use msigate_net::port::{Baud, Port};

use super::card::{self, Sound};
use super::dialogue::Dialogue;
use super::line::{self, Traffic};
use super::new_file::NewFile;
use super::old_file::{OldFile, offer};
use super::roles::{ROLES, choose_card, choose_line};
use super::table::Table;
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
pub(super) fn distinct(candidates: Vec<Candidate>) -> anyhow::Result<Vec<Candidate>> {
    let mut kept: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        match kept
            .iter()
            .find(|it| it.port.is_same_device(&candidate.port))
        {
            Some(first) => print(&format!(
                "Left out: {}, which is {}",
                candidate.port, first.port
            ))?,
            None => kept.push(candidate),
        }
    }
    Ok(kept)
}

/// Listens to all `candidates` at once, and adds the tables that the user chooses for them.
pub(super) fn choose(
    dialogue: &Dialogue,
    candidates: &[Candidate],
    wait_s: u16,
    old: &mut OldFile,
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
        let port = match (&candidate.port, &heard) {
            (Port::Tcp(endpoint), Ok(Heard::Line(traffic))) if traffic.is_gpsd => {
                &Port::Gpsd(endpoint.clone())
            }
            (port, _) => port,
        };
        let tables = old.take_on(port);
        if !tables.is_empty() {
            print(&format!(
                "\n{}\n  Heard: {}",
                candidate.description,
                described(&heard)
            ))?;
            if offer(&tables, is_served_by(&heard, &tables), dialogue, new)? {
                let kept = Vec::from_iter(
                    tables
                        .iter()
                        .map(|table| table.get("frequency-khz").unwrap_or("518".into())),
                );
                frequencies.retain(|khz| {
                    !(matches!(port, Port::Alsa(_)) && kept.iter().any(|it| it == khz))
                });
                continue;
            }
        }
        if !matches!(port, Port::Alsa(_))
            && let Some(roles) = roles.take()
        {
            print(roles)?;
        }
        loop {
            print(&format!("\n{}", candidate.description))?;
            let said = described(&heard);
            let is_settled = match heard {
                Ok(Heard::Card(sounds)) => {
                    choose_card(dialogue, port, &sounds, &mut frequencies, new)?
                }
                Ok(Heard::Line(traffic)) => {
                    choose_line(dialogue, port, (&traffic, &said), &tables, new)?
                }
                Err(_) if matches!(port, Port::Alsa(_)) => {
                    !dialogue.confirm(&format!("  Heard: {said}\n  Try again?"), false)?
                }
                Err(_) => choose_line(dialogue, port, (&Traffic::default(), &said), &tables, new)?,
            };
            if is_settled {
                break;
            }
            heard = candidate.listen(wait);
        }
    }
    Ok(())
}

fn described(heard: &anyhow::Result<Heard>) -> String {
    match heard {
        Ok(Heard::Card(sounds)) => Vec::from_iter(sounds.iter().map(Sound::to_string)).join(" / "),
        Ok(Heard::Line(traffic)) if traffic.is_gpsd => "gpsd".to_owned(),
        Ok(Heard::Line(traffic)) => traffic.to_string(),
        Err(fault) => format!("nothing, as it does not open: {fault:#}"),
    }
}

/// Whether nothing that was heard speaks against `tables`. That a terminal was silent does not.
fn is_served_by(heard: &anyhow::Result<Heard>, tables: &[Table]) -> bool {
    let Ok(Heard::Line(traffic)) = heard else {
        return true;
    };
    let baud = tables
        .iter()
        .find_map(|table| table.get("baud")?.parse::<u32>().ok());
    let baud = baud.unwrap_or(Baud::default().bits_per_second());
    let has = |role| tables.iter().any(|table| table.role() == role);
    let reads_all =
        (traffic.navtex.is_none() || has("navtex")) && (traffic.egc.is_none() || has("egc"));
    let is_bridge = tables.len() == 1 && has("bridge");
    traffic
        .baud
        .is_none_or(|heard| heard.bits_per_second() == baud)
        && (reads_all || is_bridge)
}
