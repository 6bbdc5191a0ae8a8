//! One alarm for one incident, and one for each: rules B9, B11 and N8.

use msi::EventKind::New;
use msi::Priority::{Distress, Safety, Urgency};
use msi::{Address, Alarm, Category, Reception};

use crate::bridge::*;

const FOOT: &str = "SHIPS IN THE AREA ARE REQUESTED TO KEEP A SHARP LOOKOUT AND REPORT ON VHF 16";

fn relay(details: &str) -> String {
    format!("MAYDAY RELAY MAYDAY RELAY\n{details}\n{FOOT}")
}

fn by_satellite(sequence: u32, text: &str) -> Reception {
    let mut reception = egc(call(sequence, Distress, "14", Address::AllShips), text);
    reception.complete = !text.contains("[_____]");
    reception
}

fn alarm_count(receptions: impl IntoIterator<Item = Reception>) -> usize {
    let mut bridge = Bridge::at_sea();
    receptions
        .into_iter()
        .map(|reception| bridge.hear(reception).alarms.len())
        .sum()
}

#[test]
fn b9_a_relay_that_has_lost_its_details_is_no_repeat() {
    let details = "041310 UTC MAR\nKETCH SKUA SINKING IN 56-30N 003-10E 4 POB";
    let whole = relay(details);
    for lost in [details, &details[15..], "KETCH SKUA SINKING"] {
        let holed = whole.replace(lost, "[_____]");
        assert_eq!(
            alarm_count([by_satellite(1, &whole), by_satellite(2, &holed)]),
            2,
            "{lost}"
        );
        assert_eq!(
            alarm_count([by_satellite(1, &holed), by_satellite(2, &whole)]),
            2,
            "{lost}"
        );
        assert_eq!(
            alarm_count([by_satellite(1, &whole), by_satellite(1, &holed)]),
            1,
            "{lost}"
        );
    }
    for header in ["GD00", "GD10"] {
        assert_eq!(
            alarm_count([
                navtex(header, &whole),
                cut_short(navtex(header, &whole[..26]))
            ]),
            2
        );
    }
    for stock in [
        "MAN OVERBOARD",
        "VESSEL FIRING RED FLARES",
        "YACHT WHITE HULL DRIFTING",
    ]
    .map(relay)
    {
        assert_eq!(
            alarm_count([by_satellite(1, &stock), by_satellite(2, &stock)]),
            2,
            "{stock}"
        );
    }
    let with_rescuer =
        |casualty| relay(&format!("{casualty}\nMV TERN MMSI 232000002 IS PROCEEDING"));
    assert_eq!(
        alarm_count([
            by_satellite(1, &with_rescuer(details)),
            by_satellite(2, &with_rescuer("[_____]"))
        ]),
        2
    );
    let at = |time| {
        navtex(
            "GD00",
            &relay(&format!("{time} UTC MAR\nMAN OVERBOARD IN 56-30N 003-10E")),
        )
    };
    assert_eq!(alarm_count([at("030100"), at("041310")]), 2);
}

#[test]
fn b9_another_vessel_place_or_trouble_is_another_alarm() {
    let first = relay("041310 UTC MAR\nFV SKUA MMSI 232000001 SINKING IN 56-30N 003-10E");
    for (word, other) in [
        ("SKUA MMSI 232000001", "TERN MMSI 232000002"),
        ("232000001", "232000002"),
        ("56-30N", "56-50N"),
        ("SINKING", "ON FIRE"),
        ("003-10E", "003-10E\nPUNT TERN ALSO SINKING"),
        ("003-10E", "003-10E\nAND MV TERN"),
        ("003-10E", "003-10E\nSWIMMER SWEPT OUT TO SEA"),
        ("003-10E", "003-10E\nPARAGLIDER ENTANGLED BELOW CLIFFS"),
        ("003-10E", "003-10E\n[_____]"),
    ] {
        let second = first.replace(word, other);
        assert_eq!(
            alarm_count([navtex("GD00", &first), navtex("GD00", &second)]),
            2,
            "{other}"
        );
        assert_eq!(
            alarm_count([by_satellite(1, &first), by_satellite(2, &second)]),
            2,
            "{other}"
        );
    }
    // The reader knows neither for a name.
    let punt = |name| {
        navtex(
            "GD00",
            &relay(&format!(
                "041310 UTC MAR\nPUNT {name} SINKING IN 56-30N 003-10E"
            )),
        )
    };
    assert_eq!(alarm_count([punt("SKUA"), punt("FULMAR")]), 2);
}

#[test]
fn b9_one_incident_is_one_alarm_through_stations_serials_and_added_lines() {
    let text = relay("FV SKUA SINKING IN 56-30N 003-10E 4 POB");
    let mut bridge = Bridge::at_sea();
    assert_eq!(
        alarms(&bridge.hear(navtex("GD00", &format!("NITON RADIO\n{text}")))),
        [Alarm::Sar]
    );
    bridge.restart();
    for copy in [
        navtex("GD17", &format!("041700 UTC MAR\nNITON RADIO\n{text}")),
        navtex(
            "PD55",
            &format!("NETHERLANDS COASTGUARD\n{text}\nA HELICOPTER IS ON ITS WAY"),
        ),
        navtex(
            "TD01",
            "MAYDAY RELAY\nPOSITION 56 30 N 003 10 E\nNAME: SKUA\nSINKING, ALL SHIPS ASSIST",
        ),
        by_satellite(9, &text),
    ] {
        bridge.wait_hours(4);
        let changes = bridge.hear(copy.clone());
        assert!(changes.alarms.is_empty(), "{}", copy.text);
        assert!(bridge.stored(&id(&changes)).passed());
    }
}

#[test]
fn b9_any_one_dropped_character_raises_no_second_alarm() {
    let text =
        relay("041310 UTC MAR 26\nFV SKUA MMSI 232000001 SINKING IN 56-30.5N 003-10.2E 14 POB");
    for at in 0..text.len() {
        let dropped = format!("{}{}", &text[..at], &text[at + 1..]);
        assert_eq!(
            alarm_count([navtex("GD00", &text), navtex("GD00", &dropped)]),
            1,
            "{dropped}"
        );
        assert_eq!(
            alarm_count([navtex("GD00", &dropped), navtex("ED31", &text)]),
            1,
            "{dropped}"
        );
    }
}

#[test]
fn b9_weak_copies_of_a_relay_repair_each_other_under_one_alarm() {
    let text = relay("041310 UTC MAR 26\nFV SKUA SINKING IN 56-30.5N 003-10.2E");
    let mut bridge = Bridge::new();
    let heard = [3, 7, 10].map(|first| {
        let unsure: Vec<_> = (0..text.len())
            .map(|at| (at, if at % 13 == first { 0.4 } else { 0.985 }))
            .collect();
        bridge.hear(demodulated(navtex("GD00", &text), &unsure))
    });
    assert_eq!(
        heard.each_ref().map(|changes| changes.alarms.len()),
        [1, 0, 0]
    );
    assert_eq!(bridge.message(&id(&heard[0])).text, text);
}

#[test]
fn b9_two_whole_mmsis_that_share_eight_figures_are_two_vessels() {
    let mut bridge = Bridge::new();
    let vessels = [
        ("GD10", "MV SKUA MMSI 232006357"),
        ("GD11", "PONTOON TERN MMSI 232006635"),
    ];
    let alarms = vessels.map(|(header, vessel)| {
        let text = relay(&format!(
            "POSITION: 56-30.5N 003-10.2E\nNAME: {vessel}\nREMARKS: ADRIFT"
        ));
        bridge.hear(navtex(header, &text)).alarms.len()
    });
    assert_eq!(alarms, [1, 1]);
}

#[test]
fn b9_a_damaged_name_is_not_taken_for_the_other_vessel_of_a_collision() {
    let mut bridge = Bridge::new();
    let vessels = [
        ("GD10", "NAME MV TERN"),
        ("GD11", "NAME: MV*SK*A MMS* 23200*056"),
    ];
    let alarms = vessels.map(|(header, vessel)| {
        let text = relay(&format!(
            "POSITION: 56-30.5N 003-10.2E\n{vessel}\nREMARKS: ADRIFT"
        ));
        bridge.hear(navtex(header, &text)).alarms.len()
    });
    assert_eq!(alarms, [1, 1]);
}

#[test]
fn b9_a_relay_that_repair_shows_to_be_another_incident_raises_its_alarm() {
    let mut bridge = Bridge::new();
    let alarms = [("GD10", '0'), ("GD11", '*'), ("GD11", '8')].map(|(header, figure)| {
        let text = relay(&format!("EPIRB ALERT IN 56-3{figure}.5N 003-10.2E"));
        bridge.hear(navtex(header, &text)).alarms.len()
    });
    assert_eq!(alarms, [1, 0, 1]);
}

#[test]
fn b11_a_flawless_copy_with_other_words_under_a_new_number_is_shown() {
    for other in [
        format!("SUSPENDED\n{WRECK}"),
        format!("NOW REMOVED:\n{WRECK}"),
        WRECK.replace("DOGGER", "DOGGAR"),
        WRECK.replace("BUOY A", "BUOY AA"),
        WRECK.replace("REQUESTED", "REQ"),
    ] {
        for pair in [
            [navarea(1, 1, WRECK), navarea(2, 1, &other)],
            [navtex("GA12", WRECK), navtex("GA40", &other)],
        ] {
            let mut bridge = Bridge::at_sea();
            let told = pair.map(|reception| kinds(&bridge.hear(reception)));
            assert_eq!(told, [[New], [New]], "{other}");
        }
    }
}

#[test]
fn b11_a_number_with_the_other_sign_is_shown() {
    let mut bridge = Bridge::at_sea();
    let told = [(1, '-'), (2, '+')].map(|(sequence, sign)| {
        let text = format!("{WRECK}\nWATER LEVEL {sign}1 METRE.");
        kinds(&bridge.hear(navarea(sequence, 1, &text)))
    });
    assert_eq!(told, [[New], [New]]);
}

#[test]
fn n8_a_mayday_call_alarms_under_any_header_and_a_mention_does_not() {
    for (text, is_call) in [
        ("MAYDAY RELAY\nYACHT SKUA DISMASTED", true),
        (
            "041310 UTC MAR\nALL SHIPS MAYDAY MAYDAY MAYDAY THIS IS SKUA",
            true,
        ),
        ("CATEGORY: MAYDAY ALERT\nNAME: SKUA", true),
        ("THIS IS A MAYDAY RELAY FOR YACHT SKUA", true),
        (
            "WE HAVE RECEIVED A MAYDAY FROM FV SKUA, SINKING OFF WHITBY",
            true,
        ),
        ("MAYDY RELAY\nYACHT SKUA", true),
        ("MF AERIAL OFF AIR. SEND ANY\nMAYDAY ON VHF.", false),
        ("MAYDAY CALLS ON 2182 KHZ MAY NOT BE HEARD.", false),
        (
            "WRECK OF FV SKUA, ABANDONED AFTER A MAYDAY ON 3 MAR, LIES IN 56-30N 003-10E.",
            false,
        ),
        (
            "SAR EXERCISE. A SIMULATED MAYDAY FOR A VESSEL ON FIRE WILL BE SENT.",
            false,
        ),
        ("SURVEY BY MV MAYDAY OFF WHITBY. SEND *NY REPORT.", false),
        ("MAYDAY RELAY 12 IS CANCELLED.", false),
        (
            "CONTAINERS ADRIFT FOLLOWING\nMAYDAY FROM MV SKUA ON 2 MAR.",
            false,
        ),
    ] {
        for reception in [
            navtex("GA00", text),
            navtex("GE12", text),
            navarea(1, 1, text),
        ] {
            let changes = Bridge::at_sea().hear(reception);
            assert_eq!(
                alarms(&changes),
                Vec::from_iter(is_call.then_some(Alarm::Distress)),
                "{text}"
            );
            assert!(
                !is_call || changes.events[0].message.category == Category::SearchAndRescue,
                "{text}"
            );
        }
    }
}

#[test]
fn a_tsunami_warning_alarms_as_its_priority_says_and_is_no_search_and_rescue() {
    let warning =
        "TSUNAMI THREAT MESSAGE. HAZARDOUS WAVES ARE FORECAST. VESSELS IN DISTRESS CALL THE MRCC.";
    let sent = |priority, service| egc(call(1, priority, service, Address::AllShips), warning);
    for (reception, raised) in [
        (sent(Distress, "14"), vec![Alarm::Distress]),
        (sent(Distress, "04"), vec![Alarm::Distress]),
        (sent(Urgency, "34"), vec![Alarm::Urgency]),
        (sent(Safety, "44"), vec![]),
        (navtex("GD12", warning), vec![Alarm::Urgency]),
    ] {
        let changes = Bridge::at_sea().hear(reception);
        assert_eq!(
            (alarms(&changes), changes.events[0].message.category),
            (raised, Category::MeteorologicalWarning)
        );
    }
    let casualty = Bridge::new().hear(navtex(
        "GD00",
        "MAYDAY RELAY\nFV SKUA CAPSIZED BY THE TSUNAMI",
    ));
    assert_eq!(
        casualty.events[0].message.category,
        Category::SearchAndRescue
    );
}
