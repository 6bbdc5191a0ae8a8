//! How an output that sends one message at a time follows the log.

use futures_util::future::BoxFuture;
use jiff::SignedDuration;
use msi::{Priority, State};

use super::{Delivery, Gateway};

/// A message that has waited this long for its output, and has ended meanwhile, is not sent.
const STALE: SignedDuration = SignedDuration::from_hours(72);

/// A feed that leaves the backlog in the log while a message is under way, and gives only what may overtake it.
pub(crate) struct Intake {
    gateway: Gateway,
    output: String,
    /// Kept between calls, so that a busy line does not start a slow read of the store over and over.
    taking: Option<(Priority, BoxFuture<'static, Delivery>)>,
}

impl Gateway {
    pub(crate) fn intake(&self, output: &str) -> Intake {
        Intake {
            gateway: self.clone(),
            output: output.to_owned(),
            taking: None,
        }
    }
}

impl Intake {
    /// Waits for an event that may go ahead of what is `under_way`. Nothing is lost if the wait is given up.
    pub(crate) async fn next(&mut self, under_way: Option<Priority>) -> Delivery {
        let least = match under_way {
            None => Priority::Routine,
            Some(Priority::Routine | Priority::Safety) => Priority::Urgency,
            Some(Priority::Urgency) => Priority::Distress,
            Some(Priority::Distress) => return std::future::pending().await,
        };
        loop {
            self.taking.take_if(|(wanted, _)| *wanted != least);
            let (_, taking) = self.taking.get_or_insert_with(|| {
                let mut feed = self.gateway.feed(&self.output);
                (least, Box::pin(async move { feed.next_of(least).await }))
            });
            let delivery = taking.await;
            self.taking = None;
            if !self.is_stale(&delivery) {
                return delivery;
            }
            self.delivered(&delivery);
        }
    }

    /// See [`Feed::delivered`](super::Feed::delivered).
    pub(crate) fn delivered(&self, delivery: &Delivery) {
        self.gateway.feed(&self.output).delivered(delivery);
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
}
