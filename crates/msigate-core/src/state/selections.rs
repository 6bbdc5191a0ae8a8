//! What each output selects: what the settings say, unless the operator has changed it since.

use std::collections::BTreeMap;

use msi::{Selection, Tracker};
use serde::{Deserialize, Serialize};

/// An operator's selection, and what the configuration said when it was made.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(super) struct Choice {
    chosen: Selection,
    configured: Option<Selection>,
}

pub(crate) struct Selections {
    /// Every output. One with no selection of its own follows the gateway's.
    configured: BTreeMap<String, Option<Selection>>,
    choices: BTreeMap<String, Choice>,
}

impl Selections {
    pub(super) fn resume(choices: BTreeMap<String, Choice>) -> Self {
        Self {
            configured: BTreeMap::new(),
            choices,
        }
    }

    /// Takes the configuration's selections. Where one has changed, it is the later word.
    pub(super) fn configure(&mut self, configured: BTreeMap<String, Option<Selection>>) {
        self.choices.retain(|output, choice| {
            configured
                .get(output)
                .is_none_or(|now| *now == choice.configured)
        });
        self.configured = configured;
    }

    /// Takes the operator's selection, if there is such an output.
    pub(super) fn choose(&mut self, output: &str, chosen: Selection) -> bool {
        let Some(configured) = self.configured.get(output).cloned() else {
            return false;
        };
        self.choices
            .insert(output.to_owned(), Choice { chosen, configured });
        true
    }

    pub(crate) fn has_output(&self, output: &str) -> bool {
        self.configured.contains_key(output)
    }

    pub(super) fn choices(&self) -> BTreeMap<String, Choice> {
        self.choices.clone()
    }

    pub(crate) fn in_effect(&self) -> BTreeMap<String, Selection> {
        let own = |output: &str| match self.choices.get(output) {
            Some(choice) => Some(choice.chosen.clone()),
            None => self.configured.get(output).cloned().flatten(),
        };
        let in_effect = |output: &String| {
            own(output)
                .or_else(|| own(Tracker::GATEWAY))
                .unwrap_or_default()
        };
        self.configured
            .keys()
            .map(|output| (output.clone(), in_effect(output)))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stations(letters: &str) -> Selection {
        serde_json::from_value(serde_json::json!({ "stations": letters })).unwrap()
    }

    #[test]
    fn n2_the_later_word_holds_and_an_output_follows_the_gateway() {
        let file = |letters| {
            BTreeMap::from([
                (Tracker::GATEWAY.to_owned(), Some(stations(letters))),
                ("mqtt".to_owned(), None),
            ])
        };
        let mut selections = Selections::resume(BTreeMap::new());
        selections.configure(file("AB"));
        assert!(selections.choose(Tracker::GATEWAY, stations("G")));
        assert!(!selections.choose("nobody", stations("G")));

        let mut restarted = Selections::resume(selections.choices());
        restarted.configure(file("AB"));
        assert_eq!(restarted.in_effect()["mqtt"], stations("G"));
        restarted.configure(file("ABC"));
        assert_eq!(restarted.in_effect()["mqtt"], stations("ABC"));
    }
}
