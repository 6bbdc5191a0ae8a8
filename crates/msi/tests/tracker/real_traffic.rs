//! Identity, on messages that were really broadcast.

use fastrand::Rng;

use crate::corpus::{are_merged, before_midnight, lines, reception};

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn b3_one_changed_digit_makes_any_real_warning_another() {
    let mut rng = Rng::with_seed(3);
    for pair in lines("same-header-pairs") {
        let (warning, now) = (reception(&pair["a"]), before_midnight(&pair["dates"][0], 0));
        assert!(
            are_merged(warning.clone(), warning.clone(), now),
            "{}",
            warning.text
        );
        let digits: Vec<_> = warning
            .text
            .match_indices(|c: char| c.is_ascii_digit())
            .collect();
        let Some(&(at, digit)) = rng.choice(&digits) else {
            continue;
        };
        let mut twin = warning.clone();
        twin.text
            .replace_range(at..=at, if digit == "4" { "6" } else { "4" });
        assert!(
            !are_merged(warning.clone(), twin.clone(), now),
            "{}",
            twin.text
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn n10_real_warnings_from_different_days_are_never_merged_under_one_header() {
    let pairs = lines("same-header-pairs");
    for (one, other) in pairs.iter().zip(pairs.iter().cycle().skip(pairs.len() / 2)) {
        let (one, mut other, now) = (
            reception(&one["a"]),
            reception(&other["b"]),
            before_midnight(&one["dates"][0], 0),
        );
        other.header = one.header.clone();
        assert!(
            !are_merged(one.clone(), other.clone(), now),
            "{}\n\n{}",
            one.text,
            other.text
        );
    }
}
