//! How far two headers vouch for their texts being one message.

use crate::{EgcHeader, Header, NavtexHeader};

/// Warnings written from one pattern get serials this close.
const NEXT_SERIALS: u8 = 3;

/// How far two headers vouch for their texts being one message, least first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum HeaderMatch {
    /// NAVTEX headers that differ in two characters or more.
    Different,
    /// NAVTEX serials close together: more likely the station's next message than damage.
    NextSerial,
    /// Other NAVTEX headers that differ in one character.
    OneCharacterOff,
    /// They say nothing either way: two paths, two sequence numbers, a damaged header, or serial 00.
    Unknown,
    /// The same NAVTEX header.
    SameHeader,
    /// The same LES, sequence number and service (E9).
    SameCall,
}

impl HeaderMatch {
    pub(crate) fn of(one: &Header, other: &Header) -> Self {
        match (one, other) {
            (Header::Navtex(one), Header::Navtex(other)) => Self::of_navtex(one, other),
            (Header::Egc(one), Header::Egc(other)) if is_same_call(one, other) => Self::SameCall,
            _ => Self::Unknown,
        }
    }

    fn of_navtex(one: &NavtexHeader, other: &NavtexHeader) -> Self {
        fn differ<T: PartialEq>(one: Option<T>, other: Option<T>) -> u8 {
            one.zip(other)
                .is_some_and(|(one, other)| one != other)
                .into()
        }
        let digit = |place: u8| {
            let digit = |header: &NavtexHeader| header.serial.map(|serial| serial / place % 10);
            differ(digit(one), digit(other))
        };
        let differences = differ(one.station, other.station)
            + differ(one.subject, other.subject)
            + digit(10)
            + digit(1);
        let identifies = one.is_whole() && other.is_whole() && one.serial != Some(0);
        let is_next = one
            .serial
            .zip(other.serial)
            .is_some_and(|(one, other)| (1..=NEXT_SERIALS).contains(&one.abs_diff(other)));
        match differences {
            _ if is_next
                && differ(one.station, other.station) + differ(one.subject, other.subject) == 0 =>
            {
                Self::NextSerial
            }
            0 if identifies && differ(one.frequency_khz, other.frequency_khz) == 0 => {
                Self::SameHeader
            }
            0 => Self::Unknown,
            1 => Self::OneCharacterOff,
            _ => Self::Different,
        }
    }
}

/// Whether both headers have one sequence number, from one land station and service as far as they tell.
pub(crate) fn is_same_call(one: &EgcHeader, other: &EgcHeader) -> bool {
    one.sequence.is_some()
        && (one.sequence, one.les, &one.service) == (other.sequence, other.les, &other.service)
}
