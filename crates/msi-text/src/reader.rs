//! Runs each grammar over a text, and puts their findings together.

use std::borrow::Cow;

use jiff::Timestamp;

use crate::cancellation::Cancellations;
use crate::hazard::Clue;
use crate::heading::Heading;
use crate::language::Vocabulary;
use crate::lifetime::Calendar;
use crate::position::{self, Mention};
use crate::token::{Cursor, Token};
use crate::{
    Category, Hazard, Reading, bulletin, distance, distress, doubt, period, shape, summary, wording,
};

/// Reads the `tokens` that were cut from the normalised text `source`.
pub(crate) fn read(
    source: &str,
    mut tokens: Vec<Token<'_>>,
    received: Option<Timestamp>,
) -> Reading {
    let vocabulary = Vocabulary::read(&mut tokens);
    let english = vocabulary.in_english(&tokens);
    let text = Cursor::new(&english);
    // Whatever can end a message is read with its doubtful figures marked.
    let has_odds = english.iter().any(|token| token.error_odds > 0.0);
    let sure = has_odds.then(|| doubt::without_doubtful_figures(&english));
    let sure = sure.as_deref().map_or(text, Cursor::new);

    let heading = Heading::read(sure);
    let calendar = Calendar::read(sure, heading.end_and_year(), received);
    let mentions = position::mentions(text);
    let cancellations = Cancellations::read(sure, &heading, &calendar, &mentions);
    let category = wording::category(text, heading.series.subject());
    let bulletin = bulletin::read(sure, &heading);
    // A bulletin's notes speak of offices and services, and not of a hazard.
    let clue = Clue::best(&vocabulary.clues(&tokens))
        .filter(|_| bulletin.is_none() || !mentions.is_empty());
    let hazard = wording::hazard(text, category, clue);
    // The positions of a navigational warning that names a hurricane are ports or lights, and not its track.
    let is_navigational = category == Some(Category::NavigationalWarning);
    let mut drawing = shape::draw(
        text,
        &mentions,
        hazard.filter(|hazard| *hazard != Hazard::Weather || !is_navigational),
    );
    let is_doubtful = |at: Cursor<'_>, end| doubt::is_doubtful(at.until(end));
    let has_doubtful_radius = || {
        text.onwards()
            .any(|at| distance::read(at).is_some_and(|(_, end)| is_doubtful(at, end.index)))
    };
    let unconfirmed = (mentions.iter())
        .any(|mention| is_doubtful(text.at(mention.span.start), mention.span.end))
        || !drawing.circles.is_empty() && has_odds && has_doubtful_radius();

    // A vessel's name is not to be translated.
    let (original, is_translated) = (Cursor::new(&tokens), matches!(english, Cow::Owned(_)));
    let is_rescue = category == Some(Category::SearchAndRescue);
    let places = (is_rescue && is_translated).then(|| position::mentions(original));
    let places = places.as_deref().unwrap_or(&mentions);
    let mut casualties = match is_rescue {
        true => distress::read(original, places, &calendar),
        false => Vec::new(),
    };
    // A station may mark a fresh hazard as self-cancelling only because it will not repeat it.
    let is_news = !mentions.is_empty()
        && cancellations.references.is_empty()
        && cancellations.navtex_ids.is_empty();
    let ends_at_once = cancellations.itself || cancellations.self_cancelling && !is_news;
    // A relay that still asks for help is live, however it is signed off (B10). Only English can show that it does not.
    let is_live = || {
        casualties.iter().any(|casualty| !casualty.cancelled)
            && (is_translated && is_news || distress::goes_on(original, places))
    };

    let body = summary::body(text, &heading, clue);
    let context = period::Context {
        hazard: hazard.filter(|_| !heading.bundled),
        near: calendar.issued.or(cancellations.expires).or(received),
        issued: calendar.issued,
        expires: cancellations.expires,
        is_in_utc: vocabulary.is_in_utc,
    };
    Reading {
        reference: heading.reference(),
        issued: calendar.issued,
        expires: cancellations.expires,
        cancels_itself: ends_at_once && !is_live(),
        cancels: cancellations.references,
        cancels_navtex: cancellations.navtex_ids,
        positions: mentions.iter().filter_map(Mention::position).collect(),
        circles: std::mem::take(&mut drawing.circles),
        partial: drawing.partial || unconfirmed,
        unconfirmed,
        geometry: drawing.into_geometry(),
        category,
        hazard,
        summary: summary::read(source, body, &mentions, hazard, clue),
        periods: period::read(sure.at(body.index), &mentions, &context),
        distress: (!casualties.is_empty()).then(|| casualties.remove(0)),
        other_casualties: casualties,
        bulletin,
    }
}
