//! The verb of a cancellation.

use crate::date::Written;
use crate::token::Cursor;

pub(crate) const PARTICIPLES: &[&str] = &["CANCELLED", "CANCELED"];

/// Words that put a cancellation off until something happens.
pub(crate) const CONDITIONS: &[&str] = &[
    "WHEN",
    "AFTER",
    "UPON",
    "IF",
    "ONCE",
    "ON",
    "AT",
    "EFFECTIVE",
];

/// The verb of an order to cancel stands at `at`.
pub(crate) fn is_order(at: Cursor<'_>) -> bool {
    let token = at.token();
    let verb = token.is("CNL")
        || token.is_any(&["REPLACES", "SUPERSEDES", "SUPERCEDES"]) && !at.behind(1).is("AND")
        || token.text.starts_with('C') && token.resembles("CANCEL") && !token.is_any(&["CANCER", "CHANCEL"])
        // The space before it is lost, or it is `AUTOCANCEL`.
        || token.is_word() && token.text.ends_with("CANCEL");
    verb && !at
        .behind(1)
        .is_any(&["NOT", "WILL", "SHALL", "MAY", "WOULD", "NEVER"])
        || verb && token.starts_line() && at.behind(1).is("MAY")
}

/// `CANCELLED`, or the like, closes the sentence whose subject ends at `at`.
pub(crate) fn is_declared_cancelled(mut at: Cursor<'_>) -> bool {
    // The target's own time of issue may be given with its number.
    at.eat(&["DTG"]);
    if let Some((_, end)) = Written::read(at) {
        at = end;
    }
    at.skip(&["IS", "ARE", "HAS", "HAVE", "BEEN", "NOW", "HEREBY", "-"]);
    let (verb, next) = (at.token(), at.ahead(1));
    verb.is_any(PARTICIPLES)
        && (next.is_end()
            || next.is_any(&[".", "=", ","])
            || !verb.starts_line()
                && (next.starts_line() && !next.is_any(CONDITIONS) || next.is_any(&["DUE", "AND"])))
}
