//! What the gateways have said, none of which is trusted.

use std::collections::BTreeMap;
use std::time::Duration;

use msi::{Alert, AlertClass, AlertState};
use msigate_api::is_gateway_id;
use msigate_api::mqtt::{Alerts, Event, MOST_LISTED, OFFLINE, ONLINE};
use tokio::time::Instant;

use crate::limits::Limits;
use crate::news::{News, Ship};
use crate::sequence::Sequence;
use crate::warnings::Warnings;

/// As much as is kept or shown of an alert's text, an epoch or a parser's complaint.
const SHORT_TEXT: usize = 200;

/// Every gateway that has been heard of, and their warnings.
#[derive(Default)]
pub struct Fleet {
    limits: Limits,
    gateways: BTreeMap<Ship, Gateway>,
    warnings: Warnings,
    runs: usize,
    told_of_stranger: bool,
}

#[derive(Default)]
struct Gateway {
    offline: bool,
    /// The broker on board has lost the shore, and with it the gateway's last will.
    bridge_down: bool,
    alarm: bool,
    alerts: Vec<Alert>,
    log: Option<Log>,
    told_of_unreadable: bool,
}

struct Log {
    epoch: String,
    sequence: Sequence,
    last_event: Instant,
}

impl Fleet {
    /// Urgent events overtake, so a gap is told of only when a gateway has sent no event for this long.
    pub const GAP_DELAY: Duration = Duration::from_secs(10);

    #[cfg(test)]
    pub(crate) fn with_limits(limits: Limits) -> Self {
        Self {
            limits,
            ..Self::default()
        }
    }

    /// Takes one publication, and returns what is to be told at once.
    pub fn take(&mut self, topic: &str, payload: &[u8], now: Instant) -> Vec<News> {
        let mut levels = topic.splitn(3, '/').skip(1);
        let (id, tail) = (
            levels.next().unwrap_or_default(),
            levels.next().unwrap_or_default(),
        );
        let unreadable = |told: &mut bool, cause: String| {
            let news = News::Unreadable {
                topic: short(topic),
                cause: short(&cause),
            };
            Vec::from_iter((!std::mem::replace(told, true)).then_some(news))
        };
        let ship = match self.gateways.get_key_value(id) {
            Some((ship, _)) => ship.clone(),
            None if payload.is_empty() => return Vec::new(),
            None if !is_gateway_id(id) => {
                return unreadable(&mut self.told_of_stranger, "not a gateway's id".into());
            }
            None if self.gateways.len() >= self.limits.gateways => {
                return unreadable(
                    &mut self.told_of_stranger,
                    format!("over the limit of {} gateways", self.limits.gateways),
                );
            }
            None => Ship::from(id),
        };
        self.gateways.entry(ship.clone()).or_default();
        let taken = match tail.split_once('/') {
            Some(("event", _)) => self.take_event(&ship, payload, now),
            Some(("current", id)) => self.take_current(&ship, id, payload),
            _ => self.gateway(&ship).take_state(&ship, tail, payload),
        };
        taken.unwrap_or_else(|error| {
            unreadable(
                &mut self.gateway(&ship).told_of_unreadable,
                error.to_string(),
            )
        })
    }

    fn gateway(&mut self, ship: &Ship) -> &mut Gateway {
        self.gateways.entry(ship.clone()).or_default()
    }

    fn take_current(&mut self, ship: &Ship, id: &str, payload: &[u8]) -> anyhow::Result<Vec<News>> {
        if payload.is_empty() {
            self.warnings.clear(ship, &id.into());
            return Ok(Vec::new());
        }
        Ok(self
            .warnings
            .take(ship, serde_json::from_slice(payload)?, self.limits))
    }

    fn take_event(
        &mut self,
        ship: &Ship,
        payload: &[u8],
        now: Instant,
    ) -> anyhow::Result<Vec<News>> {
        let Event {
            seq,
            epoch,
            message,
            ..
        } = serde_json::from_slice(payload)?;
        let mut news = self.warnings.take(ship, message, self.limits);
        let gateway = || ship.clone();
        let fresh = |after| Log {
            epoch: short(&epoch),
            sequence: Sequence::after(after),
            last_event: now,
        };
        let log = self
            .gateways
            .entry(gateway())
            .or_default()
            .log
            .get_or_insert_with(|| fresh(seq));
        self.runs -= log.sequence.runs();
        if log.epoch != short(&epoch) {
            news.extend(gap(ship, &mut log.sequence));
            news.push(News::NewEpoch { gateway: gateway() });
            *log = fresh(0);
        }
        log.last_event = now;
        if log.sequence.take(seq) {
            news.push(News::GapFilled { gateway: gateway() });
        }
        if self.runs + log.sequence.runs() > self.limits.runs {
            news.extend(gap(ship, &mut log.sequence));
            log.sequence.give_up();
        }
        self.runs += log.sequence.runs();
        Ok(news)
    }

    /// What has happened to the warnings since the last call.
    pub fn gathered(&mut self) -> Vec<News> {
        self.warnings.gathered()
    }

    /// The gaps that have lasted, each once.
    pub fn gaps(&mut self, now: Instant) -> Vec<News> {
        let gateways = self.gateways.iter_mut();
        gateways
            .filter_map(|(ship, gateway)| {
                let log = gateway
                    .log
                    .as_mut()
                    .filter(|log| now >= log.last_event + Self::GAP_DELAY)?;
                gap(ship, &mut log.sequence)
            })
            .collect()
    }

    /// The id of each gateway that has been heard of.
    pub fn gateways(&self) -> impl Iterator<Item = &str> {
        self.gateways.keys().map(|ship| &**ship)
    }

    /// The whole fleet in one piece of news. It is `complete` if the broker has sent what it retains.
    pub fn summary(&self, complete: bool) -> News {
        let those = |holds: fn(&Gateway) -> bool| {
            let gateways = self.gateways.iter().filter(|(_, gateway)| holds(gateway));
            gateways.map(|(ship, _)| ship.clone()).collect()
        };
        News::Summary {
            gateways: self.gateways.len(),
            offline: those(|gateway| !gateway.is_online()),
            in_alarm: those(|gateway| gateway.alarm),
            in_force: self.warnings.in_force(),
            complete,
        }
    }
}

impl Gateway {
    fn is_online(&self) -> bool {
        !self.offline && !self.bridge_down
    }

    /// An empty payload is the office clearing the topics of a gateway that has left the fleet.
    fn take_state(
        &mut self,
        ship: &Ship,
        topic: &str,
        payload: &[u8],
    ) -> anyhow::Result<Vec<News>> {
        let gist = |gateway: &Self| {
            let alerts: Vec<_> = gateway.alerts.iter().map(|alert| alert.instance).collect();
            (gateway.is_online(), gateway.alarm, alerts)
        };
        let before = gist(self);
        match (topic, str::from_utf8(payload)?) {
            (_, "") => {}
            ("availability", word @ (ONLINE | OFFLINE)) => self.offline = word == OFFLINE,
            ("bridge", digit @ ("0" | "1")) => self.bridge_down = digit == "0",
            ("alerts", json) => self.take_alerts(serde_json::from_str(json)?),
            _ => anyhow::bail!("not a payload of this topic"),
        }
        let news = (gist(self) != before).then(|| News::Gateway {
            gateway: ship.clone(),
            online: self.is_online(),
            alarm: self.alarm,
            alerts: self.alerts.clone(),
        });
        Ok(Vec::from_iter(news))
    }

    fn take_alerts(&mut self, Alerts { alarm, alerts, .. }: Alerts) {
        let presses = |alert: &Alert| {
            alert.class == AlertClass::Warning && alert.state != AlertState::Rectified
        };
        let shortened = |mut alert: Alert| {
            (alert.title, alert.description) = (short(&alert.title), short(&alert.description));
            alert.message = alert.message.map(|id| short(id.as_str()).as_str().into());
            alert
        };
        self.alarm = alarm;
        self.alerts = alerts
            .into_iter()
            .filter(presses)
            .take(MOST_LISTED)
            .map(shortened)
            .collect();
        self.alerts.shrink_to_fit();
    }
}

fn gap(ship: &Ship, sequence: &mut Sequence) -> Option<News> {
    let missing = sequence.tell();
    (!missing.is_empty()).then(|| News::Gap {
        gateway: ship.clone(),
        missing,
    })
}

fn short(text: &str) -> String {
    text[..text.floor_char_boundary(SHORT_TEXT)].to_owned()
}
