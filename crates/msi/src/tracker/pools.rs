//! Finding the pool that a weak copy belongs to, and keeping the pools within their limit.

use sitor::Refusal;

use super::Tracker;
use super::index::{Key, Label};
use crate::identity::{HeaderMatch, Pooled, Transcript};
use crate::{Header, Record};

/// The most bytes of likelihoods: over two hours of weak signal. They count towards [`Tracker::MAX_BYTES`].
const MOST_POOLED_BYTES: usize = 2 << 20;

/// What the pools make of a weak copy.
#[derive(Default)]
pub(super) struct PoolMatches {
    /// The records that it may join, the best last, each with the index of the transcript and what that becomes.
    pub(super) fitting: Vec<(Key, usize, Pooled)>,
    /// Those with the same words and other figures.
    pub(super) twins: Vec<Key>,
}

impl Tracker {
    pub(super) fn match_pools(&self, header: &Header, heard: &Transcript) -> PoolMatches {
        let mut matches = PoolMatches::default();
        if heard.pool.is_none() {
            return matches;
        }
        for (key, record) in self.index.labelled(Label::Pooled) {
            let header_matches = record.headers().map(|held| HeaderMatch::of(&held, header));
            let header_match = header_matches.max().unwrap_or(HeaderMatch::Unknown);
            for (index, held) in record.pooled_transcripts() {
                match Pooled::of(held, heard, header_match) {
                    Ok(pooled) => matches.fitting.push((key, index, pooled)),
                    Err(Refusal::OtherFigures) => matches.twins.push(key),
                    Err(Refusal::Unlike) => {}
                }
            }
        }
        (matches.fitting).sort_by(|one, other| one.2.evidence.total_cmp(&other.2.evidence));
        matches
    }

    /// Drops the pools of the messages that were heard longest ago, down to the limit.
    pub(super) fn limit_pools(&mut self) {
        let pooled = self.index.labelled(Label::Pooled);
        let mut pooled: Vec<_> = pooled
            .map(|(key, record)| (record.last_noted(), key, pooled_bytes(record)))
            .collect();
        pooled.sort_unstable();
        let mut total = 0;
        for (_, key, bytes) in pooled.into_iter().rev() {
            total += bytes;
            if total > MOST_POOLED_BYTES {
                self.change(key, Record::forget_pools);
            }
        }
    }
}

fn pooled_bytes(record: &Record) -> usize {
    let transcripts = record.pooled_transcripts();
    transcripts.map(|(_, transcript)| transcript.bytes()).sum()
}
