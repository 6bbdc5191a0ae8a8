//! A satellite terminal's line, or a demodulator's.

use std::time::{Duration, Instant};

use egc::{Decoder, Event, Format};
use msi::{EgcHeader, Header, Reception};
use serde::Deserialize;

use crate::config::{Mistake, output_name};
use crate::gateway::{Gateway, Link, RETRY, Receiver};
use crate::port::{Baud, Input, Piece, Port};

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

impl Config {
    pub(crate) fn validate(&self) -> Result<(), Mistake> {
        Input::suits(&self.port).map_err(|expected| Mistake::new("port", expected))
    }
}

/// Starts a task for each table.
pub(crate) fn start(configs: &[Config], gateway: &Gateway) {
    for (index, config) in configs.iter().enumerate() {
        let name = output_name(None, "egc", index);
        let receiver = gateway.receiver(&name, &config.port, msi::Path::Egc, None);
        let line = Line {
            decoder: Decoder::new(config.format),
            receiver,
            started: Instant::now(),
            link: None,
        };
        tokio::spawn(line.keep_watch(config.clone()));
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
    async fn keep_watch(mut self, config: Config) {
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
