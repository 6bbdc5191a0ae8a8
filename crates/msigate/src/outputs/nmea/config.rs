//! One `[[nmea]]` table.

use std::collections::BTreeMap;
use std::net::{Ipv4Addr, SocketAddr};

use iec61162::{Alf, Talker};
use msi::{AlertKind, Path, Selection};
use msigate_net::ValidationError;
use msigate_net::port::{Baud, Network, Pace, Port, Reader, SerialSettings, Wiring};
use serde::{Deserialize, Deserializer};

use crate::plugin::{check_device_name, device_name};

/// The IEC 61162-450 groups MISC, NAVD, TIME, CAM1 and CAM2, which carry position, time and commands.
const USUAL_GROUPS: [u8; 5] = [1, 4, 7, 19, 20];

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) port: Port,
    name: Option<String>,
    baud: Option<Baud>,
    messages: Option<Vec<Path>>,
    pub(crate) selection: Option<Selection>,
    alerts: Option<AlertFormat>,
    #[serde(default, rename = "override")]
    pub(super) overrides: BTreeMap<AlertKind, Override>,
    #[serde(default = "navtex_talker", deserialize_with = "talker")]
    pub(super) talker: Talker,
    #[serde(default = "central_panel")]
    pub(super) panel: String,
    #[serde(default = "yes")]
    pub(super) position: bool,
    #[serde(default = "yes")]
    pub(super) commands: bool,
    #[serde(default)]
    pub(super) allow_ack: bool,
    #[serde(default)]
    pub(super) obey_nrm_reports: bool,
    receive: Option<bool>,
    listen: Option<Vec<SocketAddr>>,
    interface: Option<Ipv4Addr>,
    source_number: Option<u16>,
    pub(super) alert_group: Option<SocketAddr>,
    /// A receiver's table names the same port.
    #[serde(skip)]
    pub(crate) is_shared: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum AlertFormat {
    /// ALF, ALC, ARC and ACN.
    Bam,
    /// ALR and ACK.
    Legacy,
    None,
}

/// What one bridge calls a kind of alert.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Override {
    pub(super) identifier: Option<u32>,
    pub(super) manufacturer: Option<String>,
    pub(super) title: Option<String>,
}

fn navtex_talker() -> Talker {
    Talker::NAVTEX
}

fn central_panel() -> String {
    "CA".to_owned()
}

fn yes() -> bool {
    true
}

fn talker<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Talker, D::Error> {
    String::deserialize(deserializer)?
        .parse()
        .map_err(serde::de::Error::custom)
}

impl Config {
    /// The name of the table at `index`, in the status and for its cursor.
    pub(crate) fn name(&self, index: usize) -> String {
        device_name(self.name.as_deref(), "nmea", index)
    }

    /// Whether it follows the log.
    pub(crate) fn sends_messages(&self) -> bool {
        !self.messages().is_empty() && !matches!(self.port, Port::UdpListen(_))
    }

    fn is_read_only(&self) -> bool {
        self.is_shared || matches!(self.port, Port::Gpsd(_))
    }

    pub(super) fn messages(&self) -> &[Path] {
        match &self.messages {
            Some(paths) => paths,
            None if self.is_read_only() => &[],
            None => &[Path::Navtex, Path::Egc],
        }
    }

    pub(super) fn alerts(&self) -> AlertFormat {
        match self.alerts {
            Some(format) => format,
            None if self.is_read_only() => AlertFormat::None,
            None => AlertFormat::Bam,
        }
    }

    /// Whether it has messages or alerts to send.
    pub(crate) fn sends(&self) -> bool {
        self.sends_messages()
            || (self.alerts() != AlertFormat::None && !matches!(self.port, Port::UdpListen(_)))
    }

    /// Whether not even a query is answered. A file is read if there is nothing to write to it.
    pub(super) fn only_listens(&self) -> bool {
        self.is_read_only() || (matches!(self.port, Port::File(_)) && !self.sends())
    }

    /// A port that is not trusted with commands could end a distress by a message, too.
    pub(super) fn receives(&self) -> bool {
        self.receive.unwrap_or(self.commands)
    }

    pub(super) fn reader(&self) -> Reader {
        Reader {
            table: "nmea",
            port: self.port.clone(),
            baud: self.baud,
        }
    }

    pub(super) fn bits_per_second(&self) -> u32 {
        Pace::rate(&self.port, self.baud)
    }

    /// The digits of its name on an IEC 61162-450 network, if it is on one.
    pub(super) fn source_number(&self) -> Option<u16> {
        self.source_number.or(self.is_450_group().then_some(1))
    }

    fn is_450_group(&self) -> bool {
        let (Port::Udp(endpoint) | Port::UdpListen(endpoint)) = &self.port else {
            return false;
        };
        matches!(endpoint.parse(), Ok(SocketAddr::V4(group)) if matches!(group.ip().octets(), [239, 192, 0, 1..=64]))
    }

    pub(crate) fn wiring(&self) -> Wiring {
        let usual = USUAL_GROUPS
            .into_iter()
            .filter(|_| self.is_450_group() && matches!(self.port, Port::Udp(_)))
            .map(|group| SocketAddr::from(([239, 192, 0, group], 60_000 + u16::from(group))));
        Wiring {
            serial: SerialSettings {
                baud: self.baud.unwrap_or_default(),
                ..SerialSettings::default()
            },
            network: Network {
                listen: self.listen.clone().unwrap_or_else(|| usual.collect()),
                interface: self.interface,
            },
        }
    }

    pub(super) fn check(&self) -> Result<(), ValidationError> {
        let udp = matches!(self.port, Port::Udp(_) | Port::UdpListen(_));
        let only_udp = "expected only with a `udp:` or `udp-listen:` port";
        let legacy = self.alerts() == AlertFormat::Legacy;
        let unwritten =
            "a port that a receiver reads, or gpsd, is never written to; expected no such key";
        ValidationError::first_of([
            (
                "port",
                matches!(self.port, Port::Alsa(_)),
                "expected a port that carries bytes, not a sound card",
            ),
            (
                "baud",
                self.bits_per_second() < 4800,
                "expected at least 4800",
            ),
            (
                "messages",
                self.is_read_only() && !self.messages().is_empty(),
                unwritten,
            ),
            (
                "alerts",
                self.is_read_only() && self.alerts() != AlertFormat::None,
                unwritten,
            ),
            (
                "listen",
                self.is_shared && self.listen.is_some(),
                "expected only on a port that no receiver reads",
            ),
            (
                "panel",
                !self.panel.is_empty() && self.panel.parse::<Talker>().is_err(),
                "expected a talker such as \"CA\", or \"\" for none",
            ),
            (
                "selection",
                self.selection.is_some() && !self.sends_messages(),
                "expected only on a port that sends messages",
            ),
            (
                "allow-ack",
                self.allow_ack && !(legacy && self.commands && self.sends_messages()),
                "expected only with `alerts = \"legacy\"`, on a port that sends messages and takes commands",
            ),
            ("listen", self.listen.is_some() && !udp, only_udp),
            ("interface", self.interface.is_some() && !udp, only_udp),
            (
                "source-number",
                self.source_number.is_some() && !udp,
                only_udp,
            ),
            (
                "source-number",
                matches!(self.source_number, Some(0 | 9999..)),
                "expected 1 to 9998",
            ),
            (
                "alert-group",
                self.alert_group.is_some() && !matches!(self.port, Port::Udp(_)),
                "expected only with a `udp:` port",
            ),
        ])?;
        check_device_name(self.name.as_deref())?;
        self.overrides.iter().try_for_each(|(kind, changed)| {
            let table = format!("override.{}", msigate_api::view::name(kind));
            changed
                .validate(legacy)
                .map_err(|error| error.within(&table))
        })
    }
}

impl Override {
    fn validate(&self, legacy: bool) -> Result<(), ValidationError> {
        let (identifiers, longest_title) = if legacy {
            (0..=999, 50)
        } else {
            (1..=9_999_999, Alf::LONGEST_TITLE)
        };
        let is_mnemonic =
            |text: &String| text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_uppercase());
        let is_title = |text: &String| {
            (1..=longest_title).contains(&text.len())
                && text.bytes().all(|byte| (b' '..=b'~').contains(&byte))
        };
        ValidationError::first_of([
            (
                "identifier",
                self.identifier
                    .is_some_and(|identifier| !identifiers.contains(&identifier)),
                &format!("expected {} to {}", identifiers.start(), identifiers.end()),
            ),
            (
                "manufacturer",
                self.manufacturer.is_some() && legacy,
                "ALR has none; expected only with `alerts = \"bam\"`",
            ),
            (
                "manufacturer",
                !self.manufacturer.iter().all(is_mnemonic),
                "expected three capitals",
            ),
            (
                "title",
                !self.title.iter().all(is_title),
                &format!("expected 1 to {longest_title} ASCII characters"),
            ),
        ])
    }
}
