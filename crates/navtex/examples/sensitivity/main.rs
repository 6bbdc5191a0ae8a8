//! Measures errors against SNR on each simulated channel: `sensitivity PLOT.svg`.
//!
//! It prints the level at which each reaches 4 % errors, and plots some beside the ideal receivers.

#[allow(dead_code)]
#[path = "../../tests/navtex/air.rs"]
mod air;
mod ideal;
mod plot;
#[allow(dead_code)]
#[path = "../../tests/navtex/traffic.rs"]
mod traffic;

use std::error::Error;

use air::Air;
use fastrand::Rng;
use plot::Curve;
use traffic::Score;

/// The share of errors under which a copy counts as received (rule N5).
const LIMIT: f64 = 0.04;
/// Broadcasts at each level: about 5,500 characters.
const BROADCASTS: u64 = 24;
const LOWEST_DB: i32 = -15;
const HIGHEST_DB: i32 = 0;
/// The channels that are plotted, with their colours.
const PLOTTED: [(&str, &str); 3] = [
    ("white noise", "#0b5cad"),
    ("phase jumps", "#c25400"),
    ("Rayleigh fading", "#1a7f45"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("usage: sensitivity PLOT.svg")?;
    let mut curves = Vec::new();
    println!("| Channel | 4 % errors at | Unmarked just under that |\n|---|--:|--:|");
    let sweeps: Vec<_> = (0..Air::kinds(0.0).len())
        .map(|kind| std::thread::spawn(move || sweep(kind)))
        .collect();
    for ((name, _), sweep) in Air::kinds(0.0).into_iter().zip(sweeps) {
        let (points, unmarked) = sweep.join().map_err(|_| "a sweep failed")?;
        println!("| {name} | {} | {unmarked:.1} % |", threshold(&points));
        curves.extend(colour(name).map(|colour| Curve {
            name: format!("msigate, {name}"),
            colour,
            dashes: "none",
            points,
        }));
    }
    for (name, dashes, points) in ideal::curves((LOWEST_DB..=HIGHEST_DB).map(f64::from)) {
        println!("| {name} | {} | |", threshold(&points));
        curves.push(Curve {
            name: name.to_owned(),
            colour: "#666",
            dashes,
            points,
        });
    }
    Ok(std::fs::write(path, plot::svg(&curves, LIMIT))?)
}

fn colour(name: &str) -> Option<&'static str> {
    PLOTTED
        .iter()
        .find(|plotted| plotted.0 == name)
        .map(|plotted| plotted.1)
}

/// The errors at each level, and the percentage unmarked at the highest level that fails.
fn sweep(kind: usize) -> (Vec<(f64, f64)>, f64) {
    let (mut points, mut unmarked) = (Vec::new(), 0.0);
    for snr_db in (LOWEST_DB..=HIGHEST_DB).map(f64::from) {
        let (name, air) = Air::kinds(snr_db)[kind];
        let score = measure(&air);
        points.push((snr_db, score.error_rate()));
        if score.error_rate() > LIMIT {
            unmarked = 100.0 * score.unmarked_rate();
        } else if colour(name).is_none() || score.error_rate() < plot::LEAST_SHARE {
            break;
        }
    }
    (points, unmarked)
}

fn measure(air: &Air) -> Score {
    let mut score = Score::default();
    // The tests use the lowest seeds.
    for seed in 1_000..1_000 + BROADCASTS {
        let random = &mut Rng::with_seed(seed);
        let sent = traffic::warning(random);
        let heard = traffic::hear(&air.broadcast(&[&sent], random), air.rate, None);
        score.add(&sent, &heard.characters);
    }
    score
}

/// The level at which a curve falls through the limit.
fn threshold(points: &[(f64, f64)]) -> String {
    match points
        .array_windows()
        .rfind(|[under, over]| under.1 > LIMIT && over.1 <= LIMIT)
    {
        Some([under, over]) => {
            let share = (under.1 / LIMIT).ln() / (under.1 / over.1).ln();
            format!("{:.1} dB", under.0 + share * (over.0 - under.0))
        }
        None => "out of range".to_owned(),
    }
}
