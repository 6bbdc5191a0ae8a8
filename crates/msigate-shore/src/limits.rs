//! How much of a fleet is remembered.

/// Past a limit on warnings, those unheard for longest are forgotten.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) gateways: usize,
    /// Runs of missing events, for the whole fleet.
    pub(crate) runs: usize,
    pub(crate) warnings: usize,
    /// Of the messages as JSON.
    pub(crate) bytes: usize,
    /// One for each ship's copy and two for each text.
    pub(crate) keys: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            // Ten times the largest fleet.
            gateways: 10_000,
            // A year's backlog of one ship opens a few thousand.
            runs: 100_000,
            // Above all the warnings in force in the world.
            warnings: 20_000,
            bytes: 32 << 20,
            // 500 ships with 1,000 messages each.
            keys: 600_000,
        }
    }
}
