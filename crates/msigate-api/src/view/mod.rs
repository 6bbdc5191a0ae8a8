//! Messages and the status, laid out for people and for other programs.

mod export;
mod message;
mod status;

pub use export::{CSV_HEADER, FEATURE_COLLECTION, csv_row, feature, json_array};
use jiff::Timestamp;
pub use message::{detail, heading, message, table_header, table_row};
pub use status::{position, status};

/// To the minute, which is how a navigator keeps time.
fn minute(moment: Timestamp) -> String {
    moment.strftime("%Y-%m-%d %H:%M").to_string()
}

/// The name that JSON gives a variant, with spaces for its hyphens.
fn words(variant: impl serde::Serialize) -> String {
    name(variant).replace('-', " ")
}

/// The name that JSON gives a variant.
pub fn name(variant: impl serde::Serialize) -> String {
    serde_json::to_value(variant)
        .ok()
        .and_then(|name| name.as_str().map(str::to_owned))
        .unwrap_or_default()
}

/// A line with its label in the margin.
fn labelled(label: &str, text: impl std::fmt::Display) -> String {
    format!("{label:11}{text}")
}

fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}
