//! Keeping the store within its size.

use super::{Error, Store};

/// Messages dropped in one transaction: few enough that the WAL stays small.
const STEP: u32 = 50;

impl Store {
    /// The bytes in use. The file does not shrink, but uses its free pages again.
    pub(crate) fn bytes_used(&self) -> Result<u64, Error> {
        let query = "SELECT (page_count - freelist_count) * page_size FROM pragma_page_count, pragma_freelist_count, pragma_page_size";
        Ok(self
            .db
            .prepare_cached(query)?
            .query_row([], |row| row.get::<_, i64>(0))?
            .cast_unsigned())
    }

    /// Drops a few of the oldest messages that are neither tagged, live, nor waiting for an output. Returns how many.
    pub(crate) fn drop_oldest(&mut self) -> Result<usize, Error> {
        let db = self.db.transaction()?;
        // As bytes, since a damaged id may not be UTF-8.
        let dropped: Vec<Vec<u8>> = db
            .prepare_cached(
                "DELETE FROM message WHERE arrival IN (
                     SELECT arrival FROM message
                     WHERE NOT live AND NOT kept AND NOT EXISTS (SELECT 1 FROM event WHERE event.message = id)
                     ORDER BY arrival LIMIT ?)
                 RETURNING CAST(id AS BLOB)",
            )?
            .query_map([STEP], |row| row.get(0))?
            .collect::<Result<_, _>>()?;
        for id in &dropped {
            db.prepare_cached("DELETE FROM reception WHERE message = CAST(? AS TEXT)")?
                .execute([id])?;
        }
        db.commit()?;
        Ok(dropped.len())
    }
}
