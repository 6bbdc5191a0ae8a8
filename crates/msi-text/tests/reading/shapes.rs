use msi_text::Geometry;

use crate::{area, assert_valid, parts, read, rings};

/// The text's shapes, such as `A4 L2 P`, then `!` if partial. `@1` to `@8` stand for the corners of two squares.
pub(crate) fn shapes(text: &str) -> String {
    let corners = [
        "54-00N 003-00E",
        "54-00N 004-00E",
        "55-00N 004-00E",
        "55-00N 003-00E",
        "56-00N 005-00E",
        "56-00N 006-00E",
        "57-00N 006-00E",
        "57-00N 005-00E",
    ];
    let text = (1..)
        .zip(corners)
        .fold(text.to_owned(), |text, (number, corner)| {
            text.replace(&format!("@{number}"), corner)
        });
    let reading = read(&text);
    assert_valid(&reading, &text);
    let name = |part| match part {
        Geometry::Polygon { coordinates } => format!("A{}", coordinates[0].len() - 1),
        Geometry::LineString { coordinates } => format!("L{}", coordinates.len()),
        _ => "P".to_owned(),
    };
    let names: Vec<_> = parts(reading.geometry.as_ref())
        .into_iter()
        .map(name)
        .collect();
    names.join(" ") + if reading.partial { "!" } else { "" }
}

#[test]
fn the_wording_decides_the_shape() {
    for (text, expected) in [
        ("IN AREA BOUND BY @1, @2, @3, @4.", "A4"),
        ("AREA BOUNDED BY @1 @4 @3 @2 @1", "A4"),
        (
            "AREA BOUNDED BY @1, @2, @3 AND @4. WIDE BERTH REQUESTED.",
            "A4",
        ),
        (
            "ZONE DELIMITED BY THE FOLLOWING POINTS:|A) @1|B) @2|C) @3|D) @4",
            "A4",
        ),
        (
            "AREA BOUNDED BY:|1. @1|2. @2|3. @3|4. @4|2. CANCEL THIS MSG 051200 UTC MAR 26",
            "A4",
        ),
        ("AREA BOUNDED BY LINES JOINING @1 @2 @3", "A3"),
        ("AREA BOUNDED BY @1 @2 @4 @3", "A4"),
        ("GUNNERY IN AREA @1 @2 @3 @4", "A4"),
        ("AREAS BOUND BY:|A. @1, @2, @3.|B. @5, @6, @7, @8.", "A3 A4"),
        (
            "AREAS BOUND BY:|A. 05 MAR @1, @2, @3.|B. 06 MAR DAILY @5, @6, @7.",
            "A3 A3",
        ),
        (
            "AREA BOUNDED BY A. @1 B. @2 C. @3 A. @5 B. @6 C. @7",
            "A3 A3",
        ),
        ("AREA BOUNDED BY @1 @2 @3.|2. LIGHT @5 UNLIT.", "A3 P"),
        (
            "AREA BOUNDED BY @1 @2 THENCE ALONG THE COAST TO @3 @4",
            "A4",
        ),
        ("ALONG TRACKLINE JOINING @1, @2, @3.", "L3"),
        ("TRACKLINES JOINING:|A. @1, @2.|B. @5, @6, @7.", "L2 L3"),
        ("CABLE BETWEEN @1 AND @2.", "L2"),
        ("CABLES BETWEEN @1 AND @2, @5 AND @6.", "L2 L2"),
        ("TOW FROM @1 TO @2", "L2"),
        ("BUOY MOVED FROM @1 TO @2", "P P"),
        ("AREA STAVANGER|LIGHTS @1, @2, @3 ARE UNLIT", "P P P"),
        ("RIGLIST|@1 ALPHA|@2 BRAVO|@3 CHARLIE", "P P P"),
        ("DERELICT VICINITY @1. SEVEN MILE BERTH REQUESTED.", "P"),
        ("AREA KR-1 CENTERED IN @1", "P!"),
        ("CIRCULAR AREAS RADIUS 1**ENTERED IN @1 @2 @3", "P P P!"),
        (
            "AREA BETWEEN 34-56.0N 35-22.0N AND 030-00.0E 030-31.8E.",
            "A4",
        ),
        ("FROM 26N TO 19N BETWEEN 162W AND 148W", "A4"),
        (
            "1. AREA BOUND BY @1, @2, @3.|2. WITHIN TWO MILES OF @5.|3. TRACKLINE JOINING @6, @7.|4. WRECK IN @8.",
            "A3 A32 L2 P",
        ),
    ] {
        assert_eq!(shapes(text), expected, "{text}");
    }
}

#[test]
fn outlines_are_known_by_their_kind_and_not_by_one_phrase() {
    for (text, expected) in [
        ("FIRING IN AREA @1, @2, THEN COASTAL LINE TO @3, @4.", "A4"),
        (
            "AREA BOUNDED BY @1 @2 FOLLOWING THE SHORE NORTHWARDS TO @3 @4",
            "A4",
        ),
        ("AREA BOUNDED BY @1 @2 @3 AND THE COASTLINE", "A3"),
        ("AREA BOUNDED BY @1, @2, THEN ALONG THE COAST TO @1", "A32!"),
        (
            "DEBRIS 20NM EITHER SIDE OF CENTRELINE:|A: @1|B: @2",
            "A34 L2",
        ),
        (
            "CABLE WORK ALONG THE LINE @1 @2, 2 NM ON EACH SIDE",
            "A34 L2",
        ),
        ("FIRING IN A CORRIDOR 10 NM WIDE ALONG @1 @2", "A34 L2"),
        (
            "AREA BOUNDED BY|SOUTH WEST: @1|SOUTH EAST: @2|NORTH TIP: @3",
            "A3",
        ),
        (
            "FIRING IN A RECTANGLE WITH OPPOSITE CORNERS @1 AND @3",
            "A4",
        ),
        (
            "AREA NORTH OF 54N AND SOUTH OF 55N, EAST OF 003E AND WEST OF 004E",
            "A4",
        ),
        (
            "AREA BOUNDED BY 38-23S TO 38-37S AND 148-25E TO 148-37E",
            "A4",
        ),
        (
            "FIRING IN AREA CLOSED|05 TO 09 AND 12 TO 16 JUN DAILY FROM 0300 TO 0500 UTC AND FROM 0900 TO 1100 UTC|@1 @2 @3",
            "A3",
        ),
        ("STAGES WILL FALL|A. @1|B. @2|C. @3|D. @1", "A3"),
        (
            "AREA BOUNDED BY @1 @2 @3|LEAST DEPTH 3 METRES IN @5",
            "A3 P",
        ),
        (
            "TO THE OUTER AREA. CHANNEL WIDTH 250 METRES:|@1 @2 @3",
            "L3",
        ),
        (
            "TIRS DANS LA ZONE COMPRISE ENTRE LES POINTS @1, @2, @3 ET @4",
            "A4",
        ),
        ("FIRING INSIDE THE LINE JOINING @1, @2, @3, @4", "A4"),
        ("AREA BOUNDED BY @1, @2, @3, THENCE BACK TO ORIGIN.", "A3"),
        ("ICE EDGE @1 @2 @3|ICEBERGS AREA A: @5 @6 @7", "A3 L3"),
    ] {
        assert_eq!(shapes(text), expected, "{text}");
    }
}

#[test]
fn an_area_that_lacks_a_corner_is_not_drawn() {
    for text in [
        "AREA BOUNDED BY @1, @2, 55-0*N 004-00E, @3, @4.",
        "AREA BOUNDED BY @1, @2, @3, ****** *******.",
        "AREA BOUNDED BY ______ _______, @2, @3, @4.",
        "AREA BOUNDED BY @1, @2, @3, 55-0",
        "AREA BOUNDED BY @1, @2, @3,",
        "AREA BOUNDED BY @1, @2, @3 *",
        "AREA BOUNDED BY @1 @2 @3 XKQ VZM @4",
        "AREA BOUNDED BY @1 @2 @3 TTAPPMPN PPEAPPMPE",
        "AREA BOUNDED BY A. @1 B. @2 D. @4",
        "AREA BOUNDED BY B. @2 C. @3 D. @4",
        "AREA BOUNDED BY A. @1 B. 54-00N*004-**E C. @3 D. @4 E. @5",
        "AREA BOUNDED BY @1 @3 @2 @4 @7",
    ] {
        let found = shapes(text);
        assert!(
            found.starts_with('P') && found.ends_with('!'),
            "{text}: {found}"
        );
    }
    assert_eq!(
        shapes("AREAS BOUND BY:|A. @1, @2, @3.|B. @5, 56-00N 0*6-00E, @7."),
        "A3 P P!"
    );
}

#[test]
fn a_circle_has_its_radius() {
    for (text, miles) in [
        ("WITHIN 20 MILES OF @", 20.0),
        ("WITHIN FIVE MILES OF @", 5.0),
        ("WITHIN 926 METERS OF @", 0.5),
        ("WITHIN 1,852 METRES OF @", 1.0),
        ("RADIUS 0,5 NM CENTERED IN PSN: @", 0.5),
        ("WITHIN 40 MILES RADIUS OF @", 40.0),
        (
            "SAFETY ZONE RADIUS 5 CABLES, ESTABLISHED AT WELL, CENTRED ON @",
            0.5,
        ),
        ("AREA CENTERED ON @ AND RADIUS 18.52 KM", 10.0),
        ("CIRCULAR AREA OF 6 NM DIAMETER CENTRED ON @", 3.0),
        ("FIRING CENTRED ON @, DIAMETER 8 MILES", 4.0),
        ("A CIRCLE OF 2 MILES AROUND @", 2.0),
        ("WITHIN 1.852 METROS OF @", 1.0),
        ("WITHIN 1 852 METRES OF @", 1.0),
        ("WITHIN .5 NM OF @", 0.5),
        ("WITHIN 1.500 NM OF @", 1.5),
        ("REGION WITH CENTRE @ AND R= 5 CABLES", 0.5),
        (
            "WRECK IN @. IT IS NOT MARKED BY ANY BUOY OR LIGHT. DO NOT FISH WITHIN 926 METRES OF THIS POSITION.",
            0.5,
        ),
    ] {
        let reading = read(&text.replace('@', "60-00N 010-00E"));
        let ([ring], [circle]) = (&rings(&reading)[..], &reading.circles[..]) else {
            panic!("{text}")
        };
        assert_eq!(
            (circle.centre, circle.radius_nm, reading.partial),
            ([10.0, 60.0], miles, false),
            "{text}"
        );
        for [lon, lat] in ring {
            let east = (lon - 10.0) * f64::midpoint(60.0, *lat).to_radians().cos();
            let ratio = east.hypot(lat - 60.0) * 60.04 / miles;
            assert!((1.0..1.01).contains(&ratio), "{text}: {ratio}");
        }
    }
    for unclear in [
        "WITHIN 2* MILES OF @1",
        "RADIUS 05 NM CENTRED ON @1",
        "WITHIN TWENTY FIVE MILES OF @1",
        "5 MILES NORTH OF @1",
    ] {
        assert_eq!(shapes(unclear), "P!", "{unclear}");
    }
}

#[test]
fn a_corridor_lies_on_both_sides_of_its_line() {
    let reading = read("30NM EITHER SIDE OF LINE 00-00N 010-00E TO 00-00N 012-00E");
    let expected = 2.0 + std::f64::consts::FRAC_PI_4;
    assert!((area(&rings(&reading)[0]) - expected).abs() < 0.03);
}

#[test]
fn shapes_are_cut_at_180_degrees() {
    let line = read("TRACKLINE JOINING 10-00N 179-00E, 12-00N 179-00W");
    let coordinates = vec![
        vec![[179.0, 10.0], [180.0, 11.0]],
        vec![[-180.0, 11.0], [-179.0, 12.0]],
    ];
    assert_eq!(
        line.geometry,
        Some(Geometry::MultiLineString { coordinates })
    );

    for (text, pieces) in [
        (
            "AREA BOUND BY 10N 178E, 10N 179W, 12N 179W, 12N 178E",
            &[4.0, 2.0][..],
        ),
        (
            "AREA BETWEEN 10-00N 12-00N AND 179-00W 178-00E",
            &[4.0, 2.0],
        ),
        (
            "AREA BOUND BY 10N 178E, 10N 180W, 12N 180W, 12N 178E",
            &[4.0],
        ),
        // A U whose two arms reach across.
        (
            "AREA BOUND BY 10N 178E, 10N 179W, 11N 179W, 11N 179E, 12N 179E, 12N 179W, 13N 179W, 13N 178E",
            &[5.0, 1.0, 1.0],
        ),
        (
            "AREA BOUND BY 80N 000E, 80N 120E, 80N 120W",
            &[1800.0, 1800.0],
        ),
    ] {
        let reading = read(text);
        assert_valid(&reading, text);
        let areas: Vec<_> = rings(&reading).iter().map(|ring| area(ring)).collect();
        assert_eq!(areas, pieces, "{text}");
    }
    assert_eq!(rings(&read("WITHIN 60 MILES OF 00-00N 179-40E")).len(), 2);
    let polar = rings(&read("WITHIN 120 MILES OF 89-00N 040-00E"));
    assert!(polar.iter().flatten().any(|corner| corner[1] == 90.0));
}

#[test]
fn each_centre_has_the_radius_after_it() {
    let reading = read("FIRING 50-00N 004-00W RADIUS 3 NM, 51-00N 005-00W RADIUS 12 NM.");
    let radii: Vec<_> = reading
        .circles
        .iter()
        .map(|circle| circle.radius_nm)
        .collect();
    assert_eq!((radii, reading.partial), (vec![3.0, 12.0], false));
}
