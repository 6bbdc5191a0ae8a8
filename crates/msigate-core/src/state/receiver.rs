//! What one receiver hears.

use std::time::{Duration, Instant};

use jiff::Timestamp;
use msi::{
    AlertKind, Alerts, Frequency, Header, NavtexHeader, Now, Path, Position, Reception, Stations,
};
use msigate_api::{Link, Monitor, ReceiverStatus, StationHeard};

use super::silence::Silence;

/// A receiver whose loop has not come round for this long has hung. Connecting may take 10 s.
const STALL: Duration = Duration::from_secs(30);
/// As much of the text that arrives as is kept to show.
const MONITOR_BYTES: usize = 2000;
/// A spectrum is computed for this long after somebody has asked for one.
const SPECTRUM_WANTED: Duration = Duration::from_secs(5);
/// Damaged input is logged at most this often, so that a noisy line cannot fill the journal.
const DAMAGE_LOG_INTERVAL: Duration = Duration::from_secs(600);

pub(crate) struct ReceiverState {
    status: ReceiverStatus,
    monitor: Monitor,
    spectrum_asked: Option<Instant>,
    damage_logged: Option<Instant>,
    last_update: Instant,
    /// Why it may not hear, in the input's own words.
    caution: Option<String>,
    silence: Silence,
}

impl ReceiverState {
    pub(crate) fn new(name: &str, status: ReceiverStatus) -> Self {
        Self {
            status,
            monitor: Monitor {
                name: name.to_owned(),
                ..Monitor::default()
            },
            spectrum_asked: None,
            damage_logged: None,
            last_update: Instant::now(),
            caution: None,
            silence: Silence::default(),
        }
    }

    pub(crate) fn update(&mut self, update: impl FnOnce(&mut ReceiverStatus), utc: Timestamp) {
        self.last_update = Instant::now();
        update(&mut self.status);
        if self.status.locked == Some(true) || self.status.link == Some(Link::Up) {
            self.status.last_lock = Some(utc);
            self.silence.end();
        }
    }

    /// Counts a reception. A NAVTEX one that names no frequency gets the receiver's.
    pub(crate) fn note_reception(&mut self, reception: &mut Reception, heard: Timestamp) {
        let status = &mut self.status;
        status.receptions += 1;
        (status.last_reception, status.error_rate) = (Some(heard), Some(reception.error_rate()));
        let Header::Navtex(header) = &mut reception.header else {
            return;
        };
        // A text with no header may be anything that shares the line.
        if *header != NavtexHeader::default() {
            self.silence.end();
        }
        header.frequency_khz = header.frequency_khz.or(status.frequency_khz);
        if let Some(station) = header.station.filter(char::is_ascii_uppercase) {
            let snr_db = reception.signal.map(|signal| signal.snr_db);
            let latest = StationHeard {
                station,
                heard,
                snr_db,
            };
            status.stations.retain(|known| known.station != station);
            status.stations.insert(0, latest);
        }
    }

    /// Counts damaged input, and returns whether it is time to log some.
    pub(crate) fn note_damage(&mut self, cause: &str) -> bool {
        self.status.damaged += 1;
        self.status.last_damage = Some(cause.to_owned());
        let due = (self.damage_logged).is_none_or(|logged| logged.elapsed() >= DAMAGE_LOG_INTERVAL);
        if due {
            self.damage_logged = Some(Instant::now());
        }
        due
    }

    pub(crate) fn set_caution(&mut self, cause: Option<String>) {
        self.caution = cause;
    }

    /// Raises the cautions of a receiver that runs but may be deaf. `position` is none while it is down.
    pub(super) fn raise_alerts(
        &mut self,
        alerts: &mut Alerts,
        position: Option<Position>,
        stations: &Stations,
        now: Now,
    ) {
        let (kind, cause) = match self.status.path {
            Path::Navtex => {
                let frequency = self.status.frequency_khz.unwrap_or(Frequency::Khz518);
                self.silence
                    .pass(frequency, position, stations, now.running);
                (
                    AlertKind::ImpairedFunction,
                    self.caution.clone().or_else(|| self.silence.caution()),
                )
            }
            Path::Egc => {
                let cause = || {
                    self.caution
                        .clone()
                        .unwrap_or_else(|| "no satellite".to_owned())
                };
                (
                    AlertKind::LostConnection,
                    (self.status.link == Some(Link::Down)).then(cause),
                )
            }
        };
        // An output may have a receiver's name, and raises `ImpairedFunction` under it.
        let name = &self.monitor.name;
        let cause = cause.map(|cause| format!("{name}: {cause}"));
        alerts.set_condition(kind, &format!("{name} hearing"), cause.as_deref(), now);
    }

    pub(crate) fn add_text(&mut self, text: &str) {
        let shown = &mut self.monitor.text;
        shown.push_str(text);
        shown.drain(..shown.ceil_char_boundary(shown.len().saturating_sub(MONITOR_BYTES)));
    }

    pub(crate) fn is_spectrum_wanted(&self) -> bool {
        (self.spectrum_asked).is_some_and(|asked| asked.elapsed() < SPECTRUM_WANTED)
    }

    pub(crate) fn set_spectrum(&mut self, top_hz: f32, spectrum_db: Vec<f32>) {
        (self.monitor.spectrum_top_hz, self.monitor.spectrum_db) = (top_hz, spectrum_db);
    }

    pub(super) fn status(&self) -> &ReceiverStatus {
        &self.status
    }

    pub(super) fn has_hung(&self) -> bool {
        self.last_update.elapsed() >= STALL
    }

    pub(super) fn monitor(&mut self) -> Monitor {
        self.spectrum_asked = Some(Instant::now());
        self.monitor.clone()
    }
}
