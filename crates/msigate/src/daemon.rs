//! Starting the parts that the configuration names, and stopping them.

use std::path::Path;
use std::time::Duration;

use sd_notify::NotifyState;
use tokio::signal::unix::{SignalKind, signal};

use crate::config::Config;
use crate::gateway::Gateway;
use crate::{control, receivers};

/// How long a read of the store, or of a file, may hold up a stop.
const LAST_TASKS: Duration = Duration::from_secs(2);

/// Keeps the watch until SIGTERM or SIGINT, or until `beside` ends. SIGHUP reads `file` again.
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
    let (gateway, keeper) = Gateway::start(&config)?;
    let mut mqtt = None;
    let result = runtime.block_on(async {
        let start = |table| crate::mqtt::start(table, &config.gateway.state_dir, &gateway);
        mqtt = config.mqtt.as_ref().map(start);
        start_parts(&config, &gateway).await?;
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
                _ = hangup.recv() => reload(file, &config, &gateway),
                result = &mut beside => return result,
            }
        }
    });
    notify(&[NotifyState::Stopping]);
    if let Some(mqtt) = mqtt {
        runtime.block_on(mqtt.stop());
    }
    // This drops every task, and a receiver hands over the message that it had begun.
    runtime.shutdown_timeout(LAST_TASKS);
    keeper.stop();
    log::info!("stopped");
    result
}

/// Outputs start first, so that none misses what a receiver has ready. A device that is missing is no error.
async fn start_parts(config: &Config, gateway: &Gateway) -> anyhow::Result<()> {
    tokio::spawn(gateway.clone().keep_time());
    tokio::spawn(feed_watchdog(gateway.clone()));
    crate::gpio::start(config.relay.as_ref(), &config.gpio, gateway);
    if let Some(sounder) = &config.sounder {
        crate::sounder::start(sounder, gateway)?;
    }
    if let Some(modbus) = &config.modbus {
        crate::modbus::start(modbus, gateway);
    }
    control::start(&config.gateway.state_dir, gateway);
    if let Some(web) = &config.web {
        crate::web::start(web, gateway).await;
    }
    let printers = crate::printer::start(&config.printer, gateway);
    crate::nmea::start(&config.nmea, &printers, gateway);

    receivers::navtex::start(&config.navtex, gateway)?;
    receivers::egc::start(&config.egc, gateway);
    Ok(())
}

/// Being run at all shows that the tasks and the gateway's lock make progress; the receivers are asked.
async fn feed_watchdog(gateway: Gateway) {
    let Some(limit) = sd_notify::watchdog_enabled() else {
        return;
    };
    loop {
        if gateway.is_making_progress() {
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
        gateway.reconfigure(&applied)?;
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
