//! The configuration file, and the one list of the plug-ins that it can name.

mod environment;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod load;
mod tables;
#[cfg(test)]
mod tests;
mod validate;

use std::path::PathBuf;

pub(crate) use load::{ConfigError, MAX_FILE_BYTES};
use msi::{Position, Route, Selection, Station};
use msigate_core::{FilterSettings, Settings};
use msigate_net::port::Reader;
use serde::Deserialize;

use self::tables::{Table, Tables, configuration};
use crate::plugin::Plugin;
use crate::{inputs, outputs};

/// Where the file is unless `--config` says otherwise.
pub(crate) const DEFAULT_PATH: &str = "/etc/msigate/msigate.toml";

// Within a stage, plug-ins start and show in the status in this order.
configuration! {
    navtex: Option<inputs::navtex::Receivers>,
    egc: Vec<inputs::egc::Config>,
    relay: Option<outputs::gpio::AlarmRelay>,
    gpio: Option<outputs::gpio::Config>,
    sounder: Option<outputs::sounder::Config>,
    printer: Vec<outputs::printer::Config>,
    nmea: Vec<outputs::nmea::Config>,
    web: Option<msigate_net::http::Config>,
    modbus: Option<outputs::modbus::Config>,
    mqtt: Option<msigate_net::mqtt::Config>,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct GatewayConfig {
    pub(crate) id: String,
    #[serde(default = "default_state_dir")]
    pub(crate) state_dir: PathBuf,
    #[serde(default = "default_store_limit_mb")]
    pub(crate) store_limit_mb: u32,
    /// The file that a time service touches whenever it has set the system's clock.
    #[serde(default = "default_time_sync_file")]
    pub(crate) time_sync_file: PathBuf,
}

/// That of systemd-timesyncd, which Raspberry Pi OS and the Yocto image run.
fn default_time_sync_file() -> PathBuf {
    "/run/systemd/timesync/synchronized".into()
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
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            id: self.gateway.id.clone(),
            state_dir: self.gateway.state_dir.clone(),
            store_limit_mb: self.gateway.store_limit_mb,
        }
    }

    /// The tables that hear messages on a port. Nothing is written to those.
    pub(crate) fn receivers(&self) -> Vec<Reader> {
        let navtex = self.navtex.iter().flat_map(|all| all.readers());
        navtex
            .chain(self.egc.iter().map(|egc| egc.reader()))
            .collect()
    }

    /// What the hub is to filter by, with the `route` that [`Self::route`] has read.
    pub(crate) fn filter(&self, route: Option<Route>) -> FilterSettings {
        let mut config = self.clone();
        let outputs = config
            .tables_mut()
            .into_iter()
            .filter_map(|table| Some((table.feed_name(), table.plugin.kind().selection()?.take())));
        FilterSettings {
            outputs: outputs.collect(),
            selection: config.selection,
            fixed_position: config.position.fixed,
            route,
            stations: config.station,
        }
    }

    /// This configuration with those parts of `changed` that a reload applies.
    pub(crate) fn reloaded_from(&self, changed: &Self) -> Self {
        // An unnamed table's name changes with its place, so one that has a port is known by that.
        let identity = |table: &Table<&mut dyn Plugin>| {
            let ports = table.plugin.ports();
            (
                ports.is_empty().then(|| table.plugin.names(table.index)),
                ports,
            )
        };
        let (mut reloaded, mut changed) = (self.clone(), changed.clone());
        for table in reloaded.tables_mut() {
            let mut others = changed.tables_mut().into_iter();
            if let Some(other) = others.find(|other| identity(other) == identity(&table))
                && let Some(ours) = table.plugin.kind().selection()
                && let Some(theirs) = other.plugin.kind().selection()
            {
                *ours = theirs.take();
            }
        }
        Self {
            selection: changed.selection,
            position: changed.position,
            station: changed.station,
            ..reloaded
        }
    }
}
