//! Tells text from line noise and from a terminal's prompts.

use crate::body::DOUBT;

/// The share of a line's characters that belong in plain text. Random bytes score about 0.3.
pub(crate) fn legibility(line: &str) -> f32 {
    let plain = |c: &char| c.is_alphanumeric() || " \t.,:;-–/()'\"+=?!*#%&°".contains(*c);
    match line.chars().count() {
        0 => 1.0,
        length => line.chars().filter(plain).count() as f32 / length as f32,
    }
}

/// Whether any character of the line was unreadable.
pub(crate) fn has_doubt(line: &str) -> bool {
    line.contains(DOUBT)
}

/// Whether something in `text` looks like a word.
pub(crate) fn has_word(text: &str) -> bool {
    words(text).next().is_some()
}

/// Whether a text with no header says anything: two words, and words for a fair part of it.
pub(crate) fn is_prose(text: &str) -> bool {
    /// A list of positions under a one-line title still reaches this.
    const LEAST_SHARE: f32 = 0.04;
    let letters: usize = words(text).map(str::len).sum();
    let doubtful = text.matches(DOUBT).count();
    words(text).nth(1).is_some()
        && letters >= 7
        && letters > 2 * doubtful
        && letters as f32 >= LEAST_SHARE * text.len() as f32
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

/// Whether `text` is what a logger puts before a line: figures with a time of day, or Unix time.
pub(crate) fn is_timestamp(text: &str) -> bool {
    let digits = text.bytes().filter(u8::is_ascii_digit).count();
    let clock = text.as_bytes().windows(8).any(|time| {
        time[2] == b':'
            && time[5] == b':'
            && [0, 1, 3, 4, 6, 7]
                .iter()
                .all(|&at| time[at].is_ascii_digit())
    });
    let only_figures = !text.contains(char::is_alphabetic);
    text.len() <= 64 && ((clock && !is_prose(text)) || (only_figures && digits >= 10))
}
