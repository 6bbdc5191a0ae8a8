//! How the list of plug-ins becomes the configuration's type.

use msigate_net::ValidationError;

use crate::plugin::{Plugin, device_name};

/// A plug-in, and where its table stands in the file.
pub(crate) struct Table<P> {
    pub(crate) key: &'static str,
    /// Its place among the tables of that key.
    pub(crate) index: usize,
    in_array: bool,
    pub(crate) plugin: P,
}

impl<P> Table<P> {
    /// An `error` of the plug-in, under its whole key.
    pub(super) fn locate(&self, error: ValidationError) -> ValidationError {
        match self.in_array {
            true => error.within(&format!("{}[{}]", self.key, self.index)),
            false => error.within(self.key),
        }
    }
}

impl Table<&mut dyn Plugin> {
    /// The name of its feed and its selection, if it gets messages.
    pub(crate) fn feed_name(&self) -> String {
        let names = self.plugin.names(self.index);
        device_name(names.first().map(String::as_str), self.key, self.index)
    }
}

/// A `MSIGATE_` variable cannot name a table with `_` in its key.
pub(super) const fn is_one_word(key: &str) -> bool {
    let mut rest = key.as_bytes();
    while let [b'a'..=b'z' | b'0'..=b'9', others @ ..] = rest {
        rest = others;
    }
    rest.is_empty()
}

/// What a key holds: an `Option` of one `[table]`, or a `Vec` of `[[tables]]`.
pub(super) trait Tables {
    type Plugin: Plugin + 'static;
    const IS_ARRAY: bool;

    fn all(&self) -> &[Self::Plugin];

    fn all_mut(&mut self) -> &mut [Self::Plugin];

    fn list(&self, key: &'static str) -> impl Iterator<Item = Table<&dyn Plugin>> {
        numbered(
            key,
            Self::IS_ARRAY,
            self.all().iter().map(|plugin| plugin as _),
        )
    }

    fn list_mut(&mut self, key: &'static str) -> impl Iterator<Item = Table<&mut dyn Plugin>> {
        numbered(
            key,
            Self::IS_ARRAY,
            self.all_mut().iter_mut().map(|plugin| plugin as _),
        )
    }
}

fn numbered<P>(
    key: &'static str,
    in_array: bool,
    plugins: impl Iterator<Item = P>,
) -> impl Iterator<Item = Table<P>> {
    plugins.enumerate().map(move |(index, plugin)| Table {
        key,
        index,
        in_array,
        plugin,
    })
}

impl<P: Plugin + 'static> Tables for Option<P> {
    type Plugin = P;
    const IS_ARRAY: bool = false;

    fn all(&self) -> &[P] {
        self.as_slice()
    }

    fn all_mut(&mut self) -> &mut [P] {
        self.as_mut_slice()
    }
}

impl<P: Plugin + 'static> Tables for Vec<P> {
    type Plugin = P;
    const IS_ARRAY: bool = true;

    fn all(&self) -> &[P] {
        self
    }

    fn all_mut(&mut self) -> &mut [P] {
        self
    }
}

/// Defines `Config` with a field for each plug-in, so that no plug-in can be read and then left out.
macro_rules! configuration {
    ($($key:ident: $tables:ty,)*) => {
        /// The whole file. A table that is left out is off.
        #[derive(Debug, Clone, PartialEq, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub(crate) struct Config {
            pub(crate) gateway: GatewayConfig,
            #[serde(default)]
            pub(crate) selection: Selection,
            #[serde(default)]
            pub(crate) position: PositionConfig,
            #[serde(default)]
            pub(crate) station: Vec<Station>,
            $(
                #[serde(default)]
                pub(crate) $key: $tables,
            )*
        }

        $(const _: () = assert!(tables::is_one_word(stringify!($key)), "a table's key is one word");)*

        impl Config {
            /// The keys at the top of the file.
            const KEYS: &[&str] = &["gateway", "selection", "position", "station", $(stringify!($key)),*];

            /// Every plug-in that the file names.
            pub(crate) fn tables(&self) -> Vec<Table<&dyn Plugin>> {
                std::iter::empty()$(.chain(self.$key.list(stringify!($key))))*.collect()
            }

            pub(crate) fn tables_mut(&mut self) -> Vec<Table<&mut dyn Plugin>> {
                std::iter::empty()$(.chain(self.$key.list_mut(stringify!($key))))*.collect()
            }
        }
    };
}

pub(super) use configuration;
