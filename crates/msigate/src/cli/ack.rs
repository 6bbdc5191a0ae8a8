//! `msigate ack`

use msigate_api::view;

use super::{ConfigFile, print, print_json};
use crate::control::{Acknowledged, Request};

/// Acknowledge the alarm and any other warning, and print the messages that raised them
#[derive(clap::Args)]
pub(super) struct Ack {
    /// Acknowledge only the alarm of this message
    id: Option<String>,
    #[command(flatten)]
    config: ConfigFile,
    /// Print each alert and its message as one JSON object a line
    #[arg(long)]
    json: bool,
}

impl Ack {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let all: Vec<Acknowledged> = self
            .config
            .ask(&Request::Acknowledge(self.id.as_deref().map(Into::into)))?;
        if self.json {
            return all.iter().try_for_each(print_json);
        }
        if all.is_empty() {
            return print("Nothing waits to be acknowledged.");
        }
        all.iter()
            .try_for_each(|Acknowledged { alert, message }| match message {
                Some(entry) => print(&format!(
                    "Acknowledged: {}\n{}\n",
                    alert.title,
                    view::message(&entry.message)
                )),
                None => print(&format!(
                    "Acknowledged: {}: {}",
                    alert.title, alert.description
                )),
            })
    }
}
