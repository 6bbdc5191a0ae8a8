//! Frames from a demodulator. Many of these are faults that other decoders have.

use egc::{Decoder, Event};
use msi::{Address, Priority};

use crate::air::*;
use crate::bench::*;

fn in_one_frame(packets: &[&[u8]]) -> Vec<Event> {
    decode(frame(1, packets))
}

fn address(service: u8, bytes: &[u8]) -> Address {
    let copy = only(&in_one_frame(
        &[&Call::to(service, 1, bytes).single("TEXT")],
    ));
    header(&copy).address.clone()
}

#[test]
fn e1_a_header_heard_on_the_air() {
    assert_eq!(checked(&REAL_BOARD[..12]), REAL_BOARD);
    let real = [
        0xb2, 0xfc, 0x31, 0xaf, 0xdb, 0x8b, 0x01, 0x00, 0xe8, 0x04, 0x4d, 0xd2,
    ];
    let copy = only(&in_one_frame(&[&checked(
        &[&real[..], &with_parity(&forecast(240))].concat(),
    )]));
    let header = header(&copy);
    assert_eq!((header.les, header.sequence), (Some(340), Some(56203)));
    assert_eq!(
        (header.priority, &header.address),
        (Some(Priority::Safety), &Address::Area { area: 4 })
    );
    assert_eq!(copy.text, format!("{GAP}{}{GAP}", forecast(240)));
}

#[test]
fn e2_a_longitude_is_not_doubled_and_a_rectangle_is_in_degrees() {
    let circle = |lat, lon, radius_nm| Address::Circle {
        lat,
        lon,
        radius_nm,
    };
    assert_eq!(
        address(0x14, &[0x02, 0x54, 0x00, 0x78]),
        circle(2.0, 84.0, 120)
    );
    assert_eq!(
        address(0x44, &[0x80 | 56, 170, 0x83, 0xe7]),
        circle(-56.0, -170.0, 999)
    );
    let rectangle = Address::Rectangle {
        lat: 60.0,
        lon: -10.0,
        north_deg: 30,
        east_deg: 25,
    };
    assert_eq!(address(0x04, &[60, 10, 0x80 | 30, 25]), rectangle);
    let coastal = Address::Coastal {
        area: 10,
        station: 'D',
        subject: 'A',
    };
    assert_eq!(address(0x13, &[10, b'D', 0x80 | b'A']), coastal);
    assert_eq!(
        address(0x24, &[91, 0, 0, 9]),
        Address::Unknown {
            raw: "5B000009".into()
        }
    );
}

#[test]
fn e8_the_bytes_of_an_address_are_kept() {
    let copy = only(&in_one_frame(&[&Call::distress().single("TEXT")]));
    assert_eq!(header(&copy).packet_address.as_deref(), Some("02540078"));
}

#[test]
fn a_single_header_makes_a_message_with_every_character_as_sent() {
    let text = "FINE $500 ~ {NET}\tA^B";
    assert_eq!(
        texts(&in_one_frame(&[&Call::warning(1).single(text)])),
        [text]
    );
}

#[test]
fn packets_after_one_that_crossed_frames_are_read_whatever_the_cut() {
    let text = forecast(1500);
    for lead in 0..250 {
        let mut packets = vec![packet(0xa8, &vec![0x11; lead])];
        packets.extend(Call::warning(1).double(&text));
        let events = decode(frames(9999, &packets).concat());
        assert_eq!(
            (texts(&events), has_damage(&events)),
            (vec![&*text], false),
            "{lead}"
        );
    }
}

#[test]
fn a_packet_over_three_frames_is_joined_only_if_no_frame_is_missing() {
    let text = forecast(200);
    let whole = Call::warning(1).single(&text);
    let inner = &whole[..whole.len() - 2];
    for (first, middle) in [(1, 1), (5, 100), (40, 60), (150, 55)] {
        let (start, rest) = inner.split_at(first);
        let (middle, end) = rest.split_at(middle);
        for between in [packet(0xbd, middle), packet(0xbe, middle)] {
            let three = |second: u16| {
                let start = frame(9999, &[&packet(0xbd, start)]);
                let end = frame(second + 1, &[&packet(0xbe, end)]);
                decode([start, frame(second, &[&between]), end].concat())
            };
            let events = three(0);
            assert_eq!((texts(&events), has_damage(&events)), (vec![&*text], false));
            assert!(!texts(&three(1)).contains(&&*text));
        }
    }
    let (start, end) = inner.split_at(40);
    let parts = [
        packet(0xbd, start),
        packet(0xa8, &[1, 2]),
        packet(0xbe, end),
    ];
    let three = (1..)
        .zip(&parts)
        .flat_map(|(number, part)| frame(number, &[part]));
    assert_eq!(texts(&decode(Vec::from_iter(three))), [&text]);
}

#[test]
fn e10_the_halves_of_a_crossing_packet_must_be_in_consecutive_frames() {
    let packets = Call::warning(1).double(&forecast(700));
    let (early, late) = (frames(1, &packets), frames(2, &packets));
    let copy = only(&decode([&early[0][..], &late[1]].concat()));
    let kept = copy.text.trim_end_matches('_');
    assert!(forecast(700).starts_with(kept) && (528..700).contains(&kept.len()));
    assert_eq!(copy.text.len(), 700);
}

#[test]
fn e10_a_bad_packet_costs_no_other_whichever_byte_is_hit() {
    let before = packet(0xa8, &[1, 2, 3, 4, 5, 6]);
    let clean = frame(
        1,
        &[
            &before,
            &Call::warning(1).single("FIRST"),
            &Call::warning(2).single("SECOND"),
        ],
    );
    let second_starts = 14 + before.len() + 19;
    for (place, flip) in
        (0..second_starts).flat_map(|place| [0x01, 0x40, 0x80, 0xff].map(|flip| (place, flip)))
    {
        let mut hit = clean.clone();
        hit[place] ^= flip;
        for events in [
            decode(&hit),
            decode([frame(0, &[]), hit.clone()].concat()),
            decode_datagrams([&hit]),
        ] {
            assert_eq!(texts(&events).last(), Some(&"SECOND"), "{place} {flip}");
        }
    }
}

#[test]
fn e10_a_character_with_bad_parity_is_a_low_line() {
    let mut damaged = Call::warning(1).single("54-12N");
    damaged[13] ^= 0x01;
    let events = in_one_frame(&[&damaged]);
    assert_eq!(
        (texts(&events), has_damage(&events)),
        (vec!["5_-12N"], true)
    );
}

#[test]
fn e10_an_error_that_parity_misses_is_found_by_the_checksum() {
    let mut damaged = Call::warning(1).single("54-12N");
    damaged[13] ^= 0x03;
    assert_eq!(texts(&in_one_frame(&[&damaged])), ["5_-12N"]);
}

#[test]
fn e10_no_character_inside_a_burst_is_believed() {
    let mut damaged = Call::warning(1).single("AT 54-12N 003E NOW");
    for (place, flip) in [(15, 1), (16, 3), (17, 1), (18, 5), (19, 1)] {
        damaged[place] ^= flip;
    }
    assert_eq!(texts(&in_one_frame(&[&damaged])), ["AT _____N 003E NOW"]);
}

#[test]
fn zero_check_bytes_do_not_pass_for_good_ones() {
    let mut forged = Call::warning(1).single("54-12N");
    forged[18..].fill(0);
    let events = in_one_frame(&[&forged]);
    let copy = only(&events);
    assert!(has_damage(&events) && (!copy.complete || copy.error_rate() > 0.0));
}

#[test]
fn e10_a_bad_header_is_not_believed_unless_its_twin_vouches_for_it() {
    let mut single = Call::warning(1).single("TEXT");
    single[3] ^= 0x40;
    assert!(receptions(&in_one_frame(&[&single])).is_empty());
    for (half, place) in (0..2).flat_map(|half| (2..12).map(move |place| (half, place))) {
        let mut packets = Call::warning(1).double(&forecast(100));
        packets[half][place] ^= 0x40;
        let copy = only(&in_one_frame(&[&packets[0], &packets[1]]));
        assert_eq!(
            (header(&copy).priority, &copy.text),
            (Some(Priority::Safety), &forecast(100)),
            "{half} {place}"
        );
    }
}

#[test]
fn private_mail_is_never_reported() {
    let secret = "MSG 1 - Distress Call to Area: 1 - PosOK\r\nDEAR CAPTAIN, MAYDAY PARTY\r\n";
    let nested = [&REAL_BOARD[..], &Call::distress().single("DEAR CAPTAIN")].concat();
    let mail = frame(
        2,
        &[
            &packet(0xaa, secret.as_bytes()),
            &packet(0xaa, &nested),
            &Call::to(0x02, 0, &[0, 77]).single(secret),
            &Call::to(0x23, 0, &[1, 2, 3]).single(secret),
        ],
    );
    for events in [decode(&mail), decode_datagrams([&mail])] {
        assert_eq!(events, [Event::Link(egc::Link::Up)]);
    }
    let letter = frame(
        2,
        &[&packet(
            0xaa,
            b"DEAR CAPTAIN,\r\nTHE CARGO IS SOLD.\r\nREGARDS\r\n",
        )],
    );
    for start in 0..100 {
        let events = decode([&letter[start..], &frame(3, &[])].concat());
        assert!(receptions(&events).is_empty(), "{start}");
    }
}

#[test]
fn a_text_in_another_alphabet_is_reported_but_not_guessed() {
    let call = Call {
        presentation: 6,
        ..Call::distress()
    };
    let events = in_one_frame(&[&call.single("????")]);
    assert_eq!((texts(&events), has_damage(&events)), (vec![GAP], true));
}

#[test]
fn every_wrapping_gives_the_same() {
    let frames = frames(1, &Call::distress().double(&forecast(900)));
    let bare = decode(frames.concat());
    let hex = |bytes: &[u8]| {
        bytes
            .iter()
            .map(|byte| format!("{byte:02X}"))
            .collect::<String>()
    };
    let in_struct = |frame: &[u8]| {
        [
            frame,
            &640_i32.to_le_bytes(),
            &[1, 0, 0, 0, 0x7d, 10, 13, 0x69],
            &[0; 12],
        ]
        .concat()
    };
    type Wrap<'a> = &'a dyn Fn(&[u8]) -> Vec<u8>;
    let wrappings: [Wrap; 4] = [
        &|frame| frame.to_vec(),
        &in_struct,
        &|frame| format!("1162 0123456789ABCDEF {}\r\n", hex(frame)).into(),
        &|frame| {
            format!(
                "Sun Jan 4 2026,10:08:51,{}\n",
                hex(&in_struct(frame)).to_lowercase()
            )
            .into()
        },
    ];
    for wrap in wrappings {
        let wrapped: Vec<_> = frames.iter().map(|frame| wrap(frame)).collect();
        assert_eq!(decode(wrapped.concat()), bare);
        assert_eq!(decode_datagrams(&wrapped), bare);
    }
    assert_eq!(
        decode_datagrams(frames.iter().map(|frame| hex(frame) + "0123456789ABCDEF")),
        bare
    );
    assert_eq!(decode_datagrams(frames.concat().chunks(100)), bare);
}

#[test]
fn a_frame_that_lost_or_gained_bytes_costs_no_other() {
    let first = frame(1, &[&Call::warning(1).single(&forecast(200))]);
    let next = frame(2, &[&Call::warning(2).single("NEXT")]);
    for length in (14..700).filter(|&length| length != 640) {
        let mut changed = first.clone();
        changed.resize(length, 0x99);
        let events = decode([&changed[..], &next].concat());
        assert_eq!(texts(&events).last(), Some(&"NEXT"), "{length}");
        for text in texts(&events).iter().rev().skip(1) {
            assert!(
                forecast(200).starts_with(text.trim_end_matches('_')),
                "{length}: {text}"
            );
        }
    }
}

#[test]
fn a_frame_that_stops_short_is_read_after_a_pause() {
    let mut decoder = Decoder::new(None);
    decoder.push(
        &frame(1, &[&Call::distress().single("SINKING")])[..100],
        START,
    );
    assert_eq!(texts(&decoder.tick(at(3.0))), ["SINKING"]);
}
