//! What goes on the line next, and when.
//!
//! A listener may discard a message that has another sentence between its parts. So a message is
//! interrupted only by what cannot wait for its end, and is then sent again from its start.

use std::collections::VecDeque;
use std::time::Duration;

use iec61162::{Group, Written};
use msi::{Message, MessageId, Priority};
use msigate_core::Delivery;
use msigate_net::port::Pace;

use super::alerts::CYCLE;
use crate::outputs::send_queue::{Job, SendQueue};

/// A message this near its end is let finish.
const NEARLY_DONE: Duration = Duration::from_secs(1);
/// So many notices in a row may keep a distress or urgency message waiting: its own alert and the cycle.
const NOTICES_BEFORE_PRESSING: u32 = 3;
/// And any other message, so that a flood of queries cannot stop the warnings.
const NOTICES_BEFORE_OTHERS: u32 = 24;

/// What is noted of a message while it is sent.
pub(super) struct Sending {
    pub(super) message: MessageId,
    /// None for a message that was asked for again.
    pub(super) delivery: Option<Delivery>,
    group: u32,
    /// It has started again for a notice or a new listener. Once is enough, or it might never end.
    repeated: bool,
    /// The cycle has been brought forward for it.
    cleared: bool,
}

/// One sentence for the line.
pub(super) struct Outgoing {
    pub(super) sentence: Written,
    pub(super) group: Option<Group>,
    /// It belongs to alert management, which may have a multicast group of its own.
    pub(super) is_alert: bool,
}

/// Which notices may go before the next sentence of a message. Each allows those before it too.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Opening {
    Nothing,
    Cycle,
    WarningsAndReplies,
    Cautions,
}

pub(super) struct Outbox {
    pub(super) pace: Pace,
    jobs: SendQueue<Written, Sending>,
    /// Alerts and replies that have been given the line.
    notices: VecDeque<Outgoing>,
    notices_in_a_row: u32,
    last_group: u32,
}

impl Outbox {
    pub(super) fn new(bits_per_second: u32) -> Self {
        Self {
            pace: Pace::new(bits_per_second),
            jobs: SendQueue::new(),
            notices: VecDeque::new(),
            notices_in_a_row: 0,
            last_group: 0,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.jobs.first().is_none() && self.notices.is_empty()
    }

    /// The highest priority among the messages.
    pub(super) fn under_way(&self) -> Option<Priority> {
        self.jobs.under_way()
    }

    pub(super) fn holds(&self, message: &MessageId) -> bool {
        self.jobs.iter().any(|job| job.notes.message == *message)
    }

    pub(super) fn push(
        &mut self,
        message: &Message,
        delivery: Option<Delivery>,
        sentences: Vec<Written>,
    ) {
        let notes = Sending {
            message: message.id.clone(),
            delivery,
            group: 0,
            repeated: false,
            cleared: false,
        };
        let job = Job::new(message.priority, sentences, notes);
        self.jobs
            .push(job, |unsent| time_for(&self.pace, unsent) <= NEARLY_DONE);
    }

    pub(super) fn opening(&self) -> Opening {
        let Some(job) = self.jobs.first().filter(|_| self.notices.is_empty()) else {
            return if self.notices.is_empty() {
                Opening::Cautions
            } else {
                Opening::Nothing
            };
        };
        let patience = if job.is_pressing() {
            NOTICES_BEFORE_PRESSING
        } else {
            NOTICES_BEFORE_OTHERS
        };
        if self.notices_in_a_row >= patience
            || (job.sent() > 0 && time_for(&self.pace, job.unsent()) <= NEARLY_DONE)
        {
            Opening::Nothing
        } else if job.sent() == 0 {
            Opening::Cautions
        } else if job.is_pressing() {
            Opening::Cycle
        } else {
            Opening::WarningsAndReplies
        }
    }

    /// Whether to bring the cycle forward, since it would fall due in the middle of the next message.
    pub(super) fn wants_early_cycle(&mut self, due_in: Duration) -> bool {
        let Some(job) = (self.jobs.first_mut()).filter(|job| job.sent() == 0 && !job.notes.cleared)
        else {
            return false;
        };
        job.notes.cleared = time_for(&self.pace, job.unsent()).min(CYCLE) > due_in + NEARLY_DONE;
        job.notes.cleared
    }

    /// Gives the line to a notice of one or more sentences.
    pub(super) fn push_notice(&mut self, sentences: Vec<Written>, is_alert: bool) {
        self.repeat_once();
        self.notices_in_a_row += 1;
        let (id, total) = (self.next_group(), sentences.len());
        self.notices.extend(
            sentences
                .into_iter()
                .enumerate()
                .map(|(index, sentence)| Outgoing {
                    sentence,
                    group: group(index, total, id),
                    is_alert,
                }),
        );
    }

    /// Starts the message under way again, unless the cycle would only interrupt it again.
    pub(super) fn repeat_once(&mut self) {
        if let Some(job) = self.jobs.first_mut()
            && job.sent() > 0
            && !job.notes.repeated
            && time_for(&self.pace, job.pieces()) <= CYCLE
        {
            job.start_over();
            job.notes.repeated = true;
        }
    }

    /// The last listener has gone, and the next will want whole messages.
    pub(super) fn start_over(&mut self) {
        self.notices.clear();
        self.notices_in_a_row = 0;
        self.jobs.start_over();
    }

    /// The message whose last sentence has been sent.
    pub(super) fn take_finished(&mut self) -> Option<Sending> {
        self.jobs.take_finished().map(|job| job.notes)
    }

    pub(super) fn next(&mut self, now: Duration) -> Option<Outgoing> {
        let outgoing = self
            .notices
            .pop_front()
            .or_else(|| self.next_of_message())?;
        self.pace.wrote(outgoing.sentence.as_str().len(), now);
        Some(outgoing)
    }

    fn next_of_message(&mut self) -> Option<Outgoing> {
        if self.jobs.first()?.sent() == 0 {
            self.jobs.first_mut()?.notes.group = self.next_group();
        }
        let job = self.jobs.first_mut()?;
        let outgoing = Outgoing {
            group: group(job.sent(), job.pieces().len(), job.notes.group),
            sentence: job.next_piece()?.clone(),
            is_alert: false,
        };
        self.notices_in_a_row = 0;
        Some(outgoing)
    }

    fn next_group(&mut self) -> u32 {
        self.last_group = self.last_group % 99 + 1;
        self.last_group
    }
}

fn time_for(pace: &Pace, sentences: &[Written]) -> Duration {
    let lengths = sentences.iter().map(|sentence| sentence.as_str().len());
    pace.time_for(lengths.sum())
}

fn group(index: usize, total: usize, id: u32) -> Option<Group> {
    (total > 1).then_some(Group {
        number: index as u32 + 1,
        total: total as u32,
        id,
    })
}
