use iec61162::{AlertCommand, AlertState, LatLon, NrmFunction, Part, SmAddress, unescape};
use jiff::civil::{date, time};

use crate::{kind, read};

#[test]
fn a_broken_escape_stands_for_itself() {
    assert_eq!(unescape("A^2c^5E2C ^B0 ^+1 ^é ^4"), "A,^2C ° ^+1 ^é ^4");
}

#[test]
fn nrx_is_told_from_the_furuno_layout_by_its_first_field() {
    let nrx = kind!(
        Nrx,
        read("NXNRX,002,001,07,GA05,3,090700,22,11,2026,37,1,V,A, B ")
    );
    assert_eq!(
        (nrx.part, nrx.id),
        (
            Part {
                number: 1,
                total: 2
            },
            Some(7)
        )
    );
    assert_eq!(nrx.header.frequency_khz, Some(4209.5));
    assert_eq!(nrx.header.received, Some(date(2026, 11, 22).at(9, 7, 0, 0)));
    assert_eq!(nrx.header.well_formed, Some(false));
    assert_eq!(nrx.text, "A, B ");

    let old = kind!(
        FurunoNrx,
        read("CRNRX,GA05,2,3,4209,22,11,2026,090700,2.5,A, B")
    );
    assert_eq!(
        old.part,
        Part {
            number: 2,
            total: 3
        }
    );
    assert_eq!((old.frequency_khz, &*old.text), (Some(4209.5), "A, B"));
}

#[test]
fn sm3_reads_the_same_without_its_status_and_minutes() {
    let full = kind!(
        Sm,
        read("CSSM3,A,9,000042,102,0,3,14,00,2026,11,22,09,07,3400.00,S,07600.00,W,300")
    );
    let short = kind!(
        Sm,
        read("CSSM3,9,000042,102,0,3,14,00,2026,11,22,09,07,3400,S,076,W,300")
    );
    assert_eq!(full, short);
    let centre = Some(LatLon {
        lat: -34.0,
        lon: -76.0,
    });
    assert_eq!(
        full.address,
        SmAddress::Circle {
            centre,
            radius_nm: Some(300)
        }
    );
    assert_eq!(
        (full.priority, full.service, full.les),
        (Some(3), Some(14), Some(102))
    );
}

#[test]
fn e8_a_header_with_unknown_or_impossible_fields_is_still_a_header() {
    let sm = kind!(
        Sm,
        read("CSSM4,V,9,,,8,9,,00,2026,13,22,09,07,9500.0,N,01000.0,W,,")
    );
    assert!(!sm.complete);
    assert_eq!(
        (sm.ocean_region, sm.priority, sm.received),
        (None, None, None)
    );
    assert!(matches!(
        sm.address,
        SmAddress::Rectangle {
            south_west: None,
            ..
        }
    ));
}

#[test]
fn smv_takes_three_decimals_a_time_with_no_date_and_a_missing_comma() {
    let smv = kind!(
        Smv,
        read("CSSMV,1,,3,123456,023456789,TEST 34,1230.000,N,12345.000,W,,,,12,34,D")
    );
    assert_eq!(
        (smv.mmsi, smv.name.as_deref()),
        (Some(23_456_789), Some("TEST 34"))
    );
    assert_eq!(
        smv.position,
        Some(LatLon {
            lat: 12.5,
            lon: -123.75
        })
    );
    assert_eq!(
        (smv.date, smv.time, smv.cancelled),
        (None, Some(time(12, 34, 0, 0)), false)
    );
    assert!(kind!(Smv, read("CSSMV,2,2,5,12,123456789,NAME,,,,,,,,,C")).cancelled);
}

#[test]
fn alerts_are_named_by_number_whatever_the_padding() {
    let alf = kind!(Alf, read("CSALF,1,1,,,B,C,A,,03116,1,4,0,Impaired radio"));
    assert_eq!(alf.state, Some(AlertState::Acknowledged));
    let alc = kind!(Alc, read("CSALC,01,01,03,2,,3116,01,4,FEC,10001,,9"));
    assert_eq!(alc.alerts[0], (alf.name, 4));
    assert_eq!(alc.alerts[1].0.manufacturer.as_deref(), Some("FEC"));
    assert!(read("CSALC,01,01,03,2,,3116,01,4").is_err());
}

#[test]
fn acn_without_its_flag_is_no_command() {
    assert_eq!(
        kind!(Acn, read("CAACN,,,3122,1,S,C")).command,
        AlertCommand::Silence
    );
    for body in [
        "CAACN,,,3122,1,S",
        "CAACN,,,3122,1,S,R",
        "CAACN,,,3122,1,X,C",
    ] {
        assert!(read(body).is_err(), "{body}");
    }
}

#[test]
fn nrm_drops_reserved_bits_and_needs_no_flag() {
    let nrm = kind!(Nrm, read("INNRM,0,1,00001e1f,0FFFFFFF"));
    assert_eq!(
        (nrm.function, nrm.frequency_khz, nrm.report),
        (NrmFunction::Request, 490.0, false)
    );
    assert_eq!((nrm.stations, nrm.subjects), (0x1E1F, 0x03FF_FFFF));
    for body in [
        "INNRM,4,1,00000000,00000000",
        "INNRM,3,0,00000000,00000000",
        "INNRM,3,1,+0000001,00000000",
    ] {
        assert!(read(body).is_err(), "{body}");
    }
}

#[test]
fn a_query_names_whom_it_asks() {
    let query = kind!(Query, read("INCRQ,NRM"));
    assert_eq!(
        (query.asked.as_str(), query.formatter.as_str()),
        ("CR", "NRM")
    );
    assert_eq!(kind!(Ack, read("IIACK,003")), 3);
}
