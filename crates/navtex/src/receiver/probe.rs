//! How much likelier a slot would be with another timing, tuning or shift.

use super::band::RATE;
use super::estimate::Slope;
use super::levels;
use super::pair::CodeProbabilities;
use super::simd::{self, Complex, turn};
use super::slips::Jump;
use super::slot::{Candidates, Slot};
use super::tones::{self, Tones};
use super::words::{Coherence, Polarity, SlotBits};

/// How far early and late the timing is probed, in samples, for whole words and otherwise.
const WORD_PROBE: f64 = 0.6;
const ELEMENT_PROBE: f64 = 1.5;
/// How far either side the frequency is probed.
const PROBE_HZ: f64 = 2.0;
/// The same for the shift, as a share of it.
const SHIFT_PROBE: f64 = 0.03;
/// No other framing can fit a slot much better than this, so none is then suspected.
const GOOD_FIT: f32 = 1.2;
/// The most that a slot's energy may say for half an element's slip, and the weight of its fit against.
const MAX_ENERGY_LEAD: f32 = 4.0;
const FIT_WEIGHT: f32 = 2.0;

/// An element's signal over noise at which the loops run at half their gain: -18 dB in 2.5 kHz.
const FAINT_SNR: f32 = 0.4;
/// Where there may be a second path, they are no surer above about this.
const ECHO_SNR: f32 = 10.0;
/// Over this range the timing turns from the most energy, which lies on either of two paths, to
/// the least overlap of elements, which lies between them.
const OVERLAP_SNR: std::ops::Range<f32> = 2.0..5.0;

/// The slot of elements `bit` samples long at `start`, times `scale`.
pub(super) fn slot_bits(
    tones: &Tones,
    start: f64,
    bit: f64,
    scale: Complex,
    polarity: Polarity,
) -> SlotBits {
    let mut bits = SlotBits::default();
    for (out, measured) in bits.iter_mut().zip(tones.bits(start, bit, bit)) {
        *out = polarity.upright(measured.map(|tone| tone * scale));
    }
    bits
}

pub(super) struct Probe<'a> {
    pub(super) slot: &'a Slot,
    pub(super) tones: &'a Tones,
    pub(super) polarity: Polarity,
    /// Samples in an element, and the cycles that B gains on the carrier in them.
    pub(super) bit: f64,
    pub(super) cycles: f64,
    pub(super) snr: f32,
}

impl Probe<'_> {
    /// How far a signal of this strength may steer the loops, from 0 to 1.
    pub(super) fn trust(&self) -> f64 {
        f64::from(self.snr.powi(2) / (self.snr.powi(2) + FAINT_SNR.powi(2)))
    }

    /// The slopes for timing, frequency and shift.
    pub(super) fn slopes(&self) -> [Slope; 3] {
        let model = self.slot.coherence;
        let (samples, weight) = match model {
            Coherence::Words => (WORD_PROBE, self.trust()),
            _ => (
                ELEMENT_PROBE,
                self.trust() / f64::from(1.0 + self.snr / ECHO_SNR),
            ),
        };
        let scaled = self
            .slot
            .bits
            .map(|bit| bit.map(|tone| tone * self.scale().re));
        let if_wider = |by: f64| {
            self.slot.lead(
                model,
                &scaled,
                &tones::unwinding(self.cycles * (1.0 + by)),
                self.snr,
            )
        };
        [
            Slope::new(|late| self.if_late(model, late), samples, weight),
            Slope::new(|hz| self.if_above(model, hz), PROBE_HZ, weight),
            Slope::new(if_wider, SHIFT_PROBE, weight),
        ]
    }

    /// How much likelier `jump` makes the slot, for a signal that has had the `usual` coherence.
    pub(super) fn if_jumped(&self, jump: Jump, is_suspected: bool, usual: Coherence) -> f32 {
        let fit = self.slot.probabilities.fit;
        let is_clear = matches!(self.slot.candidates, Candidates::One(_));
        match (jump, usual) {
            // Whole elements away the power is as great, and only the code tells the timings apart.
            (Jump::Elements(count), _) if is_suspected || fit < GOOD_FIT => {
                self.fit_as_text(&self.late(count * self.bit))
                    - self.slot.probabilities.fit_as_text()
            }
            // To save work, the others are looked for only in every second slot until they lead.
            _ if !is_suspected && self.slot.is_repeat => 0.0,
            _ if is_clear && !is_suspected && self.slot.coherence != Coherence::Runs => 0.0,
            (Jump::Samples(late), Coherence::Words) => self.if_late(usual, late),
            // With two paths the energy may well lie there, so the code must be failing here too.
            (Jump::Samples(late), _)
                if late.abs() > 2.0 * ELEMENT_PROBE && (is_suspected || fit < GOOD_FIT) =>
            {
                let (slot, bits) = (self.slot, self.late(late));
                let lead = slot.lead(slot.coherence, &bits, &slot.unwinding, self.snr);
                // Half an element early and half an element late have the same energy, but not the same codes.
                let misfit = (GOOD_FIT - self.fit_as_text(&bits)).max(0.0);
                lead.min(MAX_ENERGY_LEAD - misfit) - FIT_WEIGHT * fit.max(0.0)
            }
            (Jump::Hertz(hz), Coherence::Words) => self.if_above(usual, hz),
            (Jump::Hertz(hz), _) => self.if_above(Coherence::Tones, hz),
            // The loops pull in from there.
            _ => 0.0,
        }
    }

    fn fit_as_text(&self, bits: &SlotBits) -> f32 {
        let mut words = (self.slot.coherence).likelihoods(bits, &self.slot.unwinding, self.snr);
        simd::normalise(&mut words);
        CodeProbabilities::new(&words).fit_as_text()
    }

    fn scale(&self) -> Complex {
        self.slot.assumed_noise.sqrt().recip().into()
    }

    fn late(&self, samples: f64) -> SlotBits {
        slot_bits(
            self.tones,
            self.slot.start + samples,
            self.bit,
            self.scale(),
            self.polarity,
        )
    }

    fn if_late(&self, model: Coherence, samples: f64) -> f32 {
        let bits = self.late(samples);
        let lead = self.slot.lead(model, &bits, &self.slot.unwinding, self.snr);
        let share = (self.snr - OVERLAP_SNR.start) / (OVERLAP_SNR.end - OVERLAP_SNR.start);
        if model == Coherence::Words || share <= 0.0 {
            return lead;
        }
        let energy = levels::energy(&bits, &tones::noises(&bits, self.cycles));
        lead - share.min(1.0) * (energy - self.slot.energy / self.slot.assumed_noise)
    }

    fn if_above(&self, model: Coherence, hz: f64) -> f32 {
        let (step, mut scale) = (
            turn(-self.polarity.sign() * hz * self.bit / RATE),
            self.scale(),
        );
        let mut bits = self.slot.bits;
        for bit in &mut bits {
            scale *= step;
            *bit = [bit[0] * scale, bit[1] * scale];
        }
        self.slot.lead(model, &bits, &self.slot.unwinding, self.snr)
    }
}
