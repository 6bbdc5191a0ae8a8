//! Random sky paths, against a plain decoder. The example `sweep` tries many more.

use fastrand::Rng;

use crate::air::{Air, elements};
use crate::plain;
use crate::traffic::{Score, hear, warning};

#[test]
fn on_random_paths_a_stronger_signal_is_read_no_worse_and_a_plain_decoder_no_better() {
    /// Two characters of a warning: a fade may take both copies of one at any strength.
    const CHANCE: f64 = 0.009;
    for seed in 0..16 {
        let mut weaker = 1.0;
        for snr_db in [0.0, 15.0, 40.0] {
            let random = &mut Rng::with_seed(seed);
            let (air, sent) = (Air::random(snr_db, random), warning(random));
            let audio = air.broadcast(&[&sent], random);
            let heard = hear(&audio, air.rate, Some(1_700.0)).characters;
            let ours = Score::of(&sent, &heard).error_rate();
            let plain = plain::error_rate(&air, &elements(&[&sent]), &audio);
            assert!(ours <= plain.min(weaker) + CHANCE, "{air:?}\n{heard}");
            weaker = ours;
        }
    }
}
