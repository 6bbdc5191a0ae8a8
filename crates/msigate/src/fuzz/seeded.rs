//! Every target on its seeds and on seeded mutations of them, so that CI needs no fuzzer.

use std::path::{Path, PathBuf};

use fastrand::Rng;

type Target = fn(&[u8]) -> bool;

/// Each has a folder of its name in `fuzz/seeds`, and a file in `fuzz/fuzz_targets`.
const TARGETS: [(&str, Target); 11] = [
    ("bridge", super::bridge),
    ("configuration", super::configuration),
    ("egc", super::egc),
    ("encode", super::encode),
    ("files", super::files),
    ("json", super::json),
    ("navtex", super::navtex),
    ("places", super::places),
    ("reading", super::reading),
    ("requests", super::requests),
    ("sentences", super::sentences),
];

/// For each target. All of them together take some seconds in a debug build.
const MUTATIONS: usize = 400;

fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(
        folder
            .read_dir()
            .unwrap()
            .map(|entry| entry.unwrap().path()),
    );
    paths.sort();
    paths
}

fn mutated(seeds: &[Vec<u8>], random: &mut Rng) -> Vec<u8> {
    let mut input = random.choice(seeds).unwrap().clone();
    for _ in 0..random.usize(1..4) {
        let donor = random.choice(seeds).unwrap();
        let from = random.usize(..donor.len());
        let new = match random.u8(..4) {
            0 => vec![random.u8(..)],
            1 => vec![random.digit(10) as u8; random.usize(1..12)],
            2 => donor[from..donor.len().min(from + random.usize(1..60))].to_vec(),
            _ => Vec::new(),
        };
        let start = random.usize(..=input.len());
        input.splice(start..input.len().min(start + random.usize(..4)), new);
    }
    input
}

#[test]
fn every_parser_understands_its_seeds_and_bears_their_mutations() {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fuzz");
    let folders = entries(&fuzz.join("seeds"));
    assert_eq!(folders.len(), TARGETS.len());
    let mut failures = Vec::new();
    for folder in folders {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let (_, target) = TARGETS.iter().find(|(known, _)| *known == name).unwrap();
        let program = std::fs::read_to_string(fuzz.join(format!("fuzz_targets/{name}.rs")));
        assert!(
            program
                .unwrap()
                .contains(&format!("msigate::fuzz::{name}("))
        );
        let run = |input: &[u8]| std::panic::catch_unwind(|| target(input)).ok();
        let mut seeds = Vec::new();
        for path in entries(&folder) {
            let seed = std::fs::read(&path).unwrap();
            if run(&seed) != Some(true) {
                failures.push(format!("{} is not understood", path.display()));
            }
            seeds.push(seed);
        }
        let mut random = Rng::with_seed(518);
        let mut inputs = (0..MUTATIONS).map(|_| mutated(&seeds, &mut random));
        if let Some(input) = inputs.find(|input| run(input).is_none()) {
            failures.push(format!("{name} fails on b\"{}\"", input.escape_ascii()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
