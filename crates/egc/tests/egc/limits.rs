//! Input far beyond what a terminal sends.

use egc::Decoder;
use msi::Reception;

use crate::air::*;
use crate::bench::*;

#[test]
fn an_endless_text_is_cut_and_marked_and_none_of_it_lost() {
    for line in ["THE WRECK IS UNLIT Q\n", "THE WRECK IS UNLIT Q "] {
        let events = decode(format!("1:31:01:11:00\n{}", line.repeat(15_000)));
        let copies = receptions(&events);
        assert!(
            copies
                .iter()
                .all(|copy| !copy.complete && copy.text.len() <= Reception::MAX_TEXT)
        );
        assert_eq!(texts(&events).concat().matches('Q').count(), 15_000);
    }
}

#[test]
fn a_text_in_sentences_is_cut_at_the_limit() {
    let parts: Vec<_> = (1..=999)
        .map(|n| format!("CSSMB,999,{n:03},0,104,{}", "A".repeat(120)))
        .collect();
    let bodies: Vec<_> = [DISTRESS]
        .into_iter()
        .chain(parts.iter().map(String::as_str))
        .collect();
    let copy = only(&decode(sentences(&bodies)));
    assert_eq!(
        (copy.text.len(), copy.complete),
        (Reception::MAX_TEXT, false)
    );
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
