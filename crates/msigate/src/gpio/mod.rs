//! The relays, the lamps and the button. docs/guide/install.md shows their wiring.

mod button;
mod pin;

use std::convert::Infallible;
use std::time::Duration;

use gpio_cdev::LineHandle;
use msi::{AlertKind, AlertState};
pub(crate) use pin::{Pin, chips};
use serde::Deserialize;

use crate::gateway::{Device, Duty, Gateway, RETRY};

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
enum Role {
    Relay,
    Healthy,
    Heartbeat,
    MessageLamp,
    LockLamp,
    Button,
}

impl Config {
    fn roles<'a>(
        &'a self,
        relay: Option<&'a Pin>,
    ) -> impl Iterator<Item = (&'static str, Role, &'a Pin)> {
        let all = [
            ("relay", Role::Relay, relay),
            ("gpio.healthy", Role::Healthy, self.healthy.as_ref()),
            ("gpio.heartbeat", Role::Heartbeat, self.heartbeat.as_ref()),
            (
                "gpio.message-lamp",
                Role::MessageLamp,
                self.message_lamp.as_ref(),
            ),
            ("gpio.lock-lamp", Role::LockLamp, self.lock_lamp.as_ref()),
            ("gpio.button", Role::Button, self.button.as_ref()),
        ];
        all.into_iter()
            .filter_map(|(name, role, pin)| Some((name, role, pin?)))
    }

    /// Each line that is configured, by the name of its table.
    pub(crate) fn pins<'a>(
        &'a self,
        relay: Option<&'a Pin>,
    ) -> impl Iterator<Item = (&'static str, &'a Pin)> {
        self.roles(relay).map(|(name, _, pin)| (name, pin))
    }
}

/// Starts a task for each line.
pub(crate) fn start(relay: Option<&Pin>, config: &Config, gateway: &Gateway) {
    for (name, role, pin) in config.roles(relay) {
        let device = gateway.device(
            name,
            pin,
            if role == Role::Relay {
                Duty::Essential
            } else {
                Duty::Lesser
            },
        );
        let (pin, gateway) = (pin.clone(), gateway.clone());
        tokio::spawn(async move {
            loop {
                let Err(fault) = match role {
                    Role::Button => button::watch(&pin, &gateway, &device).await,
                    _ => drive(role, &pin, &gateway, &device).await,
                };
                device.down(fault);
                tokio::time::sleep(RETRY).await;
            }
        });
    }
}

/// A line that is switched off when the daemon stops, unless it carries the alarm.
struct Output(LineHandle, Role);

impl Drop for Output {
    fn drop(&mut self) {
        if self.1 != Role::Relay {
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
        Role::Relay => any_alert(msi::Alert::is_latched) || gateway.is_testing_alarm(),
        Role::Healthy => gateway.is_healthy(),
        Role::Heartbeat => gateway.is_healthy() && !was_on,
        Role::MessageLamp => {
            any_alert(|alert| alert.kind == AlertKind::Msi && alert.state == AlertState::Active)
        }
        Role::LockLamp => gateway.has_lock(),
        Role::Button => false,
    }
}
