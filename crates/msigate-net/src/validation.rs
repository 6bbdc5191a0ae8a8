//! What is wrong with a table of settings.

/// A key, and what was expected of it.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("`{key}`: {problem}")]
pub struct ValidationError {
    /// Such as `egc[0].baud`.
    pub key: String,
    /// What was found, or expected.
    pub problem: String,
}

impl ValidationError {
    /// `key` has `problem`.
    pub fn new(key: &str, problem: impl Into<String>) -> Self {
        Self {
            key: key.to_owned(),
            problem: problem.into(),
        }
    }

    /// The first of `checks` that is wrong, each given as its key, whether it is, and what was expected.
    pub fn first_of<const N: usize>(checks: [(&str, bool, &str); N]) -> Result<(), Self> {
        let wrong = checks.into_iter().find(|&(_, wrong, _)| wrong);
        wrong.map_or(Ok(()), |(key, _, expected)| Err(Self::new(key, expected)))
    }

    /// The same error, seen from outside its table.
    pub fn within(self, table: &str) -> Self {
        let dot = if self.key.starts_with('[') { "" } else { "." };
        Self {
            key: format!("{table}{dot}{}", self.key),
            ..self
        }
    }
}
