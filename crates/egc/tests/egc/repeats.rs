//! Putting packets together, within one broadcast and across its repeats.

use egc::{Decoder, Event};

use crate::air::*;
use crate::bench::*;

/// One frame for each packet.
fn send(decoder: &mut Decoder, packets: &[Vec<u8>], seconds: f64) -> Vec<Event> {
    let push = |packet: &Vec<u8>| decoder.push(&frame(1, &[packet]), at(seconds));
    packets.iter().flat_map(push).collect()
}

fn without(packets: &[Vec<u8>], lost: usize) -> Vec<Vec<u8>> {
    [&packets[..lost], &packets[lost + 1..]].concat()
}

#[test]
fn e9_les_service_and_sequence_number_together_identify_a_message() {
    let calls = [
        Call::warning(7),
        Call::warning(8),
        Call {
            les: 0xc6,
            ..Call::warning(7)
        },
        Call::to(0x00, 1, &[]),
        Call::distress(),
    ];
    let sent: Vec<_> = (0..5).map(|n| format!("{n}{}", forecast(600))).collect();
    let packets: Vec<_> = calls
        .iter()
        .zip(&sent)
        .map(|(call, text)| call.double(text))
        .collect();
    let interleaved: Vec<_> = (0..6)
        .flat_map(|n| packets.iter().map(move |p| p[n].clone()))
        .collect();
    assert_eq!(texts(&decode(frames(1, &interleaved).concat())), sent);
}

#[test]
fn e9_every_repeat_is_reported_once() {
    let packets = Call::warning(1).double(&forecast(600));
    let events = send(
        &mut Decoder::new(None),
        &[&packets[..], &packets, &packets].concat(),
        0.0,
    );
    assert_eq!(texts(&events), [&forecast(600); 3]);
}

#[test]
fn e10_each_gap_is_marked_and_filled_from_an_earlier_copy() {
    let text = forecast(600);
    let packets = Call::warning(1).double(&text);
    let edges = [0, 16, 256, 272, 512, 528, 600];
    for lost in 0..6 {
        let mut decoder = Decoder::new(None);
        send(&mut decoder, &without(&packets, lost), 0.0);
        let first = only(&decoder.tick(at(30.0)));
        let gapped = format!("{}{GAP}{}", &text[..edges[lost]], &text[edges[lost + 1]..]);
        assert_eq!((first.text, first.complete), (gapped, false));

        let mut events = send(&mut decoder, &without(&packets, (lost + 1) % 6), 360.0);
        events.extend(decoder.tick(at(390.0)));
        let second = only(&events);
        assert_eq!((&second.text, second.complete), (&text, true));
    }
}

#[test]
fn e10_two_damaged_copies_make_one_good_one() {
    let hit = |place: usize| {
        let mut packet = Call::warning(1).single("54-12N");
        packet[12 + place] ^= 0x10;
        packet
    };
    let events = send(&mut Decoder::new(None), &[hit(0), hit(3), hit(4)], 0.0);
    assert_eq!(texts(&events), ["_4-12N", "54-12N", "54-12N"]);
    assert!(receptions(&events)[1].complete);
}

#[test]
fn e10_a_message_is_closed_after_three_frames_with_no_more_of_it() {
    let start = &Call::warning(1).double(&forecast(600))[..2];
    let mut decoder = Decoder::new(None);
    send(&mut decoder, start, 0.0);
    assert_eq!(send(&mut decoder, &[vec![], vec![]], 0.0), []);
    assert!(
        only(&send(&mut decoder, &[vec![]], 0.0))
            .text
            .ends_with(GAP)
    );

    send(&mut decoder, start, 100.0);
    assert_eq!(decoder.tick(at(126.0)), []);
    assert!(!only(&decoder.tick(at(127.0))).complete);
}

#[test]
fn e10_packets_may_come_out_of_order_or_twice() {
    let packets = Call::warning(1).double(&forecast(600));
    let shuffled = [1, 0, 0, 3, 5, 2, 4].map(|n| packets[n].clone());
    assert_eq!(
        texts(&send(&mut Decoder::new(None), &shuffled, 0.0)),
        [forecast(600)]
    );
}

#[test]
fn e9_a_number_used_again_is_not_filled_from_the_old_text() {
    let old = Call::warning(1).double(&forecast(600));
    let new = without(
        &Call::warning(1).double(&forecast(600).replacen('1', "2", 1)),
        3,
    );
    for (packets, seconds) in [(new, 100.0), (without(&old, 3), 73.0 * 3600.0)] {
        let mut decoder = Decoder::new(None);
        send(&mut decoder, &old, 0.0);
        let mut events = send(&mut decoder, &packets, seconds);
        events.extend(decoder.finish());
        assert!(only(&events).text.contains(GAP));
    }
}

#[test]
fn e12_distress_is_announced_by_its_first_packet_and_does_not_wait_for_a_gap() {
    let packets = without(&Call::distress().double(&forecast(600)), 2);
    let mut decoder = Decoder::new(None);
    assert_eq!(announced(&send(&mut decoder, &packets[..1], 0.0)).len(), 1);
    let events = send(&mut decoder, &packets[1..], 0.0);
    assert!(only(&events).text.contains(GAP) && announced(&events).is_empty());
}

#[test]
fn a_short_text_is_whole_with_or_without_an_empty_second_half() {
    for halves in 1..=2 {
        let copy = only(&decode(
            frames(1, &Call::warning(1).double("NIL")[..halves]).concat(),
        ));
        assert_eq!((&*copy.text, copy.complete), ("NIL", true));
    }
}
