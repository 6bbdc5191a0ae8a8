//! The sentences that share one message number.

use std::collections::BTreeMap;
use std::time::Duration;

use iec61162::{Sentence, Sm, SmAddress, Smb, Smv};
use jiff::{SignedDuration, Timestamp, civil::DateTime, tz::TimeZone};
use msi::{Address, EgcHeader, Priority};
use msi_text::Distress;

use crate::body::{self, GAP};
use crate::codes;
use crate::event::{Findings, alarms, reception};

/// The silence after which missing parts are given up. A terminal sends a message in one go.
pub(super) const PATIENCE: Duration = Duration::from_secs(5);

/// The wait for a datagram that the last one of its message has overtaken.
const REORDERING: Duration = Duration::from_secs(1);

/// How long after a message was given up a missing part of it is still taken as such.
const LATENESS: Duration = Duration::from_secs(60);

/// How often a message is reported at once for an SMV. Each report repeats the whole text, so
/// further ones wait for a pause.
const MAX_PROMPT_REPORTS: u8 = 32;

/// What a part costs beside its text, in bytes, so that empty ones count towards the limit.
const PART_OVERHEAD: usize = 64;

#[derive(Debug, Default)]
pub(super) struct Message {
    source: Option<String>,
    number: u32,
    header: Option<Sm>,
    hint: Option<Priority>,
    /// The total and the identifier that its SMB give.
    series: Option<(u16, Option<u8>)>,
    /// Still escaped.
    parts: BTreeMap<u16, String>,
    size: usize,
    /// By the identifier of their SMV.
    vessels: BTreeMap<u8, Vessel>,
    /// It holds something that has not been reported.
    open: bool,
    /// How often it has been reported.
    reports: u8,
    heard: Duration,
}

#[derive(Debug)]
struct Vessel {
    /// Its parts, laid over each other.
    smv: Smv,
    reported: bool,
}

impl Message {
    pub(super) fn new(source: Option<&str>, number: u32) -> Self {
        Self {
            source: source.map(str::to_owned),
            number,
            ..Self::default()
        }
    }

    /// A TAG block may be damaged, or stand only before the first sentence of a group.
    pub(super) fn is(&self, source: Option<&str>, number: u32) -> bool {
        let sources = self.source.as_deref().zip(source);
        self.number == number && sources.is_none_or(|(held, heard)| held == heard)
    }

    pub(super) fn size(&self) -> usize {
        self.size
    }

    pub(super) fn hint(&mut self, priority: Option<Priority>) {
        self.hint = self.hint.max(priority);
    }

    /// Whether a sentence with its number belongs to it, and not to a repeat or a new message.
    pub(super) fn is_continued_by(&self, sentence: &Sentence, now: Duration) -> bool {
        let timely = self.open || now.saturating_sub(self.heard) < LATENESS;
        match sentence {
            Sentence::Sm(header) => match &self.header {
                Some(held) => self.open && held == header && self.parts.is_empty(),
                None => self.reports == 0 && !self.has_ended(),
            },
            Sentence::Smb(smb) => {
                let fits = self
                    .series
                    .is_none_or(|series| series == (smb.part.total, smb.id));
                let held = self.parts.get(&smb.part.number);
                let doubled = |held: &String| *held == smb.text && self.open;
                fits && timely && held.is_none_or(doubled)
            }
            // Only a relay is added to hours later. A warning has just had the same number.
            _ => timely || !self.vessels.is_empty() || self.alarms(),
        }
    }

    pub(super) fn add(&mut self, sentence: Sentence, now: Duration, found: &mut Findings) {
        self.heard = now;
        let ready = match sentence {
            Sentence::Sm(header) => {
                // It is not announced: the text ends within moments, and may show it to be a repeat.
                self.header = Some(header);
                false
            }
            Sentence::Smb(smb) => {
                let telling =
                    smb.part.number == smb.part.total || body::priority(&smb.text).is_some();
                self.add_part(smb);
                // An alarm's text does not wait for a lost part, nor for an SMV that may follow.
                self.is_whole()
                    || (telling && self.has_ended() && self.reports == 0 && self.alarms())
            }
            Sentence::Smv(smv) => {
                let last = smv.part.number == smv.part.total;
                let nothing_owed = self.reports > 0 && (!self.open || self.is_whole());
                if !self.add_vessel(smv) && !self.open {
                    return;
                }
                last && nothing_owed && self.reports < MAX_PROMPT_REPORTS
            }
            _ => return,
        };
        self.open = true;
        if ready {
            self.close(found);
        }
    }

    fn add_part(&mut self, smb: Smb) {
        self.series = Some((smb.part.total, smb.id));
        let size = smb.text.len() + PART_OVERHEAD;
        if self.parts.insert(smb.part.number, smb.text).is_none() {
            self.size += size;
        }
    }

    /// Tells whether `smv` is news.
    fn add_vessel(&mut self, mut smv: Smv) -> bool {
        let id = smv.id.unwrap_or_default() % 10;
        if self.vessels.get(&id).is_some_and(|held| held.smv == smv) {
            return false;
        }
        let same = |held: &Vessel| held.smv.mmsi.zip(smv.mmsi).is_none_or(|(a, b)| a == b);
        // A second part and a cancellation each leave out what has been said.
        let adds = smv.part.number > 1 || smv.cancelled;
        if let Some(Vessel { smv: held, .. }) = self.vessels.remove(&id).filter(|v| adds && same(v))
        {
            smv.mmsi = smv.mmsi.or(held.mmsi);
            smv.name = smv.name.or(held.name);
            if smv.position.is_none() {
                (smv.position, smv.date, smv.time) = (held.position, held.date, held.time);
            }
        }
        let reported = false;
        self.vessels.insert(id, Vessel { smv, reported });
        true
    }

    fn is_whole(&self) -> bool {
        self.series
            .is_some_and(|(total, _)| self.parts.len() == usize::from(total))
    }

    fn has_ended(&self) -> bool {
        self.series
            .is_some_and(|(total, _)| self.parts.contains_key(&total))
    }

    fn alarms(&self) -> bool {
        alarms(&self.header()) || (self.header.is_none() && body::priority(&self.text()).is_some())
    }

    pub(super) fn is_overdue(&self, now: Duration) -> bool {
        let only_vessels = self.header.is_none() && self.parts.is_empty();
        let hurries = only_vessels || self.has_ended();
        now.saturating_sub(self.heard) >= if hurries { REORDERING } else { PATIENCE }
    }

    /// Late parts of one that has been reported wait for a pause, since each report repeats the text.
    pub(super) fn close_if_ended(&mut self, found: &mut Findings) {
        if self.has_ended() && self.reports == 0 {
            self.close(found);
        }
    }

    /// Reports it, once for each vessel of which there is news.
    pub(super) fn close(&mut self, found: &mut Findings) {
        if !std::mem::take(&mut self.open) {
            return;
        }
        self.reports = self.reports.saturating_add(1);
        let complete = self.is_whole() && self.header.as_ref().is_some_and(|sm| sm.complete);
        let (mut header, text) = (self.header(), self.text());
        if self.header.is_none() {
            header.priority = header.priority.max(body::priority(&text));
        }
        let mut copy = reception(header, &text, complete);
        let received = self.header.as_ref().and_then(|sm| sm.received);
        let mut vessels: Vec<_> = self.vessels.values_mut().collect();
        if vessels.iter().any(|vessel| !vessel.reported) {
            vessels.retain(|vessel| !vessel.reported);
        }
        if vessels.is_empty() {
            return found.receive(copy);
        }
        for vessel in vessels {
            vessel.reported = true;
            copy.distress = Some(casualty(&vessel.smv, received));
            found.receive(copy.clone());
        }
    }

    fn text(&self) -> String {
        let mut escaped = String::new();
        let mut due = 1;
        for (&number, part) in &self.parts {
            escaped.extend([if number > due { GAP } else { "" }, part]);
            due = number + 1;
        }
        escaped.push_str(if self.has_ended() { "" } else { GAP });
        iec61162::unescape(&escaped)
    }

    fn header(&self) -> EgcHeader {
        let mut header = EgcHeader::default();
        if let Some(sm) = &self.header {
            header.les = sm.les;
            header.sequence = sm.sequence;
            header.ocean_region = sm.ocean_region;
            header.priority = sm.priority.and_then(|c1| codes::priority(c1.into()));
            header.service = sm.service.map(|c2| format!("{c2:02}"));
            header.address = address(sm).unwrap_or_default();
        }
        let in_distress = self.vessels.values().any(|vessel| !vessel.smv.cancelled);
        let implied = in_distress.then_some(Priority::Distress);
        let hint = self.hint.filter(|_| self.header.is_none());
        header.priority = header.priority.or(implied).or(hint);
        header
    }
}

fn address(sm: &Sm) -> Option<Address> {
    match sm.address {
        _ if sm.service == Some(0) => Some(Address::AllShips),
        SmAddress::Area { area: Some(0) } if sm.service.is_none() => Some(Address::AllShips),
        SmAddress::Area { area } => codes::area(area?.into()),
        SmAddress::Coastal {
            area,
            station,
            subject,
        } => codes::coastal(area?.into(), station?, subject?),
        SmAddress::Circle { centre, radius_nm } => {
            codes::circle(centre?.lat, centre?.lon, radius_nm?)
        }
        SmAddress::Rectangle {
            south_west: corner,
            north_deg,
            east_deg,
        } => codes::rectangle(corner?.lat, corner?.lon, north_deg?.into(), east_deg?),
    }
}

fn casualty(smv: &Smv, received: Option<DateTime>) -> Distress {
    let mut distress = Distress::default();
    distress.mmsi = smv.mmsi.map(|mmsi| format!("{mmsi:09}"));
    distress.vessel = smv.name.as_deref().map(body::tidy);
    distress.position = smv.position.map(|at| [at.lon, at.lat]);
    distress.position_time = position_time(smv, received);
    distress.cancelled = smv.cancelled;
    distress
}

/// A time with no date is the last such time before the message was received.
fn position_time(smv: &Smv, received: Option<DateTime>) -> Option<Timestamp> {
    /// How far the terminal's clock may lag behind the rescue centre's.
    const CLOCK_LAG: SignedDuration = SignedDuration::from_mins(10);
    let time = smv.time?;
    let date = smv.date.or_else(|| {
        let latest = received?.checked_add(CLOCK_LAG).ok()?;
        if time <= latest.time() {
            Some(latest.date())
        } else {
            latest.date().yesterday().ok()
        }
    })?;
    TimeZone::UTC.to_timestamp(date.to_datetime(time)).ok()
}
