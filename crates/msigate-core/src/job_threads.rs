//! The two threads that run the tracker's jobs, so that nothing slow happens under the lock.

use std::sync::{MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::gateway::Gateway;
use crate::state::{HubState, SLOW_COMMIT};

/// No further job is begun on a copy after this long, so that the first one's result does not wait.
const ROUND: Duration = Duration::from_millis(20);

/// One round of a thread. `None` ends it.
type Step = fn(&Gateway) -> Option<()>;

/// Lets in whoever waits for the lock. Without a pause, the thread that has just freed it would take it again.
pub(crate) fn give_way() {
    std::thread::sleep(Duration::from_micros(100));
}

impl Gateway {
    pub(crate) fn start_job_threads(&self) -> std::io::Result<()> {
        self.state().jobs.set_has_threads(true);
        let threads: [(_, Step); 2] = [
            ("tracker", Self::run_jobs),
            ("long-texts", Self::try_long_text),
        ];
        for (name, step) in threads {
            let gateway = self.clone();
            let thread = std::thread::Builder::new().name(name.into());
            thread.spawn(move || while step(&gateway).is_some() {})?;
        }
        Ok(())
    }

    /// Waits for the jobs that are left.
    pub(crate) fn stop_job_threads(&self) {
        let (mut state, _) = (self.job_signal())
            .wait_timeout_while(self.state(), SLOW_COMMIT, |state| state.is_busy())
            .unwrap_or_else(PoisonError::into_inner);
        if state.is_busy() {
            log::error!("stopping before every reception has been dealt with");
        }
        state.jobs.set_has_threads(false);
        let now = state.clock.now();
        while !state.results.is_empty() {
            state.apply_slice(now);
        }
        self.job_signal().notify_all();
    }

    /// `None` when the threads are to end.
    fn wait_until(&self, holds: impl Fn(&HubState) -> bool) -> Option<MutexGuard<'_, HubState>> {
        let waits = |state: &mut HubState| state.jobs.has_threads() && !holds(state);
        let state = self.job_signal().wait_while(self.state(), waits);
        Some(state.unwrap_or_else(PoisonError::into_inner)).filter(|state| state.jobs.has_threads())
    }

    fn run_jobs(&self) -> Option<()> {
        let mut state = self.wait_until(HubState::is_busy)?;
        if !state.results.is_empty() {
            drop(state);
            give_way();
            self.change(HubState::apply_slice);
            return Some(());
        }
        let (jobs, mut copy) = (state.jobs.start(), state.tracker.copy());
        drop(state);

        let (start, mut done) = (Instant::now(), Vec::new());
        for job in &jobs {
            done.push(job.run(&mut copy.0));
            if start.elapsed() >= ROUND {
                break;
            }
        }
        // A long text that raises the alarm must not be put back by these.
        let state = self.wait_until(|state| state.jobs.untried().is_none())?;
        self.change_locked(state, |state, now| {
            state.finish_jobs(&mut copy, &mut done, now);
        });
        Some(())
    }

    fn try_long_text(&self) -> Option<()> {
        let state = self.wait_until(|state| state.jobs.untried().is_some())?;
        let (job, (tracker, version)) = (state.jobs.untried()?, state.tracker.copy());
        drop(state);
        let alarm = job.try_alarm(&tracker);
        self.change(|state, now| state.finish_trial(version, alarm, now));
        Some(())
    }

    /// Waits until every change that has been asked for so far shows in the messages.
    pub async fn settled(&self) {
        let asked = self.state().jobs.last_number();
        self.progress_until(|state| state.jobs.is_done_up_to(asked))
            .await;
    }

    pub(crate) async fn progress_until(&self, holds: impl Fn(&HubState) -> bool) {
        let mut progress = self.state().jobs.progress();
        while !holds(&self.state()) {
            _ = progress.changed().await;
        }
    }
}
