//! Grammars in parts.

use crate::support::{Folder, assert_holds};

const BASE: &str = r#"
    ll1::rules! {
        words { token NAME = "[a-z]+"; }
        pub base {
            use words;
            Script: usize -> all:Stmt* => { crate::count(&all) };
            Stmt -> "select" NAME Limit?;
            Limit -> "limit" NAME;
        }
    }"#;

fn dialect(path: &str) -> String {
    format!(r#"ll1::grammar! {{ use {path}; Stmt |= "vacuum"; override Limit -> "top" NAME; }}"#)
}

#[track_caller]
fn assert_dialect(folder: &Folder, file: &[&str]) {
    for (input, code) in [("vacuum select a top b", 0), ("select a limit b", 1)] {
        let run = folder.run_on(&[&["parse"], file, &["-"]].concat(), input);
        assert_eq!(run.code, code, "{run:?}");
    }
    let run = folder.run(&[&["check"], file].concat());
    assert_eq!((run.code, run.errors.as_str()), (0, ""));
}

#[test]
fn a_part_is_found_in_the_file_and_in_the_package() {
    let other =
        r#"mod old { ll1::rules! { base { Script -> "old"; } } } ll1::rules! { base { Script -> "new"; } }"#;
    let folder = Folder::new()
        .with("Cargo.toml", "[package]")
        .with("target/sql.rs", BASE)
        .with("src/sql/mod.rs", BASE)
        .with("src/other.rs", other)
        .with("src/broken.rs", "rules! {")
        .with("src/lib.rs", format!("use sql::base as standard; {}", dialect("standard")))
        .with("src/sql/pg.rs", dialect("super::base"))
        .with("src/main.rs", dialect("crate::sql::base"))
        .with("tests/alone.rs", format!("mod inner {{ {BASE} }} {}", dialect("inner::base")))
        .with("src/vague.rs", dialect("base"));
    for file in ["src/sql/pg.rs", "src/main.rs", "tests/alone.rs"] {
        assert_dialect(&folder, &[file]);
    }
    assert_holds(
        &folder.run(&["check", "src/vague.rs"]).errors,
        &["`base` may be", "`other::old::base` in src/other.rs"],
    );
    let folder = folder.with("src/other.rs", "").with("tests/alone.rs", "");
    assert_dialect(&folder, &["src/lib.rs"]);
}

#[test]
fn a_part_of_another_crate_is_named_with_a_flag() {
    let own = r#"ll1::rules! { base { use sql::base; } }"#;
    let folder = Folder::new()
        .with("sql/Cargo.toml", "[package]")
        .with("sql/src/lib.rs", BASE)
        .with("pg/Cargo.toml", "[dependencies]\nsql.path = '../sql'")
        .with("pg/src/lib.rs", format!("{own} {}", dialect("base")));
    let run = folder.run(&["check", "pg/src/lib.rs"]);
    assert_holds(&run.errors, &["cannot find the part `sql::base`", "--with FILE"]);
    assert_dialect(&folder, &["--with", "sql/src/lib.rs", "pg/src/lib.rs"]);
    let run = folder.run(&["generate", "--whole-file", "--with", "sql/src/lib.rs", "pg/src/lib.rs"]);
    assert!(run.output.contains("sql::count(&all)") && !run.output.contains("rules!"), "{run:?}");
}

#[test]
fn a_conflict_is_underlined_in_both_files() {
    let user = r#"ll1::grammar! { use base; Stmt |= "select" "*"; }"#;
    let run = Folder::new()
        .with("base.rs", BASE)
        .with("user.rs", user)
        .run(&["check", "--with", "base.rs", "user.rs"]);
    assert_holds(&run.errors, &["base.rs:7:21", r#"Stmt -> "select" NAME Limit?;"#, "user.rs:1:35"]);
}

#[test]
fn a_circle_is_an_error_and_diamonds_are_none() {
    let circle =
        "ll1::rules! { a { use b; } } ll1::rules! { b { use c; } c { use a; } } ll1::grammar! { use a; }";
    let run = Folder::new().with("g.rs", circle).run(&["check", "g.rs"]);
    assert_holds(&run.errors, &["circle: `a` uses `b`, which uses `c`, which uses `a`"]);

    let ladder = |rungs: usize| {
        let parts: String = (0..rungs).map(|n| format!("p{n} {{ use p{0}; use p{0}; }}", n + 1)).collect();
        let text =
            format!(r#"ll1::rules! {{ {parts} p{rungs} {{ S -> "s"; }} }} ll1::grammar! {{ use p0; }}"#);
        Folder::new().with("g.rs", text).run(&["check", "g.rs"])
    };
    assert_eq!(ladder(99).errors, "");
    assert_holds(&ladder(100).errors, &["limit of 100 levels"]);
}
