//! The changes to the tracker that wait for their turn, and how an alarm overtakes them.
//!
//! A job may take a second, so it runs on a copy of the tracker, without the lock. The copy then
//! takes the tracker's place, unless the tracker has changed meanwhile: then the job runs again.

#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::ops::Deref;
use std::sync::Arc;

use msi::{Now, Tracker};
use tokio::sync::watch;

use super::HubState;
use super::job::{Action, Done, Job};

/// Bytes of a text that is read and compared in a millisecond or two. Nearly every distress relay is shorter.
const SHORT_TEXT: usize = 2000;
/// A job on so few bytes of messages is quick whatever it does to them, and needs no other thread.
const FEW_MESSAGES: usize = 50_000;
/// The most jobs that run on one copy.
const AT_ONCE: usize = 64;
/// So many alarms in a row may overtake a job while the alarm is on. Without a limit, a flood of them would stop all else.
const MOST_OVERTAKINGS: u32 = 10;
/// A receiver is read no further while this much of its text waits. A reception counts as at least a short text.
const MOST_WAITING_BYTES: usize = 500_000;

/// The tracker that everybody reads. It counts its changes, so that a copy can be known to be out of date.
pub(crate) struct CurrentTracker {
    tracker: Tracker,
    version: u64,
}

impl CurrentTracker {
    pub(super) fn new(tracker: Tracker) -> Self {
        Self {
            tracker,
            version: 0,
        }
    }

    /// For a change that is quick and cannot wait.
    pub(super) fn edit(&mut self) -> &mut Tracker {
        self.version += 1;
        &mut self.tracker
    }

    pub(crate) fn copy(&self) -> (Tracker, u64) {
        (self.tracker.clone(), self.version)
    }
}

impl Deref for CurrentTracker {
    type Target = Tracker;

    fn deref(&self) -> &Tracker {
        &self.tracker
    }
}

#[derive(Default)]
pub(crate) struct Jobs {
    waiting: VecDeque<Arc<Job>>,
    /// The long texts among them that are yet to be tried for an alarm.
    untried: VecDeque<Arc<Job>>,
    /// How many of the first are being run.
    started: usize,
    last_number: u64,
    overtakings: u32,
    /// Without them, every job runs at once.
    has_threads: bool,
    progress: watch::Sender<()>,
}

impl Jobs {
    pub(crate) fn set_has_threads(&mut self, has_threads: bool) {
        self.has_threads = has_threads;
    }

    pub(crate) fn has_threads(&self) -> bool {
        self.has_threads
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Changes whenever jobs are done.
    pub(crate) fn progress(&self) -> watch::Receiver<()> {
        self.progress.subscribe()
    }

    pub(crate) fn last_number(&self) -> u64 {
        self.last_number
    }

    pub(crate) fn is_done_up_to(&self, number: u64) -> bool {
        self.waiting.iter().all(|job| job.number > number)
    }

    pub(crate) fn has_room_for(&self, receiver: &str) -> bool {
        let bytes = self.waiting.iter().map(|job| match &job.action {
            Action::Receive(copy) if copy.receiver == receiver => {
                copy.reception.text.len().max(SHORT_TEXT)
            }
            _ => 0,
        });
        bytes.sum::<usize>() < MOST_WAITING_BYTES
    }

    /// The next jobs to run. They stay in the queue until they are finished.
    pub(crate) fn start(&mut self) -> Vec<Arc<Job>> {
        self.started = self.waiting.len().min(AT_ONCE);
        self.waiting.iter().take(AT_ONCE).cloned().collect()
    }

    pub(crate) fn untried(&self) -> Option<Arc<Job>> {
        self.untried.front().cloned()
    }

    fn push(&mut self, mut job: Job) -> Arc<Job> {
        let unstarted = self.waiting.iter().enumerate().skip(self.started).rev();
        let mut since_heard = unstarted.take_while(|(_, job)| job.action.reception().is_none());
        let needless = since_heard.find(|(_, earlier)| job.action.replaces(&earlier.action));
        if let Some((place, earlier)) = needless {
            // Whoever waits for that one now waits for this.
            job.number = earlier.number;
            self.waiting.remove(place);
        }
        let job = Arc::new(job);
        self.waiting.push_back(job.clone());
        job
    }
}

impl HubState {
    /// Has the tracker do `action`, after all that was asked before. Only an alarm goes ahead.
    pub(crate) fn submit(&mut self, action: Action, now: Now) {
        let is_long = (action.reception()).is_some_and(|heard| heard.text.len() > SHORT_TEXT);
        self.jobs.last_number += 1;
        let number = self.jobs.last_number;
        let job = Job {
            number,
            action,
            now,
        };
        let is_quick = !is_long && self.tracker.bytes() <= FEW_MESSAGES;
        if self.jobs.is_empty() && (is_quick || !self.jobs.has_threads) {
            let done = job.run(self.tracker.edit());
            return self.take_in(done, now);
        }
        let job = self.jobs.push(job);
        if is_long {
            self.jobs.untried.push_back(job);
        } else if let Some(alarm) = job.try_alarm(&self.tracker) {
            self.overtake(&job, alarm, now);
        }
    }

    fn overtake(&mut self, job: &Arc<Job>, (tracker, done): (Tracker, Done), now: Now) {
        if self.jobs.overtakings >= MOST_OVERTAKINGS && self.alerts.latched().next().is_some() {
            return;
        }
        self.jobs.waiting.retain(|other| !Arc::ptr_eq(other, job));
        self.jobs.overtakings += u32::from(!self.jobs.is_empty());
        *self.tracker.edit() = tracker;
        self.take_in(done, now);
        self.jobs.progress.send_replace(());
    }

    /// The first untried text was tried on a copy of the given `version`, and may have raised an `alarm`.
    pub(crate) fn finish_trial(&mut self, version: u64, alarm: Option<(Tracker, Done)>, now: Now) {
        if alarm.is_some() && version != self.tracker.version {
            return;
        }
        if let Some((job, alarm)) = self.jobs.untried.pop_front().zip(alarm) {
            self.overtake(&job, alarm, now);
        }
    }

    /// The first jobs have made `copy` of the given `version`. It is exchanged for the tracker, if that is still the same.
    pub(crate) fn finish_jobs(
        &mut self,
        (copy, version): &mut (Tracker, u64),
        done: &mut Vec<Done>,
        now: Now,
    ) {
        self.jobs.started = 0;
        if *version != self.tracker.version {
            return;
        }
        std::mem::swap(self.tracker.edit(), copy);
        self.jobs.waiting.drain(..done.len());
        self.jobs.overtakings = 0;
        done.drain(..).for_each(|done| self.take_in(done, now));
        self.jobs.progress.send_replace(());
    }
}
