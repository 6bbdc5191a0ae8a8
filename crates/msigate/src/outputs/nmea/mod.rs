//! IEC 61162 ports: messages and alerts out; position, time and commands in.
//!
//! All that a port decides is in its `session`, which does no I/O. Its `task` joins it to the
//! port and to the gateway.

mod alerts;
mod config;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod incoming;
mod messages;
mod misplaced;
mod outbox;
mod panel;
mod requests;
mod session;
mod task;
mod time;
mod vessels;

use std::path::Path;

pub(crate) use config::Config;
pub(crate) use misplaced::GPSD_BANNER;
use msi::Selection;
use msigate_core::Feed;
use msigate_net::ValidationError;

use crate::plugin::{
    Context, Direction, Exclusive, MessageOutput, Plugin, PluginKind, Probe, Service, Stage,
};

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Output
    }

    fn names(&self, index: usize) -> Vec<String> {
        vec![self.name(index)]
    }

    fn ports(&self) -> Vec<Exclusive> {
        vec![match self.only_listens() {
            true => Exclusive::Read(self.reader()),
            false => Exclusive::Port(self.port.clone()),
        }]
    }

    fn validate(&self) -> Result<(), ValidationError> {
        self.check()
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        let direction = if self.only_listens() {
            Direction::Read
        } else {
            Direction::Write
        };
        vec![Probe::port(
            "nmea",
            &self.port,
            self.wiring().serial.baud,
            direction,
        )]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        match self.sends_messages() {
            true => PluginKind::MessageOutput(self),
            false => PluginKind::Service(self),
        }
    }
}

impl MessageOutput for Config {
    fn selection(&mut self) -> &mut Option<Selection> {
        &mut self.selection
    }

    fn start(&self, context: &mut Context<'_>, feed: Feed) -> anyhow::Result<()> {
        task::spawn(self, context, Some(feed));
        Ok(())
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        task::spawn(self, context, None);
        Ok(())
    }
}
