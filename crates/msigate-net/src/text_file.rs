//! Text files as people save them.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use text_stream::{ByteOrder, Utf16Decoder};

/// The text of the file at `path`, with LF line ends. A file above `limit` bytes is refused.
pub fn read(path: &Path, limit: u64) -> anyhow::Result<String> {
    read_opened(std::fs::File::open(path), path, limit)
}

/// The same, where `-` is standard input.
pub fn read_or_stdin(path: &Path, limit: u64) -> anyhow::Result<String> {
    if path == Path::new("-") {
        read_opened(Ok(std::io::stdin()), Path::new("standard input"), limit)
    } else {
        read(path, limit)
    }
}

fn read_opened(
    file: std::io::Result<impl Read>,
    path: &Path,
    limit: u64,
) -> anyhow::Result<String> {
    let mut bytes = Vec::new();
    file.and_then(|file| file.take(limit + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(
        bytes.len() as u64 <= limit,
        "{} is over the limit of {limit} bytes",
        path.display()
    );
    Ok(decode(&bytes))
}

/// `bytes` as text with LF line ends, in the encoding that they show.
pub fn decode(bytes: &[u8]) -> String {
    let (text, ..) = encoding(bytes).decode(bytes);
    // A file that went through a text-mode transfer twice has CR CR LF, and DOS ends one with Ctrl-Z.
    let text = text.trim_end_matches('\x1a').replace("\r\r\n", "\n");
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The encoding of a file that starts with `bytes`.
pub fn encoding(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // Mostly ASCII in UTF-16 has a zero in every other byte.
    let zeros = |first| {
        bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let most = bytes.len() / 4;
    match (zeros(0) > most, zeros(1) > most) {
        (true, false) => UTF_16BE,
        (false, true) => UTF_16LE,
        _ if std::str::from_utf8(bytes).is_err_and(|error| error.error_len().is_some()) => {
            WINDOWS_1252
        }
        _ => UTF_8,
    }
}

/// Whether `bytes` are something other than text: one in twenty is a control code that text never has.
pub fn is_binary(bytes: &[u8]) -> bool {
    let is_odd = |c: &char| *c < ' ' && !"\t\n\r\x0c\x1b".contains(*c);
    let (text, ..) = encoding(bytes).decode(bytes);
    // Quiet samples pass for UTF-16, but do not come out as an alphabet that mariners use.
    let is_foreign = |c: &char| *c >= '\u{3000}';
    text.chars().filter(|c| is_odd(c) || is_foreign(c)).count() * 20 > text.chars().count()
}

/// A stream whose UTF-16 is turned into UTF-8. Any other passes unchanged, as it may hold binary frames.
pub struct Narrowed<R> {
    input: R,
    decoder: Option<Utf16Decoder>,
    ready: std::collections::VecDeque<u8>,
}

impl<R: Read> Narrowed<R> {
    /// `input` is in `encoding`.
    pub fn new(encoding: &'static Encoding, input: R) -> Self {
        let decoder = [(UTF_16LE, ByteOrder::Little), (UTF_16BE, ByteOrder::Big)]
            .into_iter()
            .find(|&(wide, _)| wide == encoding)
            .map(|(_, order)| Utf16Decoder::new(order, char::REPLACEMENT_CHARACTER));
        Self {
            input,
            decoder,
            ready: Default::default(),
        }
    }
}

impl<R: Read> Read for Narrowed<R> {
    fn read(&mut self, bytes: &mut [u8]) -> std::io::Result<usize> {
        let Some(decoder) = &mut self.decoder else {
            return self.input.read(bytes);
        };
        while self.ready.is_empty() {
            let length = self.input.read(bytes)?;
            if length == 0 {
                break;
            }
            for &byte in &bytes[..length] {
                decoder.push(byte, |byte| self.ready.push_back(byte));
            }
        }
        self.ready.read(bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_usual_encoding_reads_alike() {
        let units = || "Bodø\r\n54°N\r\n".encode_utf16();
        let little: Vec<u8> = units().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = units().flat_map(u16::to_be_bytes).collect();
        let marked = [b"\xff\xfe".as_slice(), &little].concat();
        let files: [&[u8]; 6] = [
            "Bodø\r54°N\r".as_bytes(),
            "\u{feff}Bodø\n54°N\n".as_bytes(),
            b"Bod\xf8\r\n54\xb0N\r\n\x1a",
            &little,
            &big,
            &marked,
        ];
        for file in files {
            assert_eq!(decode(file), "Bodø\n54°N\n");
        }
    }

    #[test]
    fn an_endless_file_is_refused() {
        let error = read(Path::new("/dev/zero"), 100).unwrap_err();
        assert_eq!(
            error.to_string(),
            "/dev/zero is over the limit of 100 bytes"
        );
    }
}
