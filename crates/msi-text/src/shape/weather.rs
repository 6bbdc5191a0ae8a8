//! Highs, lows and tropical cyclones. A centre is no hazard: its winds are.

use super::cue::Cue;
use super::reach::names_centre;
use super::run::Run;
use super::unread::Understood;
use crate::outline::Drawing;
use crate::token::{Cursor, Token};
use crate::{LonLat, distance};

/// Words before a position that say what lies there, at most.
const NAMING_WORDS: usize = 14;

/// Degrees from one position of a cyclone to the next, at most.
const LONGEST_STEP: f64 = 15.0;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    Cyclone,
    /// A high or a low.
    Pressure,
}

struct System {
    kind: Kind,
    /// Where it is and is forecast to be, and how far its winds reach there, in metres.
    centres: Vec<(LonLat, Option<f64>)>,
}

/// What a distance after a centre measures.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Topic {
    Wind,
    /// How well the centre is known, or the size of the eye.
    Centre,
    /// Seas, rain and the like.
    Other,
}

fn kind(at: Cursor<'_>) -> Option<Kind> {
    match at.token().text {
        "HURRICANE" if at.ahead(1).is("FORCE") => None,
        "HURRICANE" | "TYPHOON" | "CYCLONE" | "TROPICAL" | "SUBTROPICAL" => Some(Kind::Cyclone),
        "LOW" | "DEPRESSION" | "STORM"
            if at
                .preceding(3)
                .iter()
                .any(|token| token.is_any(&["TROPICAL", "REMNANT"])) =>
        {
            Some(Kind::Cyclone)
        }
        "LOW" | "LOWS" | "HIGH" | "DEPRESSION" | "ANTICYCLONE" | "RIDGE" | "CNTR" => {
            Some(Kind::Pressure)
        }
        _ => None,
    }
}

/// Draws the runs that are centres of systems, and takes them out of `runs`.
pub(super) fn draw_systems(
    runs: &mut Vec<Run<'_>>,
    drawing: &mut Drawing,
    understood: &mut Understood,
) {
    let mut systems: Vec<System> = Vec::new();
    let centres: Vec<_> = (runs.iter())
        .filter(|run| is_centre(run) || is_request(run))
        .map(|run| run.stops[0].start)
        .collect();
    runs.retain(|run| {
        let says = |words: &[&str]| {
            run.last_words(NAMING_WORDS)
                .any(|token| token.is_any(words))
        };
        if is_request(run) {
            understood.distances.extend(run.cue.and_then(Cue::distance));
            return false;
        }
        let start = run.lead_in.at(run.stops[0].start);
        let named = (run.lead_in.onwards().take(run.lead_in().len()))
            .filter_map(kind)
            .last();
        let has_pressure = || {
            start
                .preceding(8)
                .iter()
                .chain(start.following(16))
                .any(|token| token.is_any(&["HPA", "MB"]))
        };
        let earlier = systems.last().map(|system| system.kind);
        let Some(kind) = named
            .or(earlier)
            .or(has_pressure().then_some(Kind::Pressure))
            .filter(|_| is_centre(run))
        else {
            return true;
        };
        understood.distances.extend(run.cue.and_then(Cue::distance));
        let next = centres.get(centres.partition_point(|&other| other <= start.index));
        let radius = wind_radius(
            start.at(run.end()),
            next.copied().unwrap_or(usize::MAX),
            understood,
        );
        // An earlier position, or the same one again.
        let is_past = run
            .last_words(4)
            .any(|token| token.is_any(&["WAS", "REPEAT", "PREVIOUS"]));
        for position in run.stops.iter().filter_map(|stop| stop.position) {
            let goes_on = named.is_none()
                || is_past
                || says(&["FORECAST", "FORECASTS", "VALID", "OUTLOOK", "EXPECTED"]);
            match systems
                .last_mut()
                .filter(|system| system.kind == kind && goes_on && system.is_near(position))
            {
                Some(_) if is_past && radius.is_none() => {}
                Some(system) => system.centres.push((position, radius)),
                None => systems.push(System {
                    kind,
                    centres: vec![(position, radius)],
                }),
            }
        }
        false
    });
    systems.iter().for_each(|system| system.draw(drawing));
}

/// Ships that near are asked for their observations.
fn is_request(run: &Run<'_>) -> bool {
    matches!(run.cue, Some(Cue::Circle(_)))
        && run
            .last_words(NAMING_WORDS)
            .any(|token| token.is_any(&["REPORTS", "OBSERVATIONS", "OBS"]))
}

fn is_centre(run: &Run<'_>) -> bool {
    let locates = |token: &Token<'_>| {
        token.is_any(&["POSITION", "LOCATED", "ACCURATE"]) || names_centre(token)
    };
    match run.cue {
        Some(Cue::Points) => true,
        Some(Cue::Line { margin: None }) => {
            run.stops.len() == 1
                && run
                    .last_words(3)
                    .any(|token| token.is_any(&["LOW", "HIGH", "HPA"]))
        }
        Some(Cue::Line { .. } | Cue::Area { certain: true }) => false,
        // `POSITION: WITHIN 15 NM OF` is how well the centre is known. The other radii are those of the last centre.
        Some(Cue::Circle(_)) => {
            let mut words = run
                .last_words(NAMING_WORDS)
                .skip_while(|token| !token.is("WITHIN"));
            run.stops.len() == 1
                && (words.nth(1).is_some_and(locates)
                    || !run
                        .last_words(6)
                        .any(|token| token.is_any(&["OF", "AROUND"]) || names_centre(token)))
        }
        _ => run.stops.len() == 1,
    }
}

/// How far the winds of a centre reach in any direction, by the words from `start` up to the index `limit`.
fn wind_radius(start: Cursor<'_>, limit: usize, understood: &mut Understood) -> Option<f64> {
    let (mut topic, mut resume, mut widest) = (Topic::Wind, 0, None::<f64>);
    for at in start.onwards().take(limit - start.index) {
        let token = at.token();
        if kind(at) == Some(Kind::Pressure)
            && at.ahead(1).digits(3, 4).is_some()
            && !at.behind(1).is_any(&["OF", "THE"])
        {
            break;
        }
        let ends_sentence = token.is(".") && !at.behind(1).is(".") && !at.ahead(1).glued();
        topic = match token.text {
            "WIND" | "WINDS" | "KT" | "KTS" | "KNOT" | "KNOTS" | "GALE" | "GALES" => Topic::Wind,
            "ACCURATE" | "ACCURACY" | "UNCERTAINTY" | "EYE" | "ERRORS" => Topic::Centre,
            "SEAS" | "SWELL" | "CONVECTION" | "RAIN" | "SHOWERS" | "THUNDERSTORMS"
            | "VISIBILITY" | "VIS" | "FOG" | "REPORTS" => Topic::Other,
            _ if ends_sentence
                || token.starts_line() && topic == Topic::Centre && !token.is_number() =>
            {
                Topic::Wind
            }
            _ => topic,
        };
        let found = distance::read_padded(at)
            .or_else(|| quadrant(at))
            .filter(|_| at.index >= resume && topic != Topic::Other);
        let Some((metres, end)) = found.filter(|(_, end)| is_from_centre(*end)) else {
            continue;
        };
        resume = end.index;
        understood.distances.push(metres);
        let is_likelihood = end
            .following(6)
            .iter()
            .any(|token| token.is_any(&["%", "PERCENT", "PROBABILITY"]));
        if topic == Topic::Wind && !is_likelihood {
            widest = Some(widest.map_or(metres, |widest| widest.max(metres)));
        }
    }
    widest
}

/// `160NE` or `NE: 160`, which are in miles.
fn quadrant(at: Cursor<'_>) -> Option<(f64, Cursor<'_>)> {
    const QUADRANTS: &[&str] = &["NE", "SE", "SW", "NW"];
    let miles = at.token().digits(2, 3).filter(|miles| *miles > 0)?;
    let follows = at.behind(1).is(":") && at.behind(2).is_any(QUADRANTS);
    let leads = at.ahead(1).is_any(QUADRANTS) && at.ahead(1).glued();
    (follows || leads).then(|| (f64::from(miles) * distance::NAUTICAL_MILE_METRES, at.on(1)))
}

/// The distance that ends at `end` is not one from a front, a line or a position.
fn is_from_centre(mut end: Cursor<'_>) -> bool {
    if end.token().is("RADIUS") && end.token().starts_line() {
        return true;
    }
    end.skip(&[
        "RADIUS", "N", "S", "E", "W", "NE", "SE", "SW", "NW", "NORTH", "SOUTH", "EAST", "WEST",
        "EITHER", "SIDE",
    ]);
    if !end.eat(&["OF"]) {
        return true;
    }
    end.eat(&["THE"]);
    names_centre(end.token()) || kind(end).is_some() || end.ahead(1).is_any(&["%", "PERCENT"])
}

impl System {
    fn is_near(&self, [lon, lat]: LonLat) -> bool {
        self.centres
            .last()
            .is_some_and(|([last_lon, last_lat], _)| {
                let east = (lon - last_lon + 540.0) % 360.0 - 180.0;
                east.hypot(lat - last_lat) <= LONGEST_STEP
            })
    }

    fn draw(&self, drawing: &mut Drawing) {
        // `LOW 54N 30W EXPECTED 51N 31W. GALES WITHIN 300 MILES` gives one radius for both.
        let first = self
            .centres
            .iter()
            .enumerate()
            .find_map(|(index, centre)| Some((index, centre.1?)));
        let radius = |index: usize| {
            self.centres[index]
                .1
                .or(first.filter(|first| index < first.0).map(|first| first.1))
        };
        let winds: Vec<_> = (self.centres.iter().enumerate())
            .filter_map(|(index, centre)| Some((centre.0, radius(index)?)))
            .collect();
        winds
            .iter()
            .for_each(|&(centre, metres)| drawing.circle(centre, metres));
        if self.kind == Kind::Cyclone {
            let track: Vec<_> = self.centres.iter().map(|centre| centre.0).collect();
            winds
                .windows(2)
                .for_each(|leg| drawing.swath(leg[0], leg[1]));
            drawing.line(&track, None);
            drawing.points(&track[..1]);
            drawing.partial |= winds.is_empty();
        }
    }
}
