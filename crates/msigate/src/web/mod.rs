//! The officer's page, the JSON API behind it, and `/metrics`.

mod api;
mod assets;
mod live;
mod metrics;

use std::path::{Path, PathBuf};
use std::time::Duration;

use axum::Router;
use axum::routing::get;
use msigate_core::{Criticality, Device, Gateway, RETRY};
use msigate_net::ValidationError;
use msigate_net::http::{self, Config, Logins, Tls};
use msigate_net::port;
use rustix::fs::Access;
use tokio::net::TcpListener;
use tokio::sync::watch;

use crate::access;
use crate::plugin::{Context, Exclusive, Plugin, PluginKind, Probe, Service, Stage};

const NAME: &str = "web";
const LOGINS_FILE: &str = "web-logins";
/// How often the certificate is read again, so that a renewed one needs no restart.
const CERTIFICATE_INTERVAL: Duration = Duration::from_secs(3);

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
        Config::find_files(self, folder)
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        let certificate = self.tls_files().next().map(|file| {
            let read = || {
                self.read_tls()?.iter().try_for_each(Tls::check_dates)?;
                Ok("the certificate and its key are usable".to_owned())
            };
            let readable = || {
                self.tls_files()
                    .try_for_each(|file| access::check(file, Access::READ_OK))
            };
            Probe::new(NAME, file.display(), read).with_access(readable)
        });
        let listener = Probe::listener(NAME, url(self), self.listen.to_string());
        certificate.into_iter().chain([listener]).collect()
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        let logins = context.gateway.state_dir().join(LOGINS_FILE);
        let routes = routes(self, context.gateway, Some(logins));
        let device = context
            .gateway
            .device(NAME, url(self), Criticality::Auxiliary);
        // If the address is free, the page answers by the time that systemd is told that the daemon is ready.
        let bound = tokio::runtime::Handle::current().block_on(listen(self, &device));
        tokio::spawn(serve(bound, self.clone(), device, routes));
        Ok(())
    }
}

fn url(config: &Config) -> String {
    let scheme = if config.has_tls() { "https" } else { "http" };
    format!("{scheme}://{}/", config.listen)
}

async fn read_tls(config: &Config) -> anyhow::Result<Option<Tls>> {
    let config = config.clone();
    tokio::task::spawn_blocking(move || config.read_tls()).await?
}

fn report(tls: Option<&Tls>, device: &Device) {
    match tls.map_or(Ok(()), Tls::check_dates) {
        Ok(()) => device.up(),
        Err(fault) => device.down(fault),
    }
}

/// A certificate that cannot be read stops only the page, which never falls back to plain HTTP.
async fn listen(config: &Config, device: &Device) -> Option<(TcpListener, Option<Tls>)> {
    let open = async {
        let tls = read_tls(config).await?;
        anyhow::Ok((port::listen(&config.listen.to_string()).await?, tls))
    };
    (open.await)
        .inspect(|(_, tls)| report(tls.as_ref(), device))
        .inspect_err(|error| device.down(error))
        .ok()
}

async fn serve(
    mut bound: Option<(TcpListener, Option<Tls>)>,
    config: Config,
    device: Device,
    routes: Router,
) {
    let (listener, tls) = loop {
        match bound {
            Some(bound) => break bound,
            None => tokio::time::sleep(RETRY).await,
        }
        bound = listen(&config, &device).await;
    };
    let (renewed, tls) = watch::channel(tls);
    let follow_certificate = async {
        while config.has_tls() {
            tokio::time::sleep(CERTIFICATE_INTERVAL).await;
            // The last good one stays in use.
            match read_tls(&config).await {
                Ok(tls) => {
                    report(tls.as_ref(), &device);
                    renewed.send_replace(tls);
                }
                Err(error) => device.down(error),
            }
        }
    };
    tokio::join!(http::serve(listener, routes, tls), follow_certificate);
}

/// `logins` is the file that keeps them over a restart.
pub(crate) fn routes(config: &Config, gateway: &Gateway, logins: Option<PathBuf>) -> Router {
    let routes = Router::new()
        .nest("/api", api::routes())
        .route("/metrics", get(metrics::serve))
        .with_state(gateway.clone())
        .merge(live::routes(gateway, config.has_password()))
        .merge(assets::routes());
    http::guarded(
        routes,
        config,
        Logins::read(gateway.id(), logins, config),
        assets::has,
    )
}
