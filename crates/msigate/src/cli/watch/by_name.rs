//! Asking for each gateway's state by its name, for a broker that sends no retained message to a wildcard.

use std::collections::{BTreeSet, VecDeque};

use msigate_api::mqtt::ROOT;
use msigate_net::mqtt::{Connection, Failure};

/// The retained topics whose names can be known. Those under `current` cannot.
pub(super) const STATE: [&str; 3] = ["availability", "bridge", "alerts"];
/// AWS IoT Core allows a connection 50 subscriptions.
const AT_ONCE: usize = 10;

#[derive(Default)]
pub(super) struct ByName {
    known: BTreeSet<String>,
    waiting: VecDeque<String>,
    subscribed: Vec<String>,
}

impl ByName {
    /// Has those of `gateways` asked for that have not been.
    pub(super) fn add<'a>(&mut self, gateways: impl Iterator<Item = &'a str>) {
        for id in gateways {
            if !self.known.contains(id) {
                self.known.insert(id.to_owned());
                self.waiting.push_back(id.to_owned());
            }
        }
    }

    /// Ends the last subscriptions, which have been answered, and makes the next. Returns whether there were any.
    pub(super) fn ask(&mut self, connection: &mut Connection<()>) -> Result<bool, Failure> {
        for topic in self.subscribed.drain(..) {
            connection.unsubscribe(&topic)?;
        }
        for id in self.waiting.drain(..self.waiting.len().min(AT_ONCE)) {
            (self.subscribed).extend(STATE.map(|tail| format!("{ROOT}/{id}/{tail}")));
        }
        for topic in &self.subscribed {
            connection.subscribe(topic)?;
        }
        Ok(!self.subscribed.is_empty())
    }
}
