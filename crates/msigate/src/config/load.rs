//! Reading the file, and saying what is wrong with it.

use std::path::{Path, PathBuf};

use config::{File, FileFormat};
use msi::Route;
use msigate_net::{ValidationError, text_file};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::environment::Override;
use super::{Config, GatewayConfig};

pub(crate) const MAX_FILE_BYTES: u64 = 1 << 20;

/// The configuration is wrong. The process exits with status 78.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct ConfigError(String);

fn reported(
    ValidationError { key, problem }: ValidationError,
    file: &Path,
    overrides: &[Override],
) -> ConfigError {
    let file = file.display();
    ConfigError(match overrides.iter().find(|set| set.key == key) {
        Some(set) => format!("{file}: `{key}`, as set by {}: {problem}", set.variable),
        None if key == "." => format!("{file}: {problem}"),
        None => format!("{file}: `{key}`: {problem}"),
    })
}

impl Config {
    /// The configuration in `file`, as the environment overrides it.
    pub(crate) fn load(file: &Path) -> Result<Self, ConfigError> {
        Self::parse(&read(file)?, file, &Override::from_environment())
    }

    /// The configuration that `text` gives, if it stood in `file`.
    pub(crate) fn from_text(text: &str, file: &Path) -> Result<Self, ConfigError> {
        Self::parse(text, file, &[])
    }

    /// `gateway.state-dir` alone. An error in another table must not stand between the operator and the alarm.
    pub(crate) fn state_dir(file: &Path) -> Result<PathBuf, ConfigError> {
        #[derive(Deserialize)]
        struct Only {
            gateway: GatewayConfig,
        }
        let only: Only = deserialize(&read(file)?, file, &Override::from_environment())?;
        Ok(folder(file).join(only.gateway.state_dir))
    }

    pub(super) fn parse(
        text: &str,
        file: &Path,
        overrides: &[Override],
    ) -> Result<Self, ConfigError> {
        let mut config = Self::checked(text, file, overrides)?;
        for table in config.tables_mut() {
            let found = table.plugin.find_files(folder(file));
            found.map_err(|error| reported(table.locate(error), file, overrides))?;
        }
        Ok(config)
    }

    /// All of the parsing that reads no other file.
    pub(super) fn checked(
        text: &str,
        file: &Path,
        overrides: &[Override],
    ) -> Result<Self, ConfigError> {
        let mut config: Self = deserialize(text, file, overrides)?;
        let receivers = config.receivers();
        for nmea in &mut config.nmea {
            nmea.is_shared = receivers.iter().any(|reader| reader.port == nmea.port);
        }
        config
            .validate()
            .map_err(|error| reported(error, file, overrides))?;
        config.resolve_paths(folder(file));
        Ok(config)
    }

    /// A relative path starts at the file's folder, so that every command finds the same daemon.
    fn resolve_paths(&mut self, folder: &Path) {
        let resolve = |path: &mut PathBuf| *path = folder.join(&*path);
        resolve(&mut self.gateway.state_dir);
        self.position.route.iter_mut().for_each(resolve);
    }

    /// Reads the planned route, if there is one.
    pub(crate) fn route(&self) -> Result<Option<Route>, ConfigError> {
        let Some(path) = &self.position.route else {
            return Ok(None);
        };
        let route = text_file::read(path, Route::MAX_BYTES as u64).and_then(|text| {
            Route::parse(&text).map_err(|error| anyhow::anyhow!("{}: {error}", path.display()))
        });
        route
            .map(Some)
            .map_err(|error| ConfigError(format!("`position.route`: {error:#}")))
    }
}

fn read(file: &Path) -> Result<String, ConfigError> {
    text_file::read(file, MAX_FILE_BYTES).map_err(|error| ConfigError(format!("{error:#}")))
}

fn folder(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

fn deserialize<T: DeserializeOwned>(
    text: &str,
    file: &Path,
    overrides: &[Override],
) -> Result<T, ConfigError> {
    let report =
        |key: &str, problem: String| reported(ValidationError::new(key, problem), file, overrides);
    // The builder takes a quoted `"egc[9999999999]"` for a path, and makes an array that long.
    let tables = config::Format::parse(&FileFormat::Toml, None, text).unwrap_or_default();
    if let Some(key) = tables.keys().find(|key| key.contains(['[', '.'])) {
        return Err(report(
            key,
            "unknown key; expected the name of a table".into(),
        ));
    }
    let mut builder = config::Config::builder().add_source(File::from_str(text, FileFormat::Toml));
    for set in overrides {
        builder = builder
            .set_override(&set.key, set.value.as_str())
            .map_err(|_| report(&set.key, "not a key".into()))?;
    }
    let tree = builder
        .build()
        .map_err(|error| report(".", syntax_problem(&error)))?;
    serde_path_to_error::deserialize(tree)
        .map_err(|error| report(&error.path().to_string(), type_problem(error.inner())))
}

/// The parser's complaint, without the line that it quotes: that line may hold a password.
fn syntax_problem(error: &config::ConfigError) -> String {
    let text = error.to_string();
    let quoted = |line: &&str| {
        line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ')
            .starts_with('|')
    };
    let problem: Vec<_> = text.lines().filter(|line| !quoted(line)).collect();
    let hint = if text.contains(['\u{a0}', '‘', '’', '“', '”']) {
        "; the line has a curly quote or a no-break space, so type it again in a plain editor"
    } else {
        ""
    };
    problem.join(": ") + hint
}

/// What was expected, without the key, which the caller knows better.
fn type_problem(error: &config::ConfigError) -> String {
    match error {
        config::ConfigError::At { error, .. } => type_problem(error),
        config::ConfigError::Type {
            unexpected,
            expected,
            ..
        } => format!("found {unexpected}, expected {expected}"),
        config::ConfigError::NotFound(key) => {
            format!(
                "`{}` is missing",
                key.rsplit(['.', ']']).next().unwrap_or(key)
            )
        }
        other => match other.to_string().as_str() {
            "invalid type: map, expected a sequence" => {
                "expected an array of tables: write its heading in double brackets".to_owned()
            }
            problem => problem.replace("unknown field", "unknown key"),
        },
    }
}
