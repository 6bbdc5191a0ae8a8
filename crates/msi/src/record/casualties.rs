//! The vessels of a distress relay: as its text names them, as a terminal does, and as later messages call them off.

use msi_text::Distress;

use super::Record;
use crate::MessageId;
use crate::casualties::{edit, is_same_vessel, merge};

impl Record {
    pub(crate) fn terminal_casualties(&self) -> impl Iterator<Item = &Distress> {
        self.casualty
            .as_deref()
            .into_iter()
            .chain(&self.other_casualties)
    }

    /// Notes what a terminal said of a vessel. Its last word on the vessel's status holds.
    pub(super) fn note_terminal_casualty(&mut self, named: &Distress) {
        let mut casualties: Vec<Distress> = self.terminal_casualties().cloned().collect();
        for held in casualties
            .iter_mut()
            .filter(|held| is_same_vessel(held, named) != Some(false))
        {
            held.cancelled &= named.cancelled;
        }
        merge(&mut casualties, named);
        let mut casualties = casualties.into_iter();
        self.casualty = casualties.next().map(Box::new);
        self.other_casualties = casualties.collect();
    }

    /// Marks in its reading the vessels that later messages have called off.
    pub(super) fn mark_called_off(&mut self) {
        edit(&mut self.message.reading, |casualties| {
            for casualty in casualties {
                let mut called_off = self.called_off.iter();
                casualty.cancelled |=
                    called_off.any(|(_, vessel)| is_same_vessel(vessel, casualty) == Some(true));
            }
        });
    }

    /// Calls off some of its vessels, in the place of any that the message `by` called off before. Tells whether that is news.
    pub(crate) fn call_off(&mut self, by: &MessageId, vessels: Vec<Distress>) -> bool {
        let before = self.message.reading.clone();
        self.called_off.retain(|(earlier, _)| earlier != by);
        self.called_off
            .extend(vessels.into_iter().map(|vessel| (by.clone(), vessel)));
        self.read_text(&self.scored());
        let is_news = self.message.reading != before;
        self.message.revision = self.message.revision.saturating_add(is_news.into());
        is_news
    }

    /// Whether `by` has called off some of its vessels.
    pub(crate) fn is_partly_called_off_by(&self, by: &MessageId) -> bool {
        self.called_off.iter().any(|(earlier, _)| earlier == by)
    }

    /// The vessels whose distress goes on, as far as it tells.
    pub(crate) fn live_casualties(&self) -> impl Iterator<Item = &Distress> {
        self.message
            .reading
            .casualties()
            .filter(|casualty| !casualty.cancelled)
    }

    /// The vessels whose distress it ends itself, by its words or the terminal's.
    pub(crate) fn ended_casualties(&self) -> impl Iterator<Item = &Distress> {
        self.message.reading.casualties().filter(|casualty| {
            let mut called_off = self.called_off.iter();
            casualty.cancelled
                && !called_off.any(|(_, vessel)| is_same_vessel(vessel, casualty) == Some(true))
        })
    }

    /// Whether it names casualties, and the distress of each is over.
    pub(crate) fn is_all_clear(&self) -> bool {
        self.message.reading.distress.is_some() && self.live_casualties().next().is_none()
    }
}
