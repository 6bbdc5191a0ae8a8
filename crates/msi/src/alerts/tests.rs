use jiff::Timestamp;

use super::AlertState::*;
use super::*;

fn at(seconds: i64) -> Now {
    Now::replaying(Timestamp::from_second(1_800_000_000 + seconds).unwrap())
}

fn distress() -> Alerts {
    let mut alerts = Alerts::default();
    alerts.raise_alarm(Alarm::Distress, "m1".into(), "MAYDAY RELAY", at(0));
    alerts
}

/// The state, revision and escalation of the first alert.
fn first(alerts: &Alerts) -> (AlertState, u8, u8) {
    let alert = &alerts.all()[0];
    (alert.state, alert.revision, alert.escalation)
}

#[test]
fn a1_the_alarm_never_clears_by_itself() {
    let mut alerts = distress();
    alerts.set_condition(AlertKind::Distress, "", None, at(1));
    for hour in 0..24 * 365 {
        alerts.tick(at(hour * 3600));
    }
    assert_eq!(alerts.latched().count(), 1);
    assert_eq!(alerts.acknowledge(1, at(40_000_000)).unwrap().state, Normal);
    assert_eq!(alerts.latched().count(), 0);
    assert_eq!(
        alerts.acknowledge(1, at(40_000_001)),
        Err(Refusal::NotActive)
    );
    alerts.tick(at(40_000_060));
    assert_eq!(alerts.all(), []);
}

#[test]
fn a2_silence_lasts_thirty_seconds_and_keeps_the_latch() {
    let mut alerts = distress();
    alerts.silence(1, at(10)).unwrap();
    alerts.silence(1, at(35)).unwrap();
    alerts.tick(at(39));
    assert_eq!(first(&alerts), (Silenced, 2, 0));
    assert_eq!(alerts.latched().count(), 1);
    alerts.tick(at(40));
    assert_eq!(first(&alerts), (Unacknowledged, 3, 0));
}

#[test]
fn a3_a_warning_escalates_within_five_minutes_and_its_counters_wrap_to_one() {
    let mut alerts = distress();
    let seen: Vec<_> = (1..=100)
        .map(|step| {
            alerts.tick(at(step * 299));
            first(&alerts)
        })
        .collect();
    assert_eq!(seen[0], (Unacknowledged, 2, 1));
    assert_eq!((seen[8].2, seen[9].2), (9, 1));
    assert_eq!((seen[97].1, seen[98].1), (99, 1));
}

#[test]
fn a3_a_caution_is_silent_and_follows_its_cause() {
    let mut alerts = Alerts::default();
    alerts.set_condition(AlertKind::Msi, "", Some("1 unread"), at(0));
    alerts.set_condition(AlertKind::Msi, "", Some("1 unread"), at(1));
    alerts.tick(at(1000));
    assert_eq!(first(&alerts), (Active, 1, 0));
    assert_eq!(alerts.acknowledge(1, at(1001)), Err(Refusal::Caution));
    assert_eq!(alerts.silence(1, at(1001)), Err(Refusal::Caution));
    alerts.set_condition(AlertKind::Msi, "", None, at(1002));
    assert_eq!(first(&alerts), (Normal, 2, 0));
}

#[test]
fn a_fault_that_comes_and_goes_waits_for_its_acknowledgement() {
    let mut alerts = Alerts::default();
    let set = |alerts: &mut Alerts, cause| {
        alerts.set_condition(AlertKind::LostFunction, "audio", cause, at(0))
    };
    set(&mut alerts, Some("gone"));
    set(&mut alerts, None);
    assert_eq!(first(&alerts).0, Rectified);
    set(&mut alerts, Some("gone"));
    assert_eq!(first(&alerts).0, Unacknowledged);
    assert_eq!(alerts.acknowledge(1, at(1)).unwrap().state, Active);
    set(&mut alerts, None);
    assert_eq!(first(&alerts), (Normal, 5, 0));
    assert_eq!(alerts.latched().count(), 0);
}

#[test]
fn each_message_has_its_own_alarm_and_distress_comes_first() {
    let mut alerts = Alerts::default();
    alerts.raise_alarm(Alarm::Urgency, "m1".into(), "", at(0));
    alerts.raise_alarm(Alarm::Urgency, "m2".into(), "", at(1));
    alerts.silence(2, at(2)).unwrap();
    alerts.raise_alarm(Alarm::Distress, "m2".into(), "", at(3));
    let all: Vec<_> = alerts
        .all()
        .into_iter()
        .map(|alert| (alert.instance, alert.title, alert.state))
        .collect();
    assert_eq!(
        all,
        [
            (2, "Distress Rx".into(), Unacknowledged),
            (1, "Urgency Rx".into(), Unacknowledged)
        ]
    );
}

#[test]
fn b5_a_silenced_alarm_sounds_after_a_restart() {
    let mut before = distress();
    before.silence(1, at(1)).unwrap();
    let mut after = Alerts::resume(before.latched().cloned().collect(), at(2));
    assert_eq!(first(&after), (Unacknowledged, 3, 0));
    after.raise_alarm(Alarm::Sar, "m2".into(), "", at(3));
    assert_eq!(after.all()[1].instance, 2);
}

#[test]
fn at_the_limit_the_oldest_urgency_makes_room_and_distress_stays() {
    let mut alerts = distress();
    for number in 2..=100 {
        alerts.raise_alarm(
            Alarm::Urgency,
            format!("m{number}").as_str().into(),
            "",
            at(number),
        );
    }
    let instances: Vec<_> = alerts.latched().map(|alert| alert.instance).collect();
    assert_eq!(
        (instances.len(), &instances[..2]),
        (MAX_ALARMS, [1, 3].as_slice())
    );
}
