//! Files made by others: a real print-out, published sentences, and frames from another encoder.

use std::path::PathBuf;

use egc::Format;
use msi::{Address, Priority, Reception};
use serde_json::{Value, json};

use crate::bench::*;

const FRAME_FILES: [&str; 6] = [
    "addresses",
    "metarea11_continued",
    "missing_block",
    "one_bit_error",
    "same_number_two_les",
    "single_header",
];

fn read(name: &str) -> Vec<u8> {
    let corpus = PathBuf::from(std::env::var_os("MSIGATE_CORPUS").unwrap());
    std::fs::read(corpus.join(name)).unwrap()
}

fn lines(name: &str) -> Vec<String> {
    let text = String::from_utf8(read(name)).unwrap();
    text.lines().map(str::to_owned).collect()
}

/// A reception as the files of expected results give it.
fn summary(reception: &Reception) -> Value {
    let header = header(reception);
    let address = match header.address {
        Address::AllShips => json!({ "raw": "" }),
        Address::Area { area } => json!({ "area": area }),
        Address::Coastal {
            area,
            station,
            subject,
        } => json!({ "area": area, "b1": station, "b2": subject }),
        Address::Circle {
            lat,
            lon,
            radius_nm,
        } => {
            json!({ "lat": lat as i32, "lon": lon as i32, "radius_nm": radius_nm })
        }
        Address::Rectangle {
            lat,
            lon,
            north_deg,
            east_deg,
        } => {
            json!({ "lat": lat as i32, "lon": lon as i32, "north_deg": north_deg, "east_deg": east_deg })
        }
        _ => Value::Null,
    };
    json!({
        "les": header.les,
        "service": header.service,
        "msn": header.sequence,
        "priority": header.priority.map(|priority| priority as u8),
        "address": address,
        "complete": reception.complete,
        "text": reception.text.replace(GAP, ""),
    })
}

#[track_caller]
fn assert_expected(name: &str, events: &[egc::Event]) {
    let mut expected: Vec<Value> = lines(&format!("egc/{name}.expected.jsonl"))
        .iter()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    for message in &mut expected {
        let text = message["text"].as_str().unwrap().replace("\r\n", "\n");
        message["text"] = text.trim_end().into();
    }
    let mut decoded: Vec<_> = receptions(events).into_iter().map(summary).collect();
    expected.sort_by_key(Value::to_string);
    decoded.sort_by_key(Value::to_string);
    assert_eq!(decoded, expected, "{name}");
    assert_eq!(has_damage(events), name == "one_bit_error", "{events:?}");
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn e10_frames_decode_as_expected() {
    for name in FRAME_FILES {
        let file = read(&format!("egc/{name}.frm"));
        assert_eq!(Format::recognise(&file), Some(Format::Frames));
        assert_expected(name, &decode(&file));
        assert_expected(name, &decode_in_pieces(&file, 1));
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn e10_satdump_packets_decode_as_the_frames_do() {
    for name in FRAME_FILES {
        let file = read(&format!("egc/{name}.satdump.jsonl"));
        assert_eq!(Format::recognise(&file), Some(Format::Satdump));
        let events = decode(&file);
        if name == "one_bit_error" {
            // SatDump itself dropped all that followed the bad packet.
            let copy = only(&events);
            assert_eq!(
                (copy.text, copy.complete),
                (format!("BSNL CSAT  15-DE{GAP}"), false)
            );
        } else {
            assert_expected(name, &events);
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn e10_a_missing_block_is_marked_and_then_filled() {
    let (gapped, whole) = (
        read("egc/missing_block.frm"),
        read("egc/metarea11_continued.frm"),
    );
    let events = decode([&gapped[..], &whole, &gapped].concat());
    let [first, second, third] = receptions(&events)[..] else {
        panic!("{events:?}");
    };
    assert!(first.text.contains(&format!("NORTHW{GAP}EAVY")) && !first.complete);
    assert!(second.complete && second.error_rate() == 0.0);
    assert_eq!(third, second);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn e3_the_real_print_out_keeps_its_c_code_line_as_text() {
    let file = read("egc/tt3027_egc759.txt");
    assert_eq!(Format::recognise(&file), Some(Format::PrintOut));
    let copy = only(&decode(&file));
    assert_eq!(copy.text, lines("egc/tt3027_egc759.txt")[2..].join("\n"));
    let expected = json!({ "les": null, "service": "31", "msn": 16095, "priority": 1,
        "address": { "area": 11 }, "complete": true, "text": copy.text });
    assert_eq!(summary(&copy), expected);
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_real_body_with_no_header_is_kept_whole() {
    let file = read("egc/navarea8_1057.txt");
    assert_eq!(Format::recognise(&file), None);
    let copy = only(&decode(&file));
    assert_eq!(copy.text, lines("egc/navarea8_1057.txt").join("\n"));
    assert_eq!(header(&copy), &msi::EgcHeader::default());
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn the_published_distress_relay_decodes_without_its_status_field() {
    let file = read("nmea/safetynet_bulletin_2013.nmea");
    assert_eq!(Format::recognise(&file), Some(Format::Sentences));
    let copy = only(&decode(&file));
    let expected = json!({ "les": 798, "service": "14", "msn": 5213, "priority": 3, "complete": true,
        "address": { "lat": 34, "lon": -76, "radius_nm": 300 }, "text": copy.text });
    assert_eq!(summary(&copy), expected);
    assert!(copy.text.starts_with("FROM:Maritime Rescue"));
    assert!(copy.text.ends_with("\nREGARDS\n DUTY OFFICER"));
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn the_constructed_sentences_decode_and_the_navtex_ones_do_not() {
    assert_eq!(
        texts(&decode(read("nmea/constructed_450_tag.txt"))),
        ["NAVAREA I 123/26"]
    );
    let events = decode(read("nmea/constructed.nmea"));
    let mut texts = texts(&events);
    texts.retain(|text| *text != GAP);
    assert_eq!(texts, ["GALE WARNING, SEA AREA 5", "GALE WARNING"]);
    let relay = receptions(&events)
        .into_iter()
        .find(|copy| copy.distress.is_some());
    assert_eq!(header(relay.unwrap()).priority, Some(Priority::Distress));
    assert!(links(&events).is_empty() && !has_damage(&events));

    for name in [
        "nrx_yokohama_IB45",
        "nrx_bad_blog_copy_TD02",
        "nrm_published",
        "alerts_published",
    ] {
        let file = read(&format!("nmea/{name}.nmea"));
        assert_eq!(Format::recognise(&file), None, "{name}");
        assert!(receptions(&decode(&file)).is_empty(), "{name}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn a_stream_joined_midway_makes_no_message_of_the_stump() {
    for name in [
        "egc/same_number_two_les.frm",
        "egc/single_header.satdump.jsonl",
        "nmea/safetynet_bulletin_2013.nmea",
    ] {
        let file = read(name);
        let clean = decode(&file);
        for start in (0..file.len()).step_by(file.len() / 700 * 2 + 1) {
            let events = decode([&file[start..], &file].concat());
            let copies = receptions(&events);
            assert!(
                receptions(&clean).iter().all(|copy| copies.contains(copy)),
                "{name} from {start}"
            );
            for copy in copies {
                let known = |piece| texts(&clean).iter().any(|text| text.contains(piece));
                let mut pieces = copy.text.split(GAP).flat_map(|piece| piece.split('_'));
                assert!(pieces.all(known), "{name} from {start}: {copy:?}");
                assert!(
                    !copy.complete
                        || texts(&clean).contains(&&*copy.text)
                        || copy.text.contains('_'),
                    "{name} from {start}: {copy:?}"
                );
            }
        }
    }
}

/// Real warnings hold lines that look like prompts, headers, sentences and noise.
#[test]
#[cfg_attr(not(corpus), ignore = "needs MSIGATE_CORPUS")]
fn real_warnings_come_through_unchanged_with_any_header_or_none() {
    let mut json = Vec::new();
    lzma_rs::xz_decompress(&mut &read("warnings/nga-geometry.jsonl.xz")[..], &mut json).unwrap();
    let warnings = serde_json::Deserializer::from_slice(&json).into_iter::<Value>();
    let mut count = 0;
    for warning in warnings {
        let text = warning.unwrap()["text"]
            .as_str()
            .unwrap()
            .replace("\r\n", "\n");
        let text = text.trim();
        for (before, after) in [
            ("MSG 1 - NavWarn Safety Call to Area: 4 - PosOK\n", ""),
            ("1:31:04:18:00\n", "\nNNNN"),
            ("", ""),
        ] {
            assert_eq!(texts(&decode(format!("{before}{text}{after}\n"))), [text]);
        }
        count += 1;
    }
    assert_eq!(count, 2839);
}
