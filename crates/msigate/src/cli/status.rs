//! `msigate status`

use msigate_api::view;

use super::{ConfigFile, print, print_json};
use crate::control::Request;

/// Show the alerts, the receivers, the position and the outputs of the running daemon
#[derive(clap::Args)]
pub(super) struct Status {
    #[command(flatten)]
    config: ConfigFile,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Status {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let status: msigate_api::Status = self.config.ask(&Request::Status)?;
        if self.json {
            print_json(&status)
        } else {
            print(&view::status(&status))
        }
    }
}
