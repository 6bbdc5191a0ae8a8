//! SM1 to SM4, SMB and SMV, which carry an EGC message.

use jiff::civil::{Date, DateTime, Time};

use crate::escape::Escaped;
use crate::fields::{Fields, date, hour_and_minute, integer, lat_lon, letter, within};
use crate::written::Draft;
use crate::{Error, LatLon, Part, Talker, Written, unescape};

/// Message numbers have six digits at most, and wrap at this.
const NUMBERS: u32 = 1_000_000;
/// SMV's limit on a vessel's name, in characters.
const LONGEST_NAME: usize = 30;

/// SM1, SM2, SM3 or SM4: the header of an EGC message, whose text follows in [`Smb`].
///
/// A field that is empty, unknown to the sender or unreadable is `None`, so that no such fault
/// loses a message.
#[derive(Debug, Clone, PartialEq)]
pub struct Sm {
    /// False if the sender marks some field or text as unknown. True if it sends no status.
    pub complete: bool,
    /// The terminal's own number for the message, which its SMB and SMV repeat.
    pub number: u32,
    /// The LES's sequence number.
    pub sequence: Option<u32>,
    /// The land earth station.
    pub les: Option<u16>,
    /// C0: 0 to 3, or 9 for all.
    pub ocean_region: Option<u8>,
    /// C1: 1 safety, 2 urgency, 3 distress; 0 is routine, which the standard does not foresee.
    pub priority: Option<u8>,
    /// C2, such as 31.
    pub service: Option<u8>,
    /// C5: 0 is IA5.
    pub presentation: Option<u8>,
    /// UTC of receipt, to the minute.
    pub received: Option<DateTime>,
    /// C3, whose form decides which of the four sentences this is.
    pub address: SmAddress,
}

/// Whom an EGC message is for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SmAddress {
    /// SM1.
    Area {
        /// The NAVAREA or METAREA, or 0 for all ships.
        area: Option<u8>,
    },
    /// SM2.
    Coastal {
        /// The NAVAREA.
        area: Option<u8>,
        /// B1, the coastal area.
        station: Option<char>,
        /// B2.
        subject: Option<char>,
    },
    /// SM3.
    Circle {
        /// The centre.
        centre: Option<LatLon>,
        /// The radius in nautical miles.
        radius_nm: Option<u16>,
    },
    /// SM4.
    Rectangle {
        /// The south-west corner.
        south_west: Option<LatLon>,
        /// How far it reaches north, in degrees.
        north_deg: Option<u8>,
        /// How far it reaches east, in degrees.
        east_deg: Option<u16>,
    },
}

/// One part of the text of an EGC message.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Smb {
    /// Which part it is.
    pub part: Part,
    /// The same in every part of a message, from 0 to 9.
    pub id: Option<u8>,
    /// [`Sm::number`] of its header.
    pub number: u32,
    /// Still escaped. It runs on from the part before, and `_` is an unknown character.
    pub text: String,
}

/// A vessel in distress. A long name comes in a second part, which has no position.
#[derive(Debug, Clone, PartialEq)]
pub struct Smv {
    /// Which part it is.
    pub part: Part,
    /// Tells apart the vessels of one message, from 0 to 9.
    pub id: Option<u8>,
    /// [`Sm::number`] of the distress relay.
    pub number: u32,
    /// The vessel's MMSI.
    pub mmsi: Option<u32>,
    /// The vessel's name, unescaped.
    pub name: Option<String>,
    /// Where the vessel was.
    pub position: Option<LatLon>,
    /// The UTC date of that position.
    pub date: Option<Date>,
    /// Its UTC time, to the minute.
    pub time: Option<Time>,
    /// The distress is over.
    pub cancelled: bool,
}

impl Sm {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        // The bulletin that introduced these sentences shows them without a status.
        let complete = integer::<u32>(fields.peek()).is_some() || fields.next() != "V";
        let number = fields.require("message number", integer)?;
        let [sequence, les, region, priority, service, presentation] = fields.take();
        let [year, month, day, hour, minute] = fields.take();
        Ok(Self {
            complete,
            number,
            sequence: integer(sequence),
            les: integer(les),
            ocean_region: integer(region).filter(|region| matches!(region, 0..=3 | 9)),
            priority: within(0..=3)(priority),
            service: integer(service),
            presentation: integer(presentation),
            received: date(year, month, day)
                .zip(hour_and_minute(hour, minute))
                .map(|(date, time)| date.to_datetime(time)),
            address: SmAddress::read(fields),
        })
    }
}

impl Sm {
    /// This header, then the SMB sentences for `text`, in which `_` is an unknown character.
    ///
    /// Keep `number` under 10,000: above that SM4 has no room for a decimal point in its corner,
    /// without which some listeners do not read it. A text too long for 999 sentences is cut, with
    /// a mark at its end and status `V`.
    pub fn write(&self, talker: Talker, id: u8, text: &str) -> Vec<Written> {
        let body = |number: u16, total: u16| {
            Draft::new(talker, "SMB")
                .number(Some(total), 3..=3)
                .number(Some(number), 3..=3)
                .number(Some(id % 10), 1..=1)
                .number(Some(self.number % NUMBERS), 1..=6)
        };
        let room = body(1, 1).room();
        let (parts, whole) = Escaped::new(text, '_').into_parts(room, room);
        let total = parts.len() as u16;
        let header = self.draft(talker, self.complete && whole);
        let header = Some(self.address.write(header.clone(), 1))
            .filter(Draft::fits)
            .unwrap_or_else(|| self.address.write(header, 0));
        let mut sentences = vec![header.finish()];
        for (number, mut text) in (1..).zip(parts) {
            sentences.push(body(number, total).text(&mut text, 0).finish());
        }
        sentences
    }

    fn draft(&self, talker: Talker, complete: bool) -> Draft {
        let formatter = match self.address {
            SmAddress::Area { .. } => "SM1",
            SmAddress::Coastal { .. } => "SM2",
            SmAddress::Circle { .. } => "SM3",
            SmAddress::Rectangle { .. } => "SM4",
        };
        let draft = Draft::new(talker, formatter)
            .status(complete)
            .number(Some(self.number % NUMBERS), 1..=6)
            .number(self.sequence, 6..=6)
            .number(self.les, 3..=3)
            .number(self.ocean_region.or(Some(8)), 1..=1)
            .number(self.priority.or(Some(9)), 1..=1)
            .number(self.service, 2..=2)
            .number(self.presentation, 2..=2);
        let received = self.received;
        write_minute(
            draft,
            received.map(DateTime::date),
            received.map(DateTime::time),
        )
    }
}

fn write_minute(draft: Draft, date: Option<Date>, time: Option<Time>) -> Draft {
    draft
        .number(date.map(Date::year), 4..=4)
        .number(date.map(Date::month), 2..=2)
        .number(date.map(Date::day), 2..=2)
        .number(time.map(Time::hour), 2..=2)
        .number(time.map(Time::minute), 2..=2)
}

impl SmAddress {
    fn write(self, draft: Draft, decimals: usize) -> Draft {
        match self {
            Self::Area { area } => draft.number(area, 2..=2),
            Self::Coastal {
                area,
                station,
                subject,
            } => draft.number(area, 2..=2).letter(station).letter(subject),
            Self::Circle { centre, radius_nm } => {
                draft.lat_lon(centre, decimals).number(radius_nm, 3..=3)
            }
            Self::Rectangle {
                south_west,
                north_deg,
                east_deg,
            } => draft
                .lat_lon(south_west, decimals)
                .number(north_deg, 2..=2)
                .number(east_deg, 3..=3),
        }
    }

    fn read(fields: &mut Fields) -> Self {
        match fields.formatter {
            "SM1" => Self::Area {
                area: integer(fields.next()),
            },
            "SM2" => Self::Coastal {
                area: integer(fields.next()),
                station: letter(fields.next()),
                subject: letter(fields.next()),
            },
            "SM3" => Self::Circle {
                centre: address_point(fields.take()),
                radius_nm: integer(fields.next()),
            },
            _ => Self::Rectangle {
                south_west: address_point(fields.take()),
                north_deg: integer(fields.next()),
                east_deg: integer(fields.next()),
            },
        }
    }
}

/// An address is broadcast in whole degrees, and some terminals leave the minutes out.
fn address_point([lat, north, lon, east]: [&str; 4]) -> Option<LatLon> {
    let with_minutes = |angle: &str, digits: usize| match angle.find('.') {
        None if (1..=digits).contains(&angle.len()) => Some(format!("{angle}00")),
        // `076.0` might be degrees or minutes.
        Some(point) if point <= digits => None,
        _ => Some(angle.to_owned()),
    };
    lat_lon([&with_minutes(lat, 2)?, north, &with_minutes(lon, 3)?, east])
}

impl Smb {
    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        Ok(Self {
            part: fields.part()?,
            id: integer(fields.next()),
            number: fields.require("message number", integer)?,
            text: fields.rest().to_owned(),
        })
    }
}

impl Smv {
    /// One sentence, or two if the name needs its own; `part` is not looked at. An active distress
    /// with no valid position gives none, as the standard demands.
    pub fn write(&self, talker: Talker) -> Vec<Written> {
        if !self.cancelled && !self.position.as_ref().is_some_and(LatLon::exists) {
            return Vec::new();
        }
        let start = |number: u8, total: u8| {
            Draft::new(talker, "SMV")
                .number(Some(total), 1..=1)
                .number(Some(number), 1..=1)
                .number(Some(self.id.unwrap_or(0) % 10), 1..=1)
                .number(Some(self.number % NUMBERS), 1..=6)
                .number(self.mmsi, 9..=9)
        };
        let status = Some(if self.cancelled { 'C' } else { 'D' });
        let end = |draft: Draft| {
            write_minute(draft.lat_lon(self.position, 2), self.date, self.time).letter(status)
        };
        let mut name = Escaped::label(self.name.as_deref().unwrap_or_default(), LONGEST_NAME);
        let mut unsent = name.clone();
        let only = end(start(1, 1).text(&mut unsent, 0));
        if unsent.is_empty() && only.fits() {
            return vec![only.finish()];
        }
        let after_name = ",,,,,,,,,,D".len();
        let second = start(2, 2)
            .text(&mut name, after_name)
            .empty(9)
            .letter(status);
        vec![end(start(1, 2).empty(1)).finish(), second.finish()]
    }

    pub(crate) fn read(fields: &mut Fields) -> Result<Self, Error> {
        // The standard's own example is a comma short, so the status is whatever comes last.
        let cancelled = fields.rest().ends_with(",C");
        let part = fields.part()?;
        let id = integer(fields.next());
        let number = fields.require("message number", integer)?;
        let [mmsi, name] = fields.take();
        let position = lat_lon(fields.take());
        let [year, month, day, hour, minute] = fields.take();
        Ok(Self {
            part,
            id,
            number,
            mmsi: within(0..=999_999_999)(mmsi),
            name: Some(unescape(name)).filter(|name| !name.is_empty()),
            position,
            date: date(year, month, day),
            time: hour_and_minute(hour, minute),
            cancelled,
        })
    }
}
