//! Telling a repeat from a new message, and making one good text of several damaged ones.
//!
//! A [`Transcript`] is one version of a text. [`Sketch`]es pick the few held messages that are worth
//! comparing with it, [`HeaderMatch`] says how much their headers vouch for them, [`likeness`] decides,
//! and [`Consensus`] is the repair. Weak copies from the demodulator are [`Pooled`] into one transcript first.
//! Distress and urgency must also pass [`is_same_incident`].

mod alignment;
mod cell;
mod differences;
mod framing;
mod header_match;
mod incident;
mod likeness;
mod place;
mod pooling;
mod repair;
mod search;
mod sketch;
mod tally;
mod transcript;
mod wording;

pub(crate) use header_match::{HeaderMatch, is_same_call};
pub(crate) use incident::{Circumstances, Report, is_same_incident};
pub(crate) use likeness::{Context, likeness};
pub(crate) use pooling::Pooled;
pub(crate) use repair::Consensus;
pub(crate) use sketch::Sketch;
pub(crate) use transcript::{ScoredText, Transcript};
