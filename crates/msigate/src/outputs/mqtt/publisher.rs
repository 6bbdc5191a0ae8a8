//! The task that keeps connecting and publishing.

use std::convert::Infallible;
use std::io;
use std::time::Duration;

use msi::{Message, MessageId};
use msigate_api::Status;
use msigate_api::mqtt::{Event, OFFLINE, ONLINE, ROOT, json};
use msigate_core::{Criticality, Delivery, Device, Feed, Gateway};
use msigate_net::mqtt::{Backoff, Config, Connection, Failure, Heard, Protocol};
use tokio::time::{Instant, timeout};

use super::OUTPUT;
use super::current::Current;
use super::ledger::Ledger;
use super::reports::{AlertReports, StatusReports};
use super::retention::Retention;
use super::session::Memory;
use super::size::Limits;
use crate::plugin::Context;

/// How long a stop waits for the broker. After that the last will says `offline`.
const FAREWELL: Duration = Duration::from_secs(2);

/// It has a thread of its own, so that no event waits for a long list on the page.
pub(super) fn start(config: &Config, context: &mut Context<'_>, feed: Feed) -> io::Result<()> {
    let (gateway, state_dir) = (context.gateway, context.gateway.state_dir());
    let scope = format!("{} {} {}", config.url, gateway.id(), gateway.epoch());
    let mut ledger = Ledger::read(state_dir, scope);
    let retention = match config.retain {
        true => Retention::On,
        false if *ledger.reports() || !ledger.retained().is_empty() => Retention::Clearing,
        false => Retention::Never,
    };
    let mut publisher = Publisher {
        config: config.clone(),
        gateway: gateway.clone(),
        device: gateway.device(OUTPUT, &config.url, Criticality::Intermittent),
        feed: feed.stored_only(),
        alerts: AlertReports::new(gateway),
        status: StatusReports::new(gateway, config.status_interval_s),
        current: Current::new(gateway, config.current && config.retain, ledger),
        limits: Limits::new(config.max_payload_kb),
        backoff: Backoff::new(config.max_retry_s),
        logged_refusal: None,
        last_spoken: None,
        last_heard: None,
        retention,
        has_worked: false,
        logged_no_retain: false,
    };
    context.spawn_on_own_thread(OUTPUT, FAREWELL, |stopped| async move {
        let mut connection = None;
        tokio::select! {
            _ = publisher.run(&mut connection) => {}
            _ = stopped => {}
        }
        let last_heard = connection.as_ref().map(Connection::last_heard);
        if let Some(heard) = last_heard.or(publisher.last_heard) {
            *publisher.current.ledger().last_heard() = publisher
                .gateway
                .now()
                .utc
                .checked_sub(heard.elapsed())
                .ok();
        }
        if let Some(connection) = connection {
            _ = timeout(FAREWELL / 4 * 3, publisher.leave(connection)).await;
        }
        publisher.current.save().await;
    })
}

/// What is to be noted when the broker acknowledges a publication.
enum Receipt {
    Event(Delivery),
    Current(MessageId, Option<u32>),
    Online,
    Report,
}

struct Publisher {
    config: Config,
    gateway: Gateway,
    device: Device,
    feed: Feed,
    alerts: AlertReports,
    status: StatusReports,
    current: Current,
    limits: Limits,
    backoff: Backoff,
    logged_refusal: Option<String>,
    last_spoken: Option<Protocol>,
    /// When the last connection was last known to be alive.
    last_heard: Option<Instant>,
    retention: Retention,
    /// The broker has taken a publication on this connection.
    has_worked: bool,
    logged_no_retain: bool,
}

impl Publisher {
    /// The connection is kept in `open`, so that it outlives this when a stop drops it.
    async fn run(&mut self, open: &mut Option<Connection<Receipt>>) -> Infallible {
        loop {
            // Before the try, which may take a minute to fail.
            let new_alarm = self.alerts.new_alarm();
            self.has_worked = false;
            let connected = self.connect().await;
            let was_open = connected.is_ok();
            let failure = match connected {
                Ok(connection) => self.use_up(open, connection).await.err(),
                Err(failure) => Some(failure),
            };
            let at_once = self
                .retention
                .after(was_open, self.has_worked, failure.as_ref());
            if let Some(failure) = failure.filter(|_| !at_once) {
                self.report(&failure);
                _ = timeout(self.backoff.after(&failure), new_alarm).await;
            }
        }
    }

    async fn use_up(
        &mut self,
        open: &mut Option<Connection<Receipt>>,
        connection: Connection<Receipt>,
    ) -> Result<(), Failure> {
        let (connection, since) = (open.insert(connection), Instant::now());
        let ended = self.publish(connection).await;
        self.last_heard = Some(connection.last_heard());
        if let Err(failure) = &ended {
            self.backoff.lasted(since.elapsed());
            self.take_back(connection, failure);
        }
        if let Some(connection) = open.take().filter(|_| ended.is_ok()) {
            _ = timeout(FAREWELL, connection.close()).await;
        }
        ended
    }

    async fn connect(&mut self) -> Result<Connection<Receipt>, Failure> {
        let (config, id, utc) = (
            self.config.clone(),
            self.gateway.id().to_owned(),
            self.gateway.now().utc,
        );
        let client_id = config
            .client_id
            .clone()
            .unwrap_or_else(|| format!("msigate-{id}"));
        let reading =
            tokio::task::spawn_blocking(move || config.connect_options(client_id, &id, utc));
        let mut call = reading
            .await
            .map_err(|error| Failure::Link(error.to_string()))??;
        // The session holds nothing. Its absence may show that the broker has lost what it retained.
        call.lasting = true;
        call.last_spoken = self.last_spoken;
        call.retains = self.retention.is_on();
        call.will = Some(self.topic("availability"));
        Connection::open(call).await
    }

    /// It ends well only after a trial.
    async fn publish(&mut self, connection: &mut Connection<Receipt>) -> Result<(), Failure> {
        self.note_protocol(connection.protocol());
        self.limits.connected(connection.max_packet_bytes());
        self.alerts.connected();
        self.status.connected();
        let away = self.last_heard.map(|heard| heard.elapsed()).or_else(|| {
            let before_start = (*self.current.ledger().last_heard())?;
            self.gateway
                .now()
                .utc
                .duration_since(before_start)
                .try_into()
                .ok()
        });
        self.current.connected(Memory::of(
            connection.is_remembered(),
            connection.session_life(),
            away,
        ));
        if self.retention.is_on() && !connection.may_retain() {
            self.retention = Retention::Off;
        }
        let retains = self.retention.is_on();
        let clears = self.retention == Retention::Clearing && connection.may_retain();
        if clears && *self.current.ledger().reports() {
            for tail in ["availability", "alerts", "status"] {
                connection.publish(self.topic(tail), true, Vec::new(), Receipt::Report)?;
            }
        }
        *self.current.ledger().reports() |= retains;
        connection.publish(
            self.topic("availability"),
            retains,
            ONLINE.into(),
            Receipt::Online,
        )?;
        if self.retention == Retention::Trial {
            connection.next().await?;
            self.has_worked = true;
            return Ok(());
        }
        // As in the trial, nothing else goes with it, or a link that breaks under load would pass for a refusal.
        while self.retention == Retention::Retrial && !self.has_worked {
            self.note(connection.next().await?);
        }
        loop {
            let room = connection.has_room();
            tokio::select! {
                biased;
                heard = connection.next() => self.note(heard?),
                alerts = self.alerts.next(), if room => self.retain(connection, "alerts", json(&alerts))?,
                delivery = self.feed.next(), if room => self.send_event(connection, delivery)?,
                status = self.status.next(), if room => self.send_status(connection, &status)?,
                (id, message) = self.current.next(), if room && (retains || clears) => self.send_current(connection, id, message)?,
            }
        }
    }

    fn note_protocol(&mut self, protocol: Protocol) {
        let has_changed = self.last_spoken.replace(protocol) != Some(protocol);
        if has_changed && protocol == Protocol::V3 && self.config.protocol.is_none() {
            log::warn!(
                "{OUTPUT} ({}) speaks only MQTT 3.1.1, which cannot tell when the broker discards an event",
                self.config.url
            );
        }
    }

    fn topic(&self, tail: &str) -> String {
        format!("{ROOT}/{}/{tail}", self.gateway.id())
    }

    fn retain(
        &self,
        connection: &mut Connection<Receipt>,
        tail: &str,
        payload: Vec<u8>,
    ) -> Result<(), Failure> {
        connection.publish(
            self.topic(tail),
            self.retention.is_on(),
            payload,
            Receipt::Report,
        )
    }

    fn send_status(
        &mut self,
        connection: &mut Connection<Receipt>,
        status: &Status,
    ) -> Result<(), Failure> {
        // Nothing else tells a subscriber that has come since the alerts last changed.
        if self.has_worked && !self.retention.is_on() {
            self.alerts.connected();
        }
        self.retain(connection, "status", json(status))
    }

    fn send_event(
        &self,
        connection: &mut Connection<Receipt>,
        delivery: Delivery,
    ) -> Result<(), Failure> {
        let message = self.limits.fit(Message::clone(&delivery.message));
        let topic = self.topic(&format!(
            "event/{}/{}",
            message.priority.name(),
            message.category.name()
        ));
        let event = Event {
            seq: delivery.seq,
            epoch: self.gateway.epoch(),
            event: delivery.kind,
            message,
        };
        connection.publish(topic, false, json(&event), Receipt::Event(delivery))
    }

    fn send_current(
        &self,
        connection: &mut Connection<Receipt>,
        id: MessageId,
        message: Option<Message>,
    ) -> Result<(), Failure> {
        let revision = message.as_ref().map(|message| message.revision);
        let payload = message
            .map(|message| json(&self.limits.fit(message)))
            .unwrap_or_default();
        connection.publish(
            self.topic(&format!("current/{id}")),
            true,
            payload,
            Receipt::Current(id, revision),
        )
    }

    fn note(&mut self, heard: Heard<Receipt>) {
        match heard {
            Heard::Acknowledged(Receipt::Event(delivery)) => {
                self.feed.delivered(&delivery);
                self.backoff.reset();
            }
            Heard::Acknowledged(Receipt::Current(id, revision)) => {
                self.current.acknowledged(id, revision)
            }
            // Only now is it known to take the gateway's topics.
            Heard::Acknowledged(Receipt::Online) => {
                self.device.up();
                (self.logged_refusal, self.has_worked) = (None, true);
                if self.retention == Retention::Clearing {
                    *self.current.ledger().reports() = false;
                }
                let is_off = self.retention == Retention::Off;
                if !std::mem::replace(&mut self.logged_no_retain, is_off) && is_off {
                    log::warn!(
                        "{OUTPUT} ({}) takes no retained messages, so `current` is not published; set `retain = false` to save the tries",
                        self.config.url
                    );
                }
            }
            _ => {}
        }
    }

    /// What a lost connection had in flight waits again.
    fn take_back(&mut self, connection: &Connection<Receipt>, failure: &Failure) {
        self.feed.rewind();
        // Cutting a message would not get it past an ACL.
        if failure.is_refusal() {
            return;
        }
        for (receipt, bytes) in connection.in_flight() {
            let id = match receipt {
                Receipt::Event(delivery) => &delivery.message.id,
                Receipt::Current(id, _) => id,
                Receipt::Online | Receipt::Report => continue,
            };
            if self.limits.lost(id, bytes) {
                self.backoff.reset();
            }
        }
    }

    /// The device logs only that it goes down, and a refusal may come long after that.
    fn report(&mut self, failure: &Failure) {
        let outputs = self.gateway.status().outputs;
        let was_down = outputs
            .iter()
            .any(|output| output.device.name == OUTPUT && output.device.fault.is_some());
        self.device.down(failure);
        if failure.is_refusal()
            && self.logged_refusal.replace(failure.to_string()).is_none()
            && was_down
        {
            log::warn!("{OUTPUT} ({}) is still down: {failure}", self.config.url);
        }
    }

    async fn leave(&mut self, mut connection: Connection<Receipt>) -> Result<(), Failure> {
        self.retain(&mut connection, "availability", OFFLINE.into())?;
        while connection.in_flight().next().is_some() {
            self.note(connection.next().await?);
        }
        connection.close().await
    }
}
