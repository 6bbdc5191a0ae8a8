//! Any port but a sound card: it carries raw samples, or the text of a ship's own receiver.

use std::time::{Duration, Instant};

use msi::{Header, NavtexHeader};
use msigate_core::Receiver;
use msigate_net::port::{Arrival, Subscription};
use msigate_net::text_file;
use navtex::{Found, TextReader};

use super::demodulation::{Closed, Delivery, Queue};
use super::print_outs::{PrintOuts, is_line_end};
use crate::audio::{Layout, Wanted, wav};
use crate::plugin::Unnoted;

/// How often the reader is told the time, so that silence can end a message.
const TICK: Duration = Duration::from_millis(500);
/// The bytes that it takes to tell noise from text. A burst of noise on a good line is shorter.
const SAMPLE_OF_LINE: usize = 256;

/// Passes the port's samples on until the daemon stops.
pub(super) async fn read_samples(
    mut input: Subscription,
    wanted: Wanted,
    queue: Queue,
) -> Result<(), Closed> {
    let (rate, format) = (
        wanted.rate.unwrap_or_default(),
        wanted.format.unwrap_or_default(),
    );
    let configured = Layout {
        rate,
        channels: wanted.channels,
        format,
    };
    let (mut start, mut is_open) = (wav::Start::default(), false);
    loop {
        let bytes = match input.next().await {
            Arrival::Stream(bytes) | Arrival::Datagram(bytes) => bytes,
            Arrival::Open(_) if is_open => continue,
            // The next sender starts on a whole sample, wherever this one stopped.
            Arrival::Open(_) | Arrival::End => {
                (start, is_open) = (wav::Start::default(), true);
                queue.send(Delivery::Begin(configured)).await?;
                continue;
            }
            Arrival::Fault(fault) => {
                is_open = false;
                queue.send(Delivery::Fault(fault)).await?;
                continue;
            }
        };
        // `arecord` and `sox` send a header unless told not to, and it knows best.
        let (layout, samples) = start.strip(&bytes);
        if let Some(layout) = layout {
            queue.send(Delivery::Begin(layout)).await?;
        }
        queue.send(Delivery::Samples(samples)).await?;
    }
}

/// Reads the port's text until the daemon stops.
pub(super) async fn read_text(input: Subscription, mut sent: Unnoted, receiver: Receiver) {
    let mut line = TextLine {
        reader: TextReader::new(),
        receiver,
        input,
        started: Instant::now(),
        sample: Vec::new(),
        print_outs: PrintOuts::default(),
    };
    loop {
        line.receiver.room().await;
        // The wait ends early with each piece, so the reader is told the time after those too.
        let arrival = tokio::time::timeout(TICK, line.input.next()).await;
        for sent in &mut sent {
            line.reader.note_sent(&sent, line.started.elapsed());
        }
        if let Ok(arrival) = arrival {
            line.take(arrival);
        }
        let found = line.reader.tick(line.started.elapsed());
        line.hand_over(found);
    }
}

struct TextLine {
    reader: TextReader,
    receiver: Receiver,
    input: Subscription,
    started: Instant,
    /// The latest bytes, until there are enough to judge.
    sample: Vec<u8>,
    print_outs: PrintOuts,
}

impl TextLine {
    fn take(&mut self, arrival: Arrival) {
        match arrival {
            Arrival::Open(fault) => self.receiver.report(fault),
            Arrival::Stream(bytes) | Arrival::Datagram(bytes) => self.read(&bytes),
            Arrival::End => self.finish(),
            Arrival::Fault(fault) => {
                self.receiver.down(fault);
                self.finish();
            }
        }
    }

    fn read(&mut self, bytes: &[u8]) {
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
        let now = self.started.elapsed();
        if !self.input.is_shared_with("egc") {
            self.print_outs = PrintOuts::default();
            let found = self.reader.push(bytes, now);
            return self.hand_over(found);
        }
        for piece in bytes.split_inclusive(is_line_end) {
            self.print_outs.push(piece);
            let found = self.reader.push(piece, now);
            self.hand_over(found);
            self.print_outs.is_in_one &= !self.reader.is_in_message();
        }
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
            let has_header = reception.header != Header::Navtex(NavtexHeader::default());
            if has_header || !self.print_outs.is_in_one {
                self.receiver.receive(reception);
            }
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
