//! The officer's page, the JSON API behind it, and `/metrics`.

mod api;
mod assets;
mod config;
mod connections;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod guard;
mod live;
mod metrics;
mod password;
mod problem;

use std::sync::Arc;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::middleware::from_fn_with_state;
use axum::routing::get;
pub(crate) use config::Config;

use self::guard::Guard;
use crate::gateway::{Duty, Gateway};

/// The largest request body. A selection with every frequency and coastal area takes under 4 kB.
const MAX_BODY_BYTES: usize = 16_384;

/// Listens at once if the address is free, and else keeps trying.
pub(crate) async fn start(config: &Config, gateway: &Gateway) {
    let routes = routes(config, gateway);
    let device = gateway.device("web", format!("http://{}/", config.listen), Duty::Lesser);
    let listener = connections::listen(config.listen, &device).await;
    tokio::spawn(connections::serve(listener, config.listen, device, routes));
}

fn routes(config: &Config, gateway: &Gateway) -> Router {
    Router::new()
        .nest("/api", api::routes())
        .route("/metrics", get(metrics::serve))
        .with_state(gateway.clone())
        .merge(live::routes(gateway, config.password.is_some()))
        .merge(assets::routes())
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(from_fn_with_state(
            Arc::new(Guard::new(config)),
            guard::check,
        ))
}
