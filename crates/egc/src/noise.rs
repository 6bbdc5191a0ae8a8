//! Tells text from line noise and from a terminal's prompts.

use crate::body::{self, DOUBT};

/// What the log is told.
pub(crate) const CAUSE: &str = "line noise; if it goes on, check the baud rate and the wiring";

fn is_plain(character: char) -> bool {
    character.is_alphanumeric() || " \t.,:;-–/()'\"+=?!*#%&°".contains(character)
}

/// The share of a line's characters that belong in plain text. Random bytes score about 0.3.
fn legibility(line: &str) -> f32 {
    match line.chars().count() {
        0 => 1.0,
        length => line.chars().filter(|&c| is_plain(c)).count() as f32 / length as f32,
    }
}

/// Whether the line can belong to a message, however damaged.
pub(crate) fn is_legible(line: &str) -> bool {
    legibility(line) >= 0.5
}

/// Whether the line is good enough to start a message with no header.
pub(crate) fn is_clean(line: &str) -> bool {
    legibility(line) >= 0.7
}

/// Whether any character of the line was unreadable.
pub(crate) fn has_doubt(line: &str) -> bool {
    line.contains(DOUBT)
}

/// Whether something in `text` looks like a word.
pub(crate) fn has_word(text: &str) -> bool {
    words(text).next().is_some()
}

/// Whether a text with no header says anything. Noise makes a word now and then, but among stray
/// symbols, and hardly ever a line of capitals and figures.
pub(crate) fn is_prose(text: &str) -> bool {
    let telex =
        |c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || " \n.,:-/()'=+?".contains(c);
    let stray = text.chars().filter(|&c| !is_plain(c) && c != '\n').count();
    let letters: usize = words(text).map(str::len).sum();
    let abbreviations = text
        .split([' ', '.', '\n'])
        .filter(|word| word.len() >= 2 && word.chars().all(char::is_alphabetic));
    ((letters >= 4 || abbreviations.count() >= 2) && text.chars().all(telex))
        || (words(text).nth(1).is_some() && letters >= 7 && letters > 2 * stray)
}

/// Runs of three letters or more between spaces or stops, in one case, with a vowel among them.
fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ".,:;-/()'\"!?".contains(c))
        .filter(|word| {
            let tail = || word.chars().skip(1);
            let vowel = |c: char| "AEIOUYaeiouy".contains(c) || !c.is_ascii();
            (3..=30).contains(&word.len())
                && word.chars().all(char::is_alphabetic)
                && (word.chars().all(char::is_uppercase) || tail().all(char::is_lowercase))
                && word.chars().any(vowel)
                && !word.chars().all(|c| word.starts_with(c))
        })
}

/// Whether the line is the prompt of a Capsat (`:`) or a SAILOR (`can0:/$`), perhaps with the
/// echo of a command that another program gave.
pub(crate) fn is_prompt(line: &str) -> bool {
    const COMMANDS: [&str; 7] = ["di", "ty", "de", "st", "se", "ro", "ncs"];
    let line = line.trim_end();
    if let Some(echo) = line.strip_prefix(':') {
        let mut words = echo.split_whitespace();
        let (command, argument) = (words.next(), words.next().unwrap_or_default());
        return command.is_none_or(|command| {
            COMMANDS.contains(&command)
                || (COMMANDS.iter().any(|short| command.starts_with(short))
                    && (argument.starts_with('-') || argument.contains("EGC.")))
        });
    }
    let first = line.split(' ').next().unwrap_or_default();
    first.starts_with("can") && first.contains(":/") && first.ends_with(['$', '#'])
}

/// Whether the line starts with a Capsat's nine-column event tag, such as `INFO  403`.
pub(crate) fn is_event(line: &str) -> bool {
    let number = line.get(5..9).unwrap_or_default();
    (line.starts_with("INFO ") || line.starts_with("ERROR"))
        && number.starts_with(' ')
        && number.trim_start().parse::<u16>().is_ok()
        && !line[9..].starts_with(|c: char| c.is_ascii_alphanumeric())
}

/// Whether the line is all that a modem, a login or a telex says, and so no message by itself.
pub(crate) fn is_reply(line: &str) -> bool {
    const REPLIES: [&str; 9] = [
        ">",
        "ZCZC",
        "OK",
        "ERROR",
        "READY",
        "RING",
        "CONNECT",
        "NO CARRIER",
        "PASSWORD:",
    ];
    let line = line.trim().to_ascii_uppercase();
    REPLIES.contains(&&*line) || line.ends_with("LOGIN:")
}

/// Whether `text` holds a time of day with seconds.
pub(crate) fn has_clock(text: &str) -> bool {
    text.as_bytes().windows(8).any(|time| {
        let mut places = time.iter().enumerate();
        places.all(|(at, byte)| {
            if at % 3 == 2 {
                *byte == b':'
            } else {
                byte.is_ascii_digit()
            }
        })
    })
}

/// Whether `text` may be a logger's note: a time, perhaps with the names of a host and a program.
pub(crate) fn is_logged(text: &str) -> bool {
    is_timestamp(text) || (has_clock(text) && body::priority(text).is_none())
}

/// Whether `text` is no more than what a logger puts before a line: a time, or Unix time.
pub(crate) fn is_timestamp(text: &str) -> bool {
    let seconds = text.bytes().take_while(u8::is_ascii_digit).count();
    let unix = text.starts_with('1') && matches!(seconds, 10 | 13) && seconds < text.len();
    let mut pieces = text.split(|c: char| !c.is_alphabetic());
    (unix || has_clock(text)) && pieces.all(|letters| matches!(letters, "" | "T" | "Z"))
}
