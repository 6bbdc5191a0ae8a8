//! The vessels that a text names, and which of its words speak of which.

mod name;

use std::ops::Range;

use super::words::{Words, is_particular, starts_sentence, words};
use crate::position::Mention;
use crate::token::Cursor;

/// Casualties in one message, at most: as many as SMV can tell apart.
pub const MOST_CASUALTIES: usize = 10;

/// Places at which a text names a vessel, at most.
const MOST_NAMINGS: usize = 64;

/// Tokens between a vessel's name and its MMSI, at most, when the MMSI comes first.
const MMSI_TO_NAME: usize = 8;

static RESCUING: Words = words!(
    "RESCUED RECOVERED SAVED PICKED TOW TOWED ESCORTED ASSISTED TRANSFERRED EVACUATED SAFE SAFELY FOUND LOCATED"
);
static REPORTING: Words = words!("REPORTED RELAYED SIGHTED OBSERVED SEEN");
static ATTENDING: Words = words!("PROCEEDING TOWING REPORTS");
static STANDING_BY: Words = words!("STANDING ASSISTING COORDINATING SCENE DIVERTED TASKED");

/// A casualty, which may be unnamed.
#[derive(Debug, Default)]
pub(crate) struct Vessel {
    pub(crate) name: Option<String>,
    pub(crate) mmsi: Option<String>,
    /// An MMSI is given for it that cannot be read.
    pub(crate) has_damaged_mmsi: bool,
    /// The tokens that speak of it.
    pub(crate) scopes: Vec<Range<usize>>,
}

impl Vessel {
    pub(crate) fn is_subject_at(&self, index: usize) -> bool {
        self.scopes.iter().any(|scope| scope.contains(&index))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Vessels {
    /// At least one. Those that only help or report are left out.
    pub(crate) casualties: Vec<Vessel>,
    /// The tokens of every name and MMSI.
    pub(crate) spans: Vec<Range<usize>>,
    /// It names more than are listed.
    pub(crate) is_cut: bool,
}

/// One place at which a vessel is named, by name or MMSI or both.
#[derive(Debug, Default)]
struct Naming {
    name: Option<Option<String>>,
    mmsi: Option<Option<String>>,
    /// The wording leaves no doubt that this is a vessel.
    is_certain: bool,
    span: Range<usize>,
}

/// Whether a particular vessel is named at `at`.
pub(crate) fn is_named(at: Cursor<'_>) -> bool {
    Naming::read(at).is_some_and(|naming| naming.is_certain)
}

impl Naming {
    fn read(at: Cursor<'_>) -> Option<Self> {
        if let Some((mmsi, end)) = name::mmsi(at) {
            return Some(Self {
                mmsi: Some(mmsi),
                is_certain: true,
                span: at.index..end,
                ..Self::default()
            });
        }
        let (name, end) = name::labelled_name(at).or_else(|| name::name_after_type(at))?;
        if !name::announces_name(at) && name::is_description(at.ahead(1)) {
            return None;
        }
        Some(Self {
            name: Some(name),
            is_certain: name::announces_name(at),
            span: at.index..end,
            ..Self::default()
        })
    }

    /// A name that was given before, said again with no word to announce it.
    fn repeated(at: Cursor<'_>, earlier: &[Self]) -> Option<Self> {
        let mut names = earlier
            .iter()
            .filter_map(|naming| naming.name.as_ref()?.as_ref());
        let name = names.find(|name| {
            (name.split(' ').enumerate()).all(|(count, word)| at.ahead(count).is(word))
        })?;
        is_particular(at.token()).then(|| Self {
            name: Some(Some(name.clone())),
            span: at.index..at.index + name.split(' ').count(),
            ..Self::default()
        })
    }

    /// Whether it has a position of its own after that of `earlier`, and follows what may be a name whose `MV` is damaged.
    fn starts_own_report(&self, earlier: &Self, text: Cursor<'_>, places: &[Mention]) -> bool {
        let has_place = |span: Range<usize>| places.iter().any(|at| span.contains(&at.span.start));
        let at = text.at(self.span.start);
        has_place(earlier.span.end..at.index)
            && has_place(self.span.end..usize::MAX)
            && at.behind(1).is_word()
            && !starts_sentence(at)
    }

    /// Takes in `next` if that is the other half of it: the MMSI to its name, or the name to its MMSI.
    fn join(&mut self, next: Self, text: Cursor<'_>) -> Option<Self> {
        let between = text.at(self.span.end).until(next.span.start);
        let parted = between
            .iter()
            .any(|word| word.is_any(&["AND", "WITH", "BY"]));
        let own_mmsi = name::mmsi(text.at(next.span.end));
        let parted = parted || own_mmsi.is_some_and(|(own, _)| Some(own) != self.mmsi);
        if next.name.is_none() && self.mmsi.is_none() {
            self.mmsi = next.mmsi;
        } else if next.mmsi.is_none()
            && self.name.is_none()
            && between.len() <= MMSI_TO_NAME
            && !parted
        {
            self.name = next.name;
        } else {
            return Some(next);
        }
        self.is_certain = true;
        if between.len() <= MMSI_TO_NAME {
            self.span.end = next.span.end;
        }
        None
    }

    /// `RESCUED BY M/V PEQUOD`, `SAFE ON BOARD M/V PEQUOD`, `M/V PEQUOD HAS PICKED UP THE CREW`.
    fn rescues(&self, text: Cursor<'_>) -> bool {
        let mut after = text.at(self.span.end);
        after.skip(&[")", "HAS", "NOW"]);
        let object = after.ahead(1);
        self.follows(
            text,
            &RESCUING,
            &["BY", "ABOARD", "ONBOARD", "BOARD", "TO", "ON"],
        ) || RESCUING.has(after.token())
            && !object.starts_line()
            && (object.is_number() || object.is_any(&["ALL", "THE", "UP", "BOTH", "CREW"]))
    }

    /// `REPORTED BY M/V PEQUOD`, or `M/V PEQUOD PROCEEDING`, which the casualty may be too.
    fn attends(&self, text: Cursor<'_>) -> bool {
        let mut after = text.at(self.span.end);
        after.skip(&[")", "IS", "NOW", "ON"]);
        self.follows(text, &REPORTING, &["BY"]) || ATTENDING.has(after.token())
    }

    /// `M/V PEQUOD IS ON SCENE`.
    fn stands_by(&self, text: Cursor<'_>) -> bool {
        let mut after = text.at(self.span.end);
        after.skip(&[")", "IS", "NOW", "ON"]);
        STANDING_BY.has(after.token())
    }

    fn follows(&self, text: Cursor<'_>, verbs: &Words, links: &[&str]) -> bool {
        let before = text.at(self.span.start).preceding(6);
        let sentence = before
            .rsplit(|token| token.is_any(&[".", ",", "FROM", "OF"]))
            .next();
        let mut words = sentence
            .unwrap_or_default()
            .iter()
            .skip_while(|word| !verbs.has(word));
        words.any(|word| word.is_any(links))
    }

    /// Where the words that lead up to it begin, no earlier than `earliest`.
    fn scope_start(&self, text: Cursor<'_>, earliest: usize) -> usize {
        let mut before = (earliest..=self.span.start)
            .rev()
            .map(|index| text.at(index));
        let start = before.find(|at| starts_sentence(*at) || at.behind(1).is_any(&[",", "BUT"]));
        start.map_or(self.span.start, |at| at.index)
    }
}

fn namings(text: Cursor<'_>, places: &[Mention]) -> Vec<Naming> {
    let mut namings: Vec<Naming> = Vec::new();
    let mut resume = 0;
    for at in text.onwards() {
        if at.index < resume {
            continue;
        } else if namings.len() == MOST_NAMINGS {
            break;
        }
        let Some(next) = Naming::read(at).or_else(|| Naming::repeated(at, &namings)) else {
            continue;
        };
        resume = next.span.end;
        // `VESSEL TOWING GEAR. NAME: PEQUOD` names one vessel.
        namings
            .pop_if(|last| !last.is_certain && next.is_certain && at.token().text.contains("NAME"));
        let unjoined = match namings.last_mut() {
            Some(last) if !next.starts_own_report(last, text, places) => last.join(next, text),
            _ => Some(next),
        };
        namings.extend(unjoined);
    }
    namings
}

impl Vessels {
    pub(crate) fn read(text: Cursor<'_>, places: &[Mention]) -> Self {
        let mut namings = namings(text, places);
        let mut is_cut = namings.len() == MOST_NAMINGS;
        let spans = namings.iter().map(|naming| naming.span.clone()).collect();
        namings.retain(|naming| !naming.rescues(text) && !naming.stands_by(text));
        if namings.iter().any(|naming| !naming.attends(text)) {
            namings.retain(|naming| !naming.attends(text));
        }

        let mut casualties: Vec<Vessel> = Vec::new();
        // Where the words about each naming start, and whose it is.
        let mut starts: Vec<(usize, usize)> = Vec::new();
        let mut earliest = 0;
        for (place, naming) in namings.iter().enumerate() {
            let (name, mmsi) = (naming.name.clone().flatten(), naming.mmsi.clone().flatten());
            let known = casualties
                .iter()
                .position(|vessel| match (&vessel.mmsi, &mmsi) {
                    (Some(one), Some(other)) => one == other,
                    _ => name.is_some() && vessel.name == name,
                });
            let until = namings
                .get(place + 1)
                .map_or(usize::MAX, |next| next.span.start);
            let is_placed =
                (places.iter()).any(|at| (naming.span.end..until).contains(&at.span.start));
            let is_paired = text
                .at(naming.span.start)
                .preceding(3)
                .iter()
                .any(|word| word.is_any(&["AND", "WITH"]));
            let owner = match known {
                Some(owner) => owner,
                None if !(casualties.is_empty() || naming.is_certain || is_placed || is_paired) => {
                    continue;
                }
                None if casualties.len() == MOST_CASUALTIES => {
                    is_cut = true;
                    break;
                }
                None => {
                    casualties.push(Vessel::default());
                    casualties.len() - 1
                }
            };
            let vessel = &mut casualties[owner];
            vessel.name = vessel.name.take().or(name);
            vessel.mmsi = vessel.mmsi.take().or(mmsi);
            vessel.has_damaged_mmsi |= naming.mmsi == Some(None);
            starts.push((naming.scope_start(text, earliest), owner));
            earliest = naming.span.end;
        }

        let end = text.until(usize::MAX).len();
        if casualties.len() > 1 {
            let ends = starts.iter().skip(1).map(|next| next.0).chain([end]);
            for (&(start, owner), end) in starts.iter().zip(ends) {
                casualties[owner].scopes.push(start..end);
            }
        } else {
            let mut only = casualties.pop().unwrap_or_default();
            only.scopes.push(0..end);
            casualties.push(only);
        }
        Self {
            casualties,
            spans,
            is_cut,
        }
    }
}
