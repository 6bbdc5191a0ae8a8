//! The end of a distress for the vessel that is named (B10).

use msi_text::Distress;
use msi_text::incident::{Identifier, Incident, Kind};

use super::Tracker;
use super::index::{Key, Label};
use crate::casualties::{is_identified, is_same_vessel};
use crate::{EventKind, Now, Position, Priority, Record, State};

/// A casualty drifts or is towed no further than this between a relay and its end.
const SAME_PLACE_NM: f64 = 100.0;

/// A name alone is not taken to mean a relay that was issued longer ago than this.
const LONGEST_BY_NAME: jiff::SignedDuration = jiff::SignedDuration::from_hours(8 * 24);

impl Tracker {
    /// Ends the distress of the vessels that `key` calls off, in the relays before it. A later relay may be a new distress.
    pub(super) fn call_off_vessels(&mut self, key: Key, now: Now) {
        if self.index[key].ended_casualties().next().is_none() {
            return;
        }
        let relays = self
            .index
            .labelled(Label::Casualty)
            .filter(|(_, relay)| relay.is_in_force());
        let called_off: Vec<_> = relays
            .map(|(relay, _)| (relay, self.called_off_by(key, relay)))
            .collect();
        for (relay, vessels) in called_off
            .into_iter()
            .filter(|(_, vessels)| !vessels.is_empty())
        {
            if vessels.len() == self.index[relay].live_casualties().count() {
                self.end(relay, State::Cancelled, Some(key), now);
            } else {
                self.set_called_off(relay, key, vessels, now);
            }
        }
    }

    /// Notes which of the vessels of `relay` the message `by` calls off, while others are still in distress.
    pub(super) fn set_called_off(&mut self, relay: Key, by: Key, vessels: Vec<Distress>, now: Now) {
        let id = self.index[by].message.id.clone();
        if self.change(relay, |relay| relay.call_off(&id, vessels))
            && self.index[relay].is_in_force()
        {
            self.tell(
                relay,
                EventKind::Improved,
                self.index[relay].outputs.clone(),
                now,
            );
        }
    }

    /// A later message that calls off every vessel of `relay`.
    pub(super) fn all_clear_for(&self, relay: Key) -> Option<Key> {
        let live = self.index[relay].live_casualties().count();
        let later = self
            .index
            .labelled(Label::Casualty)
            .rev()
            .take_while(|&(key, _)| live > 0 && key > relay);
        later
            .map(|(key, _)| key)
            .find(|&key| self.called_off_by(key, relay).len() == live)
    }

    /// The live casualties of `relay` whose distress `key` ends.
    pub(super) fn called_off_by(&self, key: Key, relay: Key) -> Vec<Distress> {
        let (all_clear, held) = (&self.index[key], &self.index[relay]);
        if relay >= key {
            return Vec::new();
        }
        let ends = |casualty: &&Distress| {
            all_clear
                .ended_casualties()
                .any(|ended| match is_same_vessel(ended, casualty) {
                    Some(is_same) => is_same && self.is_meant(ended, key, casualty, relay),
                    None if !is_identified(ended)
                        && held.is_for_waters_of(all_clear)
                        && refers_to(all_clear, held, casualty) =>
                    {
                        let mut named = ended.clone();
                        named.vessel.clone_from(&casualty.vessel);
                        self.is_meant(&named, key, casualty, relay)
                    }
                    None => false,
                })
        };
        let vessels: Vec<Distress> = held.live_casualties().filter(ends).cloned().collect();
        let is_outranked = || {
            held.message.priority == Priority::Distress
                && Incident::read(&all_clear.message.text).ends_only_urgency
        };
        if vessels.is_empty()
            || held.is_issued_after(all_clear) == Some(true)
            || is_outranked()
            || has_unread_casualty(held, all_clear)
        {
            return Vec::new();
        }
        vessels
    }

    /// Whether `ended`, in the message `key`, can only mean the distress of `casualty` in `relay`.
    fn is_meant(&self, ended: &Distress, key: Key, casualty: &Distress, relay: Key) -> bool {
        let (all_clear, held) = (&self.index[key], &self.index[relay]);
        let others = || self.index.labelled(Label::Casualty);
        // The vessel has been called off before this relay, so this may be a late copy of that.
        let is_second_distress =
            others()
                .take_while(|&(earlier, _)| earlier < relay)
                .any(|(_, earlier)| {
                    earlier
                        .ended_casualties()
                        .any(|earlier| is_same_vessel(earlier, casualty) == Some(true))
                });
        if is_second_distress
            && held.is_issued_after(all_clear).is_none()
            && all_clear.message.navtex.is_some()
        {
            return false;
        }
        if ended.mmsi.is_some() && casualty.mmsi.is_some() {
            // A figure that is wrong without a mark makes another vessel's MMSI.
            return (ended.vessel.as_ref().zip(casualty.vessel.as_ref()))
                .is_none_or(|(one, other)| are_alike(one, other));
        }
        // Many vessels share a name, and a dropped letter makes another.
        let is_namesake = |other: &&Distress| {
            let names = other.vessel.as_ref().zip(ended.vessel.as_ref());
            names.is_some_and(|(one, other)| {
                one == other || all_clear.message.navtex.is_some() && are_alike(one, other)
            })
        };
        let is_local = |relay: &Record, casualty: &Distress| match distance_nm(ended, casualty) {
            Some(distance) => distance <= SAME_PLACE_NM,
            None => relay.is_for_waters_of(all_clear),
        };
        let is_another = |other: &Distress| {
            is_same_vessel(other, casualty) == Some(false)
                || distance_nm(other, casualty) > Some(SAME_PLACE_NM)
        };
        let has_rival = others()
            .filter(|&(other, _)| other != key)
            .any(|(_, other)| {
                (other.live_casualties().filter(is_namesake))
                    .any(|namesake| is_local(other, namesake) && is_another(namesake))
            });
        // After a power-off a relay may be in force that is weeks old.
        let issued = all_clear
            .message
            .reading
            .issued
            .zip(held.message.reading.issued);
        let is_recent =
            issued.is_none_or(|(end, start)| end.duration_since(start) < LONGEST_BY_NAME);
        let signs =
            || [held, all_clear].map(|record| Incident::read(&record.message.text).call_sign);
        is_local(held, casualty)
            && is_recent
            && !has_rival
            && !matches!(signs(), [Some(one), Some(other)] if one != other)
    }

    /// How `target` ends when `canceller` cancels it by its number or its header, if it does.
    ///
    /// A relay that is cancelled to make way for the next is superseded, since its distress goes on.
    pub(super) fn end_by_cancellation(&self, canceller: Key, target: Key) -> Option<State> {
        let comes_later = target > canceller;
        let (canceller, target) = (&self.index[canceller], &self.index[target]);
        if !target.is_pressing() || target.message.category != crate::Category::SearchAndRescue {
            return Some(State::Cancelled);
        }
        // Numbers and serials come round again.
        if comes_later && target.is_issued_after(canceller) != Some(false) {
            return None;
        }
        let incident = Incident::read(&canceller.message.text);
        let named = || {
            incident
                .identifiers
                .iter()
                .filter(|named| matches!(named.kind, Kind::Mmsi | Kind::Name))
        };
        let is_covered = |casualty: &Distress| named().any(|named| is_of(named, casualty));
        let covers_all = target
            .live_casualties()
            .filter(|casualty| is_identified(casualty))
            .all(is_covered);
        let goes_on = canceller.live_casualties().any(is_identified) || incident.goes_on;
        if goes_on {
            let replaces = covers_all
                && canceller.message.priority >= target.message.priority
                && canceller.is_in_force();
            return (replaces && canceller.passed() >= target.passed())
                .then_some(State::Superseded);
        }
        let is_whole = canceller.message.complete && canceller.message.error_rate == 0.0;
        (is_whole && (covers_all || named().next().is_none())).then_some(State::Cancelled)
    }
}

fn is_of(named: &Identifier, casualty: &Distress) -> bool {
    let own = if named.kind == Kind::Mmsi {
        &casualty.mmsi
    } else {
        &casualty.vessel
    };
    own.as_ref().is_some_and(|own| {
        own.chars()
            .filter(|c| c.is_alphanumeric())
            .eq(named.text.chars())
    })
}

/// Whether an all-clear in which no vessel was read means `casualty`: a line of it is the bare name,
/// perhaps with a call sign, or it has the call sign or the case number of a relay for one vessel.
fn refers_to(all_clear: &Record, relay: &Record, casualty: &Distress) -> bool {
    let text = all_clear.message.text.to_uppercase();
    let [own, other] = [&text, &relay.message.text].map(|text| Incident::read(text));
    let is_name = |line: &str| {
        // The Radio Regulations' form puts the time before the name.
        let line = line
            .rsplit("UTC")
            .next()
            .unwrap_or(line)
            .trim_start_matches([' ', '.', ',']);
        let rest = casualty
            .vessel
            .as_deref()
            .and_then(|name| line.strip_prefix(name));
        let is_call_sign = |word: &str| {
            other.call_sign.as_deref() == Some(word)
                || word.contains(|c: char| c.is_ascii_digit())
                    && word.contains(char::is_alphabetic)
                    && has_word(&relay.message.text, word)
        };
        let next = |rest: &str| {
            rest.split(|c: char| !c.is_alphanumeric())
                .find(|word| !word.is_empty())
                .map(str::to_owned)
        };
        rest.is_some_and(|rest| {
            !rest.starts_with(char::is_alphanumeric)
                && next(rest).is_none_or(|word| word == "SEELONCE" || is_call_sign(&word))
        })
    };
    let has_call_sign = other
        .call_sign
        .as_ref()
        .is_some_and(|sign| has_word(&text, sign));
    let has_number = own
        .identifiers
        .iter()
        .any(|number| number.kind == Kind::Number && other.identifiers.contains(number));
    text.lines().any(is_name)
        || relay.message.reading.other_casualties.is_empty() && (has_call_sign || has_number)
}

/// Whether `relay` speaks of a vessel that `all_clear` keeps in distress, though it was not read as one of its casualties.
fn has_unread_casualty(relay: &Record, all_clear: &Record) -> bool {
    all_clear.live_casualties().any(|live| {
        let mut casualties = relay.message.reading.casualties();
        (live.vessel.as_deref()).is_some_and(|name| relay.message.text.contains(name))
            && !casualties.any(|own| is_same_vessel(own, live) == Some(true))
    })
}

fn has_word(text: &str, word: &str) -> bool {
    text.split(|c: char| !c.is_alphanumeric())
        .any(|other| other == word)
}

/// Whether two names may be one, with a letter dropped or a word read on to its end.
fn are_alike(one: &str, other: &str) -> bool {
    let letters = |name: &str| name.to_uppercase().replace(' ', "");
    let mut names = [letters(one), letters(other)];
    names.sort_by_key(String::len);
    let mut rest = names[1].chars();
    names[0]
        .chars()
        .all(|letter| rest.any(|other| other == letter))
}

fn distance_nm(one: &Distress, other: &Distress) -> Option<f64> {
    let place = |casualty: &Distress| {
        casualty
            .position
            .and_then(|[lon, lat]| Position::new(lat, lon).ok())
    };
    Some(place(one)?.distance_nm(place(other)?))
}
