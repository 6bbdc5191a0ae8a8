use iec61162::{
    Alc, AlertName, AlertState, Alf, Alr, LatLon, Line, Lines, Nak, NakReason, NrxHeader, Part,
    Sentence, Sm, SmAddress, Smv, Talker, Written, unescape,
};
use jiff::civil::DateTime;
use proptest::option::of;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::framed;

const CR: Talker = Talker::NAVTEX;

/// Any text, rich in what could end a field or a sentence, or start another.
fn hostile_text() -> impl Strategy<Value = String> {
    r"(\r\n\$CAACN,,,0,0,A,C\*4C\r\n|[$!*,\\^~\r\n\x00\x7f]|\^0|[A-Z ]{1,20}|(?s:.)){0,40}"
}

fn moment() -> impl Strategy<Value = DateTime> {
    (-9999..=9999_i16, 1..=12_i8, 0..24_i8).prop_map(|(year, month, hour)| {
        jiff::civil::date(year, month, 28).at(hour, 59, 59, 999_999_999)
    })
}

fn place() -> impl Strategy<Value = Option<LatLon>> {
    let degrees = |limit: f64| prop_oneof![9 => -limit..=limit, 1 => proptest::num::f64::ANY];
    of((degrees(90.0), degrees(180.0)).prop_map(|(lat, lon)| LatLon { lat, lon }))
}

/// Numbers of every length, and not only the long ones that chance would give.
fn number() -> impl Strategy<Value = u32> {
    (any::<u32>(), 0..32_u32).prop_map(|(number, shift)| number >> shift)
}

fn address() -> impl Strategy<Value = SmAddress> {
    prop_oneof![
        any::<Option<u8>>().prop_map(|area| SmAddress::Area { area }),
        any::<(Option<u8>, Option<char>, Option<char>)>().prop_map(|(area, station, subject)| {
            SmAddress::Coastal {
                area,
                station,
                subject,
            }
        }),
        (place(), of(0..1100_u16))
            .prop_map(|(centre, radius_nm)| SmAddress::Circle { centre, radius_nm }),
        (place(), of(0..110_u8), of(0..1100_u16)).prop_map(|(south_west, north_deg, east_deg)| {
            SmAddress::Rectangle {
                south_west,
                north_deg,
                east_deg,
            }
        }),
    ]
}

/// The last field of a sentence, once an outside parser has found it sound and with `count` fields.
fn judged(written: &Written, count: usize) -> String {
    let sentence = written.as_str();
    assert!(sentence.len() <= 82, "{sentence}");
    let frame = nmea_0183_rs::parse_frame_strict(sentence).unwrap();
    assert_eq!(frame.fields.len(), count, "{sentence}");
    let fields = frame.fields.concat();
    assert!(
        fields
            .bytes()
            .all(|byte| (b' '..b'~').contains(&byte) && !b"$!*\\".contains(&byte))
    );
    for escape in frame
        .fields
        .iter()
        .flat_map(|field| field.split('^').skip(1))
    {
        assert!(
            escape.len() >= 2 && u8::from_str_radix(&escape[..2], 16).is_ok(),
            "{sentence}"
        );
    }
    frame.fields[count - 1].to_owned()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(61162), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_give_bounded_lines_and_no_panic(chunks in prop::collection::vec(any::<Vec<u8>>(), 0..30)) {
        let mut lines = Lines::default();
        for line in chunks.iter().flat_map(|chunk| lines.push(chunk)).flatten() {
            prop_assert!(line.len() <= Lines::LIMIT);
            let _ = Line::salvage(line).map(|(line, _)| line.sentence());
        }
    }

    #[test]
    fn any_fields_give_a_place_on_earth_or_none(
        fields in r"(,(|[AVNSEWCD]|[0-9]{1,7}|[0-9]{3,5}\.[0-9]{0,12}|[0-9]{30}|[-+.e0-9é€^]{1,8})){0,22}",
        place in r",[0-9]{4}\.[0-9],[NS],[01][0-9]{4}\.[0-9],[EW],,A",
    ) {
        let formatters = "NRX SM1 SM2 SM3 SM4 SMB SMV HBT ALF ALC ACN ACK NRM CRQ GGA GLL GNS RMC ZDA";
        for formatter in formatters.split(' ') {
            for start in ["", ",1,1", ",A,1", &place] {
                if let Ok(Sentence::Fix(fix)) = crate::read(&format!("II{formatter}{start}{fields}")) {
                    prop_assert!(fix.position.lat.abs() <= 90.0 && fix.position.lon.abs() <= 180.0);
                }
            }
        }
    }

    #[test]
    fn any_place_is_read_as_it_was_written(
        (north, east) in (1..90 * 6000_u32, 1..180 * 6000_u32),
        (south, west) in any::<(bool, bool)>(),
    ) {
        let angle = |hundredths: u32| format!("{:03}{:02}.{:02}", hundredths / 6000, hundredths / 100 % 60, hundredths % 100);
        let place = format!("{},{},{},{}", &angle(north)[1..], if south { 'S' } else { 'N' }, angle(east), if west { 'W' } else { 'E' });
        for body in [
            format!("GPGGA,140211,{place},1"),
            format!("GPGLL,{place},140211,A"),
            format!("GNGNS,140211,{place},A"),
            format!("GPRMC,140211,A,{place},,,040326"),
        ] {
            let LatLon { lat, lon } = crate::kind!(Fix, crate::read(&body)).position;
            let hundredths = |degrees: f64| ((degrees.abs() * 6000.0).round() as u32, degrees < 0.0);
            prop_assert_eq!([lat, lon].map(hundredths), [(north, south), (east, west)]);
        }
    }

    #[test]
    fn one_wrong_character_is_noticed(body in "[A-Z0-9,.]{1,60}", at: prop::sample::Index, flip in 1..128_u8) {
        let mut line = framed(&format!("CSSMB,{body}")).into_bytes();
        line[1 + at.index(body.len() + 6)] ^= flip;
        prop_assert!(Line::parse(line).is_err());
    }

    #[test]
    fn text_arrives_as_it_was_sent(text in r"[ -~\n\u{A0}-\u{FF}]{0,400}") {
        let nrx = NrxHeader::default().write(CR, 0, &text);
        let sm = crate::kind!(Sm, crate::read("CSSM1,A,1,,,8,9,00,00,,,,,,00")).write(CR, 0, &text);
        for (parts, count) in [(&nrx[..], 13), (&sm[1..], 5)] {
            let joined: String = parts.iter().map(|part| unescape(&judged(part, count))).collect();
            prop_assert_eq!(joined, text.replace('\n', "\r\n"));
        }
    }

    #[test]
    fn no_message_breaks_the_framing(
        (text, code) in (hostile_text(), of(prop_oneof!["[A-Z]{2}[0-9]{2}", hostile_text()])),
        (id, number, count, small) in (any::<u8>(), number(), of(number()), of(0..12_u8)),
        (received, address, position) in (of(moment()), address(), place()),
    ) {
        let mut header = NrxHeader::default();
        (header.code, header.received, header.frequency_khz) = (code, received, Some(518.0));
        for part in header.write(CR, id, &text) {
            prop_assert!(!unescape(&judged(&part, 13)).contains(|c: char| c.is_control() && !"\r\n".contains(c)));
        }
        let sm = Sm {
            complete: true, number, sequence: count, les: small.map(u16::from), ocean_region: small,
            priority: small, service: small, presentation: small, received, address,
        };
        let sentences = sm.write(CR, id, &text);
        judged(&sentences[0], match address {
            SmAddress::Area { .. } => 14,
            SmAddress::Coastal { .. } => 16,
            SmAddress::Circle { .. } => 18,
            SmAddress::Rectangle { .. } => 19,
        });
        for part in &sentences[1..] {
            judged(part, 5);
        }
        let smv = Smv {
            part: Part::ONLY, id: Some(id), number, mmsi: count, name: Some(text), position,
            date: received.map(DateTime::date), time: received.map(DateTime::time), cancelled: false,
        };
        for part in smv.write(CR) {
            prop_assert_eq!(judged(&part, 16), "D");
        }
    }

    #[test]
    fn no_alert_breaks_the_framing(
        (text, manufacturer) in (hostile_text(), of(prop_oneof!["[A-Z]{3}", hostile_text()])),
        (identifier, instance, counter, letter) in (number(), of(number()), any::<u8>(), any::<Option<char>>()),
        changed in of(moment().prop_map(DateTime::time)),
    ) {
        let name = AlertName { manufacturer, identifier, instance };
        let list = Alc::write(CR, counter, &vec![(name.clone(), counter); 6]);
        let alf = Alf {
            part: Part::ONLY, id: Some(counter), changed, category: letter, priority: letter,
            state: Some(AlertState::Silenced), name, revision: Some(counter), escalation: Some(counter), text: text.clone(),
        };
        let parts = alf.write(CR, &text);
        prop_assert!(unescape(&judged(&parts[0], 13)).chars().count() <= 16);
        judged(parts.last().unwrap(), 13);
        judged(&list[2], 12);
        judged(&Nak { asker: &text, formatter: &text, reason: NakReason::BadField, text: &text }.write(CR), 5);
        judged(&Alr { changed, number: identifier as u16, active: true, acknowledged: false, text }.write(CR), 5);
    }
}
