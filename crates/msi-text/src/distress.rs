//! The casualties that a distress relay names, and whether the distress of each goes on.

pub(crate) mod call;
pub(crate) mod ending;
pub(crate) mod vessel;
pub(crate) mod words;

use jiff::Timestamp;

use self::vessel::{Vessel, Vessels};
use crate::Distress;
use crate::date::{self, Written};
use crate::lifetime::Calendar;
use crate::position::Mention;
use crate::token::{Cursor, Token};

/// Tokens on either side of a position within which its time stands.
const TIME_REACH: usize = 10;

/// One for each vessel, in the order of the text. None if it names no casualty and reports no distress.
pub(crate) fn read(text: Cursor<'_>, mentions: &[Mention], calendar: &Calendar) -> Vec<Distress> {
    let vessels = Vessels::read(text, mentions);
    let ended = ending::ended(text, &vessels);
    let at = |place: Option<&Mention>, cancelled| Distress {
        position: place.and_then(Mention::position),
        position_time: place.and_then(|place| time_of(text, place, calendar)),
        cancelled,
        ..Distress::default()
    };
    let shares_sentence = |vessel: &Vessel| match mentions {
        [place] => {
            let (named, placed) = (vessel.scopes[0].start, place.span.start);
            (named.min(placed) + 1..named.max(placed)).all(|index| !text.at(index).token().is("."))
                || placed < vessels.casualties[0].scopes[0].start
        }
        _ => false,
    };
    let several = vessels.casualties.len() > 1;
    let casualties = vessels
        .casualties
        .iter()
        .zip(&ended)
        .map(|(vessel, &ended)| {
            // Vessels that are named together, as in a collision, share the one position that is given.
            let own = (mentions.iter()).find(|place| vessel.is_subject_at(place.span.start));
            let place = match own {
                Some(_) if several => own,
                _ if several && !shares_sentence(vessel) => None,
                _ => position_of(text, mentions),
            };
            Distress {
                mmsi: vessel.mmsi.clone(),
                vessel: vessel.name.clone(),
                ..at(place, ended)
            }
        });
    let mut casualties: Vec<Distress> = casualties.collect();
    if casualties[..] == [Distress::default()] && !text.onwards().any(words::tells_of_distress) {
        casualties.clear();
    }
    casualties
}

/// Whether `text` says that help is still needed.
pub(crate) fn goes_on(text: Cursor<'_>, mentions: &[Mention]) -> bool {
    ending::goes_on(text, &Vessels::read(text, mentions))
}

/// Where the casualty is, as opposed to its ports of call or the corners of a search area.
fn position_of<'a>(text: Cursor<'_>, mentions: &'a [Mention]) -> Option<&'a Mention> {
    let after = |count, words: &'static [&str]| {
        move |mention: &&Mention| {
            text.at(mention.span.start)
                .preceding(count)
                .iter()
                .any(|token| token.is_any(words))
        }
    };
    let on_passage = text
        .onwards()
        .any(|at| at.token().is_any(&["OVERDUE", "UNREPORTED"]));
    let port = |mention: &&Mention| on_passage && after(1, &["("])(mention);
    let mut candidates = mentions.iter().filter(|mention| !port(mention));
    // The halves of one damaged position are two mentions.
    let single = mentions
        .iter()
        .filter_map(Mention::position)
        .nth(1)
        .is_none();
    (candidates.clone().find(after(8, &["LAST", "LKP"])))
        .or_else(|| {
            candidates
                .clone()
                .find(after(4, &["POSITION", "POS", "POSN", "PSN", "VICINITY"]))
        })
        .or_else(|| candidates.find(|mention| single || after(1, &["IN", "AT"])(mention)))
}

/// The time that is given with a position, after it or else before it.
fn time_of(text: Cursor<'_>, position: &Mention, calendar: &Calendar) -> Option<Timestamp> {
    let time = |at: Cursor<'_>| {
        if at.token().glued() && at.behind(2).is_number() || at.behind(1).in_doubt() {
            return None;
        }
        match Written::read(at) {
            Some((date, _)) => Some(date.minutes.and_then(|_| calendar.past(date))),
            None => date::time_of_day(at)
                .filter(|found| found.1 == Some(0))
                .map(|found| calendar.last_time_of_day(found.0)),
        }
    };
    let announced = |at: &Cursor<'_>| {
        let says = |token: &Token<'_>| token.is_any(&["AT", "TIME", "UPDATED", "ON"]);
        at.preceding(3).iter().any(says)
            && !at
                .preceding(4)
                .iter()
                .any(|token| token.is_any(&["ISSUED", "MSG", "MESSAGE", "RECEIVED"]))
    };
    let mut after = text.at(position.span.end);
    after.skip(&[",", "(", "-"]);
    let before = position.span.start.saturating_sub(2 * TIME_REACH)..position.span.start;
    (after.onwards().take(TIME_REACH))
        .take_while(|at| !at.at_paragraph())
        .filter(|at| at.index == after.index && !at.token().starts_line() || announced(at))
        .chain(before.map(|index| text.at(index)).filter(announced))
        .find_map(time)
        .flatten()
}
