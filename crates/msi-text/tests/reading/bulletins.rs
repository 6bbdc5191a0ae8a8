use crate::{names, read};

#[test]
fn each_layout_is_read() {
    for (list, expected) in [
        (
            "2025 SERIES: 119.|2026 SERIES: 003, 014.|NOTES:|A. 42 DAYS (9/26 ONWARD)",
            "119/25, 3/26, 14/26",
        ),
        (
            "2025 SERIES: 119|2026 SERIES: 003 014.|2. CANCEL 9/26",
            "119/25, 3/26, 14/26",
        ),
        ("119/25, 3/26, 14/26 and this MSG", "119/25, 3/26, 14/26"),
        (
            "2025: 0119.|2026: 0003,14.|1.- ONLY THOSE LESS THAN 42 DAYS OLD",
            "119/25, 3/26, 14/26",
        ),
        (
            "ALL THE INFORCE WARNINGS ARE LISTED HERE.|119/2025.|3/2026, 14/2026.",
            "119/25, 3/26, 14/26",
        ),
        (
            "= 119 OF 2025 AND 003, 014 OF 2026|3. MESSAGES CANCELLED = 9 OF 2026",
            "119/25, 3/26, 14/26",
        ),
        (
            "2025 SERIES -  119|2026 SERIES -  003  014",
            "119/25, 3/26, 14/26",
        ),
        (
            "ONLY THE LAST SIX WEEKS ARE LISTED HEREIN.|0003 0014/26.",
            "3/26, 14/26",
        ),
        ("2026 SERIES: 3(16,96), 14(GEN).", "3/26, 14/26"),
        (
            "YEAR 2026: 0003 - 0014.|YEAR 2025: 0119.",
            "3/26, 14/26, 119/25",
        ),
        ("2026 SERIE:003-004-014", "3/26, 4/26, 14/26"),
        ("= 003, 012 - 014 OF 2026", "3/26, 12/26, 13/26, 14/26"),
        ("2026 SERIES: 003, 01*.", "3/26"),
        ("NIL", ""),
    ] {
        let reading = read(&format!(
            "NAVAREA II 20/26|1. NAVAREA II WARNINGS IN FORCE AT 041000 UTC MAR 26:|{list}"
        ));
        let listed = reading
            .bulletin
            .unwrap_or_else(|| panic!("{list}"))
            .in_force;
        assert!(
            listed
                .iter()
                .all(|entry| entry.series.as_deref() == Some("NAVAREA II")),
            "{list}"
        );
        assert_eq!(
            names(&listed).replace("NAVAREA II ", ""),
            expected,
            "{list}"
        );
    }
}

#[test]
fn national_layouts_name_their_series() {
    for (text, expected) in [
        (
            "WZ MESSAGES IN FORCE (NAVTEX NUMBERS) AT 041000 UTC MAR 26:|104 (GA55)(4)|136 (GA73)(1-3)",
            "WZ 104, WZ 136",
        ),
        (
            "NAVTEX MESSAGES IN FORCE:|HA34=SWE27/26 HA38=BAL031/26",
            "SWEDISH NAV WARN 27/26, BALTIC NAV WARN 31/26",
        ),
        (
            "DANISH AND SWEDISH NAV.WNG STILL IN FORCE.|SWEDISH WNG NIL|DANISH WNG 072/26",
            "DANISH NAV WARN 72/26",
        ),
        (
            "NETHERLANDS COASTGUARD|NAVIGATIONAL WARNINGS IN FORCE:|PA98 19-01-2026",
            "NETHERLANDS NAV WARN 98",
        ),
    ] {
        assert_eq!(
            names(&read(text).bulletin.unwrap().in_force),
            expected,
            "{text}"
        );
    }
}

#[test]
fn other_things_in_force_are_no_bulletin() {
    for text in [
        "GALE WARNINGS IN FORCE: 8 LATER",
        "SPEED LIMIT IN FORCE: 12 KNOTS",
        "WARNINGS IN FORCE ARE GIVEN IN NOTICE 1/26",
    ] {
        assert_eq!(read(text).bulletin, None, "{text}");
    }
}

#[test]
fn a_bulletin_may_list_two_series_or_leave_out_its_title() {
    for (text, expected) in [
        (
            "NAVAREA X 9/26|1. NAVAREA X WARNINGS IN FORCE AT 030000 UTC MAR 26|004/26|2. AUSCOAST WARNINGS IN FORCE AT 030000 UTC MAR 26|AREA A 21/26|AREA B NIL|AREA C 30/26, 31/26",
            "NAVAREA X 4/26, AUSCOAST NAV WARN 21/26, AUSCOAST NAV WARN 30/26, AUSCOAST NAV WARN 31/26",
        ),
        (
            "NAVAREA II 9/2026|NAVAREA II in force at 031630 UTC MAR 26:|301/25, 007/26 and this MSG",
            "NAVAREA II 301/25, NAVAREA II 7/26",
        ),
        (
            "NAVAREA III EN VIGOR EL 031200 UTC MAR 26|2026:0004, 0007",
            "NAVAREA III 4/26, NAVAREA III 7/26",
        ),
        (
            "NAVAREA XVI|NRO:12|IN FORCE:|2026 SERIE:004-009|NAVAREA XVI 004/26|WRECK AT THE PIER",
            "NAVAREA XVI 4/26, NAVAREA XVI 9/26",
        ),
        ("NAVAREA XVI|NRO:12|IN FORCE:2026|NONE", ""),
    ] {
        assert_eq!(
            names(
                &read(text)
                    .bulletin
                    .unwrap_or_else(|| panic!("{text}"))
                    .in_force
            ),
            expected,
            "{text}"
        );
    }
}
