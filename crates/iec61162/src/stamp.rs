//! The timestamps that a logger puts before each line.

/// The most bytes in a stamp, with a host's and a program's name after it.
const MAX_STAMP: usize = 80;

/// Removes a logger's timestamps from the lines of a capture that are not sentences.
///
/// A message's own lines may start with times too. So the form of a stamp is learnt from the line
/// that starts a message, where nothing else stands before the mark, and only that form is removed.
#[derive(Debug, Clone, Default)]
pub struct LogStamps {
    /// The last stamp that stood before the start of a message.
    model: Option<String>,
    /// The line after it had one too.
    confirmed: bool,
}

impl LogStamps {
    /// `line` without its stamp. `start` gives the byte at which a message starts in a line, if one does.
    pub fn strip<'a>(
        &mut self,
        line: &'a str,
        start: impl FnOnce(&str) -> Option<usize>,
    ) -> &'a str {
        if let Some(rest) = (self.model.as_ref()).and_then(|model| after_stamp(line, model)) {
            self.confirmed = true;
            return rest;
        }
        if let Some((before, rest)) = start(line).and_then(|at| line.split_at_checked(at)) {
            self.model = is_stamp(before).then(|| before.to_owned());
            self.confirmed = false;
            return if self.model.is_some() { rest } else { line };
        }
        if !self.confirmed && !line.trim().is_empty() {
            self.model = None;
        }
        line
    }
}

/// Whether `text` holds a time of day with colons or the seconds since 1970, and ends in a separator.
fn is_stamp(text: &str) -> bool {
    let digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
    let clock = |five: &[u8]| five[2] == b':' && digits(&five[..2]) && digits(&five[3..]);
    let bytes = text.as_bytes();
    text.len() <= MAX_STAMP
        && (bytes.windows(5).any(clock) || bytes.windows(10).any(digits))
        && !text.ends_with(char::is_alphanumeric)
}

/// The rest of `line`, if it starts as `model` does but for its numbers, its words and their padding.
fn after_stamp<'a>(mut line: &'a str, mut model: &str) -> Option<&'a str> {
    let runs: [fn(char) -> bool; 3] = [
        |c| c.is_ascii_digit(),
        char::is_alphabetic,
        char::is_whitespace,
    ];
    while let Some(next) = model.chars().next() {
        if model.trim().is_empty() {
            // Blanks beyond the stamp's own are the line's, and a blank line may have lost them all.
            return line
                .strip_prefix(model)
                .or(line.trim().is_empty().then_some(""));
        }
        (line, model) = match runs.into_iter().find(|run| run(next)) {
            Some(run) => (
                line.strip_prefix(run)?.trim_start_matches(run),
                model.trim_start_matches(run),
            ),
            None => (line.strip_prefix(next)?, &model[next.len_utf8()..]),
        };
    }
    Some(line)
}
