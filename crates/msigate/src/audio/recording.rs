//! A recording of any supported kind, read a block at a time.

use std::io::Read;

use super::compressed::Compressed;
use super::{Block, Container, Input, Unpacker, wav};

/// Bytes asked for at a time. A pipe gives what it has, so this adds no delay.
const READ_BYTES: usize = 16 * 1024;

/// A recording that is being read.
pub(crate) struct Recording(Samples);

enum Samples {
    Plain(Input, Unpacker),
    Compressed(Compressed),
}

impl Recording {
    pub(crate) fn open(container: Container, mut input: Input) -> anyhow::Result<Self> {
        let layout = match container {
            Container::Compressed => {
                return Ok(Self(Samples::Compressed(Compressed::open(input)?)));
            }
            Container::Wav => wav::read_header(&mut input)?,
            Container::Raw(layout) => layout,
        };
        Ok(Self(Samples::Plain(input, Unpacker::new(layout)?)))
    }

    /// The next block, or none at the end.
    pub(crate) fn next(&mut self) -> anyhow::Result<Option<&Block>> {
        match &mut self.0 {
            Samples::Compressed(compressed) => compressed.next(),
            Samples::Plain(input, unpacker) => {
                let mut bytes = [0; READ_BYTES];
                let length = input.read(&mut bytes)?;
                Ok((length > 0).then(|| unpacker.push(&bytes[..length])))
            }
        }
    }
}
