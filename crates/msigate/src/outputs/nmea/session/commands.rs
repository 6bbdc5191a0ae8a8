//! What a session does with the sentences that it hears.

use iec61162::{
    Acn, AlertCommand, Error, Hbt, Line, Nak, NakReason, Nrm, NrmFunction, Sentence, Talker,
};
use msi::{Alert, AlertClass, Now, Position};

use super::{Action, Request, Session};
use crate::outputs::nmea::alerts::is_open;
use crate::outputs::nmea::config::AlertFormat;
use crate::outputs::nmea::time::utc;

const READ_ONLY: &str = "This port takes no commands";

impl Session {
    pub(in crate::outputs::nmea) fn hear(&mut self, line: Result<Vec<u8>, Error>, now: Now) {
        let (line, damage) = match line.and_then(Line::salvage) {
            Ok(read) => read,
            Err(error) => return self.actions.push(Action::Damage(error)),
        };
        if self.is_for_another(&line) {
            return;
        }
        match damage.map_or_else(|| line.sentence(), Err) {
            Ok(sentence) => self.obey(sentence, &line, now),
            Err(error) => {
                self.refuse_damaged(&line, &error);
                self.actions.push(Action::Damage(error));
            }
        }
    }

    fn is_ours(&self, talker: &str) -> bool {
        let ours = [self.config.talker, Talker::NAVTEX, Talker::SATELLITE];
        talker.parse().is_ok_and(|talker| ours.contains(&talker))
    }

    /// On a network we also hear ourselves, and commands to other equipment.
    fn is_for_another(&self, Line { tags, .. }: &Line) -> bool {
        let is_us = |name: &String| self.sources.iter().any(|source| source.name() == name);
        let addressed = !self.sources.is_empty() && !tags.destinations.is_empty();
        tags.source.as_ref().is_some_and(is_us)
            || (addressed && !tags.destinations.iter().any(is_us))
    }

    fn obey(&mut self, sentence: Sentence, line: &Line, now: Now) {
        let asker = &line.talker;
        match (sentence, self.config.alerts()) {
            (Sentence::Fix(fix), _) if self.config.position => {
                self.actions.extend(fix.utc.map(Action::FixTime));
                let position = Position::new(fix.position.lat, fix.position.lon);
                self.actions.extend(position.map(Action::Position));
            }
            (Sentence::Utc(utc), _) if self.config.position => self.actions.push(Action::Utc(utc)),
            // A multiplexer may send our own sentences back, and no receiver commands another.
            _ if self.is_ours(asker) => {}
            (Sentence::Hbt(beat), AlertFormat::Bam) if *asker == self.config.panel => {
                self.heartbeat(beat, now)
            }
            (Sentence::Acn(acn), AlertFormat::Bam) => self.alert_command(&acn, now),
            (Sentence::Ack(number), AlertFormat::Legacy) => self.acknowledge(number.into(), asker),
            (Sentence::Acn(_), AlertFormat::Legacy) => {
                self.refuse(asker, "ACN", NakReason::Disabled, "This port takes ACK")
            }
            (Sentence::Ack(_), AlertFormat::Bam) => {
                self.refuse(asker, "ACK", NakReason::Disabled, "This port takes ACN")
            }
            (Sentence::Nrm(nrm), _) => self.mask(nrm, asker),
            (Sentence::Query(query), _) if self.is_ours(&query.asked) => {
                self.answer(&query.formatter, asker)
            }
            _ => {}
        }
    }

    pub(in crate::outputs::nmea) fn refuse(
        &mut self,
        asker: &str,
        formatter: &str,
        reason: NakReason,
        text: &str,
    ) {
        self.reply(
            Nak {
                asker,
                formatter,
                reason,
                text,
            }
            .write(self.config.talker),
        );
    }

    fn refuse_damaged(
        &mut self,
        Line {
            talker, formatter, ..
        }: &Line,
        error: &Error,
    ) {
        let is_query = formatter
            .strip_suffix('Q')
            .is_some_and(|asked| self.is_ours(asked));
        if self.is_ours(talker)
            || !(is_query || ["ACN", "ACK", "NRM"].contains(&formatter.as_str()))
        {
            return;
        }
        match error {
            Error::Field { name, .. } => self.refuse(
                talker,
                formatter,
                NakReason::BadField,
                &format!("Bad {name}"),
            ),
            _ => self.refuse(talker, formatter, NakReason::BadChecksum, "Bad checksum"),
        }
    }

    fn heartbeat(&mut self, beat: Hbt, now: Now) {
        if self.panel.hear(beat, now.running) {
            self.actions.push(Action::PanelLost(None));
            self.joined();
        }
        self.tick(now.running);
    }

    fn alert_command(&mut self, acn: &Acn, now: Now) {
        let named = self.reporter.named(&acn.name);
        let open: Vec<_> = named.iter().filter(|alert| is_open(alert)).collect();
        let warnings: Vec<_> = open
            .iter()
            .filter(|alert| alert.class == AlertClass::Warning)
            .collect();
        let to_all = acn.name.identifier == 0 || acn.name.instance == Some(0);
        let accepted = match (acn.command, &warnings[..]) {
            (AlertCommand::Repeat, _) => {
                let wanted = named.iter().filter(|alert| is_open(alert) || !to_all);
                wanted.for_each(|alert| self.reporter.repeat(alert));
                to_all || !named.is_empty()
            }
            _ if !self.config.commands => false,
            (AlertCommand::Silence, _) => {
                self.actions
                    .extend(warnings.iter().map(|alert| Action::Silence(alert.instance)));
                to_all || !warnings.is_empty()
            }
            // The alarm is acknowledged only where its message can be read (A2).
            (AlertCommand::Acknowledge, [warning]) if !to_all && !warning.kind.is_alarm() => {
                self.actions.push(Action::Acknowledge(warning.instance));
                self.reporter.repeat(warning);
                true
            }
            _ => false,
        };
        if !accepted {
            let refusal = acn.refuse(self.config.talker, utc(now.utc).map(|utc| utc.time()));
            self.queue_reply(vec![refusal], true);
        }
    }

    /// ACK goes to every device on the line, so a number that is not ours gets no answer.
    fn acknowledge(&mut self, number: u32, asker: &str) {
        let numbered = self
            .reporter
            .open()
            .filter(|alert| self.reporter.key(alert) == number);
        let mut refusal = None;
        for alert in numbered.cloned().collect::<Vec<_>>() {
            self.reporter.repeat(&alert);
            match self.objection(&alert, asker) {
                None if alert.class == AlertClass::Caution => {}
                None => self.actions.push(Action::Acknowledge(alert.instance)),
                objection => refusal = objection,
            }
        }
        if let Some(text) = refusal {
            self.refuse(asker, "ACK", NakReason::Denied, text);
        }
    }

    /// Why ACK may not acknowledge `alert`. An alarm's message must have been sent on this very port (A2).
    fn objection(&mut self, alert: &Alert, asker: &str) -> Option<&'static str> {
        match &alert.message {
            _ if !self.config.commands => Some(READ_ONLY),
            _ if !alert.kind.is_alarm() => None,
            Some(id) if self.config.allow_ack && self.encoder.has_shown(id) => None,
            Some(id) if self.config.allow_ack => {
                if !self.outbox.holds(id) {
                    self.serve(Request::Message(id.clone()), asker);
                }
                Some("The message has not been shown here")
            }
            _ => Some("Acknowledge at the MSI gateway"),
        }
    }

    fn mask(&mut self, nrm: Nrm, asker: &str) {
        match nrm.function {
            NrmFunction::Request if self.config.messages().contains(&msi::Path::Navtex) => {
                self.serve(Request::Stored(nrm), asker);
            }
            NrmFunction::Request => {
                self.refuse(asker, "NRM", NakReason::Disabled, "This port sends no NRX")
            }
            _ if nrm.report && !self.config.obey_nrm_reports => {}
            _ if !self.config.commands => self.refuse(asker, "NRM", NakReason::Denied, READ_ONLY),
            _ => self.serve(Request::SetMask(nrm), asker),
        }
    }

    fn answer(&mut self, formatter: &str, asker: &str) {
        match (formatter, self.config.alerts()) {
            ("NRM", _) => self.serve(Request::Masks, asker),
            ("SMV", _) if self.config.messages().contains(&msi::Path::Egc) => {
                self.serve(Request::Distress, asker)
            }
            ("HBT", AlertFormat::Bam | AlertFormat::Legacy) => {
                let beat = self.reporter.heartbeat(None);
                self.queue_reply(vec![beat], true);
            }
            ("ALC", AlertFormat::Bam) => {
                let list = self.reporter.list();
                self.queue_reply(list, true);
            }
            ("ALF", AlertFormat::Bam) | ("ALR", AlertFormat::Legacy)
                if self.reporter.open().next().is_none() =>
            {
                self.refuse(
                    asker,
                    formatter,
                    NakReason::Unavailable,
                    "No alert is active",
                );
            }
            ("ALF", AlertFormat::Bam) | ("ALR", AlertFormat::Legacy) => self.reporter.repeat_all(),
            ("SMV" | "HBT" | "ALC" | "ALF" | "ALR", _) => {
                self.refuse(asker, formatter, NakReason::Disabled, "Off on this port")
            }
            ("NRX" | "SM1" | "SM2" | "SM3" | "SM4" | "SMB" | "ARC" | "NAK", _) => {
                self.refuse(asker, formatter, NakReason::NoQuery, "");
            }
            _ => self.refuse(asker, formatter, NakReason::Unsupported, ""),
        }
    }

    fn serve(&mut self, request: Request, asker: &str) {
        self.actions.push(Action::Serve(request, asker.to_owned()));
    }
}
