//! How a reception goes into a record: its text, its header and what is read from them.

use std::collections::HashSet;
use std::hash::Hash;

use super::Record;
use crate::casualties;
use crate::classify::{priority, read};
use crate::filter::Verdict;
use crate::identity::{Consensus, HeaderMatch, ScoredText, Transcript};
use crate::{Header, Message, NavtexHeader, Now, Outcome, Priority, Reception, State};

/// The most headers kept for one message: several stations, and a day of new sequence numbers.
const MOST_HEADERS: usize = 12;

/// Clocks this close complete a date alike, but for minutes around a boundary.
const SAME_DATE: jiff::SignedDuration = jiff::SignedDuration::from_hours(1);

impl Record {
    /// The record of `message`, which was made of `reception`. The tracker decides its state.
    pub(crate) fn first(
        mut message: Message,
        reception: &Reception,
        heard: Transcript,
        now: Now,
    ) -> Self {
        message.state = State::InForce;
        let mut record = Self::announced(message, now);
        record.receptions = 1;
        record.casualty = reception.distress.clone().map(Box::new);
        let needs_caution = heard.is_measured() || record.ended_casualties().next().is_some();
        record.set_transcripts(vec![heard]);
        if needs_caution {
            record.read_text(&record.scored());
        }
        record.shrink();
        record
    }

    /// Gives an announcement the text of `heard`, whose reception is counted to another message.
    pub(crate) fn resolve_as_repeat(&mut self, heard: Message) {
        let message = &mut self.message;
        (message.text, message.complete, message.error_rate) =
            (heard.text, heard.complete, heard.error_rate);
        self.verdict = Verdict::Repeat;
    }

    /// Takes in another reception.
    pub(crate) fn hear(&mut self, reception: &Reception, heard: Transcript, now: Now) -> Outcome {
        self.message.no_longer_heard = false;
        let before = self.message.clone();
        self.receptions = self.receptions.saturating_add(1);
        self.heard[1] = self.heard[1].max(now.running.as_secs());
        self.dated = self.dated.or(now.date_of(self.first_heard()));
        if let Some(named) = &reception.distress {
            self.note_terminal_casualty(named);
        }

        let mut transcripts = self.transcripts();
        Consensus::admit(&mut transcripts, heard);
        let consensus = Consensus::of(&transcripts, self.doubt_mark());
        self.message.text.clone_from(&consensus.text);
        self.message.complete = consensus.is_complete();
        self.message.error_rate = consensus.error_rate;
        self.set_transcripts(transcripts);
        self.read_text(&consensus.scored);

        self.add_header(reception);
        let priorities = self
            .headers()
            .map(|header| priority(&header, &consensus.text));
        self.message.priority = priorities.fold(before.priority, Priority::max);
        self.message.categorise();
        self.read &= self.message.priority == before.priority;
        // Repair may show that it is not the incident for which it was taken.
        if self.shares_alarm
            && self.is_in_force()
            && self.message.reading.distress != before.reading.distress
        {
            self.alarmed = None;
        }
        self.shrink();
        if self.message == before {
            return Outcome::Repeat;
        }
        self.message.revision = before.revision.saturating_add(1);
        Outcome::Improved
    }

    /// Reads its text, of which `scored` has the certainties.
    pub(super) fn read_text(&mut self, scored: &ScoredText) {
        self.message.reading = read(&self.message.text, self.message.complete, self.dated);
        self.read_cautiously(scored);
        for named in self.terminal_casualties().cloned().collect::<Vec<_>>() {
            self.message.add_casualty(&named);
        }
        self.mark_called_off();
    }

    pub(crate) fn is_date_confirmed(&self) -> bool {
        self.date_confirmed
    }

    /// Whether its dates were completed by a clock that differs from the present one.
    pub(crate) fn is_dated_otherwise(&self, now: Now) -> bool {
        let dates = self.dated.zip(now.date_of(self.first_heard()));
        dates.is_none_or(|(old, new)| old.duration_since(new).abs() > SAME_DATE)
    }

    /// Completes its dates by the present clock, and tells whether that changes them.
    pub(crate) fn redate(&mut self, now: Now) -> bool {
        (self.dated, self.date_confirmed) = (now.date_of(self.first_heard()), now.confirmed);
        let before = self.message.reading.clone();
        self.read_text(&self.scored());
        // Its certainties may be forgotten, and a figure that was in doubt must still cancel nothing.
        let reading = &mut self.message.reading;
        reading.cancels.clone_from(&before.cancels);
        reading.cancels_navtex.clone_from(&before.cancels_navtex);
        let is_changed = *reading != before;
        self.message.revision = self.message.revision.saturating_add(is_changed.into());
        self.shrink();
        is_changed
    }

    /// Lets no figure that may be wrong, and no word that noise may have hidden, end this message or another.
    fn read_cautiously(&mut self, scored: &ScoredText) {
        let cautious = scored.cautious_text();
        if cautious.is_some() || scored.has_noise() {
            casualties::edit(&mut self.message.reading, |casualties| {
                casualties
                    .iter_mut()
                    .for_each(|casualty| casualty.cancelled = false);
            });
        }
        if let Some(text) = cautious {
            let cautious = read(&text, self.message.complete, self.dated);
            let reading = &mut self.message.reading;
            keep_shared(&mut reading.cancels, &cautious.cancels);
            keep_shared(&mut reading.cancels_navtex, &cautious.cancels_navtex);

            reading.expires = reading
                .expires
                .filter(|_| reading.expires == cautious.expires);
        }
    }

    fn add_header(&mut self, reception: &Reception) {
        let mut header = reception.header.clone();
        let outranks = priority(&header, &self.message.text) > self.message.priority;
        let header_match = self
            .message
            .navtex
            .clone()
            .map(|held| HeaderMatch::of(&Header::Navtex(held), &header));
        match (&mut header, &mut self.message.navtex, &mut self.message.egc) {
            (Header::Navtex(heard), held @ None, _) => return *held = Some(heard.clone()),
            (Header::Egc(heard), _, held @ None) => return *held = Some(heard.clone()),
            (Header::Navtex(heard), Some(held), _)
                if header_match >= Some(HeaderMatch::Unknown) =>
            {
                self.header_lead = self.header_lead.saturating_add(1);
                fill(held, heard);
                fill(heard, held);
            }
            (Header::Navtex(heard), Some(held), _) => {
                // Where one character differs, one of the two is damaged, and the majority decides.
                let is_vote = header_match > Some(HeaderMatch::Different);
                self.header_lead = self.header_lead.saturating_sub(is_vote.into());
                if heard.is_whole() && (outranks || self.header_lead < -1 || !held.is_whole()) {
                    std::mem::swap(held, heard);
                    self.header_lead = 0;
                }
            }
            (Header::Egc(heard), _, Some(held)) if outranks => std::mem::swap(held, heard),
            (Header::Egc(_), ..) => {}
        }
        // A damaged header would pass any selection, and the message has a better one.
        let is_damaged = matches!(&header, Header::Navtex(header) if !header.is_whole());
        let own: Vec<Header> = self.own_headers().collect();
        self.aliases
            .retain(|alias| *alias != header && !own.contains(alias));
        if !is_damaged && !own.contains(&header) {
            self.aliases.insert(0, header);
            self.aliases.truncate(MOST_HEADERS);
        }
    }

    fn doubt_mark(&self) -> char {
        self.message.path.doubt_mark()
    }

    fn transcripts(&self) -> Vec<Transcript> {
        if self.has_transcripts() {
            return self.transcripts.clone();
        }
        let Message {
            path,
            text,
            complete,
            ..
        } = &self.message;
        vec![Transcript::plain(*path, text, *complete)]
    }

    fn set_transcripts(&mut self, transcripts: Vec<Transcript>) {
        let Message {
            path,
            text,
            complete,
            ..
        } = &self.message;
        let is_plain = matches!(&transcripts[..], [only] if only.is_like(&Transcript::plain(*path, text, *complete)));
        self.transcripts = if is_plain { Vec::new() } else { transcripts };
    }

    pub(crate) fn has_transcripts(&self) -> bool {
        !self.transcripts.is_empty()
    }

    /// Drops what only served to repair it.
    pub(crate) fn forget_transcripts(&mut self) {
        self.transcripts = Vec::new();
    }

    /// Its best text, laid out for comparison.
    pub(crate) fn scored(&self) -> ScoredText {
        ScoredText::agreed(&self.transcripts())
    }
}

fn keep_shared<T: Eq + Hash>(list: &mut Vec<T>, other: &[T]) {
    let other: HashSet<&T> = other.iter().collect();
    list.retain(|entry| other.contains(entry));
}

/// Gives `header` the parts that only `other` has.
fn fill(header: &mut NavtexHeader, other: &NavtexHeader) {
    header.station = header.station.or(other.station);
    header.subject = header.subject.or(other.subject);
    header.serial = header.serial.or(other.serial);
    header.frequency_khz = header.frequency_khz.or(other.frequency_khz);
}
