//! From a header and a text to a message: its id, its priority and its category.

use std::hash::{DefaultHasher, Hash, Hasher};

use jiff::Timestamp;
use msi_text::incident::{is_mayday_call, mentions_tsunami};

use crate::identity::Transcript;
use crate::{
    Address, Category, EgcHeader, Geometry, Header, Message, MessageId, NavtexHeader, Now, Path,
    Position, Priority, Reading, Reception, Route, State, casualties,
};

/// A NAVTEX text with a greater share of errors is not passed on (N6).
const ILLEGIBLE: f64 = 0.33;
/// 50 bits: two ids in a store of 100,000 are alike in one store of 200,000.
const ID_LENGTH: u32 = 10;

impl Message {
    /// One reception as a message object, with no filter and no repair.
    pub fn of(reception: &Reception, now: Now) -> Self {
        let (path, navtex, egc) = match &reception.header {
            Header::Navtex(header) => (Path::Navtex, Some(header.clone()), None),
            Header::Egc(header) => (Path::Egc, None, Some(header.clone())),
        };
        let mut message = Self {
            schema: 1,
            id: MessageId::of(&(
                &reception.text,
                navtex.as_ref(),
                sequence(&egc),
                now.utc,
                now.running,
            )),
            revision: 1,
            path,
            received: now.stamp(),
            priority: priority(&reception.header, &reception.text),
            category: Category::Other,
            navtex,
            egc,
            text: reception.text.clone(),
            complete: reception.complete,
            error_rate: reception.error_rate(),
            reading: read(
                &reception.text,
                reception.complete,
                now.date_of(now.running),
                &error_odds(reception),
            ),
            state: State::InForce,
            no_longer_heard: false,
            sender: None,
            distance_nm: None,
            route_distance_nm: None,
        };
        if let Some(named) = &reception.distress {
            message.add_casualty(named);
        }
        message.categorise();
        message.state = message.own_end(now).unwrap_or(State::InForce);
        message
    }

    /// Whether a position in it is unconfirmed, or was lost to damage. It may then be nearer than it seems.
    pub fn is_position_in_doubt(&self) -> bool {
        self.reading.unconfirmed || (self.reading.partial && self.error_rate > 0.0)
    }

    /// Sets its distances from the `ship` and from the planned `route`. It has none while a position is in doubt.
    pub fn locate(&mut self, ship: Option<Position>, route: Option<&Route>) {
        let geometry = (self.reading.geometry.as_ref()).filter(|_| !self.is_position_in_doubt());
        self.distance_nm = geometry.and_then(|geometry| ship?.distance_to_nm(geometry));
        self.route_distance_nm = geometry.and_then(|geometry| route?.distance_nm(geometry));
    }

    /// Whether it is clear enough to pass on: at most 33 % of it is in doubt (N6), or it is distress or came by EGC (E10).
    pub fn is_legible(&self) -> bool {
        self.error_rate <= ILLEGIBLE || self.egc.is_some() || self.priority == Priority::Distress
    }

    /// Adds what a terminal said of a casualty beside the text.
    pub(crate) fn add_casualty(&mut self, named: &msi_text::Distress) {
        casualties::edit(&mut self.reading, |casualties| {
            casualties::merge(casualties, named)
        });
        let coordinates: Vec<_> = self
            .reading
            .casualties()
            .filter_map(|casualty| casualty.position)
            .collect();
        if self.reading.positions.is_empty() {
            self.reading.geometry = match coordinates[..] {
                [] => self.reading.geometry.take(),
                [coordinates] => Some(Geometry::Point { coordinates }),
                _ => Some(Geometry::MultiPoint { coordinates }),
            };
        }
    }

    /// Sets the category from the headers, and from the wording where they do not give it.
    pub(crate) fn categorise(&mut self) {
        let subject = self.navtex.as_ref().and_then(|header| header.subject);
        let headed = (subject.and_then(subject_category))
            .or_else(|| self.egc.as_ref().and_then(service_category));
        self.category = match (headed, self.reading.category) {
            // Piracy shares subject D with search and rescue.
            (Some(Category::SearchAndRescue), Some(Category::Piracy)) => Category::Piracy,
            // A tsunami warning may come with the priority and the codes of a distress relay.
            (Some(Category::SearchAndRescue) | None, Some(category))
                if mentions_tsunami(&self.text) =>
            {
                category
            }
            (_, Some(Category::SearchAndRescue)) | (None, _)
                if self.priority == Priority::Distress =>
            {
                Category::SearchAndRescue
            }
            (Some(category), _) => category,
            (None, Some(category)) => category,
            (None, None) => Category::Other,
        };
    }

    /// The end that the message sets itself, if that has come.
    pub(crate) fn own_end(&self, now: Now) -> Option<State> {
        if self.reading.cancels_itself {
            return Some(State::Cancelled);
        }
        (self.reading.expires? <= now.not_before?).then_some(State::Expired)
    }
}

fn sequence(egc: &Option<EgcHeader>) -> Option<(Option<u16>, Option<u32>)> {
    egc.as_ref().map(|header| (header.les, header.sequence))
}

impl MessageId {
    /// An id made from `seed`, in digits and letters that are not mistaken for each other.
    pub(crate) fn of(seed: &impl Hash) -> Self {
        const DIGITS: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";
        let mut hasher = DefaultHasher::new();
        seed.hash(&mut hasher);
        let bits = hasher.finish();
        let digit = |place| char::from(DIGITS[(bits >> (5 * place)) as usize % 32]);
        Self((0..ID_LENGTH).map(digit).collect())
    }
}

/// What `text` says. If it was cut short, its last figure may have had more digits and its last area more corners.
pub(crate) fn read(
    text: &str,
    complete: bool,
    received: Option<Timestamp>,
    error_odds: &[(usize, f32)],
) -> Reading {
    if complete {
        return msi_text::read_doubted(text, received, error_odds);
    }
    // A position that has its hemisphere is whole.
    let gap = if text.ends_with(['E', 'W']) { " " } else { "" };
    msi_text::read_doubted(&format!("{text}{gap}*"), received, error_odds)
}

/// The odds as a record will have them, so that one copy is read alike with and without a tracker.
fn error_odds(reception: &Reception) -> Vec<(usize, f32)> {
    if reception.guesses.is_empty() {
        return Vec::new();
    }
    let transcript = Transcript::of(reception);
    transcript.scored().error_odds(&transcript)
}

/// How pressing `text` is under `header` (N7, N8, E12).
pub(crate) fn priority(header: &Header, text: &str) -> Priority {
    match header {
        _ if is_mayday_call(text) => Priority::Distress,
        Header::Navtex(header) => navtex_priority(header, text),
        Header::Egc(header) if header.service.as_deref() == Some("14") => Priority::Distress,
        Header::Egc(header) => (header.priority)
            .or_else(|| spoken_priority(text))
            .unwrap_or(Priority::Safety),
    }
}

fn navtex_priority(header: &NavtexHeader, text: &str) -> Priority {
    match header.subject {
        Some('D') if header.serial == Some(0) || says(text, "MAYDAY") => Priority::Distress,
        Some('D') => Priority::Urgency,
        _ if !header.is_whole() => spoken_priority(text).unwrap_or(Priority::Safety),
        Some('Z') => Priority::Routine,
        _ => Priority::Safety,
    }
}

fn spoken_priority(text: &str) -> Option<Priority> {
    if says(text, "MAYDAY") {
        Some(Priority::Distress)
    } else {
        (says(text, "PAN PAN") || says(text, "PANPAN")).then_some(Priority::Urgency)
    }
}

/// Whether `text` holds `signal`, in either case and with at most one character in doubt.
fn says(text: &str, signal: &str) -> bool {
    let text = text.as_bytes();
    let is_letter = |at: Option<usize>| {
        at.and_then(|at| text.get(at))
            .is_some_and(u8::is_ascii_alphabetic)
    };
    text.windows(signal.len()).enumerate().any(|(at, window)| {
        let mut doubts = 0;
        let fits = window
            .iter()
            .zip(signal.bytes())
            .all(|(&heard, wanted)| match heard {
                b'*' | b'_' => {
                    doubts += 1;
                    doubts == 1
                }
                b'-' | b'\n' => wanted == b' ',
                _ => heard.to_ascii_uppercase() == wanted,
            });
        // JAPAN PANAMA is no urgency signal, but MAYDAYRELAY is a distress signal.
        fits && (signal == "MAYDAY"
            || !(is_letter(at.checked_sub(1)) || is_letter(Some(at + signal.len()))))
    })
}

fn subject_category(subject: char) -> Option<Category> {
    Some(match subject {
        'A' | 'L' => Category::NavigationalWarning,
        'B' => Category::MeteorologicalWarning,
        'C' => Category::IceReport,
        'D' => Category::SearchAndRescue,
        'E' => Category::MeteorologicalForecast,
        'F' => Category::PilotService,
        'G' | 'H' | 'J' | 'K' => Category::NavigationAid,
        'Z' => Category::NoMessages,
        _ => return None,
    })
}

fn service_category(header: &EgcHeader) -> Option<Category> {
    match (header.service.as_deref(), &header.address) {
        (_, Address::Coastal { subject, .. }) => subject_category(*subject),
        (Some("14" | "34" | "44"), _) => Some(Category::SearchAndRescue),
        (Some("73"), _) => Some(Category::ChartCorrection),
        _ => None,
    }
}
