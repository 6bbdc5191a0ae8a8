//! Where messages and alerts go. Each is a [`Plugin`](crate::plugin::Plugin), listed in `config`.

pub(crate) mod gpio;
pub(crate) mod modbus;
pub(crate) mod mqtt;
pub(crate) mod nmea;
pub(crate) mod printer;
mod send_queue;
pub(crate) mod sounder;
