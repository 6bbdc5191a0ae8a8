//! The SITOR code, and reading text from the likelihoods of its codes.
//!
//! A [`Reader`] turns likelihoods into characters as they come. A [`SoftCopy`] keeps those of one
//! weak broadcast, and a [`Pool`] adds up the broadcasts of one message and reads their sum.

pub mod code;
mod grammar;
mod pool;
mod reader;
mod soft;
mod twins;

pub use pool::{Joined, Pool, Refusal};
pub use reader::{Decoded, Reader, Symbol};
pub use soft::SoftCopy;
