//! Finds frames in a stream of bytes by their bulletin boards, and hands back what is not frames.

use super::frame::{self, BOARD, FRAME};
use super::is_frame;

/// What follows the frame in the struct of `stdc_decoder` and SDRangel. It starts with the
/// frame's length.
pub(super) const STRUCT_TRAILER: usize = 24;

/// A stretch of the stream.
#[derive(Debug)]
pub(crate) enum Cut<'a> {
    /// A frame, or what there is of one.
    Frame(&'a [u8]),
    /// Bytes that may be text.
    Other(&'a [u8]),
    /// The last bytes given as `Other` were the start of a frame, and if `and_before`, those before
    /// them were the end of another.
    Retract { and_before: bool },
}

#[derive(Debug, Default)]
pub(crate) struct Stream {
    state: State,
    held: Vec<u8>,
    /// Leading bytes of `held` that the last frame has used. If it was short, a board starts there.
    spent: usize,
    /// Trailing bytes of `held` not yet handed back, as they look like the start of a board.
    withheld: usize,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
enum State {
    /// Text is handed back at once, so that it never waits, and the latest bytes are also held.
    #[default]
    Searching,
    /// What is held starts with a board.
    InFrame,
    /// A frame is due, and may come with its board damaged.
    AfterFrame,
}

impl Stream {
    /// Whether a frame has begun and not yet ended.
    pub(crate) fn is_in_frame(&self) -> bool {
        self.state == State::InFrame
    }

    pub(crate) fn push(&mut self, byte: u8, cut: &mut impl FnMut(Cut<'_>)) {
        self.held.push(byte);
        if self.state == State::InFrame {
            if self.held.len() == FRAME {
                self.cut_frame(cut);
            }
            return;
        }
        let board_at = self.held.len().saturating_sub(BOARD);
        if frame::board(&self.held[board_at..]).is_some() {
            let before = &self.held[self.spent.min(board_at)..board_at];
            if self.state == State::Searching {
                let and_before = !frame::is_plain(before);
                cut(Cut::Retract { and_before });
            }
            if is_frame(before) {
                cut(Cut::Frame(before));
            }
            self.held.drain(..board_at);
            self.withheld = 0;
            (self.state, self.spent) = (State::InFrame, 0);
        } else if self.state == State::Searching {
            self.withheld += 1;
            if !frame::may_start_board(&self.held[self.held.len().saturating_sub(BOARD - 1)..])
                || self.withheld >= 2 * BOARD
            {
                self.hand_back(cut);
            }
            if self.held.len() >= 2 * FRAME + BOARD {
                self.held.drain(..FRAME);
            }
        } else {
            self.after_frame(cut);
        }
    }

    /// No more is coming for now.
    pub(crate) fn flush(&mut self, cut: &mut impl FnMut(Cut<'_>)) {
        while self.state == State::InFrame {
            self.cut_frame(cut);
        }
        self.hand_back(cut);
        let rest = &self.held[self.spent..];
        let binary = !frame::is_plain(rest);
        if binary && is_frame(rest) {
            if self.state == State::Searching {
                cut(Cut::Retract { and_before: true });
            }
            cut(Cut::Frame(rest));
            self.state = State::AfterFrame;
        } else if self.state == State::AfterFrame && (!binary || rest.len() > STRUCT_TRAILER) {
            cut(Cut::Other(rest));
        }
        self.held.clear();
        self.spent = 0;
    }

    fn hand_back(&mut self, cut: &mut impl FnMut(Cut<'_>)) {
        let withheld = std::mem::take(&mut self.withheld);
        cut(Cut::Other(&self.held[self.held.len() - withheld..]));
    }

    fn cut_frame(&mut self, cut: &mut impl FnMut(Cut<'_>)) {
        let end = frame::read(&self.held).end;
        cut(Cut::Frame(&self.held[..end]));
        if end < self.held.len() {
            self.held.drain(..end);
            (self.state, self.spent) = (State::InFrame, 0);
        } else {
            self.held.drain(..end.saturating_sub(BOARD - 1));
            (self.state, self.spent) = (State::AfterFrame, self.held.len());
        }
    }

    fn after_frame(&mut self, cut: &mut impl FnMut(Cut<'_>)) {
        let fresh = &self.held[self.spent..];
        let length = FRAME as u32;
        let is_trailer = || {
            [length.to_le_bytes(), length.to_be_bytes()]
                .iter()
                .any(|l| fresh.starts_with(l))
        };
        if fresh.len() == STRUCT_TRAILER && is_trailer() {
            self.held.drain(..STRUCT_TRAILER);
        } else if fresh.len() == FRAME && is_frame(fresh) {
            self.held.drain(..self.spent);
            self.cut_frame(cut);
        } else if fresh.len() == FRAME || is_text(fresh) {
            cut(Cut::Other(fresh));
            self.held.drain(..self.spent);
            (self.state, self.spent) = (State::Searching, 0);
        }
    }
}

/// Whether what has followed a frame is text: it starts so, or a line of it has ended with none of
/// the zeros that come early in a frame.
fn is_text(bytes: &[u8]) -> bool {
    let Some(last) = bytes.last_chunk::<BOARD>() else {
        return false;
    };
    let line_ended = || matches!(last, [.., b'\r' | b'\n']) && !bytes.contains(&0);
    (bytes.len() == BOARD || line_ended()) && frame::is_plain(last)
}
