//! Accepting connections, within limits that no client can stretch.

use std::io::{self, Write};
use std::net::IpAddr;
use std::time::Duration;

use axum::Router;
use hyper::Request;
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper::service::{Service, service_fn};
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::{JoinHandle, JoinSet};
use tokio::time::{Instant, sleep, timeout};

use super::{Client, Tls};
use crate::port;

/// A browser opens up to six, and keeps one or two.
const MAX_CONNECTIONS: usize = 64;
/// So that one faulty host cannot take them all. Loopback has no such limit, as a proxy speaks for many.
const MAX_FROM_ONE_ADDRESS: usize = 16;
/// At a limit, a connection that has asked for nothing this long makes way. The page asks each second.
const QUIET: Duration = Duration::from_secs(2);
/// The request line and the headers. Cookies of other services on the same host come too.
const MAX_HEAD_BYTES: usize = 16_384;
/// A connection that does not bring a request's head in this time is closed, be it idle or slow.
const HEAD_PATIENCE: Duration = Duration::from_secs(10);
/// After this a connection takes no new request, and has as long again to finish its last.
const LIFETIME: Duration = Duration::from_secs(30);
/// How long to wait when a connection cannot be accepted, as when the process is out of files.
const ACCEPT_RETRY: Duration = Duration::from_secs(1);

const BUSY: &[u8] = b"HTTP/1.1 503 Service Unavailable\r\nconnection: close\r\nretry-after: 2\r\n\
    content-type: application/json\r\ncontent-length: 32\r\n\r\n{\"error\":\"too many connections\"}";

struct Open {
    from: IpAddr,
    last_request: watch::Receiver<Instant>,
    task: JoinHandle<()>,
}

/// Serves `routes` to every client of `listener`, for ever. `tls` has the latest certificate, if there is one.
pub async fn serve(listener: TcpListener, routes: Router, tls: watch::Receiver<Option<Tls>>) {
    let (mut open, mut refused) = (Vec::new(), JoinSet::new());
    loop {
        let (mut stream, peer) = match listener.accept().await {
            Ok(accepted) => accepted,
            Err(error) => {
                log::debug!("the page cannot accept a connection: {error}");
                sleep(ACCEPT_RETRY).await;
                continue;
            }
        };
        let from = peer.ip().to_canonical();
        if make_room(&mut open, from) {
            let (asked, last_request) = watch::channel(Instant::now());
            let (routes, tls) = (routes.clone(), tls.borrow().clone());
            let task = tokio::spawn(async move {
                _ = port::keep_alive(&stream);
                match tls {
                    None => serve_connection(&mut stream, from, routes, asked).await,
                    Some(tls) => {
                        if let Ok(Ok(secured)) =
                            timeout(HEAD_PATIENCE, tls.accept(&mut stream)).await
                        {
                            serve_connection(secured, from, routes, asked).await;
                        }
                    }
                }
                linger(stream).await;
            });
            open.push(Open {
                from,
                last_request,
                task,
            });
        } else if tls.borrow().is_none()
            && let Ok(stream) = refuse(stream)
        {
            while refused.try_join_next().is_some() {}
            if refused.len() < MAX_CONNECTIONS {
                refused.spawn(linger(stream));
            }
        }
    }
}

/// Whether `client` may have a connection, if need be in place of one that is idle or stuck.
fn make_room(open: &mut Vec<Open>, client: IpAddr) -> bool {
    open.retain(|other| !other.task.is_finished());
    let own = open.iter().filter(|other| other.from == client).count();
    let has_its_share = !client.is_loopback() && own >= MAX_FROM_ONE_ADDRESS;
    if !has_its_share && open.len() < MAX_CONNECTIONS {
        return true;
    }
    let quietest = (0..open.len())
        .filter(|&place| !has_its_share || open[place].from == client)
        .map(|place| (*open[place].last_request.borrow(), place))
        .min()
        .filter(|(since, _)| since.elapsed() >= QUIET);
    quietest
        .map(|(_, place)| open.remove(place).task.abort())
        .is_some()
}

/// A new socket has room for the answer, so this never waits.
fn refuse(stream: TcpStream) -> io::Result<TcpStream> {
    let mut stream = stream.into_std()?;
    stream.write_all(BUSY)?;
    TcpStream::from_std(stream)
}

/// Closes when the client has. To close on a request that is still coming would reset the connection, and lose the refusal.
async fn linger(mut stream: TcpStream) {
    _ = stream.shutdown().await;
    _ = timeout(
        HEAD_PATIENCE,
        tokio::io::copy(&mut stream, &mut tokio::io::sink()),
    )
    .await;
}

/// Serves the requests of one client. `asked` is told the moment of each request.
pub async fn serve_connection(
    stream: impl AsyncRead + AsyncWrite + Unpin,
    client: IpAddr,
    routes: Router,
    asked: watch::Sender<Instant>,
) {
    let routes = TowerToHyperService::new(routes);
    let service = service_fn(move |mut request: Request<Incoming>| {
        asked.send_replace(Instant::now());
        request.extensions_mut().insert(Client(client));
        routes.call(request)
    });
    let mut connection = http1::Builder::new()
        .timer(TokioTimer::new())
        .header_read_timeout(HEAD_PATIENCE)
        .max_header_size(MAX_HEAD_BYTES)
        .max_buf_size(MAX_HEAD_BYTES)
        .serve_connection(TokioIo::new(stream), service);
    if timeout(LIFETIME, &mut connection).await.is_err() {
        std::pin::Pin::new(&mut connection).graceful_shutdown();
        _ = timeout(LIFETIME, connection).await;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Connects from 192.0.2.`host`, if there is room, and then says nothing.
    fn connect(open: &mut Vec<Open>, host: u8) -> bool {
        let from = [192, 0, 2, host].into();
        let admitted = make_room(open, from);
        open.extend(admitted.then(|| Open {
            from,
            last_request: watch::channel(Instant::now()).1,
            task: tokio::spawn(std::future::pending()),
        }));
        admitted
    }

    #[tokio::test(start_paused = true)]
    async fn one_host_cannot_take_every_connection_nor_that_of_another() {
        let mut open = Vec::new();
        assert!(connect(&mut open, 1));
        for _ in 0..2 {
            sleep(QUIET).await;
            let admitted = (0..100).filter(|_| connect(&mut open, 2)).count();
            assert_eq!(
                (admitted, open.len()),
                (MAX_FROM_ONE_ADDRESS, 1 + MAX_FROM_ONE_ADDRESS)
            );
        }
    }

    #[tokio::test(start_paused = true)]
    async fn at_the_limit_only_a_quiet_connection_makes_way() {
        let mut open = Vec::new();
        assert!(connect(&mut open, 0));
        let quiet = open[0].task.abort_handle();
        sleep(QUIET).await;
        assert_eq!(
            (1..100).filter(|&host| connect(&mut open, host)).count(),
            MAX_CONNECTIONS
        );
        sleep(QUIET).await;
        assert!(quiet.is_finished() && open.len() == MAX_CONNECTIONS);
    }
}
