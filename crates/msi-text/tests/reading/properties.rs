use jiff::Timestamp;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::{area, assert_valid, read, rings};

const PIECES: &[&str] = &[
    "54-19.5N",
    "003-27.0E",
    "89-59S",
    "180-00W",
    "179-30E",
    "54-19N 003-27E",
    "55-00N 179-00W",
    "90-00N 000-00E",
    "10S 120E",
    "N",
    "E",
    "54",
    "2026",
    "7",
    "99999",
    "/",
    "-",
    ".",
    ",",
    ":",
    "(",
    ")",
    "'",
    "*",
    "\n",
    "A.",
    "B.",
    "AND",
    "TO",
    "OF",
    "AREA BOUNDED BY",
    "LINE JOINING",
    "BETWEEN",
    "WITHIN 900 MILES OF",
    "RADIUS 5 NM",
    "ARC",
    "CANCEL",
    "CANCELLED",
    "THIS MSG",
    "SELF CANCELLING",
    "NAVAREA",
    "I",
    "WZ",
    "NR",
    "12/26",
    "EL40",
    "311200Z",
    "UTC",
    "FEB",
    "WARNINGS IN FORCE",
    "SERIES",
    "MAYDAY",
    "MMSI",
    "M/V",
    "NAME",
    "AT",
    "Ж",
    "С",
    "°",
    "ß",
    "٣",
    "H",
    "DAILY",
    "0600",
    "FIRING",
    "HURRICANE",
    "LOW",
    "34 KT",
    "COAST",
    "ZONE DELIMITEE PAR",
    "ОТМ ЭТОТ НР",
    "CHART",
    "IN FORCE",
    "İ",
];

const WARNING: &str = "041200 UTC MAR 26|NAVAREA I 120/26|1. FIRING IN AREA BOUNDED BY|54-10.5N 003-17.0E, 54-12.5N 004-27.0E,|\
    55-19.5N 004-37.0E, 55-49.5N 003-57.0E, 55-29.5N 003-07.0E.|2. WRECK WITHIN 12 MILES OF 56 19 30N - 005 27 15E.|\
    3. CANCEL NAVAREA I 101/26, 112/26 AND WZ 184 (OA14).|4. CANCEL THIS MSG 151230 UTC MAR 26.";

fn wording() -> impl Strategy<Value = String> {
    let piece = (prop::sample::select(PIECES), prop::bool::weighted(0.8));
    prop::collection::vec(piece, 0..40).prop_map(|pieces| {
        (pieces.into_iter())
            .flat_map(|(piece, spaced)| [piece, if spaced { " " } else { "" }])
            .collect()
    })
}

proptest! {
    #![proptest_config(Config { cases: 4000, rng_seed: RngSeed::Fixed(518), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_text_at_any_time_gives_valid_geometry(
        text in prop_oneof![4 => wording(), 1 => any::<String>()],
        received in prop::option::of(prop_oneof![Just(Timestamp::MIN), Just(Timestamp::MAX), Just(Timestamp::UNIX_EPOCH)]),
    ) {
        assert_valid(&msi_text::read(&text, received), &text);
    }

    #[test]
    fn doubt_takes_away_and_never_changes(places in prop::collection::vec((0..WARNING.len(), 1..5usize), 1..4)) {
        let mut text = WARNING.to_owned();
        for (start, length) in places {
            let end = (start + length).min(text.len());
            text.replace_range(start..end, &"*".repeat(end - start));
        }
        let (clean, damaged) = (read(WARNING), read(&text));
        prop_assert_eq!((rings(&clean).len(), clean.cancels.len()), (2, 3));
        prop_assert!(damaged.positions.iter().all(|position| clean.positions.contains(position)), "{}", text);
        prop_assert!(damaged.partial || damaged.positions == clean.positions, "{}", text);
        prop_assert!(rings(&damaged).iter().all(|ring| rings(&clean).contains(ring)), "{}", text);
        prop_assert!(damaged.cancels.iter().all(|target| clean.cancels.contains(target)), "{}", text);
        prop_assert!(damaged.cancels_navtex.iter().all(|id| id == "OA14") && !damaged.cancels_itself, "{}", text);
        prop_assert!(damaged.expires.is_none() || damaged.expires == clean.expires, "{}", text);
        prop_assert!(damaged.reference.is_none() || damaged.reference == clean.reference, "{}", text);
    }

    #[test]
    fn cutting_at_180_degrees_keeps_the_area(radii in prop::collection::vec(2..20i32, 8), centre in 170..190i32) {
        const WAYS: [(i32, i32); 8] = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)];
        let total = |centre: i32| {
            let corners = WAYS.iter().zip(&radii).map(|((east, north), radius)| {
                let lon = centre + east * radius;
                let (lon, side) = if lon > 180 { (360 - lon, 'W') } else { (lon, 'E') };
                format!("{}-00N {lon:03}-00{side}, ", 40 + north * radius)
            });
            let text = format!("AREA BOUND BY {}KEEP CLEAR", corners.collect::<String>());
            let reading = read(&text);
            assert_valid(&reading, &text);
            rings(&reading).iter().map(|ring| area(ring)).sum::<f64>()
        };
        prop_assert!(total(90) > 1.0 && (total(centre) - total(90)).abs() < 1e-3);
    }
}

#[test]
fn the_longest_texts_are_read_to_their_end() {
    for piece in PIECES {
        let filler = format!("{piece} ").repeat(100_000 / (piece.len() + 1));
        let reading = read(&format!("{filler}|WRECK IN 01-30S 002-15W"));
        assert_eq!(reading.positions.last(), Some(&[-2.25, -1.5]), "{piece}");
    }
}
