//! Russian traffic in MTK-2.

use fastrand::Rng;

use crate::air::Air;
use crate::traffic::{Score, hear, warning};

const RUSSIAN: &str = "ZCZC KA41\nПРИП МУРМАНСК 73 КАРТА 10990\nШТОРМ. ЭКИПАЖ ИЩУТ К ЮГУ ОТ БУЯ\n\
    71-12.5С 036-40.0В\nСУДНО UBXR7 ВЕДЕТ ПОДВОДНЫЕ РАБОТЫ, СВЯЗЬ НА 16 КАНАЛЕ\nNNNN";

#[test]
fn russian_is_read_with_latin_letters_among_it() {
    for (snr_db, most_errors) in [(20.0, 0.0), (-8.0, 0.0), (-11.0, 0.04)] {
        let (air, mut score) = (Air::white(snr_db), Score::default());
        for seed in 0..4 {
            let audio = air.broadcast(&[RUSSIAN], &mut Rng::with_seed(seed));
            let heard = hear(&audio, air.rate, None);
            assert!(heard.receptions[0].complete, "{}", heard.characters);
            score.add(RUSSIAN, &heard.characters);
        }
        assert!(
            score.error_rate() <= most_errors,
            "{score:?} at {snr_db} dB"
        );
    }
}

#[test]
fn latin_traffic_in_noise_does_not_turn_into_cyrillic() {
    for air in [Air::white(-14.0), Air::white(-9.0).with_sky(2.0, 1.0)] {
        for seed in 0..16 {
            let random = &mut Rng::with_seed(seed);
            let heard = hear(&air.broadcast(&[&warning(random)], random), air.rate, None);
            assert!(heard.characters.is_ascii(), "{}", heard.characters);
        }
    }
}
