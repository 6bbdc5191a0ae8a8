//! Distances, such as `FIVE MILES` or `0,5 NM`.

use crate::token::{Cursor, Token};

pub(crate) const NAUTICAL_MILE_METRES: f64 = 1852.0;

/// `M` is metres from this number up. Below it, it may as well be miles.
const FEWEST_METRES: f64 = 50.0;

/// No warning draws a wider circle; a larger figure is damage.
const WIDEST_METRES: f64 = 1000.0 * NAUTICAL_MILE_METRES;

const METRES: &[&str] = &[
    "METER", "METERS", "METRE", "METRES", "MT", "MTS", "MTR", "MTRS",
];

const SMALL_NUMBERS: [&str; 12] = [
    "ONE", "TWO", "THREE", "FOUR", "FIVE", "SIX", "SEVEN", "EIGHT", "NINE", "TEN", "ELEVEN",
    "TWELVE",
];

fn quantity(mut at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    let token = at.token();
    let may_be_word = (3..=6).contains(&token.text.len())
        && token.text.starts_with(['O', 'T', 'F', 'S', 'E', 'N']);
    if !token.is_number() && !may_be_word {
        return None;
    }
    if let Some((value, _)) = (1..).zip(SMALL_NUMBERS).find(|(_, word)| token.is(word)) {
        let compound =
            at.behind(1).text.ends_with("TY") || at.behind(1).is_any(&["-", "DECIMAL", "POINT"]);
        return (!compound).then_some((f64::from(value), at.on(1)));
    }
    let follows_figures = at.behind(2).is_number() || at.behind(2).in_doubt();
    let is_tail =
        token.glued() && follows_figures && at.behind(1).is_mark() && at.behind(1).glued();
    if is_tail
        || at.behind(1).in_doubt()
        || at.index > 0 && has_spaced_thousands(at.at(at.index - 1))
    {
        return None;
    }
    let fraction = |digits: &Token<'_>| {
        Some(f64::from(digits.digits(1, 3)?) / 10f64.powi(digits.text.len() as i32))
    };
    // `.5 NM`
    if token.glued() && at.behind(1).is(".") && !at.behind(1).glued() {
        return Some((fraction(token)?, at.on(1)));
    }
    let is_spaced = has_spaced_thousands(at);
    let whole = f64::from(at.number(1, 6)?);
    if is_spaced {
        return Some((whole * 1000.0 + f64::from(at.number(3, 3)?), at));
    }
    let (mark, digits) = (at.token(), at.ahead(1));
    if mark.is_any(&[".", ","]) && digits.glued() {
        // Either mark parts thousands in some language, and nobody gives a radius to the millimetre.
        let is_thousands = digits.text.len() == 3
            && whole > 0.0
            && (at.ahead(2).is_any(METRES)
                || at.ahead(2).is_any(&["M", "YARDS", "YDS", "FEET", "FT"]));
        let scale = if is_thousands { 1000.0 } else { 1.0 };
        return Some(((whole + fraction(digits)?) * scale, at.on(2)));
    }
    Some((whole, at))
}

/// `WITHIN 1 500 METRES`, with the `1` at `at`.
fn has_spaced_thousands(at: Cursor<'_>) -> bool {
    at.token().digits(1, 2).is_some()
        && at.ahead(1).digits(3, 3).is_some()
        && !at.ahead(1).starts_line()
        && at
            .behind(1)
            .is_any(&["WITHIN", "RADIUS", "DIAMETER", "WIDTH", "OF", ":", "="])
}

/// The distance at `start` in metres, and the token after it.
pub(crate) fn read(start: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    // `05 NM` is five miles, or half of one that has lost its comma.
    let token = start.token();
    read_padded(start).filter(|_| {
        !token.text.starts_with('0') || token.text.len() == 1 || start.ahead(1).is_any(&[".", ","])
    })
}

/// The same where zeros in front are known to be only padding.
pub(crate) fn read_padded(start: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    let (quantity, mut at) = quantity(start)?;
    // `500 (FIVE HUNDRED) METRES`
    let mut after = at;
    if after
        .brackets()
        .is_some_and(|inside| inside.iter().all(|token| token.is_word()))
    {
        at = after;
    }
    at.eat(&["-"]);
    at.eat(&["NAUTICAL", "NAUT", "SEA"]);
    if at.reads(&["N", ".", "M"]) {
        return Some((quantity * NAUTICAL_MILE_METRES, at.on(3)))
            .filter(|found| found.0 <= WIDEST_METRES);
    }
    let unit = match at.token().text {
        "MILE" | "MILES" | "NM" | "NMS" | "NMI" | "NMILES" | "NMILE" => NAUTICAL_MILE_METRES,
        "CABLE" | "CABLES" | "CBL" => NAUTICAL_MILE_METRES / 10.0,
        "KM" | "KMS" | "KILOMETER" | "KILOMETERS" | "KILOMETRE" | "KILOMETRES" => 1000.0,
        unit if METRES.contains(&unit) => 1.0,
        "M" if quantity >= FEWEST_METRES && !at.ahead(1).is("/") => 1.0,
        "YARDS" | "YDS" => 0.9144,
        "FEET" | "FT" => 0.3048,
        _ => return None,
    };
    // `12 CABLES OF 6000 METRES` are towed.
    if at.token().is("CABLES")
        && at.ahead(1).is_any(&["OF", "WITH"])
        && at.ahead(2).digits(3, 5).is_some()
        && !at.ahead(3).is_mark()
    {
        return None;
    }
    let metres = quantity * unit;
    (1.0..=WIDEST_METRES)
        .contains(&metres)
        .then_some((metres, at.on(1)))
}
