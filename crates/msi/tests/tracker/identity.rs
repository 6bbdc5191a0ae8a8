//! What is one message and what is two: rules B1 to B3.

use msi::EventKind::{Expired, Improved, New};
use msi::{Address, Alarm, Message, Now, Outcome, Priority, Reception, State};

use crate::bridge::*;
use crate::corpus::are_merged;

fn are_one(one: Reception, other: Reception) -> bool {
    let now = Bridge::new().now;
    let merged = are_merged(one.clone(), other.clone(), now);
    assert_eq!(are_merged(other, one, now), merged, "the order matters");
    merged
}

#[test]
fn b1_each_repeat_restarts_the_72_hours_and_a_restart_forgets_nothing() {
    let mut bridge = Bridge::new();
    let wreck = bridge.take("GA12", WRECK);
    for _ in 0..3 {
        bridge.wait_hours(71);
        bridge.restart();
        assert_eq!(
            outcome(&bridge.hear(navtex("GA12", WRECK))),
            Outcome::Repeat
        );
    }
    assert!(bridge.wait_hours(72).events.is_empty());
    assert_eq!(bridge.state(&wreck), State::InForce);

    let again = bridge.hear(navtex("GA12", WRECK));
    assert_eq!(kinds(&again), [New, Expired]);
    assert_eq!(bridge.state(&wreck), State::Superseded);
    assert_eq!(bridge.stored(&wreck).ended_by(), Some(&id(&again)));
}

#[test]
fn b2_a_warning_on_both_paths_is_one_message() {
    let mut bridge = Bridge::at_sea();
    let wreck = bridge.take("GA12", &starred(WRECK, 10, 3));
    let by_satellite = format!("SECURITE\n{}", WRECK[18..].replace('\n', " "));
    assert!(are_one(navtex("GA12", WRECK), navarea(1, 1, &by_satellite)));
    assert_eq!(kinds(&bridge.hear(navarea(1, 1, WRECK))), [Improved]);
    let record = bridge.stored(&wreck);
    assert!(record.message.navtex.is_some() && record.message.egc.is_some());
    assert_eq!((record.receptions(), &*record.message.text), (2, WRECK));
}

#[test]
fn b2_it_alarms_once_and_again_only_at_a_higher_priority() {
    let mut bridge = Bridge::at_sea();
    let text = "YACHT ANNA OVERDUE FROM LERWICK TO BERGEN. KEEP A SHARP LOOKOUT.";
    let by_satellite =
        |sequence, priority| egc(call(sequence, priority, "00", Address::AllShips), text);
    assert_eq!(alarms(&bridge.hear(navtex("GD12", text))), [Alarm::Sar]);
    let same = bridge.hear(by_satellite(1, Priority::Urgency));
    assert_eq!((kinds(&same), alarms(&same)), (vec![], vec![]));
    bridge.call(|tracker, _| tracker.mark_read(&id(&same)));
    let higher = bridge.hear(by_satellite(2, Priority::Distress));
    assert_eq!(
        (kinds(&higher), alarms(&higher)),
        (vec![Improved], vec![Alarm::Distress])
    );
    assert_eq!(bridge.tracker.unread(), 1);
    assert!(bridge.hear(navtex("GD12", text)).alarms.is_empty());
    assert_eq!(bridge.tracker.records().count(), 1);
}

#[test]
fn b3_any_one_digit_makes_another_warning() {
    for (at, digit) in WRECK.match_indices(|c: char| c.is_ascii_digit()) {
        for other in [
            if digit == "7" { "1" } else { "7" },
            "",
            &format!("{digit}0"),
        ] {
            let twin = format!("{}{other}{}", &WRECK[..at], &WRECK[at + 1..]);
            assert!(
                !are_one(navtex("GA12", WRECK), navtex("GA12", &twin)),
                "{twin}"
            );
            assert!(
                !are_one(navarea(1, 1, WRECK), navarea(1, 1, &twin)),
                "{twin}"
            );
            let measured = |text: &str| demodulated(navtex("GA12", text), &[(60, 0.3), (70, 0.8)]);
            assert!(!are_one(measured(WRECK), measured(&twin)), "{twin}");
        }
    }
}

#[test]
fn b3_a_word_or_a_sign_that_changes_the_sense_makes_another_warning() {
    for (word, other) in [
        ("19.5N", "19.5S"),
        ("27.1E", "27.1W"),
        ("15 M", "1.5 M"),
        ("15 M", "-15 M"),
        ("MAR", "MAY"),
        ("NORTH", "SOUTH"),
        ("EASTWARD", "WESTWARD"),
        ("EASTWARD", "NORTHEASTWARD"),
        ("UNLIT", "RELIT"),
        ("UNLIT", "LIT"),
        ("BUOY A", "BUOY B"),
        ("BUOY A", "BUOY 1"),
        ("BERTH", "BERTH NOT"),
        ("METRES", "FATHOMS"),
        ("WRECK", "MINE"),
        ("NAVAREA I", "NAVAREA II"),
        ("REQUESTED.", "REQUESTED.\nCANCEL 98/26."),
        ("041340", "CORRECTION\n041340"),
    ] {
        let twin = WRECK.replace(word, other);
        assert!(
            !are_one(navtex("GA12", WRECK), navtex("GA12", &twin)),
            "{other}"
        );
    }
    for (one, other) in [
        ("WITHIN FIVE MILES", "WITHIN NINE MILES"),
        ("SIX VESSELS", "SIXTY VESSELS"),
        ("WIND INCREASING", "WIND DECREASING"),
        ("AREA 12", "AREA 123"),
        ("FL(2)10S", "FL(3)10S"),
        ("RACON OPERATIVE", "RACON INOPERATIVE"),
    ] {
        assert!(
            !are_one(
                navtex("GA12", &format!("{WRECK} {one}")),
                navtex("GA12", &format!("{WRECK} {other}"))
            ),
            "{other}"
        );
    }
}

#[test]
fn b3_a_figure_in_doubt_is_no_difference() {
    let at = WRECK.find("9.5").unwrap();
    let twin = navtex("GA12", &WRECK.replace("19.5", "18.5"));
    let mut bridge = Bridge::new();
    let wreck = id(&bridge.hear(demodulated(twin, &[(at, 0.75)])));
    assert_eq!(
        kinds(&bridge.hear(demodulated(navtex("GA12", WRECK), &[]))),
        [Improved]
    );
    assert_eq!(bridge.message(&wreck).text, WRECK);
}

#[test]
fn b3_the_stations_next_warning_is_not_swallowed_where_its_figures_are_in_doubt() {
    let exercise = |position: &str| {
        format!(
            "041340 UTC MAR 26\nGUNNERY EXERCISE IN {position}. VESSELS ARE TO KEEP WELL CLEAR."
        )
    };
    let (first, next) = (exercise("54-19N 003-27E"), exercise("54-*9N 003-27E"));
    assert!(!are_one(navtex("GA12", &first), navtex("GA13", &next)));
    assert!(!are_one(navtex("GA12", &first), navtex("KA40", &next)));
}

#[test]
fn a_repeat_is_known_through_retyping_and_unmarked_damage() {
    for repeat in [
        WRECK.replace('\n', " \n\n"),
        WRECK.replace("19.5N", "19,5 N"),
        WRECK.replace("REQUESTED.", "REQ"),
        WRECK.replace("DANGEROUS", "DANGERUUS"),
        WRECK.replace("DOGGER BANK", "DOGGERBANK"),
        WRECK.replace("NORTH SEA. DOGGER", ",945# '3-. $9&&34"),
        WRECK.replace("54-19.5N", "TRAQOMTN"),
        WRECK.replace("WRECK IN 54-19.5N 003", "WRQZKXFJMPYHDMJPM"),
        WRECK.replace("LEAST", "LEST").replace("19.5", "1.5"),
    ] {
        assert!(
            are_one(navtex("GA12", WRECK), navtex("GA12", &repeat)),
            "{repeat}"
        );
    }
    let typed = |series: &str| {
        navtex(
            "FA65",
            &format!("041232 UTC AUG\n{series} NAV WARN 240/22\nGULF OF FINLAND. BUOY ADRIFT."),
        )
    };
    assert!(are_one(typed("PET"), typed("PETERSBURG")));
}

#[test]
fn a_repeat_is_known_through_damage_to_the_header() {
    for header in ["G*12", "****", "GA17", "KB12"] {
        assert!(
            are_one(
                navtex("GA12", WRECK),
                navtex(header, &starred(WRECK, 30, 12 + 28))
            ),
            "{header}"
        );
    }
    assert!(are_one(navtex("GA12", WRECK), navtex("****", &WRECK[50..])));
}

#[test]
fn a_short_undated_text_under_two_headers_is_two_messages() {
    assert!(!are_one(
        navtex(
            "GB01",
            "GALE WARNING. DOGGER. SOUTHWEST GALE EXPECTED SOON."
        ),
        navtex(
            "GB02",
            "GALE WARNING. DOGGER. SOUTHWEST GALE EXPECTED SOON."
        )
    ));
}

#[test]
fn ids_are_short_and_differ_on_a_stuck_clock() {
    let mut bridge = Bridge::new();
    bridge.now = bridge.now.unconfirmed(jiff::Timestamp::UNIX_EPOCH);
    let reception = navtex("GA12", WRECK);
    let id_at = |now: Now| Message::of(&reception, now).id;
    let first = id_at(bridge.now);
    bridge.now.running *= 2;
    assert_ne!(first, id_at(bridge.now));
    assert!(
        first.as_str().len() == 10
            && first
                .as_str()
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric())
    );
}

#[test]
fn b3_weak_copies_are_split_by_several_doubtful_figures_and_not_by_one() {
    let unsure: Vec<_> = (0..WRECK.len()).map(|at| (at, 0.992)).collect();
    let weak = |header, text: &str| demodulated(navtex(header, text), &unsure);
    let (one_off, moved) = (
        WRECK.replace("19.5", "18.5"),
        WRECK.replace("54-19.5", "55-27.0"),
    );
    assert!(are_one(weak("GA12", WRECK), weak("GA12", &one_off)));
    assert!(!are_one(weak("GA12", WRECK), weak("GA12", &moved)));
    assert!(!are_one(
        weak("GA12", WRECK),
        weak("GA13", &one_off.replace("123", "124"))
    ));
}

#[test]
fn b3_twins_that_a_weak_signal_merged_are_parted_by_a_clear_copy_of_each() {
    let unsure: Vec<_> = (0..WRECK.len()).map(|at| (at, 0.992)).collect();
    let twin = WRECK.replace("19.5", "18.5");
    let mut bridge = Bridge::new();
    let mut hear =
        |text: &str, unsure: &[_]| id(&bridge.hear(demodulated(navtex("GA12", text), unsure)));
    let merged = hear(WRECK, &unsure);
    assert_eq!(hear(&twin, &unsure), merged);
    assert!(bridge.message(&merged).text.contains("54-1*.5N"));
    let ids = [&twin, WRECK].map(|text| id(&bridge.hear(demodulated(navtex("GA12", text), &[]))));
    assert_eq!(ids.map(|id| bridge.message(&id).text), [&twin, WRECK]);
}

#[test]
fn a_header_that_is_wrong_without_a_mark_is_outvoted() {
    let mut bridge = Bridge::new();
    let ids = ["MA12", "GA12", "GA12"].map(|header| bridge.take(header, WRECK));
    assert_eq!(bridge.message(&ids[0]).navtex.unwrap().to_string(), "GA12");
}
