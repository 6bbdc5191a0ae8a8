//! The questions that no listening can answer: the position, the alarm and the web page.

use anyhow::{Context, ensure};
use msi::Position;

use super::dialogue::Dialogue;
use super::new_file::{NewFile, PASSWORD_FILE};
use crate::cli::devices::{self, Kind, key};
use crate::cli::print;
use crate::outputs::gpio;

/// Asks about each table that `new` does not have yet.
pub(super) fn choose(dialogue: &Dialogue, new: &mut NewFile) -> anyhow::Result<()> {
    print("")?;
    if !new.has("nmea") && !new.has("position") {
        position(dialogue, new)?;
    }
    if !new.has("relay") && !gpio::chips().is_empty() {
        relay(dialogue, new)?;
    }
    if !new.has("sounder") {
        sounder(dialogue, new)?;
    }
    if !new.has("web") {
        page(dialogue, new)?;
    }
    Ok(())
}

fn position(dialogue: &Dialogue, new: &mut NewFile) -> anyhow::Result<()> {
    let question = "No port gives the position. If it never moves, as on a platform, give it (56-33.0N 003-12.6E)";
    match dialogue.ask_optional(question, |answer| Ok(answer.parse::<Position>()?))? {
        Some(position) => {
            let fixed = format!(
                "fixed = {{ lat = {:.5}, lon = {:.5} }}",
                position.lat(),
                position.lon()
            );
            new.add(
                "[position]",
                &format!("It never moves from {position}."),
                &[fixed],
            );
            Ok(())
        }
        None => {
            print("  Until it has a position, the gateway passes on the warnings of every area.")
        }
    }
}

fn relay(dialogue: &Dialogue, new: &mut NewFile) -> anyhow::Result<()> {
    let mut taken = Vec::new();
    let mut ask = |question: &str| {
        let line = dialogue.ask_optional(question, |name| {
            let lines = devices::gpio_settings();
            let is_named = |setting: &&Vec<String>| {
                let line = setting.last().map(|line| line.replace('"', ""));
                line.is_some_and(|line| line.eq_ignore_ascii_case(&format!("line = {name}")))
            };
            let line = lines
                .iter()
                .find(is_named)
                .context("no such line; `sudo msigate devices` lists them")?;
            ensure!(!taken.contains(line), "that line is taken");
            Ok(line.clone())
        })?;
        taken.extend(line.clone());
        anyhow::Ok(line)
    };
    let Some(mut keys) = ask("The alarm relay's GPIO line (GPIO17 in the manual's wiring)")? else {
        return Ok(());
    };
    let is_low = dialogue.confirm("  Does the relay switch on when its input is low?", false)?;
    keys.push(format!("active-low = {is_low}"));
    new.add(
        "[relay]",
        "The alarm relay: on from a distress or urgency message until an officer acknowledges it.",
        &keys,
    );
    if new.has("gpio") {
        return Ok(());
    }
    if let Some(keys) = ask("  The heartbeat's line (GPIO22 in the manual's wiring)")? {
        new.add(
            "[gpio.heartbeat]",
            "Pulses once a second while the gateway is healthy.",
            &keys,
        );
    }
    if let Some(mut keys) = ask("  The line of a button to ground (GPIO25 in the manual's wiring)")?
    {
        keys.push("active-low = true".to_owned());
        new.add("[gpio.button]", "Acknowledges the alarm.", &keys);
    }
    Ok(())
}

fn sounder(dialogue: &Dialogue, new: &mut NewFile) -> anyhow::Result<()> {
    let outputs = devices::ports(Kind::SoundOutput).into_iter();
    let outputs =
        Vec::from_iter(outputs.filter_map(|(port, description)| Some((port?, description))));
    if outputs.is_empty() {
        return Ok(());
    }
    for ((port, description), number) in outputs.iter().zip(1..) {
        print(&format!("  {number}  {port} ({description})"))?;
    }
    let chosen = dialogue.ask_optional(
        "The number of the sound output that is to play the alarm",
        |answer| {
            let place = answer
                .parse::<usize>()
                .ok()
                .and_then(|number| number.checked_sub(1));
            (place.and_then(|place| outputs.get(place)))
                .with_context(|| format!("expected 1 to {}, or none", outputs.len()))
        },
    )?;
    if let Some((port, _)) = chosen {
        new.add(
            "[sounder]",
            "The alarm's tones, on a loudspeaker.",
            &[key("port", port)],
        );
    }
    Ok(())
}

fn page(dialogue: &Dialogue, new: &mut NewFile) -> anyhow::Result<()> {
    if dialogue.confirm(
        "Open the officer's web page to the ship's network, with a password?",
        false,
    )? {
        let keys = [
            key("listen", "0.0.0.0:8518"),
            key("password-file", PASSWORD_FILE),
        ];
        new.add(
            "[web]",
            "The officer's web page, for the ship's network. A change needs the password.",
            &keys,
        );
        new.needs_password = true;
    } else {
        new.add(
            "[web]",
            "The officer's web page, for a browser on this machine alone.",
            &[key("listen", "127.0.0.1:8518")],
        );
    }
    Ok(())
}
