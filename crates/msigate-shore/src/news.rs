//! What `msigate watch` prints.

#![expect(
    missing_docs,
    reason = "a comment here is published in the schemas, so only what needs one has one"
)]

use std::fmt;
use std::rc::Rc;

use jiff::Timestamp;
use msi::{Alert, Message, State};
use msigate_api::terminal::one_line;
use msigate_api::view;
use schemars::JsonSchema;
use serde::Serialize;

/// A gateway's id.
pub(crate) type Ship = Rc<str>;

/// One line of `msigate watch --json`.
#[derive(Debug, Serialize, JsonSchema)]
#[schemars(rename = "News")]
pub struct Dated {
    /// UTC at the office.
    #[schemars(with = "String", extend("format" = "date-time"))]
    time: Timestamp,
    #[serde(flatten)]
    news: News,
}

#[derive(Debug, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum News {
    /// A message that no ship had reported. `number` names it until the command ends.
    Warning {
        number: u64,
        ships: Vec<Ship>,
        /// The ship whose copy this is.
        from: Ship,
        message: Box<Message>,
    },
    /// A better text of it. `ships` are all that have heard it.
    Improved {
        number: u64,
        ships: Vec<Ship>,
        /// The ship whose copy this is.
        from: Ship,
        message: Box<Message>,
    },
    /// More ships have heard it.
    Heard { number: u64, ships: Vec<Ship> },
    /// A ship has heard it cancelled, or it is in force on none. `state` is why, by the word of the ship `from`; both are null if no event has said.
    Ended {
        number: u64,
        state: Option<State>,
        from: Option<Ship>,
    },
    /// A gateway's state has changed. One that is online with no such alert at first sight is not told of.
    Gateway {
        gateway: Ship,
        online: bool,
        alarm: bool,
        /// Its alarms and lost functions.
        alerts: Vec<Alert>,
    },
    /// Events that have not come although later ones have.
    Gap {
        gateway: Ship,
        /// The first and last `seq` of each run.
        missing: Vec<[u64; 2]>,
    },
    /// Every event that was told of as missing has now come.
    GapFilled { gateway: Ship },
    /// A gateway has a new store, and counts its events from 1 again.
    NewEpoch { gateway: Ship },
    /// Something that could not be used. It is told once for each gateway.
    Unreadable { topic: String, cause: String },
    /// The connection to the broker is lost, or with a null `fault` is back.
    Broker { fault: Option<String> },
    /// The fleet, once what the broker retains has been read.
    Summary {
        gateways: usize,
        offline: Vec<Ship>,
        in_alarm: Vec<Ship>,
        in_force: usize,
        /// If false, the broker sent no retained message to a wildcard. There may then be more gateways, and more in force.
        complete: bool,
    },
    /// Something is not known, and must not be taken for quiet. If nothing at all is known, no summary follows.
    Unknown {
        /// The broker sent no retained message to a wildcard: it has none, or withholds them.
        nothing_retained: bool,
        /// Those that were named with `--gateway`, and of which nothing has come.
        gateways: Vec<Ship>,
    },
}

impl Dated {
    /// `news`, stamped with the present.
    pub fn now(news: News) -> Self {
        let time = msi::Now::replaying(Timestamp::now()).stamp();
        Self { time, news }
    }
}

/// Only a line of ours starts in the first column, so a ship's text cannot pass for one.
impl fmt::Display for Dated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (label, line) = self.news.headline();
        write!(f, "{} {label:9} {}", self.time, one_line(&line))?;
        match &self.news {
            News::Warning {
                ships,
                from,
                message,
                ..
            }
            | News::Improved {
                ships,
                from,
                message,
                ..
            } => {
                write!(f, "\n  heard by {}", ships.join(", "))?;
                if ships.len() > 1 {
                    write!(f, "; text from {from}")?;
                }
                message
                    .text
                    .lines()
                    .try_for_each(|line| write!(f, "\n  | {line}"))
            }
            News::Gateway { alerts, .. } => alerts.iter().try_for_each(|alert| {
                write!(
                    f,
                    "\n  {}: {}",
                    one_line(&alert.title),
                    one_line(&alert.description)
                )
            }),
            _ => Ok(()),
        }
    }
}

impl News {
    fn headline(&self) -> (&'static str, String) {
        match self {
            Self::Warning {
                number, message, ..
            } => ("WARNING", format!("#{number} {}", view::heading(message))),
            Self::Improved {
                number, message, ..
            } => ("improved", format!("#{number} {}", view::heading(message))),
            Self::Heard { number, ships } => {
                ("heard", format!("#{number} also by {}", ships.join(", ")))
            }
            Self::Ended {
                number,
                state,
                from,
            } => {
                let from = from
                    .as_ref()
                    .map(|ship| format!(", says {ship}"))
                    .unwrap_or_default();
                ("ended", format!("#{number} {}{from}", ending(*state)))
            }
            Self::Gateway {
                gateway,
                online,
                alarm,
                alerts,
            } => {
                let label = match (alarm, online, alerts.is_empty()) {
                    (true, ..) => "ALARM",
                    (_, false, _) => "OFFLINE",
                    (.., false) => "FAULT",
                    _ => "normal",
                };
                let link = if *online { "online" } else { "offline" };
                let alarm = if *alarm { ", in alarm" } else { "" };
                (label, format!("{gateway} is {link}{alarm}"))
            }
            Self::Gap { gateway, missing } => {
                let run = |[first, last]: &[u64; 2]| {
                    if first == last {
                        first.to_string()
                    } else {
                        format!("{first} to {last}")
                    }
                };
                let runs: Vec<_> = missing.iter().map(run).collect();
                ("GAP", format!("{gateway}: seq {} missing", runs.join(", ")))
            }
            Self::GapFilled { gateway } => {
                ("filled", format!("{gateway}: the missing events have come"))
            }
            Self::NewEpoch { gateway } => (
                "new store",
                format!("{gateway} counts its events from 1 again"),
            ),
            Self::Unreadable { topic, cause } => ("ignored", format!("{topic}: {cause}")),
            Self::Broker { fault: Some(fault) } => ("NO BROKER", format!("{fault}; retrying")),
            Self::Broker { fault: None } => ("broker", "connected again".into()),
            Self::Unknown {
                nothing_retained,
                gateways,
            } => {
                let withheld = "the broker sent no retained messages, so gateways, alarms and messages in force may be missing: \
                    it has none, or withholds them from wildcards (see --gateway)";
                let unheard = (!gateways.is_empty())
                    .then(|| format!("nothing is known of {}", gateways.join(", ")));
                let causes = unheard
                    .into_iter()
                    .chain(nothing_retained.then(|| withheld.to_owned()));
                ("UNKNOWN", causes.collect::<Vec<_>>().join("; "))
            }
            Self::Summary {
                gateways,
                offline,
                in_alarm,
                in_force,
                complete,
            } => {
                let (gateways, in_force) = match complete {
                    true => (gateways.to_string(), in_force.to_string()),
                    false => (format!("at least {gateways}"), "unknown".to_owned()),
                };
                let list = |ships: &[Ship]| {
                    if ships.is_empty() {
                        "none".into()
                    } else {
                        ships.join(", ")
                    }
                };
                let (offline, in_alarm) = (list(offline), list(in_alarm));
                (
                    "fleet",
                    format!(
                        "gateways: {gateways}; offline: {offline}; in alarm: {in_alarm}; messages in force: {in_force}"
                    ),
                )
            }
        }
    }
}

fn ending(state: Option<State>) -> &'static str {
    match state {
        Some(State::Cancelled) => "is cancelled",
        Some(State::Expired) => "has expired",
        Some(State::Superseded) => "is superseded",
        _ => "is no longer in force",
    }
}
