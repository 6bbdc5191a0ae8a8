//! What the way to the ship does to a broadcast.

use std::ops::Range;

use fastrand::Rng;
use msi::{Header, Reception};

/// Characters in one SMB sentence, which a terminal's line loses whole.
const SENTENCE: usize = 40;

/// Of NAVTEX copies, half are clean, a quarter drop 0.5 % of their characters unmarked, 15 % have up to 8 % in
/// doubt, 5 % have a burst of noise and 5 % break off; 3 % of headers are damaged. One EGC copy in ten loses a sentence.
/// With the copy comes the stretch of `text` that it has lost whole, if any.
pub(super) fn received(header: &Header, text: &str, rng: &mut Rng) -> (Reception, Range<usize>) {
    let mut reception = Reception::new(header.clone(), text, true);
    let mut lost = 0..0;
    let at = rng.usize(..text.len());
    let Header::Navtex(header) = &mut reception.header else {
        if rng.u8(..10) == 0 {
            let start = at / SENTENCE * SENTENCE;
            lost = start..text.len().min(start + SENTENCE);
            reception.text.replace_range(lost.clone(), "[_____]");
            reception.complete = false;
        }
        return (reception, lost);
    };
    match rng.u8(..100) {
        0 => header.station = None,
        1 | 2 => header.serial = None,
        _ => {}
    }
    match rng.u8(..100) {
        0..25 => reception.text = with_drops(text, rng),
        25..40 => {
            let share = 0.08 * rng.f32();
            reception.text = text
                .chars()
                .map(|sent| if rng.f32() < share { '*' } else { sent })
                .collect();
        }
        40..45 => {
            lost = at..text.len().min(at + rng.usize(5..30));
            let noise: String = lost.clone().map(|_| rng.uppercase()).collect();
            reception.text.replace_range(lost.clone(), &noise);
        }
        45..50 => {
            lost = at..text.len();
            reception.text.truncate(at);
            reception.complete = false;
        }
        _ => {}
    }
    (reception, lost)
}

/// `text` with 0.5 % of its characters dropped.
pub(crate) fn with_drops(text: &str, rng: &mut Rng) -> String {
    text.chars().filter(|_| rng.f32() >= 0.005).collect()
}
