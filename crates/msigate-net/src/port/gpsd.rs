//! The sentences that gpsd relays, or makes for a receiver that speaks a binary protocol.

use std::io;

use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use super::connect;

/// gpsd sends nothing but its banner until it is asked.
const WATCH: &[u8] = b"?WATCH={\"enable\":true,\"nmea\":true};\n";

pub(super) struct Gpsd {
    stream: TcpStream,
    /// Whether the line so far is one of gpsd's own reports, once a line has begun.
    in_report: Option<bool>,
}

impl Gpsd {
    pub(super) async fn connect(endpoint: &str) -> io::Result<Self> {
        let mut stream = connect(endpoint).await?;
        stream.write_all(WATCH).await?;
        Ok(Self {
            stream,
            in_report: None,
        })
    }

    /// Reads the next bytes that are not gpsd's JSON; 0 at the end.
    pub(super) async fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (count, mut kept) = (self.stream.read(buffer).await?, 0);
            for at in 0..count {
                let byte = buffer[at];
                if !*self.in_report.get_or_insert(byte == b'{') {
                    buffer[kept] = byte;
                    kept += 1;
                }
                self.in_report.take_if(|_| byte == b'\n');
            }
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}
