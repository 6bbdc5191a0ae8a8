//! Finds the positions in a text, and the places where one has been damaged.

mod angle;
mod coordinate;
mod damage;

use std::ops::Range;

use crate::LonLat;
use crate::token::{Cursor, Kind};
use angle::{Angle, Axis, Unit};
use coordinate::{Coordinate, hemisphere};
pub(crate) use damage::{is_coordinate, is_unread};

/// Degrees from both its neighbours beyond which an oddly spelt position has lost a digit.
const STRAY_DEGREES: f64 = 1.0;

/// Minutes of arc from both its neighbours beyond which one-digit minutes have lost a digit.
const STRAY_MINUTES: f64 = 9.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Position(LonLat),
    /// Two opposite corners of an area between parallels and meridians.
    Box(LonLat, LonLat),
    Damaged,
}

/// A place, and the tokens that name it.
#[derive(Debug, Clone)]
pub(crate) struct Mention {
    pub(crate) place: Place,
    pub(crate) span: Range<usize>,
}

impl Mention {
    pub(crate) fn position(&self) -> Option<LonLat> {
        match self.place {
            Place::Position(position) => Some(position),
            _ => None,
        }
    }
}

/// Every place that the text names, in order.
pub(crate) fn mentions(text: Cursor<'_>) -> Vec<Mention> {
    let mut found: Vec<Mention> = Vec::new();
    let mut pairs = Vec::new();
    // No token belongs to two positions.
    let mut earliest = 0;
    for at in text.onwards() {
        if at.index < earliest {
            continue;
        }
        let token = at.token();
        let damaged = |span| (Place::Damaged, span);
        let (place, span) = match (token.kind, hemisphere(token)) {
            (Kind::Word, Some((axis, _))) => {
                if let Some(limits) =
                    Coordinate::ending_at(at, earliest).find_map(coordinate::box_limits)
                {
                    (
                        box_between(&limits),
                        limits[0].start.index..limits[3].end.index,
                    )
                } else if let Some(pair) = pair_at(at, axis, earliest) {
                    pairs.push((found.len(), pair));
                    (Place::Damaged, pair[0].start.index..pair[1].end.index)
                } else if let Some(half) =
                    Coordinate::ending_at(at, earliest).find(damage::is_orphan)
                {
                    damaged(half.start.index..half.end.index)
                } else {
                    continue;
                }
            }
            (Kind::Word, None) if damage::is_in_letter_case(token) => {
                damaged(at.index..at.index + 1)
            }
            (Kind::Doubt, _) => match damage::doubtful_half(at) {
                Some(span) => damaged(span.start.max(earliest)..span.end),
                None => continue,
            },
            (Kind::Number, _) => match damage::unlettered_half(at)
                .filter(|_| Coordinate::read(at).is_none())
                .or_else(|| damage::interrupted_half(at))
            {
                Some(end) => damaged(at.index..end),
                None => continue,
            },
            _ => continue,
        };
        earliest = span.end;
        found.push(Mention { place, span });
    }
    let fractions = seconds_are_fractions(
        pairs
            .iter()
            .flat_map(|(_, pair)| pair)
            .map(|half| half.angle),
    );
    let values: Vec<_> = pairs
        .iter()
        .map(|(_, pair)| position(pair, fractions))
        .collect();
    for (count, (index, pair)) in pairs.iter().enumerate() {
        let neighbours = [count.wrapping_sub(1), count + 1]
            .map(|other| Some((&pairs.get(other)?.1, values[other]?)));
        if let Some(value) = values[count].filter(|value| !is_stray(pair, *value, neighbours)) {
            found[*index].place = Place::Position(value);
        }
    }
    found
}

/// A latitude and a longitude.
type Pair<'a> = [Coordinate<'a>; 2];

fn pair_at(letter: Cursor<'_>, axis: Axis, earliest: usize) -> Option<Pair<'_>> {
    if axis != Axis::Latitude {
        return None;
    }
    coordinate::longitude_after(letter)
        .and_then(|lon| Some([coordinate::latitude_for(&lon, letter, earliest)?, lon]))
        .or_else(|| coordinate::hemispheres_first(letter))
}

fn box_between(limits: &[Coordinate<'_>; 4]) -> Place {
    let corners = || {
        let [a, b, c, d] = limits.map(|limit| limit.value().map(rounded));
        Some(match limits[0].axis {
            Axis::Latitude => Place::Box([c?, a?], [d?, b?]),
            Axis::Longitude => Place::Box([a?, c?], [b?, d?]),
        })
    };
    corners().unwrap_or(Place::Damaged)
}

/// The writer puts hundredths of a minute where seconds belong. Two in five of those are 60 or
/// more, so one such figure among many is damage instead.
fn seconds_are_fractions(angles: impl Iterator<Item = Angle>) -> bool {
    let (mut all, mut impossible) = (0, 0);
    for angle in angles.filter(|angle| angle.as_fraction.is_some()) {
        all += 1;
        impossible += usize::from(angle.degrees.is_none());
    }
    impossible * 6 > all
}

fn position(pair: &Pair<'_>, fractions: bool) -> Option<LonLat> {
    let [lat, lon] = pair.map(|half| {
        let degrees = half
            .angle
            .as_fraction
            .filter(|_| fractions)
            .or(half.angle.degrees);
        Some(rounded(degrees? * half.sign))
    });
    Some([lon?, lat?])
}

/// A field is narrower than in the positions around it, and the position lies far from them.
fn is_stray(pair: &Pair<'_>, value: LonLat, neighbours: [Option<(&Pair<'_>, LonLat)>; 2]) -> bool {
    // A pair has the latitude first, and a value the longitude.
    [(0, 1), (1, 0)].into_iter().any(|(half, axis)| {
        let angle = pair[half].angle;
        let mut regular = (neighbours.iter().flatten())
            .filter(|(other, _)| other[half].angle.regular)
            .peekable();
        let far = |(other, theirs): &(&Pair<'_>, LonLat)| {
            let same_width = other[half].angle.degree_digits == angle.degree_digits;
            let limit = if same_width {
                STRAY_MINUTES / 60.0
            } else {
                STRAY_DEGREES
            };
            (theirs[axis] - value[axis]).abs() > limit
        };
        // Whoever does not pad at all writes 99 beside 100.
        let unpadded = |(other, _): &(&Pair<'_>, LonLat)| {
            other[half].angle.degree_digits > angle.degree_digits
                && !other[half].angle.zero_padded
                && !angle.zero_padded
                && axis == 0
        };
        !angle.regular
            && angle.unit > Unit::Degree
            && regular.peek().is_some()
            && regular.all(|other| far(other) && !unpadded(other))
    })
}

/// To a millionth of a degree (0.1 m), and never minus zero.
pub(crate) fn rounded(degrees: f64) -> f64 {
    (degrees * 1e6).round() / 1e6 + 0.0
}
