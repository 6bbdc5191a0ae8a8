//! Finding what is wrong with a configuration although it has the right types.

use std::collections::BTreeSet;

use msi::Tracker;
use msigate_api::is_gateway_id;
use msigate_net::ValidationError;
use msigate_net::port::Reader;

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
        let (mut taken, mut readers) = (Vec::new(), Vec::<Reader>::new());
        for exclusive in tables.iter().flat_map(|table| table.plugin.ports()) {
            match exclusive {
                Exclusive::Port(port) => taken.push(("port", port.to_string())),
                Exclusive::GpioLine(line) => taken.push(("gpio", line)),
                Exclusive::Read(reader) => {
                    if !shares(&reader, &readers)? {
                        taken.push(("port", reader.port.to_string()));
                    }
                    readers.push(reader);
                }
            }
        }
        distinct(taken.into_iter())?;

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

/// Whether `reader` joins `earlier` tables of other keys on its port.
fn shares(reader: &Reader, earlier: &[Reader]) -> Result<bool, ValidationError> {
    let sharers = || earlier.iter().filter(|other| other.port == reader.port);
    if sharers().any(|other| other.baud.zip(reader.baud).is_some_and(|(a, b)| a != b)) {
        let problem = format!("expected the same in every table on `{}`", reader.port);
        return Err(ValidationError::new("baud", problem));
    }
    Ok(sharers().next().is_some() && sharers().all(|other| other.table != reader.table))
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
