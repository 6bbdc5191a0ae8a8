//! A position as a navigator writes it.

use std::fmt;
use std::str::FromStr;

use super::{ImpossiblePosition, Position};

/// Why a text is not a position.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum UnreadablePosition {
    /// It is in no known notation, or could be read in two ways.
    #[error("expected a position such as 54 19.5N 003 27.1E, or 54.325 3.4517")]
    Notation,
    /// Minutes or seconds are out of range.
    #[error("minutes and seconds must be under 60")]
    Minutes,
    /// Degrees are out of range.
    #[error(transparent)]
    Impossible(#[from] ImpossiblePosition),
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let angle = |degrees: f64, width: usize, [positive, negative]: [char; 2]| {
            // Rounded first, so that 59.999' carries into the degrees.
            let hundredths = (degrees * 6000.0).round() as i32;
            let side = if hundredths < 0 { negative } else { positive };
            let (whole, rest) = (hundredths.abs() / 6000, hundredths.abs() % 6000);
            format!("{whole:0width$}°{:02}.{:02}'{side}", rest / 100, rest % 100)
        };
        let (lat, lon) = (
            angle(self.lat, 2, ['N', 'S']),
            angle(self.lon, 3, ['E', 'W']),
        );
        f.pad(&format!("{lat} {lon}"))
    }
}

impl FromStr for Position {
    type Err = UnreadablePosition;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let text = text.trim().to_ascii_uppercase().replace('−', "-");
        let sides: Vec<_> = text.match_indices(['N', 'S', 'E', 'W']).collect();
        let (lat, lon) = match sides[..] {
            [] => signed_degrees(&text).ok_or(UnreadablePosition::Notation)?,
            [(i, first_side), (j, second_side)] => {
                let (first, second) = match (&text[..i], &text[i + 1..j], &text[j + 1..]) {
                    ("", first, second) | (first, second, "") => (first, second),
                    _ => return Err(UnreadablePosition::Notation),
                };
                let (first, second) = (angle(first, first_side)?, angle(second, second_side)?);
                match (first_side, second_side) {
                    ("N" | "S", "E" | "W") => (first, second),
                    ("E" | "W", "N" | "S") => (second, first),
                    _ => return Err(UnreadablePosition::Notation),
                }
            }
            _ => return Err(UnreadablePosition::Notation),
        };
        Ok(Self::new(lat, lon)?)
    }
}

/// `54.325 -3.45`, `54.325,-3.45` or `54,325; -3,45`, latitude first.
fn signed_degrees(text: &str) -> Option<(f64, f64)> {
    let mut parts: Vec<_> = text
        .split(|c: char| c.is_whitespace() || matches!(c, ';' | '/'))
        .map(|part| part.trim_matches(','))
        .filter(|part| !part.is_empty())
        .collect();
    // With no point in it, `54,3` may be half a position with a decimal comma.
    if parts.len() == 1 && text.contains('.') {
        parts = text.split(',').collect();
    }
    let signed = |part: &str| {
        let part = part.trim_end_matches(['°', 'º']);
        match part.strip_prefix('-') {
            Some(digits) => number(digits).map(|degrees| -degrees),
            None => number(part.strip_prefix('+').unwrap_or(part)),
        }
    };
    match parts[..] {
        [lat, lon] => Some((signed(lat)?, signed(lon)?)),
        _ => None,
    }
}

/// Degrees, with or without minutes and seconds, apart or run together as in `5419.5`.
fn angle(text: &str, side: &str) -> Result<f64, UnreadablePosition> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '/'));
    // A sign beside a letter may or may not be meant to turn it round.
    if text.starts_with('-') {
        return Err(UnreadablePosition::Notation);
    }
    let mut parts: Vec<_> = text
        .split(|c: char| c.is_whitespace() || "-–:°º˚'′’´\"″”".contains(c))
        .filter(|part| !part.is_empty())
        .collect();
    if let [run] = parts[..]
        && run.is_ascii()
    {
        let width = if matches!(side, "N" | "S") { 2 } else { 3 };
        match run.find(['.', ',']).unwrap_or(run.len()).checked_sub(width) {
            Some(2) => parts = vec![&run[..width], &run[width..]],
            Some(4) => parts = vec![&run[..width], &run[width..width + 2], &run[width + 2..]],
            Some(0) | None => {}
            // `0027E` is 2°07' or 0°27' with a figure missing, and hardly 27°.
            Some(_) => return Err(UnreadablePosition::Notation),
        }
    }
    let only_last_has_fraction = parts.iter().rev().skip(1).all(|p| !p.contains(['.', ',']));
    if !(1..=3).contains(&parts.len()) || !only_last_has_fraction {
        return Err(UnreadablePosition::Notation);
    }
    let mut degrees = 0.0;
    for (part, per_degree) in parts.into_iter().zip([1.0, 60.0, 3600.0]) {
        let value = number(part).ok_or(UnreadablePosition::Notation)?;
        if per_degree > 1.0 && value >= 60.0 {
            return Err(UnreadablePosition::Minutes);
        }
        degrees += value / per_degree;
    }
    Ok(if matches!(side, "S" | "W") {
        -degrees
    } else {
        degrees
    })
}

fn number(text: &str) -> Option<f64> {
    let plain = text.chars().all(|c| matches!(c, '0'..='9' | '.' | ','));
    text.replace(',', ".").parse().ok().filter(|_| plain)
}
