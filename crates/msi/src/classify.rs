//! From a header and a text to a message: its id, its priority and its category.

use std::hash::{DefaultHasher, Hash, Hasher};

use jiff::{SignedDuration, Timestamp};

use crate::{
    Address, Category, EgcHeader, Header, Message, MessageId, NavtexHeader, Now, Path, Position,
    Priority, Reading, Reception, Route, State,
};

/// A clock further than this ahead of what is proven cannot supply the year that a text leaves out.
const UNPROVEN: SignedDuration = SignedDuration::from_hours(30 * 24);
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
            reading: read(&reception.text, reception.complete, credible_utc(now)),
            state: State::InForce,
            sender: None,
            distance_nm: None,
            route_distance_nm: None,
        };
        message.add_casualty(reception.distress.as_ref());
        message.categorise();
        message.state = message.own_end(now).unwrap_or(State::InForce);
        message
    }

    /// Sets its distances from the `ship` and from the planned `route`.
    pub fn locate(&mut self, ship: Option<Position>, route: Option<&Route>) {
        let geometry = self.reading.geometry.as_ref();
        self.distance_nm = geometry.and_then(|geometry| ship?.distance_to_nm(geometry));
        self.route_distance_nm = geometry.and_then(|geometry| route?.distance_nm(geometry));
    }

    /// Adds what a terminal said of the casualty beside the text.
    pub(crate) fn add_casualty(&mut self, named: Option<&msi_text::Distress>) {
        let Some(named) = named.cloned() else { return };
        let casualty = self.reading.distress.get_or_insert_default();
        casualty.mmsi = named.mmsi.or(casualty.mmsi.take());
        casualty.vessel = named.vessel.or(casualty.vessel.take());
        casualty.position = named.position.or(casualty.position);
        casualty.position_time = named.position_time.or(casualty.position_time);
        casualty.cancelled |= named.cancelled;
        if self.reading.geometry.is_none() {
            self.reading.geometry =
                (casualty.position).map(|coordinates| crate::Geometry::Point { coordinates });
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
            (Some(category), _) => category,
            (None, _) if self.priority == Priority::Distress => Category::SearchAndRescue,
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
pub(crate) fn read(text: &str, complete: bool, received: Option<Timestamp>) -> Reading {
    if complete {
        return msi_text::read(text, received);
    }
    // A position that has its hemisphere is whole.
    let gap = if text.ends_with(['E', 'W']) { " " } else { "" };
    msi_text::read(&format!("{text}{gap}*"), received)
}

/// UTC, if it is good enough to complete the dates in a text. A wrong year could end a warning early.
pub(crate) fn credible_utc(now: Now) -> Option<Timestamp> {
    (now.utc.duration_since(now.not_before?).abs() <= UNPROVEN).then_some(now.utc)
}

/// How pressing `text` is under `header` (N7, N8, E12).
pub(crate) fn priority(header: &Header, text: &str) -> Priority {
    match header {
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
        // Where the text is damaged, the D of the header may have been misread without a mark.
        _ if text.contains('*') && says(text, "MAYDAY") => Priority::Distress,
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
