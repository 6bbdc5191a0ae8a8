//! A month at sea that knows the truth: many stations and incidents in the same stock wording, damage,
//! lost sentences, power-offs and wrong clocks. `SHOW_FAULTS=1` prints the texts behind each fault.

pub(crate) mod damage;
pub(crate) mod gateway;
mod traffic;

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use jiff::{SignedDuration, Timestamp};
use msi::{Header, MessageId, Position, Priority, Record, State};

use self::gateway::Gateway;
use self::traffic::{Broadcast, Truth, hours};

/// What came of some voyages.
#[derive(Debug, Default)]
pub(crate) struct Score {
    /// Incidents of which the ship received a relay that was meant for it.
    pub(crate) incidents: usize,
    /// Those that raised no alarm.
    pub(crate) missed: usize,
    /// Distresses ended that went on, and warnings that stayed ended before their time once GPS had given the date.
    pub(crate) wrongly_ended: usize,
    pub(crate) alarms: usize,
    /// Alarms for a broadcast that had raised one, and had been heard within 72 hours.
    pub(crate) repeated: usize,
    /// Those of them that the rules do not call for: this copy and an earlier one had lost none of
    /// their details whole (B9), and the priority had not risen (B2).
    pub(crate) needless: usize,
    /// Distresses whose all-clear the ship received, and how many of them that ended.
    pub(crate) all_clears: usize,
    pub(crate) ended: usize,
}

/// What the ship has really been told.
#[derive(Default)]
struct Log {
    /// What the first reception of each message was, and when the last came.
    messages: HashMap<MessageId, (Truth, Timestamp)>,
    last_heard: HashMap<Truth, Timestamp>,
    alarmed: HashMap<Truth, Priority>,
    /// What has raised the alarm, and been heard with all its details.
    known: HashSet<Truth>,
    /// The messages that have been heard with all their details.
    detailed: HashSet<MessageId>,
    /// Incidents of which a relay was meant for the ship, and those that have raised an alarm.
    meant: HashSet<usize>,
    has_alarmed: HashSet<usize>,
    /// Incidents whose all-clear has been broadcast, with whether it was for all their vessels.
    over: HashMap<usize, bool>,
    wrongly_ended: HashSet<MessageId>,
    texts: HashMap<Option<usize>, Vec<String>>,
}

/// Sails the voyage of `seed`, and adds it to `score`.
pub(crate) fn sail(seed: u64, score: &mut Score) {
    let mut rng = Rng::with_seed(seed);
    let start = "2026-01-01T00:00:00Z".parse::<Timestamp>().unwrap() + hours(24 * rng.i64(0..365));
    let (mut gateway, mut log) = (Gateway::default(), Log::default());
    let board = rng.u8(..5);
    let (mut on_at, mut off_at, mut gps_at) = (start, start, start);
    let mut is_on = false;
    for broadcast in traffic::of_a_month(start, &mut rng) {
        let at = broadcast.at;
        if let Truth::AllClear { incident, of_all } = broadcast.truth {
            log.over.insert(incident, of_all);
        }
        if is_on && at >= off_at {
            gateway.advance(off_at);
            (is_on, on_at) = (
                false,
                off_at + hours([0, 1, 5, 30, 100, 200][rng.usize(..6)]),
            );
        }
        if !is_on && at >= on_at {
            gateway.error = match board {
                // It resumes its last time, starts in 1970, is two months behind, or is a year ahead.
                0 => gateway.error - on_at.duration_since(off_at),
                1 => -on_at.as_duration(),
                2 => hours(-60 * 24),
                3 => hours(365 * 24),
                _ => SignedDuration::ZERO,
            };
            gateway.start(on_at);
            (is_on, off_at, gps_at) = (
                true,
                at + hours(rng.i64(24..500)),
                on_at + hours(rng.i64(0..12)),
            );
        }
        if !is_on {
            continue;
        }
        // Up and down the North Sea at 12 knots.
        let leg = at.duration_since(start).as_secs_f64() / (40.0 * 3600.0);
        let ship = Position::new(52.0 + 8.0 * (leg % 2.0 - 1.0).abs(), 3.0).unwrap();
        if at >= gps_at {
            gateway.gps(at, ship);
        }
        if rng.u8(..100) == 0 {
            gateway.time_without_fix(at - hours(rng.i64(1..2000)));
        }
        let (reception, lost) = damage::received(&broadcast.header, &broadcast.text, &mut rng);
        log.texts
            .entry(broadcast.truth.incident())
            .or_default()
            .push(format!(
                "{at} {:?}",
                (name(&reception.header), &reception.text)
            ));
        gateway.hear(at, reception);
        let has_details =
            lost.end <= broadcast.details.start || lost.start >= broadcast.details.end;
        log.note(&broadcast, has_details, ship, &mut gateway, score);
        if at >= gps_at + hours(1) {
            log.check_warnings(at, &gateway);
        }
    }
    log.sum_up(&gateway, score);
}

fn name(header: &Header) -> String {
    match header {
        Header::Navtex(header) => header.to_string(),
        Header::Egc(header) => format!("EGC {:?}", header.sequence),
    }
}

impl Log {
    fn show(&self, fault: &str, incidents: &[Option<usize>]) {
        if std::env::var_os("SHOW_FAULTS").is_some() {
            let texts = incidents
                .iter()
                .flatten()
                .filter_map(|incident| Some(self.texts.get(&Some(*incident))?.join("\n")));
            println!("== {fault}\n{}", texts.collect::<Vec<_>>().join("\n--\n"));
        }
    }

    /// Takes what the gateway decided up to and upon `broadcast`.
    fn note(
        &mut self,
        broadcast: &Broadcast,
        has_details: bool,
        ship: Position,
        gateway: &mut Gateway,
        score: &mut Score,
    ) {
        let Broadcast { at, truth, .. } = *broadcast;
        let is_meant = match &broadcast.header {
            Header::Egc(header) => header.address.contains(ship) == Some(true),
            Header::Navtex(_) => true,
        };
        if let Truth::Relay(incident) = truth
            && is_meant
        {
            self.meant.insert(incident);
        }
        if self
            .last_heard
            .insert(truth, at)
            .is_some_and(|last| at.duration_since(last) >= hours(72))
        {
            self.alarmed.remove(&truth);
            self.known.remove(&truth);
        }
        for changes in std::mem::take(&mut gateway.decided) {
            let heard = changes.heard.map(|(id, _)| id);
            if let Some(id) = &heard {
                self.messages.entry(id.clone()).or_insert((truth, at)).1 = at;
                self.detailed.extend(has_details.then(|| id.clone()));
            }
            for (id, _) in &changes.alarms {
                let cause = if heard.as_ref() == Some(id) {
                    truth
                } else {
                    self.messages[id].0
                };
                score.alarms += 1;
                let priority = gateway.store[id].message.priority;
                let before = self.alarmed.insert(cause, priority);
                score.repeated += usize::from(before.is_some());
                if before >= Some(priority)
                    && self.known.contains(&cause)
                    && self.detailed.contains(id)
                {
                    score.needless += 1;
                    self.show(
                        &format!("needless alarm for {:?}", gateway.store[id].message.text),
                        &[cause.incident()],
                    );
                }
                self.has_alarmed.extend(cause.incident());
            }
            if heard.is_some_and(|id| gateway.store[&id].passed())
                && has_details
                && self.alarmed.contains_key(&truth)
            {
                self.known.insert(truth);
            }
            for record in &changes.records {
                if self.is_wrongly_ended(record, at)
                    && self.wrongly_ended.insert(record.message.id.clone())
                {
                    let by = record
                        .ended_by()
                        .and_then(|by| self.messages[by].0.incident());
                    self.show(
                        &format!(
                            "wrongly ended: {:?} {:?}",
                            record.message.state, record.message.text
                        ),
                        &[self.messages[&record.message.id].0.incident(), by],
                    );
                }
            }
        }
    }

    fn is_wrongly_ended(&self, record: &Record, at: Timestamp) -> bool {
        let (truth, last_heard) = self.messages[&record.message.id];
        let Some(incident) = truth.incident() else {
            return false;
        };
        let over = self.over.get(&incident).copied();
        let is_called_off = |casualty: &msi_text::Distress| {
            casualty.cancelled && (over.is_none() || casualty.vessel.as_deref() == Some("SECOND"))
        };
        let by = record
            .ended_by()
            .and_then(|by| self.messages[by].0.incident());
        record.message.reading.casualties().any(is_called_off)
            || match record.message.state {
                State::InForce => false,
                State::Superseded => by != Some(incident),
                State::AgedOut => {
                    at.duration_since(last_heard) < hours(7 * 24) && record.message.is_legible()
                }
                // An update names only the first vessel.
                _ => {
                    over.is_none()
                        || over == Some(false) && record.message.text.contains("SECOND MMSI")
                }
            }
    }

    fn check_warnings(&mut self, at: Timestamp, gateway: &Gateway) {
        for (id, &(truth, _)) in &self.messages {
            let message = &gateway.store[id].message;
            if matches!(truth, Truth::Warning(end) if at + hours(1) < end)
                && !matches!(message.state, State::InForce | State::Superseded)
                && self.wrongly_ended.insert(id.clone())
            {
                self.show(
                    &format!(
                        "wrongly ended at {at}: {:?} {:?} {:?}",
                        message.state, message.reading.expires, message.text
                    ),
                    &[],
                );
            }
        }
    }

    fn sum_up(&self, gateway: &Gateway, score: &mut Score) {
        score.incidents += self.meant.len();
        score.wrongly_ended += self.wrongly_ended.len();
        for &incident in &self.meant {
            if !self.has_alarmed.contains(&incident) {
                score.missed += 1;
                self.show(
                    "missed",
                    &[Some(incident), incident.checked_sub(1), Some(incident + 1)],
                );
            }
            if self.last_heard.contains_key(&Truth::AllClear {
                incident,
                of_all: true,
            }) {
                let mut relays = self
                    .messages
                    .iter()
                    .filter(|(_, heard)| heard.0 == Truth::Relay(incident));
                score.all_clears += 1;
                score.ended += usize::from(
                    relays.any(|(id, _)| gateway.store[id].message.state == State::Cancelled),
                );
            }
        }
    }
}
