//! Trying a device without using it, for `msigate check`.

use std::io::{self, ErrorKind};
use std::net::{TcpListener, ToSocketAddrs, UdpSocket};
use std::path::Path;

use anyhow::{Context, anyhow, bail, ensure};
use msigate_net::port::{self, Baud, Port};
use rustix::fs::Access;

use crate::access::{self, Rights};

const READ_AND_WRITE: Access = Access::READ_OK.union(Access::WRITE_OK);

type Step<'a, T> = Box<dyn Fn() -> anyhow::Result<T> + Sync + 'a>;

/// One device of a plug-in.
pub(crate) struct Probe<'a> {
    /// The key of its table.
    pub(crate) table: &'static str,
    /// As the daemon's status has it.
    pub(crate) port: String,
    /// It is normal for it to be down, as a link to the shore is.
    pub(crate) is_intermittent: bool,
    listens: bool,
    open: Step<'a, String>,
    access: Step<'a, ()>,
}

/// What is done with a `file:` port.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Read,
    Write,
}

impl<'a> Probe<'a> {
    /// `open` opens the device, closes it again, and says what it found.
    pub(crate) fn new(
        table: &'static str,
        port: impl ToString,
        open: impl Fn() -> anyhow::Result<String> + Sync + 'a,
    ) -> Self {
        Self {
            table,
            port: port.to_string(),
            is_intermittent: false,
            listens: false,
            open: Box::new(open),
            access: Box::new(|| Ok(())),
        }
    }

    /// `access` says whether the user may open the device's files, and how to put that right.
    pub(crate) fn with_access(self, access: impl Fn() -> anyhow::Result<()> + Sync + 'a) -> Self {
        Self {
            access: Box::new(access),
            ..self
        }
    }

    pub(crate) fn intermittent(self) -> Self {
        Self {
            is_intermittent: true,
            ..self
        }
    }

    /// A port that carries bytes.
    pub(crate) fn port(
        table: &'static str,
        port: &'a Port,
        baud: Baud,
        direction: Direction,
    ) -> Self {
        let probe = Self::new(table, port, move || {
            open_port(port, baud, direction).map(|()| "opens".to_owned())
        });
        Self {
            listens: matches!(port, Port::TcpListen(_) | Port::UdpListen(_)),
            ..probe.with_access(move || port_access(port, direction))
        }
    }

    /// A TCP listener on `endpoint`, which the status shows as `port`.
    pub(crate) fn listener(table: &'static str, port: String, endpoint: String) -> Self {
        let open = move || {
            TcpListener::bind(&endpoint)
                .map(|_| "opens".to_owned())
                .map_err(unbound)
        };
        Self {
            listens: true,
            ..Self::new(table, port, open)
        }
    }

    /// A sound card, which `open` opens.
    pub(crate) fn sound_card(
        table: &'static str,
        port: &Port,
        open: impl Fn() -> anyhow::Result<String> + Sync + 'a,
    ) -> Self {
        Self::new(table, port, open).with_access(|| {
            let cards = access::nodes(Path::new("/dev/snd"), "controlC");
            (cards.iter()).try_for_each(|card| access::check(card, READ_AND_WRITE))
        })
    }

    /// Whether its files are there, and the user may open them.
    pub(crate) fn check_access(&self, rights: &Rights) -> anyhow::Result<()> {
        rights.apply(&self.access)
    }

    /// Opens it and closes it again, and says what was found.
    pub(crate) fn try_out(&self, rights: &Rights) -> anyhow::Result<String> {
        // The unit lets the daemon take ports below 1024, which its user alone cannot.
        let opened = if self.listens {
            (self.open)()
        } else {
            rights.apply(&self.open)
        };
        opened.map_err(|fault| self.check_access(rights).err().unwrap_or(fault))
    }
}

fn port_access(port: &Port, direction: Direction) -> anyhow::Result<()> {
    match port {
        Port::Serial(path) => access::check(path, READ_AND_WRITE),
        Port::File(path) if direction == Direction::Read => access::check(path, Access::READ_OK),
        Port::File(path) if path.exists() || path.starts_with("/dev") => {
            access::check(path, Access::WRITE_OK)
        }
        Port::File(path) => {
            let path = std::path::absolute(path)?;
            access::check(path.parent().unwrap_or(&path), Access::WRITE_OK)
        }
        _ => Ok(()),
    }
}

fn open_port(port: &Port, baud: Baud, direction: Direction) -> anyhow::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    match port {
        Port::Serial(path) => runtime
            .block_on(async { port::open_serial(path, baud).map(drop) })
            .context("it does not open as a serial line; a file or a pipe is `file:PATH`")?,
        Port::Alsa(_) => bail!("a sound card carries no bytes"),
        // To open a named pipe would wake whatever waits at its other end.
        Port::File(path) => {
            ensure!(!path.is_dir(), "it is a folder");
            port_access(port, direction)?;
        }
        Port::Tcp(endpoint) | Port::Gpsd(endpoint) => runtime
            .block_on(async { port::connect(endpoint).await.map(drop) })
            .context("cannot connect; check the address, the cable and the other end")?,
        Port::TcpListen(endpoint) => drop(TcpListener::bind(endpoint).map_err(unbound)?),
        Port::Udp(endpoint) => drop(endpoint.to_socket_addrs()?),
        Port::UdpListen(endpoint) => {
            // Other programs may listen to the same multicast group.
            let mut addresses = endpoint.to_socket_addrs()?;
            if !addresses.any(|address| address.ip().is_multicast()) {
                UdpSocket::bind(endpoint).map_err(unbound)?;
            }
        }
    }
    Ok(())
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
