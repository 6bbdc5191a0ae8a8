//! A message laid out for paper (B6).

use msi::{EventKind, Message, Priority};
use msigate_api::view;

/// The line feeds after a message, which bring it past the tear bar.
const FEEDS: usize = 5;

/// The lines of a message, each of at most `width` printable ASCII characters and then its line end.
pub(super) fn lay_out(message: &Message, kind: EventKind, width: usize) -> Vec<String> {
    let banner = (message.priority >= Priority::Urgency)
        .then(|| format!("=== {} ===", message.priority.name().to_uppercase()));
    let received = message
        .received
        .strftime("Received %Y-%m-%d %H:%M UTC")
        .to_string();
    let copy = (kind == EventKind::Improved).then(|| "A later copy".to_owned());
    let doubt = (message.error_rate > 0.0)
        .then(|| format!("{:.1} % of characters in doubt", message.error_rate * 100.0));
    let end = if message.complete {
        "[end]"
    } else {
        "[incomplete]"
    };
    let heading = [
        banner,
        Some(view::heading(message)),
        Some(received),
        copy,
        doubt,
    ];
    let heading: Vec<_> = heading.into_iter().flatten().collect();
    lines(
        &format!(
            "{}\n\n{}\n{end}",
            heading.join("\n"),
            message.text.trim_end()
        ),
        width,
    )
}

/// What ends a message that gives way to a more urgent one.
pub(super) fn interruption(width: usize) -> Vec<String> {
    lines("[interrupted; printed again below]", width)
}

fn lines(text: &str, width: usize) -> Vec<String> {
    let text = ascii(text);
    let mut lines: Vec<_> = text
        .lines()
        .flat_map(|line| wrap(line, width))
        .map(|line| format!("{line}\r\n"))
        .collect();
    lines.push("\n".repeat(FEEDS));
    lines
}

/// A printer takes control characters as commands, and what it makes of codes above 7F is anybody's guess.
fn ascii(text: &str) -> String {
    const ACCENTED: &str = "ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝàáâãäåçèéêëìíîïñòóôõöøùúûüý";
    const PLAIN: &str = "AAAAAACEEEEIIIINOOOOOOUUUUYaaaaaaceeeeiiiinoooooouuuuy";
    let mut ascii = String::with_capacity(text.len());
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        match character {
            '\n' | ' '..='~' => ascii.push(character),
            '\t' | '\u{a0}' => ascii.push(' '),
            // Degrees and minutes are then written as in a warning: 54-19.5N.
            '°' | 'º' if characters.peek().is_some_and(char::is_ascii_digit) => ascii.push('-'),
            '°' | 'º' => ascii.push_str("deg"),
            '\u{2010}'..='\u{2015}' | '\u{2212}' => ascii.push('-'),
            '\u{2018}' | '\u{2019}' | '\u{2032}' => ascii.push('\''),
            '\u{201c}' | '\u{201d}' | '\u{2033}' => ascii.push('"'),
            _ if character.is_control() => {}
            _ => {
                let mut letters = ACCENTED.chars().zip(PLAIN.chars());
                ascii.push(
                    letters
                        .find(|pair| pair.0 == character)
                        .map_or('_', |pair| pair.1),
                );
            }
        }
    }
    ascii
}

/// Breaks an ASCII line at spaces. Only a word longer than the paper is wide is cut.
fn wrap(line: &str, width: usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut rest = line.trim_end();
    while rest.len() > width {
        let (piece, after) = rest.split_at(rest[..=width].rfind(' ').unwrap_or(width));
        pieces.extend(Some(piece.trim_end()).filter(|piece| !piece.is_empty()));
        rest = after.trim_start();
    }
    pieces.push(rest);
    pieces
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    #[test]
    fn b6_a_word_that_does_not_fit_goes_whole_to_the_next_line() {
        let text =
            "DANGEROUS WRECK REPORTED IN VICINITY 54°19.5’N 003-27.1E\n\n  A.  MÅLØY\x1b@ Ж 5°C";
        assert_eq!(
            lines(text, 40).concat(),
            "DANGEROUS WRECK REPORTED IN VICINITY\r\n54-19.5'N 003-27.1E\r\n\r\n  A.  MALOY@ _ 5degC\r\n\n\n\n\n\n"
        );
        assert_eq!(
            wrap("ABCD EFGH IJKLMNOPQRS", 9),
            ["ABCD EFGH", "IJKLMNOPQ", "RS"]
        );
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn b6_no_word_is_lost_or_split(text in "([!-~]{1,40}[ \n]{1,50}){0,30}", width in 40..=80_usize) {
            let paper = lines(&text, width).concat();
            prop_assert!(paper.split_whitespace().eq(text.split_whitespace()));
        }

        #[test]
        fn b6_any_text_gives_printable_lines_that_fit(text in r"((?s:.)|[\x00-\x1f\x7f-\x9f]|[A-Z]{60}){0,100}") {
            for line in lines(&text, 40).concat().lines() {
                prop_assert!(line.len() <= 40 && line.bytes().all(|byte| (b' '..=b'~').contains(&byte)));
            }
        }
    }
}
