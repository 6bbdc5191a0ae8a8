//! Messages that other equipment sends to an `[[nmea]]` port, as NRX or as SM1 to SM4 and SMB.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::time::Duration;

use iec61162::Line;
use msi::{Path, Reception};
use navtex::TextReader;

use crate::plugin::Unnoted;

/// A text is taken once in this time, or two gateways on one network would hand serial 00 to and fro for ever.
const ONCE_IN: Duration = Duration::from_secs(600);
/// The most texts that are remembered for that.
const MAX_TEXTS: usize = 256;

pub(super) struct Incoming {
    navtex: TextReader,
    egc: egc::Decoder,
    sent: Unnoted,
    hasher: RandomState,
    taken: VecDeque<(Duration, u64)>,
}

impl Incoming {
    pub(super) fn new(sent: Unnoted) -> Self {
        Self {
            navtex: TextReader::new(),
            egc: egc::Decoder::new(Some(egc::Format::Sentences)),
            sent,
            hasher: RandomState::new(),
            taken: VecDeque::new(),
        }
    }

    /// The path of the message that `line` is a part of, even if it is damaged.
    pub(super) fn path_of(line: &[u8]) -> Option<Path> {
        match Line::salvage(line).ok()?.0.formatter.as_str() {
            "NRX" => Some(Path::Navtex),
            "SM1" | "SM2" | "SM3" | "SM4" | "SMB" | "SMV" => Some(Path::Egc),
            _ => None,
        }
    }

    /// Takes a line, or only the time, and gives the messages that have ended.
    pub(super) fn hear(&mut self, line: Option<(Path, &[u8])>, now: Duration) -> Vec<Reception> {
        for sent in &mut self.sent {
            self.navtex.note_sent(&sent, now);
            self.egc.note_sent(&sent, now);
        }
        let (mut receptions, events) =
            match line.map(|(path, line)| (path, [line, b"\r\n"].concat())) {
                Some((Path::Navtex, line)) => (self.navtex.push(&line, now).receptions, Vec::new()),
                Some((Path::Egc, line)) => (Vec::new(), self.egc.push(&line, now)),
                None => (self.navtex.tick(now).receptions, self.egc.tick(now)),
            };
        receptions.extend(events.into_iter().filter_map(|event| match event {
            egc::Event::Reception(reception) => Some(reception),
            _ => None,
        }));
        receptions.retain(|reception| self.is_fresh(reception, now));
        receptions
    }

    fn is_fresh(&mut self, reception: &Reception, now: Duration) -> bool {
        self.taken.retain(|(at, _)| now < *at + ONCE_IN);
        let digest = self.hasher.hash_one(format!("{reception:?}"));
        let is_fresh = self.taken.iter().all(|&(_, taken)| taken != digest);
        if is_fresh {
            (self.taken).drain(..self.taken.len().saturating_sub(MAX_TEXTS - 1));
            self.taken.push_back((now, digest));
        }
        is_fresh
    }
}
