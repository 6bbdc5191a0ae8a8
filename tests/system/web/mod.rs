//! The page in real Chromium, and the API behind it.

mod api;
mod browser;
mod doubt;
mod guards;
pub(crate) mod http;
mod login;
mod page;

use std::net::SocketAddr;

use crate::rig::{Daemon, Pty, free_port};

const PLATFORM: &str = "[position]\nfixed = { lat = 55.0, lon = 3.0 }";
const WRECK: &str = "NAVAREA I 12/26\nDANGEROUS WRECK IN 54-00.0N 001-00.0E. LEAST DEP_H 9 METRES.";
const RIG: &str = "NAVAREA I 13/26\nRIG MOVE. OCEAN TERN NOW AT 57-00.0N 005-00.0E.";
const MAYDAY: &str = "MAYDAY RELAY\nYACHT SINKING IN 55-30N 003-30E. 3 PERSONS IN A RAFT.";

/// A running gateway with a terminal and a page. `tables` follows the keys of `[web]`.
fn gateway(tables: &str) -> (Daemon, Pty, SocketAddr) {
    let address = loopback();
    let (daemon, terminal) =
        Daemon::with_terminal(&format!("[web]\nlisten = '{address}'\n{tables}"));
    daemon.wait_until_up("web");
    (daemon, terminal, address)
}

fn loopback() -> SocketAddr {
    ([127, 0, 0, 1], free_port()).into()
}
