//! Whether a text ends a distress (B10).
//!
//! It does only if words end it, no words say that something goes on, and little of the rest is
//! unknown wording. So a text that is not understood leaves the distress live.

use std::ops::Range;

use super::call;
use super::vessel::{Vessel, Vessels};
use super::words::{self, Words, is_particular, is_trouble, starts_sentence, words};
use crate::token::{Cursor, Token};

static DISTRESS: Words = words!("DISTRESS MAYDAY SAR PAN PANPAN URGENCY SEARCH RESCUE");
/// Words between what is ended and the verb that ends it.
static FILLER: Words = words!(
    "ALERT RELAY TRAFFIC MESSAGE SIGNAL CALL PHASE SITUATION OPERATION OPERATIONS OPS CASE INCIDENT PAN NR NO \
     IS ARE HAS HAVE BEEN NOW HEREBY FOR OF - : ( ) ,"
);
static ENDED: Words = words!(
    "CANCELLED CANCELED CANCELLATION ENDED TERMINATED OVER CLOSED CONCLUDED COMPLETED FINISHED"
);
static HEDGES: Words = words!(
    "NOT NO IF UNTIL UNLESS WHEN POSSIBLE POSSIBLY PROBABLE PROBABLY SUSPECTED LIKELY MAY BE TO WILL BEFORE AWAIT"
);
/// What happened to the people or the vessel, if it is good news.
static OUTCOMES: Words = words!(
    "RESCUED RECOVERED SAVED SAFE SAFELY FOUND LOCATED EVACUATED ACCOUNTED PICKED EXTINGUISHED REFLOATED ARRIVED \
     BERTHED MOORED TOW TOWED FALSE INADVERTENT INADVERTENTLY ACCIDENTAL ACCIDENTALLY RESOLVED"
);
/// Words that ask for help, unless they are denied.
static REQUESTS: Words = words!(
    "REQUESTED REQUEST REQUESTS REQUIRED REQUIRES REQUIRE REQUIRING NEEDS NEED NEEDED LOOKOUT LOOK ASSIST PROCEED \
     RENDER IMMEDIATE IMMEDIATELY URGENTLY"
);
/// Words that say that something goes on, or that take the ending back.
const GOES_ON: &[&str] = &[
    "CONTINUES",
    "CONTINUE",
    "CONTINUED",
    "CONTINUING",
    "ONGOING",
    "PROGRESS",
    "STILL",
    "REMAINS",
    "REMAINING",
    "RESUMES",
    "RESUMING",
    "SEARCHING",
    "UNACCOUNTED",
    "SUSPENDED",
    "SUSPENDING",
    "UPGRADED",
    "UPGRADE",
    "DOWNGRADED",
    "REPLACED",
    "REPLACES",
    "SUPERSEDED",
    "AMENDED",
    "CORRECTED",
    "CORRECTION",
    "UPDATED",
    "REISSUED",
    "REINSTATED",
    "REOPENED",
    "DISREGARD",
    "PREMATURE",
    "PENDING",
    "AWAITING",
    "EXCEPT",
    "HOWEVER",
    "TEMPORARILY",
    "DARKNESS",
    "DAYLIGHT",
    "TRAPPED",
    "UNCONFIRMED",
    "WITHDRAWN",
    "REVOKED",
    "RESCINDED",
    "ANOTHER",
];
static SHORT_GOES_ON: Words =
    words!("BUT YET ONLY WILL UNTIL NEW FOLLOWS STANDS VALID FORCE ACTIVE ERROR NIGHT SOME");
static NUMBERS: Words = words!("ONE TWO THREE FOUR FIVE SIX SEVEN EIGHT NINE TEN SEVERAL");
/// A longer run of letters is noise.
const LONGEST_WORD: usize = 18;

/// The words that end a distress.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    /// `PAN PAN CANCELLED`, which ends no MAYDAY.
    Urgency,
    /// `CANCEL MAYDAY RELAY 1`, which may only make way for relay 2.
    Message,
    /// `DISTRESS ENDED`.
    Distress,
    /// `SEELONCE FEENEE`.
    Formal,
}

/// For each casualty, whether the text ends its distress.
pub(crate) fn ended(text: Cursor<'_>, vessels: &Vessels) -> Vec<bool> {
    let mut ended = vec![false; vessels.casualties.len()];
    // What is in doubt may be the word that takes it back.
    if strongest(text, vessels).is_none()
        || vessels.is_cut
        || text
            .onwards()
            .any(|at| at.token().in_doubt() || at.token().text.len() > LONGEST_WORD)
    {
        return ended;
    }
    let read = |scopes: &[Range<usize>]| Statement::read(text, scopes, vessels);
    let first = vessels.casualties[0].scopes[0].start;
    let common = read(std::slice::from_ref(&(0..first)));
    let own: Vec<Statement> = vessels
        .casualties
        .iter()
        .map(|vessel| read(&vessel.scopes))
        .collect();
    let nothing_goes_on = own.iter().all(|own| !own.goes_on);
    if common.goes_on || !nothing_goes_on && text.onwards().any(|at| at.token().is("BOTH")) {
        return ended;
    }
    let anywhere = own.iter().filter_map(|own| own.ending).max();
    for (place, vessel) in vessels.casualties.iter().enumerate() {
        // In a list of vessels, what is said after the last is said of all.
        let starts_with_name = |vessel: &Vessel| {
            let start = vessel.scopes[0].start;
            vessels.spans.iter().any(|span| {
                span.start == start || span.start == start + 1 && text.at(start).token().is("AND")
            })
        };
        let listed = (own[place..].iter().position(|own| !own.is_empty))
            .filter(|&count| {
                vessels.casualties[place..=place + count]
                    .iter()
                    .skip(1)
                    .all(starts_with_name)
            })
            .unwrap_or(0);
        let said = &own[place + if nothing_goes_on { listed } else { 0 }];
        let shared = common.ending.or(anywhere.filter(|_| said.has_outcome));
        let ending = said
            .ending
            .or(shared.filter(|_| nothing_goes_on || said.has_outcome));
        ended[place] = ending.is_some_and(|ending| said.allows(ending, text))
            && !vessel.has_damaged_mmsi
            && (nothing_goes_on || !runs_into_next(text, vessel, vessels));
    }
    ended
}

/// The strongest words of ending in `text`, whatever else it says.
pub(crate) fn strongest(text: Cursor<'_>, vessels: &Vessels) -> Option<Ending> {
    text.onwards().filter_map(|at| ending(at, vessels)).max()
}

/// Whether `text` says that help is still needed.
pub(crate) fn goes_on(text: Cursor<'_>, vessels: &Vessels) -> bool {
    Statement::read(text, std::slice::from_ref(&(0..usize::MAX)), vessels).goes_on
}

/// Whether the last words about `vessel` are an ending with no stop before the next vessel, whose heading they may be.
fn runs_into_next(text: Cursor<'_>, vessel: &Vessel, vessels: &Vessels) -> bool {
    vessel.scopes.iter().any(|scope| {
        let next = text.at(scope.end);
        let last = next.behind(1);
        vessels.spans.iter().any(|span| span.start == scope.end)
            && (ENDED.has(last) || last.is_any(&["FEENEE", "FINI"]))
    })
}

/// What some sentences say of a distress.
#[derive(Default)]
struct Statement {
    ending: Option<Ending>,
    goes_on: bool,
    /// All are safe, or there never was a distress.
    has_outcome: bool,
    /// The most unknown words in one sentence that tells no outcome.
    unknown: usize,
    /// It only names a vessel.
    is_empty: bool,
}

impl Statement {
    fn read(text: Cursor<'_>, scopes: &[Range<usize>], vessels: &Vessels) -> Self {
        let mut said = Self {
            is_empty: true,
            ..Self::default()
        };
        // Trouble that no outcome has yet answered, and whether people are among it.
        let (mut trouble, mut people_lost) = (false, false);
        for sentence in scopes
            .iter()
            .flat_map(|scope| sentences(text, scope.clone()))
        {
            let is_signature = words::is_signature(text.at(sentence.start).until(sentence.end));
            let (mut unknown, mut tells_outcome) = (0, false);
            for at in sentence.map(|index| text.at(index)) {
                let token = at.token();
                if !token.is_word() || vessels.spans.iter().any(|span| span.contains(&at.index)) {
                    continue;
                }
                let ending = ending(at, vessels);
                said.ending = said.ending.max(ending);
                said.goes_on |= says_more_to_come(at);
                said.is_empty &= token.is("AND");
                tells_outcome |= OUTCOMES.has(token);
                if is_outcome(at) {
                    (said.has_outcome, trouble, people_lost) = (true, false, false);
                } else if ending == Some(Ending::Formal) {
                    trouble = false;
                } else if is_open_trouble(at) {
                    trouble = true;
                    people_lost |= token.is_any(&["MISSING", "WATER"]);
                }
                unknown += usize::from(words::is_unknown(at) && !is_signature);
            }
            said.unknown = said.unknown.max(if tells_outcome { 0 } else { unknown });
        }
        said.goes_on |= trouble || people_lost;
        said
    }

    /// The weaker the words of ending, the more of the rest must be understood.
    fn allows(&self, ending: Ending, text: Cursor<'_>) -> bool {
        let most_unknown = match (ending, self.has_outcome) {
            (Ending::Formal, true) => usize::MAX,
            (Ending::Formal, false) if !is_next_relay(text) => 2,
            (_, true) => 2,
            _ => 0,
        };
        let is_replaced = match ending {
            Ending::Urgency => text
                .onwards()
                .any(|at| at.token().is_any(&["MAYDAY", "DISTRESS"])),
            Ending::Message => !self.has_outcome && is_next_relay(text),
            Ending::Distress | Ending::Formal => false,
        };
        !self.goes_on && self.unknown <= most_unknown && !is_replaced
    }
}

fn sentences(text: Cursor<'_>, scope: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let end = scope.end.min(text.until(usize::MAX).len());
    let mut start = scope.start;
    std::iter::from_fn(move || {
        let next = (start + 1..end)
            .find(|&index| starts_sentence(text.at(index)))
            .unwrap_or(end);
        (start < end).then(|| std::mem::replace(&mut start, next)..next)
    })
}

/// Whether the text is a call of its own with a number or a position, beside the relay that it cancels.
fn is_next_relay(text: Cursor<'_>) -> bool {
    let is_numbered = |at: Cursor<'_>| {
        (1..=4)
            .any(|count| at.ahead(count).digits(1, 4).is_some() && !at.ahead(count + 1).is("UTC"))
    };
    let has_position = !crate::position::mentions(text).is_empty();
    text.onwards()
        .any(|at| call::is_call(at) && (has_position || is_numbered(at)))
}

/// The words of the sentence before `at`, the nearest first, at most `count`.
fn before(at: Cursor<'_>, count: usize) -> impl Iterator<Item = &Token<'_>> {
    let places = (at.index.saturating_sub(count)..at.index)
        .rev()
        .map(move |index| at.at(index));
    places
        .take_while(|at| !starts_sentence(at.on(1)) && !at.token().is(","))
        .map(Cursor::token)
}

fn is_denied(at: Cursor<'_>) -> bool {
    before(at, 4).any(|word| word.is_any(&["NO", "NOT", "NIL", "NOTHING", "NONE", "NEVER"]))
}

fn ending(at: Cursor<'_>, vessels: &Vessels) -> Option<Ending> {
    let mut next = at.on(1);
    let of = |object: Cursor<'_>| match object.token().text {
        "PAN" | "PANPAN" | "URGENCY" => Ending::Urgency,
        _ if object
            .following(3)
            .iter()
            .any(|word| word.is_any(&["RELAY", "MESSAGE", "NR"]) || word.is_number()) =>
        {
            Ending::Message
        }
        _ => Ending::Distress,
    };
    let ending = match at.token().text {
        "SEELONCE" | "SILENCE" => {
            next.eat(&["-"]);
            let is_said = next.token().resembles("FEENEE") || next.token().is("FINI");
            (is_said && is_announced(at, next.on(1), vessels)).then_some(Ending::Formal)
        }
        "FALSE" => {
            let is_cancelled = at
                .preceding(30)
                .iter()
                .any(|token| token.text.starts_with("CANCEL"));
            let is_sentence =
                starts_sentence(at) && (at.ahead(2).is(".") || at.ahead(2).starts_line());
            (next.token().is_any(&["ALERT", "ALARM"]) && (is_cancelled || is_sentence))
                .then_some(Ending::Distress)
        }
        "NO" => at
            .reads(&["NO", "LONGER", "IN", "DISTRESS"])
            .then_some(Ending::Distress),
        "CANCEL" | "CANCELLATION" | "END" => {
            next.skip(&["OF", "THE", "MY", "OUR", "PREVIOUS"]);
            // A time or a condition puts the end off.
            let mut rest = next
                .onwards()
                .take(6)
                .take_while(|at| !starts_sentence(*at));
            let is_deferred = rest.any(|at| {
                at.token()
                    .is_any(&["AT", "ON", "WHEN", "AFTER", "IF", "UPON"])
            });
            // `END OF DISTRESS MESSAGE` only closes the text.
            let closes_text = at.token().is("END") && of(next) != Ending::Distress;
            (DISTRESS.has(next.token()) && !is_deferred && !closes_text).then(|| of(next))
        }
        _ if DISTRESS.has(at.token()) => {
            let is_filler = |at: &Cursor<'_>| {
                FILLER.has(at.token())
                    || at.token().is_number()
                    || vessels.spans.iter().any(|span| span.contains(&at.index))
            };
            let verb = next.onwards().take(20).find(|at| !is_filler(at))?;
            // `HELICOPTER SEARCH ENDED` ends a part, and `OVER` also closes a call.
            let is_part = at.token().is_any(&["SAR", "SEARCH", "RESCUE"])
                && before(at, 3).any(|word| is_particular(word) && !OUTCOMES.has(word));
            let is_sign_off = verb.token().is("OVER") && !verb.behind(1).is_any(&["IS", "NOW"]);
            (ENDED.has(verb.token()) && !is_part && !is_sign_off).then(|| of(at))
        }
        _ => None,
    };
    ending.filter(|_| !before(at, 3).any(|word| HEDGES.has(word)))
}

/// Whether the words from `start` to `end` are an announcement, and not what a sentence speaks of,
/// as in `LISTEN FOR SEELONCE FEENEE` or `SEELONCE FEENEE DOES NOT APPLY`.
fn is_announced(start: Cursor<'_>, end: Cursor<'_>, vessels: &Vessels) -> bool {
    let names_vessel = |at: Cursor<'_>| vessels.spans.iter().any(|span| span.contains(&at.index));
    let (last, next) = (start.behind(1), end.token());
    let opens = starts_sentence(start) && !last.is("CANCEL")
        || !last.is_word()
        || last.is_any(&["MAYDAY", "UTC", "Z"])
        || OUTCOMES.has(last)
        || names_vessel(start.at(start.index - 1))
        || is_particular(last) && !last.text.ends_with("ING") && !last.text.ends_with("ED");
    let goes_on = next.is_any(&["HAS", "HAD", "IS", "WAS", "DOES", "NOT", "TO", "EXPECTED"])
        || ENDED.has(next);
    let closes = !next.is_word()
        || next.starts_line()
        || names_vessel(end)
        || next.is("FOR") && (1..=2).any(|count| names_vessel(end.on(count)))
        || next.is_any(&[
            "ALL", "THANKS", "THANK", "RESUME", "OUT", "DE", "SEELONCE", "AT", "TIME",
        ]);
    opens && closes && !goes_on
}

/// Whether the words at `at` end a distress, so that the text is one of search and rescue.
pub(crate) fn is_ending(at: Cursor<'_>) -> bool {
    let is_of_distress = || {
        at.following(4)
            .iter()
            .any(|word| word.is_any(&["DISTRESS", "SILENCE", "SAR", "FALSE"]))
    };
    at.token()
        .is_any(&["DISTRESS", "SILENCE", "SAR", "END", "CANCEL", "NO", "FALSE"])
        && is_of_distress()
        && (at.reads(&["SILENCE", "FINI"]) || ending(at, &Vessels::default()).is_some())
}

/// Good news of everybody, as opposed to `3 RESCUED`, `NOT FOUND` or `LIFERAFT FOUND`.
fn is_outcome(at: Cursor<'_>) -> bool {
    let is_all = before(at, 6).any(|word| word.is_any(&["ALL", "BOTH"]));
    let is_some = before(at, 4).any(|word| {
        word.digits(1, 2).is_some()
            || NUMBERS.has(word)
            || word.is_any(&["LIFERAFT", "RAFT", "DEBRIS", "WRECKAGE", "EPIRB"])
    });
    let is_hedged = before(at, 3).any(|word| HEDGES.has(word));
    OUTCOMES.has(at.token()) && !is_denied(at) && !is_hedged && (is_all || !is_some)
        || REQUESTS.has(at.token()) && is_denied(at)
        || at.reads(&["UNDER", "CONTROL"]) && !is_denied(at)
        || at.reads(&["OWN", "POWER"])
}

fn is_open_trouble(at: Cursor<'_>) -> bool {
    let is_in_water = at.token().is("WATER") && at.preceding(2).iter().any(|word| word.is("IN"));
    let is_answered = before(at, 6).any(|word| OUTCOMES.has(word)) && !at.token().is("MISSING");
    (is_trouble(at.token()) || is_in_water) && !is_denied(at) && !is_answered
}

fn says_more_to_come(at: Cursor<'_>) -> bool {
    let token = at.token();
    let near = || at.preceding(2).iter().chain(at.following(4));
    if REQUESTS.has(token) {
        let mut rest = at
            .onwards()
            .take(5)
            .take_while(|next| next.index == at.index || !starts_sentence(*next));
        let is_waived =
            rest.any(|at| at.reads(&["NO", "LONGER"]) || at.reads(&["NOT", "REQUIRED"]));
        return !is_denied(at) && !is_waived;
    }
    // A letter may have been dropped from it.
    let is_cue = GOES_ON.iter().any(|cue| {
        token.text.contains(cue) && (cue.len() > 6 || token.is(cue))
            || token.text.len() > 3 && token.resembles(cue) && !token.is("RESUMED")
    });
    let is_routine = || near().any(|word| word.is_any(&["VOYAGE", "PASSAGE", "NORMAL"]));
    let is_not_found = OUTCOMES.has(token) && before(at, 3).any(|word| word.is("NOT"));
    let is_share = token.is("OF")
        && [at.behind(1), at.ahead(1)]
            .iter()
            .all(|word| word.is_number() || NUMBERS.has(word));
    (is_cue || SHORT_GOES_ON.has(token)) && !is_routine() || is_not_found || is_share
}
