//! The command line, from the arguments to what is printed.

use super::{Arguments, run};
use clap::Parser;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, fs, process};

const EXPRESSIONS: &str = "E → TE'\nE' → +TE' | ε\nT → FT'\nT' → *FT' | ε\nF → (E) | id\n";

/// Standard output and standard error, where the file is called FILE.
fn explain(grammar: impl AsRef<[u8]>, options: &[&str]) -> (String, String) {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let name = format!("ll1-explain-{}-{}.bnf", process::id(), FILES.fetch_add(1, Ordering::Relaxed));
    let path = env::temp_dir().join(name).display().to_string();
    fs::write(&path, grammar).unwrap();
    let mut output = String::new();
    let result =
        run(&Arguments::try_parse_from(["explain", &path].iter().chain(options)).unwrap(), &mut output);
    fs::remove_file(&path).unwrap();
    (output.replace(&path, "FILE"), result.err().unwrap_or_default().replace(&path, "FILE"))
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(text.contains(part), "`{part}` is not in:\n{text}"));
}

#[test]
fn the_whole_report() {
    let expected = r#"== Grammar ==
S -> a S b | ε

== Sets ==
FIRST(S)  = { a ε }

FOLLOW(S) = { b $ }

== Table ==
  | a          | b      | $
S | S -> a S b | S -> ε | S -> ε

== Useless rules ==
none

== Conflicts ==
none

== Least k ==
The grammar is LL(1).

== Trace ==
MATCHED    STACK  INPUT  ACTION
             S $  a b $
         a S b $  a b $  output S -> a S b
a          S b $    b $  match a
a            b $    b $  output S -> ε
a b            $      $  match b

== Tree ==
S
  "a"
  S
  "b"

"#;
    assert_eq!(explain("S → aSb | λ", &["--input", "ab"]), (expected.to_owned(), String::new()));
}

#[test]
fn a_pasted_grammar_gives_the_same_report() {
    let clean = "S -> i S S' | a\nS' -> e S | ε\n";
    let (report, _) = explain(clean, &[]);
    assert_holds(
        &report,
        &["(S', e): S' -> e S; S' -> ε", "--> FILE:2:7", "S' still has a conflict at k = 8"],
    );
    for pasted in [format!("\u{feff}{}", clean.replace('\n', "\r\n")), clean.replace('\n', "\r")] {
        assert_eq!(explain(pasted, &[]).0, report);
    }
    let pasted =
        EXPRESSIONS.replace('→', "::=").replace('\'', "’").replace(' ', "\u{a0}").replace('\n', "\r\n\r\n");
    assert_eq!(explain(pasted, &[]), explain(EXPRESSIONS, &[]));
}

#[test]
fn useless_rules_come_with_their_reasons() {
    let (output, errors) = explain("S → aSb | BC | λ; A → Sb; B → a; C → C", &["--input", "aabb"]);
    assert_holds(
        &output,
        &["A is unreachable", "B is reached only beside", "C is unproductive", "== Tree =="],
    );
    assert_eq!(errors, "");
}

#[test]
fn the_table_driven_parser_runs_with_the_least_k() {
    let (output, errors) = explain("S -> a a b | a a c", &["--input", "a a c"]);
    assert_holds(&output, &["strong LL(3)", "S needs k = 3", "output S -> a a c"]);
    assert_eq!(errors, "");
    assert_holds(&explain(EXPRESSIONS, &["--input", "id + + id"]).1, &["found `+`", "input:1:6"]);
}

#[test]
fn general_parsers_take_the_other_grammars() {
    let (output, errors) = explain("S → aSa | aa", &["--input", "aaaaaa"]);
    assert_holds(
        &output,
        &["by backtracking", "back up from S -> a S a", "== Tree ==\nS\n  \"a\"\n  S\n    \"a\"\n    S\n"],
    );
    assert_eq!(errors, "");

    let sums = "E -> E + E | - E | id";
    assert_holds(
        &explain(sums, &["--input", "-id"]).0,
        &["E is left-recursive", "by CYK", "E\n  \"-\"\n  E\n    \"id\"\n"],
    );
    assert_holds(
        &explain(sums, &["--input", "id ? id"]).1,
        &["not a sentence", "replace token 2, `?`, by `+`"],
    );
}

#[test]
fn a_rewrite_prints_the_new_grammar_alone() {
    for (grammar, passes, expected) in [
        ("S → aSb | BC | λ; B → a; C → C", &["useless"][..], "S -> a S b | ε\n"),
        ("E → E+id | id", &["left-recursion"], "E -> id E'\nE' -> + id E' | ε\n"),
        ("S -> a b | a c", &["left-factor"], "S -> a S'\nS' -> b | c\n"),
        ("S → aS | λ", &["epsilon"], "S -> a S | a\n"),
        ("S -> A | b; A -> a", &["units"], "S -> a | b\nA -> a\n"),
        ("S -> A | b; A -> a", &["units", "useless"], "S -> a | b\n"),
        ("S → aS | b", &["cnf"], "S -> T_a S | b\nT_a -> a\n"),
    ] {
        let options: Vec<&str> = passes.iter().flat_map(|pass| ["--rewrite", pass]).collect();
        assert_eq!(explain(grammar, &options), (expected.to_owned(), String::new()));
    }
    let (output, _) = explain("E → E+id | id", &["--rewrite", "left-recursion", "--input", "id+id"]);
    assert_holds(&output, &["The grammar is LL(1).", "output E' -> + id E'"]);
}

#[test]
fn diagrams_are_printed_alone() {
    let (plain, simplified) =
        (explain(EXPRESSIONS, &["--dot"]).0, explain(EXPRESSIONS, &["--dot", "--simplify"]).0);
    assert!(plain.starts_with("digraph") && plain.ends_with("}\n"));
    assert_eq!([&plain, &simplified].map(|dot| dot.matches("plaintext").count()), [5, 3]);
}

#[test]
fn an_empty_language_prints_no_rules() {
    for (grammar, options) in
        [("S -> a S", &[][..]), ("S -> S", &["--rewrite", "left-factor"]), ("S -> ε", &["--rewrite", "cnf"])]
    {
        let (output, errors) = explain(grammar, options);
        assert_eq!(output, "");
        assert_holds(&errors, &["the language is empty"]);
    }
}

#[test]
fn a_bad_file_gets_its_place_and_cause() {
    let (output, errors) = explain("S -> a\nB => b\nC -> 'c", &[]);
    assert_eq!(output, "");
    assert_holds(&errors, &["FILE:2:3: expected an arrow", "FILE:3:6: this quote is not closed"]);

    let utf16: Vec<u8> = "\u{feff}S -> a".encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_holds(&explain(utf16, &[]).1, &["UTF-16"]);
    assert_holds(&explain(b"S -> caf\xe9", &[]).1, &["FILE:1:9", "not UTF-8"]);
}

#[test]
fn wrong_arguments_are_refused() {
    for options in [&["--rewrite", "all"][..], &["--simplify"], &["--dot", "--input", "a"]] {
        assert!(Arguments::try_parse_from(["explain", "file"].iter().chain(options)).is_err());
    }
}

#[test]
fn the_nearest_sentence_shows_where_its_terminals_end() {
    let (_, errors) = explain("S -> c 'a b' | S ' ' ' ' ' '", &["--input", "c a b"]);
    assert_holds(&errors, &["the nearest sentence is `c 'a b'`", "delete token 2, ` `"]);
    assert_holds(&explain("S -> S a a a | ε", &["--input", "a"]).1, &["the nearest sentence is `ε`"]);
}
