//! Measures errors against SNR on each simulated channel: `sensitivity PLOT.svg`.
//!
//! It prints the level at which each reaches 4 % errors, and plots some beside the ideal receivers.

#[allow(dead_code)]
#[path = "../../tests/navtex/air.rs"]
mod air;
#[path = "../../tests/navtex/calibration.rs"]
mod calibration;
mod ideal;
mod plot;
#[allow(dead_code)]
#[path = "../../tests/navtex/traffic.rs"]
mod traffic;

use std::error::Error;

use air::Air;
use calibration::Calibration;
use fastrand::Rng;
use plot::Curve;
use traffic::Score;

/// The share of errors under which a copy counts as received (rule N5).
const LIMIT: f64 = 0.04;
/// Broadcasts at each level: about 7,400 characters.
const BROADCASTS: u64 = 32;
const LOWEST_DB: i32 = -15;
const HIGHEST_DB: i32 = 0;
const STRONG_DB: f64 = 15.0;
/// The channels that are plotted, with their colours.
const PLOTTED: [(&str, &str); 5] = [
    ("white noise", "#0b5cad"),
    ("flat fading", "#1a7f45"),
    ("moderate sky", "#c25400"),
    ("poor sky", "#b3206e"),
    ("flutter", "#6a45b8"),
];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("usage: sensitivity PLOT.svg")?;
    let mut curves = Vec::new();
    println!(
        "| Channel | 4 % errors at | Errors at +15 dB | Unmarked | Under 0.8 | 0.8 to 0.99 | Over 0.99 |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|");
    for (kind, (name, strong)) in Air::kinds(STRONG_DB).into_iter().enumerate() {
        let (points, (score, calibration)) = sweep(kind);
        let classes = calibration
            .0
            .map(|class| format!("{} / {:.0}", class.wrong, class.expected));
        println!(
            "| {name} | {} | {:.2} % | {:.1} % | {} |",
            threshold(&points),
            100.0 * measure(&strong).0.error_rate(),
            100.0 * score.unmarked_rate(),
            classes.join(" | "),
        );
        curves.extend(colour(name).map(|colour| Curve {
            name: format!("msigate, {name}"),
            colour,
            dashes: "none",
            points,
        }));
    }
    for (name, dashes, points) in ideal::curves((LOWEST_DB..=HIGHEST_DB).map(f64::from)) {
        println!("{name}: {}", threshold(&points));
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

/// The errors at each level, and the details of the highest level that fails.
fn sweep(kind: usize) -> (Vec<(f64, f64)>, (Score, Calibration)) {
    let (mut points, mut failing) = (Vec::new(), Default::default());
    for snr_db in (LOWEST_DB..=HIGHEST_DB).map(f64::from) {
        let (name, air) = Air::kinds(snr_db)[kind];
        let (score, calibration) = measure(&air);
        points.push((snr_db, score.error_rate()));
        if score.error_rate() > LIMIT {
            failing = (score, calibration);
        } else if colour(name).is_none() || score.error_rate() < plot::LEAST_SHARE {
            break;
        }
    }
    (points, failing)
}

fn measure(air: &Air) -> (Score, Calibration) {
    let (mut score, mut calibration) = (Score::default(), Calibration::default());
    // The tests use the lowest seeds.
    for seed in 1_000..1_000 + BROADCASTS {
        let random = &mut Rng::with_seed(seed);
        let sent = traffic::warning(random);
        let heard = traffic::hear(&air.broadcast(&[&sent], random), air.rate, Some(1_700.0));
        score.add(&sent, &heard.characters);
        for reception in &heard.receptions {
            calibration.add(&sent, &reception.guesses);
        }
    }
    (score, calibration)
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
