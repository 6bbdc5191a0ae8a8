//! The UDP sockets of a [`Duplex`](super::Duplex) port: unicast, broadcast and multicast.

use std::io;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::task::{Context, Poll};

use socket2::{Domain, SockRef, Socket, Type};
use tokio::io::ReadBuf;
use tokio::net::UdpSocket;

use super::Port;

/// What IEC 61162-450 equipment uses.
const MULTICAST_TTL: u32 = 64;

/// What a UDP port needs beside its address.
#[derive(Default)]
pub struct Network {
    /// Where to receive, beside a `udp-listen:` port itself. A multicast group is joined.
    pub listen: Vec<SocketAddr>,
    /// Our address on the network that carries the multicast. Without it the routing table chooses.
    pub interface: Option<Ipv4Addr>,
}

pub(super) struct Datagrams {
    sender: Option<(UdpSocket, SocketAddr)>,
    receivers: Vec<UdpSocket>,
}

impl Datagrams {
    pub(super) async fn open(port: &Port, network: &Network) -> io::Result<Self> {
        let interface = network.interface.unwrap_or(Ipv4Addr::UNSPECIFIED);
        let mut listen = network.listen.clone();
        let mut sender = None;
        match port {
            Port::Udp(endpoint) => {
                let address = resolve(endpoint).await?;
                sender = Some((open_sender(address, interface).await?, address));
            }
            Port::UdpListen(endpoint) => listen.push(resolve(endpoint).await?),
            _ => return Err(io::ErrorKind::Unsupported.into()),
        }
        let open = |address| {
            open_receiver(address, interface).map_err(|error| {
                io::Error::new(error.kind(), format!("cannot listen on {address}: {error}"))
            })
        };
        let receivers = listen.into_iter().map(open).collect::<io::Result<_>>()?;
        Ok(Self { sender, receivers })
    }

    pub(super) fn sends(&self) -> bool {
        self.sender.is_some()
    }

    pub(super) fn poll_send(
        &self,
        context: &mut Context,
        bytes: &[u8],
        elsewhere: Option<SocketAddr>,
    ) -> Poll<io::Result<usize>> {
        match &self.sender {
            Some((socket, usual)) => {
                socket.poll_send_to(context, bytes, elsewhere.unwrap_or(*usual))
            }
            None => Poll::Ready(Err(io::ErrorKind::NotConnected.into())),
        }
    }

    pub(super) fn poll_receive(
        &mut self,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        for index in 0..self.receivers.len() {
            if let Poll::Ready(received) = self.receivers[index].poll_recv(context, buffer) {
                // The others go first next time, so that a busy group cannot hide a command.
                self.receivers.rotate_left(index + 1);
                return Poll::Ready(received);
            }
        }
        Poll::Pending
    }
}

/// IPv4 is preferred, as a bridge's equipment seldom listens on anything else.
async fn resolve(endpoint: &str) -> io::Result<SocketAddr> {
    let addresses = tokio::net::lookup_host(endpoint).await?;
    addresses
        .min_by_key(SocketAddr::is_ipv6)
        .ok_or_else(|| io::Error::other("the host has no address"))
}

async fn open_sender(to: SocketAddr, interface: Ipv4Addr) -> io::Result<UdpSocket> {
    if to.is_ipv6() {
        return UdpSocket::bind((Ipv6Addr::UNSPECIFIED, 0)).await;
    }
    let socket = UdpSocket::bind((interface, 0)).await?;
    socket.set_broadcast(true)?;
    socket.set_multicast_ttl_v4(MULTICAST_TTL)?;
    SockRef::from(&socket).set_multicast_if_v4(&interface)?;
    Ok(socket)
}

fn open_receiver(address: SocketAddr, interface: Ipv4Addr) -> io::Result<UdpSocket> {
    let socket = Socket::new(Domain::for_address(address), Type::DGRAM, None)?;
    // Other programs on the board may want the same group.
    socket.set_reuse_address(address.ip().is_multicast())?;
    socket.set_nonblocking(true)?;
    socket.bind(&address.into())?;
    match address.ip() {
        IpAddr::V4(group) if group.is_multicast() => {
            socket.join_multicast_v4(&group, &interface)?
        }
        IpAddr::V6(group) if group.is_multicast() => socket.join_multicast_v6(&group, 0)?,
        _ => {}
    }
    UdpSocket::from_std(socket.into())
}
