//! The configuration file that is there, and what is kept of it.

use std::path::Path;

use msigate_net::port::Port;
use msigate_net::text_file;

use super::dialogue::Dialogue;
use super::new_file::NewFile;
use super::table::Table;
use crate::cli::devices::key;
use crate::cli::print;
use crate::config::{Config, MAX_FILE_BYTES};

/// The tables of the file that is there.
pub(super) struct OldFile(Vec<Table>);

impl OldFile {
    pub(super) fn read(path: &Path) -> anyhow::Result<Self> {
        let text = match path.try_exists() {
            Ok(false) => String::new(),
            _ => text_file::read(path, MAX_FILE_BYTES)?,
        };
        let (mut tables, mut comments) = (Vec::<Table>::new(), String::new());
        for line in text.lines() {
            let trimmed = line.trim();
            // Only a comment that stands right above a setting belongs to it, and not one above an example.
            if trimmed.is_empty() || (trimmed.starts_with('#') && !trimmed.starts_with("# ")) {
                comments.clear();
                continue;
            }
            comments += &format!("{line}\n");
            if trimmed.starts_with('#') {
                continue;
            }
            let path = trimmed
                .strip_prefix('[')
                .map(|rest| rest.trim_start_matches(['[', ' ']));
            let name = path.and_then(|path| path.split(['.', ']', ' ']).next());
            let starts_element = trimmed.starts_with("[[")
                && path.is_some_and(|path| !path.split(']').any(|it| it.contains('.')));
            if let Some(name) = name
                && (starts_element || tables.last().is_none_or(|last| last.name != name))
            {
                tables.push(Table {
                    name: name.to_owned(),
                    text: String::new(),
                });
            }
            if let Some(table) = tables.last_mut() {
                table.text += &std::mem::take(&mut comments);
            }
        }
        Ok(Self(tables))
    }

    fn gateway(&self, key: &str) -> Option<String> {
        self.0
            .iter()
            .find(|table| table.name == "gateway")?
            .get(key)
    }

    /// The name to suggest. The packaged file's is nobody's own.
    pub(super) fn id(&self) -> String {
        let host = rustix::system::uname()
            .nodename()
            .to_string_lossy()
            .into_owned();
        let ids = [self.gateway("id").filter(|id| id != "msigate"), Some(host)];
        let id = ids
            .into_iter()
            .flatten()
            .find(|id| msigate_api::is_gateway_id(id));
        id.unwrap_or_else(|| "msigate".to_owned())
    }

    /// Starts `new` with `id`, and with the other keys that `[gateway]` had.
    pub(super) fn add_gateway(&self, id: &str, new: &mut NewFile) {
        let mut keys = vec![key("id", id)];
        for name in ["state-dir", "time-sync-file"] {
            keys.extend(self.gateway(name).map(|value| key(name, value)));
        }
        let limit = self
            .gateway("store-limit-mb")
            .and_then(|mb| mb.parse::<std::num::NonZeroU32>().ok());
        keys.extend(limit.map(|mb| format!("store-limit-mb = {mb}")));
        new.add(
            "[gateway]",
            "`id` is the name in MQTT topics and on the web page.",
            &keys,
        );
    }

    /// Takes out its tables on the device `port`. A card's output is not the input that was listened to.
    pub(super) fn take_on(&mut self, port: &Port) -> Vec<Table> {
        let is_on = |table: &mut Table| {
            table.name != "sounder" && table.port().is_some_and(|it| it.is_same_device(port))
        };
        self.0.extract_if(.., is_on).collect()
    }

    /// Asks which of its other tables `new` is to keep.
    pub(super) fn offer_tables(
        &self,
        dialogue: &Dialogue,
        new: &mut NewFile,
    ) -> anyhow::Result<()> {
        for table in self.0.iter().filter(|table| table.name != "gateway") {
            offer(std::slice::from_ref(table), true, dialogue, new)?;
        }
        Ok(())
    }
}

/// Asks whether `new` is to keep these old `tables` as they are, if it can.
pub(super) fn offer(
    tables: &[Table],
    suggestion: bool,
    dialogue: &Dialogue,
    new: &mut NewFile,
) -> anyhow::Result<bool> {
    let (before, titles) = (
        new.tables.len(),
        Vec::from_iter(tables.iter().map(Table::title)),
    );
    new.tables.extend_from_slice(tables);
    let named = titles.join(" and ");
    let is_kept = match Config::from_text(&new.text(), &new.path) {
        Ok(_) => dialogue.confirm(&format!("Keep the old file's {named}?"), suggestion)?,
        Err(error) => {
            print(&format!("The old file's {named} is left out: {error}"))?;
            false
        }
    };
    if !is_kept {
        new.tables.truncate(before);
        new.left_out.extend(titles);
    }
    Ok(is_kept)
}
