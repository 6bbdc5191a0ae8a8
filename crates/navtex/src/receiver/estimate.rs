//! Kalman filtering where the measurement is a log-likelihood, probed either side of the estimate.

/// The shape of a log-likelihood about an estimate.
pub(super) struct Slope {
    /// Its first derivative, and the negative of its second: the information in it.
    pub(super) rise: f64,
    pub(super) curvature: f64,
    /// How far it was probed, and so the furthest that it may move the estimate.
    pub(super) probe: f64,
}

impl Slope {
    /// `lead` tells how much likelier a given change is than none. It counts by `weight`.
    pub(super) fn new(lead: impl Fn(f64) -> f32, probe: f64, weight: f64) -> Self {
        let [below, above] = [-probe, probe].map(|change| weight * f64::from(lead(change)));
        Self {
            rise: (above - below) / (2.0 * probe),
            curvature: (-above - below).max(0.0) / (probe * probe),
            probe,
        }
    }
}

/// A quantity that takes a random walk.
#[derive(Clone)]
pub(super) struct Estimate {
    pub(super) value: f64,
    variance: f64,
    step_variance: f64,
}

impl Estimate {
    /// `error` and `wander` are standard deviations: of `value`, and of each step.
    pub(super) fn new(value: f64, error: f64, wander: f64) -> Self {
        Self {
            value,
            variance: error * error,
            step_variance: wander * wander,
        }
    }

    pub(super) fn steer(&mut self, slope: &Slope) {
        self.variance /= 1.0 + self.variance * slope.curvature;
        self.value += (self.variance * slope.rise).clamp(-slope.probe, slope.probe);
        self.variance += self.step_variance;
    }
}
