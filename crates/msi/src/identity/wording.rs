//! Whether a word is noise, and whether two spellings are one word.

use super::cell::Cell;

/// Words that turn a warning into another if one takes the place of the other, however alike they look.
const TELLING: &str = "NO NOT NOW NON NIL ON OF OFF IS BY OR IN OUT UP TO AT LIT UNLIT RELIT ONE TWO THREE FOUR FIVE SIX SEVEN \
    EIGHT NINE TEN TWENTY THIRTY FORTY FIFTY SIXTY SEVENTY EIGHTY NINETY \
    JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC JUNE JULY MON TUE WED THU FRI SAT SUN AM PM \
    NE NW SE SW NNE NNW SSE SSW ENE ESE WNW WSW NORTH SOUTH EAST WEST NLY SLY ELY WLY NELY NWLY SELY SWLY \
    MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY SUNDAY JANUARY FEBRUARY SEPTEMBER NOVEMBER DECEMBER \
    NM KM FT RED LOW HIGH CANCEL CANCELLED CANCELED CORRECTION CORRECTED AMENDED TEST";
/// Parts that give a longer word its sense, as in NORTHEASTWARD, SIXTEEN or DECREASING.
const TELLING_PARTS: [&str; 8] = [
    "NORTH", "SOUTH", "EAST", "WEST", "TEEN", "INCR", "DECR", "LESS",
];
/// Beginnings that turn a word round, as in UNLIT or INOPERATIVE.
const TURNING_PREFIXES: [&str; 6] = ["UN", "IN", "DIS", "NON", "RE", "DE"];
/// A word may have one slip, and another for each so many letters.
const LETTERS_TO_A_SLIP: usize = 8;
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

/// The same, with a bit for each letter.
const RARE_PAIRS: [usize; 26] = {
    let mut masks = [0; 26];
    let mut first = 0;
    while first < masks.len() {
        let mut rest = RARELY_FOLLOWED_BY[first].as_bytes();
        while let [next, later @ ..] = rest {
            masks[first] |= 1 << (*next - b'A');
            rest = later;
        }
        first += 1;
    }
    masks
};

/// How many pairs of neighbours in `word` are strange. Noise and a lost case shift make many.
pub(super) fn oddities(word: &[Cell]) -> usize {
    word.windows(2)
        .map(|pair| oddity(pair[0].character, pair[1].character))
        .sum()
}

/// 1 if it is strange that `next` follows `first`, else 0.
fn oddity(first: char, next: char) -> usize {
    let is_stray = |c: char| matches!(c, '#' | '$' | '&' | '!' | '?' | '=' | '+' | '\\');
    let is_sign = |c: char| matches!(c, '.' | ',' | ':' | '-' | '/' | '(' | ')' | '\'');
    match (first, next) {
        ('A'..='Z', 'A'..='Z') => {
            RARE_PAIRS[first as usize - 'A' as usize] >> (next as u8 - b'A') & 1
        }
        ('+', '0'..='9') => 0,
        _ if is_stray(first) || is_stray(next) => 1,
        ('\'' | ')' | ',', '0'..='9') | ('0'..='9', ':' | '\'' | '(') => 1,
        _ => (is_sign(first) && is_sign(next) && first != next && next != '.').into(),
    }
}

/// How two runs of letters at one place of two texts differ.
#[derive(Debug, PartialEq)]
pub(super) enum Spelling {
    /// In spacing or punctuation only.
    Same,
    /// One is the other mistyped or abbreviated.
    Slip,
    /// They are two words, or one is badly damaged.
    Other,
    /// They are known to mean different things.
    OtherSense,
}

/// Compares two runs of letters. `wrong` of their letters differ, and each `lacks` some that the other has.
pub(super) fn compare(one: &str, other: &str, wrong: usize, lacks: [usize; 2]) -> Spelling {
    let (short, long) = if one.len() <= other.len() {
        (one, other)
    } else {
        (other, one)
    };
    let edits = wrong + lacks[0] + lacks[1];
    // A lone letter is a name or a compass point, and NAVAREAs have Roman numerals.
    let is_telling = |word: &str| {
        word.len() <= 1
            || word.bytes().all(|letter| b"IVX".contains(&letter))
            || TELLING.split(' ').any(|telling| telling == word)
    };
    let parts = |word: &str| TELLING_PARTS.map(|part| word.contains(part));
    let turns = TURNING_PREFIXES
        .iter()
        .any(|prefix| long.strip_prefix(prefix) == Some(short));
    if one == other {
        Spelling::Same
    } else if is_telling(one) && is_telling(other) {
        Spelling::OtherSense
    } else if long.len() == 2 && wrong > 0 && !is_telling(one) && !is_telling(other) {
        // Such as the name of a buoy or an area.
        Spelling::Other
    } else if edits == 1 && !short.is_empty() {
        Spelling::Slip
    } else if turns
        || (parts(one) != parts(other) && (parts(short).contains(&true) || long.starts_with(short)))
    {
        Spelling::OtherSense
    } else {
        let starts_alike = short.len() >= 2 && short.bytes().next() == long.bytes().next();
        let is_abbreviation = wrong == 0 && lacks.contains(&0);
        if starts_alike && (is_abbreviation || edits <= 1 + long.len() / LETTERS_TO_A_SLIP) {
            Spelling::Slip
        } else {
            Spelling::Other
        }
    }
}
