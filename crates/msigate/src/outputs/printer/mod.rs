//! A printer, on any port that can be written to.

mod paper;
mod spool;

use std::convert::Infallible;
use std::io;
use std::path::Path;
use std::time::Duration;

use msi::{AlertKind, EventKind, Selection};
use msigate_core::{Criticality, Delivery, Device, Feed, Gateway, RETRY};
use msigate_net::ValidationError;
use msigate_net::port::{
    Activity, Baud, Duplex, InDoubt, Pace, Port, SerialSettings, SharedPorts, Wiring,
};
use serde::Deserialize;
use spool::{Paper, Spool, Step};

use crate::plugin::{
    Context, Direction, Exclusive, MessageOutput, Plugin, PluginKind, Probe, Stage,
    check_device_name, device_name,
};

/// One `[[printer]]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    port: Port,
    name: Option<String>,
    baud: Option<Baud>,
    flow_control: Option<FlowControl>,
    #[serde(default = "narrowest")]
    width: u8,
    #[serde(default)]
    paper_sensor: bool,
    selection: Option<Selection>,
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
        device_name(self.name.as_deref(), "printer", index)
    }

    fn wiring(&self) -> Wiring {
        let serial = SerialSettings {
            baud: self.baud.unwrap_or_default(),
            flow_control: self.flow_control.map(|flow_control| match flow_control {
                FlowControl::XonXoff => tokio_serial::FlowControl::Software,
                FlowControl::RtsCts => tokio_serial::FlowControl::Hardware,
            }),
            parity: None,
            is_output_only: true,
        };
        Wiring {
            serial,
            ..Wiring::default()
        }
    }
}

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
        let answers = matches!(
            self.port,
            Port::Serial(_) | Port::Tcp(_) | Port::TcpListen(_)
        );
        ValidationError::first_of([
            (
                "port",
                matches!(
                    self.port,
                    Port::Alsa(_) | Port::UdpListen(_) | Port::Gpsd(_)
                ),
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
        check_device_name(self.name.as_deref())
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        vec![Probe::port(
            "printer",
            &self.port,
            self.wiring().serial.baud,
            Direction::Write,
        )]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::MessageOutput(self)
    }
}

impl MessageOutput for Config {
    fn selection(&mut self) -> &mut Option<Selection> {
        &mut self.selection
    }

    fn start(&self, context: &mut Context<'_>, feed: Feed) -> anyhow::Result<()> {
        let (name, gateway) = (self.name(context.index), context.gateway);
        let rate = Pace::rate(&self.port, self.baud);
        let task = Task {
            gateway: gateway.clone(),
            device: gateway.device(&name, &self.port, Criticality::Auxiliary),
            feed,
            spool: Spool::new(self.width.into(), rate, self.paper_sensor),
            in_doubt: InDoubt::on(&self.port),
            name,
        };
        tokio::spawn(task.keep_open(self.clone(), context.ports.clone()));
        Ok(())
    }
}

struct Task {
    name: String,
    gateway: Gateway,
    device: Device,
    feed: Feed,
    spool: Spool,
    in_doubt: InDoubt<Delivery>,
}

impl Task {
    async fn keep_open(mut self, config: Config, ports: SharedPorts) {
        loop {
            let Err(fault) = ports.write_to(&config.port, self.print(&config)).await;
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
                delivery = self.feed.next_ahead_of(self.spool.under_way()), if port.is_attended() => match delivery.kind {
                    EventKind::New | EventKind::Improved => self.spool.push(delivery),
                    EventKind::Cancelled | EventKind::Expired => self.feed.delivered(&delivery),
                },
                () = async {}, if wait == Some(Duration::ZERO) => match self.spool.step(now) {
                    Some(Step::Write(text)) => port.write(text.into_bytes(), None),
                    Some(Step::Delivered(delivery)) => {
                        self.feed.delivered(&delivery);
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
