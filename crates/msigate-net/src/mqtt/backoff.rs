//! How long to wait before connecting again.

use std::time::Duration;

use super::failure::Failure;

const FIRST: Duration = Duration::from_secs(1);
/// A refusal costs a whole handshake, and an unanswered call a tenth of that.
const REFUSAL_FACTOR: u32 = 10;
/// A connection that lasts this long has worked. Two clients of one id throw each other off sooner.
const STEADY: Duration = Duration::from_secs(120);

/// A wait that grows with each failure.
pub struct Backoff {
    next: Duration,
    longest: Duration,
}

impl Backoff {
    /// It grows to `longest_s`, or ten times that after refusals.
    pub fn new(longest_s: u32) -> Self {
        Self {
            next: FIRST,
            longest: Duration::from_secs(longest_s.into()),
        }
    }

    /// The next wait is the shortest.
    pub fn reset(&mut self) {
        self.next = FIRST;
    }

    /// Notes that a connection has ended after `time`.
    pub fn lasted(&mut self, time: Duration) {
        if time >= STEADY {
            self.reset();
        }
    }

    /// Doubles each time. Up to half is taken off by chance, so that a fleet does not return all at once.
    pub fn after(&mut self, failure: &Failure) -> Duration {
        let wait = self.next.min(match failure {
            _ if failure.is_refusal() => self.longest * REFUSAL_FACTOR,
            _ => self.longest,
        });
        self.next = wait * 2;
        wait.mul_f64(1.0 - fastrand::f64() / 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_wait_doubles_to_a_limit_and_starts_again_after_a_steady_connection() {
        let mut backoff = Backoff::new(60);
        let (link, refusal) = (Failure::Silence, Failure::Refusal(String::new()));
        let expect = |backoff: &mut Backoff, failure, waits: &[f64]| {
            for &most in waits {
                let wait = backoff.after(failure).as_secs_f64();
                assert!((most / 2.0..=most).contains(&wait), "{wait} for {most}");
            }
        };
        expect(&mut backoff, &link, &[1., 2., 4., 8., 16., 32., 60., 60.]);
        expect(&mut backoff, &refusal, &[120., 240., 480., 600., 600.]);
        backoff.lasted(Duration::from_secs(5));
        expect(&mut backoff, &link, &[60.]);
        backoff.lasted(STEADY);
        expect(&mut backoff, &link, &[1.]);
    }
}
