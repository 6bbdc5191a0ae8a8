//! A file or a pipe, and telling from its first bytes what it holds.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{bail, ensure};
use msigate_net::text_file;

use crate::audio::{Container, Layout};

/// The most bytes looked at for MP3 frames. Five of the longest take 7 kB.
const MAX_HEAD: usize = 16 * 1024;

/// Signatures of what people may well try, with the way out.
const UNSUPPORTED: [(&[u8], usize, &str); 10] = [
    (
        b"\x1f\x8b",
        0,
        "it is compressed with gzip; pipe it in from `zcat`",
    ),
    (
        b"\xfd7zXZ",
        0,
        "it is compressed with xz; pipe it in from `xzcat`",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        0,
        "it is compressed with zstd; pipe it in from `zstdcat`",
    ),
    (
        b"PK\x03\x04",
        0,
        "it is a zip archive or an office document; unpack it, or save it as text",
    ),
    (b"%PDF-", 0, "it is a PDF document; save it as text"),
    (b"ftyp", 4, "it is MP4 or M4A; convert it to WAV"),
    (
        b"\x1a\x45\xdf\xa3",
        0,
        "it is WebM or Matroska; convert it to WAV",
    ),
    (b"AIFF", 8, "it is AIFF; convert it to WAV"),
    (b"RIFX", 0, "it is big-endian WAV; convert it to plain WAV"),
    (b".snd", 0, "it is Sun audio; convert it to WAV"),
];

pub(super) enum Kind {
    Recording(Container),
    /// What a receiver or a terminal sent, if it is anything.
    Capture,
}

/// Reads from the first byte, even after [`Input::recognise`].
pub(super) struct Input {
    head: Vec<u8>,
    rest: Box<dyn Read + Send + Sync>,
    share: ShareRead,
}

/// How far an input has been read.
#[derive(Clone, Default)]
pub(super) struct ShareRead {
    bytes: Arc<AtomicU64>,
    length: Option<u64>,
}

impl ShareRead {
    /// None for a pipe.
    pub(super) fn percent(&self) -> Option<u64> {
        Some(
            (self.bytes.load(Ordering::Relaxed) * 100)
                .checked_div(self.length?)?
                .min(100),
        )
    }
}

impl Input {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        let mut share = ShareRead::default();
        let rest: Box<dyn Read + Send + Sync> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            let file = File::open(path)?;
            share.length = Some(file.metadata()?.len());
            Box::new(file)
        };
        Ok(Self {
            share,
            ..Self::new(rest)
        })
    }

    pub(super) fn new(rest: Box<dyn Read + Send + Sync>) -> Self {
        Self {
            head: Vec::new(),
            rest,
            share: ShareRead::default(),
        }
    }

    pub(super) fn share_read(&self) -> ShareRead {
        self.share.clone()
    }

    /// The bytes that were looked at.
    pub(super) fn head(&self) -> &[u8] {
        &self.head
    }

    /// Waits for no more bytes than it needs, since a live line may be slow.
    pub(super) fn recognise(&mut self, raw: Option<Layout>) -> anyhow::Result<Kind> {
        while self.head.len() < Container::HEAD && self.look_further()? {}
        ensure!(!self.head.is_empty(), "it is empty");
        if let Some(container) = Container::signed(&self.head).or(raw.map(Container::Raw)) {
            return Ok(Kind::Recording(container));
        }
        for (signature, at, advice) in UNSUPPORTED {
            if self
                .head
                .get(at..)
                .is_some_and(|head| head.starts_with(signature))
            {
                bail!(advice);
            }
        }
        while text_file::is_binary(&self.head) && egc::Format::recognise(&self.head).is_none() {
            if Container::holds_mp3(&self.head) {
                return Ok(Kind::Recording(Container::Compressed));
            }
            if !self.look_further()? {
                break;
            }
        }
        Ok(Kind::Capture)
    }

    fn look_further(&mut self) -> io::Result<bool> {
        let mut more = vec![0; MAX_HEAD - self.head.len()];
        let length = if more.is_empty() {
            0
        } else {
            self.rest.read(&mut more)?
        };
        self.head.extend(&more[..length]);
        Ok(length > 0)
    }
}

impl Read for Input {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let length = if self.head.is_empty() {
            self.rest.read(bytes)?
        } else {
            let length = self.head.as_slice().read(bytes)?;
            self.head.drain(..length);
            length
        };
        self.share.bytes.fetch_add(length as u64, Ordering::Relaxed);
        Ok(length)
    }
}
