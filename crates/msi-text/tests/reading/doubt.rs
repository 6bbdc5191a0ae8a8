//! Characters that are printed although the receiver is not sure of them.

use msi_text::Reading;

use crate::{moment, names};

const TEXT: &str = "NAVAREA I 12/26\nØRESUND\nWRECK IN 54-19.5N 003-27.0E.\nCANCEL 9/26.\nCANCEL THIS MSG 101200 UTC MAR 26";

/// The reading with these `odds` on each character of `part`.
fn doubting(part: &str, odds: f32) -> Reading {
    let first = TEXT[..TEXT.find(part).unwrap()].chars().count();
    let odds: Vec<_> = (first..first + part.len()).map(|at| (at, odds)).collect();
    msi_text::read_doubted(TEXT, Some(moment("2026-03-04T14:00")), &odds)
}

#[test]
fn a_doubtful_position_is_kept_and_unconfirmed() {
    for (part, odds) in [("5N", 0.2), ("54-19.5N 003-27.0E", 0.003), ("27", f32::NAN)] {
        let reading = doubting(part, odds);
        assert_eq!(reading.positions, [[3.45, 54.325]]);
        assert!(reading.partial && reading.unconfirmed, "{part}");
        assert!(reading.expires.is_some());
    }
}

#[test]
fn doubt_in_a_word_changes_nothing() {
    assert_eq!(doubting("WRECK", 0.4), crate::read(TEXT));
}

#[test]
fn a_doubtful_number_or_time_ends_nothing() {
    assert_eq!(names(&doubting("9/", 0.2).cancels), "");
    assert_eq!(doubting("12/", 0.2).reference, None);
    for (part, odds) in [("1012", 0.001), ("MAR", 0.2)] {
        let reading = doubting(part, odds);
        assert_eq!((reading.expires, reading.cancels_itself), (None, false));
        assert_eq!(names(&reading.cancels), "NAVAREA I 9/26");
    }
}

#[test]
fn what_may_have_been_part_of_a_cancelled_number_or_header_counts_with_it() {
    let cancels = |text: &str, at: usize| {
        let reading = msi_text::read_doubted(text, None, &[(at, 0.1)]);
        reading.cancels.len() + reading.cancels_navtex.len()
    };
    for (text, at) in [
        ("CANCEL NAV WARN 12.", 18),
        ("CANCEL NAV WARN 12 AND STOP", 18),
        ("CANCEL GA12", 7),
    ] {
        assert_eq!((cancels(text, 0), cancels(text, at)), (1, 0), "{text}");
    }
}

#[test]
fn a_doubtful_radius_is_unconfirmed() {
    let read = |at| {
        msi_text::read_doubted(
            "FIRING WITHIN 30 NM OF 54-19.5N 003-27.0E",
            None,
            &[(at, 0.1)],
        )
    };
    assert_eq!((read(0).unconfirmed, read(14).unconfirmed), (false, true));
}
