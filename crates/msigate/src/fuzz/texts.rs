//! What is read from a warning's text, a typed position and a route.

use msi::{Position, Route};

use super::assert_json_round_trip;
use crate::samples::received;

pub fn reading(input: &[u8]) -> bool {
    let reading = msi_text::read(&String::from_utf8_lossy(input), Some(received().utc));
    for &[lon, lat] in &reading.positions {
        Position::new(lat, lon).unwrap();
    }
    if let Some(geometry) = &reading.geometry {
        let distance = Position::new(55.0, 3.0).unwrap().distance_to_nm(geometry);
        assert!(distance.is_none_or(f64::is_finite));
    }
    assert_json_round_trip(&reading);
    reading != msi::Reading::default()
}

pub fn places(input: &[u8]) -> bool {
    let text = String::from_utf8_lossy(input);
    let (position, route) = (text.parse::<Position>(), Route::parse(&text));
    if let Ok(position) = position {
        let shown: Position = position.to_string().parse().unwrap();
        assert!(shown.distance_nm(position) < 0.1);
    }
    if let Ok(route) = &route {
        assert_json_round_trip(route.geometry());
    }
    position.is_ok() || route.is_ok()
}
