//! The fuzz target of what is given to `encode`.

use msigate_net::text_file;
use navtex::Modulator;

use super::{messages, parse_header, parse_snr, with_line};

/// A text, whose words are tried as `--header` and `--snr` too.
pub fn encode(input: &[u8]) -> bool {
    let text = text_file::decode(input);
    let mut header = "XA00".to_owned();
    for word in text.split_whitespace() {
        assert!(parse_snr(word).map_or(true, f32::is_finite));
        header = parse_header(word).unwrap_or(header);
    }
    let Ok(messages) = messages(&text, &header) else {
        return false;
    };
    let figures = |text: &str| text.matches(char::is_numeric).collect::<String>();
    let (sent, typed) = (figures(&messages.concat()), figures(&text));
    assert!(sent.ends_with(&typed) || typed.ends_with(&sent));

    let messages: Vec<_> = messages.iter().map(String::as_str).collect();
    let modulator = Modulator::new(8000, 1700.0).unwrap();
    let refusal = modulator.emission(&messages).err();
    if let Some(navtex::Error::Character(character)) = refusal {
        let said = with_line(navtex::Error::Character(character), &text).to_string();
        let line: usize = said["line ".len()..said.find(':').unwrap()]
            .parse()
            .unwrap();
        assert!(text.lines().nth(line - 1).unwrap().contains(character));
    }
    refusal.is_none()
}
