//! What a year at sea does to the daemon: kills, a failing disk, a wild clock and a full store.

mod clock;
mod disk;
mod kills;
