//! The one grammar of every `port`, and opening what it names.

mod datagrams;
mod duplex;
mod gpsd;
mod identity;
mod in_doubt;
mod input;
mod open;
mod pace;
mod peer;
mod senders;
mod serial;
mod shared;

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

pub use datagrams::Network;
pub use duplex::{Activity, Duplex, Wiring};
pub use in_doubt::InDoubt;
pub use input::{Input, Piece};
pub use open::{connect, keep_alive, listen, open_serial};
pub use pace::Pace;
use serde::Deserialize;
pub use serial::{SerialLine, SerialSettings};
pub use shared::{Arrival, Reader, SharedPorts, Subscription};

/// Where bytes or samples come from, or go.
#[derive(Debug, Clone, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub enum Port {
    /// A serial device.
    Serial(PathBuf),
    /// A sound card.
    Alsa(String),
    /// A file or a named pipe.
    File(PathBuf),
    /// `HOST:PORT`, as in all that follow.
    Tcp(String),
    /// Others connect to it.
    TcpListen(String),
    /// Datagrams are sent to it.
    Udp(String),
    /// Datagrams are received on it.
    UdpListen(String),
    /// A gpsd, which is asked for its sentences.
    Gpsd(String),
}

impl FromStr for Port {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim();
        if text.starts_with('/') {
            return Ok(Self::Serial(text.into()));
        }
        let (scheme, rest) = text
            .split_once(':')
            .filter(|(_, rest)| !rest.is_empty())
            .unwrap_or_default();
        let endpoint = || match rest.rsplit_once(':') {
            Some((host, port))
                if !host.is_empty()
                    && !host.contains(['/', ' '])
                    && port.parse::<u16>().is_ok() =>
            {
                Ok(rest.to_owned())
            }
            _ => Err(format!(
                "found `{text}`, expected `{scheme}:HOST:PORT` with a port up to 65535"
            )),
        };
        match scheme {
            "alsa" if !rest.contains('\0') => Ok(Self::Alsa(rest.to_owned())),
            "file" => Ok(Self::File(rest.into())),
            "tcp" => endpoint().map(Self::Tcp),
            "tcp-listen" => endpoint().map(Self::TcpListen),
            "udp" => endpoint().map(Self::Udp),
            "udp-listen" => endpoint().map(Self::UdpListen),
            "gpsd" => endpoint().map(Self::Gpsd),
            _ => Err(format!(
                "found `{text}`, expected a serial device's path such as /dev/ttyUSB0, or alsa:NAME, file:PATH, \
                 tcp:HOST:PORT, tcp-listen:ADDRESS:PORT, udp:HOST:PORT, udp-listen:ADDRESS:PORT or gpsd:HOST:PORT"
            )),
        }
    }
}

impl TryFrom<String> for Port {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl fmt::Display for Port {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(path) => write!(f, "{}", path.display()),
            Self::Alsa(name) => write!(f, "alsa:{name}"),
            Self::File(path) => write!(f, "file:{}", path.display()),
            Self::Tcp(endpoint) => write!(f, "tcp:{endpoint}"),
            Self::TcpListen(endpoint) => write!(f, "tcp-listen:{endpoint}"),
            Self::Udp(endpoint) => write!(f, "udp:{endpoint}"),
            Self::UdpListen(endpoint) => write!(f, "udp-listen:{endpoint}"),
            Self::Gpsd(endpoint) => write!(f, "gpsd:{endpoint}"),
        }
    }
}

/// The speed of a serial line; 4800 unless set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(try_from = "u32")]
pub struct Baud(u32);

impl Baud {
    const USUAL: [u32; 14] = [
        110, 300, 600, 1200, 2400, 4800, 9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800,
        921_600,
    ];

    /// The speed as a number.
    pub fn bits_per_second(self) -> u32 {
        self.0
    }
}

impl Default for Baud {
    fn default() -> Self {
        Self(4800)
    }
}

impl TryFrom<u32> for Baud {
    type Error = String;

    fn try_from(rate: u32) -> Result<Self, String> {
        if Self::USUAL.contains(&rate) {
            Ok(Self(rate))
        } else {
            Err(format!("found {rate}, expected one of {:?}", Self::USUAL))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_is_read_and_written_alike() {
        for text in [
            "/dev/serial/by-path/pci-0000:00:14.0",
            "alsa:plughw:1,0",
            "file:/run/air.raw",
            "tcp:localhost:10110",
            "tcp-listen:[::1]:1502",
            "udp:127.0.0.1:60006",
            "udp-listen:127.0.0.1:15004",
            "gpsd:localhost:2947",
        ] {
            assert_eq!(text.parse::<Port>().unwrap().to_string(), text);
        }
        for text in [
            "",
            "COM3",
            "alsa:",
            "tcp:10110",
            "tcp://localhost:1",
            "udp:localhost:70000",
            "tcp-listen::80",
        ] {
            assert!(
                text.parse::<Port>().unwrap_err().contains("expected"),
                "{text}"
            );
        }
    }
}
