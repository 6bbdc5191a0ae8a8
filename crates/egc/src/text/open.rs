//! The message whose lines are arriving.

use std::ops::Range;

use msi::{EgcHeader, Priority, Reception};

use crate::event::{Findings, reception};
use crate::{Format, body, noise};

/// Bytes of noise after a text that may be its end, garbled, and not just a switch's click.
const GARBLED_END: usize = 8;

/// What stood above a text.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    PrintOut,
    Provider,
    Private,
    #[default]
    Headless,
}

#[derive(Debug, Default)]
pub(super) struct Open {
    pub(super) kind: Kind,
    header: EgcHeader,
    pub(super) announced: bool,
    text: String,
    characters: usize,
    /// Bytes of `text` up to its last legible line.
    legible: usize,
    /// A message has been cut at the limit, and this is the rest.
    cut: bool,
    /// C codes met in a headless text, and their line's span. They are a header if `NNNN` follows.
    codes: Option<(EgcHeader, Range<usize>)>,
}

impl Open {
    pub(super) fn new(kind: Kind, header: EgcHeader, announced: bool) -> Self {
        Self {
            kind,
            header,
            announced,
            ..Self::default()
        }
    }

    /// Whether its text, or its `NNNN`, is still to come.
    pub(super) fn is_owed_more(&self) -> bool {
        self.kind == Kind::Provider || self.legible == 0
    }

    /// Whether it is known to be a message that holds C codes, which spares reading it all again.
    pub(super) fn has_codes(&self) -> bool {
        self.codes.is_some()
    }

    /// Adds a line of C codes to a text with no header.
    pub(super) fn add_codes(&mut self, line: &str, codes: EgcHeader, found: &mut Findings) {
        self.add(line, found);
        let span = self.text.len() - line.len() - 1..self.text.len();
        self.codes.get_or_insert((codes, span));
    }

    /// Reports it, as `NNNN` has come.
    pub(super) fn end(mut self, found: &mut Findings) {
        if let Some((header, span)) = self.codes.take() {
            found.format = Some(Format::Provider);
            let above = &self.text[..span.start];
            if !above.is_empty() {
                found.receive(reception(EgcHeader::default(), above, !self.cut));
            }
            found.receive(reception(header, &self.text[span.end..], true));
        } else {
            if self.kind == Kind::Provider {
                self.legible = self.text.len();
            }
            self.report(true, found);
        }
    }

    pub(super) fn add(&mut self, line: &str, found: &mut Findings) {
        if self.kind == Kind::Private {
            return;
        }
        let characters = line.chars().count() + 1;
        if self.characters + characters > Reception::MAX_TEXT {
            self.report(false, found);
            self.cut |= self.is_message();
            (self.characters, self.legible, self.codes) = (0, 0, None);
            self.text.clear();
        }
        self.text.extend([line, "\n"]);
        self.characters += characters;
        let signal = body::priority(line).filter(|_| self.header.priority.is_none());
        if signal.is_some() || (!matches!(line.trim(), "" | ":") && noise::is_legible(line)) {
            self.legible = self.text.len();
        }
        if signal >= Some(Priority::Urgency) && !self.announced {
            let mut header = self.header.clone();
            header.priority = signal;
            self.announced = found.announce(&header);
        }
    }

    /// Whether it is to be reported: not private mail, nor noise.
    pub(super) fn is_message(&self) -> bool {
        let text = &self.text[..self.legible];
        match self.kind {
            Kind::PrintOut | Kind::Provider => true,
            Kind::Private => false,
            Kind::Headless if self.cut => !text.is_empty(),
            Kind::Headless => noise::is_prose(text) || body::priority(text).is_some(),
        }
    }

    pub(super) fn report(&self, whole: bool, found: &mut Findings) {
        let (text, noise) = self.text.split_at(self.legible);
        let noise = noise.trim_matches([' ', '\t', '\n', ':']);
        if !noise.is_empty() || (noise::has_doubt(text) && !self.is_message()) {
            found.damage(noise::CAUSE);
        }
        if self.is_message() {
            let whole = whole && !self.cut && noise.len() < GARBLED_END && !text.is_empty();
            found.receive(reception(self.header.clone(), text, whole));
        }
    }
}
