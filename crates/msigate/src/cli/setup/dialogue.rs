//! Asking a question until its answer will do.

use std::io::{BufRead, IsTerminal, Read, Write};

use anyhow::{bail, ensure};
use msigate_api::terminal::printable;

use crate::cli::print;

/// The longest answer. A terminal takes no longer line.
const MAX_ANSWER_BYTES: u64 = 4096;

pub(super) struct Dialogue {
    /// Nobody is asked.
    pub(super) takes_suggestions: bool,
}

impl Dialogue {
    /// What `read` makes of the first answer that it accepts. An empty one stands for `suggestion`.
    pub(super) fn ask<T>(
        &self,
        question: &str,
        suggestion: &str,
        read: impl Fn(&str) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        loop {
            let mut output = std::io::stdout();
            write!(
                output,
                "{}",
                printable(&format!("{question} [{suggestion}]: "))
            )?;
            output.flush()?;
            let typed = if self.takes_suggestions {
                String::new()
            } else {
                typed()?
            };
            let answer = Some(typed.trim())
                .filter(|it| !it.is_empty())
                .unwrap_or(suggestion);
            if self.takes_suggestions || !std::io::stdin().is_terminal() {
                print(answer)?;
            }
            match read(answer) {
                Err(problem) if !self.takes_suggestions => {
                    print(&format!("  That will not do: {problem:#}."))?
                }
                answer => return answer,
            }
        }
    }

    pub(super) fn confirm(&self, question: &str, suggestion: bool) -> anyhow::Result<bool> {
        let suggestion = if suggestion { "yes" } else { "no" };
        self.ask(question, suggestion, |answer| {
            Ok(one_of(answer, &["yes", "no"])? == "yes")
        })
    }

    /// As [`Self::ask`], where `none` is the suggestion and an answer.
    pub(super) fn ask_optional<T>(
        &self,
        question: &str,
        read: impl Fn(&str) -> anyhow::Result<T>,
    ) -> anyhow::Result<Option<T>> {
        self.ask(question, "none", |answer| {
            let is_none = ["none", "no", "n"]
                .iter()
                .any(|word| answer.eq_ignore_ascii_case(word));
            (!is_none).then(|| read(answer)).transpose()
        })
    }
}

fn typed() -> anyhow::Result<String> {
    let mut line = Vec::new();
    let count = (std::io::stdin().lock().take(MAX_ANSWER_BYTES)).read_until(b'\n', &mut line)?;
    ensure!(
        count > 0,
        "the input has ended with a question open; --yes takes every suggested answer"
    );
    ensure!(
        (count as u64) < MAX_ANSWER_BYTES,
        "an answer is over the limit of {MAX_ANSWER_BYTES} bytes"
    );
    Ok(String::from_utf8_lossy(&line).replace('\u{feff}', ""))
}

/// The only one of `words` that starts with `answer`.
pub(super) fn one_of(answer: &str, words: &[&'static str]) -> anyhow::Result<&'static str> {
    let answer = answer.to_ascii_lowercase();
    match Vec::from_iter(words.iter().filter(|word| word.starts_with(&answer)))[..] {
        [word] => Ok(word),
        _ => bail!("expected {}", words.join(", ")),
    }
}
