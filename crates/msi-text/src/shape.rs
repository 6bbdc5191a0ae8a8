//! Decides which positions make a point, a line, an area or a circle.

mod cue;
mod distance;
mod link;

use crate::LonLat;
use crate::outline::Drawing;
use crate::position::{Mention, Place};
use crate::token::{Cursor, Token};
use cue::Cue;
use link::{Label, Link};

/// Tokens of unknown words within which a further position still belongs to the outline before them.
const INTERRUPTION_TOKENS: usize = 6;

/// Tokens that the heading of an item, such as `B. 0800Z TO 1200Z DAILY 12 JUN`, may take up.
const ITEM_HEADING_TOKENS: usize = 40;

/// A position of a list, and what leads to it.
#[derive(Debug, Clone, Copy)]
struct Stop {
    /// None if it is damaged.
    position: Option<LonLat>,
    link: Link,
    /// The indexes of its first token and of the one after its last.
    start: usize,
    end: usize,
}

impl Stop {
    fn label(&self) -> Option<Label> {
        match self.link {
            Link::Label(label) => Some(label),
            _ => None,
        }
    }
}

/// Positions with no prose between them.
struct Run<'a> {
    stops: Vec<Stop>,
    /// The token after the previous run.
    lead_in: Cursor<'a>,
    cue: Option<Cue>,
}

pub(crate) fn draw(text: Cursor<'_>, mentions: &[Mention]) -> Drawing {
    let mut drawing = Drawing::default();
    let mut runs: Vec<Run<'_>> = Vec::new();
    let mut after = text;
    for mention in mentions {
        let (start, end) = (mention.span.start, mention.span.end);
        drawing.partial |= mention.place == Place::Damaged;
        if let Place::Box(corner, opposite) = mention.place {
            drawing.parallels_and_meridians(corner, opposite);
        } else {
            let link = Link::read(after, start);
            let mut stop = Stop {
                position: mention.position(),
                link,
                start,
                end,
            };
            match runs
                .last_mut()
                .filter(|run| link != Link::Prose && run.end() == after.index)
            {
                Some(run) => run.stops.push(stop),
                None => {
                    stop.link = Label::closing(after.until(start)).map_or(Link::Prose, Link::Label);
                    runs.push(Run {
                        stops: vec![stop],
                        lead_in: after,
                        cue: Cue::before(after, start),
                    });
                }
            }
        }
        after = text.at(end);
    }

    let mut inherited = None;
    let mut interrupted = false;
    for (index, run) in runs.iter().enumerate() {
        let next = runs.get(index + 1);
        let cue = run.cue.or(inherited.filter(|cue| match cue {
            // An item with words of its own may have a radius of its own.
            Cue::Circle(_) => {
                run.is_further_item()
                    && run.lead_in().len() <= INTERRUPTION_TOKENS
                    && !run.lead_in().iter().any(Token::in_doubt)
            }
            _ => interrupted || run.is_further_item() || run.has_title(),
        }));
        let resumed = interrupted;
        interrupted = matches!(cue, Some(Cue::Area { .. } | Cue::Line { .. } | Cue::Ends))
            && next.is_some_and(|next| next.resumes_outline(run));
        inherited = cue;
        let limit = next.map_or(usize::MAX - 1, |next| next.stops[0].start);
        run.draw(
            cue.unwrap_or(Cue::Points),
            resumed,
            interrupted,
            limit,
            &mut drawing,
        );
    }
    drawing
}

impl<'a> Run<'a> {
    fn end(&self) -> usize {
        self.stops.last().map_or(0, |stop| stop.end)
    }

    fn lead_in(&self) -> &'a [Token<'a>] {
        self.lead_in.until(self.stops[0].start)
    }

    /// It is `B.` or a later item under the words that announced `A.`.
    fn is_further_item(&self) -> bool {
        let mut at = self.lead_in;
        at.skip(&[".", ",", ";", "AND", "("]);
        let opens = at.token().is_letter() && at.ahead(1).is_any(&[".", ")", ":"]);
        let heads_list = self
            .lead_in()
            .iter()
            .rfind(|token| !token.is_mark())
            .is_some_and(|last| last.is_letter() && last.starts_line())
            && self.stops.len() > 2
            && self.stops[1].label().is_none();
        self.lead_in().len() <= ITEM_HEADING_TOKENS && (opens || heads_list)
    }

    /// It is a list under a short name of its own, after the full stop of the one before.
    fn has_title(&self) -> bool {
        let gap = self.lead_in();
        let title = |token: &Token<'_>| {
            token.is_any(&[".", "-", ":"]) || token.is_word() && !link::is_debris(token)
        };
        self.stops.len() > 2
            && gap.len() <= INTERRUPTION_TOKENS
            && self.lead_in.token().is(".")
            && gap.iter().all(title)
    }

    /// Only an arc, or a few words that make no sense, part it from the outline before it.
    fn resumes_outline(&self, before: &Self) -> bool {
        let gap = self.lead_in();
        let arc = gap
            .iter()
            .take(INTERRUPTION_TOKENS)
            .any(|token| token.is("ARC"));
        let words = gap.iter().filter(|token| !token.is_mark()).count();
        let heading =
            gap.iter().any(|token| token.is(":")) || self.is_further_item() || self.has_title();
        let damaged = [before.stops.last(), self.stops.first()]
            .into_iter()
            .flatten()
            .any(|stop| stop.position.is_none());
        let reach = INTERRUPTION_TOKENS * if damaged { 3 } else { 1 };
        let garbled = damaged || gap.iter().any(|token| token.in_doubt());
        let next_corner = self
            .stops
            .get(1)
            .is_some_and(|second| second.label().is_some())
            && self.stops[0].label().is_some_and(|label| !label.is_first());
        arc || self.cue.is_none()
            && (words <= reach && (garbled || !heading) || next_corner && self.is_further_item())
    }

    /// `resumed` and `interrupted` say that the outline begins before the run or goes on after it.
    fn draw(
        &self,
        cue: Cue,
        resumed: bool,
        interrupted: bool,
        limit: usize,
        drawing: &mut Drawing,
    ) {
        let text = self.lead_in;
        let shapes = match cue {
            Cue::Points | Cue::Circle(_) => vec![&self.stops[..]],
            _ => split(&self.stops, cue),
        };
        for (index, stops) in shapes.iter().enumerate() {
            let (first, last) = (index == 0, index + 1 == shapes.len());
            let end = text.at(stops[stops.len() - 1].end);
            let positions: Vec<_> = stops.iter().filter_map(|stop| stop.position).collect();
            let whole = positions.len() == stops.len()
                && !(first && (resumed || link::debris_precedes(self.lead_in())))
                && !(last && (interrupted || link::debris_follows(end)))
                && !skips_a_label(stops)
                // A damaged position at the seam may belong to the shape on either side.
                && (first || shapes[index - 1].last().is_some_and(|stop| stop.position.is_some()))
                && (last || shapes[index + 1][0].position.is_some());
            match (cue, &positions[..]) {
                // After the centre of an arc, the outline's corners go on.
                (Cue::Circle(metres), _) if self.lead_in().iter().any(|token| token.is("ARC")) => {
                    stops[0]
                        .position
                        .iter()
                        .for_each(|centre| drawing.circle(*centre, metres));
                    drawing.points(&positions[usize::from(stops[0].position.is_some())..]);
                    drawing.partial = true;
                }
                (Cue::Circle(metres), _) => positions
                    .iter()
                    .for_each(|centre| drawing.circle(*centre, metres)),
                (Cue::Points | Cue::Area { certain: false } | Cue::Ends, &[centre])
                    if stops.len() == 1 && last =>
                {
                    match Cue::radius_after(end, limit) {
                        Some(metres) => drawing.circle(centre, metres),
                        None => drawing.points(&positions),
                    }
                }
                (Cue::Points, _) => drawing.points(&positions),
                _ if !whole => {
                    drawing.points(&positions);
                    drawing.partial = true;
                }
                (Cue::Area { certain }, [_, _, _, ..]) => {
                    drawing.area(&positions, certain);
                    // The arc that closes it bulges beyond the corners.
                    drawing.partial |= end
                        .following(INTERRUPTION_TOKENS)
                        .iter()
                        .any(|token| token.is("ARC"));
                }
                (Cue::Line { margin }, [_, _, ..]) => drawing.line(&positions, margin),
                (Cue::Ends | Cue::Area { certain: false }, [_, _, ..])
                    if is_stretch(text.at(self.stops[0].start), stops) =>
                {
                    drawing.line(&positions, None)
                }
                _ => {
                    drawing.points(&positions);
                    drawing.partial |= first && matches!(cue, Cue::Area { certain: true });
                }
            }
        }
    }
}

/// `BETWEEN` one position `AND` another, or `FROM` one `TO` the next.
fn is_stretch(run: Cursor<'_>, stops: &[Stop]) -> bool {
    let between = run.preceding(10).iter().any(|token| token.is("BETWEEN"));
    between
        || stops[1..].iter().all(|stop| stop.link == Link::To)
        || stops.len() == 2 && run.at(stops[0].end).token().is("AND") && stops[0].label().is_some()
}

/// Corners `A`, `B` and `D` lack one.
fn skips_a_label(stops: &[Stop]) -> bool {
    stops.windows(2).any(|pair| {
        let steps = || pair[1].label()?.steps_after(pair[0].label()?);
        // An alphabet of labels may leave out I.
        steps()
            .is_some_and(|steps| steps == 2 && pair[1].label() != Some(Label::Letter('J'.into())))
    }) || stops.len() > 2
        && stops[1].label().is_some()
        && stops[0].label().is_some_and(Label::is_second)
}

/// Cuts a run into its shapes. Labels name the corners if most positions have one, and else the shapes.
fn split(stops: &[Stop], cue: Cue) -> Vec<&[Stop]> {
    let labelled = stops.iter().filter(|stop| stop.label().is_some()).count();
    let corner_labels = labelled * 3 >= stops.len() * 2;
    let fewest = if matches!(cue, Cue::Area { .. }) {
        3
    } else {
        2
    };
    let plain = |stops: &[Stop]| {
        stops.len() == fewest - 1
            && stops
                .iter()
                .all(|stop| matches!(stop.link, Link::Next | Link::To))
    };
    let mut shapes = Vec::new();
    let mut start = 0;
    for (index, stop) in stops.iter().enumerate().skip(1) {
        let (length, previous) = (index - start, &stops[index - 1]);
        let closed = matches!(cue, Cue::Area { .. })
            && length > 3
            && previous.position.is_some()
            && previous.position == stops[start].position;
        let starts_anew = match (stop.link, previous.label()) {
            (Link::Label(label), Some(earlier)) if corner_labels => {
                length >= fewest
                    && label.steps_after(earlier).is_none()
                    && stop.position != stops[start].position
            }
            // A stray figure or letter in a plain list is damage, not the label of a shape.
            (Link::Label(label), _) => {
                !corner_labels
                    && (stops[start].label().is_some() && length >= fewest
                        || stops[start]
                            .label()
                            .is_some_and(|first| label.steps_after(first) == Some(1)))
            }
            (Link::Pause, _) if cue != Cue::Ends => {
                length >= fewest
                    && previous.link != Link::Pause
                    && plain(stops.get(index + 1..index + fewest).unwrap_or_default())
            }
            // `BETWEEN A AND B, C AND D`
            _ => {
                cue == Cue::Ends
                    && length == 2
                    && previous.link != Link::Next
                    && stops
                        .get(index + 1)
                        .is_some_and(|next| next.link == previous.link)
                    && (stop.link != Link::To)
            }
        };
        if closed || starts_anew {
            shapes.push(&stops[start..index]);
            start = index;
        }
    }
    shapes.push(&stops[start..]);
    shapes
}
