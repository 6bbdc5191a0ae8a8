//! The status of the whole gateway, and whether it is well.

use msi::{AlertState, Record, State, Tracker};
use msigate_api::{
    Link, Monitor, OutputReport, PositionStatus, ReceiverReport, Status, TimeSource,
};

use crate::gateway::Gateway;

impl Gateway {
    /// The state of the whole gateway at this moment.
    pub fn status(&self) -> Status {
        let mut state = self.state();
        let now = state.clock.now();
        let alerts: Vec<_> = state
            .alerts
            .all()
            .into_iter()
            .filter(|alert| alert.state != AlertState::Normal)
            .collect();

        let (mut receivers, mut outputs) = (Vec::new(), Vec::new());
        for (device, hearing) in state.devices.statuses() {
            let device = device.clone();
            match hearing {
                Some(hearing) => receivers.push(ReceiverReport {
                    device,
                    hearing: hearing.clone(),
                }),
                None => outputs.push(OutputReport {
                    waiting: state.log.waiting(&device.name),
                    device,
                }),
            }
        }
        let tracker = Tracker::clone(&state.tracker);
        let status = Status {
            schema: 1,
            gateway: self.id().to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            time: now.stamp(),
            time_source: if state.clock.follows_ship() {
                TimeSource::Ship
            } else {
                TimeSource::System
            },
            time_confirmed: now.not_before == Some(now.utc),
            uptime_s: state.clock.uptime(now).as_secs(),
            healthy: state.is_healthy(),
            alarm: state.alerts.latched().next().is_some(),
            alerts,
            receivers,
            outputs,
            removed_outputs: state.removed_outputs(now),
            position: state.position.fix().map(|fix| PositionStatus {
                lat: fix.position.lat(),
                lon: fix.position.lon(),
                source: fix.source,
                age_s: fix.age(now).as_secs(),
                time: Some(fix.time(now)),
                age_unknown: !fix.is_age_known(),
            }),
            areas: state.tracker.areas().iter().collect(),
            in_force: 0,
            unread: state.tracker.unread(),
            missed: Vec::new(),
            counters: state.counters.clone(),
            store: state.writer.status().clone(),
        };
        // These two go through thousands of messages.
        drop(state);
        let is_shown = |record: &&Record| record.message.state == State::InForce && record.passed();
        Status {
            in_force: tracker.records().filter(is_shown).count(),
            missed: tracker.missed(),
            ..status
        }
    }

    /// What each receiver hears at this moment. Asking keeps the spectra coming for a few seconds.
    pub fn monitors(&self) -> Vec<Monitor> {
        self.state().devices.monitors()
    }

    /// Whether every receiver's loop still comes round.
    pub fn is_making_progress(&self) -> bool {
        self.state().devices.none_has_hung()
    }

    /// Whether it makes progress and has lost no function.
    pub fn is_healthy(&self) -> bool {
        self.state().is_healthy()
    }

    /// Whether a NAVTEX signal is being decoded or, in a gateway with no demodulator, a terminal has the satellite.
    pub fn has_lock(&self) -> bool {
        let state = self.state();
        let receivers = || state.devices.statuses().filter_map(|(_, hearing)| hearing);
        receivers()
            .filter_map(|receiver| receiver.locked)
            .max()
            .unwrap_or_else(|| receivers().any(|receiver| receiver.link == Some(Link::Up)))
    }

    /// Has the alarm relay closed and the sounder sounded for two seconds, as a test.
    pub fn test_alarm(&self) {
        log::info!("a self-test pulses the alarm relay and the sounder");
        self.state().devices.start_test_pulse();
    }

    /// Whether [`Self::test_alarm`] is in effect.
    pub fn is_testing_alarm(&self) -> bool {
        self.state().devices.is_in_test_pulse()
    }
}
