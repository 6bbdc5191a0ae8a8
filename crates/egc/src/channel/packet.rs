//! An EGC packet: its header, its address and its share of the text.

use msi::{Address, EgcHeader, Priority};

use super::{checksum, piece::Piece};
use crate::codes;

/// The bytes of a header up to and including the LES, after which comes the address.
const FIXED: usize = 9;

/// The first byte of a packet with a single header. The halves of a double one are the next two.
const SINGLE: u8 = 0xb0;

/// Which share of a block a packet carries.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Whole,
    First,
    Second,
}

impl Part {
    pub(super) fn of(first_byte: u8) -> Option<Self> {
        let parts = [Self::Whole, Self::First, Self::Second];
        parts
            .get(usize::from(first_byte.checked_sub(SINGLE)?))
            .copied()
    }
}

/// What every packet of a message repeats.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Label {
    pub(super) les: u8,
    pub(super) service: u8,
    pub(super) sequence: u16,
    pub(super) priority: u8,
    pub(super) presentation: u8,
    pub(super) address: Vec<u8>,
}

#[derive(Debug)]
pub(super) struct Packet {
    pub(super) label: Label,
    pub(super) repetition: u8,
    /// From 1.
    pub(super) block: u8,
    pub(super) part: Part,
    /// More blocks follow.
    pub(super) more: bool,
    pub(super) text: Piece,
}

/// The header at the start of `bytes`, with its check bytes, if they hold.
pub(super) fn header(bytes: &[u8]) -> Option<&[u8]> {
    Part::of(*bytes.first()?)?;
    let header = bytes.get(..FIXED + address_length(*bytes.get(2)?) + 2)?;
    (checksum::holds(header) && usize::from(header[1]) >= header.len()).then_some(header)
}

/// The low digit of a service code is the length of its address.
pub(super) fn address_length(service: u8) -> usize {
    usize::from(service & 0x0f)
}

impl Packet {
    /// The packet at the start of `bytes`, which may be cut short, if its header is good.
    pub(super) fn read(bytes: &[u8]) -> Option<Self> {
        let header = header(bytes)?;
        let end = usize::from(header[1]);
        let text = &bytes[header.len()..end.min(bytes.len())];
        let text = match bytes.get(end..end + 2) {
            Some(&[a, b]) => Piece::checked(text, [a, b]),
            // It may have been in a wrapper, whose check bytes and padding are no text.
            _ => {
                let last = text.iter().rposition(|&byte| byte != 0).unwrap_or_default();
                Piece::unchecked(&text[..last.saturating_sub(1)], end - header.len(), false)
            }
        };
        Self::new(header, text)
    }

    /// A packet that crossed frames, and so has no check bytes of its own.
    pub(super) fn joined(bytes: &[u8], sound: bool) -> Option<Self> {
        let header = header(bytes)?;
        let length = usize::from(header[1]) - header.len();
        Self::new(
            header,
            Piece::unchecked(&bytes[header.len()..], length, sound),
        )
    }

    /// One half of a block whose own header is damaged, read with the header of its `twin`.
    pub(super) fn with_header_of(twin: &[u8], damaged: &[u8]) -> Option<Self> {
        /// Another packet's header differs in a field and in both check bytes, so in three or more.
        const MOST_ERRORS: usize = 2;
        let mut mended = header(twin)?.to_vec();
        mended[0] = match Part::of(mended[0])? {
            Part::Whole => return None,
            Part::First => mended[0] + 1,
            Part::Second => mended[0] - 1,
        };
        mended[1] = u8::try_from(damaged.len().checked_sub(2)?).ok()?;
        mended.truncate(mended.len() - 2);
        mended.extend(checksum::of(&mended));
        let errors = mended.iter().zip(damaged).filter(|(a, b)| a != b).count();
        let text = damaged.get(mended.len()..)?;
        mended.extend(text);
        // A length that is too great takes in padding, which the checksum does not notice.
        let whole = |packet: &Self| checksum::holds(text) && !packet.text.has_doubt();
        Self::read(&mended).filter(|packet| errors <= MOST_ERRORS && whole(packet))
    }

    fn new(header: &[u8], text: Piece) -> Option<Self> {
        Some(Self {
            label: Label {
                service: header[2],
                priority: header[3] >> 5 & 3,
                sequence: u16::from_be_bytes([header[4], header[5]]),
                presentation: header[7],
                les: header[8],
                address: header[FIXED..header.len() - 2].to_vec(),
            },
            repetition: header[3] & 0x1f,
            block: header[6],
            part: Part::of(header[0])?,
            more: header[3] & 0x80 != 0,
            text,
        })
    }
}

impl Label {
    /// E9: what tells one message from another.
    pub(super) fn identity(&self) -> (u8, u8, u16) {
        (self.les, self.service, self.sequence)
    }

    /// The services of E1, and Inmarsat's notices to all its terminals.
    pub(super) fn is_broadcast(&self) -> bool {
        matches!(
            self.service,
            0x00 | 0x04 | 0x11 | 0x13 | 0x14 | 0x24 | 0x31 | 0x34 | 0x44 | 0x73
        )
    }

    /// FleetNET, calls to one terminal, and routine traffic of a service that we do not know.
    pub(super) fn is_private(&self) -> bool {
        matches!(self.service, 0x02 | 0x23 | 0x33 | 0x72)
            || (!self.is_broadcast() && self.priority() == Some(Priority::Routine))
    }

    /// IA5, the only alphabet of SafetyNET.
    pub(super) fn is_text(&self) -> bool {
        self.presentation == 0
    }

    fn priority(&self) -> Option<Priority> {
        codes::priority(self.priority.into())
    }

    pub(super) fn header(&self) -> EgcHeader {
        let hex: String = self.address.iter().map(|b| format!("{b:02X}")).collect();
        let mut header = EgcHeader::default();
        header.les = Some(u16::from(self.les >> 6) * 100 + u16::from(self.les & 0x3f));
        header.sequence = Some(self.sequence.into());
        header.priority = self.priority();
        header.service = Some(format!("{:02X}", self.service));
        header.address = self.address().unwrap_or_else(|| codes::unknown(&hex));
        header.packet_address = Some(hex).filter(|hex| !hex.is_empty());
        header
    }

    fn address(&self) -> Option<Address> {
        let low = |byte: u8| byte & 0x7f;
        // Bit 7 of `sign` is south or west.
        let degrees =
            |size: u8, sign: u8| f64::from(i16::from(size) * if sign & 0x80 == 0 { 1 } else { -1 });
        match (self.service, &self.address[..]) {
            (0x00, _) => Some(Address::AllShips),
            (0x31, &[area]) => codes::area(area.into()),
            (0x13, &[area, b1, b2]) => codes::coastal(area.into(), low(b1).into(), low(b2).into()),
            (0x14 | 0x24 | 0x44, &[lat, lon, high, radius]) => codes::circle(
                degrees(low(lat), lat),
                degrees(lon, high),
                u16::from_be_bytes([low(high), radius]),
            ),
            (0x04 | 0x34, &[lat, lon, north, east]) => codes::rectangle(
                degrees(low(lat), lat),
                degrees(lon, north),
                low(north).into(),
                east.into(),
            ),
            _ => None,
        }
    }
}
