//! Every sentence that pynmeagps knows, by its decoded fields.

use serde_json::{Value, json};

use super::{MAYDAY, Ship, assert_fields, decoded};
use crate::rig::traffic::{area_warning, distress_relay, sentence};

const FAST: &str = "baud = 38400";

/// Reserved characters, and a command that would silence every alert if it got out of its field.
const HOSTILE: &str = "EXERCISE, 50% OFF! ^0D \\s:CA0001\\ ~\n$CAACN,,,0,0,S,C*5E\nEND";

fn text_of(parts: &[Value]) -> String {
    let bodies = parts.iter().map(|part| part["body"].as_str().unwrap());
    iec61162::unescape(&bodies.collect::<String>()).replace("\r\n", "\n")
}

#[test]
fn e13_nrx_carries_the_header_the_ship_s_utc_and_the_text() {
    let ship = Ship::new(FAST);
    ship.say("GPZDA,140200.00,04,03,2031,00,00");
    ship.daemon.wait_for("the ship's time", |status| {
        status["time"].as_str().unwrap().starts_with("2031")
    });
    let text = "EXERCISE WZ 123\nBUOY UNL*T, ADRIFT NEAR 54-19.5N 003-27.1E. KEEP WELL CLEAR.";
    ship.broadcast("GA05", text);
    ship.shown.wait_for("NRX,003,003");

    let parts = ship.shown.with("NRX");
    let first = assert_fields(
        &parts[0],
        json!({ "sentence": "CRNRX", "numSen": 3, "senNum": 1, "seqid": 1, "msgcode": "GA05", "freqtable": "2",
            "day": 4, "month": 3, "year": 2031, "totalchar": 77.0, "totalbad": 1.0, "status": "A" }),
    );
    assert!(first["time"].as_str().unwrap().starts_with("14:0"));
    assert_fields(
        &parts[2],
        json!({ "senNum": 3, "seqid": 1, "msgcode": "", "status": "" }),
    );
    assert_eq!(text_of(&decoded(&parts)), text);
}

#[test]
fn each_egc_address_has_its_sentence_and_no_text_forges_another() {
    let ship = Ship::new(FAST);
    ship.say("GPZDA,140200.00,04,03,2031,00,00");
    ship.daemon.wait_for("the ship's time", |status| {
        status["time"].as_str().unwrap().starts_with("2031")
    });
    ship.terminal.write(area_warning(7, 1, HOSTILE));
    let sm1 = ship.shown.wait_for("SM1");
    assert_fields(
        &sm1,
        json!({ "sentence": "CSSM1", "MSIstatus": "A", "msgnum": 1, "LESseqnum": 7, "LESid": 102, "oceanregioncode": 1,
            "prioritycode": 1, "servicecode": 31, "presentationcode": 0, "year": 2031, "month": 3, "day": 4, "hour": 14,
            "addresscode": 1 }),
    );
    ship.shown.wait_for("SMB,002,002");
    let parts = ship.shown.with("SMB");
    assert_fields(
        &parts[0],
        json!({ "sentence": "CSSMB", "numSen": 2, "senNum": 1, "seqid": 1, "msgnum": 1 }),
    );
    assert_eq!(text_of(&decoded(&parts)), HOSTILE);

    for (number, (kind, codes, address, expected)) in (8..).zip([
        ("SM2", "1,13", "10,D,E", json!({ "servicecode": 13, "coastalwarnnavarea": 10, "coastalwarnarea": "D", "coastalwarnsubjectind": "E" })),
        ("SM3", "2,24", "3400.0,S,07600.0,W,035", json!({ "prioritycode": 2, "servicecode": 24, "circarealat": 34.0, "circareaNS": "S", "circarealon": 76.0, "circareaEW": "W", "circarearadius": 35 })),
        ("SM4", "1,04", "6000.0,N,17000.0,E,05,025", json!({ "servicecode": 4, "redareaswlat": 60.0, "redareaswlon": 170.0, "recareaextentN": 5, "recareaextentE": 25 })),
    ]) {
        ship.terminal.write(sentence(&format!("CS{kind},A,{number},{number:06},102,1,{codes},00,2026,03,04,14,02,{address}")));
        ship.terminal.write(sentence(&format!("CSSMB,001,001,0,{number},{}", super::long_text(number, 32))));
        assert_fields(&ship.shown.wait_for(kind), expected);
    }
    let all = decoded(&ship.shown.all());
    assert!(all.iter().all(|sentence| sentence["sentence"] != "CAACN"));
}

#[test]
fn a2_a_panel_sees_the_alarm_silences_it_and_is_refused_its_acknowledgement() {
    let ship = Ship::new(FAST);
    assert_fields(
        &ship.shown.wait_for("HBT"),
        json!({ "sentence": "CRHBT", "repeatint": 25.0, "status": "A", "seqid": 0 }),
    );
    assert_fields(
        &ship.shown.wait_for("ALC"),
        json!({ "sentence": "CRALC", "numSen": 1, "numAlerts": 0 }),
    );

    ship.terminal.write(distress_relay(1, MAYDAY));
    let alf = assert_fields(
        &ship.shown.wait_for("Distress Rx"),
        json!({ "sentence": "CRALF", "numSen": 2, "senNum": 1, "alertcat": "A", "alertpriority": "W", "alertstate": "V",
            "mfrcode": "", "alertid": "3122", "escalationctr": "0", "alerttxt": "Distress Rx" }),
    );
    let instance = alf["alertinst"].as_str().unwrap();
    assert_fields(
        &ship
            .shown
            .wait_for("Incoming distress. Check GMDSS display"),
        json!({ "senNum": 2, "seqmid": alf["seqmid"], "alertinst": instance }),
    );
    assert!(
        ship.shown
            .wait_for("SMV")
            .contains(",235000123,EXAMPLE,5510.00,N,00320.00,E,")
    );

    let acknowledge = format!("CAACN,140211.00,,3122,{instance},A,C");
    assert_fields(
        &sentence(&acknowledge),
        json!({ "alertid": "3122", "alertcmd": "A", "status": "C" }),
    );
    assert_fields(
        &ship.ask(&acknowledge, "ARC"),
        json!({ "sentence": "CRARC", "alertid": "3122", "alertinst": instance.parse::<u32>().unwrap(), "alertcmd": "A" }),
    );
    let silenced = ship.ask(&acknowledge.replace(",A,C", ",S,C"), ",A,W,S,");
    assert_fields(
        &silenced,
        json!({ "alertstate": "S", "alertinst": instance }),
    );
    let list = assert_fields(
        &ship.ask("CACRQ,ALC", "ALC"),
        json!({ "numAlerts": ship.daemon.status()["alerts"].as_array().unwrap().len(), "alertid_01": "3122", "alertinst_01": instance }),
    );
    let revision = |counter: &Value| counter.as_str().unwrap().parse::<u8>().unwrap();
    assert!(revision(&list["revisionctr_01"]) > revision(&alf["revisionctr"]));
    assert_eq!(ship.daemon.status()["alarm"], true);

    ship.daemon.run(&["ack"]);
    assert_fields(
        &ship.shown.wait_for(",A,W,N,"),
        json!({ "alertstate": "N", "alertinst": instance }),
    );
}

#[test]
fn a2_an_older_bridge_acknowledges_with_ack_once_it_has_been_sent_the_message() {
    let mut ship = Ship::new("alerts = 'legacy'\nallow-ack = true");
    ship.broadcast("GD01", MAYDAY);
    assert_fields(
        &ship.shown.wait_for("SAR Rx"),
        json!({ "sentence": "CRALR", "alarmnum": "003", "alarmcond": "A", "alarmstate": "V", "alarmtext": "SAR Rx" }),
    );
    ship.wait_until_delivered(1, "nmea");

    // After a power cut the display may have lost the message too.
    ship.daemon.stop();
    ship.daemon.start();
    ship.wait_for_lines();
    assert_fields(&sentence("IIACK,003"), json!({ "alarmid": "003" }));
    ship.ask("IIACK,003", "GD01");
    assert_fields(
        &ship.shown.wait_for("NAK"),
        json!({ "sentence": "CRNAK", "talkerid": "II", "formatter": "ACK", "reason": "5" }),
    );
    assert_eq!(ship.daemon.status()["alarm"], true);

    ship.daemon.wait_for("the acknowledgement", |status| {
        ship.say("IIACK,003");
        status["alarm"] == false
    });
    assert_fields(
        &ship.shown.wait_for(",003,V,"),
        json!({ "alarmcond": "V", "alarmstate": "A" }),
    );
}

#[test]
fn n7_a_damaged_header_raises_the_alert_and_is_not_sent() {
    let ship = Ship::new(FAST);
    ship.broadcast("*D0*", MAYDAY);
    ship.shown.wait_for(",3122,");
    ship.broadcast("GA01", "EXERCISE");
    ship.shown.wait_for("GA01");
    assert_eq!(ship.shown.with("NRX").len(), 1);
}
