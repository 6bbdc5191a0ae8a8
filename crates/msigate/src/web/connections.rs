//! Accepting connections, within limits that no client can stretch.

use std::io::{self, Write};
use std::net::{IpAddr, SocketAddr};
use std::time::Duration;

use axum::Router;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::JoinHandle;
use tokio::time::{sleep, timeout};

use super::guard::Client;
use crate::gateway::{Device, RETRY};
use crate::port;

/// A browser opens up to six, and keeps one or two.
const MAX_CONNECTIONS: usize = 64;
/// So that one faulty host cannot take them all. Loopback has no such limit, as a proxy speaks for many.
const MAX_FROM_ONE_ADDRESS: usize = 16;
/// The request line and the headers. Cookies of other services on the same host come too.
const MAX_HEAD_BYTES: usize = 16_384;
/// A connection that does not bring a request's head in this time is closed, be it idle or slow.
const HEAD_PATIENCE: Duration = Duration::from_secs(10);
/// After this a connection takes no new request, and has as long again to finish its last.
const LIFETIME: Duration = Duration::from_secs(30);

const BUSY: &[u8] = b"HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\nretry-after: 10\r\n\
    content-type: application/json\r\ncontent-length: 32\r\n\r\n{\"error\":\"too many connections\"}";

pub(super) async fn listen(address: SocketAddr, device: &Device) -> Option<TcpListener> {
    let bound = port::listen(&address.to_string()).await;
    bound
        .inspect(|_| device.up())
        .inspect_err(|error| device.down(error))
        .ok()
}

pub(super) async fn serve(
    mut bound: Option<TcpListener>,
    address: SocketAddr,
    device: Device,
    routes: Router,
) {
    let listener = loop {
        match bound {
            Some(listener) => break listener,
            None => sleep(RETRY).await,
        }
        bound = listen(address, &device).await;
    };
    let mut open: Vec<(IpAddr, JoinHandle<()>)> = Vec::new();
    loop {
        let (stream, peer) = match listener.accept().await {
            Ok(accepted) => accepted,
            Err(error) => {
                log::debug!("the page cannot accept a connection: {error}");
                sleep(RETRY).await;
                continue;
            }
        };
        let client = peer.ip().to_canonical();
        open.retain(|(_, task)| !task.is_finished());
        if has_room(open.iter().map(|&(from, _)| from), client) {
            _ = port::keep_alive(&stream);
            open.push((
                client,
                tokio::spawn(converse(stream, client, routes.clone())),
            ));
        } else {
            _ = refuse(stream);
        }
    }
}

fn has_room(open: impl ExactSizeIterator<Item = IpAddr>, client: IpAddr) -> bool {
    open.len() < MAX_CONNECTIONS
        && (client.is_loopback()
            || open.filter(|&from| from == client).count() < MAX_FROM_ONE_ADDRESS)
}

/// A new socket has room for the answer, so this never waits.
fn refuse(stream: TcpStream) -> io::Result<()> {
    let mut stream = stream.into_std()?;
    stream.write_all(BUSY)?;
    stream.shutdown(std::net::Shutdown::Write)
}

pub(super) async fn converse(
    stream: impl AsyncRead + AsyncWrite + Unpin,
    client: IpAddr,
    routes: Router,
) {
    let routes = TowerToHyperService::new(routes);
    let service = service_fn(move |mut request: Request<Incoming>| {
        request.extensions_mut().insert(Client(client));
        routes.call(request)
    });
    let connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(HEAD_PATIENCE)
        .max_buf_size(MAX_HEAD_BYTES)
        .serve_connection(TokioIo::new(stream), service);
    let mut connection = std::pin::pin!(connection);
    if timeout(LIFETIME, connection.as_mut()).await.is_err() {
        connection.as_mut().graceful_shutdown();
        _ = timeout(LIFETIME, connection).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_host_cannot_take_every_connection() {
        let [greedy, other]: [IpAddr; 2] = [[192, 0, 2, 1].into(), [192, 0, 2, 2].into()];
        let open = [greedy; MAX_FROM_ONE_ADDRESS].into_iter();
        assert!(!has_room(open.clone(), greedy));
        assert!(has_room(open, other));
    }
}
