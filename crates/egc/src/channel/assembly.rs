//! Packets to messages (E9, E10). Each broadcast is reported, filled from the earlier ones.

use std::collections::BTreeMap;
use std::time::Duration;

use super::frame::PERIOD;
use super::packet::{Label, Packet, Part};
use super::piece::Piece;
use crate::body::GAP;
use crate::event::{Findings, alarms, reception};

/// E10: the frames with nothing more of a message after which it is closed.
const IDLE_FRAMES: u32 = 3;

/// Allows for a demodulator's uneven pace, and for datagrams that overtake each other.
const SLACK: Duration = Duration::from_secs(1);

/// B1: a land station may use a sequence number again after this long.
const MEMORY: Duration = Duration::from_secs(72 * 3600);

/// The most messages and characters held for filling repeats. The SafetyNET Manual asks for 255
/// identities, and a long forecast has 8,000 characters.
const MAX_MESSAGES: usize = 512;
const MAX_CHARACTERS: usize = 2 << 20;

/// What a packet costs beside its text, in bytes, so that empty ones count towards the limit.
const PACKET_OVERHEAD: usize = 64;

/// The characters in the first half of a block, unless the message ends there.
const FIRST_HALF: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Assembly {
    /// The one heard longest ago comes first.
    messages: Vec<Message>,
}

#[derive(Debug)]
struct Message {
    label: Label,
    slots: BTreeMap<(u8, Part), Slot>,
    size: usize,
    /// The broadcast under way, not yet reported.
    broadcast: Option<Broadcast>,
    heard: Duration,
    /// Frames that have ended since, the one that it was heard in included.
    frames_since: u32,
}

#[derive(Debug)]
struct Slot {
    text: Piece,
    more: bool,
    /// The broadcast under way has brought it.
    fresh: bool,
}

#[derive(Debug)]
struct Broadcast {
    repetition: u8,
    /// Its last packet has come.
    ended: bool,
}

impl Assembly {
    pub(super) fn add(&mut self, packet: Packet, now: Duration, found: &mut Findings) {
        if packet.label.is_private() {
            return;
        }
        let identity = packet.label.identity();
        let held = self
            .messages
            .iter()
            .rposition(|m| m.label.identity() == identity);
        let mut message = match held.map(|at| self.messages.remove(at)) {
            Some(held) if held.label == packet.label && held.age(now) < MEMORY => held,
            other => {
                if let Some(mut stale) = other {
                    stale.close(found);
                }
                Message::new(packet.label.clone())
            }
        };
        (message.heard, message.frames_since) = (now, 0);
        message.add(packet, found);
        self.messages.push(message);

        let mut size: usize = self.messages.iter().map(|message| message.size).sum();
        while self.messages.len() > MAX_MESSAGES || size > MAX_CHARACTERS {
            let mut oldest = self.messages.remove(0);
            oldest.close(found);
            size -= oldest.size;
        }
    }

    pub(super) fn frame_ended(&mut self, found: &mut Findings) {
        for message in &mut self.messages {
            message.frames_since = message.frames_since.saturating_add(1);
            if message
                .patience()
                .is_some_and(|frames| message.frames_since > frames)
            {
                message.close(found);
            }
        }
    }

    pub(super) fn tick(&mut self, now: Duration, found: &mut Findings) {
        for message in &mut self.messages {
            let silence = now.saturating_sub(message.heard);
            if message
                .patience()
                .is_some_and(|frames| silence >= PERIOD * frames + SLACK)
            {
                message.close(found);
            }
        }
    }

    pub(super) fn finish(&mut self, found: &mut Findings) {
        for message in &mut self.messages {
            message.close(found);
        }
    }
}

impl Message {
    fn new(label: Label) -> Self {
        Self {
            label,
            slots: BTreeMap::new(),
            size: 0,
            broadcast: None,
            heard: Duration::ZERO,
            frames_since: 0,
        }
    }

    /// In a file, only the frames tell the time.
    fn age(&self, now: Duration) -> Duration {
        now.saturating_sub(self.heard)
            .max(PERIOD * self.frames_since)
    }

    /// The frames that an open broadcast may stay silent. An alarm's text does not wait for a gap
    /// that only the next broadcast can fill.
    fn patience(&self) -> Option<u32> {
        let hurries = self.broadcast.as_ref()?.ended && alarms(&self.label.header());
        Some(if hurries { 0 } else { IDLE_FRAMES })
    }

    fn add(&mut self, packet: Packet, found: &mut Findings) {
        let place = (packet.block, packet.part);
        let held = self.slots.get(&place);
        let contradicts =
            held.is_some_and(|h| h.more != packet.more || !h.text.matches(&packet.text));
        let again = held.is_some_and(|held| held.fresh);
        let over = |b: &Broadcast| b.ended || b.repetition != packet.repetition || contradicts;
        if again && self.broadcast.as_ref().is_some_and(over) {
            self.close(found);
        }
        if contradicts {
            // The number now belongs to another text, which must not be filled from the old one.
            self.slots.retain(|_, slot| slot.fresh);
            self.size = self.slots.values().map(Slot::size).sum();
        }
        let mut slot = Slot {
            text: packet.text,
            more: packet.more,
            fresh: true,
        };
        match self.slots.get(&place) {
            Some(earlier) => slot.text.fill_from(&earlier.text),
            None => self.size += slot.size(),
        }
        self.slots.insert(place, slot);

        let begins = self.broadcast.is_none();
        let broadcast = self.broadcast.get_or_insert(Broadcast {
            repetition: packet.repetition,
            ended: false,
        });
        broadcast.ended |= !packet.more && packet.part != Part::First;
        if broadcast.ended && self.in_order().all(|slot| slot.is_some()) {
            self.close(found);
        } else if begins {
            found.announce(&self.label.header());
        }
    }

    /// The packets in order, with `None` for each run of missing ones.
    fn in_order(&self) -> impl Iterator<Item = Option<&Slot>> {
        let mut due = (1, Part::First);
        let present = self.slots.iter().flat_map(move |(&(block, part), slot)| {
            let block = u16::from(block);
            let gap = (block, part.max(Part::First)) > due;
            due = match part {
                Part::First => (block, Part::Second),
                _ => (block + 1, Part::First),
            };
            gap.then_some(None).into_iter().chain([Some(slot)])
        });
        let ends = self
            .slots
            .last_key_value()
            .is_some_and(|(&(_, part), last)| {
                !last.more && (part != Part::First || last.text.len() < FIRST_HALF)
            });
        present.chain((!ends).then_some(None))
    }

    /// Reports the broadcast under way, if there is one.
    fn close(&mut self, found: &mut Findings) {
        if self.broadcast.take().is_none() {
            return;
        }
        let mut text = String::new();
        let mut complete = true;
        for slot in self.in_order() {
            match slot {
                Some(slot) => text.extend(slot.text.characters()),
                None => text.push_str(GAP),
            }
            complete &= slot.is_some_and(|slot| slot.text.is_complete());
        }
        if !self.label.is_text() {
            found.damage("a message is not in IA5, so its text cannot be shown");
            (text, complete) = (GAP.to_owned(), false);
        }
        found.receive(reception(self.label.header(), &text, complete));
        self.slots.values_mut().for_each(|slot| slot.fresh = false);
    }
}

impl Slot {
    fn size(&self) -> usize {
        self.text.len() + PACKET_OVERHEAD
    }
}
