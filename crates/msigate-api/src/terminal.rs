//! Text from the air, made safe for a terminal.

/// `text` with line ends and tabs kept, and every other control character shown as `\u{fffd}`.
pub fn printable(text: &str) -> String {
    let shown = |c| {
        if steers_a_terminal(c) && c != '\n' && c != '\t' {
            '\u{fffd}'
        } else {
            c
        }
    };
    text.chars().map(shown).collect()
}

/// `text` on one line, with single spaces between its words.
pub fn one_line(text: &str) -> String {
    printable(&text.split_whitespace().collect::<Vec<_>>().join(" "))
}

/// The start of `text` on one line of at most `length` characters. It ends with a whole word, since half a figure misleads.
pub fn excerpt(text: &str, length: usize) -> String {
    const MORE: &str = " ...";
    let line = one_line(text);
    if line.chars().count() <= length {
        return line;
    }
    let start: String = line
        .chars()
        .take((length + 1).saturating_sub(MORE.len()))
        .collect();
    format!("{}{MORE}", start.rsplit_once(' ').unwrap_or_default().0)
}

/// `value` as one line of JSON, in which whatever could steer a terminal is an escape.
pub fn json(value: &impl serde::Serialize) -> serde_json::Result<String> {
    let mut line = String::new();
    for c in serde_json::to_string(value)?.chars() {
        if steers_a_terminal(c) {
            line += &format!("\\u{:04x}", u32::from(c))
        } else {
            line.push(c)
        }
    }
    Ok(line)
}

/// Control characters, and the marks that would show digits in reverse order.
fn steers_a_terminal(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_never_ends_in_part_of_a_figure() {
        let text = "SINKING IN\n55-10.5N 003-30.0W";
        assert_eq!(excerpt(text, 28), "SINKING IN 55-10.5N ...");
        assert_eq!(excerpt(text, 29), "SINKING IN 55-10.5N 003-30.0W");
        assert_eq!(excerpt(text, 22), "SINKING IN ...");
    }

    #[test]
    fn escape_sequences_lose_their_force() {
        assert_eq!(
            printable("A\x1b[2J\r\u{9b}\u{202e}\n\tB"),
            "A\u{fffd}[2J\u{fffd}\u{fffd}\u{fffd}\n\tB"
        );
        assert_eq!(json(&"\x1b\u{9b}°").unwrap(), r#""\u001b\u009b°""#);
        assert_eq!(one_line("GALE\r\n  WARNING\x07"), "GALE WARNING\u{fffd}");
    }
}
