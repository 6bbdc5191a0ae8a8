//! `msigate list`

use msi::{Category, Path, Priority};
use msigate_api::view;
use msigate_api::{Entry, Query};
use serde::de::{DeserializeOwned, IntoDeserializer, value};

use super::{ConfigFile, print, print_json};
use crate::control::Request;

/// List the messages in force, the most urgent and the nearest first
#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("form").args(["json", "csv", "geojson"]))]
pub(super) struct List {
    /// Only those with all these words in their text, header or id
    #[arg(long, value_name = "WORDS")]
    search: Option<String>,
    /// Only this priority or a higher one: routine, safety, urgency or distress
    #[arg(long, value_parser = named::<Priority>)]
    priority: Option<Priority>,
    /// Only this category, such as navigational-warning
    #[arg(long, value_parser = named::<Category>)]
    category: Option<Category>,
    /// Only those heard by this path: navtex or egc
    #[arg(id = "heard_by", value_name = "PATH", long = "path", value_parser = named::<Path>)]
    path: Option<Path>,
    /// Only those not yet read
    #[arg(long)]
    unread: bool,
    /// Only those tagged to be kept
    #[arg(long)]
    kept: bool,
    /// Also those that the selection or the position held back
    #[arg(long)]
    held: bool,
    /// Also those that have ended. The newest then come first
    #[arg(long)]
    history: bool,
    /// Everything stored: the same as --held --history
    #[arg(long)]
    all: bool,
    /// At most this many
    #[arg(long, value_name = "COUNT")]
    limit: Option<usize>,
    /// Print one message object a line
    #[arg(long)]
    json: bool,
    /// Print CSV, with a header row
    #[arg(long)]
    csv: bool,
    /// Print a GeoJSON feature collection
    #[arg(long)]
    geojson: bool,
    #[command(flatten)]
    config: ConfigFile,
}

fn named<T: DeserializeOwned>(name: &str) -> Result<T, value::Error> {
    T::deserialize(name.to_ascii_lowercase().into_deserializer())
}

impl List {
    pub(super) fn run(self) -> anyhow::Result<()> {
        if self.json {
            self.each(|entry| print_json(&entry.message))
        } else if self.csv {
            print(view::CSV_HEADER)?;
            self.each(|entry| print(&view::csv_row(entry)))
        } else if self.geojson {
            let ([open, close], mut separator) = (view::FEATURE_COLLECTION, "");
            print(open)?;
            self.each(|entry| {
                let feature = msigate_api::terminal::json(&view::feature(entry))?;
                print(&format!(
                    "{}{feature}",
                    std::mem::replace(&mut separator, ",")
                ))
            })?;
            print(close)
        } else {
            let mut header = Some(view::table_header());
            self.each(|entry| {
                header.take().iter().try_for_each(|header| print(header))?;
                print(&view::table_row(entry))
            })?;
            header.map_or(Ok(()), |_| print("No messages."))
        }
    }

    /// Gives `show` each message, fetching the history a page at a time.
    fn each(&self, mut show: impl FnMut(&Entry) -> anyhow::Result<()>) -> anyhow::Result<()> {
        let mut query = Query {
            history: self.history || self.all,
            held: self.held || self.all,
            search: self.search.clone(),
            priority: self.priority,
            category: self.category,
            path: self.path,
            unread: self.unread,
            kept: self.kept,
            before: None,
            limit: self.limit,
        };
        loop {
            let page: Vec<Entry> = self.config.ask(&Request::List(query.clone()))?;
            page.iter().try_for_each(&mut show)?;
            let Some(last) = page.last().filter(|_| query.history) else {
                return Ok(());
            };
            query.before = Some(last.message.id.clone());
            query.limit = query.limit.map(|limit| limit.saturating_sub(page.len()));
        }
    }
}
