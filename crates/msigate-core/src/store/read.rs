//! Reading the store.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Arc;

use msi::{EventKind, Guess, MessageId, Record, State};
use msigate_api::StoredReception;
use rusqlite::{Params, Row, params};
use serde::de::DeserializeOwned;

use super::{Delivery, EPOCH, Error, Lane, Store, UnreadableRow};

/// What the gateway takes up again at start.
#[derive(Debug, Default)]
pub(crate) struct Saved {
    /// The live messages, in order of arrival.
    pub(crate) records: Vec<Record>,
    pub(crate) backlogs: BTreeMap<Lane, Backlog>,
    settings: BTreeMap<String, serde_json::Value>,
    unreadable: Vec<UnreadableRow>,
    /// The damage to the file itself that was met first. The rest is then what could be read.
    pub(crate) damage: Option<Error>,
    /// The log could not be read. It stays in the damaged file, and a new one begins.
    pub(crate) has_lost_log: bool,
}

impl Saved {
    /// Nothing, because of `damage`.
    pub(crate) fn lost(damage: Error) -> Self {
        Self {
            damage: Some(damage),
            has_lost_log: true,
            ..Self::default()
        }
    }

    /// The setting `name`, if it was saved and can be read.
    pub(crate) fn setting<T: DeserializeOwned>(&mut self, name: &str) -> Option<T> {
        let value = self.settings.get(name)?;
        let skip = |error: serde_json::Error| {
            self.unreadable.push(UnreadableRow {
                table: "setting",
                key: name.to_owned(),
                cause: error.to_string(),
                content: value.to_string().into(),
            })
        };
        T::deserialize(value).map_err(skip).ok()
    }

    pub(crate) fn take_unreadable(&mut self) -> Vec<UnreadableRow> {
        std::mem::take(&mut self.unreadable)
    }
}

/// Some events of a lane.
#[derive(Debug, Default)]
pub(crate) struct Loaded {
    pub(crate) deliveries: Vec<Delivery>,
    /// The last `seq` that was read, or skipped.
    pub(crate) last: u64,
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
        let live = "SELECT arrival, record FROM message WHERE live ORDER BY arrival";
        let records = self.each_row("message", live, [], |row| {
            saved.records.push(json(row, 1)?);
            Ok(())
        });
        let settings = self.each_row("setting", "SELECT name, value FROM setting", [], |row| {
            saved.settings.insert(row.get(0)?, json(row, 1)?);
            Ok(())
        });
        let lanes = "SELECT output, priority, seq, 0, seq FROM cursor
             UNION ALL SELECT output, priority, 0, count(*), max(seq) FROM addressee GROUP BY output, priority";
        let backlogs = self.each_row("cursor", lanes, [], |row| {
            let number = |column| row.get::<_, i64>(column).map(i64::cast_unsigned);
            let backlog = saved
                .backlogs
                .entry((row.get(0)?, named(row.get(1)?)?))
                .or_default();
            backlog.cursor = backlog.cursor.max(number(2)?);
            backlog.waiting += number(3)?;
            backlog.last = backlog.last.max(number(4)?);
            Ok(())
        });
        saved.has_lost_log = backlogs.is_err();
        if saved.has_lost_log {
            saved.backlogs.clear();
        }
        // Without the last `seq` of a lane, a number could be given twice. A lane that was skipped before has had its new epoch.
        let is_new_loss = |row: &UnreadableRow| row.table == "cursor" && !self.has_kept(row);
        saved.unreadable = self.take_unreadable();
        if saved.has_lost_log || saved.unreadable.iter().any(is_new_loss) {
            saved.settings.remove(EPOCH);
        }
        saved.damage = records.and(settings).and(backlogs).err();
        saved
    }

    /// Gives `take` each row, and skips those that it fails on. The first column is the key.
    fn each_row(
        &self,
        table: &'static str,
        query: &str,
        parameters: impl Params,
        mut take: impl FnMut(&Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut statement = self.db.prepare(query)?;
        let mut rows = statement.query(parameters)?;
        while let Some(row) = rows.next()? {
            self.or_skip(table, row, || take(row));
        }
        Ok(())
    }

    /// Up to `limit` events of a lane that come after `seq`.
    pub(crate) fn deliveries(
        &self,
        (output, priority): &Lane,
        seq: u64,
        limit: u32,
    ) -> Result<Loaded, Error> {
        let mut statement = self.db.prepare(
            "SELECT event, kind, message, body, seq FROM addressee LEFT JOIN event ON number = event
             WHERE output = ? AND priority = ? AND seq > ? ORDER BY seq LIMIT ?",
        )?;
        let mut rows =
            statement.query(params![output, priority.name(), seq.cast_signed(), limit])?;
        let mut loaded = Loaded::default();
        while let Some(row) = rows.next()? {
            loaded.last = row.get::<_, i64>(4)?.cast_unsigned();
            let kind = || named(row.get(1)?);
            let event = self.or_skip("event", row, || Ok((kind()?, json(row, 3)?)));
            // A distress relay must not be lost while its message can still be read.
            let event = event.or_else(|| {
                let id = MessageId::from(row.get_ref(2).ok()?.as_str().ok()?);
                let mut message = self.record(&id).ok()??.message;
                // The priority names the lane whose cursor it moves.
                message.priority = *priority;
                let by_state = match message.state {
                    State::InForce => EventKind::New,
                    State::Cancelled => EventKind::Cancelled,
                    _ => EventKind::Expired,
                };
                Some((kind().unwrap_or(by_state), message))
            });
            loaded
                .deliveries
                .extend(event.map(|(kind, message)| Delivery {
                    seq: loaded.last,
                    kind,
                    message: Arc::new(message),
                }));
        }
        Ok(loaded)
    }

    pub(crate) fn record(&self, id: &MessageId) -> Result<Option<Record>, Error> {
        let mut statement = self
            .db
            .prepare("SELECT arrival, record FROM message WHERE id = ?")?;
        let mut records = statement.query_and_then([id.as_str()], |row| {
            (self.or_skip("message", row, || json(row, 1))).ok_or(Error::UnreadableMessage)
        })?;
        records.next().transpose()
    }

    /// Gives `visit` each message, the newest first, starting after the message `before`.
    pub(crate) fn history(
        &self,
        before: Option<&MessageId>,
        mut visit: impl FnMut(Record) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let mut statement = self.db.prepare(
            "SELECT arrival, record FROM message
             WHERE arrival < iif(?1 IS NULL, 9223372036854775807, (SELECT arrival FROM message WHERE id = ?1))
             ORDER BY arrival DESC",
        )?;
        let mut rows = statement.query([before.map(MessageId::as_str)])?;
        while let Some(row) = rows.next()? {
            let record = self.or_skip("message", row, || json(row, 1));
            if record.is_some_and(|record| visit(record).is_break()) {
                break;
            }
        }
        Ok(())
    }

    /// The last `limit` receptions of a message, the oldest first.
    pub(crate) fn copies(&self, id: &MessageId, limit: u32) -> Result<Vec<StoredReception>, Error> {
        let query = "SELECT rowid, received, receiver, copy, guessed, certainty FROM reception WHERE message = ? ORDER BY rowid DESC LIMIT ?";
        let mut copies = Vec::new();
        self.each_row("reception", query, params![id.as_str(), limit], |row| {
            let mut reception: msi::Reception = json(row, 3)?;
            let (guessed, certainty): (String, Vec<u8>) = (row.get(4)?, row.get(5)?);
            let guess = |(character, byte)| Guess {
                character,
                certainty: f32::from(byte) / 255.0,
            };
            reception.guesses = guessed.chars().zip(certainty).map(guess).collect();
            copies.push(StoredReception {
                received: named(row.get(1)?)?,
                receiver: row.get(2)?,
                reception,
            });
            Ok(())
        })?;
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
