//! Figures with their hemisphere, and the pairing of a latitude with a longitude.

use super::angle::{Angle, Axis, Figures, Unit};
use crate::token::{Cursor, Token};

/// Tokens from the first figure of a coordinate to its hemisphere, at most.
const LONGEST_COORDINATE: usize = 10;

/// Words in a longitude that is spelt out, at most.
const LONGEST_IN_WORDS: usize = 10;

/// What may stand between a latitude and its longitude.
const BETWEEN_HALVES: &[&str] = &["-", ",", "/", ".", ":", ";", "LONG", "LON", "LONGITUDE"];

#[derive(Debug, Clone, Copy)]
pub(super) struct Coordinate<'a> {
    pub(super) angle: Angle,
    pub(super) axis: Axis,
    /// 1 to the north and east, -1 to the south and west.
    pub(super) sign: f64,
    pub(super) start: Cursor<'a>,
    pub(super) end: Cursor<'a>,
}

pub(super) fn hemisphere(token: &Token<'_>) -> Option<(Axis, f64)> {
    match token.text {
        "N" | "NORTH" => Some((Axis::Latitude, 1.0)),
        "S" | "SOUTH" => Some((Axis::Latitude, -1.0)),
        "E" | "EAST" => Some((Axis::Longitude, 1.0)),
        "W" | "WEST" => Some((Axis::Longitude, -1.0)),
        _ => None,
    }
}

impl<'a> Coordinate<'a> {
    /// Figures that start at `start`, then a hemisphere.
    pub(super) fn read(start: Cursor<'a>) -> Option<Self> {
        let figures = Figures::read(start)?;
        let (axis, sign) = hemisphere(figures.end.token())?;
        Some(Self {
            angle: figures.angle(axis)?,
            axis,
            sign,
            start,
            end: figures.end.on(1),
        })
    }

    /// A hemisphere, then figures to the minute or better.
    fn read_hemisphere_first(start: Cursor<'a>, wanted: Axis) -> Option<Self> {
        let (axis, sign) = hemisphere(start.token()).filter(|found| found.0 == wanted)?;
        let figures = Figures::read(start.on(1))?.without_stray_numbers();
        let angle = figures.angle(axis)?;
        let next = figures.end.token();
        let cut_short = next.in_doubt() && (next.glued() || angle.spaced)
            || next.is_mark() && next.glued() && figures.end.ahead(1).in_doubt();
        let precise = angle.unit > Unit::Degree || angle.decimals > 1;
        (angle.regular && precise && !cut_short).then_some(Self {
            angle,
            axis,
            sign,
            start,
            end: figures.end,
        })
    }

    /// Each way to read the figures that end at the hemisphere `letter`, longest first.
    /// There are several when a label or another number stands before them.
    pub(super) fn ending_at(letter: Cursor<'a>, earliest: usize) -> impl Iterator<Item = Self> {
        let first = letter
            .index
            .saturating_sub(LONGEST_COORDINATE)
            .max(earliest);
        (first..letter.index)
            .map(move |index| letter.at(index))
            .filter(|start| start.token().is_number() && may_start_figures(*start))
            .filter_map(Self::read)
            .filter(move |found| found.end.index == letter.index + 1)
    }

    pub(super) fn value(&self) -> Option<f64> {
        Some(self.angle.degrees? * self.sign)
    }
}

/// The number at `start` is not the tail of something longer.
fn may_start_figures(start: Cursor<'_>) -> bool {
    let (before, earlier) = (start.behind(1), start.behind(2));
    if !start.token().glued() || before.is_word() {
        return true;
    }
    if before.is_any(&["°", "'"]) {
        return !earlier.is_number() && !earlier.in_doubt();
    }
    if !before.is_any(&[".", ",", "-"]) || !(earlier.is_number() || earlier.in_doubt()) {
        return true;
    }
    // A label may be glued on, as in `1.43-31N`, but then whole degrees and minutes follow it.
    let full = start.token().text.len() == 2 && !start.ahead(1).is_any(&[".", ","]);
    full && earlier.text.len() == 1 && earlier.is_number() && !start.ahead(1).is_word()
        || full && before.is(".") && earlier.is_number() && start.ahead(1).is("-")
}

/// The longitude that follows the latitude's hemisphere `letter`.
pub(super) fn longitude_after(letter: Cursor<'_>) -> Option<Coordinate<'_>> {
    let mut at = letter.on(1);
    at.skip(BETWEEN_HALVES);
    if at.eat(&["AND"]) {
        return Coordinate::read(at).filter(|found| {
            found.axis == Axis::Longitude
                && found.angle.decimals > 0
                && found.angle.unit > Unit::Degree
        });
    }
    // `FIFTEEN SOUTH (15.0S) LONGITUDE NINETY EAST (90.0E)`
    if at.eat(&[")"]) {
        let words = at
            .following(LONGEST_IN_WORDS)
            .iter()
            .take_while(|token| token.is_word());
        at.index += words.count();
        at.eat(&["("]).then_some(())?;
    }
    Coordinate::read(at).filter(|found| found.axis == Axis::Longitude)
}

/// The reading of the figures before `letter` that is spelt like `longitude`.
pub(super) fn latitude_for<'a>(
    longitude: &Coordinate<'a>,
    letter: Cursor<'a>,
    earliest: usize,
) -> Option<Coordinate<'a>> {
    let lon = longitude.angle;
    let readings = || Coordinate::ending_at(letter, earliest);
    let latitude = readings()
        .find(|lat| lat.angle.unit == lon.unit)
        .or_else(|| {
            // Seconds on one side only: safe when signs show where each angle starts.
            readings().find(|lat| {
                lat.angle.unit.min(lon.unit) == Unit::Minute
                    && !(lat.angle.spaced
                        || lat.angle.packed
                        || lon.spaced
                        || lat.start.behind(1).in_doubt())
                    && lat.angle.regular
                    && lon.regular
            })
        })?;
    let (lat, start) = (latitude.angle, latitude.start);
    let before = start.behind(1);

    // In `40 38 40N 018 01E` the first number is a label, or the longitude has lost its seconds.
    let rival = readings().any(|other| {
        other.start.index < start.index
            && other.angle.degree_digits == 2
            && other.angle.degrees.is_some()
            && !(other.start.token().glued() && other.start.behind(1).is_word())
    });
    let loose_start = lat.spaced || lat.packed || lat.unit == Unit::Degree;
    // In `48 1944 N 004 3700 W` with its first figure lost, `1944` is not a latitude.
    let mismatched = lat.packed && lon.spaced;
    let unsure_start = loose_start
        && !start.token().starts_line()
        && (rival || before.in_doubt())
        && (lat.decimals == 0 || lat.decimals != lon.decimals || before.in_doubt());
    // Whoever pads the longitude pads the latitude, so a digit has been dropped.
    let lost_digit = lat.degree_digits == 1 && lon.zero_padded && lat.unit > Unit::Degree;
    let too_long = lat.degree_digits == 3 && !lat.zero_padded;
    // `50-55 N 0-10 W` is a pair of ranges.
    let ranges = lon.unit == Unit::Minute
        && lon.degree_digits == 1
        && lon.decimals == 0
        && !lon.spaced
        && !letter.token().glued();
    let plausible = lat.unit > Unit::Degree || is_position_in_degrees(&latitude, longitude);
    (plausible && !(unsure_start || lost_digit || mismatched || too_long || ranges))
        .then_some(latitude)
}

/// Tells `72 N 03 W` from wind forces, periods of lights and the like.
fn is_position_in_degrees(latitude: &Coordinate<'_>, longitude: &Coordinate<'_>) -> bool {
    let (lat, lon) = (latitude.angle, longitude.angle);
    let glued = |half: &Coordinate<'_>| half.end.behind(1).glued();
    let (start, before) = (latitude.start, latitude.start.behind(1));
    let tail = start.token().glued() && !before.is_any(&["(", ":", "/"]) && !is_longitude(before);
    let period = latitude.sign < 0.0 && before.is_any(&["FL", "LFL", "ISO", "OC", ")", "."]);
    let alike = glued(latitude) == glued(longitude) || latitude.sign > 0.0;
    let wide = lat.degree_digits == 2 || glued(latitude) && glued(longitude) && !lon.zero_padded;
    (lat.decimals > 0) == (lon.decimals > 0) && alike && wide && !tail && !period
        || lat.decimals > 0 && lon.decimals > 0 && !tail && !lon.zero_padded
}

fn is_longitude(token: &Token<'_>) -> bool {
    hemisphere(token).is_some_and(|found| found.0 == Axis::Longitude)
}

/// A pair such as `N65-09.5 E011-50.6`.
pub(super) fn hemispheres_first(letter: Cursor<'_>) -> Option<[Coordinate<'_>; 2]> {
    if letter.token().glued() && !letter.behind(1).is_mark() {
        return None;
    }
    let latitude = Coordinate::read_hemisphere_first(letter, Axis::Latitude)?;
    let mut at = latitude.end;
    at.skip(BETWEEN_HALVES);
    let longitude = Coordinate::read_hemisphere_first(at, Axis::Longitude)?;
    (latitude.angle.unit == longitude.angle.unit).then_some([latitude, longitude])
}

/// The limits of a box, as in `34-56N 35-22N AND 030-00E 030-31E`: two of one axis, then two of the other.
pub(super) fn box_limits(first: Coordinate<'_>) -> Option<[Coordinate<'_>; 4]> {
    const LINKS: &[&str] = &[
        "MERIDIANS",
        "AND",
        "TO",
        "BETWEEN",
        "FROM",
        "OF",
        "LONG",
        "LONGITUDE",
        "LONGITUDES",
    ];
    const FILLER: &[&str] = &[
        "AND",
        "TO",
        "BETWEEN",
        "FROM",
        ",",
        "-",
        "/",
        ".",
        ":",
        "LAT",
        "LATITUDE",
        "LATITUDES",
        "LONG",
        "LONGITUDE",
        "LONGITUDES",
        "MERIDIANS",
        "PARALLELS",
        "THE",
        "OF",
        "NORTH",
        "SOUTH",
        "EAST",
        "WEST",
        "N",
        "S",
        "E",
        "W",
    ];
    let mut limits = [first; 4];
    for count in 1..4 {
        let mut at = limits[count - 1].end;
        at.skip(FILLER);
        limits[count] = Coordinate::read(at)
            .filter(|next| (next.axis == first.axis) == (count == 1))
            .filter(|next| next.angle.degree_digits > 1 || next.angle.unit == Unit::Degree)?;
    }
    let inside = first.start.until(limits[3].start.index);
    let linked = inside.iter().any(|token| token.is_any(LINKS));
    // `10N TO 20N 30W TO 40W` could as well be a line with its ends cut short.
    let apart = limits[1].end.index < limits[2].start.index;
    (linked && (apart || first.start.behind(1).is("BETWEEN"))).then_some(limits)
}
