//! Modbus TCP.

use std::io;
use std::sync::{Mutex, PoisonError};

use msigate_core::Device;
use msigate_net::port::{keep_alive, listen};
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, DuplexStream};
use tokio::net::TcpStream;
use tokio::sync::watch;
use tokio::task::AbortHandle;
use tokio::time::Instant;
use tokio_modbus::ExceptionCode;
use tokio_modbus::server::tcp::Server;

use super::{Map, exception, is_read};

/// At this many connections, a new one takes the place of the one that has been quiet longest.
const MAX_CLIENTS: usize = 16;
/// The transaction, the protocol and the length.
const HEADER: usize = 6;
/// The unit, and the longest request or reply.
const MAX_BODY: usize = 254;

struct Client {
    task: AbortHandle,
    last_request: watch::Receiver<Instant>,
}

/// Serves until the listening socket fails.
pub(super) async fn serve(endpoint: &str, map: &Map, device: &Device) -> io::Result<()> {
    let server = Server::new(listen(endpoint).await?);
    device.up();
    let clients = Mutex::new(Vec::<Client>::new());
    let admit = |stream: TcpStream, _| {
        let mut clients = clients.lock().unwrap_or_else(PoisonError::into_inner);
        clients.retain(|client| !client.task.is_finished());
        if clients.len() >= MAX_CLIENTS {
            clients.sort_by_key(|client| *client.last_request.borrow());
            clients.remove(0).task.abort();
        }
        _ = keep_alive(&stream);
        let (ours, theirs) = tokio::io::duplex(HEADER + MAX_BODY);
        let (asked, last_request) = watch::channel(Instant::now());
        clients.push(Client {
            task: tokio::spawn(screen(stream, ours, asked)).abort_handle(),
            last_request,
        });
        std::future::ready(Ok(Some((map.clone(), theirs))))
    };
    server.serve(&admit, |_| {}).await
}

/// Passes a client's reads on to the server and refuses the rest, until it leaves or talks something else.
pub(super) async fn screen(
    mut client: impl AsyncRead + AsyncWrite + Unpin,
    mut server: DuplexStream,
    asked: watch::Sender<Instant>,
) -> io::Result<()> {
    loop {
        let request = read_frame(&mut client).await?;
        asked.send_replace(Instant::now());
        let (unit, function) = (request[HEADER], request[HEADER + 1]);
        let refusal = |code| [&request[..4], &[0, 3, unit], &exception(function, code)].concat();
        let reply = match request.len() - HEADER {
            _ if !is_read(function) => refusal(ExceptionCode::IllegalFunction),
            6 => {
                server.write_all(&request).await?;
                read_frame(&mut server).await?
            }
            _ => refusal(ExceptionCode::IllegalDataValue),
        };
        client.write_all(&reply).await?;
    }
}

/// One frame, which has at least its unit and its function.
async fn read_frame(stream: &mut (impl AsyncRead + Unpin)) -> io::Result<Vec<u8>> {
    let mut frame = vec![0; HEADER];
    stream.read_exact(&mut frame).await?;
    let length = usize::from(u16::from_be_bytes([frame[4], frame[5]]));
    if frame[2..4] != [0, 0] || !(2..=MAX_BODY).contains(&length) {
        return Err(io::ErrorKind::InvalidData.into());
    }
    frame.resize(HEADER + length, 0);
    stream.read_exact(&mut frame[HEADER..]).await?;
    Ok(frame)
}
