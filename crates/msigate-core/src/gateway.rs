//! The handle that inputs, outputs and the operator share.
//!
//! All state is in memory behind one lock, which is never held across I/O or long work: one thread writes
//! behind to the store, and others run the tracker. So the alarm waits on no disk, and no output on another.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::{Context, ensure};
use jiff::Timestamp;
use msi::{
    Alert, AlertKind, AlertState, FixSource, Now, Outcome, Position, Record, Refusal, Route,
    Selection,
};
use msigate_api::Entry;
use tokio::sync::{Semaphore, broadcast, watch};

use crate::fix_time;
use crate::settings::{FilterSettings, Settings};
use crate::state::HubState;
use crate::store::Saved;

/// How long to wait before trying a failed device again.
pub const RETRY: Duration = Duration::from_secs(1);

/// The handle to the running gateway. It is cheap to clone, and its plain methods never wait long.
#[derive(Clone)]
pub struct Gateway(Arc<Shared>);

struct Shared {
    id: String,
    state_dir: PathBuf,
    state: Mutex<HubState>,
    /// Wakes the store's writer.
    work: Condvar,
    /// Tells the threads that run jobs, and whoever waits for them, of a change.
    jobs: Condvar,
    /// Lets two queries of the store run at once, which bounds their threads and memory.
    readers: Arc<Semaphore>,
}

impl Gateway {
    /// A gateway that has taken up `records` and writes nothing, for tests.
    pub fn in_memory(settings: &Settings, filter: FilterSettings, records: Vec<Record>) -> Self {
        let mut saved = Saved::default();
        saved.records = records;
        Self::resume(saved, settings, filter)
    }

    pub(crate) fn resume(saved: Saved, settings: &Settings, filter: FilterSettings) -> Self {
        Self(Arc::new(Shared {
            id: settings.id.clone(),
            state_dir: settings.state_dir.clone(),
            state: Mutex::new(HubState::resume(saved, settings, filter)),
            work: Condvar::new(),
            jobs: Condvar::new(),
            readers: Arc::new(Semaphore::new(2)),
        }))
    }

    pub(crate) fn work_to_write(&self) -> &Condvar {
        &self.0.work
    }

    pub(crate) fn job_signal(&self) -> &Condvar {
        &self.0.jobs
    }

    pub(crate) fn store_readers(&self) -> Arc<Semaphore> {
        self.0.readers.clone()
    }

    pub(crate) fn state(&self) -> MutexGuard<'_, HubState> {
        // A panic aborts the process, so no lock is ever poisoned.
        self.0.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change at the present moment, and tells whoever follows it.
    pub(crate) fn change<T>(&self, change: impl FnOnce(&mut HubState, Now) -> T) -> T {
        self.change_locked(self.state(), change)
    }

    pub(crate) fn change_locked<T>(
        &self,
        mut state: MutexGuard<'_, HubState>,
        change: impl FnOnce(&mut HubState, Now) -> T,
    ) -> T {
        let (now, was_busy) = (state.clock.now(), state.is_busy());
        let result = change(&mut state, now);
        if was_busy || state.is_busy() {
            self.0.jobs.notify_all();
        }
        state.publish_alerts(now);
        if !state.unwritten.waiting().is_empty() {
            self.0.work.notify_one();
        }
        result
    }

    /// [`Settings::id`].
    pub fn id(&self) -> &str {
        &self.0.id
    }

    /// The present, by the gateway's own clock.
    pub fn now(&self) -> Now {
        self.state().clock.now()
    }

    /// The folder of the store, where an output may keep a file of its own.
    pub fn state_dir(&self) -> &Path {
        &self.0.state_dir
    }

    /// Runs the timers. Call it once a second.
    pub fn tick(&self) {
        self.change(HubState::tick);
    }

    /// Replaces the selections, the fixed position, the route and the stations.
    pub fn set_filter(&self, filter: FilterSettings) {
        self.change(|state, now| state.set_filter(filter, now));
    }

    /// Follows every alert, the most pressing first. One that is over stays a while as `Normal`.
    pub fn alerts(&self) -> watch::Receiver<Vec<Alert>> {
        self.state().subscribers.alerts()
    }

    /// Changes whenever a message, a selection or the route does.
    pub fn message_changes(&self) -> watch::Receiver<()> {
        self.state().subscribers.messages()
    }

    /// Tells of each reception from now on, passed on or not.
    pub fn receptions(&self) -> broadcast::Receiver<(Outcome, Entry)> {
        self.state().subscribers.receptions()
    }

    /// Acknowledges one warning, and marks its message as read. `by` is for the log.
    ///
    /// An alarm may be acknowledged only where its message can be read (A2).
    pub fn acknowledge(&self, instance: u32, by: &str) -> Result<Alert, Refusal> {
        self.change(|state, now| state.acknowledge(instance, by, now))
    }

    /// Acknowledges every warning that waits for it, and returns them.
    pub fn acknowledge_all(&self, by: &str) -> Vec<Alert> {
        self.change(|state, now| {
            let waits = |alert: &Alert| {
                alert.state.is_unacknowledged() || alert.state == AlertState::Rectified
            };
            let waiting = state.alerts.all().into_iter().filter(waits);
            waiting
                .filter_map(|alert| state.acknowledge(alert.instance, by, now).ok())
                .collect()
        })
    }

    /// Quiets one warning for 30 s.
    pub fn silence(&self, instance: u32) -> Result<(), Refusal> {
        self.change(|state, now| state.alerts.silence(instance, now))
    }

    /// Says whether the condition `kind` holds for `part`, and if so, why.
    pub fn set_condition(&self, kind: AlertKind, part: &str, cause: Option<&str>) {
        self.change(|state, now| state.alerts.set_condition(kind, part, cause, now));
    }

    /// Takes a valid fix from the ship's sentences, unless the position is fixed.
    pub fn set_ship_position(&self, position: Position) {
        self.change(|state, now| {
            state.set_fix(position, FixSource::Automatic, Duration::ZERO, now)
        });
    }

    /// Takes UTC from a sentence that has a valid fix.
    pub fn set_ship_time(&self, utc: Timestamp) {
        self.change(|state, _| state.clock.set_ship_time(utc));
    }

    /// Takes UTC from a sentence with no fix to vouch for it.
    pub fn offer_ship_time(&self, utc: Timestamp) {
        self.change(|state, _| state.clock.offer_ship_time(utc));
    }

    /// Says whether a time service keeps the system's clock right.
    pub fn set_clock_synchronised(&self, synchronised: bool) {
        self.state().clock.set_synchronised(synchronised);
    }

    /// How old a fix is whose UTC the operator has `typed`.
    pub fn age_of_fix(&self, typed: Option<&str>) -> anyhow::Result<Duration> {
        typed.map_or(Ok(Duration::ZERO), |typed| {
            fix_time::age(typed, self.now().utc)
        })
    }

    /// Takes a position of the given `age` from the operator. It holds until the next automatic one.
    pub fn set_manual_position(&self, position: Position, age: Duration) -> anyhow::Result<()> {
        let taken = self.change(|state, now| state.set_fix(position, FixSource::Manual, age, now));
        ensure!(
            taken,
            "the position is set by `position.fixed` in the configuration; change it there"
        );
        log::info!("position set by hand to {position}");
        Ok(())
    }

    /// Drops the events that wait for an output which is no longer configured, and returns how many there were.
    pub fn release(&self, output: &str) -> anyhow::Result<u64> {
        self.change(|state, now| {
            ensure!(!state.selections.has_output(output), "`{output}` is in the running configuration; only an output that was removed can be released");
            state.release(output, now).with_context(|| format!("no events wait for a removed output called `{output}`; `msigate status` lists those"))
        })
    }

    /// The planned route.
    pub fn route(&self) -> Option<Arc<Route>> {
        self.state().position.route()
    }

    /// What each output selects, by its name. [`msi::Tracker::GATEWAY`] is the gateway's own.
    pub fn selections(&self) -> BTreeMap<String, Selection> {
        self.state().selections.in_effect()
    }

    /// Changes what an output selects, for good: until the configuration gives it another selection.
    pub fn set_selection(&self, output: &str, selection: Selection) -> anyhow::Result<()> {
        let known = self.change(|state, now| state.choose(output, selection, now));
        ensure!(known, "no output is called `{output}`");
        log::info!("the selection of {output} was changed");
        Ok(())
    }
}
