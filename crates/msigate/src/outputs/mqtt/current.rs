//! `current/<id>`: the difference between what is in force and what the broker retains.
//!
//! It does not follow the events, which may overtake each other. So their order cannot matter, and a
//! message that came and went during an outage costs nothing here.

use std::cmp::Reverse;
use std::collections::{BTreeSet, VecDeque};
use std::time::Duration;

use msi::{Message, MessageId, Priority, State};
use msigate_core::Gateway;
use tokio::sync::watch;
use tokio::time::{Instant, timeout_at};

use super::OUTPUT;
use super::ledger::Ledger;
use super::session::Memory;

/// What the broker has confirmed is saved after this long without a change. Losing it costs only a
/// repeat, and each save takes the disk from the store, which the next event must wait for.
const SETTLING: Duration = Duration::from_secs(10);

pub(super) struct Current {
    gateway: Gateway,
    /// When it is off, what was retained before is still cleared.
    enabled: bool,
    ledger: Ledger,
    changes: watch::Receiver<()>,
    /// The topics in doubt: those to clear, then the most urgent.
    due: VecDeque<MessageId>,
    in_flight: BTreeSet<MessageId>,
    /// The ledger is to be saved before anything more is sent.
    must_save: bool,
    /// When the ledger is saved in any case.
    settled: Instant,
}

impl Current {
    pub(super) fn new(gateway: &Gateway, enabled: bool, ledger: Ledger) -> Self {
        Self {
            gateway: gateway.clone(),
            enabled,
            ledger,
            changes: gateway.message_changes(),
            due: VecDeque::new(),
            in_flight: BTreeSet::new(),
            must_save: false,
            settled: Instant::now(),
        }
    }

    /// Starts on a new connection, to a broker whose `memory` may have failed.
    pub(super) fn connected(&mut self, memory: Memory) {
        match memory {
            Memory::Kept => {}
            // These are few, and the office must not lack them.
            Memory::Likely => {
                for (id, (priority, _)) in self.gateway.in_force_for(OUTPUT) {
                    if priority >= Priority::Urgency {
                        self.ledger
                            .retained()
                            .entry(id)
                            .and_modify(|held| *held = None);
                    }
                }
            }
            Memory::Lost => self.ledger.doubt_all(),
        }
        self.in_flight.clear();
        self.changes.mark_changed();
        self.must_save = true;
    }

    /// Waits for a topic that is wrong, and gives what it should hold. The wait may be given up.
    pub(super) async fn next(&mut self) -> (MessageId, Option<Message>) {
        loop {
            // Events go first. That also holds back what is not stored yet.
            let is_quiet = self.gateway.waiting(OUTPUT) == 0;
            if is_quiet && self.changes.has_changed().unwrap_or(false) {
                self.changes.mark_unchanged();
                self.compare();
            }
            if self.must_save {
                self.ledger.save().await;
                self.must_save = false;
                continue;
            }
            if !is_quiet {
                // The acknowledgement of the last event has this called again.
                return std::future::pending().await;
            }
            if let Some(id) = self.due.pop_front() {
                self.in_flight.insert(id.clone());
                let message = self.gateway.recent(&id).map(|entry| entry.message);
                return (
                    id,
                    message.filter(|message| self.enabled && message.state == State::InForce),
                );
            }
            if timeout_at(self.settled, self.changes.changed())
                .await
                .is_err()
            {
                self.ledger.save().await;
                _ = self.changes.changed().await;
            }
            self.changes.mark_changed();
        }
    }

    /// The broker now retains this revision of the message, or nothing.
    pub(super) fn acknowledged(&mut self, id: MessageId, revision: Option<u32>) {
        self.in_flight.remove(&id);
        self.settled = Instant::now() + SETTLING;
        match revision {
            Some(_) => self.ledger.retained().insert(id, revision),
            None => self.ledger.retained().remove(&id),
        };
        if self.in_flight.is_empty() && self.due.is_empty() {
            // A message may have changed while it was in flight.
            self.changes.mark_changed();
        }
    }

    pub(super) fn ledger(&mut self) -> &mut Ledger {
        &mut self.ledger
    }

    pub(super) async fn save(&mut self) {
        self.ledger.save().await;
    }

    /// Marks each topic that is to change as in doubt, which it is until the broker has answered.
    fn compare(&mut self) {
        let mut wanted = self.gateway.in_force_for(OUTPUT);
        wanted.retain(|_, _| self.enabled);
        let retained = self.ledger.retained();
        for id in wanted.keys() {
            retained.entry(id.clone()).or_default();
        }
        let mut due = Vec::new();
        for (id, held) in retained {
            let wanted = wanted.get(id);
            if held.is_none() || *held != wanted.map(|&(_, revision)| revision) {
                *held = None;
                due.push((wanted.map(|&(priority, _)| Reverse(priority)), id.clone()));
            }
        }
        due.sort();
        let due = due.into_iter().map(|(_, id)| id);
        self.due = due.filter(|id| !self.in_flight.contains(id)).collect();
        self.must_save |= !self.due.is_empty();
    }
}
