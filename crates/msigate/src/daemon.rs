//! Starting the parts that the configuration names, and stopping them.

use std::path::Path;
use std::time::Duration;

use sd_notify::NotifyState;
use tokio::signal::unix::{SignalKind, signal};

use crate::config::Config;
use crate::gateway::Gateway;
use crate::{control, gpio, modbus, mqtt, nmea, printer, receivers, sounder, web};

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
    // Whatever answers the outside has a thread of its own, so that a long list holds up no alarm.
    let desk = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .max_blocking_threads(8)
        .thread_name("desk")
        .enable_all()
        .build()?;
    desk.block_on(open_desk(&config, &gateway));
    let start_mqtt = |table| mqtt::start(table, &config.gateway.state_dir, &gateway);
    let mqtt = config.mqtt.as_ref().map(start_mqtt).transpose()?;
    let mut threads = vec![desk.handle().clone()];
    threads.extend(mqtt.as_ref().map(|mqtt| mqtt.thread()));
    let result = runtime.block_on(async {
        start_watch(&config, &gateway)?;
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
    if let Some(mqtt) = mqtt {
        mqtt.stop();
    }
    // This drops every task, and a receiver hands over the message that it had begun.
    runtime.shutdown_timeout(LAST_TASKS);
    desk.shutdown_timeout(LAST_TASKS);
    keeper.stop();
    log::info!("stopped");
    result
}

/// Starts the command line's socket, the page and Modbus.
async fn open_desk(config: &Config, gateway: &Gateway) {
    let state_dir = &config.gateway.state_dir;
    control::start(state_dir, gateway);
    if let Some(table) = &config.web {
        web::start(table, gateway).await;
    }
    if let Some(table) = &config.modbus {
        modbus::start(table, gateway);
    }
}

/// Outputs start first, so that none misses what a receiver has ready. A device that is missing is no error.
fn start_watch(config: &Config, gateway: &Gateway) -> anyhow::Result<()> {
    tokio::spawn(gateway.clone().keep_time());
    gpio::start(config.relay.as_ref(), &config.gpio, gateway);
    if let Some(sounder) = &config.sounder {
        sounder::start(sounder, gateway)?;
    }
    let printers = printer::start(&config.printer, gateway);
    nmea::start(&config.nmea, &printers, gateway);

    receivers::navtex::start(&config.navtex, gateway)?;
    receivers::egc::start(&config.egc, gateway);
    Ok(())
}

/// Being run at all shows that the tasks and the gateway's lock make progress; the other `threads` and the receivers are asked.
async fn feed_watchdog(gateway: Gateway, threads: Vec<tokio::runtime::Handle>) {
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
