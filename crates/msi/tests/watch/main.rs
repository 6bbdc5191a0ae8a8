//! The rules, each tried through the watch's public interface on a simulated clock.

mod bridge;
mod corpus;
mod egc;
mod filter;
mod identity;
mod in_force;
mod limits;
mod navtex;
mod properties;
mod real_traffic;
mod repair;
mod stored;
