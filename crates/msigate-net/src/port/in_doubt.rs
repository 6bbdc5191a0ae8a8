//! What a TCP connection that breaks may have taken with it.

use std::collections::VecDeque;
use std::time::Duration;

use super::Port;

/// A dead link takes 30 s to show, so what was written for this long before may be lost.
const WINDOW: Duration = Duration::from_secs(45);
/// The most messages that are kept in case of that.
const MAX_MESSAGES: usize = 64;

/// The messages last written to a port, the oldest first. Only TCP can tell of a loss, so any other keeps none.
pub struct InDoubt<T> {
    written: VecDeque<(Duration, T)>,
    most: usize,
}

impl<T> InDoubt<T> {
    /// None so far, on `port`.
    pub fn on(port: &Port) -> Self {
        let is_tcp = matches!(port, Port::Tcp(_) | Port::TcpListen(_));
        Self {
            written: VecDeque::new(),
            most: if is_tcp { MAX_MESSAGES } else { 0 },
        }
    }

    /// Notes a message that was written whole.
    pub fn wrote(&mut self, message: T, now: Duration) {
        self.forget_old(now);
        self.written.push_back((now, message));
        self.written
            .drain(..self.written.len().saturating_sub(self.most));
    }

    /// A connection has broken. Gives what none of the others has had, which have been there for `attended_for`.
    pub fn lost(&mut self, attended_for: Duration, now: Duration) -> Vec<T> {
        self.forget_old(now);
        let is_unseen = |(at, _): &(Duration, T)| *at + attended_for <= now;
        let unseen = self
            .written
            .drain(..self.written.partition_point(is_unseen));
        unseen.map(|(_, message)| message).collect()
    }

    /// Forgets them all.
    pub fn clear(&mut self) {
        self.written.clear();
    }

    fn forget_old(&mut self, now: Duration) {
        self.written.retain(|(at, _)| now < *at + WINDOW);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What counts as lost after messages 0 to 99, written `apart_ms` apart.
    fn lost(port: &str, apart_ms: u32, attended_ms: u32) -> Vec<u32> {
        let ms = |count: u32| Duration::from_millis(count.into());
        let mut doubt = InDoubt::on(&port.parse().unwrap());
        (0..100).for_each(|number| doubt.wrote(number, ms(number * apart_ms)));
        doubt.lost(ms(attended_ms), ms(99 * apart_ms))
    }

    #[test]
    fn the_last_45_seconds_and_64_messages_are_lost_unless_another_client_was_there() {
        assert_eq!(lost("tcp:localhost:9", 1000, 0), Vec::from_iter(55..100));
        assert_eq!(lost("tcp:localhost:9", 1, 0), Vec::from_iter(36..100));
        assert_eq!(lost("tcp-listen:[::1]:9", 1000, 41_500), [55, 56, 57]);
        assert!(lost("/dev/ttyS0", 1000, 0).is_empty());
    }
}
