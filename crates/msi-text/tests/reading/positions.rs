use crate::read;

#[test]
fn every_spelling_is_read() {
    let spellings = [
        "54-19.5N 003-27.0E",
        "54-19-30N 003-27-00E",
        "54-19-30.0N 003-27-00.0E",
        "54-19,5N 003-27,0E",
        "54 19.500N - 003 27.000E",
        "54 19.50 N 003 27.00 E",
        "54-19.50 N 003-27.00 E",
        "54 19 30N - 03 27 00E",
        "54 19.500'N - 003 27.000'E",
        "54 19'30N - 003 27'00E",
        "54 19'30''N 003 27'00''E",
        "54-19.5N 03-27.0E",
        "54-195N 003-270E",
        "54 1950 N - 003 2700 E",
        "54 19 3000N 003 27 0000E",
        "5419.5N 00327.0E",
        "5419.5N00327.0E",
        "541930N 0032700E",
        "54.325N 003.450E",
        "N54-19.5 E003-27.0",
        "N 54 19.5 E 003 27.0",
        "54°19.50'N 003°27.00'E",
        "54°19′30″N 3°27′00″E",
        "54-19.5С 003-27.0В",
        "54 – 19.5 N 003 – 27.0 E",
        "54 - 19. 5 N 003 - 27. 0 E",
        "LAT. 54-19.50N. LONG. 003-27.00E",
        "54-19.5N|003-27.0E",
        "54-19.5n 003-27.0e",
        "54.19.5N / 003.27.0E",
        "54-19-30N 003-27E",
        "NO 12 54 19.50N 003 27.00E",
        "NR 1.54-19.5N 003-27.0E",
        "M5 54 19.5'N 3 27.0'E",
        "054 19.500N - 003 27.000E",
    ];
    for spelling in spellings {
        let reading = read(&format!("WRECK IN {spelling}. KEEP CLEAR."));
        assert_eq!(reading.positions, [[3.45, 54.325]], "{spelling}");
        assert!(!reading.partial, "{spelling}");
    }
}

#[test]
fn coarse_and_southern_spellings_are_read() {
    for (spelling, position) in [
        ("24-30S 059-45W", [-59.75, -24.5]),
        ("24-30Ю 059-45З", [-59.75, -24.5]),
        ("5530N 01015W", [-10.25, 55.5]),
        ("5530N01015W", [-10.25, 55.5]),
        ("71-6.0N 023-45.0E", [23.75, 71.1]),
        ("LOW 985 HPA 72 N 03 W", [-3.0, 72.0]),
        ("LOW 985 72 N, 3 W", [-3.0, 72.0]),
        ("56N38W", [-38.0, 56.0]),
        ("26N170W", [-170.0, 26.0]),
        ("16.9N 155.3W", [-155.3, 16.9]),
        ("8.5N 130.2E", [130.2, 8.5]),
        ("65 NORTH 16 WEST", [-16.0, 65.0]),
        ("42 52 80 N 031 05 70 E", [31.095, 42.88]),
    ] {
        assert_eq!(read(spelling).positions, [position], "{spelling}");
    }
}

#[test]
fn a_damaged_position_is_none_and_makes_the_reading_partial() {
    for damaged in [
        "5*-19.5N 003-27.0E",
        "54-1*.5N 003-27.0E",
        "54-19._N 003-27.0E",
        "54-19.5* 003-27.0E",
        "54-19.5N *03-27.0E",
        "54-19.5N 003-27.0*",
        "54*19.5N 003-27.0E",
        "*4 19 30N 003 27 00E",
        "** 1950 N 003 2700 E",
        "N54-19.5 E003-27.*",
        "58-60N 005-40.8E",
        "94-19.5N 003-27.0E",
        "54-19.5N 183-27.0E",
        "54-19.5N 003-27.0",
        "4-19.5N 003-27.0E",
        "TRAQOMTN 003-27.0E",
        "40 38 40N 018 01E",
    ] {
        let reading = read(&format!("WRECK IN {damaged} KEEP CLEAR"));
        assert!(
            reading.positions.is_empty() && reading.geometry.is_none(),
            "{damaged}"
        );
        assert!(reading.partial, "{damaged}");
    }
}

#[test]
fn a_dropped_digit_shows_against_the_neighbours() {
    let reading = read("BUOYS 55-00.9N 013-08.5E, 55-01.0N 01-09.4E, 55-01.5N 013-10.0E");
    assert_eq!((reading.positions.len(), reading.partial), (2, true));
}

#[test]
fn other_figures_are_not_positions() {
    for text in [
        "WIND 5 N 6 W LATER",
        "LIGHT FL 10S 5 W",
        "FROM 08.00-16.00 UTC",
        "WIND 15-20 W",
        "CHART 1422 (INT 1044) PHONE 305 415 6800",
        "*** NOTICE *** C*UTION ADVISED",
        "40:1:31:11:01:00",
    ] {
        let reading = read(text);
        assert!(reading.positions.is_empty() && !reading.partial, "{text}");
    }
}
