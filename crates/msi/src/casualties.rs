//! Lists of the vessels in a distress relay.

use msi_text::incident::MOST_CASUALTIES;
use msi_text::{Distress, Reading};

/// Whether two casualties are one vessel. `None` if they share neither an MMSI nor a name to tell by.
pub(crate) fn is_same_vessel(one: &Distress, other: &Distress) -> Option<bool> {
    let by_mmsi = one.mmsi.as_ref().zip(other.mmsi.as_ref());
    let by_name = one.vessel.as_ref().zip(other.vessel.as_ref());
    by_mmsi
        .or(by_name)
        .map(|(one, other)| one.eq_ignore_ascii_case(other))
}

pub(crate) fn is_identified(casualty: &Distress) -> bool {
    casualty.mmsi.is_some() || casualty.vessel.is_some()
}

/// Lays what a terminal said of a vessel over its entry in `casualties`, or adds one.
pub(crate) fn merge(casualties: &mut Vec<Distress>, named: &Distress) {
    let likeness = |held: &Distress| is_same_vessel(held, named);
    let same = casualties
        .iter()
        .position(|held| likeness(held) == Some(true));
    let only = matches!(&casualties[..], [only] if likeness(only).is_none()).then_some(0);
    let Some(held) = same.or(only).map(|at| &mut casualties[at]) else {
        return casualties.extend((casualties.len() < MOST_CASUALTIES).then(|| named.clone()));
    };
    held.mmsi = named.mmsi.clone().or(held.mmsi.take());
    held.vessel = named.vessel.clone().or(held.vessel.take());
    held.position = named.position.or(held.position);
    held.position_time = named.position_time.or(held.position_time);
    held.cancelled |= named.cancelled;
}

/// Changes the casualties of `reading` as one list.
pub(crate) fn edit(reading: &mut Reading, change: impl FnOnce(&mut Vec<Distress>)) {
    let mut casualties: Vec<Distress> = reading.casualties().cloned().collect();
    change(&mut casualties);
    let mut casualties = casualties.into_iter();
    reading.distress = casualties.next();
    reading.other_casualties = casualties.collect();
}
