//! `msigate run`

use super::ConfigFile;
use crate::daemon;

/// Run the gateway, until SIGTERM. SIGHUP reloads the selections, the position and the stations
#[derive(clap::Args)]
pub(super) struct Run {
    #[command(flatten)]
    config: ConfigFile,
}

impl Run {
    pub(super) fn run(self) -> anyhow::Result<()> {
        daemon::run(self.config.load()?, &self.config.path, async |_| {
            std::future::pending().await
        })
    }
}
