//! The manual points at what exists.

use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Each file under `folder` with this extension, and its text.
fn files(folder: &Path, extension: &str) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => files(&path, extension),
        Some(found) if found == extension => {
            vec![(path.clone(), std::fs::read_to_string(path).unwrap())]
        }
        _ => Vec::new(),
    };
    std::fs::read_dir(folder)
        .unwrap()
        .flat_map(|entry| read(entry.unwrap().path()))
        .collect()
}

#[test]
fn every_rule_of_conformance_names_a_test_that_exists() {
    let source: String = ["crates", "tests"]
        .iter()
        .flat_map(|folder| files(&root().join(folder), "rs"))
        .map(|(_, text)| text)
        .collect();
    let page = std::fs::read_to_string(root().join("docs/reference/conformance.md")).unwrap();
    let rows = page
        .lines()
        .map(|row| row.split('|').map(str::trim).collect::<Vec<_>>());
    let rules: Vec<_> = rows
        .filter(|cells| cells.len() > 3 && cells[1].ends_with(|c: char| c.is_ascii_digit()))
        .collect();
    assert_eq!(rules.len(), 36);
    for cells in rules {
        let test = cells[cells.len() - 2].split('`').nth(1).unwrap();
        assert!(
            test.starts_with(&format!("{}_", cells[1].to_lowercase()))
                && source.contains(&format!("fn {test}(")),
            "{test}"
        );
    }
}

#[test]
fn every_link_leads_somewhere_and_the_readme_lists_every_page() {
    let readme = (
        root().join("README.md"),
        std::fs::read_to_string(root().join("README.md")).unwrap(),
    );
    let pages = files(&root().join("docs"), "md");
    for (path, text) in pages.iter().chain([&readme]) {
        let targets = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.is_empty() && !target.contains("://")) {
            assert!(
                path.with_file_name(target).exists(),
                "{} links to {target}",
                path.display()
            );
        }
    }
    for (path, _) in &pages {
        assert!(
            readme
                .1
                .contains(path.file_name().unwrap().to_str().unwrap()),
            "{}",
            path.display()
        );
    }
}
