//! The page's part of the fuzz target of requests.

use std::net::Ipv4Addr;

use msigate_core::Gateway;
use msigate_net::http::{self, Config};
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::web::routes;

pub(super) const PASSWORD: &str = "open-sesame";

/// One connection, on which `####` stands for the length of the body. Without the password it changes nothing.
pub(super) async fn connection(input: &[u8], config: &Config, gateway: &Gateway) -> bool {
    let find = |wanted: &[u8]| {
        input
            .windows(wanted.len())
            .position(|bytes| bytes == wanted)
    };
    let mut request = input.to_vec();
    if let (Some(at), Some(end)) = (find(b"####"), find(b"\r\n\r\n")) {
        request.splice(at..at + 4, (input.len() - end - 4).to_string().into_bytes());
    }
    let state = || {
        let status = gateway.status();
        let alerts = Vec::from_iter(status.alerts.iter().map(|alert| alert.state));
        let messages = gateway.pick_in_force(|record| Some((record.read, record.kept)));
        (
            status.position.is_some(),
            alerts,
            gateway.selections(),
            messages,
        )
    };
    let before = find(PASSWORD.as_bytes()).is_none().then(state);

    let (mut ours, theirs) = tokio::io::duplex(1 << 16);
    ours.write_all(&request).await.unwrap();
    let mut answers = Vec::new();
    let asked = tokio::sync::watch::Sender::new(tokio::time::Instant::now());
    let serving = http::serve_connection(
        theirs,
        Ipv4Addr::LOCALHOST.into(),
        routes(config, gateway, None),
        asked,
    );
    _ = tokio::join!(serving, ours.read_to_end(&mut answers));

    assert!(
        before.is_none_or(|before| before == state()),
        "changed without the password"
    );
    let status = answers.get("HTTP/1.1 ".len());
    assert_ne!(status, Some(&b'5'), "{}", String::from_utf8_lossy(&answers));
    status == Some(&b'2')
}
