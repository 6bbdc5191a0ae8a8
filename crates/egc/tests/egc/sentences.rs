//! SM1 to SM4, SMB and SMV.

use egc::{Decoder, Event};
use msi::{Address, Priority};

use crate::bench::*;

const WARNING: &str = "CSSM1,A,101,005213,102,1,1,31,00,2026,11,22,09,07,01";
const PARTS: [&str; 3] = [
    "CSSMB,003,001,4,101,WRECK^2C UNLIT^0D",
    "CSSMB,003,002,4,101,^0A54-12.3N ",
    "CSSMB,003,003,4,101,003-27.1E^0D^0A",
];
const TEXT: &str = "WRECK, UNLIT\n54-12.3N 003-27.1E";
const RELAY: &str = "CSSMB,001,001,0,104,VESSEL SINKING";
const VESSEL: &str = "CSSMV,1,1,0,104,002320001,EXAMPLE,3430.00,N,07615.00,W,2026,11,22,09,00,D";

fn push(decoder: &mut Decoder, bodies: &[&str], seconds: f64) -> Vec<Event> {
    decoder.push(sentences(bodies).as_bytes(), at(seconds))
}

#[test]
fn e2_each_header_gives_its_address() {
    let coastal = Address::Coastal {
        area: 10,
        station: 'D',
        subject: 'A',
    };
    let circle = Address::Circle {
        lat: -34.0,
        lon: 76.0,
        radius_nm: 300,
    };
    let rectangle = Address::Rectangle {
        lat: 60.0,
        lon: -10.0,
        north_deg: 30,
        east_deg: 25,
    };
    for (kind, service, fields, address) in [
        (1, "00", "00", Address::AllShips),
        (1, "31", "21", Address::Area { area: 21 }),
        (1, "31", "", Address::default()),
        (1, "31", "00", Address::default()),
        (2, "13", "10,D,A", coastal),
        (3, "24", "3400.00,S,07600.00,E,300", circle),
        (3, "24", "3400.00,S,07600.00,E,", Address::default()),
        (4, "04", "6000.0,N,01000.0,W,30,025", rectangle),
    ] {
        let sm = format!("CSSM{kind},A,7,005213,102,1,1,{service},00,2026,11,22,09,07,{fields}");
        let copy = only(&decode(sentences(&[&sm, "CSSMB,001,,,7,TEXT"])));
        let header = header(&copy);
        assert_eq!(
            (header.service.as_deref(), &header.address),
            (Some(service), &address)
        );
        assert_eq!(
            (header.les, header.sequence, header.ocean_region),
            (Some(102), Some(5213), Some(1))
        );
    }
}

#[test]
fn fields_may_be_empty_and_the_status_missing() {
    let copy = |sm: &str| only(&decode(sentences(&[sm, "CSSMB,001,001,0,7,PAN PAN"])));
    let bare = copy("CSSM1,7,,,,1,31,00,2026,11,22,09,07,01");
    assert_eq!(
        (header(&bare).les, header(&bare).ocean_region, bare.complete),
        (None, None, true)
    );
    assert_eq!(header(&bare).priority, Some(Priority::Safety));
    let unsure = copy("CSSM1,V,7,,,8,9,31,00,2026,11,22,09,07,01");
    assert_eq!(
        (header(&unsure).priority, unsure.complete),
        (Some(Priority::Urgency), false)
    );
}

#[test]
fn tag_blocks_timestamps_and_other_sentences_change_nothing() {
    let tag = format!("\\{}\\", summed("g:1-4-7,s:CS0001"));
    for (before, after) in [
        ("", "\r"),
        (&*tag, "\r\n"),
        ("2026-11-22T09:07:01Z ", "\n"),
        ("Nov 22 09:07:01 bridge serial: ", "\n"),
        ("NMEA: ", " from port one\n"),
        ("", ""),
    ] {
        let bodies = [
            WARNING,
            FIX,
            PARTS[0],
            "PFEC,pidat,0,FELCOM",
            PARTS[1],
            FIX,
            PARTS[2],
        ];
        let log: String = bodies
            .iter()
            .map(|body| format!("{before}${}{after}", summed(body)))
            .collect();
        let events = decode(&log);
        assert_eq!((texts(&events), events.len()), (vec![TEXT], 1), "{log}");
    }
}

#[test]
fn each_datagram_may_hold_one_sentence() {
    let tag = summed("s:CS0001");
    let datagrams = [WARNING, PARTS[0], PARTS[2], PARTS[1]]
        .map(|body| format!("UdPbC\0\\{tag}\\${}\r\n", summed(body)));
    assert_eq!(texts(&decode_datagrams(datagrams)), [TEXT]);
}

#[test]
fn e10_a_lost_part_is_marked_where_it_belongs() {
    for (lost, text) in [
        "[_____]\n54-12.3N 003-27.1E",
        "WRECK, UNLIT\n[_____]003-27.1E",
        "WRECK, UNLIT\n54-12.3N [_____]",
    ]
    .into_iter()
    .enumerate()
    {
        let mut decoder = Decoder::new(None);
        let mut bodies = [&[WARNING][..], &PARTS].concat();
        bodies.remove(lost + 1);
        assert_eq!(push(&mut decoder, &bodies, 0.0), []);
        let copy = only(&decoder.tick(at(5.0)));
        assert_eq!((&*copy.text, copy.complete), (text, false));
        assert_eq!(texts(&push(&mut decoder, &[PARTS[lost]], 6.0)), [TEXT]);
    }
}

#[test]
fn e10_a_part_with_a_bad_checksum_gives_no_figure() {
    let events = decode(sentences(&[WARNING, PARTS[0], PARTS[1], PARTS[2]]).replace("54-", "55-"));
    assert_eq!(texts(&events), ["WRECK, UNLIT\n[_____]003-27.1E"]);
    assert!(has_damage(&events));
}

#[test]
fn e10_a_text_without_its_header_and_a_header_without_its_text_both_come_out() {
    let copy = only(&decode(sentences(&PARTS)));
    assert_eq!(
        (&*copy.text, copy.complete, &header(&copy).address),
        (TEXT, false, &Address::default())
    );
    let copy = only(&decode(sentences(&[DISTRESS])));
    assert_eq!(
        (&*copy.text, header(&copy).priority),
        (GAP, Some(Priority::Distress))
    );
}

#[test]
fn e12_a_damaged_distress_header_still_gives_its_priority_but_not_its_address() {
    let copy = only(&decode(
        sentences(&[DISTRESS, RELAY]).replace("3400", "3500"),
    ));
    assert_eq!(
        (header(&copy).priority, &header(&copy).address),
        (Some(Priority::Distress), &Address::default())
    );
}

#[test]
fn e10_messages_may_be_interleaved() {
    let events = decode(sentences(&[
        WARNING, PARTS[0], DISTRESS, PARTS[1], RELAY, PARTS[2],
    ]));
    assert_eq!(texts(&events), ["VESSEL SINKING", TEXT]);
}

#[test]
fn e9_each_repeat_is_reported_and_a_number_may_be_used_again() {
    let message = [WARNING, PARTS[0], PARTS[1], PARTS[2]];
    assert_eq!(texts(&decode(sentences(&message).repeat(2))), [TEXT, TEXT]);
    let events = decode(sentences(&[WARNING, PARTS[0], WARNING, PARTS[1], PARTS[2]]));
    assert!(
        receptions(&events)
            .iter()
            .map(|copy| copy.complete)
            .eq([false, false])
    );
}

#[test]
fn e12_a_distress_relay_comes_out_on_its_last_byte() {
    let mut decoder = Decoder::new(None);
    assert!(announced(&push(&mut decoder, &[DISTRESS], 0.0)).is_empty());
    let copy = only(&decoder.push(sentences(&[RELAY]).trim_end().as_bytes(), START));
    assert!(copy.complete && copy.distress.is_none());
    let gapped = push(
        &mut decoder,
        &[DISTRESS, "CSSMB,002,002,1,104,SINKING"],
        1.0,
    );
    assert_eq!(texts(&gapped), ["[_____]SINKING"]);
}

#[test]
fn an_smv_that_follows_brings_the_relay_again_with_its_casualty() {
    let mut decoder = Decoder::new(None);
    let first = only(&push(&mut decoder, &[DISTRESS, RELAY], 0.0));
    let events = push(&mut decoder, &[VESSEL], 0.2);
    let mut second = only(&events);
    let casualty = second.distress.take().unwrap();
    assert_eq!((second, events.len()), (first, 1));
    assert_eq!(
        (casualty.mmsi.as_deref(), casualty.vessel.as_deref()),
        (Some("002320001"), Some("EXAMPLE"))
    );
    assert_eq!(
        (casualty.position, casualty.cancelled),
        (Some([-76.25, 34.5]), false)
    );
    assert_eq!(
        casualty.position_time.unwrap().to_string(),
        "2026-11-22T09:00:00Z"
    );

    assert_eq!(push(&mut decoder, &[VESSEL], 30.0), []);
    let over = only(&push(
        &mut decoder,
        &["CSSMV,1,,0,104,002320001,,,,,,,,,,,C"],
        9000.0,
    ));
    let casualty = over.distress.unwrap();
    assert_eq!(
        (casualty.cancelled, casualty.vessel.as_deref()),
        (true, Some("EXAMPLE"))
    );
}

#[test]
fn an_smv_may_come_before_the_text_or_alone() {
    for order in [[DISTRESS, VESSEL, RELAY], [VESSEL, DISTRESS, RELAY]] {
        let copy = only(&decode(sentences(&order)));
        assert!(copy.complete && copy.distress.is_some());
    }
    let alone = only(&decode(sentences(&[VESSEL])));
    assert_eq!(header(&alone).priority, Some(Priority::Distress));
}

#[test]
fn each_vessel_is_reported_with_the_name_from_its_second_sentence() {
    let events = decode(sentences(&[
        DISTRESS,
        RELAY,
        VESSEL,
        "CSSMV,2,1,1,104,235000002,,3430.00,N,07615.00,W,,,,23,50,D",
        "CSSMV,2,2,1,104,235000002,A NAME TOO LONG FOR ONE,,,,,,,,,D",
    ]));
    let [_, _, last] = receptions(&events)[..] else {
        panic!("{events:?}")
    };
    let casualty = last.distress.as_ref().unwrap();
    assert_eq!(
        (casualty.vessel.as_deref(), casualty.position),
        (Some("A NAME TOO LONG FOR ONE"), Some([-76.25, 34.5]))
    );
    assert_eq!(
        casualty.position_time.unwrap().to_string(),
        "2026-11-21T23:50:00Z"
    );
}

#[test]
fn escaped_control_characters_do_not_reach_the_text() {
    assert_eq!(
        texts(&decode(sentences(&[
            WARNING,
            "CSSMB,001,,,101,^07A^1B[2JB^0D^0D^0AC"
        ]))),
        ["A_[2JB\nC"]
    );
}

#[test]
fn b10_each_vessel_of_a_relay_is_called_off_by_itself() {
    let mut decoder = Decoder::new(None);
    push(
        &mut decoder,
        &[
            DISTRESS,
            RELAY,
            VESSEL,
            &VESSEL.replace("0,104,002", "1,104,235"),
        ],
        0.0,
    );
    let mut cancel = |id| {
        let smv = format!("CSSMV,1,,{id},104,,,,,,,,,,,,C");
        let events = push(&mut decoder, &[&smv], 600.0);
        receptions(&events)
            .last()
            .unwrap()
            .distress
            .clone()
            .unwrap()
    };
    for (id, mmsi) in [(0, "002320001"), (1, "235320001")] {
        let vessel = cancel(id);
        assert_eq!(
            (vessel.mmsi.as_deref(), vessel.cancelled),
            (Some(mmsi), true)
        );
    }
}

#[test]
fn e12_an_smv_is_not_hidden_under_an_old_warning_that_had_its_number() {
    let mut decoder = Decoder::new(None);
    push(&mut decoder, &[&[WARNING][..], &PARTS].concat(), 0.0);
    let mut events = push(&mut decoder, &[&VESSEL.replace(",104,", ",101,")], 9000.0);
    events.extend(decoder.tick(at(9001.0)));
    let alone = only(&events);
    assert_eq!(
        (header(&alone).priority, &*alone.text),
        (Some(Priority::Distress), GAP)
    );
}
