//! The two paths in: each turns what a port brings into receptions. Each is a [`Plugin`](crate::plugin::Plugin), listed in `config`.

pub(crate) mod egc;
pub(crate) mod navtex;
