//! Input that shows an `[[nmea]]` table to be the wrong one for its port.

use std::time::Duration;

/// How gpsd greets a client.
pub(crate) const GPSD_BANNER: &[u8] = br#"{"class":"VERSION""#;
/// The caution lasts this long after the last such line. A station's next turn comes well within it.
const LASTS: Duration = Duration::from_secs(24 * 3600);
/// Words that only a message has, and a terminal's header.
const SIGNS: [&str; 4] = ["ZCZC", "MAYDAY", "PAN PAN", " - MSG "];

#[derive(Default)]
pub(super) struct Misplaced(Option<(&'static str, Duration)>);

impl Misplaced {
    /// Takes a line that is no sentence, and that no receiver reads.
    pub(super) fn hear(&mut self, line: &[u8], now: Duration) {
        let text = String::from_utf8_lossy(line).to_ascii_uppercase();
        let cause = if line.starts_with(GPSD_BANNER) {
            "this is gpsd; write the port as gpsd:HOST:PORT"
        } else if SIGNS.iter().any(|sign| text.contains(sign)) {
            "a message came as plain text and was not read; give this port a [[navtex]] or [[egc]] table"
        } else {
            return;
        };
        self.0 = Some((cause, now));
    }

    pub(super) fn cause(&self, now: Duration) -> Option<&'static str> {
        self.0
            .filter(|&(_, heard)| now < heard + LASTS)
            .map(|(cause, _)| cause)
    }
}
