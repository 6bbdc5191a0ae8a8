//! Texts far beyond what a coordinator writes.

use crate::{read, rings};

/// The position `minutes` of arc north of 10N.
fn north(minutes: usize, longitude: &str) -> String {
    format!("{}-{:02}N {longitude}, ", 10 + minutes / 60, minutes % 60)
}

#[test]
fn an_area_with_too_many_corners_is_given_as_points() {
    for (corners, drawn) in [(500, true), (501, false)] {
        let side: String = (1..corners).map(|n| north(n, "003-00E")).collect();
        let reading = read(&format!("AREA BOUNDED BY {side}12-00N 004-00E."));
        assert_eq!(reading.positions.len(), corners);
        assert_eq!(
            (rings(&reading).len() == 1, !reading.partial),
            (drawn, drawn)
        );
    }
}

#[test]
fn circles_beyond_the_limit_are_given_as_points() {
    for circles in [500, 501] {
        let centres: String = (0..circles).map(|n| north(n, "003-00E")).collect();
        let reading = read(&format!("WITHIN ONE MILE OF {centres}KEEP CLEAR."));
        assert_eq!(reading.positions.len(), circles);
        assert_eq!(
            (rings(&reading).len(), reading.partial),
            (500, circles > 500)
        );
    }
}

#[test]
fn a_list_of_references_stops_at_the_limit() {
    let numbers: String = (1..=2100).map(|n| format!("{n}/25, ")).collect();
    let cancels = read(&format!("CANCEL NAVAREA I {numbers}")).cancels;
    let bulletin = read(&format!("NAVAREA I WARNINGS IN FORCE: {numbers}")).bulletin;
    for list in [cancels, bulletin.unwrap().in_force] {
        assert!(list.iter().map(|entry| entry.number).eq(1..=2000));
    }
}

#[test]
fn a_word_too_long_to_be_a_name_names_no_series() {
    for (letters, named) in [(64, true), (65, false)] {
        let word = "Q".repeat(letters);
        for text in [
            format!("CANCEL {word} NAV WARN 1/26"),
            format!("{word} RADIO|NAV WARN 9/26|CANCEL 1/26"),
        ] {
            let mut series = read(&text).cancels.into_iter().map(|target| target.series);
            assert_eq!(series.any(|name| name.is_some()), named, "{text}");
        }
    }
}

#[test]
fn a_list_ends_after_three_remarks_with_a_bracket_inside() {
    let numbers: String = (1..=9).map(|n| format!("{n}/25 (SEE (A), ")).collect();
    assert_eq!(read(&format!("CANCEL WZ {numbers}")).cancels.len(), 4);
}
