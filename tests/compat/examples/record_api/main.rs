//! Turns rustdoc's JSON of a library into Rust that compiles only while each public item still works.
//!
//! It stops at a kind of item or type that it does not know, so that nothing is left out in silence.

mod syntax;

use serde_json::Value;
use syntax::{Syntax, angled, join, list, tagged, text};

/// That of Rust 1.95.
const FORMAT_VERSION: u32 = 57;
/// rustdoc lists these, but stable Rust cannot name them.
const UNSTABLE_TRAITS: [&str; 3] = ["Freeze", "StructuralPartialEq", "UnsafeUnpin"];

fn main() -> serde_json::Result<()> {
    let json: Value = serde_json::from_reader(std::io::stdin().lock())?;
    assert_eq!(json["format_version"], FORMAT_VERSION, "rustdoc's format");
    let syntax = Syntax::new(&json);
    let root = syntax.item(&json["root"]);
    println!("// Written by tests/compat/record-api at the release. Never edit it.");
    for id in list(&root["inner"]["module"]["items"]) {
        let item = syntax.item(id);
        let export = item["inner"].get("use");
        let name = text(&export.unwrap_or(item)["name"]);
        let path = format!("{}::{name}", text(&root["name"]));
        let id = export.map_or(id, |export| &export["id"]);
        let lines = match json["index"].get(id.to_string()) {
            Some(item) => uses(&syntax, item, &path),
            // Another crate defines it, and has a record of its own.
            None => vec![same_type(&path, &syntax.path(id))],
        };
        println!("\nconst _: () = {{\n    {}\n}};", lines.join("\n    "));
    }
    Ok(())
}

/// The lines that use `item`, which callers know as `path`.
fn uses(syntax: &Syntax, item: &Value, path: &str) -> Vec<String> {
    match tagged(&item["inner"]) {
        ("function", function) => vec![call(syntax, text(&item["name"]), path, function)],
        ("constant" | "assoc_const", constant) => {
            let kind = syntax.of_type(&constant["type"]);
            vec![format!("const _: {kind} = {path};")]
        }
        ("type_alias", alias) => vec![same_type(path, &syntax.of_type(&alias["type"]))],
        (kind @ ("struct" | "enum"), inner) => {
            let lifetimes = join(&inner["generics"]["params"], ", ", |parameter| {
                assert_eq!(tagged(&parameter["kind"]).0, "lifetime", "{path}");
                "'static".into()
            });
            let own = format!("{path}{}", angled(&lifetimes));
            let mut lines = vec![format!("fn parts(it: {own}) {{ match it {{")];
            if kind == "struct" {
                lines.push(arm(syntax, item, path));
                lines.push("} }".into());
            } else {
                lines.extend(variants(syntax, item, path));
            }
            lines.extend(impls(syntax, inner, path, &own));
            lines
        }
        (kind, _) => panic!("cannot record {path}, a {kind}"),
    }
}

fn same_type(one: &str, other: &str) -> String {
    format!("fn same(it: {one}) -> {other} {{ it }}")
}

fn is_non_exhaustive(item: &Value) -> bool {
    list(&item["attrs"]).contains(&"non_exhaustive".into())
}

/// A pattern that names each field. Without `..` it compiles only while a caller can build the value too.
fn arm(syntax: &Syntax, item: &Value, path: &str) -> String {
    let (shape, inner) = tagged(&tagged(&item["inner"]).1["kind"]);
    let ids = list(inner.get("fields").unwrap_or(inner));
    let has_private = inner["has_stripped_fields"] == true || ids.contains(&Value::Null);
    let open = has_private || is_non_exhaustive(item);
    let (mut bindings, mut checks) = (Vec::new(), String::new());
    for field in ids.iter().filter(|id| !id.is_null()) {
        let field = syntax.item(field);
        let name = text(&field["name"]);
        let (binding, variable) = match (shape, open) {
            ("tuple", true) => (format!("{name}: _{name}"), format!("_{name}")),
            ("tuple", false) => (format!("_{name}"), format!("_{name}")),
            _ => (name.into(), name.into()),
        };
        let kind = syntax.of_type(&field["inner"]["struct_field"]);
        checks += &format!(" let _: {kind} = {variable};");
        bindings.push(binding);
    }
    bindings.extend(open.then(|| "..".into()));
    let bindings = bindings.join(", ");
    match (shape, open) {
        _ if inner.is_null() && !open => format!("    {path} => {{}}"),
        ("tuple", false) => format!("    {path}({bindings}) => {{{checks} }}"),
        _ => format!("    {path} {{ {bindings} }} => {{{checks} }}"),
    }
}

/// The rest of a match over an enum, and the numbers that `as` gives of one with no fields.
fn variants(syntax: &Syntax, item: &Value, path: &str) -> Vec<String> {
    let inner = &item["inner"]["enum"];
    let (mut lines, mut casts, mut next) = (Vec::new(), Vec::new(), 0);
    for variant in list(&inner["variants"]).iter().map(|id| syntax.item(id)) {
        let path = format!("{path}::{}", text(&variant["name"]));
        lines.push(arm(syntax, variant, &path));
        let inner = &variant["inner"]["variant"];
        let given = inner["discriminant"]["value"].as_str();
        let number = given.map_or(next, |value| value.parse::<i128>().unwrap());
        next = number + 1;
        let can_cast = inner["kind"] == "plain" && !is_non_exhaustive(variant);
        casts.push(can_cast.then(|| format!("assert!({path} as i128 == {number});")));
    }
    let open = is_non_exhaustive(item) || inner["has_stripped_variants"] == true;
    lines.extend(open.then(|| "    _ => {}".into()));
    lines.push("} }".into());
    let casts: Option<Vec<_>> = casts.into_iter().collect();
    lines.extend(casts.unwrap_or_default());
    lines
}

/// The type's own methods and constants, then its traits.
fn impls(syntax: &Syntax, inner: &Value, path: &str, own: &str) -> Vec<String> {
    let mut lines = Vec::new();
    let mut traits = std::collections::BTreeMap::<String, Vec<String>>::new();
    for id in list(&inner["impls"]) {
        let block = &syntax.item(id)["inner"]["impl"];
        let members = list(&block["items"]).iter().map(|id| syntax.item(id));
        if block["trait"].is_null() {
            for member in members {
                let path = format!("{path}::{}", text(&member["name"]));
                lines.extend(uses(&syntax.within(own), member, &path));
            }
        } else if block["blanket_impl"].is_null()
            && block["is_negative"] == false
            && !UNSTABLE_TRAITS.contains(&text(&block["trait"]["path"]))
        {
            let bound = syntax.within(own).implemented(block);
            let implementor = syntax.of_type(&block["for"]);
            traits.entry(implementor).or_default().push(bound);
        }
    }
    for (implementor, mut bounds) in traits {
        bounds.sort();
        let bounds = bounds.join(" + ");
        lines.push(format!(
            "{{ fn traits<T: {bounds}>() {{}} let _ = traits::<{implementor}>; }}"
        ));
    }
    lines
}

/// A function with the released signature that calls the library's. So a parameter may grow more general.
fn call(syntax: &Syntax, name: &str, path: &str, function: &Value) -> String {
    let (header, generics) = (&function["header"], &function["generics"]);
    assert!(
        header["is_async"] == false && list(&generics["where_predicates"]).is_empty(),
        "cannot record {path}: it is async or has a where clause"
    );
    let mut lifetimes = Vec::new();
    for parameter in list(&generics["params"]) {
        match tagged(&parameter["kind"]) {
            ("lifetime", _) => lifetimes.push(text(&parameter["name"])),
            (_, kind) => assert_eq!(kind["is_synthetic"], true, "{path} has a type parameter"),
        }
    }
    let declared = lifetimes.clone();
    let syntax = syntax.with_lifetimes(&declared);
    // What a method returns borrows from `self`, which a free function has to spell out.
    let inputs = &function["sig"]["inputs"];
    let borrows = inputs[0][0] == "self" && inputs[0][1].get("borrowed_ref").is_some();
    let of_self = syntax.eliding(borrows.then_some("'it"));
    lifetimes.extend(borrows.then_some("'it"));

    let variable = |input: &Value| match text(&input[0]) {
        "self" => "it".to_owned(),
        name => name.to_owned(),
    };
    let parameters = join(inputs, ", ", |input| {
        let syntax = if input[0] == "self" {
            &of_self
        } else {
            &syntax
        };
        format!("{}: {}", variable(input), syntax.of_type(&input[1]))
    });
    format!(
        "{}fn {name}{}({parameters}){} {{ {path}({}) }}",
        if header["is_const"] == true {
            "const "
        } else {
            ""
        },
        angled(&lifetimes.join(", ")),
        of_self.returning(&function["sig"]["output"]),
        join(inputs, ", ", variable),
    )
}
