use crate::read;

#[test]
fn the_subject_gives_the_kind_of_hazard() {
    for (text, expected) in [
        ("CAPE FABLE LIGHT UNLIT", "aid-to-navigation"),
        ("DANGEROUS WRECK MARKED BY A CARDINAL BUOY", "danger"),
        ("FILET DE PECHE IMMERGE, BALISE PAR UNE BOUEE", "danger"),
        ("LIGHT BUOY ADRIFT", "drifting"),
        ("CABLE LAYING NEAR THE PLATFORM", "works"),
        ("ROCKET LAUNCHING", "military"),
        ("RIGLIST", "offshore-structure"),
        ("WAVERIDER BUOY LAID", "instrument"),
        ("TSUNAMI BUOY MISSING", "instrument"),
        ("NEW TRAFFIC SEPARATION SCHEME", "routeing"),
        ("TANKER BOARDED BY PIRATES", "piracy"),
        ("АЙСБЕРГ ДРЕЙФУЕТ", "ice"),
        ("GALE WARNING", "weather"),
        ("TSUNAMI WARNING FOR THE COAST", "tsunami"),
        (
            "LIGHT AIRCRAFT WITH 2 CREW ONBOARD REPORTED MISSING",
            "distress",
        ),
        ("DGPS STATION OFF AIR", "service"),
    ] {
        let hazard = read(text).hazard.unwrap_or_else(|| panic!("{text}"));
        assert_eq!(
            (hazard.name(), serde_json::json!(hazard)),
            (expected, expected.into()),
            "{text}"
        );
    }
    for text in [
        "CANCEL NAVAREA I 12/26",
        "NO MESSAGES ON HAND",
        "NAVAREA I WARNINGS IN FORCE: 3/26.|NOTES: ASK OUR OPERATIONS ROOM",
    ] {
        assert_eq!(read(text).hazard, None, "{text}");
    }
}
