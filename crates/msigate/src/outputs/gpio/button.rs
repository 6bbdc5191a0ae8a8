//! The acknowledge button.

use std::convert::Infallible;
use std::time::Duration;

use msi::{Alert, AlertClass, AlertKind, AlertState};
use msigate_core::{Device, Gateway};

use super::{Pin, REFRESH};

const POLL: Duration = Duration::from_millis(15);
/// A level counts when this many readings in a row show it: 30 ms, beyond any bounce or spike.
const STEADY_READINGS: u8 = 3;

/// A press acknowledges the warnings that wait for it. If none does, it marks every message as read.
pub(super) async fn poll(
    pin: &Pin,
    gateway: &Gateway,
    device: &Device,
) -> anyhow::Result<Infallible> {
    let line = pin.input()?;
    device.up();
    let (mut alerts, mut button) = (gateway.alerts(), Debouncer::default());
    loop {
        if button.is_pressed_by(line.get_value()? == 1)
            && gateway.acknowledge_all("the button").is_empty()
        {
            let unread = gateway.pick_in_force(|record| {
                (record.passed() && !record.read).then(|| record.message.id.clone())
            });
            unread.iter().for_each(|id| gateway.mark_read(id));
        }
        // With nothing to acknowledge, an idle gateway need not wake sixty times a second.
        if alerts.borrow_and_update().iter().any(wants_the_button) {
            tokio::time::sleep(POLL).await;
        } else {
            button = Debouncer::default();
            _ = tokio::time::timeout(REFRESH, alerts.changed()).await;
        }
    }
}

fn wants_the_button(alert: &Alert) -> bool {
    match alert.state {
        AlertState::Normal => false,
        AlertState::Active => alert.kind == AlertKind::Msi,
        _ => alert.class == AlertClass::Warning,
    }
}

/// Finds presses. The button must be seen released first, so that a jammed one acknowledges nothing.
#[derive(Default)]
struct Debouncer {
    level: bool,
    readings: u8,
    released: bool,
}

impl Debouncer {
    fn is_pressed_by(&mut self, level: bool) -> bool {
        self.readings = if level == self.level {
            self.readings.saturating_add(1)
        } else {
            1
        };
        self.level = level;
        self.readings == STEADY_READINGS && std::mem::replace(&mut self.released, !level) && level
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn presses(readings: &str) -> usize {
        let mut button = Debouncer::default();
        readings
            .chars()
            .filter(|&reading| button.is_pressed_by(reading == '#'))
            .count()
    }

    #[test]
    fn a2_a_bouncing_press_counts_once_and_a_spike_or_a_jammed_button_not_at_all() {
        assert_eq!(presses("___#_##_######_#####_#___"), 1);
        assert_eq!(presses("___###___###"), 2);
        assert_eq!(presses("___#___##___"), 0);
        assert_eq!(presses("########_########"), 0);
    }
}
