//! A satellite terminal's line, or a demodulator's.

use std::path::Path;
use std::time::{Duration, Instant};

use egc::{Decoder, Event, Format};
use msi::{EgcHeader, Header, Reception};
use msigate_api::Link;
use msigate_core::Receiver;
use msigate_net::ValidationError;
use msigate_net::port::{Arrival, Baud, Input, Port, Reader, Subscription};
use serde::Deserialize;

use crate::plugin::{
    Context, Direction, Exclusive, Plugin, PluginKind, Probe, Service, Stage, Unnoted, device_name,
};

/// How often the decoder is told the time, so that a pause can end a print-out.
const TICK: Duration = Duration::from_millis(250);
/// How long a demodulator may take over its first bulletin board: as long as one may stay away later.
const FIRST_BOARD: Duration = Duration::from_secs(60);
const NO_BOARD: &str = "no bulletin board since the start; check the demodulator and its aerial";

/// One `[[egc]]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) port: Port,
    pub(crate) baud: Option<Baud>,
    pub(crate) format: Option<Format>,
}

impl Config {
    pub(crate) fn reader(&self) -> Reader {
        Reader {
            table: "egc",
            port: self.port.clone(),
            baud: self.baud,
        }
    }
}

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Input
    }

    fn names(&self, index: usize) -> Vec<String> {
        vec![device_name(None, "egc", index)]
    }

    fn ports(&self) -> Vec<Exclusive> {
        vec![Exclusive::Read(self.reader())]
    }

    fn validate(&self) -> Result<(), ValidationError> {
        Input::suits(&self.port).map_err(|expected| ValidationError::new("port", expected))
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        vec![Probe::port(
            "egc",
            &self.port,
            self.baud.unwrap_or_default(),
            Direction::Read,
        )]
    }

    fn kind(&mut self) -> PluginKind<'_> {
        PluginKind::Service(self)
    }
}

impl Service for Config {
    fn start(&self, context: &mut Context<'_>) -> anyhow::Result<()> {
        let name = device_name(None, "egc", context.index);
        let line = Line {
            decoder: Decoder::new(self.format),
            receiver: (context.gateway).receiver(&name, &self.port, msi::Path::Egc, None),
            started: Instant::now(),
            link: None,
            is_udp: matches!(self.port, Port::UdpListen(_)),
            input: context.ports.subscribe(self.reader()),
            sent: context.sent.follow(),
        };
        tokio::spawn(line.listen());
        Ok(())
    }
}

struct Line {
    decoder: Decoder,
    receiver: Receiver,
    input: Subscription,
    sent: Unnoted,
    started: Instant,
    /// What the decoder last said of the satellite.
    link: Option<Link>,
    is_udp: bool,
}

impl Line {
    async fn listen(mut self) {
        let mut ticks = tokio::time::interval(TICK);
        ticks.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        let mut opened = None;
        loop {
            self.receiver.room().await;
            let arrival = tokio::select! {
                // What has arrived goes first, so that a stall of ours is not taken for a pause on the line.
                biased;
                arrival = self.input.next() => Some(arrival),
                _ = ticks.tick() => None,
            };
            let now = self.started.elapsed();
            for sent in &mut self.sent {
                self.decoder.note_sent(&sent, now);
            }
            let events = match arrival {
                Some(Arrival::Open(fault)) => {
                    opened.get_or_insert(now);
                    self.receiver.report(fault);
                    Vec::new()
                }
                Some(Arrival::Stream(bytes)) => self.decoder.push(&bytes, now),
                Some(Arrival::Datagram(bytes)) => self.decoder.push_datagram(&bytes, now),
                Some(Arrival::End) => self.decoder.finish(),
                Some(Arrival::Fault(fault)) => {
                    opened = None;
                    self.receiver.update(|status| status.link = None);
                    self.receiver.down(fault);
                    self.decoder.finish()
                }
                None => self.decoder.tick(now),
            };
            self.hand_over(events);
            // A terminal that cannot be heard says nothing of the satellite.
            let lacks_board = self.link.is_none()
                && self.is_demodulator()
                && opened.is_some_and(|opened| now >= opened + FIRST_BOARD);
            let link = opened.and(self.link).or(lacks_board.then_some(Link::Down));
            self.receiver
                .set_caution(lacks_board.then(|| NO_BOARD.to_owned()));
            self.receiver.update(|status| status.link = link);
        }
    }

    /// Demodulators send by UDP and terminals seldom do, so that decides until the format is known.
    fn is_demodulator(&self) -> bool {
        let of_packets = |format| matches!(format, Format::Frames | Format::Satdump);
        self.decoder.format().map_or(self.is_udp, of_packets)
    }

    /// Hands over a message that was under way.
    fn finish(&mut self) {
        let events = self.decoder.finish();
        self.hand_over(events);
    }

    fn hand_over(&mut self, events: Vec<Event>) {
        let mut events = events.into_iter();
        while let Some(event) = events.next() {
            match event {
                Event::Reception(reception)
                    if is_navtex(&reception) && self.input.is_shared_with("navtex") => {}
                Event::Reception(reception) => {
                    let text = format!("{}\n\n", reception.text);
                    self.receiver.receive(reception);
                    self.receiver.show_text(&text);
                }
                // The text, where it has come already, may show the message to be a repeat.
                Event::Announced(header)
                    if events
                        .as_slice()
                        .iter()
                        .any(|later| is_text_of(later, &header)) => {}
                Event::Announced(header) => self.receiver.announce(header),
                Event::Link(state) => {
                    self.link = Some(if state == egc::Link::Up {
                        Link::Up
                    } else {
                        Link::Down
                    })
                }
                Event::Damage(cause) => self.receiver.damage(&cause),
                _ => {}
            }
        }
        self.receiver.update(|status| {
            status.format = self.decoder.format().map(|format| format.to_string());
        });
    }
}

/// Whether this is the text of a NAVTEX receiver, which to the decoder is a text without a header.
fn is_navtex(reception: &Reception) -> bool {
    let mut reader = navtex::TextReader::new();
    reader.push(format!("{}\n", reception.text).as_bytes(), Duration::ZERO);
    matches!(&reception.header, Header::Egc(header) if header.service.is_none() && header.les.is_none())
        && reader.is_in_message()
        && (reception.text.starts_with("ZCZC") || reception.text.starts_with('>'))
}

fn is_text_of(event: &Event, announced: &EgcHeader) -> bool {
    let Event::Reception(Reception {
        header: Header::Egc(header),
        ..
    }) = event
    else {
        return false;
    };
    (header.les, header.sequence) == (announced.les, announced.sequence)
}

/// When the daemon stops, a print-out that has begun is still stored.
impl Drop for Line {
    fn drop(&mut self) {
        self.finish();
    }
}
