//! Cyclones, lows and forecasts.

use msi_text::{Category, Hazard};

use crate::shapes::shapes;
use crate::{moment, read};

fn circles(text: &str) -> Vec<([f64; 2], f64)> {
    let circles = read(text).circles;
    circles
        .iter()
        .map(|circle| (circle.centre, circle.radius_nm))
        .collect()
}

#[test]
fn a_cyclone_has_its_centre_its_winds_and_its_track() {
    let miami = "HURRICANE OSPREY FORECAST/ADVISORY NUMBER 7|NATIONAL HURRICANE CENTER|0900 UTC WED MAR 4 2026|\
        CENTER LOCATED NEAR 20.0N 50.0W AT 04/0900Z|POSITION ACCURATE WITHIN 200 NM|50 KT... 40NE 30SE 20SW 40NW.|34 KT...120NE 130SE 90SW 100NW.|\
        4 M SEAS..300NE 200SE 90SW 90NW.|AT 04/0600Z CENTER WAS LOCATED NEAR 19.5N 49.0W|\
        FORECAST VALID 05/0600Z 23.0N 54.0W|34 KT...150NE 140SE 90SW 100NW.|REQUEST FOR SHIP REPORTS WITHIN 300 MILES OF 20.0N 50.0W";
    let hawaii = "TYPHOON 03W WARNING NR 7|040600Z --- NEAR 20.0N 50.0W|POSITION ACCURATE TO WITHIN 060 NM|\
        RADIUS OF 034 KT WINDS - 130 NM NORTHEAST QUADRANT|080 NM SOUTHEAST QUADRANT|FORECASTS:|12 HRS, VALID AT:|041800Z --- 23.0N 54.0W|\
        RADIUS OF 034 KT WINDS - 150 NM NORTHEAST QUADRANT";
    let tokyo = "TYPHOON WARNING.|TYPHOON 2603 970 HPA AT 20.0N 50.0W MOVING NORTHWEST.|RADIUS OF OVER 30 KNOT WINDS 130 MILES NORTH SEMICIRCLE AND 90 MILES ELSEWHERE.|\
        FORECAST POSITION FOR 050000UTC AT 23.0N 54.0W WITH 250 MILES RADIUS OF 70 PERCENT PROBABILITY CIRCLE. GALES WITHIN 150 MILES OF THE CENTRE.";
    for text in [miami, hawaii, tokyo] {
        assert_eq!(
            circles(text),
            [([-50.0, 20.0], 130.0), ([-54.0, 23.0], 150.0)],
            "{text}"
        );
        assert_eq!(shapes(text), "A32 A32 A34 L2 P", "{text}");
        let reading = read(text);
        assert_eq!(
            (reading.category, reading.hazard),
            (Some(Category::MeteorologicalWarning), Some(Hazard::Weather))
        );
    }
    assert_eq!(read(miami).issued, Some(moment("2026-03-04T09:00")));
}

#[test]
fn the_error_of_a_fix_is_not_the_storm() {
    let text = "CYCLONE WARNING|WARNING NUMBER: 012/05|TROPICAL STORM 5|POSITION: WITHIN 20 NM RADIUS OF POINT 15.0S / 60.0E";
    assert_eq!(shapes(text), "P!");
    assert_eq!(
        read(text).reference.map(|own| (own.number, own.year)),
        Some((12, None))
    );
    let with_gales = format!("{text}|GALES WITHIN 90 NM RADIUS OF THE CENTRE.");
    assert_eq!(circles(&with_gales), [([60.0, -15.0], 90.0)]);
    let in_words = "TROPICAL CYCLONE WARNING|CENTRED WITHIN 20 NAUTICAL MILES OF LATITUDE FIFTEEN SOUTH (15.0S) LONGITUDE SIXTY EAST (60.0E).|WINDS ABOVE 34 KNOTS WITHIN 90 NAUTICAL MILES IN NE QUADRANT";
    assert_eq!(circles(in_words), [([60.0, -15.0], 90.0)]);
}

#[test]
fn a_low_is_a_hazard_only_as_far_as_its_gales_reach() {
    let synopsis = "WEATHER BULLETIN|SYNOPSIS|LOW 990 HPA 61 N 10 E MOV NE EXP 985 HPA 64 N 20 E.|HIGH 1030 HPA 50 N 20 W STNR.";
    let reading = read(synopsis);
    assert_eq!(
        (reading.positions.len(), reading.geometry, reading.partial),
        (3, None, false)
    );
    let storm = "STORM WARNING|LOW 960 HPA AT 50N 160E.|COLD FRONT FROM 50N 160E TO 45N 158E 40N 150E.|WINDS 30 TO 50 KNOTS WITHIN 400 MILES OF LOW.|HIGH 1030 HPA AT 30N 150E.";
    assert_eq!(circles(storm), [([160.0, 50.0], 400.0)]);
    assert_eq!(shapes(storm), "A32 L3");
}

#[test]
fn areas_and_fronts_keep_their_shapes() {
    for (text, expected) in [
        (
            "GALE WARNING|.WITHIN 18N120W TO 18N123W TO 15N124W TO 18N120W|NE WINDS 35 KT.",
            "A3",
        ),
        (
            "WEATHER BULLETIN|CONVERGENCE ZONE CZ1 05S 170W 08S 160W 09S 150W 07S 140W.",
            "L4",
        ),
        ("GALE WARNING|GALES NORTH OF 60N", "!"),
        (
            "HYDROLANT 12/26|DUE TO HURRICANE OSPREY THESE PORTS ARE CLOSED: A. ALPHA @1. B. BRAVO @2.",
            "P P!",
        ),
    ] {
        assert_eq!(shapes(text), expected, "{text}");
    }
}
