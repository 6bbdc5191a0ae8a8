//! A vessel's name or MMSI, as it is written.

use crate::distress::words::{Words, words};
use crate::token::{Cursor, Token};

/// Characters in a vessel's name, at most.
const LONGEST_NAME: usize = 40;

/// What was read, which is None if a character of it is in doubt, and the index of the token after it.
pub(super) type Found = (Option<String>, usize);

static TYPES: Words = words!(
    "VESSEL SHIP YACHT TANKER TUG TRAWLER SAILBOAT FERRY CARRIER COASTER FREIGHTER DREDGER BARGE KETCH SLOOP \
     CATAMARAN TRIMARAN SCHOONER MV FV SV SY MT"
);

static DESCRIBING: Words = words!(
    "APPROX APPROXIMATELY ABOUT POSSIBLY PROBABLY HULL WHITE WOODEN STEEL SMALL LARGE OWNER"
);

/// Words that follow a name and are not part of it.
static AFTER_NAME: Words = words!(
    "IN AT IS HAS HAD WAS WITH ON FROM AND TO MMSI IMO CALL CALLSIGN CS FLAG POSITION POS PSN POSN VICINITY \
     REPORTED REPORTS REPORTING SINKING SANK SUNK ADRIFT DRIFTING DISABLED OVERDUE UNREPORTED MISSING AGROUND \
     CAPSIZED TAKING LISTING ABANDONED REQUIRES REQUESTS REQUESTING REQUIRING NEEDS LOST UNKNOWN UNIDENTIFIED NAME \
     TYPE LAST NEAR OFF WHICH THAT DEPARTED LEFT ENROUTE EN BETWEEN NOT ARE SHOULD LOCATED FOUND SAFE NATURE \
     DISTRESS MAYDAY DUE FOR BY OR PASSAGE EXPERIENCING TRAFFIC CARRYING LENGTH WRECKED LOSS WHILE COLLIDED \
     FLOODING DISMASTED BROKE SUFFERED SENT WILL CONTINUES CANCELLED CANCELED SEELONCE SILENCE ALL CREW PROCEEDING \
     STANDING ASSISTING RESCUED RECOVERED UNDER STILL NOW NO REMAINS TOWING ABANDONING BOTH BUT WERE HAVE \
     REFLOATED TOWED ARRIVED BERTHED MOORED EVACUATED GROUNDED"
);

/// `M/V`, `S/Y` and the like.
fn has_stroke(at: Cursor<'_>) -> bool {
    at.token().is_any(&["M", "F", "S"])
        && at.ahead(1).is("/")
        && at.ahead(2).is_any(&["V", "Y", "T", "B"])
}

/// Whether the word at `at` is one that only a name follows, unlike `VESSEL` in `VESSEL TOWING GEAR`.
pub(super) fn announces_name(at: Cursor<'_>) -> bool {
    has_stroke(at) || at.token().text.len() == 2 || !TYPES.has(at.token())
}

/// Whether the word after `VESSEL` or the like describes it, as in `VESSEL FIRING FLARES` or `YACHT WHITE HULL`.
pub(super) fn is_description(word: &Token<'_>) -> bool {
    let is_verb = word.text.len() > 5 && (word.text.ends_with("ING") || word.text.ends_with("ED"));
    is_verb && !word.is_any(&["VIKING", "ALFRED"]) || DESCRIBING.has(word)
}

/// The MMSI at `at`, unless it is a coast station's.
pub(super) fn mmsi(mut at: Cursor<'_>) -> Option<Found> {
    let labelled = at.eat(&["MMSI"]);
    // The Radio Regulations' form gives it with no label. A telephone number may have as many digits.
    let heads_line = at.token().starts_line()
        && at.token().text.starts_with(['2', '3', '4', '5', '6', '7'])
        && (at.ahead(1).is_word() && !at.ahead(1).starts_line() || at.ahead(1).is("SEELONCE"))
        && !at.preceding(2).iter().any(|word| {
            word.is_any(&["TEL", "PHONE", "TELEPHONE", "FAX", "TELEX", "ON", "C", "IS"])
        });
    let called = (at.behind(1).is_any(&["MAYDAY", "RELAY"]) || heads_line)
        && at.token().digits(9, 9).is_some();
    if !labelled && !called {
        return None;
    }
    at.skip(&[":", ".", "-", "=", "NO", "NR", "NUMBER", "IS", "(", "/"]);
    let groups = at.following(3);
    let digits = match at.token().digits(9, 9) {
        Some(_) => at.token().text.to_owned(),
        None if groups.len() == 3 && groups.iter().all(|group| group.digits(3, 3).is_some()) => {
            groups.iter().map(|group| group.text).collect()
        }
        None => {
            return (at.token().in_doubt() || at.token().is_number())
                .then_some((None, at.index + 1));
        }
    };
    let length = if at.token().text.len() == 9 { 1 } else { 3 };
    (!digits.starts_with("00")).then_some((Some(digits), at.index + length))
}

/// The name at `start`.
fn name(mut start: Cursor<'_>) -> Option<Found> {
    start.skip(&[":", "-", "="]);
    let quoted = start.token().is_any(&["'", "\"", "«"]);
    start.skip(&["'", "\"", "«"]);
    let mut name = String::new();
    let mut end = start.index;
    for at in start.onwards() {
        let token = at.token();
        let inner_mark = token.is_any(&["-", ".", "'"])
            && token.glued()
            && at.ahead(1).glued()
            && !at.ahead(1).is_mark();
        let measure = token.is_number()
            && (name.is_empty()
                || token.text.len() > 3
                || at
                    .ahead(1)
                    .is_any(&["-", "POB", "PERSONS", "METERS", "METRES", "FT"])
                || at.ahead(1).is_number());
        let call_sign = at.reads(&["C", "/", "S"]);
        // A name that is only an article so far goes on in the next line.
        let new_line = token.starts_line() && name.len() > 2;
        if token.is_mark() && !inner_mark
            || new_line && !quoted
            || !quoted && (AFTER_NAME.has(token) || measure || call_sign)
        {
            break;
        }
        if token.in_doubt() || name.len() + token.text.len() > LONGEST_NAME {
            return Some((None, at.index + 1));
        }
        if !name.is_empty() && !token.glued() {
            name.push(' ');
        }
        name.push_str(token.text);
        end = at.index + 1;
    }
    (name.len() > 1).then_some((Some(name), end))
}

/// `NAME: PEQUOD`, `VESSEL NAME PEQUOD`, `NAME OF VESSEL: PEQUOD`.
pub(super) fn labelled_name(mut at: Cursor<'_>) -> Option<Found> {
    let of_vessel = TYPES.has(at.behind(1));
    let named = at.token().is_any(&["NAMED", "SHIPSNAME"]);
    if !at.eat(&["NAME", "NAMED", "SHIPSNAME"]) {
        return None;
    }
    at.skip(&["OF", "THE", "VESSEL", "SHIP"]);
    let labelled = at.eat(&[":"]);
    (of_vessel || named || labelled)
        .then(|| name_after_type(at).or_else(|| name(at)))
        .flatten()
}

/// `M/V PEQUOD`, `FISHING VESSEL PEQUOD`.
pub(super) fn name_after_type(at: Cursor<'_>) -> Option<Found> {
    let length = if has_stroke(at) {
        3
    } else {
        usize::from(TYPES.has(at.token()))
    };
    let after = at.on(length);
    let other = at
        .behind(1)
        .is_any(&["ANY", "ALL", "EACH", "EVERY", "RESCUE"])
        || at.behind(1).is_number() && at.token().is("MT");
    let typed_again = TYPES.has(after.token()) || has_stroke(after);
    (length > 0 && !other && !typed_again)
        .then(|| name(after))
        .flatten()
}
