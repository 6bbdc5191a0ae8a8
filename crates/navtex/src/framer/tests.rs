use proptest::prelude::*;

use super::*;

/// Header, text and completeness of each reception in a receiver's `text`.
fn framed(text: &str) -> Vec<String> {
    summaries(text.chars().map(|shown| (shown, None)))
}

/// The same off the air, where a small letter stands for a capital that is guessed but in doubt.
fn heard(text: &str) -> Vec<String> {
    summaries(off_air(text))
}

fn off_air(text: &str) -> impl Iterator<Item = (char, Option<Guess>)> {
    text.chars().map(|c| {
        let (shown, certainty) = if c.is_lowercase() {
            ('*', 0.4)
        } else {
            (c, 0.99)
        };
        (
            shown,
            Some(Guess {
                character: c.to_ascii_uppercase(),
                certainty,
            }),
        )
    })
}

fn receptions(characters: impl Iterator<Item = (char, Option<Guess>)>) -> Vec<Reception> {
    let mut framer = Framer::new();
    let mut all: Vec<_> = characters
        .filter_map(|(shown, guess)| framer.push(shown, guess))
        .collect();
    all.extend(framer.interrupt());
    all
}

fn summaries(characters: impl Iterator<Item = (char, Option<Guess>)>) -> Vec<String> {
    receptions(characters).iter().map(summary).collect()
}

/// `GA12|TEXT`, with `|cut` after one that is incomplete.
pub(crate) fn summary(reception: &Reception) -> String {
    let Header::Navtex(header) = &reception.header else {
        panic!("not NAVTEX");
    };
    format!(
        "{header}|{}{}",
        reception.text,
        if reception.complete { "" } else { "|cut" }
    )
}

#[test]
fn n1_a_message_runs_from_its_header_to_nnnn() {
    assert_eq!(
        framed("RY\nZCZC GA12\nBUOY\n\nUNLIT\nNNNN\n\nZCZC GB00\nGALE\nNNNN"),
        ["GA12|BUOY\n\nUNLIT", "GB00|GALE"]
    );
}

#[test]
fn n1_delivery_comes_with_the_fourth_n() {
    let mut framer = Framer::new();
    assert!(
        "ZCZC GA12\nBUOY\nNNN"
            .chars()
            .all(|c| framer.push(c, None).is_none())
    );
    assert!(framer.push('N', None).is_some());
}

#[test]
fn n1_a_new_header_or_a_lost_signal_cuts_a_message_short() {
    assert_eq!(
        framed("ZCZC GA12\nBUOY UNZCZC GA13\nWRE"),
        ["GA12|BUOY UN|cut", "GA13|WRE|cut"]
    );
    assert_eq!(framed("ZCZC GD01"), ["GD01||cut"]);
}

#[test]
fn n4_doubt_stays_in_the_text_with_its_guess() {
    let [reception] = &receptions(off_air("ZCZC GA12\nBuOY\nNNNN"))[..] else {
        panic!("not one reception");
    };
    assert_eq!(
        (reception.text.as_str(), reception.error_rate()),
        ("B*OY", 0.25)
    );
    assert_eq!(reception.guesses.len(), 4);
    assert_eq!(
        reception.guesses[1],
        Guess {
            character: 'U',
            certainty: 0.4
        }
    );
}

#[test]
fn n6_a_bad_copy_is_kept_for_repair() {
    assert_eq!(heard("ZCZC GA12\nbuoY unliT\nNNNN"), ["GA12|***Y ****T"]);
}

#[test]
fn n7_a_header_is_read_as_far_as_it_is_certain() {
    for (line, header) in [
        ("ZCZCBA91", "BA91"),
        ("ZCZC OAWP", "OA20"),
        ("ZCZCIOA57", "OA57"),
        ("ZCZC*OA57", "OA57"),
        ("CZCZC  OA57 ", "OA57"),
        ("ZCZCZC OA57", "OA57"),
        ("ZCZC ZCZC OA57", "OA57"),
        ("ZCZC OA 57", "OA57"),
        ("ZCZC\nOA57", "OA57"),
        ("ZCZC OA*57", "OA57"),
        ("ZCZC OA*TU", "OA57"),
        ("ZCZC OA57*", "OA57"),
        ("+:+: 9-57", "OA57"),
        ("ZCZC *A57", "*A57"),
        ("ZCZC O_57", "O*57"),
        ("ZCZC 9A57", "*A57"),
        ("ZCZC OA5*", "OA**"),
        ("ZCZC OAT7", "OA**"),
        ("ZCZC OA5", "OA**"),
        ("ZCZC OA557", "OA**"),
        ("ZCZC A57", "**57"),
        ("ZCZC IOA57", "**57"),
        ("ZCZC ****", "****"),
        ("ZCZC", "****"),
    ] {
        assert_eq!(
            framed(&format!("{line}\nPORT SHUT\nNNNN")),
            [format!("{header}|PORT SHUT")],
            "{line}"
        );
    }
}

#[test]
fn n7_a_guess_never_fills_the_header() {
    assert_eq!(heard("ZCZC Gd12\nMAYDAY\nNNNN"), ["G*12|MAYDAY"]);
}

#[test]
fn text_on_the_line_of_the_header_is_kept() {
    assert_eq!(framed("ZCZC GA12 011200 UTC\nNNNN"), ["GA12|011200 UTC"]);
    assert_eq!(framed("ZCZC GA12011200 UTC\nNNNN"), ["GA12|011200 UTC"]);
    assert_eq!(framed("ZCZC MAYDAY RELAY\nNNNN"), ["****|MAYDAY RELAY"]);
    assert_eq!(framed("ZCZC GALE WARNING\nNNNN"), ["****|GALE WARNING"]);
}

#[test]
fn a_damaged_start_is_known_by_the_header_after_it() {
    for start in ["ZCZ ", "CZC ", "Z*ZC ", "ZCXC ", "Z**C ", "ZCC", "AAACZC "] {
        let found = framed(&format!("ZCZC GA11\nONE\n{start}GA12\nTWO\nNNNN"));
        assert_eq!(found.last().unwrap(), "GA12|TWO", "{start}");
    }
    assert_eq!(framed("ZC GA12\nTWO\nNNNN"), ["GA12|TWO"]);
}

#[test]
fn ordinary_text_is_no_start_and_no_end() {
    let text = "ITCZ EL40\nCANCEL EL40\nCZ GA12\nNNE\nNN\nNNN\n****\nN*\nЖЁЛТЫЙ 5°, ,,,, end";
    assert_eq!(
        framed(&format!("ZCZC GA11\n{text}\nNNNN")),
        [format!("GA11|{text}")]
    );
}

#[test]
fn guesses_find_marks_that_are_in_doubt() {
    assert_eq!(
        heard("zcZc GA12\nBUOY\nnnNnZCZC GA13\nX"),
        ["GA12|BUOY", "GA13|X|cut"]
    );
}

#[test]
fn a_glued_end_leaves_the_hemisphere() {
    assert_eq!(framed("ZCZC GA12\nUNLIT.NNNN\n"), ["GA12|UNLIT."]);
    assert_eq!(framed("ZCZC GA12\nTO 54-10NNNNN\n"), ["GA12|TO 54-10N"]);
    assert_eq!(framed("ZCZC GA12\nTO 54-10NNNNN"), ["GA12|TO 54-10N"]);
}

#[test]
fn a_damaged_end_completes_the_message() {
    for end in [
        ",,,,\n", "N*NN\n", "*NN*\n", "NNN", "NNN\n\n", "NNXN\n", "NNN\nX",
    ] {
        assert_eq!(
            framed(&format!("ZCZC GA12\nBUOY\n{end}ZCZC GA13"))[0],
            "GA12|BUOY",
            "{end}"
        );
    }
}

#[test]
fn text_after_a_guessed_end_is_kept() {
    assert_eq!(
        framed("ZCZC GA12\nBUOY\n,,,,\nWIDE BERTH REQUESTED"),
        ["GA12|BUOY", "****|WIDE BERTH REQUESTED|cut"]
    );
}

#[test]
fn n7_a_message_whose_start_was_missed_is_kept() {
    assert_eq!(
        framed("ADRIFT IN 54-10N 003-20E\nNNNN"),
        ["****|ADRIFT IN 54-10N 003-20E|cut"]
    );
    assert_eq!(
        heard("ADRIFT IN 54-10N 003-20E"),
        ["****|ADRIFT IN 54-10N 003-20E|cut"]
    );
    assert_eq!(framed("MAYDAY"), ["****|MAYDAY|cut"]);
}

#[test]
fn chatter_and_stray_characters_make_no_message() {
    assert!(framed("RECEIVER READY, SELF TEST PASSED\n").is_empty());
    assert!(heard("RYabcdefghijklmopqrstQ\nNNNN\nZCZC").is_empty());
}

#[test]
fn a_capture_in_lower_case_reads_like_a_clean_one() {
    assert_eq!(framed("zczc ga12\nbøye\nnnnn"), ["GA12|BØYE"]);
}

#[test]
fn an_endless_message_is_cut_and_nothing_is_lost() {
    let text = "0123456789".repeat(Reception::MAX_TEXT / 4);
    let parts = receptions(
        format!("ZCZC GA12\n{text}\nNNNN")
            .chars()
            .map(|c| (c, None)),
    );
    let lengths: Vec<_> = parts.iter().map(|part| part.text.len()).collect();
    assert_eq!(
        lengths,
        [
            Reception::MAX_TEXT,
            Reception::MAX_TEXT,
            Reception::MAX_TEXT / 2
        ]
    );
    assert!(parts.iter().all(|part| !part.complete));
    assert!(summary(&parts[0]).starts_with("GA12|"));
    assert_eq!(
        parts
            .iter()
            .map(|part| part.text.as_str())
            .collect::<String>(),
        text
    );
}

#[test]
fn a_text_just_over_the_limit_loses_nothing() {
    for over in [0, 1, 30, 56, 57, 58, 59, 70] {
        let text = "7".repeat(Reception::MAX_TEXT + over);
        let parts = receptions(
            format!("ZCZC GA12\n{text}\nNNNN")
                .chars()
                .map(|c| (c, None)),
        );
        assert_eq!(parts[0].complete, over == 0, "{over}");
        assert_eq!(
            parts.iter().map(|part| part.text.len()).sum::<usize>(),
            text.len(),
            "{over}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(518),
        failure_persistence: None,
        cases: 2000,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_clean_message_is_found_after_any_damage(junk in "(ZCZC|NNN|\\+:|[ZCNzcnGA12*,é \n]){0,40}") {
        let found = receptions(off_air(&format!("{junk}\nZCZC GA12\nBUOY\nNNNN")));
        prop_assert_eq!(summary(found.last().unwrap()), "GA12|BUOY");
        for reception in found {
            prop_assert_eq!(reception.guesses.len(), reception.text.chars().count());
        }
    }
}
