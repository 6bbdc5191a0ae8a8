//! The hub's state, a part for each job, and what each thing that happens does to it.

mod clock;
mod devices;
mod event_log;
mod position;
mod receiver;
mod saving;
mod selections;
mod silence;
mod storage;
mod subscribers;

use std::time::Duration;

use msi::{
    Alert, AlertKind, AlertState, Alerts, Changes, FixSource, Header, Message, Now, Outcome,
    Position, Reception, Refusal, Selection, State, Stations, Tracker,
};
use msigate_api::terminal::excerpt;
use msigate_api::{Counters, Entry, StoredReception};

use self::clock::GatewayClock;
pub use self::devices::Criticality;
use self::devices::Devices;
use self::event_log::EventLog;
pub(crate) use self::event_log::{Page, Step};
use self::position::ShipPosition;
pub(crate) use self::receiver::ReceiverState;
use self::saving::{ALARMS, CHECKPOINT, Checkpoint, SELECTIONS};
use self::selections::Selections;
pub(crate) use self::storage::SLOW_COMMIT;
use self::storage::{WriteQueue, WriterState};
use self::subscribers::Subscribers;
use crate::settings::{FilterSettings, Settings};
use crate::store::{EPOCH, Saved};

/// As much of a message as its alert quotes.
const QUOTED_CHARACTERS: usize = 80;

/// Each part keeps its own fields to itself. The methods here are the changes that touch several.
pub(crate) struct HubState {
    pub(crate) tracker: Tracker,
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
        let mut state = Self {
            tracker: Tracker::new(),
            alerts: Alerts::resume(saved.setting(ALARMS).unwrap_or_default(), now),
            clock,
            position: ShipPosition::resume(fix, stored, now),
            selections: Selections::resume(saved.setting(SELECTIONS).unwrap_or_default()),
            log: EventLog::resume(&saved.backlogs, saved.setting(EPOCH)),
            devices: Devices::default(),
            counters: Counters::default(),
            unwritten: WriteQueue::resume(&saved.records, now),
            writer: WriterState::new(settings.store_limit_mb),
            subscribers: Subscribers::new(),
        };
        state
            .tracker
            .restore(std::mem::take(&mut saved.records), now);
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
        self.tracker.set_stations(stations);
        self.position
            .configure(filter.fixed_position, filter.route.clone(), now);
        let changes = [
            self.tracker
                .set_selections(self.selections.in_effect(), now),
            (self.position.fix())
                .map(|fix| self.tracker.set_fix(fix, now))
                .unwrap_or_default(),
            self.tracker.set_route(filter.route, now),
        ];
        for changes in changes {
            self.apply(changes, now);
        }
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
        let changes = self.tracker.set_fix(fix, now);
        self.apply(changes, now);
        self.position.raise_alerts(&mut self.alerts, now);
        true
    }

    pub(crate) fn choose(&mut self, output: &str, selection: Selection, now: Now) -> bool {
        if !self.selections.choose(output, selection) {
            return false;
        }
        self.save_selections();
        let changes = self
            .tracker
            .set_selections(self.selections.in_effect(), now);
        self.apply(changes, now);
        self.subscribers.send_message_change();
        true
    }

    pub(crate) fn receive(&mut self, receiver: &str, reception: Reception, now: Now) {
        let header = match &reception.header {
            Header::Navtex(header) => format!("NAVTEX {header}"),
            Header::Egc(header) => header
                .sequence
                .map_or("EGC".to_owned(), |sequence| format!("EGC {sequence}")),
        };
        // Its date may show for how long the power was off, which bears on whether it is a repeat.
        self.clock.note_message(&reception.text);
        self.follow_clock(now);
        let mut changes = self.tracker.receive(reception.clone(), now);
        let heard = changes.heard.take();
        self.apply(changes, now);
        let Some((id, outcome)) = heard else { return };
        if let Some(record) = self.tracker.get(&id) {
            let entry = Entry::from(record);
            self.counters.count(outcome, entry.passed);
            match outcome {
                Outcome::Repeat => log::info!("{header} is a repeat of {id}"),
                Outcome::Improved => log::info!("{header} improves {id}"),
                _ => log::info!("{header} is the new message {id}. {}", entry.reason),
            }
            self.subscribers.send_reception(outcome, entry);
        }
        let copy = StoredReception {
            received: now.utc,
            receiver: receiver.to_owned(),
            reception,
        };
        self.unwritten.put_reception(id, copy);
        self.keep_within_limits(now);
    }

    /// Carries out what the rules have decided.
    pub(crate) fn apply(&mut self, changes: Changes, now: Now) {
        for (id, alarm) in &changes.alarms {
            let description = self
                .tracker
                .get(id)
                .map(|record| quote(&record.message))
                .unwrap_or_default();
            self.alerts
                .raise_alarm(*alarm, id.clone(), &description, now);
            log::warn!(
                "alarm: {} for message {id}",
                AlertKind::from(*alarm).title()
            );
        }
        if !changes.alarms.is_empty() {
            self.save_alarms();
        }
        if changes.records.is_empty() && changes.events.is_empty() {
            return;
        }
        for record in changes.records {
            if self
                .alerts
                .describe_alarm(&record.message.id, || quote(&record.message), now)
            {
                self.save_alarms();
            }
            self.save_record(record, now);
        }
        for event in changes.events {
            self.unwritten.put_events(self.log.append(event));
        }
        self.keep_within_limits(now);
        self.subscribers.send_message_change();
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
            let changes = self.tracker.mark_read(id);
            self.apply(changes, now);
        }
        Ok(alert)
    }

    /// Applies what has become known of the time with the power off (B12).
    fn follow_clock(&mut self, now: Now) {
        if let Some(outage) = self.clock.take_outage() {
            let changes = self.tracker.count_outage(outage, now);
            self.apply(changes, now);
            self.save_checkpoint(now);
        }
        if let Some(fix) = self.position.follow_clock(now) {
            let changes = self.tracker.set_fix(fix, now);
            self.apply(changes, now);
        }
    }

    pub(crate) fn tick(&mut self, now: Now) {
        self.follow_clock(now);
        self.clock.raise_alerts(&mut self.alerts, now);
        let changes = self.tracker.tick(now);
        self.apply(changes, now);
        self.alerts.tick(now);
        self.position.raise_alerts(&mut self.alerts, now);
        let position = self.position.fix().map(|fix| fix.position);
        self.devices.raise_alerts(&mut self.alerts, position, now);
        self.writer.raise_alerts(&mut self.alerts, now);
        self.save_checkpoint_if_due(now);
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

/// The start of a message, to describe its alarm.
fn quote(message: &Message) -> String {
    match excerpt(&message.text, QUOTED_CHARACTERS) {
        text if text.is_empty() => "Read the message at the gateway".to_owned(),
        text => text,
    }
}
