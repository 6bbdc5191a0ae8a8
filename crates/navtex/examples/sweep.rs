//! Tries random sky paths against a plain decoder: `sweep [hard] [FIRST_SEED [PATHS]]`.
//!
//! It prints the errors at each level, and the path on which the receiver did worst.

#[allow(dead_code)]
#[path = "../tests/navtex/air.rs"]
mod air;
#[path = "../tests/navtex/plain.rs"]
mod plain;
#[allow(dead_code)]
#[path = "../tests/navtex/traffic.rs"]
mod traffic;

use std::error::Error;

use air::Air;
use plain::Trial;

const LEVELS_DB: [f64; 4] = [-5.0, 5.0, 15.0, 40.0];
/// A difference of one or two characters in a warning is chance.
const MARGIN: f64 = 0.01;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1).peekable();
    let path = match arguments.next_if_eq("hard") {
        Some(_) => Air::hard,
        None => Air::random,
    };
    let mut arguments = arguments.map(|number| number.parse::<u64>());
    let first = arguments.next().transpose()?.unwrap_or(1_000);
    let paths = arguments.next().transpose()?.unwrap_or(200);
    let mut weaker = Vec::new();
    let mut worst = String::new();
    println!(
        "| SNR | Errors | Plain decoder | Worst path | Paths behind the plain decoder | Paths worse than at the level before |"
    );
    println!("|--:|--:|--:|--:|--:|--:|");
    for snr_db in LEVELS_DB {
        let trials: Vec<Trial> = (first..first + paths)
            .map(|seed| Trial::new(path, seed, snr_db))
            .collect();
        let percent =
            |of: fn(&Trial) -> f64| 100.0 * trials.iter().map(of).sum::<f64>() / paths as f64;
        let behind = trials
            .iter()
            .filter(|trial| trial.ours > trial.plain + MARGIN);
        let worse = (trials.iter().zip(&weaker))
            .filter(|(now, before): &(&Trial, &Trial)| now.ours > before.ours + MARGIN);
        let (seed, trial) = ((first..).zip(&trials))
            .max_by(|a, b| a.1.ours.total_cmp(&b.1.ours))
            .ok_or("no paths to try")?;
        println!(
            "| {snr_db:+} dB | {:.3} % | {:.2} % | {:.1} % | {} | {} |",
            percent(|trial| trial.ours),
            percent(|trial| trial.plain),
            100.0 * trial.ours,
            behind.count(),
            worse.count(),
        );
        worst += &format!("\nseed {seed}: {trial:.3?}");
        weaker = trials;
    }
    println!("{worst}");
    Ok(())
}
