//! What holds for any traffic, on seeded random input.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;
use msi::{Address, Changes, EventKind, Guess, MessageId, Priority, Reception, State, Tracker};
use serde_json::json;

use crate::bridge::*;

const TEXTS: [&str; 8] = [
    WRECK,
    MAYDAY,
    "",
    "NAVAREA I 130/26\nCANCEL NAVAREA I 123/26 (GA12) AND THIS MSG.",
    "NAVAREA I 124/26\nGUNNERY.\nCANCEL THIS MSG 091800 UTC MAR 26.",
    "040600 UTC MAR 26\nFORECAST FOR DOGGER. RAIN.",
    "NAVAREA I WARNINGS IN FORCE:\n2026 SERIES: 101, 123.",
    "0000086900\n40:1:31:01:01:00\nÅ CSAT 4-MAR-2026 13:58:51 244545Ж [_____] +++",
];

fn damaged(text: &str, rng: &mut Rng) -> String {
    let rate = [0.0, 0.0, 0.02, 0.2, 0.6][rng.usize(..5)];
    let mut damaged = String::new();
    for character in text.chars() {
        if rng.f32() >= rate {
            damaged.push(character);
        } else {
            damaged.push_str(
                rng.choice([
                    "*", "_", "", "7", "Q", "\n", "É", "[_____]", "\u{fffc}", "\0",
                ])
                .unwrap(),
            );
        }
    }
    damaged
}

fn any_reception(rng: &mut Rng) -> Reception {
    let text = damaged(TEXTS[rng.usize(..TEXTS.len())], rng);
    let mut reception = if rng.bool() {
        navtex(
            rng.choice(["GA12", "GA13", "KE01", "GD00", "KD05", "G*12", "****"])
                .unwrap(),
            &text,
        )
    } else {
        egc(any_call(rng), &text)
    };
    reception.complete = rng.u8(..5) > 0;
    if rng.bool() {
        let certainties = [1.0, 0.999, 0.999, 0.8, 0.3, 0.0, f32::NAN, -1.0];
        let guess = |character| Guess {
            character,
            certainty: rng.choice(certainties).unwrap(),
        };
        reception.guesses = text.chars().map(guess).collect();
    }
    reception
}

fn any_call(rng: &mut Rng) -> msi::EgcHeader {
    let priority = rng.choice([
        Priority::Routine,
        Priority::Safety,
        Priority::Urgency,
        Priority::Distress,
    ]);
    call(
        rng.u32(..6),
        priority.unwrap(),
        "31",
        Address::Area { area: rng.u8(..4) },
    )
}

fn any_step(bridge: &mut Bridge, rng: &mut Rng) -> Changes {
    match rng.u8(..12) {
        0 => bridge.wait_hours(rng.choice([1, 13, 50, 80, 1100]).unwrap()),
        1 => bridge.sail_to(rng.f64() * 30.0 + 30.0, rng.f64() * 30.0 - 15.0),
        2 => bridge.select(
            rng.choice([Tracker::GATEWAY, "printer"]).unwrap(),
            json!({ "stations": rng.choice(["G", "K", "GK"]) }),
        ),
        3 => bridge.restart(),
        4 => bridge.call(|tracker, now| tracker.announce(any_call(rng), now)),
        _ => bridge.hear(any_reception(rng)),
    }
}

#[test]
fn outputs_hear_new_first_alarms_only_rise_and_the_store_keeps_up() {
    for seed in 0..40 {
        let (mut bridge, mut rng) = (Bridge::new(), Rng::with_seed(seed));
        let mut given = HashSet::new();
        let mut alarmed: HashMap<MessageId, Priority> = HashMap::new();
        for _ in 0..60 {
            let changes = any_step(&mut bridge, &mut rng);
            for event in &changes.events {
                for output in &event.outputs {
                    let is_first = given.insert((event.message.id.clone(), output.clone()));
                    assert!(!is_first || event.kind == EventKind::New, "seed {seed}");
                }
            }
            for (id, _) in &changes.alarms {
                let priority = bridge.message(id).priority;
                assert!(
                    alarmed.insert(id.clone(), priority) < Some(priority),
                    "seed {seed}"
                );
            }
            if let Some((id, _)) = &changes.heard {
                let record = bridge.stored(id);
                let is_due = record.passed() && record.message.priority >= Priority::Urgency;
                // The alarm may have been raised by another message of the same incident.
                let loudest = alarmed.values().max();
                assert!(
                    !is_due || loudest >= Some(&record.message.priority),
                    "seed {seed}"
                );
            }
            let mut unread = 0;
            for record in bridge.tracker.records() {
                let stored = bridge.stored(&record.message.id);
                assert_eq!(
                    (&stored.message, stored.passed()),
                    (&record.message, record.passed()),
                    "seed {seed}"
                );
                unread += usize::from(record.passed() && record.message.state == State::InForce);
            }
            assert_eq!(bridge.tracker.unread(), unread, "seed {seed}");
        }
    }
}

#[test]
fn repair_prints_every_character_that_a_copy_had_and_invents_none() {
    for seed in 0..60 {
        let (mut bridge, mut rng) = (Bridge::new(), Rng::with_seed(seed));
        let mut expected = vec!['*'; WRECK.len()];
        let mut ids = HashSet::new();
        for _ in 0..rng.u8(2..=4) {
            let copy: String = WRECK
                .chars()
                .map(|character| if rng.f32() < 0.25 { '*' } else { character })
                .collect();
            for (expected, heard) in expected
                .iter_mut()
                .zip(copy.chars())
                .filter(|&(_, heard)| heard != '*')
            {
                *expected = heard;
            }
            ids.insert(bridge.take("GA12", &copy));
        }
        let texts: Vec<_> = ids.iter().map(|id| bridge.message(id).text).collect();
        assert_eq!(texts, [String::from_iter(expected)], "seed {seed}");
    }
}

#[test]
fn a_sure_figure_that_differs_makes_two_messages_whatever_else_is_in_doubt() {
    let figures: Vec<_> = WRECK.match_indices(|c: char| c.is_ascii_digit()).collect();
    for seed in 0..100 {
        let (mut bridge, mut rng) = (Bridge::new(), Rng::with_seed(seed));
        let &(changed, figure) = rng.choice(&figures).unwrap();
        let mut twin = WRECK.to_owned();
        twin.replace_range(changed..=changed, if figure == "7" { "8" } else { "7" });
        let ids = [WRECK, &twin].map(|text| {
            let doubts: Vec<_> = (0..text.len())
                .filter(|&at| at != changed && rng.f32() < 0.1)
                .map(|at| (at, 0.4))
                .collect();
            id(&bridge.hear(demodulated(navtex("GA12", text), &doubts)))
        });
        assert_ne!(ids[0], ids[1], "seed {seed}");
    }
}

#[test]
fn a_wrong_guess_is_never_printed_over_a_surer_copy() {
    for seed in 0..60 {
        let (mut bridge, mut rng) = (Bridge::new(), Rng::with_seed(seed));
        // At each place at most two of the three copies are wrong, and they know it.
        let sound: Vec<usize> = WRECK.chars().map(|_| rng.usize(..3)).collect();
        let ids = [0, 1, 2].map(|copy| {
            let (mut text, mut doubts) = (WRECK.to_owned(), Vec::new());
            for at in (0..WRECK.len()).filter(|&at| sound[at] != copy) {
                if rng.f32() < 0.08 {
                    text.replace_range(at..=at, &rng.digit(10).to_string());
                    doubts.push((at, 0.2 + 0.6 * rng.f32()));
                }
            }
            id(&bridge.hear(demodulated(navtex("GA12", &text), &doubts)))
        });
        assert_eq!(
            ids.map(|id| bridge.message(&id).text),
            [WRECK; 3],
            "seed {seed}"
        );
    }
}
