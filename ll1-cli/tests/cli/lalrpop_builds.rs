//! Imported lalrpop grammars in the place of lalrpop's output: our own, and those of published crates, unedited.

use crate::support::Folder;
use std::fs;
use std::path::Path;

/// A crate, its version, its grammar, and how many tests it has. The first has lalrpop's lexer, the second its own.
const CRATES: [(&str, &str, &str, usize); 2] =
    [("cel-parser", "0.7.1", "cel", 41), ("polar-core", "0.27.3", "polar", 192)];

fn ll1_dependency() -> String {
    format!("[dependencies.ll1]\npath = {:?}\n", Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap())
}

fn copy(from: &Path, to: &Path) {
    if let Ok(entries) = from.read_dir() {
        fs::create_dir_all(to).unwrap();
        entries.flatten().for_each(|entry| copy(&entry.path(), &to.join(entry.file_name())));
    } else {
        fs::copy(from, to).unwrap();
    }
}

/// Imports `src/NAME.lalrpop` of a member as `NAME.rs` in its folder `to`.
fn import(folder: Folder, member: &str, name: &str, to: &str) -> Folder {
    let run = folder.run(&["import", &format!("{member}/src/{name}.lalrpop")]);
    assert_eq!(run.code, 0, "{}", run.errors);
    folder.with(&format!("{member}/{to}/{name}.rs"), run.output)
}

/// Only its manifest and its build script change.
fn with_published(folder: Folder, (name, version, grammar, _): (&str, &str, &str, usize)) -> Folder {
    let fetch =
        format!("[package]\nname = \"fetch\"\n[workspace]\n[dependencies]\n{name} = \"={version}\"\n");
    let root = Folder::new().with("Cargo.toml", fetch).with("src/lib.rs", "").package(name);
    copy(&root, &folder.0.join(name));
    let manifest = fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let unneeded = ["build-dependencies.lalrpop]", "dev-dependencies.criterion]", "[bench]]"];
    let kept = manifest.split("\n[").filter(|table| !unneeded.iter().any(|it| table.starts_with(it)));
    let script = format!(
        "fn main() {{ std::fs::copy(\"imported/{grammar}.rs\", std::env::var(\"OUT_DIR\").unwrap() + \"/{grammar}.rs\").unwrap(); }}"
    );
    import(folder, name, grammar, "imported")
        .with(&format!("{name}/Cargo.toml"), Vec::from_iter(kept).join("\n[") + "\n" + &ll1_dependency())
        .with(&format!("{name}/build.rs"), script)
}

/// One workspace holds all, so that they share their dependencies.
#[test]
#[ignore = "fetches crates, and builds them"]
fn imported_parsers_replace_those_of_lalrpop() {
    let manifest = "[package]\nname = \"own\"\nedition = \"2024\"\n[dependencies]\n\
        lalrpop-util = { version = \"0.23\", features = [\"lexer\"] }\n";
    let mut folder = Folder::new()
        .with("Cargo.toml", "[workspace]\nresolver = \"2\"\nmembers = [\"own\", \"*-*\"]\n")
        .with("own/Cargo.toml", manifest.to_owned() + &ll1_dependency())
        .with("own/src/lib.rs", include_str!("lalrpop/lib.rs.txt"))
        .with("own/src/expected.txt", include_str!("lalrpop/expected.txt"))
        .with("own/src/text.lalrpop", include_str!("lalrpop/text.lalrpop"))
        .with("own/src/broken.lalrpop", include_str!("lalrpop/broken.lalrpop"))
        .with("own/src/tokens.lalrpop", include_str!("lalrpop/tokens.lalrpop"));
    folder = ["text", "tokens", "broken"]
        .into_iter()
        .fold(folder, |folder, name| import(folder, "own", name, "src"));
    let output = CRATES.into_iter().fold(folder, with_published).cargo(&["test", "--workspace", "--lib"]);
    for count in CRATES.map(|it| it.3).into_iter().chain([1]) {
        assert!(output.contains(&format!("ok. {count} passed; 0 failed")), "{output}");
    }
}
