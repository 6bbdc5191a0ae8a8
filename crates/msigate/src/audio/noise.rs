//! White noise at a stated SNR.

/// The bandwidth in Hz that an SNR refers to: an SSB receiver's.
const BANDWIDTH: f32 = 2500.0;
/// The peak of the signal plus three deviations of noise. Less than one sample in 50,000 then clips.
const LEVEL: f32 = 0.7;

/// `signal`, whose amplitude is 1, with Gaussian noise if `snr_db` is given, and scaled to fit ±1.
pub(crate) fn with_noise(
    signal: impl Iterator<Item = f32>,
    rate: u32,
    snr_db: Option<f32>,
    seed: u64,
) -> impl Iterator<Item = f32> {
    let power = snr_db.map_or(0.0, |snr_db| 0.5 / 10f32.powf(snr_db / 10.0));
    let deviation = (power * rate as f32 / 2.0 / BANDWIDTH).sqrt();
    let gain = LEVEL / (1.0 + 3.0 * deviation);
    let mut random = fastrand::Rng::with_seed(seed);
    signal.map(move |sample| {
        // Box and Muller's transform.
        let gaussian = (-2.0 * (1.0 - random.f32()).ln()).sqrt()
            * (std::f32::consts::TAU * random.f32()).cos();
        (gain * (sample + deviation * gaussian)).clamp(-1.0, 1.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_snr_is_as_stated() {
        // A constant 1 has twice the power of a sine, and at 10 kHz half of the noise is in band.
        let samples: Vec<_> = with_noise(std::iter::repeat_n(1.0, 400_000), 10_000, Some(-6.0), 1)
            .map(f64::from)
            .collect();
        let mean = samples.iter().sum::<f64>() / 400_000.0;
        let variance = samples
            .iter()
            .map(|sample| (sample - mean).powi(2))
            .sum::<f64>()
            / 400_000.0;
        assert!((10.0 * (mean * mean / variance).log10() + 6.0).abs() < 0.1);
    }
}
