use serde_json::json;

use super::*;

fn sender(stations: &Stations, letter: char, khz: f64, lat: f64, lon: f64) -> Option<&str> {
    let found = stations.likely_sender(
        letter,
        Frequency::from_khz(khz),
        Position::new(lat, lon).ok(),
    );
    found.map(|station| station.name.as_str())
}

fn station(name: &str, letter: &str) -> serde_json::Result<Station> {
    let position = json!({ "lat": 55.0, "lon": -1.5 });
    serde_json::from_value(json!({ "name": name, "letter": letter, "position": position }))
}

#[test]
fn the_sender_depends_on_letter_frequency_and_place() {
    let stations = Stations::default();
    assert_eq!(
        sender(&stations, 'G', 518.0, 56.0, 3.0),
        Some("Cullercoats")
    );
    assert_eq!(sender(&stations, 'G', 518.0, 36.0, -8.0), Some("Tarifa"));
    assert_eq!(
        sender(&stations, 'U', 490.0, 56.0, 3.0),
        Some("Cullercoats")
    );
    assert_eq!(sender(&stations, 'K', 518.0, 70.0, 35.0), Some("Murmansk"));
    assert_eq!(
        sender(&stations, 'L', 518.0, 66.0, 39.0),
        Some("Arkhangelsk")
    );
    assert_eq!(sender(&stations, 'F', 518.0, 59.0, 21.0), Some("Tallinn"));
}

#[test]
fn there_is_no_wild_guess() {
    let stations = Stations::default();
    assert_eq!(
        sender(&stations, 'G', 518.0, 45.5, -5.0),
        None,
        "halfway between two"
    );
    assert_eq!(
        sender(&stations, 'G', 518.0, -40.0, -20.0),
        None,
        "far from any"
    );
    assert_eq!(
        stations.likely_sender('U', Some(Frequency::Khz490), None),
        None
    );
}

#[test]
fn an_amendment_replaces_by_name_or_by_place() {
    let mut stations = Stations::default();
    stations.amend(station("cullercoats", "z").unwrap());
    assert_eq!(
        sender(&stations, 'Z', 518.0, 56.0, 3.0),
        Some("cullercoats")
    );
    assert_eq!(sender(&stations, 'G', 518.0, 56.0, 3.0), None);
    assert_eq!(
        sender(&stations, 'U', 490.0, 56.0, 3.0),
        Some("Cullercoats")
    );
    stations.amend(station("Tyne", "Z").unwrap());
    assert_eq!(
        stations.likely_sender('Z', None, None).unwrap().name,
        "Tyne"
    );
    assert!(
        station("Tyne", "7")
            .unwrap_err()
            .to_string()
            .contains("A to Z")
    );
}

#[test]
fn every_station_is_named_at_its_own_mast() {
    let stations = Stations::default();
    let letters = SITES
        .iter()
        .flat_map(|site| site.0.matches(char::is_alphabetic));
    assert_eq!(stations.iter().count(), letters.count());
    for s in stations.iter() {
        assert_eq!(
            stations.likely_sender(s.letter, Some(s.frequency_khz), Some(s.position)),
            Some(s)
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn the_table_differs_from_the_public_list_only_where_it_is_corrected() {
    let root = std::env::var("MSIGATE_CORPUS").unwrap();
    let list = std::fs::read_to_string(format!("{root}/geo/navtex-stations.tsv")).unwrap();
    let stations = Stations::default();
    let mut differing = Vec::new();
    for line in list.lines().skip(1) {
        let row: Vec<_> = line.split('\t').collect();
        let number = |column: usize| row[column].parse::<f64>().unwrap();
        let place = Position::new(number(5), number(6)).unwrap();
        let letter = row[2].parse().unwrap();
        let found = stations.likely_sender(letter, Frequency::from_khz(number(3)), Some(place));
        if found.is_none_or(|station| station.position.distance_nm(place) > 30.0) {
            differing.push(format!("{} {letter}", row[4]));
        }
    }
    assert_eq!(
        differing,
        ["Sao Vicente T", "Da Nang P", "Murmansk C", "Archangelsk F"]
    );
}
