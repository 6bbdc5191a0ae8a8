//! What a bridge may ask of a receiver, and how it is refused.

use jiff::civil::Time;

use crate::escape::Escaped;
use crate::fields::{Fields, integer, letter, within};
use crate::navtex::{frequency_index, frequency_khz};
use crate::written::Draft;
use crate::{AlertName, Error, Talker, Written};

/// The bits of a mask that stand for the letters A to Z. The others are reserved.
const LETTERS: u32 = (1 << 26) - 1;

/// A command about an alert.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Acn {
    /// Which alert, or which alerts.
    pub name: AlertName,
    /// What to do.
    pub command: AlertCommand,
}

/// What [`Acn`] asks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
pub enum AlertCommand {
    /// Acknowledge it.
    Acknowledge = b'A',
    /// Send its ALF again.
    Repeat = b'Q',
    /// Hand over responsibility for it.
    Transfer = b'O',
    /// Silence it for a while.
    Silence = b'S',
}

impl Acn {
    /// The ARC that refuses this command at the time `utc`.
    pub fn refuse(&self, talker: Talker, utc: Option<Time>) -> Written {
        let draft = self.name.write(Draft::new(talker, "ARC").time(utc));
        draft.letter(Some(char::from(self.command as u8))).finish()
    }

    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        use AlertCommand::{Acknowledge, Repeat, Silence, Transfer};
        let _sent = fields.next();
        let name = AlertName::read(fields)?;
        let command = fields.require("command", |field| {
            let named = |command: &AlertCommand| letter(field) == Some(char::from(*command as u8));
            [Acknowledge, Repeat, Transfer, Silence]
                .into_iter()
                .find(named)
        })?;
        fields.require("command flag", |flag| (flag == "C").then_some(()))?;
        Ok(Self { name, command })
    }
}

pub(crate) fn read_ack(fields: &mut Fields) -> Result<u16, Error> {
    fields.require("alarm number", within(0..=999))
}

/// A NAVTEX mask: a command to set or use it, or a report of it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Nrm {
    /// What the mask is for.
    pub function: NrmFunction,
    /// 490, 518 or 4209.5.
    pub frequency_khz: f64,
    /// The stations selected: bit 0 is A and bit 25 is Z.
    pub stations: u32,
    /// The subjects selected, likewise.
    pub subjects: u32,
    /// It is flagged `R`. One flagged `C`, or too old to have a flag, is a command.
    pub report: bool,
}

/// What the mask in [`Nrm`] is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NrmFunction {
    /// Send the stored messages that match it.
    Request = 0,
    /// What is stored.
    Storage = 1,
    /// What is printed.
    Printer = 2,
    /// What is sent to the navigation system.
    Ins = 3,
}

impl Nrm {
    /// The sentence.
    pub fn write(&self, talker: Talker) -> Written {
        Draft::new(talker, "NRM")
            .number(Some(self.function as u8), 1..=1)
            .number(frequency_index(self.frequency_khz), 1..=1)
            .mask(self.stations & LETTERS)
            .mask(self.subjects & LETTERS)
            .letter(Some(if self.report { 'R' } else { 'C' }))
            .finish()
    }

    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        use NrmFunction::{Ins, Printer, Request, Storage};
        let function = |field| {
            [Request, Storage, Printer, Ins]
                .get(integer::<usize>(field)?)
                .copied()
        };
        let mask = |field: &str| {
            let hex = field.len() == 8 && field.bytes().all(|byte| byte.is_ascii_hexdigit());
            Some(u32::from_str_radix(field, 16).ok().filter(|_| hex)? & LETTERS)
        };
        Ok(Self {
            function: fields.require("function", function)?,
            frequency_khz: fields.require("frequency", frequency_khz)?,
            stations: fields.require("station mask", mask)?,
            subjects: fields.require("subject mask", mask)?,
            report: fields.require("flag", |flag| {
                matches!(flag, "" | "C" | "R").then_some(flag == "R")
            })?,
        })
    }
}

/// A request for a sentence, such as `$INCRQ,NRM`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// The talker that is asked.
    pub asked: String,
    /// The kind of sentence wanted.
    pub formatter: String,
}

impl Query {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        let formatter = fields.require("formatter", |field| {
            Some(field).filter(|field| field.len() == 3)
        })?;
        Ok(Self {
            asked: fields.formatter.chars().take(2).collect(),
            formatter: formatter.to_owned(),
        })
    }
}

/// The refusal of a command or a query.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Nak<'a> {
    /// The talker that asked.
    pub asker: &'a str,
    /// The kind of sentence that it sent or asked for.
    pub formatter: &'a str,
    /// Why not.
    pub reason: NakReason,
    /// The same in words. What does not fit is left off.
    pub text: &'a str,
}

/// The reasons that [`Nak`] can give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NakReason {
    /// The sentence is not supported.
    Unsupported = 1,
    /// It is supported, but turned off.
    Disabled = 2,
    /// It is supported, but not available just now.
    Unavailable = 3,
    /// It cannot be asked for by a query.
    NoQuery = 4,
    /// The asker may not do this.
    Denied = 5,
    /// The checksum was wrong.
    BadChecksum = 6,
    /// The operation cannot be done.
    Impossible = 10,
    /// A field was wrong.
    BadField = 11,
}

impl Nak<'_> {
    /// The sentence.
    pub fn write(&self, talker: Talker) -> Written {
        Draft::new(talker, "NAK")
            .code(Some(self.asker), 2)
            .code(Some(self.formatter), 3)
            .empty(1)
            .number(Some(self.reason as u8), 1..=2)
            .text(&mut Escaped::label(self.text, Written::LIMIT), 0)
            .finish()
    }
}
