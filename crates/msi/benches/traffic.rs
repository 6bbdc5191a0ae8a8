//! Replays four years of real NAVTEX traffic through a tracker, and tabulates which same-header pairs it merges.

#[path = "../tests/tracker/corpus.rs"]
mod corpus;
#[path = "../tests/tracker/voyage/damage.rs"]
#[allow(dead_code, reason = "only the dropping of characters is used here")]
mod damage;

use std::io::Write;
use std::time::{Duration, Instant};

use msi::{Outcome, Priority, State, Tracker};

/// The replay is timed in this many equal parts, to show that a message costs no more as the store grows.
const PARTS: usize = 10;

fn main() {
    if cfg!(corpus) {
        replay();
        pairs();
        dropped_characters();
    } else {
        println!("skipped: needs MSIGATE_CORPUS");
    }
}

fn replay() {
    let archive = corpus::lines("off-air");
    let mut traffic = Vec::new();
    for day in archive.chunk_by(|one, other| one["date"] == other["date"]) {
        for (line, later) in day.iter().zip((0..day.len() as i64).rev()) {
            traffic.push((
                corpus::reception(&line["text"]),
                corpus::before_midnight(&line["date"], later),
            ));
        }
    }
    let mut tracker = Tracker::new();
    let (mut total, mut messages) = (Duration::ZERO, 0);
    let mut alarms = 0;
    // A path in `CANCELLATIONS` gets every message that was cancelled by another, with that other.
    let mut cancellations =
        std::env::var_os("CANCELLATIONS").map(|path| std::fs::File::create(path).unwrap());
    let mut ended = std::collections::BTreeMap::<String, usize>::new();
    println!("| Messages stored | Records in memory | µs a reception |\n|--:|--:|--:|");
    for part in traffic.chunks(traffic.len().div_ceil(PARTS)) {
        let start = Instant::now();
        for (reception, now) in part {
            let changes = tracker.receive(reception.clone(), *now);
            messages += usize::from(matches!(changes.heard, Some((_, Outcome::New))));
            alarms += changes.alarms.len();
            for record in &changes.records {
                let canceller = record.ended_by().and_then(|by| tracker.get(by));
                let is_told = changes
                    .events
                    .iter()
                    .any(|event| event.message.id == record.message.id);
                if let Some((file, by)) = cancellations.as_mut().zip(canceller)
                    && record.message.state == State::Cancelled
                    && is_told
                {
                    writeln!(
                        file,
                        "{}",
                        serde_json::json!({ "target": record.message, "by": by.message })
                    )
                    .unwrap();
                }
            }
            for event in changes
                .events
                .iter()
                .filter(|event| event.message.state != State::InForce)
            {
                *ended
                    .entry(format!("{:?}", event.message.state))
                    .or_default() += 1;
            }
        }
        let elapsed = start.elapsed();
        total += elapsed;
        println!(
            "| {messages} | {} | {} |",
            tracker.records().count(),
            elapsed.as_micros() / part.len() as u128
        );
    }
    println!(
        "\n{} receptions in {total:.1?}; {alarms} alarms; ends told: {ended:?}",
        traffic.len()
    );
    let in_force: Vec<_> = tracker
        .records()
        .map(|record| &record.message)
        .filter(|message| message.state == State::InForce)
        .collect();
    println!(
        "at the end {} are in force, of which {} are still heard and {} are distress or urgency\n",
        in_force.len(),
        in_force
            .iter()
            .filter(|message| !message.no_longer_heard)
            .count(),
        in_force
            .iter()
            .filter(|message| message.priority >= Priority::Urgency)
            .count(),
    );
}

/// Broadcasts each real subject D message six times, with 0.5 % of its characters dropped unmarked.
fn dropped_characters() {
    const ROUNDS: usize = 20;
    let (messages, mut rng, mut again) =
        (corpus::lines("subject-d"), fastrand::Rng::with_seed(1), 0);
    for line in messages.iter().cycle().take(ROUNDS * messages.len()) {
        let (sent, mut tracker) = (corpus::reception(&line["text"]), Tracker::new());
        let alarms = (0..6).rev().map(|slot| {
            let mut copy = sent.clone();
            copy.text = damage::with_drops(&sent.text, &mut rng);
            let now = corpus::before_midnight(&line["date"], 240 * slot);
            tracker.receive(copy, now).alarms.len()
        });
        again += usize::from(alarms.sum::<usize>() > 1);
    }
    println!(
        "\nsubject D with dropped characters: {again} of {} alarm again within six broadcasts",
        ROUNDS * messages.len()
    );
}

fn pairs() {
    let mut levels = [(0, 0); 10];
    for pair in corpus::lines("same-header-pairs") {
        let (all, merged) =
            &mut levels[((pair["jaccard4"].as_f64().unwrap() * 10.0) as usize).min(9)];
        let now = corpus::before_midnight(&pair["dates"][0], 0);
        *all += 1;
        *merged += usize::from(corpus::are_merged(
            corpus::reception(&pair["a"]),
            corpus::reception(&pair["b"]),
            now,
        ));
    }
    println!("| Similarity from | Pairs | Merged |\n|--:|--:|--:|");
    for (level, (all, merged)) in levels.iter().enumerate() {
        println!("| 0.{level} | {all} | {merged} |");
    }
}
