//! A gateway for fuzz targets: it has no keeper, so it is quick to make and writes nothing.

use std::path::Path;

use msi::{Reception, Record};

use super::Gateway;
use crate::config::Config;
use crate::fuzz::receptions;
use crate::store::Saved;

impl Config {
    /// A configuration with more `tables`, whose store does not exist.
    pub(crate) fn without_store(tables: &str) -> Self {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join("msigate.toml");
        let text = format!("[gateway]\nid = 'fuzz'\nstate-dir = 'no-store'\n{tables}");
        Self::from_text(&text, &file).unwrap()
    }
}

impl Gateway {
    /// It has taken up `records`, and then heard a warning and a distress relay, whose alarm sounds.
    pub(crate) fn in_memory(config: &Config, records: Vec<Record>) -> Self {
        let mut saved = Saved::default();
        saved.records = records;
        let gateway = Self::resume(saved, config, None);
        receptions()
            .into_iter()
            .for_each(|reception| gateway.hear(reception));
        gateway
    }

    pub(crate) fn hear(&self, reception: Reception) {
        self.change(|core, now| {
            core.receive("fuzz", reception, now);
            core.tick(now);
        });
    }
}
