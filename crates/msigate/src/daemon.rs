//! Starting the plug-ins that the configuration names, and stopping them.

use std::path::Path;
use std::time::Duration;

use msi::AlertKind;
use msigate_core::{Gateway, StoreWriter};
use msigate_net::port::SharedPorts;
use sd_notify::NotifyState;
use tokio::runtime::Handle;
use tokio::signal::unix::{SignalKind, signal};

use crate::config::Config;
use crate::plugin::{Context, OwnThread, PluginKind, SentSentences, Stage};
use crate::{control, time_sync};

/// How long a read of the store, or of a file, may hold up a stop.
const LAST_TASKS: Duration = Duration::from_secs(2);

/// Runs until SIGTERM or SIGINT, or until `beside` ends. SIGHUP reads `file` again.
pub(crate) fn run(
    config: Config,
    file: &Path,
    beside: impl AsyncFnOnce(Gateway) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .max_blocking_threads(16)
        .build()?;
    let [mut terminate, mut interrupt, mut hangup] = {
        let _entered = runtime.enter();
        [
            signal(SignalKind::terminate())?,
            signal(SignalKind::interrupt())?,
            signal(SignalKind::hangup())?,
        ]
    };
    let (gateway, writer) = start_hub(&config)?;
    let server = OwnThread::runtime("server")?;
    let mut own_threads = Vec::new();
    let started = start_plugins(
        &config,
        &gateway,
        [runtime.handle(), server.handle()],
        &mut own_threads,
    );
    let mut threads = vec![server.handle().clone()];
    threads.extend(own_threads.iter().map(OwnThread::handle));
    let result = runtime.block_on(async {
        started?;
        tokio::spawn(feed_watchdog(gateway.clone(), threads));
        log::info!(
            "msigate {} keeps the watch as {}",
            env!("CARGO_PKG_VERSION"),
            gateway.id()
        );
        notify(&[NotifyState::Ready]);
        let mut beside = std::pin::pin!(beside(gateway.clone()));
        loop {
            tokio::select! {
                _ = terminate.recv() => return Ok(()),
                _ = interrupt.recv() => return Ok(()),
                _ = hangup.recv() => {
                    // It reads the disk, which this thread must never wait for.
                    let (file, running, gateway) = (file.to_owned(), config.clone(), gateway.clone());
                    tokio::task::spawn_blocking(move || reload(&file, &running, &gateway)).await?;
                }
                result = &mut beside => return result,
            }
        }
    });
    notify(&[NotifyState::Stopping]);
    own_threads.into_iter().for_each(OwnThread::stop);
    // This drops every task, and a receiver hands over the message that it had begun.
    runtime.shutdown_timeout(LAST_TASKS);
    server.shutdown_timeout(LAST_TASKS);
    writer.stop();
    log::info!("stopped");
    result
}

fn start_hub(config: &Config) -> anyhow::Result<(Gateway, StoreWriter)> {
    // The crew replaces the route for each voyage, and a bad one may not be noticed until a power cut.
    let (route, route_fault) = match config.route() {
        Ok(route) => (route, None),
        Err(error) => (None, Some(error.to_string())),
    };
    let (gateway, writer) = Gateway::start(&config.settings(), config.filter(route))?;
    if let Some(fault) = &route_fault {
        log::error!("the gateway runs without a route: {fault}");
        gateway.set_condition(AlertKind::ImpairedFunction, "route", Some(fault));
    }
    Ok((gateway, writer))
}

/// Starts the hub's timers, the control socket and every plug-in.
fn start_plugins(
    config: &Config,
    gateway: &Gateway,
    [main, server]: [&Handle; 2],
    threads: &mut Vec<OwnThread>,
) -> anyhow::Result<()> {
    main.spawn(run_timers(gateway.clone()));
    main.spawn(time_sync::follow(
        config.gateway.time_sync_file.clone(),
        gateway.clone(),
    ));
    server.block_on(async { control::start(gateway.state_dir(), gateway) });

    let (ports, sent) = (SharedPorts::new(config.receivers()), SentSentences::new());
    let mut config = config.clone();
    let mut tables = config.tables_mut();
    let mut names = Vec::new();
    for table in &tables {
        let own = table.plugin.names(table.index);
        names.extend(own.into_iter().map(|name| (table.key, name)));
    }
    tables.sort_by_key(|table| table.plugin.stage());
    for table in tables {
        let _entered = match table.plugin.stage() {
            Stage::Server => server.enter(),
            Stage::Uplink | Stage::Output | Stage::Input => main.enter(),
        };
        let context = &mut Context {
            gateway,
            index: table.index,
            names: &names,
            ports: &ports,
            sent: &sent,
            threads,
        };
        let feed_name = table.feed_name();
        match table.plugin.kind() {
            PluginKind::Service(service) => service.start(context)?,
            PluginKind::MessageOutput(output) => output.start(context, gateway.feed(&feed_name))?,
        }
    }
    Ok(())
}

async fn run_timers(gateway: Gateway) {
    loop {
        gateway.tick();
        tokio::time::sleep(Duration::from_secs(1)).await;
    }
}

/// Being run at all shows that the tasks and the gateway's lock make progress; the other `threads` and the receivers are asked.
async fn feed_watchdog(gateway: Gateway, threads: Vec<Handle>) {
    let Some(limit) = sd_notify::watchdog_enabled() else {
        return;
    };
    loop {
        let mut answered = true;
        for thread in &threads {
            answered &= thread.spawn(async {}).await.is_ok();
        }
        if answered && gateway.is_making_progress() {
            notify(&[NotifyState::Watchdog]);
        }
        tokio::time::sleep(limit / 4).await;
    }
}

fn reload(file: &Path, running: &Config, gateway: &Gateway) {
    if let Ok(now) = NotifyState::monotonic_usec_now() {
        notify(&[NotifyState::Reloading, now]);
    }
    let apply = || {
        let changed = Config::load(file)?;
        let applied = running.reloaded_from(&changed);
        gateway.set_filter(applied.filter(applied.route()?));
        gateway.set_condition(AlertKind::ImpairedFunction, "route", None);
        anyhow::Ok(applied == changed)
    };
    match apply() {
        Ok(true) => log::info!("reloaded {}", file.display()),
        Ok(false) => log::warn!(
            "reloaded the selections, position and stations of {}; its other changes need a restart",
            file.display()
        ),
        Err(error) => log::error!("not reloaded, so the last configuration still holds: {error:#}"),
    }
    notify(&[NotifyState::Ready]);
}

fn notify(states: &[NotifyState<'_>]) {
    if let Err(error) = sd_notify::notify(states) {
        log::warn!("cannot notify systemd: {error}");
    }
}
