//! What a JSON schema promises to a reader, by the paths in the JSON, so that the names of its definitions may change.
//!
//! Other tests see to it that the schemas are those of the types, and that real payloads validate.

use std::collections::BTreeSet;

use serde_json::Value;

use super::facts::Facts;

/// Under each object's path `NAME:TYPES`, and `NAME!` if it is always there. Under a word's path, its values.
pub(super) fn promises(name: &str) -> Facts {
    let text = std::fs::read_to_string(super::root().join(format!("docs/schema/{name}.json")));
    let root: Value = serde_json::from_str(&text.unwrap()).unwrap();
    let mut facts = Facts::default();
    Schema(&root).describe("$", &root, &[], &mut facts);
    facts
}

struct Schema<'a>(&'a Value);

impl<'a> Schema<'a> {
    /// `node`, and all that it refers to or offers as a choice.
    fn alternatives(&self, node: &'a Value) -> Vec<&'a Value> {
        let target = node["$ref"]
            .as_str()
            .map(|to| self.0.pointer(&to[1..]).unwrap());
        let others = ["anyOf", "oneOf", "allOf"]
            .iter()
            .flat_map(|key| list(&node[key]));
        let others = others
            .chain(target)
            .flat_map(|other| self.alternatives(other));
        others.chain([node]).collect()
    }

    /// Such as `null|string`. One more would be as much a break as one fewer.
    fn types(&self, node: &'a Value) -> String {
        let mut types = BTreeSet::new();
        for node in self.alternatives(node) {
            let named = list(&node["type"]).iter().chain([&node["type"]]);
            for name in named.filter_map(Value::as_str) {
                types.insert(match (name, node["format"].as_str()) {
                    ("array", _) => format!("[{}]", self.types(&node["items"])),
                    ("string", Some(format)) => format.to_owned(),
                    _ => name.to_owned(),
                });
            }
        }
        Vec::from_iter(types).join("|")
    }

    /// `above` is the nodes that lead here, since a geometry may hold geometries.
    fn describe(&self, path: &str, node: &'a Value, above: &[&'a Value], facts: &mut Facts) {
        for node in self.alternatives(node) {
            if above.iter().any(|it| std::ptr::eq(*it, node)) {
                continue;
            }
            let above = &[above, &[node]].concat();
            for value in list(&node["enum"]).iter().chain(node.get("const")) {
                facts.add(path, value);
            }
            if let Some(items) = node.get("items") {
                self.describe(&format!("{path}[]"), items, above, facts);
            }
            let fields = || node["properties"].as_object().into_iter().flatten();
            // One of several kinds of object is known by its tag.
            let tag = fields().find_map(|(_, field)| field["const"].as_str());
            let path = tag.map_or(path.to_owned(), |tag| format!("{path}({tag})"));
            for (name, field) in fields() {
                facts.add(&path, format!("{name}:{}", self.types(field)));
                if list(&node["required"]).contains(&name.as_str().into()) {
                    facts.add(&path, format!("{name}!"));
                }
                if field.get("const").is_none() {
                    self.describe(&format!("{path}.{name}"), field, above, facts);
                }
            }
        }
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
