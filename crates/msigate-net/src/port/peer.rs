//! One reader of a [`Duplex`](super::Duplex) port, with what it has yet to take.

use std::collections::VecDeque;
use std::io;
use std::pin::Pin;
use std::task::{Context, Poll, ready};
use std::time::Instant;

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};

/// A client that falls this far behind the fastest is dropped. It holds the longest message.
const MAX_BEHIND_BYTES: usize = 128 * 1024;

pub(super) struct Peer {
    pub(super) number: u64,
    pub(super) joined: Instant,
    reader: Option<Pin<Box<dyn AsyncRead + Send>>>,
    writer: Pin<Box<dyn AsyncWrite + Send>>,
    unwritten: VecDeque<u8>,
    unflushed: bool,
}

impl Peer {
    pub(super) fn one_way(writer: impl AsyncWrite + Send + 'static) -> Self {
        Self {
            number: 0,
            joined: Instant::now(),
            reader: None,
            writer: Box::pin(writer),
            unwritten: VecDeque::new(),
            unflushed: false,
        }
    }

    pub(super) fn two_way(stream: impl AsyncRead + AsyncWrite + Send + 'static) -> Self {
        let (reader, writer) = tokio::io::split(stream);
        Self {
            reader: Some(Box::pin(reader)),
            ..Self::one_way(writer)
        }
    }

    pub(super) fn queue(&mut self, bytes: &[u8]) {
        self.unwritten.extend(bytes);
    }

    /// Ready once it has taken all that was queued.
    pub(super) fn poll_drain(&mut self, context: &mut Context) -> Poll<io::Result<()>> {
        if self.unwritten.len() > MAX_BEHIND_BYTES {
            return Poll::Ready(Err(io::Error::other("it has stopped reading")));
        }
        while !self.unwritten.is_empty() {
            let bytes = self.unwritten.make_contiguous();
            match ready!(self.writer.as_mut().poll_write(context, bytes))? {
                0 => return Poll::Ready(Err(io::ErrorKind::WriteZero.into())),
                count => _ = self.unwritten.drain(..count),
            }
            // A file reports a failed write only when flushed. Flushing a serial line would
            // block the thread until the last bit had left.
            self.unflushed = self.reader.is_none();
        }
        if self.unflushed {
            ready!(self.writer.as_mut().poll_flush(context))?;
            self.unflushed = false;
        }
        Poll::Ready(Ok(()))
    }

    pub(super) fn poll_read(
        &mut self,
        context: &mut Context,
        buffer: &mut ReadBuf,
    ) -> Poll<io::Result<()>> {
        match &mut self.reader {
            Some(reader) => reader.as_mut().poll_read(context, buffer),
            None => Poll::Pending,
        }
    }
}
