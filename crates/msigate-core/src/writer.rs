//! The thread that writes behind to the store, and keeps trying when the disk fails.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, mpsc};

use anyhow::{Context, bail};
use msi::AlertKind;

use crate::gateway::{Gateway, RETRY};
use crate::job_threads::give_way;
use crate::settings::{FilterSettings, Settings};
use crate::state::{SLICE, SLOW_COMMIT};
use crate::store::{Batch, Error, Saved, Store, UnreadableRow};

/// With less than this free on the disk, storage is low.
const LOW_SPACE_BYTES: u64 = 10_000_000;

impl Gateway {
    /// Takes up the stored state and starts the store's writer. A disk in trouble does not stop that.
    pub fn start(
        settings: &Settings,
        filter: FilterSettings,
    ) -> anyhow::Result<(Self, StoreWriter)> {
        let (saved, worker) = recover(settings)?;
        let gateway = Self::resume(saved, settings, filter);
        gateway.start_job_threads()?;
        let writer = worker.start(gateway.clone())?;
        Ok((gateway, writer))
    }
}

/// The handle to the thread that writes the store.
pub struct StoreWriter {
    gateway: Gateway,
    done: mpsc::Receiver<()>,
}

impl StoreWriter {
    /// Has what is left written, and waits for that unless the disk hangs.
    pub fn stop(self) {
        self.gateway.stop_job_threads();
        self.gateway.change(|state, now| {
            state.writer.stop();
            state.save_checkpoint(now);
        });
        if self.done.recv_timeout(SLOW_COMMIT).is_err() {
            log::error!("stopping before the store is written: the disk does not answer");
        }
    }
}

struct Worker {
    state_dir: PathBuf,
    limit_bytes: u64,
    /// Keeps a second daemon off the store.
    lock: Option<File>,
    store: Option<Store>,
    /// Why the file must be set aside before anything is written.
    damage: Option<String>,
    /// The file that has been set aside, until the new one has been filled from it and from memory.
    replaced: Option<PathBuf>,
    replacements: u32,
    /// The events in the file are not those of the log in memory.
    has_lost_log: bool,
    batch: Batch,
}

/// Reads what was stored. Only a fault of the installation is an error.
fn recover(settings: &Settings) -> anyhow::Result<(Saved, Worker)> {
    let state_dir = &settings.state_dir;
    let mut worker = Worker {
        state_dir: state_dir.clone(),
        limit_bytes: u64::from(settings.store_limit_mb) * 1_000_000,
        lock: None,
        store: None,
        damage: None,
        replaced: None,
        replacements: 0,
        has_lost_log: false,
        batch: Batch::default(),
    };
    match lock(state_dir) {
        Ok(lock) => worker.lock = Some(lock),
        Err(error) if error.kind() == ErrorKind::WouldBlock => {
            bail!("another msigate is running with {}", state_dir.display())
        }
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::PermissionDenied | ErrorKind::NotADirectory | ErrorKind::AlreadyExists
            ) =>
        {
            return Err(error).with_context(|| {
                format!("cannot use {} as `gateway.state-dir`", state_dir.display())
            });
        }
        Err(_) => {}
    }
    let path = Store::path(state_dir);
    if let Err(error) = File::open(&path)
        && error.kind() == ErrorKind::PermissionDenied
    {
        return Err(error).with_context(|| format!("cannot open {}", path.display()));
    }
    let mut saved = match Store::open_to_read(state_dir) {
        Ok(store) => store.map(|store| store.saved()).unwrap_or_default(),
        Err(error @ Error::Newer(_)) => {
            return Err(error).with_context(|| format!("cannot open {}", path.display()));
        }
        Err(error) => Saved::lost(error),
    };
    worker.damage = saved.damage.take().map(|error| error.to_string());
    worker.has_lost_log = saved.has_lost_log;
    Ok((saved, worker))
}

/// Locks the folder itself, which needs no room on the disk.
fn lock(state_dir: &Path) -> std::io::Result<File> {
    std::fs::create_dir_all(state_dir)?;
    let folder = File::open(state_dir)?;
    match folder.try_lock() {
        Err(TryLockError::WouldBlock) => Err(ErrorKind::WouldBlock.into()),
        // A file system without locks is still a place to store.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(folder),
    }
}

impl Worker {
    fn start(mut self, gateway: Gateway) -> std::io::Result<StoreWriter> {
        let (finished, done) = mpsc::channel();
        let writer = StoreWriter {
            gateway: gateway.clone(),
            done,
        };
        std::thread::Builder::new()
            .name("store-writer".into())
            .spawn(move || {
                while self.write_next(&gateway) {}
                drop(self);
                _ = finished.send(());
            })?;
        Ok(writer)
    }

    /// Waits for changes and tries once to write them. Returns whether to go on.
    fn write_next(&mut self, gateway: &Gateway) -> bool {
        let (work, state) = (gateway.work_to_write(), gateway.state());
        let state = if self.batch.is_empty() {
            work.wait_while(state, |state| state.unwritten.waiting().is_empty())
                .unwrap_or_else(PoisonError::into_inner)
        } else {
            work.wait_timeout_while(state, RETRY, |state| !state.writer.is_stopping())
                .unwrap_or_else(PoisonError::into_inner)
                .0
        };
        let mut state = (work.wait_while(state, |state| !state.results.is_empty()))
            .unwrap_or_else(PoisonError::into_inner);
        let (now, stopping) = (state.clock.now(), state.writer.is_stopping());
        state.save_checkpoint(now);
        let taken = state.unwritten.take();
        state.writer.begin_commit();
        if let Some(damage) = state.writer.take_damage() {
            self.damage = Some(damage);
        }
        drop(state);
        self.batch.absorb(taken);
        let shed = self.batch.shed();
        gateway.state().log.forget(&shed);

        let written = self.write(gateway);
        if let Err(error) = &written {
            self.store = None;
            if error.is_corruption() {
                self.damage = Some(error.to_string());
            }
        }
        let fault = written.err().map(|error| self.explain(&error));
        gateway.change(|state, now| {
            state.writer.end_commit(fault, &mut state.alerts, now);
        });
        !stopping
    }

    fn write(&mut self, gateway: &Gateway) -> Result<(), Error> {
        if self.lock.is_none() {
            self.lock = Some(lock(&self.state_dir)?);
        }
        self.replace_if_damaged(gateway)?;
        let store = match &mut self.store {
            Some(store) => store,
            none => none.insert(Store::open(&self.state_dir)?),
        };
        if let Some(aside) = &self.replaced {
            store.salvage(aside, !self.has_lost_log)?;
            (self.replaced, self.has_lost_log) = (None, false);
            self.replacements += 1;
            gateway.change(|state, now| {
                while !state.results.is_empty() {
                    state.apply_slice(now);
                }
                state.writer.set_file(Some(self.replacements));
                state.save_everything(now);
                self.batch.absorb(state.unwritten.take());
            });
        }
        let skipped = store.commit(&self.batch)?;
        let written = std::mem::take(&mut self.batch);
        for (place, events) in written.events.chunks(SLICE).enumerate() {
            if place > 0 {
                give_way();
            }
            gateway.state().log.committed(events);
        }
        report_unreadable(gateway, &skipped);

        // Making room gives way to any event that waits, and goes on after the next commit.
        let mut used = store.bytes_used()?;
        let mut stuck = false;
        while used > self.limit_bytes
            && !stuck
            && gateway.state().unwritten.waiting().events.is_empty()
        {
            gateway.state().writer.begin_commit();
            stuck = store.drop_oldest()? == 0;
            used = store.bytes_used()?;
        }
        let unreadable = store.count_unreadable()?;
        let low = match free_bytes(&self.state_dir) {
            Some(..LOW_SPACE_BYTES) => Some("The disk is nearly full"),
            _ => stuck.then_some("The store is over its limit with messages that must be kept"),
        };
        gateway.change(|state, now| {
            state.writer.set_bytes_used(used);
            state.writer.set_unreadable(unreadable);
            state
                .alerts
                .set_condition(AlertKind::StorageLow, "", low, now);
        });
        Ok(())
    }

    fn replace_if_damaged(&mut self, gateway: &Gateway) -> Result<(), Error> {
        let Some(damage) = &self.damage else {
            return Ok(());
        };
        self.store = None;
        gateway.state().writer.set_file(None);
        let aside = Store::set_aside(&self.state_dir)?;
        log::error!(
            "the store could not be used ({damage}); it is kept as {}, and a new one begun",
            aside.display()
        );
        report_once(gateway, "damaged store", "store: damaged, and set aside");
        (self.damage, self.replaced) = (None, Some(aside));
        Ok(())
    }

    /// SQLite often says no more than "disk I/O error".
    fn explain(&self, error: &Error) -> String {
        match rustix::fs::statvfs(&self.state_dir) {
            Ok(disk) if disk.f_flag.contains(rustix::fs::StatVfsMountFlags::RDONLY) => {
                "the disk is read-only".to_owned()
            }
            Ok(disk) if disk.f_bavail * disk.f_frsize < 100_000 => "the disk is full".to_owned(),
            _ => error.to_string(),
        }
    }
}

/// Raises a warning that is over at once, but stays on show until somebody acknowledges it.
fn report_once(gateway: &Gateway, part: &str, cause: &str) {
    gateway.set_condition(AlertKind::LostFunction, part, Some(cause));
    gateway.set_condition(AlertKind::LostFunction, part, None);
}

fn report_unreadable(gateway: &Gateway, rows: &[UnreadableRow]) {
    for UnreadableRow {
        table, key, cause, ..
    } in rows
    {
        log::error!(
            "{table} {key:?} in the store cannot be read ({cause}); it is skipped, and kept in the table `unreadable`"
        );
    }
    if let Some(UnreadableRow { table, .. }) = rows.first() {
        report_once(
            gateway,
            "unreadable row",
            &format!("store: an unreadable {table} was skipped"),
        );
    }
}

fn free_bytes(folder: &Path) -> Option<u64> {
    rustix::fs::statvfs(folder)
        .ok()
        .map(|disk| disk.f_bavail.saturating_mul(disk.f_frsize))
}
