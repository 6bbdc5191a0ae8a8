//! One warning out of the ships' copies of it.
//!
//! Each gateway has its own id for a message, and its own errors in the text. So the office runs
//! them through [`msi::Tracker`] too, and the rules that tell a repeat on board tell which copies belong together.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{BuildHasher, Hash, RandomState};
use std::time::Instant;

use jiff::Timestamp;
use msi::{Clock, Header, Message, MessageId, Now, Path, Priority, Reception, State};

use crate::limits::Limits;
use crate::news::{News, Ship};

/// The digest of something by which a warning is known.
type Key = u64;

#[derive(Default)]
pub(crate) struct Warnings {
    by_number: BTreeMap<u64, Warning>,
    numbers: HashMap<Key, u64>,
    /// Each warning's number, by when it was last heard.
    by_age: BTreeMap<u64, u64>,
    changed: BTreeSet<u64>,
    /// Counts the warnings, and the copies taken.
    last_number: u64,
    taken: u64,
    bytes: usize,
    hasher: RandomState,
    identities: Identities,
}

struct Warning {
    /// The best copy, and its ship.
    message: Message,
    from: Ship,
    bytes: usize,
    keys: Vec<Key>,
    last_heard: u64,
    ships: BTreeSet<Ship>,
    /// The copies that are in force.
    in_force: BTreeSet<Key>,
    /// What a ship said had ended it.
    end: Option<(State, Ship)>,
    untold: Untold,
    told_of_end: bool,
}

#[derive(Default)]
struct Untold {
    itself: bool,
    improvement: bool,
    ships: Vec<Ship>,
}

impl Warnings {
    /// Takes a ship's copy. Returns what could not wait to be gathered, because it had to make room.
    pub(crate) fn take(&mut self, ship: &Ship, message: Message, limits: Limits) -> Vec<News> {
        let copy = self.key((ship, &message.id));
        let is_new_copy = !self.numbers.contains_key(&copy);
        let number = self.number_of(ship, copy, &message);
        self.taken += 1;
        self.changed.insert(number);
        self.by_age.insert(self.taken, number);
        if let Some(warning) = self.by_number.get_mut(&number) {
            self.by_age
                .remove(&std::mem::replace(&mut warning.last_heard, self.taken));
            self.bytes -= warning.bytes;
            warning.take(ship, copy, is_new_copy, message);
            self.bytes += warning.bytes;
        }
        self.make_room(limits)
    }

    /// The ship no longer has this message in force.
    pub(crate) fn clear(&mut self, ship: &Ship, id: &MessageId) {
        let copy = self.key((ship, id));
        if let Some(number) = self.numbers.get(&copy)
            && let Some(warning) = self.by_number.get_mut(number)
        {
            warning.in_force.remove(&copy);
            self.changed.insert(*number);
        }
    }

    /// What has happened since the last call, the most urgent first.
    pub(crate) fn gathered(&mut self) -> Vec<News> {
        let mut changed = Vec::from_iter(std::mem::take(&mut self.changed));
        changed.sort_by_key(|number| {
            self.by_number
                .get(number)
                .map(|warning| Reverse(warning.message.priority))
        });
        let tell = |number| {
            self.by_number
                .get_mut(&number)
                .map(|warning| warning.tell(number))
        };
        changed.into_iter().filter_map(tell).flatten().collect()
    }

    pub(crate) fn in_force(&self) -> usize {
        self.by_number
            .values()
            .filter(|warning| !warning.has_ended())
            .count()
    }

    fn key(&self, thing: impl Hash) -> Key {
        self.hasher.hash_one(thing)
    }

    /// Finds the warning by the ship's own id, by the very same text, or by the rules. Else it begins one.
    fn number_of(&mut self, ship: &Ship, copy: Key, message: &Message) -> u64 {
        let header = header(message);
        let text = self.key((serde_json::to_string(&header).ok(), &message.text));
        let mut keys = vec![copy, text];
        if !self.numbers.contains_key(&text) {
            let identity = header.and_then(|header| self.identities.of(header, message));
            keys.extend(identity.map(|identity| self.key(identity)));
        }
        let known = keys.iter().find_map(|key| self.numbers.get(key).copied());
        let number = known.unwrap_or_else(|| {
            self.last_number += 1;
            self.last_number
        });
        let warning = self.by_number.entry(number).or_insert_with(|| {
            let warning = Warning::new(ship, message.clone());
            self.bytes += warning.bytes;
            warning
        });
        for key in keys {
            self.numbers.entry(key).or_insert_with(|| {
                warning.keys.push(key);
                number
            });
        }
        number
    }

    fn make_room(&mut self, limits: Limits) -> Vec<News> {
        let mut untold = Vec::new();
        while (self.by_number.len() > limits.warnings
            || self.bytes > limits.bytes
            || self.numbers.len() > limits.keys)
            && let Some((_, number)) = self.by_age.pop_first()
            && let Some(mut warning) = self.by_number.remove(&number)
        {
            self.changed.remove(&number);
            self.bytes -= warning.bytes;
            untold.extend(warning.tell(number));
            for key in &warning.keys {
                self.numbers.remove(key);
            }
        }
        untold
    }
}

impl Warning {
    fn new(ship: &Ship, message: Message) -> Self {
        Self {
            bytes: size(&message),
            message,
            from: ship.clone(),
            keys: Vec::new(),
            last_heard: 0,
            ships: BTreeSet::new(),
            in_force: BTreeSet::new(),
            end: None,
            untold: Untold {
                itself: true,
                ..Untold::default()
            },
            told_of_end: false,
        }
    }

    fn take(&mut self, ship: &Ship, copy: Key, is_new_copy: bool, message: Message) {
        if message.state == State::InForce {
            // Distress and urgency that are broadcast again after their end must not pass as one short line.
            if is_new_copy && self.told_of_end && message.priority >= Priority::Urgency {
                (self.end, self.told_of_end, self.untold.itself) = (None, false, true);
            }
            self.in_force.insert(copy);
        } else {
            self.in_force.remove(&copy);
            if !self.is_cancelled() {
                self.end = Some((message.state, ship.clone()));
            }
        }
        if self.ships.insert(ship.clone()) {
            self.untold.ships.push(ship.clone());
        }
        if is_better(&message, &self.message) {
            self.untold.improvement |=
                message.text != self.message.text || message.priority != self.message.priority;
            (self.bytes, self.message, self.from) = (size(&message), message, ship.clone());
        }
    }

    /// Ageing out on one ship ends nothing on another, but a cancellation holds for all.
    fn has_ended(&self) -> bool {
        self.in_force.is_empty() || self.is_cancelled()
    }

    fn is_cancelled(&self) -> bool {
        matches!(self.end, Some((State::Cancelled, _)))
    }

    fn tell(&mut self, number: u64) -> Vec<News> {
        let mut untold = std::mem::take(&mut self.untold);
        let mut news = Vec::new();
        if untold.itself || untold.improvement {
            let (ships, message) = (
                self.ships.iter().cloned().collect(),
                Box::new(self.message.clone()),
            );
            news.push(match untold.itself {
                true => News::Warning {
                    number,
                    ships,
                    from: self.from.clone(),
                    message,
                },
                false => News::Improved {
                    number,
                    ships,
                    from: self.from.clone(),
                    message,
                },
            });
        } else if !untold.ships.is_empty() {
            untold.ships.sort();
            news.push(News::Heard {
                number,
                ships: untold.ships,
            });
        }
        if self.has_ended() && !self.told_of_end {
            let (state, from) = self.end.clone().unzip();
            news.push(News::Ended {
                number,
                state,
                from,
            });
        }
        self.told_of_end = self.has_ended();
        news
    }
}

fn is_better(one: &Message, other: &Message) -> bool {
    let worth = |message: &Message| (message.priority, message.complete, -message.error_rate);
    worth(one) > worth(other)
        || (worth(one) == worth(other) && one.id == other.id && one.revision > other.revision)
}

fn size(message: &Message) -> usize {
    serde_json::to_vec(message).map_or(0, |json| json.len())
}

fn header(message: &Message) -> Option<Header> {
    let navtex = message.navtex.clone().map(Header::Navtex);
    let egc = message.egc.clone().map(Header::Egc);
    if message.path == Path::Navtex {
        navtex.or(egc)
    } else {
        egc.or(navtex)
    }
}

/// The office's own [`msi::Tracker`], which bounds its memory itself.
#[derive(Default)]
struct Identities {
    tracker: msi::Tracker,
    clock: Clock,
    clock_read: Option<Instant>,
}

impl Identities {
    fn of(&mut self, header: Header, message: &Message) -> Option<MessageId> {
        let text: String = message.text.chars().take(Reception::MAX_TEXT).collect();
        let now = self.now();
        let changes = self
            .tracker
            .receive(Reception::new(header, text, message.complete), now);
        changes.heard.map(|(id, _)| id)
    }

    fn now(&mut self) -> Now {
        let last = self.clock_read.replace(Instant::now());
        self.clock.advance(
            last.map(|last| last.elapsed()).unwrap_or_default(),
            Timestamp::now(),
        )
    }
}
