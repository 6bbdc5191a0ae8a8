//! The facts in what a command prints or a route gives.

use serde_json::{Deserializer, Value};

use super::facts::Facts;

/// In a transcript's messages, the word after this one names the message.
const MARK: &str = "EXERCISE ";

pub(super) fn message_name(message: &Value) -> Option<String> {
    message.get("id")?;
    let rest = message["text"].as_str()?.split_once(MARK)?.1;
    Some(rest.chars().take_while(char::is_ascii_uppercase).collect())
}

/// `asked` is the command or the path. Text for people has no facts, so its wording may change.
pub(super) fn printed(asked: &str, text: &str) -> Facts {
    let mut facts = Facts::default();
    if asked == "/metrics" {
        add_metrics(&mut facts, text);
    } else if asked.contains("--csv") {
        let header = text.lines().next().unwrap_or_default();
        for (name, place) in header.split(',').zip(1..) {
            facts.add("columns", format!("{place:02}={name}"));
        }
    } else if asked.contains("--help") {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let values = text.split("[default: ").skip(1);
        for value in values.filter_map(|rest| rest.split(']').next()) {
            facts.add("defaults", value);
        }
    } else if asked.contains("json") || asked.starts_with("/api/") {
        let values = Deserializer::from_str(text).into_iter();
        let values: Vec<Value> = values.map_while(Result::ok).collect();
        add_names(&mut facts, &values);
        // Of a filtered list it is enough to know which messages it has.
        if !asked.ends_with("# which") && !asked.starts_with("/api/messages?") {
            values.iter().for_each(|value| facts.add_fields("$", value));
        }
    }
    facts
}

/// One word for all the messages, so that one more is as wrong as one fewer.
fn add_names(facts: &mut Facts, values: &[Value]) {
    let items = values.iter().flat_map(|value| match value {
        Value::Array(items) => items,
        _ => std::slice::from_ref(value),
    });
    let mut names: Vec<_> = items.filter_map(message_name).collect();
    names.sort();
    if !names.is_empty() {
        facts.add("messages", names.join("+"));
    }
}

/// Each metric in Prometheus's text, with its type and its labels.
fn add_metrics(facts: &mut Facts, text: &str) {
    for line in text.lines() {
        if let Some(typed) = line.strip_prefix("# TYPE ") {
            facts.read_line(typed);
        } else if !line.starts_with('#') {
            let series = line.rsplit_once(' ').unwrap().0;
            let (name, labels) = series.split_once('{').unwrap_or((series, ""));
            facts.add(name, "sampled");
            for label in labels.trim_end_matches('}').split_terminator(',') {
                let is_version = label.starts_with("version=");
                facts.add(name, if is_version { "version" } else { label });
            }
        }
    }
}
