//! The two tone correlators, read at any instant between samples.

use super::band::{Channel, RATE};
use super::simd::{Complex, turn};

/// The correlation of one element with the low and the high tone, each starting at the carrier's phase.
pub(super) type Bit = [Complex; 2];

/// Running sums of a stretch of a channel against each tone.
pub(super) struct Tones {
    /// The time of the first sample.
    start: f64,
    /// Cycles a sample by which either tone stands off the carrier.
    deviation: f64,
    sums: Vec<Bit>,
}

impl Tones {
    /// Covers `from` to `to`, for a carrier at `centre_hz` whose phase is zero at `origin`.
    pub(super) fn new(
        channel: &Channel,
        centre_hz: f64,
        deviation_hz: f64,
        origin: f64,
        from: f64,
        to: f64,
    ) -> Self {
        let deviation = deviation_hz / RATE;
        let index = |time: f64| ((time - channel.start()) as usize).min(channel.samples().len());
        let samples = &channel.samples()[index(from)..index(to + 2.0)];
        let start = channel.start() + index(from) as f64;
        let carrier = (centre_hz - channel.mixer_hz()) / RATE;
        let steps = [turn(deviation - carrier), turn(-deviation - carrier)];
        let mut phasors = [turn(carrier * (origin - start)); 2];
        let mut sum = [Complex::ZERO; 2];
        let mut sums = Vec::with_capacity(samples.len() + 1);
        sums.push(sum);
        for sample in samples {
            for tone in 0..2 {
                sum[tone] += sample * phasors[tone];
                phasors[tone] *= steps[tone];
            }
            sums.push(sum);
        }
        Self {
            start,
            deviation,
            sums,
        }
    }

    /// Elements of `length` samples, one every `stride` samples from `first` on.
    pub(super) fn bits(&self, first: f64, length: f64, stride: f64) -> impl Iterator<Item = Bit> {
        let step = turn(self.deviation * stride);
        let mut phasor = turn(self.deviation * (first - self.start));
        (0u32..).map(move |count| {
            let start = first + f64::from(count) * stride;
            let (before, after) = (self.sum_until(start), self.sum_until(start + length));
            let bit = [
                (after[0] - before[0]) * phasor.conj(),
                (after[1] - before[1]) * phasor,
            ];
            phasor *= step;
            bit
        })
    }

    fn sum_until(&self, time: f64) -> Bit {
        // A sample stands for the half sample either side of it.
        let last = self.sums.len() - 1;
        let place = (time - self.start + 0.5).max(0.0);
        let index = (place as usize).min(last);
        let (before, after) = (self.sums[index], self.sums[(index + 1).min(last)]);
        let share = (place - index as f64) as f32;
        [0, 1].map(|tone| before[tone] + (after[tone] - before[tone]) * share)
    }
}

/// What undoes the phase of the low and the high tone, which gain that many `cycles` in an element.
pub(super) fn unwinding(cycles: f64) -> Bit {
    let high = turn(-cycles);
    [high.conj(), high]
}

/// The power of the noise in each element if it is of the low tone, and if it is of the high.
///
/// That is what the other correlator holds, less what the tone itself leaks into it.
pub(super) fn noises<const N: usize>(bits: &[Bit; N], cycles: f64) -> [[f32; 2]; N] {
    let turned = turn(cycles);
    let leak = turned * turned.im / (std::f64::consts::TAU * cycles) as f32;
    let scale = 1.0 / (1.0 - leak.norm_sqr());
    bits.map(|bit| {
        [
            (bit[1] - leak.conj() * bit[0]).norm_sqr() * scale,
            (bit[0] - leak * bit[1]).norm_sqr() * scale,
        ]
    })
}
