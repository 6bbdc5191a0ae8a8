//! The header that a Capsat or SAILOR terminal prints above a message:
//! `[LES n - ]MSG n - <service> <priority> Call to Area: <address> - <position flag>`.

use msi::{Address, EgcHeader, Priority};

use crate::codes;

/// A line that is, or may be the start of, a header.
#[derive(Debug)]
pub(crate) struct Heading {
    pub(crate) header: EgcHeader,
    /// Where it starts in the line.
    pub(crate) start: usize,
    /// Where it ends, if its position flag has come.
    pub(crate) end: Option<usize>,
    /// No line of a message's text would look like this.
    pub(crate) certain: bool,
    /// It starts with `MSG` and a number.
    pub(crate) numbered: bool,
    /// It is a FleetNET call, which is private mail.
    pub(crate) private: bool,
}

/// The most bytes of a header after `MSG`; real ones have about 70.
const MAX_LENGTH: usize = 200;

/// A longer line may have text before its header, which must not be taken for part of it.
const MAX_STUMP: usize = 100;

/// Finds a header in `line`.
pub(crate) fn heading(line: &str) -> Option<Heading> {
    let lower = line.to_ascii_lowercase();
    // The last one: a header may be glued to a text that names another message.
    let numbered = lower.rmatch_indices("msg").find_map(|(at, _)| {
        let (number, rest) = number_and_dash(&lower[at + 3..])?;
        Some((at, number, lower.len() - rest.len()))
    });
    let (msg, sequence, words_at) = numbered.or_else(|| is_stump(&lower).then_some((0, "", 0)))?;
    let les = lower[..msg].rfind("les").and_then(|at| {
        let (number, rest) = number_and_dash(&lower[at + 3..msg])?;
        rest.is_empty().then_some((at, number))
    });
    let start = les.map_or(msg, |(at, _)| at);

    let rest = &lower[words_at..lower.floor_char_boundary(words_at + MAX_LENGTH)];
    let flag = position_flag(rest);
    let words = &rest[..flag.map_or(rest.len(), |(from, _)| from)];
    let (call, raw_address) = match words.find(':').or(words.find(" area ").map(|at| at + 5)) {
        Some(at) => (&words[..at], &line[words_at..][at + 1..words.len()]),
        None => (words, ""),
    };
    let raw_address = raw_address.trim_matches(|c: char| c.is_whitespace() || is_dash(c));

    let mut header = EgcHeader::default();
    header.les = les.and_then(|(_, number)| number.parse().ok());
    header.sequence = sequence.parse().ok();
    header.priority = priority(call);
    header.address = address(raw_address).unwrap_or_else(|| codes::unknown(raw_address));
    if (call.contains("general") || call.contains("all ships")) && raw_address.len() <= 2 {
        header.address = Address::AllShips;
    }
    header.service = service(call, &header.address).map(str::to_owned);

    let calls = call.contains("call") && (header.priority.is_some() || call.contains("call to"));
    let after_words = lower[..start].ends_with(' ') && crate::noise::has_word(&line[..start]);
    Some(Heading {
        header,
        start,
        end: flag.map(|(_, to)| words_at + to),
        certain: flag.is_some() || (!after_words && (calls || les.is_some())),
        numbered: numbered.is_some(),
        private: call.contains("fleetnet"),
    })
}

/// Whether the line is a header whose start was missed or struck by noise.
fn is_stump(line: &str) -> bool {
    line.len() <= MAX_STUMP && line.trim_end().ends_with("posok") && line.contains("call to area")
}

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// Splits ` 123 - rest`. Manuals print `xxx` for a number, and noise leaves `_` in one.
fn number_and_dash(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let length = text.find(|c: char| !(c.is_ascii_digit() || c == 'x' || c == '_'))?;
    let (number, rest) = text.split_at(length);
    let rest = rest.trim_start();
    let after = rest.trim_start_matches(|c| is_dash(c) || c == '_');
    (length > 0 && after.len() < rest.len()).then(|| (number, after.trim_start()))
}

/// The span of `PosOK`, or of another word that starts with `Pos` after the last dash.
fn position_flag(words: &str) -> Option<(usize, usize)> {
    words.match_indices("pos").find_map(|(at, _)| {
        let after = &words[at + 3..];
        let word = after.find(char::is_whitespace).unwrap_or(after.len());
        if after.trim_start().starts_with("ok") {
            let to = words.len() - after.trim_start().len() + 2;
            return Some((at, to));
        }
        let closes = words[..at].trim_end().ends_with(is_dash) && words[..at].contains("call");
        (closes && !after.starts_with("ition")).then_some((at, at + 3 + word))
    })
}

/// The last keyword: in `Distress Urgent Call` the first word is the service.
fn priority(call: &str) -> Option<Priority> {
    call.rsplit(|c: char| !c.is_ascii_alphabetic())
        .find_map(|word| match word {
            "routine" => Some(Priority::Routine),
            "safety" => Some(Priority::Safety),
            "urgent" | "urgency" => Some(Priority::Urgency),
            "distress" => Some(Priority::Distress),
            _ => None,
        })
}

/// C2, from the service's words and the shape of the address.
fn service(call: &str, address: &Address) -> Option<&'static str> {
    let has = |word| {
        call.split(|c: char| !c.is_ascii_alphabetic())
            .any(|w| w == word)
    };
    let warning = call.contains("warn") || call.contains("nav") || call.contains("met");
    // `Distress` is the service if it comes first, or if the priority comes after it.
    let relay = call.starts_with("distress")
        || call
            .split_once("distress")
            .is_some_and(|(_, after)| priority(after).is_some());
    Some(match address {
        Address::AllShips => "00",
        _ if relay => "14",
        Address::Area { .. } => "31",
        Address::Coastal { .. } => "13",
        Address::Rectangle { .. } if has("sar") => "34",
        Address::Rectangle { .. } if warning => "04",

        Address::Circle { .. } if has("sar") => "44",
        Address::Circle { .. } if warning => "24",
        _ if call.contains("coastal") => "13",
        _ if ["navarea", "metarea", "/fore"]
            .iter()
            .any(|w| call.contains(w)) =>
        {
            "31"
        }
        _ => return None,
    })
}

/// `11`, `14N 66W 300`, `14 N 66 W 300`, `22+5 N 95+10 W`, `10 D A`, or C3 as it was sent.
fn address(raw: &str) -> Option<Address> {
    let raw = raw.to_ascii_uppercase();
    if let Some(address) = codes::compact_address(&raw) {
        return Some(address);
    }
    // Each number becomes `9` in the pattern.
    let mut pattern = String::new();
    let mut numbers = Vec::new();
    let mut rest = raw.as_str();
    while let Some(first) = rest.chars().next() {
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            numbers.push(rest[..digits].parse::<u16>().ok()?);
        }
        pattern.push(if digits > 0 { '9' } else { first });
        rest = rest[digits.max(first.len_utf8())..].trim_start();
    }
    let lat = |degrees, side| codes::signed(degrees, side, ['N', 'S']);
    let lon = |degrees, side| codes::signed(degrees, side, ['E', 'W']);
    match (&pattern.chars().collect::<Vec<_>>()[..], &numbers[..]) {
        (['9'], &[area]) => codes::area(area),
        (&['9', station, subject], &[area]) => codes::coastal(area, station, subject),
        (&['9', ns, '9', ew, '9'], &[y, x, radius]) if radius < 1000 => {
            codes::circle(lat(y, ns)?, lon(x, ew)?, radius)
        }
        (&['9', '+', '9', ns, '9', '+', '9', ew], &[y, north, x, east]) => {
            codes::rectangle(lat(y, ns)?, lon(x, ew)?, north, east)
        }
        _ => None,
    }
}
