//! What it means when the broker has no session for the gateway.
//!
//! A session that has expired takes no retained message with it. One that is gone before its time
//! shows that the broker has lost its data.

use std::time::Duration;

use msigate_net::mqtt::SessionLife;

/// How long a session is taken to last under MQTT 3.1.1, which cannot say. It is the default of AWS and of Azure.
const ASSUMED: Duration = Duration::from_secs(3600);

/// Whether the broker still has what it retained.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Memory {
    Kept,
    /// The session's time was up, so nothing shows either way.
    Likely,
    Lost,
}

impl Memory {
    /// `away` is the time since the last connection, which is unknown after a crash or a power cut.
    pub(super) fn of(has_session: bool, life: SessionLife, away: Option<Duration>) -> Self {
        let life = match life {
            _ if has_session => return Self::Kept,
            SessionLife::Endless => return Self::Lost,
            SessionLife::For(life) => life,
            SessionLife::Unknown => ASSUMED,
        };
        // Brokers count in whole seconds.
        match away {
            Some(away) if away + Duration::from_secs(1) < life => Self::Lost,
            _ => Self::Likely,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_session_that_is_gone_before_its_time_shows_a_loss() {
        let minutes = |count: u64| Duration::from_secs(60 * count);
        for (life, away, memory) in [
            (SessionLife::Endless, None, Memory::Lost),
            (SessionLife::For(minutes(480)), Some(470), Memory::Lost),
            (SessionLife::For(minutes(480)), Some(480), Memory::Likely),
            (SessionLife::For(minutes(480)), None, Memory::Likely),
            (SessionLife::For(Duration::ZERO), Some(0), Memory::Likely),
            (SessionLife::Unknown, Some(5), Memory::Lost),
            (SessionLife::Unknown, Some(61), Memory::Likely),
        ] {
            assert_eq!(Memory::of(false, life, away.map(minutes)), memory);
            assert_eq!(Memory::of(true, life, away.map(minutes)), Memory::Kept);
        }
    }
}
