//! The state of the satellite link, from the signs that a line gives of it.

use std::collections::BTreeSet;
use std::time::Duration;

use iec61162::{Alc, AlertName, Alf, Hbt};

/// How long signs of life may stop before the satellite counts as lost (IEC 61097-16).
const PATIENCE: Duration = Duration::from_secs(60);

/// No interval that a heartbeat declares stretches the patience beyond this.
const MAX_PATIENCE: Duration = Duration::from_secs(600);

/// The alert by which a terminal reports that it has lost the EGC channel.
const LOST_CONNECTION: u32 = 3116;

/// The most instances of that alert that are told apart.
const MAX_INSTANCES: usize = 32;

/// The satellite link, as far as the line shows it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Link {
    /// Heartbeats or bulletin boards are coming, and nothing says that the satellite is lost.
    Up,
    /// A loss-of-sync alert, a failed heartbeat, or signs of life that have stopped for a minute.
    Down,
}

/// Something on the line that bears on the link.
#[derive(Debug)]
pub(crate) enum Sign<'a> {
    BulletinBoard,
    Heartbeat(&'a Hbt),
    Alert(&'a Alf),
    AlertList(&'a Alc),
    /// Time has passed.
    Silence,
}

#[derive(Debug, Default)]
pub(crate) struct LinkMonitor {
    reported: Option<Link>,
    /// When the signs of life that have come run out.
    alive_until: Option<Duration>,
    heartbeat_failed: bool,
    /// The active instances of the alert.
    alerts: BTreeSet<Option<u32>>,
    /// The part of the alert list that is due, and whether the earlier ones named the alert.
    listing: Option<(u16, bool)>,
}

impl LinkMonitor {
    /// Notes a sign, and returns the state if it has changed.
    pub(crate) fn note(&mut self, sign: Sign<'_>, now: Duration) -> Option<Link> {
        match sign {
            Sign::BulletinBoard => self.alive_until = Some(now.saturating_add(PATIENCE)),
            Sign::Heartbeat(beat) => {
                // A terminal that beats once a minute must be allowed to be a little late.
                let interval = beat.interval.unwrap_or_default().min(MAX_PATIENCE);
                let patience = (interval * 3 / 2).clamp(PATIENCE, MAX_PATIENCE);
                self.alive_until = Some(now.saturating_add(patience));
                self.heartbeat_failed = !beat.normal;
            }
            Sign::Alert(alert) => match alert.state.filter(|_| is_loss(&alert.name)) {
                Some(state) if state.is_active() => self.raise(&alert.name),
                Some(_) => _ = self.alerts.remove(&alert.name.instance),
                None => {}
            },
            Sign::AlertList(list) => self.list(list),
            Sign::Silence => {}
        }
        let silent = self.alive_until.is_some_and(|until| now >= until);
        let state = if silent || self.heartbeat_failed || !self.alerts.is_empty() {
            Link::Down
        } else {
            self.alive_until.map(|_| Link::Up).or(self.reported)?;
            Link::Up
        };
        (self.reported.replace(state) != Some(state)).then_some(state)
    }

    fn raise(&mut self, name: &AlertName) {
        if self.alerts.len() < MAX_INSTANCES {
            self.alerts.insert(name.instance);
        }
    }

    /// Only a list of which every part was heard can tell that the alert is over.
    fn list(&mut self, list: &Alc) {
        let mut named = false;
        for (name, _) in list.alerts.iter().filter(|(name, _)| is_loss(name)) {
            self.raise(name);
            named = true;
        }
        let so_far = match self.listing.take() {
            _ if list.part.number == 1 => named,
            Some((due, earlier)) if due == list.part.number => earlier || named,
            _ => return,
        };
        if list.part.number < list.part.total {
            self.listing = Some((list.part.number + 1, so_far));
        } else if !so_far {
            self.alerts.clear();
        }
    }
}

fn is_loss(name: &AlertName) -> bool {
    name.identifier == LOST_CONNECTION && name.manufacturer.is_none()
}
