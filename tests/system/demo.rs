//! `msigate demo`.

use crate::rig::Broker;
use crate::rig::{msigate, stdout};

fn demo(arguments: &[&str]) -> String {
    stdout(
        msigate()
            .args(["demo", "--once"])
            .args(arguments)
            .output()
            .unwrap(),
    )
}

#[test]
fn it_shows_a_warning_a_repeat_a_filtered_warning_and_the_alarm_with_no_broker() {
    let printed = demo(&[]);
    let mut rest = printed.as_str();
    for expected in [
        "http://127.0.0.1:",
        "DANGEROUS WRECK IN 54-52.4N 002-18.6E",
        "SEISMIC SURVEY",
        "Repeat suppressed",
        "Filtered. Held back",
        "MAYDAY RELAY",
        "ALARM: Distress Rx",
        "3 passed on, 1 held back, 0 improved, 1 repeats suppressed",
    ] {
        rest = rest
            .split_once(expected)
            .unwrap_or_else(|| panic!("no {expected:?} in its place:\n{printed}"))
            .1;
    }
}

#[test]
fn it_publishes_to_a_broker_when_given_one() {
    let broker = Broker::start();
    let office = broker.subscribe("msi/demo/#");
    demo(&["--mqtt", &broker.url()]);
    office.catch_up();
    let events = office.events();
    let priorities: Vec<_> = events
        .iter()
        .map(|event| &event["message"]["priority"])
        .collect();
    assert_eq!(priorities, ["safety", "safety", "distress"]);
    assert!(events.iter().all(|event| {
        event["message"]["text"]
            .as_str()
            .unwrap()
            .contains("EXERCISE")
    }));
}
