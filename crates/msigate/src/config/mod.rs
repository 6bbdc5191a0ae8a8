//! The configuration file. Each part of the daemon defines its own table.

mod environment;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod load;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

pub(crate) use load::{ConfigError, Mistake};
use msi::{Position, Selection, Station, Watch};
use serde::Deserialize;

use crate::port::Port;
use crate::receivers;

/// Where the file is unless `--config` says otherwise.
pub(crate) const DEFAULT_PATH: &str = "/etc/msigate/msigate.toml";

/// The names that the gateway's own parts have in the status and in alerts.
const RESERVED_NAMES: [&str; 7] = [
    Watch::GATEWAY,
    crate::mqtt::OUTPUT,
    "modbus",
    "relay",
    "route",
    "sounder",
    "web",
];

/// The whole file. A table that is left out is off.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) gateway: GatewayConfig,
    #[serde(default)]
    pub(crate) selection: Selection,
    #[serde(default)]
    pub(crate) position: PositionConfig,
    #[serde(default)]
    pub(crate) station: Vec<Station>,
    #[serde(default)]
    pub(crate) navtex: Vec<receivers::navtex::Config>,
    #[serde(default)]
    pub(crate) egc: Vec<receivers::egc::Config>,
    pub(crate) relay: Option<crate::gpio::Pin>,
    #[serde(default)]
    pub(crate) gpio: crate::gpio::Config,
    pub(crate) sounder: Option<crate::sounder::Config>,
    pub(crate) modbus: Option<crate::modbus::Config>,
    pub(crate) mqtt: Option<crate::mqtt::Config>,
    pub(crate) web: Option<crate::web::Config>,
    #[serde(default)]
    pub(crate) nmea: Vec<crate::nmea::Config>,
    #[serde(default)]
    pub(crate) printer: Vec<crate::printer::Config>,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct GatewayConfig {
    pub(crate) id: String,
    #[serde(default = "default_state_dir")]
    pub(crate) state_dir: PathBuf,
    #[serde(default = "default_store_limit_mb")]
    pub(crate) store_limit_mb: u32,
}

fn default_state_dir() -> PathBuf {
    "/var/lib/msigate".into()
}

/// Decades of a ship's traffic, and a small part of the smallest memory card.
fn default_store_limit_mb() -> u32 {
    500
}

#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct PositionConfig {
    pub(crate) fixed: Option<Position>,
    /// A GPX or RTZ file of the planned voyage.
    pub(crate) route: Option<PathBuf>,
}

/// An output that follows the log.
struct Output<'a> {
    /// That of its cursor.
    name: String,
    /// What it is known by in a reload, since an unnamed table's name changes with its place.
    port: Option<&'a Port>,
    selection: &'a mut Option<Selection>,
}

impl Config {
    fn outputs(&mut self) -> impl Iterator<Item = Output<'_>> {
        let mqtt = self.mqtt.iter_mut().map(|mqtt| Output {
            name: crate::mqtt::OUTPUT.to_owned(),
            port: None,
            selection: &mut mqtt.selection,
        });
        let nmea = (self.nmea.iter_mut().enumerate())
            .filter(|(_, nmea)| nmea.sends_messages())
            .map(|(index, nmea)| Output {
                name: nmea.name(index),
                port: Some(&nmea.port),
                selection: &mut nmea.selection,
            });
        let printers = (self.printer.iter_mut().enumerate()).map(|(index, printer)| Output {
            name: printer.name(index),
            port: Some(&printer.port),
            selection: &mut printer.selection,
        });
        mqtt.chain(nmea).chain(printers)
    }

    /// The selection that the file gives the gateway and each output. One with none follows the gateway's.
    pub(crate) fn selections(&self) -> BTreeMap<String, Option<Selection>> {
        let own = (Watch::GATEWAY.to_owned(), Some(self.selection.clone()));
        (self.clone().outputs())
            .map(|output| (output.name, output.selection.take()))
            .chain([own])
            .collect()
    }

    /// This configuration with those parts of `changed` that a reload applies.
    pub(crate) fn reloaded_from(&self, changed: &Self) -> Self {
        let (mut reloaded, mut changed) = (self.clone(), changed.clone());
        for output in reloaded.outputs() {
            if let Some(changed) = changed.outputs().find(|other| other.port == output.port) {
                *output.selection = changed.selection.take();
            }
        }
        Self {
            selection: changed.selection,
            position: changed.position,
            station: changed.station,
            ..reloaded
        }
    }

    /// Finds what is wrong although it has the right type.
    fn validate(&self) -> Result<(), Mistake> {
        if !is_gateway_id(&self.gateway.id) {
            return Err(Mistake::new(
                "gateway.id",
                "expected 1 to 64 letters, digits, `-`, `_` or `.`",
            ));
        }
        if self.gateway.store_limit_mb == 0 {
            return Err(Mistake::new(
                "gateway.store-limit-mb",
                "expected at least 1",
            ));
        }
        optional("mqtt", self.mqtt.as_ref(), crate::mqtt::Config::validate)?;
        receivers::navtex::validate(&self.navtex)?;
        optional(
            "sounder",
            self.sounder.as_ref(),
            crate::sounder::Config::validate,
        )?;
        optional(
            "modbus",
            self.modbus.as_ref(),
            crate::modbus::Config::validate,
        )?;
        distinct(
            "gpio",
            self.gpio
                .pins(self.relay.as_ref())
                .map(|(_, pin)| pin.to_string()),
        )?;
        each("egc", &self.egc, receivers::egc::Config::validate)?;
        optional("web", self.web.as_ref(), crate::web::Config::validate)?;
        each("nmea", &self.nmea, crate::nmea::Config::validate)?;
        each("printer", &self.printer, crate::printer::Config::validate)?;
        distinct("port", self.ports().map(ToString::to_string))?;
        distinct("name", self.names())
    }

    /// Two parts on one line would each get some of its bytes, and an output would send a terminal commands.
    fn ports(&self) -> impl Iterator<Item = &Port> {
        let navtex = receivers::navtex::first_on_each_port(&self.navtex);
        (navtex.map(|(_, navtex)| &navtex.port))
            .chain(self.egc.iter().map(|egc| &egc.port))
            .chain(self.nmea.iter().map(|nmea| &nmea.port))
            .chain(self.printer.iter().map(|printer| &printer.port))
            .chain(self.modbus.iter().map(|modbus| &modbus.port))
    }

    /// Two parts of one name would share a cursor, and clear each other's alerts.
    fn names(&self) -> impl Iterator<Item = String> {
        let nmea = (self.nmea.iter().enumerate()).map(|(index, nmea)| nmea.name(index));
        let printers =
            (self.printer.iter().enumerate()).map(|(index, printer)| printer.name(index));
        let lines = self.gpio.pins(None).map(|(name, _)| name);
        let own = RESERVED_NAMES.into_iter().chain(lines);
        own.map(str::to_owned).chain(nmea).chain(printers)
    }
}

/// The name of the output or receiver at `index` among the tables of its `kind`, unless it is `named`.
pub(crate) fn output_name(named: Option<&str>, kind: &str, index: usize) -> String {
    match (named, index) {
        (Some(name), _) => name.to_owned(),
        (None, 0) => kind.to_owned(),
        (None, _) => format!("{kind}-{}", index + 1),
    }
}

pub(crate) fn check_output_name(name: Option<&str>) -> Result<(), Mistake> {
    let wrong = name.is_some_and(|name| !is_plain_name(name, 32));
    Mistake::first_of([(
        "name",
        wrong,
        "expected 1 to 32 letters, digits, `-`, `_` or `.`",
    )])
}

/// Whether `id` can name a gateway in a topic.
pub(crate) fn is_gateway_id(id: &str) -> bool {
    is_plain_name(id, 64)
}

/// Whether `name` needs no escape in a topic, a sentence or a URL.
fn is_plain_name(name: &str, longest: usize) -> bool {
    let plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    (1..=longest).contains(&name.len()) && name.chars().all(plain)
}

/// Validates each table of the array `key`.
fn each<T>(
    key: &str,
    tables: &[T],
    validate: fn(&T) -> Result<(), Mistake>,
) -> Result<(), Mistake> {
    let mut tables = tables.iter().enumerate();
    tables.try_for_each(|(index, table)| {
        validate(table).map_err(|mistake| mistake.within(&format!("{key}[{index}]")))
    })
}

/// Validates the table `key`, if it is there.
fn optional<T>(
    key: &str,
    table: Option<&T>,
    validate: fn(&T) -> Result<(), Mistake>,
) -> Result<(), Mistake> {
    table
        .map_or(Ok(()), validate)
        .map_err(|mistake| mistake.within(key))
}

fn distinct(key: &str, mut names: impl Iterator<Item = String>) -> Result<(), Mistake> {
    let mut seen = BTreeSet::new();
    match names.find(|name| !seen.insert(name.clone())) {
        Some(name) => Err(Mistake::new(
            key,
            format!("`{name}` is used twice; expected one table for each"),
        )),
        None => Ok(()),
    }
}
