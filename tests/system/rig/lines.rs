//! Lines collected from a peer while the test goes on.

use std::io::{BufRead, BufReader, Read};
use std::sync::{Arc, Mutex};

use super::wait_for;

/// Every whole line that a reader has given, without its line end.
#[derive(Clone, Default)]
pub(crate) struct Lines(Arc<Mutex<Vec<String>>>);

impl Lines {
    pub(crate) fn collect(reader: impl Read + Send + 'static) -> Self {
        let lines = Self::default();
        let shared = lines.clone();
        std::thread::spawn(move || {
            let (mut reader, mut line) = (BufReader::new(reader), Vec::new());
            while reader.read_until(b'\n', &mut line).is_ok() && line.ends_with(b"\n") {
                shared.0.lock().unwrap().push(
                    String::from_utf8_lossy(&line)
                        .trim_end_matches(['\r', '\n'])
                        .to_owned(),
                );
                line.clear();
            }
        });
        lines
    }

    pub(crate) fn all(&self) -> Vec<String> {
        self.0.lock().unwrap().clone()
    }

    /// The lines so far that hold `text`.
    pub(crate) fn with(&self, text: &str) -> Vec<String> {
        self.0
            .lock()
            .unwrap()
            .iter()
            .filter(|line| line.contains(text))
            .cloned()
            .collect()
    }

    /// Waits for the first line that holds `text`.
    #[track_caller]
    pub(crate) fn wait_for(&self, text: &str) -> String {
        wait_for(&format!("a line with {text:?}"), || {
            self.with(text).into_iter().next()
        })
    }
}
