//! How an output follows the log.

use std::collections::BTreeMap;

use jiff::SignedDuration;
use msi::{MessageId, Priority, State};
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio::time::{Instant, sleep_until};

use crate::gateway::{Gateway, RETRY};
use crate::state::{Page, Step};
use crate::store::{Delivery, Loaded, Store};

/// A message that has waited this long for a slow output, and has ended meanwhile, is not sent.
const STALE: SignedDuration = SignedDuration::from_hours(72);

/// One output's events, the most urgent first, from its durable cursor.
pub struct Feed {
    gateway: Gateway,
    output: String,
    unsaved_too: bool,
    changes: watch::Receiver<()>,
    /// Kept between calls, so that a busy line does not start a slow read of the store over and over.
    loading: Option<Loading>,
    /// The store could not be read, and is left alone until then.
    unreadable_until: Instant,
}

/// A read of the backlog. It is a task, so that it gives up its turn at the store although nobody waits for it.
struct Loading {
    page: Page,
    task: JoinSet<anyhow::Result<Loaded>>,
}

impl Loading {
    fn start(page: Page, gateway: Gateway) -> Self {
        let Page { lane, after, count } = page.clone();
        let read = move |store: &Store| store.deliveries(&lane, after, count);
        let mut task = JoinSet::new();
        task.spawn(async move { gateway.read_store(read).await });
        Self { page, task }
    }
}

impl Gateway {
    /// The feed of one of [`FilterSettings::outputs`](crate::FilterSettings::outputs). While the disk fails, it gives
    /// events that are not stored yet: a distress relay must reach the bridge all the same.
    pub fn feed(&self, output: &str) -> Feed {
        Feed {
            gateway: self.clone(),
            output: output.to_owned(),
            unsaved_too: true,
            changes: self.state().log.subscribe(),
            loading: None,
            unreadable_until: Instant::now(),
        }
    }

    /// How many events `output` has yet to deliver.
    pub fn waiting(&self, output: &str) -> u64 {
        self.state().log.waiting(output)
    }

    /// The priority and revision of each message in force that was passed on to `output`.
    pub fn in_force_for(&self, output: &str) -> BTreeMap<MessageId, (Priority, u32)> {
        let passed = self.pick_in_force(|record| {
            let message = &record.message;
            (record.passed_to(output))
                .then(|| (message.id.clone(), (message.priority, message.revision)))
        });
        passed.into_iter().collect()
    }

    /// Names the log. It changes when the store is lost and `seq` starts again.
    pub fn epoch(&self) -> String {
        self.state().log.epoch().to_owned()
    }
}

impl Feed {
    /// Gives only stored events. An output that shows `seq` needs this, or a power cut could give one number twice.
    pub fn stored_only(self) -> Self {
        Self {
            unsaved_too: false,
            ..self
        }
    }

    /// Waits for the next event. Nothing is lost if the wait is given up. Several may be under way at once.
    pub async fn next(&mut self) -> Delivery {
        self.next_of(Priority::Routine).await
    }

    /// The same for an output that sends one message at a time, such as a serial line. While a message of the
    /// priority `under_way` is being sent, only what may overtake it is given. A stale message is skipped.
    pub async fn next_ahead_of(&mut self, under_way: Option<Priority>) -> Delivery {
        let least = match under_way {
            None => Priority::Routine,
            Some(Priority::Routine | Priority::Safety) => Priority::Urgency,
            Some(Priority::Urgency) => Priority::Distress,
            Some(Priority::Distress) => return std::future::pending().await,
        };
        loop {
            let delivery = self.next_of(least).await;
            if !self.is_stale(&delivery) {
                return delivery;
            }
            self.delivered(&delivery);
        }
    }

    /// Waits for an event of priority `least` or above.
    async fn next_of(&mut self, least: Priority) -> Delivery {
        loop {
            self.changes.mark_unchanged();
            let readable = Instant::now() >= self.unreadable_until;
            let (output, unsaved_too) = (&self.output, self.unsaved_too);
            let step = (self.gateway.state().log).step(output, least, unsaved_too, readable);
            match step {
                Step::Deliver(delivery) => return delivery,
                Step::Load(page) => {
                    self.loading
                        .take_if(|loading| !loading.page.starts_as(&page));
                    let Loading { page, task } = (self.loading)
                        .get_or_insert_with(|| Loading::start(page, self.gateway.clone()));
                    // A disk that hangs on the backlog must not hold up a distress relay that comes meanwhile.
                    tokio::select! {
                        _ = self.changes.changed() => continue,
                        read = task.join_next() => match read {
                            Some(Ok(Ok(loaded))) => self.gateway.state().log.loaded(page, loaded),
                            _ => self.unreadable_until = Instant::now() + RETRY,
                        },
                    }
                    self.loading = None;
                }
                Step::Wait(until) => {
                    let until = until.or((!readable).then_some(self.unreadable_until));
                    tokio::select! {
                        _ = self.changes.changed() => {}
                        () = sleep_until(until.unwrap_or_else(Instant::now)), if until.is_some() => {}
                    }
                }
            }
        }
    }

    /// A display that was off for a month should get today's warnings, not a month of old forecasts first.
    fn is_stale(&self, Delivery { message, .. }: &Delivery) -> bool {
        let not_before = self.gateway.now().not_before;
        // The display may still show what this one cancels.
        let cancels =
            !message.reading.cancels.is_empty() || !message.reading.cancels_navtex.is_empty();
        message.priority < Priority::Urgency
            && !cancels
            && not_before.is_some_and(|now| now.duration_since(message.received) > STALE)
            && (self.gateway.recent(&message.id)).is_none_or(|now| {
                message.state == State::InForce && now.message.state != State::InForce
            })
    }

    /// The event has truly gone out, or is not to. Until this is called, a restart gives it again.
    pub fn delivered(&self, delivery: &Delivery) {
        let lane = (self.output.clone(), delivery.message.priority);
        self.gateway.change(|state, _| {
            if let Some(cursor) = state.log.delivered(&lane, delivery.seq) {
                state.unwritten.put_cursor(lane, cursor);
            }
        });
    }

    /// Gives again whatever has been taken and not delivered, as after a lost connection.
    pub fn rewind(&self) {
        self.gateway.state().log.rewind(&self.output);
    }
}
