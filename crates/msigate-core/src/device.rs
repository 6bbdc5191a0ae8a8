//! The handles by which inputs and outputs report on themselves.

use std::fmt::Display;

use msi::{EgcHeader, Frequency, Path, Reception};
use msigate_api::ReceiverStatus;

use crate::gateway::Gateway;
use crate::state::{Action, Criticality, ReceiverState};

/// The handle by which an output or another device reports its state.
#[derive(Clone)]
pub struct Device {
    gateway: Gateway,
    index: usize,
}

/// The handle by which a receiver reports its state and hands over what it hears.
#[derive(Clone)]
pub struct Receiver {
    device: Device,
    name: String,
}

impl Gateway {
    /// Puts a device in the status. One that has a feed takes the feed's name. `port` must hold no secret.
    pub fn device(&self, name: &str, port: impl Display, criticality: Criticality) -> Device {
        self.add_device(name, port.to_string(), criticality, None)
    }

    /// Puts a receiver in the status, under a `name` that no other receiver has.
    pub fn receiver(
        &self,
        name: &str,
        port: impl Display,
        path: Path,
        frequency: Option<Frequency>,
    ) -> Receiver {
        let state = ReceiverState::new(name, ReceiverStatus::new(path, frequency));
        Receiver {
            device: self.add_device(name, port.to_string(), Criticality::Essential, Some(state)),
            name: name.to_owned(),
        }
    }

    fn add_device(
        &self,
        name: &str,
        port: String,
        criticality: Criticality,
        receiver: Option<ReceiverState>,
    ) -> Device {
        Device {
            gateway: self.clone(),
            index: self.state().devices.add(name, port, criticality, receiver),
        }
    }
}

impl Device {
    /// It works. Only a change is logged.
    pub fn up(&self) {
        self.report(None);
    }

    /// It has failed, and is being retried. Only a change of state is logged.
    pub fn down(&self, fault: impl Display) {
        self.report(Some(format!("{fault:#}")));
    }

    /// Hands over a message that has come to a port that is no receiver, under the port's `name`.
    pub fn receive(&self, name: &str, reception: Reception) {
        (self.gateway).change(|state, now| state.receive(name, reception, now));
    }

    /// Waits while much of what was handed over under `name` is yet to be dealt with.
    pub async fn room(&self, name: &str) {
        (self.gateway)
            .progress_until(|state| state.jobs.has_room_for(name))
            .await;
    }

    fn report(&self, fault: Option<String>) {
        self.gateway.state().devices.report(self.index, fault);
    }
}

impl Receiver {
    /// See [`Device::up`].
    pub fn up(&self) {
        self.device.up();
    }

    /// See [`Device::down`].
    pub fn down(&self, fault: impl Display) {
        self.update(|_| {});
        self.device.down(fault);
    }

    /// It is down if there is a `fault`, and else up.
    pub fn report(&self, fault: Option<&str>) {
        fault.map_or_else(|| self.up(), |fault| self.down(fault));
    }

    fn with<T: Default>(&self, action: impl FnOnce(&mut ReceiverState) -> T) -> T {
        let mut state = self.device.gateway.state();
        let receiver = state.devices.receiver(self.device.index);
        receiver.map(action).unwrap_or_default()
    }

    /// Changes the status. This, or [`Self::down`], must be called every few seconds: it feeds the watchdog.
    pub fn update(&self, update: impl FnOnce(&mut ReceiverStatus)) {
        let utc = self.device.gateway.now().stamp();
        self.with(|receiver| receiver.update(update, utc));
    }

    /// Hands over a reception. A NAVTEX one that names no frequency gets the receiver's.
    pub fn receive(&self, mut reception: Reception) {
        self.device.gateway.change(|state, now| {
            if let Some(receiver) = state.devices.receiver(self.device.index) {
                receiver.note_reception(&mut reception, now.stamp());
            }
            state.receive(&self.name, reception, now);
        });
    }

    /// See [`Device::room`]. It feeds the watchdog meanwhile. Call it before each read of a port that can flood.
    pub async fn room(&self) {
        // A port that always has more would keep the thread from the other ports, and from the alarm relay.
        tokio::task::yield_now().await;
        while tokio::time::timeout(crate::RETRY, self.device.room(&self.name))
            .await
            .is_err()
        {
            self.update(|_| {});
        }
    }

    /// Hands over a distress or urgency header whose text has not ended yet.
    pub fn announce(&self, header: EgcHeader) {
        self.device.gateway.change(|state, now| {
            state.submit(Action::Announce(Box::new(header)), now);
        });
    }

    /// Counts bad input that was skipped, and says what it was.
    pub fn damage(&self, cause: &str) {
        if self.with(|receiver| receiver.note_damage(cause)) {
            log::warn!("{} skipped damaged input: {cause}", self.name);
        }
    }

    /// Says why it may not hear although it is up, or that there is no such reason.
    pub fn set_caution(&self, cause: Option<String>) {
        self.with(|receiver| receiver.set_caution(cause));
    }

    /// Adds to the text that is shown as it arrives.
    pub fn show_text(&self, text: &str) {
        self.with(|receiver| receiver.add_text(text));
    }

    /// Shows the spectrum that `spectrum` computes, but only while somebody looks.
    pub fn show_spectrum(&self, top_hz: f32, spectrum: impl FnOnce() -> Vec<f32>) {
        let wanted = self.with(|receiver| receiver.is_spectrum_wanted());
        let spectrum = if wanted { spectrum() } else { Vec::new() };
        self.with(|receiver| receiver.set_spectrum(top_hz, spectrum));
    }
}
