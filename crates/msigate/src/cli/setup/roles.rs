//! Asking what is connected to a port, and adding its tables.

use anyhow::{anyhow, ensure};
use msigate_net::port::{Baud, Input, Port};

use super::card::Sound;
use super::dialogue::{Dialogue, one_of};
use super::line::Traffic;
use super::new_file::NewFile;
use super::table::Table;
use crate::cli::devices::key;
use crate::cli::print;

pub(super) const ROLES: &str = "
For each port, say what is connected. For a multiplexer, give several of the first three.
  navtex   the ship's own NAVTEX receiver
  egc      a satellite terminal, or a demodulator
  gps      position and time; nothing is sent to it
  bridge   an ECDIS or an alert panel, which is sent messages and alerts
  printer  a printer
  none     nothing for msigate
  again    listen to it again";
const READ_ROLES: [&str; 3] = ["navtex", "egc", "gps"];

/// Returns false if the user wants it listened to again. `unused` has the frequencies to suggest, the first last.
pub(super) fn choose_card(
    dialogue: &Dialogue,
    port: &Port,
    sounds: &[Sound],
    unused: &mut Vec<&str>,
    new: &mut NewFile,
) -> anyhow::Result<bool> {
    let (mut left, mut tables) = (unused.clone(), Vec::new());
    for sound in sounds {
        let label = match sound.channel {
            None => "Heard".to_owned(),
            Some(number @ 1..=2) => format!("Heard on the {}", ["left", "right"][number - 1]),
            Some(number) => format!("Heard on channel {number}"),
        };
        print(&format!("  {label}: {sound}"))?;
        let suggestion = left
            .last()
            .copied()
            .filter(|_| sound.is_live())
            .unwrap_or("none");
        let question =
            "  Its radio's frequency in kHz (518, 490, 4209.5), none, or again to listen again";
        let words = ["518", "490", "4209.5", "none", "again"];
        match dialogue.ask(question, suggestion, |answer| one_of(answer, &words))? {
            "again" => return Ok(false),
            "none" => {}
            khz => {
                left.retain(|other| *other != khz);
                let mut keys = vec![key("port", port), format!("frequency-khz = {khz}")];
                keys.extend(sound.channel.map(|number| format!("channel = {number}")));
                tables.push((
                    format!("NAVTEX from a radio's audio.\n{label} at the setup: {sound}."),
                    keys,
                ));
            }
        }
    }
    *unused = left;
    for (comment, keys) in tables {
        new.add("[[navtex]]", &comment, &keys);
    }
    Ok(true)
}

/// Returns false if the user wants it listened to again.
pub(super) fn choose_line(
    dialogue: &Dialogue,
    port: &Port,
    (traffic, heard): (&Traffic, &str),
    old: &[Table],
    new: &mut NewFile,
) -> anyhow::Result<bool> {
    print(&format!("  Heard: {heard}"))?;
    let is_gpsd = matches!(port, Port::Gpsd(_));
    let found = [
        traffic.navtex.is_some() && !is_gpsd,
        traffic.egc.is_some() && !is_gpsd,
        traffic.has_position() || is_gpsd,
    ];
    // What the old file had there may merely have been silent.
    let mut before = Vec::from_iter(old.iter().map(Table::role));
    let suggestion = match before[..] {
        [output @ ("bridge" | "printer")] => output.to_owned(),
        _ => {
            before
                .iter_mut()
                .filter(|role| **role == "bridge")
                .for_each(|role| *role = "gps");
            let roles = READ_ROLES
                .into_iter()
                .zip(found)
                .filter(|(role, is)| *is || before.contains(role));
            let roles = Vec::from_iter(roles.map(|(role, _)| role));
            if roles.is_empty() {
                "none".to_owned()
            } else {
                roles.join(" ")
            }
        }
    };
    let roles = dialogue.ask("  What is connected", &suggestion, |answer| {
        roles(answer, port)
    })?;
    if roles == ["again"] || roles == ["none"] {
        return Ok(roles == ["none"]);
    }
    let slowest = if roles.contains(&"gps") || roles == ["bridge"] {
        4800
    } else {
        0
    };
    let baud = match traffic
        .baud
        .map(Baud::bits_per_second)
        .filter(|&baud| baud >= slowest)
    {
        None if matches!(port, Port::Serial(_)) => {
            Some(dialogue.ask("  Its speed in baud", "4800", |answer| {
                let baud = Baud::try_from(
                    answer
                        .parse::<u32>()
                        .map_err(|_| anyhow!("expected a number"))?,
                );
                let baud = baud
                    .map_err(|expected| anyhow!(expected))?
                    .bits_per_second();
                ensure!(baud >= slowest, "expected at least {slowest}");
                Ok(baud)
            })?)
        }
        found => found,
    };
    for role in roles {
        let mut keys = vec![key("port", port)];
        keys.extend(baud.map(|baud| format!("baud = {baud}")));
        let (heading, comment) = match role {
            "navtex" => (
                "[[navtex]]",
                "The ship's own NAVTEX receiver. Its format is recognised, and it is never written to.",
            ),
            "egc" => (
                "[[egc]]",
                "A satellite terminal or a demodulator. Its format is recognised, and it is never written to.",
            ),
            "bridge" => (
                "[[nmea]]",
                "An ECDIS or an alert panel: messages and alerts out; position, time and commands in.",
            ),
            "printer" => ("[[printer]]", "A printer."),
            _ => {
                keys.extend(["messages = []".to_owned(), key("alerts", "none")]);
                (
                    "[[nmea]]",
                    "Position and time. No messages or alerts are sent here.",
                )
            }
        };
        new.add(
            heading,
            &format!("{comment}\nHeard at the setup: {heard}."),
            &keys,
        );
    }
    Ok(true)
}

fn roles(answer: &str, port: &Port) -> anyhow::Result<Vec<&'static str>> {
    let all = ["navtex", "egc", "gps", "bridge", "printer", "none", "again"];
    let words = answer
        .split([' ', ',', '+'])
        .filter(|word| !word.is_empty());
    let given: Vec<_> = words
        .map(|word| one_of(word, &all))
        .collect::<Result<_, _>>()?;
    let roles = Vec::from_iter(all.into_iter().filter(|role| given.contains(role)));
    ensure!(!roles.is_empty(), "expected {}", all.join(", "));
    let is_read = |role: &&str| READ_ROLES.contains(role);
    ensure!(
        roles.len() == 1 || roles.iter().all(is_read),
        "only navtex, egc and gps can share a port"
    );
    if roles.contains(&"navtex") || roles.contains(&"egc") {
        Input::suits(port).map_err(|expected| anyhow!(expected))?;
    }
    let is_output = roles == ["bridge"] || roles == ["printer"];
    ensure!(
        !is_output || !matches!(port, Port::Gpsd(_) | Port::UdpListen(_)),
        "nothing can be sent to this port"
    );
    Ok(roles)
}
