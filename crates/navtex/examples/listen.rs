//! Prints every character heard in a 16-bit mono WAV file: `listen FILE [CENTRE_HZ]`.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let path = arguments.next().ok_or("usage: listen FILE [CENTRE_HZ]")?;
    let centre_hz = arguments.next().map(|hz| hz.parse()).transpose()?;
    let mut wav = hound::WavReader::open(path)?;
    if wav.spec().channels != 1 {
        return Err("the recording is not mono".into());
    }
    let samples = wav
        .samples::<i16>()
        .map(|sample| Ok(f32::from(sample?) / 32_768.0));
    let samples: Vec<f32> = samples.collect::<Result<_, hound::Error>>()?;

    let mut receiver = navtex::Receiver::new(wav.spec().sample_rate, centre_hz)?;
    for heard in [receiver.push(&samples), receiver.finish()] {
        print!("{}", heard.characters);
    }
    Ok(())
}
