//! NRX, which carries a NAVTEX message.

use jiff::civil::DateTime;

use crate::escape::{Escaped, sendable};
use crate::fields::{Fields, date, decimal, integer, time, within};
use crate::written::Draft;
use crate::{Error, Part, Talker, Written};

/// The frequencies in kHz that the indexes 1, 2 and 3 stand for.
const FREQUENCIES_KHZ: [f64; 3] = [490.0, 518.0, 4209.5];

/// One part of a NAVTEX message.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Nrx {
    /// Which part it is.
    pub part: Part,
    /// The same in every part of a message, from 0 to 99.
    pub id: Option<u8>,
    /// Filled in the first part, and usually empty in the others.
    pub header: NrxHeader,
    /// How many characters of the whole message the receiver doubts, if this part says.
    pub bad_characters: Option<u32>,
    /// Still escaped. It runs on from the part before.
    pub text: String,
}

/// What NRX says of a whole message. A field that is empty or cannot be read is `None`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct NrxHeader {
    /// B1B2B3B4 as sent, unescaped and unchecked.
    pub code: Option<String>,
    /// 490, 518 or 4209.5.
    pub frequency_khz: Option<f64>,
    /// UTC of receipt.
    pub received: Option<DateTime>,
    /// False if the message was cut short or otherwise ill formed.
    pub well_formed: Option<bool>,
}

/// One line of a NAVTEX message, in the layout of older Furuno receivers.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct FurunoNrx {
    /// B1B2B3B4 as sent, unescaped and unchecked.
    pub code: String,
    /// Which line it is.
    pub part: Part,
    /// 490, 518 or 4209.5.
    pub frequency_khz: Option<f64>,
    /// One whole line without its line end, still escaped.
    pub text: String,
}

pub(crate) fn frequency_khz(index: &str) -> Option<f64> {
    within(1..=FREQUENCIES_KHZ.len())(index).map(|index| FREQUENCIES_KHZ[index - 1])
}

pub(crate) fn frequency_index(khz: f64) -> Option<u8> {
    (1..)
        .zip(FREQUENCIES_KHZ)
        .find_map(|(index, known)| (known == khz).then_some(index))
}

impl Nrx {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let part = fields.part()?;
        let id = fields.optional("message id", integer)?;
        let [code, frequency, hhmmss, day, month, year] = fields.take();
        let [_characters, bad_characters, status] = fields.take();
        let header = NrxHeader {
            code: Some(crate::unescape(code)).filter(|code| !code.is_empty()),
            frequency_khz: frequency_khz(frequency),
            received: (date(year, month, day).zip(time(hhmmss)))
                .map(|(date, time)| date.to_datetime(time)),
            well_formed: (!status.is_empty()).then_some(status == "A"),
        };
        Ok(Self {
            part,
            id,
            header,
            bad_characters: integer(bad_characters),
            text: fields.rest().to_owned(),
        })
    }
}

impl NrxHeader {
    /// The NRX sentences for `text`, in which `*` is a bad character.
    ///
    /// A text too long for 999 sentences is cut, with a mark at its end and status `V`.
    pub fn write(&self, talker: Talker, id: u8, text: &str) -> Vec<Written> {
        let sent = sendable(text, '*');
        let count = |characters: usize| u32::try_from(characters).ok();
        let characters = count(sent.chars().count());
        let bad_characters = count(sent.matches('*').count());
        let frequency = self.frequency_khz.and_then(frequency_index);
        let draft = |number: u16, total: u16, whole: bool| {
            let draft = Draft::new(talker, "NRX")
                .number(Some(total), 3..=3)
                .number(Some(number), 3..=3)
                .number(Some(id % 100), 2..=2);
            if number > 1 {
                return draft.empty(9);
            }
            draft
                .code(self.code.as_deref(), 4)
                .number(frequency, 1..=1)
                .time(self.received.map(|received| received.time()))
                .number(self.received.map(DateTime::day), 2..=2)
                .number(self.received.map(DateTime::month), 2..=2)
                .number(self.received.map(DateTime::year), 4..=4)
                .number(characters, 1..=7)
                .number(bad_characters, 1..=7)
                .status(whole && self.well_formed != Some(false))
        };
        let room = |number| draft(number, 2, true).room();
        let (parts, whole) = Escaped::new(&sent, '*').into_parts(room(1), room(2));
        let total = parts.len() as u16;
        (1..)
            .zip(parts)
            .map(|(number, mut text)| draft(number, total, whole).text(&mut text, 0).finish())
            .collect()
    }
}

impl FurunoNrx {
    /// Both layouts come under either talker, so only the first field tells them apart.
    pub(crate) fn is_layout_of(fields: &Fields) -> bool {
        fields.peek().len() >= 4
    }

    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let code = crate::unescape(fields.next());
        let number = fields.require("line number", within(1..=999))?;
        let total = fields.require("total of lines", within(number..=999))?;
        let khz = decimal(fields.next());
        let [_day, _month, _year, _time, _error_percent] = fields.take();
        Ok(Self {
            code,
            part: Part { number, total },
            frequency_khz: FREQUENCIES_KHZ
                .into_iter()
                .find(|known| Some(known.trunc()) == khz.map(f64::trunc)),
            text: fields.rest().to_owned(),
        })
    }
}
