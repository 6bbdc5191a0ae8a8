//! What Capsat and SAILOR terminals print.

use egc::{Decoder, Format};
use msi::{Address, Priority};

use crate::bench::*;

const WARNING: &str = "LES 102 - MSG 41 - NAV/METAREA Safety Call to Area: 1 - PosOk\r\n";
const RELAY: &str = "LES 102 - MSG 42 - Distress Distress Call to Area: 14N 66W 300 - PosOK\r\n";
const CIRCLE: Address = Address::Circle {
    lat: 14.0,
    lon: -66.0,
    radius_nm: 300,
};

#[test]
fn e1_every_spelling_gives_its_priority_service_and_address() {
    use Priority::{Distress, Routine, Safety, Urgency};
    let area = Address::Area { area: 11 };
    let rectangle = Address::Rectangle {
        lat: 22.0,
        lon: -95.0,
        north_deg: 5,
        east_deg: 10,
    };
    let coastal = Address::Coastal {
        area: 10,
        station: 'D',
        subject: 'A',
    };
    let unknown = |raw: &str| Address::Unknown { raw: raw.into() };
    for (words, priority, service, address) in [
        (
            "NAV/METAREA Safety Call to Area: 11",
            Safety,
            Some("31"),
            area.clone(),
        ),
        (
            "MetWarn/Fore Safety Call to Area: 11",
            Safety,
            Some("31"),
            area.clone(),
        ),
        ("NavWarn Urgent Call to Area: 11", Urgency, Some("31"), area),
        (
            "MetWarn/Fore Safety Call to Area: xxx",
            Safety,
            Some("31"),
            unknown("xxx"),
        ),
        (
            "NAV/METAREA Safety Call to Area: 22",
            Safety,
            Some("31"),
            unknown("22"),
        ),
        (
            "Met/NavWarn Urgent Call to Area: 14N 66W 300",
            Urgency,
            Some("24"),
            CIRCLE,
        ),
        (
            "Distress Distress Call to Area: 14 N 66 W 300",
            Distress,
            Some("14"),
            CIRCLE,
        ),
        (
            "Distress Call to Area: 14N066W300",
            Distress,
            Some("14"),
            CIRCLE,
        ),
        (
            "Distress Call to Area: 94N 66W 300",
            Distress,
            Some("14"),
            unknown("94N 66W 300"),
        ),
        (
            "SAR Distress Call to Area: 14N 66W 300",
            Distress,
            Some("44"),
            CIRCLE,
        ),
        (
            "SAR Urgent Call to Area: 22+5 N 95+10 W",
            Urgency,
            Some("34"),
            rectangle.clone(),
        ),
        (
            "NavWarn Safety Call to Area: 22+5 N 95+10 W",
            Safety,
            Some("04"),
            rectangle,
        ),
        (
            "Coastal Warning Safety Call to Area: 10 D A",
            Safety,
            Some("13"),
            coastal,
        ),
        (
            "General Call Urgent",
            Urgency,
            Some("00"),
            Address::AllShips,
        ),
        ("System Routine Call", Routine, None, unknown("")),
    ] {
        for dash in ["-", "–"] {
            let line = format!("LES 211 {dash} MSG 1210 {dash} {words} {dash} PosOK");
            for line in [line.to_uppercase(), line.to_lowercase(), line] {
                let copy = only(&decode(format!("{line}\r\n\r\nTHE TEXT\r\n")));
                let header = header(&copy);
                assert_eq!((header.les, header.sequence), (Some(211), Some(1210)));
                assert_eq!(
                    (header.priority, header.service.as_deref()),
                    (Some(priority), service),
                    "{line}"
                );
                let same = |a: &Address| format!("{a:?}").to_uppercase();
                assert_eq!(same(&header.address), same(&address), "{line}");
                assert_eq!((&*copy.text, copy.complete), ("THE TEXT", true));
            }
        }
    }
}

#[test]
fn an_en_dash_is_read_in_a_windows_code_page() {
    let copy = only(&decode(
        b"LES xxx \x96 MSG 5 \x96 NavWarn Safety Call to Area: 3 \x96 PosOK\r\n35\xb0N C\xd4TE\r\n",
    ));
    assert_eq!(
        (header(&copy).les, &header(&copy).address),
        (None, &Address::Area { area: 3 })
    );
    assert_eq!(copy.text, "35°N CÔTE");
}

#[test]
fn a_header_may_wrap_at_any_space_after_its_number() {
    let whole = decode(format!("{RELAY}MAN OVERBOARD\r\n"));
    for (space, _) in RELAY.match_indices(' ').skip(5) {
        let (first, second) = RELAY.split_at(space);
        let wrapped = format!("{first}\r\n{}MAN OVERBOARD\r\n", &second[1..]);
        assert_eq!(decode(&wrapped), whole, "{wrapped}");
    }
}

#[test]
fn text_may_follow_on_the_header_line_and_the_flag_may_be_missing() {
    assert_eq!(
        texts(&decode(format!("{} FROM: MRCC\nTO: ALL\n", RELAY.trim()))),
        ["FROM: MRCC\nTO: ALL"]
    );
    let copy = only(&decode(
        "MSG 9 - Distress Call to Area: 14N 66W 300\nONE\nTWO\n",
    ));
    assert_eq!((&header(&copy).address, &*copy.text), (&CIRCLE, "ONE\nTWO"));
}

#[test]
fn e12_a_distress_header_is_announced_at_once_and_its_text_after_the_pause() {
    let mut decoder = Decoder::new(None);
    let events = decoder.push(RELAY.trim_end_matches('\n').as_bytes(), at(1.0));
    assert_eq!(announced(&events)[0].address, CIRCLE);
    assert_eq!(decoder.format(), Some(Format::PrintOut));
    assert_eq!(decoder.push(b"\nMAYDAY RELAY\r\n", at(2.0)), []);
    assert_eq!(decoder.tick(at(4.9)), []);
    assert_eq!(texts(&decoder.tick(at(5.0))), ["MAYDAY RELAY"]);
    assert_eq!(decoder.tick(at(500.0)), []);
}

#[test]
fn e12_service_14_is_announced_whatever_its_priority_and_safety_is_not() {
    let events = decode("MSG 1 - Distress Safety Call to Area: 14N 66W 300 - PosOK\nTEXT\n");
    assert_eq!(announced(&events)[0].priority, Some(Priority::Safety));
    assert!(announced(&decode(format!("{WARNING}TEXT\n"))).is_empty());
}

#[test]
fn e12_a_wrapped_header_that_stalls_is_announced_once() {
    let mut decoder = Decoder::new(None);
    decoder.push(b"MSG 1 - Distress Urgent Call to Area:\r\n", START);
    assert_eq!(announced(&decoder.tick(at(0.3))).len(), 1);
    assert_eq!(
        decoder.push(b"14N 66W 300 - PosOK\r\nTEXT\r\n", at(1.0)),
        []
    );
    assert_eq!(header(&only(&decoder.finish())).address, CIRCLE);
}

#[test]
fn a_message_ends_at_the_next_header_or_the_prompt() {
    let glued = format!("{WARNING}ONE{RELAY}TWO\r\n: \r\n{WARNING}THREE\r\ncan0:/$ ncs -g\r\n");
    let events = Decoder::new(None).push(glued.as_bytes(), START);
    assert_eq!(texts(&events), ["ONE", "TWO", "THREE"]);
}

#[test]
fn lines_that_only_resemble_a_header_a_prompt_or_a_sentence_are_text() {
    let text = "CANCEL MSG 12 - 14 INCLUSIVE\n: SEE BELOW\n:\nREF YOUR MSG 7 - DISTRESS CALL TO ALL\n\
        ATTENTION!PLEASE, KEEP CLEAR\n$500 FINE\nSCALE 1*10\n3:14:56N034W035:11:00\nNNNN\nPART TWO";
    assert_eq!(texts(&decode(format!("{WARNING}{text}\nNNNN\n"))), [text]);
}

#[test]
fn position_sentences_and_noise_do_not_hold_a_message_open() {
    let mut decoder = Decoder::new(None);
    decoder.push(format!("{WARNING}THE TEXT\r\n").as_bytes(), START);
    let mut events = Vec::new();
    for second in [1.0, 2.0, 3.0] {
        decoder.push(sentences(&[FIX]).as_bytes(), at(second));
        decoder.push(b"\xff\xfe\r\n$GPG", at(second));
        events.extend(decoder.tick(at(second)));
        decoder.push(&sentences(&[FIX]).as_bytes()[4..], at(second));
    }
    assert_eq!(texts(&events), ["THE TEXT"]);
}

#[test]
fn a_slow_line_does_not_end_a_message() {
    let mut decoder = Decoder::new(None);
    let mut events = decoder.push(WARNING.as_bytes(), START);
    let text = "WRECK IN\n12-34.5N 012-34.5E 12-34.6N 012-34.6E";
    for (byte, tenth) in text.bytes().zip(1..) {
        events.extend(decoder.push(&[byte], at(f64::from(tenth) * 0.2)));
        events.extend(decoder.tick(at(f64::from(tenth) * 0.2)));
    }
    events.extend(decoder.tick(at(100.0)));
    assert_eq!(texts(&events), [text]);
}

#[test]
fn a_sentence_may_break_into_any_line_at_any_place() {
    let print_out = format!("{RELAY}SINKING IN 14-02.5N 066-10.0W\r\nAT 10:08:51 UTC\r\n");
    let clean = decode(&print_out);
    for place in 0..print_out.len() {
        let (before, after) = print_out.split_at(place);
        if !after.starts_with('\n') {
            let mixed = format!("{before}{}{after}", sentences(&[FIX, FIX]));
            assert_eq!(decode(&mixed), clean, "{mixed}");
        }
    }
}

#[test]
fn e10_a_byte_struck_by_noise_is_marked() {
    let bytes = [WARNING.as_bytes(), b"WRECK 5\xb4-1\x002N\r\n\x00"].concat();
    assert_eq!(texts(&decode(bytes)), ["WRECK 5_-1_2N"]);
}

#[test]
fn a_text_cut_off_by_a_vanishing_device_is_incomplete() {
    let mut decoder = Decoder::new(None);
    decoder.tick(START);
    decoder.push(format!("{WARNING}WRECK IN 54-1").as_bytes(), at(1.0));
    assert!(!only(&decoder.finish()).complete);
    assert!(only(&decode(format!("{WARNING}A FILE WITH NO LAST LINE END"))).complete);
    assert!(!only(&decode(RELAY)).complete);
}

#[test]
fn a_fleetnet_call_is_not_kept() {
    let events = decode(format!(
        "MSG 3 - FleetNET Routine Call to ENID: 77 - PosOK\nCREW CHANGE FRIDAY\n{WARNING}TEXT\n"
    ));
    assert_eq!(texts(&events), ["TEXT"]);
}

#[test]
fn e12_a_header_whose_start_is_lost_still_raises_the_alarm() {
    for line in [&RELAY[13..], &RELAY[28..], &RELAY.replace("MSG", "M_G")] {
        let events = decode(format!("{line}SINKING\r\n"));
        assert_eq!(announced(&events)[0].priority, Some(Priority::Distress));
        assert_eq!(
            (&header(&only(&events)).address, texts(&events)),
            (&CIRCLE, vec!["SINKING"])
        );
    }
}

#[test]
fn bytes_that_keep_a_line_alive_do_not_hold_a_message_open() {
    for idle in [b"\0", b"\x11"] {
        let mut decoder = Decoder::new(None);
        decoder.push(format!("{RELAY}MAYDAY\nSINKING").as_bytes(), START);
        let mut events = Vec::new();
        for second in [1.0, 2.0, 3.0] {
            events.extend(decoder.push(idle, at(second)));
            events.extend(decoder.tick(at(second)));
        }
        assert_eq!(texts(&events), ["MAYDAY\nSINKING"]);
    }
}

#[test]
fn a_time_before_the_header_alone_takes_none_from_the_text() {
    let text = "GALE\n12:00:00 UTC";
    let events = decode(format!("10:08:51 {WARNING}{text}\n: \n12:30:00 MAYDAY\n"));
    assert_eq!(texts(&events), [text, "12:30:00 MAYDAY"]);
}

#[test]
fn e12_mayday_before_a_header_is_not_a_loggers_stamp() {
    let events = decode(format!("MAYDAY AT 10:08:51 {WARNING}TEXT\n"));
    assert_eq!(texts(&events), ["MAYDAY AT 10:08:51", "TEXT"]);
}
