//! What `import` and `generate` print is built by cargo, with warnings as errors, and run.

use crate::support::{Folder, Grammar};
use std::path::Path;
use std::process::Command;

/// Runs a program that depends on one crate of this workspace, and gives its output.
pub fn run_program(folder: Folder, dependency: &str) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let path = if dependency == "ll1" { root.to_owned() } else { root.join(dependency) };
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependency} = {{ path = {path:?} }}\n[profile.dev]\ndebug = \"line-tables-only\"\n"
    );
    let folder = folder
        .with("Cargo.toml", manifest)
        .with("Cargo.lock", std::fs::read(root.join("Cargo.lock")).unwrap());
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--quiet", "--offline", "--target-dir"])
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    let finished = cargo.current_dir(&folder.0).output().unwrap();
    assert!(finished.status.success(), "{}", String::from_utf8_lossy(&finished.stderr));
    String::from_utf8(finished.stdout).unwrap()
}

const SUMS: &str = r#"
#[derive(Debug, PartialEq)]
pub struct Total(pub i64);

ll1::grammar! {
    token NUM: i64 = r"[0-9]+" => { text.parse()? };
    Top: (Total, ll1::Span) -> sum:Sum => { (Total(sum), span) };
    Sum: i64 -> #[left(1)] a:Sum "+" b:Sum => { a + b } | NUM | "(" Sum ")" | error => { 0 };
}
"#;

#[test]
fn generated_code_needs_only_the_runtime() {
    let sums = Folder::new().with("sums.rs", SUMS);
    let lists = Grammar::new(
        "L.g4",
        "grammar L; list: item* '.' | item* '!'; item: ID; ID: [\\p{L}]+; C: '(' (C | ~[()])* ')' -> skip;",
    );
    let main = r#"#![deny(warnings)]
mod lists;
mod whole;
mod included {
    #[derive(Debug)]
    pub struct Total(pub i64);
    include!("expansion.rs");
}
fn main() {
    println!("{} {:?}", included::parse("1 + (2 + 3)").unwrap().0.0, whole::parse(" 4").unwrap());
    println!("{}", whole::parse("1 +").unwrap_err());
    println!("{}", lists::parse("é((x))b!").unwrap().root().children().count());
}"#;
    let program = Folder::new()
        .with("src/main.rs", main)
        .with("src/expansion.rs", sums.run(&["generate", "sums.rs"]).output)
        .with("src/whole.rs", sums.run(&["generate", "--whole-file", "sums.rs"]).output)
        .with("src/lists.rs", lists.folder.run(&["generate", "L.g4"]).output);
    assert_eq!(
        run_program(program, "ll1-runtime"),
        "6 (Total(4), 1..2)\n1:4: expected `(` or NUM, found end of input\n4\n"
    );
}
