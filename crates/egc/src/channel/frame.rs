//! The packets in one frame. After a damaged packet, reading goes on from the next good one.

use std::time::Duration;

use super::packet::{self, Packet};
use super::{FRAMES_A_DAY, checksum, piece};

/// The bytes of a frame.
pub(super) const FRAME: usize = 640;

/// The time from one frame to the next.
pub(super) const PERIOD: Duration = Duration::from_millis(8640);

/// The bytes of the bulletin board, which starts every frame.
pub(super) const BOARD: usize = 14;

/// First bytes of packets.
const BULLETIN_BOARD: u8 = 0x7d;
const PRIVATE_MAIL: u8 = 0xaa;
const FIRST_PART: u8 = 0xbd;
const LAST_PART: u8 = 0xbe;

/// A packet that matters to us.
#[derive(Debug)]
pub(super) enum Item {
    /// The bulletin board, with the frame's number.
    Board(u16),
    Egc(Packet),
    /// The start of a packet that crosses into the next frame.
    First {
        bytes: Vec<u8>,
        sound: bool,
    },
    /// The rest of one.
    Rest {
        bytes: Vec<u8>,
        sound: bool,
    },
    Private,
    Damaged,
}

impl Item {
    /// Whether noise or text could hardly have made it.
    pub(super) fn is_proof(&self) -> bool {
        match self {
            Self::Board(_) | Self::Private => true,
            Self::Egc(packet) => packet.label.is_broadcast(),
            Self::First { bytes, .. } => packet::header(bytes).is_some(),
            Self::Rest { .. } | Self::Damaged => false,
        }
    }
}

#[derive(Debug)]
pub(super) struct Contents {
    pub(super) items: Vec<Item>,
    /// Where the frame ends: early, if bytes were lost and the next one's board has been met.
    pub(super) end: usize,
}

/// The frame's number, if `bytes` start with a good bulletin board.
pub(super) fn board(bytes: &[u8]) -> Option<u16> {
    let board @ &[BULLETIN_BOARD, _, high, low, ..] = bytes.get(..BOARD)? else {
        return None;
    };
    let number = u16::from_be_bytes([high, low]);
    // The first byte is also `}`, and one stretch of text in 65,536 would pass the checksum.
    (number < FRAMES_A_DAY && checksum::holds(board) && !is_plain(board)).then_some(number)
}

/// Whether the first byte of a board, and after it one that is not text, stand in `bytes`.
pub(super) fn may_start_board(bytes: &[u8]) -> bool {
    let start = bytes.iter().position(|&byte| byte == BULLETIN_BOARD);
    start.is_some_and(|start| !is_plain(&bytes[start..]))
}

/// Whether `bytes` are all ASCII text.
pub(super) fn is_plain(bytes: &[u8]) -> bool {
    let plain = |byte: &u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    bytes.iter().all(plain)
}

/// The length of the packet that `bytes` start with, check bytes included.
pub(super) fn packet_length(bytes: &[u8]) -> Option<usize> {
    match *bytes {
        [first @ ..0x80, ..] => Some(usize::from(first & 0x0f) + 1),
        [0..0xc0, length, ..] => Some(usize::from(length) + 2),
        [_, high, low, ..] => Some(usize::from(u16::from_be_bytes([high, low])) + 3),
        _ => None,
    }
}

fn first_packet(bytes: &[u8]) -> Option<&[u8]> {
    bytes.get(..packet_length(bytes).filter(|&length| length > 3)?)
}

/// The first packet, if its length leads to a good packet or to the padding.
fn bounded_packet(bytes: &[u8]) -> Option<&[u8]> {
    first_packet(bytes).filter(|packet| {
        let next = &bytes[packet.len()..];
        next.iter().all(|&byte| byte == 0)
            || packet::header(next).is_some()
            || first_packet(next).is_some_and(checksum::holds)
    })
}

/// Reads a frame, or any stretch of one.
pub(super) fn read(mut frame: &[u8]) -> Contents {
    let mut items = Vec::new();
    let mut at = 0;
    // The last packet read, and where it ended.
    let (mut last, mut last_end): (&[u8], _) = (&[], 0);
    let mut damaged = false;
    while at < frame.len() {
        if at > 0 && board(&frame[at..]).is_some() {
            frame = &frame[..at];
            break;
        }
        let in_step = at == last_end;
        let rest = &frame[at..];
        let sound = || first_packet(rest).is_some_and(checksum::holds);
        let broken = in_step && rest[0] != 0 && !sound();
        if broken {
            items.push(Item::Damaged);
        }
        // Bytes may have been lost. A checksum cannot show it of a packet that stops after its
        // header: the next frame's packets leave the sums at zero.
        let reach = match packet::header(rest) {
            _ if broken && !std::mem::replace(&mut damaged, true) => rest.len(),
            Some(header) => rest.len().min(header.len() + 1),
            None => 0,
        };
        if let Some(next) = (1..reach).find(|&next| board(&rest[next..]).is_some()) {
            frame = &frame[..at + next];
        }
        let rest = &frame[at..];
        let Some((packet, item)) = identify(rest, in_step, last) else {
            at += 1;
            continue;
        };
        if !in_step && let Some(half) = Packet::with_header_of(packet, &frame[last_end..at]) {
            items.push(Item::Egc(half));
        }
        items.extend(item);
        at += packet.len();
        (last, last_end) = (packet, at);
    }
    Contents {
        items,
        end: frame.len(),
    }
}

/// The packet that `bytes` start with. `in_step` tells that one is due here, after `last`;
/// elsewhere only the kinds that matter are believed, as any checksum holds now and then.
fn identify<'a>(bytes: &'a [u8], in_step: bool, last: &[u8]) -> Option<(&'a [u8], Option<Item>)> {
    if let Some(number) = board(bytes) {
        return Some((&bytes[..BOARD], Some(Item::Board(number))));
    }
    if let Some(packet) = Packet::read(bytes) {
        let whole = first_packet(bytes).unwrap_or(bytes);
        let likely = packet.label.is_broadcast() && packet.label.is_text();
        return (likely || (in_step && !last.is_empty()) || checksum::holds(whole))
            .then_some((whole, Some(Item::Egc(packet))));
    }
    let matters = matches!(bytes[0], PRIVATE_MAIL | FIRST_PART | LAST_PART);
    let packet = first_packet(bytes).filter(|_| in_step || matters)?;
    let sound = checksum::holds(packet);
    if !sound {
        if let Some(half) = Packet::with_header_of(last, packet).filter(|_| in_step) {
            return Some((packet, Some(Item::Egc(half))));
        }
        bounded_packet(bytes).filter(|_| in_step && matters)?;
    }
    let mut bytes = packet[2..packet.len() - 2].to_vec();
    let text = packet::header(&bytes).map_or(0, <[u8]>::len);
    piece::doubt_suspects(&mut bytes[text..], checksum::sums(packet));
    let item = match packet[0] {
        FIRST_PART => Some(Item::First { bytes, sound }),
        LAST_PART => Some(Item::Rest { bytes, sound }),
        PRIVATE_MAIL if sound => Some(Item::Private),
        _ => None,
    };
    Some((packet, item))
}
