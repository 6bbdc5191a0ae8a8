//! IEC 61162 ports: messages and alerts out; position, time and commands in.
//!
//! All that a port decides is in [`Session`], which does no I/O. The task here joins it to the
//! port and to the gateway.

mod alerts;
mod config;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod messages;
mod outbox;
mod panel;
mod requests;
mod session;
mod time;
mod vessels;

use std::collections::HashMap;
use std::convert::Infallible;
use std::io;
use std::path::Path;
use std::time::Duration;

pub(crate) use config::Config;
use iec61162::Lines;
use msi::{Alert, AlertKind, Selection};
use msigate_core::{Criticality, Device, Feed, Gateway, RETRY};
use msigate_net::ValidationError;
use msigate_net::port::{Activity, Baud, Duplex, Input, Piece};
use requests::RequestHandler;
use session::{Action, Session};
use tokio::sync::watch;

use crate::plugin::{
    Context, Direction, Exclusive, MessageOutput, Plugin, PluginKind, Probe, Service, Stage,
};

/// How often the alert panel's heartbeat is checked.
const TICK: Duration = Duration::from_secs(1);
/// Damaged input is logged at most this often, so that a noisy line cannot fill the journal.
const DAMAGE_LOG_INTERVAL: Duration = Duration::from_secs(600);

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Output
    }

    fn names(&self, index: usize) -> Vec<String> {
        vec![self.name(index)]
    }

    fn ports(&self) -> Vec<Exclusive> {
        vec![Exclusive::Port(self.port.clone())]
    }

    fn validate(&self) -> Result<(), ValidationError> {
        self.check()
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        let direction = if self.reads_a_file() {
            Direction::Read
        } else {
            Direction::Write
        };
        vec![Probe::port(
            "nmea",
            &self.port,
            self.wiring().baud,
            direction,
        )]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        match self.sends_messages() {
            true => PluginKind::MessageOutput(self),
            false => PluginKind::Service(self),
        }
    }
}

impl MessageOutput for Config {
    fn selection(&mut self) -> &mut Option<Selection> {
        &mut self.selection
    }

    fn start(&self, context: &mut Context<'_>, feed: Feed) -> anyhow::Result<()> {
        self.spawn(context, Some(feed));
        Ok(())
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        self.spawn(context, None);
        Ok(())
    }
}

impl Config {
    fn spawn(&self, context: &Context<'_>, feed: Option<Feed>) {
        let (name, gateway) = (self.name(context.index), context.gateway);
        let own = feed.is_some().then(|| name.clone());
        let task = Task {
            gateway: gateway.clone(),
            device: gateway.device(&name, &self.port, Criticality::Auxiliary),
            feed,
            alerts: gateway.alerts(),
            session: Session::new(self.clone()),
            requests: RequestHandler::new(gateway.clone(), own, context.names_of("printer")),
            damage_logged: None,
            name,
        };
        tokio::spawn(task.keep_open(self.clone()));
    }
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
    damage_logged: Option<Duration>,
}

impl Task {
    async fn keep_open(mut self, config: Config) {
        loop {
            let Err(fault) = if config.reads_a_file() {
                self.read_file(&config).await
            } else {
                self.talk(&config).await
            };
            self.device.down(fault);
            self.deserted(false);
            tokio::time::sleep(RETRY).await;
        }
    }

    async fn read_file(&mut self, config: &Config) -> io::Result<Infallible> {
        let mut input = Input::open(&config.port, Baud::default()).await?;
        self.device.up();
        let mut lines = Lines::default();
        loop {
            match input.read().await? {
                Piece::Stream(bytes) | Piece::Datagram(bytes) => self.hear(lines.push(bytes)),
                Piece::End => self.hear(lines.finish().map(Ok)),
            }
            self.act(None);
        }
    }

    async fn talk(&mut self, config: &Config) -> io::Result<Infallible> {
        let mut port = Duplex::open(&config.port, &config.wiring()).await?;
        let mut lines = HashMap::new();
        self.alerts.mark_changed();
        loop {
            let now = self.gateway.now().running;
            self.session.tick(now);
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
                activity = port.activity() => self.follow(activity?, &port, &mut lines),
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
            Activity::Datagram(bytes) => {
                let mut lines = Lines::default();
                let whole = lines.push(&bytes);
                self.hear(whole.into_iter().chain(lines.finish().map(Ok)));
            }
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
            self.session.hear(line, now);
        }
    }

    fn act(&mut self, mut port: Option<&mut Duplex>) {
        for action in self.session.take_actions() {
            match action {
                Action::Write(bytes, elsewhere) => {
                    if let Some(port) = &mut port {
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
                Action::Damage(error) => self.log_damage(&error),
            }
        }
    }

    fn log_damage(&mut self, error: &iec61162::Error) {
        let now = self.gateway.now().running;
        let due = self
            .damage_logged
            .is_none_or(|last| now >= last + DAMAGE_LOG_INTERVAL);
        if due {
            self.damage_logged = Some(now);
        }
        let level = if due {
            log::Level::Warn
        } else {
            log::Level::Debug
        };
        log::log!(level, "{} refused a line: {error}", self.name);
    }
}
