//! Reading again the messages in force that an earlier version of the reader stored.

use super::Tracker;
use super::index::Key;
use crate::Now;

impl Tracker {
    /// Reads the restored message `key` again if that is due. No timer has run on its old reading yet.
    pub(super) fn read_again(&mut self, key: Key) {
        let record = &self.index[key];
        if record.is_in_force() && record.reader < msi_text::READER_VERSION {
            self.change(key, |record| record.read_again());
            self.read_again.push(key);
        }
    }

    /// Carries out the cancellations and ends that only the new readings show.
    pub(super) fn follow_new_readings(&mut self, now: Now) {
        for key in std::mem::take(&mut self.read_again) {
            self.cancel_targets(key, now);
            self.end_if_over(key, now);
        }
    }
}
