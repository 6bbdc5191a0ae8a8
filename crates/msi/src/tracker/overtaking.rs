//! Trying whether something raises the alarm, so that a caller can let it go ahead of other work.

use super::Tracker;
use crate::classify::priority;
use crate::{Changes, EgcHeader, Now, Priority, Reception};

impl Tracker {
    /// If `reception` raises the alarm, gives the tracker as it is after [`receive`](Self::receive), and the changes.
    ///
    /// What is due by the timers, which may be thousands of messages, is left to the next call.
    pub fn try_alarm(&self, reception: &Reception, now: Now) -> Option<(Self, Changes)> {
        if priority(&reception.header, &reception.text) < Priority::Urgency {
            return None;
        }
        self.if_alarming(|copy| copy.receive(reception.clone(), now))
    }

    /// The same for [`announce`](Self::announce).
    pub fn try_announced_alarm(&self, header: &EgcHeader, now: Now) -> Option<(Self, Changes)> {
        self.if_alarming(|copy| copy.announce(header.clone(), now))
    }

    fn if_alarming(&self, change: impl FnOnce(&mut Self) -> Changes) -> Option<(Self, Changes)> {
        let mut copy = self.clone();
        copy.is_overtaking = true;
        let changes = change(&mut copy);
        copy.is_overtaking = false;
        (!changes.alarms.is_empty()).then_some((copy, changes))
    }
}
