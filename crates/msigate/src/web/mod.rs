//! The officer's page, the JSON API behind it, and `/metrics`.

mod api;
mod assets;
mod live;
mod metrics;

use std::net::SocketAddr;
use std::path::Path;

use axum::Router;
use axum::routing::get;
use msigate_core::{Criticality, Device, Gateway, RETRY};
use msigate_net::ValidationError;
use msigate_net::http::{self, Config};
use msigate_net::port;
use tokio::net::TcpListener;

use crate::plugin::{Context, Exclusive, Plugin, PluginKind, Probe, Service, Stage};

const NAME: &str = "web";

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Server
    }

    fn names(&self, _: usize) -> Vec<String> {
        vec![NAME.to_owned()]
    }

    fn ports(&self) -> Vec<Exclusive> {
        Vec::new()
    }

    fn validate(&self) -> Result<(), ValidationError> {
        Config::validate(self)
    }

    fn find_files(&mut self, folder: &Path) -> Result<(), ValidationError> {
        self.read_password(folder)
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        vec![Probe::listener(NAME, url(self), self.listen.to_string())]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        let routes = routes(self, context.gateway);
        let device = context
            .gateway
            .device(NAME, url(self), Criticality::Auxiliary);
        // If the address is free, the page answers by the time that systemd is told that the daemon is ready.
        let bound = tokio::runtime::Handle::current().block_on(listen(self.listen, &device));
        tokio::spawn(serve(bound, self.listen, device, routes));
        Ok(())
    }
}

fn url(config: &Config) -> String {
    format!("http://{}/", config.listen)
}

async fn listen(address: SocketAddr, device: &Device) -> Option<TcpListener> {
    let bound = port::listen(&address.to_string()).await;
    bound
        .inspect(|_| device.up())
        .inspect_err(|error| device.down(error))
        .ok()
}

async fn serve(
    mut bound: Option<TcpListener>,
    address: SocketAddr,
    device: Device,
    routes: Router,
) {
    loop {
        match bound {
            Some(listener) => return http::serve(listener, routes).await,
            None => tokio::time::sleep(RETRY).await,
        }
        bound = listen(address, &device).await;
    }
}

pub(crate) fn routes(config: &Config, gateway: &Gateway) -> Router {
    let routes = Router::new()
        .nest("/api", api::routes())
        .route("/metrics", get(metrics::serve))
        .with_state(gateway.clone())
        .merge(live::routes(gateway, config.has_password()))
        .merge(assets::routes());
    http::guarded(routes, config)
}
