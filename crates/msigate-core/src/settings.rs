//! What the hub is given to work with.

use std::collections::BTreeMap;
use std::path::PathBuf;

use msi::{Position, Route, Selection, Station, Tracker};

/// What holds from the start of the hub to its stop.
#[derive(Debug, Clone)]
pub struct Settings {
    /// The gateway's name in its status and topics.
    pub id: String,
    /// The folder of the store.
    pub state_dir: PathBuf,
    /// The size that the store keeps within.
    pub store_limit_mb: u32,
}

/// What decides which messages are passed on. [`Gateway::set_filter`](crate::Gateway::set_filter) replaces it.
#[derive(Debug, Clone, Default)]
pub struct FilterSettings {
    /// What the gateway itself selects.
    pub selection: Selection,
    /// Each output that gets messages, by name. One with no selection of its own has the gateway's.
    pub outputs: BTreeMap<String, Option<Selection>>,
    /// A position that no fix replaces.
    pub fixed_position: Option<Position>,
    /// The planned voyage.
    pub route: Option<Route>,
    /// Changes to the built-in list of NAVTEX stations.
    pub stations: Vec<Station>,
}

impl FilterSettings {
    /// The selections of the outputs, and the gateway's own under [`Tracker::GATEWAY`].
    pub(crate) fn selections(&self) -> BTreeMap<String, Option<Selection>> {
        let mut selections = self.outputs.clone();
        selections.insert(Tracker::GATEWAY.to_owned(), Some(self.selection.clone()));
        selections
    }
}
