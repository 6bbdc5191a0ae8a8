//! Where a message came from and when it was issued, as far as that relates it to another.

use std::cmp::Ordering;

use msi_text::stamp::Stamp;

use super::Record;
use crate::Address;

impl Record {
    /// Whether it was issued after `other`, if both say when. It needs no clock.
    pub(crate) fn is_issued_after(&self, other: &Self) -> Option<bool> {
        let order = match self
            .message
            .reading
            .issued
            .zip(other.message.reading.issued)
        {
            Some((own, other)) => own.cmp(&other),
            None => Stamp::of(&self.message.text)?.order(Stamp::of(&other.message.text)?)?,
        };
        Some(order == Ordering::Greater)
    }

    /// Whether both came from one NAVTEX station, or to one EGC address and service.
    pub(crate) fn is_from_source_of(&self, other: &Self) -> bool {
        let calls = self.message.egc.as_ref().zip(other.message.egc.as_ref());
        self.shares_station(other)
            || calls.is_some_and(|(one, other)| one.service == other.service)
                && self.shares_address(other)
    }

    /// Whether both came from one NAVTEX station, or to one EGC address by any service.
    pub(crate) fn is_for_waters_of(&self, other: &Self) -> bool {
        self.shares_station(other) || self.shares_address(other)
    }

    fn shares_station(&self, other: &Self) -> bool {
        self.navtex_headers().any(|one| {
            (other.navtex_headers()).any(|other| {
                one.station.is_some()
                    && (one.station, one.frequency_khz) == (other.station, other.frequency_khz)
            })
        })
    }

    fn shares_address(&self, other: &Self) -> bool {
        let calls = self.message.egc.as_ref().zip(other.message.egc.as_ref());
        calls.is_some_and(|(one, other)| {
            !matches!(one.address, Address::Unknown { .. }) && one.address == other.address
        })
    }
}
