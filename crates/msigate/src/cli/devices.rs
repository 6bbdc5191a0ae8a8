//! `msigate devices`

mod serial;

use std::path::Path;

use alsa::{Ctl, Direction};
use gpio_cdev::Chip;
use msigate_net::port::Port;
use rustix::fs::Access;
use serde::Serialize;

use super::{print, print_json};
use crate::access;
use crate::outputs::gpio;

/// List the sound cards, serial ports and GPIO lines, as the configuration file would name them
#[derive(clap::Args)]
pub(super) struct Devices {
    /// Print one JSON object for each device
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    SoundInput,
    SoundOutput,
    Serial,
    Printer,
    Gpio,
}

const HEADINGS: [(Kind, &str); 5] = [
    (Kind::SoundInput, "Sound inputs, for [[navtex]]"),
    (Kind::SoundOutput, "Sound outputs, for [sounder]"),
    (
        Kind::Serial,
        "Serial ports, for [[egc]], [[nmea]], [[navtex]], [[printer]] and [modbus]",
    ),
    (Kind::Printer, "USB printers, for [[printer]]"),
    (
        Kind::Gpio,
        "GPIO lines, for the alarm relay in [relay], and [gpio.*]",
    ),
];

#[derive(Serialize)]
struct Device {
    kind: Kind,
    /// The keys that name it, as lines of TOML. There are none for a device that cannot be looked into.
    setting: Vec<String>,
    description: String,
    #[serde(skip)]
    port: Option<Port>,
}

impl Device {
    fn port(kind: Kind, port: &str, description: String) -> Self {
        Self {
            kind,
            setting: vec![key("port", port)],
            port: port.parse().ok(),
            description,
        }
    }

    fn closed(kind: Kind, description: String) -> Self {
        Self {
            kind,
            setting: Vec::new(),
            port: None,
            description,
        }
    }
}

impl Devices {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let mut devices = sound_devices();
        devices.extend(serial::ports(Path::new("/")));
        devices.extend(usb_printers());
        devices.extend(gpio_lines());
        if self.json {
            return devices.iter().try_for_each(print_json);
        }
        let sections = HEADINGS.map(|(kind, heading)| {
            let of_kind = devices.iter().filter(|device| device.kind == kind);
            section(heading, of_kind)
        });
        print(&sections.join("\n\n"))
    }
}

/// The sound or serial devices of one `kind`, each with its description. One that must not be opened has no port.
pub(super) fn ports(kind: Kind) -> Vec<(Option<Port>, String)> {
    let all = sound_devices()
        .into_iter()
        .chain(serial::ports(Path::new("/")));
    let of_kind = all.filter(|device| device.kind == kind);
    of_kind
        .map(|device| (device.port, device.description))
        .collect()
}

/// The keys that name each GPIO line, its `line` last.
pub(super) fn gpio_settings() -> Vec<Vec<String>> {
    gpio_lines().into_iter().map(|line| line.setting).collect()
}

/// Keys that only repeat those of the device before, as a line's chip does, are left out.
fn section<'a>(heading: &str, devices: impl Iterator<Item = &'a Device>) -> String {
    let (mut lines, mut shared_before) = (vec![format!("# {heading}")], &[][..]);
    for device in devices {
        let Some((own, shared)) = device.setting.split_last() else {
            lines.push(format!("# {}", device.description));
            continue;
        };
        if std::mem::replace(&mut shared_before, shared) != shared {
            lines.extend_from_slice(shared);
        }
        lines.push(format!("{own:40} # {}", device.description));
    }
    if lines.len() == 1 {
        lines.push("# none found".to_owned());
    }
    lines.join("\n")
}

/// A line of TOML. A string of JSON is one of TOML too.
pub(super) fn key(name: &str, value: impl std::fmt::Display) -> String {
    format!("{name} = {}", serde_json::Value::from(value.to_string()))
}

/// Cards go by their names, since their numbers change with the order in which they are found.
fn sound_devices() -> Vec<Device> {
    _ = alsa::Output::local_error_handler();
    // ALSA passes over a card that it may not open.
    let mut devices: Vec<_> = access::nodes(Path::new("/dev/snd"), "controlC")
        .iter()
        .filter_map(|node| access::check(node, Access::READ_OK).err())
        .map(|refusal| Device::closed(Kind::SoundInput, refusal.to_string()))
        .collect();
    for card in alsa::card::Iter::new().flatten() {
        devices.extend(on_card(&card).unwrap_or_else(|error| {
            let description = format!("card {}: {error}", card.get_index());
            vec![Device::closed(Kind::SoundInput, description)]
        }));
    }
    devices
}

fn on_card(card: &alsa::Card) -> alsa::Result<Vec<Device>> {
    let control = Ctl::from_card(card, false)?;
    let info = control.card_info()?;
    let (id, name) = (info.get_id()?, info.get_name()?);
    let mut devices = Vec::new();
    for number in alsa::ctl::PcmDeviceIter::new(&control) {
        let number = number?;
        for (kind, direction, plugin) in [
            (Kind::SoundInput, Direction::Capture, "hw"),
            (Kind::SoundOutput, Direction::Playback, "plughw"),
        ] {
            if let Ok(stream) = control.pcm_info(number, 0, direction) {
                let port = card_port(plugin, id, number);
                let description = format!("{name}, {}", stream.get_name()?);
                devices.push(Device::port(kind, &port, description));
            }
        }
    }
    Ok(devices)
}

fn card_port(plugin: &str, id: &str, number: u32) -> String {
    // A Raspberry Pi's HDMI takes only IEC958 frames, which its `sysdefault` makes and `plughw` does not.
    if id.starts_with("vc4hdmi") {
        return format!("alsa:sysdefault:CARD={id}");
    }
    format!("alsa:{plugin}:CARD={id},DEV={number}")
}

fn usb_printers() -> impl Iterator<Item = Device> {
    let nodes = access::nodes(Path::new("/dev/usb"), "lp");
    nodes.into_iter().map(|node| {
        let port = format!("file:{}", node.display());
        Device::port(Kind::Printer, &port, "USB printer".to_owned())
    })
}

/// A line goes by its name if no other has it, since a kernel update can renumber the chips.
fn gpio_lines() -> Vec<Device> {
    let (mut devices, mut lines) = (Vec::new(), Vec::new());
    for path in gpio::chips() {
        let chip = access::check(&path, Access::READ_OK).and_then(|()| Ok(Chip::new(&path)?));
        match chip {
            Ok(chip) => lines.extend(chip.lines().filter_map(|line| line.info().ok())),
            Err(refusal) => devices.push(Device::closed(Kind::Gpio, refusal.to_string())),
        }
    }
    for info in &lines {
        let (chip, number) = (info.line().chip(), info.line().offset());
        let path = chip.path().display().to_string();
        let is_alone = |name: &&str| {
            let namesakes = lines.iter().filter(|other| other.name() == Some(name));
            namesakes.count() == 1 && name.parse::<u32>().is_err()
        };
        let setting = match info.name().filter(is_alone) {
            Some(name) => vec![key("line", name)],
            None => vec![key("chip", &path), format!("line = {number}")],
        };
        let user = match info.consumer() {
            Some(consumer) => format!(", in use by {consumer}"),
            None if info.is_kernel() => ", in use by the kernel".to_owned(),
            None => String::new(),
        };
        devices.push(Device {
            kind: Kind::Gpio,
            port: None,
            setting,
            description: format!("{path} line {number}{user}"),
        });
    }
    devices
}

#[cfg(test)]
mod tests {
    #[test]
    fn hdmi_sound_is_offered_by_the_name_that_works() {
        let port = |id| super::card_port("plughw", id, 0);
        assert_eq!(port("vc4hdmi0"), "alsa:sysdefault:CARD=vc4hdmi0");
        assert_eq!(port("Headphones"), "alsa:plughw:CARD=Headphones,DEV=0");
    }
}
