//! Whether two names lead to one device.

use std::net::{SocketAddr, ToSocketAddrs};
use std::os::unix::fs::{FileTypeExt, MetadataExt};
use std::path::Path;

use super::Port;

impl Port {
    /// Whether `other` leads to the same device, file or socket at this moment. It may block.
    pub fn is_same_device(&self, other: &Self) -> bool {
        use Port::{File, Serial, Tcp, TcpListen, UdpListen};
        match (self, other) {
            _ if self == other => true,
            (Serial(ours) | File(ours), Serial(theirs) | File(theirs)) => {
                node(ours).is_some_and(|ours| node(theirs) == Some(ours))
            }
            (Tcp(ours), Tcp(theirs)) => any_pair(ours, theirs, |a, b| a == b),
            (TcpListen(ours), TcpListen(theirs)) | (UdpListen(ours), UdpListen(theirs)) => {
                any_pair(ours, theirs, |a, b| {
                    let covers = |all: SocketAddr, one: SocketAddr| {
                        all.ip().is_unspecified()
                            && (all.is_ipv6() || one.is_ipv4())
                            && !one.ip().is_multicast()
                    };
                    a == b || covers(a, b) || covers(b, a)
                })
            }
            _ => false,
        }
    }
}

/// A device's number, or else a file's disk and inode.
fn node(path: &Path) -> Option<(Option<u64>, u64)> {
    let found = path.metadata().ok()?;
    Some(match found.file_type().is_char_device() {
        true => (None, found.rdev()),
        false => (Some(found.dev()), found.ino()),
    })
}

/// No name is looked up unless the two have one port number.
fn any_pair(ours: &str, theirs: &str, holds: impl Fn(SocketAddr, SocketAddr) -> bool) -> bool {
    let number = |endpoint: &str| endpoint.rsplit(':').next()?.parse::<u16>().ok();
    let addresses = |endpoint: &str| {
        let all = endpoint.to_socket_addrs().into_iter().flatten();
        Vec::from_iter(
            all.map(|address| SocketAddr::new(address.ip().to_canonical(), address.port())),
        )
    };
    number(ours) == number(theirs) && {
        let (ours, theirs) = (addresses(ours), addresses(theirs));
        ours.iter().any(|&a| theirs.iter().any(|&b| holds(a, b)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_host_names_and_wildcard_addresses_are_seen_through() {
        let folder = tempfile::tempdir().unwrap();
        let link = folder.path().join("by-id");
        std::os::unix::fs::symlink("/dev/null", &link).unwrap();
        for (ours, theirs, same) in [
            (link.to_str().unwrap(), "/dev/null", true),
            ("file:/dev/../dev/null", "/dev/null", true),
            ("/dev/zero", "/dev/null", false),
            ("/dev/absent", "/dev/missing", false),
            ("tcp:localhost:9", "tcp:127.0.0.1:9", true),
            ("tcp:[::ffff:127.0.0.1]:9", "tcp:127.0.0.1:9", true),
            ("tcp:localhost:9", "tcp:127.0.0.1:10", false),
            ("tcp:127.0.0.2:9", "tcp:127.0.0.1:9", false),
            ("tcp-listen:0.0.0.0:9", "tcp-listen:127.0.0.1:9", true),
            ("udp-listen:0.0.0.0:9", "tcp-listen:0.0.0.0:9", false),
        ] {
            let [a, b]: [Port; 2] = [ours, theirs].map(|text| text.parse().unwrap());
            let found = (a.is_same_device(&b), b.is_same_device(&a));
            assert_eq!(found, (same, same), "{ours} and {theirs}");
        }
    }
}
