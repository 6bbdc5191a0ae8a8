//! The msigate daemon and its command line.

fn main() {}
