//! When a warning applies.

use crate::{moment, read};

/// Each period as `03-05T06:00..03-07T15:00`, with `d` after it if it has daily hours.
fn periods(times: &str) -> String {
    let reading = read(&format!(
        "021200 UTC MAR 26|NAVAREA I 12/26|FIRING {times} IN AREA BOUNDED BY 54N 003E, 54N 004E, 55N 004E."
    ));
    let short = |moment: Option<jiff::Timestamp>| {
        moment.map_or(String::new(), |moment| moment.to_string()[5..16].to_owned())
    };
    let periods = reading.periods.iter().map(|period| {
        format!(
            "{}..{}{}",
            short(period.start),
            short(period.end),
            if period.daily.is_some() { "d" } else { "" }
        )
    });
    periods.collect::<Vec<_>>().join(" ")
}

#[test]
fn days_and_hours_are_read_in_each_order() {
    for (times, expected) in [
        ("050600Z TO 071500Z MAR", "03-05T06:00..03-07T15:00"),
        ("050600-071500 UTC MAR 26", "03-05T06:00..03-07T15:00"),
        (
            "FROM 0600 UTC ON 05.03.2026 TO 1500 UTC ON 07.03.2026",
            "03-05T06:00..03-07T15:00",
        ),
        (
            "0600Z TO 1500Z DAILY 05 THRU 07 MAR",
            "03-05T06:00..03-07T15:00d",
        ),
        (
            "05 TO 07 MAR, BETWEEN 0600 HRS AND 1500 HRS UTC",
            "03-05T06:00..03-07T15:00d",
        ),
        (
            "DU 5 AU 7 MARS DE 06H00 A 15H00 UTC, NAVIGUER AVEC PRUDENCE",
            "03-05T06:00..03-07T15:00d",
        ),
        ("05 ПО 07 МАРТ 0600 ДО 1500", "03-05T06:00..03-07T15:00d"),
        ("MAR 5 TO MAR 7", "03-05T00:00..03-08T00:00"),
        ("30 TO 02 APR", "03-30T00:00..04-03T00:00"),
        (
            "2200Z TO 0400Z COMMENCING DAILY 05 AND 09 MAR",
            "03-05T22:00..03-06T04:00 03-09T22:00..03-10T04:00",
        ),
        (
            "05 MAR 0600 TO 0800 UTC AND 06 MAR 1000 TO 1200 UTC",
            "03-05T06:00..03-05T08:00 03-06T10:00..03-06T12:00",
        ),
        (
            "050600Z TO 050800Z MAR, ALTERNATE 0700Z TO 0900Z DAILY 06 THRU 08 MAR",
            "03-05T06:00..03-05T08:00 03-06T07:00..03-08T09:00d",
        ),
        (
            "DAYS 05-06-09 MAR",
            "03-05T00:00..03-06T00:00 03-06T00:00..03-07T00:00 03-09T00:00..03-10T00:00",
        ),
        ("UNTIL 071500Z MAR", "..03-07T15:00"),
        ("05 MAR UNTIL FURTHER NOTICE", "03-05T00:00.."),
    ] {
        assert_eq!(periods(times), expected, "{times}");
    }
}

#[test]
fn times_that_are_not_all_understood_give_no_period() {
    for times in [
        "05 TO 07 MAR 0600 TO 1500",
        "05 TO 07 MAR 0600 TO 1500 LT",
        "05 TO 07 MAR AND EVERY MONDAY",
        "05 TO 0* MAR",
        "050600Z TO 0715Z MAR AND 09",
        "071500Z TO 050600Z TO 090000Z MAR",
        "0600Z TO 1500Z",
        "SUSPENDED 050600Z TO 071500Z MAR",
        "EXCEPT 050600Z TO 071500Z MAR",
        "05 MAR AND THE TWO DAYS AFTER",
        "05 MAR FOR THREE WEEKS",
        "WILL END 07 MAR",
        "0600Z TO 1500Z 05 TO 07 MAR AND AFTER DARK",
        "NEAR 54-00N 003-00E. BLASTING WILL TAKE PLACE 050600Z TO 050700Z MAR",
        "05 TO 07 FEB",
        "05 TO 07 MAR.|CANCEL THIS MSG 201200Z MAR 26.|",
    ] {
        assert_eq!(periods(times), "", "{times}");
    }
    assert_eq!(
        read("WRECK SEEN FROM 05 TO 07 MAR IN 54-00N 003-00E").periods,
        []
    );
}

#[test]
fn a_warning_applies_only_in_its_hours() {
    let reading = read("FIRING 2200Z TO 0400Z DAILY 05 TO 07 MAR");
    for (minute, applies) in [
        ("05T21:59", false),
        ("05T22:00", true),
        ("06T03:00", true),
        ("06T12:00", false),
        ("08T04:00", true),
        ("08T23:00", false),
    ] {
        assert_eq!(
            reading.applies_at(moment(&format!("2026-03-{minute}"))),
            Some(applies),
            "{minute}"
        );
    }
    assert_eq!(read("FIRING").applies_at(moment("2026-03-05T00:00")), None);
}
