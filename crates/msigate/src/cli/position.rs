//! `msigate position`

use msigate_api::Status;
use msigate_api::view;

use super::{ConfigFile, print, print_json};
use crate::control::Request;

/// Show the ship's position, or give it by hand
#[derive(clap::Args)]
pub(super) struct Position {
    /// Latitude, then longitude: `54-19.5N 003-27.1E`, or `54.325 3.452` with south and west negative
    #[arg(value_name = "POSITION", allow_negative_numbers = true)]
    words: Vec<String>,
    /// When the ship was there, in UTC: `14:05` or `2026-03-04 14:05` [default: now]
    #[arg(long, value_name = "TIME", requires = "words")]
    at: Option<String>,
    #[command(flatten)]
    config: ConfigFile,
    /// Print one JSON object, or null
    #[arg(long)]
    json: bool,
}

impl Position {
    pub(super) fn run(self) -> anyhow::Result<()> {
        if !self.words.is_empty() {
            self.config.ask::<()>(&Request::SetPosition(
                self.words.join(" ").parse()?,
                self.at,
            ))?;
        }
        let status: Status = self.config.ask(&Request::Status)?;
        if self.json {
            print_json(&status.position)
        } else {
            print(&view::position(&status))
        }
    }
}
