//! The times at which a record changes by itself, by [`Now::running`].

use std::time::Duration;

use jiff::SignedDuration;

use super::{DAY, IDENTITY, Record, SIX_WEEKS};
use crate::{Category, Now, Priority, State};

/// How long an announced message waits for its text: the longest EGC message takes less at 4800 baud.
const TEXT_WAIT: Duration = Duration::from_secs(5 * 60);
/// A distress or urgency that goes on is broadcast again well within this.
const PRESSING_AGE: Duration = DAY.saturating_mul(7);
/// Bulletins and some ice reports are weekly.
const OVER_A_WEEK: Duration = DAY.saturating_mul(8);

impl Record {
    /// Whether a [`Tracker`](crate::Tracker) needs it: it is in force, or its identity, number or
    /// cancellations are still remembered, or a clock ended it that may yet prove wrong.
    pub fn is_live(&self, now: Now) -> bool {
        self.live_until().is_none_or(|end| now.running < end)
    }

    /// When it ceases to be live, or `None` while it is in force.
    fn live_until(&self) -> Option<Duration> {
        let reading = &self.message.reading;
        let may_return = self.message.state == State::Expired || self.aged_by_outage;
        if self.is_in_force() {
            None
        } else if reading.reference.is_some() || !reading.cancels.is_empty() || may_return {
            Some(self.last_noted().saturating_add(SIX_WEEKS))
        } else {
            Some(self.forgotten_at())
        }
    }

    /// When it next needs attention. `remembered` is whether its identity still is.
    pub(crate) fn next_deadline(&self, remembered: bool) -> Option<Duration> {
        let deadlines = [
            self.awaits_text()
                .then(|| self.first_heard().saturating_add(TEXT_WAIT)),
            remembered.then(|| self.forgotten_at()),
            self.ages_out_at().filter(|_| self.is_in_force()),
            self.no_longer_heard_at()
                .filter(|_| !self.message.no_longer_heard),
            self.missed_until(),
            self.live_until(),
        ];
        deadlines.into_iter().flatten().min()
    }

    /// When silence ends it. It does not end a warning, nor a message that names its own end.
    pub(crate) fn ages_out_at(&self) -> Option<Duration> {
        let message = &self.message;
        let age = match message.category {
            // What could never be read is only kept to repair a later copy.
            _ if !message.is_legible() => IDENTITY,
            _ if message.reading.expires.is_some() => return None,
            _ if message.priority == Priority::Distress => PRESSING_AGE,
            // Forecasts and gale warnings run for 24 or 36 hours.
            Category::MeteorologicalForecast | Category::MeteorologicalWarning => 2 * DAY,
            _ if message.priority == Priority::Urgency => PRESSING_AGE,
            Category::NoMessages => DAY,
            Category::IceReport => OVER_A_WEEK,
            _ => return None,
        };
        Some(self.last_heard().saturating_add(age))
    }

    /// When a NAVTEX message in force comes to count as no longer heard. A bulletin that lists it puts that off.
    pub(crate) fn no_longer_heard_at(&self) -> Option<Duration> {
        let listed =
            (self.noted > 0).then(|| Duration::from_secs(self.noted).saturating_add(OVER_A_WEEK));
        (self.is_in_force() && self.message.navtex.is_some())
            .then(|| self.forgotten_at().max(listed.unwrap_or_default()))
    }

    /// When a bulletin stops telling of missed warnings. One that came after it may then have left memory again.
    pub(crate) fn missed_until(&self) -> Option<Duration> {
        (!self.unheard.is_empty()).then(|| self.first_heard().saturating_add(SIX_WEEKS))
    }

    /// Whether a later issue takes its place. A gale warning is not: another may be in force beside it.
    pub(crate) fn is_periodic(&self) -> bool {
        use Category::{IceReport, MeteorologicalForecast, NoMessages};
        !self.is_pressing()
            && matches!(
                self.message.category,
                MeteorologicalForecast | IceReport | NoMessages
            )
    }

    pub(crate) fn first_heard(&self) -> Duration {
        Duration::from_secs(self.heard[0])
    }

    pub(crate) fn last_heard(&self) -> Duration {
        Duration::from_secs(self.heard[1])
    }

    pub(crate) fn forgotten_at(&self) -> Duration {
        self.last_heard().saturating_add(IDENTITY)
    }

    /// Whether the clock says that it was last heard well over 72 hours ago, though no second source may have agreed yet.
    /// That is reason enough for it to suppress no alarm.
    pub(crate) fn may_be_forgotten(&self, now: Now) -> bool {
        let heard_for = self.last_heard().saturating_sub(self.first_heard());
        let forgotten = self.dated.and_then(|first| {
            first
                .checked_add(heard_for.saturating_add(IDENTITY + DAY))
                .ok()
        });
        self.date_confirmed
            && !now.confirmed
            && forgotten.is_some_and(|forgotten| forgotten < now.utc)
    }

    /// When it was last heard, listed in a bulletin, or ended.
    pub(crate) fn last_noted(&self) -> Duration {
        Duration::from_secs(self.heard[1].max(self.noted))
    }

    pub(crate) fn note(&mut self, now: Now) {
        self.noted = now.running.as_secs();
    }

    /// Moves what happened to it up to `until` back by `length`.
    pub(crate) fn date_back(&mut self, until: Duration, length: SignedDuration) {
        let times = self
            .heard
            .iter_mut()
            .chain(Some(&mut self.noted).filter(|noted| **noted > 0));
        for time in times.filter(|time| **time <= until.as_secs()) {
            *time = time
                .saturating_add_signed(-length.as_secs())
                .min(until.as_secs());
        }
    }
}
