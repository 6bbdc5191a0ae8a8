//! A message, for a person at a terminal.

use msi::{Address, EgcHeader, Header, Message, Position, Priority};

use super::{labelled, listed, minute, words};
use crate::StoredReception;
use crate::terminal::{excerpt, one_line};
use crate::{Detail, Entry};

/// As much of the text as a row of the table shows.
const EXCERPT: usize = 56;

/// What the message is and how it came, on one line.
pub fn heading(message: &Message) -> String {
    let navtex = message.navtex.as_ref().map(|header| {
        let frequency = header
            .frequency_khz
            .map(|frequency| format!(" on {frequency}"));
        let sender = message
            .sender
            .as_ref()
            .map(|sender| format!(", likely from {sender}"));
        format!(
            "NAVTEX {header}{}{}",
            frequency.unwrap_or_default(),
            sender.unwrap_or_default()
        )
    });
    let ways: Vec<_> = navtex
        .into_iter()
        .chain(message.egc.as_ref().map(egc))
        .collect();
    one_line(&format!(
        "{}: {}, {}",
        ways.join(" and "),
        message.priority.name(),
        words(message.category)
    ))
}

fn egc(header: &EgcHeader) -> String {
    let place = |lat, lon| {
        Position::new(lat, lon)
            .map(|place| place.to_string())
            .unwrap_or_default()
    };
    let address = match &header.address {
        Address::AllShips => "all ships".to_owned(),
        Address::Area { area } => format!("area {area}"),
        Address::Coastal {
            area,
            station,
            subject,
        } => format!("coastal area {area} {station}{subject}"),
        Address::Circle {
            lat,
            lon,
            radius_nm,
        } => format!("{radius_nm} NM around {}", place(*lat, *lon)),
        Address::Rectangle {
            lat,
            lon,
            north_deg,
            east_deg,
        } => format!(
            "{north_deg}° north and {east_deg}° east of {}",
            place(*lat, *lon)
        ),
        _ => "an unknown address".to_owned(),
    };
    let sequence = header
        .sequence
        .map(|sequence| format!(" {sequence}"))
        .unwrap_or_default();
    let les = header
        .les
        .map(|les| format!(" from LES {les}"))
        .unwrap_or_default();
    format!("EGC{sequence}{les} to {address}")
}

/// The heading and the text.
pub fn message(message: &Message) -> String {
    let end = if message.complete {
        ""
    } else {
        "\n[incomplete]"
    };
    format!("{}\n{}{end}", heading(message), message.text)
}

/// The message, what was read from it, and its receptions.
pub fn detail(Detail { entry, receptions }: &Detail) -> String {
    let (message, reading) = (&entry.message, &entry.message.reading);
    let utc = |moment| format!("{} UTC", minute(moment));
    // What was not understood may be nearer than what was.
    let at_most = if reading.partial { "at most " } else { "" };
    let cancels = reading
        .cancels
        .iter()
        .map(ToString::to_string)
        .chain(reading.cancels_navtex.iter().cloned());
    let facts = [
        (
            "Id",
            Some(format!(
                "{}, revision {}{}",
                message.id,
                message.revision,
                if entry.kept { ", kept" } else { "" }
            )),
        ),
        ("State", Some(words(message.state))),
        (
            "Caution",
            message.no_longer_heard.then(|| {
                "not heard for over three days; it may have left the broadcast".to_owned()
            }),
        ),
        ("Why", Some(entry.reason.clone())),
        (
            "Reference",
            reading.reference.as_ref().map(ToString::to_string),
        ),
        ("Hazard", reading.hazard.map(words)),
        ("Issued", reading.issued.map(utc)),
        ("Ends", reading.expires.map(utc)),
        ("Applies", Some(reading.periods.iter().map(period).collect::<Vec<_>>().join("; ")).filter(|periods| !periods.is_empty())),
        (
            "Cancels",
            Some(listed(cancels)).filter(|list| !list.is_empty()),
        ),
        (
            "Distance",
            message
                .distance_nm
                .map(|miles| format!("{at_most}{miles:.0} NM from the ship")),
        ),
        (
            "Distance",
            message
                .route_distance_nm
                .map(|miles| format!("{at_most}{miles:.0} NM from the route")),
        ),
        (
            "Caution",
            match (reading.unconfirmed, reading.partial) {
                (true, _) => Some(
                    "a position is unconfirmed: the signal was weak, and a figure may be wrong"
                        .to_owned(),
                ),
                (_, partial) => partial.then(|| "part of what the text says of places is damaged or not understood, so read it".to_owned()),
            },
        ),
    ];
    let casualties = reading
        .casualties()
        .map(|casualty| ("Casualty", self::casualty(casualty)));
    let facts = facts
        .into_iter()
        .chain(casualties)
        .filter_map(|(label, fact)| Some(labelled(label, fact?)));
    let lines: Vec<_> = facts
        .chain(receptions.iter().map(|copy| labelled("Heard", heard(copy))))
        .collect();
    format!("{}\n\n{}", self::message(message), lines.join("\n"))
}

fn period(period: &msi_text::Period) -> String {
    let start = period.start.map(|start| format!("from {} ", minute(start)));
    let end = period.end.map(|end| format!("until {} ", minute(end)));
    let clock = |minutes: u16| format!("{:02}:{:02}", minutes / 60, minutes % 60);
    let daily = period.daily.map(|hours| {
        format!(
            "daily {} to {} ",
            clock(hours.start_minute),
            clock(hours.end_minute)
        )
    });
    [start, end, daily]
        .into_iter()
        .flatten()
        .collect::<String>()
        + "UTC"
}

/// Its name, its MMSI and whether its distress goes on.
fn casualty(casualty: &msi_text::Distress) -> Option<String> {
    let mmsi = casualty.mmsi.as_ref().map(|mmsi| format!("MMSI {mmsi}"));
    let name = listed(casualty.vessel.iter().chain(&mmsi));
    let status = if casualty.cancelled {
        "called off"
    } else {
        "not called off"
    };
    (!name.is_empty()).then(|| one_line(&format!("{name}: {status}")))
}

fn heard(
    StoredReception {
        received,
        receiver,
        reception,
    }: &StoredReception,
) -> String {
    let header = match &reception.header {
        Header::Navtex(header) => header.to_string(),
        Header::Egc(header) => egc(header),
    };
    let snr = reception
        .signal
        .map(|signal| format!(", SNR {:.0} dB", signal.snr_db))
        .unwrap_or_default();
    let end = if reception.complete {
        ""
    } else {
        ", incomplete"
    };
    format!(
        "{} UTC by {receiver} as {header}, {:.1} % in doubt{snr}{end}",
        minute(*received),
        reception.error_rate() * 100.0
    )
}

fn row([id, received, priority, header, state, distance, text]: [&str; 7]) -> String {
    format!("{id:12} {received:16} {priority:8} {header:9} {state:10} {distance:>5} {text}")
}

/// The headings of the columns of [`table_row`].
pub fn table_header() -> String {
    row([
        "ID",
        "RECEIVED UTC",
        "PRIORITY",
        "HEADER",
        "STATE",
        "NM",
        "TEXT",
    ])
}

/// A message on one line of a table.
pub fn table_row(entry: &Entry) -> String {
    let message = &entry.message;
    let state = match message.state {
        msi::State::InForce if !entry.passed => "held back".to_owned(),
        msi::State::InForce if message.no_longer_heard => "not heard".to_owned(),
        msi::State::InForce if !entry.read => "unread".to_owned(),
        state => words(state),
    };
    let distance = message
        .distance_nm
        .map(|miles| {
            format!(
                "{}{miles:.0}",
                if message.reading.partial { "<" } else { "" }
            )
        })
        .unwrap_or_default();
    // Every word of a distress or urgency message counts.
    let summary = message
        .reading
        .summary
        .as_ref()
        .filter(|_| message.priority < Priority::Urgency);
    let text = excerpt(summary.unwrap_or(&message.text), EXCERPT);
    row([
        message.id.as_str(),
        &minute(message.received),
        message.priority.name(),
        &short_header(message),
        &state,
        &distance,
        &text,
    ])
}

/// `GA12` or `EGC 16095`.
pub(super) fn short_header(message: &Message) -> String {
    match (
        &message.navtex,
        message.egc.as_ref().and_then(|header| header.sequence),
    ) {
        (Some(header), _) => header.to_string(),
        (None, Some(sequence)) => format!("EGC {sequence}"),
        (None, None) => "EGC".to_owned(),
    }
}
