//! Sails simulated voyages until 100,000 incidents have reached the ship, and scores the alarms against the truth.
//!
//! `INCIDENTS` and `SEED` choose another count and the first voyage.

#[path = "../tests/tracker/voyage/mod.rs"]
mod voyage;

fn main() {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().expect(name));
    let (incidents, first): (u64, u64) = (setting("INCIDENTS", 100_000), setting("SEED", 0));
    let mut score = voyage::Score::default();
    let mut voyages = 0;
    while (score.incidents as u64) < incidents {
        voyage::sail(first + voyages, &mut score);
        voyages += 1;
    }
    let percent = |part: usize, whole: usize| 100.0 * part as f64 / whole as f64;
    println!(
        "{voyages} voyages, {} incidents, {} alarms",
        score.incidents, score.alarms
    );
    println!("incidents with no alarm: {}", score.missed);
    println!("wrongly ended: {}", score.wrongly_ended);
    println!(
        "alarms for what had raised one: {} ({:.2} %)",
        score.repeated,
        percent(score.repeated, score.alarms)
    );
    println!(
        "of those, needless alarms: {} ({:.2} %)",
        score.needless,
        percent(score.needless, score.alarms)
    );
    println!(
        "ended by their all-clear: {:.1} % of {}",
        percent(score.ended, score.all_clears),
        score.all_clears
    );
    assert_eq!((score.missed, score.wrongly_ended), (0, 0));
}
