//! `MSIGATE_…` variables, which override the file.

use super::Config;

/// An index above this is a slip, and would make the array that long.
const MAX_INDEX: usize = 999;

/// One key that the environment sets.
#[derive(Debug, PartialEq)]
pub(super) struct Override {
    pub(super) variable: String,
    pub(super) key: String,
    pub(super) value: String,
}

impl Override {
    pub(super) fn from_environment() -> Vec<Self> {
        let variables = std::env::vars_os();
        variables
            .filter_map(|(name, value)| Self::new(name.to_str()?, &value.to_string_lossy()))
            .collect()
    }

    /// `MSIGATE_GATEWAY_STATE_DIR` is `gateway.state-dir`, `MSIGATE_EGC_0_BAUD` is `egc[0].baud`,
    /// and a double underscore steps into a table: `MSIGATE_POSITION_FIXED__LAT`.
    pub(super) fn new(variable: &str, value: &str) -> Option<Self> {
        let name = variable.strip_prefix("MSIGATE_")?.to_ascii_lowercase();
        let (table, rest) = name.split_once('_')?;
        // Any other variable belongs to something else, as `MSIGATE_LOG` does.
        if !Config::KEYS.contains(&table) {
            log::warn!("{variable} is ignored: the configuration has no table `{table}`");
            return None;
        }
        // Brackets would give an index that is not checked below.
        if rest.contains(['[', '.']) {
            log::warn!("{variable} is ignored: expected `_` between its words");
            return None;
        }
        let mut key = table.to_owned();
        for step in rest.trim_start_matches('_').split("__") {
            let (first, others) = step.split_once('_').unwrap_or((step, ""));
            let words = match first.parse::<usize>() {
                Ok(index @ ..=MAX_INDEX) => {
                    key += &format!("[{index}]");
                    others
                }
                _ => step,
            };
            if !words.is_empty() {
                key += &format!(".{}", words.replace('_', "-"));
            }
        }
        Some(Self {
            variable: variable.to_owned(),
            key,
            value: value.to_owned(),
        })
    }
}
