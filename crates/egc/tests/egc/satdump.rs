//! SatDump's packets in JSON.

use egc::{Decoder, Link};
use serde_json::json;

use crate::air::with_parity;
use crate::bench::*;

pub(crate) fn board() -> String {
    json!({ "descriptor": { "type": 7, "length": 14 }, "frame_number": 1 }).to_string()
}

pub(crate) fn packet(block: u8, more: bool, data: &[u8]) -> String {
    json!({
        "address_raw": [0x42, 1, 0, 0], "continuation": more, "data": data,
        "descriptor": { "is_long": false, "type": 48 }, "message": "NOT THIS TEXT }{",
        "message_sequence_number": 9, "packet_sequence_number": block, "presentation": 0,
        "priority_b": 1, "repetition_number": 0, "service_code_b": 0x31,
        "source": { "station_id": "test" },
    })
    .to_string()
}

#[test]
fn the_text_comes_from_the_packets_and_only_once() {
    let assembled =
        json!({ "descriptor": { "type": 50 }, "message": "ONE TWO", "pkt_name": "EGC Message" });
    let objects = [
        board(),
        packet(1, true, &with_parity("$1 ")),
        packet(2, false, &with_parity("~2")),
        assembled.to_string(),
    ];
    for events in [
        decode_datagrams(&objects),
        decode(objects.join("\n")),
        decode(objects.concat()),
    ] {
        assert_eq!(
            (texts(&events), links(&events), events.len()),
            (vec!["$1 ~2"], vec![Link::Up], 2)
        );
        assert_eq!(header(&only(&events)).les, Some(102));
    }
}

#[test]
fn e10_parity_is_checked_and_boards_count_the_frames() {
    let mut decoder = Decoder::new(None);
    let mut push = |object: String| decoder.push_datagram(object.as_bytes(), START);
    push(packet(1, true, &[0x31, 0x30, 0x32]));
    assert!((0..3).all(|_| texts(&push(board())).is_empty()));
    assert_eq!(texts(&push(board())), [format!("1_2{GAP}")]);
}

#[test]
fn other_json_is_named_and_is_not_a_message() {
    let cut = &packet(1, false, b"A")[..150];
    for object in [
        r#"{"weather": "STORM WARNING FOR ALL AREAS"}"#,
        cut,
        &packet(1, false, &[0x31; 999]),
    ] {
        let events = decode(object);
        assert!(
            has_damage(&events) && receptions(&events).is_empty(),
            "{events:?}"
        );
    }
}
