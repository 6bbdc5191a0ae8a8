//! The time of a manual fix, as an officer types it.

use std::time::Duration;

use anyhow::{Context, ensure};
use jiff::civil::{DateTime, Time};
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

/// The officer's watch may be this far ahead of the gateway's clock.
const AHEAD: SignedDuration = SignedDuration::from_mins(5);

/// How long before `now` the UTC `typed` was. A time of day is the last such time.
pub(crate) fn age(typed: &str, now: Timestamp) -> anyhow::Result<Duration> {
    let moment = parse(typed, now).with_context(|| {
        format!(
            "cannot read `{typed}` as the time of the fix; give UTC as 14:05 or 2026-03-04 14:05"
        )
    })?;
    let age = now.duration_since(moment);
    ensure!(
        age >= -AHEAD,
        "the time of the fix is in the future: the gateway's clock says {} UTC",
        now.strftime("%Y-%m-%d %H:%M")
    );
    Ok(age.max(SignedDuration::ZERO).unsigned_abs())
}

fn parse(typed: &str, now: Timestamp) -> Option<Timestamp> {
    let typed = typed.trim().to_ascii_uppercase();
    if let Ok(moment) = typed.parse() {
        return Some(moment);
    }
    let bare = typed
        .trim_end_matches("UTC")
        .trim_end_matches('Z')
        .trim_end();
    let dated = [
        "%Y-%m-%d %H:%M",
        "%Y-%m-%dT%H:%M",
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S",
        "%Y-%m-%d %H%M",
    ];
    if let Some(moment) = dated
        .iter()
        .find_map(|format| DateTime::strptime(format, bare).ok())
    {
        return Offset::UTC.to_timestamp(moment).ok();
    }
    let formats = ["%H:%M", "%H:%M:%S", "%H.%M", "%H%M"];
    let time = (formats.iter().filter(|_| bare.len() >= 4))
        .find_map(|format| Time::strptime(format, bare).ok())?;
    let latest = Offset::UTC.to_datetime(now.checked_add(AHEAD).ok()?);
    let date = if time <= latest.time() {
        latest.date()
    } else {
        latest.date().yesterday().ok()?
    };
    Offset::UTC.to_timestamp(date.to_datetime(time)).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn minutes(typed: &str) -> Result<u64, String> {
        let age = age(typed, "2026-03-04T00:30:00Z".parse().unwrap());
        age.map(|age| age.as_secs() / 60)
            .map_err(|error| error.to_string())
    }

    #[test]
    fn a_time_is_read_as_it_is_typed() {
        for typed in [
            "23:40",
            "2340",
            " 2340z",
            "23.40 UTC",
            "2026-03-03 23:40",
            "2026-03-03T23:40Z",
            "2026-03-04T00:40:00+01:00",
        ] {
            assert_eq!(minutes(typed), Ok(50), "{typed}");
        }
        assert_eq!(minutes("00:32"), Ok(0));
    }

    #[test]
    fn a_time_that_is_unclear_or_yet_to_come_is_refused() {
        for typed in ["", "130", "25:00", "04/03/2026 00:10", "noon"] {
            assert!(minutes(typed).unwrap_err().contains("14:05"), "{typed}");
        }
        assert!(minutes("2026-03-04 01:00").unwrap_err().contains("future"));
    }
}
