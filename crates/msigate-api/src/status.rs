//! The state of the whole gateway, as every output shows it.

#![expect(
    missing_docs,
    reason = "a comment here is published in the schemas, so only what needs one has one"
)]

use jiff::Timestamp;
use msi::{Alert, FixSource, Frequency, Outcome, Path, Reference, Signal};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The state of the whole gateway.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Status {
    /// The version of this layout: 1.
    pub schema: u8,
    /// `gateway.id` of the configuration.
    pub gateway: String,
    /// The version of msigate.
    pub version: String,
    /// UTC, as the gateway has it.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub time: Timestamp,
    /// Where that comes from.
    pub time_source: TimeSource,
    /// Whether it is borne out. Until then no message is ended by it.
    pub time_confirmed: bool,
    /// Seconds since the daemon started.
    pub uptime_s: u64,
    /// No function is lost, and every receiver's loop comes round.
    pub healthy: bool,
    /// The distress and urgency alarm is latched.
    pub alarm: bool,
    /// The alerts that are not over, the most pressing first.
    pub alerts: Vec<Alert>,
    pub receivers: Vec<ReceiverReport>,
    pub outputs: Vec<OutputReport>,
    /// Outputs that are no longer configured, and for which events still wait.
    #[serde(default)]
    pub removed_outputs: Vec<RemovedOutput>,
    /// Null while the position is unknown.
    pub position: Option<PositionStatus>,
    /// The ship's NAVAREAs.
    pub areas: Vec<u8>,
    /// Messages in force that were passed on.
    pub in_force: usize,
    /// Those of them that have not been read.
    pub unread: usize,
    /// Warnings that a bulletin lists as in force, and that were never received.
    pub missed: Vec<Reference>,
    pub counters: Counters,
    pub store: StoreStatus,
}

/// Where UTC comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum TimeSource {
    /// The ship's sentences.
    Ship,
    /// The board's own clock.
    System,
}

/// Whether a device works.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum DeviceState {
    Starting,
    Up,
    Down,
}

/// A receiver or an output, as a device.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct DeviceStatus {
    pub name: String,
    pub port: String,
    pub state: DeviceState,
    /// Why it is down.
    pub fault: Option<String>,
}

/// A receiver.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ReceiverReport {
    #[serde(flatten)]
    pub device: DeviceStatus,
    #[serde(flatten)]
    pub hearing: ReceiverStatus,
}

/// An output.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct OutputReport {
    #[serde(flatten)]
    pub device: DeviceStatus,
    /// The events that it has yet to deliver.
    pub waiting: u64,
}

/// An output that has left the configuration.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RemovedOutput {
    pub name: String,
    /// The events that it gets if it comes back.
    pub waiting: u64,
    /// Seconds of running time until they are dropped.
    pub released_in_s: u64,
}

/// What a terminal's line shows of the satellite.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Link {
    Up,
    Down,
}

/// What a receiver hears. What does not apply to its kind is null, and counts start with the daemon.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ReceiverStatus {
    pub path: Path,
    pub frequency_khz: Option<Frequency>,
    /// The format of its input, once that is known.
    pub format: Option<String>,
    pub link: Option<Link>,
    pub level_dbfs: Option<f32>,
    pub clipped: Option<bool>,
    /// A NAVTEX signal is being decoded.
    pub locked: Option<bool>,
    pub signal: Option<Signal>,
    /// When it last had a signal or the satellite.
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub last_lock: Option<Timestamp>,
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub last_reception: Option<Timestamp>,
    /// The share of characters in doubt in the last reception.
    pub error_rate: Option<f64>,
    pub receptions: u64,
    /// Times that audio was lost because it was not read in time.
    pub overruns: u64,
    /// Pieces of bad input that were skipped.
    pub damaged: u64,
    pub last_damage: Option<String>,
    /// The NAVTEX stations heard, the latest first.
    pub stations: Vec<StationHeard>,
}

impl ReceiverStatus {
    pub fn new(path: Path, frequency_khz: Option<Frequency>) -> Self {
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
pub struct StationHeard {
    pub station: char,
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub heard: Timestamp,
    pub snr_db: Option<f32>,
}

/// What a receiver hears at this moment, for tuning it.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
pub struct Monitor {
    /// The receiver's name.
    pub name: String,
    /// The last text to arrive.
    pub text: String,
    /// Equal bins from 0 Hz up. Empty for a receiver without audio, and at the first request.
    pub spectrum_db: Vec<f32>,
    pub spectrum_top_hz: f32,
}

/// Where the ship is.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct PositionStatus {
    pub lat: f64,
    pub lon: f64,
    pub source: FixSource,
    /// Seconds since it was given; 0 for a fixed position.
    pub age_s: u64,
    /// UTC of the fix; the present for a fixed position.
    #[serde(default)]
    #[schemars(with = "Option<String>", extend("format" = "date-time"))]
    pub time: Option<Timestamp>,
    /// It is from before the last start, and `age_s` may be too low. It then holds no message back.
    #[serde(default)]
    pub age_unknown: bool,
}

/// What became of the receptions since the daemon started.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Counters {
    /// The sum of the other four.
    pub receptions: u64,
    /// New messages that were passed on.
    pub passed: u64,
    /// New messages that were held back.
    pub held: u64,
    pub improved: u64,
    pub repeats: u64,
}

impl Counters {
    pub fn count(&mut self, outcome: Outcome, passed: bool) {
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
pub struct StoreStatus {
    /// Why it cannot be written.
    pub fault: Option<String>,
    pub bytes: u64,
    pub limit_bytes: u64,
    /// Rows that could not be read, and were skipped. The store keeps a copy of each.
    #[serde(default)]
    pub unreadable: u32,
}

impl StoreStatus {
    pub fn new(limit_mb: u32) -> Self {
        Self {
            fault: None,
            bytes: 0,
            unreadable: 0,
            limit_bytes: u64::from(limit_mb) * 1_000_000,
        }
    }
}
