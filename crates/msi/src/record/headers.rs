//! How the header of a reception goes into a record.

use super::Record;
use crate::classify::priority;
use crate::identity::HeaderMatch;
use crate::{Header, NavtexHeader, Reception};

/// The most headers kept for one message: several stations, and a day of new sequence numbers.
const MOST_HEADERS: usize = 12;

/// The chance of a wrong character from which a header is unconfirmed.
const MOST_ERROR_ODDS: f32 = 0.01;

impl Record {
    /// Takes in the header of another reception, and the one that all its copies give together
    /// with the chance that that is wrong.
    pub(super) fn hear_header(
        &mut self,
        reception: &Reception,
        pooled: Option<(NavtexHeader, f32)>,
    ) {
        let known: Vec<NavtexHeader> = self.navtex_headers().cloned().collect();
        self.add_header(reception);
        if let Some((header, _)) = &pooled {
            self.prefer_header(header.clone());
        }
        self.note_headers(&known, reception);
        if let Some((header, ..MOST_ERROR_ODDS)) = pooled {
            self.unconfirmed_headers
                .retain(|held| !is_same(held, &header));
        }
    }

    /// Notes which headers rest on a doubtful `reception` alone. Those `known` were there before it.
    pub(super) fn note_headers(&mut self, known: &[NavtexHeader], reception: &Reception) {
        let Header::Navtex(heard) = &reception.header else {
            return;
        };
        let is_doubtful = reception.header_error_odds >= MOST_ERROR_ODDS;
        let is_unconfirmed = |header: &&NavtexHeader| {
            let is_new = !known.iter().any(|known| is_same(known, header));
            match is_same(header, heard) {
                true => is_new && is_doubtful,
                false if is_new => is_doubtful || reception.soft_copy.is_some(),
                false => self.is_header_unconfirmed(header),
            }
        };
        let whole = self.navtex_headers().filter(|header| header.is_whole());
        self.unconfirmed_headers = whole.filter(is_unconfirmed).cloned().collect();
    }

    /// Whether it may only seem to have `header`, which then cannot be cancelled.
    pub(crate) fn is_header_unconfirmed(&self, header: &NavtexHeader) -> bool {
        (self.unconfirmed_headers.iter()).any(|held| is_same(held, header))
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

    /// Takes the header that all its copies give together, which is surer than any one of theirs.
    fn prefer_header(&mut self, mut header: NavtexHeader) {
        let Some(held) = &mut self.message.navtex else {
            return;
        };
        fill(&mut header, held);
        let former = std::mem::replace(held, header.clone());
        if former.is_whole() {
            self.aliases.insert(0, Header::Navtex(former));
        }
        self.aliases
            .retain(|alias| *alias != Header::Navtex(header.clone()));
        self.aliases.truncate(MOST_HEADERS);
    }
}

fn is_same(one: &NavtexHeader, other: &NavtexHeader) -> bool {
    (one.station, one.subject, one.serial) == (other.station, other.subject, other.serial)
}

/// Gives `header` the parts that only `other` has.
fn fill(header: &mut NavtexHeader, other: &NavtexHeader) {
    header.station = header.station.or(other.station);
    header.subject = header.subject.or(other.subject);
    header.serial = header.serial.or(other.serial);
    header.frequency_khz = header.frequency_khz.or(other.frequency_khz);
}
