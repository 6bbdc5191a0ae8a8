//! Outputs that have left the configuration while events waited for them.

use std::collections::BTreeMap;
use std::time::Duration;

use msi::Now;
use msigate_api::RemovedOutput;
use serde::{Deserialize, Serialize};

use super::HubState;
use super::job::Action;

/// Of running time. It covers a repair or a mistake in the configuration.
const GRACE: Duration = Duration::from_secs(7 * 24 * 3600);

/// When each was first missed, in seconds of the running time.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub(super) struct RemovedOutputs(BTreeMap<String, u64>);

impl HubState {
    pub(crate) fn removed_outputs(&self, now: Now) -> Vec<RemovedOutput> {
        let report = |(name, &since): (&String, &u64)| RemovedOutput {
            name: name.clone(),
            waiting: self.log.waiting(name),
            released_in_s: (since.saturating_add(GRACE.as_secs()))
                .saturating_sub(now.running.as_secs()),
        };
        self.removed.0.iter().map(report).collect()
    }

    /// Notes which outputs have gone or come back, and releases those whose time is up.
    pub(super) fn follow_removed_outputs(&mut self, now: Now) {
        let mut removed = RemovedOutputs::default();
        for name in self.log.outputs() {
            let waiting = self.log.waiting(name);
            if waiting == 0 || self.selections.has_output(name) {
                continue;
            }
            let since = self.removed.0.get(name).copied().unwrap_or_else(|| {
                log::warn!(
                    "{waiting} events wait for {name}, which is no longer configured; they are kept for 7 days, or until `msigate release {name}`"
                );
                now.running.as_secs()
            });
            removed.0.insert(name.clone(), since);
        }
        if removed != self.removed {
            self.removed = removed;
            self.save_removed_outputs();
        }
        for output in self.removed_outputs(now) {
            if output.released_in_s == 0 {
                self.release(&output.name, now);
            }
        }
    }

    /// Drops the events of a removed output, and returns how many there were.
    pub(crate) fn release(&mut self, output: &str, now: Now) -> Option<u64> {
        self.removed.0.remove(output)?;
        self.save_removed_outputs();
        let waiting = self.log.waiting(output);
        for (lane, cursor) in self.log.release(output) {
            self.unwritten.put_cursor(lane, cursor);
        }
        // If it comes back, it must be sent the warnings in force that it never got.
        self.submit(Action::ForgetOutput(output.to_owned()), now);
        log::warn!("released {waiting} events that waited for {output}");
        Some(waiting)
    }
}
