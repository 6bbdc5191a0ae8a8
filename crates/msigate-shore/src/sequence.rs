//! Which of a gateway's events have not come.

use std::collections::BTreeMap;

/// The numbers of one epoch, from the lowest seen to the highest.
pub(crate) struct Sequence {
    lowest: u64,
    highest: u64,
    /// Each run by its first number.
    missing: BTreeMap<u64, Run>,
    /// How many of the runs have been told of.
    told: usize,
}

#[derive(Clone, Copy)]
struct Run {
    last: u64,
    told: bool,
}

impl Sequence {
    /// Nothing up to `seq` is expected.
    pub(crate) fn after(seq: u64) -> Self {
        Self {
            lowest: seq,
            highest: seq,
            missing: BTreeMap::new(),
            told: 0,
        }
    }

    /// Notes an event. Returns whether it was the last of those told of as missing.
    pub(crate) fn take(&mut self, seq: u64) -> bool {
        let was_told = self.told > 0;
        if seq > self.highest {
            self.miss(self.highest + 1, seq - 1, false);
            self.highest = seq;
        } else if seq < self.lowest {
            self.miss(seq + 1, self.lowest - 1, false);
            self.lowest = seq;
        } else if let Some((&first, &Run { last, told })) = self.missing.range(..=seq).next_back()
            && seq <= last
        {
            self.missing.remove(&first);
            self.told -= usize::from(told);
            self.miss(first, seq - 1, told);
            self.miss(seq + 1, last, told);
        }
        was_told && self.told == 0
    }

    fn miss(&mut self, first: u64, last: u64, told: bool) {
        if first <= last {
            self.missing.insert(first, Run { last, told });
            self.told += usize::from(told);
        }
    }

    /// The runs that have not been told of yet.
    pub(crate) fn tell(&mut self) -> Vec<[u64; 2]> {
        if std::mem::replace(&mut self.told, self.missing.len()) == self.missing.len() {
            return Vec::new();
        }
        let untold = self.missing.iter_mut().filter_map(|(&first, run)| {
            (!std::mem::replace(&mut run.told, true)).then_some([first, run.last])
        });
        untold.collect()
    }

    pub(crate) fn runs(&self) -> usize {
        self.missing.len()
    }

    /// Stops waiting for what is missing.
    pub(crate) fn give_up(&mut self) {
        *self = Self {
            lowest: 0,
            ..Self::after(self.highest)
        };
    }
}
