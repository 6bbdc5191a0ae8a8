//! `msigate show`

use msigate_api::Detail;
use msigate_api::view;

use super::{ConfigFile, print, print_json};
use crate::control::Request;

/// Show a message, its receptions and why it was passed on or held back, and mark it as read
#[derive(clap::Args)]
pub(super) struct Show {
    /// The message's id, as `list` gives it
    id: String,
    #[command(flatten)]
    config: ConfigFile,
    /// Print the message object, with the receptions and the reason added
    #[arg(long)]
    json: bool,
}

impl Show {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let detail: Detail = self.config.ask(&Request::Show(self.id.as_str().into()))?;
        if self.json {
            print_json(&detail)
        } else {
            print(&view::detail(&detail))
        }
    }
}
