//! Everything that the tracker knows of one message.

mod casualties;
mod headers;
mod lifetime;
mod merging;
mod origin;

use std::collections::BTreeSet;
use std::time::Duration;

use jiff::Timestamp;
use msi_text::Distress;
use serde::{Deserialize, Serialize};

use crate::classify::priority;
use crate::filter::{Filter, Verdict};
use crate::identity::Transcript;
use crate::{
    Alarm, Category, Header, Message, MessageId, NavtexHeader, Now, Path, Priority, State,
};

pub(crate) const HOUR: Duration = Duration::from_secs(3600);
pub(crate) const DAY: Duration = Duration::from_secs(24 * 3600);
/// An identity is forgotten this long after its last reception (B1).
pub(crate) const IDENTITY: Duration = HOUR.saturating_mul(72);
/// A number or a cancellation is remembered for the six weeks for which a warning is broadcast.
pub(crate) const SIX_WEEKS: Duration = DAY.saturating_mul(42);
/// A NAVTEX text with a smaller share of errors suppresses its repeats (N5).
const GOOD: f64 = 0.04;

/// Everything that the tracker knows of one message. Its JSON is the stored form, so a field that is
/// added later must have a default.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// The message, with its distances as they were when its text last changed.
    pub message: Message,
    /// The operator has read it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub read: bool,
    /// The operator has tagged it to be kept for good (N11).
    #[serde(default, skip_serializing_if = "is_default")]
    pub kept: bool,
    receptions: u32,
    /// The gateway's own. Once it passes it stays.
    pub(crate) verdict: Verdict,
    /// The outputs that it was passed on to.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) outputs: Vec<String>,
    /// The priority at which it raised the alarm.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) alarmed: Option<Priority>,
    /// That alarm was another message's, for the same incident.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) shares_alarm: bool,
    /// When it was first and last heard, in seconds of [`Now::running`].
    heard: [u64; 2],
    /// When it ended or a bulletin listed it, likewise.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) noted: u64,
    /// The credible UTC by which the dates in its text are completed.
    #[serde(default, skip_serializing_if = "is_default")]
    dated: Option<Timestamp>,
    /// The version of the reader that made its reading.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) reader: u16,
    /// Two sources agreed on `dated`.
    #[serde(default, skip_serializing_if = "is_default")]
    date_confirmed: bool,
    /// Time with the power off has aged it out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) aged_by_outage: bool,
    /// The headers that it came under besides those in the message.
    #[serde(default, skip_serializing_if = "is_default")]
    aliases: Vec<Header>,
    /// How many more of the later receptions bore out its NAVTEX header than contradicted it.
    #[serde(default, skip_serializing_if = "is_default")]
    header_lead: i8,
    /// Those of its NAVTEX headers that were heard only once, and doubtfully.
    #[serde(default, skip_serializing_if = "is_default")]
    unconfirmed_headers: Vec<NavtexHeader>,
    /// The versions of its text, best first. None if the message's text is all there is to know.
    #[serde(default, skip_serializing_if = "is_default")]
    transcripts: Vec<Transcript>,
    /// The odds of its doubtful characters, once the transcripts are forgotten.
    #[serde(default, skip_serializing_if = "is_default")]
    kept_error_odds: Vec<(usize, f32)>,
    /// The casualty as a terminal named it beside the text.
    #[serde(default, skip_serializing_if = "is_default")]
    casualty: Option<Box<Distress>>,
    /// The further casualties that it named.
    #[serde(default, skip_serializing_if = "is_default")]
    other_casualties: Vec<Distress>,
    /// Those of its vessels that were called off while others were still in distress, each with the message that did so.
    #[serde(default, skip_serializing_if = "is_default")]
    called_off: Vec<(MessageId, Distress)>,
    /// The message that cancelled or superseded it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) ended_by: Option<MessageId>,
    /// The numbers that it lists as a bulletin and that have not been heard.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) unheard: BTreeSet<u32>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Record {
    /// Whether the gateway's own selection passed it on.
    pub fn passed(&self) -> bool {
        self.verdict.passes()
    }

    /// Whether it was passed on to `output`.
    pub fn passed_to(&self, output: &str) -> bool {
        self.outputs.iter().any(|name| name == output)
    }

    /// A sentence that says why it was passed on or held back.
    pub fn reason(&self) -> String {
        self.verdict.sentence()
    }

    /// How often it was heard.
    pub fn receptions(&self) -> u32 {
        self.receptions
    }

    /// The message that cancelled or superseded it.
    pub fn ended_by(&self) -> Option<&MessageId> {
        self.ended_by.as_ref()
    }

    /// A message of which only the header has come.
    pub(crate) fn announced(message: Message, now: Now) -> Self {
        Self {
            message,
            read: false,
            kept: false,
            receptions: 0,
            verdict: Verdict::Illegible,
            outputs: Vec::new(),
            alarmed: None,
            shares_alarm: false,
            heard: [now.running.as_secs(); 2],
            noted: 0,
            dated: now.date_of(now.running),
            reader: msi_text::READER_VERSION,
            date_confirmed: now.confirmed,
            aged_by_outage: false,
            aliases: Vec::new(),
            header_lead: 0,
            unconfirmed_headers: Vec::new(),
            transcripts: Vec::new(),
            kept_error_odds: Vec::new(),
            casualty: None,
            other_casualties: Vec::new(),
            called_off: Vec::new(),
            ended_by: None,
            unheard: BTreeSet::new(),
        }
    }

    fn own_headers(&self) -> impl Iterator<Item = Header> + use<> {
        let navtex = self.message.navtex.clone().map(Header::Navtex);
        navtex
            .into_iter()
            .chain(self.message.egc.clone().map(Header::Egc))
    }

    /// Every header that it came under.
    pub(crate) fn headers(&self) -> impl Iterator<Item = Header> {
        self.own_headers().chain(self.aliases.iter().cloned())
    }

    pub(crate) fn navtex_headers(&self) -> impl Iterator<Item = &NavtexHeader> {
        let aliases = self.aliases.iter().filter_map(|alias| match alias {
            Header::Navtex(header) => Some(header),
            Header::Egc(_) => None,
        });
        self.message.navtex.iter().chain(aliases)
    }

    /// The best verdict that any of its headers gets.
    pub(crate) fn judge(&self, filter: &Filter) -> Verdict {
        if !self.message.is_legible() {
            return Verdict::Illegible;
        }
        let verdicts = self
            .headers()
            .map(|header| filter.judge(&header, self.message.priority));
        let rank = |verdict: &Verdict| (!verdict.passes(), *verdict == Verdict::NoPosition);
        verdicts.min_by_key(rank).unwrap_or(Verdict::UnknownAddress)
    }

    /// Whether it is held well enough to suppress a repeat that comes by `path` (N5, E9).
    pub(crate) fn suppresses(&self, path: Path) -> bool {
        self.message.complete
            && match path {
                Path::Navtex => self.message.error_rate < GOOD,
                Path::Egc => {
                    self.message.error_rate == 0.0 || only_addresses_have_marks(&self.message.text)
                }
            }
    }

    /// The alarm that is due, if it has not been raised at this priority before (B2).
    pub(crate) fn due_alarm(&self) -> Option<Alarm> {
        let priority = self.message.priority;
        if priority < Priority::Urgency || self.alarmed >= Some(priority) || !self.passed() {
            return None;
        }

        let is_sar = !msi_text::incident::mentions_tsunami(&self.message.text)
            || self.message.category == Category::SearchAndRescue;
        let is_sar = is_sar
            && self.navtex_headers().any(|header| {
                header.subject == Some('D')
                    && self::priority(&Header::Navtex(header.clone()), &self.message.text)
                        == priority
            });
        Some(match priority {
            _ if is_sar => Alarm::Sar,
            Priority::Distress => Alarm::Distress,
            _ => Alarm::Urgency,
        })
    }

    pub(crate) fn is_in_force(&self) -> bool {
        self.message.state == State::InForce
    }

    /// Whether it is distress or urgency.
    pub(crate) fn is_pressing(&self) -> bool {
        self.message.priority >= Priority::Urgency
    }

    pub(crate) fn is_unread(&self) -> bool {
        self.is_in_force() && self.passed() && !self.read
    }

    /// Its header has come, and neither its text nor the end of the wait for it.
    pub(crate) fn awaits_text(&self) -> bool {
        self.receptions == 0 && self.outputs.is_empty() && self.is_in_force()
    }

    /// Gives back the spare capacity that reading a text leaves in its lists. A clone has none.
    pub(crate) fn shrink(&mut self) {
        *self = self.clone();
    }

    /// About how much memory it takes, with its entries in the indexes.
    pub(crate) fn bytes(&self) -> usize {
        let reading = &self.message.reading;
        let listed = reading
            .bulletin
            .as_ref()
            .map_or(0, |bulletin| bulletin.in_force.len());
        let numbers = listed + reading.cancels.len() + reading.cancels_navtex.len();
        size_of::<Self>()
            + 600
            + self.message.text.len()
            + self
                .transcripts
                .iter()
                .map(Transcript::bytes)
                .sum::<usize>()
            + 200
                * (self.aliases.len()
                    + reading.other_casualties.len()
                    + self.other_casualties.len()
                    + self.called_off.len())
            + 100 * numbers
            + reading.summary.as_ref().map_or(0, String::len)
            + 48 * (reading.periods.len() + reading.circles.len())
            + 16 * (reading.positions.len() + self.kept_error_odds.len())
            + reading.geometry.as_ref().map_or(0, geometry_bytes)
    }
}

/// Whether every `_` stands in an e-mail or web address, where it is meant and no repeat will mend it.
fn only_addresses_have_marks(text: &str) -> bool {
    let is_address = |word: &str| {
        ["@", "://", "WWW.", "www."]
            .iter()
            .any(|part| word.contains(part))
    };
    !text.contains('*')
        && text
            .split_whitespace()
            .filter(|word| word.contains('_'))
            .all(is_address)
}

fn geometry_bytes(geometry: &crate::Geometry) -> usize {
    use crate::Geometry::*;
    let line = |line: &Vec<msi_text::LonLat>| 48 + 16 * line.capacity();
    48 + match geometry {
        Point { .. } => 0,
        MultiPoint { coordinates } | LineString { coordinates } => line(coordinates),
        MultiLineString { coordinates } | Polygon { coordinates } => {
            coordinates.iter().map(line).sum()
        }
        MultiPolygon { coordinates } => coordinates.iter().flatten().map(line).sum(),
        GeometryCollection { geometries } => geometries.iter().map(geometry_bytes).sum(),
    }
}
