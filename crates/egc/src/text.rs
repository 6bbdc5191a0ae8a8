//! Lines of plain text to messages: print-outs, the provider's form, and text with no header.

use std::time::Duration;

use msi::{EgcHeader, Priority, Reception};

use crate::event::{Findings, reception};
use crate::print_out::{self, Heading};
use crate::{Format, body, codes, noise};

/// The silence that ends a text with no end marker. A terminal prints without a break, so this
/// only has to outlast a network's hiccup.
pub(crate) const PAUSE: Duration = Duration::from_secs(3);

/// The silence after which a text, or an `NNNN`, that is still owed is given up.
const LONG_PAUSE: Duration = Duration::from_secs(10);

/// How long an alarm waits for the rest of a wrapped header: a line takes 170 ms at 4800 baud.
pub(crate) const WRAP_PAUSE: Duration = Duration::from_millis(250);

/// The most lines that a header is wrapped over: three at 40 columns, perhaps double-spaced.
const MAX_HEADER_LINES: usize = 5;

/// Gathers lines into messages.
#[derive(Debug, Default)]
pub(crate) struct Text {
    /// The only kind of header to look for, if the configuration names one.
    only: Option<Format>,
    open: Option<Open>,
    /// The lines of a header whose position flag has not yet come.
    wrapped: Vec<String>,
    /// The wrapped header has been announced.
    wrapped_announced: bool,
    /// The last line was the provider's `NNNN`, which instructions to the LES may follow.
    after_end: bool,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum Kind {
    PrintOut,
    Provider,
    Private,
    #[default]
    Headless,
}

/// The message whose lines are arriving.
#[derive(Debug, Default)]
struct Open {
    kind: Kind,
    header: EgcHeader,
    announced: bool,
    text: String,
    characters: usize,
    /// Bytes of `text` up to its last legible line.
    legible: usize,
    /// It has been cut at the limit, and this is the rest.
    cut: bool,
    /// C codes met in a headless text, and their line's span. They are a header if `NNNN` follows.
    codes: Option<(EgcHeader, std::ops::Range<usize>)>,
}

impl Text {
    pub(crate) fn new(only: Option<Format>) -> Self {
        Self {
            only,
            ..Self::default()
        }
    }

    /// Whether a message with a header is being gathered.
    pub(crate) fn is_in_body(&self) -> bool {
        let headed = |open: &Open| open.kind != Kind::Headless;
        self.open.as_ref().is_some_and(headed) || !self.wrapped.is_empty()
    }

    /// The silence that ends what is being gathered.
    pub(crate) fn pause(&self) -> Duration {
        let owed = |open: &Open| open.kind == Kind::Provider || open.text.trim().is_empty();
        match &self.open {
            Some(open) if owed(open) && self.wrapped.is_empty() => LONG_PAUSE,
            _ => PAUSE,
        }
    }

    /// Takes the next line, and tells whether it was text: noise, blank lines and a terminal's
    /// events must not hold a message open.
    pub(crate) fn line(&mut self, line: &str, found: &mut Findings) -> bool {
        self.sort(line, found);
        !line.trim().is_empty() && noise::is_legible(line) && !noise::is_event(line)
    }

    fn sort(&mut self, line: &str, found: &mut Findings) {
        let heading = self.heading(line);
        if heading.as_ref().is_some_and(|heading| heading.certain) {
            self.unwrap(found);
        }
        if !self.wrapped.is_empty() {
            let joined = format!("{} {line}", self.wrapped.join(" "));
            if let Some(whole) = self.heading(&joined).filter(|whole| whole.end.is_some()) {
                self.wrapped.clear();
                return self.begin(&joined, whole, found);
            }
            if self.wrapped.len() < MAX_HEADER_LINES && heading.is_none() && line != "NNNN" {
                return self.wrapped.push(line.to_owned());
            }
            self.unwrap(found);
        }
        match heading {
            Some(heading) if heading.end.is_some() => self.begin(line, heading, found),
            Some(heading) => {
                if heading.certain {
                    found.format = Some(Format::PrintOut);
                }
                self.wrapped.push(line.to_owned());
            }
            None => self.plain(line, found),
        }
    }

    /// No text has come for `silence`.
    pub(crate) fn wait(&mut self, silence: Duration, found: &mut Findings) {
        if silence >= self.pause() {
            self.end(true, found);
        } else if silence >= WRAP_PAUSE
            && !self.wrapped_announced
            && let Some((heading, _)) = self.wrapped_heading()
        {
            self.wrapped_announced = !heading.private && found.announce(&heading.header);
        }
    }

    /// Ends what is being gathered. `whole` is false if it is known to have been cut off.
    pub(crate) fn end(&mut self, whole: bool, found: &mut Findings) {
        self.unwrap(found);
        self.close(whole, found);
        self.after_end = false;
    }

    /// Drops a headless text that has turned out to be a piece of some other format.
    pub(crate) fn disown(&mut self) {
        self.open
            .take_if(|open| open.kind == Kind::Headless && !open.announced);
    }

    fn heading(&self, line: &str) -> Option<Heading> {
        print_out::heading(line).filter(|_| self.only != Some(Format::Provider))
    }

    /// The header among the wrapped lines, and how many lines it takes.
    fn wrapped_heading(&self) -> Option<(Heading, usize)> {
        let of = |count: usize| {
            let heading = self.heading(&self.wrapped.get(..count)?.join(" "))?;
            heading.certain.then_some((heading, count))
        };
        let addressed = |(heading, _): &(Heading, usize)| {
            !matches!(heading.header.address, msi::Address::Unknown { .. })
        };
        let mut candidates = [of(1), of(2)];
        let best = candidates
            .iter()
            .position(|c| c.as_ref().is_some_and(addressed));
        best.and_then(|best| candidates[best].take())
            .or_else(|| candidates.into_iter().flatten().next())
    }

    /// No position flag has come: the lines held are a header without one, or only text.
    fn unwrap(&mut self, found: &mut Findings) {
        let heading = self.wrapped_heading();
        let lines = std::mem::take(&mut self.wrapped);
        let mut taken = 0;
        if let Some((heading, count)) = heading {
            self.begin(&lines[..count].join(" "), heading, found);
            taken = count;
        }
        for line in &lines[taken..] {
            self.plain(line, found);
        }
    }

    fn begin(&mut self, line: &str, heading: Heading, found: &mut Findings) {
        let before = &line[..heading.start];
        let logged =
            noise::is_timestamp(before) || (self.open.is_none() && noise::has_clock(before));
        if !before.trim().is_empty() && !logged {
            self.plain(before, found);
        }
        self.close(true, found);
        found.format = Some(Format::PrintOut);
        let announced = std::mem::take(&mut self.wrapped_announced);
        let mut open = Open {
            kind: if heading.private {
                Kind::Private
            } else {
                Kind::PrintOut
            },
            announced: announced || (!heading.private && found.announce(&heading.header)),
            header: heading.header,
            ..Open::default()
        };
        let after = heading.end.map_or("", |end| line[end..].trim_start());
        if !after.is_empty() {
            open.add(after, found);
        }
        self.open = Some(open);
    }

    /// Takes a line that is no part of a print-out's header.
    fn plain(&mut self, line: &str, found: &mut Findings) {
        let kind = self.open.as_ref().map(|open| open.kind);
        let word = line.trim();
        if let Some(last) = before_end_marker(word)
            && !matches!(kind, Some(Kind::PrintOut | Kind::Private))
        {
            if !last.is_empty() {
                self.plain(last, found);
            }
            return self.end_marker(found);
        }
        if kind != Some(Kind::Provider) && noise::is_prompt(line) {
            return self.close(true, found);
        }
        let in_body = kind.is_some_and(|kind| kind != Kind::Headless);
        if noise::is_event(line) && !(in_body && line.starts_with("ERROR")) {
            return;
        }
        let after_noise = line.rsplit(body::DOUBT).next().unwrap_or(line);
        let codes = (!in_body && self.only != Some(Format::PrintOut))
            .then(|| codes::header(line).or_else(|| codes::header(after_noise)))
            .flatten();
        match (&mut self.open, codes) {
            (Some(open), Some(codes)) if open.is_message() => {
                let from = open.text.len();
                open.add(line, found);
                if open.codes.is_none() && from < open.text.len() && !open.cut {
                    open.codes = Some((codes, from..open.text.len()));
                }
            }
            (_, Some(header)) => {
                found.format = Some(Format::Provider);
                self.open = Some(Open {
                    kind: Kind::Provider,
                    announced: found.announce(&header),
                    header,
                    ..Open::default()
                });
            }
            (Some(open), None) => open.add(line, found),
            (None, None)
                if word.is_empty()
                    || noise::is_reply(word)
                    || (self.after_end && is_instruction(word)) => {}
            (None, None) if !noise::is_clean(line) && body::priority(line).is_none() => {
                found.damage(NOISE);
            }
            (None, None) => self.open.insert(Open::default()).add(line, found),
        }
    }

    /// `NNNN` has come.
    fn end_marker(&mut self, found: &mut Findings) {
        self.after_end = true;
        let Some(mut open) = self.open.take() else {
            return;
        };
        if let Some((header, span)) = open.codes.take() {
            found.format = Some(Format::Provider);
            let (before, text) = (&open.text[..span.start], &open.text[span.end..]);
            found.receive(reception(EgcHeader::default(), before, true));
            found.receive(reception(header, text, true));
        } else {
            if open.kind == Kind::Provider {
                open.legible = open.text.len();
            }
            open.report(true, found);
        }
    }

    fn close(&mut self, whole: bool, found: &mut Findings) {
        if let Some(open) = self.open.take() {
            open.report(whole && open.kind != Kind::Provider, found);
        }
    }
}

const NOISE: &str = "line noise; if it goes on, check the baud rate and the wiring";

/// What stands before `NNNN`, if that is alone on the line or follows the text's closing sign.
fn before_end_marker(line: &str) -> Option<&str> {
    let (before, marker) = line.split_at_checked(line.len().checked_sub(4)?)?;
    let before = before.trim_end();
    let closed = before.is_empty() || before.ends_with(['=', '.', '+', body::DOUBT]);
    (closed && marker.eq_ignore_ascii_case("NNNN")).then_some(before)
}

/// `CANCEL 16392 AT …`, by which a provider tells the LES when to stop repeating.
fn is_instruction(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words
        .next()
        .is_some_and(|word| word.eq_ignore_ascii_case("CANCEL"))
        && words.next().is_some_and(|word| word.parse::<u32>().is_ok())
}

impl Open {
    fn add(&mut self, line: &str, found: &mut Findings) {
        if self.kind == Kind::Private {
            return;
        }
        let characters = line.chars().count() + 1;
        if self.characters + characters > Reception::MAX_TEXT {
            self.cut = true;
            self.report(false, found);
            (self.characters, self.legible, self.codes) = (0, 0, None);
            self.text.clear();
        }
        self.text.extend([line, "\n"]);
        self.characters += characters;
        let signal = body::priority(line).filter(|_| self.header.priority.is_none());
        if signal.is_some() || (!line.trim().is_empty() && noise::is_legible(line)) {
            self.legible = self.text.len();
        }
        if signal >= Some(Priority::Urgency) && !self.announced {
            let mut header = self.header.clone();
            header.priority = signal;
            self.announced = found.announce(&header);
        }
    }

    fn is_message(&self) -> bool {
        let text = &self.text[..self.legible];
        match self.kind {
            Kind::PrintOut | Kind::Provider => true,
            Kind::Private => false,
            Kind::Headless => noise::is_prose(text) || body::priority(text).is_some(),
        }
    }

    fn report(&self, whole: bool, found: &mut Findings) {
        let (text, noise) = self.text.split_at(self.legible);
        if !noise.trim().is_empty() || (noise::has_doubt(text) && !self.is_message()) {
            found.damage(NOISE);
        }
        if self.is_message() {
            // More noise than a switching click may be the end of the text, garbled.
            let whole = whole && !self.cut && noise.trim().len() < 8 && !text.is_empty();
            found.receive(reception(self.header.clone(), text, whole));
        }
    }
}
