//! `msigate backup`

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use msigate_core::Store;

use super::ConfigFile;
use crate::config::Config;

/// Copy the store to a new file, safely even while the daemon runs
#[derive(clap::Args)]
pub(super) struct Backup {
    /// The file to make. To restore it, stop the daemon and make it `store.sqlite` in an empty state folder
    file: PathBuf,
    #[command(flatten)]
    config: ConfigFile,
}

impl Backup {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let (state_dir, file) = (Config::state_dir(&self.config.path)?, self.file.display());
        ensure!(
            !self.file.exists(),
            "{file} exists already; name a new file"
        );
        let source = Store::path(&state_dir);
        let store = Store::open_to_read(&state_dir)
            .with_context(|| format!("cannot read {}", source.display()))?
            .with_context(|| format!("there is no store at {}", source.display()))?;
        // It gets its name only when it is whole.
        let folder = self
            .file
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let copy = || {
            let partial = tempfile::NamedTempFile::new_in(folder)?;
            store.back_up(partial.path())?;
            anyhow::Ok(partial.persist_noclobber(&self.file)?.sync_all()?)
        };
        copy().with_context(|| format!("cannot write {file}"))
    }
}
