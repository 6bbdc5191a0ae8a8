//! What was printed, but heard too weakly to be trusted.

use msi::{EventKind, Message, Reception, State};

use crate::bridge::*;

/// `text` under GA12, with the first character of `part` at a certainty of 0.95.
fn doubting(text: &str, part: &str) -> Reception {
    demodulated(navtex("GA12", text), &[(text.find(part).unwrap(), 0.95)])
}

fn is_unconfirmed(message: &Message) -> bool {
    let reading = &message.reading;
    assert_eq!(reading.positions.len(), 1);
    assert_eq!(reading.partial, reading.unconfirmed);
    assert_eq!(message.distance_nm.is_none(), reading.unconfirmed);
    reading.unconfirmed
}

#[test]
fn a_doubtful_position_has_no_distance_until_a_repeat_agrees() {
    let weak = doubting(WRECK, "4-19");
    assert!(Message::of(&weak, Bridge::new().now).reading.unconfirmed);
    for repeat in [
        doubting(WRECK, "27.1"),
        navtex("GA12", WRECK),
        navarea(7, 1, WRECK),
    ] {
        let mut bridge = Bridge::at_sea();
        let wreck = id(&bridge.hear(weak.clone()));
        bridge.restart();
        bridge.sail_to(56.5, 3.2);
        bridge.hear(weak.clone());
        assert!(is_unconfirmed(&bridge.message(&wreck)), "the same audio");
        assert_eq!(kinds(&bridge.hear(repeat)), [EventKind::Improved]);
        assert!(!is_unconfirmed(&bridge.message(&wreck)));
    }
}

#[test]
fn a_repeat_that_disagrees_or_is_cut_before_it_confirms_nothing() {
    let cut = cut_short(navtex("GA12", &WRECK[..WRECK.find("WRECK").unwrap()]));
    for repeat in [doubting(&WRECK.replace("54-", "58-"), "8-19"), cut] {
        let mut bridge = Bridge::at_sea();
        let wreck = id(&bridge.hear(doubting(WRECK, "4-19")));
        assert_eq!(id(&bridge.hear(repeat)), wreck);
        let message = bridge.message(&wreck);
        assert!(message.reading.partial && message.distance_nm.is_none());
    }
}

#[test]
fn the_distance_to_what_is_left_of_damaged_positions_is_not_given() {
    let mut bridge = Bridge::at_sea();
    let buoys = bridge.take(
        "GA12",
        "BUOYS ADRIFT IN 5*-30.0N 003-12.0E AND 61-10.0N 001-00.0E",
    );
    let message = bridge.message(&buoys);
    assert!(message.reading.geometry.is_some() && message.is_position_in_doubt());
    assert_eq!(message.distance_nm, None);
}

#[test]
fn doubt_outlasts_the_transcripts_and_a_new_date() {
    let text = format!("{WRECK}\nCANCEL THIS MSG 051200 UTC MAR 26");
    let unsure = ["4-19", "51200"].map(|part| (text.find(part).unwrap(), 0.95));
    let mut bridge = Bridge::new();
    bridge.now = bridge.now.unconfirmed(bridge.now.utc);
    let wreck = id(&bridge.hear(demodulated(navtex("GA12", &text), &unsure)));
    bridge.wait_hours(80);
    bridge.restart();
    let running = bridge.now.running;
    bridge.now = msi::Now::replaying("2026-03-20T14:00:00Z".parse().unwrap());
    bridge.now.running = running;
    bridge.wait_hours(1);
    let message = bridge.message(&wreck);
    assert!(message.reading.unconfirmed);
    assert_eq!(
        (message.reading.expires, message.state),
        (None, State::InForce)
    );
}

#[test]
fn a_doubtful_header_is_cancelled_only_once_a_repeat_agrees() {
    let mut weak = navtex("GA17", "LIGHT BUOY A UNLIT. WIDE BERTH REQUESTED.");
    weak.header_error_odds = 0.05;
    let mut bridge = Bridge::new();
    let buoy = id(&bridge.hear(weak.clone()));
    bridge.restart();
    bridge.take("GA18", "CANCEL GA17");
    assert_eq!(bridge.state(&buoy), State::InForce);
    bridge.hear(weak);
    assert_eq!(bridge.state(&buoy), State::Cancelled);
}
