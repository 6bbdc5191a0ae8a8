//! What a year at sea does to the daemon: kills, a failing disk, a wild clock, a full store and input with no end.

mod clients;
mod clock;
mod disk;
mod kills;
mod limits;
mod removed_outputs;
mod rows;
