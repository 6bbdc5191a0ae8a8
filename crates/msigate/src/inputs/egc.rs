//! A satellite terminal's line, or a demodulator's.

use std::path::Path;
use std::time::{Duration, Instant};

use egc::{Decoder, Event, Format};
use msi::{EgcHeader, Header, Reception};
use msigate_api::Link;
use msigate_core::{RETRY, Receiver};
use msigate_net::ValidationError;
use msigate_net::port::{Baud, Input, Piece, Port};
use serde::Deserialize;

use crate::plugin::{
    Context, Direction, Exclusive, Plugin, PluginKind, Probe, Service, Stage, device_name,
};

/// How often the decoder is told the time, so that a pause can end a print-out.
const TICK: Duration = Duration::from_millis(250);

/// One `[[egc]]` table.
#[derive(Debug, Clone, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub(crate) struct Config {
    pub(crate) port: Port,
    #[serde(default)]
    pub(crate) baud: Baud,
    pub(crate) format: Option<Format>,
}

impl Plugin for Config {
    fn stage(&self) -> Stage {
        Stage::Input
    }

    fn names(&self, index: usize) -> Vec<String> {
        vec![device_name(None, "egc", index)]
    }

    fn ports(&self) -> Vec<Exclusive> {
        vec![Exclusive::Port(self.port.clone())]
    }

    fn validate(&self) -> Result<(), ValidationError> {
        Input::suits(&self.port).map_err(|expected| ValidationError::new("port", expected))
    }

    fn find_files(&mut self, _: &Path) -> Result<(), ValidationError> {
        Ok(())
    }

    fn probes(&self) -> Vec<Probe<'_>> {
        vec![Probe::port("egc", &self.port, self.baud, Direction::Read)]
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
        };
        tokio::spawn(line.keep_open(self.clone()));
        Ok(())
    }
}

struct Line {
    decoder: Decoder,
    receiver: Receiver,
    started: Instant,
    /// What the decoder last said of the satellite.
    link: Option<Link>,
}

impl Line {
    async fn keep_open(mut self, config: Config) {
        loop {
            let fault = match Input::open(&config.port, config.baud).await {
                Ok(input) => self.listen(input).await,
                Err(error) => error,
            };
            // A terminal that cannot be heard says nothing of the satellite.
            self.receiver.update(|status| status.link = None);
            self.receiver.down(fault);
            self.finish();
            tokio::time::sleep(RETRY).await;
        }
    }

    /// Decodes until the port fails.
    async fn listen(&mut self, mut input: Input) -> std::io::Error {
        let mut ticks = tokio::time::interval(TICK);
        ticks.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
        loop {
            self.receiver.report(input.fault());
            let events = tokio::select! {
                // What has arrived goes first, so that a stall of ours is not taken for a pause on the line.
                biased;
                piece = input.read() => match piece {
                    Ok(Piece::Stream(bytes)) => self.decoder.push(bytes, self.started.elapsed()),
                    Ok(Piece::Datagram(bytes)) => self.decoder.push_datagram(bytes, self.started.elapsed()),
                    Ok(Piece::End) => self.decoder.finish(),
                    Err(error) => return error,
                },
                _ = ticks.tick() => self.decoder.tick(self.started.elapsed()),
            };
            self.hand_over(events);
            self.receiver.update(|status| status.link = self.link);
        }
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
