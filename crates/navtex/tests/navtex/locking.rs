//! Gaining, losing and regaining a signal.

use fastrand::Rng;
use msi::Reception;
use navtex::{Heard, Modulator, Receiver};

use crate::air::{Air, MARGIN_SECONDS, elements};
use crate::traffic::{Score, hear, warning};

/// Elements in a pair of slots, in the lead-in, and after the last code of a message's text.
const PAIR: usize = 14;
const LEAD_IN: usize = 72 * PAIR;
const SIGN_OFF: usize = 20 * PAIR;

/// What is heard of a warning whose signal `spoil` has changed, and the text that was sent.
fn hear_spoilt(air: &Air, seed: u64, spoil: impl Fn(&mut Vec<f32>)) -> (Heard, String) {
    let random = &mut Rng::with_seed(seed);
    let sent = warning(random);
    let mut signal = air.signal(&elements(&[&sent]), random);
    spoil(&mut signal);
    let heard = hear(&air.disturb(signal, random), air.rate, Some(1_700.0));
    (heard, sent)
}

#[test]
fn a_clean_signal_is_printed_exactly_however_unlikely_its_text() {
    let text = "ZCZC QZ00\nQQQQQQQQQQQQ 111111111111 JXQZ -?:().,'=/+ A1B2\n\n  ZCZ NNN\nNNNN";
    for phasing_seconds in [0.0, 1.0, 10.0] {
        let modulator = Modulator::new(8_000, 1_000.0)
            .unwrap()
            .phasing_seconds(phasing_seconds);
        let audio: Vec<f32> = modulator.emission(&[text, text]).unwrap().collect();
        let heard = hear(&audio, 8_000, None);
        assert_eq!(heard.characters.trim(), format!("{text}\n\n\n{text}"));
        assert_eq!(heard.receptions.iter().filter(|r| r.complete).count(), 2);
    }
}

#[test]
fn the_header_is_kept_without_any_phasing() {
    let air = Air::white(-10.0);
    for seed in 0..8 {
        let silence =
            |signal: &mut Vec<f32>| signal[..air.samples(MARGIN_SECONDS + 10.08)].fill(0.0);
        let (heard, sent) = hear_spoilt(&air, seed, silence);
        let score = Score::of(&sent, &heard.characters);
        assert!(
            heard.characters.contains("ZCZC ") && score.error_rate() < 0.02,
            "{heard:?}"
        );
    }
}

#[test]
fn a_weak_signal_is_read_from_wherever_it_is_joined() {
    let air = Air::white(-11.5);
    let mut score = Score::default();
    for seed in 0..12 {
        let random = &mut Rng::with_seed(seed);
        let sent = warning(random);
        // The first two lines take less than this.
        let joined = air.samples(MARGIN_SECONDS + 12.0 + random.f64());
        let heard = hear(&air.broadcast(&[&sent], random)[joined..], air.rate, None);
        score.add(
            &sent.splitn(3, '\n').last().unwrap()[..40],
            &heard.characters,
        );
        assert!(!heard.receptions[0].complete);
    }
    assert!(score.error_rate() < 0.04, "{score:?}");
}

#[test]
fn a_fade_leaves_marks_in_one_message() {
    for (seed, snr_db, seconds) in [
        (0, -10.0, 1.0),
        (1, -10.0, 5.0),
        (2, -10.0, 12.0),
        (3, 30.0, 12.0),
    ] {
        let air = Air::white(snr_db);
        let fade =
            |signal: &mut Vec<f32>| signal[air.samples(20.0)..][..air.samples(seconds)].fill(0.0);
        let (heard, sent) = hear_spoilt(&air, seed, fade);
        let score = Score::of(&sent, &heard.characters);
        let [reception] = &heard.receptions[..] else {
            panic!("{}", heard.characters);
        };
        let marks = reception.text.matches('*').count() as f64;
        assert!(
            reception.complete && (marks - seconds / 0.14).abs() < 8.0,
            "{marks} in {}",
            reception.text
        );
        assert!(score.unmarked_rate() < 0.015, "{}", reception.text);
    }
}

#[test]
fn samples_that_the_sound_card_drops_cost_a_few_characters() {
    for snr_db in [-8.0, 20.0] {
        let (air, mut total) = (Air::white(snr_db), Score::default());
        for (seed, milliseconds) in (0..).zip([2, 3, 6, 10, 14, 20, 35, 70, 100, 130, 134, 140]) {
            let lost = air.samples(25.0)..air.samples(25.0) + 8 * milliseconds;
            let (heard, sent) = hear_spoilt(&air, seed, |signal| drop(signal.drain(lost.clone())));
            let text = &heard.characters;
            assert!(
                heard.receptions.len() == 1 && heard.receptions[0].complete,
                "{text}"
            );
            total.add(&sent, text);
        }
        assert!(
            total.error_rate() < 0.03 && total.unmarked_rate() < 0.005,
            "{total:?} at {snr_db} dB"
        );
    }
}

#[test]
fn a_touch_of_the_dial_costs_a_few_characters() {
    for snr_db in [-8.0, 10.0] {
        let (air, mut total) = (Air::white(snr_db), Score::default());
        for (seed, hz) in (0..).zip([2.0, -4.0, 7.0, -10.0, 14.0, -14.0, 20.0, -30.0, 50.0]) {
            let sent = warning(&mut Rng::with_seed(seed));
            let [mut signal, moved] = [
                air,
                Air {
                    centre_hz: 1_700.0 + hz,
                    ..air
                },
            ]
            .map(|air| air.signal(&elements(&[&sent]), &mut Rng::with_seed(seed)));
            signal.splice(
                air.samples(25.0)..,
                moved[air.samples(25.0)..].iter().copied(),
            );
            let heard = hear(
                &air.disturb(signal, &mut Rng::with_seed(seed)),
                air.rate,
                None,
            );
            total.add(&sent, &heard.characters);
        }
        assert!(
            total.error_rate() < 0.02 && total.unmarked_rate() < 0.006,
            "{total:?} at {snr_db} dB"
        );
    }
}

#[test]
fn a_lost_signal_ends_its_message_and_the_noise_after_it_prints_nothing() {
    let air = Air::white(-8.0);
    let random = &mut Rng::with_seed(0);
    let sent = warning(random);
    let mut signal = air.signal(&elements(&[&sent])[..LEAD_IN + 100 * PAIR], random);
    signal.resize(signal.len() + air.samples(20.0), 0.0);
    let audio = air.disturb(signal, random);
    let mut receiver = Receiver::new(air.rate, None).unwrap();
    let (during, after) = audio.split_at(air.samples(20.0));
    let mut text = receiver.push(during).characters;
    assert!(receiver.status().locked);
    let heard = receiver.push(after);
    text += &heard.characters;
    assert!(!receiver.status().locked);
    assert!(heard.receptions.len() == 1 && !heard.receptions[0].complete);
    assert!(
        (80..92).contains(&text.len()) && sent.starts_with(&text.trim()[..80]),
        "{text}"
    );
}

#[test]
fn a_station_that_follows_another_at_once_is_heard_whole() {
    let strong = Air::white(0.0);
    for (centre_hz, cut) in [
        (1_700.0, 0),
        (1_730.0, 0),
        (1_702.0, 60 * PAIR),
        (900.0, 60 * PAIR),
    ] {
        let weak = Air {
            centre_hz,
            ..strong
        };
        let random = &mut Rng::with_seed(0);
        let (first, second) = (warning(random), warning(random));
        let sent = elements(&[&first]);
        let mut signal = strong.signal(&sent[..sent.len() - cut], random);
        signal.truncate(signal.len() - strong.samples(MARGIN_SECONDS));
        let later = weak.signal(&elements(&[&second]), random);
        signal.extend(
            later[weak.samples(MARGIN_SECONDS)..]
                .iter()
                .map(|sample| sample * 0.4),
        );
        let heard = hear(&strong.disturb(signal, random), strong.rate, None);
        let complete: Vec<bool> = heard.receptions.iter().map(|r| r.complete).collect();
        assert_eq!(complete, [cut == 0, true], "{}", heard.characters);
        assert!(heard.characters.contains(&second), "{}", heard.characters);
        assert!(
            heard.receptions[0].error_rate() < 0.02,
            "{}",
            heard.characters
        );
    }
}

#[test]
fn a_message_is_delivered_within_three_seconds_of_its_end() {
    let own_line = "ZCZC GA12\nWRECK BUOY MISSING\nNNNN";
    let glued = "ZCZC GA12\nWRECK BUOY MISSING.NNNN";
    // The station signs off, or its carrier drops once the last N has been repeated.
    for (text, unsent) in [(own_line, 0), (own_line, 18), (glued, 0), (glued, 18)] {
        for (seed, snr_db) in [(0, 20.0), (1, -5.0), (2, -10.0)] {
            let (air, random) = (Air::white(snr_db), &mut Rng::with_seed(seed));
            let sent = elements(&[text]);
            let mut signal = air.signal(&sent[..sent.len() - unsent * PAIR], random);
            let end = MARGIN_SECONDS + (sent.len() - SIGN_OFF) as f64 / 100.0;
            signal.resize(air.samples(end + 3.0), 0.0);
            let mut receiver = Receiver::new(air.rate, None).unwrap();
            let heard = receiver.push(&air.disturb(signal, random));
            let is_delivered = heard.receptions.first().is_some_and(|r| r.complete);
            assert!(
                is_delivered,
                "{unsent} at {snr_db} dB: {:?}",
                heard.characters
            );
        }
    }
}

#[test]
fn a_little_phasing_in_mid_message_changes_nothing() {
    let (air, random) = (Air::white(0.0), &mut Rng::with_seed(0));
    let text = "ZCZC GA12\n1234567890123456789012345678901234567890\nNNNN";
    // The DX slots take six pairs of phasing, and the RX slots take them two pairs later.
    let sent = elements(&[text]);
    let (first, repeat): (Vec<_>, Vec<_>) = sent.chunks(PAIR).map(|pair| pair.split_at(7)).unzip();
    let first = [&first[..100], &first[..6], &first[100..]].concat();
    let repeat = [&repeat[..102], &repeat[..6], &repeat[102..]].concat();
    let sent: Vec<bool> = first
        .iter()
        .zip(repeat)
        .flat_map(|(a, b)| [a, b].concat())
        .collect();
    let heard = hear(
        &air.disturb(air.signal(&sent, random), random),
        air.rate,
        None,
    );
    assert_eq!(heard.characters.trim(), text);
    assert!(heard.receptions.len() == 1 && heard.receptions[0].complete);
}

#[test]
fn an_endless_broadcast_is_cut_and_marked_and_nothing_is_lost() {
    let text = "BUOYS ADRIFT ".repeat(Reception::MAX_TEXT / 13 + 3) + "END";
    let modulator = Modulator::new(8_000, 1_700.0).unwrap();
    let message = format!("ZCZC GA12\n{text}\nNNNN");
    let mut audio = modulator.emission(&[&message]).unwrap().peekable();
    let (mut receiver, mut parts) = (Receiver::new(8_000, None).unwrap(), Vec::new());
    while audio.peek().is_some() {
        let block: Vec<f32> = audio.by_ref().take(80_000).collect();
        parts.extend(receiver.push(&block).receptions);
    }
    parts.extend(receiver.finish().receptions);
    let (first, rest) = text.split_at(Reception::MAX_TEXT);
    let heard = parts.iter().map(|part| (&*part.text, part.complete));
    assert!(heard.eq([(first.trim(), false), (rest.trim(), false)]));
}
