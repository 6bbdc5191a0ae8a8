//! The SQLite store: messages, receptions, the event log and each output's cursor.

mod batch;
mod prune;
mod read;
mod salvage;
#[cfg(test)]
mod tests;
mod unreadable;
mod write;

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::time::Duration;

pub use batch::Delivery;
pub(crate) use batch::{Batch, Lane, LoggedEvent};
use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
pub(crate) use read::{Backlog, Loaded, Saved};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, OpenFlags};
pub(crate) use unreadable::{MOST_UNREADABLE, UnreadableRow};

/// The format that this version writes.
const FORMAT: u32 = 1;
/// "MSIG", which marks the file as ours.
const APPLICATION_ID: u32 = 0x4d53_4947;
/// The setting that names the log.
pub(crate) const EPOCH: &str = "epoch";
const FILE_NAME: &str = "store.sqlite";
/// SQLite's own files beside the store, the store itself last.
const SUFFIXES: [&str; 3] = ["-wal", "-shm", ""];

/// Why the store cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "each variant has its message")]
pub enum Error {
    #[error(
        "the store has format {0}, from a newer msigate; this one reads up to format {FORMAT}: install the newer version again"
    )]
    Newer(u32),
    #[error("the file is another program's database")]
    Foreign,
    #[error("the store is damaged: {0}")]
    Unsound(String),
    #[error("{0}")]
    Json(#[from] serde_json::Error),
    #[error("that message's row is damaged; the rest of the store is in use")]
    UnreadableMessage,
    #[error("it was damaged, and is being replaced")]
    BeingReplaced,
    #[error("{0}")]
    Sqlite(#[from] rusqlite::Error),
    #[error("{0}")]
    Io(#[from] std::io::Error),
}

impl Error {
    /// Whether the file is at fault, so that trying again cannot help.
    pub(crate) fn is_corruption(&self) -> bool {
        match self {
            Self::Foreign | Self::Unsound(_) => true,
            Self::Sqlite(error) => match error.sqlite_error_code() {
                Some(code) => matches!(code, ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase),
                None => matches!(
                    error,
                    rusqlite::Error::FromSqlConversionFailure(..)
                        | rusqlite::Error::InvalidColumnType(..)
                        | rusqlite::Error::Utf8Error(..)
                ),
            },
            _ => false,
        }
    }
}

/// One connection to the store.
pub struct Store {
    db: Connection,
    locked: bool,
    unreadable: RefCell<Vec<UnreadableRow>>,
}

impl Store {
    /// The store's file in `state_dir`.
    pub fn path(state_dir: &Path) -> PathBuf {
        state_dir.join(FILE_NAME)
    }

    /// Opens the store for writing, and makes it if there is none.
    pub(crate) fn open(state_dir: &Path) -> Result<Self, Error> {
        std::fs::create_dir_all(state_dir)?;
        let mut store = Self::connect(
            &Self::path(state_dir),
            OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE,
        )?;
        let format = store.format()?;
        store.db.execute_batch("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 4194304")?;
        if format == 0 {
            let making = store.db.transaction()?;
            making.execute_batch(include_str!("format.sql"))?;
            making.pragma_update(None, "application_id", APPLICATION_ID)?;
            making.pragma_update(None, "user_version", FORMAT)?;
            making.commit()?;
        }
        Ok(store)
    }

    /// Opens the store only to read it, which works on a full or read-only disk too. `None` if there is none yet.
    pub fn open_to_read(state_dir: &Path) -> Result<Option<Self>, Error> {
        let path = Self::path(state_dir);
        if !path.try_exists()? {
            return Ok(None);
        }
        let checked = |store: Self| Ok((store.format()? != 0).then_some(store));
        match Self::connect(&path, OpenFlags::SQLITE_OPEN_READ_ONLY).and_then(checked) {
            Err(error @ Error::Sqlite(_)) if !error.is_corruption() => {
                Self::connect_unlocked(&path).and_then(checked)
            }
            opened => opened,
        }
    }

    /// A reader needs to make the WAL's index file, which holds its locks. This one does without both.
    fn connect_unlocked(path: &Path) -> Result<Self, Error> {
        let escaped = percent_encode(path.as_os_str().as_encoded_bytes(), NON_ALPHANUMERIC);
        // With no WAL, the main file is the whole store. With one, the exclusive mode keeps its index in memory.
        let way = if has_wal(path) {
            "vfs=unix-none"
        } else {
            "immutable=1"
        };
        let db = Connection::open_with_flags(
            format!("file:{escaped}?{way}"),
            OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI,
        )?;
        db.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        db.execute_batch("PRAGMA locking_mode = EXCLUSIVE")?;
        Self::on(db, false)
    }

    fn connect(path: &Path, flags: OpenFlags) -> Result<Self, Error> {
        Self::on(Connection::open_with_flags(path, flags)?, true)
    }

    fn on(db: Connection, locked: bool) -> Result<Self, Error> {
        db.busy_timeout(Duration::from_secs(2))?;
        // Half a megabyte of cache, and no temporary files, for which a read-only root has no place.
        db.execute_batch("PRAGMA cache_size = -512; PRAGMA temp_store = MEMORY")?;
        Ok(Self {
            db,
            locked,
            unreadable: RefCell::default(),
        })
    }

    /// Whether what this connection finds damaged is so. Without locks, it may have met a writer halfway.
    pub(crate) fn is_locked(&self) -> bool {
        self.locked
    }

    /// The file's format; 0 while it is empty.
    fn format(&self) -> Result<u32, Error> {
        let number = |query| self.db.query_row(query, [], |row| row.get::<_, i64>(0));
        if number("SELECT count(*) FROM sqlite_schema")? == 0 {
            return Ok(0);
        }
        let format = u32::try_from(number("PRAGMA user_version")?).unwrap_or(0);
        match format {
            _ if format == 0 || number("PRAGMA application_id")? != i64::from(APPLICATION_ID) => {
                Err(Error::Foreign)
            }
            ..=FORMAT => Ok(format),
            newer => Err(Error::Newer(newer)),
        }
    }

    /// Checks every page, and returns the number of messages.
    pub fn verify(&self) -> Result<u32, Error> {
        let verdict: String = self
            .db
            .query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
        if verdict != "ok" {
            return Err(Error::Unsound(verdict));
        }
        Ok(self
            .db
            .query_row("SELECT count(*) FROM message", [], |row| row.get(0))?)
    }

    /// Moves a store that cannot be used out of the way, under a name that nothing has.
    pub(crate) fn set_aside(state_dir: &Path) -> Result<PathBuf, Error> {
        let mut number = 1;
        let aside = |number: u32| state_dir.join(format!("damaged-{number}.sqlite"));
        while aside(number).try_exists()? {
            number += 1;
        }
        for suffix in SUFFIXES {
            match std::fs::rename(
                with_suffix(&Self::path(state_dir), suffix),
                with_suffix(&aside(number), suffix),
            ) {
                Err(error) if error.kind() != std::io::ErrorKind::NotFound => {
                    return Err(error.into());
                }
                _ => {}
            }
        }
        Ok(aside(number))
    }

    /// Copies the store, as it is at one moment, to the new file `target`.
    pub fn back_up(&self, target: &Path) -> Result<(), Error> {
        let mut copy = Connection::open(target)?;
        // All pages in one step: one read transaction, which a writer in WAL mode neither waits for nor restarts.
        let step = rusqlite::backup::Backup::new(&self.db, &mut copy)?.step(-1)?;
        if step != rusqlite::backup::StepResult::Done {
            return Err(std::io::Error::from(std::io::ErrorKind::ResourceBusy).into());
        }
        // A restored store gives out numbers that the office has had, so it must not do so under the same name.
        copy.execute("DELETE FROM setting WHERE name = ?", [EPOCH])?;
        // One file, which can be read where nothing can be written.
        copy.execute_batch("PRAGMA journal_mode = DELETE")?;
        Self::on(copy, true)?.verify().map(drop)
    }
}

fn has_wal(path: &Path) -> bool {
    with_suffix(path, "-wal")
        .metadata()
        .is_ok_and(|wal| wal.len() > 0)
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
