//! What the rules make of weak broadcasts: how well repeats repair each other, and how often twins are kept apart.
//!
//! It prints the tables that are named, of `repeats`, `twins` and `mixtures`, or else all.

#[allow(dead_code, reason = "only white noise is used here")]
#[path = "../tests/navtex/air.rs"]
mod air;
#[allow(dead_code, reason = "unmarked errors are not counted here")]
#[path = "../tests/navtex/traffic.rs"]
mod traffic;

use fastrand::Rng;
use msi::{Header, Message, NavtexHeader, Now, Reception, Tracker};

use air::Air;
use traffic::{Score, hear, twin, warning};

const WARNINGS: u64 = 200;
const TWINS: u64 = 50;

fn main() {
    let names: Vec<String> = std::env::args()
        .skip(1)
        .filter(|name| !name.starts_with('-'))
        .collect();
    let tables: [(&str, fn()); 3] = [
        ("repeats", repeats),
        ("twins", twins),
        ("mixtures", mixtures),
    ];
    for (name, table) in tables {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            table();
            println!();
        }
    }
}

fn repeats() {
    println!(
        "| Broadcasts | SNR | Errors in a copy | After repair | Unmarked | One message |\n|--:|--:|--:|--:|--:|--:|"
    );
    for (broadcasts, snr_db) in [(3, -12.0), (3, -16.0), (6, -17.5)] {
        repair(broadcasts, snr_db);
    }
}

fn twins() {
    println!("| Figures changed | 1 | 2 | 3 |\n|---|--:|--:|--:|");
    for snr_db in [-10.0, -12.5] {
        for (next_serial, name) in [(false, "same header"), (true, "next serial")] {
            let shares = [1, 2, 3]
                .map(|figures| format!("{} %", twins_parted(snr_db, figures, next_serial)));
            println!("| {snr_db} dB, {name} | {} |", shares.join(" | "));
        }
    }
}

fn mixtures() {
    println!(
        "| SNR | Figures changed | Kept apart | Trusted positions | Of neither twin | Trusted mixtures |\n|--:|--:|--:|--:|--:|--:|"
    );
    for (snr_db, figures) in [(-12.5, 2), (-16.0, 2), (-16.0, 10)] {
        twins_in_turn(snr_db, figures);
    }
}

/// Broadcasts `sent` to `tracker`, and gives the texts that were heard.
fn broadcast(sent: &str, air: &Air, tracker: &mut Tracker, random: &mut Rng) -> String {
    let heard = hear(&air.broadcast(&[sent], random), air.rate, Some(1_700.0));
    let text = heard
        .receptions
        .iter()
        .map(|reception| &*reception.text)
        .collect();
    for reception in heard.receptions {
        tracker.receive(reception, Now::replaying(Default::default()));
    }
    text
}

fn repair(broadcasts: usize, snr_db: f64) {
    let (mut single, mut repaired, mut whole) = (Score::default(), Score::default(), 0);
    for seed in 0..WARNINGS {
        let (random, mut tracker) = (&mut Rng::with_seed(seed), Tracker::new());
        let sent = warning(random);
        let (_, body) = sent.trim_end_matches("\nNNNN").split_once('\n').unwrap();
        for _ in 0..broadcasts {
            single.add(
                body,
                &broadcast(&sent, &Air::white(snr_db), &mut tracker, random),
            );
        }
        let most_heard = tracker.records().max_by_key(|record| record.receptions());
        repaired.add(body, most_heard.map_or("", |record| &record.message.text));
        whole += u64::from(tracker.records().count() == 1);
    }
    let unmarked = 100.0 * repaired.unmarked_rate();
    let [single, repaired] = [single, repaired].map(|score| 100.0 * score.error_rate());
    println!(
        "| {broadcasts} | {snr_db} dB | {single:.1} % | {repaired:.2} % | {unmarked:.2} % | {whole} of {WARNINGS} |"
    );
}

/// The percentage of pairs that stay two messages, when so many `figures` of the second differ.
fn twins_parted(snr_db: f64, figures: usize, next_serial: bool) -> u64 {
    let parted = (0..TWINS).filter(|&seed| {
        let (random, mut tracker) = (&mut Rng::with_seed(seed), Tracker::new());
        let sent = warning(random);
        let mut twin = twin(&sent, figures, random).into_bytes();
        let header_end = sent.find('\n').unwrap();
        if next_serial {
            let serial: u8 = sent[header_end - 2..header_end].parse().unwrap();
            twin.splice(
                header_end - 2..header_end,
                format!("{:02}", serial % 99 + 1).bytes(),
            );
        }
        for text in [sent, String::from_utf8(twin).unwrap()] {
            broadcast(&text, &Air::white(snr_db), &mut tracker, random);
        }
        tracker.records().count() > 1
    });
    parted.count() as u64 * 100 / TWINS
}

/// Sends two warnings under one header three times each, in turn, and counts what is trusted of them.
fn twins_in_turn(snr_db: f64, figures: usize) {
    let (mut apart, mut trusted, mut wrong, mut mixtures) = (0, 0, 0, 0);
    for seed in 0..TWINS {
        let (random, mut tracker) = (&mut Rng::with_seed(seed), Tracker::new());
        let sent = warning(random);
        let twins = [twin(&sent, figures, random), sent];
        for text in twins.iter().cycle().take(6) {
            broadcast(text, &Air::white(snr_db), &mut tracker, random);
        }
        let sent = twins.map(|text| {
            let reception = Reception::new(Header::Navtex(NavtexHeader::default()), text, true);
            Message::of(&reception, Now::replaying(Default::default()))
                .reading
                .positions
        });
        apart += u64::from(tracker.records().count() > 1);
        let readings = tracker.records().map(|record| &record.message.reading);
        for positions in readings
            .filter(|reading| !reading.partial)
            .map(|reading| &reading.positions)
        {
            trusted += positions.len();
            wrong += (positions.iter())
                .filter(|position| !sent.iter().any(|sent| sent.contains(position)))
                .count();
            let is_of = |sent: &Vec<_>| positions.iter().all(|position| sent.contains(position));
            mixtures += usize::from(!sent.iter().any(is_of));
        }
    }
    println!("| {snr_db} dB | {figures} | {apart} of {TWINS} | {trusted} | {wrong} | {mixtures} |");
}
