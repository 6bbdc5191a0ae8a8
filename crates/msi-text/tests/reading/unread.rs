//! A reading is complete only if known wording accounts for every position, distance, bearing and limit.

use crate::read;
use crate::shapes::shapes;

#[test]
fn what_is_not_understood_makes_the_reading_partial() {
    for text in [
        // Positions
        "SCHIESSUEBUNG IM GEBIET @1 @2 @3 @4",
        "FIRING AT THE FOLLOWING POSITIONS @1 @2 @3",
        "EXERCISE FRA @1 TIL HAVET VED @2",
        "TOW FROM @1 TO PORT MIRAGE",
        "SURVEY IN AREA BETWEEN @1 AND @3",
        "WRAK 54-19.5N 003-27.0Q",
        "WRECK 54 19.50 P - 003 27.00 L",
        "WRECK AT -33.8651, 151.2099",
        "WRECK LAT 54.3 LONG 3.4",
        "FIRING BETWEEN @1, @2, @3 AND @4",
        "FIRING IN AREA BOUNDED BY @1, @2, @3 AND CAPE FABLE.",
        "FIRING IN AREA BOUNDED BY @1, @2, @3, THENCE SOUTH TO CAPE FABLE AND EAST TO ORIGIN.",
        // Distances
        "FIRING WITHIN 10 M OF @1",
        "GALE WARNING. LOW 45N 40W 980 HPA. GALES WITHIN 5 DEGREES OF CENTER.",
        "UEBUNG 5 SEEMEILEN UM @1",
        "FIRING UP TO 12 NM SEAWARD FROM @1",
        "FIRING @1 OUT TO 15 MILES",
        "FIRING WITHIN 5 NM OF CAPE FABLE",
        "FIRING WITHIN HALF A MILE OF @1",
        "WRECK 3 NM SOUTH OF @1",
        "FIRING RADIUS 5 M CENTRED ON @1",
        "SURVEY ALONG TRACK @1 @2 WIDTH 05 NM FOR EACH SIDE",
        "FIRING WITHIN 5 NM OF @1. BOMBING OUT TO 5 NM BEYOND @5",
        // Bearings
        "FIRING WITHIN 10 NM OF @1 BETWEEN 045 DEGREES AND 120 DEGREES",
        "WRECK BEARING 270 FROM THE LIGHT AT @1",
        "AREA BOUNDED BY @1 @2 @3 AND AN ARC BACK TO THE START",
        // Limits
        "MINES NORTH OF LINE @1 @2",
        "MINES SHOREWARD OF THE LINE JOINING @1 AND @2",
        "MINES BETWEEN THE COAST AND A LINE @1 @2",
        "ICEBERGS SOUTH OF 55S",
        "NORTH OF 65-30N",
        "EXERCISE IN AREA BOUNDED BY @1 @2 @3, WEST OF 003-30E",
        "EXERCISE IN THE AREA BOUNDED BY CAPE FABLE AND THE ISLANDS",
    ] {
        assert!(shapes(text).ends_with('!'), "{text}");
    }
}

#[test]
fn sizes_berths_and_courses_are_no_part_of_the_shape() {
    for text in [
        "WRECK IN @1. 2 NM BERTH REQUESTED.",
        "RIG IN @1. KEEP 1000 METRES CLEAR.",
        "WRECK 5 NM SOUTH OF CAPE FABLE IN @1, LEAST DEPTH 12 METRES",
        "LIGHT @1 CHANGED TO FL 10S 24 METRES 18 MILES, RED SECTOR 090 TO 120 DEGREES",
        "SURVEY BY M/V TERN TOWING 8 KM CABLE IN AREA BOUNDED BY @1 @2 @3",
        "DERELICT IN @1 DRIFTING 200 DEGREES AT 1 KNOT",
        "WEST OF FABLE ISLAND. BUOY NR 22 54-19.5N 003-27.0E UNLIT",
        "SURVEY UNTIL 30 JUN 2026|M/V TERN AT STATIONS @1 @2 @3",
        "GALE WARNING. NORTHWEST 8. VISIBILITY 2 TO 5 KM.",
    ] {
        assert!(!shapes(text).ends_with('!'), "{text}");
    }
}

#[test]
fn colons_and_backticks_are_read_in_a_position() {
    for (text, position) in [
        (
            "ROBBERY AT 1910 UTC IN 04:15.0N - 105:45.0E.",
            [105.75, 4.25],
        ),
        ("WRECK A1:04-15.0N 105-45.0E.", [105.75, 4.25]),
        ("LIGHT 20-15.00` S 113-30.00` E UNLIT", [113.5, -20.25]),
        ("WRECK 48°15.00'N AND 004°30.00'W", [-4.5, 48.25]),
    ] {
        let reading = read(text);
        assert_eq!(
            (reading.positions, reading.partial),
            (vec![position], false),
            "{text}"
        );
    }
}
