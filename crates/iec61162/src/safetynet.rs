//! SM1 to SM4, SMB and SMV, which carry an EGC message.

use jiff::civil::{Date, DateTime, Time};

use crate::fields::{Fields, date, hour_and_minute, integer, lat_lon, letter, within};
use crate::{Error, LatLon, Part, unescape};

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

impl SmAddress {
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
