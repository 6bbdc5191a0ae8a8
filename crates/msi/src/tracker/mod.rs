//! The tracker: every message that matters now, and what each output has been told.

mod bulletin;
mod cancellation;
mod distress;
mod eviction;
mod forecast;
mod incidents;
mod index;
mod lifetime;
mod overtaking;
mod passing;
mod pools;
mod receiving;
mod recognition;
mod shared;
mod time;
mod upgrade;

use std::collections::{BTreeMap, BTreeSet};

use self::index::{Key, Label, RecordIndex};
use self::passing::Trigger;
use self::shared::Shared;
use crate::filter::Ship;
use crate::identity::Sketch;
use crate::{Areas, Changes, Fix, Message, MessageId, Now, Record, Route, Selection, Stations};

/// Takes receptions, the ship's position and the time, and says what to store, what to pass on and when to raise the alarm.
///
/// It holds the live records in memory. Each call returns [`Changes`]; a caller that stores their
/// records can [`restore`](Self::restore) the tracker after a restart.
///
/// A clone is cheap: the two share their records until one changes them.
#[derive(Debug, Clone)]
pub struct Tracker {
    index: Shared<RecordIndex>,
    selections: BTreeMap<String, Selection>,
    ship: Ship,
    stations: Shared<Stations>,
    redating: time::Redating,
    /// The announcements that were restored. Their text was lost with the restart.
    restored_announcements: Vec<Key>,
    /// The restored records that were read again, and whose new readings have not been acted on.
    read_again: Vec<Key>,
    /// What the present call has brought about, and the records that it has changed.
    changes: Changes,
    changed: BTreeSet<Key>,
    /// The present call is only to raise an alarm, and leaves what can wait to the next.
    is_overtaking: bool,
    tells_absent_outputs: bool,
}

impl Default for Tracker {
    fn default() -> Self {
        Self::new()
    }
}

impl Tracker {
    /// The name of the gateway's own output, which always exists and governs the alerts and the page.
    pub const GATEWAY: &str = "gateway";
    /// The most records held. At the limit the least needed make room, and age out if they were in force.
    pub const MAX_RECORDS: usize = 5000;
    /// The most bytes of records held, with the same effect.
    pub const MAX_BYTES: usize = 10 << 20;

    /// An empty tracker that takes everything and does not know where the ship is.
    pub fn new() -> Self {
        Self {
            index: Shared::default(),
            selections: BTreeMap::from([(Self::GATEWAY.to_owned(), Selection::default())]),
            ship: Ship::default(),
            stations: Shared::default(),
            redating: time::Redating::default(),
            restored_announcements: Vec::new(),
            read_again: Vec::new(),
            changes: Changes::default(),
            changed: BTreeSet::new(),
            is_overtaking: false,
            tells_absent_outputs: false,
        }
    }

    /// Takes back the stored records that are [live](Record::is_live). Call it first, and
    /// [`set_selections`](Self::set_selections) next, so that nothing is judged by the default selection.
    pub fn restore(&mut self, mut records: Vec<Record>, now: Now) {
        records.sort_by_key(Record::first_heard);
        for mut record in records {
            if self.index.key(&record.message.id).is_none() {
                let is_remembered = now.running < record.forgotten_at() || record.has_transcripts();
                let sketch = is_remembered.then(|| Sketch::of(&record.scored()));
                record.shrink();
                let awaits_text = record.awaits_text();
                let key = self.index.insert(record, sketch);
                self.restored_announcements
                    .extend(awaits_text.then_some(key));
                self.read_again(key);
            }
        }
        self.redating.first_new = self.index.next_key();
    }

    /// Names every output and what it takes. Messages in force that now apply are passed on.
    pub fn set_selections(&mut self, selections: BTreeMap<String, Selection>, now: Now) -> Changes {
        self.selections = selections;
        self.selections.entry(Self::GATEWAY.to_owned()).or_default();
        self.run_timers(now);
        let in_force = self.index.iter().filter(|(_, record)| record.is_in_force());
        self.review(
            in_force.map(|(key, _)| key).collect(),
            Trigger::Changed,
            now,
        );
        self.finish()
    }

    /// From now on, an output that is no longer named still gets the events that end what it was told, for when it returns.
    pub fn tell_absent_outputs(&mut self) {
        self.tells_absent_outputs = true;
    }

    /// Forgets what `output` was told. If it is named again, it is sent the messages in force as a new output is.
    pub fn forget_output(&mut self, output: &str) -> Changes {
        let told = (self.index.iter()).filter(|(_, record)| record.passed_to(output));
        for key in told.map(|(key, _)| key).collect::<Vec<_>>() {
            self.change(key, |record| record.outputs.retain(|name| name != output));
        }
        self.finish()
    }

    /// Moves the ship. Messages in force that now apply are passed on.
    pub fn set_fix(&mut self, fix: Fix, now: Now) -> Changes {
        if self.ship.moves_to(fix, now) {
            self.review_addressed(Trigger::Moved, now);
        }
        self.finish()
    }

    /// Sets or clears the planned route. Messages in force that now apply are passed on.
    pub fn set_route(&mut self, route: Option<Route>, now: Now) -> Changes {
        self.ship.route = route;
        self.review_addressed(Trigger::Changed, now);
        self.finish()
    }

    /// Sets the table by which the senders of later messages are named.
    pub fn set_stations(&mut self, stations: Stations) {
        self.stations = Shared::new(stations);
    }

    /// Ends and forgets what is due. Call it about once a second.
    pub fn tick(&mut self, now: Now) -> Changes {
        self.run_timers(now);
        self.finish()
    }

    /// Notes that the operator has read a message. An id that is not held changes nothing.
    pub fn mark_read(&mut self, id: &MessageId) -> Changes {
        if let Some(key) = self.index.key(id).filter(|&key| !self.index[key].read) {
            self.change(key, |record| record.read = true);
        }
        self.finish()
    }

    /// Tags a message to be kept for good, or takes the tag off (N11). An id that is not held changes nothing.
    pub fn keep(&mut self, id: &MessageId, kept: bool) -> Changes {
        if let Some(key) = self
            .index
            .key(id)
            .filter(|&key| self.index[key].kept != kept)
        {
            self.change(key, |record| record.kept = kept);
        }
        self.finish()
    }

    /// The record of a live message.
    pub fn get(&self, id: &MessageId) -> Option<&Record> {
        self.index.key(id).map(|key| &self.index[key])
    }

    /// The live records, in order of arrival.
    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.index.iter().map(|(_, record)| record)
    }

    /// The ship's areas (E5): those within 300 NM, on the route, or added to the gateway's own selection.
    pub fn areas(&self) -> Areas {
        self.ship.areas() | self.selections[Self::GATEWAY].areas
    }

    /// How many messages in force were passed on and not yet read.
    pub fn unread(&self) -> usize {
        self.index.unread()
    }

    /// About how much memory the records take.
    pub fn bytes(&self) -> usize {
        self.index.bytes()
    }

    fn review_addressed(&mut self, trigger: Trigger, now: Now) {
        self.run_timers(now);
        let addressed = self.index.labelled(Label::Addressed);
        self.review(addressed.map(|(key, _)| key).collect(), trigger, now);
    }

    /// Changes a record, and has it written.
    fn change<T>(&mut self, key: Key, change: impl FnOnce(&mut Record) -> T) -> T {
        self.changed.insert(key);
        self.index.update(key, change)
    }

    fn finish(&mut self) -> Changes {
        let changed = std::mem::take(&mut self.changed).into_iter();
        self.changes
            .records
            .extend(changed.map(|key| self.index[key].clone()));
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
