//! What land stations add to an EGC text, and change from one broadcast to the next.

use std::ops::Range;

/// Framing stands within this many lines of the top.
const HEAD_LINES: usize = 8;
/// The most bytes of a station's name and address before the date in its banner.
const BANNER_NAME: usize = 48;

/// The part of `text` between the counters, C-code line and banner above it and the end mark below.
pub(super) fn body(text: &str) -> Range<usize> {
    let mut start = 0;
    let mut at = 0;
    for line in text.split_inclusive('\n').take(HEAD_LINES) {
        let words = line.trim();
        if is_counter(words)
            || is_code_line(words)
            || words == "ZCZC"
            || is_safety_call(words)
            || (words.is_empty() && start == at)
        {
            // A bulletin's WMO heading may stand between a counter and the C-code line.
            start = at + line.len();
        } else if let Some(length) = banner(line) {
            start = at + length;
            if !line[length..].trim().is_empty() {
                break;
            }
        } else if !words.is_empty() && !is_wmo_heading(words) {
            break;
        }
        at += line.len();
    }
    let mut body = text[start..].trim_end();
    while let Some(shorter) = body.strip_suffix("+++").or(body.strip_suffix("NNNN")) {
        body = shorter.trim_end();
    }
    let end = start + body.len();
    end - body.trim_start().len()..end
}

/// Whether `text` is `SECURITE`, once or more.
pub(super) fn is_safety_call(text: &str) -> bool {
    let mut words = text
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .peekable();
    words.peek().is_some() && words.all(|word| word.eq_ignore_ascii_case("SECURITE"))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Counters are padded with zeros or long. A short number, a date-time group or an MMSI is the message's own.
fn is_counter(line: &str) -> bool {
    is_digits(line)
        && match line.len() {
            0..=4 | 9 => false,
            6 => line.starts_with("00") || line > "312359",
            _ => true,
        }
}

/// Such as `40:1:31:11:01:00` or `CODE: 0:1:31:16:01:00`.
fn is_code_line(line: &str) -> bool {
    let codes = line
        .trim_start_matches("CODE:")
        .trim_start_matches("EGC")
        .trim();
    let codes: Vec<&str> = codes.split([':', ',']).map(str::trim).take(7).collect();
    let [.., priority, service, address, repetition, presentation] = codes[..] else {
        return false;
    };
    codes.len() <= 6
        && matches!(priority, "0" | "1" | "2" | "3")
        && matches!(presentation, "0" | "00")
        && [service, repetition]
            .iter()
            .all(|code| code.len() == 2 && is_digits(code))
        && address.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// Such as `WWHK80 VHHH 230000`.
fn is_wmo_heading(line: &str) -> bool {
    has_shape(line.as_bytes(), b"AAAA99 AAAA 999999")
}

/// The length of a banner such as `BSNL CSAT 15-DEC-2025 10:08:51 244545`, which the text may follow with no space.
fn banner(line: &str) -> Option<usize> {
    const STAMP: &[u8] = b"9-AAA-9999 99:99:99";
    let bytes = line.as_bytes();
    let stamp = (0..bytes.len().min(BANNER_NAME))
        .find(|&at| has_shape(&bytes[at..], STAMP) && bytes[at + 1] == b'-')?;
    let after = line[stamp + STAMP.len()..].trim_start_matches(' ');
    let digits = after.bytes().take_while(u8::is_ascii_digit).count();
    // A sentence that merely holds such a time has no counter after it.
    let is_banner = (3..=8).contains(&digits) || line[..stamp].contains("CSAT");
    is_banner.then_some(line.len() - after.len() + digits)
}

/// Whether `text` starts as `shape` does, where `9` is any digit and `A` any letter. A character in doubt fits.
fn has_shape(text: &[u8], shape: &[u8]) -> bool {
    text.len() >= shape.len()
        && text.iter().zip(shape).all(|(byte, wanted)| match wanted {
            _ if *byte == b'_' => true,
            b'9' => byte.is_ascii_digit(),
            b'A' => byte.is_ascii_alphabetic(),
            _ => byte == wanted,
        })
}
