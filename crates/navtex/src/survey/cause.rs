//! Why a strong signal does not decode.

use std::fmt;

use super::keying::Keying;
use crate::code::BAUD;

const SHIFT_HZ: f32 = 170.0;
/// The rates that sound cards and software radios run at.
const USUAL_RATES: [u32; 14] = [
    8_000, 9_600, 10_000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 88_200,
    96_000, 192_000,
];
/// How far from 100 baud a receiver follows, and a speed can be measured, as a share.
const SPEED_TOLERANCE: f32 = 0.015;
/// The same for the shift. Some stations use 200 Hz.
const SHIFTS: std::ops::Range<f32> = 0.85..1.25;
/// Where a receiver searches, and how far from a centre that it is given.
const CENTRES_HZ: std::ops::RangeInclusive<f32> = 400.0..=2800.0;
const CENTRE_TOLERANCE_HZ: f32 = 60.0;

/// A strong FSK signal, as the stated sample rate makes it look. It displays as its likely cause.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Undecoded {
    /// Elements a second.
    pub baud: f32,
    /// Between its tones.
    pub shift_hz: f32,
    /// Midway between its tones.
    pub centre_hz: f32,
    /// The usual sample rate at which it would be NAVTEX, if that is not the stated one.
    pub true_rate: Option<u32>,
    /// It has been measured twice in a row, which takes longer than a receiver needs to lock.
    pub is_confirmed: bool,
    stated_rate: u32,
    listened_hz: Option<f32>,
}

impl Undecoded {
    pub(super) fn new(
        keying: Keying,
        is_confirmed: bool,
        rate: u32,
        centre_hz: Option<f32>,
    ) -> Self {
        let mut signal = Self {
            baud: keying.baud,
            shift_hz: keying.shift_hz,
            centre_hz: keying.centre_hz,
            true_rate: None,
            is_confirmed,
            stated_rate: rate,
            listened_hz: centre_hz,
        };
        let fits = |usual: &u32| {
            (*usual as f32 * signal.speed() / rate as f32 - 1.0).abs() < SPEED_TOLERANCE
        };
        let usual = USUAL_RATES.into_iter().find(fits);
        signal.true_rate = usual.filter(|&usual| usual != rate && signal.is_to_scale());
        signal
    }

    fn speed(&self) -> f32 {
        self.baud / BAUD as f32
    }

    /// A wrong sample rate changes the shift as much as the speed.
    fn is_to_scale(&self) -> bool {
        SHIFTS.contains(&(self.shift_hz / SHIFT_HZ / self.speed()))
    }
}

impl fmt::Display for Undecoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            baud,
            shift_hz,
            centre_hz,
            stated_rate,
            ..
        } = self;
        let is_off_speed = (self.speed() - 1.0).abs() >= SPEED_TOLERANCE;
        let mistuned = (self.listened_hz).filter(|hz| (hz - centre_hz).abs() > CENTRE_TOLERANCE_HZ);
        write!(f, "strong FSK does not decode: ")?;
        match (self.true_rate, mistuned) {
            (Some(rate), _) => write!(
                f,
                "the sample rate is probably {rate} Hz, not {stated_rate}"
            ),
            _ if is_off_speed && self.is_to_scale() => {
                write!(f, "its speed is wrong, or else the sample rate")
            }
            _ if is_off_speed => {
                write!(f, "its speed is not NAVTEX's; check the radio's frequency")
            }
            (_, Some(hz)) => write!(f, "it is not at the centre that is set, {hz} Hz"),
            _ if !CENTRES_HZ.contains(centre_hz) => {
                write!(f, "its tones are outside 400 to 2800 Hz; retune the radio")
            }
            _ => write!(
                f,
                "it has NAVTEX's speed but not its shift or code; check the radio's frequency"
            ),
        }?;
        write!(
            f,
            " ({baud:.0} baud, shift {shift_hz:.0} Hz, at {centre_hz:.0} Hz)"
        )
    }
}
