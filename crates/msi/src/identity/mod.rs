//! Telling a repeat from a new message, and making one good text of several damaged ones.
//!
//! A [`Transcript`] is one version of a text. [`Sketch`]es pick the few held messages that are worth
//! comparing with it, [`Kinship`] says how much their headers vouch for them, [`likeness`] decides,
//! and [`Consensus`] is the repair.

mod alignment;
mod kinship;
mod likeness;
mod litter;
mod place;
mod repair;
mod sketch;
mod tally;
mod transcript;
mod wording;

pub(crate) use kinship::{Kinship, is_same_call};
pub(crate) use likeness::likeness;
pub(crate) use repair::Consensus;
pub(crate) use sketch::Sketch;
pub(crate) use transcript::{Draft, Transcript};
