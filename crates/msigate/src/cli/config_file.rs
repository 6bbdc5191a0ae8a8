//! The `--config` option.

use std::path::PathBuf;

use crate::config::{self, Config, ConfigError};
use crate::control::{self, Request};

#[derive(clap::Args)]
pub(super) struct ConfigFile {
    /// The configuration file
    #[arg(long = "config", value_name = "FILE", default_value = config::DEFAULT_PATH)]
    pub(super) path: PathBuf,
}

impl ConfigFile {
    pub(super) fn load(&self) -> Result<Config, ConfigError> {
        Config::load(&self.path)
    }

    /// The answer of the daemon that runs with this file.
    pub(super) fn ask<T: serde::de::DeserializeOwned>(
        &self,
        request: &Request,
    ) -> anyhow::Result<T> {
        control::ask(&Config::state_dir(&self.path)?, request)
    }
}
