//! One alarm for one incident (B9).

use msi_text::Distress;

use super::Tracker;
use super::index::{Key, Label};
use crate::casualties::is_same_vessel;
use crate::identity::{Circumstances, HeaderMatch, Report, ScoredText, is_same_incident};
use crate::{Header, Now, Record, State};

/// How many earlier relays are compared with a new one in full: of the most alike, and of those for the same vessel.
const CANDIDATES: usize = 4;

impl Tracker {
    /// Whether another message has raised the alarm for the incident of `key`, at its priority.
    pub(super) fn has_alarmed_for_incident(&self, key: Key, now: Now) -> bool {
        let record = &self.index[key];
        let Some(sketch) = self.index.sketch(key) else {
            return false;
        };
        // One date-time group is one incident, whatever a clock says.
        let issued = record.message.reading.issued;
        let is_same_date =
            |held: &Record| issued.is_some() && held.message.reading.issued == issued;
        let alarmed = (self.index.labelled(Label::Alarmed).rev()).filter(|&(other, held)| {
            other != key
                && held.alarmed >= Some(record.message.priority)
                && !held.awaits_text()
                && (!held.may_be_forgotten(now) || is_same_date(held))
        });
        let (mut alike, mut same_vessel) = (Vec::new(), Vec::new());
        for (other, held) in alarmed {
            let Some(held_sketch) = self.index.sketch(other) else {
                continue;
            };
            alike.push((
                held_sketch.overlap(sketch) + 2.0 * held_sketch.figure_overlap(sketch),
                other,
            ));
            let casualties = held
                .message
                .reading
                .distress
                .as_ref()
                .zip(record.message.reading.distress.as_ref());
            if same_vessel.len() < CANDIDATES
                && casualties.is_some_and(|(one, other)| is_same_vessel(one, other) == Some(true))
            {
                same_vessel.push(other);
            }
        }
        if alike.is_empty() {
            return false;
        }
        alike.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut candidates = same_vessel;
        candidates.extend(alike.iter().take(CANDIDATES).map(|&(_, other)| other));
        candidates.sort_unstable();
        candidates.dedup();
        let (scored, headers): (_, Vec<Header>) = (record.scored(), record.headers().collect());
        let report = Report::of(&scored);
        let named: Vec<Distress> = record.terminal_casualties().cloned().collect();
        candidates.into_iter().any(|held| {
            let held = &self.index[held];
            tells_of_same_incident(held, &held.scored(), &report, &headers, &named)
        })
    }
}

/// Whether `report`, which came under `headers` and with the terminal's `named` vessels, tells of the incident of `held`.
pub(super) fn tells_of_same_incident(
    held: &Record,
    scored: &ScoredText,
    report: &Report,
    headers: &[Header],
    named: &[Distress],
) -> bool {
    let is_another = |named: &Distress| {
        let likeness: Vec<_> = held
            .message
            .reading
            .casualties()
            .map(|own| is_same_vessel(own, named))
            .collect();
        likeness.contains(&Some(false)) && !likeness.contains(&Some(true))
    };
    let mut circumstances = Circumstances {
        was_called_off: held.message.state == State::Cancelled && !held.is_all_clear(),
        ..Circumstances::default()
    };
    for own in held.headers() {
        for header in headers {
            circumstances.same_header |= HeaderMatch::of(&own, header) >= HeaderMatch::SameHeader;
            circumstances.same_station |= matches!((&own, header), (Header::Navtex(own), Header::Navtex(header))
                if own.station.zip(header.station).is_none_or(|(own, other)| own == other));
        }
    }
    !named.iter().any(is_another) && is_same_incident(&Report::of(scored), report, circumstances)
}
