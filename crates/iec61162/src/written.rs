//! Writing a sentence.

use std::fmt::{self, Display, Write};
use std::ops::RangeInclusive;
use std::str::FromStr;

use jiff::civil::Time;

use crate::LatLon;
use crate::checksum::checksum;
use crate::escape::Escaped;

/// The length of `*hh`, CR and LF.
const TRAILER: usize = 5;

/// A whole sentence from `$` to CR LF: printable ASCII, of at most 82 characters.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Written(String);

impl Written {
    /// The standard's limit on a sentence.
    pub(crate) const LIMIT: usize = 82;

    /// The sentence, with its CR LF.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// The two characters that say what kind of equipment is speaking.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Talker([char; 2]);

impl Talker {
    /// `CR`, a NAVTEX receiver.
    pub const NAVTEX: Self = Self(['C', 'R']);
    /// `CS`, a satellite terminal.
    pub const SATELLITE: Self = Self(['C', 'S']);
}

/// The text is not a talker.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0:?} is not a talker: that is two capitals, such as CR, and does not start with P")]
pub struct NotATalker(String);

impl FromStr for Talker {
    type Err = NotATalker;

    fn from_str(text: &str) -> Result<Self, NotATalker> {
        match *text.as_bytes() {
            [first @ b'A'..=b'Z', second @ (b'A'..=b'Z' | b'0'..=b'9')] if first != b'P' => {
                Ok(Self([first.into(), second.into()]))
            }
            _ => Err(NotATalker(text.to_owned())),
        }
    }
}

impl Display for Talker {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}{}", self.0[0], self.0[1])
    }
}

/// A sentence being written. Every method bounds its field and writes a value that is out of
/// bounds as an empty field, so that no caller can break the framing.
#[derive(Clone)]
pub(crate) struct Draft(String);

impl Draft {
    pub(crate) fn new(talker: Talker, formatter: &'static str) -> Self {
        Self(format!("${talker}{formatter}"))
    }

    fn field(mut self, value: Option<impl Display>) -> Self {
        self.0.push(',');
        if let Some(value) = value {
            // Writing to a string cannot fail.
            let _ = write!(self.0, "{value}");
        }
        self
    }

    pub(crate) fn empty(self, count: usize) -> Self {
        (0..count).fold(self, |draft, _| draft.field(None::<char>))
    }

    /// A number padded with zeros to the shortest of `digits`.
    pub(crate) fn number(
        self,
        value: Option<impl Into<i64>>,
        digits: RangeInclusive<usize>,
    ) -> Self {
        let width = *digits.start();
        let value = value.map(Into::into).filter(|&value| value >= 0);
        let text = value.map(|value| format!("{value:0width$}"));
        self.field(text.filter(|text| digits.contains(&text.len())))
    }

    pub(crate) fn letter(self, letter: Option<char>) -> Self {
        self.field(letter.filter(char::is_ascii_uppercase))
    }

    pub(crate) fn status(self, good: bool) -> Self {
        self.letter(Some(if good { 'A' } else { 'V' }))
    }

    /// Up to `longest` capitals and digits.
    pub(crate) fn code(self, code: Option<&str>, longest: usize) -> Self {
        let plain = |byte: u8| byte.is_ascii_uppercase() || byte.is_ascii_digit();
        self.field(code.filter(|code| code.len() <= longest && code.bytes().all(plain)))
    }

    pub(crate) fn mask(self, mask: u32) -> Self {
        self.field(Some(format_args!("{mask:08X}")))
    }

    /// `hhmmss.ss`.
    pub(crate) fn time(self, time: Option<Time>) -> Self {
        self.field(time.map(|time| time.strftime("%H%M%S.%2f")))
    }

    /// Four fields, with `decimals` of a minute.
    pub(crate) fn lat_lon(self, place: Option<LatLon>, decimals: usize) -> Self {
        match place.filter(LatLon::exists) {
            None => self.empty(4),
            Some(LatLon { lat, lon }) => self
                .field(Some(angle(lat, 2, decimals)))
                .letter(Some(if lat < 0.0 { 'S' } else { 'N' }))
                .field(Some(angle(lon, 3, decimals)))
                .letter(Some(if lon < 0.0 { 'W' } else { 'E' })),
        }
    }

    /// As much of `text` as fits with `reserve` characters to spare. The rest stays in `text`.
    pub(crate) fn text(self, text: &mut Escaped, reserve: usize) -> Self {
        let room = self.room().saturating_sub(reserve);
        self.field(Some(text.take(room)))
    }

    /// How many characters one more field may have.
    pub(crate) fn room(&self) -> usize {
        Written::LIMIT.saturating_sub(self.0.len() + 1 + TRAILER)
    }

    pub(crate) fn fits(&self) -> bool {
        self.0.len() + TRAILER <= Written::LIMIT
    }

    pub(crate) fn finish(self) -> Written {
        debug_assert!(self.fits(), "{}", self.0);
        let sum = checksum(&self.0.as_bytes()[1..]);
        Written(format!("{}*{sum:02X}\r\n", self.0))
    }
}

/// Rounds before dividing into degrees, so that 59.999 minutes carries.
fn angle(degrees: f64, width: usize, decimals: usize) -> String {
    let per_minute = 10_u32.pow(decimals as u32);
    let units = (degrees.abs() * f64::from(60 * per_minute)).round() as u32;
    let (minutes, fraction) = (units / per_minute, units % per_minute);
    let whole = format!("{:0width$}{:02}", minutes / 60, minutes % 60);
    match decimals {
        0 => whole,
        _ => format!("{whole}.{fraction:0decimals$}"),
    }
}
