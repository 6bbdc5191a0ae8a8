//! What a printer is sent next, and when. It does no I/O and reads no clock.

use std::collections::VecDeque;
use std::time::Duration;

use msi::Priority;
use msigate_core::Delivery;
use msigate_net::port::Pace;

use super::paper;
use crate::outputs::send_queue::{self, SendQueue};

/// A message with no more lines than this to go is let finish: it saves more paper than it costs time.
const NEARLY_DONE_LINES: usize = 20;
/// ESC/POS `DLE EOT 4`, which asks for the state of the paper.
const ASK_PAPER: &str = "\x10\x04\x04";
/// How often that is asked between messages. It is asked after each message too.
const ASK_INTERVAL: Duration = Duration::from_secs(5);
/// How long the answer is waited for before printing goes on.
const ANSWER_TIME: Duration = Duration::from_secs(1);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Paper {
    Enough,
    Low,
    Out,
}

#[derive(Debug, PartialEq)]
pub(super) enum Step {
    Write(String),
    Delivered(Delivery),
}

/// A message's lines, and its event unless that has counted as delivered before.
type Job = send_queue::Job<String, Option<Delivery>>;

pub(super) struct Spool {
    width: usize,
    pace: Pace,
    jobs: SendQueue<String, Option<Delivery>>,
    /// What must be printed before the next job.
    closing: VecDeque<String>,
    pub(super) paper: Paper,
    /// When to ask for the state of the paper, if the printer can say.
    ask_at: Option<Duration>,
    answer_by: Duration,
}

impl Spool {
    pub(super) fn new(width: usize, bits_per_second: u32, paper_sensor: bool) -> Self {
        Self {
            width,
            pace: Pace::new(bits_per_second),
            jobs: SendQueue::new(),
            closing: VecDeque::new(),
            paper: Paper::Enough,
            ask_at: paper_sensor.then_some(Duration::ZERO),
            answer_by: Duration::ZERO,
        }
    }

    pub(super) fn under_way(&self) -> Option<Priority> {
        self.jobs.under_way()
    }

    /// Takes a message that is more urgent than any under way.
    pub(super) fn push(&mut self, delivery: Delivery) {
        let job = self.job(delivery, false);
        if self
            .jobs
            .push(job, |lines| lines.len() <= NEARLY_DONE_LINES)
        {
            self.closing = paper::interruption(self.width).into();
        }
    }

    /// Takes what a broken connection may have lost. These are not given back as delivered, so each
    /// is repeated only once, even for a printer that ends every connection with a reset.
    pub(super) fn print_again(&mut self, lost: Vec<Delivery>) {
        for delivery in lost.into_iter().rev() {
            self.closing.clear();
            self.jobs.push_ahead(self.job(delivery, true));
        }
    }

    fn job(&self, delivery: Delivery, is_repeat: bool) -> Job {
        let lines = paper::lay_out(&delivery.message, delivery.kind, self.width);
        Job::new(
            delivery.message.priority,
            lines,
            (!is_repeat).then_some(delivery),
        )
    }

    /// The printer has gone, and what it was printing with it.
    pub(super) fn start_over(&mut self) {
        self.closing.clear();
        self.jobs.start_over();
    }

    /// Takes what the printer says. In the answer to [`ASK_PAPER`], bits 1 and 4 are set and 0 and 7 clear.
    pub(super) fn hear(&mut self, bytes: &[u8]) {
        let answer = bytes
            .iter()
            .rfind(|&&byte| byte & 0b1001_0011 == 0b0001_0010);
        if let Some(answer) = answer.filter(|_| self.ask_at.is_some()) {
            self.answer_by = Duration::ZERO;
            self.paper = match (answer & 0b0110_0000, answer & 0b0000_1100) {
                (0, 0) => Paper::Enough,
                (0, _) => Paper::Low,
                _ => Paper::Out,
            };
        }
        if self.paper == Paper::Out {
            self.start_over();
        }
    }

    /// How long until [`Self::step`] has something to do, if nothing else happens first.
    pub(super) fn wait(&self, now: Duration) -> Option<Duration> {
        let can_print = self.jobs.first().is_some() && self.paper != Paper::Out;
        let at = if can_print {
            self.answer_by
        } else {
            self.ask_at?
        };
        Some(at.saturating_sub(now).max(self.pace.wait(now)))
    }

    /// Call it once the wait is over and the last write has been taken.
    pub(super) fn step(&mut self, now: Duration) -> Option<Step> {
        let mid_message = |job: &Job| job.sent() > 0 && !job.unsent().is_empty();
        let text = if self.ask_at.is_some_and(|at| at <= now)
            && !self.jobs.first().is_some_and(mid_message)
        {
            (self.ask_at, self.answer_by) = (Some(now + ASK_INTERVAL), now + ANSWER_TIME);
            ASK_PAPER.to_owned()
        } else if let Some(line) = self.closing.pop_front() {
            line
        } else {
            let job = self.jobs.first_mut()?;
            let Some(line) = job.next_piece().cloned() else {
                return self.jobs.take_finished()?.notes.map(Step::Delivered);
            };
            // A message counts as printed only if the paper has lasted to its end.
            if job.unsent().is_empty() {
                self.ask_at = self.ask_at.and(Some(now));
            }
            line
        };
        self.pace.wrote(text.len(), now);
        Some(Step::Write(text))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{distress_relay, navtex};

    /// Runs for `seconds`, with a printer that gives `answer`. Returns the paper, and how many were delivered.
    fn run(spool: &mut Spool, now: &mut Duration, seconds: u64, answer: &[u8]) -> (String, usize) {
        let (end, mut paper, mut delivered) =
            (*now + Duration::from_secs(seconds), String::new(), 0);
        while let Some(wait) = spool.wait(*now).filter(|&wait| *now + wait <= end) {
            *now += wait;
            match spool.step(*now) {
                Some(Step::Write(text)) if text == ASK_PAPER => spool.hear(answer),
                Some(Step::Write(text)) => paper += &text,
                Some(Step::Delivered(_)) => delivered += 1,
                None => {}
            }
        }
        *now = end;
        (paper, delivered)
    }

    #[test]
    fn b4_distress_interrupts_a_long_forecast_which_is_then_printed_whole() {
        let (mut spool, mut now) = (Spool::new(40, 4800, false), Duration::ZERO);
        spool.push(navtex(
            "GE01",
            &"WIND SOUTHWEST 5 TO 7, RAIN LATER.\n".repeat(100),
        ));
        let (start, delivered) = run(&mut spool, &mut now, 2, b"");
        assert!(
            (900..=1020).contains(&start.len()),
            "two seconds at 480 a second"
        );
        assert_eq!(delivered, 0);

        spool.push(distress_relay("MAYDAY RELAY"));
        let (paper, delivered) = run(&mut spool, &mut now, 60, b"");
        assert!(
            paper.starts_with("[interrupted; printed again below]\r\n\n\n\n\n\n=== DISTRESS ===")
        );
        assert_eq!((paper.matches("RAIN LATER").count(), delivered), (100, 2));
    }

    #[test]
    fn a_message_waits_while_the_paper_is_out_and_one_that_used_it_up_is_printed_again() {
        let (mut spool, mut now) = (Spool::new(40, 4800, true), Duration::ZERO);
        run(&mut spool, &mut now, 1, b"\x1e");
        assert_eq!(spool.paper, Paper::Low);

        spool.push(navtex("GA01", "BUOY UNLIT"));
        let (paper, delivered) = run(&mut spool, &mut now, 60, b"\x7e");
        assert_eq!(
            (paper.matches("BUOY").count(), delivered, spool.paper),
            (1, 0, Paper::Out)
        );

        let (paper, delivered) = run(&mut spool, &mut now, 6, b"\x12");
        assert_eq!(
            (paper.matches("BUOY").count(), delivered, spool.paper),
            (1, 1, Paper::Enough)
        );
    }

    #[test]
    fn what_a_connection_lost_goes_by_its_priority_and_is_not_delivered_twice() {
        let (mut spool, mut now) = (Spool::new(40, 4800, false), Duration::ZERO);
        spool.push(navtex("GA02", "THIRD"));
        spool.print_again(vec![navtex("GA01", "SECOND"), distress_relay("FIRST")]);
        let (paper, delivered) = run(&mut spool, &mut now, 60, b"");
        let places = ["FIRST", "SECOND", "THIRD"].map(|text| paper.find(text).unwrap());
        assert_eq!((places.is_sorted(), delivered), (true, 1));
    }

    #[test]
    fn a_printer_that_does_not_answer_is_still_printed_to() {
        let (mut spool, mut now) = (Spool::new(40, 4800, true), Duration::ZERO);
        spool.push(navtex("GA01", "BUOY UNLIT"));
        assert_eq!(run(&mut spool, &mut now, 4, b"\x11\x13").1, 1);
    }
}
