//! A simulated radio path, shared by the tests, the benchmark and the sensitivity plot.

use std::f64::consts::TAU;

use fastrand::Rng;
use navtex::Modulator;
use rustfft::num_complex::Complex64;

/// The signal's amplitude, low enough that nothing added to it reaches full scale.
pub(crate) const AMPLITUDE: f64 = 0.002;
/// Band noise before and after an emission.
pub(crate) const MARGIN_SECONDS: f64 = 2.0;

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
    /// The root-mean-square Doppler shift of a Rayleigh path.
    pub(crate) doppler_hz: Option<f64>,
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
            doppler_hz: None,
            crashes_a_second: 0.0,
            carrier: None,
            neighbour: None,
        }
    }

    /// Each kind of channel by name.
    pub(crate) fn kinds(snr_db: f64) -> [(&'static str, Self); 8] {
        let white = Self::white(snr_db);
        let with = |change: fn(&mut Self)| {
            let mut air = white;
            change(&mut air);
            air
        };
        [
            ("white noise", white),
            ("clock 0.1 % fast", with(|air| air.baud = 100.1)),
            (
                "47 Hz off and drifting",
                with(|air| (air.centre_hz, air.drift_hz_a_minute) = (1_747.0, -4.0)),
            ),
            ("lightning", with(|air| air.crashes_a_second = 5.0)),
            (
                "carrier in the channel",
                with(|air| air.carrier = Some((72.0, 0.0))),
            ),
            (
                "strong neighbour",
                with(|air| air.neighbour = Some((700.0, 20.0))),
            ),
            ("phase jumps", with(|air| air.phase_jumps = true)),
            ("Rayleigh fading", with(|air| air.doppler_hz = Some(0.15))),
        ]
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
        audio
    }

    fn keyed(&self, elements: &[bool], random: &mut Rng) -> Vec<f32> {
        /// Rays that make up a fading path, and samples for which their sum is held.
        const RAYS: usize = 32;
        const HELD: usize = 32;
        let rate = f64::from(self.rate);
        let rays: Vec<(f64, f64)> = match self.doppler_hz {
            Some(hz) => (0..RAYS)
                .map(|_| (hz * normal(random), random.f64()))
                .collect(),
            None => vec![(0.0, random.f64())],
        };
        let (mut cycles, mut previous, mut path) = (0.0, false, (0.0, 0.0));
        (0..self.samples(elements.len() as f64 / self.baud))
            .map(|at| {
                let time = at as f64 / rate;
                if at % HELD == 0 {
                    let ray = |(hz, phase): &(f64, f64)| Complex64::cis(TAU * (hz * time + phase));
                    let sum: Complex64 = rays.iter().map(ray).sum();
                    path = (sum / (rays.len() as f64).sqrt()).to_polar();
                }
                let element = elements[(time * self.baud) as usize];
                if std::mem::replace(&mut previous, element) != element && self.phase_jumps {
                    cycles = random.f64();
                }
                let shift = if element {
                    self.deviation_hz
                } else {
                    -self.deviation_hz
                };
                let hz = self.centre_hz + self.drift_hz_a_minute * time / 60.0 + shift;
                cycles = (cycles + hz / rate).fract();
                (AMPLITUDE * path.0) as f32 * ((TAU * cycles + path.1) as f32).sin()
            })
            .collect()
    }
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
