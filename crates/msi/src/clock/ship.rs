//! The time by the ship's sentences, which may be stale, frozen, or come from two talkers that differ.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp};

use super::now::{EARLIEST, TOLERANCE, agree, later};

/// A ship gives the time every few seconds. After this long it has stopped doing so.
const SILENT: Duration = Duration::from_secs(3600);
/// A time that disagrees is taken once it has run for this long with no sentence against it.
const RUNS_FOR: SignedDuration = SignedDuration::from_secs(3);
/// A disagreement is remembered for this long after its last sentence.
const CONTESTED: Duration = Duration::from_secs(600);

#[derive(Debug, Clone, Default)]
pub(super) struct ShipClock {
    followed: Option<Followed>,
    /// A time that was not taken: its first sentence, and that carried on to now.
    candidate: Option<(Timestamp, Timestamp)>,
    /// For how much longer the sentences count as disagreeing.
    contested: Duration,
    /// For how much longer one sentence cannot step the time, since one has just done so.
    stepped: Duration,
    /// The last time that was taken.
    last: Option<Timestamp>,
    /// The system's clock is synchronised, so that only a time that agrees with it is followed.
    overruled: bool,
}

#[derive(Debug, Clone)]
struct Followed {
    utc: Timestamp,
    /// How long ago the ship last gave it.
    age: Duration,
    /// How far the system's clock was ahead of it then.
    system_lead: Option<SignedDuration>,
}

impl ShipClock {
    pub(super) fn utc(&self) -> Option<Timestamp> {
        self.followed.as_ref().map(|followed| followed.utc)
    }

    /// Whether a time has lately been given that was not taken.
    pub(super) fn is_contested(&self) -> bool {
        !self.contested.is_zero()
    }

    /// Takes the time of a sentence. If it disagrees with the time so far, it is taken at once only if it `may_step`.
    pub(super) fn report(&mut self, utc: Timestamp, system: Timestamp, may_step: bool) {
        // A talker that has frozen must not hold the time back.
        if utc < EARLIEST || self.last == Some(utc) {
            return;
        }
        let agrees = agree(utc, system) || self.utc().is_some_and(|followed| agree(followed, utc));
        let candidate = self.candidate.filter(|&(_, carried)| agree(carried, utc));
        let has_run = candidate.is_some_and(|(first, _)| utc.duration_since(first) >= RUNS_FOR);
        let steps = may_step && self.stepped.is_zero() && !self.is_contested();
        if agrees || !self.overruled && (has_run || steps) {
            if !agrees {
                (self.contested, self.stepped) = (
                    Duration::ZERO,
                    if self.followed.is_some() {
                        CONTESTED
                    } else {
                        Duration::ZERO
                    },
                );
            }
            (self.candidate, self.last) = (None, Some(utc));
            self.followed = Some(Followed {
                utc,
                age: Duration::ZERO,
                system_lead: None,
            });
        } else {
            self.candidate = candidate.or(Some((utc, utc)));
            self.contested = CONTESTED;
        }
    }

    /// Moves on by `elapsed`, and lets go of the ship's time if the system's clock has become the better one.
    pub(super) fn advance(&mut self, elapsed: Duration, system: Timestamp, is_synchronised: bool) {
        self.overruled = is_synchronised;
        self.contested = self.contested.saturating_sub(elapsed);
        self.stepped = self.stepped.saturating_sub(elapsed);
        self.candidate = (self.candidate).map(|(first, carried)| (first, later(carried, elapsed)));
        self.followed = self.followed.take().and_then(|followed| {
            let (utc, age) = (
                later(followed.utc, elapsed),
                followed.age.saturating_add(elapsed),
            );
            let lead = system.duration_since(utc);
            let first_lead = followed.system_lead.unwrap_or(lead);
            let was_set = system >= EARLIEST && (lead - first_lead).abs() > TOLERANCE;
            let gives_way = match agree(utc, system) {
                true => age >= SILENT,
                false => is_synchronised || was_set && age >= SILENT,
            };
            (!gives_way).then_some(Followed {
                utc,
                age,
                system_lead: Some(first_lead),
            })
        });
    }
}
