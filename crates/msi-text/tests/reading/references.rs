use msi_text::Category;

use crate::{names, read};

#[test]
fn each_series_has_one_spelling() {
    for (text, expected) in [
        ("NAVAREA XIX 14/26", "NAVAREA XIX 14/26"),
        ("NAVAREA XVII 4/2026", "NAVAREA XVII 4/26"),
        ("NAVAREA 1 014/26", "NAVAREA I 14/26"),
        ("NAVAREA III - 0014/26", "NAVAREA III 14/26"),
        ("NAVAREA - 0014-2026", "14/26"),
        ("NAVAREA VII 014 OF 2026", "NAVAREA VII 14/26"),
        ("NAVAREA VIII -14 /26", "NAVAREA VIII 14/26"),
        ("NAVAREA XI|NO.26-0014", "NAVAREA XI 14/26"),
        ("NAVAREA XIV WARNING 14/26", "NAVAREA XIV 14/26"),
        ("NAVAREA XV 0014.", "NAVAREA XV 14"),
        ("0014/26", "14/26"),
        ("SAR 0014/26", "SAR 14/26"),
        ("LOCAL S 9014/26", "LOCAL S 9014/26"),
        ("N.W.NR0014/2026", "14/26"),
        ("TURNHOS N/W : 0014/26", "TURNHOS NAV WARN 14/26"),
        ("041200Z MAR 26|HYDROPAC 14/26(GEN).", "HYDROPAC 14/26"),
        ("GA14|WZ 514", "WZ 514"),
        ("KALININGRAD NAV WARN 014/26", "KALININGRAD NAV WARN 14/26"),
        ("KALININGRAD 014/26", "KALININGRAD NAV WARN 14/26"),
        ("KAL NAV WARN 014/26", "KALININGRAD NAV WARN 14/26"),
        ("PET NAV WARN 014/26", "PETERSBURG NAV WARN 14/26"),
        ("COASTAL WARNING ST.PETERSBURG 14", "PETERSBURG NAV WARN 14"),
        ("ПРИП МУРМАНСК 14/26", "MURMANSK NAV WARN 14/26"),
        (
            "NORWEGIAN NAV. WARNING 14 / 2026",
            "NORWEGIAN NAV WARN 14/26",
        ),
        ("NORWGIAN NAV.WNG NO. 14/2026", "NORWEGIAN NAV WARN 14/26"),
        ("NORWEGIAN GALE WARNING NO 14", "NORWEGIAN WEATHER WARN 14"),
        (
            "NCC-HAMBURG|041200 UTC MAR 26|NAV. WARN. NO. 014",
            "GERMAN NAV WARN 14",
        ),
        (
            "NAVTEX-HAMBURG (NCC)|WARNING NO. 14|W TO NW 7",
            "GERMAN WEATHER WARN 14",
        ),
        (
            "NETHERLANDS COASTGUARD|NAVIGATIONAL WARNING NR. 14 041200 UTC MAR",
            "NETHERLANDS NAV WARN 14",
        ),
        ("OOSTENDERADIO - NX 014/26", "OOSTENDE NAV WARN 14/26"),
        ("OOSTENDERADIO WX 14/26", "OOSTENDE WEATHER WARN 14/26"),
        ("AVURNAV BREST 014/26", "AVURNAV BREST 14/26"),
        (
            "MONDOLFO RADIO|COASTAL WARNING NR. 014/26 MAR 04",
            "MONDOLFO NAV WARN 14/26",
        ),
        ("VARNA RADIO|NAVWARN 014/26", "VARNA NAV WARN 14/26"),
        (
            "VARNA RADIO ON BEHALF OF ROMANIA|NW 14/04.03.2026",
            "ROMANIAN NAV WARN 14/26",
        ),
        (
            "IZMIR TURK RADIO|NAVTEX N/W NR: 0014/26",
            "IZMIR NAV WARN 14/26",
        ),
        ("NR-0014/2026", "14/26"),
    ] {
        let reading = read(&format!("{text}|BUOY ADRIFT."));
        assert_eq!(names(reading.reference.as_slice()), expected, "{text}");
    }
}

#[test]
fn other_numbers_are_not_the_reference() {
    for text in [
        "PLATFORM 49/21 UNLIT",
        "NAVAREA 1 - NO MESSAGES ON HAND",
        "BULLETIN (METAREA 2)",
        "ICE LIGHT BUOY NO 27 MISSING",
        "CANCEL WZ 514",
        "C*NCEL WZ 514",
        "GER NAV WARN 14/26 CANCELLED.",
        "SEE NAVAREA I 14/26",
        "WZ 51*",
        "WZ 8(2/26",
        "NAVAREA I* 14/26",
        "NAVAREA I 14/2*",
        "NW GALE 8|LATER",
        "NAVAREA IX 14/26|BUOY ADRIFT|----|NAVAREA IX 15/26|LIGHT UNLIT",
    ] {
        assert_eq!(read(text).reference, None, "{text}");
    }
}

#[test]
fn the_wording_gives_the_category() {
    for (text, expected) in [
        (
            "NAVAREA I 14/26|WEATHER FORECAST BUOY ADRIFT",
            Some(Category::NavigationalWarning),
        ),
        (
            "NAVAREA I 14/26|SEARCH AND RESCUE EXERCISE TODAY",
            Some(Category::NavigationalWarning),
        ),
        (
            "NAVAREA I 14/26|NO WATCH FOR DISTRESS CALLS ON 2182 KHZ",
            Some(Category::NavigationalWarning),
        ),
        (
            "NAVAREA I 14/26|MAN OVERBOARD FROM M/V TERN",
            Some(Category::SearchAndRescue),
        ),
        ("PAN PAN|YACHT OVERDUE", Some(Category::SearchAndRescue)),
        (
            "NAVAREA II 14/26|TANKER, 20 PERSONS ON BOARD, HIJACKED",
            Some(Category::Piracy),
        ),
        (
            "TROPICAL CYCLONE WARNING|CENTRE NEAR 16.9N 155.3W",
            Some(Category::MeteorologicalWarning),
        ),
        (
            "NO GALE WARNING|FORECAST FOR 24 HOURS",
            Some(Category::MeteorologicalForecast),
        ),
        ("BALTIC ICE INFORMATION", Some(Category::IceReport)),
        (
            "PILOT AND VTS SERVICE MESSAGE",
            Some(Category::PilotService),
        ),
        ("SATNAV MESSAGE NR. 14", Some(Category::NavigationAid)),
        ("CHART CORRECTION 1422", Some(Category::ChartCorrection)),
        ("NO MESSAGES ON HAND", Some(Category::NoMessages)),
        ("TEST", None),
    ] {
        assert_eq!(read(text).category, expected, "{text}");
    }
}

#[test]
fn more_series_and_what_they_replace() {
    for (text, own, cancelled) in [
        (
            "AVINAV TOULON 6/26|BOUEE|REMPLACE AVURNAV LOCAL TOULON 804/26",
            "AVINAV TOULON 6/26",
            "AVURNAV LOCAL TOULON 804/26",
        ),
        (
            "AVINAV BREST 6/26|ANNULE AVURNAV 84/26",
            "AVINAV BREST 6/26",
            "AVURNAV BREST 84/26",
        ),
        (
            "UNKNOWN SERIES 6/26|BUOY LAID|ERSETZT AVURNAV TOULON 804/26",
            "",
            "",
        ),
        (
            "S 8104/26|CANCEL LOCAL S 8001/26 AND HG 7002/26",
            "LOCAL S 8104/26",
            "LOCAL S 8001/26, LOCAL HG 7002/26",
        ),
        (
            "E 0104/26|CANCELAR COSTEIRO E 0090/26",
            "COASTAL E 104/26",
            "COASTAL E 90/26",
        ),
        (
            "COASTAL WARNING N 0104/26|CANCEL COASTAL N 0090/26",
            "COASTAL N 104/26",
            "COASTAL N 90/26",
        ),
        (
            "AUSCOAST WARNING 8/26|BUOYS FL W 4S.|CANCEL AUSCOAST WARNING 5/26",
            "AUSCOAST NAV WARN 8/26",
            "AUSCOAST NAV WARN 5/26",
        ),
        (
            "GALE WARNING 012 ISSUED FROM NADI MAR 030115 UTC.|THIS WARNING CANCELS AND REPLACES WARNING 011.",
            "WEATHER WARN 12",
            "WEATHER WARN 11",
        ),
        (
            "НАВАРЕА 200 6/26|ОТМ 2/26",
            "NAVAREA XX 6/26",
            "NAVAREA XX 2/26",
        ),
        (
            "WZ 514|THE BUOY REPLACES 2 BEACONS. LIGHT REPLACED BY BUOY 12/26",
            "WZ 514",
            "",
        ),
    ] {
        let reading = read(text);
        assert_eq!(
            (
                &*names(reading.reference.as_slice()),
                &*names(&reading.cancels)
            ),
            (own, cancelled),
            "{text}"
        );
    }
}
