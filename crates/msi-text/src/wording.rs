//! Tells what a message is about from its words.

use crate::distress::words::tells_of_distress;
use crate::distress::{call, ending, vessel};
use crate::hazard::Clue;
use crate::series::Subject;
use crate::token::{Cursor, Token};
use crate::{Category, Hazard};

/// Tokens that can hold a message's title.
const TITLE_TOKENS: usize = 45;

/// Tokens in a message that says only that there is nothing to send, at most.
const IDLE_TOKENS: usize = 30;

const WEATHER: &[&str] = &[
    "GALE",
    "STORM",
    "HURRICANE",
    "TYPHOON",
    "CYCLONE",
    "TROPICAL",
    "WIND",
    "WEATHER",
    "ICING",
    "TSUNAMI",
    "METEOROLOGICAL",
];

fn tells_of_rescue(at: Cursor<'_>) -> bool {
    let practice = || {
        at.following(6)
            .iter()
            .chain(at.preceding(3))
            .any(|token| token.text.starts_with("EXERCI") || token.is_any(&["TRAINING", "DRILL"]))
    };
    match at.token().text {
        "PAN" => at.ahead(1).is_any(&["PAN", "ALERT"]) || at.reads(&["PAN", "-", "PAN"]),
        "PANPAN" | "OVERDUE" => true,
        "OVERBOARD" => at
            .preceding(3)
            .iter()
            .any(|token| token.is_any(&["MAN", "MEN", "PERSON", "PERSONS", "CREWMEMBER", "CREW"])),
        "MISSING" => {
            at.ahead(1).is_any(&[
                "PERSON",
                "PERSONS",
                "CREW",
                "FISHERMAN",
                "FISHERMEN",
                "DIVER",
            ]) || at.behind(1).is_any(&["PERSON", "PERSONS"])
        }
        "PERSONS" => at.reads(&["PERSONS", "ON", "BOARD"]) || at.ahead(1).is("ONBOARD"),
        "SEARCH" => {
            at.reads(&["SEARCH", "AND", "RESCUE"])
                && at.ahead(3).text.starts_with("OPERATION")
                && !practice()
        }
        "SAR" => {
            at.ahead(1)
                .is_any(&["CASE", "OPERATION", "OPERATIONS", "MESSAGE", "ALERT"])
                && !practice()
        }
        "ONBOARD" | "ABOARD" => {
            at.preceding(3)
                .iter()
                .any(|token| token.is_any(&["CREW", "PEOPLE", "FISHERMEN"]))
                && at
                    .following(6)
                    .iter()
                    .any(|token| token.is_any(&["MISSING", "OVERDUE", "SANK", "CAPSIZED"]))
        }
        "RENDER" => at.following(4).iter().any(|token| token.is("ASSISTANCE")),
        "ASSIST" => at.reads(&["ASSIST", "IF", "POSSIBLE"]),
        _ => tells_of_distress(at) || call::is_call(at) || ending::is_ending(at),
    }
}

/// As opposed to the buoys that detect one.
pub(crate) fn warns_of_tsunami(at: Cursor<'_>) -> bool {
    let is_instrument = |token: &Token<'_>| {
        token.text.starts_with("BUOY") || token.is_any(&["DART", "SENSOR", "GAUGE"])
    };
    (at.token().resembles("TSUNAMI") || at.token().is("MAREMOTO"))
        && !at.following(4).iter().any(is_instrument)
}

/// The words at `at` tell of particular people or a particular vessel in trouble.
fn tells_of_casualty(at: Cursor<'_>) -> bool {
    const CASUALTY: &[&str] = &[
        "POB",
        "OVERBOARD",
        "OVERDUE",
        "SINKING",
        "SANK",
        "SUNK",
        "CAPSIZED",
        "AGROUND",
        "MISSING",
        "SWEPT",
        "EPIRB",
        "LIFERAFT",
    ];
    at.token().is_any(CASUALTY) || at.reads(&["PERSONS", "ON", "BOARD"]) || vessel::is_named(at)
}

fn tells_of_piracy(at: Cursor<'_>) -> bool {
    match at.token().text {
        "PIRACY" | "PIRATES" | "HIJACKED" | "ROBBERS" => true,
        "PIRATE" => at
            .ahead(1)
            .is_any(&["ATTACK", "ATTACKS", "ACTION", "ACTIVITY", "GROUP"]),
        "ROBBERY" => at.behind(1).is("ARMED"),
        _ => false,
    }
}

fn is_idle(at: Cursor<'_>) -> bool {
    let next = at.following(5);
    at.token().is("QRU")
        || at.token().is_any(&["NO", "NIL"])
            && next
                .iter()
                .any(|token| token.is_any(&["MESSAGE", "MESSAGES", "MSG", "MSGS", "TRAFFIC"]))
            && next.iter().any(|token| token.is("HAND"))
}

/// What a title that starts at `at` announces.
fn title(at: Cursor<'_>) -> Option<Category> {
    let (token, next) = (at.token(), at.ahead(1));
    let denied = at
        .preceding(2)
        .iter()
        .any(|token| token.is_any(&["NO", "NIL"]));
    let warning = next.is_any(&["WARNING", "WARN", "WNG"]);
    Some(match token.text {
        "FORECAST" | "FORECASTS" | "FCST" | "FCSTS" | "SYNOPSIS" | "SYNOPTIC" | "OUTLOOK" => {
            Category::MeteorologicalForecast
        }
        "WEATHER" | "METEO"
            if next.is_any(&["BULLETIN", "REPORT", "SUMMARY", "INFORMATION", "MESSAGE"]) =>
        {
            Category::MeteorologicalForecast
        }
        "HURRICANE" | "TYPHOON" | "CYCLONE" | "TROPICAL"
            if at
                .following(7)
                .iter()
                .any(|token| token.is_any(&["ADVISORY", "WARNING"]))
                && !denied =>
        {
            Category::MeteorologicalWarning
        }
        "GALEWARN" | "GALEWARNING" | "STORMWARN" => Category::MeteorologicalWarning,
        "ICE" | "ICEBERG"
            if next.is_any(&["REPORT", "BULLETIN", "INFORMATION", "INFO", "EDGE", "LIMIT"]) =>
        {
            Category::IceReport
        }
        "PILOT" | "VTS"
            if next.is_any(&["SERVICE", "AND"])
                && at.following(6).iter().any(|token| token.is("MESSAGE")) =>
        {
            Category::PilotService
        }
        "SATNAV" | "LORAN" | "AIS" | "GNSS" | "DGPS" if next.is("MESSAGE") => {
            Category::NavigationAid
        }
        "CHART" if next.is_any(&["CORRECTION", "CORRECTIONS"]) => Category::ChartCorrection,
        "NAVIGATIONAL" | "NAV" | "COASTAL" | "GUNFACTS" if warning => Category::NavigationalWarning,
        _ if warning && token.is_any(WEATHER) && !denied => Category::MeteorologicalWarning,
        _ => return None,
    })
}

pub(crate) fn is_weather_title(at: Cursor<'_>) -> bool {
    matches!(
        title(at),
        Some(Category::MeteorologicalForecast | Category::MeteorologicalWarning)
    )
}

/// `subject` is that of the series in which the message is numbered, if it is.
pub(crate) fn category(text: Cursor<'_>, subject: Option<Subject>) -> Option<Category> {
    // It may be headed MAYDAY and speak of rescue services, and is still a warning to all ships.
    if text.onwards().any(warns_of_tsunami) && !text.onwards().any(tells_of_casualty) {
        return Some(match subject {
            Some(Subject::Navigation | Subject::Notice) => Category::NavigationalWarning,
            _ => Category::MeteorologicalWarning,
        });
    }
    // A hijacked ship has persons on board too, so only outright distress outranks piracy.
    if text.onwards().any(tells_of_piracy) && !text.onwards().any(tells_of_distress) {
        return Some(Category::Piracy);
    }
    if subject == Some(Subject::Rescue) || text.onwards().any(tells_of_rescue) {
        return Some(Category::SearchAndRescue);
    }
    if text.ahead(IDLE_TOKENS).is_end() && text.onwards().any(is_idle) {
        return Some(Category::NoMessages);
    }
    let titled = text.onwards().take(TITLE_TOKENS).find_map(title);
    match (subject, titled) {
        (_, Some(Category::PilotService | Category::NavigationAid)) => titled,
        // Whatever it speaks of, a navigational warning stays one: ships may not deselect those.
        (Some(Subject::Navigation | Subject::Notice), _) => Some(Category::NavigationalWarning),
        (_, Some(_)) => titled,
        (Some(Subject::Forecast), None) => Some(Category::MeteorologicalForecast),
        (Some(Subject::Ice), None) => Some(Category::IceReport),
        _ => (text.onwards().filter_map(title)).find(|found| {
            matches!(
                found,
                Category::MeteorologicalForecast | Category::MeteorologicalWarning
            )
        }),
    }
}

/// The kind of hazard, by the `category` or else by the best `clue`.
pub(crate) fn hazard(
    text: Cursor<'_>,
    category: Option<Category>,
    clue: Option<Clue>,
) -> Option<Hazard> {
    let named = clue.map(|clue| clue.hazard);
    match category {
        Some(Category::SearchAndRescue) => Some(Hazard::Distress),
        Some(Category::Piracy) => Some(Hazard::Piracy),
        Some(Category::NoMessages) => None,
        _ if text.onwards().any(warns_of_tsunami)
            && !matches!(named, Some(Hazard::Instrument | Hazard::AidToNavigation)) =>
        {
            Some(Hazard::Tsunami)
        }
        Some(Category::MeteorologicalWarning | Category::MeteorologicalForecast) => {
            Some(Hazard::Weather)
        }
        Some(Category::IceReport) => Some(Hazard::Ice),
        Some(Category::NavigationAid) => named.or(Some(Hazard::Service)),
        _ => named,
    }
}
