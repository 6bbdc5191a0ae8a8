//! The event log as memory sees it: what each output has waiting, and where.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

use msi::{Event, Priority, Tracker};
use tokio::sync::watch;
use tokio::time::Instant;

use crate::store::{Backlog, Delivery, Lane, Loaded, LoggedEvent};

/// The most events of one lane that wait in memory. The rest wait in the store alone.
const WINDOW: usize = 64;
/// How long an event waits for the disk before an output that may do so sends it unsaved.
const GRACE: Duration = Duration::from_millis(500);
const MOST_URGENT_FIRST: [Priority; 4] = [
    Priority::Distress,
    Priority::Urgency,
    Priority::Safety,
    Priority::Routine,
];

#[derive(Default)]
pub(crate) struct EventLog {
    lanes: BTreeMap<Lane, Queue>,
    last_seq: BTreeMap<String, u64>,
    /// Names this log, so that a listener can tell that `seq` has started again with a new store.
    epoch: String,
    changes: watch::Sender<()>,
}

/// One lane's events beyond its cursor, the oldest first: `ready`, then `on_disk`, then `unsaved`.
#[derive(Default)]
struct Queue {
    ready: VecDeque<(Delivery, Progress)>,
    /// The `seq` of the last event that has been in `ready`.
    last_ready: u64,
    on_disk: u64,
    unsaved: VecDeque<(Delivery, Instant)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Waiting,
    Taken,
    Delivered,
}

/// What an output is to do next.
#[derive(Debug, PartialEq)]
pub(crate) enum Step {
    Deliver(Delivery),
    /// Read these from the store, and give them to [`EventLog::loaded`].
    Load(Page),
    /// Wait for a change, or until then.
    Wait(Option<Instant>),
}

/// The `count` events of a lane that follow the `seq` in `after`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Page {
    pub(crate) lane: Lane,
    pub(crate) after: u64,
    pub(crate) count: u32,
}

impl Page {
    pub(crate) fn starts_as(&self, other: &Self) -> bool {
        self.lane == other.lane && self.after == other.after
    }
}

impl Queue {
    fn make_ready(&mut self, delivery: Delivery) {
        self.last_ready = delivery.seq;
        self.ready.push_back((delivery, Progress::Waiting));
    }

    fn take(&mut self) -> Option<Delivery> {
        let (delivery, progress) = self
            .ready
            .iter_mut()
            .find(|(_, progress)| *progress == Progress::Waiting)?;
        *progress = Progress::Taken;
        Some(delivery.clone())
    }
}

impl EventLog {
    pub(crate) fn resume(backlogs: &BTreeMap<Lane, Backlog>, epoch: Option<String>) -> Self {
        let mut log = Self {
            epoch: epoch.unwrap_or_else(|| format!("{:08x}", fastrand::u32(..))),
            ..Self::default()
        };
        for (lane, backlog) in backlogs {
            log.lanes.insert(
                lane.clone(),
                Queue {
                    last_ready: backlog.cursor,
                    on_disk: backlog.waiting,
                    ..Queue::default()
                },
            );
            let last = log.last_seq.entry(lane.0.clone()).or_default();
            *last = backlog.last.max(*last);
        }
        log
    }

    pub(crate) fn epoch(&self) -> &str {
        &self.epoch
    }

    pub(crate) fn subscribe(&self) -> watch::Receiver<()> {
        self.changes.subscribe()
    }

    /// Numbers an event for each of its outputs. The gateway's own follows memory, not the log.
    pub(crate) fn append(
        &mut self,
        Event {
            kind,
            message,
            outputs,
            ..
        }: Event,
    ) -> Option<LoggedEvent> {
        let mut logged = LoggedEvent {
            kind,
            message: Arc::new(message),
            addressees: Vec::new(),
        };
        for output in outputs
            .into_iter()
            .filter(|output| output != Tracker::GATEWAY)
        {
            let seq = self.last_seq.entry(output.clone()).or_default();
            *seq += 1;
            let delivery = Delivery {
                seq: *seq,
                kind,
                message: logged.message.clone(),
            };
            let queue = self
                .lanes
                .entry((output.clone(), logged.message.priority))
                .or_default();
            queue.unsaved.push_back((delivery, Instant::now()));
            logged.addressees.push((output, *seq));
        }
        self.changes.send_replace(());
        (!logged.addressees.is_empty()).then_some(logged)
    }

    /// `events` are now in the store.
    pub(crate) fn committed(&mut self, events: &[LoggedEvent]) {
        self.take_unsaved(events, |queue, delivery| match queue.on_disk {
            0 if queue.ready.len() < WINDOW => queue.make_ready(delivery),
            _ => queue.on_disk += 1,
        });
    }

    /// `events` will never be in the store.
    pub(crate) fn forget(&mut self, events: &[LoggedEvent]) {
        self.take_unsaved(events, |_, _| {});
    }

    fn take_unsaved(&mut self, events: &[LoggedEvent], mut then: impl FnMut(&mut Queue, Delivery)) {
        for event in events {
            for (output, seq) in &event.addressees {
                let Some(queue) = self
                    .lanes
                    .get_mut(&(output.clone(), event.message.priority))
                else {
                    continue;
                };
                let place = queue
                    .unsaved
                    .iter()
                    .position(|(delivery, _)| delivery.seq == *seq);
                if let Some((delivery, _)) = place.and_then(|place| queue.unsaved.remove(place)) {
                    then(queue, delivery);
                }
            }
            self.changes.send_replace(());
        }
    }

    /// What a new store must know to go on counting: for each lane, a `seq` up to which nothing waits.
    pub(crate) fn cursors(&self) -> BTreeMap<Lane, u64> {
        let cursor = |(lane, queue): (&Lane, &Queue)| {
            let first = queue
                .ready
                .front()
                .map(|(delivery, _)| delivery.seq.saturating_sub(1));
            (lane.clone(), first.unwrap_or(queue.last_ready))
        };
        self.lanes.iter().map(cursor).collect()
    }

    /// Every output that has ever had an event.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = &String> {
        self.last_seq.keys()
    }

    /// Drops all that waits for `output`, and returns its cursors as they then are.
    pub(crate) fn release(&mut self, output: &str) -> Vec<(Lane, u64)> {
        let last = self.last_seq.get(output).copied().unwrap_or_default();
        let lanes = self
            .lanes
            .iter_mut()
            .filter(|((name, _), _)| name == output);
        let emptied = |(lane, queue): (&Lane, &mut Queue)| {
            *queue = Queue {
                last_ready: last,
                ..Queue::default()
            };
            (lane.clone(), last)
        };
        lanes.map(emptied).collect()
    }

    /// The next step of `output`, which is given events that the disk is slow to take only if `unsaved_too`.
    pub(crate) fn step(
        &mut self,
        output: &str,
        least: Priority,
        unsaved_too: bool,
        store_readable: bool,
    ) -> Step {
        for priority in MOST_URGENT_FIRST
            .into_iter()
            .filter(|&priority| priority >= least)
        {
            let lane = (output.to_owned(), priority);
            let Some(queue) = self.lanes.get_mut(&lane) else {
                continue;
            };
            if let Some(delivery) = queue.take() {
                return Step::Deliver(delivery);
            }
            if queue.on_disk > 0 {
                if store_readable {
                    return Step::Load(Page {
                        lane,
                        after: queue.last_ready,
                        count: queue.on_disk.min(WINDOW as u64) as u32,
                    });
                }
                continue;
            }
            let Some(due) = queue.unsaved.front().map(|(_, since)| *since + GRACE) else {
                continue;
            };
            if Instant::now() < due {
                return Step::Wait(Some(due));
            }
            if let Some((delivery, _)) = queue.unsaved.pop_front_if(|_| unsaved_too) {
                queue.make_ready(delivery);
                return self.step(output, least, unsaved_too, store_readable);
            }
        }
        Step::Wait(None)
    }

    pub(crate) fn loaded(&mut self, page: &Page, Loaded { deliveries, last }: Loaded) {
        let queue = self.lanes.get_mut(&page.lane);
        if let Some(queue) = queue.filter(|queue| queue.on_disk > 0) {
            queue.on_disk = queue.on_disk.saturating_sub(page.count.into());
            deliveries
                .into_iter()
                .for_each(|delivery| queue.make_ready(delivery));
            queue.last_ready = queue.last_ready.max(last);
        }
    }

    /// Returns the lane's cursor if it has moved. It never passes an event that is still under way.
    pub(crate) fn delivered(&mut self, lane: &Lane, seq: u64) -> Option<u64> {
        let ready = &mut self.lanes.get_mut(lane)?.ready;
        ready
            .iter_mut()
            .find(|(delivery, _)| delivery.seq == seq)?
            .1 = Progress::Delivered;
        let passed = std::iter::from_fn(|| {
            ready.pop_front_if(|(_, progress)| *progress == Progress::Delivered)
        });
        passed.last().map(|(delivery, _)| delivery.seq)
    }

    /// What `output` has taken but not delivered waits again.
    pub(crate) fn rewind(&mut self, output: &str) {
        let queues = self
            .lanes
            .iter_mut()
            .filter(|((name, _), _)| name == output);
        for (_, progress) in queues.flat_map(|(_, queue)| &mut queue.ready) {
            if *progress == Progress::Taken {
                *progress = Progress::Waiting;
            }
        }
    }

    /// How many events `output` has yet to deliver.
    pub(crate) fn waiting(&self, output: &str) -> u64 {
        let queues = self.lanes.iter().filter(|((name, _), _)| name == output);
        queues
            .map(|(_, queue)| queue.on_disk + (queue.ready.len() + queue.unsaved.len()) as u64)
            .sum()
    }
}
