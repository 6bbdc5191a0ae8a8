//! Messages of our own, as a terminal sends them.

use jiff::{SignedDuration, Timestamp};

/// `$BODY*hh` and its line end.
pub(crate) fn sentence(body: &str) -> String {
    format!(
        "${body}*{:02X}\r\n",
        body.bytes().fold(0, |sum, byte| sum ^ byte)
    )
}

/// A safety message to a NAVAREA, as SM1 and SMB.
pub(crate) fn area_warning(sequence: u32, area: u8, text: &str) -> String {
    sentence(&format!(
        "CSSM1,A,{sequence},{sequence:06},102,1,1,31,00,2026,03,04,14,02,{area:02}"
    )) + &body(sequence, text)
}

/// A distress relay to 300 NM around 55N 003E, as SM3 and SMB.
pub(crate) fn distress_relay(sequence: u32, text: &str) -> String {
    sentence(&format!(
        "CSSM3,A,{sequence},{sequence:06},102,1,3,14,00,2026,03,04,14,02,5500.0,N,00300.0,E,300"
    )) + &body(sequence, text)
}

fn body(number: u32, text: &str) -> String {
    let escape = |c: char| {
        if c.is_control() || "!$*,\\^~".contains(c) {
            format!("^{:02X}", c as u32)
        } else {
            c.to_string()
        }
    };
    let characters: Vec<_> = text.replace('\n', "\r\n").chars().map(escape).collect();
    let parts = characters.chunks(17);
    let total = parts.len();
    parts
        .zip(1..)
        .map(|(part, index)| {
            sentence(&format!(
                "CSSMB,{total:03},{index:03},{},{number},{}",
                number % 10,
                part.concat()
            ))
        })
        .collect()
}

/// A warning that resembles no other `number`'s.
pub(crate) fn warning(number: u32) -> String {
    let mut random = fastrand::Rng::with_seed(number.into());
    let name: String = (0..12).map(|_| random.uppercase()).collect();
    let (lat, lon) = (random.u8(50..60), random.u8(0..9));
    format!(
        "EXERCISE {number} {name}. BUOY IN {lat}-{:02}.0N 00{lon}-{:02}.0E UNLIT.",
        random.u8(..60),
        random.u8(..60)
    )
}

/// The same, with its time of issue and an end `days` later.
pub(crate) fn lasting(number: u32, issued: Timestamp, days: i64) -> String {
    let ends = issued + SignedDuration::from_hours(days * 24);
    let [issued, ends] = [issued, ends].map(|moment| moment.strftime("%d%H%M UTC %b %y"));
    format!("{issued}\n{}\nCANCEL THIS MSG {ends}.", warning(number)).to_uppercase()
}

/// A long message and a short one, as a print-out, since sentences cannot carry this much.
pub(crate) fn long_print_out(lines: usize) -> String {
    let text: String = (0..lines)
        .map(|line| format!("EXERCISE. LINE {line:05} OF A VERY LONG TEXT.\r\n"))
        .collect();
    let header = |number| {
        format!("LES 102 - MSG {number} - NAV/METAREA Safety Call to Area: 1 - PosOK\r\n\r\n")
    };
    format!(
        "{}{text}NNNN\r\n\r\n{}EXERCISE. THE NEXT ONE.\r\nNNNN\r\n\r\n",
        header(77),
        header(78)
    )
}
