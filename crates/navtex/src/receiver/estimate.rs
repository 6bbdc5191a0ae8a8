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

/// What is left, after each step, of the record of pulls: it reaches back a second.
const PULL_DECAY: f64 = 0.92;
/// Standard deviations at which a pull to one side is no longer chance.
const SURPRISE: f64 = 3.5;

/// Notices slopes that keep pulling to one side.
#[derive(Clone, Default)]
pub(super) struct Pull {
    /// The recent sum of the slopes, and the variance that it has if the estimate is right.
    sum: f64,
    variance: f64,
}

impl Pull {
    /// Takes the next slope, and tells whether the estimate has been left behind.
    pub(super) fn is_lasting(&mut self, slope: &Slope) -> bool {
        self.sum = PULL_DECAY * self.sum + slope.rise;
        self.variance = PULL_DECAY.powi(2) * self.variance + slope.curvature;
        self.sum.powi(2) > SURPRISE.powi(2) * self.variance + slope.probe.powi(-2)
    }
}

/// A quantity that takes a random walk, and now and then runs off.
#[derive(Clone)]
pub(super) struct Estimate {
    pub(super) value: f64,
    variance: f64,
    step_variance: f64,
    pull: Pull,
}

impl Estimate {
    /// `error` and `wander` are standard deviations: of `value`, and of each step.
    pub(super) fn new(value: f64, error: f64, wander: f64) -> Self {
        Self {
            value,
            variance: error * error,
            step_variance: wander * wander,
            pull: Pull::default(),
        }
    }

    pub(super) fn steer(&mut self, slope: &Slope) {
        if self.pull.is_lasting(slope) {
            self.variance = (2.0 * self.variance).min(slope.probe.powi(2));
        }
        self.variance /= 1.0 + self.variance * slope.curvature;
        self.value += (self.variance * slope.rise).clamp(-slope.probe, slope.probe);
        self.variance += self.step_variance;
    }
}
