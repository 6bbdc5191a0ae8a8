//! Arithmetic over slices, laid out so that the compiler makes SSE2 or NEON of it.
//!
//! A compiler may not reorder a sum of floats, so each reduction keeps several partial results.

pub(super) type Complex = rustfft::num_complex::Complex32;

/// Two registers' worth, which hides the latency of an addition.
const LANES: usize = 8;

/// A power under any audio, added before dividing so that digital silence gives no NaN.
pub(super) const TINY: f32 = 1e-24;

#[inline(always)]
fn reduce(values: &[f32], start: f32, term: fn(f32) -> f32, join: fn(f32, f32) -> f32) -> f32 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut partial = [start; LANES];
    for chunk in chunks {
        for (partial, &value) in partial.iter_mut().zip(chunk) {
            *partial = join(*partial, term(value));
        }
    }
    let half: [f32; LANES / 2] =
        std::array::from_fn(|at| join(partial[at], partial[at + LANES / 2]));
    let whole = join(join(half[0], half[2]), join(half[1], half[3]));
    rest.iter()
        .fold(whole, |whole, &value| join(whole, term(value)))
}

#[inline]
pub(super) fn sum(values: &[f32]) -> f32 {
    reduce(values, 0.0, |x| x, |a, b| a + b)
}

#[inline]
pub(super) fn energy(values: &[f32]) -> f32 {
    reduce(values, 0.0, |x| x * x, |a, b| a + b)
}

#[inline]
pub(super) fn max(values: &[f32]) -> f32 {
    reduce(values, f32::MIN, |x| x, greater)
}

pub(super) fn dot<const N: usize>(a: &[f32; N], b: &[f32; N]) -> f32 {
    sum(&std::array::from_fn::<_, N, _>(|at| a[at] * b[at]))
}

#[inline(always)]
pub(super) fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// One instruction, where `f32::max` takes several to mind NaN.
#[inline(always)]
pub(super) fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Turns log-likelihoods into probabilities, and returns the log of the mean likelihood.
pub(super) fn normalise(values: &mut [f32]) -> f32 {
    let top = max(values);
    for value in values.iter_mut() {
        *value = exp(*value - top);
    }
    let total = sum(values);
    let scale = total.recip();
    for value in values.iter_mut() {
        *value *= scale;
    }
    top + (total / values.len() as f32).ln()
}

/// The exponential of a number that is not positive, to 0.1 %, without a call or a branch.
#[inline(always)]
fn exp(x: f32) -> f32 {
    /// Keeps the product of two results a normal number.
    const LEAST: f32 = -36.0;
    /// Adding this leaves the nearest whole number in the low bits of a float.
    const ROUNDER: f32 = 12_582_912.0;
    let octaves = greater(x, LEAST) * std::f32::consts::LOG2_E;
    let rounded = octaves + ROUNDER;
    let rest = (octaves - (rounded - ROUNDER)) * std::f32::consts::LN_2;
    let series = 1.0 + rest * (1.0 + rest * (0.5 + rest * (1.0 / 6.0)));
    f32::from_bits(series.to_bits().wrapping_add(rounded.to_bits() << 23))
}

/// Calls `found` with each place where `values` exceeds `limits`. It is quick where few do.
pub(super) fn each_above(values: &[f32], limits: &[f32], mut found: impl FnMut(usize)) {
    for (chunk, (values, limits)) in values
        .chunks(2 * LANES)
        .zip(limits.chunks(2 * LANES))
        .enumerate()
    {
        let above = values
            .iter()
            .zip(limits)
            .map(|(value, limit)| value > limit);
        let any = match (
            values.first_chunk::<{ 2 * LANES }>(),
            limits.first_chunk::<{ 2 * LANES }>(),
        ) {
            (Some(values), Some(limits)) => {
                (0..2 * LANES).fold(false, |any, at| any | (values[at] > limits[at]))
            }
            _ => true,
        };
        if any {
            (2 * LANES * chunk..)
                .zip(above)
                .filter(|&(_, is_above)| is_above)
                .for_each(|(at, _)| found(at));
        }
    }
}

/// The sum of each value and the one `apart` after it, times `scale`.
pub(super) fn pair_sums(values: &[f32], apart: usize, scale: f32) -> Vec<f32> {
    values
        .iter()
        .zip(&values[apart..])
        .map(|(a, b)| (a + b) * scale)
        .collect()
}

/// The unit vector `cycles` of a turn round.
pub(super) fn turn(cycles: f64) -> Complex {
    // A cast is one instruction, where `fract` is a call on x86-64.
    Complex::cis((std::f64::consts::TAU * (cycles - cycles as i64 as f64)) as f32)
}

/// The value that `share` of `values` lie under. Reorders them. None may be negative.
pub(super) fn quantile(values: &mut [f32], share: f32) -> f32 {
    let rank = (values.len() as f32 * share) as usize;
    *values
        .select_nth_unstable_by_key(rank, |value| value.to_bits())
        .1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_is_right_to_a_thousandth() {
        for step in 0..3_600 {
            let x = step as f32 * -0.01;
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-3, "{x}");
        }
    }

    #[test]
    fn reductions_take_in_the_odd_values_at_the_end() {
        let values: Vec<f32> = (1..=11).map(|n| n as f32).collect();
        assert_eq!(
            (sum(&values), energy(&values), max(&values)),
            (66.0, 506.0, 11.0)
        );
    }
}
