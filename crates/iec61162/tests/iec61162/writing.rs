use iec61162::{Alc, AlertName, Group, Hbt, LatLon, NrxHeader, Source, Talker, Written};

use crate::{framed, kind, read};

const CS: Talker = Talker::SATELLITE;

fn assert_written(written: &[Written], bodies: &[&str]) {
    let written: Vec<_> = written.iter().map(Written::as_str).collect();
    let expected: Vec<_> = bodies.iter().map(|body| framed(body) + "\r\n").collect();
    assert_eq!(written, expected);
}

#[test]
fn nrx_counts_characters_unescaped_and_empties_the_header_of_later_parts() {
    let mut header = NrxHeader::default();
    header.code = Some("GA05".into());
    header.frequency_khz = Some(518.0);
    header.received = Some(jiff::civil::date(2026, 11, 2).at(9, 7, 0, 999_000_000));
    assert_written(
        &header.write(Talker::NAVTEX, 107, "WZ 123\nBUOY UNL*T, 5°\u{1b}\n"),
        &[
            "CRNRX,002,001,07,GA05,2,090700.99,02,11,2026,25,2,A,WZ 123^0D^0ABUOY UNL^2AT",
            "CRNRX,002,002,07,,,,,,,,,,^2C 5^B0^2A^0D^0A",
        ],
    );
}

#[test]
fn a_text_too_long_for_999_parts_is_cut_and_marked() {
    let text = "X".repeat(60_000);
    let nrx = NrxHeader::default().write(Talker::NAVTEX, 0, &text);
    assert!(nrx[0].as_str().contains(",60000,0,V,"));
    let sm = kind!(Sm, read("CSSM1,A,1,,,8,9,00,00,,,,,,00")).write(CS, 0, &text);
    assert!(sm[0].as_str().starts_with("$CSSM1,V,"));
    for parts in [&nrx[..], &sm[1..]] {
        assert_eq!(parts.len(), 999);
        assert!(parts[998].as_str().contains("CUT SHORT"));
    }
}

#[test]
fn sm4_gives_up_its_decimals_before_it_overruns() {
    for header in [
        "CSSM4,A,9999,005216,102,1,2,04,00,2026,11,22,09,07,6000.0,N,01000.0,W,30,025",
        "CSSM4,A,10000,005216,102,1,2,04,00,2026,11,22,09,07,6000,N,01000,W,30,025",
    ] {
        assert_written(&kind!(Sm, read(header)).write(CS, 0, "")[..1], &[header]);
    }
}

/// The vessels of the examples in annex C of IEC 61097-16, to the two decimals that its text allows.
#[test]
fn smv_follows_the_examples_of_the_standard() {
    let mut smv = kind!(
        Smv,
        read("CSSMV,1,,4,123123,123456789,TEST56,1234.567,N,12345.678,W,2018,01,22,12,34,D")
    );
    assert_written(
        &smv.write(CS),
        &["CSSMV,1,1,4,123123,123456789,TEST56,1234.57,N,12345.68,W,2018,01,22,12,34,D"],
    );

    smv.name = Some("MAXIMUM LENGTH FOR VESSEL NAME AND MORE".into());
    assert_written(
        &smv.write(CS),
        &[
            "CSSMV,2,1,4,123123,123456789,,1234.57,N,12345.68,W,2018,01,22,12,34,D",
            "CSSMV,2,2,4,123123,123456789,MAXIMUM LENGTH FOR VESSEL NAME,,,,,,,,,,D",
        ],
    );

    let mut cancelled = kind!(Smv, read("CSSMV,1,,5,12,123456789,,,,,,,,,,,C"));
    assert_written(
        &cancelled.write(CS),
        &["CSSMV,1,1,5,12,123456789,,,,,,,,,,,C"],
    );
    cancelled.cancelled = false;
    assert_written(&cancelled.write(CS), &[]);
}

#[test]
fn minutes_that_round_to_sixty_carry_into_the_degrees() {
    let mut smv = kind!(Smv, read("CSSMV,1,,0,1,,,,,,,,,,,,D"));
    smv.position = Some(LatLon {
        lat: -9.99999,
        lon: 179.99999,
    });
    assert_written(
        &smv.write(CS),
        &["CSSMV,1,1,0,1,,,1000.00,S,18000.00,E,,,,,,D"],
    );
}

#[test]
fn alert_sentences_have_the_published_layouts() {
    let alf = "CSALF,2,1,1,081950.10,B,A,S,XYZ,512,1,2,0,HEADING LOST";
    let description = "CSALF,2,2,1,,,,,XYZ,512,1,2,0,NONE^2C AT ALL";
    assert_written(
        &kind!(Alf, read(alf)).write(CS, "NONE,\nAT ALL"),
        &[alf, description],
    );

    assert_written(&Alc::write(CS, 0, &[]), &["CSALC,01,01,00,0"]);
    let entry = |instance| {
        (
            AlertName {
                manufacturer: None,
                identifier: 3122,
                instance,
            },
            7,
        )
    };
    assert_written(
        &Alc::write(CS, 5, &[entry(Some(300)), entry(None), entry(Some(2))]),
        &[
            "CSALC,02,01,05,2,,3122,300,7,,3122,,7",
            "CSALC,02,02,05,1,,3122,2,7",
        ],
    );

    let refusal =
        kind!(Acn, read("CAACN,,,3123,,A,C")).refuse(CS, Some(jiff::civil::time(9, 7, 10, 0)));
    assert_written(&[refusal], &["CSARC,090710.00,,3123,,A"]);
}

#[test]
fn a_source_counts_its_lines_from_1_to_999() {
    let hbt = Hbt {
        interval: None,
        normal: true,
        id: Some(0),
    }
    .write(CS);
    let mut source = Source::new(CS, 1);
    let group = Group {
        number: 1,
        total: 2,
        id: 7,
    };
    let tags = |datagram: String| {
        let line = datagram.strip_prefix("UdPbC\0").unwrap();
        nmea_0183_rs::parse_frame(line)
            .unwrap()
            .tag_block
            .unwrap()
            .to_owned()
    };
    assert_eq!(
        tags(source.datagram(Some(group), &hbt)),
        "g:1-2-7,s:CS0001,n:1"
    );
    let later: Vec<_> = (0..999)
        .map(|_| tags(source.datagram(None, &hbt)))
        .collect();
    assert_eq!(later[997..], ["s:CS0001,n:999", "s:CS0001,n:1"]);
}
