//! The fleet's feed. docs/reference/mqtt.md has the topics, and docs/guide/fleet.md the office's side.
//!
//! `publisher` runs one connection after another, and feeds each with events, `reports` and `current`.

mod current;
mod ledger;
mod publisher;
mod reports;
mod retention;
mod session;
mod size;

use std::path::Path;

use msi::Selection;
use msigate_core::Feed;
use msigate_net::ValidationError;
use msigate_net::mqtt::Config;

use crate::plugin::{Context, Exclusive, MessageOutput, Plugin, PluginKind, Probe, Stage};

/// The output's name in the log, the status and the selections.
const OUTPUT: &str = "mqtt";

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Uplink
    }

    fn names(&self, _: usize) -> Vec<String> {
        vec![OUTPUT.to_owned()]
    }

    fn ports(&self) -> Vec<Exclusive> {
        Vec::new()
    }

    fn validate(&self) -> Result<(), ValidationError> {
        Config::validate(self)
    }

    fn find_files(&mut self, folder: &Path) -> Result<(), ValidationError> {
        self.paths().for_each(|path| *path = folder.join(&*path));
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        // A second client with the gateway's id would throw the first one off the broker.
        let read_files = || {
            self.connect_options(String::new(), "", jiff::Timestamp::now())?;
            Ok("its settings are usable; the broker is not called".to_owned())
        };
        vec![Probe::new(OUTPUT, &self.url, read_files).intermittent()]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::MessageOutput(self)
    }
}

impl MessageOutput for Config {
    fn selection(&mut self) -> &mut Option<Selection> {
        &mut self.selection
    }

    fn start(&self, context: &mut Context<'_>, feed: Feed) -> anyhow::Result<()> {
        publisher::start(self, context, feed)?;
        Ok(())
    }
}
