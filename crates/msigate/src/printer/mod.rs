//! A printer, on any port that can be written to.

mod paper;
mod spool;

use std::convert::Infallible;
use std::io;
use std::time::Duration;

use msi::{AlertKind, EventKind, Selection};
use serde::Deserialize;
use spool::{Paper, Spool, Step};

use crate::config::Mistake;
use crate::gateway::{Delivery, Device, Duty, Gateway, Intake, RETRY};
use crate::port::{Activity, Baud, Duplex, InDoubt, Pace, Port, Wiring};

/// One `[[printer]]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) port: Port,
    name: Option<String>,
    pub(crate) baud: Option<Baud>,
    flow_control: Option<FlowControl>,
    #[serde(default = "narrowest")]
    width: u8,
    #[serde(default)]
    paper_sensor: bool,
    pub(crate) selection: Option<Selection>,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum FlowControl {
    XonXoff,
    RtsCts,
}

/// The fewest characters a line that B6 allows.
fn narrowest() -> u8 {
    40
}

impl Config {
    /// The name of the table at `index`, in the status and for its cursor.
    pub(crate) fn name(&self, index: usize) -> String {
        crate::config::output_name(self.name.as_deref(), "printer", index)
    }

    pub(crate) fn validate(&self) -> Result<(), Mistake> {
        let answers = matches!(
            self.port,
            Port::Serial(_) | Port::Tcp(_) | Port::TcpListen(_)
        );
        Mistake::first_of([
            (
                "port",
                matches!(self.port, Port::Alsa(_) | Port::UdpListen(_)),
                "expected a port that text can be written to",
            ),
            (
                "width",
                self.width < narrowest(),
                "expected 40 to 255 characters",
            ),
            (
                "flow-control",
                self.flow_control.is_some() && !matches!(self.port, Port::Serial(_)),
                "expected only with a serial port",
            ),
            (
                "paper-sensor",
                self.paper_sensor && !answers,
                "expected only with a serial or TCP port, on which the printer can answer",
            ),
        ])?;
        crate::config::check_output_name(self.name.as_deref())
    }

    pub(crate) fn wiring(&self) -> Wiring {
        Wiring {
            baud: self.baud.unwrap_or_default(),
            flow_control: self.flow_control.map(|flow_control| match flow_control {
                FlowControl::XonXoff => tokio_serial::FlowControl::Software,
                FlowControl::RtsCts => tokio_serial::FlowControl::Hardware,
            }),
            ..Wiring::default()
        }
    }
}

/// Starts a task for each table, and returns their names.
pub(crate) fn start(configs: &[Config], gateway: &Gateway) -> Vec<String> {
    let start = |(index, config): (usize, &Config)| {
        let name = config.name(index);
        let rate = Pace::rate(&config.port, config.baud);
        let task = Task {
            name: name.clone(),
            gateway: gateway.clone(),
            device: gateway.device(&name, &config.port, Duty::Lesser),
            intake: gateway.intake(&name),
            spool: Spool::new(config.width.into(), rate, config.paper_sensor),
            in_doubt: InDoubt::on(&config.port),
        };
        tokio::spawn(task.keep_open(config.clone()));
        name
    };
    configs.iter().enumerate().map(start).collect()
}

struct Task {
    name: String,
    gateway: Gateway,
    device: Device,
    intake: Intake,
    spool: Spool,
    in_doubt: InDoubt<Delivery>,
}

impl Task {
    async fn keep_open(mut self, config: Config) {
        loop {
            let Err(fault) = self.print(&config).await;
            self.device.down(fault);
            tokio::time::sleep(RETRY).await;
        }
    }

    async fn print(&mut self, config: &Config) -> io::Result<Infallible> {
        let mut port = Duplex::open(&config.port, &config.wiring()).await?;
        loop {
            let now = self.gateway.now().running;
            let wait = self.spool.wait(now).filter(|_| port.is_ready());
            tokio::select! {
                biased;
                delivery = self.intake.next(self.spool.under_way()), if port.is_attended() => match delivery.kind {
                    EventKind::New | EventKind::Improved => self.spool.push(delivery),
                    EventKind::Cancelled | EventKind::Expired => self.intake.delivered(&delivery),
                },
                () = async {}, if wait == Some(Duration::ZERO) => match self.spool.step(now) {
                    Some(Step::Write(text)) => port.write(text.into_bytes(), None),
                    Some(Step::Delivered(delivery)) => {
                        self.intake.delivered(&delivery);
                        self.in_doubt.wrote(delivery, now);
                    }
                    None => {}
                },
                activity = port.activity() => self.follow(activity?, &port),
                () = tokio::time::sleep(wait.unwrap_or_default()), if wait.is_some() => {}
            }
            tokio::task::coop::consume_budget().await;
        }
    }

    fn follow(&mut self, activity: Activity, port: &Duplex) {
        match activity {
            Activity::Working => self.device.up(),
            Activity::Stalled => self.device.down("the printer takes nothing"),
            Activity::Joined => self.spool.start_over(),
            Activity::Stream(_, bytes) => {
                self.spool.hear(&bytes);
                let cause = match self.spool.paper {
                    Paper::Enough => None,
                    Paper::Low => Some(format!("{}: the paper is nearly out", self.name)),
                    Paper::Out => Some(format!("{}: the paper is out", self.name)),
                };
                self.gateway
                    .set_condition(AlertKind::PaperLow, &self.name, cause.as_deref());
            }
            Activity::Left { broken, .. } => {
                let now = self.gateway.now().running;
                if broken {
                    self.spool
                        .print_again(self.in_doubt.lost(port.attended_for(), now));
                }
                if !port.is_attended() {
                    self.in_doubt.clear();
                }
            }
            Activity::Datagram(_) | Activity::Taken => {}
        }
    }
}
