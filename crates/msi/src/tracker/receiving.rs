//! Taking in a reception: adding it to its message, or starting one.

use std::collections::HashSet;
use std::hash::Hash;

use super::index::{Key, Label};
use super::passing::Trigger;
use super::recognition::Arrival;
use super::{Tracker, locate, sender};
use crate::identity::{Pooled, ScoredText, Sketch, Transcript, is_same_call};
use crate::{
    Changes, EgcHeader, EventKind, Header, Message, MessageId, Now, Outcome, Path, Priority,
    Reception, Record, State,
};

impl Tracker {
    /// Takes in one copy of a message.
    pub fn receive(&mut self, reception: Reception, now: Now) -> Changes {
        self.run_timers(now);
        let transcript = Transcript::of(&reception);
        let arrival = Arrival::of(&reception, &transcript, now);
        let announced = self.announced(&reception.header);
        let (key, outcome) = match self.repeated_by(&arrival, &transcript, now) {
            Some((key, pooled)) => {
                if let Some(announced) = announced {
                    self.prove_repeat(announced, key, arrival.message, now);
                }
                (
                    key,
                    self.hear_again(key, &reception, transcript, pooled, now),
                )
            }
            None => {
                let earlier = self.earlier_broadcast_of(&arrival);
                let record = Record::first(arrival.message, &reception, transcript, now);
                let key = match announced {
                    Some(key) => self.fill(key, record, arrival.sketch),
                    None => self.insert(record, arrival.sketch),
                };
                self.hear_first(key, earlier, now);
                (key, Outcome::New)
            }
        };
        self.changes.heard = Some((self.index[key].message.id.clone(), outcome));
        if reception.soft_copy.is_some() {
            self.limit_pools();
        }
        self.make_room(key, now);
        self.finish()
    }

    /// Takes in the header of a print-out whose text has not ended. Distress or urgency for this
    /// ship raises the alarm at once, unless it may be a repeat. The reception that follows fills
    /// the same message; if none does within five minutes, or before a restart, it is passed on as it is.
    pub fn announce(&mut self, header: EgcHeader, now: Now) -> Changes {
        self.run_timers(now);
        let reception = Reception::new(Header::Egc(header.clone()), "", false);
        let mut record = Record::announced(Message::of(&reception, now), now);
        record.verdict = record.judge(&self.filter(Self::GATEWAY, Trigger::Heard, now));
        let priority = record.message.priority;
        let is_repeat = self.index.sketches().any(|(key, _)| {
            let held = &self.index[key];
            held.message.priority >= priority
                && held.headers().any(|held| is_header_of(&header, &held))
        });
        if priority >= Priority::Urgency && record.passed() && !is_repeat {
            let key = self.insert(record, Sketch::of(&ScoredText::default()));
            self.raise_alarm(key, now);
            self.make_room(key, now);
        }
        self.finish()
    }

    /// The message that was announced with `header` and has no text yet.
    fn announced(&self, header: &Header) -> Option<Key> {
        let mut waiting = self.index.labelled(Label::AwaitsText);
        let (key, _) = waiting.find(|(_, record)| {
            record
                .message
                .egc
                .as_ref()
                .is_some_and(|own| is_header_of(own, header))
        })?;
        Some(key)
    }

    fn insert(&mut self, mut record: Record, sketch: Sketch) -> Key {
        while self.index.key(&record.message.id).is_some() {
            record.message.id = MessageId::of(&record.message.id);
        }
        self.index.insert(record, Some(sketch))
    }

    /// Puts the first reception in the place of its announcement.
    fn fill(&mut self, key: Key, mut filled: Record, sketch: Sketch) -> Key {
        self.index.set_sketch(key, Some(sketch));
        self.change(key, |record| {
            filled.message.id = record.message.id.clone();
            filled.message.received = record.message.received;
            filled.message.priority = filled.message.priority.max(record.message.priority);
            filled.verdict = record.verdict.clone();
            (filled.alarmed, filled.kept) = (record.alarmed, record.kept);
            *record = filled;
        });
        key
    }

    /// Ends an announcement whose text is that of the message `held`. It keeps the text, to be read under its alarm.
    fn prove_repeat(&mut self, announced: Key, held: Key, heard: Message, now: Now) {
        let alarmed = self.change(announced, |record| {
            record.resolve_as_repeat(heard);
            record.alarmed
        });
        self.index.set_sketch(announced, None);
        self.end(announced, State::Superseded, Some(held), now);
        self.change(held, |record| record.alarmed = record.alarmed.max(alarmed));
    }

    fn hear_first(&mut self, key: Key, earlier: Option<Key>, now: Now) {
        self.place(key);
        self.end_if_over(key, now);
        self.offer(key, Trigger::Heard, now);
        self.raise_alarm(key, now);
        // The earlier broadcast goes only if no output is left without the warning.
        let outputs = &self.index[key].outputs;
        let is_replaced = |earlier: &Record| {
            let mut told = earlier
                .outputs
                .iter()
                .filter(|output| self.selections.contains_key(*output));
            earlier.is_in_force() && told.all(|output| outputs.contains(output))
        };
        let message = &self.index[key].message;
        let is_no_worse = |earlier: &Message| {
            message.reading.unconfirmed <= earlier.reading.unconfirmed
                && message.complete >= earlier.complete
                && message.error_rate <= earlier.error_rate
        };
        if let Some(earlier) = earlier.filter(|&earlier| {
            is_replaced(&self.index[earlier]) && is_no_worse(&self.index[earlier].message)
        }) {
            self.end(earlier, State::Superseded, Some(key), now);
        }
        self.take_effect(key, now);
    }

    fn hear_again(
        &mut self,
        key: Key,
        reception: &Reception,
        transcript: Transcript,
        pooled: Option<(usize, Pooled)>,
        now: Now,
    ) -> Outcome {
        let path = transcript.path;
        let before = self.index[key].clone();
        let outcome = self.change(key, |record| {
            record.hear(reception, transcript, pooled, now)
        });
        if outcome == Outcome::Improved {
            let sketch = Sketch::of(&self.index[key].scored());
            self.index.set_sketch(key, Some(sketch));
            self.place(key);
        }
        let (old, new) = (&before.message, &self.index[key].message);
        let is_serial_zero =
            matches!(&reception.header, Header::Navtex(header) if header.serial == Some(0));
        let kind = match outcome {
            Outcome::Improved if is_worth_telling(old, new, before.suppresses(path)) => {
                Some(EventKind::Improved)
            }
            _ if is_serial_zero => Some(EventKind::New),
            _ if path == Path::Egc && !before.suppresses(path) => Some(EventKind::Improved),
            _ => None,
        };
        let lost_cancellations = lacks_any(&new.reading.cancels, &old.reading.cancels)
            || lacks_any(&new.reading.cancels_navtex, &old.reading.cancels_navtex)
            || before
                .ended_casualties()
                .any(|ended| new.reading.casualties().all(|kept| kept != ended));

        self.reconsider(key, now);
        if let Some(kind) = kind {
            self.tell(key, kind, self.index[key].outputs.clone(), now);
        }
        self.end_if_over(key, now);
        self.offer(key, Trigger::Heard, now);
        self.raise_alarm(key, now);
        if lost_cancellations {
            self.withdraw_cancellations(key, now);
        }
        if outcome == Outcome::Improved {
            self.take_effect(key, now);
        }
        outcome
    }

    /// Names the likely sender and works out the distances.
    fn place(&mut self, key: Key) {
        self.changed.insert(key);
        self.index.update(key, |record| {
            let message = &mut record.message;
            message.sender = sender(&self.stations, &self.ship, message).or(message.sender.take());
            locate(&self.ship, message);
        });
    }

    /// Does what a message does to others.
    fn take_effect(&mut self, key: Key, now: Now) {
        self.cancel_targets(key, now);
        self.call_off_vessels(key, now);
        self.supersede_forecasts(key, now);
        self.note_listed(key, now);
    }
}

fn lacks_any<T: Eq + Hash>(list: &[T], wanted: &[T]) -> bool {
    let list: HashSet<&T> = list.iter().collect();
    wanted.iter().any(|wanted| !list.contains(wanted))
}

fn is_header_of(announced: &EgcHeader, header: &Header) -> bool {
    matches!(header, Header::Egc(header) if is_same_call(announced, header) || announced == header)
}

/// Whether an improvement is passed on. Once a good copy is held (N5), only one that changes what the message means is.
fn is_worth_telling(old: &Message, new: &Message, suppressed: bool) -> bool {
    let figures = |message: &Message| {
        message
            .text
            .chars()
            .filter(char::is_ascii_digit)
            .collect::<String>()
    };
    let header = |message: &Message| message.navtex.as_ref().map(ToString::to_string);
    // A mended letter changes the summary too, and is no news.
    let facts = |message: &Message| {
        let mut reading = message.reading.clone();
        (reading.summary, reading.hazard) = (None, None);
        reading
    };
    let is_better = new.error_rate < old.error_rate
        || (new.complete && !old.complete)
        || new.text.len() > old.text.len();
    new.priority > old.priority
        || header(old).is_some_and(|old| Some(old) != header(new))
        || facts(new) != facts(old)
        || figures(new) != figures(old)
        || (!suppressed && is_better)
}
