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

const WHO: &str = "M/V GREY TERN MMSI 232001234";

fn statuses(text: &str) -> Vec<(String, bool)> {
    let reading = read(text);
    let name = |casualty: &Distress| {
        casualty
            .vessel
            .clone()
            .or(casualty.mmsi.clone())
            .unwrap_or_default()
    };
    reading
        .casualties()
        .map(|casualty| (name(casualty), casualty.cancelled))
        .collect()
}

#[test]
fn b10_words_that_end_a_distress_and_leave_nothing_going_on() {
    for words in [
        "SEELONCE FEENEE",
        "ALL 5 CREW RESCUED BY NORWEGIAN NAVY HELICOPTER. SEELONCE FEENEE",
        "ON FIRE IN 54-19.5N 003-27.0E. FIRE NOW EXTINGUISHED. MAYDAY CANCELLED.",
        "DISTRESS TRAFFIC ENDED. NO FURTHER ASSISTANCE REQUIRED. THANKS TO ALL WHO ASSISTED.",
        "THE MISSING CREWMAN HAS BEEN FOUND. SAR OPERATION TERMINATED.",
        "IS UNDER TOW AND CONTINUES HER VOYAGE. MAYDAY RELAY NR 3 IS CANCELLED.",
        "SHARP LOOKOUT NO LONGER REQUIRED. THE DISTRESS IS OVER.",
        "FALSE ALERT. CANCEL DISTRESS ALERT. RESUME NORMAL WORKING.",
        "CREW SAFE ON BOARD M/V HELPER MMSI 232009999. SILENCE FINI",
        "MAYDAY RELAY CANCELLED|HUMBER COASTGUARD",
    ] {
        assert_eq!(
            statuses(&format!("MAYDAY|{WHO}|{words}")),
            [("GREY TERN".to_owned(), true)],
            "{words}"
        );
    }
}

#[test]
fn b10_an_ending_needs_no_mayday_above_it() {
    for words in [
        "END OF DISTRESS TRAFFIC",
        "SILENCE FINI",
        "DISTRESS CANCELED. FOR FURTHER INFORMATION CONTACT RCC MIAMI",
        "SAR OPERATIONS TERMINATED. ALL SHIPS MAY RESUME VOYAGE",
        "FALSE ALERT. NO ASSISTANCE REQUIRED",
        "NO LONGER IN DISTRESS",
    ] {
        assert!(casualty(&format!("{WHO}|{words}")).cancelled, "{words}");
    }
}

#[test]
fn b10_in_doubt_a_distress_is_live() {
    for words in [
        "IN 54-19.5N 003-27.0E. MAYDAY RELAY 1 IS CANCELLED.",
        "URGENCY CANCELLED, NOW MAYDAY.",
        "MAYDAY CANCELLED AND DOWNGRADED TO PAN PAN.",
        "AIR SEARCH ENDED.",
        "SAR TERMINATED FOR THE NIGHT.",
        "3 RESCUED, 2 MISSING. SEELONCE FEENEE",
        "2 MISSING, 3 RESCUED. DISTRESS TRAFFIC ENDED.",
        "4 OF 6 CREW RESCUED. MAYDAY CANCELLED.",
        "SKIPPER NOT FOUND. MAYDAY CANCELLED.",
        "SEELONCE FEENEE WAS SENT IN ERROR.",
        "SEELONCE FEENEE. VESSELS ARE REQUESTED TO KEEP A LOOKOUT.",
        "SEELONCE FEENEE. SEARCH CONTINES.",
        "SEELONCE FEENEE. SEARCH C***INUES.",
        "MAYDAY CANCELLED. SITUATION WORSENING.",
        "MAYDAY CANCELLED. ENGINEER CLINGS UNDER UPTURNED HULL.",
        "DO NOT CANCEL MAYDAY.",
        "SEELONCE FEENEE|HAS NOT BEEN GIVEN",
        "SEELONCE FEENEE ON CH 16.",
        "CANCEL SEELONCE FEENEE",
        "LISTEN FOR SEELONCE FEENEE",
        "ON FIRE. END OF DISTRESS MESSAGE",
    ] {
        let text = format!("MAYDAY RELAY NR 2|{WHO}|{words}");
        assert_eq!(
            statuses(&text),
            [("GREY TERN".to_owned(), false)],
            "{words}"
        );
        assert!(!read(&text).cancels_itself);
    }
    assert!(!casualty("MAYDAY|M/V TERN MMSI 23200123|SEELONCE FEENEE").cancelled);
    assert!(
        !read("MAYDAY RELAY|M/V TERN SINKING. ASSISTANCE REQUIRED.|CANCEL 12/26 AND THIS MSG")
            .cancels_itself
    );
}

#[test]
fn b10_each_vessel_has_its_own_position_and_status() {
    let relay = read(
        "MAYDAY RELAY|A. F/V TERN MMSI 232000001 SINKING IN 54-10N 003-00E|B. MMSI 232000002 TANKER SKUA ON FIRE IN 54-12N 003-06E",
    );
    let vessels: Vec<_> = (relay.casualties())
        .map(|one| {
            (
                one.vessel.as_deref().unwrap(),
                one.mmsi.as_deref().unwrap(),
                one.position.unwrap()[0],
            )
        })
        .collect();
    assert_eq!(
        vessels,
        [("TERN", "232000001", 3.0), ("SKUA", "232000002", 3.1)]
    );
    let collision = read("MAYDAY RELAY|COLLISION BETWEEN MV TERN AND TUG SKUA IN 54-10N 003-00E");
    assert_eq!(
        collision
            .casualties()
            .filter(|one| one.position.is_some())
            .count(),
        2
    );

    for (words, tern, skua) in [
        (
            "MV TERN: CREW RESCUED, SEELONCE FEENEE. SEARCH CONTINUES FOR MV SKUA.",
            true,
            false,
        ),
        (
            "MV TERN STILL ON FIRE.|SEELONCE FEENEE FOR|MV SKUA",
            false,
            true,
        ),
        (
            "MV TERN IN 54-10N 003-00E. MV SKUA: DISTRESS ENDED.",
            false,
            true,
        ),
        ("MV TERN AND MV SKUA: ALL SAFE. SEELONCE FEENEE", true, true),
        (
            "MV TERN REFLOATED. MV SKUA UNDER TOW. SEELONCE FEENEE",
            true,
            true,
        ),
        (
            "MV TERN SEELONCE FEENEE. MV SKUA. SEARCH CONTINUES FOR BOTH CREWS.",
            false,
            false,
        ),
    ] {
        let expected = [("TERN".to_owned(), tern), ("SKUA".to_owned(), skua)];
        assert_eq!(statuses(&format!("MAYDAY|{words}")), expected, "{words}");
    }
    assert_eq!(
        statuses("MAYDAY|MV SKUA MMSI 232000002 HAS RESCUED ALL CREW OF FV TERN. SEELONCE FEENEE"),
        [("TERN".to_owned(), true)]
    );
}
