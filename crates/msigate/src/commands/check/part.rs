//! The devices that a configuration names, and trying each without using it.

use std::io::{self, ErrorKind};
use std::net::{TcpListener, ToSocketAddrs, UdpSocket};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, bail, ensure};
use rustix::fs::Access;

use super::Rights;
use crate::audio::{Card, Wanted};
use crate::config::Config;
use crate::gpio::{self, Pin};
use crate::port::{self, Baud, Port};
use crate::receivers::navtex::first_on_each_port;
use crate::sounder::Speaker;
use crate::{access, mqtt};

const READ_AND_WRITE: Access = Access::READ_OK.union(Access::WRITE_OK);

/// One table of the file that names a device.
pub(super) struct Part<'a> {
    pub(super) table: &'static str,
    /// As the daemon's status has it.
    pub(super) port: String,
    device: Device<'a>,
}

enum Device<'a> {
    Capture(&'a str, Wanted),
    Playback(&'a str),
    Serial(&'a Path, Baud),
    FileIn(&'a Path),
    FileOut(&'a Path),
    Line(&'a Pin),
    Connection(&'a str),
    Listener(String),
    DatagramsIn(&'a str),
    DatagramsOut(&'a str),
    Broker(&'a mqtt::Config),
}

impl<'a> Part<'a> {
    pub(super) fn all(config: &'a Config) -> Vec<Self> {
        let mut parts = Vec::new();
        for (_, navtex) in first_on_each_port(&config.navtex) {
            let mut part = Self::on_port("navtex", &navtex.port, navtex.baud, true);
            if let Port::Alsa(name) = &navtex.port {
                part.device = Device::Capture(name, navtex.wanted(&config.navtex));
            }
            parts.push(part);
        }
        for egc in &config.egc {
            parts.push(Self::on_port("egc", &egc.port, egc.baud, true));
        }
        for nmea in &config.nmea {
            let baud = nmea.wiring().baud;
            parts.push(Self::on_port("nmea", &nmea.port, baud, nmea.reads_a_file()));
        }
        for printer in &config.printer {
            let baud = printer.baud.unwrap_or_default();
            parts.push(Self::on_port("printer", &printer.port, baud, false));
        }
        if let Some(sounder) = &config.sounder {
            parts.push(Self::on_port(
                "sounder",
                &sounder.port,
                Baud::default(),
                false,
            ));
        }
        if let Some(modbus) = &config.modbus {
            parts.push(Self::on_port("modbus", &modbus.port, modbus.baud, false));
        }
        for (table, pin) in config.gpio.pins(config.relay.as_ref()) {
            parts.push(Self::new(table, pin, Device::Line(pin)));
        }
        if let Some(web) = &config.web {
            let listener = Device::Listener(web.listen.to_string());
            parts.push(Self::new(
                "web",
                format!("http://{}/", web.listen),
                listener,
            ));
        }
        if let Some(mqtt) = &config.mqtt {
            parts.push(Self::new("mqtt", &mqtt.url, Device::Broker(mqtt)));
        }
        parts
    }

    fn new(table: &'static str, port: impl ToString, device: Device<'a>) -> Self {
        Self {
            table,
            port: port.to_string(),
            device,
        }
    }

    fn on_port(table: &'static str, port: &'a Port, baud: Baud, is_input: bool) -> Self {
        let device = match port {
            Port::Serial(path) => Device::Serial(path, baud),
            Port::Alsa(name) => Device::Playback(name),
            Port::File(path) if is_input => Device::FileIn(path),
            Port::File(path) => Device::FileOut(path),
            Port::Tcp(endpoint) => Device::Connection(endpoint),
            Port::TcpListen(endpoint) => Device::Listener(endpoint.clone()),
            Port::Udp(endpoint) => Device::DatagramsOut(endpoint),
            Port::UdpListen(endpoint) => Device::DatagramsIn(endpoint),
        };
        Self::new(table, port, device)
    }

    /// Whether it is normal for it to be down, as a link to the shore is.
    pub(super) fn is_intermittent(&self) -> bool {
        matches!(self.device, Device::Broker(_))
    }

    /// Whether its files are there, and the user may open them.
    pub(super) fn check_access(&self, rights: &Rights) -> anyhow::Result<()> {
        let each = |nodes: Vec<PathBuf>, wanted| {
            (nodes.iter()).try_for_each(|node| access::check(node, wanted))
        };
        rights.apply(|| match self.device {
            Device::Capture(..) | Device::Playback(_) => each(
                access::nodes(Path::new("/dev/snd"), "controlC"),
                READ_AND_WRITE,
            ),
            Device::Serial(path, _) => access::check(path, READ_AND_WRITE),
            Device::FileIn(path) => access::check(path, Access::READ_OK),
            Device::FileOut(path) if path.exists() || path.starts_with("/dev") => {
                access::check(path, Access::WRITE_OK)
            }
            Device::FileOut(path) => {
                let path = std::path::absolute(path)?;
                access::check(path.parent().unwrap_or(&path), Access::WRITE_OK)
            }
            Device::Line(pin) => each(
                pin.chip()
                    .map_or_else(gpio::chips, |chip| vec![chip.to_owned()]),
                Access::READ_OK,
            ),
            _ => Ok(()),
        })
    }

    /// Opens it and closes it again, and says what was found.
    pub(super) fn try_out(&self, rights: &Rights) -> anyhow::Result<String> {
        let opened = match self.device {
            // The unit lets the daemon take ports below 1024, which its user alone cannot.
            Device::Listener(_) | Device::DatagramsIn(_) => self.open(),
            _ => rights.apply(|| self.open()),
        };
        opened.map_err(|fault| self.check_access(rights).err().unwrap_or(fault))
    }

    fn open(&self) -> anyhow::Result<String> {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        match &self.device {
            Device::Capture(name, wanted) => {
                let layout = Card::open(name, *wanted)?.layout();
                let (rate, channels) = (layout.rate, layout.channels);
                return Ok(format!("opens at {rate} Hz with {channels} channel(s)"));
            }
            Device::Playback(name) => drop(Speaker::open(name)?),
            Device::Serial(path, baud) => runtime
                .block_on(async { port::open_serial(path, *baud).map(drop) })
                .context("it does not open as a serial line; a file or a pipe is `file:PATH`")?,
            // To open a named pipe would wake whatever waits at its other end.
            Device::FileIn(path) | Device::FileOut(path) => {
                ensure!(!path.is_dir(), "it is a folder");
                self.check_access(&Rights(None))?;
            }
            Device::Line(pin) => {
                let line = pin.find()?.info()?;
                if line.is_kernel() {
                    let user = line.consumer().unwrap_or("the kernel");
                    bail!("the line is in use by {user}; `msigate devices` shows the free ones");
                }
                return Ok("is free".to_owned());
            }
            Device::Connection(endpoint) => runtime
                .block_on(async { port::connect(endpoint).await.map(drop) })
                .context("cannot connect; check the address, the cable and the other end")?,
            Device::Listener(endpoint) => drop(TcpListener::bind(endpoint).map_err(unbound)?),
            Device::DatagramsIn(endpoint) => {
                // Other programs may listen to the same multicast group.
                let mut addresses = endpoint.to_socket_addrs()?;
                if !addresses.any(|address| address.ip().is_multicast()) {
                    UdpSocket::bind(endpoint).map_err(unbound)?;
                }
            }
            Device::DatagramsOut(endpoint) => drop(endpoint.to_socket_addrs()?),
            // A second client with the gateway's id would throw the first one off the broker.
            Device::Broker(config) => {
                config.call(String::new(), "", jiff::Timestamp::now())?;
                return Ok("its settings are usable; the broker is not called".to_owned());
            }
        }
        Ok("opens".to_owned())
    }
}

fn unbound(error: io::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::AddrInUse => anyhow!("another program listens there; `ss -lnptu` shows which"),
        ErrorKind::AddrNotAvailable => {
            anyhow!("this machine has no such address; `ip address` lists those that it has")
        }
        ErrorKind::PermissionDenied => anyhow!("a port below 1024 takes root or the systemd unit"),
        _ => error.into(),
    }
}
