//! The vessels of a distress relay as SMV. The rules decide whose distress is over; this only reports it.

use iec61162::{LatLon, Part, Smv, Talker, Written};
use jiff::civil::DateTime;
use msi::{Message, Priority, State};
use msi_text::Distress;
use msi_text::incident::Incident;

use super::time::utc;

/// The vessels of a distress relay, or of its cancellation, which may come at any priority.
pub(super) fn casualties(message: &Message) -> impl Iterator<Item = Distress> {
    let is_known = |casualty: &&Distress| {
        casualty.mmsi.is_some() || casualty.vessel.is_some() || casualty.position.is_some()
    };
    // The end of a PAN PAN must not clear a MAYDAY for the same vessel from a display.
    let is_of_distress = |casualty: &&Distress| match casualty.cancelled {
        true => !Incident::read(&message.text).ends_only_urgency,
        false => message.priority == Priority::Distress,
    };
    (message
        .reading
        .casualties()
        .filter(is_known)
        .filter(is_of_distress))
    .map(|casualty| {
        let mut casualty = casualty.clone();
        casualty.cancelled |= message.state == State::Cancelled;
        casualty
    })
}

/// One SMV message for each vessel of `message`, which went out under `number`.
pub(super) fn sentences(message: &Message, number: u32) -> Vec<Written> {
    let numbered = (0..).zip(casualties(message));
    numbered
        .flat_map(|(id, casualty)| smv(&casualty, casualty.cancelled, id, number))
        .collect()
}

pub(super) fn smv(casualty: &Distress, cancelled: bool, id: u8, number: u32) -> Vec<Written> {
    let time = casualty.position_time.and_then(utc);
    let smv = Smv {
        part: Part::ONLY,
        id: Some(id),
        number,
        mmsi: casualty.mmsi.as_deref().and_then(|mmsi| mmsi.parse().ok()),
        name: casualty.vessel.clone(),
        position: casualty.position.map(|[lon, lat]| LatLon { lat, lon }),
        date: time.map(DateTime::date),
        time: time.map(DateTime::time),
        cancelled,
    };
    smv.write(Talker::SATELLITE)
}
