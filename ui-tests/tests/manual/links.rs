//! Links lead to a file and a heading, and no page is left out.

use crate::{files, read, repository};

/// The lines of a page outside its blocks of code.
fn prose(page: &str) -> impl Iterator<Item = &str> {
    page.split("\n```").step_by(2).flat_map(str::lines)
}

/// The anchor that GitHub gives a heading.
fn anchor(heading: &str) -> String {
    let title = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    title.replace(|it: char| !it.is_alphanumeric() && it != '-' && it != '_', "")
}

#[test]
fn every_link_resolves() {
    let mut checked = 0;
    for path in files("docs", "md").into_iter().chain(files(".", "md")) {
        let page = read(&path);
        let links = prose(&page).flat_map(|line| line.split("](").skip(1));
        for link in links.map(|rest| rest.split_once(')').unwrap().0).filter(|link| !link.contains("://")) {
            let (file, fragment) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: no file for {link}", path.display());
            let is_wanted = |line: &str| line.starts_with('#') && anchor(line) == fragment;
            let has_heading = fragment.is_empty() || prose(&read(&target)).any(is_wanted);
            assert!(has_heading, "{}: no heading for {link}", path.display());
            checked += 1;
        }
    }
    assert!(checked >= 100);
}

#[test]
fn every_page_is_in_the_index_and_its_examples_are_doctests() {
    let index = read(&repository().join("docs/README.md"));
    let library = read(&repository().join("src/lib.rs"));
    for path in files("docs", "md") {
        let name = path.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || index.contains(&format!("]({name})")), "the index lacks {name}");
        let has_examples = read(&path).contains("```rust");
        assert!(!has_examples || library.contains(&format!("/docs/{name}\"")), "src/lib.rs lacks {name}");
    }
}
