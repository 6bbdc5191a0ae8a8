//! The channels by which the hub tells of changes.

use msi::{Alert, Outcome};
use msigate_api::Entry;
use tokio::sync::{broadcast, watch};

/// The most receptions that wait for a slow subscriber.
const MAX_RECEPTIONS: usize = 64;

pub(crate) struct Subscribers {
    alerts: watch::Sender<Vec<Alert>>,
    messages: watch::Sender<()>,
    receptions: broadcast::Sender<(Outcome, Entry)>,
}

impl Subscribers {
    pub(super) fn new() -> Self {
        Self {
            alerts: watch::Sender::default(),
            messages: watch::Sender::default(),
            receptions: broadcast::Sender::new(MAX_RECEPTIONS),
        }
    }

    pub(crate) fn alerts(&self) -> watch::Receiver<Vec<Alert>> {
        self.alerts.subscribe()
    }

    pub(crate) fn messages(&self) -> watch::Receiver<()> {
        self.messages.subscribe()
    }

    pub(crate) fn receptions(&self) -> broadcast::Receiver<(Outcome, Entry)> {
        self.receptions.subscribe()
    }

    /// Wakes the subscribers only if `alerts` differ from the last.
    pub(super) fn send_alerts(&self, alerts: Vec<Alert>) {
        (self.alerts).send_if_modified(|shown| std::mem::replace(shown, alerts) != *shown);
    }

    pub(super) fn send_message_change(&self) {
        self.messages.send_replace(());
    }

    pub(super) fn send_reception(&self, outcome: Outcome, entry: Entry) {
        _ = self.receptions.send((outcome, entry));
    }
}
