//! The C codes: a message's priority, service, address and schedule (E1 to E3).

use msi::{Address, EgcHeader, Priority, Schedule};

/// Reads `[EGC ][C0:]C1:C2:C3:C4:C5`, with colons, commas or spaces between the codes.
/// C5, or C4 and C5, may be left out after an address that fits the service.
pub(crate) fn header(line: &str) -> Option<EgcHeader> {
    let line = line.trim().to_ascii_uppercase();
    let line = line.strip_prefix("ZCZC").unwrap_or(&line).trim_start();
    let is_named = line.starts_with("EGC");
    let line = line.strip_prefix("EGC").unwrap_or(line);
    let codes: Vec<_> = line
        .split([':', ',', ' ', '\t'])
        .filter(|code| !code.is_empty())
        .take(7)
        .collect();
    let read = |c0: Option<&str>, codes: &[&str]| {
        let [c1, c2, c3, rest @ ..] = codes else {
            return None;
        };
        let address = address(c2, c3);
        let is_known = !matches!(address, Address::Unknown { .. });
        // A row of figures, or a time of day, could pass for codes.
        let plausible = match rest {
            [_, "0" | "00"] => line.contains(':') || is_known || SERVICES.contains(c2),
            [] | [_] => {
                is_known
                    && (is_named
                        || c3.len() >= 10
                        || line.contains(':') && c0.is_some() && rest.len() == 1)
            }
            _ => false,
        };
        let c4 = rest.first();
        if !plausible
            || c3.len() > 12
            || digits(c2, 2).is_none()
            || c4.is_some_and(|c4| digits(c4, 2).is_none())
        {
            return None;
        }
        let mut header = EgcHeader::default();
        header.priority = Some(priority(digits(c1, 1)?)?);
        header.ocean_region = c0.and_then(|code| code.parse().ok());
        header.service = Some((*c2).to_owned());
        header.address = address;
        header.schedule = c4.map(|c4| schedule(c4));
        Some(header)
    };
    read(None, &codes).or_else(|| match codes[..] {
        [c0 @ ("0" | "1" | "2" | "3" | "9"), ref rest @ ..] => read(Some(c0), rest),
        _ => None,
    })
}

/// The codes that end a line whose start is noise, and where they start.
pub(crate) fn header_at_end(line: &str) -> Option<(usize, EgcHeader)> {
    /// With C0, a rectangle and a space after each colon.
    const LONGEST: usize = 32;
    (line.len().saturating_sub(LONGEST)..line.len()).find_map(|start| {
        let codes = line.get(start..).filter(|codes| codes.contains(':'))?;
        Some((start, header(codes)?))
    })
}

/// The services of E1.
const SERVICES: [&str; 9] = ["00", "04", "13", "14", "24", "31", "34", "44", "73"];

/// C1.
pub(crate) fn priority(code: u16) -> Option<Priority> {
    use Priority::{Distress, Routine, Safety, Urgency};
    [Routine, Safety, Urgency, Distress]
        .get(usize::from(code))
        .copied()
}

/// C3, in the shape that `service` calls for.
fn address(service: &str, code: &str) -> Address {
    let address = compact_address(code).filter(|address| {
        matches!(
            (service, address),
            ("31", Address::Area { .. })
                | ("13", Address::Coastal { .. })
                | ("14" | "24" | "44", Address::Circle { .. })
                | ("04" | "34", Address::Rectangle { .. })
        )
    });
    match service {
        "00" => Address::AllShips,
        _ => address.unwrap_or_else(|| unknown(code)),
    }
}

/// C3 in upper case, whose length tells its shape.
pub(crate) fn compact_address(code: &str) -> Option<Address> {
    let number = |from, to| digits(code.get(from..to)?, to - from);
    let letter = |at: usize| code.as_bytes().get(at).copied().map(char::from);
    let lat = || signed(number(0, 2)?, letter(2)?, ['N', 'S']);
    let lon = || signed(number(3, 6)?, letter(6)?, ['E', 'W']);
    match code.len() {
        2 => area(number(0, 2)?),
        4 => coastal(number(0, 2)?, letter(2)?, letter(3)?),
        10 => circle(lat()?, lon()?, number(7, 10)?),
        12 => rectangle(lat()?, lon()?, number(7, 9)?, number(9, 12)?),
        _ => None,
    }
}

/// Degrees north or east. `hemispheres` names the positive one first.
pub(crate) fn signed(degrees: u16, hemisphere: char, hemispheres: [char; 2]) -> Option<f64> {
    let side = hemispheres.iter().position(|&known| known == hemisphere)?;
    Some(f64::from(i32::from(degrees) * [1, -1][side]))
}

fn area_number(area: u16) -> Option<u8> {
    u8::try_from(area).ok().filter(|a| (1..=21).contains(a))
}

pub(crate) fn area(area: u16) -> Option<Address> {
    area_number(area).map(|area| Address::Area { area })
}

pub(crate) fn coastal(area: u16, station: char, subject: char) -> Option<Address> {
    (station.is_ascii_uppercase() && subject.is_ascii_uppercase()).then_some(Address::Coastal {
        area: area_number(area)?,
        station,
        subject,
    })
}

/// A shape with no extent would hide its message from every ship, so it counts as unreadable.
pub(crate) fn circle(lat: f64, lon: f64, radius_nm: u16) -> Option<Address> {
    (msi::Position::new(lat, lon).is_ok() && radius_nm > 0).then_some(Address::Circle {
        lat,
        lon,
        radius_nm,
    })
}

pub(crate) fn rectangle(lat: f64, lon: f64, north_deg: u16, east_deg: u16) -> Option<Address> {
    let extends = (1..=180).contains(&north_deg) && (1..=360).contains(&east_deg);
    (msi::Position::new(lat, lon).is_ok() && extends).then_some(Address::Rectangle {
        lat,
        lon,
        north_deg,
        east_deg,
    })
}

pub(crate) fn unknown(raw: &str) -> Address {
    Address::Unknown { raw: raw.into() }
}

/// C4, two digits.
fn schedule(code: &str) -> Schedule {
    let mut schedule = Schedule::default();
    schedule.code = code.to_owned();
    let (interval_hours, broadcasts, echo) = match *code.as_bytes() {
        // Category (a): a fixed number of broadcasts.
        [first @ (b'0' | b'1'), b'1'] => (None, Some(1), first == b'1'),
        [b'6', hours @ b'1'..=b'4'] => (Some(u16::from(hours - b'0')), Some(2), false),
        [b'6', b'6'] => (Some(12), Some(2), false),
        [b'6', b'7'] => (Some(24), Some(2), false),
        [b'7', b'0'] => (Some(12), Some(3), false),
        [b'7', b'1'] => (Some(24), Some(3), false),
        // Category (b): until cancelled. The delays come in pairs, the odd one with an echo.
        [multiplier @ b'1'..=b'5', delay @ b'2'..=b'9'] => {
            let hours = [1, 6, 12, 24][usize::from(delay - b'2') / 2];
            let interval = u16::from(multiplier - b'0') * hours;
            (Some(interval), None, (delay - b'0') % 2 == 1)
        }
        _ => return schedule,
    };
    schedule.interval_hours = interval_hours;
    schedule.broadcasts = broadcasts;
    schedule.echo = Some(echo);
    schedule
}

/// The value of exactly `count` digits.
fn digits(code: &str, count: usize) -> Option<u16> {
    let fits = code.len() == count && code.bytes().all(|byte| byte.is_ascii_digit());
    code.parse().ok().filter(|_| fits)
}
