//! `msigate decode`: what recordings and captures hold.

mod capture;
mod channels;
#[cfg(any(test, fuzzing))]
pub(crate) mod fuzz;
mod input;
mod printer;
mod progress;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use channels::Channels;
use input::{Input, Kind};
use msigate_api::terminal::one_line;
use printer::{Printer, Style};
use progress::Progress;

use crate::audio::{self, Container, Layout, Recording, SampleFormat};

/// Print each reception in recordings or captures, unfiltered
///
/// The kind of each file is recognised from its bytes: a WAV, FLAC, MP3 or Ogg recording of NAVTEX,
/// or a capture of what a NAVTEX receiver, a satellite terminal or a demodulator sent.
#[derive(clap::Args)]
pub(super) struct Decode {
    /// Recordings or captures; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one message object a line
    #[arg(long)]
    json: bool,
    /// Print every character heard, with no framing
    #[arg(long, conflicts_with_all = ["json", "merge"])]
    raw: bool,
    /// Print one best text for each distinct message, after repair
    #[arg(long)]
    merge: bool,
    /// The audio centre to within 60 Hz; without it the signal is searched for
    #[arg(long, visible_alias = "center", value_name = "HZ", value_parser = audio::parse_centre)]
    centre: Option<f32>,
    /// Read input that has no header as raw samples at this rate
    #[arg(long, value_name = "HZ", value_parser = audio::parse_rate, help_heading = "Raw samples")]
    rate: Option<u32>,
    /// How each sample is coded
    #[arg(
        long,
        value_name = "FORMAT",
        default_value = "s16le",
        requires = "rate",
        help_heading = "Raw samples"
    )]
    sample_format: SampleFormat,
    /// How many channels are interleaved
    #[arg(
        long,
        value_name = "COUNT",
        default_value_t = 1,
        requires = "rate",
        help_heading = "Raw samples"
    )]
    channels: u16,
}

impl Decode {
    pub(super) fn run(self) -> anyhow::Result<()> {
        let style = match (self.json, self.raw) {
            (true, _) => Style::Json,
            (_, true) => Style::Raw,
            _ => Style::Text,
        };
        let mut printer = Printer::new(style, self.merge);
        let mut failures = 0;
        for path in &self.files {
            let name = if path == Path::new("-") {
                "standard input".to_owned()
            } else {
                path.display().to_string()
            };
            let result = self.decode(path, &name, &mut printer);
            printer.end_file()?;
            match result.context(name) {
                Ok(()) => {}
                Err(error) if super::is_closed_pipe(&error) => return Err(error),
                Err(error) if self.files.len() == 1 => return printer.finish().and(Err(error)),
                // One bad file must not hide what the others hold.
                Err(error) => {
                    printer.note(&format!("{error:#}"))?;
                    failures += 1;
                }
            }
        }
        printer.finish()?;
        ensure!(
            failures == 0,
            "{failures} of {} files could not be decoded",
            self.files.len()
        );
        Ok(())
    }

    fn decode(&self, path: &Path, name: &str, printer: &mut Printer) -> anyhow::Result<()> {
        let raw = self.rate.map(|rate| Layout {
            rate,
            channels: self.channels,
            format: self.sample_format,
        });
        let mut input = Input::open(path)?;
        printer.begin_file(Progress::new(one_line(name), input.share_read()));
        match input.recognise(raw)? {
            Kind::Recording(container) => self.listen(container, input, name, printer),
            Kind::Capture => capture::read(input, name, printer),
        }
    }

    fn listen(
        &self,
        container: Container,
        input: Input,
        name: &str,
        printer: &mut Printer,
    ) -> anyhow::Result<()> {
        let mut recording = Recording::open(container, Box::new(input))?;
        let mut channels = Channels::new(self.centre);
        let ended = loop {
            match recording.next() {
                Ok(Some(block)) => channels.push(block, printer)?,
                ended => break ended.map(drop),
            }
            printer.flush()?;
        };
        // What was heard before a fault is still printed.
        channels.finish(printer)?;
        ended?;
        match channels.why_nothing()? {
            Some(cause) => Ok(printer.note(&format!("{name}: {cause}"))?),
            None => Ok(()),
        }
    }
}
