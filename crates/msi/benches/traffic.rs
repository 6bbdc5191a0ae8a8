//! Replays four years of real NAVTEX traffic through a watch, and tabulates which same-header pairs it merges.

#[path = "../tests/watch/corpus.rs"]
mod corpus;

use std::time::{Duration, Instant};

use msi::{Outcome, State, Watch};

/// The replay is timed in this many equal parts, to show that a message costs no more as the store grows.
const PARTS: usize = 10;

fn main() {
    if cfg!(corpus) {
        replay();
        pairs();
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
    let mut watch = Watch::new();
    let (mut total, mut messages) = (Duration::ZERO, 0);
    let mut ended = std::collections::BTreeMap::<String, usize>::new();
    println!("| Messages stored | Records in memory | µs a reception |\n|--:|--:|--:|");
    for part in traffic.chunks(traffic.len().div_ceil(PARTS)) {
        let start = Instant::now();
        for (reception, now) in part {
            let changes = watch.receive(reception.clone(), *now);
            messages += usize::from(matches!(changes.heard, Some((_, Outcome::New))));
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
            watch.records().count(),
            elapsed.as_micros() / part.len() as u128
        );
    }
    println!(
        "\n{} receptions in {total:.1?}; ends told: {ended:?}\n",
        traffic.len()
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
