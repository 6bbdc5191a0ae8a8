use crate::{names, read};

/// What a text cancels: references, then NAVTEX headers, then `itself`.
fn cancelled(text: &str) -> String {
    let reading = read(text);
    let mut all = vec![names(&reading.cancels)];
    all.extend(reading.cancels_navtex);
    all.extend(reading.cancels_itself.then(|| "itself".to_owned()));
    all.retain(|name| !name.is_empty());
    all.join(", ")
}

#[test]
fn each_spelling_names_its_targets() {
    for (text, expected) in [
        (
            "CANCEL HYDROLANT 18/26 AND THIS MSG, AID RESTORED.",
            "HYDROLANT 18/26, itself",
        ),
        (
            "CANCEL HYDRLOANT 18/26(24), 19/26.",
            "HYDROLANT 18/26, HYDROLANT 19/26",
        ),
        (
            "CANCEL NAVAREA XIX 33, 77/25",
            "NAVAREA XIX 33/25, NAVAREA XIX 77/25",
        ),
        (
            "CANCEL NAVAREA VII 147 OF 2025|7. UNTIL FURTHER NOTICE",
            "NAVAREA VII 147/25",
        ),
        (
            "CANCEL NAVAREA I 12/26 AND WZ 184.",
            "NAVAREA I 12/26, WZ 184",
        ),
        (
            "NAVAREA XX 20/26|CANCEL 345/25 AND THIS PARA",
            "NAVAREA XX 345/25",
        ),
        (
            "NAVAREA I 20/26|CANCEL 18/26 AND THIS MSG, 12/26 REFERS.",
            "NAVAREA I 18/26, itself",
        ),
        ("2. CANCEL WZ 184 (OA14)(GA55).", "WZ 184, OA14, GA55"),
        ("CANCEL WZ 184|3. BUOY ADRIFT", "WZ 184"),
        ("CANCEL EL40", "EL40"),
        (
            "WZ 190|SELF CANCELLING. CANCEL WZ 184 (EA59).",
            "WZ 184, EA59, itself",
        ),
        (
            "SELF CANCELING - CANCEL KA 91 (AVURNAV CHERBOURG 18/26)",
            "AVURNAV CHERBOURG 18/26, KA91, itself",
        ),
        ("CANCEL DANISH NAV. WARNING 033/26", "DANISH NAV WARN 33/26"),
        ("CANCEL FIN NAV WARN 33", "FINNISH NAV WARN 33"),
        (
            "CANCEL ARCHANGEL RADIO|GALEWARN 52 56=",
            "ARKHANGELSK WEATHER WARN 52, ARKHANGELSK WEATHER WARN 56",
        ),
        (
            "OOSTENDERADIO MSI 034/26|CANCEL NAV. WARNING 033/26",
            "OOSTENDE NAV WARN 33/26",
        ),
        (
            "NCC-HAMBURG|NAV. WARN. NO. 560|NAV. WARN. NO. 554 CANCELLED.",
            "GERMAN NAV WARN 554",
        ),
        ("GER NAV WARN 53/26 IS CANCELLED.", "GERMAN NAV WARN 53/26"),
        ("NAVIGATIONAL WARNING PA18 CANCELLED", "PA18"),
        (
            "NORWEGIAN NAV. WARNING 260/2026|2.CANCEL NAV.WARNINGS 247 250.|3.CANCEL THIS WARNING.",
            "NORWEGIAN NAV WARN 247, NORWEGIAN NAV WARN 250, itself",
        ),
        (
            "ПРИП МУРМАНСК 20/26|ОТМ 18/26 И ЭТОТ ПУНКТ=",
            "MURMANSK NAV WARN 18/26",
        ),
    ] {
        assert_eq!(cancelled(text), expected, "{text}");
    }
}

#[test]
fn what_is_damaged_partial_or_put_off_cancels_nothing() {
    for order in [
        "CANCEL WZ 18*",
        "CANCEL WZ *84",
        "CANCEL W* 184",
        "CANCEL WZ 18 (OA6).",
        "CANCEL 18/2*",
        "CANCEL 18*26",
        "CANCEL NW 18/05.*3.2026",
        "CANCEL 3, 1_/26",
        "CANCEL NAVAREA I* 18/26",
        "CANCEL EL4*",
        "CANCEL EL4",
        "CANCEL THIS PARA",
        "CANCEL THIS M*G.",
        "CANCEL 18/26 PARA 3",
        "CANCEL PARA 3 OF 18/26",
        "CANCEL 18/26|ON RECEIPT OF NOTICE 136/26",
        "CANCEL 18/26 AT 101200 UTC MAR",
        "CANCEL 18/26 101200 UTC MAR",
        "DO NOT CANCEL 18/26",
        "OPERATIONS CANCELED.",
        "RECOMMENDED TRACK NO 12 CANCELLED.",
        "CANCEL ALL NAV.WARNINGS NOT LISTED",
        "ALL WARNINGS CANCELLED",
        "CANCEL FIRING EXERCISE 12",
        "FIRINGS IN NAVAREA I 18/26 CANCELLED.",
        "SELF CANCELLING|BUOY 51-33.5N 003-03.5E UNLIT",
    ] {
        let text = format!("041200 UTC MAR 26|NAVAREA I 20/26|BUOYAGE.|{order}");
        assert_eq!(cancelled(&text), "", "{order}");
    }
    assert_eq!(cancelled("NAVAREA I* 20/26|CANCEL 18/26"), "");
}

#[test]
fn a_part_a_later_time_a_denial_or_a_split_number_cancels_nothing() {
    for order in [
        "CANCEL AREA B OF NAVAREA I 9/26.",
        "CANCEL NAVAREA I 9/26 AREA B ONLY.",
        "ANNULER LA ZONE B DE AVURNAV BREST 9/26.",
        "ANNULLA NAVAREA I 9/26 LIMITATAMENTE ALLA ZONA B.",
        "CANCELAR NAVAREA I 9/26 EM 121700 UTC MAR 26.",
        "CANCELAR NAVAREA I 9/26 EL 121700 UTC MAR 26.",
        "NE PAS ANNULER AVURNAV BREST 9/26.",
        "NAO CANCELAR NAVAREA I 9/26.",
        "CANCEL WZ 7 4/26.",
    ] {
        assert_eq!(
            read(&format!("031200 UTC MAR 26|NAVAREA I 12/26|{order}")).cancels,
            [],
            "{order}"
        );
    }
}
