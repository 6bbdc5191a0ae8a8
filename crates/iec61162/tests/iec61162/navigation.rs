use iec61162::{Error, Sentence};

use crate::{kind, read};

#[test]
fn b8_each_sentence_gives_the_position_under_any_talker() {
    for body in [
        "GPGGA,140211.00,5430.000,S,00315.000,W,2,08,0.9,5.4,M,46.9,M,,",
        "INGLL,5430.00,S,00315.00,W,140211,A,D",
        "LCGLL,5430.00,S,00315.00,W",
        "GNGNS,140211.00,5430.0000,S,00315.0000,W,NNA,13,0.9,25.6,11.2,,,V",
        "GARMC,140211,A,5430,S,315.0,W,0.0,,040326,,,A,V",
        "ECRMC,140211,A,5430.0,S,00315.0,W,0.0,0.0,040326,1.0,W",
    ] {
        let position = kind!(Fix, read(body)).position;
        assert_eq!((position.lat, position.lon), (-54.5, -3.25), "{body}");
    }
}

#[test]
fn b8_an_invalid_fix_is_no_position() {
    for body in [
        "GPGGA,140211,5430.0,N,00315.0,E,0,00,,,M,,M,,",
        "GPGGA,140211,5430.0,N,00315.0,E,6,00,,,M,,M,,",
        "GPGGA,140211,5430.0,N,00315.0,E,8,00,,,M,,M,,",
        "GPGGA,140211,5430.0,N,00315.0,E",
        "GPGGA,,,,,,1,,,,,,,,",
        "GPGGA,140211,0000.000,N,00000.000,E,1,00,,,M,,M,,",
        "GPGLL,5430.0,N,00315.0,E,140211,V,A",
        "GPGLL,5430.0,N,00315.0,E,140211,A,S",
        "GNGNS,140211,5430.0,N,00315.0,E,NNE,00,,,,,",
        "GPRMC,140211,V,5430.0,N,00315.0,E,,,040326,,",
        "GPRMC,140211,A,5430.0,N,00315.0,E,,,040326,,,M",
        "GPZDA,,,,,00,00",
    ] {
        assert_eq!(read(body), Ok(Sentence::NoFix), "{body}");
    }
}

#[test]
fn b8_impossible_values_are_refused() {
    let refused = |body: &str| match read(body) {
        Err(Error::Field { name, .. }) => name,
        other => panic!("{body}: {other:?}"),
    };
    for place in [
        "9975.0,N,00315.0,E",
        "5460.0,N,00315.0,E",
        "9000.1,N,00315.0,E",
        "5430.0,N,18000.1,E",
        "54.500,N,3.250,E",
        "-5430.0,N,00315.0,E",
        "5430.0,E,00315.0,N",
        "5430.0,,00315.0,",
        "NaN,N,inf,E",
        "541e1,N,00315.0,E",
        "5é0.0,N,00315.0,E",
    ] {
        assert_eq!(refused(&format!("GPGLL,{place},140211,A")), "position");
    }
    assert_eq!(refused("GPGLL,5430.0,N,00315.0,E,246000,A"), "time");
    assert_eq!(
        refused("GPRMC,140211,A,5430.0,N,00315.0,E,,,300226,,"),
        "date"
    );
    assert_eq!(refused("GPZDA,140211,29,02,2026,,"), "date");
}

#[test]
fn rmc_and_zda_give_utc() {
    let rmc = |date| {
        let body = format!("GPRMC,140211.5,A,9000.0,N,18000.0,W,,,{date},,,A");
        kind!(Fix, read(&body)).utc.unwrap().to_string()
    };
    assert_eq!(rmc("040326"), "2026-03-04T14:02:11.5Z");
    assert_eq!(rmc("220899"), "1999-08-22T14:02:11.5Z");
    let zda = |body| kind!(Utc, read(body)).to_string();
    assert_eq!(
        zda("ZAZDA,140211.00,04,03,2026,-05,30"),
        "2026-03-04T14:02:11Z"
    );
    assert_eq!(zda("GPZDA,140211,04,03,26,00,00"), "2026-03-04T14:02:11Z");
    assert_eq!(zda("GPZDA,140211,22,08,99,00,00"), "1999-08-22T14:02:11Z");
    assert_eq!(zda("GPZDA,235960,31,12,2016,00,00"), "2016-12-31T23:59:59Z");
}
