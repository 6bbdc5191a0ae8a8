//! Carrying what matters most from a damaged file into the store that replaces it.

use std::path::Path;

use rusqlite::{Connection, Transaction, params_from_iter};

use super::{Error, Store};

impl Store {
    /// Copies the tagged messages that can still be read from `damaged`, and the waiting events if `with_log`.
    pub(crate) fn salvage(&mut self, damaged: &Path, with_log: bool) -> Result<(), Error> {
        let Ok(old) = Self::connect_unlocked(damaged) else {
            return Ok(());
        };
        let new = self.db.transaction()?;
        // What is still live is written again from memory.
        let tagged = "SELECT arrival, id, 0, kept, record FROM message WHERE kept ORDER BY arrival";
        copy(&old.db, tagged, &new, "message")?;
        if with_log {
            let events = "SELECT * FROM event ORDER BY number";
            copy(&old.db, events, &new, "event")?;
            let addressees = "SELECT * FROM addressee ORDER BY event";
            copy(&old.db, addressees, &new, "addressee")?;
            let cursors = "SELECT * FROM cursor ORDER BY output";
            copy(&old.db, cursors, &new, "cursor")?;
            // The number of a lost event will be given to another.
            new.execute_batch(
                "DELETE FROM addressee WHERE event NOT IN (SELECT number FROM event);
                 DELETE FROM event WHERE number NOT IN (SELECT event FROM addressee)",
            )?;
        }
        Ok(new.commit()?)
    }
}

/// A scan ends at a damaged page, so a second one comes from the other end.
fn copy(old: &Connection, query: &str, new: &Transaction<'_>, table: &str) -> Result<(), Error> {
    for direction in ["ASC", "DESC"] {
        let Ok(mut select) = old.prepare(&format!("{query} {direction}")) else {
            continue;
        };
        let count = select.column_count();
        let places = vec!["?"; count].join(", ");
        let mut insert =
            new.prepare(&format!("INSERT OR IGNORE INTO {table} VALUES ({places})"))?;
        let mut rows = select.raw_query();
        while let Ok(Some(row)) = rows.next() {
            let values = (0..count).map_while(|column| row.get_ref(column).ok());
            match insert.execute(params_from_iter(values)) {
                // A value of the wrong type.
                Err(error)
                    if error.sqlite_error_code()
                        == Some(rusqlite::ErrorCode::ConstraintViolation) => {}
                inserted => _ = inserted?,
            }
        }
    }
    Ok(())
}
