//! TAG blocks, which IEC 61162-450 puts before a sentence.

use crate::checksum::checksum;
use crate::escape::hex_byte;
use crate::{Talker, Written};

/// What the TAG blocks before a sentence say.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tags {
    /// `s:`, the sender, such as `CR0001`.
    pub source: Option<String>,
    /// `d:`, whom the sentence is for. None means everybody.
    pub destinations: Vec<String>,
}

/// A sentence's place in a group.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Group {
    /// Counted from 1.
    pub number: u32,
    /// How many sentences the group has.
    pub total: u32,
    /// The same in all of them.
    pub id: u32,
}

impl Tags {
    /// Reads the blocks in what precedes a sentence. A damaged block is passed over, since the
    /// sentence has its own checksum.
    pub(crate) fn read(prefix: &[u8]) -> Self {
        let mut tags = Self::default();
        for block in prefix.split(|&byte| byte == b'\\').skip(1) {
            if let [body @ .., b'*', high, low] = block
                && hex_byte(&[*high, *low]) == Some(checksum(body))
            {
                for tag in String::from_utf8_lossy(body).split(',') {
                    tags.note(tag);
                }
            }
        }
        tags
    }

    fn note(&mut self, tag: &str) {
        match tag.split_once(':') {
            Some(("s", source)) => self.source = Some(source.to_owned()),
            Some(("d", destination)) => self.destinations.push(destination.to_owned()),
            _ => {}
        }
    }
}

/// A sender on an IEC 61162-450 network, which numbers its own lines.
#[derive(Debug, Clone)]
pub struct Source {
    name: String,
    line_count: u16,
}

impl Source {
    /// The sender that is named by `talker` and four digits, such as `CR0001`.
    pub fn new(talker: Talker, number: u16) -> Self {
        Self {
            name: format!("{talker}{:04}", number.min(9999)),
            line_count: 0,
        }
    }

    /// What it sends as `s:`, and answers to as `d:`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The next datagram: `UdPbC`, a TAG block and `sentence`.
    pub fn datagram(&mut self, group: Option<Group>, sentence: &Written) -> String {
        self.line_count = self.line_count % 999 + 1;
        let group = group.map(|Group { number, total, id }| format!("g:{number}-{total}-{id},"));
        let tags = format!(
            "{}s:{},n:{}",
            group.unwrap_or_default(),
            self.name,
            self.line_count
        );
        let sum = checksum(tags.as_bytes());
        format!("UdPbC\0\\{tags}*{sum:02X}\\{}", sentence.as_str())
    }
}
