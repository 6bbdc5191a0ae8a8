//! Each port's own selection, and NRM.

use serde_json::json;

use super::{MAYDAY, Ship, assert_fields, decoded, long_text};
use crate::rig::traffic::distress_relay;
use crate::rig::{Daemon, wait_for};

#[test]
fn n2_nrm_sets_one_port_s_mask_for_good_and_a_query_reports_all_nine() {
    let mut ship = Ship::new(
        "baud = 38400\n[[nmea]]\nport = 'file:{dir}/log'\nselection.stations = 'P'\n[[printer]]\nport = 'file:{dir}/paper'",
    );
    let report = ship.ask("INNRM,3,2,00000040,00000010,C", "NRM");
    assert_fields(
        &report,
        json!({ "sentence": "CRNRM", "function": "3", "freqtable": "2", "txcovermask": "00000040", "msgtypemask": "0000081B", "status": "R" }),
    );
    ship.ask("INNRM,2,2,00000010,00000000", "NRM,2,2");
    let refusal = ship.ask("INNRM,1,2,00000001,00000001,C", "NAK");
    assert_fields(
        &refusal,
        json!({ "talkerid": "IN", "formatter": "NRM", "reason": "10", "text": "Every message is stored" }),
    );

    ship.daemon.stop();
    ship.daemon.start();
    ship.wait_for_lines();
    ship.ask("INCRQ,NRM", "NRM,3,3");
    let masks: Vec<_> = decoded(&ship.shown.with("$CRNRM")[2..])
        .iter()
        .map(|mask| {
            ["function", "freqtable", "txcovermask"]
                .map(|name| mask[name].as_str().unwrap())
                .join(" ")
        })
        .collect();
    assert_eq!(masks.len(), 9);
    let chosen: Vec<_> = masks
        .iter()
        .filter(|mask| !mask.ends_with("03FFFFFF"))
        .collect();
    assert_eq!(chosen, ["2 2 00000010", "3 2 00000040"]);

    let codes = ["PA01", "EA02", "GA03"];
    (1..)
        .zip(codes)
        .for_each(|(number, code)| ship.broadcast(code, &long_text(number, 40)));
    ["nmea", "nmea-2", "printer"]
        .iter()
        .for_each(|output| ship.wait_until_delivered(3, output));
    ship.shown.wait_for("GA03");
    let file = |name| std::fs::read_to_string(ship.daemon.path(name)).unwrap();
    for (output, expected) in [
        (ship.shown.all().concat(), "GA03"),
        (file("log"), "PA01"),
        (file("paper"), "EA02"),
    ] {
        let found: Vec<_> = codes
            .into_iter()
            .filter(|code| output.contains(code))
            .collect();
        assert_eq!(found, [expected]);
    }
}

#[test]
fn nrm_asks_for_stored_messages_by_its_own_mask() {
    let ship = Ship::new("baud = 38400\nselection.stations = 'Z'");
    (1..)
        .zip(["GA01", "GE02", "PA03"])
        .for_each(|(number, code)| ship.broadcast(code, &long_text(number, 8)));
    ship.wait_until_delivered(3, "nmea");
    assert!(ship.shown.with("NRX").is_empty());

    ship.say("INNRM,0,1,03FFFFFF,03FFFFFF,C");
    ship.say("INNRM,0,2,00000040,00000001,R");
    ship.ask("INNRM,0,2,00008000,0FFFFFFF,C", "PA03");
    let codes: Vec<_> = decoded(&ship.shown.with("NRX"))
        .iter()
        .map(|part| part["msgcode"].clone())
        .collect();
    assert_eq!(codes, ["GA01", "PA03"]);
}

#[test]
fn a_ninth_request_for_stored_messages_is_refused_while_eight_wait() {
    let ship = Ship::new("");
    ship.broadcast("GA01", &long_text(1, 45_000));
    ship.shown.wait_for("GA01");
    (1..=9).for_each(|mask| ship.say(&format!("INNRM,0,2,{mask:08X},00000001,C")));
    ship.shown.wait_for("Busy with earlier requests");
    ship.ask("INCRQ,HBT", "HBT,,");
    assert_eq!(ship.shown.with("Busy with earlier requests").len(), 1);
}

#[test]
fn a_query_for_smv_gives_the_distress_relays_that_have_not_been_called_off() {
    let ship = Ship::new("baud = 38400");
    ship.terminal.write(distress_relay(1, MAYDAY));
    ship.terminal.write(distress_relay(
        2,
        "MAYDAY RELAY. DRILL. MV OTHER MMSI 244000456 ON FIRE AT 56-00.0N 002-00.0E.",
    ));
    ship.terminal.write(distress_relay(
        3,
        "CANCEL MAYDAY RELAY. MV OTHER MMSI 244000456. SEELONCE FEENEE.",
    ));
    ship.wait_until_delivered(3, "nmea");
    wait_for("the first relay's cancellation", || {
        ship.shown
            .with(",2,244000456,")
            .into_iter()
            .find(|smv| smv.contains(",C*"))
    });

    let before = ship.shown.with("SM").len();
    ship.ask("INCSQ,SMV", ",1,235000123,");
    ship.broadcast("GA01", "EXERCISE");
    ship.shown.wait_for("GA01");
    let kinds: Vec<_> = ship.shown.with("SM")[before..]
        .iter()
        .map(|sentence| sentence[3..6].to_owned())
        .collect();
    assert_eq!(kinds, ["SM3", "SMB", "SMB", "SMV"]);
}

#[test]
fn a_reload_applies_a_port_s_new_selection() {
    let table = |stations| {
        format!("[[nmea]]\nport = 'file:{{dir}}/log'\nselection.stations = '{stations}'")
    };
    let mut daemon = Daemon::new(&table("GP"));
    daemon.start();
    daemon.configure(&table("EGOT"));
    daemon.signal(rustix::process::Signal::HUP);
    assert!(!daemon.log.wait_for("reloaded").contains("restart"));
    assert!(daemon.run(&["selection"]).contains("EGOT"));
}
