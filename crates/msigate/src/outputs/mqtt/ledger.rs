//! What the broker retains under `current`, kept on disk because the gateway never subscribes to ask.
//!
//! It is a file beside the store, so that the topics can still be cleared when the store is lost.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use jiff::Timestamp;
use msi::MessageId;
use msigate_api::mqtt::json;
use msigate_net::mqtt::valid_topic;
use msigate_net::{durable, text_file};
use serde::{Deserialize, Serialize};
use tokio::task::JoinHandle;

const FILE: &str = "mqtt-current.json";
/// Ten times what the most messages in force need.
const MAX_FILE_BYTES: u64 = 2 << 20;

/// For each topic that may be there, the revision that it holds, or `None` if that is in doubt.
pub(super) type Retained = BTreeMap<MessageId, Option<u32>>;

#[derive(Default, Clone, PartialEq, Serialize, Deserialize)]
struct Contents {
    /// The broker, gateway and log that the revisions hold for.
    scope: String,
    /// `availability`, `alerts` and `status` may be retained. A file without this is from when they always were.
    #[serde(default = "always")]
    reports: bool,
    /// When the broker was last heard before the daemon stopped.
    last_heard: Option<Timestamp>,
    retained: Retained,
}

fn always() -> bool {
    true
}

pub(super) struct Ledger {
    path: PathBuf,
    contents: Contents,
    written: Contents,
    writing: Option<JoinHandle<std::io::Result<()>>>,
    failing: bool,
}

impl Ledger {
    pub(super) fn read(state_dir: &Path, scope: String) -> Self {
        let path = state_dir.join(FILE);
        let read = || {
            anyhow::Ok(serde_json::from_str(&text_file::read(
                &path,
                MAX_FILE_BYTES,
            )?)?)
        };
        let mut contents: Contents = read().unwrap_or_else(|error| {
            if path.exists() {
                log::warn!(
                    "mqtt: {FILE} is not used, so every message in force is sent again: {error:#}"
                );
            }
            Contents::default()
        });
        contents
            .retained
            .retain(|id, _| id.as_str().len() < 100 && valid_topic(id.as_str()));
        let moved = std::mem::replace(&mut contents.scope, scope) != contents.scope;
        let mut ledger = Self {
            path,
            written: contents.clone(),
            contents,
            writing: None,
            failing: false,
        };
        if moved {
            ledger.doubt_all();
        }
        ledger
    }

    pub(super) fn retained(&mut self) -> &mut Retained {
        &mut self.contents.retained
    }

    pub(super) fn reports(&mut self) -> &mut bool {
        &mut self.contents.reports
    }

    pub(super) fn last_heard(&mut self) -> &mut Option<Timestamp> {
        &mut self.contents.last_heard
    }

    pub(super) fn doubt_all(&mut self) {
        self.retained()
            .values_mut()
            .for_each(|revision| *revision = None);
    }

    /// Waits until what has changed is on the disk, or the disk has refused it. The wait may be given up.
    pub(super) async fn save(&mut self) {
        loop {
            if let Some(writing) = &mut self.writing {
                let result = writing.await.unwrap_or_else(|error| Err(error.into()));
                if let (Err(error), false) = (&result, self.failing) {
                    log::warn!("mqtt: cannot write {}: {error}", self.path.display());
                }
                (self.writing, self.failing) = (None, result.is_err());
            }
            if self.contents == self.written {
                return;
            }
            self.written = self.contents.clone();
            let (path, bytes) = (self.path.clone(), json(&self.contents));
            self.writing = Some(tokio::task::spawn_blocking(move || {
                durable::replace(&path, &bytes)
            }));
        }
    }
}
