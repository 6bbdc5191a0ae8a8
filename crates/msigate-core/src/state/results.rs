//! Carrying out what the tracker has decided: the alarms at once, and the records and events a slice at a time.

use std::collections::VecDeque;
use std::vec::IntoIter;

use msi::{
    Alarm, AlertKind, Changes, Event, Header, Message, Now, Outcome, Priority, Record, State,
};
use msigate_api::terminal::excerpt;

use super::HubState;
use super::job::{Done, Heard};

/// As much of a message as its alert quotes.
const QUOTED_CHARACTERS: usize = 80;
/// So many records and events are handled in one hold of the lock, in well under a millisecond.
pub(crate) const SLICE: usize = 100;

/// The records and events that have yet to reach the write queue and the log, the oldest first.
#[derive(Default)]
pub(crate) struct Results(VecDeque<(IntoIter<Record>, IntoIter<Event>)>);

impl Results {
    /// Until then nothing may be stored, or a power cut could part a record from its event.
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl HubState {
    pub(super) fn take_in(&mut self, Done { changes, heard }: Done, now: Now) {
        self.apply(changes, now);
        if let Some(heard) = heard {
            self.note_heard(heard, now);
        }
    }

    pub(super) fn apply(&mut self, changes: Changes, now: Now) {
        for (id, alarm) in &changes.alarms {
            let record = self.tracker.get(id);
            let description = record.map(|record| quote(&record.message));
            (self.alerts).raise_alarm(*alarm, id.clone(), &description.unwrap_or_default(), now);
            let title = AlertKind::from(*alarm).title();
            log::warn!("alarm: {title} for message {id}");
        }
        if !changes.alarms.is_empty() {
            self.save_alarms();
        }
        if changes.records.is_empty() && changes.events.is_empty() {
            return;
        }
        let is_first = self.results.is_empty();
        (self.results.0).push_back((changes.records.into_iter(), changes.events.into_iter()));
        if is_first {
            self.apply_slice(now);
        }
        while !self.jobs.has_threads() && !self.results.is_empty() {
            self.apply_slice(now);
        }
    }

    /// For when the stored alarms cannot be read. A message whose alarm was acknowledged has been marked as read.
    pub(super) fn raise_unread_alarms(&mut self, now: Now) {
        let mut changes = Changes::default();
        for record in (self.tracker.records()).filter(|record| record.passed() && !record.read) {
            let alarm = match (record.message.state, record.message.priority) {
                (State::InForce, Priority::Distress) => Alarm::Distress,
                (State::InForce, Priority::Urgency) => Alarm::Urgency,
                _ => continue,
            };
            changes.alarms.push((record.message.id.clone(), alarm));
        }
        self.apply(changes, now);
    }

    pub(crate) fn apply_slice(&mut self, now: Now) {
        for _ in 0..SLICE {
            let Some((records, events)) = self.results.0.front_mut() else {
                break;
            };
            if let Some(record) = records.next() {
                let message = &record.message;
                if (self.alerts).describe_alarm(&message.id, || quote(message), now) {
                    self.save_alarms();
                }
                self.save_record(record, now);
            } else if let Some(event) = events.next() {
                self.unwritten.put_events(self.log.append(event));
            } else {
                self.results.0.pop_front();
            }
        }
        if self.results.is_empty() {
            self.keep_within_limits(now);
            self.subscribers.send_message_change();
        }
    }

    fn note_heard(&mut self, heard: Heard, now: Now) {
        let header = match &heard.copy.reception.header {
            Header::Navtex(header) => format!("NAVTEX {header}"),
            Header::Egc(header) => header
                .sequence
                .map_or("EGC".to_owned(), |sequence| format!("EGC {sequence}")),
        };
        let Heard { id, outcome, .. } = heard;
        if let Some(entry) = heard.entry {
            self.counters.count(outcome, entry.passed);
            match outcome {
                Outcome::Repeat => log::info!("{header} is a repeat of {id}"),
                Outcome::Improved => log::info!("{header} improves {id}"),
                _ => log::info!("{header} is the new message {id}. {}", entry.reason),
            }
            self.subscribers.send_reception(outcome, entry);
        }
        self.unwritten.put_reception(id, heard.copy);
        self.keep_within_limits(now);
    }
}

/// The start of a message, to describe its alarm.
fn quote(message: &Message) -> String {
    match excerpt(&message.text, QUOTED_CHARACTERS) {
        text if text.is_empty() => "Read the message at the gateway".to_owned(),
        text => text,
    }
}
