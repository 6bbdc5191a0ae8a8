//! `alerts` and `status`: sent when something has really changed.

use std::time::Duration;

use msi::{Alert, AlertState, FixSource};
use msigate_api::Status;
use msigate_api::mqtt::{self, MOST_LISTED};
use msigate_core::Gateway;
use serde_json::{Value, json};
use tokio::sync::watch;
use tokio::time::{Instant, sleep_until};

/// How often the status is looked at. Changes that come together go out together.
const GLANCE: Duration = Duration::from_secs(2);
/// So many changes go out at once, and after that one in each `RATION`: a loose plug must not run up a bill.
const BURST: u32 = 20;
const RATION: Duration = Duration::from_secs(600);

/// When the next change may be sent.
struct Allowance(Instant);

impl Allowance {
    fn next(&self) -> Instant {
        self.0
            .checked_sub(RATION * (BURST - 1))
            .unwrap_or_else(Instant::now)
    }

    fn spend(&mut self) {
        self.0 = self.0.max(Instant::now()) + RATION;
    }
}

pub(super) struct AlertReports {
    gateway: Gateway,
    alerts: watch::Receiver<Vec<Alert>>,
    /// The gist of the alarms, and of the other alerts, as sent on this connection.
    sent: Option<[Value; 2]>,
    allowance: Allowance,
}

impl AlertReports {
    pub(super) fn new(gateway: &Gateway) -> Self {
        Self {
            gateway: gateway.clone(),
            alerts: gateway.alerts(),
            sent: None,
            allowance: Allowance(Instant::now()),
        }
    }

    pub(super) fn connected(&mut self) {
        self.sent = None;
    }

    /// Waits for the next report. A change of the alarm is never held back. The wait may be given up.
    pub(super) async fn next(&mut self) -> mqtt::Alerts {
        loop {
            let mut alerts = self.alerts.borrow_and_update().clone();
            alerts.retain(|alert| alert.state != AlertState::Normal);
            let gist = [true, false].map(|alarms| gist_of_alerts(&alerts, alarms));
            match &self.sent {
                Some(sent) if *sent == gist => {
                    _ = self.alerts.changed().await;
                    continue;
                }
                Some(sent) if sent[0] == gist[0] && Instant::now() < self.allowance.next() => {
                    _ = tokio::time::timeout_at(self.allowance.next(), self.alerts.changed()).await;
                    continue;
                }
                Some(sent) if sent[0] == gist[0] => self.allowance.spend(),
                _ => {}
            }
            self.sent = Some(gist);
            let Status { time, alarm, .. } = self.gateway.status();
            let count = alerts.len();
            alerts.truncate(MOST_LISTED);
            return mqtt::Alerts {
                schema: 1,
                time,
                alarm,
                count,
                alerts,
            };
        }
    }

    /// Waits until an alarm is raised that was not raised when this was called.
    pub(super) fn new_alarm(&self) -> impl Future<Output = ()> + use<> {
        let alarms = |alerts: &[Alert]| -> Vec<u32> {
            let latched = alerts.iter().filter(|alert| alert.is_latched());
            latched.map(|alert| alert.instance).collect()
        };
        let mut alerts = self.alerts.clone();
        let known = alarms(&alerts.borrow());
        async move {
            let is_new =
                |alerts: &Vec<Alert>| alarms(alerts).iter().any(|alarm| !known.contains(alarm));
            _ = alerts.wait_for(is_new).await;
        }
    }
}

/// Being silenced, and sounding again every few minutes, is no news ashore.
fn gist_of_alerts(alerts: &[Alert], alarms: bool) -> Value {
    let alerts = alerts
        .iter()
        .filter(|alert| alert.kind.is_alarm() == alarms);
    alerts
        .map(|alert| {
            let state = (!alert.state.is_unacknowledged()).then_some(alert.state);
            json!([alert.instance, alert.kind, state, alert.description])
        })
        .collect()
}

pub(super) struct StatusReports {
    gateway: Gateway,
    interval: Duration,
    /// The gist of the last one on this connection, and when it was sent.
    sent: Option<(Value, Instant)>,
    next_glance: Instant,
    allowance: Allowance,
}

impl StatusReports {
    pub(super) fn new(gateway: &Gateway, interval_s: u32) -> Self {
        Self {
            gateway: gateway.clone(),
            interval: Duration::from_secs(interval_s.into()),
            sent: None,
            next_glance: Instant::now(),
            allowance: Allowance(Instant::now()),
        }
    }

    pub(super) fn connected(&mut self) {
        (self.sent, self.next_glance) = (None, Instant::now());
    }

    /// Waits for the next report. The wait may be given up.
    pub(super) async fn next(&mut self) -> Status {
        loop {
            sleep_until(self.next_glance).await;
            let now = Instant::now();
            self.next_glance = now + GLANCE.min(self.interval);
            let mut status = self.gateway.status();
            let gist = gist_of_status(&status);
            match &self.sent {
                Some((sent, at)) if now < *at + self.interval => {
                    if *sent == gist || now < self.allowance.next() {
                        continue;
                    }
                    self.allowance.spend();
                }
                _ => {}
            }
            self.sent = Some((gist, now));
            status.alerts.truncate(MOST_LISTED);
            status.missed.truncate(MOST_LISTED);
            return status;
        }
    }
}

/// What counts as a change. Times, levels, counters and the ship's progress wait for the interval.
fn gist_of_status(status: &Status) -> Value {
    let receivers = status.receivers.iter();
    let outputs = status.outputs.iter();
    let position = status.position.as_ref().map(|position| {
        let given =
            (position.source != FixSource::Automatic).then_some([position.lat, position.lon]);
        (position.source, given)
    });
    json!([
        status.healthy,
        status.alarm,
        status.time_source,
        receivers
            .map(|receiver| (receiver.device.state, receiver.hearing.link))
            .collect::<Vec<_>>(),
        outputs
            .map(|output| output.device.state)
            .collect::<Vec<_>>(),
        position,
        status.areas,
        status.missed,
        status.store.fault,
    ])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test(start_paused = true)]
    async fn a_day_of_constant_change_costs_one_burst_and_then_the_ration() {
        let (start, mut sent) = (Instant::now(), 0);
        let mut allowance = Allowance(start);
        while start.elapsed() < Duration::from_secs(86_400) {
            allowance.spend();
            sent += 1;
            sleep_until(allowance.next()).await;
            assert_eq!(start.elapsed() < GLANCE, sent < BURST);
        }
        assert_eq!(sent, BURST + 143);
    }
}
