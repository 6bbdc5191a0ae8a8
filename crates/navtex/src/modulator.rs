//! Text to the audio of a NAVTEX broadcast.

use std::f64::consts::TAU;

use crate::code::{self, BAUD, Case, Code, DEVIATION_HZ, PAIR_SECONDS, REPEAT_SLOTS, SLOT_BITS};
use crate::error::{Error, check_audio};

/// Phasing before the first message, and between messages (ITU-R M.540).
const LEAD_IN_SECONDS: f32 = 10.0;
const BETWEEN_SECONDS: f32 = 5.0;
/// The longest lead-in: a station's whole turn.
const MAX_LEAD_IN_SECONDS: f32 = 600.0;
/// The end of an emission lasts at least two seconds.
const END_PAIRS: usize = 16;

/// Makes the audio that an upper-sideband receiver would give for a broadcast.
#[derive(Debug, Clone)]
pub struct Modulator {
    sample_rate: u32,
    centre_hz: f32,
    lead_in_seconds: f32,
}

impl Modulator {
    /// A modulator whose tones lie 85 Hz either side of `centre_hz`.
    pub fn new(sample_rate: u32, centre_hz: f32) -> Result<Self, Error> {
        check_audio(sample_rate, Some(centre_hz))?;
        Ok(Self {
            sample_rate,
            centre_hz,
            lead_in_seconds: LEAD_IN_SECONDS,
        })
    }

    /// Sets the phasing before the first message, 10 s by default and 600 s at most. That between
    /// messages is as long, up to 5 s.
    #[must_use]
    pub fn phasing_seconds(mut self, seconds: f32) -> Self {
        self.lead_in_seconds = seconds.clamp(0.0, MAX_LEAD_IN_SECONDS);
        self
    }

    /// One broadcast at unit amplitude: phasing, the messages, and the end of emission.
    ///
    /// Each message is whole, from `ZCZC` to `NNNN`. Lower case is sent as capitals, and Cyrillic
    /// in MTK-2, which has `4` for `Ч`, `Е` for `Ё` and `Ь` for `Ъ`.
    pub fn emission(
        &self,
        messages: &[&str],
    ) -> Result<impl Iterator<Item = f32> + Send + use<>, Error> {
        let slots = interleave(&self.codes(messages)?);
        let (rate, centre_hz) = (f64::from(self.sample_rate), f64::from(self.centre_hz));
        let bits_a_sample = BAUD / rate;
        let samples = ((slots.len() * SLOT_BITS) as f64 / bits_a_sample) as u64;
        let tone_hz = move |bit: usize| {
            let code = slots.get(bit / SLOT_BITS).copied().unwrap_or(code::ALPHA);
            match code::WORDS[code] >> (SLOT_BITS - 1 - bit % SLOT_BITS) & 1 {
                1 => centre_hz + DEVIATION_HZ,
                _ => centre_hz - DEVIATION_HZ,
            }
        };
        // The tone changes between samples where a bit does, so the phase is exact at any rate.
        let (mut bit, mut cycles_before) = (0, 0.0);
        Ok((0..samples).map(move |sample| {
            let time = sample as f64 * bits_a_sample;
            if time >= (bit + 1) as f64 {
                cycles_before = (cycles_before + tone_hz(bit) / BAUD).fract();
                bit += 1;
            }
            let cycles = cycles_before + (time - bit as f64) * tone_hz(bit) / BAUD;
            ((TAU * cycles.fract()) as f32).sin()
        }))
    }

    /// What the DX slots carry.
    fn codes(&self, messages: &[&str]) -> Result<Vec<Code>, Error> {
        let phasing = |seconds: f32| {
            std::iter::repeat_n(
                code::RQ,
                (f64::from(seconds) / PAIR_SECONDS).ceil() as usize,
            )
        };
        let mut codes: Vec<Code> = phasing(self.lead_in_seconds).collect();
        for (index, message) in messages.iter().enumerate() {
            if index > 0 {
                codes.extend(phasing(self.lead_in_seconds.min(BETWEEN_SECONDS)));
            }
            spell(&format!("\n{message}\n\n"), &mut codes)?;
        }
        codes.extend([code::ALPHA; END_PAIRS]);
        Ok(codes)
    }
}

/// Appends the codes of `text`, with a shift wherever the case changes.
fn spell(text: &str, codes: &mut Vec<Code>) -> Result<(), Error> {
    let mut case: Option<Case> = None;
    for character in text.replace("\r\n", "\n").chars() {
        match character {
            ' ' => codes.push(code::SPACE),
            '\n' | '\r' => codes.extend([code::CARRIAGE_RETURN, code::LINE_FEED]),
            _ => {
                let (code, wanted) =
                    code::find(capital(character)).ok_or(Error::Character(character))?;
                let is_cyrillic = case.is_some_and(Case::is_cyrillic);
                let wanted = match wanted {
                    Case::Figures if is_cyrillic => Case::CyrillicFigures,
                    _ => wanted,
                };
                if wanted == Case::CyrillicFigures && !is_cyrillic {
                    codes.push(Case::Cyrillic.shift());
                }
                if case.replace(wanted) != Some(wanted) {
                    codes.push(wanted.shift());
                }
                codes.push(code);
            }
        }
    }
    Ok(())
}

/// The capital that is sent for `character`.
fn capital(character: char) -> char {
    match character {
        'Ч' | 'ч' => '4',
        'Ё' | 'ё' => 'Е',
        'Ъ' | 'ъ' => 'Ь',
        'а'..='я' => character.to_uppercase().next().unwrap_or(character),
        _ => character.to_ascii_uppercase(),
    }
}

/// Every slot in turn: each code in a DX slot, and again in a later RX slot.
fn interleave(codes: &[Code]) -> Vec<Code> {
    let repeats = codes.iter().map(|&code| match code {
        code::RQ => code::ALPHA,
        _ => code,
    });
    let repeats = [code::ALPHA; REPEAT_SLOTS / 2].into_iter().chain(repeats);
    codes
        .iter()
        .zip(repeats)
        .flat_map(|(&first, repeat)| [first, repeat])
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::{ALPHA, CARRIAGE_RETURN, FIGURES, LETTERS, LINE_FEED, RQ, SPACE, letter};

    #[test]
    fn figure_case_lasts_across_spaces_and_line_ends() {
        let mut codes = Vec::new();
        spell("a1 2\r\n3", &mut codes).unwrap();
        let [a, q, w, e] = b"AQWE".map(letter);
        let expected = [
            LETTERS,
            a,
            FIGURES,
            q,
            SPACE,
            w,
            CARRIAGE_RETURN,
            LINE_FEED,
            e,
        ];
        assert_eq!(codes, expected);
    }

    #[test]
    fn a_repeat_comes_five_slots_later_and_phasing_is_repeated_as_alpha() {
        let slots = interleave(&[RQ, 1, 2, 3]);
        assert_eq!(slots, [RQ, ALPHA, 1, ALPHA, 2, ALPHA, 3, 1]);
    }

    #[test]
    fn a_character_that_the_code_lacks_is_named() {
        let modulator = Modulator::new(8_000, 1_700.0).unwrap();
        let error = modulator.emission(&["54°N"]).err().unwrap();
        assert_eq!(error.to_string(), "NAVTEX cannot send the character '°'");
    }

    #[test]
    fn an_empty_emission_is_phasing_and_its_end_without_a_break_in_phase() {
        let modulator = Modulator::new(11_025, 500.0).unwrap().phasing_seconds(1.0);
        let audio: Vec<f32> = modulator.emission(&[]).unwrap().collect();
        let seconds = audio.len() as f64 / 11_025.0;
        assert!((seconds - 24.0 * PAIR_SECONDS).abs() < 1e-3, "{seconds}");
        let steepest = (TAU * 585.0 / 11_025.0) as f32;
        assert!(
            audio
                .windows(2)
                .all(|two| (two[1] - two[0]).abs() <= steepest)
        );
    }
}
