//! The hub's state, a part for each job, and what each thing that happens does to it.

mod clock;
mod devices;
mod event_log;
mod job;
mod jobs;
mod position;
mod receiver;
mod removed_outputs;
mod results;
mod saving;
mod selections;
mod silence;
mod storage;
mod subscribers;

use std::time::Duration;

use msi::{
    Alert, AlertKind, AlertState, Alerts, FixSource, Now, Position, Reception, Refusal, Selection,
    State, Stations, Tracker,
};
use msigate_api::{Counters, StoredReception};

use self::clock::GatewayClock;
pub use self::devices::Criticality;
use self::devices::Devices;
use self::event_log::EventLog;
pub(crate) use self::event_log::{Page, Step};
pub(crate) use self::job::Action;
use self::jobs::{CurrentTracker, Jobs};
use self::position::ShipPosition;
pub(crate) use self::receiver::ReceiverState;
use self::removed_outputs::RemovedOutputs;
use self::results::Results;
pub(crate) use self::results::SLICE;
use self::saving::{ALARMS, CHECKPOINT, Checkpoint, REMOVED_OUTPUTS, SELECTIONS};
use self::selections::Selections;
pub(crate) use self::storage::SLOW_COMMIT;
use self::storage::{WriteQueue, WriterState};
use self::subscribers::Subscribers;
use crate::settings::{FilterSettings, Settings};
use crate::store::{EPOCH, Saved};

/// Each part keeps its own fields to itself. The methods here are the changes that touch several.
pub(crate) struct HubState {
    /// To change it, [`submit`](Self::submit) an action.
    pub(crate) tracker: CurrentTracker,
    pub(crate) jobs: Jobs,
    pub(crate) results: Results,
    removed: RemovedOutputs,
    pub(crate) alerts: Alerts,
    pub(crate) clock: GatewayClock,
    pub(crate) position: ShipPosition,
    pub(crate) selections: Selections,
    pub(crate) log: EventLog,
    pub(crate) devices: Devices,
    pub(crate) counters: Counters,
    pub(crate) unwritten: WriteQueue,
    pub(crate) writer: WriterState,
    pub(crate) subscribers: Subscribers,
}

impl HubState {
    pub(crate) fn resume(mut saved: Saved, settings: &Settings, filter: FilterSettings) -> Self {
        let (clock, stored, fix) = match saved.setting(CHECKPOINT) {
            Some(Checkpoint { clock, utc, fix }) => (Some(clock), utc, fix),
            None => Default::default(),
        };
        let (clock, now) = GatewayClock::resume(clock);
        let epoch = saved.setting(EPOCH);
        let mut state = Self {
            tracker: CurrentTracker::new(Tracker::new()),
            jobs: Jobs::default(),
            results: Results::default(),
            removed: saved.setting(REMOVED_OUTPUTS).unwrap_or_default(),
            alerts: Alerts::resume(saved.setting(ALARMS).unwrap_or_default(), now),
            clock,
            position: ShipPosition::resume(fix, stored, now),
            selections: Selections::resume(saved.setting(SELECTIONS).unwrap_or_default()),
            log: EventLog::resume(&saved.backlogs, epoch),
            devices: Devices::default(),
            counters: Counters::default(),
            unwritten: WriteQueue::resume(&saved.records, now),
            writer: WriterState::new(settings.store_limit_mb),
            subscribers: Subscribers::new(),
        };
        let unreadable = saved.take_unreadable();
        let has_lost_alarms = unreadable.iter().any(|row| row.key == ALARMS);
        state.note_unreadable(unreadable);
        state.tracker.edit().tell_absent_outputs();
        state
            .tracker
            .edit()
            .restore(std::mem::take(&mut saved.records), now);
        if has_lost_alarms {
            state.raise_unread_alarms(now);
        }
        state.set_filter(filter, now);
        state.save_settings();
        state.publish_alerts(now);
        state
    }

    /// The selections go first, or the position would bring out what the default selection takes.
    pub(crate) fn set_filter(&mut self, filter: FilterSettings, now: Now) {
        self.selections.configure(filter.selections());
        let mut stations = Stations::default();
        for station in filter.stations {
            stations.amend(station);
        }
        self.devices.set_stations(stations.clone());
        self.submit(Action::SetStations(stations), now);
        self.position
            .configure(filter.fixed_position, filter.route.clone(), now);
        self.submit(Action::SetSelections(self.selections.in_effect()), now);
        if let Some(fix) = self.position.fix() {
            self.submit(Action::SetFix(fix), now);
        }
        self.submit(Action::SetRoute(filter.route), now);
        self.follow_removed_outputs(now);
        self.save_selections();
        self.subscribers.send_message_change();
    }

    /// Takes a position of the given `age`, unless the settings have fixed it.
    pub(crate) fn set_fix(
        &mut self,
        position: Position,
        source: FixSource,
        age: Duration,
        now: Now,
    ) -> bool {
        let Some(fix) = self.position.set(position, source, age, now) else {
            return false;
        };
        // What the position brings out must have its true age.
        self.follow_clock(now);
        if source != FixSource::Automatic {
            self.save_checkpoint(now);
        }
        self.submit(Action::SetFix(fix), now);
        self.position.raise_alerts(&mut self.alerts, now);
        true
    }

    pub(crate) fn choose(&mut self, output: &str, selection: Selection, now: Now) -> bool {
        if !self.selections.choose(output, selection) {
            return false;
        }
        self.save_selections();
        self.submit(Action::SetSelections(self.selections.in_effect()), now);
        self.subscribers.send_message_change();
        true
    }

    pub(crate) fn receive(&mut self, receiver: &str, reception: Reception, now: Now) {
        // Its date may show for how long the power was off, which bears on whether it is a repeat.
        self.clock.note_message(&reception.text);
        self.follow_clock(now);
        let copy = StoredReception {
            received: now.utc,
            receiver: receiver.to_owned(),
            reception,
        };
        self.submit(Action::Receive(Box::new(copy)), now);
    }

    pub(crate) fn acknowledge(
        &mut self,
        instance: u32,
        by: &str,
        now: Now,
    ) -> Result<Alert, Refusal> {
        let alert = self.alerts.acknowledge(instance, now)?;
        log::info!("{} acknowledged at {by}", alert.title);
        if let Some(id) = &alert.message {
            self.save_alarms();
            let changes = self.tracker.edit().mark_read(id);
            self.apply(changes, now);
        }
        Ok(alert)
    }

    /// Applies what has become known of the time with the power off (B12).
    fn follow_clock(&mut self, now: Now) {
        if let Some(outage) = self.clock.take_outage() {
            self.submit(Action::CountOutage(outage), now);
            self.save_checkpoint(now);
        }
        if let Some(fix) = self.position.follow_clock(now) {
            self.submit(Action::SetFix(fix), now);
        }
    }

    pub(crate) fn tick(&mut self, now: Now) {
        self.follow_clock(now);
        self.clock.raise_alerts(&mut self.alerts, now);
        self.submit(Action::Tick, now);
        self.follow_removed_outputs(now);
        self.alerts.tick(now);
        self.position.raise_alerts(&mut self.alerts, now);
        let position = self.position.fix().map(|fix| fix.position);
        self.devices.raise_alerts(&mut self.alerts, position, now);
        self.writer.raise_alerts(&mut self.alerts, now);
        self.save_checkpoint_if_due(now);
    }

    /// Whether jobs or their results wait.
    pub(crate) fn is_busy(&self) -> bool {
        !self.jobs.is_empty() || !self.results.is_empty()
    }

    pub(crate) fn is_healthy(&self) -> bool {
        let is_lost = |alert: &Alert| {
            alert.kind == AlertKind::LostFunction
                && !matches!(alert.state, AlertState::Rectified | AlertState::Normal)
        };
        self.devices.none_has_hung() && !self.subscribers.alerts().borrow().iter().any(is_lost)
    }

    pub(crate) fn publish_alerts(&mut self, now: Now) {
        // A message whose alarm is latched needs no caution beside it.
        let alarming = self
            .alerts
            .latched()
            .filter_map(|alarm| self.tracker.get(alarm.message.as_ref()?));
        let alarming =
            alarming.filter(|record| !record.read && record.message.state == State::InForce);
        let unread =
            (self.tracker.unread() > alarming.count()).then_some("New maritime safety information");
        self.alerts.set_condition(AlertKind::Msi, "", unread, now);
        self.subscribers.send_alerts(self.alerts.all());
    }
}
