//! SM1 to SM4, SMB and SMV to messages, and a terminal's other sentences to signs of its link.

mod message;

use std::time::Duration;

use iec61162::{Line, Sentence};
use msi::Priority;

use crate::event::Findings;
use crate::link::Sign;
use crate::{Format, body, codes};
use message::Message;

/// The talker of a satellite terminal.
const SATELLITE: &str = "CS";

/// The most messages held, and bytes of their text. Those already reported are held for an SMV
/// that may follow, or that calls the distress off hours later.
const MAX_MESSAGES: usize = 256;
const MAX_BYTES: usize = 2 << 20;

#[derive(Debug, Default)]
pub(crate) struct Sentences {
    /// The one heard longest ago comes first.
    messages: Vec<Message>,
    /// Who last sent a message. The heartbeats of other equipment say nothing of the satellite.
    talker: Option<String>,
    /// The priority that a damaged sentence claimed, for the text that follows it with no header.
    hint: Option<Priority>,
    hinted: Duration,
}

impl Sentences {
    /// Takes a sentence whose checksum holds.
    pub(crate) fn take(&mut self, line: &Line, now: Duration, found: &mut Findings) {
        let from_terminal = line.talker == SATELLITE || self.talker.as_ref() == Some(&line.talker);
        let sentence = match line.sentence() {
            Ok(sentence) => sentence,
            Err(_) if !from_terminal && !line.formatter.starts_with("SM") => return,
            Err(error) => return found.damage(error.to_string()),
        };
        let number = match &sentence {
            Sentence::Sm(header) => header.number,
            Sentence::Smb(part) => part.number,
            Sentence::Smv(vessel) => vessel.number,
            _ if !from_terminal => return,
            Sentence::Hbt(beat) => return found.sign(Sign::Heartbeat(beat), now),
            Sentence::Alf(alert) => return found.sign(Sign::Alert(alert), now),
            Sentence::Alc(list) => return found.sign(Sign::AlertList(list), now),
            _ => return,
        };
        found.format = Some(Format::Sentences);
        self.talker = Some(line.talker.clone());

        let source = line.tags.source.as_deref();
        let held = self.messages.iter().rposition(|m| m.is(source, number));
        let mut held = held.map(|at| self.messages.remove(at));
        if let Some(mut earlier) = held.take_if(|held| !held.is_continued_by(&sentence, now)) {
            earlier.close(found);
        }
        let mut message = held.unwrap_or_else(|| Message::new(source, number));
        message.hint(self.hint.take());
        if matches!(sentence, Sentence::Sm(_)) {
            self.messages
                .iter_mut()
                .for_each(|m| m.close_if_ended(found));
        }
        message.add(sentence, now, found);
        self.messages.push(message);

        let mut size: usize = self.messages.iter().map(Message::size).sum();
        while self.messages.len() > MAX_MESSAGES || size > MAX_BYTES {
            let mut oldest = self.messages.remove(0);
            oldest.close(found);
            size -= oldest.size();
        }
    }

    /// Takes what is left of a damaged sentence. None of its figures can be trusted, but if it
    /// speaks of distress or urgency, so does the rest of its message.
    pub(crate) fn salvage(&mut self, line: &[u8], now: Duration) {
        let claimed = match Line::salvage(line).map(|(line, _)| line.sentence()) {
            Ok(Ok(Sentence::Sm(header))) => {
                header.priority.and_then(|c1| codes::priority(c1.into()))
            }
            Ok(Ok(Sentence::Smb(_))) | Err(_) => {
                body::priority(&iec61162::unescape(&String::from_utf8_lossy(line)))
            }
            _ => None,
        };
        if claimed >= Some(Priority::Urgency) {
            (self.hint, self.hinted) = (self.hint.max(claimed), now);
        }
    }

    pub(crate) fn tick(&mut self, now: Duration, found: &mut Findings) {
        if now.saturating_sub(self.hinted) >= message::PATIENCE {
            self.hint = None;
        }
        for message in &mut self.messages {
            if message.is_overdue(now) {
                message.close(found);
            }
        }
    }

    pub(crate) fn finish(&mut self, found: &mut Findings) {
        self.hint = None;
        for message in &mut self.messages {
            message.close(found);
        }
    }
}
