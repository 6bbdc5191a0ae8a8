//! Builds what a land station would send.

/// A bulletin board that was heard on the air. Every frame built here starts with a copy of it.
pub(crate) const REAL_BOARD: [u8; 14] = [
    0x7d, 0x85, 0x04, 0x8a, 0x04, 0x08, 0x20, 0x6c, 0xf0, 0xf1, 0x79, 0x0a, 0x1c, 0x58,
];

/// `bytes` and the only two bytes that bring both sums to zero.
pub(crate) fn checked(bytes: &[u8]) -> Vec<u8> {
    let weighted = bytes.iter().rev().zip(3_usize..);
    let b: usize = weighted
        .map(|(&byte, weight)| usize::from(byte) * weight)
        .sum();
    let a: usize = bytes.iter().copied().map(usize::from).sum();
    let first = a.wrapping_sub(b);
    [
        bytes,
        &[first as u8, a.wrapping_add(first).wrapping_neg() as u8],
    ]
    .concat()
}

pub(crate) fn with_parity(text: &str) -> Vec<u8> {
    let odd = |byte: u8| byte | u8::from(byte.count_ones().is_multiple_of(2)) << 7;
    text.bytes().map(odd).collect()
}

/// A packet with a length byte.
pub(crate) fn packet(kind: u8, contents: &[u8]) -> Vec<u8> {
    checked(&[&[kind, contents.len() as u8 + 2], contents].concat())
}

pub(crate) fn frame(number: u16, packets: &[&[u8]]) -> Vec<u8> {
    let mut board = REAL_BOARD[..12].to_vec();
    board[2..4].copy_from_slice(&number.to_be_bytes());
    let mut frame = [checked(&board), packets.concat()].concat();
    assert!(frame.len() < 640);
    frame.resize(640, 0);
    frame
}

/// Frames that hold `packets`, cut across the frames' ends as a land station cuts them.
pub(crate) fn frames(first_number: u16, packets: &[Vec<u8>]) -> Vec<Vec<u8>> {
    const ROOM: usize = 639 - REAL_BOARD.len();
    let mut loads = vec![Vec::new()];
    for whole in packets {
        let load = loads.last_mut().unwrap();
        let room = ROOM - load.len();
        if whole.len() <= room {
            load.extend(whole);
        } else if room < 6 {
            loads.push(whole.clone());
        } else {
            let (first, rest) = whole[..whole.len() - 2].split_at(room - 4);
            load.extend(packet(0xbd, first));
            loads.push(packet(0xbe, rest));
        }
    }
    let numbered = loads.iter().zip(first_number..);
    numbered
        .map(|(load, number)| frame(number % 10_000, &[load]))
        .collect()
}

#[derive(Clone)]
pub(crate) struct Call {
    pub(crate) les: u8,
    pub(crate) service: u8,
    pub(crate) priority: u8,
    pub(crate) sequence: u16,
    pub(crate) repetition: u8,
    pub(crate) presentation: u8,
    pub(crate) address: Vec<u8>,
}

impl Call {
    /// A warning to NAVAREA I from LES 102.
    pub(crate) fn warning(sequence: u16) -> Self {
        Self {
            les: 0x42,
            service: 0x31,
            priority: 1,
            sequence,
            repetition: 0,
            presentation: 0,
            address: vec![1],
        }
    }

    pub(crate) fn to(service: u8, priority: u8, address: &[u8]) -> Self {
        Self {
            service,
            priority,
            address: address.to_vec(),
            ..Self::warning(7)
        }
    }

    pub(crate) fn distress() -> Self {
        Self::to(0x14, 3, &[0x02, 0x54, 0x00, 0x78])
    }

    pub(crate) fn packet(&self, kind: u8, block: u8, more: bool, text: &[u8]) -> Vec<u8> {
        let length = 11 + self.address.len() + text.len();
        let flags = u8::from(more) << 7 | self.priority << 5 | self.repetition;
        let [high, low] = self.sequence.to_be_bytes();
        let fixed = [
            kind,
            length as u8,
            self.service,
            flags,
            high,
            low,
            block,
            self.presentation,
            self.les,
        ];
        let header = checked(&[&fixed[..], &self.address].concat());
        checked(&[&header, text].concat())
    }

    /// A short text under a single header.
    pub(crate) fn single(&self, text: &str) -> Vec<u8> {
        self.packet(0xb0, 1, false, &with_parity(text))
    }

    /// A text in blocks with double headers.
    pub(crate) fn double(&self, text: &str) -> Vec<Vec<u8>> {
        let text = with_parity(text);
        let blocks = text.chunks(256).count();
        let halves = text.chunks(256).enumerate().flat_map(|(index, block)| {
            let (first, second) = block.split_at(block.len().min(16));
            [(0xb1, first), (0xb2, second)]
                .map(|(kind, half)| self.packet(kind, index as u8 + 1, index + 1 < blocks, half))
        });
        halves.collect()
    }
}

/// A text of `length` characters in which no stretch is like another.
pub(crate) fn forecast(length: usize) -> String {
    let words = (1..).flat_map(|n| format!("AREA {n} WIND {}. ", n * 7 % 12).into_bytes());
    words
        .take(length - 1)
        .map(char::from)
        .chain(['='])
        .collect()
}
