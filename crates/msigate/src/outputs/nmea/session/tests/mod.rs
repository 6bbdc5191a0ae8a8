//! A session on a simulated clock, with the real alert state machine behind it.

mod alerts;
mod line;
mod messages;

use std::collections::VecDeque;

use msi::{Alarm, Alerts, Now};

use super::*;
use crate::samples::received;

const SERIAL: &str = "port = '/dev/ttyS0'";

struct Bench {
    session: Session,
    alerts: Alerts,
    elapsed: Duration,
    /// What waits in the log.
    backlog: VecDeque<Delivery>,
    /// Each write, with its time in seconds.
    written: Vec<(f64, String)>,
    /// Every action that the bench does not carry out.
    actions: Vec<Action>,
}

impl Bench {
    fn new(table: &str) -> Self {
        let text = format!("[gateway]\nid = 'test'\n[[nmea]]\n{table}");
        let mut config = crate::config::Config::from_text(&text, "msigate.toml".as_ref()).unwrap();
        Self {
            session: Session::new(config.nmea.remove(0)),
            alerts: Alerts::default(),
            elapsed: Duration::ZERO,
            backlog: VecDeque::new(),
            written: Vec::new(),
            actions: Vec::new(),
        }
    }

    /// A serial port at 4800 baud with more `keys`, whose first heartbeat has gone.
    fn serial(keys: &str) -> Self {
        let mut bench = Self::new(&format!("{SERIAL}\n{keys}"));
        bench.run(1.0);
        bench
    }

    fn now(&self) -> Now {
        Now::replaying(received().utc + self.elapsed)
    }

    fn raise(&mut self, alarm: Alarm, delivery: &Delivery) {
        self.alerts
            .raise_alarm(alarm, delivery.message.id.clone(), "quote", self.now());
    }

    fn set(&mut self, kind: msi::AlertKind, cause: Option<&str>) {
        self.alerts.set_condition(kind, "", cause, self.now());
    }

    /// Says `body` to the port, and returns what it sends in the next second.
    fn say(&mut self, body: &str) -> Vec<String> {
        self.hear(&format!("${}", with_checksum(body)));
        self.run(1.0)
    }

    fn hear(&mut self, line: &str) {
        self.session.hear(Ok(line.into()), self.now());
    }

    /// Lets time pass as the task would, and returns what was sent, without `$` and checksum.
    fn run(&mut self, seconds: f64) -> Vec<String> {
        let (end, first) = (
            self.elapsed + Duration::from_secs_f64(seconds),
            self.written.len(),
        );
        while self.elapsed < end {
            let now = self.now();
            self.session.tick(now.running);
            self.act();
            self.alerts.tick(now);
            self.session.set_alerts(self.alerts.all());
            let under_way = self.session.under_way();
            let overtakes = |next: &mut Delivery| {
                let priority = next.message.priority;
                under_way.is_none_or(|busy| priority > busy.max(Priority::Safety))
            };
            self.backlog
                .make_contiguous()
                .sort_by_key(|next| std::cmp::Reverse(next.message.priority));
            if let Some(delivery) = self.backlog.pop_front_if(overtakes) {
                self.session.deliver(delivery);
                continue;
            }
            match self.session.wait(now.running).unwrap_or(Duration::MAX) {
                Duration::ZERO => self.session.step(now.running),
                wait => self.elapsed += wait.min(Duration::from_secs(1)).min(end - self.elapsed),
            }
        }
        let body = |(_, line): &(f64, String)| {
            line[line.find('$').unwrap() + 1..line.len() - 5].to_owned()
        };
        self.written[first..].iter().map(body).collect()
    }

    fn act(&mut self) {
        for action in self.session.take_actions() {
            match action {
                Action::Write(line, None) => self.written.push((self.elapsed.as_secs_f64(), line)),
                Action::Silence(instance) => self.alerts.silence(instance, self.now()).unwrap(),
                Action::Acknowledge(instance) => {
                    _ = self.alerts.acknowledge(instance, self.now()).unwrap()
                }
                action => self.actions.push(action),
            }
        }
    }

    fn times_of(&self, text: &str) -> Vec<f64> {
        let matching = self.written.iter().filter(|(_, line)| line.contains(text));
        matching.map(|(time, _)| *time).collect()
    }

    fn delivered(&self) -> usize {
        self.actions
            .iter()
            .filter(|action| matches!(action, Action::Delivered(_)))
            .count()
    }
}

fn with_checksum(body: &str) -> String {
    format!(
        "{body}*{:02X}",
        body.bytes().fold(0, |sum, byte| sum ^ byte)
    )
}

/// The fields at `places` of each sentence that starts with `start`, joined by commas.
fn fields(sentences: &[String], start: &str, places: &[usize]) -> Vec<String> {
    let pick = |sentence: &String| {
        let all: Vec<_> = sentence.split(',').collect();
        places
            .iter()
            .map(|&place| all[place])
            .collect::<Vec<_>>()
            .join(",")
    };
    sentences
        .iter()
        .filter(|sentence| sentence.starts_with(start))
        .map(pick)
        .collect()
}
