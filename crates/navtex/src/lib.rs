//! NAVTEX: samples to characters to receptions, and back.

mod framer;
mod text;

pub use text::{Damage, Found, TextFormat, TextReader};
