//! rustdoc's types and bounds, written as a caller would write them.

use serde_json::Value;

#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    json: &'a Value,
    /// What `Self` stands for.
    own: Option<&'a str>,
    /// The lifetimes that are declared. Any other is written as `'static`.
    lifetimes: &'a [&'a str],
    /// The name to give a lifetime that has none.
    elided: Option<&'a str>,
}

impl<'a> Syntax<'a> {
    pub(crate) fn new(json: &'a Value) -> Self {
        Self {
            json,
            own: None,
            lifetimes: &[],
            elided: None,
        }
    }

    pub(crate) fn within(self, own: &'a str) -> Self {
        Self {
            own: Some(own),
            ..self
        }
    }

    pub(crate) fn with_lifetimes(self, lifetimes: &'a [&'a str]) -> Self {
        Self { lifetimes, ..self }
    }

    pub(crate) fn eliding(self, elided: Option<&'a str>) -> Self {
        Self { elided, ..self }
    }

    pub(crate) fn item(&self, id: &Value) -> &'a Value {
        &self.json["index"][id.to_string()]
    }

    /// The public path of an item. rustdoc gives the private one where it is defined.
    pub(crate) fn path(&self, id: &Value) -> String {
        let path = list(&self.json["paths"][id.to_string()]["path"]);
        match path.iter().map(text).collect::<Vec<_>>()[..] {
            ["core" | "alloc" | "std", module, .., name] => match module {
                "clone" | "cmp" | "convert" | "default" | "iter" | "marker" | "option"
                | "result" | "string" | "vec"
                    if !["Ordering", "Infallible"].contains(&name) =>
                {
                    name.into()
                }
                _ => format!("std::{module}::{name}"),
            },
            ["serde_core", .., name] => format!("serde::{name}"),
            ["jiff", "civil", .., name] => format!("jiff::civil::{name}"),
            [library, .., name] => format!("{library}::{name}"),
            _ => panic!("item {id} has no path"),
        }
    }

    pub(crate) fn of_type(&self, kind: &Value) -> String {
        let each = |kinds| join(kinds, ", ", |kind| self.of_type(kind));
        match tagged(kind) {
            ("primitive", name) => text(name).into(),
            ("generic", name) if name == "Self" => self.own.unwrap().into(),
            ("resolved_path", path) => self.with_arguments(path, Vec::new()),
            ("tuple", kinds) if list(kinds).len() == 1 => format!("({},)", each(kinds)),
            ("tuple", kinds) => format!("({})", each(kinds)),
            ("slice", kind) => format!("[{}]", self.of_type(kind)),
            ("array", array) => {
                format!(
                    "[{}; {}]",
                    self.of_type(&array["type"]),
                    text(&array["len"])
                )
            }
            ("borrowed_ref", to) => format!(
                "&{}{}{}",
                (self.lifetime(&to["lifetime"])).map_or(String::new(), |name| format!("{name} ")),
                if to["is_mutable"] == true { "mut " } else { "" },
                self.of_type(&to["type"])
            ),
            ("impl_trait", bounds) => {
                let bound = |bound: &Value| match tagged(bound) {
                    ("trait_bound", bound) => self.with_arguments(&bound["trait"], Vec::new()),
                    ("use", captured) if list(captured).is_empty() => "use<>".into(),
                    _ => panic!("cannot write the bound {bound}"),
                };
                format!("impl {}", join(bounds, " + ", bound))
            }
            _ => panic!("cannot write the type {kind}"),
        }
    }

    /// ` -> TYPE`, or nothing.
    pub(crate) fn returning(&self, output: &Value) -> String {
        match output {
            Value::Null => String::new(),
            _ => format!(" -> {}", self.of_type(output)),
        }
    }

    /// The bound that an `impl` block satisfies, with its associated types.
    pub(crate) fn implemented(&self, block: &Value) -> String {
        let associated = list(&block["items"]).iter().filter_map(|id| {
            let member = self.item(id);
            let kind = &member["inner"].get("assoc_type")?["type"];
            Some(format!(
                "{} = {}",
                text(&member["name"]),
                self.of_type(kind)
            ))
        });
        let bound =
            (self.eliding(Some("'any"))).with_arguments(&block["trait"], associated.collect());
        match bound.as_str() {
            "serde::Deserialize<'static>" => "serde::de::DeserializeOwned".into(),
            _ if bound.contains("'any") => format!("for<'any> {bound}"),
            _ => bound,
        }
    }

    fn lifetime(&self, name: &'a Value) -> Option<&'a str> {
        match name.as_str() {
            None | Some("'_") => self.elided,
            Some(name) if self.lifetimes.contains(&name) => Some(name),
            Some(_) => Some("'static"),
        }
    }

    fn with_arguments(&self, path: &Value, more: Vec<String>) -> String {
        let name = self.path(&path["id"]);
        if let Some(call) = path["args"].get("parenthesized") {
            let inputs = join(&call["inputs"], ", ", |input| self.of_type(input));
            return format!("{name}({inputs}){}", self.returning(&call["output"]));
        }
        let given = &path["args"]["angle_bracketed"];
        let arguments = list(&given["args"])
            .iter()
            .map(|argument| match tagged(argument) {
                ("type", kind) => self.of_type(kind),
                ("lifetime", name) => self.lifetime(name).unwrap_or("'_").into(),
                _ => panic!("cannot write the argument {argument}"),
            });
        let constraints = list(&given["constraints"]).iter().map(|constraint| {
            let kind = self.of_type(&constraint["binding"]["equality"]["type"]);
            format!("{} = {kind}", text(&constraint["name"]))
        });
        let all: Vec<_> = arguments.chain(constraints).chain(more).collect();
        name + &angled(&all.join(", "))
    }
}

/// The name and the content of an enum's variant, as serde writes one.
pub(crate) fn tagged(value: &Value) -> (&str, &Value) {
    let variant = value.as_object().and_then(|object| object.iter().next());
    variant.map_or_else(|| (text(value), &Value::Null), |(tag, inner)| (tag, inner))
}

/// An array's elements. Null has none.
pub(crate) fn list(value: &Value) -> &[Value] {
    match value {
        Value::Null => &[],
        _ => value.as_array().unwrap(),
    }
}

pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

pub(crate) fn join(values: &Value, separator: &str, write: impl Fn(&Value) -> String) -> String {
    let parts: Vec<_> = list(values).iter().map(write).collect();
    parts.join(separator)
}

/// `<ARGUMENTS>`, or nothing.
pub(crate) fn angled(arguments: &str) -> String {
    match arguments {
        "" => String::new(),
        _ => format!("<{arguments}>"),
    }
}
