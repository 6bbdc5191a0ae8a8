use std::sync::Arc;

use msi::{Address, EventKind, Header, State};

use super::*;
use crate::samples::{delivery, distress_relay, egc_header, navtex};

const RELAY: &str = "MAYDAY RELAY. FV EXAMPLE MMSI 235000123 SINKING IN 55-10.5N 003-20.25W.";

fn quiet() -> Bench {
    Bench::serial("alerts = 'none'")
}

fn send(bench: &mut Bench, seq: u64, delivery: Delivery) -> Vec<String> {
    bench.backlog.push_back(Delivery { seq, ..delivery });
    bench.run(10.0)
}

fn changed(mut delivery: Delivery, change: impl FnOnce(&mut Message)) -> Delivery {
    change(Arc::make_mut(&mut delivery.message));
    delivery
}

fn egc(priority: Priority, service: &str, address: Address) -> Delivery {
    delivery(Header::Egc(egc_header(priority, service, address)), "TEXT")
}

#[test]
fn navtex_goes_as_nrx_with_its_time_unless_the_clock_was_never_set() {
    let message = navtex("GA05", "BUOY UNL*T");
    assert_eq!(
        send(&mut quiet(), 107, message.clone()),
        ["CRNRX,001,001,07,GA05,2,140211.00,04,03,2026,10,1,A,BUOY UNL^2AT"]
    );
    let early = changed(message, |message| {
        (message.received, message.complete) = (Timestamp::UNIX_EPOCH, false)
    });
    assert_eq!(
        send(&mut quiet(), 1, early),
        ["CRNRX,001,001,01,GA05,2,,,,,10,1,V,BUOY UNL^2AT"]
    );
}

#[test]
fn n7_a_damaged_header_is_never_sent_as_nrx() {
    let mut bench = quiet();
    for code in ["*A05", "G*05", "GA*5"] {
        assert!(send(&mut bench, 1, navtex(code, "MAYDAY")).is_empty());
    }
    assert_eq!(bench.delivered(), 3);
}

#[test]
fn a_message_heard_on_both_paths_goes_once_by_the_first_that_the_port_takes() {
    let both = |code| {
        let header = egc_header(Priority::Safety, "31", Address::Area { area: 1 });
        changed(navtex(code, "TEXT"), |message| message.egc = Some(header))
    };
    let kinds = |keys, code| fields(&send(&mut Bench::serial(keys), 1, both(code)), "C", &[0]);
    assert_eq!(kinds("", "GA05"), ["CRNRX"]);
    assert_eq!(kinds("", "*A05"), ["CSSM1", "CSSMB"]);
    assert_eq!(kinds("messages = ['egc']", "GA05"), ["CSSM1", "CSSMB"]);
    assert!(kinds("messages = ['navtex']", "*A05").is_empty());
}

#[test]
fn e8_an_unreadable_or_unproven_address_is_left_empty() {
    let header = |delivery| send(&mut quiet(), 9000, delivery).remove(0);
    assert_eq!(
        header(egc(Priority::Urgency, "34", Address::default())),
        "CSSM4,V,1,005213,102,1,2,34,00,2026,03,04,14,02,,,,,,"
    );
    assert_eq!(
        header(egc(Priority::Routine, "73", Address::default())),
        "CSSM1,V,1,005213,102,1,9,,00,2026,03,04,14,02,"
    );
    let from_packets = changed(distress_relay("MAYDAY"), |message| {
        message.egc.as_mut().unwrap().packet_address = Some("37030C2C".into());
    });
    assert_eq!(
        header(from_packets),
        "CSSM3,V,1,005213,102,1,3,14,00,2026,03,04,14,02,,,,,"
    );
}

#[test]
fn smv_needs_a_distress_relay_with_a_position() {
    let vessels = |delivery| {
        fields(
            &send(&mut quiet(), 12, delivery),
            "CSSMV",
            &[4, 5, 6, 7, 8, 9, 10, 16],
        )
    };
    assert_eq!(
        vessels(distress_relay(RELAY)),
        ["12,235000123,EXAMPLE,5510.50,N,00320.25,W,D"]
    );
    assert!(
        vessels(distress_relay(
            "MAYDAY RELAY. FV EXAMPLE MMSI 235000123 OVERDUE."
        ))
        .is_empty()
    );
    assert!(vessels(distress_relay(&RELAY.replace("55-10.5N", "55-1_.5N"))).is_empty());
    assert!(
        vessels(changed(distress_relay(RELAY), |message| message.priority =
            Priority::Urgency))
        .is_empty()
    );
}

#[test]
fn a_distress_is_called_off_under_the_number_that_it_was_sent_with() {
    let mut bench = quiet();
    let mut vessels =
        |seq, delivery| fields(&send(&mut bench, seq, delivery), "CSSMV,1", &[4, 5, 16]);
    let (relay, other) = (
        distress_relay(RELAY),
        distress_relay(&RELAY.replace("123", "999")),
    );
    let as_event = |kind, delivery: &Delivery| Delivery {
        kind,
        ..delivery.clone()
    };
    assert_eq!(vessels(12, relay.clone()), ["12,235000123,D"]);
    assert_eq!(vessels(13, other.clone()), ["13,235000999,D"]);
    assert_eq!(
        vessels(14, as_event(EventKind::Improved, &relay)),
        ["12,235000123,D"]
    );

    let over = distress_relay("CANCEL MAYDAY RELAY. FV EXAMPLE MMSI 235000123. SEELONCE FEENEE.");
    assert_eq!(vessels(15, over), ["15,235000123,C"]);
    let ended = changed(relay, |message| message.state = State::Cancelled);
    assert_eq!(
        vessels(16, as_event(EventKind::Cancelled, &ended)),
        ["12,235000123,C"]
    );
    assert_eq!(
        vessels(17, as_event(EventKind::Improved, &ended)),
        ["12,235000123,C"]
    );

    // A relay that an update replaces stays active until the distress is over.
    assert!(vessels(18, as_event(EventKind::Expired, &other)).is_empty());
    let over = distress_relay("FV EXAMPLE MMSI 235000999. SEELONCE FEENEE.");
    assert_eq!(vessels(19, over), ["19,235000999,C", "13,235000999,C"]);
    assert!(
        vessels(
            20,
            distress_relay("FV EXAMPLE MMSI 235000777. PAN PAN CANCELLED.")
        )
        .is_empty()
    );
}

#[test]
fn the_oldest_of_129_distress_messages_loses_its_number() {
    let (mut bench, first) = (quiet(), distress_relay(RELAY));
    let mut number = |seq, delivery| fields(&send(&mut bench, seq, delivery), "CSSM3", &[2]);
    number(1, first.clone());
    (2..=128).for_each(|seq| _ = number(seq, distress_relay("MAYDAY RELAY")));
    assert_eq!(number(200, first.clone()), ["1"]);
    number(201, distress_relay("MAYDAY RELAY"));
    assert_eq!(number(202, first), ["202"]);
}
