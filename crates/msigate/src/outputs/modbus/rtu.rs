//! Modbus RTU, on a line that other units may share.

use std::io;
use std::path::Path;
use std::time::Duration;

use msigate_core::Device;
use msigate_net::port::{SerialLine, SerialSettings};
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio_modbus::ExceptionCode;
use tokio_modbus::server::rtu::Server;
use tokio_serial::SerialStream;

use super::{Config, Map, Parity, exception, is_read};

const MAX_FRAME: usize = 256;
/// The unit, the function, the first address, the count and the CRC.
const READ_FRAME: usize = 8;
/// A USB adapter may hold bytes back for 16 ms, so a shorter pause does not show that a frame has ended.
const USB_LATENCY: Duration = Duration::from_millis(20);

/// Serves until the line fails.
pub(super) async fn serve(
    path: &Path,
    config: &Config,
    map: Map,
    device: &Device,
) -> io::Result<()> {
    let settings = SerialSettings {
        baud: config.baud,
        parity: match config.parity {
            Parity::None => None,
            Parity::Even => Some(tokio_serial::Parity::Even),
            Parity::Odd => Some(tokio_serial::Parity::Odd),
        },
        ..SerialSettings::default()
    };
    let line = SerialLine::open(path, settings).await?;
    // The server takes nothing but a serial stream, so the screen before it is a pseudo-terminal.
    let (ours, theirs) = SerialStream::pair()?;
    device.up();
    tokio::select! {
        ended = Server::new(theirs).serve_forever(map) => ended,
        ended = screen(line, ours, config) => ended,
    }
}

/// Passes reads for this unit on to the server, refuses its other requests, and lets all else go by.
async fn screen(mut line: SerialLine, mut server: SerialStream, config: &Config) -> io::Result<()> {
    // Frames are parted by three and a half characters of eleven bits.
    let pause = (Duration::from_secs(39) / config.baud.bits_per_second()).max(USB_LATENCY);
    let (mut heard, mut piece, mut reply) = (Vec::new(), [0; MAX_FRAME], [0; MAX_FRAME]);
    loop {
        tokio::select! {
            biased;
            count = line.read(&mut piece) => match count? {
                0 => return Ok(()),
                count => {
                    heard.extend(&piece[..count]);
                    heard.drain(..heard.len().saturating_sub(MAX_FRAME));
                }
            },
            count = server.read(&mut reply) => line.write_all(&reply[..count?]).await?,
            () = tokio::time::sleep(pause), if !heard.is_empty() => {
                match last_request(&heard, config.unit) {
                    Some(request) if is_read(request[1]) => server.write_all(request).await?,
                    Some(request) => line.write_all(&refusal(config.unit, request[1])).await?,
                    None => {}
                }
                heard.clear();
            }
        }
    }
}

/// The request for `unit` with which `heard` ends. A master is quiet after one, whatever went before.
pub(super) fn last_request(heard: &[u8], unit: u8) -> Option<&[u8]> {
    let is_request = |frame: &&[u8]| match **frame {
        [to, function @ 1..0x80, _, _, ..] => {
            to == unit && (!is_read(function) || frame.len() == READ_FRAME) && crc(frame) == 0
        }
        _ => false,
    };
    (0..heard.len())
        .map(|start| &heard[start..])
        .find(is_request)
}

fn refusal(unit: u8, function: u8) -> Vec<u8> {
    let mut frame = [
        &[unit][..],
        &exception(function, ExceptionCode::IllegalFunction),
    ]
    .concat();
    frame.extend(crc(&frame).to_le_bytes());
    frame
}

/// CRC-16/MODBUS, which is 0 over a whole frame.
pub(super) fn crc(bytes: &[u8]) -> u16 {
    let shift = |crc: u16, _| {
        if crc & 1 == 1 {
            crc >> 1 ^ 0xa001
        } else {
            crc >> 1
        }
    };
    bytes.iter().fold(0xffff, |crc, &byte| {
        (0..8).fold(crc ^ u16::from(byte), shift)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn frame(body: &[u8]) -> Vec<u8> {
        [body, &crc(body).to_le_bytes()].concat()
    }

    #[test]
    fn a_request_is_found_behind_other_units_traffic_and_no_reply_is_taken_for_one() {
        assert_eq!(crc(b"123456789"), 0x4b37);
        let ours = frame(&[7, 3, 0, 0, 0, 2]);
        let bus = [
            frame(&[2, 3, 0, 0, 0, 1]),
            frame(&[2, 3, 2, 7, 3]),
            ours.clone(),
        ]
        .concat();
        assert_eq!(last_request(&bus, 7), Some(ours.as_slice()));
        assert_eq!(last_request(&bus, 2), None);
        for echo in [frame(&[7, 3, 4, 0, 1, 0, 2]), refusal(7, 6)] {
            assert_eq!(last_request(&echo, 7), None);
        }
    }
}
