//! What an input or an output must provide. `config` has the list of them.

mod context;
mod probe;
mod sent;

use std::path::Path;

pub(crate) use context::{Context, OwnThread};
use msi::Selection;
use msigate_api::is_plain_name;
use msigate_core::Feed;
use msigate_net::ValidationError;
use msigate_net::port::{Port, Reader};
pub(crate) use probe::{Direction, Probe};
pub(crate) use sent::{SentSentences, Unnoted};

/// A table of the configuration that the daemon starts.
///
/// No method has a default, so that a new plug-in cannot leave a step out. `index` is the table's
/// place among those of its key, and 0 where there can be only one.
pub(crate) trait Plugin {
    /// When it starts, and on which thread.
    fn stage(&self) -> Stage;

    /// The names of its devices in the status. If it gets messages, the first is that of its feed and its selection.
    fn names(&self, index: usize) -> Vec<String>;

    /// What it opens that no other table may.
    fn ports(&self) -> Vec<Exclusive>;

    /// Finds what is wrong although it has the right type. The error's key is relative to the table.
    fn validate(&self) -> Result<(), ValidationError>;

    /// Finds the files that it names, whose relative paths start at `folder`.
    fn find_files(&mut self, folder: &Path) -> Result<(), ValidationError>;

    /// How `msigate check` tries each of its devices.
    fn probes(&self) -> Vec<Probe<'_>>;

    /// Whether it gets messages, and how it starts.
    fn kind(&mut self) -> PluginKind<'_>;
}

/// A feed comes only with a selection, so that no output can wait on a feed that nothing fills.
pub(crate) enum PluginKind<'a> {
    Service(&'a dyn Service),
    MessageOutput(&'a mut dyn MessageOutput),
}

impl<'a> PluginKind<'a> {
    pub(crate) fn selection(self) -> Option<&'a mut Option<Selection>> {
        match self {
            Self::Service(_) => None,
            Self::MessageOutput(output) => Some(output.selection()),
        }
    }
}

/// A plug-in that is sent no messages: an input, a server, or an output of alerts alone.
pub(crate) trait Service {
    /// Spawns its tasks. A device that is missing is no error: the task reports that, and tries again.
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()>;
}

/// A plug-in that is sent the messages that it selects.
pub(crate) trait MessageOutput {
    /// Its `selection` key.
    fn selection(&mut self) -> &mut Option<Selection>;

    /// As [`Service::start`], with the feed of its messages.
    fn start(&self, context: &mut Context<'_>, feed: Feed) -> anyhow::Result<()>;
}

/// Plug-ins start in this order, so that no output misses what an input has ready.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    /// It answers requests, on the server thread, so that a long list holds up no alarm.
    Server,
    /// It sends off the ship, on a thread that it takes with [`Context::spawn_on_own_thread`].
    Uplink,
    /// It sends to equipment on board, on the main thread.
    Output,
    /// It hands receptions to the hub, on the main thread.
    Input,
}

/// Something that only one table may use.
#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Exclusive {
    /// A port that it writes to, or that carries audio.
    Port(Port),
    /// A port that it only reads. A table of each other key may read it too.
    Read(Reader),
    /// By its chip and its number or name.
    GpioLine(String),
}

/// The name of the output or receiver at `index` among the tables of its `kind`, unless it is `named`.
pub(crate) fn device_name(named: Option<&str>, kind: &str, index: usize) -> String {
    match (named, index) {
        (Some(name), _) => name.to_owned(),
        (None, 0) => kind.to_owned(),
        (None, _) => format!("{kind}-{}", index + 1),
    }
}

pub(crate) fn check_device_name(name: Option<&str>) -> Result<(), ValidationError> {
    let wrong = name.is_some_and(|name| !is_plain_name(name, 32));
    ValidationError::first_of([(
        "name",
        wrong,
        "expected 1 to 32 letters, digits, `-`, `_` or `.`",
    )])
}
