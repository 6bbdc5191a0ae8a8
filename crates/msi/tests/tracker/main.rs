//! The rules, each tried through the tracker's public interface on a simulated clock.

mod bridge;
mod corpus;
mod distress;
mod doubt;
mod egc;
mod filter;
mod identity;
mod in_force;
mod incidents;
mod limits;
mod navtex;
mod properties;
mod real_traffic;
mod repair;
mod stored;
mod time;
mod voyage;
mod voyages;
