//! The state of the whole gateway, as every output shows it.

use std::time::Instant;

use jiff::Timestamp;
use msi::{Alert, AlertState, FixSource, Frequency, Outcome, Path, Reference, Signal, State};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Gateway;

/// The state of the whole gateway.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Status {
    /// The version of this layout: 1.
    pub(crate) schema: u8,
    /// `gateway.id` of the configuration.
    pub(crate) gateway: String,
    /// The version of msigate.
    pub(crate) version: String,
    /// UTC, as the gateway has it.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub(crate) time: Timestamp,
    /// Where that comes from.
    pub(crate) time_source: TimeSource,
    /// Whether it is borne out. Until then no message is ended by it.
    pub(crate) time_confirmed: bool,
    /// Seconds since the daemon started.
    pub(crate) uptime_s: u64,
    /// No function is lost, and every receiver's loop comes round.
    pub(crate) healthy: bool,
    /// The distress and urgency alarm is latched.
    pub(crate) alarm: bool,
    /// The alerts that are not over, the most pressing first.
    pub(crate) alerts: Vec<Alert>,
    pub(crate) receivers: Vec<ReceiverReport>,
    pub(crate) outputs: Vec<OutputReport>,
    /// Null while the position is unknown.
    pub(crate) position: Option<PositionStatus>,
    /// The ship's NAVAREAs.
    pub(crate) areas: Vec<u8>,
    /// Messages in force that were passed on.
    pub(crate) in_force: usize,
    /// Those of them that have not been read.
    pub(crate) unread: usize,
    /// Warnings that a bulletin lists as in force, and that were never received.
    pub(crate) missed: Vec<Reference>,
    pub(crate) counters: Counters,
    pub(crate) store: StoreStatus,
}

/// Where UTC comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum TimeSource {
    /// The ship's sentences.
    Ship,
    /// The board's own clock.
    System,
}

/// Whether a device works.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum DeviceState {
    Starting,
    Up,
    Down,
}

/// A receiver or an output, as a device.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct DeviceStatus {
    pub(crate) name: String,
    pub(crate) port: String,
    pub(crate) state: DeviceState,
    /// Why it is down.
    pub(crate) fault: Option<String>,
}

/// A receiver.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReceiverReport {
    #[serde(flatten)]
    pub(crate) device: DeviceStatus,
    #[serde(flatten)]
    pub(crate) hearing: ReceiverStatus,
}

/// An output.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct OutputReport {
    #[serde(flatten)]
    pub(crate) device: DeviceStatus,
    /// The events that it has yet to deliver.
    pub(crate) waiting: u64,
}

/// What a terminal's line shows of the satellite.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Link {
    Up,
    Down,
}

/// What a receiver hears. What does not apply to its kind is null, and counts start with the daemon.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct ReceiverStatus {
    pub(crate) path: Path,
    pub(crate) frequency_khz: Option<Frequency>,
    /// The format of its input, once that is known.
    pub(crate) format: Option<String>,
    pub(crate) link: Option<Link>,
    pub(crate) level_dbfs: Option<f32>,
    pub(crate) clipped: Option<bool>,
    /// A NAVTEX signal is being decoded.
    pub(crate) locked: Option<bool>,
    pub(crate) signal: Option<Signal>,
    /// When it last had a signal or the satellite.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub(crate) last_lock: Option<Timestamp>,
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub(crate) last_reception: Option<Timestamp>,
    /// The share of characters in doubt in the last reception.
    pub(crate) error_rate: Option<f64>,
    pub(crate) receptions: u64,
    /// Times that audio was lost because it was not read in time.
    pub(crate) overruns: u64,
    /// Pieces of bad input that were skipped.
    pub(crate) damaged: u64,
    pub(crate) last_damage: Option<String>,
    /// The NAVTEX stations heard, the latest first.
    pub(crate) stations: Vec<StationHeard>,
}

impl ReceiverStatus {
    pub(super) fn new(path: Path, frequency_khz: Option<Frequency>) -> Self {
        Self {
            path,
            frequency_khz,
            format: None,
            link: None,
            level_dbfs: None,
            clipped: None,
            locked: None,
            signal: None,
            last_lock: None,
            last_reception: None,
            error_rate: None,
            receptions: 0,
            overruns: 0,
            damaged: 0,
            last_damage: None,
            stations: Vec::new(),
        }
    }
}

/// When a NAVTEX station was last heard.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct StationHeard {
    pub(crate) station: char,
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub(crate) heard: Timestamp,
    pub(crate) snr_db: Option<f32>,
}

/// What a receiver hears at this moment, for tuning it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
pub(crate) struct Monitor {
    /// The receiver's name.
    pub(crate) name: String,
    /// The last text to arrive.
    pub(crate) text: String,
    /// Equal bins from 0 Hz up. Empty for a receiver without audio, and at the first request.
    pub(crate) spectrum_db: Vec<f32>,
    pub(crate) spectrum_top_hz: f32,
}

/// Where the ship is.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct PositionStatus {
    pub(crate) lat: f64,
    pub(crate) lon: f64,
    pub(crate) source: FixSource,
    /// Seconds since it was given; 0 for a fixed position.
    pub(crate) age_s: u64,
}

/// What became of the receptions since the daemon started.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Counters {
    /// The sum of the other four.
    pub(crate) receptions: u64,
    /// New messages that were passed on.
    pub(crate) passed: u64,
    /// New messages that were held back.
    pub(crate) held: u64,
    pub(crate) improved: u64,
    pub(crate) repeats: u64,
}

impl Counters {
    pub(super) fn count(&mut self, outcome: Outcome, passed: bool) {
        self.receptions += 1;
        *match outcome {
            Outcome::Repeat => &mut self.repeats,
            Outcome::Improved => &mut self.improved,
            _ if passed => &mut self.passed,
            _ => &mut self.held,
        } += 1;
    }
}

/// The store.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub(crate) struct StoreStatus {
    /// Why it cannot be written.
    pub(crate) fault: Option<String>,
    pub(crate) bytes: u64,
    pub(crate) limit_bytes: u64,
}

impl StoreStatus {
    pub(super) fn new(limit_mb: u32) -> Self {
        Self {
            fault: None,
            bytes: 0,
            limit_bytes: u64::from(limit_mb) * 1_000_000,
        }
    }
}

impl Gateway {
    /// The state of the whole gateway at this moment.
    pub(crate) fn status(&self) -> Status {
        let mut core = self.core();
        let now = core.now();
        let alerts: Vec<_> = core
            .alerts
            .all()
            .into_iter()
            .filter(|alert| alert.state != AlertState::Normal)
            .collect();

        let (mut receivers, mut outputs) = (Vec::new(), Vec::new());
        for part in &core.devices.0 {
            let device = part.status.clone();
            match &part.receiver {
                Some(receiver) => receivers.push(ReceiverReport {
                    device,
                    hearing: receiver.status.clone(),
                }),
                None => outputs.push(OutputReport {
                    waiting: core.log.waiting(&device.name),
                    device,
                }),
            }
        }
        Status {
            schema: 1,
            gateway: self.id().to_owned(),
            version: env!("CARGO_PKG_VERSION").to_owned(),
            time: now.stamp(),
            time_source: if core.clock.follows_ship() {
                TimeSource::Ship
            } else {
                TimeSource::System
            },
            time_confirmed: now.not_before == Some(now.utc),
            uptime_s: now.running.saturating_sub(core.started).as_secs(),
            healthy: core.is_healthy(),
            alarm: core.alerts.latched().next().is_some(),
            alerts,
            receivers,
            outputs,
            position: core.fix.map(|fix| PositionStatus {
                lat: fix.position.lat(),
                lon: fix.position.lon(),
                source: fix.source,
                age_s: fix.age(now).as_secs(),
            }),
            areas: core.watch.areas().iter().collect(),
            in_force: core
                .watch
                .records()
                .filter(|record| record.message.state == State::InForce && record.passed())
                .count(),
            unread: core.watch.unread(),
            missed: core.watch.missed(),
            counters: core.counters.clone(),
            store: core.store.clone(),
        }
    }

    /// What each receiver hears at this moment. Asking keeps the spectra coming for a few seconds.
    pub(crate) fn monitors(&self) -> Vec<Monitor> {
        let mut core = self.core();
        let receivers = core
            .devices
            .0
            .iter_mut()
            .filter_map(|part| part.receiver.as_mut());
        receivers
            .map(|receiver| {
                receiver.spectrum_asked = Some(Instant::now());
                receiver.monitor.clone()
            })
            .collect()
    }
}
