//! Keeping one huge message from blocking the feed.

use std::collections::VecDeque;

use msi::{Message, MessageId, Reading};
use msigate_api::mqtt::json;
use msigate_net::mqtt::SMALLEST_KB;

const SMALLEST_BYTES: usize = SMALLEST_KB as usize * 1000;
/// Room for an event's other fields, and for the note of the cut.
const WRAPPING_BYTES: usize = 200;
/// Room in a packet for its header and topic.
const TOPIC_BYTES: usize = 200;
/// Connections that may end under a message before its size is blamed.
const CHANCES: u32 = 5;
/// Suspects that are remembered. Two or three can be in flight at once.
const SUSPECTS: usize = 32;

/// How large a payload may be. A broker may tell of its own limit only by hanging up.
pub(super) struct Limits {
    configured: usize,
    /// What the broker has said that it takes.
    announced: usize,
    suspects: VecDeque<Suspect>,
}

struct Suspect {
    id: MessageId,
    losses: u32,
    limit: usize,
}

impl Limits {
    pub(super) fn new(max_payload_kb: u32) -> Self {
        Self {
            configured: max_payload_kb as usize * 1000,
            announced: usize::MAX,
            suspects: VecDeque::new(),
        }
    }

    /// Takes the limit that the broker has given for a new connection.
    pub(super) fn connected(&mut self, max_packet_bytes: Option<u32>) {
        let payload = |packet: u32| (packet as usize).saturating_sub(TOPIC_BYTES);
        self.announced = max_packet_bytes
            .map_or(usize::MAX, payload)
            .max(SMALLEST_BYTES);
    }

    /// Notes that a connection ended with `bytes` of this message unacknowledged. Returns whether they may be the cause.
    pub(super) fn lost(&mut self, id: &MessageId, bytes: usize) -> bool {
        if bytes <= SMALLEST_BYTES {
            return false;
        }
        let known = self.suspects.iter().position(|suspect| suspect.id == *id);
        let known = known.and_then(|place| self.suspects.remove(place));
        let mut suspect = known.unwrap_or_else(|| Suspect {
            id: id.clone(),
            losses: 0,
            limit: self.configured,
        });
        suspect.losses += 1;
        if suspect.losses >= CHANCES {
            suspect.limit = SMALLEST_BYTES.max(bytes / 2);
            log::warn!(
                "mqtt: message {id} does not get through in {bytes} bytes, and is cut to {}",
                suspect.limit
            );
        }
        self.suspects.push_front(suspect);
        self.suspects.truncate(SUSPECTS);
        true
    }

    /// `message`, cut if it must be.
    pub(super) fn fit(&self, message: Message) -> Message {
        let suspect = self
            .suspects
            .iter()
            .find(|suspect| suspect.id == message.id);
        let limit = suspect.map_or(self.configured, |suspect| suspect.limit);
        cut(message, limit.min(self.announced) - WRAPPING_BYTES)
    }
}

/// The text gets at least half of the room, and ends between words so that no figure loses a digit.
fn cut(mut message: Message, limit: usize) -> Message {
    if json(&message).len() <= limit {
        return message;
    }
    let text = std::mem::take(&mut message.text);
    if json(&message).len() > limit / 2 {
        message.reading.positions.clear();
        message.reading.geometry = None;
    }
    if json(&message).len() > limit / 2 {
        message.reading = Reading::default();
    }
    let mut room = limit.saturating_sub(json(&message).len());
    let overflow = text.char_indices().find(|&(_, c)| {
        let bytes = json(&c).len() - "\"\"".len();
        room.checked_sub(bytes).map(|left| room = left).is_none()
    });
    let end = overflow.map_or(text.len(), |(end, _)| {
        text[..end].rfind(char::is_whitespace).unwrap_or(0)
    });
    let (kept, left) = text.split_at(end);
    message.text = format!(
        "{kept}\n[CUT FOR MQTT: {} MORE CHARACTERS]",
        left.chars().count()
    );
    message.complete = false;
    message
}

#[cfg(test)]
mod tests {
    use msi::{Header, Now, Reception, Tracker};

    use super::*;
    use msigate_net::mqtt::LARGEST_KB;

    fn message(text: &str) -> Message {
        let header = serde_json::json!({ "station": "G", "subject": "A", "serial": 1 });
        let reception = Reception::new(
            Header::Navtex(serde_json::from_value(header).unwrap()),
            text,
            true,
        );
        let mut changes = Tracker::new().receive(reception, Now::replaying(jiff::Timestamp::now()));
        changes.records.remove(0).message
    }

    #[test]
    fn a_cut_message_fits_says_so_and_has_only_whole_words() {
        for text in [
            "54-19.5N 003-27.1E,\n".repeat(600),
            "\"Ø\" \u{1} ".repeat(2000),
            "9".repeat(9000),
        ] {
            let cut = Limits::new(SMALLEST_KB).fit(message(&text));
            assert!(json(&cut).len() <= 3900 && !cut.complete);
            let (kept, note) = cut.text.split_once("\n[CUT FOR MQTT: ").unwrap();
            let left = text.strip_prefix(kept).unwrap();
            assert!(kept.is_empty() || left.starts_with(char::is_whitespace));
            assert_eq!(note, format!("{} MORE CHARACTERS]", left.chars().count()));
            assert_eq!(kept.len() > 1000, text.contains(' '));
        }
    }

    #[test]
    fn only_a_large_message_that_keeps_failing_is_cut() {
        let (large, small) = (message(&"WRECK ".repeat(2000)), message("WRECK"));
        let mut limits = Limits::new(LARGEST_KB);
        for _ in 0..CHANCES {
            assert_eq!(limits.fit(large.clone()), large);
            assert!(limits.lost(&large.id, 12_000) && !limits.lost(&small.id, 600));
        }
        assert!(json(&limits.fit(large)).len() <= 6000);
        assert_eq!(limits.fit(small.clone()), small);
    }
}
