//! Made-up warnings to send, and the scoring of what was heard of them.

use fastrand::Rng;
use navtex::{Heard, Receiver};

const PLACES: [&str; 6] = [
    "NORTH SEA. GERMAN BIGHT.",
    "BAY OF BISCAY, APPROACHES TO LA ROCHELLE.",
    "GULF OF FINLAND (WESTERN PART).",
    "IONIAN SEA. SOUTHWEST OF ZAKYNTHOS.",
    "SKAGERRAK. OFF HANSTHOLM.",
    "IRISH SEA. LIVERPOOL BAY.",
];
const HAZARDS: [&str; 6] = [
    "CABLE LAYING IN PROGRESS UNTIL FURTHER NOTICE ALONG A LINE JOINING",
    "DERELICT FISHING VESSEL ADRIFT, LAST SEEN BETWEEN",
    "FIRING EXERCISES DAILY FROM SUNRISE TO SUNSET IN AREA BOUND BY",
    "UNEXPLODED ORDNANCE FOUND. ANCHORING AND TRAWLING PROHIBITED NEAR",
    "LIGHT BUOYS UNLIT OR MISSING IN POSITIONS:",
    "SURVEY SHIP TOWING SIX STREAMERS. WIDE BERTH REQUESTED WITHIN",
];

/// A whole message of about 270 characters, a quarter of them digits.
pub(crate) fn warning(random: &mut Rng) -> String {
    let mut lines = vec![
        format!("ZCZC {}A{:02}", random.char('A'..='X'), random.u8(1..100)),
        format!("NAV WARN {}/{}", random.u16(1..999), random.u8(20..40)),
        PLACES[random.usize(..PLACES.len())].to_owned(),
        HAZARDS[random.usize(..HAZARDS.len())].to_owned(),
    ];
    let mut angle = |limit: u8, width: usize| {
        format!(
            "{:0width$}-{:04.1}",
            random.u8(..limit),
            f32::from(random.u16(..600)) / 10.0
        )
    };
    lines.extend((0..4).map(|_| format!("{}N {}E", angle(70, 2), angle(30, 3))));
    let (day, hour) = (random.u8(1..29), random.u8(..24));
    lines.push(format!(
        "CANCEL THIS MESSAGE {day:02}{hour:02}00 UTC MAY.\nNNNN"
    ));
    lines.join("\n")
}

/// `sent` under the same header, with so many `figures` changed.
pub(crate) fn twin(sent: &str, figures: usize, random: &mut Rng) -> String {
    let mut twin = sent.as_bytes().to_vec();
    let header_end = sent.find('\n').unwrap_or(0);
    let places = (header_end..twin.len()).filter(|&at| twin[at].is_ascii_digit());
    for at in random.choose_multiple(places, figures) {
        twin[at] = b'0' + (twin[at] - b'0' + random.u8(1..10)) % 10;
    }
    twin.into_iter().map(char::from).collect()
}

/// All that a new receiver makes of `audio`.
pub(crate) fn hear(audio: &[f32], rate: u32, centre_hz: Option<f32>) -> Heard {
    let mut receiver = Receiver::new(rate, centre_hz).expect("a valid rate and centre");
    let mut heard = receiver.push(audio);
    let rest = receiver.finish();
    heard.characters += &rest.characters;
    heard.receptions.extend(rest.receptions);
    heard
}

/// Counts of characters.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Score {
    sent: usize,
    /// Wrong, marked, missing or extra.
    errors: usize,
    /// Wrong, and not marked.
    unmarked: usize,
}

impl Score {
    pub(crate) fn of(sent: &str, heard: &str) -> Self {
        let mut score = Self::default();
        score.add(sent, heard);
        score
    }

    /// Counts the fewest edits that turn `sent` into some part of `heard`.
    pub(crate) fn add(&mut self, sent: &str, heard: &str) {
        // For each end in `heard`: the errors so far, and how many of them are unmarked.
        let mut costs = vec![(0, 0); heard.chars().count() + 1];
        for wanted in sent.chars() {
            let mut diagonal = costs[0];
            costs[0].0 += 1;
            for (at, got) in heard.chars().enumerate() {
                let wrong = usize::from(got != wanted);
                let changed = (
                    diagonal.0 + wrong,
                    diagonal.1 + wrong * usize::from(got != '*'),
                );
                let skipped = costs[at].min(costs[at + 1]);
                diagonal = costs[at + 1];
                costs[at + 1] = changed.min((skipped.0 + 1, skipped.1));
            }
        }
        let (errors, unmarked) = costs.into_iter().min().unwrap_or_default();
        self.sent += sent.chars().count();
        self.errors += errors;
        self.unmarked += unmarked;
    }

    pub(crate) fn error_rate(&self) -> f64 {
        self.errors as f64 / self.sent as f64
    }

    pub(crate) fn unmarked_rate(&self) -> f64 {
        self.unmarked as f64 / self.sent as f64
    }
}
