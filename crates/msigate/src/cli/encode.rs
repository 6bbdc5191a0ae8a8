//! `msigate encode`: text to a NAVTEX recording.

#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow, ensure};
use msigate_net::text_file;
use navtex::Modulator;

use crate::audio::{self, wav};

/// The longest text in bytes. It takes two days to send.
const MAX_TEXT: u64 = 1 << 20;

/// Turn text into a NAVTEX recording, to test an installation
///
/// Text that holds ZCZC is sent as it is, with phasing before each message. Any other is sent as one
/// message. Play the recording into the sound card; never transmit it.
#[derive(clap::Args)]
pub(super) struct Encode {
    /// The text; `-` is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// The WAV file to write; `-` is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// B1B2B3B4 for a text that has no ZCZC; the default passes every selection and raises no alarm
    #[arg(long, default_value = "XA00", value_parser = parse_header)]
    header: String,
    /// The audio frequency midway between the two tones
    #[arg(long, visible_alias = "center", value_name = "HZ", default_value = "1700", value_parser = audio::parse_centre)]
    centre: f32,
    /// The sample rate
    #[arg(long, value_name = "HZ", default_value = "48000", value_parser = audio::parse_rate)]
    rate: u32,
    /// Add white noise, for this SNR in 2.5 kHz
    #[arg(long, value_name = "DB", allow_negative_numbers = true, value_parser = parse_snr)]
    snr: Option<f32>,
    /// Each seed gives other noise
    #[arg(long, default_value_t = 0, requires = "snr")]
    seed: u64,
}

impl Encode {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let to_stdout = self.output == Path::new("-");
        ensure!(
            !to_stdout || !io::stdout().is_terminal(),
            "standard output is a terminal; name a file with --output"
        );
        let text = text_file::read_or_stdin(&self.file, MAX_TEXT)?;
        let messages = messages(&text, &self.header)?;
        let messages: Vec<_> = messages.iter().map(String::as_str).collect();
        let modulator = Modulator::new(self.rate, self.centre)?;
        let emission = || {
            modulator
                .emission(&messages)
                .map_err(|error| with_line(error, &text))
        };

        // A pipe cannot be rewound to put the length in, so the samples are counted first.
        let header = wav::header(self.rate, emission()?.count());
        let samples = audio::with_noise(emission()?, self.rate, self.snr, self.seed);
        let written = if to_stdout {
            write(io::stdout().lock(), &header, samples)
        } else {
            File::create(&self.output).and_then(|file| write(file, &header, samples))
        };
        written.with_context(|| format!("cannot write {}", self.output.display()))
    }
}

fn write(out: impl Write, header: &[u8], samples: impl Iterator<Item = f32>) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    out.write_all(header)?;
    for sample in samples {
        out.write_all(&((sample * f32::from(i16::MAX)).round() as i16).to_le_bytes())?;
    }
    out.flush()
}

/// The messages in `text`, each from `ZCZC` on. A title above the first is left out.
fn messages(text: &str, header: &str) -> anyhow::Result<Vec<String>> {
    let text: String = text.chars().map(as_typed).collect();
    let lines: Vec<_> = text.lines().map(str::trim_end).collect();
    let text = lines.join("\n");
    ensure!(!text.trim().is_empty(), "there is no text to send");
    if !text.contains("ZCZC") {
        let text = text.trim();
        return Ok(vec![format!(
            "ZCZC {header}\n{}\nNNNN",
            text.strip_suffix("\nNNNN").unwrap_or(text)
        )]);
    }
    Ok(text
        .split("ZCZC")
        .skip(1)
        .map(|message| format!("ZCZC{}", message.trim_end()))
        .collect())
}

/// The capital, or the plain sign that a word processor or a web page has replaced.
fn as_typed(character: char) -> char {
    match character {
        '\t' | '\u{a0}' => ' ',
        '\u{2010}'..='\u{2015}' => '-',
        '\u{2018}' | '\u{2019}' => '\'',
        _ => character.to_ascii_uppercase(),
    }
}

fn with_line(error: navtex::Error, text: &str) -> anyhow::Error {
    let navtex::Error::Character(character) = error else {
        return error.into();
    };
    let line = text
        .lines()
        .take_while(|line| !line.contains(character))
        .count()
        + 1;
    anyhow!("line {line}: {error}; it has A to Z, 0 to 9, the space and - ? : ( ) . , ' = / +")
}

fn parse_header(text: &str) -> Result<String, &'static str> {
    let header = text.to_ascii_uppercase();
    let is_header = matches!(
        header.as_bytes(),
        [b'A'..=b'Z', b'A'..=b'Z', b'0'..=b'9', b'0'..=b'9']
    );
    is_header
        .then_some(header)
        .ok_or("expected two letters and two figures, such as GA12")
}

fn parse_snr(text: &str) -> Result<f32, &'static str> {
    text.parse()
        .ok()
        .filter(|db| (-40.0..=100.0).contains(db))
        .ok_or("expected a number from -40 to 100")
}
