//! From blocks of audio to what is heard, for the daemon and for `decode` alike.

use anyhow::Context;
use navtex::{Heard, Receiver};

use super::Block;

/// Demodulates NAVTEX from one channel of a stream.
pub(crate) struct Demodulator {
    /// Counted from 0.
    channel: usize,
    centre_hz: Option<f32>,
    /// Made at the first block, which gives the rate.
    receiver: Option<Receiver>,
    /// Audio has been taken that has not been flushed out.
    under_way: bool,
}

impl Demodulator {
    /// Without `centre_hz` it searches for the signal.
    pub(crate) fn new(channel: usize, centre_hz: Option<f32>) -> Self {
        Self {
            channel,
            centre_hz,
            receiver: None,
            under_way: false,
        }
    }

    /// Its own channel of `block`.
    pub(crate) fn samples<'a>(&self, block: &'a Block) -> anyhow::Result<&'a [f32]> {
        let samples = block.channels.get(self.channel).map(Vec::as_slice);
        samples.with_context(|| {
            let (number, count) = (self.channel + 1, block.channels.len());
            format!("there is no channel {number} among the {count} that the port gives")
        })
    }

    /// Takes the next block of the stream. The receiver that is returned has the level, the lock and the spectrum.
    pub(crate) fn push(&mut self, block: &Block) -> anyhow::Result<(Heard, &mut Receiver)> {
        let samples = self.samples(block)?;
        let receiver = match &mut self.receiver {
            Some(receiver) => receiver,
            none => none.insert(Receiver::new(block.rate, self.centre_hz)?),
        };
        self.under_way = true;
        Ok((receiver.push(samples), receiver))
    }

    /// Whether it has had a block of this stream.
    pub(crate) fn has_started(&self) -> bool {
        self.receiver.is_some()
    }

    /// Gives the message that was under way, if there was audio. The stream may go on.
    pub(crate) fn flush(&mut self) -> Option<Heard> {
        let under_way = std::mem::take(&mut self.under_way);
        (self.receiver.as_mut().filter(|_| under_way)).map(Receiver::finish)
    }

    /// The same at the end of a stream. The next block may have another rate.
    pub(crate) fn end_stream(&mut self) -> Option<Heard> {
        let heard = self.flush();
        self.receiver = None;
        heard
    }
}
