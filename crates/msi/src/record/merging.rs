//! How a reception goes into a record: its text, and what is read from it.

use super::Record;
use crate::casualties;
use crate::classify::{priority, read};
use crate::filter::Verdict;
use crate::identity::{Consensus, Pooled, ScoredText, Transcript};
use crate::{Message, Now, Outcome, Priority, Reading, Reception, State};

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
        record.note_headers(&[], reception);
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

    /// Takes in another reception, which may have been `pooled` with the transcript at that index.
    pub(crate) fn hear(
        &mut self,
        reception: &Reception,
        heard: Transcript,
        pooled: Option<(usize, Pooled)>,
        now: Now,
    ) -> Outcome {
        self.message.no_longer_heard = false;
        let before = self.message.clone();
        self.receptions = self.receptions.saturating_add(1);
        self.heard[1] = self.heard[1].max(now.running.as_secs());
        self.dated = self.dated.or(now.date_of(self.first_heard()));
        if let Some(named) = &reception.distress {
            self.note_terminal_casualty(named);
        }

        let mut transcripts = self.transcripts();
        let (heard, pooled_header) = match pooled {
            Some((index, pooled)) => {
                transcripts.remove(index);
                let header = (pooled.header, pooled.header_error_odds);
                (pooled.transcript, transcripts.is_empty().then_some(header))
            }
            None => (heard, None),
        };
        Consensus::admit(&mut transcripts, heard);
        let consensus = Consensus::of(&transcripts, self.doubt_mark());
        self.message.text.clone_from(&consensus.text);
        self.message.complete = consensus.is_complete();
        self.message.error_rate = consensus.error_rate;
        self.set_transcripts(transcripts);
        self.kept_error_odds.clear();
        self.read_text(&consensus.scored);

        self.hear_header(reception, pooled_header);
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
        self.message.reading = self.read_with(&self.error_odds(scored));
        // No figure that may be wrong, and no word that noise may have hidden, calls a distress off.
        if scored.has_doubtful_figure() || scored.has_noise() || !self.kept_error_odds.is_empty() {
            casualties::edit(&mut self.message.reading, |casualties| {
                casualties
                    .iter_mut()
                    .for_each(|casualty| casualty.cancelled = false);
            });
        }
        for named in self.terminal_casualties().cloned().collect::<Vec<_>>() {
            self.message.add_casualty(&named);
        }
        self.mark_called_off();
    }

    fn read_with(&self, error_odds: &[(usize, f32)]) -> Reading {
        read(
            &self.message.text,
            self.message.complete,
            self.dated,
            error_odds,
        )
    }

    fn error_odds(&self, scored: &ScoredText) -> Vec<(usize, f32)> {
        match self.transcripts.first() {
            Some(best) => scored.error_odds(best),
            None => self.kept_error_odds.clone(),
        }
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
        // A record from before odds were kept has lost them, and a figure that was in doubt must still cancel nothing.
        let reading = &mut self.message.reading;
        reading.cancels.clone_from(&before.cancels);
        reading.cancels_navtex.clone_from(&before.cancels_navtex);
        let is_changed = *reading != before;
        self.message.revision = self.message.revision.saturating_add(is_changed.into());
        self.shrink();
        is_changed
    }

    /// Reads its text with today's reader.
    pub(crate) fn read_again(&mut self) {
        let before = self.message.reading.clone();
        self.read_text(&self.scored());
        self.reader = msi_text::READER_VERSION;
        let message = &mut self.message;
        // An old record has lost the odds of its figures, so in a damaged text nothing new may end a message.
        if message.error_rate > 0.0 {
            let reading = &mut message.reading;
            reading
                .cancels
                .retain(|target| before.cancels.contains(target));
            reading.expires = reading
                .expires
                .filter(|_| reading.expires == before.expires);
        }
        message.categorise();
        // A new revision is sent ashore again, which is not worth it for a summary.
        let (old, new) = (&before, &message.reading);
        let is_corrected = (
            &old.reference,
            old.expires,
            &old.cancels,
            &old.positions,
            &old.geometry,
            old.partial,
        ) != (
            &new.reference,
            new.expires,
            &new.cancels,
            &new.positions,
            &new.geometry,
            new.partial,
        );
        message.revision = message.revision.saturating_add(is_corrected.into());
        self.shrink();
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

    /// Its transcripts that were read from a pool of weak copies, each with its index.
    pub(crate) fn pooled_transcripts(&self) -> impl Iterator<Item = (usize, &Transcript)> {
        let transcripts = self.transcripts.iter().enumerate();
        transcripts.filter(|(_, transcript)| transcript.pool.is_some())
    }

    /// Drops the likelihoods of its weak copies, and keeps what was read from them.
    pub(crate) fn forget_pools(&mut self) {
        for transcript in &mut self.transcripts {
            transcript.pool = None;
        }
    }

    /// Drops what only served to repair it. Doubts that bear on its reading stay.
    pub(crate) fn forget_transcripts(&mut self) {
        let odds = self.error_odds(&self.scored());
        if !odds.is_empty() && self.read_with(&odds) != self.read_with(&[]) {
            self.kept_error_odds = odds;
        }
        self.transcripts = Vec::new();
    }

    /// Its best text, laid out for comparison.
    pub(crate) fn scored(&self) -> ScoredText {
        if self.has_transcripts() {
            return ScoredText::agreed(&self.transcripts);
        }
        ScoredText::agreed(&self.transcripts())
    }
}
