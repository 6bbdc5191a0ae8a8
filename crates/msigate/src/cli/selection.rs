//! `msigate selection`

use std::collections::BTreeMap;

use msi::Frequency;

use super::{ConfigFile, print, print_json};
use crate::control::Request;

/// Show the stations and subjects that each output selects
#[derive(clap::Args)]
pub(super) struct Selection {
    #[command(flatten)]
    config: ConfigFile,
    /// Print one JSON object, by output, with the EGC selection too
    #[arg(long)]
    json: bool,
}

impl Selection {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let selections: BTreeMap<String, msi::Selection> = self.config.ask(&Request::Selections)?;
        if self.json {
            return print_json(&selections);
        }
        for (output, selection) in &selections {
            print(output)?;
            for frequency in [Frequency::Khz518, Frequency::Khz490, Frequency::Khz4209_5] {
                let (stations, subjects) = selection.navtex(frequency);
                print(&format!(
                    "  {:>10}  stations {:26}  subjects {subjects}",
                    frequency.to_string(),
                    stations.to_string()
                ))?;
            }
        }
        Ok(())
    }
}
