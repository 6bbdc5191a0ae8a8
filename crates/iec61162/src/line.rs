//! The framing of a sentence.

use crate::checksum::checksum;
use crate::escape::hex_byte;
use crate::fields::Fields;
use crate::{Error, Lines, Sentence, Tags};

/// One sentence, with its framing checked and its fields not yet read.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Line {
    /// What its TAG blocks say, if it has any.
    pub tags: Tags,
    /// Who sent it, such as `CR`; `P` for a proprietary sentence.
    pub talker: String,
    /// Its kind, such as `NRX`.
    pub formatter: String,
    pub(crate) fields: String,
}

impl Line {
    /// Finds the sentence in a line and checks its checksum.
    ///
    /// Anything may come before it, such as `UdPbC`, TAG blocks, a log's timestamp or the stump of
    /// a sentence that was cut short, and anything may follow the checksum.
    pub fn parse(line: impl AsRef<[u8]>) -> Result<Self, Error> {
        let (line, damage) = Self::salvage(line)?;
        damage.map_or(Ok(line), Err)
    }

    /// Like [`Line::parse`], but gives a sentence whose checksum is wrong or missing, with that error.
    pub fn salvage(line: impl AsRef<[u8]>) -> Result<(Self, Option<Error>), Error> {
        let line = line.as_ref();
        if line.len() > Lines::LIMIT {
            return Err(Error::TooLong);
        }
        let mut readings = (0..line.len()).filter_map(|start| Self::read_at(line, start));
        let first = readings.next().ok_or(Error::NotASentence)?;
        // Text from a sender that does not escape `$` must not pass for a sentence of its own.
        if first.1.is_none() {
            return Ok(first);
        }
        Ok(readings
            .find(|(_, damage)| damage.is_none())
            .unwrap_or(first))
    }

    /// Reads the fields.
    pub fn sentence(&self) -> Result<Sentence, Error> {
        if self.talker == "P" {
            return Ok(Sentence::Other);
        }
        Sentence::read(&mut Fields::new(&self.formatter, &self.fields))
    }

    fn read_at(line: &[u8], start: usize) -> Option<(Self, Option<Error>)> {
        let (prefix, [b'$' | b'!', rest @ ..]) = line.split_at(start) else {
            return None;
        };
        let address_length = rest
            .iter()
            .take_while(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
            .count();
        let talker_length = match (rest.first()?, address_length, rest.get(address_length)?) {
            (b'P', 4.., b',' | b'*') => 1,
            (b'A'..=b'Z', 5, b',' | b'*') => 2,
            _ => return None,
        };
        let (body, stated) = split_checksum(rest);
        let formatter = decode(&body[talker_length..address_length]);
        let computed = checksum(body);
        let damage = match stated {
            Some(stated) if stated == computed => None,
            Some(stated) => Some(Error::Checksum {
                formatter: formatter.clone(),
                stated,
                computed,
            }),
            None => Some(Error::NoChecksum {
                formatter: formatter.clone(),
            }),
        };
        let line = Self {
            tags: Tags::read(prefix),
            talker: decode(&body[..talker_length]),
            formatter,
            fields: decode(body.get(address_length + 1..).unwrap_or_default()),
        };
        Some((line, damage))
    }
}

/// Splits at the last `*hh` that is right, or else at the last there is: some senders leave a `*`
/// in text, and some loggers write after the checksum.
fn split_checksum(sentence: &[u8]) -> (&[u8], Option<u8>) {
    let (mut right, mut last, mut sum) = (None, None, 0);
    for (at, &byte) in sentence.iter().enumerate() {
        if byte == b'*'
            && let Some(stated) = sentence.get(at + 1..at + 3).and_then(hex_byte)
            && !sentence.get(at + 3).is_some_and(u8::is_ascii_alphanumeric)
        {
            last = Some((&sentence[..at], Some(stated)));
            right = last.filter(|_| stated == sum).or(right);
        }
        sum ^= byte;
    }
    right.or(last).unwrap_or((sentence.trim_ascii_end(), None))
}

/// A sentence should be ASCII. One that is not is read as UTF-8 if it can be, else as ISO 8859-1.
fn decode(bytes: &[u8]) -> String {
    match std::str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
}
