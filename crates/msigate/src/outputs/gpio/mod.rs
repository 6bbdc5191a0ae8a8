//! The alarm relay, the healthy line, the lamps and the button. docs/guide/install.md shows their wiring.

mod button;
mod pin;

use std::convert::Infallible;
use std::path::Path;
use std::time::Duration;

use gpio_cdev::LineHandle;
use msi::{AlertKind, AlertState};
use msigate_core::{Criticality, Device, Gateway, RETRY};
use msigate_net::ValidationError;
pub(crate) use pin::{Pin, chips};
use serde::Deserialize;

use crate::plugin::{Context, Exclusive, Plugin, PluginKind, Probe, Service, Stage};

/// How often a line is set although no alert has changed. That also finds out if its chip has gone.
const REFRESH: Duration = Duration::from_millis(500);

/// The `[gpio]` table: every line but the alarm relay's.
#[derive(Debug, Clone, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    healthy: Option<Pin>,
    heartbeat: Option<Pin>,
    message_lamp: Option<Pin>,
    lock_lamp: Option<Pin>,
    button: Option<Pin>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    AlarmRelay,
    Healthy,
    Heartbeat,
    MessageLamp,
    LockLamp,
    Button,
}

/// The `[relay]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(transparent)]
pub(crate) struct AlarmRelay(Pin);

/// A table that names GPIO lines.
pub(crate) trait GpioTable {
    /// Each line that is configured, with the name of its table.
    fn lines(&self) -> Vec<(&'static str, Role, &Pin)>;
}

impl GpioTable for AlarmRelay {
    fn lines(&self) -> Vec<(&'static str, Role, &Pin)> {
        vec![("relay", Role::AlarmRelay, &self.0)]
    }
}

impl GpioTable for Config {
    fn lines(&self) -> Vec<(&'static str, Role, &Pin)> {
        let all = [
            ("gpio.healthy", Role::Healthy, &self.healthy),
            ("gpio.heartbeat", Role::Heartbeat, &self.heartbeat),
            ("gpio.message-lamp", Role::MessageLamp, &self.message_lamp),
            ("gpio.lock-lamp", Role::LockLamp, &self.lock_lamp),
            ("gpio.button", Role::Button, &self.button),
        ];
        let configured = all
            .into_iter()
            .filter_map(|(name, role, pin)| Some((name, role, pin.as_ref()?)));
        configured.collect()
    }
}

impl<T: GpioTable> Plugin for T {
    fn stage(&self) -> Stage {
        Stage::Output
    }

    fn names(&self, _: usize) -> Vec<String> {
        self.lines()
            .into_iter()
            .map(|(name, ..)| name.to_owned())
            .collect()
    }

    fn ports(&self) -> Vec<Exclusive> {
        self.lines()
            .into_iter()
            .map(|(.., pin)| Exclusive::GpioLine(pin.to_string()))
            .collect()
    }

    fn validate(&self) -> Result<(), ValidationError> {
        Ok(())
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        self.lines()
            .into_iter()
            .map(|(name, _, pin)| pin.probe(name))
            .collect()
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl<T: GpioTable> Service for T {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        for (name, role, pin) in self.lines() {
            let criticality = match role {
                Role::AlarmRelay => Criticality::Essential,
                _ => Criticality::Auxiliary,
            };
            let device = context.gateway.device(name, pin, criticality);
            tokio::spawn(keep_open(
                role,
                pin.clone(),
                context.gateway.clone(),
                device,
            ));
        }
        Ok(())
    }
}

async fn keep_open(role: Role, pin: Pin, gateway: Gateway, device: Device) {
    loop {
        let Err(fault) = match role {
            Role::Button => button::poll(&pin, &gateway, &device).await,
            _ => drive(role, &pin, &gateway, &device).await,
        };
        device.down(fault);
        tokio::time::sleep(RETRY).await;
    }
}

/// A line that is switched off when the daemon stops, unless it carries the alarm.
struct Output(LineHandle, Role);

impl Drop for Output {
    fn drop(&mut self) {
        if self.1 != Role::AlarmRelay {
            _ = self.0.set_value(0);
        }
    }
}

async fn drive(
    role: Role,
    pin: &Pin,
    gateway: &Gateway,
    device: &Device,
) -> anyhow::Result<Infallible> {
    let mut alerts = gateway.alerts();
    let mut on = is_on(role, gateway, false);
    let line = Output(pin.output(on)?, role);
    device.up();
    loop {
        if role == Role::Heartbeat {
            tokio::time::sleep(REFRESH).await;
        } else {
            _ = tokio::time::timeout(REFRESH, alerts.changed()).await;
        }
        on = is_on(role, gateway, on);
        line.0.set_value(on.into())?;
    }
}

fn is_on(role: Role, gateway: &Gateway, was_on: bool) -> bool {
    let any_alert = |holds: fn(&msi::Alert) -> bool| gateway.alerts().borrow().iter().any(holds);
    match role {
        Role::AlarmRelay => any_alert(msi::Alert::is_latched) || gateway.is_testing_alarm(),
        Role::Healthy => gateway.is_healthy(),
        Role::Heartbeat => gateway.is_healthy() && !was_on,
        Role::MessageLamp => {
            any_alert(|alert| alert.kind == AlertKind::Msi && alert.state == AlertState::Active)
        }
        Role::LockLamp => gateway.has_lock(),
        Role::Button => false,
    }
}
