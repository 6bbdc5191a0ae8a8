//! Messages as the API and the command line give them, and how they are asked for.

use jiff::Timestamp;
use msi::{Category, Message, MessageId, Path, Priority, Reception, Record, State};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// One reception, on record as it was heard.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StoredReception {
    /// UTC of the reception.
    #[schemars(with = "String", extend("format" = "date-time"))]
    pub received: Timestamp,
    /// The name of the receiver that heard it.
    pub receiver: String,
    /// The header, the text and the quality.
    #[serde(flatten)]
    pub reception: Reception,
}

/// A message, and what the gateway did with it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Entry {
    /// The message as it now reads.
    #[serde(flatten)]
    pub message: Message,
    /// The gateway's own selection passed it on.
    pub passed: bool,
    /// Why it was passed on or held back.
    pub reason: String,
    /// Somebody has read it.
    pub read: bool,
    /// It is tagged to be kept for good.
    pub kept: bool,
    /// How many receptions it has had.
    pub times_heard: u32,
}

impl From<&Record> for Entry {
    fn from(record: &Record) -> Self {
        Self {
            message: record.message.clone(),
            passed: record.passed(),
            reason: record.reason(),
            read: record.read,
            kept: record.kept,
            times_heard: record.receptions(),
        }
    }
}

/// A message with its receptions.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Detail {
    /// The message.
    #[serde(flatten)]
    pub entry: Entry,
    /// The last 200, the oldest first.
    pub receptions: Vec<StoredReception>,
}

/// Which messages are wanted. The default is those in force that were passed on.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Query {
    /// Those that have ended too. The newest then come first, a page at a time.
    pub history: bool,
    /// Those that were held back too.
    pub held: bool,
    /// Words that must all be in the text, the header or the id, in any case.
    pub search: Option<String>,
    /// This priority or a higher one.
    pub priority: Option<Priority>,
    /// Only this category.
    pub category: Option<Category>,
    /// Only those that came by this path.
    pub path: Option<Path>,
    /// Only those that nobody has read.
    pub unread: bool,
    /// Only those that are tagged to be kept.
    pub kept: bool,
    /// In the history, only what arrived before this message.
    pub before: Option<MessageId>,
    /// The most messages to give.
    pub limit: Option<usize>,
}

impl Query {
    /// Whether `record` is one of those wanted.
    pub fn matches(&self, record: &Record) -> bool {
        let message = &record.message;
        (self.history || message.state == State::InForce)
            && (self.held || record.passed())
            && self.priority.is_none_or(|least| message.priority >= least)
            && self
                .category
                .is_none_or(|category| message.category == category)
            && self.path.is_none_or(|path| {
                if path == Path::Egc {
                    message.egc.is_some()
                } else {
                    message.navtex.is_some()
                }
            })
            && (!self.unread || !record.read)
            && (!self.kept || record.kept)
            && self.search.as_ref().is_none_or(|words| {
                let header = message
                    .navtex
                    .as_ref()
                    .map(ToString::to_string)
                    .unwrap_or_default();
                let whole = format!("{} {header} {}", message.id, message.text).to_uppercase();
                words
                    .to_uppercase()
                    .split_whitespace()
                    .all(|word| whole.contains(word))
            })
    }
}
