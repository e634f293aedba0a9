//! The sources of the JDK. The tests take every tenth file of `java.base`; for all files of all modules:
//!
//! ```sh
//! LL1_WHOLE_JDK=1 cargo test --release --example java -- --ignored --nocapture
//! ```

use super::recovery::Language;
use super::{assert_mostly_one_error, deletions, errors};
use crate::grammar::{Nonterminal, parse_tree};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use std::process::Command;

const ARCHIVE: &str = "/usr/lib/jvm/openjdk-17/lib/src.zip";

fn unzip(option: &str, pattern: &str) -> String {
    let output =
        Command::new("unzip").args([option, ARCHIVE, pattern]).output().expect("unzip should be installed");
    assert!(output.status.success(), "openjdk-17-source should be installed");
    String::from_utf8(output.stdout).unwrap()
}

/// Each file's name and text.
fn files() -> Vec<(String, String)> {
    let is_whole = std::env::var_os("LL1_WHOLE_JDK").is_some();
    let names = unzip("-Z1", if is_whole { "*.java" } else { "java.base/*.java" });
    let chosen = names.lines().step_by(if is_whole { 1 } else { 10 });
    let files: Vec<_> = chosen.map(|name| (name.to_owned(), unzip("-p", name))).collect();
    assert!(files.len() > 300);
    files
}

#[test]
#[ignore = "needs Debian's openjdk-17-source and unzip"]
fn every_file_parses() {
    for (name, source) in files() {
        assert_eq!(errors(&source), [""; 0], "{name}");
    }
}

#[test]
#[ignore = "needs Debian's openjdk-17-source and unzip"]
fn one_lost_token_mostly_gives_one_error() {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[1; 32]);
    let edit = |(_, source): (String, String)| {
        let deletions = deletions(&source);
        deletions.get(rng.next_u32() as usize % deletions.len().max(1)).map(|delete| delete())
    };
    assert_mostly_one_error(files().into_iter().filter_map(edit), 200);
}

#[test]
#[ignore = "needs Debian's openjdk-17-source and unzip"]
fn recovery_does_well_on_half_typed_lines_and_lost_tokens() {
    let is_function =
        |rule| matches!(rule, Nonterminal::MethodDeclaration | Nonterminal::ConstructorDeclaration);
    let is_statement = |rule| rule == Nonterminal::BlockStatement;
    let names = unzip("-Z1", "java.base/java/util/*.java");
    let files = names.lines().step_by(4).map(|name| unzip("-p", name));
    Language { name: "java", parse: parse_tree, is_function, is_statement }.check(files);
}
