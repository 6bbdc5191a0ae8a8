//! Writing no faster than the line can carry.

use std::time::Duration;

use super::{Baud, Port};

/// The pace of a port that is no serial line, in bits a second: 560 full sentences, which overflow no listener's buffer.
const NETWORK_RATE: u32 = 460_800;
/// A start bit, eight data bits and a stop bit.
const BITS_PER_BYTE: u32 = 10;
/// How far ahead of the line a write may be, so that a late timer leaves no gap.
const LEAD: Duration = Duration::from_millis(20);

/// Keeps a backlog out of the driver's buffer, where nothing could overtake it.
#[derive(Debug)]
pub struct Pace {
    bits_per_second: u32,
    /// When the last byte written will have left.
    idle_at: Duration,
}

impl Pace {
    /// The bits a second of `port`. A network port has a `baud` if a serial line lies behind it.
    pub fn rate(port: &Port, baud: Option<Baud>) -> u32 {
        match port {
            Port::Serial(_) => baud.unwrap_or_default().bits_per_second(),
            _ => baud.map_or(NETWORK_RATE, Baud::bits_per_second),
        }
    }

    /// The pace of an idle line.
    pub fn new(bits_per_second: u32) -> Self {
        Self {
            bits_per_second,
            idle_at: Duration::ZERO,
        }
    }

    /// How long the line takes over so many bytes.
    pub fn time_for(&self, bytes: usize) -> Duration {
        Duration::from_secs(bytes as u64) * BITS_PER_BYTE / self.bits_per_second
    }

    /// Notes a write.
    pub fn wrote(&mut self, bytes: usize, now: Duration) {
        self.idle_at = self.idle_at.max(now) + self.time_for(bytes);
    }

    /// How long until the next write may begin.
    pub fn wait(&self, now: Duration) -> Duration {
        self.idle_at.saturating_sub(now + LEAD)
    }
}
