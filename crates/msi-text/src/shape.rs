//! Decides which positions make a point, a line, an area or a circle.

mod cue;
mod link;
mod reach;
mod run;
mod split;
mod unread;
mod weather;

use self::cue::Cue;
use self::link::Link;
use self::run::{Run, Stop};
use self::unread::Understood;
use crate::outline::Drawing;
use crate::position::{Mention, Place};
use crate::token::{Cursor, Token};
use crate::{Hazard, LonLat};

/// Tokens of unknown words within which a further position still belongs to the outline before them.
const INTERRUPTION_TOKENS: usize = 6;

struct Shapes<'a> {
    text: Cursor<'a>,
    hazard: Option<Hazard>,
    drawing: Drawing,
    understood: Understood,
    /// The last run had its radius after it, in the words that lead to the next.
    had_radius_after: bool,
}

/// What the text describes. The drawing is `partial` unless known wording accounts for all of it.
pub(crate) fn draw(text: Cursor<'_>, mentions: &[Mention], hazard: Option<Hazard>) -> Drawing {
    let mut shapes = Shapes {
        text,
        hazard,
        drawing: Drawing::default(),
        understood: Understood::default(),
        had_radius_after: false,
    };
    for mention in mentions {
        match mention.place {
            Place::Damaged => shapes.drawing.partial = true,
            Place::Box(corner, opposite) => {
                shapes.drawing.parallels_and_meridians(corner, opposite)
            }
            Place::Position(_) => {}
        }
    }
    let mut runs = run::read(text, mentions);
    if hazard == Some(Hazard::Weather) {
        weather::draw_systems(&mut runs, &mut shapes.drawing, &mut shapes.understood);
    }
    let mut inherited = None;
    let mut interrupted = false;
    for (index, run) in runs.iter().enumerate() {
        let next = runs.get(index + 1);
        let cue = run
            .cue
            .or(inherited.filter(|cue| run.inherits(*cue, interrupted)));
        let resumed = interrupted;
        interrupted = matches!(cue, Some(Cue::Area { .. } | Cue::Line { .. } | Cue::Ends))
            && next.is_some_and(|next| next.resumes_outline(run));
        inherited = cue;
        let is_alone = runs.len() == 1;
        let cue = shapes.settle(run, cue, is_alone);
        shapes.draw_run(run, cue, [resumed, interrupted]);
    }
    shapes.drawing.partial |= shapes.understood.leaves_something(text, mentions, hazard);
    shapes.drawing
}

impl Shapes<'_> {
    fn is_at_points(&self) -> bool {
        self.hazard.is_some_and(Hazard::is_at_points)
    }

    /// The shape of `run`, given the `cue` before it and the words after it. It `is_alone` if the text has no other.
    fn settle(&mut self, run: &Run<'_>, cue: Option<Cue>, is_alone: bool) -> Cue {
        let (after, single) = (self.text.at(run.end()), run.stops.len() == 1);
        let radius_after = reach::radius_after(after, run.limit).filter(|_| single);
        let is_borrowed = std::mem::take(&mut self.had_radius_after)
            && matches!(cue, Some(Cue::Circle(_)))
            && radius_after.is_some();
        let cue = cue.filter(|_| !is_borrowed);
        self.understood
            .distances
            .extend(run.cue.and_then(Cue::distance).filter(|_| !is_borrowed));
        let settled = match cue {
            Some(Cue::Line { margin: None }) if !single => {
                let margin = reach::margin_after(after, run.limit).filter(|_| !run.is_channel());
                self.understood.distances.extend(margin);
                return Cue::Line { margin };
            }
            // `DEEP WATER ROUTE. WRECK IN`
            Some(Cue::Line { margin: None }) if run.is_placed() => Cue::Points,
            None | Some(Cue::Points | Cue::Area { certain: false } | Cue::Ends)
                if run.is_closed() =>
            {
                Cue::Area { certain: true }
            }
            None | Some(Cue::Points | Cue::Area { certain: false } | Cue::Ends)
                if single || cue == Some(Cue::Points) =>
            {
                self.had_radius_after = radius_after.is_some();
                let radius =
                    radius_after.or_else(|| is_alone.then(|| reach::only_radius(self.text))?);
                self.understood.distances.extend(radius);
                radius.map_or(Cue::Points, Cue::Circle)
            }
            Some(cue) => cue,
            // The words are too far away to be sure of, but an area is the safer guess.
            None if run.stops.len() > 2 && run.follows_area() => {
                self.drawing.partial = true;
                Cue::Area { certain: false }
            }
            // Work that has no other words for its positions is most often done along them.
            None if run.is_bare_list()
                && !run.follows_object()
                && (self.hazard == Some(Hazard::Works) || run.follows_area()) =>
            {
                self.drawing.partial = true;
                Cue::Line { margin: None }
            }
            None => Cue::Points,
        };
        if settled == Cue::Points {
            self.drawing.partial |= !run.is_points(cue, self.hazard, is_alone);
        }
        settled
    }

    /// `open` says that the outline begins before the run, and that it goes on after it.
    fn draw_run(&mut self, run: &Run<'_>, cue: Cue, open: [bool; 2]) {
        if cue != Cue::Points {
            self.understood.lead_ins.push(run.lead_in.index..run.end());
        }
        let shapes = match cue {
            Cue::Points | Cue::Circle(_) => vec![&run.stops[..]],
            _ => split::split(&run.stops, cue),
        };
        for (index, stops) in shapes.iter().enumerate() {
            let (first, last) = (index == 0, index + 1 == shapes.len());
            let end = self.text.at(stops[stops.len() - 1].end);
            let positions: Vec<_> = stops.iter().filter_map(|stop| stop.position).collect();
            let whole = positions.len() == stops.len()
                && !(first && (open[0] || link::debris_precedes(run.lead_in())))
                && !(last && (open[1] || link::debris_follows(end)))
                && !split::skips_a_label(stops)
                // A damaged position at the seam may belong to the shape on either side.
                && (first || shapes[index - 1].last().is_some_and(|stop| stop.position.is_some()))
                && (last || shapes[index + 1][0].position.is_some());
            match cue {
                Cue::Points => self.drawing.points(&positions),
                // After the centre of an arc, the outline's corners go on.
                Cue::Circle(metres) if run.lead_in().iter().any(|token| token.is("ARC")) => {
                    let centre = stops[0].position;
                    centre
                        .iter()
                        .for_each(|centre| self.drawing.circle(*centre, metres));
                    self.drawing
                        .points(&positions[usize::from(centre.is_some())..]);
                    self.drawing.partial = true;
                }
                Cue::Circle(metres) => positions
                    .iter()
                    .for_each(|centre| self.drawing.circle(*centre, metres)),
                _ if whole => self.outline(run, cue, stops, &positions),
                _ => {
                    self.drawing.points(&positions);
                    self.drawing.partial = true;
                }
            }
        }
    }

    /// An area or a line of which every position was read.
    fn outline(&mut self, run: &Run<'_>, cue: Cue, stops: &[Stop], positions: &[LonLat]) {
        let after = self.text.at(stops[stops.len() - 1].end);
        let follows_coast = stops.iter().any(|stop| stop.link == Link::Coast);
        let ends_at_coast = link::coast_follows(after);
        self.drawing.partial |=
            matches!(cue, Cue::Area { .. }) && !ends_at_coast && link::goes_on_in_words(after);
        match (cue, positions) {
            (Cue::Area { .. }, [_, _, ..]) if follows_coast || ends_at_coast => {
                self.drawing.area_along_coast(positions)
            }
            (Cue::Area { .. }, [_, _, _, ..]) => self.drawing.area(positions),
            (Cue::Area { .. }, &[corner, opposite]) if run.names_opposite_corners() => {
                self.drawing.parallels_and_meridians(corner, opposite)
            }
            (Cue::Line { margin }, [_, _, ..]) => self.drawing.line(positions, margin),
            (Cue::Ends | Cue::Area { certain: false }, [_, _, ..]) if run.is_stretch(stops) => {
                self.drawing.line(positions, None);
                // An area between two positions has a width that nobody gave.
                self.drawing.partial |= cue != Cue::Ends;
                // `BETWEEN` three or more may as well be inside them, unless the work is along them.
                let is_route = stops[1..].iter().all(|stop| stop.link == Link::To)
                    || self.hazard == Some(Hazard::Works);
                self.drawing.partial |= stops.len() > 2 && !is_route;
            }
            _ => {
                self.drawing.points(positions);
                let is_certain = matches!(
                    cue,
                    Cue::Area { certain: true } | Cue::Line { margin: Some(_) }
                );
                self.drawing.partial |= is_certain || !self.is_at_points();
            }
        }
    }
}

/// Words between two positions, but for those of times and labels.
fn is_prose(token: &Token<'_>) -> bool {
    token.is_word() && !token.is_letter() && !crate::period::is_time_word(token)
}
