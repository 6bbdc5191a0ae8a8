//! Any port but a sound card: it carries raw samples, or the text of a ship's own receiver.

use std::time::{Duration, Instant};

use msigate_core::{RETRY, Receiver};
use msigate_net::port::{Input, Piece};
use msigate_net::text_file;
use navtex::{Found, TextReader};

use super::Config;
use super::demodulation::{Closed, Delivery, Queue};
use crate::audio::{Layout, Wanted, wav};

/// How often the reader is told the time, so that silence can end a message.
const TICK: Duration = Duration::from_millis(500);
/// The bytes that it takes to tell noise from text. A burst of noise on a good line is shorter.
const SAMPLE_OF_LINE: usize = 256;

/// Passes the port's samples on until the daemon stops.
pub(super) async fn read_samples(
    config: Config,
    wanted: Wanted,
    queue: Queue,
) -> Result<(), Closed> {
    let (rate, format) = (
        wanted.rate.unwrap_or_default(),
        wanted.format.unwrap_or_default(),
    );
    let layout = Layout {
        rate,
        channels: wanted.channels,
        format,
    };
    loop {
        let fault = match Input::open(&config.port, config.baud).await {
            Ok(input) => pass_samples(input, layout, &queue).await?,
            Err(error) => error,
        };
        queue.send(Delivery::Fault(fault.to_string())).await?;
        tokio::time::sleep(RETRY).await;
    }
}

/// Reads until the port fails.
async fn pass_samples(
    mut input: Input,
    configured: Layout,
    queue: &Queue,
) -> Result<std::io::Error, Closed> {
    queue.send(Delivery::Begin(configured)).await?;
    let mut start = wav::Start::default();
    loop {
        let bytes = match input.read().await {
            Ok(Piece::Stream(bytes) | Piece::Datagram(bytes)) => bytes,
            // The next sender starts on a whole sample, wherever this one stopped.
            Ok(Piece::End) => {
                start = wav::Start::default();
                queue.send(Delivery::Begin(configured)).await?;
                continue;
            }
            Err(error) => return Ok(error),
        };
        // `arecord` and `sox` send a header unless told not to, and it knows best.
        let (layout, samples) = start.strip(bytes);
        if let Some(layout) = layout {
            queue.send(Delivery::Begin(layout)).await?;
        }
        queue.send(Delivery::Samples(samples)).await?;
    }
}

/// Reads the port's text until the daemon stops.
pub(super) async fn read_text(config: Config, receiver: Receiver) {
    let mut line = TextLine {
        reader: TextReader::new(),
        receiver,
        started: Instant::now(),
        sample: Vec::new(),
    };
    loop {
        let fault = match Input::open(&config.port, config.baud).await {
            Ok(input) => line.listen(input).await,
            Err(error) => error,
        };
        line.receiver.down(fault);
        line.finish();
        tokio::time::sleep(RETRY).await;
    }
}

struct TextLine {
    reader: TextReader,
    receiver: Receiver,
    started: Instant,
    /// The latest bytes, until there are enough to judge.
    sample: Vec<u8>,
}

impl TextLine {
    /// Reads until the port fails.
    async fn listen(&mut self, mut input: Input) -> std::io::Error {
        loop {
            self.receiver.report(input.fault());
            // The wait ends early with each piece, so the reader is told the time after those too.
            let found = match tokio::time::timeout(TICK, input.read()).await {
                Ok(Ok(Piece::Stream(bytes) | Piece::Datagram(bytes))) => self.read(bytes),
                Ok(Ok(Piece::End)) => self.reader.finish(),
                Ok(Err(error)) => return error,
                Err(_) => Found::default(),
            };
            self.hand_over(found);
            let found = self.reader.tick(self.started.elapsed());
            self.hand_over(found);
        }
    }

    fn read(&mut self, bytes: &[u8]) -> Found {
        self.receiver
            .show_text(&String::from_utf8_lossy(bytes).replace('\r', ""));
        self.sample.extend_from_slice(bytes);
        if self.sample.len() >= SAMPLE_OF_LINE
            && text_file::is_binary(&std::mem::take(&mut self.sample))
        {
            self.receiver.damage(
                "the bytes are not text; check `baud`, or set `rate-hz` if they are samples",
            );
        }
        self.reader.push(bytes, self.started.elapsed())
    }

    fn finish(&mut self) {
        let found = self.reader.finish();
        self.hand_over(found);
    }

    fn hand_over(&self, found: Found) {
        for damage in found.damage {
            self.receiver.damage(&damage);
        }
        for reception in found.receptions {
            self.receiver.receive(reception);
        }
        self.receiver
            .update(|status| status.format = self.reader.format().map(|format| format.to_string()));
    }
}

/// When the daemon stops, a message that has begun is still stored.
impl Drop for TextLine {
    fn drop(&mut self) {
        self.finish();
    }
}
