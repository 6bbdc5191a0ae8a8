//! The timestamps that a logger puts before each line.
//!
//! A message's own lines may start with times too. So the form of a stamp is learnt from the line
//! that starts a message, where nothing else stands before the mark, and only that form is removed.

/// The most bytes in a stamp, with a host's and a program's name after it.
const MAX_STAMP: usize = 80;

#[derive(Debug, Default)]
pub(super) struct Stamp {
    /// The last stamp that stood before the start of a message.
    model: String,
}

impl Stamp {
    /// `line` without its stamp.
    pub(super) fn strip<'a>(&mut self, line: &'a str) -> &'a str {
        let head = &line[..line.floor_char_boundary(MAX_STAMP)];
        let nasa = || {
            head.rfind('>')
                .filter(|&at| super::nasa::opening(&line[at..]).is_some())
        };
        if let Some(at) = head
            .find("ZCZC")
            .or_else(|| head.find("zczc"))
            .or_else(nasa)
            && is_stamp(&line[..at])
        {
            self.model = line[..at].to_owned();
            return &line[at..];
        }
        after_stamp(line, &self.model).unwrap_or(line)
    }
}

/// Whether `text` holds a time of day with colons or the seconds since 1970, and ends in a separator.
fn is_stamp(text: &str) -> bool {
    let digits = |bytes: &[u8]| bytes.iter().all(u8::is_ascii_digit);
    let clock = |five: &[u8]| five[2] == b':' && digits(&five[..2]) && digits(&five[3..]);
    let bytes = text.as_bytes();
    (bytes.windows(5).any(clock) || bytes.windows(10).any(digits))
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
