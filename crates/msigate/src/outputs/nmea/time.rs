//! Times as a sentence carries them.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

/// `moment` in UTC, unless it comes from a clock that was never set.
pub(super) fn utc(moment: Timestamp) -> Option<DateTime> {
    Some(Offset::UTC.to_datetime(moment)).filter(|utc| utc.year() >= 2020)
}
