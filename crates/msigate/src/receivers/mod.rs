//! The two paths in: each turns what a port brings into receptions.

pub(crate) mod egc;
pub(crate) mod navtex;
