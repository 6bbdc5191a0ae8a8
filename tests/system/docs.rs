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
    assert_eq!(rules.len(), 40);
    for cells in rules {
        let test = cells[cells.len() - 2].split('`').nth(1).unwrap();
        assert!(
            test.starts_with(&format!("{}_", cells[1].to_lowercase()))
                && source.contains(&format!("fn {test}(")),
            "{test}"
        );
    }
}

/// The manual's pages, and the Markdown files at the top of the repository.
fn pages() -> Vec<(PathBuf, String)> {
    let top = ["README.md", "CONTRIBUTING.md", "SECURITY.md"].map(|name| root().join(name));
    let top = top.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap()));
    [files(&root().join("docs"), "md"), top.into()].concat()
}

/// The lines that are outside code blocks.
fn prose(text: &str) -> impl Iterator<Item = &str> {
    let mut in_code = false;
    text.lines().filter(move |line| {
        in_code ^= line.trim_start().starts_with("```");
        !in_code
    })
}

/// The targets of the links that stay within the repository.
fn links(text: &str) -> impl Iterator<Item = &str> {
    prose(text)
        .flat_map(|line| line.split("](").skip(1))
        .filter_map(|rest| rest.split(')').next())
        .filter(|target| !target.contains("://"))
}

/// The anchor of each heading, as GitHub and GitLab make it.
fn anchors(text: &str) -> impl Iterator<Item = String> {
    let is_kept = |c: &char| c.is_alphanumeric() || " -_".contains(*c);
    prose(text)
        .filter_map(|line| {
            line.strip_prefix('#')?
                .trim_start_matches('#')
                .strip_prefix(' ')
        })
        .map(move |heading| heading.chars().filter(is_kept).collect::<String>())
        .map(|heading| heading.to_lowercase().replace(' ', "-"))
}

fn leads_somewhere(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = match file {
        "" => page.to_owned(),
        _ => page.with_file_name(file),
    };
    match anchor {
        "" => target.exists(),
        _ => std::fs::read_to_string(target)
            .is_ok_and(|text| anchors(&text).any(|known| known == anchor)),
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading_that_exist() {
    let mut broken = Vec::new();
    for (path, text) in pages() {
        let dead = links(&text).filter(|link| !leads_somewhere(&path, link));
        broken.extend(dead.map(|link| format!("{} links to {link}", path.display())));
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn a_link_to_a_missing_file_or_heading_is_found_broken() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("a.md");
    let text = "## The `[web]` table\n```sh\n# comment\n```\n\
        [1](#the-web-table) [2](a.md#the-web-table) [3](a.md)\n\
        [4](#comment) [5](a.md#web) [6](b.md)";
    std::fs::write(&page, text).unwrap();
    let broken = links(text).filter(|link| !leads_somewhere(&page, link));
    assert_eq!(Vec::from_iter(broken), ["#comment", "a.md#web", "b.md"]);
}

#[test]
fn the_readme_links_to_every_page() {
    let readme = std::fs::read_to_string(root().join("README.md")).unwrap();
    let linked: Vec<_> = links(&readme).map(|link| root().join(link)).collect();
    for (path, _) in files(&root().join("docs"), "md") {
        assert!(linked.contains(&path), "{}", path.display());
    }
}
