//! The state of each input and output, and the alerts when one fails.

use std::time::{Duration, Instant};

use msi::{AlertKind, Alerts, Now, Position, Stations};
use msigate_api::{DeviceState, DeviceStatus, Monitor, ReceiverStatus};

use super::receiver::ReceiverState;

/// A fault that lasts this long raises its alert. A USB device that resets is back sooner.
const FAULT_DELAY: Duration = Duration::from_secs(5);
/// A device that has failed this often in a row, each time within [`FAULT_DELAY`] of coming up, stays
/// down until it has worked that long. Else it would never raise its alert, and would fill the log.
const MAX_RELAPSES: u8 = 3;
/// How long a self-test closes the alarm relay and sounds its tone.
const TEST_PULSE: Duration = Duration::from_secs(2);

/// What the failure of a device costs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Criticality {
    /// The gateway cannot do its job without it: a warning.
    Essential,
    /// A caution.
    Auxiliary,
    /// It is often down, as a satellite link is: no alert.
    Intermittent,
}

/// Every device, by the index that it was given when it was added.
#[derive(Default)]
pub(crate) struct Devices {
    entries: Vec<DeviceEntry>,
    /// When a self-test began to pulse the alarm relay and the sounder.
    pulsed: Option<Instant>,
    stations: Stations,
}

impl Devices {
    pub(crate) fn add(
        &mut self,
        name: &str,
        port: String,
        criticality: Criticality,
        receiver: Option<ReceiverState>,
    ) -> usize {
        let status = DeviceStatus {
            name: name.to_owned(),
            port,
            state: DeviceState::Starting,
            fault: None,
        };
        self.entries.push(DeviceEntry {
            status,
            criticality,
            since: Instant::now(),
            relapses: 0,
            on_trial: None,
            receiver,
        });
        self.entries.len() - 1
    }

    pub(crate) fn report(&mut self, index: usize, fault: Option<String>) {
        self.entries[index].report(fault);
    }

    pub(crate) fn receiver(&mut self, index: usize) -> Option<&mut ReceiverState> {
        self.entries[index].receiver.as_mut()
    }

    /// Each device, with what it hears if it is a receiver.
    pub(crate) fn statuses(
        &self,
    ) -> impl Iterator<Item = (&DeviceStatus, Option<&ReceiverStatus>)> {
        (self.entries.iter()).map(|entry| {
            (
                &entry.status,
                entry.receiver.as_ref().map(ReceiverState::status),
            )
        })
    }

    pub(crate) fn monitors(&mut self) -> Vec<Monitor> {
        let receivers = self
            .entries
            .iter_mut()
            .filter_map(|entry| entry.receiver.as_mut());
        receivers.map(ReceiverState::monitor).collect()
    }

    pub(super) fn set_stations(&mut self, stations: Stations) {
        self.stations = stations;
    }

    pub(super) fn raise_alerts(
        &mut self,
        alerts: &mut Alerts,
        position: Option<Position>,
        now: Now,
    ) {
        for entry in &mut self.entries {
            if entry.on_trial.is_some() {
                entry.report(None);
            }
            entry.raise_alerts(alerts, now);
            if let Some(receiver) = &mut entry.receiver {
                let position = position.filter(|_| entry.status.fault.is_none());
                receiver.raise_alerts(alerts, position, &self.stations, now);
            }
        }
    }

    pub(crate) fn none_has_hung(&self) -> bool {
        let mut receivers = self
            .entries
            .iter()
            .filter_map(|entry| entry.receiver.as_ref());
        !receivers.any(ReceiverState::has_hung)
    }

    pub(crate) fn start_test_pulse(&mut self) {
        self.pulsed = Some(Instant::now());
    }

    pub(crate) fn is_in_test_pulse(&self) -> bool {
        self.pulsed
            .is_some_and(|since| since.elapsed() < TEST_PULSE)
    }
}

struct DeviceEntry {
    status: DeviceStatus,
    criticality: Criticality,
    /// When it entered its state.
    since: Instant,
    relapses: u8,
    /// Since when it has worked, while it is not yet believed.
    on_trial: Option<Instant>,
    receiver: Option<ReceiverState>,
}

impl DeviceEntry {
    fn raise_alerts(&self, alerts: &mut Alerts, now: Now) {
        let name = &self.status.name;
        let lasting = (self.status.fault.as_ref()).filter(|_| self.since.elapsed() >= FAULT_DELAY);
        let cause = lasting.map(|fault| format!("{name}: {fault}"));
        let kind = match self.criticality {
            Criticality::Essential => Some(AlertKind::LostFunction),
            Criticality::Auxiliary => Some(AlertKind::ImpairedFunction),
            Criticality::Intermittent => None,
        };
        if let Some(kind) = kind {
            alerts.set_condition(kind, name, cause.as_deref(), now);
        }
    }

    fn report(&mut self, fault: Option<String>) {
        if fault.is_none()
            && self.relapses >= MAX_RELAPSES
            && self.criticality != Criticality::Intermittent
        {
            if self.on_trial.get_or_insert_with(Instant::now).elapsed() < FAULT_DELAY {
                return;
            }
            self.relapses = 0;
        }
        self.on_trial = None;
        let state = match fault {
            Some(_) => DeviceState::Down,
            None => DeviceState::Up,
        };
        self.status.fault = fault;
        match std::mem::replace(&mut self.status.state, state) {
            before if before == state => return,
            DeviceState::Up if self.since.elapsed() < FAULT_DELAY => {
                self.relapses = self.relapses.saturating_add(1);
            }
            DeviceState::Up => self.relapses = 0,
            _ => {}
        }
        self.since = Instant::now();
        let DeviceStatus { name, port, .. } = &self.status;
        match &self.status.fault {
            Some(fault) => log::warn!("{name} ({port}) is down: {fault}; retrying"),
            None => log::info!("{name} ({port}) is up"),
        }
    }
}
