//! FLAC, MP3 and Ogg, through symphonia.

use std::io::ErrorKind;

use anyhow::{Context, anyhow};
use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error;
use symphonia::core::formats::probe::Hint;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};

use super::{Block, Input, pcm};

/// The most damaged packets in a row, some minutes of audio, before the file is given up.
const MAX_DAMAGED: usize = 10_000;

pub(super) struct Compressed {
    reader: Box<dyn FormatReader>,
    track: u32,
    decoder: Box<dyn AudioDecoder>,
    block: Block,
}

impl Compressed {
    pub(super) fn open(input: Input) -> anyhow::Result<Self> {
        let stream =
            MediaSourceStream::new(Box::new(ReadOnlySource::new(input)), Default::default());
        let reader = symphonia::default::get_probe()
            .probe(&Hint::new(), stream, Default::default(), Default::default())
            .map_err(|error| anyhow!("the recording's header cannot be read: {error}"))?;
        let (track, decoder) = audio_track(reader.as_ref())?;
        Ok(Self {
            reader,
            track,
            decoder,
            block: Block::default(),
        })
    }

    pub(super) fn next(&mut self) -> anyhow::Result<Option<&Block>> {
        for _ in 0..MAX_DAMAGED {
            let packet = match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id == self.track => packet,
                Ok(Some(_)) | Err(Error::DecodeError(_)) => continue,
                Ok(None) => return Ok(None),
                Err(Error::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                    return Ok(None);
                }
                // One Ogg stream follows another.
                Err(Error::ResetRequired) => {
                    (self.track, self.decoder) = audio_track(self.reader.as_ref())?;
                    continue;
                }
                Err(error) => return Err(error.into()),
            };
            match self.decoder.decode(&packet) {
                Ok(audio) => {
                    self.block.rate = audio.spec().rate();
                    audio.copy_to_vecs_planar(&mut self.block.channels);
                    pcm::check(self.block.rate, self.block.channels.len())?;
                }
                // Silence in place of a damaged packet keeps the characters after it in step.
                Err(_) if self.block.seconds() > 0.0 => {
                    self.block
                        .channels
                        .iter_mut()
                        .for_each(|samples| samples.fill(0.0));
                }
                Err(_) => continue,
            }
            return Ok(Some(&self.block));
        }
        Err(anyhow!("the recording is too damaged to read on"))
    }
}

fn audio_track(reader: &dyn FormatReader) -> anyhow::Result<(u32, Box<dyn AudioDecoder>)> {
    let track = reader
        .default_track(TrackType::Audio)
        .context("the file holds no audio")?;
    let parameters = track
        .codec_params
        .as_ref()
        .and_then(|parameters| parameters.audio());
    let decoder = parameters
        .and_then(|audio| {
            symphonia::default::get_codecs()
                .make_audio_decoder(audio, &Default::default())
                .ok()
        })
        .context("the audio is not FLAC, MP3 or Vorbis (it may be Opus); convert it to WAV")?;
    Ok((track.id, decoder))
}
