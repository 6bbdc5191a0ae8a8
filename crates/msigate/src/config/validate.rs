//! Finding what is wrong with a configuration although it has the right types.

use std::collections::BTreeSet;

use msi::Tracker;
use msigate_api::is_gateway_id;
use msigate_net::ValidationError;

use super::Config;
use crate::plugin::{Exclusive, Stage};

/// No `name` key may have one of these, although their own tables are left out. To add one would refuse a file that works.
const RESERVED_NAMES: [&str; 7] = [
    Tracker::GATEWAY,
    "modbus",
    "mqtt",
    "relay",
    "route",
    "sounder",
    "web",
];

impl Config {
    pub(super) fn validate(&self) -> Result<(), ValidationError> {
        ValidationError::first_of([
            (
                "gateway.id",
                !is_gateway_id(&self.gateway.id),
                "expected 1 to 64 letters, digits, `-`, `_` or `.`",
            ),
            (
                "gateway.store-limit-mb",
                self.gateway.store_limit_mb == 0,
                "expected at least 1",
            ),
        ])?;
        let tables = self.tables();
        for table in &tables {
            table
                .plugin
                .validate()
                .map_err(|error| table.locate(error))?;
        }
        let ports = tables.iter().flat_map(|table| table.plugin.ports());
        distinct(ports.map(|exclusive| match exclusive {
            Exclusive::Port(port) => ("port", port.to_string()),
            Exclusive::GpioLine(line) => ("gpio", line),
        }))?;

        // Two outputs of one name would share a cursor. An output may have an input's name, as it always could.
        let outputs = tables
            .iter()
            .filter(|table| table.plugin.stage() != Stage::Input);
        let names = outputs.flat_map(|table| table.plugin.names(table.index));
        let unused = (RESERVED_NAMES.into_iter())
            .filter(|name| tables.iter().all(|table| table.key != *name));
        distinct(
            unused
                .map(str::to_owned)
                .chain(names)
                .map(|name| ("name", name)),
        )
    }
}

/// Each value comes with the key that it is reported under.
fn distinct(
    mut values: impl Iterator<Item = (&'static str, String)>,
) -> Result<(), ValidationError> {
    let mut seen = BTreeSet::new();
    match values.find(|value| !seen.insert(value.clone())) {
        Some((key, value)) => Err(ValidationError::new(
            key,
            format!("`{value}` is used twice; expected one table for each"),
        )),
        None => Ok(()),
    }
}
