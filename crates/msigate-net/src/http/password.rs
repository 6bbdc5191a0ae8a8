//! The password, and how fast it may be guessed.

use std::collections::HashMap;
use std::fmt::Write;
use std::net::IpAddr;
use std::time::{Duration, Instant};

use ring::hmac;
use serde::Deserialize;
use subtle::ConstantTimeEq;

const MIN_CHARACTERS: usize = 8;
/// Wrong passwords that an address may give in a row. An officer in a hurry mistypes.
const FREE_TRIES: u32 = 10;
/// After those, an address has one try in this time.
const TRY_INTERVAL: Duration = Duration::from_secs(5);
/// Addresses whose tries are counted apart. Any more share one count, so that changing address gains nothing.
const MAX_ADDRESSES: usize = 256;

/// A password, which is never printed.
#[derive(Clone, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(super) struct Password(String);

impl TryFrom<String> for Password {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let text = text.trim();
        if text.chars().count() < MIN_CHARACTERS || text.contains(char::is_control) {
            return Err(format!(
                "expected a password of one line and at least {MIN_CHARACTERS} characters"
            ));
        }
        Ok(Self(text.to_owned()))
    }
}

impl std::fmt::Debug for Password {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Password(…)")
    }
}

impl Password {
    /// A digest that only the holder of both this and `token` can make.
    pub(super) fn sign(&self, token: &str) -> String {
        let key = hmac::Key::new(hmac::HMAC_SHA256, token.as_bytes());
        hex(hmac::sign(&key, self.0.as_bytes()).as_ref())
    }

    pub(super) fn is(&self, given: &[u8]) -> bool {
        self.0.as_bytes().ct_eq(given).into()
    }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut text, byte| {
        _ = write!(text, "{byte:02x}");
        text
    })
}

/// The wrong passwords of each address, as the moment when they will all have been forgiven.
///
/// They are counted by address, so that a guesser cannot lock the bridge out of its alarm.
#[derive(Default)]
pub(super) struct Tries(HashMap<Option<IpAddr>, Instant>);

impl Tries {
    fn account(&self, address: IpAddr) -> Option<IpAddr> {
        Some(address).filter(|&own| self.0.len() < MAX_ADDRESSES || self.0.contains_key(&Some(own)))
    }

    pub(super) fn allow(&mut self, address: IpAddr, now: Instant) -> bool {
        self.0.retain(|_, forgiven| *forgiven > now);
        let forgiven = self.0.get(&self.account(address));
        forgiven.is_none_or(|&forgiven| forgiven <= now + TRY_INTERVAL * (FREE_TRIES - 1))
    }

    /// Counts a wrong password. Returns whether it is the first of a run.
    pub(super) fn count_wrong(&mut self, address: IpAddr, now: Instant) -> bool {
        let forgiven = self.0.entry(self.account(address)).or_insert(now);
        *forgiven += TRY_INTERVAL;
        *forgiven == now + TRY_INTERVAL
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn address(number: u32) -> IpAddr {
        IpAddr::V4(number.into())
    }

    /// How many wrong passwords get an answer, of one from each of `addresses` at `now`.
    fn guess(tries: &mut Tries, addresses: impl IntoIterator<Item = u32>, now: Instant) -> usize {
        let mut answered = 0;
        for from in addresses.into_iter().map(address) {
            if tries.allow(from, now) {
                tries.count_wrong(from, now);
                answered += 1;
            }
        }
        answered
    }

    #[test]
    fn a_guesser_is_slowed_and_nobody_else_is() {
        let (mut tries, start) = (Tries::default(), Instant::now());
        assert_eq!(guess(&mut tries, [1; 100], start), 10);
        assert!(tries.allow(address(2), start));
        assert_eq!(guess(&mut tries, [1; 100], start + TRY_INTERVAL), 1);
        assert_eq!(guess(&mut tries, [1; 100], start + 100 * TRY_INTERVAL), 10);
    }

    #[test]
    fn endless_addresses_bring_neither_tries_nor_memory() {
        let mut tries = Tries::default();
        assert_eq!(
            guess(&mut tries, 0..2000, Instant::now()),
            MAX_ADDRESSES + 10
        );
        assert_eq!(tries.0.len(), MAX_ADDRESSES + 1);
    }
}
