use crate::{moment, read};

#[test]
fn the_time_of_issue_is_read_in_each_spelling() {
    for stamp in [
        "031240 UTC MAR 26",
        "031240 UTC MAR",
        "031240 UTC MAR 2026",
        "031240UTC MAR",
        "031240Z MAR 26",
        "031240Z MAR",
        "031240 MAR",
        "031240 UTC MARCH",
        "031240 UTC MAR26",
        "031240Z/MAR 26",
        "03 1240 UTC MAR",
        "031240 UTC",
        "031540 МСК",
        "1540 MSK 03 MAR 26",
        "1240 UTC TUE MAR 3 2026",
        "03 MAR 2026 12.40 UTC",
        "3 March 2026 12:40 UTC",
        "03/03/2026 1240Z",
        "031240 UTC MAR 2100",
        "GALE WARNING ISSUED AT 031240 UTC MAR",
        "NETHERLANDS COASTGUARD|NAVIGATIONAL WARNING NR. 14 031240 UTC MAR",
    ] {
        let issued = read(&format!("{stamp}|L8-G UNLIT")).issued;
        assert_eq!(issued, Some(moment("2026-03-03T12:40")), "{stamp}");
    }
}

#[test]
fn the_text_settles_the_year_before_the_clock_does() {
    for (text, issued) in [
        ("171722 UTC JUL|POLISH NAV WARN 73/19", "2019-07-17T17:22"),
        (
            "310915 UTC JULY 31|POLISH NAV WARN 73/19",
            "2019-07-31T09:15",
        ),
        (
            "020250 UTC JAN 20|COASTAL WARNING 673/19",
            "2020-01-02T02:50",
        ),
        ("301200 UTC DEC|WZ 1514", "2025-12-30T12:00"),
        ("101200 UTC MAR|WZ 314", "2026-03-10T12:00"),
    ] {
        assert_eq!(read(text).issued, Some(moment(issued)), "{text}");
    }
    assert_eq!(msi_text::read("301200 UTC DEC\nWZ 1514", None).issued, None);
}

#[test]
fn other_times_are_not_the_time_of_issue() {
    for text in [
        "WZ 514|GUNNERY|051200 UTC MAR TO 051400 UTC MAR",
        "WZ 514|BUOY ADRIFT AT 031240 UTC MAR",
        "03*240 UTC MAR 26",
        "031240 UTC MAR 2*",
        "031260 UTC MAR 26",
    ] {
        assert_eq!(read(text).issued, None, "{text}");
    }
}

#[test]
fn the_end_is_read_in_each_spelling() {
    for (order, end) in [
        ("CANCEL THIS MSG 221442Z DEC 25.", "2025-12-22T14:42"),
        ("CANCEL THIS MESSAGE 021000 UTC JAN.", "2026-01-02T10:00"),
        ("CANCEL THIS MSG 15 JAN 26.", "2026-01-15T23:59"),
        ("CANCEL THIS MSG 022200 UTC", "2026-01-02T22:00"),
        ("CANCEL 222200 UTC DEC", "2025-12-22T22:00"),
        ("CANCEL WARN 222400 UTC DEC.", "2025-12-23T00:00"),
        ("AUTOCANCEL: 221824 UTC DEC 25.", "2025-12-22T18:24"),
        ("SELF CANCELLING AT 221824 UTC DEC 25.", "2025-12-22T18:24"),
        (
            "THIS MESSAGE EXPIRES 221824 UTC DEC 25.",
            "2025-12-22T18:24",
        ),
        (
            "CANCEL THIS WARNING 22ND DECEMBER 2025|AT 2030 UTC.",
            "2025-12-22T20:30",
        ),
        (
            "CANCEL THIS MESSAGE ON 222359 UTC DEC/25.",
            "2025-12-22T23:59",
        ),
        (
            "CANCEL 12/25 AND THIS MSG 221442Z DEC 25.",
            "2025-12-22T14:42",
        ),
        (
            "CANCEL THIS MSG 221442Z DEC.|12. KEEP CLEAR",
            "2025-12-22T14:42",
        ),
        ("ОТМ ЭТОТ НР 222000 ДЕК=", "2025-12-22T20:00"),
    ] {
        let reading = read(&format!(
            "201200 UTC DEC 25|NAVAREA I 514/25|GUNNERY.|{order}"
        ));
        assert_eq!(
            (reading.expires, reading.cancels_itself),
            (Some(moment(end)), false),
            "{order}"
        );
    }
}

#[test]
fn a_doubtful_end_is_none() {
    for order in [
        "CANCEL THIS MSG 2*1442Z DEC 25.",
        "CANCEL THIS MSG 221442Z D*C 25.",
        "CANCEL THIS MSG 221442Z DEC 2_.",
        "CANCEL THIS MSG 221442Z DEC 2",
        "CANCEL THIS MSG 21442Z DEC 25.",
        "CANCEL THIS MSG*221442Z DEC 25.",
        "CANCEL THIS MSG ******",
        "CANCEL THIS MSG 221442 UTC NOE 25",
        "CANCEL THIS MSG 021000Z JAN 25.",
        "CANCEL THIS MSG 311200Z FEB 26.",
        "CANCEL THIS MSG 221442 DEC LT",
        "CANCEL THIS MSG ON COMPLETION.",
        "CANCEL THIS MSG 22 DEC 25 AT 20*0 UTC",
        "SELF CANCELLING AT 2218*4 UTC DEC",
        "CANCEL 221000Z TO 221400Z DEC FIRINGS",
        "CANCEL THIS MSG 221442Z DEC 25.|NAVAREA I 515/25|WRECK FOUND.",
    ] {
        let reading = read(&format!(
            "201200 UTC DEC 25|NAVAREA I 514/25|GUNNERY.|{order}"
        ));
        assert_eq!(
            (reading.expires, reading.cancels_itself),
            (None, false),
            "{order}"
        );
    }
}

#[test]
fn an_end_without_a_year_survives_the_new_year() {
    let text = "NAVAREA I 514/25\nGUNNERY.\nCANCEL THIS MSG 051000 UTC JAN.";
    for received in ["2025-12-28T00:00", "2026-01-02T00:00"] {
        assert_eq!(
            msi_text::read(text, Some(moment(received))).expires,
            Some(moment("2026-01-05T10:00"))
        );
    }
    assert_eq!(msi_text::read(text, None).expires, None);

    let restamped = msi_text::read(
        &format!("020800 UTC JAN\n{text}"),
        Some(moment("2026-01-02T08:10")),
    );
    assert_eq!(restamped.expires, Some(moment("2026-01-05T10:00")));
}

#[test]
fn one_item_does_not_end_its_bundle() {
    for text in [
        "NAVAREA XVI|NRO:12|IN FORCE:|2026 SERIE:004-009||NAVAREA XVI 004/26|WRECK 13-00S 078-00W||NAVAREA XVI 009/26|FIRING|CANCEL THIS MESSAGE 052100 UTC MAR 26",
        "NAVAREA XV.|MESSAGES IN FORCE:|YEAR 2026: 0004 - 0009.|NAVAREA XV 0009.|1.- FIRING.|2.- CANCEL THIS MESSAGE 052100 UTC MAR/26.",
        "AVISO 9|FIRING IN 14-00S 079-00W|CANCEL THIS MESSAGE 052100 UTC MAR 26|AVISO 4|WRECK 13-00S 078-00W",
    ] {
        let reading = read(text);
        assert_eq!(
            (reading.expires, reading.cancels_itself),
            (None, false),
            "{text}"
        );
    }
}

#[test]
fn an_end_may_be_a_statement() {
    for end in [
        "CANCEL THIS BROADCAST",
        "THIS WARNING WILL BE CANCELLED AT",
        "THIS MESSAGE IS VALID UNTIL",
    ] {
        let reading = read(&format!("NAVAREA X 9/26|SURVEY.|{end} 101200 UTC MAR 2026"));
        assert_eq!(reading.expires, Some(moment("2026-03-10T12:00")), "{end}");
    }
}
