use super::*;

const CASES: usize = 5000;

fn at(lat: f64, lon: f64) -> Position {
    Position::new(lat, (lon + 180.0).rem_euclid(360.0) - 180.0).unwrap()
}

/// Whole degrees, as on the air, with the poles and 180° drawn often.
fn corner(random: &mut fastrand::Rng) -> (f64, f64) {
    let mut degrees = |limit: i32| match random.u8(..4) {
        0 => f64::from((limit - random.i32(0..3)) * if random.bool() { 1 } else { -1 }),
        _ => f64::from(random.i32(-limit..=limit)),
    };
    (degrees(90), degrees(180))
}

/// Where a great circle leads: the start is turned about two axes, with no formula for distance.
fn sail(lat: f64, lon: f64, course: f64, nm: f64) -> Position {
    let (sin_arc, cos_arc) = (nm / 60.0).to_radians().sin_cos();
    let (north, east) = (sin_arc * course.cos(), sin_arc * course.sin());
    let (sin_lat, cos_lat) = lat.to_radians().sin_cos();
    let (x, z) = (
        cos_arc * cos_lat - north * sin_lat,
        cos_arc * sin_lat + north * cos_lat,
    );
    at(
        z.atan2(x.hypot(east)).to_degrees(),
        lon + east.atan2(x).to_degrees(),
    )
}

#[test]
fn a_circle_holds_its_rim_and_nothing_beyond() {
    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..CASES {
        let ((lat, lon), radius_nm) = (corner(&mut random), random.u16(..1000));
        let circle = Address::Circle {
            lat,
            lon,
            radius_nm,
        };
        let (course, radius) = (random.f64() * std::f64::consts::TAU, f64::from(radius_nm));
        for (nm, inside) in [
            (radius * random.f64(), true),
            (radius, true),
            (radius + 0.001, false),
        ] {
            let position = sail(lat, lon, course, nm);
            assert_eq!(
                circle.contains(position),
                Some(inside),
                "{circle:?} {position:?}"
            );
        }
    }
}

#[test]
fn a_rectangle_holds_its_edges_and_nothing_beyond() {
    let mut random = fastrand::Rng::with_seed(34);
    for _ in 0..CASES {
        let (lat, lon) = corner(&mut random);
        let (north_deg, east_deg) = (random.u16(..100), random.u16(..400));
        let rectangle = Address::Rectangle {
            lat,
            lon,
            north_deg,
            east_deg,
        };
        let (top, right) = (
            (lat + f64::from(north_deg)).min(90.0),
            lon + f64::from(east_deg),
        );
        let y = lat + random.f64() * (top - lat);
        let x = lon + random.f64() * (right - lon);
        let check = |lat: f64, lon: f64, inside: bool| {
            let found = rectangle.contains(at(lat, lon));
            assert_eq!(found, Some(inside), "{rectangle:?} {lat} {lon}");
        };
        for lat in [lat, y, top] {
            [lon, x, right]
                .into_iter()
                .for_each(|lon| check(lat, lon, true));
        }
        for beyond in [lat - 1e-6, top + 1e-6]
            .into_iter()
            .filter(|lat| lat.abs() <= 90.0)
        {
            check(beyond, x, false);
        }
        for beyond in [lon - 1e-6, right + 1e-6] {
            check(y, beyond, east_deg >= 360 || y.abs() == 90.0);
        }
        check(90.0, random.f64() * 360.0, top == 90.0);
        check(-90.0, random.f64() * 360.0, lat == -90.0);
    }
}

#[test]
fn both_names_of_the_180th_meridian_are_one() {
    for (lon, east_deg) in [(170.0, 10), (-180.0, 10), (180.0, 0)] {
        let rectangle = Address::Rectangle {
            lat: 0.0,
            lon,
            north_deg: 9,
            east_deg,
        };
        for lon in [180.0, -180.0] {
            assert_eq!(
                rectangle.contains(Position::new(5.0, lon).unwrap()),
                Some(true)
            );
        }
    }
}

#[test]
fn what_is_no_shape_on_the_earth_has_no_answer() {
    for address in [
        Address::AllShips,
        Address::Area { area: 1 },
        Address::default(),
        Address::Circle {
            lat: 95.0,
            lon: 0.0,
            radius_nm: 10,
        },
        Address::Rectangle {
            lat: 0.0,
            lon: f64::NAN,
            north_deg: 1,
            east_deg: 1,
        },
    ] {
        assert_eq!(address.contains(at(55.0, 3.0)), None);
    }
}
