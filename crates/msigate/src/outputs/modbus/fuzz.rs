//! Modbus's part of the fuzz target of requests.

use msigate_core::Gateway;
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream};
use tokio::sync::watch;
use tokio::time::Instant;
use tokio_modbus::server::Service;
use tokio_modbus::{Request, Response};

use super::{Map, rtu, tcp};

const UNIT: u8 = 7;

/// Takes `input` as a TCP client's stream, and as a bus before a pause.
pub(crate) async fn requests(input: &[u8], gateway: &Gateway) -> bool {
    let map = Map(gateway.clone());
    let (ours, theirs) = tokio::io::duplex(1024);
    let mut replies = Vec::new();
    let client = tokio::io::join(input, &mut replies);
    let asked = watch::Sender::new(Instant::now());
    _ = tokio::join!(tcp::screen(client, ours, asked), server(theirs, &map));

    // Each reply is whole, and names the transaction and the unit of its request.
    let length = |frame: &[u8]| 6 + usize::from(u16::from_be_bytes([frame[4], frame[5]]));
    let (mut request, mut reply) = (input, &replies[..]);
    while !reply.is_empty() {
        assert_eq!((&reply[..4], reply[6]), (&request[..4], request[6]));
        (request, reply) = (&request[length(request)..], &reply[length(reply)..]);
    }

    let bus = [input, &rtu::crc(input).to_le_bytes()].concat();
    let for_us = rtu::last_request(&bus, UNIT);
    if let Some(frame) = for_us {
        assert!(bus.ends_with(frame) && frame[0] == UNIT);
        if frame[1] <= 4 {
            read(&frame[1..frame.len() - 2], &map);
        }
    }
    !replies.is_empty() || for_us.is_some()
}

/// Stands where tokio-modbus does, which serves nothing but a socket.
async fn server(mut stream: DuplexStream, map: &Map) {
    let mut frame = [0; 12];
    while stream.read_exact(&mut frame).await.is_ok() {
        assert_eq!(frame[2..6], [0, 0, 0, 6]);
        read(&frame[7..], map);
        stream.write_all(&frame).await.unwrap();
    }
}

/// Only a well-formed read may pass the screen, and it gets as much as it asked for, or nothing.
fn read(request: &[u8], map: &Map) {
    let &[function @ 1..=4, a, b, c, d] = request else {
        panic!("{request:?} passed the screen");
    };
    let (first, count) = (u16::from_be_bytes([a, b]), u16::from_be_bytes([c, d]));
    let kinds = [
        Request::ReadCoils,
        Request::ReadDiscreteInputs,
        Request::ReadHoldingRegisters,
        Request::ReadInputRegisters,
    ];
    let given = match map
        .call(kinds[usize::from(function) - 1](first, count))
        .into_inner()
    {
        Ok(Response::ReadCoils(bits) | Response::ReadDiscreteInputs(bits)) => bits.len(),
        Ok(Response::ReadHoldingRegisters(words) | Response::ReadInputRegisters(words)) => {
            words.len()
        }
        Ok(other) => panic!("{other:?} answers no read"),
        Err(_) => return,
    };
    assert_eq!(given, usize::from(count));
}
