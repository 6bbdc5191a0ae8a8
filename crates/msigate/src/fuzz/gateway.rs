//! What a running gateway is asked, and the JSON that it and `msigate watch` read.

use std::sync::LazyLock;

use msi::{Header, Reception, Record};
use msigate_api::Entry;
use msigate_api::view;

use super::{alarmed_gateway, assert_json_round_trip, config_with, fleet, web};
use crate::config::Config;
use crate::control;
use crate::outputs::modbus;

static CONFIG: LazyLock<Config> = LazyLock::new(|| {
    let password = web::PASSWORD;
    config_with(&format!(
        "[web]\npassword = '{password}'\nhosts = ['msi.example']"
    ))
});

/// HTTP starts with a capital, the control socket's request is JSON, and the rest is Modbus.
pub fn requests(input: &[u8]) -> bool {
    let (gateway, _) = alarmed_gateway(&CONFIG, Vec::new());
    // The clock is simulated, so that waiting for a request that never ends takes no time.
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_time().start_paused(true).build().unwrap();
    runtime.block_on(async {
        match input {
            [b'A'..=b'Z', ..] => {
                web::connection(input, CONFIG.web.as_ref().unwrap(), &gateway).await
            }
            [b'{' | b'"', ..] => control::fuzz::request(input, &gateway).await,
            _ => modbus::fuzz::requests(input, &gateway).await,
        }
    })
}

/// A stored record, or else publications.
pub fn json(input: &[u8]) -> bool {
    match input {
        [b'{', ..] => serde_json::from_slice(input).map(take_up).is_ok(),
        _ => fleet::publications(input),
    }
}

/// SQLite has no checksums, so a record may be damaged and still be read. It must not stop every start.
fn take_up(record: Record) {
    let message = record.message.clone();
    let (gateway, receiver) = alarmed_gateway(&CONFIG, vec![record]);
    let headers = [
        message.navtex.map(Header::Navtex),
        message.egc.map(Header::Egc),
    ];
    for header in headers.into_iter().flatten() {
        receiver.receive(Reception::new(header, message.text.replace('*', "1"), true));
        gateway.tick();
    }
    for entry in gateway.pick_in_force(|record| Some(Entry::from(record))) {
        assert_json_round_trip(&entry.message);
        _ = (
            view::table_row(&entry),
            view::message(&entry.message),
            view::csv_row(&entry),
        );
    }
}
