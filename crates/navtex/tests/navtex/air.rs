//! A simulated radio path, shared by the tests, the benchmark and the sensitivity plot.

use std::f64::consts::TAU;

use fastrand::Rng;
use navtex::Modulator;
use rustfft::num_complex::{Complex32, Complex64};

/// The signal's amplitude, low enough that nothing added to it reaches full scale.
pub(crate) const AMPLITUDE: f64 = 0.002;
/// Band noise before and after an emission.
pub(crate) const MARGIN_SECONDS: f64 = 2.0;

/// Two paths that fade independently, as in ITU-R F.520.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sky {
    /// How much later the second path arrives.
    pub(crate) delay_ms: f64,
    /// Twice the root-mean-square Doppler shift.
    pub(crate) spread_hz: f64,
    /// The share of the power that comes by a steady ground wave, in place of the first path.
    pub(crate) ground_share: Option<f64>,
}

/// A transmitter, a path and a radio.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Air {
    /// Mean signal over noise in 2.5 kHz.
    pub(crate) snr_db: f64,
    pub(crate) rate: u32,
    pub(crate) centre_hz: f64,
    pub(crate) drift_hz_a_minute: f64,
    pub(crate) baud: f64,
    /// From the centre to B: negative on the lower sideband.
    pub(crate) deviation_hz: f64,
    /// Each change of tone starts at a random phase.
    pub(crate) phase_jumps: bool,
    /// Without one the signal is a steady ground wave.
    pub(crate) sky: Option<Sky>,
    /// Bursts of noise at twice the mains frequency, in decibels over the band noise.
    pub(crate) buzz_db: Option<f64>,
    /// A power supply's tone that wanders through the channel, in decibels over the signal.
    pub(crate) whine_db: Option<f64>,
    /// The time constant of the radio's automatic gain control.
    pub(crate) agc_seconds: Option<f64>,
    pub(crate) crashes_a_second: f64,
    /// A steady tone, and another FSK station: hertz from the centre and decibels over the signal.
    pub(crate) carrier: Option<(f64, f64)>,
    pub(crate) neighbour: Option<(f64, f64)>,
}

impl Air {
    /// A perfect transmitter in white noise.
    pub(crate) fn white(snr_db: f64) -> Self {
        Self {
            snr_db,
            rate: 8_000,
            centre_hz: 1_700.0,
            drift_hz_a_minute: 0.0,
            baud: 100.0,
            deviation_hz: 85.0,
            phase_jumps: false,
            sky: None,
            buzz_db: None,
            whine_db: None,
            agc_seconds: None,
            crashes_a_second: 0.0,
            carrier: None,
            neighbour: None,
        }
    }

    /// The same with two sky waves of equal strength.
    pub(crate) fn with_sky(self, delay_ms: f64, spread_hz: f64) -> Self {
        let sky = Some(Sky {
            delay_ms,
            spread_hz,
            ground_share: None,
        });
        Self { sky, ..self }
    }

    /// Each kind of channel by name.
    pub(crate) fn kinds(snr_db: f64) -> [(&'static str, Self); 14] {
        let white = Self::white(snr_db);
        let with = |change: fn(&mut Self)| {
            let mut air = white;
            change(&mut air);
            air
        };
        let mistuned = with(|air| (air.centre_hz, air.drift_hz_a_minute) = (1_747.0, -4.0));
        [
            ("white noise", white),
            ("clock", with(|air| air.baud = 100.1)),
            ("mistuned", mistuned),
            ("lightning", with(|air| air.crashes_a_second = 5.0)),
            ("carrier", with(|air| air.carrier = Some((72.0, 0.0)))),
            ("neighbour", with(|air| air.neighbour = Some((700.0, 20.0)))),
            ("buzz", with(|air| air.buzz_db = Some(25.0))),
            ("whine", with(|air| air.whine_db = Some(10.0))),
            ("wide shift", with(|air| air.deviation_hz = 100.0)),
            ("phase jumps", with(|air| air.phase_jumps = true)),
            ("flat fading", white.with_sky(0.0, 0.3)),
            ("moderate sky", white.with_sky(1.0, 0.5)),
            ("poor sky", white.with_sky(2.0, 1.0)),
            ("flutter", white.with_sky(0.5, 10.0)),
        ]
    }

    /// A random sky path, shift, sideband, tuning, clock and gain control.
    pub(crate) fn random(snr_db: f64, random: &mut Rng) -> Self {
        let sky = Sky {
            delay_ms: 5.0 * random.f64(),
            // Slow fading is the commonest, and the hardest on a code that repeats after 350 ms.
            spread_hz: 10.0 * random.f64().powi(3),
            ground_share: (random.u8(..3) == 0).then(|| 0.2 + 0.7 * random.f64()),
        };
        let shift_hz = [150.0, 170.0, 200.0, 150.0 + 50.0 * random.f64()][random.usize(..4)];
        Self {
            sky: Some(sky),
            deviation_hz: shift_hz * if random.bool() { 0.5 } else { -0.5 },
            centre_hz: 1_660.0 + 80.0 * random.f64(),
            baud: 99.97 + 0.06 * random.f64(),
            agc_seconds: (random.u8(..3) == 0).then(|| 0.005 + 0.1 * random.f64().powi(2)),
            ..Self::white(snr_db)
        }
    }

    /// The same with what is hardest on a strong signal: a second path that is nearly half an element
    /// late, or a carrier within 20 Hz of a tone.
    pub(crate) fn hard(snr_db: f64, random: &mut Rng) -> Self {
        let mut air = Self::random(snr_db, random);
        if random.bool() {
            let delay_ms = 4.0 + random.f64();
            air.sky = air.sky.map(|sky| Sky { delay_ms, ..sky });
        } else {
            let tone_hz = air.deviation_hz * if random.bool() { 1.0 } else { -1.0 };
            air.carrier = Some((
                tone_hz + 40.0 * random.f64() - 20.0,
                25.0 * random.f64() - 15.0,
            ));
            air.sky = air.sky.filter(|_| random.bool());
        }
        air
    }

    /// The audio of a broadcast of `messages`.
    pub(crate) fn broadcast(&self, messages: &[&str], random: &mut Rng) -> Vec<f32> {
        let signal = self.signal(&elements(messages), random);
        self.disturb(signal, random)
    }

    pub(crate) fn samples(&self, seconds: f64) -> usize {
        (seconds * f64::from(self.rate)) as usize
    }

    /// The signal alone, with a margin of silence either side.
    pub(crate) fn signal(&self, elements: &[bool], random: &mut Rng) -> Vec<f32> {
        let margin = vec![0.0; self.samples(MARGIN_SECONDS + random.f64() / 100.0)];
        [margin.clone(), self.keyed(elements, random), margin].concat()
    }

    /// Adds the noise and the interference.
    pub(crate) fn disturb(&self, mut audio: Vec<f32>, random: &mut Rng) -> Vec<f32> {
        let rate = f64::from(self.rate);
        let noise = AMPLITUDE * amplitude(-self.snr_db) * (rate / 4.0 / 2_500.0).sqrt();
        add(&mut audio, |_| noise * normal(random));
        for _ in 0..(self.crashes_a_second * audio.len() as f64 / rate) as usize {
            let length = self.samples(0.002 + 0.018 * random.f64());
            let peak = noise * amplitude(15.0 + 20.0 * random.f64());
            let start = random.usize(..audio.len() - length);
            let crash = |at: f64| peak * (-3.0 * at / length as f64).exp() * normal(random);
            add(&mut audio[start..start + length], crash);
        }
        if let Some((hz, db)) = self.carrier {
            let (peak, step) = (
                AMPLITUDE * amplitude(db),
                TAU * (self.centre_hz + hz) / rate,
            );
            add(&mut audio, |at| peak * (step * at).sin());
        }
        if let Some((hz, db)) = self.neighbour {
            let mut other = Self::white(0.0);
            (other.rate, other.centre_hz) = (self.rate, self.centre_hz + hz);
            let count = (audio.len() as f64 / rate * other.baud) as usize + 2;
            let data: Vec<bool> = (0..count).map(|_| random.bool()).collect();
            let (other, gain) = (other.keyed(&data, random), amplitude(db));
            add(&mut audio, |at| gain * f64::from(other[at as usize]));
        }
        if let Some(db) = self.buzz_db {
            let burst = noise * amplitude(db);
            add(&mut audio, |at| {
                let is_on = (at / rate * 100.03).fract() < 0.15;
                if is_on { burst * normal(random) } else { 0.0 }
            });
        }
        if let Some(db) = self.whine_db {
            let (peak, start, mut cycles) = (AMPLITUDE * amplitude(db), random.f64(), 0.0);
            add(&mut audio, |at| {
                let wander = 120.0 * sine(at / rate / 37.0 + start);
                cycles += (self.centre_hz + wander + 8.0 * sine(100.0 * at / rate)) / rate;
                peak * sine(cycles)
            });
        }
        if let Some(seconds) = self.agc_seconds {
            let (weight, mut power) = ((1.0 / seconds / rate) as f32, (noise * noise) as f32);
            for sample in &mut audio {
                power += weight * (*sample * *sample - power);
                *sample *= AMPLITUDE as f32 / power.sqrt();
            }
        }
        audio
    }

    fn keyed(&self, elements: &[bool], random: &mut Rng) -> Vec<f32> {
        let rate = f64::from(self.rate);
        let (mut cycles, mut previous) = (random.f64(), false);
        let sent: Vec<Complex32> = (0..self.samples(elements.len() as f64 / self.baud))
            .map(|at| {
                let time = at as f64 / rate;
                let element = elements[(time * self.baud) as usize];
                if std::mem::replace(&mut previous, element) != element && self.phase_jumps {
                    cycles = random.f64();
                }
                let shift = self.deviation_hz * if element { 1.0 } else { -1.0 };
                cycles += (self.centre_hz + self.drift_hz_a_minute * time / 60.0 + shift) / rate;
                cycles -= f64::from(cycles >= 1.0);
                Complex32::from_polar(AMPLITUDE as f32, (TAU * cycles) as f32)
            })
            .collect();
        let Some(sky) = self.sky else {
            return sent.iter().map(|sample| sample.im).collect();
        };
        let share = sky.ground_share.unwrap_or(0.5);
        let first_spread_hz = sky.ground_share.is_none().then_some(sky.spread_hz);
        let mut audio = vec![0.0; sent.len()];
        for (share, delay, spread_hz) in [
            (share, 0, first_spread_hz),
            (
                1.0 - share,
                self.samples(sky.delay_ms / 1e3),
                Some(sky.spread_hz),
            ),
        ] {
            let gains = path_gains(spread_hz, rate, random);
            for ((out, sample), gain) in audio[delay..].iter_mut().zip(&sent).zip(gains) {
                *out += share.sqrt() as f32 * (sample * gain).im;
            }
        }
        audio
    }
}

/// The gain of a path at each sample, with a mean power of one: Rayleigh fading, or steady.
fn path_gains(
    spread_hz: Option<f64>,
    rate: f64,
    random: &mut Rng,
) -> impl Iterator<Item = Complex32> {
    /// Rays that make up a fading path, and samples for which their sum is held.
    const RAYS: usize = 32;
    const HELD: usize = 16;
    let count = spread_hz.map_or(1, |_| RAYS);
    let mut rays: Vec<(Complex64, Complex64)> = (0..count)
        .map(|_| {
            let hz = spread_hz.unwrap_or(0.0) / 2.0 * normal(random);
            let ray = Complex64::from_polar((count as f64).sqrt().recip(), TAU * random.f64());
            (ray, Complex64::cis(TAU * hz * HELD as f64 / rate))
        })
        .collect();
    std::iter::repeat_with(move || {
        rays.iter_mut().for_each(|(ray, step)| *ray *= *step);
        let sum: Complex64 = rays.iter().map(|(ray, _)| ray).sum();
        [Complex32::new(sum.re as f32, sum.im as f32); HELD]
    })
    .flatten()
}

fn sine(cycles: f64) -> f64 {
    f64::from(((TAU * cycles.fract()) as f32).sin())
}

/// The elements of a broadcast, true for B, read off the modulator's audio.
pub(crate) fn elements(messages: &[&str]) -> Vec<bool> {
    // At this centre an element of Y is 3 cycles, and one of B is 4.7.
    let modulator = Modulator::new(8_000, 385.0).expect("a valid rate and centre");
    let audio: Vec<f32> = modulator
        .emission(messages)
        .expect("sendable text")
        .collect();
    let crossings = |element: &[f32]| {
        element
            .windows(2)
            .filter(|two| (two[0] < 0.0) != (two[1] < 0.0))
            .count()
    };
    audio
        .chunks(80)
        .map(|element| crossings(element) > 7)
        .collect()
}

/// Adds a function of the sample's number to each sample.
pub(crate) fn add(audio: &mut [f32], mut term: impl FnMut(f64) -> f64) {
    for (at, sample) in audio.iter_mut().enumerate() {
        *sample += term(at as f64) as f32;
    }
}

pub(crate) fn amplitude(db: f64) -> f64 {
    10f64.powf(db / 20.0)
}

/// A standard normal variate, by Marsaglia's polar method.
pub(crate) fn normal(random: &mut Rng) -> f64 {
    loop {
        let (x, y) = (2.0 * random.f64() - 1.0, 2.0 * random.f64() - 1.0);
        let square = x * x + y * y;
        if square > 0.0 && square < 1.0 {
            return x * (-2.0 * square.ln() / square).sqrt();
        }
    }
}
