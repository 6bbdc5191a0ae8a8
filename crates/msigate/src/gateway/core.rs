//! The gateway's state, and what each thing that happens does to it.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jiff::Timestamp;
use msi::{
    Alert, AlertKind, Alerts, Changes, Clock, Fix, FixSource, Header, Message, MessageId, Now,
    Outcome, Reception, Refusal, Route, Selection, State, Stations, Watch,
};
use tokio::sync::{broadcast, watch};

use super::device::Devices;
use super::log::Log;
use super::query::Entry;
use super::saving::{ALARMS, RECKONING, Reckoning, SELECTIONS};
use super::selections::Selections;
use super::status::{Counters, StoreStatus};
use crate::config::Config;
use crate::store::{Batch, EPOCH, HeardCopy, Saved};
use crate::terminal::excerpt;

/// Where a new gateway's running time begins, so that a position can be dated back by the time that the power was off.
const HEAD_START: Duration = Duration::from_secs(365 * 24 * 3600);
/// As much of a message as its alert quotes.
const QUOTED_CHARACTERS: usize = 80;

pub(super) struct Core {
    pub(super) watch: Watch,
    pub(super) alerts: Alerts,
    pub(super) clock: Clock,
    pub(super) selections: Selections,
    pub(super) fix: Option<Fix>,
    pub(super) route: Option<Arc<Route>>,
    pub(super) log: Log,
    pub(super) devices: Devices,
    pub(super) counters: Counters,
    pub(super) store: StoreStatus,
    /// Names this log, so that a listener can tell that `seq` has started again with a new store.
    pub(super) epoch: String,
    pub(super) unwritten: Batch,
    /// When the keeper began the commit that it is still at.
    pub(super) committing: Option<Instant>,
    /// What a reader of the store found damaged, for the keeper to deal with.
    pub(super) damage_found: Option<String>,
    pub(super) stopping: bool,
    /// When a self-test began to pulse the relay and the sounder.
    pub(super) pulsed: Option<Instant>,
    pub(super) started: Duration,
    pub(super) alert_news: watch::Sender<Vec<Alert>>,
    pub(super) message_news: watch::Sender<()>,
    pub(super) reception_news: broadcast::Sender<(Outcome, Entry)>,
    /// The messages that the store has marked as live.
    pub(super) live: HashSet<MessageId>,
    clock_read: Instant,
    pub(super) last_automatic_fix: Duration,
    pub(super) last_housekeeping: Duration,
}

impl Core {
    pub(super) fn resume(mut saved: Saved, config: &Config, route: Option<Route>) -> Self {
        let reckoning: Option<Reckoning> = saved.setting(RECKONING);
        let head_start = reckoning.as_ref().map_or(HEAD_START, |_| Duration::ZERO);
        let Reckoning {
            mut clock,
            utc,
            fix,
        } = reckoning.unwrap_or_default();
        let now = clock.advance(head_start, Timestamp::now());
        let live = saved
            .records
            .iter()
            .map(|record| record.message.id.clone())
            .collect();
        let mut watch = Watch::new();
        watch.restore(std::mem::take(&mut saved.records), now);
        let mut core = Self {
            watch,
            alerts: Alerts::resume(saved.setting(ALARMS).unwrap_or_default(), now),
            clock,
            selections: Selections::resume(saved.setting(SELECTIONS).unwrap_or_default()),
            fix: None,
            route: None,
            log: Log::resume(&saved.backlogs),
            devices: Devices::default(),
            counters: Counters::default(),
            store: StoreStatus::new(config.gateway.store_limit_mb),
            epoch: saved
                .setting(EPOCH)
                .unwrap_or_else(|| format!("{:08x}", fastrand::u32(..))),
            unwritten: Batch::default(),
            committing: None,
            damage_found: None,
            stopping: false,
            pulsed: None,
            started: now.running,
            alert_news: watch::Sender::default(),
            message_news: watch::Sender::default(),
            reception_news: broadcast::Sender::new(64),
            live,
            clock_read: Instant::now(),
            last_automatic_fix: now.running,
            last_housekeeping: now.running,
        };
        // The ship may have sailed on while the power was off, so that time ages the position too.
        let off = Duration::try_from(now.utc.duration_since(utc)).unwrap_or_default();
        let fix = fix.filter(|fix| fix.source != FixSource::Fixed);
        core.fix =
            fix.and_then(|fix| Some(Fix::new(fix.position, fix.source, fix.at.checked_sub(off)?)));
        core.configure(config, route, now);
        core.save_settings();
        core.publish_alerts(now);
        core
    }

    pub(super) fn now(&mut self) -> Now {
        let last = std::mem::replace(&mut self.clock_read, Instant::now());
        self.clock.advance(self.clock_read - last, Timestamp::now())
    }

    /// The selections go first, or the position would bring out what the default selection takes.
    pub(super) fn configure(&mut self, config: &Config, route: Option<Route>, now: Now) {
        let mut stations = Stations::default();
        config
            .station
            .iter()
            .for_each(|station| stations.amend(station.clone()));
        self.watch.set_stations(stations);
        self.selections.configure(config.selections());
        self.configure_position(config.position.fixed, now);
        self.route = route.clone().map(Arc::new);
        let changes = [
            self.watch.set_selections(self.selections.in_effect(), now),
            self.fix
                .map(|fix| self.watch.set_fix(fix, now))
                .unwrap_or_default(),
            self.watch.set_route(route, now),
        ];
        changes
            .into_iter()
            .for_each(|changes| self.apply(changes, now));
        self.save_selections();
        self.message_news.send_replace(());
    }

    pub(super) fn choose(&mut self, output: &str, selection: Selection, now: Now) -> bool {
        if !self.selections.choose(output, selection) {
            return false;
        }
        self.save_selections();
        let changes = self.watch.set_selections(self.selections.in_effect(), now);
        self.apply(changes, now);
        self.message_news.send_replace(());
        true
    }

    pub(super) fn receive(&mut self, receiver: &str, reception: Reception, now: Now) {
        let header = match &reception.header {
            Header::Navtex(header) => format!("NAVTEX {header}"),
            Header::Egc(header) => header
                .sequence
                .map_or("EGC".to_owned(), |sequence| format!("EGC {sequence}")),
        };
        let mut changes = self.watch.receive(reception.clone(), now);
        let heard = changes.heard.take();
        self.apply(changes, now);
        let Some((id, outcome)) = heard else { return };
        if let Some(record) = self.watch.get(&id) {
            let entry = Entry::from(record);
            self.counters.count(outcome, entry.passed);
            entry
                .message
                .reading
                .issued
                .inspect(|&issued| self.clock.witness(issued));
            match outcome {
                Outcome::Repeat => log::info!("{header} is a repeat of {id}"),
                Outcome::Improved => log::info!("{header} improves {id}"),
                _ => log::info!("{header} is the new message {id}. {}", entry.reason),
            }
            _ = self.reception_news.send((outcome, entry));
        }
        let copy = HeardCopy {
            received: now.utc,
            receiver: receiver.to_owned(),
            reception,
        };
        self.unwritten.copies.push_back((id, copy));
        self.keep_within_limits(now);
    }

    /// Carries out what the rules have decided.
    pub(super) fn apply(&mut self, changes: Changes, now: Now) {
        for (id, alarm) in &changes.alarms {
            let description = self
                .watch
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
            self.unwritten.events.extend(self.log.append(event));
        }
        self.keep_within_limits(now);
        self.message_news.send_replace(());
    }

    pub(super) fn acknowledge(
        &mut self,
        instance: u32,
        by: &str,
        now: Now,
    ) -> Result<Alert, Refusal> {
        let alert = self.alerts.acknowledge(instance, now)?;
        log::info!("{} acknowledged at {by}", alert.title);
        if let Some(id) = &alert.message {
            self.save_alarms();
            let changes = self.watch.mark_read(id);
            self.apply(changes, now);
        }
        Ok(alert)
    }

    pub(super) fn tick(&mut self, now: Now) {
        let changes = self.watch.tick(now);
        self.apply(changes, now);
        self.alerts.tick(now);
        self.check_position(now);
        self.devices.raise_faults(&mut self.alerts, now);
        let slow = self
            .committing
            .is_some_and(|since| since.elapsed() > super::keeper::SLOW);
        self.alerts.set_condition(
            AlertKind::LostFunction,
            "slow store",
            slow.then_some("store: the disk does not answer"),
            now,
        );
        self.keep_house(now);
    }

    pub(super) fn publish_alerts(&mut self, now: Now) {
        // A message whose alarm is latched needs no caution beside it.
        let alarming = self
            .alerts
            .latched()
            .filter_map(|alarm| self.watch.get(alarm.message.as_ref()?));
        let alarming =
            alarming.filter(|record| !record.read && record.message.state == State::InForce);
        let unread =
            (self.watch.unread() > alarming.count()).then_some("New maritime safety information");
        self.alerts.set_condition(AlertKind::Msi, "", unread, now);
        let alerts = self.alerts.all();
        self.alert_news
            .send_if_modified(|shown| std::mem::replace(shown, alerts) != *shown);
    }
}

/// The start of a message, to describe its alarm.
fn quote(message: &Message) -> String {
    match excerpt(&message.text, QUOTED_CHARACTERS) {
        text if text.is_empty() => "Read the message at the gateway".to_owned(),
        text => text,
    }
}
