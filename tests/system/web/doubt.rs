//! A position that was heard too weakly to be trusted.

use serde_json::{Value, json};

use super::browser::Browser;
use super::{PLATFORM, loopback};
use crate::rig::audio::{fed, named_pipe, noisy_recording, play, samples};
use crate::rig::{Daemon, msigate, stdout, wait_for};

const FAR: &str = "ZCZC GA12\nWRECK IN 59-10.5N 003-20.0E\nNNNN";
const NEAR: &str = "ZCZC GA31\nBUOY ADRIFT AT 55-05.0N 003-00.0E\nNNNN";

/// The samples of a broadcast of `FAR` that `decode` prints right, but with its position unconfirmed.
fn weak_broadcast() -> Vec<u8> {
    let is_unconfirmed = |wav: &Vec<u8>| {
        let printed = stdout(fed(msigate().args(["decode", "--json", "-"]), wav));
        let message: Value = serde_json::from_str(&printed).unwrap_or_default();
        message["text"] == "WRECK IN 59-10.5N 003-20.0E"
            && message["navtex"]["serial"] == 12
            && message["reading"]["unconfirmed"] == true
            && message["reading"]["partial"] == true
    };
    let mut recordings = (0..30).map(|seed| noisy_recording(FAR, -12, seed));
    recordings.find(is_unconfirmed).unwrap().split_off(44)
}

#[test]
fn a_weak_position_is_unconfirmed_and_not_far_away_until_a_repeat_agrees() {
    let address = loopback();
    let mut daemon = Daemon::new(&format!(
        "[web]\nlisten = '{address}'\n{PLATFORM}\n[[navtex]]\nport = 'file:{{dir}}/air'\nrate-hz = 8000"
    ));
    let pipe = named_pipe(&daemon.path("air"));
    let wait_for_list = |daemon: &Daemon, expected: Value| {
        wait_for("the serials, in order, and which have a distance", || {
            let row =
                |entry: &Value| json!([entry["navtex"]["serial"], entry["distance_nm"].is_f64()]);
            (daemon.json(&["list"]).iter().map(row).collect::<Value>() == expected).then_some(())
        })
    };
    daemon.start();
    play(&pipe, [weak_broadcast(), samples(NEAR)].concat());
    wait_for_list(&daemon, json!([[12, false], [31, true]]));

    daemon.stop();
    daemon.start();
    wait_for_list(&daemon, json!([[12, false], [31, true]]));
    let browser = Browser::showing(address);
    browser.click("#list .position-unconfirmed");
    browser.wait_for_text("#message", "unconfirmed until a repeat agrees");

    play(&pipe, samples(FAR));
    wait_for_list(&daemon, json!([[31, true], [12, true]]));
    browser.wait_until("!$('.position-unconfirmed') && !$('#message .caution')");
    browser.assert_no_errors();
}
