//! Whether a text is itself a MAYDAY call or relay, or only mentions one (N8).

use super::words::{Words, is_trouble, starts_sentence, words};
use crate::token::{Cursor, Token};

/// Words before MAYDAY that make it a thing that is spoken of, or a vessel's name.
static SPOKEN_OF: Words = words!(
    "A AN ANY THE THEIR ITS EACH EVERY NO OF FOR TO ON IN WITH AFTER DURING OR AND AS BY SEND SENDING SENT TRANSMIT \
     TRANSMITTING RECEIVE RECEIVING HEAR HEARING USE USING SAY SAYING WORD WORDS PREFIX PREFIXED CANCEL FALSE HOAX \
     SIMULATED EXERCISE TEST PRACTICE SEELONCE SILENCE MV FV SV SY V Y VESSEL YACHT TUG REF RE"
);

/// Words after MAYDAY, or after MAYDAY RELAY, that do the same.
static SUBJECT_OF: Words = words!(
    "BROADCASTS TRANSMISSIONS CALLS RELAYS ALERTS MESSAGES SIGNALS TRAFFIC PROCEDURE PROCEDURES EXERCISE EXERCISES DRILL TEST FREQUENCY \
     FREQUENCIES CHANNEL WATCH SERVICE COVERAGE CELEBRATIONS REGATTA RACE HOLIDAY OR SHOULD MUST WILL CANNOT \
     CANCELLED CANCELED ENDED TERMINATED"
);

static ADDRESSING: Words =
    words!("SHIPS STATIONS VITAL URGENT FOLLOWING RECEIVED RADIO COASTGUARD UTC Z GMT");
static PART_OF_CALL: Words = words!("MAYDAY RELAY ALERT CALL MESSAGE NR NO IS HAS BEEN NOW");
static PRACTICE: Words = words!("EXERCISE EXERCISES DRILL SIMULATED TRAINING TEST");

/// MAYDAY with at most one letter in doubt, or a letter wrong where RELAY or ALERT bears it out.
fn is_mayday(at: Cursor<'_>) -> bool {
    let token = at.token();
    let fits = |word: &[u8]| {
        let unlike = || {
            word.iter()
                .zip(b"MAYDAY")
                .filter(|(heard, wanted)| heard != wanted)
        };
        unlike().count() <= 1 && unlike().all(|(heard, _)| matches!(heard, b'*' | b'_'))
    };
    let is_borne_out = || {
        let next = at.ahead(1);
        next.may_be("RELAY")
            || next.may_be("ALERT")
            || next.resembles("MAYDAY")
            || token.starts_line() && next.starts_line()
    };
    // A lost space joins it to its neighbour.
    token.text.as_bytes().windows(6).any(fits) && !token.is("MAYDAYS")
        || token.may_be("MAYDAY") && is_borne_out()
        || at.reads(&["MAY", "DAY", "RELAY"])
}

/// Whether the text calls or relays MAYDAY at `at`, by the words right beside it.
pub(crate) fn is_call(at: Cursor<'_>) -> bool {
    if !is_mayday(at) {
        return false;
    }
    let before = at.behind(1);
    let mut rest = at
        .on(1)
        .onwards()
        .take(8)
        .take_while(|at| !starts_sentence(*at));
    let after = rest.find(|at| !PART_OF_CALL.has(at.token()) && !at.token().is_number());
    let is_announced = before.is("A") && at.behind(2).is("IS") && at.behind(3).is("THIS");
    // `ADRIFT FOLLOWING MAYDAY`, as opposed to `FOLLOWING MAYDAY RECEIVED`.
    let is_after_event = before.is("FOLLOWING") && !starts_sentence(at.at(at.index - 1));
    let opens =
        starts_sentence(at) || !before.is_word() || ADDRESSING.has(before) && !is_after_event;
    let is_repeated = at.ahead(1).is_any(&["MAYDAY", "RELAY"]);
    let is_quoted = before.is_any(&["'", "\""]) && !at.behind(2).is_end();
    let is_spoken_of =
        !starts_sentence(at) && (SPOKEN_OF.has(before) || PART_OF_CALL.has(before)) || is_quoted;
    (is_announced || !is_spoken_of && (opens || is_repeated))
        && !after.is_some_and(|at| SUBJECT_OF.has(at.token()))
}

/// Whether `text` calls MAYDAY, or mentions one and tells of people who need help now.
pub(crate) fn has_call(text: Cursor<'_>) -> bool {
    let has = |test: &dyn Fn(&Token<'_>) -> bool| text.onwards().any(|at| test(at.token()));
    let needs_help = || {
        let asks =
            has(&|token| token.is_any(&["POB", "ASSIST", "ASSISTANCE", "LOOKOUT", "LIFERAFT"]));
        let is_trouble = has(&|token| {
            is_trouble(token)
                && !token.is_any(&["FIRE", "TAKING", "ADRIFT", "DRIFTING", "MISSING", "EPIRB"])
        }) || text.onwards().any(|at| {
            at.reads(&["ON", "FIRE"])
                || at.reads(&["TAKING", "WATER"])
                || at.reads(&["TAKING", "ON", "WATER"])
        });
        // What a wreck's warning recalls is over.
        let is_past = has(&|token| {
            token.is_any(&[
                "WRECK",
                "DERELICT",
                "RESCUED",
                "CANCELLED",
                "CANCELED",
                "FEENEE",
                "ENDED",
            ])
        });
        let is_raised = has(&|token| token.is("UPGRADED"));
        (is_raised
            || if is_past {
                asks && is_trouble
            } else {
                is_trouble
            })
            && !has(&|token| PRACTICE.has(token))
    };
    text.onwards().any(is_call) || text.onwards().any(is_mayday) && needs_help()
}
