//! A change to the tracker, as a value that can wait for its turn.

use std::collections::BTreeMap;

use msi::{
    Changes, EgcHeader, Fix, MessageId, Now, Outage, Outcome, Reception, Route, Selection,
    Stations, Tracker,
};
use msigate_api::{Entry, StoredReception};

/// One call to the tracker.
pub(crate) enum Action {
    Receive(Box<StoredReception>),
    Announce(Box<EgcHeader>),
    Tick,
    SetFix(Fix),
    SetRoute(Option<Route>),
    SetSelections(BTreeMap<String, Selection>),
    SetStations(Stations),
    CountOutage(Outage),
    MarkRead(MessageId),
    Keep(MessageId, bool),
    ForgetOutput(String),
}

pub(crate) struct Job {
    pub(super) number: u64,
    pub(super) action: Action,
    /// When it was asked for.
    pub(super) now: Now,
}

/// What a job has brought about.
pub(crate) struct Done {
    pub(super) changes: Changes,
    pub(super) heard: Option<Heard>,
}

/// A reception, and what became of it.
pub(super) struct Heard {
    pub(super) id: MessageId,
    pub(super) outcome: Outcome,
    pub(super) entry: Option<Entry>,
    pub(super) copy: StoredReception,
}

impl Action {
    pub(super) fn reception(&self) -> Option<&Reception> {
        match self {
            Self::Receive(copy) => Some(&copy.reception),
            _ => None,
        }
    }

    /// Whether it makes an `earlier` one needless, if nothing was heard between them.
    pub(super) fn replaces(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Tick, Self::Tick)
            | (Self::SetFix(_), Self::SetFix(_))
            | (Self::SetSelections(_), Self::SetSelections(_)) => true,
            (Self::MarkRead(id), Self::MarkRead(other))
            | (Self::Keep(id, _), Self::Keep(other, _)) => id == other,
            _ => false,
        }
    }
}

impl Job {
    pub(crate) fn run(&self, tracker: &mut Tracker) -> Done {
        let now = self.now;
        let changes = match &self.action {
            Action::Receive(copy) => tracker.receive(copy.reception.clone(), now),
            Action::Announce(header) => tracker.announce(EgcHeader::clone(header), now),
            Action::Tick => tracker.tick(now),
            Action::SetFix(fix) => tracker.set_fix(*fix, now),
            Action::SetRoute(route) => tracker.set_route(route.clone(), now),
            Action::SetSelections(selections) => tracker.set_selections(selections.clone(), now),
            Action::SetStations(stations) => {
                tracker.set_stations(stations.clone());
                Changes::default()
            }
            Action::CountOutage(outage) => tracker.count_outage(*outage, now),
            Action::MarkRead(id) => tracker.mark_read(id),
            Action::Keep(id, kept) => tracker.keep(id, *kept),
            Action::ForgetOutput(output) => tracker.forget_output(output),
        };
        self.done(tracker, changes)
    }

    /// If it is a message that raises the alarm, gives the tracker as it is after it.
    pub(crate) fn try_alarm(&self, tracker: &Tracker) -> Option<(Tracker, Done)> {
        let (tracker, changes) = match &self.action {
            Action::Receive(copy) => tracker.try_alarm(&copy.reception, self.now)?,
            Action::Announce(header) => tracker.try_announced_alarm(header, self.now)?,
            _ => return None,
        };
        let done = self.done(&tracker, changes);
        Some((tracker, done))
    }

    fn done(&self, tracker: &Tracker, mut changes: Changes) -> Done {
        let heard = match (&self.action, changes.heard.take()) {
            (Action::Receive(copy), Some((id, outcome))) => Some(Heard {
                entry: tracker.get(&id).map(Entry::from),
                id,
                outcome,
                copy: StoredReception::clone(copy),
            }),
            _ => None,
        };
        Done { changes, heard }
    }
}
