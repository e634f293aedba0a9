//! Each file under `cases/` must fail to compile, with the messages in the `.stderr` beside it.
//!
//! - One folder: `cargo test -p ll1-ui-tests --test messages -- messages trybuild=cases/syntax`.
//! - After a change of wording, run with `TRYBUILD=overwrite` and read the difference.
//! - With `--no-default-features` the same files check the messages that go out through `syn`.

use std::fs;
use std::path::Path;

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("cases/*/*.rs");
}

/// Each refused grammar on the page is a case, shown with that case's message and a fix that it offers.
#[test]
fn the_page_on_conflicts_shows_the_real_messages() {
    let read = |path: &Path| fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let cases: Vec<_> =
        fs::read_dir(root.join("cases/conflicts")).unwrap().map(|entry| entry.unwrap().path()).collect();
    let page = read(&root.join("../docs/conflicts.md"));
    let sections: Vec<&str> = page.split("```rust,compile_fail\n").skip(1).collect();
    assert!(sections.len() >= 10);
    for section in sections {
        let blocks: Vec<&str> = section.split("```").step_by(2).collect();
        let source = format!("{}\nfn main() {{}}\n", blocks[0]);
        let case =
            cases.iter().find(|case| read(case) == source).unwrap_or_else(|| panic!("no case for\n{source}"));
        let message = read(&case.with_extension("stderr"));
        let shown = blocks[1].strip_prefix("text\n").unwrap();
        match shown.strip_suffix("…\n") {
            Some(start) => assert!(message.starts_with(start), "{}", case.display()),
            None => assert_eq!(shown, message, "{}", case.display()),
        }
        let mended = blocks.get(2).unwrap_or_else(|| panic!("{} needs its fix", case.display()));
        for line in mended.lines().filter(|line| line.starts_with(' ') && !source.contains(line)) {
            assert!(message.contains(line.trim()), "{} does not offer {line}", case.display());
        }
    }
}
