//! The one alert state machine, which every output follows.

mod alert;
#[cfg(test)]
mod tests;

use std::time::Duration;

pub use alert::{Alert, AlertClass, AlertKind, AlertState};

use crate::{Alarm, MessageId, Now};

/// How long a bridge panel may quiet a warning.
const SILENCE: Duration = Duration::from_secs(30);
/// A warning sounds again after this, well inside the five minutes allowed.
const ESCALATION: Duration = Duration::from_secs(240);
/// An alarm that is over stays this long, so that each output can tell its listeners so.
const LINGER: Duration = Duration::from_secs(60);
/// The most alarms at once. Only a gateway that nobody attends comes near it.
const MAX_ALARMS: usize = 99;
const MAX_INSTANCE: u32 = 999_999;

/// Why a command about an alert was not carried out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// No such alert is active.
    #[error("no such alert is active")]
    NotActive,
    /// A caution is neither acknowledged nor silenced.
    #[error("a caution lasts as long as its cause")]
    Caution,
}

/// Every alert of the gateway.
#[derive(Debug, Default)]
pub struct Alerts {
    slots: Vec<Slot>,
    last_instance: u32,
}

#[derive(Debug)]
struct Slot {
    alert: Alert,
    /// The part that a condition is about, which tells it from others of its kind.
    part: String,
    /// When it entered its state.
    since: Duration,
    /// When it was raised or last escalated.
    sounded: Duration,
}

impl Slot {
    fn enter(&mut self, state: AlertState, now: Now) {
        self.alert.state = state;
        self.since = now.running;
        self.revise(now);
    }

    fn revise(&mut self, now: Now) {
        self.alert.revision = self.alert.revision % 99 + 1;
        self.alert.changed = now.utc;
    }

    fn raise(&mut self, now: Now) {
        self.alert.escalation = 0;
        self.sounded = now.running;
        match self.alert.class {
            AlertClass::Warning => self.enter(AlertState::Unacknowledged, now),
            AlertClass::Caution => self.enter(AlertState::Active, now),
        }
    }

    fn is_latched(&self) -> bool {
        self.alert.is_latched()
    }
}

impl Alerts {
    /// The alerts after a restart: the `alarms` that [`Alerts::latched`] gave before it sound again.
    pub fn resume(alarms: Vec<Alert>, now: Now) -> Self {
        let last_instance = alarms.iter().map(|alarm| alarm.instance).max().unwrap_or(0);
        let resume = |alert| {
            let mut slot = Slot {
                alert,
                part: String::new(),
                since: now.running,
                sounded: now.running,
            };
            slot.enter(AlertState::Unacknowledged, now);
            slot
        };
        Self {
            slots: alarms.into_iter().map(resume).collect(),
            last_instance,
        }
    }

    /// Latches the alarm for a message. Only [`Alerts::acknowledge`] releases it.
    pub fn raise_alarm(&mut self, alarm: Alarm, message: MessageId, description: &str, now: Now) {
        let kind = AlertKind::from(alarm);
        if let Some(slot) = self.latched_for(&message) {
            slot.alert.kind = slot.alert.kind.min(kind);
            slot.alert.title = slot.alert.kind.title().to_owned();
            return slot.raise(now);
        }
        if self.latched().count() >= MAX_ALARMS {
            self.withdraw_least_alarm(now);
        }
        self.add(kind, "", description, now).alert.message = Some(message);
    }

    /// Gives the alarm of `message`, if it has one, the description that its text now calls for. Returns whether that changed it.
    pub fn describe_alarm(
        &mut self,
        message: &MessageId,
        description: impl FnOnce() -> String,
        now: Now,
    ) -> bool {
        let Some(slot) = self.latched_for(message) else {
            return false;
        };
        let before = std::mem::replace(&mut slot.alert.description, description());
        let changed = before != slot.alert.description;
        if changed {
            slot.revise(now);
        }
        changed
    }

    fn latched_for(&mut self, message: &MessageId) -> Option<&mut Slot> {
        self.slots
            .iter_mut()
            .find(|slot| slot.is_latched() && slot.alert.message.as_ref() == Some(message))
    }

    /// The oldest alarm of the least pressing kind makes room. The others keep the alarm relay closed.
    fn withdraw_least_alarm(&mut self, now: Now) {
        let latched = self.slots.iter_mut().filter(|slot| slot.is_latched());
        if let Some(least) = latched.rev().max_by_key(|slot| slot.alert.kind) {
            least.enter(AlertState::Normal, now);
        }
    }

    /// Says whether the condition `kind` holds for `part`, and if so, why. An alarm is no condition.
    pub fn set_condition(&mut self, kind: AlertKind, part: &str, cause: Option<&str>, now: Now) {
        if kind.is_alarm() {
            return;
        }
        let slot = self
            .slots
            .iter_mut()
            .find(|slot| slot.alert.kind == kind && slot.part == part);
        match (slot, cause) {
            (None, None) => {}
            (None, Some(cause)) => _ = self.add(kind, part, cause, now),
            (Some(slot), Some(cause)) => {
                let reworded = slot.alert.description != cause;
                cause.clone_into(&mut slot.alert.description);
                if matches!(slot.alert.state, AlertState::Normal | AlertState::Rectified) {
                    slot.raise(now);
                } else if reworded {
                    slot.revise(now);
                }
            }
            (Some(slot), None) => match slot.alert.state {
                AlertState::Unacknowledged | AlertState::Silenced => {
                    slot.enter(AlertState::Rectified, now)
                }
                AlertState::Active => slot.enter(AlertState::Normal, now),
                AlertState::Rectified | AlertState::Normal => {}
            },
        }
    }

    fn add(&mut self, kind: AlertKind, part: &str, description: &str, now: Now) -> &mut Slot {
        loop {
            self.last_instance = self.last_instance % MAX_INSTANCE + 1;
            if self
                .slots
                .iter()
                .all(|slot| slot.alert.instance != self.last_instance)
            {
                break;
            }
        }
        let alert = Alert {
            kind,
            identifier: kind.identifier(),
            instance: self.last_instance,
            class: kind.class(),
            state: AlertState::Normal,
            title: kind.title().to_owned(),
            description: description.to_owned(),
            message: None,
            changed: now.utc,
            revision: 0,
            escalation: 0,
        };
        let place = self.slots.len();
        self.slots.push(Slot {
            alert,
            part: part.to_owned(),
            since: now.running,
            sounded: now.running,
        });
        self.slots[place].raise(now);
        &mut self.slots[place]
    }

    /// Acknowledges a warning. The caller sees to it that an alarm's message can be read there.
    pub fn acknowledge(&mut self, instance: u32, now: Now) -> Result<Alert, Refusal> {
        let slot = self.warning(instance)?;
        match slot.alert.state {
            AlertState::Active => {}
            AlertState::Rectified => slot.enter(AlertState::Normal, now),
            _ if slot.alert.kind.is_alarm() => slot.enter(AlertState::Normal, now),
            _ => slot.enter(AlertState::Active, now),
        }
        Ok(slot.alert.clone())
    }

    /// Quiets a warning for 30 s. Asking again does not lengthen that.
    pub fn silence(&mut self, instance: u32, now: Now) -> Result<(), Refusal> {
        let slot = self.warning(instance)?;
        if slot.alert.state == AlertState::Unacknowledged {
            slot.enter(AlertState::Silenced, now);
        }
        Ok(())
    }

    fn warning(&mut self, instance: u32) -> Result<&mut Slot, Refusal> {
        let active = |slot: &&mut Slot| {
            slot.alert.instance == instance && slot.alert.state != AlertState::Normal
        };
        let slot = self
            .slots
            .iter_mut()
            .find(active)
            .ok_or(Refusal::NotActive)?;
        if slot.alert.class == AlertClass::Caution {
            Err(Refusal::Caution)
        } else {
            Ok(slot)
        }
    }

    /// Runs the timers.
    pub fn tick(&mut self, now: Now) {
        let since = |moment| now.running.saturating_sub(moment);
        for slot in &mut self.slots {
            if slot.alert.state == AlertState::Silenced && since(slot.since) >= SILENCE {
                slot.enter(AlertState::Unacknowledged, now);
            }
            if slot.alert.state == AlertState::Unacknowledged && since(slot.sounded) >= ESCALATION {
                slot.alert.escalation = slot.alert.escalation % 9 + 1;
                slot.sounded = now.running;
                slot.revise(now);
            }
        }
        // A condition keeps its slot, and so its instance and its count of revisions.
        self.slots.retain(|slot| {
            !slot.alert.kind.is_alarm() || slot.is_latched() || since(slot.since) < LINGER
        });
    }

    /// Every alert, the most pressing first and then the oldest, with those that are over as `Normal`.
    pub fn all(&self) -> Vec<Alert> {
        let mut alerts: Vec<_> = self.slots.iter().map(|slot| slot.alert.clone()).collect();
        alerts.sort_by_key(|alert| alert.kind);
        alerts
    }

    /// The alarms that hold the alarm relay closed, which must outlast a power cut.
    pub fn latched(&self) -> impl Iterator<Item = &Alert> {
        self.slots
            .iter()
            .filter(|slot| slot.is_latched())
            .map(|slot| &slot.alert)
    }
}
