//! Keeping the tables that write off a device that is another's.

use std::io;
use std::time::Duration;

use tokio::sync::oneshot;

use super::{Port, Reader, SharedPorts, lock, same_as};

/// udev makes a device's links within this time of letting us open the device.
const LINKS_SETTLE: Duration = Duration::from_millis(500);

pub(super) struct Writer {
    port: Port,
    refusal: oneshot::Sender<io::Error>,
}

impl Reader {
    /// Why nothing else may write to its device.
    pub fn refusal(&self) -> String {
        let Self { table, port, .. } = self;
        format!("[[{table}]] reads this device as {port}, so nothing is written to it")
    }
}

impl SharedPorts {
    /// Runs `work`, which opens `port` and writes to it, unless or until the device proves to be another's.
    pub async fn write_to<T>(
        &self,
        port: &Port,
        work: impl Future<Output = io::Result<T>>,
    ) -> io::Result<T> {
        let receivers = || self.0.receivers.iter().map(|reader| reader.port.clone());
        if matches!(port, Port::Serial(_)) && self.lacks_a_receiver().await {
            tokio::time::sleep(LINKS_SETTLE).await;
        }
        if let Some(&receiver) = same_as(port, receivers().collect()).await?.first() {
            self.gather(port, None).await?;
            return Err(io::Error::other(self.0.receivers[receiver].refusal()));
        }
        let (refusal, refused) = oneshot::channel();
        let earlier: Vec<_> = {
            let mut writers = lock(&self.0.writers);
            writers.retain(|writer| !writer.refusal.is_closed());
            let earlier = writers.iter().map(|writer| writer.port.clone()).collect();
            let port = port.clone();
            writers.push(Writer { port, refusal });
            earlier
        };
        // Two may append to one file or connect to one server, but would garble one serial line.
        for other in same_as(port, earlier.clone()).await? {
            let other = &earlier[other];
            if matches!(port, Port::Serial(_)) || matches!(other, Port::Serial(_)) {
                let fault = format!("another table writes to this device as {other}");
                return Err(io::Error::other(fault));
            }
        }
        tokio::select! {
            biased;
            Ok(refusal) = refused => Err(refusal),
            ended = work => ended,
        }
    }

    /// Whether a receiver's serial device is missing, and so may be the one that has just been plugged in.
    async fn lacks_a_receiver(&self) -> bool {
        for reader in &self.0.receivers {
            if let Port::Serial(path) = &reader.port
                && tokio::fs::metadata(path).await.is_err()
            {
                return true;
            }
        }
        false
    }

    /// Stops whoever writes to the device of `reader`, which may have got that name only now.
    pub(super) async fn stop_writers(&self, reader: &Reader) -> io::Result<()> {
        let ports = Vec::from_iter(lock(&self.0.writers).iter().map(|it| it.port.clone()));
        for at in same_as(&reader.port, ports.clone()).await? {
            for writer in lock(&self.0.writers).extract_if(.., |writer| writer.port == ports[at]) {
                _ = writer.refusal.send(io::Error::other(reader.refusal()));
            }
        }
        Ok(())
    }
}
