//! The thread that demodulates one port's audio, so that neither capture nor any output waits for it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use tokio::sync::mpsc;

use super::tuner::Tuner;
use crate::audio::{Layout, Unpacker};

/// Deliveries that may wait: 2 to 3 s from a sound card, and at most 2 MB from any other port.
const QUEUE_LENGTH: usize = 32;
/// Audio that stops for this long has gone. A network may hold it up for a few seconds.
const GONE: Duration = Duration::from_secs(5);
/// How often the thread looks whether it has.
const TICK: Duration = Duration::from_secs(1);

/// What a port's reader has for the thread.
pub(super) enum Delivery {
    /// A new stream of samples starts.
    Begin(Layout),
    Samples(Vec<u8>),
    Overrun,
    /// The port has failed, and is being retried.
    Fault(String),
    Tick,
}

pub(super) type Queue = mpsc::Sender<Delivery>;
/// The daemon is stopping.
pub(super) type Closed = mpsc::error::SendError<Delivery>;

pub(super) struct Demodulation {
    queue: Queue,
    stopping: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Demodulation {
    pub(super) fn start(tuners: Vec<Tuner>) -> std::io::Result<Self> {
        let (queue, mut deliveries) = mpsc::channel(QUEUE_LENGTH);
        let stopping = Arc::new(AtomicBool::new(false));
        let told_to_stop = Arc::clone(&stopping);
        let thread = std::thread::Builder::new()
            .name("demodulation".to_owned())
            .spawn(move || {
                let mut stream = Stream {
                    tuners,
                    unpacker: None,
                    last_samples: Instant::now(),
                    fault: None,
                };
                while let Some(delivery) = deliveries.blocking_recv() {
                    stream.take(delivery);
                    if told_to_stop.load(Ordering::SeqCst) {
                        deliveries.close();
                    }
                }
                stream.tuners.iter_mut().for_each(Tuner::finish);
            })?;
        Ok(Self {
            queue,
            stopping,
            thread: Some(thread),
        })
    }

    pub(super) fn queue(&self) -> Queue {
        self.queue.clone()
    }

    /// Wakes the thread now and then, for ever.
    pub(super) async fn run_timer(self) {
        loop {
            tokio::time::sleep(TICK).await;
            self.wake();
        }
    }

    fn wake(&self) {
        // With the queue full the thread is awake anyway.
        let _ = self.queue.try_send(Delivery::Tick);
    }
}

/// When the daemon stops, a message that has begun is still stored.
impl Drop for Demodulation {
    fn drop(&mut self) {
        self.stopping.store(true, Ordering::SeqCst);
        self.wake();
        // A panic there has aborted the process already.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

struct Stream {
    tuners: Vec<Tuner>,
    unpacker: Option<Unpacker>,
    last_samples: Instant,
    /// Why the port is not open.
    fault: Option<String>,
}

impl Stream {
    fn take(&mut self, delivery: Delivery) {
        match delivery {
            Delivery::Begin(layout) => {
                self.tuners.iter_mut().for_each(|tuner| tuner.begin(layout));
                let unpacker = Unpacker::new(layout);
                self.fault = unpacker.as_ref().err().map(ToString::to_string);
                self.unpacker = unpacker.ok();
            }
            Delivery::Samples(bytes) if bytes.is_empty() => {}
            Delivery::Samples(bytes) => {
                if let Some(unpacker) = &mut self.unpacker {
                    let block = unpacker.push(&bytes);
                    self.tuners.iter_mut().for_each(|tuner| tuner.hear(block));
                    self.last_samples = Instant::now();
                }
            }
            Delivery::Overrun => self.tuners.iter_mut().for_each(Tuner::overrun),
            Delivery::Fault(fault) => {
                self.tuners.iter_mut().for_each(|tuner| tuner.lose(&fault));
                self.fault = Some(fault);
            }
            Delivery::Tick if self.last_samples.elapsed() >= GONE => {
                let fault = self.fault.as_deref().unwrap_or("no audio arrives");
                self.tuners.iter_mut().for_each(|tuner| tuner.lose(fault));
            }
            Delivery::Tick => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::SampleFormat;
    use crate::config::Config;
    use msigate_core::Gateway;

    #[test]
    fn n1_an_overrun_ends_the_message_so_that_no_position_is_made_of_two() {
        const RATE: u32 = 8000;
        /// The samples of one character and of the repetition between it and the next.
        const CHARACTER: usize = 1120;
        let folder = tempfile::tempdir().unwrap();
        let tables = "[gateway]\nid = 'test'\nstate-dir = '.'\n[[navtex]]\nport = 'alsa:air'";
        let config = Config::from_text(tables, &folder.path().join("msigate.toml")).unwrap();
        let (gateway, writer) = Gateway::start(&config.settings(), config.filter(None)).unwrap();
        let (table, mut receptions) = (&config.navtex.unwrap().0[0], gateway.receptions());
        let receiver = gateway.receiver("navtex", &table.port, msi::Path::Navtex, None);
        let tuners = vec![Tuner::new(table, receiver)];
        let demodulation = Demodulation::start(tuners).unwrap();

        let text =
            "ZCZC GA12\nWRECKS IN 54-10.5N 003-20.0E 55-47.1N 004-38.9E 56-12.3N 001-46.4W\nNNNN";
        let modulator = navtex::Modulator::new(RATE, 1700.0).unwrap();
        let audio: Vec<_> = modulator.emission(&[text]).unwrap().collect();
        let samples = |samples: &[f32]| {
            Delivery::Samples(
                samples
                    .iter()
                    .flat_map(|sample| sample.to_le_bytes())
                    .collect(),
            )
        };
        let cut = 16 * RATE as usize;
        for delivery in [
            Delivery::Begin(Layout {
                rate: RATE,
                channels: 1,
                format: SampleFormat::F32Le,
            }),
            samples(&audio[..cut]),
            Delivery::Overrun,
            samples(&audio[cut + 24 * CHARACTER..]),
        ] {
            assert!(demodulation.queue().blocking_send(delivery).is_ok());
        }
        let message = receptions.blocking_recv().unwrap().1.message;
        assert!(!message.complete, "{}", message.text);
        assert!(
            message.text.starts_with("WRECKS IN 54-10.5N"),
            "{}",
            message.text
        );
        assert!(!message.text.contains("46.4W"), "{}", message.text);
        drop(demodulation);
        writer.stop();
    }
}
