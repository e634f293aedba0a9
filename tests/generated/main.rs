//! Many grammars through the real macro. Each test writes a crate, and runs it.
//!
//! The two parsers share a table but no code, so holding one against the other tests the code generator.

#[path = "../../ll1-core/tests/compile/random.rs"]
pub mod random;
#[path = "../../ll1-core/tests/support/seeded.rs"]
mod seeded;
#[path = "../../ll1-core/tests/support/mod.rs"]
mod support;

#[path = "../lexer/lexicon.rs"]
pub mod lexicon;

#[path = "../token_tests/characters.rs"]
mod characters;
#[path = "../token_tests/reference.rs"]
mod reference;

#[path = "../state/model.rs"]
mod model;

mod grammars;
mod indentation;
mod large;
mod lexers;
mod samples;
mod scannerless;
mod state;
mod token_tests;

use std::path::Path;
use std::process::Command;
use std::{env, fs};

/// `LL1_SEED` picks other grammars, for a longer search than the fixed one.
fn seeded() -> random::Random {
    random::Random(env::var("LL1_SEED").map_or(1, |seed| seed.parse().expect("LL1_SEED is a number")))
}

/// Builds a program with one module for each case, and calls the `check` of each.
fn run(name: &str, cases: &[String]) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
    let directory = scratch.join(name);
    fs::create_dir_all(directory.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\nll1.path = {root:?}\n\
         [[bin]]\nname = {name:?}\npath = \"src/main.rs\"\nharness = false\n\
         [profile.dev]\ndebug = false\nincremental = false\n[workspace]\n"
    );
    fs::write(directory.join("Cargo.toml"), manifest).unwrap();
    fs::copy(root.join("Cargo.lock"), directory.join("Cargo.lock")).unwrap();

    let modules = cases.iter().enumerate().map(|(index, case)| format!("mod case_{index} {{\n{case}\n}}\n"));
    let calls = (0..cases.len()).map(|index| format!("println!(\"case_{index}\"); case_{index}::check();\n"));
    let source = format!(
        "#![deny(warnings)]\n#![allow(deprecated)]\n#![forbid(unsafe_code)]\n{}\n{}fn main() {{\n{}}}\n",
        include_str!("harness.rs"),
        modules.collect::<String>(),
        calls.collect::<String>(),
    );
    fs::write(directory.join("src/main.rs"), source).unwrap();

    // As a test, a typed grammar gets its compiled machine without optimisation.
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--quiet", "--target-dir"]).arg(scratch.join("target")).current_dir(&directory);
    let output = cargo.output().unwrap();
    let (reached, errors) =
        (String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    assert!(
        output.status.success(),
        "{} in {directory:?}:\n{errors:.6000}",
        reached.lines().last().unwrap_or("building")
    );
    assert_eq!(reached.lines().count(), cases.len());
}
