//! Whether the gateway is well, and its test of itself.

use std::time::{Duration, Instant};

use anyhow::anyhow;
use msi::{AlertKind, AlertState};

use super::core::Core;
use super::{DeviceStatus, Gateway, Link};
use crate::self_test::{self, Finding};

/// How long a self-test closes the relay and sounds its tone.
const PULSE: Duration = Duration::from_secs(2);

impl Core {
    pub(super) fn is_healthy(&self) -> bool {
        let is_lost = |alert: &msi::Alert| {
            alert.kind == AlertKind::LostFunction
                && !matches!(alert.state, AlertState::Rectified | AlertState::Normal)
        };
        self.devices.all_turning() && !self.alert_news.borrow().iter().any(is_lost)
    }
}

impl Gateway {
    /// Whether every receiver's loop still comes round.
    pub(crate) fn is_making_progress(&self) -> bool {
        self.core().devices.all_turning()
    }

    /// Whether it makes progress and has lost no function.
    pub(crate) fn is_healthy(&self) -> bool {
        self.core().is_healthy()
    }

    /// Whether a NAVTEX signal is being decoded or, in a gateway with no demodulator, a terminal has the satellite.
    pub(crate) fn has_lock(&self) -> bool {
        let core = self.core();
        let receivers = || {
            core.devices
                .0
                .iter()
                .filter_map(|part| Some(&part.receiver.as_ref()?.status))
        };
        receivers()
            .filter_map(|receiver| receiver.locked)
            .max()
            .unwrap_or_else(|| receivers().any(|receiver| receiver.link == Some(Link::Up)))
    }

    /// Whether a self-test is pulsing the relay and the sounder.
    pub(crate) fn is_testing_alarm(&self) -> bool {
        self.core()
            .pulsed
            .is_some_and(|since| since.elapsed() < PULSE)
    }

    /// Runs the self-test, whose failure is an alert until one passes, and adds the state of each device.
    pub(crate) async fn test_itself(&self, pulse: bool) -> anyhow::Result<Vec<Finding>> {
        let state_dir = self.0.state_dir.clone();
        let mut findings = tokio::task::spawn_blocking(move || self_test::run(&state_dir)).await?;
        let failure = findings
            .iter()
            .find(|finding| !finding.passed)
            .map(|failed| format!("self-test: {}: {}", failed.part, failed.detail));
        self.set_condition(AlertKind::LostFunction, "self-test", failure.as_deref());

        let mut core = self.core();
        if pulse {
            log::info!("a self-test pulses the relay and the sounder");
            core.pulsed = Some(Instant::now());
        }
        findings.extend(
            core.store
                .fault
                .iter()
                .map(|fault| Finding::new("store", Err(anyhow!("cannot be written: {fault}")))),
        );
        for DeviceStatus {
            name, port, fault, ..
        } in core.devices.0.iter().map(|part| &part.status)
        {
            let well = if pulse && (name == "relay" || name == "sounder") {
                "pulsed"
            } else {
                "up"
            };
            findings.push(Finding::new(
                name,
                fault
                    .as_ref()
                    .map_or(Ok(format!("{port} is {well}")), |fault| {
                        Err(anyhow!("{port}: {fault}"))
                    }),
            ));
        }
        Ok(findings)
    }
}
