//! How an output follows the log.

use std::collections::BTreeMap;

use futures_util::future::BoxFuture;
use msi::{MessageId, Priority};
use tokio::sync::watch;
use tokio::time::{Instant, sleep_until};

use super::log::{Page, Step};
use super::{Delivery, Gateway, RETRY};
use crate::store::Store;

type Loading = BoxFuture<'static, anyhow::Result<Vec<Delivery>>>;

/// One output's events, the most urgent first, from its durable cursor.
pub(crate) struct Feed {
    gateway: Gateway,
    output: String,
    unsaved_too: bool,
    news: watch::Receiver<()>,
    /// The store could not be read, and is left alone until then.
    unreadable_until: Instant,
}

impl Gateway {
    /// The feed of an output that the configuration names. While the disk fails, it gives events
    /// that are not stored yet: a distress relay must reach the bridge all the same.
    pub(crate) fn feed(&self, output: &str) -> Feed {
        let news = self.core().log.news.subscribe();
        Feed {
            gateway: self.clone(),
            output: output.to_owned(),
            unsaved_too: true,
            news,
            unreadable_until: Instant::now(),
        }
    }

    /// How many events `output` has yet to deliver.
    pub(crate) fn waiting(&self, output: &str) -> u64 {
        self.core().log.waiting(output)
    }

    /// The priority and revision of each message in force that was passed on to `output`.
    pub(crate) fn in_force_for(&self, output: &str) -> BTreeMap<MessageId, (Priority, u32)> {
        let passed = self.pick_in_force(|record| {
            let message = &record.message;
            (record.passed_to(output))
                .then(|| (message.id.clone(), (message.priority, message.revision)))
        });
        passed.into_iter().collect()
    }

    /// Names the log. It changes when the store is lost and `seq` starts again.
    pub(crate) fn epoch(&self) -> String {
        self.core().epoch.clone()
    }
}

impl Feed {
    /// Gives only stored events. An output that shows `seq` needs this, or a power cut could give one number twice.
    pub(crate) fn stored_only(self) -> Self {
        Self {
            unsaved_too: false,
            ..self
        }
    }

    /// Waits for the next event. Nothing is lost if the wait is given up. Several may be under way at once.
    pub(crate) async fn next(&mut self) -> Delivery {
        self.next_of(Priority::Routine).await
    }

    /// The same, for the events of priority `least` and above.
    pub(super) async fn next_of(&mut self, least: Priority) -> Delivery {
        let mut loading: Option<(Page, Loading)> = None;
        loop {
            self.news.mark_unchanged();
            let readable = Instant::now() >= self.unreadable_until;
            let (output, unsaved_too) = (&self.output, self.unsaved_too);
            let step = (self.gateway.core().log).step(output, least, unsaved_too, readable);
            match step {
                Step::Deliver(delivery) => return delivery,
                Step::Load(page) => {
                    loading.take_if(|(asked, _)| !asked.starts_as(&page));
                    let (page, deliveries) =
                        loading.get_or_insert_with(|| (page.clone(), self.load(page)));
                    // A disk that hangs on the backlog must not hold up a distress relay that comes meanwhile.
                    tokio::select! {
                        _ = self.news.changed() => continue,
                        deliveries = deliveries => match deliveries {
                            Ok(deliveries) => self.gateway.core().log.loaded(page, deliveries),
                            Err(_) => self.unreadable_until = Instant::now() + RETRY,
                        },
                    }
                    loading = None;
                }
                Step::Wait(until) => {
                    let until = until.or((!readable).then_some(self.unreadable_until));
                    tokio::select! {
                        _ = self.news.changed() => {}
                        () = sleep_until(until.unwrap_or_else(Instant::now)), if until.is_some() => {}
                    }
                }
            }
        }
    }

    fn load(&self, Page { lane, after, count }: Page) -> Loading {
        let gateway = self.gateway.clone();
        Box::pin(async move {
            let read = move |store: &Store| store.deliveries(&lane, after, count);
            gateway.read_store(read).await
        })
    }

    /// The event has truly gone out, or is not to. Until this is called, a restart gives it again.
    pub(crate) fn delivered(&self, delivery: &Delivery) {
        let lane = (self.output.clone(), delivery.message.priority);
        self.gateway.change(|core, _| {
            if let Some(cursor) = core.log.delivered(&lane, delivery.seq) {
                core.unwritten.cursors.insert(lane, cursor);
            }
        });
    }

    /// Gives again whatever has been taken and not delivered, as after a lost connection.
    pub(crate) fn rewind(&self) {
        self.gateway.core().log.rewind(&self.output);
    }
}
