//! `msigate release`

use super::{ConfigFile, print};
use crate::control::Request;

/// Drop the events that wait for an output which is no longer in the configuration
#[derive(clap::Args)]
pub(super) struct Release {
    /// The output's name, as `status` gives it
    output: String,
    #[command(flatten)]
    config: ConfigFile,
}

impl Release {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let events: u64 = self.config.ask(&Request::Release(self.output.clone()))?;
        print(&format!(
            "Released {events} events that waited for {}.",
            self.output
        ))
    }
}
