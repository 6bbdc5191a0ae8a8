//! The wall clock jumps, and a year goes by.

use jiff::{SignedDuration, Timestamp};
use serde_json::Value;

use crate::rig::traffic::{area_warning, lasting, warning};
use crate::rig::{Daemon, FakeClock, Pty, wait_for};

const DAY: i64 = 24 * 3600;
const TERMINAL: &str = "[[egc]]\nport = '{dir}/terminal'";

fn started(tables: &str, monotonic_too: bool, offset: i64) -> (Daemon, Pty, FakeClock) {
    let mut daemon = Daemon::new(tables);
    let clock = FakeClock::install(&mut daemon, monotonic_too);
    clock.set_offset(offset);
    let terminal = Pty::plug(daemon.path("terminal"));
    daemon.start();
    daemon.wait_until_up("egc");
    (daemon, terminal, clock)
}

/// Waits until the daemon's timers have run with the clock `offset` seconds from the true time.
fn jump(daemon: &Daemon, clock: &FakeClock, offset: i64) {
    clock.set_offset(offset);
    let uptime = daemon.status()["uptime_s"].as_u64().unwrap();
    daemon.wait_for("the timers", |status| {
        status["uptime_s"].as_u64().unwrap() > uptime + 2
    });
}

#[test]
fn a_clock_that_starts_in_1970_and_jumps_ten_years_and_back_ends_nothing() {
    let (now, ten_years) = (Timestamp::now(), 3653 * DAY);
    let (mut daemon, terminal, clock) = started(TERMINAL, false, DAY - now.as_second());
    let forecast =
        "EXERCISE. HIGH SEAS FORECAST FOR METAREA I. WIND SOUTHWEST 4 OR 5, SEA MODERATE.";
    let traffic = area_warning(1, 1, &lasting(1, now, 2)) + &area_warning(2, 1, forecast);
    terminal.write(&traffic);
    assert!(
        daemon.wait_for_receptions(2)["time"]
            .as_str()
            .unwrap()
            .starts_with("1970")
    );

    for offset in [
        0,
        ten_years,
        0,
        -ten_years,
        DAY - now.as_second(),
        ten_years,
    ] {
        jump(&daemon, &clock, offset);
        assert_eq!(
            daemon.json(&["list"]).len(),
            2,
            "at an offset of {offset} s"
        );
    }
    daemon.stop();
    daemon.start();
    jump(&daemon, &clock, ten_years);
    let status = daemon.status();
    assert!(
        status["time"].as_str().unwrap()
            > (now + SignedDuration::from_secs(ten_years - DAY))
                .to_string()
                .as_str()
    );
    assert_eq!(status["time_confirmed"], false);
    terminal.write(&traffic);
    assert_eq!(
        daemon.wait_for_receptions(2)["counters"]["repeats"],
        2,
        "identities are remembered too"
    );
    assert_eq!(daemon.json(&["list"]).len(), 2);
}

#[test]
fn through_a_year_the_store_keeps_its_size_and_all_that_must_be_kept() {
    const EACH_WEEK: u32 = 30;
    let (daemon, terminal, clock) = started(&format!("store-limit-mb = 1\n{TERMINAL}"), true, 0);
    let start = Timestamp::now();
    let first = [
        lasting(1, start, 2),
        lasting(2, start, 400),
        lasting(3, start, 2),
    ];
    terminal.write(
        (1..)
            .zip(&first)
            .map(|(number, text)| area_warning(number, 1, text))
            .collect::<String>(),
    );
    daemon.wait_for_receptions(3);
    let find = |words: &str| daemon.json(&["list", "--all", "--search", words]).pop();
    let tagged = wait_for("the first message", || find(&warning(1)));
    daemon.run(&["keep", tagged["id"].as_str().unwrap()]);

    let mut count = 3;
    for week in 1..=52 {
        clock.set_offset(week * 7 * DAY);
        let now = start + SignedDuration::from_secs(week * 7 * DAY);
        for _ in 0..EACH_WEEK {
            count += 1;
            terminal.write(area_warning(count, 1, &lasting(count, now, 3)));
        }
        daemon.wait_for_receptions(count.into());
    }

    let fits = |status: &Value| {
        status["in_force"] == EACH_WEEK + 1 && status["store"]["bytes"].as_u64() <= Some(1_000_000)
    };
    assert!(
        !daemon.wait_for("the store to fit", fits)["alerts"]
            .to_string()
            .contains("Storage low")
    );
    assert_eq!(find(&warning(1)).unwrap()["state"], "expired");
    assert_eq!(find(&warning(2)).unwrap()["state"], "in-force");
    assert_eq!(find(&warning(3)), None);
    assert!(daemon.path("state/store.sqlite").metadata().unwrap().len() < 2_000_000);
}

#[test]
fn a_position_outlasts_a_power_cut_that_is_longer_than_the_gateway_has_run() {
    let (mut daemon, _terminal, clock) = started(TERMINAL, false, 0);
    daemon.run(&["position", "55-00.0N 003-00.0E"]);
    daemon.stop();
    clock.set_offset(2 * 3600);
    daemon.start();
    let position = &daemon.status()["position"];
    assert_eq!(position["lat"], 55.0);
    assert!(position["age_s"].as_u64() >= Some(2 * 3600 - 1));
}

#[test]
fn b12_after_days_switched_off_a_silent_warning_is_listed_behind_a_current_one() {
    let mut daemon = Daemon::new(
        "[[navtex]]\nport = '{dir}/navtex'\nfrequency-khz = 518\n[position]\nfixed = { lat = 55.0, lon = 3.0 }",
    );
    let clock = FakeClock::install(&mut daemon, false);
    let receiver = Pty::plug(daemon.path("navtex"));
    let hear = |daemon: &mut Daemon, text: &str| {
        daemon.start();
        daemon.wait_until_up("navtex");
        receiver.write(format!("ZCZC {text}\r\nNNNN\r\n"));
        daemon.wait_for_receptions(1);
    };
    clock.set_offset(-5 * DAY);
    hear(&mut daemon, "GA10\r\nWRECK IN 55-01.0N 003-00.0E");
    daemon.stop();
    clock.set_offset(0);
    std::fs::write(daemon.path("synchronized"), "").unwrap();
    hear(&mut daemon, "GA11\r\nBUOY ADRIFT IN 57-00.0N 003-00.0E");
    let listed = wait_for("the older one to go behind", || {
        Some(daemon.json(&["list"])).filter(|listed| listed[1]["no_longer_heard"] == true)
    });
    assert_eq!(
        (&listed[1]["state"], &listed[1]["navtex"]["serial"]),
        (&"in-force".into(), &10.into())
    );
    assert!(daemon.run(&["list"]).contains("not heard"));
}
