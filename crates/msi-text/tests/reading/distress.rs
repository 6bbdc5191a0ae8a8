use msi_text::Distress;

use crate::{moment, read};

fn casualty(text: &str) -> Distress {
    read(text).distress.unwrap_or_else(|| panic!("{text}"))
}

#[test]
fn a_relay_names_its_casualty() {
    for text in [
        "MAYDAY RELAY|M/V GREY TERN MMSI 232001234 SINKING IN 54-19.5N 003-27.0E AT 041310 UTC MAR.",
        "DISTRESS ALERT RELAY|FROM MMSI 002320011|VESSEL NAME: GREY TERN|MMSI: 232 001 234|POSITION: 54 19.5N 003 27.0E|TIME: 1310 UTC",
        "MAYDAY 232001234|AT 041310Z FISHING VESSEL 'GREY TERN' REPORTED FIRE IN POSITION 54-19.5N 003-27.0E",
        "S/V GREY TERN, MMSI NR 232001234, OVERDUE ALPHA (53-00N 004-00E) TO BRAVO (55-00N 001-00W).|LAST KNOWN POSITION 54-19.5N 003-27.0E AT 041310Z MAR.",
    ] {
        let found = casualty(text);
        assert_eq!(found.mmsi.as_deref(), Some("232001234"), "{text}");
        assert_eq!(found.vessel.as_deref(), Some("GREY TERN"), "{text}");
        assert_eq!(found.position, Some([3.45, 54.325]), "{text}");
        assert_eq!(
            found.position_time,
            Some(moment("2026-03-04T13:10")),
            "{text}"
        );
        assert!(!found.cancelled, "{text}");
    }
}

#[test]
fn what_is_in_doubt_is_left_out() {
    let text = "MAYDAY RELAY|M/V GR*Y TERN MMSI 23200*234 IN POSITION 54-1*.5N 003-27.0E AT 04*310 UTC. TUG IN 55-00N 004-00E.";
    assert_eq!(casualty(text), Distress::default());
    assert_eq!(
        casualty("YACHT TERN OVERDUE ALPHA (53-00N 004-00E) TO BRAVO (55-00N 001-00W)").position,
        None
    );
}

#[test]
fn only_plain_words_call_a_distress_off() {
    for (text, cancelled) in [
        ("MAYDAY|M/V TERN|SEELONCE FEENEE", true),
        ("CANCEL DISTRESS ALERT RELAY FOR M/V TERN. CREW SAFE.", true),
        ("MAYDAY RELAY IS CANCELLED.", true),
        ("DISTRESS ALERT FROM M/V TERN. POSSIBLE FALSE ALERT.", false),
        ("MAYDAY RELAY. KEEP WATCH UNTIL MAYDAY IS CANCELLED.", false),
        ("MAYDAY RELAY. CANCEL THIS MSG 051200 UTC MAR 26.", false),
        (
            "MAYDAY RELAY 2. M/V TERN SINKING. CANCEL MAYDAY RELAY 1.",
            false,
        ),
        ("MAYDAY. SEELONCE MAYDAY", false),
    ] {
        assert_eq!(casualty(text).cancelled, cancelled, "{text}");
    }
    assert_eq!(
        read("NAVAREA I 14/26|SURVEY BY M/V TERN MMSI 232001234").distress,
        None
    );
}
