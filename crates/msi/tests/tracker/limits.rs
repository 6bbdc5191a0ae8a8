//! The tracker at its stated limits.

use msi::{EventKind, MessageId, Outcome, Reception, State, Tracker};

use crate::bridge::*;

/// `opening`, drawn out to the greatest length. A hundredth of the limit of bytes is about one such.
fn long(opening: &str) -> String {
    // Each has its own filling, or all would be alike enough to be aligned.
    let mut rng = fastrand::Rng::with_seed(
        opening
            .bytes()
            .fold(0, |seed: u64, byte| seed.wrapping_mul(31) ^ u64::from(byte)),
    );
    let filling: String = (0..50).map(|_| rng.uppercase()).collect();
    let mut text = format!("{opening}\n{}", filling.repeat(Reception::MAX_TEXT / 50));
    text.truncate(Reception::MAX_TEXT);
    text
}

/// Floods the tracker with more than it can hold. Gives those of `held` that left memory, in their order.
fn push_out(bridge: &mut Bridge, held: &[&MessageId]) -> Vec<MessageId> {
    let mut gone = Vec::new();
    for number in 0..Tracker::MAX_BYTES / Reception::MAX_TEXT + 5 {
        bridge.hear(navarea(number as u32, 1, &long(&number.to_string())));
        for &id in held {
            if bridge.tracker.get(id).is_none() && !gone.contains(id) {
                gone.push(id.clone());
            }
        }
    }
    gone
}

#[test]
fn at_the_limit_of_records_the_longest_unheard_ages_out() {
    let mut bridge = Bridge::new();
    let oldest = bridge.take("GA02", "BUOY MISSING");
    for number in 1..Tracker::MAX_RECORDS {
        bridge.wait_hours(24);
        bridge.take(
            &format!("KA{:02}", number % 99 + 1),
            &format!("BUOY {number}"),
        );
    }
    assert_eq!(bridge.state(&oldest), State::InForce);
    let changes = bridge.hear(navtex("GD00", MAYDAY));
    assert_eq!(changes.alarms.len(), 1);
    assert_eq!(
        (changes.events[1].kind, &changes.events[1].message.id),
        (EventKind::Expired, &oldest)
    );
    assert_eq!(bridge.state(&oldest), State::AgedOut);
    assert_eq!(
        bridge.tracker.records().count(),
        Tracker::MAX_RECORDS * 99 / 100
    );
}

#[test]
fn room_is_made_by_the_silent_then_the_ended_then_warnings_and_no_flood_moves_the_rest() {
    let mut bridge = Bridge::new();
    let tagged = bridge.take("GA01", "BEACON DESTROYED");
    bridge.call(|tracker, _| tracker.keep(&tagged, true));
    // Two of each kind, since room is made for about two at a time.
    let take = |bridge: &mut Bridge, text: &str| {
        let [first, _] = [1, 2].map(|twin| bridge.take("GA02", &long(&format!("{twin} {text}"))));
        first
    };
    let dated = take(&mut bridge, "WORKS.\nCANCEL THIS MSG 010000 UTC DEC 26.");
    let silent = take(&mut bridge, "BUOYS MISSING.");
    bridge.wait_hours(20 * 24);
    let current = take(&mut bridge, "LIGHTS UNLIT.");
    bridge.wait_hours(24 * 24);
    let distress = bridge.take("GD00", MAYDAY);
    bridge.wait_hours(6 * 24);
    let ended = take(&mut bridge, "CLEARED.\nCANCEL NAVAREA I 8/26 AND THIS MSG.");

    let held = [&tagged, &distress, &current, &dated, &ended, &silent];
    assert_eq!(
        push_out(&mut bridge, &held),
        [silent, ended, dated, current]
    );
    let bytes: usize = (bridge.tracker.records())
        .map(|record| record.message.text.len())
        .sum();
    assert!(bytes <= Tracker::MAX_BYTES);
    assert_eq!(
        [tagged, distress].map(|id| bridge.state(&id)),
        [State::InForce; 2]
    );
}

#[test]
fn the_longest_text_is_known_again() {
    let mut bridge = Bridge::new();
    let outcomes = [(); 2].map(|()| outcome(&bridge.hear(navarea(1, 1, &long(WRECK)))));
    assert_eq!(outcomes, [Outcome::New, Outcome::Repeat]);
}

#[test]
fn past_twelve_other_headers_the_oldest_is_forgotten() {
    let mut bridge = Bridge::new();
    let ids: Vec<_> = (1..=14)
        .map(|sequence| id(&bridge.hear(navarea(sequence, 1, WRECK))))
        .collect();
    let stored = serde_json::to_value(bridge.stored(&ids[13])).unwrap();
    let aliases = stored["aliases"].as_array().unwrap();
    assert_eq!((&ids[13], aliases.len()), (&ids[0], 12));
    assert_eq!(aliases[11]["egc"]["sequence"], 3);
}

#[test]
fn five_versions_are_kept_for_repair_and_none_once_it_is_forgotten() {
    let mut bridge = Bridge::new();
    let ids: Vec<_> = (0..7)
        .map(|rest| bridge.take("GA12", &starred(WRECK, 9, rest)))
        .collect();
    let versions = |bridge: &Bridge| {
        let stored = serde_json::to_value(bridge.stored(&ids[0])).unwrap();
        stored["transcripts"].as_array().map_or(0, Vec::len)
    };
    assert_eq!(versions(&bridge), 5);
    bridge.wait_hours(72);
    assert_eq!(versions(&bridge), 0, "or every start reads them back");
    assert_eq!(bridge.message(&ids[0]).text, WRECK);
}
