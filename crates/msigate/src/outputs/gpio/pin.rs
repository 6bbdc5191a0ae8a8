//! One GPIO line, as the configuration names it.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use gpio_cdev::{Chip, Line, LineHandle, LineRequestFlags};
use rustix::fs::Access;
use serde::Deserialize;

use crate::access;
use crate::plugin::Probe;

/// The chip of a line that is given by number alone.
const FIRST_CHIP: &str = "/dev/gpiochip0";

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Pin {
    chip: Option<PathBuf>,
    line: LineName,
    /// Low means on.
    #[serde(default)]
    active_low: bool,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(try_from = "serde_json::Value")]
enum LineName {
    Number(u32),
    Name(String),
}

impl TryFrom<serde_json::Value> for LineName {
    type Error = String;

    fn try_from(value: serde_json::Value) -> Result<Self, String> {
        // A number set by an environment variable comes as a string.
        match (value.as_str(), value.as_u64().map(u32::try_from)) {
            (_, Some(Ok(number))) => Ok(Self::Number(number)),
            (Some(name), _) if !name.is_empty() => Ok(name
                .parse()
                .map_or_else(|_| Self::Name(name.to_owned()), Self::Number)),
            _ => Err(format!(
                "found {value}, expected a line's number, or its name such as \"GPIO17\""
            )),
        }
    }
}

impl Pin {
    /// The chip's device, unless every chip is searched for the line's name.
    fn chip(&self) -> Option<&Path> {
        let by_number = matches!(self.line, LineName::Number(_));
        self.chip
            .as_deref()
            .or(by_number.then_some(Path::new(FIRST_CHIP)))
    }

    /// The chips that it may be on.
    fn candidates(&self) -> Vec<PathBuf> {
        self.chip().map_or_else(chips, |chip| vec![chip.to_owned()])
    }

    pub(super) fn probe(&self, table: &'static str) -> Probe<'_> {
        let open = || {
            let line = self.find()?.info()?;
            let user = line.consumer().unwrap_or("the kernel");
            ensure!(
                !line.is_kernel(),
                "the line is in use by {user}; `msigate devices` shows the free ones"
            );
            Ok("is free".to_owned())
        };
        Probe::new(table, self, open).with_access(|| {
            (self.candidates().iter()).try_for_each(|chip| access::check(chip, Access::READ_OK))
        })
    }

    /// Finds the line, without taking or changing it.
    fn find(&self) -> anyhow::Result<Line> {
        let mut trouble = None;
        for path in &self.candidates() {
            match self.find_on(path) {
                Ok(Some(line)) => return Ok(line),
                Ok(None) => {}
                Err(error) => trouble = Some(error),
            }
        }
        Err(trouble
            .unwrap_or_else(|| anyhow!("there is no such line; `msigate devices` lists them")))
    }

    fn find_on(&self, path: &Path) -> anyhow::Result<Option<Line>> {
        std::fs::File::open(path).with_context(|| path.display().to_string())?;
        let chip = Chip::new(path).map_err(|_| anyhow!("{} is not a GPIO chip", path.display()))?;
        Ok(chip.lines().find(|line| match &self.line {
            LineName::Number(number) => line.offset() == *number,
            LineName::Name(name) => line.info().is_ok_and(|info| info.name() == Some(name)),
        }))
    }

    /// Takes the line as an output that is `on` from the first moment, so that it never flickers.
    pub(super) fn output(&self, on: bool) -> anyhow::Result<LineHandle> {
        self.take(LineRequestFlags::OUTPUT, on)
    }

    pub(super) fn input(&self) -> anyhow::Result<LineHandle> {
        self.take(LineRequestFlags::INPUT, false)
    }

    fn take(&self, mut flags: LineRequestFlags, on: bool) -> anyhow::Result<LineHandle> {
        flags.set(LineRequestFlags::ACTIVE_LOW, self.active_low);
        let line = self.find()?;
        let info = line.info()?;
        // Not `is_used`, which also holds for a free line that was left as an output, as after a restart.
        ensure!(
            !info.is_kernel(),
            "the line is in use by {}",
            info.consumer().unwrap_or("the kernel")
        );
        Ok(line.request(flags, on.into(), "msigate")?)
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(chip) = self.chip() {
            write!(f, "{} ", chip.display())?;
        }
        match &self.line {
            LineName::Number(number) => write!(f, "line {number}"),
            LineName::Name(name) => write!(f, "line {name}"),
        }
    }
}

/// The device of every GPIO chip.
pub(crate) fn chips() -> Vec<PathBuf> {
    chips_in(Path::new("/dev"))
}

/// Raspberry Pi OS links `gpiochip4` to `gpiochip0`, which would give every line twice.
fn chips_in(folder: &Path) -> Vec<PathBuf> {
    let mut chips = access::nodes(folder, "gpiochip");
    chips.retain(|chip| !chip.is_symlink());
    chips
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_to_a_chip_is_not_another_chip() {
        let folder = tempfile::tempdir().unwrap();
        let chip = |number: u8| folder.path().join(format!("gpiochip{number}"));
        for number in [0, 10] {
            std::fs::write(chip(number), "").unwrap();
        }
        std::os::unix::fs::symlink("gpiochip0", chip(4)).unwrap();
        assert_eq!(chips_in(folder.path()), [chip(0), chip(10)]);
    }
}
