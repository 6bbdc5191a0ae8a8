use fastrand::Rng;

use super::*;
use crate::code::Case;

const WRECK: &str = "ZCZC GA12\nNAV WARN 318/26\nNORTH SEA. DOGGER BANK.\nWRECK WITH 12 METRES IN \
    54-19.5N 003-27.1E.\nLIGHT BUOY LAID IN 54-20.8N 003-26.4E.\nWIDE BERTH REQUESTED.\nNNNN";
const TOO_UNLIKELY: f32 = 0.002;

fn codes(text: &str) -> Vec<Code> {
    let (mut codes, mut case) = (Vec::new(), Case::Letters);
    for character in text.chars() {
        match code::find(character) {
            _ if character == ' ' => codes.push(code::SPACE),
            None => codes.extend([code::CARRIAGE_RETURN, code::LINE_FEED]),
            Some((code, wanted)) => {
                codes
                    .extend((std::mem::replace(&mut case, wanted) != wanted).then(|| case.shift()));
                codes.push(code);
            }
        }
    }
    codes
}

/// `text` through a channel in which the code that was sent stands `lead` deviations above the others.
fn heard(text: &str, lead: f32, random: &mut Rng) -> Pool {
    let mut copy = SoftCopy::default();
    copy.opens = text.starts_with("ZCZC");
    for sent in codes(text) {
        copy.push(&std::array::from_fn(|code| {
            let noise = (0..12).map(|_| random.f32()).sum::<f32>() - 6.0;
            (lead * (noise + lead * f32::from(code == sent))).exp()
        }));
    }
    Pool::new(copy)
}

fn shown(joined: &Joined) -> String {
    joined.text.iter().map(Decoded::shown).collect()
}

fn pooled(texts: &[&str], lead: f32, seed: u64) -> Result<Joined, Refusal> {
    let random = &mut Rng::with_seed(seed);
    let first = heard(texts[0], lead, random);
    let second = first.join(&heard(texts[1], lead, random), TOO_UNLIKELY);
    texts[2..].iter().fold(second, |joined, text| {
        (joined?.pool).join(&heard(text, lead, random), TOO_UNLIKELY)
    })
}

#[test]
fn copies_that_are_each_half_wrong_give_the_text_wherever_they_begin_and_end() {
    let texts = [&WRECK[26..], &WRECK[..140], WRECK, &WRECK[10..]].repeat(2);
    assert_eq!(shown(&pooled(&texts, 2.3, 0).unwrap()), WRECK);
}

#[test]
fn a_pool_keeps_eight_copies_and_counts_the_same_audio_once() {
    let joined = pooled(&[WRECK; 12], 2.3, 1).unwrap();
    assert_eq!(joined.pool.copies.len(), MOST_COPIES);
    let copy = heard(WRECK, 3.0, &mut Rng::with_seed(2));
    assert_eq!(copy.join(&copy, TOO_UNLIKELY).unwrap().pool, copy);
}

#[test]
fn other_figures_other_words_and_a_shared_line_are_refused() {
    let refusal = |one: &str, other: &str| pooled(&[one, other], 5.0, 3).err();
    let moved = WRECK.replace("19.5", "48.2");
    assert_eq!(refusal(WRECK, &moved), Some(Refusal::OtherFigures));
    for other in [
        WRECK.replace("NORTH SEA. ", "NORTH SEA.  "),
        WRECK.replace("GA12", "TA47"),
        "GALE WARNING. SOUTHWEST SEVERE GALE EXPECTED SOON IN FISHER".to_owned(),
    ] {
        assert_eq!(refusal(WRECK, &other), Some(Refusal::Unlike), "{other}");
    }
    let (head, tail) = (
        &WRECK[..49],
        "NORTH SEA. DOGGER BANK.\nRIG ADRIFT NEAR THE TAIL END",
    );
    assert_eq!(refusal(head, tail), Some(Refusal::Unlike));
}

#[test]
fn twins_that_noise_lets_into_one_pool_make_no_sure_text_that_neither_has() {
    let twin = WRECK.replace("19.5", "49.5").replace("26.4", "26.7");
    let mut mixed = 0;
    for seed in 0..40 {
        let Ok(joined) = pooled(&[WRECK, &twin].repeat(3), 2.0, seed) else {
            continue;
        };
        mixed += 1;
        let sure = |decoded: &Decoded| match decoded.certainty {
            0.995.. => decoded.character,
            _ => '*',
        };
        let text: String = joined.text.iter().map(sure).collect();
        for (one, other) in [("19.5", "26.7"), ("49.5", "26.4")] {
            assert!(!(text.contains(one) && text.contains(other)), "{text}");
        }
    }
    assert!(mixed >= 10, "{mixed}");
}
