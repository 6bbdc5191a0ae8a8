//! The status by long polling, which keeps the page up to date.
//!
//! An answer comes at each change, and at least once a second, so silence means a loss. Unlike a
//! stream it holds none of the six connections that all tabs of a browser share for long.

use std::time::Duration;

use axum::extract::{Query, State};
use axum::routing::get;
use axum::{Extension, Json, Router};
use msigate_api::Status;
use msigate_core::Gateway;
use msigate_net::http::LoggedIn;
use serde::{Deserialize, Serialize};
use tokio::sync::watch;

const LONGEST_WAIT: Duration = Duration::from_secs(1);
/// Editions are this far apart, so that a flood of messages does not become a flood of lists.
const EDITION_INTERVAL: Duration = Duration::from_millis(250);

#[derive(Clone)]
struct Source {
    gateway: Gateway,
    edition: watch::Receiver<u32>,
    password_needed: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Known {
    after: Option<String>,
}

#[derive(Serialize)]
struct Live {
    /// Changes when a message, a selection or the route does, and with a restart.
    edition: String,
    password_needed: bool,
    logged_in: bool,
    status: Status,
}

pub(super) fn routes(gateway: &Gateway, password_needed: bool) -> Router {
    let (editions, edition) = watch::channel(fastrand::u32(..));
    let mut changes = gateway.message_changes();
    tokio::spawn(async move {
        while changes.changed().await.is_ok() {
            editions.send_modify(|edition| *edition = edition.wrapping_add(1));
            tokio::time::sleep(EDITION_INTERVAL).await;
        }
    });
    let source = Source {
        gateway: gateway.clone(),
        edition,
        password_needed,
    };
    Router::new()
        .route("/api/live", get(serve))
        .with_state(source)
}

async fn serve(
    State(mut source): State<Source>,
    Query(known): Query<Known>,
    Extension(LoggedIn(logged_in)): Extension<LoggedIn>,
) -> Json<Live> {
    if known.after == Some(source.edition.borrow_and_update().to_string()) {
        let mut alerts = source.gateway.alerts();
        tokio::select! {
            _ = source.edition.changed() => {}
            _ = alerts.changed() => {}
            () = tokio::time::sleep(LONGEST_WAIT) => {}
        }
    }
    let edition = source.edition.borrow().to_string();
    Json(Live {
        edition,
        password_needed: source.password_needed,
        logged_in,
        status: source.gateway.status(),
    })
}
