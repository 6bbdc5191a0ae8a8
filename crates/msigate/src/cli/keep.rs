//! `msigate keep`

use super::ConfigFile;
use crate::control::Request;

/// Tag a message, so that the store keeps it for good
#[derive(clap::Args)]
pub(super) struct Keep {
    /// The message's id, as `list` gives it
    id: String,
    /// Take the tag off
    #[arg(long)]
    undo: bool,
    #[command(flatten)]
    config: ConfigFile,
}

impl Keep {
    pub(super) fn run(self) -> anyhow::Result<()> {
        self.config
            .ask(&Request::Keep(self.id.as_str().into(), !self.undo))
    }
}
