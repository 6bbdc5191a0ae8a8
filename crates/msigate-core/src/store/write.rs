//! Committing a batch.

use msi::{MessageId, Reception};
use msigate_api::StoredReception;
use rusqlite::{Transaction, params};

use super::{Batch, Error, Lane, LoggedEvent, Store, UnreadableRow, unreadable};

impl Store {
    /// Writes all of `batch` or none of it, and returns when it is on the disk. Gives those of its unreadable rows that are news.
    pub(crate) fn commit(&mut self, batch: &Batch) -> Result<Vec<UnreadableRow>, Error> {
        let db = self.db.transaction()?;
        let mut news = Vec::new();
        for row in &batch.unreadable {
            if unreadable::keep(&db, row)? {
                news.push(row.clone());
            }
        }
        for (record, live) in batch.records.values() {
            db.prepare_cached(
                "INSERT INTO message (id, live, kept, record) VALUES (?1, ?2, ?3, ?4)
                 ON CONFLICT (id) DO UPDATE SET live = ?2, kept = ?3, record = ?4",
            )?
            .execute(params![
                record.message.id.as_str(),
                live,
                record.kept,
                serde_json::to_string(record)?
            ])?;
        }
        for id in &batch.retired {
            db.prepare_cached("UPDATE message SET live = 0 WHERE id = ?")?
                .execute([id.as_str()])?;
        }
        for (id, copy) in &batch.copies {
            add_copy(&db, id, copy)?;
        }
        for event in &batch.events {
            add_event(&db, event)?;
        }
        for (lane, seq) in &batch.cursors {
            move_cursor(&db, lane, *seq)?;
        }
        for (name, value) in &batch.settings {
            db.prepare_cached("INSERT OR REPLACE INTO setting VALUES (?, ?)")?
                .execute(params![name, value.to_string()])?;
        }
        db.commit()?;
        Ok(news)
    }
}

fn add_copy(db: &Transaction<'_>, id: &MessageId, copy: &StoredReception) -> Result<(), Error> {
    // As JSON the guesses would take twenty times the room of the text.
    let mut reception: Reception = copy.reception.clone();
    let guesses = std::mem::take(&mut reception.guesses);
    let guessed: String = guesses.iter().map(|guess| guess.character).collect();
    let certainty: Vec<u8> = guesses
        .iter()
        .map(|guess| (guess.certainty * 255.0).round() as u8)
        .collect();
    let (received, reception) = (
        copy.received.to_string(),
        serde_json::to_string(&reception)?,
    );
    db.prepare_cached("INSERT INTO reception VALUES (?, ?, ?, ?, ?, ?)")?
        .execute(params![
            id.as_str(),
            received,
            copy.receiver,
            reception,
            guessed,
            certainty
        ])?;
    Ok(())
}

fn add_event(db: &Transaction<'_>, event: &LoggedEvent) -> Result<(), Error> {
    let (message, kind) = (&event.message, serde_json::to_value(event.kind)?);
    let number = db
        .prepare_cached("INSERT INTO event (kind, message, body) VALUES (?, ?, ?)")?
        .insert(params![
            kind.as_str(),
            message.id.as_str(),
            serde_json::to_string(message)?
        ])?;
    for (output, seq) in &event.addressees {
        // A commit that failed late may yet have reached the disk, and is then written twice.
        db.prepare_cached("INSERT OR REPLACE INTO addressee VALUES (?, ?, ?, ?)")?
            .execute(params![
                output,
                message.priority.name(),
                seq.cast_signed(),
                number
            ])?;
    }
    Ok(())
}

/// Moves a cursor, and takes out of the log what no output waits for any more.
fn move_cursor(db: &Transaction<'_>, (output, priority): &Lane, seq: u64) -> Result<(), Error> {
    let cursor = params![output, priority.name(), seq.cast_signed()];
    db.prepare_cached("INSERT OR REPLACE INTO cursor VALUES (?, ?, ?)")?
        .execute(cursor)?;
    let passed: Vec<i64> = db
        .prepare_cached(
            "DELETE FROM addressee WHERE output = ? AND priority = ? AND seq <= ? RETURNING event",
        )?
        .query_map(cursor, |row| row.get(0))?
        .collect::<Result<_, _>>()?;
    for event in passed {
        db.prepare_cached("DELETE FROM event WHERE number = ?1 AND NOT EXISTS (SELECT 1 FROM addressee WHERE event = ?1)")?
            .execute([event])?;
    }
    Ok(())
}
