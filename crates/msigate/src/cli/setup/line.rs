//! Listening to a port that carries bytes, for its speed and what is on it.

use std::collections::BTreeSet;
use std::fmt;
use std::time::Duration;

use iec61162::{Line, Lines};
use msigate_net::port::{Baud, Input, Piece, Port, open_serial};
use tokio::io::AsyncReadExt;
use tokio::time::{Instant, timeout_at};
use tokio_serial::{ClearBuffer, SerialPort, SerialStream};

/// The speeds that are tried, the most usual first.
const SPEEDS: [u32; 8] = [4800, 38_400, 9600, 115_200, 19_200, 57_600, 2400, 1200];
/// How long bytes are collected before a speed is judged. A GPS sends once a second.
const SAMPLE: Duration = Duration::from_millis(1200);
/// How much longer a line is listened to at the right speed, for equipment that sends less often.
const FURTHER: Duration = Duration::from_secs(2);
/// The most bytes that are judged.
const MAX_BYTES: usize = 64 * 1024;
/// The fewest bytes that show a speed to be right by being text. At a wrong speed one in three is.
const MIN_TEXT: usize = 16;
/// The most kinds of sentence that are named.
const MAX_NAMED: usize = 8;

/// What a port has brought.
#[derive(Default)]
pub(super) struct Traffic {
    /// The speed at which a serial line was legible.
    pub(super) baud: Option<Baud>,
    /// The formats that were recognised.
    pub(super) navtex: Option<String>,
    pub(super) egc: Option<String>,
    sentences: BTreeSet<String>,
    /// It is a gpsd that has not been asked for its sentences.
    pub(super) is_gpsd: bool,
    is_text: bool,
    has_bytes: bool,
}

impl Traffic {
    fn of(bytes: &[u8]) -> Self {
        let mut navtex = navtex::TextReader::new();
        navtex.push(bytes, Duration::ZERO);
        let mut lines = Lines::default();
        let lines = lines
            .push(bytes)
            .into_iter()
            .flatten()
            .chain(lines.finish());
        let lines = Vec::from_iter(lines.filter_map(|line| Line::parse(line).ok()));
        // Between messages a terminal sends only its heartbeat and its alerts.
        let is_terminal = lines.iter().any(|line| line.talker == "CS");
        let egc = egc::Format::recognise(bytes).or(is_terminal.then_some(egc::Format::Sentences));
        let plain = bytes
            .iter()
            .filter(|byte| byte.is_ascii_graphic() || byte.is_ascii_whitespace());
        Self {
            baud: None,
            is_gpsd: bytes.starts_with(crate::outputs::nmea::GPSD_BANNER),
            navtex: navtex.format().map(|format| format.to_string()),
            egc: egc.map(|format| format.to_string()),
            sentences: lines
                .into_iter()
                .map(|line| line.talker + &line.formatter)
                .collect(),
            is_text: bytes.len() >= MIN_TEXT && plain.count() * 10 >= bytes.len() * 9,
            has_bytes: !bytes.is_empty(),
        }
    }

    fn is_legible(&self) -> bool {
        self.is_text || !self.sentences.is_empty() || self.navtex.is_some() || self.egc.is_some()
    }

    /// Whether it has position sentences, with a fix or not.
    pub(super) fn has_position(&self) -> bool {
        let is_fix = |name: &String| {
            ["GGA", "GLL", "GNS", "RMC"]
                .iter()
                .any(|fix| name.ends_with(fix))
        };
        self.sentences.iter().any(is_fix)
    }
}

impl fmt::Display for Traffic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = Vec::from_iter(self.sentences.iter().take(MAX_NAMED).map(String::as_str));
        let mut facts = Vec::from_iter(
            self.baud
                .map(|baud| format!("{} baud", baud.bits_per_second())),
        );
        let known = [
            self.navtex
                .as_ref()
                .map(|format| format!("NAVTEX as {format}")),
            self.egc.as_ref().map(|format| format!("EGC as {format}")),
            (!names.is_empty()).then(|| format!("the sentences {}", names.join(" "))),
        ];
        facts.extend(match known {
            [None, None, None] if self.is_text => vec!["text of no known format".to_owned()],
            [None, None, None] if self.has_bytes => {
                vec!["bytes that cannot be read; on RS-422, try swapping A and B".to_owned()]
            }
            [None, None, None] => vec![
                "silence, as is usual for a NAVTEX receiver or a terminal between messages"
                    .to_owned(),
            ],
            known => known.into_iter().flatten().collect(),
        });
        f.write_str(&facts.join(", "))
    }
}

/// Listens without sending, and gives up on a port that has been silent for `wait`.
pub(super) fn listen(port: &Port, wait: Duration) -> anyhow::Result<Traffic> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?;
    runtime.block_on(async {
        let Port::Serial(path) = port else {
            let mut source = Source::Other(Input::open(port, Baud::default()).await?);
            let mut bytes = Vec::new();
            source.collect(&mut bytes, wait, SAMPLE + FURTHER).await?;
            return Ok(Traffic::of(&bytes));
        };
        crate::access::check(
            path,
            rustix::fs::Access::READ_OK | rustix::fs::Access::WRITE_OK,
        )?;
        try_speeds(Source::Serial(open_serial(path, Baud::default())?), wait).await
    })
}

async fn try_speeds(mut source: Source, wait: Duration) -> anyhow::Result<Traffic> {
    let mut has_bytes = false;
    for speed in SPEEDS {
        if let Source::Serial(line) = &mut source {
            line.set_baud_rate(speed)?;
            line.clear(ClearBuffer::Input)?;
        }
        let mut bytes = Vec::new();
        source.collect(&mut bytes, wait, SAMPLE).await?;
        // A receiver that prints as it hears sends seven characters a second.
        if (1..MIN_TEXT).contains(&bytes.len()) && bytes.is_ascii() {
            source.collect(&mut bytes, FURTHER, FURTHER).await?;
        }
        if Traffic::of(&bytes).is_legible() {
            source.collect(&mut bytes, FURTHER, FURTHER).await?;
            return Ok(Traffic {
                baud: speed.try_into().ok(),
                ..Traffic::of(&bytes)
            });
        }
        // Whatever its speed, a line that sends gives some bytes at the first one.
        has_bytes |= !bytes.is_empty();
        if !has_bytes {
            break;
        }
    }
    Ok(Traffic {
        has_bytes,
        ..Traffic::default()
    })
}

enum Source {
    Serial(SerialStream),
    Other(Input),
}

impl Source {
    /// Waits up to `wait` for more `bytes`, and then takes them for `span`.
    async fn collect(
        &mut self,
        bytes: &mut Vec<u8>,
        wait: Duration,
        span: Duration,
    ) -> anyhow::Result<()> {
        let (mut deadline, mut has_begun) = (Instant::now() + wait, false);
        while bytes.len() < MAX_BYTES && Instant::now() < deadline {
            let Ok(read) = timeout_at(deadline, self.read(bytes)).await else {
                break;
            };
            read?;
            if !std::mem::replace(&mut has_begun, true) {
                deadline = Instant::now() + span;
            }
        }
        Ok(())
    }

    async fn read(&mut self, bytes: &mut Vec<u8>) -> anyhow::Result<()> {
        match self {
            Self::Serial(line) => {
                anyhow::ensure!(line.read_buf(bytes).await? > 0, "the device has gone")
            }
            Self::Other(input) => match input.read().await? {
                Piece::Stream(piece) | Piece::Datagram(piece) => bytes.extend(piece),
                Piece::End => {}
            },
        }
        Ok(())
    }
}
