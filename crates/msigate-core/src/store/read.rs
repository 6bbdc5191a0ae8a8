//! Reading the store.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use msi::{Guess, MessageId, Record};
use msigate_api::StoredReception;
use rusqlite::{Row, params};
use serde::de::DeserializeOwned;

use super::{Delivery, EPOCH, Error, Lane, Store};

/// What the gateway takes up again at start.
#[derive(Debug, Default)]
pub(crate) struct Saved {
    /// The live messages, in order of arrival.
    pub(crate) records: Vec<Record>,
    pub(crate) backlogs: BTreeMap<Lane, Backlog>,
    settings: BTreeMap<String, serde_json::Value>,
    /// The first thing that could not be read. The rest is then what could.
    pub(crate) damage: Option<Error>,
}

impl Saved {
    /// Nothing, because of `damage`.
    pub(crate) fn lost(damage: Error) -> Self {
        Self {
            damage: Some(damage),
            ..Self::default()
        }
    }

    /// The setting `name`, if it was saved and can be read.
    pub(crate) fn setting<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        let value = T::deserialize(self.settings.get(name)?);
        value
            .inspect_err(|error| log::warn!("the stored {name} cannot be read: {error}"))
            .ok()
    }
}

/// Where a lane stands.
#[derive(Debug, Default, Clone, Copy)]
pub(crate) struct Backlog {
    pub(crate) cursor: u64,
    /// How many events lie beyond the cursor.
    pub(crate) waiting: u64,
    /// The highest `seq` given out.
    pub(crate) last: u64,
}

impl Store {
    /// What the gateway takes up at start, as far as it can be read.
    pub(crate) fn saved(&self) -> Saved {
        let mut saved = Saved::default();
        let records = self.each_row(
            "SELECT record FROM message WHERE live ORDER BY arrival",
            |row| {
                saved.records.push(json(row, 0)?);
                Ok(())
            },
        );
        let settings = self.each_row("SELECT name, value FROM setting", |row| {
            saved.settings.insert(row.get(0)?, json(row, 1)?);
            Ok(())
        });
        let backlogs = self.each_row(
            "SELECT output, priority, seq, 0, seq FROM cursor
             UNION ALL SELECT output, priority, 0, count(*), max(seq) FROM addressee GROUP BY output, priority",
            |row| {
                let number = |column| row.get::<_, i64>(column).map(i64::cast_unsigned);
                let backlog = saved.backlogs.entry((row.get(0)?, named(row.get(1)?)?)).or_default();
                backlog.cursor = backlog.cursor.max(number(2)?);
                backlog.waiting += number(3)?;
                backlog.last = backlog.last.max(number(4)?);
                Ok(())
            },
        );
        saved.damage = records.and(settings).and(backlogs).err();
        if saved.damage.is_some() {
            // The log stays in the damaged file, and a new one begins.
            saved.backlogs.clear();
            saved.settings.remove(EPOCH);
        }
        saved
    }

    /// Goes on past a row that `take` fails on, and returns the first failure.
    fn each_row(
        &self,
        query: &str,
        mut take: impl FnMut(&Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut statement = self.db.prepare(query)?;
        let (mut rows, mut taken) = (statement.query([])?, Ok(()));
        while let Some(row) = rows.next()? {
            taken = taken.and(take(row));
        }
        taken
    }

    /// Up to `limit` events of a lane that come after `seq`.
    pub(crate) fn deliveries(
        &self,
        (output, priority): &Lane,
        seq: u64,
        limit: u32,
    ) -> Result<Vec<Delivery>, Error> {
        let mut statement = self.db.prepare(
            "SELECT seq, kind, body FROM addressee JOIN event ON number = event
             WHERE output = ? AND priority = ? AND seq > ? ORDER BY seq LIMIT ?",
        )?;
        let rows = statement.query_and_then(
            params![output, priority.name(), seq.cast_signed(), limit],
            |row| {
                Ok(Delivery {
                    seq: row.get::<_, i64>(0)?.cast_unsigned(),
                    kind: named(row.get(1)?)?,
                    message: Arc::new(json(row, 2)?),
                })
            },
        )?;
        rows.collect()
    }

    pub(crate) fn record(&self, id: &MessageId) -> Result<Option<Record>, Error> {
        let mut statement = self.db.prepare("SELECT record FROM message WHERE id = ?")?;
        let mut records = statement.query_and_then([id.as_str()], |row| json(row, 0))?;
        records.next().transpose()
    }

    /// Gives `visit` each message, the newest first, starting after the message `before`.
    pub(crate) fn history(
        &self,
        before: Option<&MessageId>,
        mut visit: impl FnMut(Record) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut statement = self.db.prepare(
            "SELECT record FROM message
             WHERE arrival < iif(?1 IS NULL, 9223372036854775807, (SELECT arrival FROM message WHERE id = ?1))
             ORDER BY arrival DESC",
        )?;
        let mut rows = statement.query([before.map(MessageId::as_str)])?;
        while let Some(row) = rows.next()? {
            if visit(json(row, 0)?).is_break() {
                break;
            }
        }
        Ok(())
    }

    /// The last `limit` receptions of a message, the oldest first.
    pub(crate) fn copies(&self, id: &MessageId, limit: u32) -> Result<Vec<StoredReception>, Error> {
        let mut statement = self.db.prepare(
            "SELECT received, receiver, copy, guessed, certainty FROM reception WHERE message = ? ORDER BY rowid DESC LIMIT ?",
        )?;
        let rows = statement.query_and_then(params![id.as_str(), limit], |row| {
            let mut reception: msi::Reception = json(row, 2)?;
            let (guessed, certainty): (String, Vec<u8>) = (row.get(3)?, row.get(4)?);
            let guess = |(character, byte)| Guess {
                character,
                certainty: f32::from(byte) / 255.0,
            };
            reception.guesses = guessed.chars().zip(certainty).map(guess).collect();
            Ok(StoredReception {
                received: named(row.get(0)?)?,
                receiver: row.get(1)?,
                reception,
            })
        })?;
        let mut copies = rows.collect::<Result<Vec<_>, Error>>()?;
        copies.reverse();
        Ok(copies)
    }
}

fn json<T: DeserializeOwned>(row: &Row<'_>, column: usize) -> Result<T, Error> {
    Ok(serde_json::from_str(&row.get::<_, String>(column)?)?)
}

/// The variant of an enum that JSON names `name`.
fn named<T: DeserializeOwned>(name: String) -> Result<T, Error> {
    Ok(serde_json::from_value(name.into())?)
}
