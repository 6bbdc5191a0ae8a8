//! One good text from several damaged ones.

use msi::Reception;

use crate::bridge::*;

fn merged(copies: impl IntoIterator<Item = Reception>) -> String {
    let mut bridge = Bridge::new();
    for copy in copies {
        bridge.hear(copy);
        bridge.restart();
    }
    let texts: Vec<_> = bridge
        .tracker
        .records()
        .map(|record| record.message.text.clone())
        .collect();
    assert_eq!(texts.len(), 1, "{texts:#?}");
    texts[0].clone()
}

/// Checks that `copies` give the warning, whichever comes first.
fn assert_repaired(copies: &[String]) {
    for first in 0..copies.len() {
        let order = copies.iter().cycle().skip(first).take(copies.len());
        assert_eq!(
            merged(order.map(|text| navtex("GA12", text))),
            WRECK,
            "from copy {first}"
        );
    }
}

#[test]
fn copies_fill_each_others_doubts() {
    assert_repaired(&[starred(WRECK, 4, 0), starred(WRECK, 4, 1)]);
    assert_repaired(&[
        starred(WRECK, 6, 0),
        starred(WRECK, 3, 0),
        starred(WRECK, 5, 1).replace("*N", "5N"),
        WRECK.replace("SEA", "S*A"),
    ]);
}

#[test]
fn dropped_extra_and_wrong_characters_are_outvoted() {
    assert_repaired(&[
        WRECK
            .replace("DOGGER", "DOGER")
            .replace("WIDE", "WI*E")
            .replace("LIGHT", "LIGHTT"),
        WRECK
            .replace("WRECK", "WRECKK")
            .replace("54-19", "5*-19")
            .replace("BERTH", "BIRTH"),
        WRECK
            .replace("DEPTH", "DPTH")
            .replace("003", "0**3")
            .replace("NORTH", "NO*H"),
    ]);
}

#[test]
fn a_lost_case_shift_is_undone() {
    assert_repaired(&[
        WRECK
            .replace("54-19.5N", "TRAQOMTN")
            .replace("BUOY", "B*OY"),
        WRECK
            .replace("WIDE BERTH", "28$3 ?345#")
            .replace("SEA", "S*A"),
    ]);
}

#[test]
fn a_beginning_and_an_end_make_a_whole() {
    assert_eq!(
        merged([
            cut_short(navtex("GA12", &WRECK[..130])),
            navtex("****", &WRECK[45..])
        ]),
        WRECK
    );
}

#[test]
fn guesses_that_agree_are_printed_and_guesses_that_differ_are_not() {
    let at = WRECK.find("9.5").unwrap();
    let copy = |digit: &str, certainty| {
        demodulated(
            navtex("GA12", &WRECK.replace("9.5", &format!("{digit}.5"))),
            &[(at, certainty)],
        )
    };
    assert_eq!(merged([copy("9", 0.5), copy("9", 0.6)]), WRECK);
    assert_eq!(
        merged([copy("8", 0.8), copy("9", 0.8)]),
        WRECK.replace("9.5", "*.5")
    );
    assert_eq!(
        merged([copy("8", 0.9), copy("9", 0.6), copy("9", 0.8)]),
        WRECK
    );
    assert_eq!(
        merged([copy("8", 0.5), copy("8", 0.55), copy("9", 0.9999)]),
        WRECK
    );
}

#[test]
fn a_long_text_is_repaired_too() {
    let line = |n: u32| {
        format!(
            "{n}. BUOY IN 5{}-{:02}.{}N 00{}-{:02}.0E UNLIT.\n",
            n % 7,
            n * 7 % 60,
            n % 10,
            n % 9,
            n * 13 % 60
        )
    };
    let long: String = (1..400).map(line).collect();
    assert_eq!(
        merged([5, 17].map(|rest| navtex("GA12", &starred(&long, 23, rest)))),
        long
    );
    assert_eq!(
        merged([1, 4].map(|rest| navtex("GA12", &starred(&long, 7, rest)))),
        long
    );
}
