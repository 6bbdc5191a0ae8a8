//! The fuzz target of what a bridge says to a port.

use std::sync::LazyLock;
use std::time::Duration;

use iec61162::{Line, Lines};
use msi::{Alarm, AlertKind, Alerts, Now};

use super::Config;
use super::config::AlertFormat;
use super::requests::RequestHandler;
use super::session::{Action, Session};
use crate::fuzz::{alarmed_gateway, config_with, with_checksums};
use crate::samples::received;

/// The most steps after one line, which is enough for every answer to it.
const STEPS: usize = 40;
/// With `$` and the line's end.
const LONGEST_SENTENCE: usize = 82;

/// None of these is opened.
static PORTS: LazyLock<crate::config::Config> = LazyLock::new(|| {
    config_with(
        "[[nmea]]\nport = '/dev/ttyS0'\nobey-nrm-reports = true\n\
         [[nmea]]\nport = '/dev/ttyS1'\nalerts = 'legacy'\nallow-ack = true\n\
         [[nmea]]\nport = '/dev/ttyS2'\ncommands = false\nposition = false\n\
         [[nmea]]\nport = 'udp:127.0.0.1:60002'\nsource-number = 1\n\
         [[printer]]\nport = '/dev/ttyS3'",
    )
});

/// The first byte chooses the port, and the rest is said to it while an alarm sounds and a function is lost.
pub fn bridge(input: &[u8]) -> bool {
    let Some((&choice, said)) = input.split_first() else {
        return false;
    };
    let index = usize::from(choice) % PORTS.nmea.len();
    let config = &PORTS.nmea[index];
    let gateway = alarmed_gateway(&PORTS, Vec::new()).0;
    gateway.set_condition(AlertKind::LostFunction, "navtex", Some("no audio"));
    let selections = gateway.selections();
    let mut session = Session::new(config.clone());
    let mut requests = RequestHandler::new(
        gateway.clone(),
        Some(config.name(index)),
        vec![PORTS.printer[0].name(0)],
    );
    let (mut elapsed, mut understood) = (Duration::ZERO, true);
    for line in Lines::default().push(&with_checksums(said)) {
        session.set_alerts(gateway.alerts().borrow().clone());
        session.hear(line, at(elapsed));
        for _ in 0..STEPS {
            for action in session.take_actions() {
                match action {
                    Action::Write(sentence, _) => assert_is_sound(&sentence),
                    Action::Silence(instance) if config.commands => _ = gateway.silence(instance),
                    Action::Acknowledge(instance) if config.commands => {
                        _ = gateway.acknowledge(instance, "fuzz")
                    }
                    Action::Position(position) if config.position => {
                        gateway.set_ship_position(position)
                    }
                    Action::FixTime(utc) if config.position => gateway.set_ship_time(utc),
                    Action::Utc(utc) if config.position => gateway.offer_ship_time(utc),
                    Action::Serve(request, asker) => requests.take(request, &asker, &mut session),
                    Action::Damage(_) => understood = false,
                    Action::Delivered(_) | Action::PanelLost(_) => {}
                    other => panic!("this port may not {other:?}"),
                }
            }
            if requests.has_work() {
                requests.work(&mut session);
            } else if !step(&mut session, &mut elapsed) {
                break;
            }
        }
    }
    assert!(
        config.allow_ack || gateway.status().alarm,
        "the alarm was released (A2)"
    );
    assert!(config.commands || gateway.selections() == selections);
    understood
}

/// Whatever names a table that passed gives its talker and its alerts, they make sound sentences.
pub(crate) fn assert_can_talk(config: &Config) {
    let mut alerts = Alerts::default();
    for (alarm, id) in [(Alarm::Distress, "1"), (Alarm::Urgency, "2")] {
        alerts.raise_alarm(alarm, id.into(), "quote", received());
    }
    alerts.set_condition(AlertKind::LostFunction, "", Some("no audio"), received());
    let (mut session, mut elapsed) = (Session::new(config.clone()), Duration::ZERO);
    session.set_alerts(alerts.all());
    (0..STEPS).all(|_| step(&mut session, &mut elapsed));
    let actions = session.take_actions();
    assert!(!actions.is_empty() || config.alerts() == AlertFormat::None);
    for action in actions {
        if let Action::Write(sentence, _) = action {
            assert_is_sound(&sentence);
        }
    }
}

fn at(elapsed: Duration) -> Now {
    Now::replaying(received().utc + elapsed)
}

/// Lets the session write, unless it has nothing to say for seconds.
fn step(session: &mut Session, elapsed: &mut Duration) -> bool {
    let soon = |wait: &Duration| wait.as_secs() < 5;
    let Some(wait) = session.wait(at(*elapsed).running).filter(soon) else {
        return false;
    };
    *elapsed += wait;
    session.tick(at(*elapsed).running);
    session.step(at(*elapsed).running);
    true
}

fn assert_is_sound(written: &str) {
    let sentence = &written[written.find('$').unwrap()..];
    let body = sentence[1..].strip_suffix("\r\n").unwrap();
    let plain = |c: char| (' '..='}').contains(&c) && !"$!\\".contains(c);
    assert!(
        sentence.len() <= LONGEST_SENTENCE && body.chars().all(plain),
        "{written:?}"
    );
    Line::parse(written)
        .and_then(|line| line.sentence())
        .expect(written);
}
