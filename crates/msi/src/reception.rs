//! One copy of a message, as it was heard.

use msi_text::Distress;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Header, Path};

/// One copy of a message, as it was heard.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Reception {
    /// The header, as far as it could be read.
    pub header: Header,
    /// The body with LF line ends. A character in doubt is `*` on NAVTEX and `_` on EGC.
    pub text: String,
    /// One entry for each character of `text`, or none if the source does not tell its certainty.
    pub guesses: Vec<Guess>,
    /// It ran to its proper end, with no part missing.
    pub complete: bool,
    /// The signal that carried it, if the gateway demodulated it.
    pub signal: Option<Signal>,
    /// The casualty, if the terminal named one beside the text.
    pub distress: Option<Distress>,
    /// The likelihoods that a weak copy was read from. They pass from the demodulator to the tracker.
    #[doc(hidden)]
    #[serde(skip)]
    pub soft_copy: Option<sitor::SoftCopy>,
    /// The chance that a character of the header is wrong, if the demodulator measured it.
    #[doc(hidden)]
    #[serde(skip)]
    pub header_error_odds: f32,
}

/// What a reception did to its message.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    /// It is the first.
    New,
    /// It made a new revision.
    Improved,
    /// It added nothing that shows.
    Repeat,
}

/// The likeliest character at one place of a text, even where the text shows it as in doubt.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Guess {
    /// The character.
    pub character: char,
    /// The probability, 0 to 1, that it is right.
    pub certainty: f32,
}

/// The quality of a demodulated signal.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Signal {
    /// Signal over noise in 2.5 kHz.
    pub snr_db: f32,
    /// The audio frequency midway between the two tones.
    pub centre_hz: f32,
    /// How far that lies above the configured centre. Null if none is configured.
    pub offset_hz: Option<f32>,
}

impl Reception {
    /// The most characters in a text: 7 times the longest of 115,000 real NAVTEX messages, and above
    /// the 65,280 of EGC. A receiver cuts a longer one here and marks it incomplete.
    pub const MAX_TEXT: usize = 100_000;

    /// A copy with no measure of its signal.
    pub fn new(header: Header, text: impl Into<String>, complete: bool) -> Self {
        Self {
            header,
            text: text.into(),
            guesses: Vec::new(),
            complete,
            signal: None,
            distress: None,
            soft_copy: None,
            header_error_odds: 0.0,
        }
    }

    /// The character that stands for one in doubt on this path.
    pub fn doubt_mark(&self) -> char {
        match self.header {
            Header::Navtex(_) => Path::Navtex.doubt_mark(),
            Header::Egc(_) => Path::Egc.doubt_mark(),
        }
    }

    /// The share, 0 to 1, of characters in doubt.
    pub fn error_rate(&self) -> f64 {
        let doubtful = self.text.matches(self.doubt_mark()).count();
        doubtful as f64 / self.text.chars().count().max(1) as f64
    }
}
