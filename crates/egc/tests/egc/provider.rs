//! A line of C codes, the text, and NNNN.

use egc::{Decoder, Format};
use msi::{Address, EgcHeader, Priority};

use crate::bench::*;

fn codes(line: &str) -> EgcHeader {
    header(&only(&decode(format!("{line}\r\nTHE TEXT\r\nNNNN\r\n")))).clone()
}

#[test]
fn e1_the_priority_codes() {
    use Priority::{Distress, Routine, Safety, Urgency};
    for (code, priority) in [Routine, Safety, Urgency, Distress].into_iter().enumerate() {
        assert_eq!(
            codes(&format!("{code}:31:01:01:00")).priority,
            Some(priority)
        );
    }
}

#[test]
fn e2_each_service_has_its_shape_of_address() {
    let circle = Address::Circle {
        lat: 56.0,
        lon: -34.0,
        radius_nm: 35,
    };
    let rectangle = Address::Rectangle {
        lat: -12.0,
        lon: 124.0,
        north_deg: 30,
        east_deg: 25,
    };
    for (services, c3, address) in [
        (&["00"][..], "00", Address::AllShips),
        (&["31"], "21", Address::Area { area: 21 }),
        (
            &["13"],
            "03MA",
            Address::Coastal {
                area: 3,
                station: 'M',
                subject: 'A',
            },
        ),
        (&["14", "24", "44"], "56N034W035", circle),
        (&["04", "34"], "12S124E30025", rectangle),
    ] {
        for service in services {
            let header = codes(&format!("1:{service}:{c3}:11:00"));
            assert_eq!(
                (header.service.as_deref(), &header.address),
                (Some(*service), &address)
            );
        }
    }
}

#[test]
fn e2_an_impossible_address_is_kept_as_it_stands() {
    for (service, c3) in [
        ("31", "22"),
        ("31", "00"),
        ("31", "56N034W035"),
        ("13", "03M1"),
        ("14", "91N034W035"),
        ("14", "56N181W035"),
        ("14", "56N034W000"),
        ("04", "60N010X30025"),
        ("73", "1234567"),
        ("14", "56N0_4W035"),
    ] {
        let header = codes(&format!("3:{service}:{c3}:11:00"));
        assert_eq!(header.address, Address::Unknown { raw: c3.into() });
        assert_eq!(header.priority, Some(Priority::Distress));
    }
}

#[test]
fn e3_every_way_of_writing_the_codes() {
    let plain = codes("2:24:20N065W500:11:00");
    for line in [
        "2,24,20N065W500,11,00",
        "2 24 20N065W500 11 0",
        "EGC 2, 24, 20N065W500, 11, 00",
        "egc 2:24:20n065w500:11:0  ",
        "ZCZC\r\n2:24:20N065W500:11:00",
        "\u{feff}2:24:20N065W500:11:00",
    ] {
        assert_eq!(codes(line), plain, "{line}");
    }
    let regional = codes("9:2:24:20N065W500:11:00");
    assert_eq!(
        (regional.ocean_region, regional.address),
        (Some(9), plain.address)
    );
}

#[test]
fn e3_a_header_that_stops_after_its_address_or_c4_keeps_its_priority() {
    let plain = codes("3:04:20S061E28074:11:00");
    for line in [
        "EGC 3,3,04,20S061E28074,11",
        "3:04:20S061E28074:11",
        "1:3:04:20S061E28074",
        "3 04 20S061E28074",
    ] {
        let short = codes(line);
        assert_eq!(
            (short.priority, &short.address),
            (plain.priority, &plain.address),
            "{line}"
        );
    }
    assert_eq!(codes("EGC 2,31,01").priority, Some(msi::Priority::Urgency));
}

#[test]
fn e3_c4_is_decoded_into_a_schedule() {
    for (c4, interval, broadcasts, echo) in [
        ("01", None, Some(1), Some(false)),
        ("11", None, Some(1), Some(true)),
        ("61", Some(1), Some(2), Some(false)),
        ("64", Some(4), Some(2), Some(false)),
        ("66", Some(12), Some(2), Some(false)),
        ("67", Some(24), Some(2), Some(false)),
        ("70", Some(12), Some(3), Some(false)),
        ("71", Some(24), Some(3), Some(false)),
        ("12", Some(1), None, Some(false)),
        ("53", Some(5), None, Some(true)),
        ("34", Some(18), None, Some(false)),
        ("25", Some(12), None, Some(true)),
        ("17", Some(12), None, Some(true)),
        ("19", Some(24), None, Some(true)),
        ("38", Some(72), None, Some(false)),
        ("59", Some(120), None, Some(true)),
        ("65", None, None, None),
        ("99", None, None, None),
    ] {
        let schedule = codes(&format!("1:31:01:{c4}:00")).schedule.unwrap();
        assert_eq!(
            (
                &*schedule.code,
                schedule.interval_hours,
                schedule.broadcasts,
                schedule.echo
            ),
            (c4, interval, broadcasts, echo)
        );
    }
}

#[test]
fn e3_a_c_code_line_inside_a_body_is_only_text() {
    let events = decode("1:31:01:11:00\nSEND IT AS\n3:14:56N034W035:11:00\nPLEASE\nNNNN\n");
    assert_eq!(
        texts(&events),
        ["SEND IT AS\n3:14:56N034W035:11:00\nPLEASE"]
    );
    assert!(announced(&events).is_empty());
    let headless = "THE CODES WERE\n3:14:56N034W035:11:00\nSO THEY SAY";
    assert_eq!(header(&only(&decode(headless))), &EgcHeader::default());
}

#[test]
fn e3_a_title_above_the_codes_does_not_hide_them() {
    let events = decode("Saved from the terminal\n1:31:01:11:00\nTHE TEXT\nNNNN\n");
    assert_eq!(texts(&events), ["Saved from the terminal", "THE TEXT"]);
    assert_eq!(
        header(receptions(&events)[1]).address,
        Address::Area { area: 1 }
    );
}

#[test]
fn e3_a_row_of_figures_is_not_a_header() {
    assert_eq!(Format::recognise(b"1 12 1013 25 0\n2 15 1009 30 0\n"), None);
}

#[test]
fn an_instruction_to_the_land_station_is_not_a_message() {
    let file = "1:31:04:18:00\nONE\nNNNN\nCANCEL 123 AT 010000Z JUL 26\n1:31:04:18:00\nTWO\nNNNN";
    assert_eq!(texts(&decode(file)), ["ONE", "TWO"]);
}

#[test]
fn e12_distress_is_announced_and_a_lost_nnnn_leaves_it_incomplete() {
    let mut decoder = Decoder::new(None);
    assert_eq!(announced(&decoder.push(b"3:00:00:11:00\r", START)).len(), 1);
    decoder.push(b"MAYDAY RELAY\r", START);
    assert_eq!(decoder.tick(at(9.0)), []);
    assert!(!only(&decoder.tick(at(10.0))).complete);
}

#[test]
fn nnnn_needs_no_line_end_and_may_share_the_last_line() {
    let mut decoder = Decoder::new(None);
    decoder.push(b"1:31:01:11:00\r\nTHE TEXT\r\nNNNN", START);
    assert!(only(&decoder.tick(at(0.3))).complete);
    let events = decode("1:31:01:11:00\nONE= NNNN\n3:00:00:11:00\nTWO\nNNNN\n");
    assert_eq!(texts(&events), ["ONE=", "TWO"]);
}
