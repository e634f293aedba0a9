//! The messages that the manual quotes are those of `cases/conflicts`, and so are the fixes in `mended`.

use crate::{files, read, repository};
use std::path::{Path, PathBuf};

fn case(name: &str) -> PathBuf {
    repository().join(format!("ui-tests/cases/conflicts/{name}.rs"))
}

/// Asserts that the page's first block of text is a run of whole lines from the case's message.
fn assert_quotes(page: &str, case: &Path) {
    let message = read(&case.with_extension("stderr"));
    let message = Vec::from_iter(message.lines().map(str::trim));
    let block = page.split_once("```text\n").unwrap().1.split_once("```").unwrap().0;
    let quote = Vec::from_iter(block.trim_end_matches("…\n").lines().map(str::trim));
    assert!(message.windows(quote.len()).any(|lines| lines == quote), "{} lacks\n{block}", case.display());
}

#[test]
fn each_refused_grammar_is_shown_with_its_real_message() {
    let cases = files("ui-tests/cases/conflicts", "rs");
    let pages = ["guide-conflicts", "conflicts", "textbook"]
        .map(|page| read(&repository().join(format!("docs/{page}.md"))));
    let sections = Vec::from_iter(pages.iter().flat_map(|page| page.split("```rust,compile_fail\n").skip(1)));
    assert!(sections.len() >= 10);
    for section in sections {
        let source = format!("{}\nfn main() {{}}\n", section.split_once("```").unwrap().0);
        let case = cases.iter().find(|case| read(case) == source);
        let case = case.unwrap_or_else(|| panic!("no case for\n{source}"));
        assert_quotes(section, case);
        let function = format!("\nfn {}() {{", case.file_stem().unwrap().display());
        assert!(include_str!("mended.rs").contains(&function), "mended.rs lacks {function}");
    }
}

#[test]
fn the_readme_shows_a_real_message() {
    assert_quotes(&read(&repository().join("README.md")), &case("common_prefix"));
}

#[test]
fn each_mended_grammar_differs_only_by_what_the_message_offers() {
    let functions = Vec::from_iter(include_str!("mended.rs").split("\nfn ").skip(1));
    assert!(functions.len() >= 10);
    for function in functions {
        let (name, body) = function.split_once("() {").unwrap();
        let (source, message) = (read(&case(name)), read(&case(name).with_extension("stderr")));
        for line in body.split_once("assert!").unwrap().0.lines().map(str::trim) {
            assert!(source.contains(line) || message.contains(line), "{name} does not offer {line}");
        }
    }
}
