//! The receiver's certainties are good enough for the tracker to repair by.

use fastrand::Rng;
use msi::{Now, Tracker};

use crate::air::Air;
use crate::traffic::{Score, hear, warning};

#[test]
fn three_weak_broadcasts_give_one_good_message() {
    const WARNINGS: u64 = 20;
    let air = Air::white(-12.5);
    let (mut single, mut repaired, mut good) = (Score::default(), Score::default(), 0);
    for seed in 0..WARNINGS {
        let random = &mut Rng::with_seed(seed);
        let sent = warning(random);
        let (_, body) = sent
            .trim_end_matches("NNNN")
            .trim()
            .split_once('\n')
            .unwrap();
        let mut tracker = Tracker::new();
        for _ in 0..3 {
            for reception in
                hear(&air.broadcast(&[&sent], random), air.rate, Some(1_700.0)).receptions
            {
                single.add(body, &reception.text);
                tracker.receive(reception, Now::replaying(Default::default()));
            }
        }
        if let [record] = tracker.records().collect::<Vec<_>>()[..] {
            repaired.add(body, &record.message.text);
            good += u64::from(Score::of(body, &record.message.text).error_rate() <= 0.02);
        }
    }
    let percent = |score: &Score| 100.0 * score.error_rate();
    println!(
        "{good} of {WARNINGS}: {:.1} % errors a copy, {:.2} % repaired",
        percent(&single),
        percent(&repaired)
    );
    // About one weak repeat in a hundred is kept apart, as the price of not swallowing a twin.
    assert!(good >= WARNINGS - 1);
    assert!(percent(&repaired) < percent(&single) / 5.0);
}
