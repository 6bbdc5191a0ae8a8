//! The order of jobs, with the test in the place of the threads.

use msi::{Address, EgcHeader, Header, Priority, Reception};

use super::*;
use crate::{FilterSettings, Gateway, Settings};

fn gateway() -> Gateway {
    let settings = Settings {
        id: "test".into(),
        state_dir: "unused".into(),
        store_limit_mb: 500,
    };
    let gateway = Gateway::in_memory(&settings, FilterSettings::default(), Vec::new());
    gateway.state().jobs.set_has_threads(true);
    gateway
}

fn receive(gateway: &Gateway, sequence: u32, priority: Priority, lines: usize) {
    let mut header = EgcHeader::default();
    (header.sequence, header.priority, header.address) =
        (Some(sequence), Some(priority), Address::AllShips);
    let mut random = fastrand::Rng::with_seed(sequence.into());
    let name: String = (0..30).map(|_| random.uppercase()).collect();
    let text = format!("EXERCISE {sequence} {name}.\n").repeat(lines);
    gateway.change(|state, now| {
        state.receive("egc", Reception::new(Header::Egc(header), text, true), now)
    });
}

/// Runs the waiting jobs on a copy, and does something else before they are finished.
fn run_jobs(gateway: &Gateway, meanwhile: impl FnOnce()) {
    let jobs = gateway.state().jobs.start();
    let mut copy = gateway.state().tracker.copy();
    let mut done = jobs.iter().map(|job| job.run(&mut copy.0)).collect();
    meanwhile();
    gateway.change(|state, now| state.finish_jobs(&mut copy, &mut done, now));
}

fn try_long_text(gateway: &Gateway) {
    let job = gateway.state().jobs.untried().unwrap();
    let (tracker, version) = gateway.state().tracker.copy();
    gateway.change(|state, now| state.finish_trial(version, job.try_alarm(&tracker), now));
}

#[test]
fn b4_an_alarm_overtakes_a_job_under_way_and_neither_is_lost_or_done_twice() {
    let gateway = gateway();
    receive(&gateway, 1, Priority::Safety, 100);
    try_long_text(&gateway);
    run_jobs(&gateway, || {
        receive(&gateway, 2, Priority::Distress, 1);
        assert!(gateway.status().alarm);
        gateway.acknowledge_all("the test");
        // A repeat waits its turn.
        receive(&gateway, 2, Priority::Distress, 1);
    });
    assert_eq!(gateway.status().counters.receptions, 1);
    run_jobs(&gateway, || {});
    let status = gateway.status();
    assert_eq!(
        (
            status.in_force,
            status.unread,
            status.counters.repeats,
            status.alarm
        ),
        (2, 1, 1, false)
    );
    assert!(!gateway.state().is_busy());
}

#[test]
fn b4_a_long_text_that_raises_the_alarm_overtakes_too() {
    let gateway = gateway();
    receive(&gateway, 1, Priority::Safety, 100);
    receive(&gateway, 2, Priority::Urgency, 100);
    (0..2).for_each(|_| try_long_text(&gateway));
    let status = gateway.status();
    assert_eq!((status.alarm, status.in_force), (true, 1));
    run_jobs(&gateway, || {});
    assert_eq!(gateway.status().counters.passed, 2);
}

#[test]
fn a_flood_of_alarms_does_not_stop_other_messages_for_good() {
    let gateway = gateway();
    receive(&gateway, 100, Priority::Safety, 100);
    try_long_text(&gateway);
    for sequence in 0..=MOST_OVERTAKINGS {
        run_jobs(&gateway, || {
            receive(&gateway, sequence, Priority::Distress, 1)
        });
    }
    assert!(
        gateway
            .state()
            .tracker
            .records()
            .any(|record| record.message.priority == Priority::Safety)
    );
    run_jobs(&gateway, || {});
    assert_eq!(
        gateway.state().alerts.latched().count(),
        MOST_OVERTAKINGS as usize + 1
    );
}

#[test]
fn what_waits_is_bounded_for_each_receiver() {
    let gateway = gateway();
    receive(&gateway, 1, Priority::Safety, 100);
    (0..100).for_each(|_| gateway.tick());
    assert_eq!(gateway.state().jobs.waiting.len(), 2);
    (2..8).for_each(|sequence| receive(&gateway, sequence, Priority::Safety, 2000));
    let state = gateway.state();
    assert!(!state.jobs.has_room_for("egc") && state.jobs.has_room_for("navtex"));
}
