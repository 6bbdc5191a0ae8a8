//! The daemon's end of the control socket.

use std::fs::Permissions;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, ensure};
use msi::MessageId;
use msigate_api::view;
use msigate_core::{Gateway, RETRY};
use serde::Serialize;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader, BufWriter};
use tokio::net::{UnixListener, UnixStream};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use super::{Acknowledged, Request, SOCKET_NAME, with_socket_path};
use crate::self_test;

const MAX_CLIENTS: usize = 32;
const MAX_REQUEST_BYTES: u64 = 65_536;
/// A client that takes longer than this to ask, or to read the answer, loses its place.
const PATIENCE: Duration = Duration::from_secs(10);

/// Binds the socket at once if the disk allows it, and serves it.
pub(crate) fn start(state_dir: &Path, gateway: &Gateway) {
    tokio::spawn(serve(
        bind(state_dir),
        state_dir.to_owned(),
        gateway.clone(),
    ));
}

fn bind(state_dir: &Path) -> std::io::Result<UnixListener> {
    // The lock on the folder shows that a socket found here is a dead daemon's.
    _ = std::fs::remove_file(state_dir.join(SOCKET_NAME));
    let listener = with_socket_path(state_dir, |path| UnixListener::bind(path))?;
    std::fs::set_permissions(state_dir.join(SOCKET_NAME), Permissions::from_mode(0o660))?;
    Ok(listener)
}

async fn serve(mut bound: std::io::Result<UnixListener>, state_dir: PathBuf, gateway: Gateway) {
    if let Err(error) = &bound {
        log::error!(
            "cannot make the control socket in {}: {error}; retrying",
            state_dir.display()
        );
    }
    let listener = loop {
        match bound {
            Ok(listener) => break listener,
            Err(_) => tokio::time::sleep(RETRY).await,
        }
        bound = bind(&state_dir);
    };
    let places = Arc::new(Semaphore::new(MAX_CLIENTS));
    while let Ok(place) = places.clone().acquire_owned().await {
        let Ok((client, _)) = listener.accept().await else {
            tokio::time::sleep(RETRY).await;
            continue;
        };
        let gateway = gateway.clone();
        tokio::spawn(async move {
            if let Err(error) = converse(client, &gateway).await {
                log::debug!("a control client was lost: {error:#}");
            }
            drop(place);
        });
    }
}

async fn converse(mut client: UnixStream, gateway: &Gateway) -> anyhow::Result<()> {
    let mut line = Vec::new();
    timeout(
        PATIENCE,
        BufReader::new((&mut client).take(MAX_REQUEST_BYTES)).read_until(b'\n', &mut line),
    )
    .await??;
    let pieces = match answer(&line, gateway).await {
        Ok(pieces) => pieces,
        Err(error) => whole(Err::<(), _>(format!("{error:#}"))),
    };
    let mut client = BufWriter::new(client);
    for piece in pieces {
        timeout(PATIENCE, client.write_all(&piece?)).await??;
    }
    Ok(timeout(PATIENCE, client.flush()).await??)
}

/// The JSON of a `Result`.
pub(super) type Pieces = Box<dyn Iterator<Item = serde_json::Result<Vec<u8>>> + Send>;

pub(super) async fn answer(line: &[u8], gateway: &Gateway) -> anyhow::Result<Pieces> {
    let request = serde_json::from_slice(line)
        .context("the request is too long, or is from another version of msigate")?;
    let unknown = |id: &MessageId| format!("no message has the id `{id}`");
    match request {
        Request::Status => ok(gateway.status()),
        Request::List(query) => Ok(Box::new(view::json_array(
            [r#"{"Ok":["#, "]}"],
            gateway.list(query).await?,
        ))),
        Request::Show(id) => {
            gateway.mark_read(&id);
            gateway.settled().await;
            ok(gateway.show(&id).await?.with_context(|| unknown(&id))?)
        }
        Request::Acknowledge(id) => ok(acknowledge(id, gateway).await?),
        Request::Keep(id, kept) => {
            ensure!(gateway.keep(&id, kept).await?, unknown(&id));
            ok(())
        }
        Request::SetPosition(position, time) => {
            gateway.set_manual_position(position, gateway.age_of_fix(time.as_deref())?)?;
            gateway.settled().await;
            ok(())
        }
        Request::Release(output) => ok(gateway.release(&output)?),
        Request::Selections => ok(gateway.selections()),
        Request::SelfTest { pulse } => ok(self_test::run_in(gateway, pulse).await?),
    }
}

fn ok(answer: impl Serialize) -> anyhow::Result<Pieces> {
    Ok(whole(Ok::<_, ()>(answer)))
}

fn whole(result: impl Serialize) -> Pieces {
    Box::new(std::iter::once(serde_json::to_vec(&result)))
}

async fn acknowledge(
    message: Option<MessageId>,
    gateway: &Gateway,
) -> anyhow::Result<Vec<Acknowledged>> {
    const BY: &str = "the command line";
    let alerts = match message {
        None => gateway.acknowledge_all(BY),
        Some(id) => {
            let alarm = gateway
                .status()
                .alerts
                .into_iter()
                .find(|alert| alert.message.as_ref() == Some(&id));
            let alarm =
                alarm.with_context(|| format!("no alarm is active for the message `{id}`"))?;
            vec![gateway.acknowledge(alarm.instance, BY)?]
        }
    };
    let mut acknowledged = Vec::new();
    for alert in alerts {
        let message = match &alert.message {
            Some(id) => gateway
                .show(id)
                .await
                .ok()
                .flatten()
                .map(|detail| detail.entry),
            None => None,
        };
        acknowledged.push(Acknowledged { alert, message });
    }
    Ok(acknowledged)
}
