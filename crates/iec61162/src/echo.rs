//! Telling our own sentences, when a multiplexer repeats them, from those of other equipment.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::time::Duration;

use crate::{Line, Sentence};

/// How long a sentence may take to come back. A multiplexer queues for a slow line.
const WINDOW: Duration = Duration::from_secs(600);
/// The most sentences that are remembered: four of the longest messages.
const MAX_SENT: usize = 4096;
/// A message whose next sentence has not come for this long is over.
const PAUSE: Duration = Duration::from_secs(30);
/// The most messages under way, the most sentences held of each, and the most headers of others that are remembered.
const MAX_MESSAGES: usize = 8;
const MAX_HELD: usize = 1000;
const MAX_HEADERS: usize = 64;

/// Takes what we have sent out of what we hear.
///
/// A message is an echo only if all of it is. So the sentences that match ours are held, and are
/// given out after all if a later one of their message does not.
///
/// ```
/// use std::time::Duration;
///
/// let line = iec61162::Line::parse("$CSSMB,001,001,0,7,WRECK^2C UNLIT*6A")?;
/// let mut echoes = iec61162::Echoes::default();
/// echoes.note_sent(&line, Duration::ZERO);
/// assert_eq!(echoes.screen(&line, Duration::from_secs(1)), []);
/// # Ok::<(), iec61162::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Echoes {
    sent: VecDeque<(Duration, u64)>,
    messages: VecDeque<Message>,
    /// The headers of whole EGC messages that others sent first. Ours may be the same to the letter.
    their_headers: VecDeque<u64>,
}

#[derive(Debug)]
struct Message {
    number: Number,
    heard: Duration,
    /// Its sentences so far, while all of them match ours.
    held: Option<Vec<Line>>,
}

/// What the sentences of one message share.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Number {
    Navtex(Option<u8>),
    Egc(u32),
}

impl Echoes {
    /// Remembers a sentence that has gone out. `now` is monotonic.
    pub fn note_sent(&mut self, line: &Line, now: Duration) {
        if self.sent.len() == MAX_SENT {
            self.sent.pop_front();
        }
        self.sent.push_back((now, digest(line)));
    }

    /// Takes a sentence that was heard, and gives those that have now proved not to be ours.
    pub fn screen(&mut self, line: &Line, now: Duration) -> Vec<Line> {
        let is_older = |at: Duration, limit| now.saturating_sub(at) >= limit;
        while (self.sent.pop_front_if(|(at, _)| is_older(*at, WINDOW))).is_some() {}
        (self.messages).retain(|message| !is_older(message.heard, PAUSE));

        let digest = digest(line);
        let is_ours = self.sent.iter().any(|&(_, sent)| sent == digest)
            && !self.their_headers.contains(&digest);
        let (number, is_first, is_last) = match line.sentence() {
            Ok(Sentence::Nrx(nrx)) => {
                let part = nrx.part;
                let is_last = part.number == part.total;
                (Number::Navtex(nrx.id), part.number == 1, is_last)
            }
            Ok(Sentence::Sm(header)) => {
                // An echo of a whole message is suppressed as a repeat, so it cannot go round.
                if header.complete && !is_ours {
                    let excess = self.their_headers.len().saturating_sub(MAX_HEADERS - 1);
                    self.their_headers.drain(..excess);
                    self.their_headers.push_back(digest);
                }
                (Number::Egc(header.number), true, false)
            }
            Ok(Sentence::Smb(smb)) => {
                let is_last = smb.part.number == smb.part.total;
                (Number::Egc(smb.number), false, is_last)
            }
            Ok(Sentence::Smv(vessel)) => (Number::Egc(vessel.number), false, true),
            _ => return Vec::from_iter((!is_ours).then(|| line.clone())),
        };

        let earlier = self.messages.iter().position(|it| it.number == number);
        let earlier = earlier.and_then(|at| self.messages.remove(at));
        let mut held = (earlier.filter(|_| !is_first)).map_or(Some(Vec::new()), |it| it.held);
        let mut theirs = Vec::new();
        match &mut held {
            Some(held) if is_ours && (is_last || held.len() == MAX_HELD) => held.clear(),
            Some(held) if is_ours => held.push(line.clone()),
            _ => theirs.extend(held.take().into_iter().flatten().chain([line.clone()])),
        }
        if self.messages.len() == MAX_MESSAGES {
            self.messages.pop_front();
        }
        self.messages.push_back(Message {
            number,
            heard: now,
            held,
        });
        theirs
    }
}

/// A multiplexer may add TAG blocks and change the talker. But only its talker tells one heartbeat from another.
fn digest(line: &Line) -> u64 {
    let is_message = line.formatter == "NRX" || line.formatter.starts_with("SM");
    let talker = (!is_message).then_some(&line.talker);
    let mut hasher = DefaultHasher::new();
    (talker, &line.formatter, &line.fields).hash(&mut hasher);
    hasher.finish()
}
