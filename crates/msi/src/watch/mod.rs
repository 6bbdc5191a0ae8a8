//! The watch: every message that matters now, and what each output has been told.

mod bulletin;
mod cancellation;
mod forecast;
mod lifetime;
mod passing;
mod receiving;
mod recognition;
mod roll;
mod room;

use std::collections::{BTreeMap, BTreeSet};

use self::passing::Occasion;
use self::roll::{Key, Label, Roll};
use crate::filter::Ship;
use crate::identity::Sketch;
use crate::{Areas, Changes, Fix, Message, MessageId, Now, Record, Route, Selection, Stations};

/// Takes receptions, the ship's position and the time, and says what to store, pass on and sound.
///
/// It holds the live records in memory. Each call returns [`Changes`]; a caller that stores their
/// records can [`restore`](Self::restore) the watch after a restart.
#[derive(Debug)]
pub struct Watch {
    roll: Roll,
    selections: BTreeMap<String, Selection>,
    ship: Ship,
    stations: Stations,
    /// The announcements that were restored. Their text was lost with the restart.
    orphans: Vec<Key>,
    /// What the present call has brought about, and the records that it has changed.
    changes: Changes,
    changed: BTreeSet<Key>,
}

impl Default for Watch {
    fn default() -> Self {
        Self::new()
    }
}

impl Watch {
    /// The name of the gateway's own output, which always exists and governs the alerts and the page.
    pub const GATEWAY: &str = "gateway";
    /// The most records held. At the limit the least needed make room, and age out if they were in force.
    pub const MAX_RECORDS: usize = 5000;
    /// The most bytes of records held, with the same effect.
    pub const MAX_BYTES: usize = 10 << 20;

    /// An empty watch that takes everything and does not know where the ship is.
    pub fn new() -> Self {
        Self {
            roll: Roll::default(),
            selections: BTreeMap::from([(Self::GATEWAY.to_owned(), Selection::default())]),
            ship: Ship::default(),
            stations: Stations::default(),
            orphans: Vec::new(),
            changes: Changes::default(),
            changed: BTreeSet::new(),
        }
    }

    /// Takes back the stored records that are [live](Record::is_live). Call it first, and
    /// [`set_selections`](Self::set_selections) next, so that nothing is judged by the default selection.
    pub fn restore(&mut self, mut records: Vec<Record>, now: Now) {
        records.sort_by_key(Record::first_heard);
        for mut record in records {
            if self.roll.key(&record.message.id).is_none() {
                let is_remembered = now.running < record.forgotten_at() || record.has_transcripts();
                let sketch = is_remembered.then(|| Sketch::of(&record.draft()));
                record.shrink();
                let awaits_text = record.awaits_text();
                let key = self.roll.insert(record, sketch);
                self.orphans.extend(awaits_text.then_some(key));
            }
        }
    }

    /// Names every output and what it takes. Messages in force that now apply are passed on.
    pub fn set_selections(&mut self, selections: BTreeMap<String, Selection>, now: Now) -> Changes {
        self.selections = selections;
        self.selections.entry(Self::GATEWAY.to_owned()).or_default();
        self.keep_time(now);
        let in_force = self.roll.iter().filter(|(_, record)| record.is_in_force());
        self.review(
            in_force.map(|(key, _)| key).collect(),
            Occasion::Changed,
            now,
        );
        self.finish()
    }

    /// Moves the ship. Messages in force that now apply are passed on.
    pub fn set_fix(&mut self, fix: Fix, now: Now) -> Changes {
        if self.ship.moves_to(fix, now) {
            self.review_addressed(Occasion::Moved, now);
        }
        self.finish()
    }

    /// Sets or clears the planned route. Messages in force that now apply are passed on.
    pub fn set_route(&mut self, route: Option<Route>, now: Now) -> Changes {
        self.ship.route = route;
        self.review_addressed(Occasion::Changed, now);
        self.finish()
    }

    /// Sets the table by which the senders of later messages are named.
    pub fn set_stations(&mut self, stations: Stations) {
        self.stations = stations;
    }

    /// Ends and forgets what is due. Call it about once a second.
    pub fn tick(&mut self, now: Now) -> Changes {
        self.keep_time(now);
        self.finish()
    }

    /// Notes that the operator has read a message. An id that is not held changes nothing.
    pub fn mark_read(&mut self, id: &MessageId) -> Changes {
        if let Some(key) = self.roll.key(id).filter(|&key| !self.roll[key].read) {
            self.change(key, |record| record.read = true);
        }
        self.finish()
    }

    /// Tags a message to be kept for good, or takes the tag off (N11). An id that is not held changes nothing.
    pub fn keep(&mut self, id: &MessageId, kept: bool) -> Changes {
        if let Some(key) = self.roll.key(id).filter(|&key| self.roll[key].kept != kept) {
            self.change(key, |record| record.kept = kept);
        }
        self.finish()
    }

    /// The record of a live message.
    pub fn get(&self, id: &MessageId) -> Option<&Record> {
        self.roll.key(id).map(|key| &self.roll[key])
    }

    /// The live records, in order of arrival.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.roll.iter().map(|(_, record)| record)
    }

    /// The ship's areas (E5): those within 300 NM, on the route, or added to the gateway's own selection.
    pub fn areas(&self) -> Areas {
        self.ship.areas() | self.selections[Self::GATEWAY].areas
    }

    /// How many messages in force were passed on and not yet read.
    pub fn unread(&self) -> usize {
        self.roll.unread()
    }

    fn review_addressed(&mut self, occasion: Occasion, now: Now) {
        self.keep_time(now);
        let addressed = self.roll.labelled(Label::Addressed);
        self.review(addressed.map(|(key, _)| key).collect(), occasion, now);
    }

    /// Changes a record, and has it written.
    fn change<T>(&mut self, key: Key, change: impl FnOnce(&mut Record) -> T) -> T {
        self.changed.insert(key);
        self.roll.update(key, change)
    }

    fn finish(&mut self) -> Changes {
        let changed = std::mem::take(&mut self.changed).into_iter();
        self.changes
            .records
            .extend(changed.map(|key| self.roll[key].clone()));
        std::mem::take(&mut self.changes)
    }
}

fn locate(ship: &Ship, message: &mut Message) {
    message.locate(ship.last_position(), ship.route.as_ref());
}

fn sender(stations: &Stations, ship: &Ship, message: &Message) -> Option<String> {
    let header = message.navtex.as_ref()?;
    let station =
        stations.likely_sender(header.station?, header.frequency_khz, ship.last_position())?;
    Some(station.name.clone())
}
