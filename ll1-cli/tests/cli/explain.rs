//! `ll1 explain`, from the arguments to what is printed.

use crate::support::{Folder, assert_holds};

const EXPRESSIONS: &str = "E → TE'\nE' → +TE' | ε\nT → FT'\nT' → *FT' | ε\nF → (E) | id\n";

/// Standard output and standard error, where the file is called FILE.
fn explain(grammar: impl AsRef<[u8]>, options: &[&str]) -> (String, String) {
    let run = Folder::new().with("FILE", grammar).run(&[&["explain", "FILE"], options].concat());
    (run.output, run.errors)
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
        assert_holds(&explain("S -> a", options).1, &["error:", "--help"]);
    }
}

#[test]
fn the_nearest_sentence_shows_where_its_terminals_end() {
    let (_, errors) = explain("S -> c 'a b' | S ' ' ' ' ' '", &["--input", "c a b"]);
    assert_holds(&errors, &["the nearest sentence is `c 'a b'`", "delete token 2, ` `"]);
    assert_holds(&explain("S -> S a a a | ε", &["--input", "a"]).1, &["the nearest sentence is `ε`"]);
}

#[test]
fn doubtful_words_are_told_how_they_were_read() {
    for word in ["eps", "lambda", "Λ", "Epsilon", "EPSILON"] {
        let note = format!("`{word}` is read as one terminal; for the empty alternative, write `ε`");
        assert_holds(&explain(format!("S -> a S b | {word}"), &[]).0, &[&note]);
    }
    for (grammar, word) in [
        ("S -> AB | ab; A -> a; B -> b", "ab"),
        ("S -> 0 S 1 | 01", "01"),
        ("S -> A1; A1 -> aA1b | ε", "aA1b"),
        ("S -> SS | aSX", "aSX"),
    ] {
        assert_holds(&explain(grammar, &[]).0, &[&format!("`{word}` is read as one terminal; for several")]);
    }
    assert_holds(
        &explain("S -> { S }\n | id = E ;\nE -> id", &[]).0,
        &["the `;` after `S -> id = E` ends the rule"],
    );
    assert_holds(&explain("S -> aSb | eps", &[]).1, &["FILE:1:12: `eps` can be read in two ways"]);
    for plain in
        [EXPRESSIONS, "S -> a | b | 'ab' | 'eps'", "S -> a T;\nT -> b;\n", "S -> a T;\nT -> b U;\nU -> c"]
    {
        assert!(!explain(plain, &[]).0.contains("How it was read"), "{plain}");
    }
}

#[test]
fn the_verdict_says_what_became_of_each_conflict() {
    let settled = "The grammar is not LL(1), but `#[prefer]` settles each conflict in the rules in use.\n";
    let unreached = "U has a conflict, but nothing reaches it\n";
    for (grammar, expected) in [
        ("S → iEtSS' | a; S' → #[prefer] eS | ε; E → b", settled.to_owned()),
        (
            "S -> #[prefer] a | a b",
            format!("{settled}It still gets no parser, because of the error above.\n"),
        ),
        ("S -> a; U -> b | b c", format!("The rules in use are LL(1).\n{unreached}")),
        ("S -> i S T | a; T -> #[prefer] e S | ε; U -> b | b c", format!("{settled}{unreached}")),
        (
            "S -> i S T | a b | a c; T -> #[prefer] e S | ε",
            "The grammar is not LL(1). After what `#[prefer]` settles, the least k is 2.\nS needs k = 2\n"
                .to_owned(),
        ),
    ] {
        assert_eq!(explain(grammar, &[]).0.split_once("== Least k ==\n").unwrap().1, expected, "{grammar}");
    }
}

#[test]
#[ignore = "slow"]
fn what_is_too_large_is_refused_with_its_limit() {
    let widening: String =
        (0..10_000).map(|index| format!("R{index} -> R{} | t{index}\n", index + 1)).collect();
    assert_holds(&explain(widening, &[]).1, &["more than 8000000 cells"]);

    let doubling: String = (0..40).map(|index| format!("R{index} -> R{0} R{0}\n", index + 1)).collect();
    let (output, errors) = explain(format!("S -> R0 x\n{doubling}R40 -> ε"), &["--input", "x"]);
    assert_holds(&output, &["the empty text would have more than 100000 steps"]);
    assert_holds(&errors, &["size limit of 4000000"]);
}

#[test]
fn a_flag_names_the_mark_for_the_empty_word() {
    for mark in ["#", "e", "NULL"] {
        let grammar = format!("L->PL'\nL'->,PL'|{mark}\nP->(L)|x");
        assert_holds(
            &explain(&grammar, &[]).0,
            &[&format!("`{mark}` is read as one terminal; for the empty")],
        );
        assert_eq!(explain(&grammar, &["--empty", mark]), explain("L->PL'\nL'->,PL'|ε\nP->(L)|x", &[]));
    }
    assert_holds(
        &explain("L->PL'\nL'->,PL'/@\nP->(L)/x", &[]).1,
        &["language is empty", "note: `/` is read as a terminal"],
    );
}

#[test]
fn other_formats_are_explained_as_plain_bnf() {
    let (output, _) = explain("%%\nlist : 'x' more ;\nmore : ',' 'x' more | /* empty */ ;", &[]);
    assert_holds(&output, &["list -> x more\nmore -> , x more | ε\n", "The grammar is LL(1)."]);

    let rust = r#"ll1::grammar! { token N = "[0-9]+"; #[lookahead(any)] S -> N+ "!" | N+ "?"; }"#;
    let (output, errors) = explain(rust, &["--input", "1 2?"]);
    assert_holds(
        &output,
        &[
            "(S, N): S -> S' !; S -> S''' ?",
            "Its attributes settle every conflict",
            "S\n  N \"1\"\n  N \"2\"",
        ],
    );
    assert_eq!(errors, "");

    let (output, _) = explain(rust.replace("#[lookahead(any)]", ""), &["--input", "1 2?"]);
    assert_holds(&output, &["== Explanation ==\nerror:", "--> FILE:1:", "by backtracking"]);
}

#[test]
fn tests_show_in_the_grammar_and_keep_alternatives_apart() {
    let run = |body: &str, options: &[&str]| {
        let grammar = format!("ll1::grammar! {{ S -> \"f\" R; R -> {body}; }}");
        Folder::new().with("g.rs", grammar).run(&[&["explain", "g.rs"], options].concat())
    };
    let apart = r#"GLUED "(" | !GLUED "(" "x" | !("(" | "x")"#;
    let report = run(apart, &["--input", "f (x"]).output;
    for line in [
        "R -> GLUED ( | !GLUED ( x | !(( | x)",
        "== Conflicts ==\nnone",
        "is LL(1).",
        "output R -> !GLUED ( x",
    ] {
        assert!(report.contains(line), "{line} in {report}");
    }
    let report = run(r#""(" GLUED "x" | "(" !GLUED "x""#, &[]).output;
    assert!(report.contains("the least k is 2"), "{report}");
    assert!(run(apart, &["--rewrite", "epsilon"]).errors.contains("has no tests"));
    assert!(run(apart, &["--html", "--input", "f("]).code == 0 && run(apart, &["--dot"]).code == 0);
}
