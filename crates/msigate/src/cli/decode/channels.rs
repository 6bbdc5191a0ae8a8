//! Listening to every channel of a recording, and printing a signal that is on several only once.

use std::collections::HashSet;
use std::io;

use anyhow::ensure;
use msi::{Header, Reception};
use navtex::{Heard, Survey};

use super::printer::Printer;
use crate::audio::{Block, Demodulator};

/// Seconds within which two channels that carry one signal give the same thing. Their receivers may
/// differ by the few seconds that it takes to lock, or to give a signal up.
const TOGETHER: f64 = 8.0;
/// The share of a text's runs of four characters that shows it to be a copy of one heard with it.
/// Two forecasts from different stations share about a third.
const COPY_OVERLAP: f64 = 0.8;
/// The most bytes that one channel prints with `--raw` before the others have their turn.
const MAX_TURN: usize = Reception::MAX_TEXT;

struct Channel {
    /// It is not started while the channel has only been silent.
    demodulator: Demodulator,
    /// With `--raw`, its characters during this turn.
    said: String,
    /// It runs until the recording has given a message, to say why it has given none.
    survey: Survey,
}

#[derive(Default)]
pub(super) struct Channels {
    centre: Option<f32>,
    rate: u32,
    channels: Vec<Channel>,
    seconds: f64,
    /// Receptions that another channel may yet better, with their channel and time.
    waiting: Vec<(Reception, usize, f64)>,
    /// With `--raw`, the channel that is being printed, and when it last gave a character.
    turn: Option<(usize, f64)>,
    any_sound: bool,
    any_character: bool,
    any_output: bool,
}

impl Channels {
    pub(super) fn new(centre: Option<f32>) -> Self {
        Self {
            centre,
            ..Self::default()
        }
    }

    pub(super) fn push(&mut self, block: &Block, printer: &mut Printer) -> anyhow::Result<()> {
        if (block.rate, block.channels.len()) != (self.rate, self.channels.len()) {
            self.finish(printer)?;
            self.rate = block.rate;
            self.channels.clear();
            for index in 0..block.channels.len() {
                self.channels.push(Channel {
                    demodulator: Demodulator::new(index, self.centre),
                    said: String::new(),
                    survey: Survey::new(block.rate, self.centre)?,
                });
            }
        }
        self.seconds += block.seconds();
        for (index, samples) in block.channels.iter().enumerate() {
            let sounds = samples.iter().any(|&sample| sample != samples[0]);
            self.any_sound |= sounds;
            if sounds && !self.any_output {
                self.channels[index].survey.push(samples);
            }
            let demodulator = &mut self.channels[index].demodulator;
            if sounds || demodulator.has_started() {
                let (heard, _) = demodulator.push(block)?;
                self.take(index, heard, printer)?;
            }
        }
        let alone = self
            .channels
            .iter()
            .filter(|channel| channel.demodulator.has_started())
            .count()
            <= 1;
        if alone {
            return Ok(self.release(self.seconds, printer)?);
        }
        let settled = self.seconds - TOGETHER;
        if self.turn.is_some_and(|(_, last)| last < settled) {
            self.end_turn(printer)?;
        }
        Ok(self.release(settled, printer)?)
    }

    pub(super) fn finish(&mut self, printer: &mut Printer) -> io::Result<()> {
        for index in 0..self.channels.len() {
            if let Some(heard) = self.channels[index].demodulator.end_stream() {
                self.take(index, heard, printer)?;
            }
        }
        self.end_turn(printer)?;
        self.release(self.seconds, printer)
    }

    /// Why nothing was printed, if nothing was.
    pub(super) fn why_nothing(&self) -> anyhow::Result<Option<String>> {
        ensure!(self.seconds > 0.0, "the recording holds no samples");
        let length = format!("{:.0} s of audio", self.seconds);
        let mut signals = self
            .channels
            .iter()
            .filter_map(|channel| channel.survey.undecoded());
        // A signal that gave characters was at least partly decoded, unless its rate was wrong.
        let signal = signals.find(|signal| !self.any_character || signal.true_rate.is_some());
        let cause = signal
            .map(|signal| format!("; {signal}"))
            .unwrap_or_default();
        Ok(Some(match self.centre {
            _ if self.any_output => return Ok(None),
            _ if self.any_character && signal.is_none() => {
                format!("a signal but no message in {length}; --raw shows what was heard")
            }
            _ if !self.any_sound => format!("nothing but silence in {length}"),
            Some(centre) if signal.is_none_or(|signal| signal.true_rate.is_none()) => format!(
                "no NAVTEX signal near {centre} Hz in {length}; leave out --centre to search{cause}"
            ),
            _ if signal.is_some() => format!("no message in {length}{cause}"),
            _ => format!("no NAVTEX signal in {length}"),
        }))
    }

    fn take(&mut self, index: usize, heard: Heard, printer: &mut Printer) -> io::Result<()> {
        self.any_character |= !heard.characters.is_empty();
        if printer.wants_characters() {
            return self.say(index, &heard.characters, printer);
        }
        for reception in heard.receptions {
            let mut others = self
                .waiting
                .iter_mut()
                .filter(|(_, channel, _)| *channel != index);
            match others.find(|(other, ..)| are_copies(other, &reception)) {
                Some((other, ..)) if quality(&reception) > quality(other) => *other = reception,
                Some(_) => {}
                None => self.waiting.push((reception, index, self.seconds)),
            }
        }
        Ok(())
    }

    fn release(&mut self, until: f64, printer: &mut Printer) -> io::Result<()> {
        for (reception, ..) in self.waiting.extract_if(.., |(.., heard)| *heard <= until) {
            self.any_output = true;
            printer.reception(reception)?;
        }
        Ok(())
    }

    /// Characters of two signals would make nonsense if mixed, so the channels take turns.
    fn say(&mut self, index: usize, characters: &str, printer: &mut Printer) -> io::Result<()> {
        if characters.is_empty() {
            return Ok(());
        }
        self.any_output = true;
        self.channels[index].said.push_str(characters);
        if self.turn.is_none_or(|(speaker, _)| speaker == index) {
            self.turn = Some((index, self.seconds));
            printer.characters(characters)?;
        }
        if self.channels[index].said.len() > MAX_TURN {
            self.end_turn(printer)?;
        }
        Ok(())
    }

    fn end_turn(&mut self, printer: &mut Printer) -> io::Result<()> {
        let Some((speaker, _)) = self.turn.take() else {
            return Ok(());
        };
        let printed = std::mem::take(&mut self.channels[speaker].said);
        for (index, channel) in self.channels.iter_mut().enumerate() {
            if overlap(&channel.said, &printed) >= COPY_OVERLAP {
                channel.said.clear();
                continue;
            }
            printer.end_line()?;
            printer.characters(&std::mem::take(&mut channel.said))?;
            self.turn = Some((index, self.seconds));
        }
        Ok(())
    }
}

/// Whether two receptions that ended together are of one signal.
fn are_copies(a: &Reception, b: &Reception) -> bool {
    let (Header::Navtex(first), Header::Navtex(second)) = (&a.header, &b.header) else {
        return false;
    };
    if first.is_whole() && second.is_whole() && first != second {
        return false;
    }
    overlap(&a.text, &b.text).max(overlap(&b.text, &a.text)) >= COPY_OVERLAP
}

fn quality(reception: &Reception) -> (usize, bool) {
    let headed = matches!(&reception.header, Header::Navtex(header) if header.is_whole());
    (
        reception.text.chars().filter(|&c| c != '*').count() + 4 * usize::from(headed),
        reception.complete,
    )
}

/// The share of the sure runs of four characters in `part` that `whole` has too.
fn overlap(part: &str, whole: &str) -> f64 {
    fn runs(text: &str) -> HashSet<&[u8]> {
        text.as_bytes()
            .windows(4)
            .filter(|run| !run.contains(&b'*'))
            .collect()
    }
    let (text, part) = (part, runs(part));
    if part.is_empty() {
        return f64::from(whole.contains(text.trim()));
    }
    part.intersection(&runs(whole)).count() as f64 / part.len() as f64
}
