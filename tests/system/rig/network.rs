//! A network of the test's own, and the kernel's view of a connection.

use std::net::TcpStream;
use std::process::Command;

use super::{stdout, wait_for};

const INSIDE: &str = "TEST_IN_NAMESPACE";

/// Runs the calling test again in a network namespace of its own. Returns true only in there.
pub(crate) fn is_alone_with_loopback() -> bool {
    if std::env::var_os(INSIDE).is_none() {
        let mut again = Command::new("unshare");
        again
            .arg("-rn")
            .arg(std::env::current_exe().unwrap())
            .env(INSIDE, "1");
        let output = again
            .args(["--exact", std::thread::current().name().unwrap()])
            .output()
            .unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(
            report.contains(" 1 passed"),
            "{report}{}",
            String::from_utf8_lossy(&output.stderr)
        );
        return false;
    }
    ip("link set lo up multicast on");
    assert_eq!(
        ip("-oneline link show up").lines().count(),
        1,
        "only loopback may be up"
    );
    true
}

/// Runs `ip`, which is allowed only inside the namespace.
pub(crate) fn ip(arguments: &str) -> String {
    assert!(std::env::var_os(INSIDE).is_some());
    stdout(
        Command::new("ip")
            .args(arguments.split(' '))
            .output()
            .unwrap(),
    )
}

/// The server's end of a loopback connection.
pub(crate) struct FarEnd([String; 2]);

impl FarEnd {
    pub(crate) fn of(client: &TcpStream) -> Self {
        let ends = [client.peer_addr(), client.local_addr()];
        Self(ends.map(|end| format!(":{:04X}", end.unwrap().port())))
    }

    /// The bytes that wait to be sent, or `None` if no process holds it.
    pub(crate) fn unsent(&self) -> Option<u64> {
        let table = std::fs::read_to_string("/proc/net/tcp").unwrap();
        table.lines().find_map(|line| {
            let fields: Vec<_> = line.split_whitespace().collect();
            let [_, local, remote, _, queues, _, _, _, _, inode, ..] = fields[..] else {
                return None;
            };
            let is_held =
                local.ends_with(&self.0[0]) && remote.ends_with(&self.0[1]) && inode != "0";
            is_held.then(|| u64::from_str_radix(&queues[..8], 16).unwrap())
        })
    }

    /// Waits until it has more to send than the client's socket would take.
    #[track_caller]
    pub(crate) fn wait_until_stuck(&self) {
        wait_for("the answers to back up", || {
            self.unsent().filter(|&bytes| bytes > 10_000)
        });
    }

    #[track_caller]
    pub(crate) fn wait_until_dropped(&self) {
        // The table may skip a line when it changes under the reader.
        let is_gone = || (0..3).all(|_| self.unsent().is_none());
        wait_for("the connection to be dropped", || is_gone().then_some(()));
    }
}
