//! Finds what a text says of places and no shape has taken, so that unknown wording makes a reading `partial`.

use std::collections::HashMap;
use std::ops::Range;

use crate::Hazard;
use crate::distance::{self, NAUTICAL_MILE_METRES};
use crate::position::{self, Mention, Place};
use crate::token::{Cursor, Token};

/// A shorter distance is the size of something. To leave it out moves nothing by more than a ship's length.
const SHORTEST_METRES: f64 = 200.0;

/// Tokens on either side of a distance or a bearing that can say what it measures.
const CONTEXT_TOKENS: usize = 7;

/// What the shapes have taken from the text.
#[derive(Debug, Default)]
pub(super) struct Understood {
    /// Each radius and margin, in metres, as often as the text gave it.
    pub(super) distances: Vec<f64>,
    /// The words that led to a line, an area or a circle, in the order of the text.
    pub(super) lead_ins: Vec<Range<usize>>,
}

fn is_direction(token: &Token<'_>) -> bool {
    const INITIALS: &[&str] = &[
        "N", "S", "E", "W", "NE", "NW", "SE", "SW", "NNE", "ENE", "ESE", "SSE", "SSW", "WSW",
        "WNW", "NNW",
    ];
    token.is_any(INITIALS)
        || ["NORTH", "SOUTH", "EAST", "WEST"]
            .iter()
            .any(|point| token.text.starts_with(point))
        || token.is_any(&[
            "SHOREWARD",
            "SHOREWARDS",
            "LANDWARD",
            "SEAWARD",
            "SEAWARDS",
            "INSHORE",
        ])
}

fn names_line(token: &Token<'_>) -> bool {
    token.is_any(&[
        "LINE",
        "LINES",
        "PARALLEL",
        "MERIDIAN",
        "LATITUDE",
        "LONGITUDE",
        "LAT",
        "LONG",
        "FRONT",
        "EQUATOR",
    ])
}

struct Text<'a> {
    mentions: &'a [Mention],
    hazard: Option<Hazard>,
}

impl Understood {
    /// Whether `text` has a position, a distance, a bearing or a limit that no known wording accounts for.
    pub(super) fn leaves_something(
        &self,
        text: Cursor<'_>,
        mentions: &[Mention],
        hazard: Option<Hazard>,
    ) -> bool {
        let whole = Text { mentions, hazard };
        let mut taken: HashMap<u64, usize> = HashMap::new();
        for metres in &self.distances {
            *taken.entry(metres.to_bits()).or_default() += 1;
        }
        // A diameter or a width was taken as its half.
        let mut take = |metres: f64| {
            [metres, metres / 2.0].iter().any(|metres| {
                let left = taken.get_mut(&metres.to_bits()).filter(|left| **left > 0);
                left.map(|left| *left -= 1).is_some()
            })
        };
        let (mut at, mut ahead) = (text, mentions);
        while !at.token().is_end() {
            if let [mention, later @ ..] = ahead
                && mention.span.start <= at.index
            {
                (at, ahead) = (at.at(mention.span.end.max(at.index)), later);
            } else if let Some((metres, end)) = distance::read_padded(at) {
                if !take(metres) && !whole.is_no_extent(at, metres, end) {
                    return true;
                }
                at = end;
            } else if whole.is_unread_distance(at)
                || whole.is_limit(at)
                || whole.is_bearing(at)
                || position::is_unread(at, ahead.first().map_or(usize::MAX, |next| next.span.start))
                || self.is_unused_shape(at, ahead.first())
            {
                return true;
            } else {
                at.index += 1;
            }
        }
        false
    }

    /// The word at `at` announces a shape, and none was drawn. `next` is the next place.
    fn is_unused_shape(&self, at: Cursor<'_>, next: Option<&Mention>) -> bool {
        let has_distance = || {
            (at.index.saturating_sub(9)..at.index + 9)
                .any(|index| distance::read(at.at(index)).is_some())
        };
        let is_drawn = || {
            let lead_in = self
                .lead_ins
                .get(self.lead_ins.partition_point(|range| range.end <= at.index));
            lead_in.is_some_and(|range| range.contains(&at.index))
                || next.is_some_and(|next| matches!(next.place, Place::Box(..)))
        };
        match at.token().text {
            "ARC" | "SEMICIRCULAR" | "ELLIPSE" => true,
            "RADIUS" | "CIRCLE" | "CIRCULAR" => {
                !has_distance() && !is_drawn() && !at.ahead(1).is("ROUTE")
            }
            "JOINING" | "TRACKLINE" | "CENTRELINE" | "CENTERLINE" | "POLYGON" | "CORRIDOR" => {
                !is_drawn()
            }
            "SIDE" | "SIDES" => {
                at.behind(1).is_any(&["EITHER", "EACH", "BOTH"]) && !has_distance() && !is_drawn()
            }
            _ => super::cue::bounds(at) && !is_drawn(),
        }
    }
}

impl Text<'_> {
    fn mention_at(&self, at: Cursor<'_>) -> Option<&Mention> {
        let found = self
            .mentions
            .binary_search_by_key(&at.index, |mention| mention.span.start);
        found.ok().map(|index| &self.mentions[index])
    }

    /// Known wording says that the distance from `at` to `end` is no part of where the hazard is.
    fn is_no_extent(&self, at: Cursor<'_>, metres: f64, end: Cursor<'_>) -> bool {
        let near = || {
            at.preceding(CONTEXT_TOKENS)
                .iter()
                .chain(end.following(CONTEXT_TOKENS))
        };
        let says = |words: &[&str]| near().any(|token| token.is_any(words));
        let is_radius = at
            .preceding(3)
            .iter()
            .chain(end.following(1))
            .any(|token| token.is_any(&["RADIUS", "WITHIN"]));
        if self.hazard == Some(Hazard::Weather) {
            return !is_radius && !says(&["QUADRANT", "QUADRANTS", "SEMICIRCLE"]);
        }
        let is_size = says(&[
            "LENGTH", "LONG", "TOW", "TOWING", "TOWED", "CABLE", "CABLES", "CHAIN", "STREAMER", "STREAMERS", "DEPTH", "DEPTHS", "DEEP", "HEIGHT", "HIGH",
            "ALTITUDE", "ELEVATION", "RANGE", "VISIBILITY", "VISIBLE", "FLOAT", "BELOW", "ABOVE", "SEC",
        ]) || at.behind(1).is_any(&["X", "BY"]) || end.token().is_any(&["X", "BY"]) && end.ahead(1).is_number()
            // The range of a light.
            || self.hazard == Some(Hazard::AidToNavigation) && !end.token().is_any(&["OF", "AROUND", "FROM"]) && !is_direction(end.token())
            || self.hazard == Some(Hazard::Ice) && says(&["ICEBERG", "ICEBERGS"]);
        // How far ships are asked to keep off.
        let is_berth = near().any(|token| token.resembles("BERTH") && !token.is("NORTH"))
            || says(&[
                "CLEAR",
                "CLEARANCE",
                "CPA",
                "DISTANCE",
                "AWAY",
                "ASTERN",
                "AHEAD",
                "ABEAM",
                "CLOSER",
                "APPROACH",
                "PASS",
                "PASSING",
            ])
            || metres <= NAUTICAL_MILE_METRES
                && says(&["SAFETY", "EXCLUSION", "CHANNEL", "FAIRWAY"]);
        let of_vessel = end
            .following(5)
            .iter()
            .any(|token| token.is_any(&["VESSEL", "VESSELS", "SHIP"]));
        metres < SHORTEST_METRES
            || of_vessel
                && end
                    .following(2)
                    .iter()
                    .any(|token| token.is_any(&["AROUND", "FROM", "OF", "TO"]))
            || (is_size || is_berth) && (!is_radius || metres <= NAUTICAL_MILE_METRES)
            || self.is_locality(end)
    }

    /// A quantity or its unit could not be read, as in `WITHIN 5 DEGREES` or `HALF A MILE`.
    fn is_unread_distance(&self, at: Cursor<'_>) -> bool {
        let next = at.on(1);
        let is_time = next
            .following(4)
            .iter()
            .any(|token| token.is_any(&["HOURS", "HRS", "HR", "H", "DAYS", "MINUTES", "UTC", "Z"]));
        at.token().is("WITHIN")
            && next.token().is_number()
            && !is_time
            && distance::read_padded(next).is_none()
            && self.mention_at(next).is_none()
            || at.token().is_any(&["MILE", "MILES", "NM"])
                && self.hazard != Some(Hazard::Weather)
                && at
                    .preceding(5)
                    .iter()
                    .chain(at.following(3))
                    .any(|token| token.is_any(&["WITHIN", "AROUND", "OF", "SIDE"]))
                && !self.is_no_extent(at, f64::MAX, at.on(1))
    }

    /// `5 NM SOUTH OF CAPE FABLE`, with the distance ending at `end`, only describes a position that the text gives too.
    fn is_locality(&self, mut end: Cursor<'_>) -> bool {
        let start = end.index;
        while end.index < start + 6
            && (is_direction(end.token())
                || end.token().is_any(&["-", "TO", "THE", "OFF", "OFFSHORE"]))
        {
            end.index += 1;
        }
        let is_placed = end.index > start;
        end.skip(&["OF", "FROM", "THE"]);
        let is_point = self.mention_at(end).is_some()
            || end
                .token()
                .is_any(&["POSITION", "PSN", "POS", "POINT", "THIS", "LINE"]);
        is_placed && !is_point && !self.mentions.is_empty()
    }

    /// An open limit starts at `at`, such as `NORTH OF 65N` or `EAST OF A LINE`.
    fn is_limit(&self, at: Cursor<'_>) -> bool {
        let mut end = at.on(2);
        if at.token().is("COAST") && at.preceding(2).iter().any(|token| token.is("BETWEEN")) {
            return at.following(5).iter().any(names_line) && at.ahead(1).is("AND");
        }
        if !at.ahead(1).is("OF") || !is_direction(at.token()) {
            return false;
        }
        // An article, in any language.
        end.index += usize::from(
            end.token().is_word() && end.token().text.len() <= 3 && !names_line(end.token()),
        );
        end.skip(&[
            "'",
            "STRAIGHT",
            "IMAGINARY",
            "FOLLOWING",
            "POSITION",
            "PSN",
            "POINT",
            ":",
        ]);
        match self.mention_at(end) {
            Some(mention) => !matches!(mention.place, Place::Box(..)),
            None => {
                names_line(end.token())
                    && !end
                        .ahead(1)
                        .is_any(&["ISLAND", "ISLANDS", "BEACH", "SAND", "POINT"])
                    || position::is_coordinate(end)
            }
        }
    }

    /// A bearing starts at `at` that helps to say where the hazard is. A course, or the sector of a light, does not.
    fn is_bearing(&self, at: Cursor<'_>) -> bool {
        let says = |words: &[&str]| {
            (at.preceding(CONTEXT_TOKENS)
                .iter()
                .chain(at.following(CONTEXT_TOKENS)))
            .any(|token| token.is_any(words))
        };
        let is_angle = at.ahead(1).is_any(&["DEG", "DEGS", "DEGREES", "°"])
            && !at.ahead(2).is_any(&["C", "CELSIUS"])
            || at.preceding(2).iter().any(|token| {
                token.is_any(&[
                    "BEARING", "BEARINGS", "BRG", "AZIMUTH", "AZIMUTHS", "RADIAL", "RADIALS",
                    "SECTOR",
                ])
            }) && at.token().text.len() == 3;
        at.token()
            .digits(1, 3)
            .is_some_and(|degrees| degrees <= 360)
            && is_angle
            && !matches!(self.hazard, Some(Hazard::Weather | Hazard::AidToNavigation))
            && !says(&[
                "COURSE",
                "HEADING",
                "COG",
                "DRIFTING",
                "DRIFTS",
                "DIRECTION",
                "MOVING",
                "KNOTS",
                "KTS",
                "KT",
                "LIST",
                "LISTING",
                "TEMPERATURE",
            ])
    }
}
