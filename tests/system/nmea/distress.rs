//! What a display is told of the vessels in a distress relay.

use super::Ship;
use crate::rig::traffic::distress_relay;
use crate::rig::wait_for;

/// The MMSI and the status in each SMV after the first `skipped`, once there are `count` of them.
fn vessels(ship: &Ship, skipped: usize, count: usize) -> Vec<String> {
    let all = wait_for("SMV", || {
        Some(ship.shown.with("$CSSMV,1,")).filter(|all| all.len() >= skipped + count)
    });
    let status = |sentence: &String| {
        let fields: Vec<_> = sentence.split([',', '*']).collect();
        format!("{} {}", fields[5], fields[16])
    };
    all[skipped..].iter().map(status).collect()
}

#[test]
fn b10_each_vessel_has_its_own_smv_and_status_and_an_update_calls_none_off() {
    let ship = Ship::new("baud = 115200");
    let relay = "MAYDAY RELAY\n1. MV AUK MMSI 235000001 SINKING IN 55-10N 003-20E\n2. MV TERN MMSI 235000002 ON FIRE IN 55-11N 003-21E";
    ship.terminal.write(distress_relay(1, relay));
    assert_eq!(vessels(&ship, 0, 2), ["235000001 D", "235000002 D"]);

    let update =
        "MV AUK MMSI 235000001 IN 55-12N 003-20E. FIRST MAYDAY RELAY CANCELLED. 2 STILL MISSING.";
    ship.terminal.write(distress_relay(2, update));
    assert_eq!(vessels(&ship, 2, 1), ["235000001 D"]);

    ship.terminal
        .write(distress_relay(3, "MV TERN MMSI 235000002 SEELONCE FEENEE"));
    assert_eq!(
        vessels(&ship, 3, 3),
        ["235000002 C", "235000001 D", "235000002 C"]
    );

    ship.say("EICSQ,SMV");
    assert_eq!(
        vessels(&ship, 6, 3),
        ["235000001 D", "235000001 D", "235000002 C"]
    );
}
