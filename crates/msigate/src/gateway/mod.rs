//! The hub that receivers, outputs and the operator share.
//!
//! All state is in memory behind one lock, which is never held across I/O: the keeper thread
//! writes behind to the store. So the alarm waits on no disk, and no output on another.

mod core;
mod device;
mod feed;
#[cfg(any(test, fuzzing))]
mod fuzz;
mod health;
mod intake;
mod keeper;
mod log;
mod position;
mod query;
mod saving;
mod selections;
mod status;
#[cfg(test)]
mod tests;

use std::path::PathBuf;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use anyhow::ensure;
pub(crate) use device::{Device, Duty, RETRY, Receiver};
pub(crate) use feed::Feed;
pub(crate) use intake::Intake;
use jiff::Timestamp;
pub(crate) use keeper::Keeper;
use msi::{
    Alert, AlertKind, AlertState, FixSource, Now, Outcome, Position, Refusal, Route, Selection,
};
pub(crate) use query::{Detail, Entry, Query};
pub(crate) use status::{DeviceState, DeviceStatus, Link, ReceiverReport, ReceiverStatus, Status};
use tokio::sync::{broadcast, watch};

use self::core::Core;
use crate::config::Config;
pub(crate) use crate::store::Delivery;

/// The handle to the running gateway. It is cheap to clone, and its plain methods never wait long.
#[derive(Clone)]
pub(crate) struct Gateway(Arc<Shared>);

struct Shared {
    id: String,
    state_dir: PathBuf,
    core: Mutex<Core>,
    /// Wakes the keeper.
    work: Condvar,
    /// Lets two queries of the store run at once, which bounds their threads and memory.
    readers: Arc<tokio::sync::Semaphore>,
}

impl Gateway {
    /// Takes up the stored state and starts the keeper. A disk in trouble does not stop that.
    pub(crate) fn start(config: &Config) -> anyhow::Result<(Self, Keeper)> {
        // The crew replaces it for each voyage, and a bad one may not be noticed until a power cut.
        let (route, route_fault) = match config.route() {
            Ok(route) => (route, None),
            Err(error) => (None, Some(error.to_string())),
        };
        let (saved, keeping) = keeper::recover(&config.gateway)?;
        let gateway = Self::resume(saved, config, route);
        if let Some(fault) = &route_fault {
            ::log::error!("the watch is kept without a route: {fault}");
            gateway.set_condition(AlertKind::ImpairedFunction, "route", Some(fault));
        }
        let keeper = keeping.start(gateway.clone())?;
        Ok((gateway, keeper))
    }

    fn resume(saved: crate::store::Saved, config: &Config, route: Option<Route>) -> Self {
        Self(Arc::new(Shared {
            id: config.gateway.id.clone(),
            state_dir: config.gateway.state_dir.clone(),
            core: Mutex::new(Core::resume(saved, config, route)),
            work: Condvar::new(),
            readers: Arc::new(tokio::sync::Semaphore::new(2)),
        }))
    }

    fn core(&self) -> MutexGuard<'_, Core> {
        // A panic aborts the process, so no lock is ever poisoned.
        self.0.core.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes a change at the present moment, and tells whoever follows it.
    fn change<T>(&self, change: impl FnOnce(&mut Core, Now) -> T) -> T {
        let mut core = self.core();
        let now = core.now();
        let result = change(&mut core, now);
        core.publish_alerts(now);
        if !core.unwritten.is_empty() {
            self.0.work.notify_one();
        }
        result
    }

    /// `gateway.id` of the configuration.
    pub(crate) fn id(&self) -> &str {
        &self.0.id
    }

    /// The present, by the gateway's own clock.
    pub(crate) fn now(&self) -> Now {
        self.core().now()
    }

    /// Runs the timers, once a second, for ever.
    pub(crate) async fn keep_time(self) {
        loop {
            self.change(Core::tick);
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }

    /// Applies the selections, position, route and stations of a configuration that was read again.
    pub(crate) fn reconfigure(&self, config: &Config) -> anyhow::Result<()> {
        let route = config.route()?;
        self.change(|core, now| core.configure(config, route, now));
        self.set_condition(AlertKind::ImpairedFunction, "route", None);
        Ok(())
    }

    /// Follows every alert, the most pressing first. One that is over stays a while as `Normal`.
    pub(crate) fn alerts(&self) -> watch::Receiver<Vec<Alert>> {
        self.core().alert_news.subscribe()
    }

    /// Changes whenever a message, a selection or the route does.
    pub(crate) fn message_changes(&self) -> watch::Receiver<()> {
        self.core().message_news.subscribe()
    }

    /// Tells of each reception from now on, passed on or not.
    pub(crate) fn receptions(&self) -> broadcast::Receiver<(Outcome, Entry)> {
        self.core().reception_news.subscribe()
    }

    /// Acknowledges one warning, and marks its message as read. `by` is for the log.
    ///
    /// An alarm may be acknowledged only where its message can be read (A2).
    pub(crate) fn acknowledge(&self, instance: u32, by: &str) -> Result<Alert, Refusal> {
        self.change(|core, now| core.acknowledge(instance, by, now))
    }

    /// Acknowledges every warning that waits for it, and returns them.
    pub(crate) fn acknowledge_all(&self, by: &str) -> Vec<Alert> {
        self.change(|core, now| {
            let waits = |alert: &Alert| {
                alert.state.is_unacknowledged() || alert.state == AlertState::Rectified
            };
            let waiting = core.alerts.all().into_iter().filter(waits);
            waiting
                .filter_map(|alert| core.acknowledge(alert.instance, by, now).ok())
                .collect()
        })
    }

    /// Quiets one warning for 30 s.
    pub(crate) fn silence(&self, instance: u32) -> Result<(), Refusal> {
        self.change(|core, now| core.alerts.silence(instance, now))
    }

    /// Says whether the condition `kind` holds for `part`, and if so, why.
    pub(crate) fn set_condition(&self, kind: AlertKind, part: &str, cause: Option<&str>) {
        self.change(|core, now| core.alerts.set_condition(kind, part, cause, now));
    }

    /// Takes a valid fix from the ship's sentences, unless the position is fixed.
    pub(crate) fn set_ship_position(&self, position: Position) {
        self.change(|core, now| core.set_fix(position, FixSource::Automatic, now));
    }

    /// Takes UTC from the ship's sentences.
    pub(crate) fn set_ship_time(&self, utc: Timestamp) {
        self.change(|core, _| core.clock.set_ship_time(utc));
    }

    /// Takes a position from the operator. It holds until the next automatic one.
    pub(crate) fn set_manual_position(&self, position: Position) -> anyhow::Result<()> {
        let taken = self.change(|core, now| core.set_fix(position, FixSource::Manual, now));
        ensure!(
            taken,
            "the position is set by `position.fixed` in the configuration; change it there"
        );
        ::log::info!("position set by hand to {position}");
        Ok(())
    }

    /// The planned route.
    pub(crate) fn route(&self) -> Option<Arc<Route>> {
        self.core().route.clone()
    }

    /// What each output selects, by its name. [`msi::Watch::GATEWAY`] is the gateway's own.
    pub(crate) fn selections(&self) -> std::collections::BTreeMap<String, Selection> {
        self.core().selections.in_effect()
    }

    /// Changes what an output selects, for good: until the configuration gives it another selection.
    pub(crate) fn set_selection(&self, output: &str, selection: Selection) -> anyhow::Result<()> {
        let known = self.change(|core, now| core.choose(output, selection, now));
        ensure!(known, "no output is called `{output}`");
        ::log::info!("the selection of {output} was changed");
        Ok(())
    }
}
