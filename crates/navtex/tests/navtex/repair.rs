//! The receiver's certainties are good enough for the tracker to repair by.

use fastrand::Rng;
use msi::{Alarm, Guess, Header, Now, Reception, Record, Tracker};

use crate::air::Air;
use crate::traffic::{Score, hear, twin, warning};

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

fn receptions(sent: &[&str], snr_db: f64, random: &mut Rng) -> Vec<Reception> {
    let air = Air::white(snr_db);
    hear(&air.broadcast(sent, random), air.rate, Some(1_700.0)).receptions
}

fn now() -> Now {
    Now::replaying(Default::default())
}

/// Only what is stored outlasts it.
fn restart(tracker: &mut Tracker) {
    let stored = |record| serde_json::from_str(&serde_json::to_string(record).unwrap()).unwrap();
    let records = tracker.records().map(stored).collect();
    *tracker = Tracker::new();
    tracker.restore(records, now());
}

fn as_sent(Record { message, .. }: &Record) -> String {
    let header = message.navtex.as_ref().unwrap();
    format!("ZCZC {header}\n{}\nNNNN", message.text)
}

#[test]
fn six_illegible_broadcasts_of_three_warnings_give_each_whole_over_restarts() {
    let (random, mut tracker) = (&mut Rng::with_seed(0), Tracker::new());
    let sent = [(); 3].map(|()| warning(random));
    for _ in 0..6 {
        for reception in receptions(&sent.each_ref().map(String::as_str), -17.5, random) {
            assert!(reception.error_rate() > 0.4);
            tracker.receive(reception, now());
        }
        restart(&mut tracker);
    }
    // A first copy that broke in two leaves a piece, which stays illegible.
    let passed = tracker.records().filter(|record| record.passed());
    assert_eq!(passed.count(), sent.len());
    for sent in &sent {
        let is_it = |record: &&Record| Score::of(sent, &as_sent(record)).error_rate() < 0.04;
        let record = tracker.records().find(is_it).expect(sent);
        assert!(record.passed() && record.message.complete);
    }
}

#[test]
fn a_mayday_that_only_the_copies_together_show_raises_the_alarm() {
    const RELAY: &str = "ZCZC GA12\nMAYDAY RELAY\nFISHING VESSEL ANNA SINKING IN 56-30N 003-10E.\n\
        FOUR PERSONS ON BOARD. SHIPS IN THE VICINITY ARE ASKED TO ASSIST.\nNNNN";
    let (random, mut tracker) = (&mut Rng::with_seed(1), Tracker::new());
    let copies = (0..5).flat_map(|_| receptions(&[RELAY], -17.5, random));
    let alarms: Vec<_> = copies
        .inspect(|copy| assert!(!copy.text.contains("MAYDAY")))
        .flat_map(|copy| tracker.receive(copy, now()).alarms)
        .collect();
    assert!(alarms.iter().any(|(_, alarm)| *alarm == Alarm::Distress));
}

#[test]
fn weak_twins_under_one_header_are_each_repaired_by_their_own_copies() {
    let (random, mut tracker) = (&mut Rng::with_seed(2), Tracker::new());
    let first = warning(random);
    let twins = [twin(&first, 12, random), first];
    for sent in twins.iter().cycle().take(8) {
        for reception in receptions(&[sent], -15.0, random) {
            tracker.receive(reception, now());
        }
    }
    assert_eq!(tracker.records().count(), 2);
    for (record, sent) in tracker.records().zip(&twins) {
        assert!(Score::of(sent, &as_sent(record)).error_rate() < 0.01);
    }
}

#[test]
fn the_likelihoods_that_are_kept_stay_under_two_mebibytes() {
    let (random, mut tracker) = (&mut Rng::with_seed(3), Tracker::new());
    for _ in 0..40 {
        let text = warning(random);
        let guess = |character| Guess {
            character,
            certainty: 0.999,
        };
        let mut other = Reception::new(Header::Navtex(Default::default()), &text, true);
        let mut copy = sitor::SoftCopy::default();
        (0..sitor::SoftCopy::MAX_CODES).for_each(|_| copy.push(&[(); 35].map(|()| random.f32())));
        (other.guesses, other.soft_copy) = (text.chars().map(guess).collect(), Some(copy));
        tracker.receive(other, now());
    }
    let sizes = tracker
        .records()
        .map(|record| serde_json::to_string(record).unwrap().len());
    let pools: Vec<bool> = sizes.map(|bytes| bytes > 70_000).collect();
    assert_eq!(pools, [vec![false; 11], vec![true; 29]].concat());
}
