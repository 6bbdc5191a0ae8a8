//! The thread that reads a sound card, and does nothing else that could make it late.

use msigate_core::RETRY;

use super::demodulation::{Closed, Delivery, Queue};
use crate::audio::{Captured, Card, Wanted};

/// The thread is never joined, since a driver may hold it in a call for ever.
pub(super) fn start(name: String, wanted: Wanted, queue: Queue) -> std::io::Result<()> {
    let capture = move || {
        while capture(&name, wanted, &queue).is_ok() {
            std::thread::sleep(RETRY);
        }
    };
    std::thread::Builder::new()
        .name("capture".to_owned())
        .spawn(capture)
        .map(drop)
}

/// Opens the card and reads it until it fails.
fn capture(name: &str, wanted: Wanted, queue: &Queue) -> Result<(), Closed> {
    let fault = match Card::open(name, wanted) {
        Ok(mut card) => {
            queue.blocking_send(Delivery::Begin(card.layout()))?;
            loop {
                queue.blocking_send(match card.read() {
                    Ok(Captured::Samples(bytes)) => Delivery::Samples(bytes),
                    Ok(Captured::Overrun) => Delivery::Overrun,
                    Err(error) => break error,
                })?;
            }
        }
        Err(error) => error,
    };
    queue.blocking_send(Delivery::Fault(format!("{fault:#}")))
}
