//! Lists of positions, and how each stands to the words around it.

use super::cue::{self, Cue};
use super::link::{self, Label, Link};
use super::{INTERRUPTION_TOKENS, is_prose, reach};
use crate::position::{Mention, Place};
use crate::token::{Cursor, Token};
use crate::{Hazard, LonLat, distance};

/// Tokens that the heading of an item, such as `B. 0800Z TO 1200Z DAILY 12 JUN`, may take up.
const ITEM_HEADING_TOKENS: usize = 40;

/// A position of a list, and what leads to it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Stop {
    /// None if it is damaged.
    pub(super) position: Option<LonLat>,
    pub(super) link: Link,
    /// The indexes of its first token and of the one after its last.
    pub(super) start: usize,
    pub(super) end: usize,
}

impl Stop {
    pub(super) fn label(&self) -> Option<Label> {
        match self.link {
            Link::Label(label) => Some(label),
            _ => None,
        }
    }
}

/// Words in the name of one corner, such as `NORTH EAST CORNER`, at most.
const CORNER_NAME_WORDS: usize = 3;

/// Words that say that something lies at the position after them.
const PLACING: &[&str] = &[
    "IN", "AT", "NEAR", "VICINITY", "POSITION", "POS", "POSN", "PSN",
];

/// Positions with no prose between them.
pub(super) struct Run<'a> {
    pub(super) stops: Vec<Stop>,
    /// The token after the previous run.
    pub(super) lead_in: Cursor<'a>,
    pub(super) cue: Option<Cue>,
    /// The index at which the next run's positions start.
    pub(super) limit: usize,
}

pub(super) fn read<'a>(text: Cursor<'a>, mentions: &[Mention]) -> Vec<Run<'a>> {
    let mut runs: Vec<Run<'_>> = Vec::new();
    let mut after = text;
    // The last run's positions are each named by a few words.
    let mut named = false;
    for mention in mentions {
        let (start, end) = (mention.span.start, mention.span.end);
        if !matches!(mention.place, Place::Box(..)) {
            let link = Link::read(after, start);
            let stop = |link| Stop {
                position: mention.position(),
                link,
                start,
                end,
            };
            match runs.last_mut().filter(|run| run.end() == after.index) {
                Some(run) if link != Link::Prose => run.stops.push(stop(link)),
                Some(run)
                    if (named || run.stops.len() == 1) && run.goes_on_over(after.until(start)) =>
                {
                    named = true;
                    run.stops.push(stop(Link::Next));
                }
                _ => {
                    named = false;
                    if let Some(run) = runs.last_mut() {
                        run.limit = start;
                    }
                    runs.push(Run {
                        stops: vec![stop(
                            Label::closing(after.until(start)).map_or(Link::Prose, Link::Label),
                        )],
                        lead_in: after,
                        cue: Cue::before(after, start),
                        limit: usize::MAX - 1,
                    });
                }
            }
        }
        after = text.at(end);
    }
    runs
}

impl<'a> Run<'a> {
    pub(super) fn end(&self) -> usize {
        self.stops.last().map_or(0, |stop| stop.end)
    }

    pub(super) fn lead_in(&self) -> &'a [Token<'a>] {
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
            token.is_any(&[".", "-", ":"])
                || token.digits(1, 2).is_some()
                || token.is_word() && !link::is_debris(token)
        };
        self.stops.len() > 2
            && gap.len() <= INTERRUPTION_TOKENS
            && self.lead_in.token().is(".")
            && gap.iter().all(title)
    }

    /// Only an arc, or a few words that make no sense, part it from the outline before it.
    pub(super) fn resumes_outline(&self, before: &Self) -> bool {
        let gap = self.lead_in();
        let arc = gap
            .iter()
            .take(INTERRUPTION_TOKENS)
            .any(|token| token.is("ARC"));
        let words = gap.iter().filter(|token| !token.is_mark()).count();
        // `LEAST DEPTH 2.7 METRES IN` leads to a position of its own.
        let places = gap.last().is_some_and(|token| token.is_any(PLACING));
        let heading = places
            || gap.iter().any(|token| token.is(":"))
            || self.is_further_item()
            || self.has_title();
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

    /// `gap` only names the next corner of an outline, as in `NORTH TIP:`.
    fn goes_on_over(&self, gap: &[Token<'_>]) -> bool {
        let is_name = |token: &Token<'_>| {
            !link::is_debris(token) && !cue::names_area(token) && !cue::names_object(token)
        };
        let words = gap.iter().filter(|token| !token.is_mark()).count();
        // A label may have an underscore of its own, and is too short to be a damaged position.
        let is_label = matches!(gap, [label, colon] if label.starts_line() && label.text.len() <= 6 && colon.is(":"));
        matches!(
            self.cue,
            Some(Cue::Area { certain: true } | Cue::Line { .. })
        ) && words <= CORNER_NAME_WORDS
            && (is_label || gap.iter().all(is_name))
            && gap
                .iter()
                .any(|token| token.starts_line() || token.is_any(&[":", ",", ";"]))
    }

    /// Having no cue of its own, it is a further shape of the kind of the `earlier` one.
    pub(super) fn inherits(&self, earlier: Cue, interrupted: bool) -> bool {
        match earlier {
            // An item with words of its own may have a radius of its own.
            Cue::Circle(_) => {
                self.is_further_item()
                    && self.lead_in().len() <= INTERRUPTION_TOKENS
                    && !self.lead_in().iter().any(Token::in_doubt)
            }
            _ => interrupted || self.is_further_item() || self.has_title(),
        }
    }

    /// It returns to its start, round three corners or more.
    pub(super) fn is_closed(&self) -> bool {
        matches!(self.stops[..], [first, _, _, .., last] if first.position.is_some() && first.position == last.position)
    }

    /// It has several positions, none with a label.
    pub(super) fn is_bare_list(&self) -> bool {
        self.stops.len() > 1 && self.stops[1..].iter().all(|stop| stop.label().is_none())
    }

    pub(super) fn is_placed(&self) -> bool {
        self.last_words(3).any(|token| token.is_any(PLACING))
    }

    pub(super) fn follows_object(&self) -> bool {
        self.lead_in()
            .iter()
            .any(|token| cue::names_object(token) && !token.is("AT"))
    }

    /// An area is named somewhere before it, and nothing that has a position of its own since.
    pub(super) fn follows_area(&self) -> bool {
        let mut earlier = self.lead_in().iter().rev();
        earlier
            .find(|token| cue::names_area(token) || cue::names_object(token))
            .is_some_and(cue::names_area)
    }

    /// A channel's width says where ships may go, and not how far a danger reaches.
    pub(super) fn is_channel(&self) -> bool {
        self.last_words(12).any(cue::names_channel)
    }

    pub(super) fn names_opposite_corners(&self) -> bool {
        self.last_words(8)
            .any(|token| token.is_any(&["RECTANGLE", "RECTANGULAR", "BOX", "OPPOSITE", "DIAGONAL"]))
    }

    /// The last `count` words before it, the nearest first.
    pub(super) fn last_words(&self, count: usize) -> impl Iterator<Item = &'a Token<'a>> {
        self.lead_in()
            .iter()
            .rev()
            .filter(|token| is_prose(token) || token.is_any(&["AT", "FROM", "FM", "ON"]))
            .take(count)
    }

    /// `stops` lie `BETWEEN` one position `AND` another, or run `FROM` one `TO` the next.
    pub(super) fn is_stretch(&self, stops: &[Stop]) -> bool {
        let start = self.lead_in.at(self.stops[0].start);
        start.preceding(10).iter().any(|token| token.is("BETWEEN"))
            || stops[1..].iter().all(|stop| stop.link == Link::To)
            || stops.len() == 2
                && start.at(stops[0].end).token().is("AND")
                && stops[0].label().is_some()
    }

    /// Known wording says that its positions are those of separate things. It `is_alone` if the text has no other run.
    pub(super) fn is_points(
        &self,
        cue: Option<Cue>,
        hazard: Option<Hazard>,
        is_alone: bool,
    ) -> bool {
        let (start, after) = (
            self.lead_in.at(self.stops[0].start),
            self.lead_in.at(self.end()),
        );
        let is_object = hazard.is_some_and(Hazard::is_at_points) || self.follows_object();
        let is_centre = self
            .last_words(4)
            .any(|token| reach::names_centre(token) || token.is("AROUND"))
            && self
                .last_words(14)
                .any(|token| cue::names_area(token) || token.is_any(&["CIRCLE", "CIRCULAR"]));
        match cue {
            _ if is_centre => false,
            // `SURVEY IN: A. B. C.` is at each of them, but firing may be inside them.
            _ if self.stops.len() > 1 => {
                is_object
                    || hazard == Some(Hazard::Works)
                        && self.last_words(1).any(|word| word.is_any(&["IN", "AT"]))
            }
            // The other end is a place.
            Some(Cue::Ends) if after.token().is_any(&["TO", "AND"]) => is_object,
            Some(Cue::Area { .. }) if hazard == Some(Hazard::Military) => {
                self.last_words(1).any(|word| !cue::names_area(word))
            }
            _ if is_object || self.is_placed() => true,
            // A quantity in an unknown unit may be a radius.
            _ => {
                let mut near = (start.index.saturating_sub(6)..start.index.saturating_sub(1))
                    .chain(after.index..after.index + 5)
                    .map(|index| start.at(index));
                let is_quantity = |at: Cursor<'_>| {
                    at.token().is_number()
                        && is_prose(at.ahead(1))
                        && !at.ahead(1).starts_line()
                        && distance::read(at).is_none()
                };
                (is_alone || hazard == Some(Hazard::Ice))
                    && (hazard.is_some() || !near.any(is_quantity))
            }
        }
    }
}
