//! `check`, `parse` and `generate`: what they print, and their exit codes.

use crate::support::{Folder, Grammar, LL1, assert_holds};
use serde_json::{Value, json};
use std::process::{Command, Stdio};

const LIST: &str = r#"use std::str::FromStr;

ll1::grammar! {
    token NUM: u8 = r"[0-9]+" => { u8::from_str(text)? };
    List: Vec<u8> -> "[" Items "]";
    Items: Vec<u8> -> NUM ** ",";
}
"#;

#[test]
fn check_gives_the_macros_messages_and_the_worst_exit_code() {
    let folder = Folder::new()
        .with("good.rs", LIST)
        .with("conflict.rs", "mod a {\n    ll1::grammar! { S -> \"é\" \"a\" | \"é\" \"b\"; }\n}")
        .with("unused.bnf", "S -> a\r\nT -> b")
        .with("broken.g4", "grammar B; s: (;")
        .with("plain.rs", "macro_rules! m { () => { ll1::grammar! { $x } } }");
    let good = folder.run(&["check", "good.rs"]);
    assert_eq!((good.code, &*good.output, &*good.errors), (0, "", ""));
    for (files, code, parts) in [
        (&["unused.bnf"][..], 0, &["warning: `T` cannot be reached", "--> unused.bnf:2:1"][..]),
        (&["conflict.rs", "good.rs"], 1, &["error: ", "--> conflict.rs:2:", "help: "]),
        (&["broken.g4"], 1, &["broken.g4:1:16"]),
        (&["plain.rs"], 2, &["has no `grammar!"]),
        (&["absent.rs", "conflict.rs"], 2, &["absent.rs: cannot read", "conflict.rs:2:"]),
    ] {
        let run = folder.run(&[&["check"], files].concat());
        assert_eq!(run.code, code, "{run:?}");
        assert_holds(&run.errors, parts);
        assert!(!run.errors.contains('\u{1b}'));
    }
}

#[test]
fn parse_prints_the_tree_and_the_errors() {
    let folder = Folder::new()
        .with("list.rs", LIST)
        .with("good", "[1, 999]")
        .with("bad", "[1 2]")
        .with("latin", b"[\xe9]");
    let good = folder.run(&["parse", "list.rs", "good"]);
    assert_eq!(
        (good.code, &*good.output),
        (0, "List\n  \"[\"\n  Items\n    NUM \"1\"\n    \",\"\n    NUM \"999\"\n  \"]\"\n")
    );
    let bad = folder.run(&["parse", "list.rs", "bad"]);
    assert_eq!(bad.code, 1);
    assert_holds(&bad.output, &["(missing) \",\""]);
    assert_holds(&bad.errors, &["error: missing `,`", "--> bad:1:3"]);
    let quiet = folder.run(&["parse", "--quiet", "list.rs", "bad"]);
    assert_eq!((quiet.code, &*quiet.output, quiet.errors), (1, "", bad.errors));
    assert_eq!(folder.run_on(&["parse", "--start", "Items", "list.rs", "-"], "1, 2").code, 0);
    for (arguments, part) in [
        (&["--start", "Item", "list.rs", "good"][..], "`Items`"),
        (&["list.rs", "latin"], "latin:1:2: the file is not UTF-8"),
        (&["list.rs", "."], "cannot read"),
    ] {
        let run = folder.run(&[&["parse"], arguments].concat());
        assert_eq!(run.code, 2);
        assert_holds(&run.errors, &[part]);
    }
}

#[test]
fn json_holds_every_node_and_error() {
    let run = Grammar::new("g.bnf", "S -> '\"' b").folder.run_on(&["parse", "--json", "g.bnf", "-"], " \"");
    let report: Value = serde_json::from_str(&run.output).unwrap();
    let children = json!([
        {"kind": "skip", "start": 0, "end": 1, "text": " "},
        {"kind": "token", "name": "\"", "start": 1, "end": 2, "text": "\""},
        {"kind": "missing", "name": "b", "start": 2, "end": 2, "text": ""},
    ]);
    assert_eq!((run.code, &report["tree"]["name"], &report["tree"]["children"]), (1, &json!("S"), &children));
    let error = &report["errors"][0];
    assert_eq!(
        (&error["kind"], &error["column"], &error["expected"]),
        (&json!("UnexpectedEnd"), &json!(3), &json!(["`b`"]))
    );
}

#[test]
fn an_error_comes_with_its_cause_and_its_repair() {
    let folder = Folder::new().with("g.rs", LIST);
    let report: Value =
        serde_json::from_str(&folder.run_on(&["parse", "--json", "g.rs", "-"], " [1\n").output).unwrap();
    let error = json!({
        "kind": "UnexpectedEnd", "line": 2, "column": 1, "start": 4, "end": 4, "expected": ["`,`", "`]`"],
        "message": "expected `,` or `]`, found end of input (missing `]`)",
        "summary": "`[` is never closed", "summary_span": {"start": 3, "end": 3}, "opener": {"start": 1, "end": 2},
        "found": "$", "expected_terminals": [",", "]"], "rules": ["Items", "List"],
        "edits": [{"start": 3, "end": 3, "text": "]"}],
    });
    assert_eq!(report["errors"], json!([error]));
    assert_holds(
        &folder.run_on(&["parse", "g.rs", "-"], " [1\n").errors,
        &["is never closed", ":1:4", "opened here"],
    );
}

#[test]
fn a_grammar_for_bytes_takes_any_input() {
    let folder = Folder::new().with("g.rs", r#"ll1::grammar! { #![bytes] S -> b"\xFF"+; }"#);
    assert_eq!(
        [&b"\xFF\xFF"[..], b"\xFE"].map(|input| folder.run_on(&["parse", "g.rs", "-"], input).code),
        [0, 1]
    );
}

#[test]
fn what_needs_rust_code_or_a_choice_is_refused() {
    let folder = Folder::new()
        .with("lexer.rs", "ll1::grammar! { lexer T; token A = T::A; S -> A; }")
        .with("until.rs", "ll1::grammar! { token A = \"a\" until end; S -> A; }")
        .with("two.rs", "mod a { ll1::grammar! { S -> \"a\"; } }\nmod b { ll1::grammar!(S -> \"b\";); }");
    for (file, part) in [
        ("lexer.rs", "names a `lexer`"),
        ("until.rs", "has an `until`"),
        ("two.rs", "two.rs:2:14: `--nth 2`"),
    ] {
        let run = folder.run(&["parse", file, "-"]);
        assert_eq!((run.code, folder.run(&["check", file]).code), (2, 0));
        assert_holds(&run.errors, &[part]);
    }
    assert_eq!(folder.run_on(&["parse", "--nth", "2", "two.rs", "-"], "b").code, 0);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new().with("g.bnf", "S -> a S | ε").with("input", "a ".repeat(50_000));
    let mut command = Command::new(LL1);
    command
        .args(["parse", "--json", "g.bnf", "input"])
        .current_dir(&folder.0)
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), &*finished.stderr), (Some(0), &b""[..]));
}

#[test]
fn a_stale_file_fails_the_check() {
    let folder = Folder::new().with("list.rs", LIST);
    let generated = folder.run(&["generate", "list.rs"]).output;
    assert!(generated.starts_with("// @generated from list.rs") && !generated.contains("FromStr;"));
    let folder = folder.with("parser.rs", generated.replace('\n', "\r\n"));
    let fresh = folder.run(&["generate", "list.rs", "--check", "parser.rs"]);
    assert_eq!((fresh.code, &*fresh.output), (0, ""));
    let stale = folder.with("list.rs", LIST.replace("**", "++")).run(&[
        "generate",
        "list.rs",
        "--check",
        "parser.rs",
    ]);
    assert_eq!(stale.code, 1);
    assert_holds(&stale.errors, &["parser.rs: the file is stale"]);
}

#[test]
fn a_whole_file_needs_the_features_of_all_its_grammars() {
    let source = r#"
        mod stream { ll1::grammar! { #![partial] S -> "a" ";"; } }
        mod lines { ll1::grammar! { #![indentation] S -> "a" NEWLINE; } }
        mod decided { ll1::grammar! { #![lookahead(any)] S -> "a" | "b"; } }"#;
    let generated = Folder::new().with("all.rs", source).run(&["generate", "--whole-file", "all.rs"]).output;
    assert_holds(generated.lines().nth(1).unwrap(), &[r#"features = ["indentation", "partial"] }"#]);
}

#[test]
fn generate_prints_nothing_for_a_grammar_with_mistakes() {
    for (grammar, part) in
        [("S -> T;", "no rule or token named `T`"), ("S: u8 -> \"a\" => { 1 + };", "not valid Rust")]
    {
        let run =
            Folder::new().with("g.rs", format!("ll1::grammar! {{ {grammar} }}")).run(&["generate", "g.rs"]);
        assert_eq!((run.code, &*run.output), (2, ""));
        assert_holds(&run.errors, &[part, "g.rs:1:"]);
    }
}

#[test]
fn a_cycle_of_ends_is_an_error() {
    for rules in
        ["S -> L*; L -> \"a\"? (\";\" | EOF);", "S -> EOF S | \"a\";", "#![rewrite] S -> S EOF | \"a\";"]
    {
        let run = Folder::new()
            .with("g.rs", format!("ll1::grammar! {{ #![lookahead(any)] {rules} }}"))
            .run(&["check", "g.rs"]);
        assert_eq!(run.code, 1);
        assert_holds(&run.errors, &["can go round on `EOF` alone"]);
    }
}
