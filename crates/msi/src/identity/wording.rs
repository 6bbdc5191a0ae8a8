//! Whether a word is noise, and whether two spellings are one word.

use super::transcript::Cell;

/// Words that turn a warning into another if one takes the place of the other, however alike they look.
const TELLING: &str = "NO NOT NOW NON NIL ON OFF IN OUT UP TO AT LIT UNLIT RELIT ONE TWO THREE FOUR FIVE SIX SEVEN \
    EIGHT NINE TEN JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC JUNE JULY MON TUE WED THU FRI SAT SUN AM PM \
    NE NW SE SW NNE NNW SSE SSW ENE ESE WNW WSW NORTH SOUTH EAST WEST NLY SLY ELY WLY NELY NWLY SELY SWLY \
    NM KM FT RED LOW HIGH CANCEL CANCELLED CANCELED CORRECTION CORRECTED AMENDED TEST";
/// Losing one of these from a word changes its sense, as from NORTHEAST to NORTH or from SIXTEEN to SIX.
const TELLING_PARTS: [&str; 7] = ["NORTH", "SOUTH", "EAST", "WEST", "TEEN", "TY", "LESS"];
/// For each letter, those that hardly ever follow it in English, in place names or in the usual abbreviations.
const RARELY_FOLLOWED_BY: [&str; 26] = [
    "",
    "CFGHKMPQVWXZ",
    "BDFJPQVWXZ",
    "KQXZ",
    "",
    "BDGHKMNPQVWXZ",
    "CJKQVXZ",
    "CFGHJKQVXZ",
    "",
    "BCDFGHJKLMNPQRSTVWXYZ",
    "CDFGQXZ",
    "JQXZ",
    "GHJKQVXZ",
    "X",
    "",
    "BCDFGJKQVWXZ",
    "BCDEFGHIJKLMNOPQRSTVWXYZ",
    "QXZ",
    "XZ",
    "QX",
    "Q",
    "BCDFGHJKMNPQTVWXZ",
    "BCFGJKMPQVWXZ",
    "BDFGJKLMNQRSVWXZ",
    "FHJQUVXYZ",
    "BCDFGHJKMNPQRSTVWX",
];

/// Whether `word` looks like what a receiver prints when it loses the signal or a case shift.
pub(super) fn looks_like_noise(word: &[Cell]) -> bool {
    let oddities: usize = word
        .windows(2)
        .map(|pair| oddity(pair[0].character, pair[1].character))
        .sum();
    oddities >= 2 && 8 * oddities >= word.len()
}

/// How strange it is that `next` follows `first`, from 0 to 2.
pub(super) fn oddity(first: char, next: char) -> usize {
    let is_stray = |c: char| "#$&!?=+\\".contains(c);
    let is_sign = |c: char| ".,:-/()'".contains(c);
    match (first, next) {
        ('A'..='Z', 'A'..='Z') => RARELY_FOLLOWED_BY[first as usize - 'A' as usize]
            .contains(next)
            .into(),
        _ if is_stray(first) || is_stray(next) => 1,
        ('\'' | ')' | ',', '0'..='9') | ('0'..='9', ':' | '\'' | '(') => 1,
        _ => (is_sign(first) && is_sign(next) && first != next && next != '.').into(),
    }
}

pub(super) fn is_telling(word: &str) -> bool {
    TELLING.split(' ').any(|telling| telling == word)
}

/// Whether two runs of letters are one word, mistyped or abbreviated. `wrong` of their letters
/// differ, and each has `extra` that the other lacks.
pub(super) fn is_respelling(one: &str, other: &str, wrong: usize, extra: (usize, usize)) -> bool {
    let (short, long) = if one.len() <= other.len() {
        (one, other)
    } else {
        (other, one)
    };
    // A lone letter is a name or a compass point.
    if short.len() < 2 || (is_telling(one) && is_telling(other)) {
        return false;
    }
    if wrong + extra.0 + extra.1 <= 1 {
        return true;
    }
    let loses_sense = TELLING_PARTS.iter().any(|part| {
        long.strip_suffix(part) == Some(short)
            || (part.len() > 3
                && long.contains(part)
                && long.starts_with(short)
                && !short.contains(part))
    });
    // The first letter must stay, so that UNLIT is never LIT.
    wrong == 0
        && short.bytes().next() == long.bytes().next()
        && !loses_sense
        && (extra.0.min(extra.1) == 0 || extra == (1, 1) && short.len() >= 6)
}
