//! The fuzz target of files: recordings, captures and text in any encoding.

use std::cell::RefCell;
use std::io::{self, Cursor, Read, Write};
use std::rc::Rc;

use clap::ValueEnum;
use msigate_api::terminal::printable;
use msigate_net::text_file::{self, Narrowed};

use super::capture;
use super::input::{Input, Kind};
use super::printer::{Printer, Style};
use crate::audio::{Container, Layout, Recording, SampleFormat};
use crate::fuzz::piece_size;

/// Compressed silence could go on for hours.
const MAX_SAMPLES: usize = 1 << 16;

/// A file given to `decode`.
pub fn files(bytes: &[u8]) -> bool {
    text(bytes);
    let formats = SampleFormat::value_variants();
    let raw = Layout {
        rate: 8000,
        channels: 1 + (bytes.len() % 5) as u16,
        format: formats[bytes.len() % formats.len()],
    };
    recording(Container::Raw(raw), &bytes[..bytes.len().min(64)]);
    let mut input = Input::new(Box::new(Cursor::new(bytes.to_vec())));
    match input.recognise(None) {
        Ok(Kind::Recording(container)) => recording(container, bytes),
        Ok(Kind::Capture) => print_capture(input, bytes.len()),
        Err(_) => false,
    }
}

/// A text reads alike in UTF-16, whole or in pieces.
fn text(bytes: &[u8]) {
    let text = text_file::decode(bytes);
    assert!(!text.contains('\r'));
    let marked = format!("\u{feff}{text}");
    let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
    assert_eq!(
        text_file::decode(&wide),
        text_file::decode(marked.as_bytes())
    );
    let mut narrowed = String::new();
    let pipe = Pipe(Cursor::new(wide.clone()), piece_size(bytes));
    Narrowed::new(text_file::encoding(&wide), pipe)
        .read_to_string(&mut narrowed)
        .unwrap();
    assert_eq!(narrowed, text);
}

/// The samples are numbers, and the same however the bytes come.
fn recording(container: Container, bytes: &[u8]) -> bool {
    let first_channel = |size| {
        let pipe = Pipe(Cursor::new(bytes.to_vec()), size);
        let mut recording = Recording::open(container, Box::new(pipe)).ok()?;
        let mut samples = Vec::new();
        while let Ok(Some(block)) = recording.next()
            && samples.len() < MAX_SAMPLES
        {
            assert!(
                block
                    .channels
                    .iter()
                    .all(|other| other.len() == block.channels[0].len())
            );
            assert!(
                block
                    .channels
                    .iter()
                    .flatten()
                    .all(|sample| sample.is_finite())
            );
            samples.extend_from_slice(&block.channels[0]);
        }
        Some(samples)
    };
    let whole = first_channel(usize::MAX);
    assert_eq!(first_channel(piece_size(bytes)), whole);
    whole.is_some_and(|samples| !samples.is_empty())
}

/// Nothing that is printed can steer a terminal, and each line of JSON is a message.
fn print_capture(input: Input, choice: usize) -> bool {
    let style = [Style::Text, Style::Json, Style::Raw][choice % 3];
    let (out, notes) = (Screen::default(), Screen::default());
    let merge = choice.is_multiple_of(2);
    let mut printer =
        Printer::writing_to(Box::new(out.clone()), Box::new(notes.clone()), style, merge);
    let read = capture::read(input, "file", &mut printer);
    printer.finish().unwrap();
    let [out, notes] = [out, notes].map(|screen| String::from_utf8(screen.0.take()).unwrap());
    assert_eq!([printable(&out), printable(&notes)], [&*out, &*notes]);
    for line in out.lines().filter(|_| style == Style::Json) {
        serde_json::from_str::<msi::Message>(line).unwrap();
    }
    read.is_ok() && !out.is_empty()
}

/// Gives so many bytes at a time.
struct Pipe(Cursor<Vec<u8>>, usize);

impl Read for Pipe {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let length = bytes.len().min(self.1);
        self.0.read(&mut bytes[..length])
    }
}

#[derive(Clone, Default)]
struct Screen(Rc<RefCell<Vec<u8>>>);

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
