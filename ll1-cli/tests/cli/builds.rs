//! What `import` and `generate` print is built by cargo, with warnings as errors, and run.

use crate::support::{Folder, Grammar, assert_holds};
use std::path::Path;
use std::process::Command;

/// Runs a program that depends on one crate of this workspace, and gives its output.
pub fn run_program(folder: Folder, dependency: &str) -> String {
    try_program(folder, dependency, "").unwrap_or_else(|errors| panic!("{errors}"))
}

/// The same with further `settings` for the dependency. If it fails, this gives what cargo said.
fn try_program(folder: Folder, dependency: &str, settings: &str) -> Result<String, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let path = if dependency == "ll1" { root.to_owned() } else { root.join(dependency) };
    // Tests that run side by side must not overwrite each other's program.
    let name = folder.0.file_name().unwrap();
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[dependencies.{dependency}]\npath = {path:?}\n{settings}\n[profile.dev]\ndebug = \"line-tables-only\"\n"
    );
    let folder = folder
        .with("Cargo.toml", manifest)
        .with("Cargo.lock", std::fs::read(root.join("Cargo.lock")).unwrap());
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .args(["run", "--quiet", "--offline", "--target-dir"])
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap());
    let finished = cargo.current_dir(&folder.0).output().unwrap();
    let [output, errors] = [finished.stdout, finished.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    if finished.status.success() { Ok(output) } else { Err(errors) }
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

/// Documentation that no comment can hold, and a module that is named like the crate.
const AWKWARD: &str = r#"
mod ll1 {
    pub fn weight() -> u32 { 7 }
}
::ll1::grammar! {
    #[doc = "a\rb"] #[doc = "c\u{202e}d\n*/"]
    Item: (u32, ::ll1::Span) -> ("x" | "\r\u{202e}") => { (ll1::weight(), span) };
}
pub mod inner {
    ll1::grammar! {
        Item: (u32, ll1::Span) -> "x" => {
            use super::{ll1::weight};
            (weight() + super::ll1::weight() + crate::awkward::ll1::weight(), span as ::ll1::Span)
        };
    }
}
"#;

const DERIVED: &str = r#"
ll1::rules! {
    terms {
        token NUM: u8 = "[0-9]+" => { text.parse()? };
        token WORD: std::borrow::Cow<'input, str> = "[a-z]+" => { text.into() };
        Term -> NUM | WORD | "(" all:(at @ Term sign:("+" | "-"))* ")" => List;
    }
}
ll1::grammar! { #![ast(derive(Eq))] #![views] use terms; Term |= error; }
"#;

#[test]
#[ignore = "builds a crate"]
fn generated_code_needs_only_the_runtime() {
    let sums = Folder::new().with("sums.rs", SUMS);
    let lists = Grammar::new(
        "L.g4",
        "grammar L; list: item* '.' | item* '!'; item: ID; ID: [\\p{L}]+; C: '(' (C | ~[()])* ')' -> skip;",
    );
    let awkward = Folder::new().with("awkward.rs", AWKWARD);
    let numbers: String = (1..3000).map(|number| format!(" | {number}")).collect();
    let action = format!("match span.end {{ 0{numbers} => true, _ => false }}");
    let long = Grammar::new("g.rs", format!("ll1::grammar! {{ S: bool -> \"a\" => {{ {action} }}; }}"));
    let main = r#"#![deny(warnings, unused_qualifications, single_use_lifetimes)]
mod awkward;
pub mod derived;
mod lists;
mod long;
mod whole;
mod included {
    #[derive(Debug)]
    pub struct Total(pub i64);
    include!("expansion.rs");
}
fn main() {
    println!("{} {:?}", included::parse("1 + (2 + 3)").unwrap().0.0, whole::parse(" 4").unwrap());
    println!("{}", whole::parse("1 +").unwrap_err());
    assert!(long::parse("a").unwrap());
    assert_eq!(lists::TABLE.samples(1).take(20).filter(|text| lists::parse(text).is_ok()).count(), 20);
    assert!(matches!(derived::parse("(1 + a -)"), Ok(derived::ast::Term::List { all, .. }) if all[1].at.start == 5));
    println!("{}", lists::parse("é((x))b!").unwrap().root().children().count());
    println!("{:?} {:?}", awkward::parse("x").unwrap(), awkward::inner::parse("x").unwrap());
}"#;
    let program = Folder::new()
        .with("src/main.rs", main)
        .with("src/expansion.rs", sums.run(&["generate", "sums.rs"]).output)
        .with("src/whole.rs", sums.run(&["generate", "--whole-file", "sums.rs"]).output)
        .with("src/awkward.rs", awkward.run(&["generate", "--whole-file", "awkward.rs"]).output)
        .with(
            "src/derived.rs",
            Folder::new().with("g.rs", DERIVED).run(&["generate", "--whole-file", "g.rs"]).output,
        )
        .with("src/long.rs", long.folder.run(&["generate", "g.rs"]).output)
        .with("src/lists.rs", lists.folder.run(&["generate", "L.g4"]).output);
    assert_eq!(
        run_program(program, "ll1-runtime"),
        "6 (Total(4), 1..2)\n1:4: expected `(` or NUM, found end of input\n4\n(7, 0..1) (21, 0..1)\n"
    );
}

/// A program of one grammar. It fails unless `check` holds of the typed parser, and every function agrees with it.
fn generated_program(grammar: &str, check: &str) -> String {
    let source = format!(
        r#"ll1::grammar! {{ {grammar} token NAME = "[a-z]+"; }}
fn main() {{
    assert!({check});
    for input in ["a;", "a b;", "a:\n  b\n", "a:\n  b\n c\n", "a a", "; ?"] {{
        let errors = parse_recovering(input).1;
        assert_eq!(parse(input).err().map(|error| error.span()), errors.first().map(|error| error.span()));
        assert_eq!((parse_tree(input).errors(), trace(input).errors()), (&*errors, &*errors));
    }}
}}"#
    );
    let generated = Folder::new().with("main.rs", source).run(&["generate", "--whole-file", "main.rs"]);
    assert_eq!(generated.code, 0, "{}", generated.errors);
    generated.output
}

#[test]
#[ignore = "builds a crate"]
fn the_header_names_the_features_that_a_grammar_needs() {
    let version = format!("version = \"={}\"", env!("CARGO_PKG_VERSION"));
    let plain = r#"S: usize -> names:NAME+ ";" => { names.len() } | error => { 0 };"#;
    for (feature, grammar, check) in [
        (None, plain, r#"parse("a b;") == Ok(2)"#),
        (
            Some("indentation"),
            r#"#![indentation] S: usize -> NAME ":" NEWLINE INDENT names:(NAME NEWLINE)+ DEDENT => { names.len() } | error => { 0 };"#,
            r#"parse("a:\n b\n c") == Ok(2)"#,
        ),
        (
            Some("lookahead-any"),
            r#"#[lookahead(any)] S: u8 -> NAME+ ";" => { 1 } | NAME+ ":" => { 2 } | error => { 0 };"#,
            r#"parse("a b c:") == Ok(2)"#,
        ),
        (Some("partial"), &format!("#![partial] {plain}"), r#"parse_partial("a; b") == Ok((1, 2))"#),
    ] {
        let program = generated_program(grammar, check);
        let mut settings = vec![version.clone(), "default-features = false".to_owned()];
        let build = |settings: &[String]| {
            try_program(Folder::new().with("src/main.rs", &program), "ll1-runtime", &settings.join("\n"))
        };
        if let Some(feature) = feature {
            assert_holds(&build(&settings).unwrap_err(), &[&format!("gated behind the `{feature}` feature")]);
            settings.push(format!("features = [{feature:?}]"));
        }
        assert_eq!(
            program.lines().nth(1).unwrap(),
            format!("// ll1-runtime = {{ {} }}", settings.join(", "))
        );
        build(&settings).unwrap_or_else(|errors| panic!("{errors}"));
    }
}
