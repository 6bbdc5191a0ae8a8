//! The messages that an output sends piece by piece, and which may interrupt which.

use std::cmp::Reverse;

use msi::Priority;

/// One message, cut into pieces `P`, with the output's own notes `N` on it.
pub(super) struct Job<P, N> {
    pub(super) notes: N,
    priority: Priority,
    pieces: Vec<P>,
    sent: usize,
}

impl<P, N> Job<P, N> {
    pub(super) fn new(priority: Priority, pieces: Vec<P>, notes: N) -> Self {
        Self {
            notes,
            priority,
            pieces,
            sent: 0,
        }
    }

    /// Whether it is distress or urgency, which alone may interrupt.
    pub(super) fn is_pressing(&self) -> bool {
        self.priority >= Priority::Urgency
    }

    pub(super) fn pieces(&self) -> &[P] {
        &self.pieces
    }

    pub(super) fn sent(&self) -> usize {
        self.sent
    }

    pub(super) fn unsent(&self) -> &[P] {
        &self.pieces[self.sent..]
    }

    /// The next piece, which then counts as sent.
    pub(super) fn next_piece(&mut self) -> Option<&P> {
        let piece = self.pieces.get(self.sent)?;
        self.sent += 1;
        Some(piece)
    }

    pub(super) fn start_over(&mut self) {
        self.sent = 0;
    }
}

/// The job under way, then the most urgent.
pub(super) struct SendQueue<P, N>(Vec<Job<P, N>>);

impl<P, N> SendQueue<P, N> {
    pub(super) fn new() -> Self {
        Self(Vec::new())
    }

    pub(super) fn first(&self) -> Option<&Job<P, N>> {
        self.0.first()
    }

    pub(super) fn first_mut(&mut self) -> Option<&mut Job<P, N>> {
        self.0.first_mut()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Job<P, N>> {
        self.0.iter()
    }

    /// The highest priority among the jobs.
    pub(super) fn under_way(&self) -> Option<Priority> {
        self.iter().map(|job| job.priority).max()
    }

    /// Puts `job` behind those as urgent as itself. Returns whether it interrupts the one under way,
    /// which then starts over. That one is let finish if what it has yet to send `is_nearly_done`.
    pub(super) fn push(&mut self, job: Job<P, N>, is_nearly_done: impl Fn(&[P]) -> bool) -> bool {
        let begun = self.first().filter(|first| first.sent > 0);
        let interrupts = begun.is_some_and(|first| {
            job.is_pressing() && job.priority > first.priority && !is_nearly_done(first.unsent())
        });
        let kept = usize::from(begun.is_some() && !interrupts);
        if interrupts {
            self.start_over();
        }
        let ahead = (self.0[kept..].iter()).take_while(|other| other.priority >= job.priority);
        self.0.insert(kept + ahead.count(), job);
        interrupts
    }

    /// Puts `job` ahead of those as urgent as itself, and has all start over.
    pub(super) fn push_ahead(&mut self, job: Job<P, N>) {
        self.start_over();
        self.0.insert(0, job);
        self.0.sort_by_key(|job| Reverse(job.priority));
    }

    /// The other end has gone, and the next will want whole messages.
    pub(super) fn start_over(&mut self) {
        self.0.iter_mut().for_each(Job::start_over);
    }

    /// The job whose last piece has been sent.
    pub(super) fn take_finished(&mut self) -> Option<Job<P, N>> {
        self.first()?.unsent().is_empty().then(|| self.0.remove(0))
    }
}
