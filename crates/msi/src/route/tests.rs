use super::*;

const RTZ: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<route xmlns="http://www.cirm.org/RTZ/1/1" version="1.1">
  <routeInfo routeName="Yokohama to Juan de Fuca"/>
  <waypoints>
    <defaultWaypoint radius="0.5"><leg geometryType="Loxodrome"/></defaultWaypoint>
    <waypoint id="1"><position lat="35.0" lon="141.0"/></waypoint>
    <waypoint id="2"><position lat="48.5" lon="-125.0"/><leg geometryType="Orthodrome"/></waypoint>
  </waypoints>
</route>"#;

fn gpx(points: &[(f64, f64)]) -> String {
    let point = |(lat, lon): &(f64, f64)| format!("<rtept lat='{lat}' lon='{lon}'/>\n");
    format!(
        "<gpx><rte>\n{}</rte></gpx>",
        points.iter().map(point).collect::<String>()
    )
}

fn route(points: &[(f64, f64)]) -> Route {
    Route::parse(&gpx(points)).unwrap()
}

fn miles_off(route: &Route, lat: f64, lon: f64) -> f64 {
    route
        .distance_nm(&Geometry::Point {
            coordinates: [lon, lat],
        })
        .unwrap()
}

#[test]
fn a_great_circle_leg_runs_north_of_the_rhumb_line() {
    let great = Route::parse(RTZ).unwrap();
    assert_eq!(great.name(), Some("Yokohama to Juan de Fuca"));
    assert_eq!(great.waypoints().len(), 2);
    assert_eq!(great.areas(), Areas::from_iter([11, 12, 13]));
    // By the formula for the latitude at a meridian.
    let term = |lat: f64, lon: f64| lat.to_radians().tan() * lon.to_radians().sin();
    let crossing = ((term(35.0, 55.0) + term(48.5, 39.0)) / 94_f64.to_radians().sin()).atan();
    assert!(miles_off(&great, crossing.to_degrees(), 180.0) < 0.05);

    let rhumb = Route::parse(&RTZ.replace("Orthodrome", "Loxodrome")).unwrap();
    assert_eq!(rhumb.areas(), Areas::from_iter([11, 12]));
    assert!(
        miles_off(&rhumb, 0.0, 0.0) > 5000.0,
        "it went the long way round"
    );
}

#[test]
fn a_rhumb_line_is_straight_on_a_mercator_chart() {
    // 35°15.86' has half the meridional parts of 60°.
    assert!(miles_off(&route(&[(0.0, 0.0), (60.0, 40.0)]), 35.2644, 20.0) < 0.05);
    assert!(miles_off(&route(&[(60.0, -40.0), (60.0, 0.0)]), 60.0, -20.0) < 0.01);
}

#[test]
fn a_leg_meets_what_lies_between_its_waypoints() {
    let route = route(&[(0.0, 170.0), (0.0, -170.0)]);
    let circle = |radius_nm| Address::Circle {
        lat: 1.0,
        lon: 180.0,
        radius_nm,
    };
    assert!(route.touches(&circle(60)) && !route.touches(&circle(59)));
    let rectangle = |lat| Address::Rectangle {
        lat,
        lon: 179.0,
        north_deg: 2,
        east_deg: 2,
    };
    assert!(
        [-2.0, -1.0, 0.0]
            .into_iter()
            .all(|lat| route.touches(&rectangle(lat)))
    );
    assert!(!route.touches(&rectangle(1.0)));
    let cable = Geometry::LineString {
        coordinates: vec![[175.03, -1.1], [175.2, 1.3]],
    };
    assert_eq!(route.distance_nm(&cable), Some(0.0));
    assert!((miles_off(&route, 0.5, -175.0) - 30.0).abs() < 0.01);
}

#[test]
fn gpx_is_read_as_plotters_save_it() {
    let expected = [Position::new(54.5, 3.0).unwrap()];
    for text in [
        "\u{feff}<?xml version='1.0' encoding='UTF-16'?><gpx><wpt lat='54.5' lon='3'/></gpx>\0",
        "Passage plan\r\n<GPX><TRK><TRKSEG><TRKPT LAT=' 54,5' LON='3'/></TRKSEG></TRK></GPX>",
        "<gpx xmlns='urn:x'><wpt lat='1' lon='1'/><rte><rtept lat='54.5' lon='3'/></rte></gpx>",
    ] {
        assert_eq!(Route::parse(text).unwrap().waypoints(), expected);
    }
}

#[test]
fn separate_routes_are_not_joined() {
    let text = gpx(&[(0.0, 0.0), (0.0, 10.0)]).replacen("/>", "/></rte><rte>", 1);
    assert!(miles_off(&Route::parse(&text).unwrap(), 0.0, 5.0) > 299.0);
}

#[test]
fn an_error_names_its_cause() {
    for (text, cause) in [
        (String::new(), "holds no XML"),
        ("PK\u{3}\u{4}".into(), "zip archive"),
        ("<kml/>".into(), "begins with <kml>"),
        ("<gpx><rte>".into(), "not GPX or RTZ"),
        (
            format!("<gpx>{}", "<a/>".repeat(500_000)),
            "over 500000 elements",
        ),
        ("<gpx/>".into(), "no waypoints"),
        ("<a b='/>'>".repeat(100_000), "nest over 64 deep"),
        (format!("<gpx {}/>", "a='' ".repeat(9000)), "a tag is over"),
        (gpx(&[(1.0, 1.0), (91.0, 1.0)]), "on line 3"),
        (gpx(&[(f64::NAN, 1.0)]), "on line 2"),
        (gpx(&vec![(1.0, 1.0); 50_001]), "more than 50000 waypoints"),
        (
            gpx(&[(0.0, 0.0), (0.0, 170.0)].repeat(9)),
            "longer than 100000 NM",
        ),
        (" ".repeat(Route::MAX_BYTES + 1), "larger than 8 MiB"),
    ] {
        let error = Route::parse(&text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn any_route_passes_its_waypoints_and_stays_on_the_earth() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..20 {
        let mut degrees = |limit: f64| match random.u8(..4) {
            0 => limit * f64::from(random.i8(-1..=1)),
            _ => limit * (2.0 * random.f64() - 1.0),
        };
        let points = [(); 3].map(|()| (degrees(90.0), degrees(180.0)));
        let route = route(&points);
        assert!(
            points
                .iter()
                .all(|&(lat, lon)| miles_off(&route, lat, lon) < 1e-3),
            "{points:?}"
        );
        let Geometry::MultiLineString { coordinates } = route.geometry() else {
            panic!("a route is lines");
        };
        for edge in coordinates.iter().flat_map(|line| line.windows(2)) {
            assert!(Position::new(edge[1][1], edge[1][0]).is_ok(), "{points:?}");
            assert!((edge[0][0] - edge[1][0]).abs() <= 180.0, "{points:?}");
        }
    }
}

#[test]
fn a_damaged_file_never_panics() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..1000 {
        let mut text: Vec<char> = RTZ.chars().collect();
        for _ in 0..3 {
            let place = random.usize(..text.len());
            text[place] = random
                .choice(['<', '>', '"', '/', '-', '9', 'é', '&'])
                .unwrap();
        }
        if let Ok(route) = Route::parse(&String::from_iter(text)) {
            assert!(!route.waypoints().is_empty());
        }
    }
}

#[test]
fn a_waypoint_on_the_edge_of_a_shape_or_at_its_pole_touches_it() {
    let rectangle = |north_deg| Address::Rectangle {
        lat: 45.0,
        lon: 170.0,
        north_deg,
        east_deg: 20,
    };
    for (north_deg, lat, lon) in [
        (5, 45.0, 171.13),
        (5, 50.0, -175.07),
        (0, 45.0, 180.0),
        (45, 90.0, 0.0),
    ] {
        assert!(
            route(&[(lat, lon)]).touches(&rectangle(north_deg)),
            "{lat} {lon}"
        );
    }
    assert!(!route(&[(44.999, 171.13)]).touches(&rectangle(5)));
}

/// Forty waypoints, a few degrees apart.
fn any_passage(random: &mut fastrand::Rng) -> Vec<(f64, f64)> {
    let (mut lat, mut lon) = (120.0 * random.f64() - 60.0, 360.0 * random.f64());
    let sail = |_| {
        lat = (lat + 4.0 * random.f64() - 2.0).clamp(-89.0, 89.0);
        lon += 4.0 * random.f64() - 1.0;
        (lat, lon.rem_euclid(360.0) - 180.0)
    };
    (0..40).map(sail).collect()
}

#[test]
fn a_long_route_is_as_near_to_many_points_as_its_nearest_leg_is_to_one() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..5 {
        let (points, marks) = (any_passage(&mut random), any_passage(&mut random));
        let nearest = (points.windows(2).map(route))
            .flat_map(|leg| {
                marks
                    .iter()
                    .map(move |&(lat, lon)| miles_off(&leg, lat, lon))
            })
            .fold(f64::INFINITY, f64::min);
        let coordinates = marks.iter().map(|&(lat, lon)| [lon, lat]).collect();
        let found = route(&points).distance_nm(&Geometry::MultiPoint { coordinates });
        assert!(
            (found.unwrap() - nearest).abs() < 0.01,
            "{found:?} {nearest}"
        );
    }
}

#[test]
fn any_route_is_read_alike_in_each_format_however_it_was_saved() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..40 {
        let mut points = any_passage(&mut random);
        points.truncate(random.usize(1..6));
        let formats = [
            ("<gpx><rte>", "<rtept @/>", "</rte></gpx>"),
            (
                "<gpx><trk><trkseg>",
                "<trkpt @><ele>0</ele></trkpt>",
                "</trkseg></trk></gpx>",
            ),
            ("<gpx>", "<!-- <wpt> --><wpt @/>", "</gpx>"),
            (
                "<route><waypoints>",
                "<waypoint><position @/></waypoint>",
                "</waypoints></route>",
            ),
        ];
        let (open, point, close) = random.choice(formats).unwrap();
        let above = random.choice(["", "\u{feff}", "Voyage 12"]).unwrap();
        let mut lines = vec![above.to_owned(), open.to_owned()];
        let mark = random.choice([".", ","]).unwrap();
        for (lat, lon) in &points {
            lines.push(point.replace(
                '@',
                &format!("lon='{lon}' lat=\"{lat}\"").replace('.', mark),
            ));
        }
        lines.push(close.to_owned());
        let text = lines.join(random.choice(["", "\n", "\r", "\r\n"]).unwrap());
        let text = if random.bool() {
            text.to_uppercase()
        } else {
            text
        };
        let read = Route::parse(&text).unwrap_or_else(|error| panic!("{error}: {text}"));
        let read: Vec<_> = read
            .waypoints()
            .iter()
            .map(|at| (at.lat(), at.lon()))
            .collect();
        assert_eq!(read, points, "{text}");
    }
}
