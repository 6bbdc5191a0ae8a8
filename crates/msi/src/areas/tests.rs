use std::fs;

use msi_text::{Geometry, LonLat};

use super::*;

const ROMAN: &str = "I II III IV V VI VII VIII IX X XI XII XIII XIV XV XVI XVII XVIII XIX XX XXI";

fn at(lat: f64, lon: f64) -> Position {
    Position::new(lat, lon).unwrap()
}

fn list(areas: Areas) -> Vec<u8> {
    areas.iter().collect()
}

fn named(roman: &str) -> Areas {
    let numbers = NUMBERS.zip(ROMAN.split(' '));
    numbers
        .filter(|(_, name)| *name == roman)
        .map(|(n, _)| n)
        .collect()
}

fn corpus(name: &str) -> String {
    let root = std::env::var("MSIGATE_CORPUS").unwrap();
    fs::read_to_string(format!("{root}/geo/{name}")).unwrap()
}

/// The rings of the chart's coastline, whose generator describes the format.
fn coastline() -> Vec<Vec<LonLat>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../msigate/page/coastline.bin");
    let bytes = fs::read(path).unwrap();
    let mut numbers = bytes.split_inclusive(|byte| *byte < 128).map(|bytes| {
        let zigzag = bytes
            .iter()
            .rev()
            .fold(0, |n, byte| n << 7 | i32::from(byte & 127));
        (zigzag >> 1) ^ -(zigzag & 1)
    });
    let mut rings = Vec::new();
    while let Some(count) = numbers.next() {
        let mut point = [0, 0];
        let ring = (0..count).map(|_| {
            point = point.map(|sum| sum + numbers.next().unwrap());
            point.map(|hundredths| f64::from(hundredths) / 100.0)
        });
        rings.push(ring.collect());
    }
    rings
}

/// Points spread evenly over the seas, drawn a parallel at a time.
fn points_at_sea(parallels: usize, tries_on_each: usize) -> Vec<Position> {
    let coastline = coastline();
    let mut random = fastrand::Rng::with_seed(518);
    let mut points = Vec::new();
    for _ in 0..parallels {
        let lat = (2.0 * random.f64() - 1.0).asin().to_degrees();
        let edges = coastline
            .iter()
            .flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let shores: Vec<f64> = edges
            .filter(|(a, b)| (a[1] > lat) != (b[1] > lat))
            .map(|(a, b)| a[0] + (lat - a[1]) / (b[1] - a[1]) * (b[0] - a[0]))
            .collect();
        let is_land = |lon: f64| shores.iter().filter(|&&shore| shore > lon).count() % 2 == 1;
        for _ in 0..tries_on_each {
            let lon = 360.0 * random.f64() - 180.0;
            if ![lon - 360.0, lon, lon + 360.0].into_iter().any(is_land) {
                points.push(at(lat, lon));
            }
        }
    }
    points
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn every_port_is_placed() {
    let ports = corpus("port-checks.tsv");
    let ports: Vec<Vec<_>> = ports
        .lines()
        .skip(1)
        .map(|l| l.split('\t').collect())
        .collect();
    assert_eq!(ports.len(), 54);
    for port in ports {
        let position = at(port[1].parse().unwrap(), port[2].parse().unwrap());
        assert_eq!(Areas::at(position), named(port[3]), "{}", port[0]);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn the_outlines_agree_with_the_coast_guards_at_sea() {
    let file: serde_json::Value = serde_json::from_str(&corpus("navareas-uscg.geojson")).unwrap();
    let features = file["features"].as_array().unwrap().iter();
    let polygons: Vec<_> = features
        .map(|feature| {
            let geometry = Geometry::deserialize(&feature["geometry"]).unwrap();
            let area = named(feature["properties"]["navarea"].as_str().unwrap());
            (area, Shape::of(&geometry))
        })
        .collect();
    let points = points_at_sea(600, 50);
    let agreeing = points.iter().filter(|&&point| {
        let holding = polygons
            .iter()
            .filter(|(_, shape)| shape.covers(point.lon_lat()));
        Areas::at(point) == holding.fold(Areas::default(), |all, (area, _)| all | *area)
    });
    let share = agreeing.count() as f64 / points.len() as f64;
    println!("{:.2} % of {} points at sea", 100.0 * share, points.len());
    assert!(share >= 0.995);
}

#[test]
fn every_sea_but_the_caspian_is_in_exactly_one_area() {
    let points = points_at_sea(150, 100);
    assert!(
        (10_000..11_500).contains(&points.len()),
        "seas cover 71 % of the earth"
    );
    for point in points {
        let caspian = point.distance_nm(at(42.0, 51.0)) < 350.0;
        assert_eq!(
            list(Areas::at(point)).len(),
            usize::from(!caspian),
            "{point}"
        );
    }
}

#[test]
fn a_common_limit_is_in_both_areas() {
    assert_eq!(list(Areas::at(at(55.0, -35.0))), [1, 4]);
    assert_eq!(list(Areas::at(at(48.45, -10.0))), [1, 2]);
    assert_eq!(list(Areas::at(at(20.0, 180.0))), [11, 12]);
    assert_eq!(list(Areas::at(at(20.0, -180.0))), [11, 12]);
    assert_eq!(list(Areas::at(at(90.0, 0.0))), [17, 18, 19, 20, 21]);
}

#[test]
fn near_reaches_300_miles() {
    assert_eq!(list(Areas::near(at(48.45 + 4.99, -20.0))), [1, 2]);
    assert_eq!(list(Areas::near(at(48.45 + 5.01, -20.0))), [1]);
    assert_eq!(list(Areas::near(at(20.0, -175.0))), [11, 12]);
    assert_eq!(list(Areas::near(at(20.0, 174.0))), [11]);
}

#[test]
fn an_area_is_not_near_for_its_land_alone() {
    for (lat, lon, area) in [
        (51.98, 4.05, 1),
        (54.5, 18.8, 1),
        (45.4, 12.5, 3),
        (29.0, -94.0, 4),
    ] {
        assert_eq!(list(Areas::near(at(lat, lon))), [area]);
    }
}

#[test]
fn a_set_is_a_list_of_valid_numbers() {
    let areas = Areas::from_iter([21, 0, 3, 200]) | Areas::from_iter([1]);
    assert_eq!(serde_json::to_string(&areas).unwrap(), "[1,3,21]");
    assert_eq!(serde_json::from_str::<Areas>("[21,3,1,3]").unwrap(), areas);
    assert!(!areas.contains(200));
    let error = serde_json::from_str::<Areas>("[22]").unwrap_err();
    assert!(error.to_string().contains("no NAVAREA 22"));
}
