//! Random sky paths, against a plain decoder. The example `sweep` tries many more.

use crate::plain::Trial;

#[test]
fn on_random_paths_a_stronger_signal_is_read_no_worse_and_a_plain_decoder_no_better() {
    /// Two characters of a warning: a fade may take both copies of one at any strength.
    const CHANCE: f64 = 0.009;
    for seed in 0..12 {
        let mut weaker = 1.0;
        for snr_db in [0.0, 15.0, 40.0] {
            let trial = Trial::new(seed, snr_db);
            assert!(
                trial.ours <= trial.plain.min(weaker) + CHANCE,
                "seed {seed}: {trial:?}"
            );
            weaker = trial.ours;
        }
    }
}
