//! One port's side of the talk with a bridge. It does no I/O and reads no clock: it is told what
//! happens, and leaves [`Action`]s for the task to carry out.

mod commands;
#[cfg(test)]
mod tests;

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::time::Duration;

use iec61162::{Nrm, Source, Talker, Written};
use jiff::Timestamp;
use msi::{Alert, AlertClass, Message, MessageId, Path, Position, Priority};
use msigate_core::Delivery;
use msigate_net::port::InDoubt;

use super::alerts::{CYCLE, Reporter};
use super::config::{AlertFormat, Config};
use super::messages::MessageEncoder;
use super::outbox::{Opening, Outbox, Outgoing, Sending};
use super::panel::Panel;

/// The most replies that wait for the line. Further ones are dropped.
const MAX_REPLIES: usize = 64;

/// What a bridge asks for that takes the gateway's selections or messages to answer.
#[derive(Debug, PartialEq)]
pub(super) enum Request {
    /// Report every mask.
    Masks,
    SetMask(Nrm),
    /// Send the NAVTEX messages in force that match a mask.
    Stored(Nrm),
    /// Send the distress relays in force.
    Distress,
    Message(MessageId),
}

/// What the task is to do for a session.
#[derive(Debug, PartialEq)]
pub(super) enum Action {
    Write(String, Option<SocketAddr>),
    Delivered(Delivery),
    Position(Position),
    /// The time of a valid fix, and a time that came without one.
    FixTime(Timestamp),
    Utc(Timestamp),
    /// By instance, as is the next.
    Silence(u32),
    Acknowledge(u32),
    /// It needs the selections or the messages, and comes with the talker that asked.
    Serve(Request, String),
    /// Why the alert panel counts as lost, or none now that it is back.
    PanelLost(Option<String>),
    Damage(iec61162::Error),
}

pub(super) struct Session {
    config: Config,
    encoder: MessageEncoder,
    reporter: Reporter,
    outbox: Outbox,
    panel: Panel,
    /// Each with whether it belongs to alert management.
    replies: VecDeque<(Vec<Written>, bool)>,
    /// One for each of our talkers on an IEC 61162-450 network, else none.
    sources: Vec<Source>,
    cycle_due: Duration,
    in_doubt: InDoubt<Delivery>,
    actions: Vec<Action>,
}

impl Session {
    pub(super) fn new(config: Config) -> Self {
        let sources = config.source_number().map(|number| {
            [config.talker, Talker::NAVTEX, Talker::SATELLITE]
                .map(|talker| Source::new(talker, number))
        });
        Self {
            encoder: MessageEncoder::new(config.messages()),
            reporter: Reporter::new(&config),
            outbox: Outbox::new(config.bits_per_second()),
            panel: Panel::default(),
            replies: VecDeque::new(),
            sources: sources.into_iter().flatten().collect(),
            cycle_due: Duration::ZERO,
            in_doubt: InDoubt::on(&config.port),
            actions: Vec::new(),
            config,
        }
    }

    pub(super) fn take_actions(&mut self) -> Vec<Action> {
        std::mem::take(&mut self.actions)
    }

    /// A new listener knows nothing.
    pub(super) fn joined(&mut self) {
        self.cycle_due = Duration::ZERO;
        self.reporter.repeat_all();
        self.outbox.repeat_once();
    }

    /// Nobody listens any more.
    pub(super) fn deserted(&mut self, broken: bool, now: Duration) {
        self.replies.clear();
        self.outbox.start_over();
        if broken {
            self.repeat_lost(Duration::ZERO, now);
        }
        self.in_doubt.clear();
    }

    /// A connection has broken, and the oldest of the others has been there for `attended_for`.
    pub(super) fn repeat_lost(&mut self, attended_for: Duration, now: Duration) {
        for delivery in self.in_doubt.lost(attended_for, now) {
            self.deliver(delivery);
        }
    }

    pub(super) fn set_alerts(&mut self, alerts: Vec<Alert>) {
        self.reporter.set(alerts);
    }

    /// The highest priority among the messages that it has been given and has not sent.
    pub(super) fn under_way(&self) -> Option<Priority> {
        self.outbox.under_way()
    }

    pub(super) fn deliver(&mut self, delivery: Delivery) {
        let sentences = self.encoder.event(&delivery);
        if sentences.is_empty() {
            return self.actions.push(Action::Delivered(delivery));
        }
        self.outbox
            .push(&delivery.message, Some(delivery.clone()), sentences);
    }

    /// Sends a message that was asked for, by the `preferred` path if it came by both.
    pub(super) fn recall(&mut self, message: &Message, preferred: Path) {
        let sentences = self.encoder.recall(message, preferred);
        if !sentences.is_empty() {
            self.outbox.push(message, None, sentences);
        }
    }

    pub(super) fn reply(&mut self, sentence: Written) {
        self.queue_reply(vec![sentence], false);
    }

    fn queue_reply(&mut self, sentences: Vec<Written>, is_alert: bool) {
        if self.replies.len() < MAX_REPLIES {
            self.replies.push_back((sentences, is_alert));
        }
    }

    /// Runs the timer that needs no line. Once a second is often enough.
    pub(super) fn tick(&mut self, now: Duration) {
        if let Some(cause) = self.panel.check(now) {
            self.panel_lost(cause);
        }
    }

    fn panel_lost(&mut self, cause: &str) {
        let cause = format!("{} {cause}", self.config.panel);
        self.actions.push(Action::PanelLost(Some(cause)));
    }

    /// How long until [`Self::step`] has something to do, if nothing else happens first.
    pub(super) fn wait(&self, now: Duration) -> Option<Duration> {
        let idle =
            self.outbox.is_empty() && self.replies.is_empty() && self.reporter.waiting().is_none();
        let work_in = if idle {
            self.cycle_due_in(now)?
        } else {
            Duration::ZERO
        };
        Some(work_in.max(self.outbox.pace.wait(now)))
    }

    fn cycle_due_in(&self, now: Duration) -> Option<Duration> {
        (self.config.alerts() != AlertFormat::None).then(|| self.cycle_due.saturating_sub(now))
    }

    /// Writes the next sentence. Call it once the wait is over and the last write has been taken.
    pub(super) fn step(&mut self, now: Duration) {
        // The log gets its turn before the next message begins, as it may hold a more urgent one.
        if let Some(job) = self.outbox.take_finished() {
            return self.finish(job, now);
        }
        self.admit_notice(now);
        if let Some(outgoing) = self.outbox.next(now) {
            let elsewhere = self.config.alert_group.filter(|_| outgoing.is_alert);
            let bytes = self.frame(outgoing);
            self.actions.push(Action::Write(bytes, elsewhere));
        }
    }

    fn admit_notice(&mut self, now: Duration) {
        let opening = self.outbox.opening();
        if opening == Opening::Nothing {
            return;
        }
        let due_in = self.cycle_due_in(now);
        let alert = self.reporter.waiting();
        let warning = alert == Some(AlertClass::Warning);
        if due_in.is_some_and(|due_in| due_in.is_zero() || self.outbox.wants_early_cycle(due_in)) {
            self.cycle_due = now + CYCLE;
            for sentences in self.reporter.cycle() {
                self.outbox.push_notice(sentences, true);
            }
        } else if opening < Opening::WarningsAndReplies {
        } else if let Some((sentences, is_alert)) = self.replies.pop_front_if(|_| !warning) {
            self.outbox.push_notice(sentences, is_alert);
        } else if (warning || opening == Opening::Cautions)
            && let Some(sentences) = self.reporter.next_report()
        {
            self.outbox.push_notice(sentences, true);
        }
    }

    fn finish(&mut self, job: Sending, now: Duration) {
        let Some(delivery) = job.delivery else {
            return self.encoder.note_shown(&job.message);
        };
        if delivery.kind != msi::EventKind::Cancelled {
            self.encoder.note_shown(&job.message);
        }
        self.in_doubt.wrote(delivery.clone(), now);
        self.actions.push(Action::Delivered(delivery));
    }

    fn frame(
        &mut self,
        Outgoing {
            sentence, group, ..
        }: Outgoing,
    ) -> String {
        let talker = sentence.as_str().get(1..3).unwrap_or_default();
        match self
            .sources
            .iter_mut()
            .find(|source| source.name().starts_with(talker))
        {
            Some(source) => source.datagram(group, &sentence),
            None => sentence.as_str().to_owned(),
        }
    }
}
