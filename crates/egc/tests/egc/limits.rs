//! Input far beyond what a terminal sends.

use egc::{Decoder, Event};
use msi::{Now, Reception, Tracker};

use crate::air::*;
use crate::bench::*;
use crate::satdump;

/// Checks that `text` came out whole, in pieces that are marked, and that a tracker keeps them all.
#[track_caller]
fn assert_cut_and_kept(events: &[Event], text: &str) {
    let copies = receptions(events);
    let marked = |copy: &&Reception| !copy.complete && copy.text.len() <= Reception::MAX_TEXT;
    assert!(copies.len() > 1 && copies.iter().all(marked));
    let figures = |text: &str| text.bytes().filter(u8::is_ascii_digit).count();
    assert_eq!(figures(&texts(events).concat()), figures(text));

    let mut tracker = Tracker::new();
    for &copy in &copies {
        tracker.receive(copy.clone(), Now::replaying(Default::default()));
    }
    let kept = tracker
        .records()
        .map(|record| figures(&record.message.text));
    assert_eq!(kept.sum::<usize>(), figures(text));
}

#[test]
fn an_endless_text_is_cut_and_marked_and_none_of_it_lost() {
    let line = forecast(110_000);
    for text in [line.replace(". ", ".\n"), line] {
        for header in [
            "1:31:01:11:00\n",
            "LES 102 - MSG 41 - NavWarn Safety Call to Area: 1 - PosOK\n",
            "",
        ] {
            assert_cut_and_kept(&decode(format!("{header}{text}")), &text);
        }
    }
}

#[test]
fn the_rest_of_a_text_with_no_header_need_not_be_prose() {
    let text = format!("DEPTHS FOLLOW\n{}", "12.5 13.0 14.5\n".repeat(7000));
    assert_cut_and_kept(&decode(&text), &text);
}

#[test]
fn a_text_in_sentences_is_cut_and_marked_and_none_of_it_lost() {
    let text = forecast(999 * 110);
    let parts = (0..999).map(|n| {
        let part = &text[n * 110..][..110];
        sentences(&[&format!("CSSMB,999,{:03},0,104,{part}", n + 1)])
    });
    let events = decode(sentences(&[DISTRESS]) + &parts.collect::<String>());
    assert_cut_and_kept(&events, &text);
}

#[test]
fn packets_whose_blocks_never_end_are_cut_and_marked_and_none_of_them_lost() {
    let text = forecast(300 * 200);
    let sent = with_parity(&text);
    let blocks = || sent.chunks(200).zip((1..=255).cycle());
    let packets: Vec<_> = blocks()
        .map(|(text, block)| Call::warning(1).packet(0xb0, block, true, text))
        .collect();
    let objects = blocks().map(|(text, block)| satdump::packet(block, true, text) + "\n");
    assert_cut_and_kept(&decode(frames(1, &packets).concat()), &text);
    assert_cut_and_kept(&decode(objects.collect::<String>()), &text);
}

#[test]
fn a_sentence_that_is_too_long_is_named_and_leaves_a_gap() {
    let long = format!("CSSMB,001,001,0,104,{}", "A".repeat(1024));
    let events = decode(sentences(&[DISTRESS, &long]));
    assert_eq!(texts(&events), [GAP]);
    assert!(events.contains(&Event::Damage("line longer than 1024 bytes".into())));
}

#[test]
fn sentences_beyond_the_bytes_that_are_held_are_reported() {
    let mut decoder = Decoder::new(None);
    let mut send = |message: u32| {
        let text = "A".repeat(900);
        let part = |n| sentences(&[&format!("CSSMB,999,{n:03},0,{message},{text}")]);
        let parts: String = (1..=100).map(part).collect();
        receptions(&decoder.push(parts.as_bytes(), START)).len()
    };
    assert!((0..21).all(|message| send(message) == 0));
    assert_eq!(send(21), 1);
}

#[test]
fn a_part_that_is_sent_again_and_again_pushes_nothing_out() {
    let part = sentences(&[&format!("CSSMB,002,001,0,7,{}", "A".repeat(900))]);
    let stream = sentences(&[DISTRESS]) + &part.repeat(2500);
    assert_eq!(Decoder::new(None).push(stream.as_bytes(), START), []);
}

#[test]
fn a_flood_of_late_parts_or_of_vessels_does_not_repeat_the_text_for_each() {
    let late = |n| sentences(&[&format!("CSSMB,999,{:03},0,7,TEXT", 999 - n), DISTRESS]);
    let events = decode((0..100).map(late).collect::<String>());
    let copies = texts(&events)
        .into_iter()
        .map(|text| text.matches("TEXT").count());
    assert!(copies.filter(|&parts| parts > 0).eq([1, 100]));

    let vessel = |n| sentences(&[&format!("CSSMV,1,1,0,104,{n:09},,,,,,,,,,,D")]);
    let relay = sentences(&[DISTRESS, "CSSMB,001,001,0,104,SINKING"]);
    let events = decode(relay + &(0..100).map(vessel).collect::<String>());
    let copies = receptions(&events);
    let last = copies[32].distress.clone().unwrap().mmsi.unwrap();
    assert_eq!((copies.len(), &*last), (33, "000000099"));
}

#[test]
fn unfinished_messages_beyond_the_limit_are_reported_and_not_held() {
    let starts: Vec<_> = (0..1000)
        .map(|n| sentences(&[&format!("CSSMB,002,001,0,{n},TEXT")]))
        .collect();
    let mut decoder = Decoder::new(None);
    assert_eq!(
        receptions(&decoder.push(starts.concat().as_bytes(), START)).len(),
        1000 - 256
    );
    assert_eq!(receptions(&decoder.finish()).len(), 256);
}

#[test]
fn only_so_many_messages_are_remembered_for_filling_repeats() {
    let packets = Call::warning(0).double(&forecast(300));
    for (others, filled) in [(511, true), (512, false)] {
        let between = (1..=others).map(|n| Call::warning(n).single("TEXT"));
        let all: Vec<_> = packets
            .iter()
            .cloned()
            .chain(between)
            .chain(packets[1..].to_vec())
            .collect();
        let events = decode(frames(1, &all).concat());
        assert_eq!(receptions(&events).last().unwrap().complete, filled);
    }
}

#[test]
fn only_so_much_text_is_remembered_for_filling_repeats() {
    let block = |sequence: u16, block: u8, more| {
        let number = format!("\"message_sequence_number\":{sequence}");
        satdump::packet(block, more, &[b'1'; 250]).replace("\"message_sequence_number\":9", &number)
            + "\n"
    };
    // Each of these costs 80,070 bytes, so that 26 fit and 27 do not.
    let long = |sequence| (1..=255).map(move |n| block(sequence, n, n < 255));
    let mut decoder = Decoder::new(None);
    let mut is_filled = |others: std::ops::Range<u16>| {
        let others = others.flat_map(long);
        let stream: String = others.chain([block(1, 255, false)]).collect();
        let events = [decoder.push(stream.as_bytes(), START), decoder.finish()].concat();
        receptions(&events).last().unwrap().complete
    };
    assert!(is_filled(1..27));
    assert!(!is_filled(27..53));
}
