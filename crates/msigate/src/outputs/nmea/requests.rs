//! Answering a bridge's [`Request`]s from the gateway's selections and messages.

use std::collections::VecDeque;

use iec61162::{NakReason, Nrm, NrmFunction, Talker};
use msi::{Frequency, Letters, Message, MessageId, Path, Selection};
use msigate_core::Gateway;

use super::session::{Request, Session};
use super::vessels::casualties;

const FREQUENCIES: [Frequency; 3] = [Frequency::Khz490, Frequency::Khz518, Frequency::Khz4209_5];
/// The most requests for messages that wait their turn: one for each frequency, and some to spare.
const MAX_WAITING: usize = 8;
const BUSY: &str = "Busy with earlier requests";

/// Serves the requests of one port.
pub(super) struct RequestHandler {
    gateway: Gateway,
    /// The port's own name, if it sends messages.
    own: Vec<String>,
    printers: Vec<String>,
    waiting: VecDeque<Request>,
    /// What the request being served has yet to send.
    found: VecDeque<(MessageId, Path)>,
}

impl RequestHandler {
    pub(super) fn new(gateway: Gateway, own: Option<String>, printers: Vec<String>) -> Self {
        Self {
            gateway,
            own: own.into_iter().collect(),
            printers,
            waiting: VecDeque::new(),
            found: VecDeque::new(),
        }
    }

    pub(super) fn take(&mut self, request: Request, asker: &str, session: &mut Session) {
        match request {
            Request::Masks => {
                for function in [NrmFunction::Storage, NrmFunction::Printer, NrmFunction::Ins] {
                    FREQUENCIES
                        .into_iter()
                        .for_each(|frequency| self.report(function, frequency, session));
                }
            }
            Request::SetMask(nrm) => self.set_mask(nrm, asker, session),
            _ if self.waiting.contains(&request) => {}
            _ if self.waiting.len() < MAX_WAITING => self.waiting.push_back(request),
            Request::Stored(_) => session.refuse(asker, "NRM", NakReason::Unavailable, BUSY),
            Request::Distress => session.refuse(asker, "SMV", NakReason::Unavailable, BUSY),
            // The ACK that called for it has been refused already.
            Request::Message(_) => {}
        }
    }

    pub(super) fn has_work(&self) -> bool {
        !self.waiting.is_empty() || !self.found.is_empty()
    }

    /// The one who asked has gone.
    pub(super) fn clear(&mut self) {
        self.waiting.clear();
        self.found.clear();
    }

    /// Gives the session the next message that was asked for, as it now reads.
    pub(super) fn work(&mut self, session: &mut Session) {
        if let Some((id, path)) = self.found.pop_front() {
            let entry = self
                .gateway
                .recent(&id)
                .filter(|entry| !entry.message.text.is_empty());
            return entry
                .into_iter()
                .for_each(|entry| session.recall(&entry.message, path));
        }
        match self.waiting.pop_front() {
            Some(Request::Stored(mask)) => {
                self.found.extend(self.gateway.pick_in_force(|record| {
                    matches(&mask, &record.message)
                        .then(|| (record.message.id.clone(), Path::Navtex))
                }));
            }
            Some(Request::Distress) => {
                self.found.extend(self.gateway.pick_in_force(|record| {
                    let message = &record.message;
                    let is_active = record.passed()
                        && message.egc.is_some()
                        && casualties(message).any(|casualty| !casualty.cancelled);
                    is_active.then(|| (message.id.clone(), Path::Egc))
                }));
            }
            Some(Request::Message(id)) => self.found.push_back((id, Path::Navtex)),
            _ => {}
        }
    }

    fn outputs(&self, function: NrmFunction) -> &[String] {
        match function {
            NrmFunction::Ins => &self.own,
            NrmFunction::Printer => &self.printers,
            _ => &[],
        }
    }

    fn set_mask(&self, nrm: Nrm, asker: &str, session: &mut Session) {
        let Some(frequency) = Frequency::from_khz(nrm.frequency_khz) else {
            return;
        };
        let (stations, subjects) = (
            Letters::from_mask(nrm.stations),
            Letters::from_mask(nrm.subjects),
        );
        let outputs = self.outputs(nrm.function);
        let refusal = match nrm.function {
            NrmFunction::Storage if (stations, subjects) == (Letters::ALL, Letters::ALL) => None,
            NrmFunction::Storage => Some("Every message is stored"),
            NrmFunction::Printer if outputs.is_empty() => Some("There is no printer"),
            _ if outputs.is_empty() => Some("This port sends no messages"),
            _ => None,
        };
        if let Some(text) = refusal {
            return session.refuse(asker, "NRM", NakReason::Impossible, text);
        }
        let mut selections = self.gateway.selections();
        for (output, mut selection) in
            selections.extract_if(.., |output, _| outputs.contains(output))
        {
            let before = selection.navtex(frequency);
            selection.set_navtex(frequency, stations, subjects);
            // Some displays repeat their mask every few seconds, and each change is written to the disk.
            if selection.navtex(frequency) != before
                && let Err(error) = self.gateway.set_selection(&output, selection)
            {
                log::warn!("NRM from {asker} was not applied: {error}");
            }
        }
        self.report(nrm.function, frequency, session);
    }

    /// An output that does not exist selects nothing.
    fn report(&self, function: NrmFunction, frequency: Frequency, session: &mut Session) {
        let selection = match self.outputs(function).first() {
            Some(output) => self.gateway.selections().remove(output),
            None => (function == NrmFunction::Storage).then(Selection::default),
        };
        let letters = selection.map(|selection| selection.navtex(frequency));
        let (stations, subjects) = letters.map_or((0, 0), |(stations, subjects)| {
            (stations.mask(), subjects.mask())
        });
        let report = Nrm {
            function,
            frequency_khz: frequency.khz(),
            stations,
            subjects,
            report: true,
        };
        session.reply(report.write(Talker::NAVTEX));
    }
}

/// A message of unknown frequency counts as heard on 518 kHz.
fn matches(mask: &Nrm, message: &Message) -> bool {
    let selects = |mask, letter: Option<char>| {
        letter.is_some_and(|letter| Letters::from_mask(mask).contains(letter))
    };
    message.navtex.as_ref().is_some_and(|header| {
        header.frequency_khz.unwrap_or(Frequency::Khz518).khz() == mask.frequency_khz
            && selects(mask.stations, header.station)
            && selects(mask.subjects, header.subject)
            && message.is_legible()
    })
}
