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

use crate::receivers;

/// Where the file is unless `--config` says otherwise.
pub(crate) const DEFAULT_PATH: &str = "/etc/msigate/msigate.toml";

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

impl Config {
    /// Each output that follows the log, by the name of its cursor, with its own selection if it has one.
    fn outputs(&self) -> Vec<(String, Option<&Selection>)> {
        let mut outputs = vec![(Watch::GATEWAY.to_owned(), Some(&self.selection))];
        if let Some(mqtt) = &self.mqtt {
            outputs.push((crate::mqtt::OUTPUT.to_owned(), mqtt.selection.as_ref()));
        }
        for (index, nmea) in self.nmea.iter().enumerate() {
            outputs.extend(
                nmea.sends_messages()
                    .then(|| (nmea.name(index), nmea.selection.as_ref())),
            );
        }
        for (index, printer) in self.printer.iter().enumerate() {
            outputs.push((printer.name(index), printer.selection.as_ref()));
        }
        outputs
    }

    /// The selection that the file gives each output. One with none follows the gateway's.
    pub(crate) fn selections(&self) -> BTreeMap<String, Option<Selection>> {
        self.outputs()
            .into_iter()
            .map(|(name, selection)| (name, selection.cloned()))
            .collect()
    }

    /// This configuration with those parts of `changed` that a reload applies.
    pub(crate) fn reloaded_from(&self, changed: &Self) -> Self {
        let mut reloaded = self.clone();
        reloaded.selection.clone_from(&changed.selection);
        reloaded.position.clone_from(&changed.position);
        reloaded.station.clone_from(&changed.station);
        if let (Some(mqtt), Some(changed)) = (&mut reloaded.mqtt, &changed.mqtt) {
            mqtt.selection.clone_from(&changed.selection);
        }
        for nmea in &mut reloaded.nmea {
            if let Some(changed) = changed
                .nmea
                .iter()
                .find(|changed| changed.port == nmea.port)
            {
                nmea.selection.clone_from(&changed.selection);
            }
        }
        for printer in &mut reloaded.printer {
            if let Some(changed) = changed
                .printer
                .iter()
                .find(|changed| changed.port == printer.port)
            {
                printer.selection.clone_from(&changed.selection);
            }
        }
        reloaded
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
        distinct("egc", self.egc.iter().map(|egc| egc.port.to_string()))?;
        optional("web", self.web.as_ref(), crate::web::Config::validate)?;
        each("nmea", &self.nmea, crate::nmea::Config::validate)?;
        each("printer", &self.printer, crate::printer::Config::validate)?;
        // An output on a receiver's line would send it commands, and take its bytes.
        let written = (self.nmea.iter().map(|nmea| nmea.port.to_string()))
            .chain(self.printer.iter().map(|printer| printer.port.to_string()));
        let read = (self.egc.iter().map(|egc| &egc.port))
            .chain(self.navtex.iter().map(|navtex| &navtex.port));
        let ports = written.chain(read.map(ToString::to_string).collect::<BTreeSet<_>>());
        distinct("port", ports)?;
        distinct(
            "name",
            self.nmea
                .iter()
                .enumerate()
                .map(|(index, nmea)| nmea.name(index)),
        )?;
        distinct("name", self.outputs().into_iter().map(|(name, _)| name))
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
    let plain = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    let wrong =
        name.is_some_and(|name| !(1..=32).contains(&name.len()) || !name.chars().all(plain));
    Mistake::first_of([(
        "name",
        wrong,
        "expected 1 to 32 letters, digits, `-`, `_` or `.`",
    )])
}

/// Whether `id` can name a gateway in a topic.
pub(crate) fn is_gateway_id(id: &str) -> bool {
    let fits_a_topic = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c);
    (1..=64).contains(&id.len()) && id.chars().all(fits_a_topic)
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
