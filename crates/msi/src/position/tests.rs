use super::*;

fn at(lat: f64, lon: f64) -> Position {
    Position::new(lat, lon).unwrap()
}

fn anywhere(random: &mut fastrand::Rng) -> Position {
    at(180.0 * random.f64() - 90.0, 360.0 * random.f64() - 180.0)
}

#[test]
fn the_usual_notations_are_read() {
    for text in [
        "54 19.5N 003 27.1E",
        "54-19.5N 003-27.1E",
        "54°19.5'N 3°27.1'E",
        "54° 19′ 30″ N, 003° 27′ 06″ E",
        "54 19,5 n / 3 27,1 e",
        "N54 19.5 E003 27.1",
        "5419.5N00327.1E",
        "5419.500,N,00327.100,E",
        "541930N 0032706E",
        "003 27.1E 54 19.5N",
        "54.325N 3.4517E",
        " 54.325 3.4517\r\n",
        "54.325,3.4517",
        "+54.325°, 3.4517°",
        "54,325; 3,4517",
    ] {
        let position: Position = text.parse().unwrap_or_else(|e| panic!("{text}: {e}"));
        assert!(position.distance_nm(at(54.325, 3.4517)) < 0.01, "{text}");
    }
    for text in ["-33.5 -0.25", "−33.5, −0.25", "33 30S 000 15W"] {
        assert_eq!(text.parse(), Ok(at(-33.5, -0.25)));
    }
}

#[test]
fn what_could_be_misread_is_refused() {
    for text in [
        "",
        "54.3",
        "54,3",
        "54 19 3 27",
        "54N 3N",
        "-54N 3E",
        "54.5 19N 3E",
        "54N 0027E",
        "1e1 2e1",
        "nan inf",
        "54N 3",
        "54N 3E 7",
    ] {
        assert_eq!(
            text.parse::<Position>(),
            Err(UnreadablePosition::Notation),
            "{text}"
        );
    }
    assert_eq!(
        "54 60N 3E".parse::<Position>(),
        Err(UnreadablePosition::Minutes)
    );
    assert_eq!(
        "90 01N 3E".parse::<Position>(),
        Err(ImpossiblePosition.into())
    );
}

#[test]
fn minutes_are_rounded_into_the_degrees() {
    assert_eq!(at(54.325, -3.4517).to_string(), "54°19.50'N 003°27.10'W");
    assert_eq!(at(-9.99999, -0.00001).to_string(), "10°00.00'S 000°00.00'E");
}

#[test]
fn what_is_written_is_read_back_and_damage_never_panics() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let position = anywhere(&mut random);
        let text = position.to_string();
        assert!(text.parse::<Position>().unwrap().distance_nm(position) < 0.008);
        let damaged: String = text
            .chars()
            .filter_map(|c| match random.u8(..8) {
                0 => None,
                1 => random.choice(['-', ',', '.', ' ', '7', 'N', 'é', '″']),
                _ => Some(c),
            })
            .collect();
        if let Ok(read) = damaged.parse::<Position>() {
            assert!(read.lat().abs() <= 90.0 && read.lon().abs() <= 180.0);
        }
    }
}

#[test]
fn any_position_is_read_alike_in_each_notation() {
    type Notation = fn(&str, u32, u32, char) -> String;
    let notations: [Notation; 6] = [
        |degrees, minutes, tenths, side| format!("{degrees} {minutes}.{tenths}{side}"),
        |degrees, minutes, tenths, side| format!("{degrees}-{minutes:02},{tenths} {side}"),
        |degrees, minutes, tenths, side| format!("{side}{degrees}°{minutes:02}.{tenths}'"),
        |degrees, minutes, tenths, side| format!("{degrees}{minutes:02}.{tenths}{side}"),
        |degrees, minutes, tenths, side| format!("{degrees}{minutes:02}{:02}{side}", 6 * tenths),
        |degrees, minutes, tenths, side| format!("{degrees}°{minutes}′{}″{side}", 6 * tenths),
    ];
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..2000 {
        let notation = random.choice(notations).unwrap();
        let mut angle = |limit: u32, width: usize, sides: [(char, f64); 2]| {
            let (tenths, (side, sign)) = (random.u32(..=limit * 600), sides[random.usize(..2)]);
            let degrees = format!("{:0width$}", tenths / 600);
            let text = notation(&degrees, tenths / 10 % 60, tenths % 10, side);
            (text, sign * f64::from(tenths) / 600.0)
        };
        let (north, lat) = angle(90, 2, [('N', 1.0), ('S', -1.0)]);
        let (east, lon) = angle(180, 3, [('E', 1.0), ('w', -1.0)]);
        let text = [north, east].join(random.choice([" ", ", ", " / "]).unwrap());
        let read: Position = text.parse().unwrap_or_else(|e| panic!("{text}: {e}"));
        assert!(
            (read.lat - lat).abs() + (read.lon - lon).abs() < 1e-9,
            "{text}"
        );
    }
}

#[test]
fn a_minute_of_arc_is_a_mile() {
    for (from, to, nm) in [
        (at(50.0, 0.0), at(51.0, 0.0), 60.0),
        (at(0.0, 179.5), at(0.0, -179.5), 60.0),
        (at(89.0, 0.0), at(89.0, 180.0), 120.0),
        (at(10.0, 20.0), at(-10.0, -160.0), 10_800.0),
    ] {
        assert!((from.distance_nm(to) - nm).abs() < 1e-6);
    }
}

#[test]
fn an_area_is_no_distance_from_inside_but_its_hole_is_outside() {
    let square = |r: f64| vec![[-r, -r], [r, -r], [r, r], [-r, r], [-r, -r]];
    let area = Geometry::Polygon {
        coordinates: vec![square(3.0), square(1.0)],
    };
    for (lon, nm) in [(2.0, 0.0), (3.0, 0.0), (0.5, 30.0), (5.0, 120.0)] {
        assert!((at(0.0, lon).distance_to_nm(&area).unwrap() - nm).abs() < 0.01);
    }
    for coordinates in [vec![], vec![[0.0, 0.0], [f64::NAN, 1.0]]] {
        assert_eq!(
            at(0.0, 0.0).distance_to_nm(&Geometry::LineString { coordinates }),
            None
        );
    }
}

#[test]
fn the_distance_to_a_line_is_that_to_its_nearest_point() {
    const SAMPLES: u32 = 4000;
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let [ship, a, b] = [(); 3].map(|()| anywhere(&mut random));
        let line = Geometry::LineString {
            coordinates: vec![a.lon_lat(), b.lon_lat()],
        };
        let sampled = (0..=SAMPLES)
            .map(|step| f64::from(step) / f64::from(SAMPLES))
            .map(|t| at(a.lat + t * (b.lat - a.lat), a.lon + t * (b.lon - a.lon)))
            .map(|point| ship.distance_nm(point))
            .fold(f64::INFINITY, f64::min);
        let found = ship.distance_to_nm(&line).unwrap();
        assert!(
            (sampled - 0.5..sampled + 0.01).contains(&found),
            "{found} {sampled}"
        );
    }
}
