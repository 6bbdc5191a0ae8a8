//! The thread that writes behind to the store, and keeps trying when the disk fails.

use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, mpsc};
use std::time::{Duration, Instant};

use anyhow::{Context, bail};
use msi::AlertKind;

use super::{Gateway, RETRY};
use crate::config::GatewayConfig;
use crate::store::{Batch, Error, Saved, Store};

/// A commit that takes longer than this is a fault.
pub(super) const SLOW: Duration = Duration::from_secs(10);
/// With less than this free on the disk, storage is low.
const LOW_SPACE_BYTES: u64 = 10_000_000;

/// The running keeper.
pub(crate) struct Keeper {
    gateway: Gateway,
    done: mpsc::Receiver<()>,
}

impl Keeper {
    /// Has what is left written, and waits for that unless the disk hangs.
    pub(crate) fn stop(self) {
        self.gateway.change(|core, now| {
            core.stopping = true;
            core.save_reckoning(now);
        });
        if self.done.recv_timeout(SLOW).is_err() {
            log::error!("stopping before the store is written: the disk does not answer");
        }
    }
}

pub(super) struct Keeping {
    state_dir: PathBuf,
    limit_bytes: u64,
    /// Keeps a second daemon off the store.
    lock: Option<File>,
    store: Option<Store>,
    /// Why the file must be set aside before anything is written.
    damage: Option<String>,
    /// The store has been set aside, and memory has not been written to the new one.
    replaced: bool,
    batch: Batch,
}

/// Reads what was stored. Only a mistake of the installation is an error.
pub(super) fn recover(config: &GatewayConfig) -> anyhow::Result<(Saved, Keeping)> {
    let state_dir = &config.state_dir;
    let mut keeping = Keeping {
        state_dir: state_dir.clone(),
        limit_bytes: u64::from(config.store_limit_mb) * 1_000_000,
        lock: None,
        store: None,
        damage: None,
        replaced: false,
        batch: Batch::default(),
    };
    match lock(state_dir) {
        Ok(lock) => keeping.lock = Some(lock),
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
    keeping.damage = saved.damage.take().map(|error| error.to_string());
    Ok((saved, keeping))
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

impl Keeping {
    pub(super) fn start(mut self, gateway: Gateway) -> std::io::Result<Keeper> {
        let (finished, done) = mpsc::channel();
        let keeper = Keeper {
            gateway: gateway.clone(),
            done,
        };
        std::thread::Builder::new()
            .name("keeper".into())
            .spawn(move || {
                while self.keep(&gateway) {}
                drop(self);
                _ = finished.send(());
            })?;
        Ok(keeper)
    }

    /// Waits for changes and tries once to write them. Returns whether to go on.
    fn keep(&mut self, gateway: &Gateway) -> bool {
        let (work, core) = (&gateway.0.work, gateway.core());
        let mut core = if self.batch.is_empty() {
            work.wait_while(core, |core| core.unwritten.is_empty())
                .unwrap_or_else(PoisonError::into_inner)
        } else {
            work.wait_timeout_while(core, RETRY, |core| !core.stopping)
                .unwrap_or_else(PoisonError::into_inner)
                .0
        };
        let (now, stopping) = (core.now(), core.stopping);
        core.save_reckoning(now);
        self.batch.absorb(std::mem::take(&mut core.unwritten));
        core.log.forget(&self.batch.shed());
        core.committing = Some(Instant::now());
        if let Some(damage) = core.damage_found.take() {
            self.damage = Some(damage);
        }
        drop(core);

        let written = self.write(gateway);
        if let Err(error) = &written {
            self.store = None;
            if error.is_corruption() {
                self.damage = Some(error.to_string());
            }
        }
        let fault = written.err().map(|error| self.explain(&error));
        gateway.change(|core, now| {
            core.committing = None;
            match (&core.store.fault, &fault) {
                (None, Some(fault)) => {
                    log::error!("cannot write the store: {fault}; the watch goes on in memory")
                }
                (Some(_), None) => log::info!("the store is being written again"),
                _ => {}
            }
            let cause = fault.as_ref().map(|fault| format!("store: {fault}"));
            core.alerts
                .set_condition(AlertKind::LostFunction, "store", cause.as_deref(), now);
            core.store.fault = fault;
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
        if std::mem::take(&mut self.replaced) {
            gateway.change(|core, now| {
                core.save_everything(now);
                core.unwritten.cursors = core.log.store_replaced();
                self.batch.absorb(std::mem::take(&mut core.unwritten));
            });
        }
        store.commit(&self.batch)?;
        let written = std::mem::take(&mut self.batch);
        gateway.core().log.committed(&written.events);

        // Making room gives way to any event that waits, and goes on after the next commit.
        let mut used = store.bytes_used()?;
        let mut stuck = false;
        while used > self.limit_bytes && !stuck && gateway.core().unwritten.events.is_empty() {
            gateway.core().committing = Some(Instant::now());
            stuck = store.drop_oldest()? == 0;
            used = store.bytes_used()?;
        }
        let low = match free_bytes(&self.state_dir) {
            Some(..LOW_SPACE_BYTES) => Some("The disk is nearly full"),
            _ => stuck.then_some("The store is over its limit with messages that must be kept"),
        };
        gateway.change(|core, now| {
            core.store.bytes = used;
            core.alerts
                .set_condition(AlertKind::StorageLow, "", low, now);
        });
        Ok(())
    }

    fn replace_if_damaged(&mut self, gateway: &Gateway) -> Result<(), Error> {
        let Some(damage) = &self.damage else {
            return Ok(());
        };
        self.store = None;
        let aside = Store::set_aside(&self.state_dir)?;
        log::error!(
            "the store could not be used ({damage}); it is kept as {}, and a new one begun",
            aside.display()
        );
        // It is over at once, but stays on show until somebody acknowledges it.
        gateway.set_condition(
            AlertKind::LostFunction,
            "damaged store",
            Some("store: damaged, and set aside"),
        );
        gateway.set_condition(AlertKind::LostFunction, "damaged store", None);
        (self.damage, self.replaced) = (None, true);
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

fn free_bytes(folder: &Path) -> Option<u64> {
    rustix::fs::statvfs(folder)
        .ok()
        .map(|disk| disk.f_bavail.saturating_mul(disk.f_frsize))
}
