//! NAVTEX: samples to characters to receptions, and back.

mod framer;
