//! Text with no known header, and what is not text at all.

use egc::Decoder;
use msi::{Address, Priority};

use crate::bench::*;

#[test]
fn it_is_kept_with_an_unknown_address() {
    let text = "EGC Message --- Navigational ---\nPriority : Safety\n\nLIGHT UNLIT 12-34.5N";
    let mut decoder = Decoder::new(None);
    decoder.push(format!("{text}\n").as_bytes(), START);
    let copy = only(&decoder.tick(at(3.0)));
    assert_eq!(
        (&*copy.text, &header(&copy).address),
        (text, &Address::default())
    );
    assert_eq!((header(&copy).priority, decoder.format()), (None, None));
}

#[test]
fn e12_mayday_or_pan_pan_sets_its_priority_and_is_announced() {
    for (text, priority) in [
        ("MAYDAY", Some(Priority::Distress)),
        ("mayday relay from Falmouth", Some(Priority::Distress)),
        ("CSAT 244545MAYDAY RELAY", Some(Priority::Distress)),
        ("PAN PAN MAN OVERBOARD", Some(Priority::Urgency)),
        ("PAN-PAN, PAN-PAN", Some(Priority::Urgency)),
        ("JAPAN PANAMA SERVICE", None),
        ("ONE MAY DAY NEAR THE PAN SHOAL", None),
    ] {
        let events = decode(format!("{text}\r\n"));
        assert_eq!(header(&only(&events)).priority, priority, "{text}");
        assert_eq!(
            announced(&events)
                .first()
                .and_then(|header| header.priority),
            priority
        );
    }
    let both = only(&decode("PAN PAN\nUPGRADED TO MAYDAY\n"));
    assert_eq!(header(&both).priority, Some(Priority::Distress));
}

#[test]
fn e12_noise_around_mayday_does_not_hide_it() {
    let copy = only(&decode(
        b"\xff\x81\xfe\x90\x02\x85MAYDAY\xff\x9a\x81\x8f\x9d\xfe\x90\r\n",
    ));
    assert_eq!(header(&copy).priority, Some(Priority::Distress));
}

#[test]
fn a_short_warning_is_still_a_message() {
    for text in [
        "GALE 8",
        "NO MSG.",
        "SECURITE",
        "NO WARNINGS",
        "WRECK 12-34N 056-12E",
    ] {
        assert_eq!(texts(&decode(text)), [text]);
    }
}

#[test]
fn prompts_and_events_are_not_messages() {
    for line in [
        ": ",
        ":",
        ": st -s",
        ": di EGC.*",
        "can0:/$ ",
        "can0:/$ set -o P",
        "OK",
        "ERROR",
        "+++",
        ">",
        "login: ",
        "Password:",
        "NO CARRIER",
        "INFO  403: Receive log changed",
        "ERROR 331: File not found",
        "NNNN",
        "ZCZC",
    ] {
        for end in ["", "\r\n"] {
            assert_eq!(
                decode(format!("{line}{end}").repeat(1 + end.len())),
                [],
                "{line}"
            );
        }
    }
}

#[test]
fn noise_is_named_and_is_not_a_message() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..3000 {
        let length = random.usize(1..400);
        let noise: Vec<_> = (0..length)
            .map(|_| random.u8(..) & [0xff, 0xff, 0x7f][round % 3])
            .collect();
        let events = decode(&noise);
        assert!(receptions(&events).is_empty(), "{events:?}");
        assert!(has_damage(&events) || length < 50, "{noise:?}");
    }
}
