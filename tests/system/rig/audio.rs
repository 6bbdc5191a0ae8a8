//! NAVTEX audio, and a sound card to play it into.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use super::{Daemon, msigate, stdout};

/// The rate of [`samples`], in Hz.
pub(crate) const RATE: usize = 8000;

/// Runs `command` to its end with `input` on standard input.
pub(crate) fn fed(command: &mut Command, input: &[u8]) -> Output {
    let file = tempfile::tempfile().unwrap();
    std::os::unix::fs::FileExt::write_all_at(&file, input, 0).unwrap();
    let program = command.get_program().display().to_string();
    let output = command.stdin(Stdio::from(file)).output();
    output.unwrap_or_else(|error| panic!("cannot run {program}: {error}; `make test` installs it"))
}

/// A WAV file of `text`, at 8 kHz and an SNR of 10 dB.
pub(crate) fn recording(text: &str) -> Vec<u8> {
    noisy_recording(text, 10, 0)
}

/// The same at `snr_db`, with the noise of that `seed`.
pub(crate) fn noisy_recording(text: &str, snr_db: i8, seed: u8) -> Vec<u8> {
    let arguments = format!("encode --rate 8000 --snr {snr_db} --seed {seed}");
    let output = fed(msigate().args(arguments.split(' ')), text.as_bytes());
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

/// The same as raw `s16le`.
pub(crate) fn samples(text: &str) -> Vec<u8> {
    recording(text).split_off(44)
}

/// Runs sox in `folder`.
pub(crate) fn sox(folder: &Path, arguments: &str) {
    stdout(fed(
        Command::new("sox")
            .arg("-R")
            .args(arguments.split(' '))
            .current_dir(folder),
        b"",
    ));
}

/// Gives `daemon` the ALSA device `air`, which has only `layout` (such as `rate 8000 format S16_LE
/// channels 1`) and captures from a named pipe. The card is there once [`Card::plug`] has been called.
pub(crate) struct Card {
    pipe: std::path::PathBuf,
}

impl Card {
    pub(crate) fn new(daemon: &mut Daemon, layout: &str) -> Self {
        let (pipe, configuration) = (daemon.path("air"), daemon.path("asound.conf"));
        let source = format!(
            "type file slave.pcm {{ type null }} file /dev/null infile {pipe:?} format raw"
        );
        let device = format!("pcm.air {{ type plug slave {{ pcm {{ {source} }} {layout} }} }}");
        std::fs::write(&configuration, device).unwrap();
        daemon.env("ALSA_CONFIG_PATH", configuration);
        Self { pipe }
    }

    /// What is written to the file that this returns is captured. Keep it until the daemon has stopped.
    pub(crate) fn plug(&self) -> File {
        named_pipe(&self.pipe)
    }
}

/// Makes a named pipe, and opens it without waiting for a reader.
pub(crate) fn named_pipe(path: &Path) -> File {
    rustix::fs::mkfifoat(rustix::fs::CWD, path, rustix::fs::Mode::RWXU).unwrap();
    File::options().read(true).write(true).open(path).unwrap()
}

/// Writes `bytes` to `pipe` from another thread, so that a reader who is stuck fails a wait instead of hanging the test.
pub(crate) fn play(pipe: &File, bytes: Vec<u8>) {
    let mut pipe = pipe.try_clone().unwrap();
    std::thread::spawn(move || pipe.write_all(&bytes));
}
