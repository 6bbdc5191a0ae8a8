//! The ship's time and position against the board's clock (B12).

use jiff::{SignedDuration, Timestamp};

use super::Ship;

fn rmc(utc: Timestamp) -> String {
    utc.strftime("GPRMC,%H%M%S,A,5500.00,N,00300.00,E,12.0,90.0,%d%m%y,,,A")
        .to_string()
}

fn last_month() -> Timestamp {
    Timestamp::now() - SignedDuration::from_hours(30 * 24)
}

#[test]
fn b12_a_stale_zda_overrules_no_clock_and_raises_a_caution() {
    let ship = Ship::new("");
    ship.say(&last_month().strftime("GPZDA,%H%M%S,%d,%m,%Y,,").to_string());
    let alert = ship.daemon.wait_for_alert("Impaired func");
    assert!(alert.to_string().contains("disagree"), "{alert}");
    assert_eq!(ship.daemon.status()["time_source"], "system");
}

#[test]
fn b12_a_fix_overrules_the_system_clock_unless_that_is_synchronised() {
    let ship = Ship::new("");
    ship.say(&rmc(last_month()));
    ship.daemon
        .wait_for("the ship's time", |status| status["time_source"] == "ship");
    std::fs::write(ship.daemon.path("synchronized"), "").unwrap();
    ship.daemon.wait_for("the system's time", |status| {
        status["time_source"] == "system"
    });
    ship.say(&rmc(last_month()));
    ship.daemon.wait_for_alert("Impaired func");
    assert_eq!(ship.daemon.status()["time_source"], "system");
}

#[test]
fn b12_a_manual_fix_has_its_time_and_after_a_start_an_age_only_by_two_clocks() {
    let mut ship = Ship::new("");
    let zda = || {
        Timestamp::now()
            .strftime("GPZDA,%H%M%S,%d,%m,%Y,,")
            .to_string()
    };
    ship.say(&zda());
    ship.daemon
        .wait_for("the ship's time", |status| status["time_source"] == "ship");
    let earlier = Timestamp::now() - SignedDuration::from_hours(2);
    let at = earlier.strftime("%H:%M").to_string();
    let shown = ship
        .daemon
        .run(&["position", "55-00.0N 003-00.0E", "--at", &at]);
    assert!(shown.contains(&format!("{at} UTC")), "{shown}");

    ship.daemon.stop();
    ship.daemon.start();
    ship.wait_for_lines();
    assert_eq!(ship.daemon.status()["position"]["age_unknown"], true);
    ship.daemon.wait_for_alert("Doubtful pos");
    ship.say(&zda());
    let status = ship.daemon.wait_for("its age", |status| {
        status["position"]["age_unknown"] == false
    });
    assert!((7200..7500).contains(&status["position"]["age_s"].as_u64().unwrap()));
}
