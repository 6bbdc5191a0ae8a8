//! Rows that cannot be read, in a file that is otherwise sound.

use rusqlite::types::ValueRef;
use rusqlite::{Row, Transaction, params};

use super::{Error, Store};

/// The most that one read notes, and that wait to be written. Further ones are only skipped.
pub(crate) const MOST_UNREADABLE: usize = 1000;

/// A row that was skipped.
#[derive(Debug, Clone)]
pub(crate) struct UnreadableRow {
    pub(crate) table: &'static str,
    pub(crate) key: String,
    pub(crate) cause: String,
    /// Its columns as they were, with tabs between them.
    pub(super) content: Vec<u8>,
}

impl Store {
    /// What `read` makes of a row, whose first column is its key. If it fails, the row is noted.
    pub(super) fn or_skip<T>(
        &self,
        table: &'static str,
        row: &Row<'_>,
        read: impl FnOnce() -> Result<T, Error>,
    ) -> Option<T> {
        let cause = match read() {
            Ok(value) => return Some(value),
            Err(error) => error.to_string(),
        };
        let mut unreadable = self.unreadable.borrow_mut();
        if unreadable.len() < MOST_UNREADABLE {
            let columns = (0..).map_while(|column| row.get_ref(column).ok());
            let columns: Vec<_> = columns.map(bytes).collect();
            unreadable.push(UnreadableRow {
                table,
                key: String::from_utf8_lossy(&columns[0]).into_owned(),
                cause,
                content: columns[1..].join(&b'\t'),
            });
        }
        None
    }

    /// The rows that this connection has skipped since the last call.
    pub(crate) fn take_unreadable(&self) -> Vec<UnreadableRow> {
        self.unreadable.take()
    }

    pub(super) fn has_kept(&self, row: &UnreadableRow) -> bool {
        let query = "SELECT 1 FROM unreadable WHERE source = ? AND key = ? AND content = ?";
        let parameters = params![row.table, row.key, row.content];
        self.db.query_row(query, parameters, |_| Ok(())).is_ok()
    }

    /// How many such rows the store keeps.
    pub(crate) fn count_unreadable(&self) -> Result<u32, Error> {
        if !self.db.table_exists(None, "unreadable")? {
            return Ok(0);
        }
        let query = "SELECT count(*) FROM unreadable";
        Ok(self.db.query_row(query, [], |row| row.get(0))?)
    }
}

/// Keeps a copy, since the row itself may be overwritten or pruned. Returns whether it is news.
pub(super) fn keep(db: &Transaction<'_>, row: &UnreadableRow) -> Result<bool, Error> {
    // It is no part of the format: every version opens a store with or without it.
    db.execute_batch(
        "CREATE TABLE IF NOT EXISTS unreadable (
             source TEXT NOT NULL, key TEXT NOT NULL, cause TEXT NOT NULL, content BLOB NOT NULL,
             UNIQUE (source, key, content)) STRICT",
    )?;
    let added = db.execute(
        "INSERT OR IGNORE INTO unreadable VALUES (?, ?, ?, ?)",
        params![row.table, row.key, row.cause, row.content],
    )?;
    Ok(added > 0)
}

fn bytes(value: ValueRef<'_>) -> Vec<u8> {
    match value {
        ValueRef::Null => Vec::new(),
        ValueRef::Integer(number) => number.to_string().into(),
        ValueRef::Real(number) => number.to_string().into(),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => bytes.into(),
    }
}
