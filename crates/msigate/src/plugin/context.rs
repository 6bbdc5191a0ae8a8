//! What a plug-in is given to start with.

use std::io;
use std::time::Duration;

use msigate_core::Gateway;
use msigate_net::port::SharedPorts;
use tokio::runtime::{Handle, Runtime};
use tokio::sync::oneshot;
use tokio::task::JoinHandle;

use super::SentSentences;

/// While a plug-in starts, `tokio::spawn` puts a task on the thread of its [`Stage`](super::Stage).
pub(crate) struct Context<'a> {
    pub(crate) gateway: &'a Gateway,
    /// The table's place among those of its key.
    pub(crate) index: usize,
    /// The key and the name of every device.
    pub(crate) names: &'a [(&'static str, String)],
    /// Every port that carries bytes is opened through this.
    pub(crate) ports: &'a SharedPorts,
    pub(crate) sent: &'a SentSentences,
    pub(crate) threads: &'a mut Vec<OwnThread>,
}

impl Context<'_> {
    /// The names of the tables `key`.
    pub(crate) fn names_of(&self, key: &str) -> Vec<String> {
        let named = self.names.iter().filter(|(other, _)| *other == key);
        named.map(|(_, name)| name.clone()).collect()
    }

    /// Runs `task` on a new thread, which the watchdog covers.
    ///
    /// When the daemon stops, the task's argument completes, and it has `grace` to end.
    pub(crate) fn spawn_on_own_thread<F: Future<Output = ()> + Send + 'static>(
        &mut self,
        name: &str,
        grace: Duration,
        task: impl FnOnce(oneshot::Receiver<()>) -> F,
    ) -> io::Result<()> {
        let runtime = OwnThread::runtime(name)?;
        let (stop, stopped) = oneshot::channel();
        let task = runtime.spawn(task(stopped));
        self.threads.push(OwnThread {
            runtime,
            stop,
            task,
            grace,
        });
        Ok(())
    }
}

/// A plug-in's task, with the thread that runs it.
pub(crate) struct OwnThread {
    runtime: Runtime,
    stop: oneshot::Sender<()>,
    task: JoinHandle<()>,
    grace: Duration,
}

impl OwnThread {
    /// An event loop on a new thread of that `name`.
    pub(crate) fn runtime(name: &str) -> io::Result<Runtime> {
        tokio::runtime::Builder::new_multi_thread()
            .worker_threads(1)
            .max_blocking_threads(8)
            .thread_name(name)
            .enable_all()
            .build()
    }

    pub(crate) fn handle(&self) -> Handle {
        self.runtime.handle().clone()
    }

    pub(crate) fn stop(self) {
        _ = self.stop.send(());
        _ = (self.runtime).block_on(async { tokio::time::timeout(self.grace, self.task).await });
        self.runtime.shutdown_background();
    }
}
