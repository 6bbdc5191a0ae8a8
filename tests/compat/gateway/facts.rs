//! What an answer shows, in a form that a later version can add to.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use serde_json::Value;

pub(super) const INDENT: &str = "    ";

/// Words under subjects. A line of a transcript is a subject, then its words. Neither has a space in it.
#[derive(Default)]
pub(super) struct Facts(BTreeMap<String, BTreeSet<String>>);

impl Facts {
    pub(super) fn add(&mut self, subject: &str, word: impl ToString) {
        let word = word.to_string().replace(char::is_whitespace, "_");
        self.0.entry(subject.to_owned()).or_default().insert(word);
    }

    pub(super) fn read_line(&mut self, line: &str) {
        let (subject, words) = line.split_once(' ').unwrap();
        words.split(' ').for_each(|word| self.add(subject, word));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those of these that `now` does not have. A field that was null may now have any type.
    pub(super) fn lacking_in(&self, now: &Self) -> Self {
        let mut lacking = Self::default();
        for (subject, words) in &self.0 {
            let given = || now.0.get(subject).into_iter().flatten();
            for word in words {
                let any_type = word.strip_suffix('?');
                let fits = |it: &String| it == word || any_type.is_some_and(|n| it.starts_with(n));
                if !given().any(fits) {
                    lacking.add(subject, word);
                }
            }
        }
        lacking
    }

    /// The fields of each object in `value`, under its path, as `NAME:TYPE`. `[]TYPE` is an array, and `?` is not known.
    pub(super) fn add_fields(&mut self, path: &str, value: &Value) {
        match value {
            Value::Array(items) => {
                for item in items {
                    self.add_fields(&format!("{path}[]"), item);
                }
            }
            Value::Object(fields) => {
                for (name, field) in fields {
                    self.add(path, format!("{name}:{}", type_of(field)));
                    self.add_fields(&format!("{path}.{name}"), field);
                }
            }
            _ => {}
        }
    }
}

fn type_of(value: &Value) -> String {
    match value {
        Value::Null => "?".into(),
        Value::Bool(_) => "boolean".into(),
        Value::Number(_) => "number".into(),
        Value::String(_) => "string".into(),
        Value::Array(items) => format!("[]{}", items.first().map_or("?".into(), type_of)),
        Value::Object(_) => "object".into(),
    }
}

impl fmt::Display for Facts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (subject, words) in &self.0 {
            // An unknown type says nothing beside a known one.
            let is_implied = |word: &&String| {
                let start = word.strip_suffix('?');
                start.is_some_and(|start| {
                    words.iter().any(|it| it != *word && it.starts_with(start))
                })
            };
            let words: Vec<_> = words
                .iter()
                .filter(|word| !is_implied(word))
                .cloned()
                .collect();
            writeln!(out, "{INDENT}{subject} {}", words.join(" "))?;
        }
        Ok(())
    }
}
