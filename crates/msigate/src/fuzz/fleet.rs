//! The broker's part of the fuzz target of JSON.

use msigate_api::terminal::{json, printable};
use msigate_shore::{Dated, Fleet, News};
use tokio::time::Instant;

/// Each line is a topic, a space and a payload.
pub(super) fn publications(input: &[u8]) -> bool {
    let (mut fleet, now) = (Fleet::default(), Instant::now());
    let mut told = Vec::new();
    for line in input.split(|&byte| byte == b'\n') {
        let mut parts = line.splitn(2, |&byte| byte == b' ');
        let topic = String::from_utf8_lossy(parts.next().unwrap_or_default());
        told.extend(fleet.take(&topic, parts.next().unwrap_or_default(), now));
        told.extend(fleet.gathered());
    }
    told.extend(fleet.gaps(now + Fleet::GAP_DELAY));
    assert_eq!(
        fleet.gaps(now + Fleet::GAP_DELAY),
        [],
        "a gap is told of once"
    );
    told.push(fleet.summary(true));
    let understood = !told
        .iter()
        .any(|news| matches!(news, News::Unreadable { .. }));
    for news in told.into_iter().map(Dated::now) {
        let shown = printable(&news.to_string());
        assert!(
            shown.lines().skip(1).all(|line| line.starts_with(' ')),
            "a ship's text passes for ours: {shown}"
        );
        assert!(!json(&news).unwrap().contains(char::is_control));
    }
    understood
}
