//! The gateway's alerts as one bridge is told of them: by ALF and ALC, or by ALR.
//!
//! Nothing is queued. A sentence is made when the line is free, from what the bridge was last
//! told and how the alert stands then, so it is never out of date and a dead line costs no memory.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use iec61162::{Alc, AlertName, Alf, Alr, Hbt, Part, Talker, Written};
use msi::{Alert, AlertClass, AlertKind, AlertState};

use super::config::{AlertFormat, Config, Override};
use super::time::utc;

/// How often HBT and the list of alerts are sent: within the 30 s allowed, even after a wait for the line.
pub(super) const CYCLE: Duration = Duration::from_secs(25);

/// The instance and revision of each alert behind a report that is not over.
type Version = Vec<(u32, u8)>;

pub(super) struct Reporter {
    format: AlertFormat,
    talker: Talker,
    overrides: BTreeMap<AlertKind, Override>,
    /// The most pressing first.
    alerts: Vec<Alert>,
    /// By [`Self::key`], and only what is not over.
    told: BTreeMap<u32, Version>,
    /// The keys to report, changed or not.
    asked: BTreeSet<u32>,
    alf_id: u8,
    alc_id: u8,
    hbt_id: u8,
}

impl Reporter {
    pub(super) fn new(config: &Config) -> Self {
        Self {
            format: config.alerts(),
            talker: config.talker,
            overrides: config.overrides.clone(),
            alerts: Vec::new(),
            told: BTreeMap::new(),
            asked: BTreeSet::new(),
            alf_id: 0,
            alc_id: 0,
            hbt_id: 0,
        }
    }

    pub(super) fn set(&mut self, mut alerts: Vec<Alert>) {
        if self.format == AlertFormat::None {
            return;
        }
        // An alarm that ended while the line was down has left the list, and the bridge has yet to hear.
        let gone = |old: &Alert| alerts.iter().all(|alert| alert.instance != old.instance);
        let told = |old: &Alert| {
            self.told
                .values()
                .flatten()
                .any(|told| told.0 == old.instance)
        };
        let mut owed: Vec<_> = self
            .alerts
            .iter()
            .filter(|old| gone(old) && told(old))
            .cloned()
            .collect();
        for alert in owed.iter_mut().filter(|alert| is_open(alert)) {
            (alert.state, alert.revision) = (AlertState::Normal, alert.revision % 99 + 1);
        }
        alerts.append(&mut owed);
        self.alerts = alerts;
        let keys: BTreeSet<_> = self.alerts.iter().map(|alert| self.key(alert)).collect();
        self.asked.retain(|key| keys.contains(key));
        self.note_changes();
    }

    fn note_changes(&mut self) {
        for alert in &self.alerts {
            let key = self.key(alert);
            if self.version(key) != self.told.get(&key).map_or(&[][..], Vec::as_slice) {
                self.asked.insert(key);
            }
        }
    }

    /// The alerts that are not over.
    pub(super) fn open(&self) -> impl Iterator<Item = &Alert> {
        self.alerts.iter().filter(|alert| is_open(alert))
    }

    /// The alerts, over or not, that a command names. Identifier 0, and instance 0 or none, name all.
    pub(super) fn named(&self, wanted: &AlertName) -> Vec<Alert> {
        let is_named = |alert: &&Alert| {
            let name = self.name(alert);
            let same_kind =
                (&name.manufacturer, name.identifier) == (&wanted.manufacturer, wanted.identifier);
            let all_kinds = wanted.identifier == 0
                && (wanted.manufacturer.is_none() || wanted.manufacturer == name.manufacturer);
            (same_kind || all_kinds)
                && (matches!(wanted.instance, None | Some(0)) || wanted.instance == name.instance)
        };
        self.alerts.iter().filter(is_named).cloned().collect()
    }

    /// What the bridge tells alerts apart by. ALR has no instances, so one number stands for several.
    pub(super) fn key(&self, alert: &Alert) -> u32 {
        match self.format {
            AlertFormat::Legacy => self.name(alert).identifier,
            _ => alert.instance,
        }
    }

    pub(super) fn repeat(&mut self, alert: &Alert) {
        self.asked.insert(self.key(alert));
    }

    pub(super) fn repeat_all(&mut self) {
        let keys: Vec<_> = self.open().map(|alert| self.key(alert)).collect();
        self.asked.extend(keys);
    }

    /// The class of the most pressing alert that waits to be reported.
    pub(super) fn waiting(&self) -> Option<AlertClass> {
        self.first_waiting().map(|alert| alert.class)
    }

    fn first_waiting(&self) -> Option<&Alert> {
        let waiting = self
            .alerts
            .iter()
            .filter(|alert| self.asked.contains(&self.key(alert)));
        waiting.min_by_key(|alert| (alert.kind, !is_open(alert)))
    }

    /// The report of the most pressing alert that waits for one.
    pub(super) fn next_report(&mut self) -> Option<Vec<Written>> {
        let alert = self.first_waiting()?.clone();
        let key = self.key(&alert);
        self.asked.remove(&key);
        match self.version(key) {
            version if version.is_empty() => self.told.remove(&key),
            version => self.told.insert(key, version),
        };
        Some(match self.format {
            AlertFormat::Legacy => vec![self.alr(key, &alert)],
            _ => self.alf(&alert),
        })
    }

    /// What is sent every [`CYCLE`], as messages of one or more sentences.
    pub(super) fn cycle(&mut self) -> Vec<Vec<Written>> {
        let mut messages = vec![vec![self.heartbeat(Some(CYCLE))]];
        if self.format == AlertFormat::Bam {
            messages.push(self.list());
        } else {
            self.repeat_all();
            messages.extend(std::iter::from_fn(|| self.next_report()));
        }
        messages
    }

    /// The status is `V` while a function is lost, so that a bridge that reads nothing else still knows.
    pub(super) fn heartbeat(&mut self, interval: Option<Duration>) -> Written {
        let failed = |alert: &Alert| {
            alert.kind == AlertKind::LostFunction && alert.state != AlertState::Rectified
        };
        let normal = !self.open().any(failed);
        Hbt {
            interval,
            normal,
            id: Some(count(&mut self.hbt_id, 10)),
        }
        .write(self.talker)
    }

    pub(super) fn list(&mut self) -> Vec<Written> {
        let entries: Vec<_> = self
            .open()
            .map(|alert| (self.name(alert), alert.revision))
            .collect();
        Alc::write(self.talker, count(&mut self.alc_id, 100), &entries)
    }

    fn version(&self, key: u32) -> Version {
        let behind = self.open().filter(|alert| self.key(alert) == key);
        behind
            .map(|alert| (alert.instance, alert.revision))
            .collect()
    }

    fn name(&self, alert: &Alert) -> AlertName {
        let changed = self.overrides.get(&alert.kind);
        let usual = match self.format {
            AlertFormat::Legacy => alr_number(alert.kind),
            _ => alert.identifier,
        };
        AlertName {
            manufacturer: changed.and_then(|changed| changed.manufacturer.clone()),
            identifier: changed
                .and_then(|changed| changed.identifier)
                .unwrap_or(usual),
            instance: Some(alert.instance),
        }
    }

    fn own_title(&self, alert: &Alert) -> Option<String> {
        self.overrides.get(&alert.kind)?.title.clone()
    }

    fn alf(&mut self, alert: &Alert) -> Vec<Written> {
        let alf = Alf {
            part: Part::ONLY,
            id: Some(count(&mut self.alf_id, 10)),
            changed: utc(alert.changed).map(|utc| utc.time()),
            category: Some(if alert.kind.is_alarm() { 'A' } else { 'B' }),
            priority: Some(if alert.class == AlertClass::Caution {
                'C'
            } else {
                'W'
            }),
            state: Some(match alert.state {
                AlertState::Unacknowledged => iec61162::AlertState::Unacknowledged,
                AlertState::Silenced => iec61162::AlertState::Silenced,
                AlertState::Active => iec61162::AlertState::Acknowledged,
                AlertState::Rectified => iec61162::AlertState::Rectified,
                AlertState::Normal => iec61162::AlertState::Normal,
            }),
            name: self.name(alert),
            revision: Some(alert.revision),
            escalation: Some(alert.escalation),
            text: self.own_title(alert).unwrap_or_else(|| alert.title.clone()),
        };
        let description = standard_text(alert.kind).unwrap_or(&alert.description);
        alf.write(self.talker, if is_open(alert) { description } else { "" })
    }

    /// A caution goes as acknowledged, since it must not sound (A3).
    fn alr(&self, number: u32, foremost: &Alert) -> Written {
        let behind = || self.alerts.iter().filter(|alert| self.key(alert) == number);
        let foremost = behind().find(|alert| is_open(alert)).unwrap_or(foremost);
        let lasts = |alert: &Alert| is_open(alert) && alert.state != AlertState::Rectified;
        let waits = |alert: &Alert| is_open(alert) && alert.state != AlertState::Active;
        let text = match foremost.kind.is_alarm() {
            true => foremost.title.clone(),
            false => format!("{}: {}", foremost.title, foremost.description),
        };
        let alr = Alr {
            changed: behind()
                .filter_map(|alert| utc(alert.changed))
                .max()
                .map(|utc| utc.time()),
            number: number as u16,
            active: behind().any(lasts),
            acknowledged: !behind().any(waits),
            text: self.own_title(foremost).unwrap_or(text),
        };
        alr.write(self.talker)
    }
}

pub(super) fn is_open(alert: &Alert) -> bool {
    alert.state != AlertState::Normal
}

/// Returns a counter's value, and moves it on.
fn count(counter: &mut u8, modulus: u8) -> u8 {
    std::mem::replace(counter, (*counter + 1) % modulus)
}

/// The text that IEC 61097-16 prescribes for the second ALF (its Table 4). An alarm never quotes its
/// message there, since a quote cut to fit could end in half a position.
fn standard_text(kind: AlertKind) -> Option<&'static str> {
    Some(match kind {
        AlertKind::Distress => "Incoming distress. Check GMDSS display",
        AlertKind::Urgency => "Incoming urgency warning. Check GMDSS display",
        // The standard is for satellite terminals, and has no text for NAVTEX subject D.
        AlertKind::Sar => "Incoming SAR message. Check GMDSS display",
        AlertKind::Msi => "Check new received maritime safety information",
        AlertKind::LostConnection => "Check GMDSS satellite terminal",
        AlertKind::LostPosition => "Check GMDSS terminal for lost position",
        AlertKind::DoubtfulPosition => "GMDSS update manual position",
        AlertKind::StorageLow => "Check GMDSS message storage medium",
        AlertKind::PaperLow => "Check GMDSS printer paper",
        _ => return None,
    })
}

/// 1, 3, 4 and 6 are those of a NAVTEX receiver. It has none for the rest.
fn alr_number(kind: AlertKind) -> u32 {
    match kind {
        AlertKind::Msi => 1,
        AlertKind::Distress | AlertKind::Sar | AlertKind::Urgency => 3,
        AlertKind::LostFunction => 4,
        AlertKind::LostConnection => 7,
        AlertKind::LostPosition => 8,
        AlertKind::DoubtfulPosition => 9,
        AlertKind::StorageLow => 10,
        AlertKind::PaperLow => 11,
        _ => 6,
    }
}
