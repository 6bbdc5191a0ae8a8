//! A read-only Modbus server, on TCP or a serial line. docs/reference/modbus.md has the map.
//!
//! tokio-modbus is given only well-formed reads. Its decoder panics on a write whose counts
//! disagree, and on a shared bus takes other units' replies for requests.

#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod registers;
mod rtu;
mod tcp;

use std::future::{Ready, ready};
use std::path::Path;

use msigate_core::{Criticality, Gateway, RETRY};
use msigate_net::ValidationError;
use msigate_net::port::{Baud, Port, SharedPorts};
use serde::Deserialize;
use tokio_modbus::{ExceptionCode, Request, Response};

use crate::plugin::{Context, Direction, Exclusive, Plugin, PluginKind, Probe, Service, Stage};

const NAME: &str = "modbus";
/// The most registers, and the most bits, that the protocol lets one request read.
const MAX_REGISTERS: u16 = 125;
const MAX_BITS: u16 = 2000;

/// The `[modbus]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    port: Port,
    #[serde(default)]
    baud: Baud,
    #[serde(default)]
    parity: Parity,
    #[serde(default = "first_unit")]
    unit: u8,
}

fn first_unit() -> u8 {
    1
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Parity {
    #[default]
    None,
    Even,
    Odd,
}

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Server
    }

    fn names(&self, _: usize) -> Vec<String> {
        vec![NAME.to_owned()]
    }

    fn ports(&self) -> Vec<Exclusive> {
        vec![Exclusive::Port(self.port.clone())]
    }

    fn validate(&self) -> Result<(), ValidationError> {
        if !matches!(self.port, Port::Serial(_) | Port::TcpListen(_)) {
            return Err(ValidationError::new(
                "port",
                "expected `tcp-listen:ADDRESS:PORT`, or a serial device's path for RTU",
            ));
        }
        if !(1..=247).contains(&self.unit) {
            return Err(ValidationError::new("unit", "expected 1 to 247"));
        }
        Ok(())
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        vec![Probe::port(NAME, &self.port, self.baud, Direction::Write)]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        start(self, context.gateway, context.ports.clone());
        Ok(())
    }
}

fn start(config: &Config, gateway: &Gateway, ports: SharedPorts) {
    let device = gateway.device(NAME, &config.port, Criticality::Auxiliary);
    let (config, map) = (config.clone(), Map(gateway.clone()));
    tokio::spawn(async move {
        loop {
            let serve = async {
                match &config.port {
                    Port::Serial(path) => rtu::serve(path, &config, map.clone(), &device).await,
                    Port::TcpListen(endpoint) => tcp::serve(endpoint, &map, &device).await,
                    _ => Err(std::io::ErrorKind::Unsupported.into()),
                }
            };
            let ended = ports.write_to(&config.port, serve).await;
            device.down(
                ended
                    .err()
                    .unwrap_or_else(|| std::io::Error::other("the other end has gone")),
            );
            tokio::time::sleep(RETRY).await;
        }
    });
}

/// Whether `function` reads coils, discrete inputs, holding registers or input registers.
fn is_read(function: u8) -> bool {
    (1..=4).contains(&function)
}

/// The reply that refuses `function`.
fn exception(function: u8, code: ExceptionCode) -> [u8; 2] {
    [function | 0x80, code.into()]
}

/// Answers reads from the gateway as it is at that moment.
#[derive(Clone)]
struct Map(Gateway);

impl Map {
    fn registers(&self, first: u16, count: u16) -> Result<Vec<u16>, ExceptionCode> {
        Ok(registers::read(
            &self.0,
            span(first, count, MAX_REGISTERS, registers::COUNT)?,
        ))
    }

    fn bits(&self, first: u16, count: u16) -> Result<Vec<bool>, ExceptionCode> {
        let wanted = span(first, count, MAX_BITS, u16::BITS as usize)?;
        let flags = registers::flags(&self.0.status());
        Ok(wanted.map(|bit| flags >> bit & 1 == 1).collect())
    }
}

fn span(
    first: u16,
    count: u16,
    most: u16,
    end: usize,
) -> Result<std::ops::Range<usize>, ExceptionCode> {
    let span = usize::from(first)..usize::from(first) + usize::from(count);
    match count {
        _ if count == 0 || count > most => Err(ExceptionCode::IllegalDataValue),
        _ if span.end > end => Err(ExceptionCode::IllegalDataAddress),
        _ => Ok(span),
    }
}

impl tokio_modbus::server::Service for Map {
    type Request = Request<'static>;
    type Response = Response;
    type Exception = ExceptionCode;
    type Future = Ready<Result<Response, ExceptionCode>>;

    fn call(&self, request: Self::Request) -> Self::Future {
        ready(match request {
            Request::ReadCoils(first, count) => self.bits(first, count).map(Response::ReadCoils),
            Request::ReadDiscreteInputs(first, count) => {
                self.bits(first, count).map(Response::ReadDiscreteInputs)
            }
            Request::ReadHoldingRegisters(first, count) => self
                .registers(first, count)
                .map(Response::ReadHoldingRegisters),
            Request::ReadInputRegisters(first, count) => self
                .registers(first, count)
                .map(Response::ReadInputRegisters),
            _ => Err(ExceptionCode::IllegalFunction),
        })
    }
}
