//! Position and time from the ship's navigation equipment.

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::tz::Offset;

use crate::fields::{Fields, date, integer, lat_lon, time};
use crate::{Error, LatLon};

/// The modes in which a position is measured: autonomous, differential, float RTK, precise and RTK.
const MEASURED: [char; 5] = ['A', 'D', 'F', 'P', 'R'];

/// A position that its sender vouches for.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Fix {
    /// Where the ship is.
    pub position: LatLon,
    /// When, if the sentence has a date as well as a time.
    pub utc: Option<Timestamp>,
}

pub(crate) fn read_gga(fields: &mut Fields) -> Result<Option<Fix>, Error> {
    let (hhmmss, place) = (fields.next(), fields.take());
    let valid = matches!(integer(fields.next()), Some(1..=5));
    fix(fields, valid, place, hhmmss, None)
}

pub(crate) fn read_gll(fields: &mut Fields) -> Result<Option<Fix>, Error> {
    let place = fields.take();
    let [hhmmss, status, mode] = fields.take();
    // The oldest form ends after the longitude.
    let valid = (status == "A" || (hhmmss, status) == ("", "")) && is_measured(mode);
    fix(fields, valid, place, hhmmss, None)
}

pub(crate) fn read_gns(fields: &mut Fields) -> Result<Option<Fix>, Error> {
    let (hhmmss, place) = (fields.next(), fields.take());
    // There is a letter for each constellation, and one that measures is enough.
    let valid = fields.next().contains(MEASURED);
    fix(fields, valid, place, hhmmss, None)
}

pub(crate) fn read_rmc(fields: &mut Fields) -> Result<Option<Fix>, Error> {
    let ([hhmmss, status], place) = (fields.take(), fields.take());
    let [_speed, _course, ddmmyy, _variation, _east, mode] = fields.take();
    if status != "A" || !is_measured(mode) {
        return Ok(None);
    }
    let date = match ddmmyy {
        "" => None,
        _ => Some(short_date(ddmmyy).ok_or_else(|| fields.error("date", ddmmyy))?),
    };
    fix(fields, true, place, hhmmss, date)
}

pub(crate) fn read_zda(fields: &mut Fields) -> Result<Option<Timestamp>, Error> {
    let time = fields.optional("time", time)?;
    let [day, month, year] = fields.take();
    let Some(time) = time.filter(|_| !year.is_empty()) else {
        return Ok(None);
    };
    let utc = date(year, month, day).and_then(|date| timestamp(date, time));
    utc.map(Some)
        .ok_or_else(|| fields.error("date", &[day, month, year].join(",")))
}

/// Senders older than the mode field leave it out.
fn is_measured(mode: &str) -> bool {
    mode.is_empty() || mode.contains(MEASURED)
}

fn fix(
    fields: &Fields,
    valid: bool,
    place: [&str; 4],
    hhmmss: &str,
    date: Option<Date>,
) -> Result<Option<Fix>, Error> {
    if !valid || place == [""; 4] {
        return Ok(None);
    }
    let position = lat_lon(place).ok_or_else(|| fields.error("position", &place.join(",")))?;
    // Exactly 0°N 0°E is what equipment sends when it has nothing.
    if (position.lat, position.lon) == (0.0, 0.0) {
        return Ok(None);
    }
    let time = Fields::new(fields.formatter, hhmmss).optional("time", time)?;
    let utc = date
        .zip(time)
        .and_then(|(date, time)| timestamp(date, time));
    Ok(Some(Fix { position, utc }))
}

fn short_date(ddmmyy: &str) -> Option<Date> {
    let year = ddmmyy.get(4..).filter(|year| year.len() == 2)?;
    date(year, ddmmyy.get(2..4)?, ddmmyy.get(..2)?)
}

fn timestamp(date: Date, time: Time) -> Option<Timestamp> {
    Offset::UTC.to_timestamp(date.to_datetime(time)).ok()
}
