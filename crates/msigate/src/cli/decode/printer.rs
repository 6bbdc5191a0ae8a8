//! What `decode` writes.

use std::io::{self, BufWriter, IsTerminal, Write};

use msi::{Message, Now, Reception, Signal, Tracker};
use msigate_api::terminal::{json, one_line, printable};
use msigate_api::view;

use super::progress::Progress;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Text,
    Json,
    Raw,
}

pub(super) struct Printer {
    style: Style,
    /// With `--merge`, where receptions gather until the last file has ended.
    merged: Option<Tracker>,
    out: BufWriter<Box<dyn Write>>,
    notes: Box<dyn Write>,
    in_mid_line: bool,
    progress: Option<Progress>,
}

impl Printer {
    pub(super) fn new(style: Style, merge: bool) -> Self {
        Self::writing_to(
            Box::new(io::stdout().lock()),
            Box::new(io::stderr()),
            style,
            merge,
        )
    }

    pub(super) fn writing_to(
        out: Box<dyn Write>,
        notes: Box<dyn Write>,
        style: Style,
        merge: bool,
    ) -> Self {
        Self {
            style,
            merged: merge.then(Tracker::new),
            out: BufWriter::new(out),
            notes,
            in_mid_line: false,
            progress: None,
        }
    }

    pub(super) fn wants_characters(&self) -> bool {
        self.style == Style::Raw
    }

    pub(super) fn begin_file(&mut self, progress: Option<Progress>) {
        // Progress would erase a line of characters that is still growing.
        self.progress =
            progress.filter(|_| !(self.wants_characters() && io::stdout().is_terminal()));
    }

    pub(super) fn end_file(&mut self) -> io::Result<()> {
        self.erase_progress();
        self.progress = None;
        self.end_line()?;
        self.out.flush()
    }

    pub(super) fn reception(&mut self, reception: Reception) -> io::Result<()> {
        let now = now();
        match &mut self.merged {
            Some(tracker) => {
                tracker.receive(reception, now);
                Ok(())
            }
            None => self.message(&Message::of(&reception, now), reception.signal),
        }
    }

    pub(super) fn characters(&mut self, characters: &str) -> io::Result<()> {
        if !characters.is_empty() {
            self.in_mid_line = !characters.ends_with('\n');
        }
        self.out.write_all(printable(characters).as_bytes())
    }

    pub(super) fn end_line(&mut self) -> io::Result<()> {
        self.characters(if self.in_mid_line { "\n" } else { "" })
    }

    /// Says something on standard error, after what has been printed so far.
    pub(super) fn note(&mut self, note: &str) -> io::Result<()> {
        self.erase_progress();
        self.out.flush()?;
        // A note that cannot be written must not stop the messages.
        let _ = writeln!(self.notes, "msigate: {}", one_line(note));
        Ok(())
    }

    /// Call this before waiting for input, so that a live source is printed as it comes.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()?;
        self.progress.iter_mut().for_each(Progress::update);
        Ok(())
    }

    pub(super) fn finish(mut self) -> anyhow::Result<()> {
        if let Some(tracker) = self.merged.take() {
            for record in tracker.records() {
                self.message(&record.message, None)?;
            }
        }
        Ok(self.out.flush()?)
    }

    fn message(&mut self, message: &Message, signal: Option<Signal>) -> io::Result<()> {
        self.erase_progress();
        match self.style {
            Style::Json => writeln!(self.out, "{}", json(message)?),
            Style::Text => writeln!(self.out, "{}", text(message, signal)),
            Style::Raw => writeln!(self.out, "{}", printable(&message.text)),
        }
    }

    fn erase_progress(&mut self) {
        self.progress.iter_mut().for_each(Progress::erase);
    }
}

/// A file does not say when it was heard, so today's date completes its dates and must not end its messages.
pub(super) fn now() -> Now {
    let mut now = Now::replaying(jiff::Timestamp::UNIX_EPOCH).unconfirmed(jiff::Timestamp::now());
    now.not_before = Some(jiff::Timestamp::UNIX_EPOCH);
    now
}

/// The message under a line on what it is and how well it came.
fn text(message: &Message, signal: Option<Signal>) -> String {
    let mut facts = vec![view::heading(message)];
    facts.extend(
        signal.map(|signal| format!("SNR {:.1} dB at {:.0} Hz", signal.snr_db, signal.centre_hz)),
    );
    if message.error_rate > 0.0 {
        facts.push(format!(
            "{:.1} % in doubt",
            (message.error_rate * 100.0).max(0.1)
        ));
    }
    facts.extend((message.reading.unconfirmed).then(|| "position unconfirmed".to_owned()));
    facts.extend((!message.complete).then(|| "incomplete".to_owned()));
    format!("{}\n{}\n", facts.join("; "), printable(&message.text))
}
