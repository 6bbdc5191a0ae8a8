//! The task that joins a [`Session`] to its port and to the gateway.

use std::collections::HashMap;
use std::convert::Infallible;
use std::io;
use std::time::Duration;

use iec61162::{Line, Lines};
use msi::{Alert, AlertKind, Path};
use msigate_core::{Criticality, Device, Feed, Gateway, RETRY};
use msigate_net::port::{Activity, Arrival, Duplex, SharedPorts, Subscription};
use tokio::sync::watch;

use super::Config;
use super::incoming::Incoming;
use super::misplaced::Misplaced;
use super::requests::RequestHandler;
use super::session::{Action, Session};
use crate::plugin::{Context, SentSentences};

/// How often the alert panel's heartbeat is checked.
const TICK: Duration = Duration::from_secs(1);
/// Input that is refused is logged at most this often, so that a noisy line cannot fill the journal.
const DAMAGE_LOG_INTERVAL: Duration = Duration::from_secs(600);
const UNWRITABLE: &str =
    "a receiver reads this device by another name, so nothing is written to it";

pub(super) fn spawn(config: &Config, context: &Context<'_>, feed: Option<Feed>) {
    let (name, gateway) = (config.name(context.index), context.gateway);
    let own = feed.is_some().then(|| name.clone());
    let input = match config.only_listens() {
        true => context.ports.subscribe(config.reader()),
        false => context.ports.subscribe_if_shared(config.reader()),
    };
    let task = Task {
        gateway: gateway.clone(),
        device: gateway.device(&name, &config.port, Criticality::Auxiliary),
        feed,
        alerts: gateway.alerts(),
        session: Session::new(config.clone()),
        requests: RequestHandler::new(gateway.clone(), own, context.names_of("printer")),
        sent: context.sent.clone(),
        incoming: Incoming::new(context.sent.follow()),
        misplaced: Misplaced::default(),
        caution: None,
        receives: config.receives(),
        left_to_receivers: Vec::new(),
        damage_logged: None,
        message_logged: None,
        name,
    };
    tokio::spawn(task.keep_open(config.clone(), context.ports.clone(), input));
}

struct Task {
    name: String,
    gateway: Gateway,
    device: Device,
    /// None on a port that sends no messages.
    feed: Option<Feed>,
    alerts: watch::Receiver<Vec<Alert>>,
    session: Session,
    requests: RequestHandler,
    sent: SentSentences,
    incoming: Incoming,
    misplaced: Misplaced,
    /// What the hub has been told of that.
    caution: Option<&'static str>,
    receives: bool,
    /// The paths whose messages a receiver takes from the same line.
    left_to_receivers: Vec<Path>,
    damage_logged: Option<Duration>,
    message_logged: Option<Duration>,
}

impl Task {
    async fn keep_open(mut self, config: Config, ports: SharedPorts, mut input: Subscription) {
        loop {
            let first = tokio::select! {
                biased;
                arrival = input.next() => arrival,
                never = self.keep_talking(&config, &ports), if !config.only_listens() => match never {},
            };
            self.deserted(false);
            let fault = self.listen(&config, first, &mut input).await;
            self.left_to_receivers.clear();
            self.device.down(fault);
        }
    }

    /// Reads a port that is not written to, until it fails.
    async fn listen(
        &mut self,
        config: &Config,
        first: Arrival,
        input: &mut Subscription,
    ) -> String {
        let (mut lines, mut arrival) = (Lines::default(), Some(first));
        loop {
            let tables = [(Path::Navtex, "navtex"), (Path::Egc, "egc")].into_iter();
            let shared = tables.filter(|(_, table)| input.is_shared_with(table));
            self.left_to_receivers = shared.map(|(path, _)| path).collect();
            match arrival {
                Some(Arrival::Open(fault)) => {
                    match fault.or(config.sends().then_some(UNWRITABLE)) {
                        Some(fault) => self.device.down(fault),
                        None => self.device.up(),
                    }
                }
                Some(Arrival::Stream(bytes)) => self.hear(lines.push(&bytes)),
                Some(Arrival::Datagram(bytes)) => self.hear_datagram(&bytes),
                Some(Arrival::End) => self.hear(lines.finish().map(Ok)),
                Some(Arrival::Fault(fault)) => return fault,
                None => {}
            }
            self.tick(self.gateway.now().running);
            // Nothing can be answered.
            self.deserted(false);
            self.device.room(&self.name).await;
            arrival = tokio::time::timeout(TICK, input.next()).await.ok();
        }
    }

    async fn keep_talking(&mut self, config: &Config, ports: &SharedPorts) -> Infallible {
        loop {
            let Err(fault) = ports.write_to(&config.port, self.talk(config)).await;
            self.device.down(fault);
            self.deserted(false);
            tokio::time::sleep(RETRY).await;
            self.take_message(None, self.gateway.now().running);
        }
    }

    async fn talk(&mut self, config: &Config) -> io::Result<Infallible> {
        let mut port = Duplex::open(&config.port, &config.wiring()).await?;
        let mut lines = HashMap::new();
        self.alerts.mark_changed();
        loop {
            let now = self.gateway.now().running;
            self.tick(now);
            self.act(Some(&mut port));
            let wait = self.session.wait(now).filter(|_| port.is_ready());
            let under_way = self.session.under_way();
            tokio::select! {
                // What is more urgent must be known before the next sentence is chosen.
                biased;
                Ok(()) = self.alerts.changed() => self.session.set_alerts(self.alerts.borrow_and_update().clone()),
                Some(delivery) = async { Some(self.feed.as_mut()?.next_ahead_of(under_way).await) }, if port.is_attended() => self.session.deliver(delivery),
                () = async {}, if wait == Some(Duration::ZERO) => self.session.step(now),
                () = async {}, if under_way.is_none() && port.is_ready() && self.requests.has_work() => self.requests.work(&mut self.session),
                activity = async { self.device.room(&self.name).await; port.activity().await } => self.follow(activity?, &port, &mut lines),
                () = tokio::time::sleep(wait.map_or(TICK, |wait| wait.min(TICK))) => {}
            }
            // A long backlog of events that call for no sentence must not keep the thread.
            tokio::task::coop::consume_budget().await;
        }
    }

    fn follow(&mut self, activity: Activity, port: &Duplex, lines: &mut HashMap<u64, Lines>) {
        match activity {
            Activity::Joined => self.session.joined(),
            Activity::Stream(peer, bytes) => self.hear(lines.entry(peer).or_default().push(&bytes)),
            Activity::Datagram(bytes) => self.hear_datagram(&bytes),
            Activity::Left { peer, broken } => {
                self.hear(
                    lines
                        .remove(&peer)
                        .and_then(|mut lines| lines.finish())
                        .map(Ok),
                );
                if !port.is_attended() {
                    self.deserted(broken);
                } else if broken {
                    // A display may have connected anew before its old link showed to be dead.
                    self.session
                        .repeat_lost(port.attended_for(), self.gateway.now().running);
                }
            }
            Activity::Taken => {}
            Activity::Working => self.device.up(),
            Activity::Stalled => self.device.down("the listener has stopped reading"),
        }
    }

    fn deserted(&mut self, broken: bool) {
        self.act(None);
        self.requests.clear();
        self.session.deserted(broken, self.gateway.now().running);
    }

    fn hear(&mut self, lines: impl IntoIterator<Item = Result<Vec<u8>, iec61162::Error>>) {
        let now = self.gateway.now();
        for line in lines {
            if let Ok(line) = &line
                && let Some(path) = Incoming::path_of(line)
                && !self.left_to_receivers.contains(&path)
            {
                self.take_message(Some((path, line)), now.running);
            }
            if let Ok(line) = &line
                && Line::salvage(line).is_err()
            {
                if !self.left_to_receivers.is_empty() {
                    continue;
                } else if self.receives {
                    self.misplaced.hear(line, now.running);
                }
            }
            self.session.hear(line, now);
        }
    }

    fn hear_datagram(&mut self, bytes: &[u8]) {
        let mut lines = Lines::default();
        let whole = lines.push(bytes);
        self.hear(whole.into_iter().chain(lines.finish().map(Ok)));
    }

    fn tick(&mut self, now: Duration) {
        self.session.tick(now);
        self.take_message(None, now);
        let caution = self.misplaced.cause(now);
        if std::mem::replace(&mut self.caution, caution) != caution {
            let cause = caution.map(|cause| format!("{}: {cause}", self.name));
            let part = format!("{} input", self.name);
            (self.gateway).set_condition(AlertKind::ImpairedFunction, &part, cause.as_deref());
        }
    }

    fn take_message(&mut self, line: Option<(Path, &[u8])>, now: Duration) {
        for reception in self.incoming.hear(line, now) {
            if self.receives {
                self.device.receive(&self.name, reception);
            } else {
                let (level, name) = (level(&mut self.message_logged, now), &self.name);
                log::log!(
                    level,
                    "{name} ignored a message from other equipment; `receive = true` takes them"
                );
            }
        }
    }

    fn act(&mut self, mut port: Option<&mut Duplex>) {
        for action in self.session.take_actions() {
            match action {
                Action::Write(bytes, elsewhere) => {
                    if let Some(port) = &mut port {
                        self.sent.add(&bytes);
                        port.write(bytes.into_bytes(), elsewhere);
                    }
                }
                Action::Delivered(delivery) => {
                    self.feed.iter().for_each(|feed| feed.delivered(&delivery))
                }
                Action::Position(position) => self.gateway.set_ship_position(position),
                Action::FixTime(utc) => self.gateway.set_ship_time(utc),
                Action::Utc(utc) => self.gateway.offer_ship_time(utc),
                // These fail only for an alert that has just ended, which the bridge is about to be told.
                Action::Silence(instance) => _ = self.gateway.silence(instance),
                Action::Acknowledge(instance) => _ = self.gateway.acknowledge(instance, &self.name),
                Action::Serve(request, asker) => {
                    self.requests.take(request, &asker, &mut self.session)
                }
                Action::PanelLost(cause) => {
                    let cause = cause.map(|cause| format!("{}: {cause}", self.name));
                    let part = format!("{} panel", self.name);
                    self.gateway.set_condition(
                        AlertKind::ImpairedFunction,
                        &part,
                        cause.as_deref(),
                    );
                }
                Action::Damage(error) => {
                    let level = level(&mut self.damage_logged, self.gateway.now().running);
                    log::log!(level, "{} refused a line: {error}", self.name);
                }
            }
        }
    }
}

/// Warns once in a while, and else logs for debugging only.
fn level(last_warning: &mut Option<Duration>, now: Duration) -> log::Level {
    if last_warning.is_some_and(|last| now < last + DAMAGE_LOG_INTERVAL) {
        return log::Level::Debug;
    }
    *last_warning = Some(now);
    log::Level::Warn
}
