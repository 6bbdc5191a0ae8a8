//! A test that no modules of a crate import each other in a circle.
//!
//! Modules with one parent are compared, each together with all that it contains. A name that is
//! re-exported counts for the module that defines it. A module and its own parent may use each other,
//! and what is built only for tests or fuzzing is left out.

#![cfg(test)]

mod modules;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use modules::{Crate, ModulePath};

/// Each import that is part of a circle, as `a -> b (in a::x)`.
fn circles(krate: &Crate) -> Vec<String> {
    let mut edges = BTreeMap::new();
    for (user, used) in krate.imports() {
        let shared = user.iter().zip(&used).take_while(|(a, b)| a == b).count();
        if let (Some(from), Some(to)) = (user.get(..=shared), used.get(..=shared)) {
            edges.insert((from.to_vec(), to.to_vec()), user.join("::"));
        }
    }
    let reaches = |start: &ModulePath, goal: &ModulePath| {
        let (mut seen, mut next) = (BTreeSet::new(), vec![start]);
        while let Some(module) = next.pop() {
            if seen.insert(module) {
                next.extend(
                    edges
                        .keys()
                        .filter(|(from, _)| from == module)
                        .map(|(_, to)| to),
                );
            }
        }
        seen.contains(goal)
    };
    let circular = edges.iter().filter(|((from, to), _)| reaches(to, from));
    circular
        .map(|((from, to), user)| format!("{} -> {} (in {user})", from.join("::"), to.join("::")))
        .collect()
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../crates");
    let (mut found, mut imports) = (Vec::new(), 0);
    for folder in crates.read_dir().unwrap().map(Result::unwrap) {
        let source = folder.path().join("src");
        let krate = Crate::read(
            &std::fs::read_to_string(source.join("lib.rs")).unwrap(),
            &source,
        );
        imports += krate.imports().len();
        let name = folder.file_name();
        found.extend(
            circles(&krate)
                .iter()
                .map(|edge| format!("{}: {edge}", name.display())),
        );
    }
    assert!(imports > 100, "the sources were not read");
    assert!(found.is_empty(), "\n{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let with = |b: &str| {
        let source = format!(
            "pub use a::A; mod a {{ use crate::b::B; pub struct A; }} mod b {{ pub struct B; {b} }}"
        );
        circles(&Crate::read(&source, Path::new("")))
    };
    for b in [
        "use crate::a::A;",
        "use super::{A as Renamed};",
        "use crate::a::*;",
        "fn f(_: crate::A) {}",
        "fn f() { use crate::a; }",
        "fn f() { format!(\"{}\", crate::a::A); }",
        "mod inner { use super::super::A; }",
    ] {
        assert_eq!(with(b).len(), 2, "{b}");
    }
    for b in [
        "",
        "#[cfg(test)] mod tests { use crate::A; }",
        "mod inner { use super::B; }",
    ] {
        assert_eq!(with(b), [""; 0], "{b}");
    }
}
