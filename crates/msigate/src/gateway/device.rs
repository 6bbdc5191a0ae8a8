//! How receivers and outputs report on themselves.

use std::fmt::Display;
use std::time::{Duration, Instant};

use msi::{AlertKind, Alerts, EgcHeader, Frequency, Header, Now, Path, Reception};

use super::Gateway;
use super::status::{DeviceState, DeviceStatus, Link, Monitor, ReceiverStatus, StationHeard};
use crate::port::Port;

/// How long to wait before trying a failed device again.
pub(crate) const RETRY: Duration = Duration::from_secs(1);
/// A fault that lasts this long raises its alert. A USB device that resets is back sooner.
const FAULT_DELAY: Duration = Duration::from_secs(5);
/// A device that has failed this often in a row, each time within [`FAULT_DELAY`] of coming up, stays
/// down until it has worked that long. Else it would never raise its alert, and would fill the log.
const MAX_RELAPSES: u8 = 3;
/// A receiver whose loop has not come round for this long has hung. Connecting may take 10 s.
const STALL: Duration = Duration::from_secs(30);
/// As much of the text that arrives as is kept to show.
const MONITOR_BYTES: usize = 2000;
/// A spectrum is computed for this long after somebody has asked for one.
const SPECTRUM_WANTED: Duration = Duration::from_secs(5);
/// Damaged input is logged at most this often, so that a noisy line cannot fill the journal.
const DAMAGE_LOG_INTERVAL: Duration = Duration::from_secs(600);

/// What the failure of a device costs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Duty {
    /// The watch is not kept without it: a warning.
    Essential,
    /// A caution.
    Lesser,
    /// It is often down, as a satellite link is: no alert.
    Intermittent,
}

pub(super) struct Part {
    pub(super) status: DeviceStatus,
    duty: Duty,
    /// When it entered its state.
    since: Instant,
    relapses: u8,
    /// Since when it has worked, while it is not yet believed.
    on_trial: Option<Instant>,
    pub(super) receiver: Option<Listening>,
}

impl Part {
    fn report(&mut self, fault: Option<String>) {
        if fault.is_none() && self.relapses >= MAX_RELAPSES && self.duty != Duty::Intermittent {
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

pub(super) struct Listening {
    pub(super) status: ReceiverStatus,
    pub(super) monitor: Monitor,
    pub(super) spectrum_asked: Option<Instant>,
    damage_logged: Option<Instant>,
    pulse: Instant,
}

#[derive(Default)]
pub(super) struct Devices(pub(super) Vec<Part>);

impl Devices {
    pub(super) fn raise_faults(&mut self, alerts: &mut Alerts, now: Now) {
        for part in self.0.iter_mut().filter(|part| part.on_trial.is_some()) {
            part.report(None);
        }
        for Part {
            status,
            duty,
            since,
            receiver,
            ..
        } in &self.0
        {
            let name = &status.name;
            let cause = status
                .fault
                .as_ref()
                .filter(|_| since.elapsed() >= FAULT_DELAY)
                .map(|fault| format!("{name}: {fault}"));
            match duty {
                Duty::Essential => {
                    alerts.set_condition(AlertKind::LostFunction, name, cause.as_deref(), now)
                }
                Duty::Lesser => {
                    alerts.set_condition(AlertKind::ImpairedFunction, name, cause.as_deref(), now)
                }
                Duty::Intermittent => {}
            }
            if let Some(receiver) = receiver {
                let cause = (receiver.status.link == Some(Link::Down))
                    .then(|| format!("{name}: no satellite"));
                alerts.set_condition(AlertKind::LostConnection, name, cause.as_deref(), now);
            }
        }
    }

    pub(super) fn all_turning(&self) -> bool {
        self.0
            .iter()
            .filter_map(|part| part.receiver.as_ref())
            .all(|receiver| receiver.pulse.elapsed() < STALL)
    }
}

/// The handle by which an output or another device reports its state.
#[derive(Clone)]
pub(crate) struct Device {
    gateway: Gateway,
    index: usize,
}

/// The handle by which a receiver reports its state and hands over what it hears.
#[derive(Clone)]
pub(crate) struct Receiver(Device);

impl Gateway {
    /// Puts a device in the status. One that follows the log has the name of its feed. `port` must hold no secret.
    pub(crate) fn device(&self, name: &str, port: impl Display, duty: Duty) -> Device {
        let status = DeviceStatus {
            name: name.to_owned(),
            port: port.to_string(),
            state: DeviceState::Starting,
            fault: None,
        };
        let devices = &mut self.core().devices.0;
        devices.push(Part {
            status,
            duty,
            since: Instant::now(),
            relapses: 0,
            on_trial: None,
            receiver: None,
        });
        Device {
            gateway: self.clone(),
            index: devices.len() - 1,
        }
    }

    /// Puts a receiver in the status, under a `name` that no other has.
    pub(crate) fn receiver(
        &self,
        name: &str,
        port: &Port,
        path: Path,
        frequency: Option<Frequency>,
    ) -> Receiver {
        let device = self.device(name, port, Duty::Essential);
        self.core().devices.0[device.index].receiver = Some(Listening {
            status: ReceiverStatus::new(path, frequency),
            monitor: Monitor {
                name: name.to_owned(),
                ..Monitor::default()
            },
            spectrum_asked: None,
            damage_logged: None,
            pulse: Instant::now(),
        });
        Receiver(device)
    }
}

impl Device {
    /// It works. Only a change is logged.
    pub(crate) fn up(&self) {
        self.report(None);
    }

    /// It has failed, and is being retried. Only a change of state is logged.
    pub(crate) fn down(&self, fault: impl Display) {
        self.report(Some(format!("{fault:#}")));
    }

    fn report(&self, fault: Option<String>) {
        self.gateway.core().devices.0[self.index].report(fault);
    }
}

impl Receiver {
    /// See [`Device::up`].
    pub(crate) fn up(&self) {
        self.0.up();
    }

    /// See [`Device::down`].
    pub(crate) fn down(&self, fault: impl Display) {
        self.update(|_| {});
        self.0.down(fault);
    }

    /// It is down if there is a `fault`, and else up.
    pub(crate) fn report(&self, fault: Option<&str>) {
        fault.map_or_else(|| self.up(), |fault| self.down(fault));
    }

    fn with<T: Default>(&self, action: impl FnOnce(&mut Listening) -> T) -> T {
        self.0.gateway.core().devices.0[self.0.index]
            .receiver
            .as_mut()
            .map(action)
            .unwrap_or_default()
    }

    /// Changes the status. This, or [`Self::down`], must be called every few seconds: it feeds the watchdog.
    pub(crate) fn update(&self, update: impl FnOnce(&mut ReceiverStatus)) {
        let utc = self.0.gateway.now().stamp();
        self.with(|listening| {
            listening.pulse = Instant::now();
            update(&mut listening.status);
            if listening.status.locked == Some(true) || listening.status.link == Some(Link::Up) {
                listening.status.last_lock = Some(utc);
            }
        });
    }

    /// Hands over a reception. A NAVTEX one that names no frequency gets the receiver's.
    pub(crate) fn receive(&self, mut reception: Reception) {
        self.0.gateway.change(|core, now| {
            let part = &mut core.devices.0[self.0.index];
            if let Some(Listening { status, .. }) = &mut part.receiver {
                let heard = now.stamp();
                status.receptions += 1;
                (status.last_reception, status.error_rate) =
                    (Some(heard), Some(reception.error_rate()));
                if let Header::Navtex(header) = &mut reception.header {
                    header.frequency_khz = header.frequency_khz.or(status.frequency_khz);
                    if let Some(station) = header.station.filter(char::is_ascii_uppercase) {
                        let snr_db = reception.signal.map(|signal| signal.snr_db);
                        status.stations.retain(|known| known.station != station);
                        status.stations.insert(
                            0,
                            StationHeard {
                                station,
                                heard,
                                snr_db,
                            },
                        );
                    }
                }
            }
            let name = part.status.name.clone();
            core.receive(&name, reception, now);
        });
    }

    /// Hands over a distress or urgency header whose text has not ended yet.
    pub(crate) fn announce(&self, header: EgcHeader) {
        self.0.gateway.change(|core, now| {
            let changes = core.watch.announce(header, now);
            core.apply(changes, now);
        });
    }

    /// Counts bad input that was skipped, and says what it was.
    pub(crate) fn damage(&self, cause: &str) {
        let to_log = self.with(|listening| {
            listening.status.damaged += 1;
            listening.status.last_damage = Some(cause.to_owned());
            listening
                .damage_logged
                .take_if(|logged| logged.elapsed() >= DAMAGE_LOG_INTERVAL);
            listening.damage_logged.is_none().then(|| {
                listening.damage_logged = Some(Instant::now());
                listening.monitor.name.clone()
            })
        });
        if let Some(name) = to_log {
            log::warn!("{name} skipped damaged input: {cause}");
        }
    }

    /// Adds to the text that is shown as it arrives.
    pub(crate) fn show_text(&self, text: &str) {
        self.with(|listening| {
            let shown = &mut listening.monitor.text;
            shown.push_str(text);
            shown.drain(..shown.ceil_char_boundary(shown.len().saturating_sub(MONITOR_BYTES)));
        });
    }

    /// Shows the spectrum that `spectrum` computes, but only while somebody looks.
    pub(crate) fn show_spectrum(&self, top_hz: f32, spectrum: impl FnOnce() -> Vec<f32>) {
        let wanted = self.with(|listening| {
            listening
                .spectrum_asked
                .is_some_and(|asked| asked.elapsed() < SPECTRUM_WANTED)
        });
        let spectrum = if wanted { spectrum() } else { Vec::new() };
        self.with(|listening| {
            (
                listening.monitor.spectrum_db,
                listening.monitor.spectrum_top_hz,
            ) = (spectrum, top_hz)
        });
    }
}
