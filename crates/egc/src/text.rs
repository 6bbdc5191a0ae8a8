//! Lines of plain text to messages: print-outs, the provider's form, and text with no header.

mod open;

use std::time::Duration;

use crate::event::Findings;
use crate::print_out::{self, Heading};
use crate::{Format, body, codes, noise};
use open::{Kind, Open};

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
        match &self.open {
            Some(open) if open.is_owed_more() && self.wrapped.is_empty() => LONG_PAUSE,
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
        // The second line of a wrapped header may pass for a header by itself.
        let begins = |heading: &Heading| heading.certain && heading.numbered;
        if heading.as_ref().is_some_and(begins) {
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
            noise::is_timestamp(before) || (self.open.is_none() && noise::is_logged(before));
        if !before.trim().is_empty() && !logged {
            self.plain(before, found);
        }
        self.close(true, found);
        found.format = Some(Format::PrintOut);
        let announced = std::mem::take(&mut self.wrapped_announced);
        let (kind, announced) = if heading.private {
            (Kind::Private, false)
        } else {
            (Kind::PrintOut, announced || found.announce(&heading.header))
        };
        let mut open = Open::new(kind, heading.header, announced);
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
        // A prompt has a space after its colon. A damaged text may hold a line without one.
        if kind != Some(Kind::Provider) && noise::is_prompt(line) && (line != ":" || kind.is_none())
        {
            return self.close(true, found);
        }
        let in_body = kind.is_some_and(|kind| kind != Kind::Headless);
        if noise::is_event(line) && !(in_body && line.starts_with("ERROR")) {
            return;
        }
        let after_noise =
            || codes::header_at_end(line).filter(|(start, _)| noise::has_doubt(&line[..*start]));
        let codes = (!in_body && self.only != Some(Format::PrintOut))
            .then(|| codes::header(line).or_else(|| Some(after_noise()?.1)))
            .flatten();
        match (&mut self.open, codes) {
            (Some(open), Some(codes)) if open.has_codes() || open.is_message() => {
                open.add_codes(line, codes, found)
            }
            (_, Some(header)) => {
                found.format = Some(Format::Provider);
                let announced = found.announce(&header);
                self.open = Some(Open::new(Kind::Provider, header, announced));
            }
            (Some(open), None) => open.add(line, found),
            (None, None)
                if word.is_empty()
                    || noise::is_reply(word)
                    || (self.after_end && is_instruction(word)) => {}
            (None, None) if !noise::is_clean(line) && body::priority(line).is_none() => {
                found.damage(noise::CAUSE);
            }
            (None, None) => self.open.insert(Open::default()).add(line, found),
        }
    }

    /// `NNNN` has come.
    fn end_marker(&mut self, found: &mut Findings) {
        self.after_end = true;
        if let Some(open) = self.open.take() {
            open.end(found);
        }
    }

    fn close(&mut self, whole: bool, found: &mut Findings) {
        if let Some(open) = self.open.take() {
            open.report(whole && open.kind != Kind::Provider, found);
        }
    }
}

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
