//! docs/schema is generated from the types, by `make schemas`.

use std::path::Path;

use msigate_api::Status;
use msigate_api::mqtt::{Alerts, Event, OFFLINE, ONLINE};
use msigate_shore::Dated;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, Schema, json_schema};

/// Of what is written, in which a field that does not apply is null and never missing.
fn schema<T: JsonSchema>() -> Schema {
    SchemaSettings::draft2020_12()
        .for_serialize()
        .into_generator()
        .into_root_schema_for::<T>()
}

#[test]
fn the_published_schemas_are_current() {
    let availability = json_schema!({
        "$schema": schemars::consts::meta_schemas::DRAFT2020_12,
        "title": "Availability",
        "description": "The payload is the bare word, without quotes.",
        "enum": [ONLINE, OFFLINE],
    });
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../docs/schema");
    for (name, schema) in [
        ("alerts", schema::<Alerts>()),
        ("availability", availability),
        ("event", schema::<Event>()),
        ("message", schema::<msi::Message>()),
        ("status", schema::<Status>()),
        ("watch", schema::<Dated>()),
    ] {
        let path = folder.join(format!("{name}.json"));
        let generated = serde_json::to_string_pretty(&schema).unwrap() + "\n";
        if std::env::var_os("WRITE_SCHEMAS").is_some() {
            std::fs::write(&path, &generated).unwrap();
        }
        let published = std::fs::read_to_string(&path).unwrap();
        assert!(
            published == generated,
            "docs/schema/{name}.json is out of date: run `make schemas`"
        );
    }
}
