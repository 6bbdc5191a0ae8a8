//! Messages for spreadsheets and charts.

use serde::Serialize;
use serde_json::{Value, json};

use super::message::short_header;
use super::name;
use crate::Entry;

/// The names of the columns of [`csv_row`].
pub const CSV_HEADER: &str = "id,received,path,header,priority,category,state,reference,issued,expires,distance_nm,route_distance_nm,complete,error_rate,text";

/// A message as one record of CSV.
pub fn csv_row(Entry { message, .. }: &Entry) -> String {
    fn or_empty(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let miles = |distance: Option<f64>| or_empty(distance.map(|miles| format!("{miles:.1}")));
    let cells = [
        message.id.to_string(),
        message.received.to_string(),
        name(message.path),
        short_header(message),
        name(message.priority),
        name(message.category),
        name(message.state),
        or_empty(message.reading.reference.as_ref()),
        or_empty(message.reading.issued),
        or_empty(message.reading.expires),
        miles(message.distance_nm),
        miles(message.route_distance_nm),
        message.complete.to_string(),
        format!("{:.3}", message.error_rate),
        message.text.clone(),
    ];
    cells.map(|text| cell(&text)).join(",")
}

/// A cell that stays one cell, and that no spreadsheet takes for a formula.
fn cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    if text.contains([',', ';', '"', '\n', '\r', '\t']) || !guard.is_empty() {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        text.to_owned()
    }
}

/// What stands before and after the features of a collection.
pub const FEATURE_COLLECTION: [&str; 2] = [r#"{"type":"FeatureCollection","features":["#, "]}"];

/// The JSON of `items` between `open` and `close`, in pieces, so that it is never in memory whole.
pub fn json_array(
    [open, close]: [&'static str; 2],
    items: impl Iterator<Item = impl Serialize>,
) -> impl Iterator<Item = serde_json::Result<Vec<u8>>> {
    let items = items.enumerate().map(|(index, item)| {
        let mut piece = Vec::from(if index == 0 { "" } else { "," });
        serde_json::to_writer(&mut piece, &item).map(|()| piece)
    });
    let text = |text: &str| std::iter::once(Ok(text.into()));
    text(open).chain(items).chain(text(close))
}

/// A GeoJSON feature, with the message object as its properties. Its geometry is null if the text gives none.
pub fn feature(Entry { message, .. }: &Entry) -> Value {
    json!({ "type": "Feature", "id": message.id, "geometry": message.reading.geometry, "properties": message })
}

#[cfg(test)]
mod tests {
    use super::cell;

    #[test]
    fn text_from_the_air_stays_one_cell_of_text() {
        assert_eq!(cell("GA12"), "GA12");
        assert_eq!(cell("\"A\",B\nC"), "\"\"\"A\"\",B\nC\"");
        for formula in ["=1+1", "+1", "-1", "@SUM(A1)", "\n =1"] {
            assert_eq!(cell(formula), format!("\"'{formula}\""));
        }
    }
}
