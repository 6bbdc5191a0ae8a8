use super::*;

const HOUR: i64 = 3600;
const TEN_YEARS: i64 = 3653 * 24 * HOUR;

fn utc(seconds: i64) -> Timestamp {
    Timestamp::from_second(1_800_000_000 + seconds).unwrap()
}

fn pass(clock: &mut Clock, seconds: i64, system: Timestamp) -> Now {
    clock.advance(Duration::from_secs(seconds as u64), system)
}

fn started() -> Clock {
    let mut clock = Clock::default();
    assert_eq!(pass(&mut clock, 0, utc(0)).not_before, Some(utc(0)));
    clock
}

#[test]
fn a_jump_of_ten_years_and_back_proves_nothing() {
    let mut clock = started();
    for hour in 1..=100 {
        let now = pass(&mut clock, HOUR, utc(TEN_YEARS + hour * HOUR));
        assert_eq!(now.not_before, Some(utc(hour * HOUR)));
    }
    let now = pass(&mut clock, HOUR, utc(101 * HOUR));
    assert_eq!(
        (now.utc, now.not_before),
        (utc(101 * HOUR), Some(utc(101 * HOUR)))
    );
    assert_eq!(now.running.as_secs(), 101 * 3600);
}

#[test]
fn a_start_in_1970_carries_on_from_the_stored_time_and_ends_nothing() {
    let stored = serde_json::to_string(&started()).unwrap();
    let mut clock: Clock = serde_json::from_str(&stored).unwrap();
    let now = pass(&mut clock, 5, Timestamp::UNIX_EPOCH);
    assert_eq!((now.utc, now.not_before), (utc(5), None));

    clock.set_ship_time(utc(50 * HOUR));
    let now = pass(&mut clock, 0, Timestamp::UNIX_EPOCH);
    assert_eq!((now.utc, now.not_before), (utc(50 * HOUR), Some(utc(5))));
    clock.note_issued(utc(49 * HOUR));
    assert_eq!(
        pass(&mut clock, 0, Timestamp::UNIX_EPOCH).not_before,
        Some(utc(49 * HOUR))
    );
}

#[test]
fn two_clocks_that_agree_are_believed() {
    let mut clock = started();
    clock.set_ship_time(utc(900 * HOUR));
    assert_eq!(pass(&mut clock, 0, utc(0)).not_before, Some(utc(0)));
    assert_eq!(
        pass(&mut clock, 0, utc(900 * HOUR - 3)).not_before,
        Some(utc(900 * HOUR))
    );
}

#[test]
fn a_damaged_time_of_issue_proves_no_more_than_the_clock_shows() {
    let mut clock = started();
    clock.note_issued(utc(TEN_YEARS));
    assert_eq!(pass(&mut clock, 1, utc(TEN_YEARS)).not_before, Some(utc(1)));
}

#[test]
fn a_modest_step_is_believed_after_a_steady_day() {
    let mut clock = started();
    pass(&mut clock, 0, utc(72 * HOUR));
    assert_eq!(
        pass(&mut clock, 23 * HOUR, utc(95 * HOUR)).not_before,
        Some(utc(23 * HOUR))
    );
    assert_eq!(
        pass(&mut clock, HOUR, utc(96 * HOUR)).not_before,
        Some(utc(96 * HOUR))
    );
}

/// A clock whose ship gave the time once, at 0, when the system's said `system`.
fn adrift(system: Timestamp) -> Clock {
    let mut clock = Clock::default();
    clock.set_ship_time(utc(0));
    assert_eq!(pass(&mut clock, 0, system).utc, utc(0));
    clock
}

#[test]
fn when_the_ship_falls_silent_a_system_clock_that_agrees_takes_over() {
    let mut clock = adrift(utc(5));
    assert_eq!(pass(&mut clock, 60, utc(65)).utc, utc(60));
    assert_eq!(pass(&mut clock, HOUR, utc(HOUR + 65)).utc, utc(HOUR + 65));
    assert!(!clock.follows_ship());
}

#[test]
fn the_ships_last_time_outlasts_a_wrong_system_clock_until_that_is_set() {
    const YEAR: i64 = 365 * 24 * HOUR;
    for wrong in [-1_800_000_000, -50 * HOUR, TEN_YEARS] {
        let mut clock = adrift(utc(wrong));
        assert_eq!(pass(&mut clock, YEAR, utc(wrong + YEAR)).utc, utc(YEAR));
        let set = pass(&mut clock, 0, utc(YEAR + HOUR / 2));
        assert_eq!(
            (set.utc, set.not_before),
            (utc(YEAR + HOUR / 2), Some(utc(YEAR)))
        );
    }
}

#[test]
fn a_rolled_over_week_number_is_no_time() {
    let mut clock = started();
    clock.set_ship_time(utc(-1024 * 7 * 24 * HOUR));
    assert_eq!(pass(&mut clock, 1, utc(1)).utc, utc(1));
    assert!(!clock.follows_ship());
}

#[test]
fn b12_a_stale_time_without_a_fix_is_not_taken_and_raises_a_doubt() {
    let mut clock = started();
    for second in 1..100 {
        clock.offer_ship_time(utc(-50 * HOUR));
        assert_eq!(
            pass(&mut clock, 1, utc(second)).not_before,
            Some(utc(second))
        );
    }
    assert!(clock.disagreement().is_some());
    pass(&mut clock, HOUR, utc(HOUR + 99));
    assert_eq!(clock.disagreement(), None);
}

#[test]
fn b12_a_time_that_runs_overrules_the_system_clock_unless_that_is_synchronised() {
    for (synchronised, shown) in [(false, -50 * HOUR), (true, 0)] {
        let mut clock = started();
        clock.set_synchronised(synchronised);
        for second in 0..10 {
            pass(&mut clock, 1, utc(second));
            clock.offer_ship_time(utc(second - 50 * HOUR));
        }
        clock.set_ship_time(utc(10 - 50 * HOUR));
        assert_eq!(pass(&mut clock, 0, utc(10)).utc, utc(shown + 10));
        assert!(clock.disagreement().is_some());
    }
}

#[test]
fn b12_two_talkers_that_differ_do_not_take_turns() {
    let mut clock = started();
    for second in 1..2000 {
        clock.set_ship_time(utc(second));
        clock.set_ship_time(utc(second - 50 * HOUR));
        let now = pass(&mut clock, 1, utc(second + 1));
        assert!(second < 3 || now.utc == utc(second + 1), "{second}");
    }
    assert!(clock.disagreement().is_some());
}

#[test]
fn b12_messages_settle_a_disagreement_or_show_a_slow_clock() {
    let mut clock = adrift(utc(-900 * HOUR));
    assert!(clock.disagreement().is_some());
    clock.note_issued(utc(-HOUR));
    assert_eq!(clock.disagreement(), None);

    let mut clock = started();
    for count in 1..=3 {
        assert_eq!(clock.disagreement(), None);
        clock.note_issued(utc(900 * HOUR + count));
    }
    assert!(clock.disagreement().is_some());
    let now = pass(&mut clock, 0, utc(0));
    assert_eq!(
        (now.not_before, now.date_of(now.running)),
        (Some(utc(0)), Some(utc(900 * HOUR + 1)))
    );
}
