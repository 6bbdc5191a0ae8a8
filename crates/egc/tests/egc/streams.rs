//! Recognition, and properties that hold for every format.

use egc::{Decoder, Event, Format};
use msi::Reception;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::air::*;
use crate::bench::*;
use crate::satdump;

const TEXT: &str = "WRECK IN\n\n54-12.3N 003-27.1E";

fn samples() -> [(Format, Vec<u8>); 5] {
    in_each_format(TEXT)
}

/// The formats that are written as text.
fn captures() -> impl Iterator<Item = String> {
    samples()
        .into_iter()
        .filter(|(format, _)| *format != Format::Frames)
        .map(|(_, bytes)| String::from_utf8(bytes).unwrap())
}

fn in_each_format(text: &str) -> [(Format, Vec<u8>); 5] {
    let sent = text.replace('\n', "\r\n");
    let smb = format!("CSSMB,001,001,0,104,{}", text.replace('\n', "^0D^0A"));
    [
        (Format::Sentences, sentences(&[DISTRESS, &smb]).into()),
        (
            Format::PrintOut,
            format!(
                "LES 102 – MSG 4 – SAR Urgent Call to Area: 54N 3E 50 – PosOK\r\n{sent}\r\n: \r\n"
            )
            .into(),
        ),
        (
            Format::Provider,
            format!("2:44:54N003E050:11:00\r\n{sent}\r\nNNNN\r\n").into(),
        ),
        (
            Format::Frames,
            frames(1, &Call::distress().double(&sent)).concat(),
        ),
        (
            Format::Satdump,
            format!("{}\r\n", satdump::packet(1, false, &with_parity(&sent))).into(),
        ),
    ]
}

fn has_whole_text(events: &[Event]) -> bool {
    let whole =
        |copy: &&Reception| copy.text == TEXT && copy.complete && header(copy).service.is_some();
    receptions(events).iter().any(whole)
}

#[test]
fn each_format_is_recognised_and_has_one_name() {
    for (format, bytes) in samples() {
        assert_eq!(Format::recognise(&bytes), Some(format));
        assert_eq!(serde_json::to_value(format).unwrap(), format.to_string());
    }
    for other in [
        "",
        "RIFF\0\0\0\0WAVE",
        "ZCZC GA12\r\nWRECK IN THE FAIRWAY\r\nNNNN\r\n",
        &sentences(&[FIX]),
        "{\"a\":1}",
    ] {
        assert_eq!(Format::recognise(other.as_bytes()), None, "{other}");
    }
}

#[test]
fn a_named_format_is_the_only_one_decoded() {
    for (named, _) in samples() {
        for (sent, bytes) in samples() {
            let mut decoder = Decoder::new(Some(named));
            let events = [decoder.push(&bytes, START), decoder.finish()].concat();
            assert_eq!(has_whole_text(&events), named == sent, "{sent} as {named}");
            assert!(!events.is_empty(), "{sent} as {named}");
        }
    }
}

#[test]
fn any_format_may_follow_any_other_at_once() {
    for (_, first) in samples() {
        for (format, second) in samples() {
            let mut decoder = Decoder::new(None);
            decoder.push(&first, START);
            assert_eq!(texts(&decoder.push(&second, START)), [TEXT]);
            assert_eq!(decoder.format(), Some(format));
        }
    }
}

#[test]
fn line_ends_and_encodings_make_no_difference() {
    for text in captures() {
        let clean = decode(&text);
        for end in ["\r", "\n", "\r\r\n"] {
            assert_eq!(decode(text.replace("\r\n", end)), clean);
        }
        let marked = format!("\u{feff}{text}");
        assert_eq!(decode(&marked), clean);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(
                decode(marked.encode_utf16().flat_map(order).collect::<Vec<_>>()),
                clean
            );
        }
    }
}

#[test]
fn a_loggers_stamps_make_no_difference() {
    for text in captures() {
        for stamp in [
            "2026-03-04T14:02:11.5Z ",
            "[14:02:11] ",
            "Mar  4 14:02:11 pi egc[7]: ",
            "1772632931\t",
        ] {
            let log: String = text
                .lines()
                .map(|line| format!("{stamp}{line}\n"))
                .collect();
            assert_eq!(decode(log.repeat(2)), decode(text.repeat(2)), "{log}");
        }
    }
}

#[test]
fn lower_case_changes_no_header_and_no_figure() {
    for text in captures() {
        let mut copy = only(&decode(text.to_lowercase()));
        copy.text.make_ascii_uppercase();
        assert_eq!(copy, only(&decode(&text)));
    }
}

#[test]
fn a_title_is_no_part_of_the_message_below_it() {
    for text in captures() {
        let events = decode(format!("Saved from the terminal\r\n\r\n{text}"));
        assert!(has_whole_text(&events), "{events:?}");
    }
}

#[test]
fn a_stream_may_be_joined_at_any_byte() {
    for (format, bytes) in samples() {
        for start in 0..bytes.len() {
            let events = decode([&bytes[start..], &bytes].concat());
            assert!(has_whole_text(&events), "{format} from {start}: {events:?}");
        }
    }
}

/// Samples one after another, with some bytes overwritten.
fn mangled() -> impl Strategy<Value = Vec<u8>> {
    let hits = prop::collection::vec(any::<(prop::sample::Index, u8)>(), 0..12);
    (prop::collection::vec(0..5_usize, 1..6), hits).prop_map(|(order, hits)| {
        let mut bytes: Vec<_> = order.iter().flat_map(|&n| samples()[n].1.clone()).collect();
        for (place, byte) in hits {
            *place.get_mut(&mut bytes) = byte;
        }
        bytes
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_text_comes_through_every_format(text in r"WRECK( [A-Z]{1,3}| [0-9./()'?-]{1,8}|\n{1,2}AT [0-9]{1,6}){0,18}") {
        for (format, bytes) in in_each_format(&text) {
            let copy = only(&decode(bytes));
            prop_assert_eq!((&copy.text, copy.complete), (&text, true), "{}", format);
        }
    }

    #[test]
    fn e10_one_damaged_byte_of_a_sentence_never_gives_a_wrong_figure(place: prop::sample::Index, flip in 1..=255_u8) {
        let parts = ["CSSMB,002,001,0,104,54-12.3N ", "CSSMB,002,002,0,104,003-27.1E"];
        let mut bytes = sentences(&[DISTRESS, parts[0], parts[1]]).into_bytes();
        *place.get_mut(&mut bytes) ^= flip;
        let events = decode(&bytes);
        let copies = receptions(&events);
        prop_assert!(!copies.is_empty());
        for copy in copies {
            prop_assert!(copy.text.split(GAP).all(|piece| "54-12.3N 003-27.1E".contains(piece)), "{:?}", copy);
            prop_assert!(!copy.complete || copy.text == "54-12.3N 003-27.1E");
        }
    }

    #[test]
    fn the_size_of_the_pieces_makes_no_difference(bytes in mangled(), size in 1..700_usize) {
        prop_assert_eq!(decode_in_pieces(&bytes, size), decode(&bytes));
    }

    #[test]
    fn noise_before_a_message_does_not_hide_it(noise in prop::collection::vec(any::<u8>(), 0..900), n in 0..5_usize) {
        let events = decode([&noise[..], b"\xff", &samples()[n].1].concat());
        prop_assert!(has_whole_text(&events), "{:?}", events);
    }

    #[test]
    fn whatever_came_before_a_pause_the_next_message_is_whole(bytes in mangled(), end: prop::sample::Index, n in 0..5_usize) {
        let mut decoder = Decoder::new(None);
        decoder.push(&bytes[..end.index(bytes.len())], START);
        (1..=31).for_each(|second| _ = decoder.tick(at(second.into())));
        let events = [decoder.push(&samples()[n].1, at(32.0)), decoder.tick(at(36.0))].concat();
        prop_assert!(has_whole_text(&events), "{:?}", events);
    }

    #[test]
    fn an_announcement_is_always_followed_by_plain_text(bytes in mangled(), size in 1..700_usize, step in 0..4000_u32) {
        let mut decoder = Decoder::new(None);
        let mut events = Vec::new();
        for (piece, n) in bytes.chunks(size).zip(0..) {
            let now = at(f64::from(n * step) / 1000.0);
            events.extend(decoder.tick(now));
            events.extend(decoder.push_datagram(piece, now));
        }
        events.extend(decoder.finish());
        let mut owed = 0_u32;
        for event in &events {
            match event {
                Event::Announced(_) => owed += 1,
                Event::Reception(copy) => {
                    owed = owed.saturating_sub(1);
                    prop_assert!(!copy.text.contains(|c: char| c.is_control() && c != '\n' && c != '\t'));
                }
                _ => {}
            }
        }
        prop_assert_eq!(owed, 0, "{:?}", events);
    }

    #[test]
    fn e10_one_damaged_byte_never_gives_a_wrong_character(place in 0..1280_usize, flip in 1..=255_u8) {
        let text = forecast(800);
        let mut bytes = frames(1, &Call::warning(1).double(&text)).concat();
        bytes[place] ^= flip;
        for copy in receptions(&decode(&bytes)) {
            for piece in copy.text.split(GAP).flat_map(|piece| piece.split('_')) {
                prop_assert!(text.contains(piece), "{}", copy.text);
            }
        }
    }
}

#[test]
fn a_message_may_be_glued_to_the_remains_of_anything() {
    let flood = [0; 5000];
    let fix = sentences(&[FIX]);
    for remains in [
        &flood[..],
        b"$GPGGA,1200\xff",
        b"{\"data\":[1,\xff",
        fix.trim_end().as_bytes(),
    ] {
        for (format, bytes) in &samples() {
            let events = decode([remains, bytes].concat());
            assert!(has_whole_text(&events), "{format}: {events:?}");
        }
    }
}
