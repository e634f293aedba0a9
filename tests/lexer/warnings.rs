//! Lexical warnings: each shows a true loss and a fix that works, and sound grammars get none.

use ll1_codegen::{Position, interpret};
use std::fs;
use std::path::Path;

fn warnings(grammar: &str) -> Vec<String> {
    let locate = |span| Position { span, file: String::new(), line: 0, column: 0 };
    let diagnostics = interpret(grammar.parse().unwrap(), &locate, None).diagnostics;
    assert_eq!(
        Vec::from_iter(diagnostics.errors.into_iter().map(|error| error.message)),
        [""; 0],
        "{grammar}"
    );
    let lexical = diagnostics.warnings.into_iter().filter(|(kind, _)| *kind == "lexical_warning");
    lexical.map(|(_, warning)| warning.message).collect()
}

/// The one warning has all the `words`. Putting `new` in place of `old`, as it advises, leaves none.
#[track_caller]
fn check(grammar: &str, words: &[&str], (old, new): (&str, &str)) {
    let found = warnings(grammar);
    assert!(found.len() == 1 && words.iter().all(|words| found[0].contains(words)), "{}", found.join("\n\n"));
    assert!(grammar.contains(old));
    assert_eq!(warnings(&grammar.replacen(old, new, 1)), [""; 0]);
    assert_eq!(warnings(&format!("#![allow(lexical)] {grammar}")), [""; 0]);
}

#[test]
fn a_skip_of_blanks_can_swallow_a_line_end() {
    let grammar = r#"skip r"\s+"; token N = "[0-9]+"; Rows -> (N+ "\n")*;"#;
    check(grammar, &[r#"this `skip` can swallow "\n""#, r#"`skip r"[^\S\n]+";`"#], (r"\s+", r"[^\S\n]+"));
    check(grammar, &["mark the `skip` `#[allow(lexical)]`"], ("skip", "#[allow(lexical)] skip"));
    check(r#"skip "[ ,]+"; token N = "[0-9]+"; Row -> N ++ ",";"#, &[r#"`skip r" +";`"#], ("[ ,]+", " +"));
}

#[test]
fn a_comment_can_swallow_its_line_end_or_a_token_that_starts_like_it() {
    let grammar = r##"skip " +"; skip r"#.*\n"; token N = "[0-9]+"; Rows -> (N+ "\n")*;"##;
    check(grammar, &[r##"`skip r"#[^\n]*";`"##], (r"#.*\n", r"#[^\n]*"));
    let grammar = r##"#![indentation] skip " +"; skip r"#.*?\n"; File -> ("if" NEWLINE INDENT ("x" NEWLINE)+ DEDENT)*;"##;
    check(grammar, &["can swallow `NEWLINE`", r##"`skip r"#[^\n]*";`"##], (r"#.*?\n", r"#[^\n]*"));
    let grammar = r#"skip " +"; skip "//.*"; token N = "[0-9]+"; E -> N ++ "//";"#;
    let fix = r#"#[contextual] token "//";"#;
    check(grammar, &[r#"can swallow "//""#, "misread with no error", fix], ("E ->", &format!("{fix} E ->")));
}

const TEMPLATE: &str = r##"token NAME = "[a-z]+"; token STR = r#""[^"]*""#; #[contextual] token TEXT = "[^{]+";
    Page -> (TEXT | "{{" (NAME | STR) "}}")*;"##;

#[test]
fn a_token_that_cannot_stand_there_can_win_by_length() {
    let words = ["`STR` beats `TEXT`", "is refused", "mark `STR` `#[contextual]`", "`#![contextual]`"];
    check(TEMPLATE, &words, ("token STR", "#[contextual] token STR"));
    check(TEMPLATE, &words, ("token NAME", "#![contextual] token NAME"));
    check(TEMPLATE, &words, ("token STR", "#[allow(lexical)] token STR"));
    let grammar = r#"token N = "[0-9]+"; token REGEX = "/[^/]+/"; E -> (N | REGEX) ++ "/";"#;
    check(grammar, &[r#"`REGEX` beats "/""#, r#""0 / /x/""#], ("token REGEX", "#[contextual] token REGEX"));
    let grammar = r#"token N = "[a-z]+"; S -> T | "(" N ">>" N ")"; T -> N ("<" T ">")?;"#;
    check(grammar, &[r#"">>" beats ">""#, ">>\" is refused"], ("S ->", r#"#[contextual] token ">>"; S ->"#));
}

#[test]
fn a_pattern_can_win_over_tokens_that_are_written_together() {
    let grammar = r#"token INT = "-?[0-9]+"; S -> INT ++ "-";"#;
    check(grammar, &[r#""0 -0" is refused"#], ("token INT", "#[contextual] token INT"));
    let grammar =
        r#"token INT = "[0-9]+"; token FLOAT = r"[0-9]+\.[0-9]*"; S -> "r" INT ".." INT | "f" FLOAT;"#;
    let fix = r#"#[not_before(r"\.")]"#;
    check(grammar, &[r#""0." is read as `FLOAT`"#, fix], ("token FLOAT", &format!("{fix} token FLOAT")));
}

#[test]
fn a_copy_of_a_rule_keeps_a_contextual_token_out() {
    let grammar = r#"token N = "[a-z]+"; #[contextual] token TEXT = "[^()]+"; S -> "a" P TEXT | "b" P N ";"; P -> "(" ")";"#;
    let words = ["copy `P` under a new name, and put the copy in place of use 1 of `P` in `S`"];
    check(grammar, &words, (r#"P TEXT | "b" P N ";";"#, r#"Q TEXT | "b" P N ";"; Q -> "(" ")";"#));
}

#[test]
fn with_nothing_between_tokens_any_longer_one_can_win() {
    let grammar = r#"#![bytes] token N = "[0-9]+"; token ID = r"[\xE0-\xFF][0-9]+"; S -> b"\xFF" N ":" ID;"#;
    check(grammar, &["`ID` beats", r#"b"\xff0:"#], ("token ID", "#[contextual] token ID"));
}

const SCANNERLESS: &str = "write `#![scannerless]` at the top";

/// The first warning has all the `words`, and offers the attribute that loses nothing.
#[track_caller]
fn check_with_scannerless(grammar: &str, words: &[&str]) {
    let found = warnings(grammar);
    let has = |words: &&str| found.first().is_some_and(|it| it.contains(words));
    assert!(words.iter().chain([&SCANNERLESS]).all(has), "{}", found.join("\n\n"));
    assert_eq!(warnings(&format!("#![scannerless] {grammar}")), [""; 0]);
}

#[test]
fn settling_a_tie_can_lose_input() {
    let grammar = r#"#![no_skip] token ALPHA = "[a-z]"; #[prefer] token HEX = "[0-9a-f]"; S -> (ALPHA | "%" HEX HEX)*;"#;
    check_with_scannerless(grammar, &["`HEX` wins its tie with `ALPHA`", r#"the input "a" is refused"#]);
    let grammar = r#"#![contextual] #[prefer] token ID = "[a-z]+"; token PATH = r"[a-z]+(\.[a-z]+)*";
        Tag -> "{" (ID "=" PATH | PATH) "}";"#;
    check_with_scannerless(grammar, &["`ID` wins its tie with `PATH`", r#"the input "{ x }" is refused"#]);
    let tokens = r#"#![first_wins] token INT = "[0-9]+"; token REAL = r"[0-9]+(\.[0-9]+)?";"#;
    check_with_scannerless(&format!(r#"{tokens} S -> "i" INT | "r" REAL;"#), &[r#""r 0" is refused"#]);
    assert_eq!(warnings(&format!("{tokens} S -> (INT | REAL)*;")), [""; 0]);
    assert_eq!(
        warnings(r#"#[prefer] token BOOL = "true|false"; token ID = "[a-z]+"; S -> ID "=" BOOL;"#),
        [""; 0]
    );
}

#[test]
fn tokens_that_cannot_be_written_apart_can_join() {
    let rules = r#"token ID = "[a-z]+"; Path -> "@root" "/" ID | "@" ID;"#;
    let words = [r#""@root" runs over "@""#, r#"the input "@root" is refused"#];
    check_with_scannerless(&format!("#![no_skip] {rules}"), &words);
    check_with_scannerless(&rules.replace(r#""@" ID"#, r#""@" GLUED ID"#), &words);
    assert_eq!(warnings(rules), [""; 0]);
}

#[test]
fn another_reading_can_bring_a_longer_token() {
    for operators in [r#"("<" | ">" | ">>")"#, r#"("<" | ">>")"#] {
        let grammar = format!(
            r#"#![general] #![contextual] token ID = "[a-z]+";
            S -> Type ID "=" E ";" | E ";"; Type -> ID ("<" Type ">")?; E -> ID ++ {operators};"#
        );
        check_with_scannerless(&grammar, &[r#"">>" beats ">""#, ">> x = x ;\" is refused"]);
    }
}

#[test]
fn a_contextual_token_can_take_skipped_text() {
    let grammar = r#"skip r"[ \n]"; #[contextual] token NL = r"\n"; token ID = "[a-z]+";
        File -> (Expr NL)*; Expr -> ID ("(" Expr ")")?;"#;
    check_with_scannerless(
        grammar,
        &["takes text that would be skipped", r#"after "x ( x", "\n" is read as `NL`"#],
    );
}

#[test]
fn a_contextual_keyword_can_leak() {
    let rules = r#"File -> (TYPE NAME Directive* ("{" Field* "}")?)*; Field -> NAME ":" NAME Directive*; Directive -> "@" NAME;"#;
    let words = [
        "leaks to a place",
        r#""type x { x : x @ x type : x }""#,
        "can follow `Directive` elsewhere",
        r#"`#[soft("type")]`"#,
    ];
    let grammar = format!(r#"#![contextual] token NAME = "[a-z]+"; {}"#, rules.replace("TYPE", "\"type\""));
    check(&grammar, &words, ("token NAME", r#"#[soft("type")] token NAME"#));
    let grammar = format!(r#"token NAME = "[a-z]+"; #[contextual] token TYPE = "type"; {rules}"#);
    check(&grammar, &words, ("token TYPE", "#[allow(lexical)] token TYPE"));
}

#[test]
fn a_literal_can_be_unreadable() {
    let grammar = r#"#[contextual] token NAME = "[a-z]+"; Tag -> "{{" Expr "}}"; Expr -> NAME | "not" Expr;"#;
    let fix = r#"#[contextual] token "not";"#;
    check(
        grammar,
        &[r#""not" cannot be read"#, r#""{{ not x }}""#, fix],
        ("Tag ->", &format!("{fix} Tag ->")),
    );
    check(grammar, &["take `#[contextual]` off `NAME`"], ("#[contextual]", "#![contextual]"));
    let grammar = r#"#![first_wins] token NAME = "[a-z]+"; token IF = "if"; S -> IF NAME;"#;
    check(grammar, &["`IF` cannot be read", "mark `IF` `#[prefer]`"], ("token IF", "#[prefer] token IF"));
}

#[test]
fn readings_that_share_the_lexer_can_lose_a_token() {
    for lookahead in ["any", "4"] {
        let grammar = format!(
            r#"#![contextual] token NAME = "[a-z]+"; #[lookahead({lookahead})] S -> "(" "from" ")" "!" | "(" NAME ")" "?";"#
        );
        let words = ["only another reading", r#""( from ) ?""#, r#"`#[soft("from")]`"#];
        check(&grammar, &words, ("token NAME", r#"#[soft("from")] token NAME"#));
    }
}

#[test]
fn ordinary_longest_match_gets_no_warning() {
    for grammar in [
        r#"token N = "[a-z]+"; S -> "let" N "=" N ("==" N)? ("-" "-" N | "--")? ("/" "*")?; skip r"\s+|(?s)/\*.*?\*/|#.*";"#,
        r#"token N = "[0-9]+"; Rows -> (N+ "\n")*;"#,
        r#"skip r"[ \t]+|\\\n|#.*"; token N = "[0-9]+"; Rows -> (N+ "\n")*;"#,
        r#"#![no_skip] token N = "[a-z]+"; token WS = " +"; S -> "let" WS? N;"#,
        r#"token NAME = "[a-z]+"; #[contextual] token FROM = "from"; S -> "import" NAME FROM NAME;"#,
        r#"#![contextual] token NAME = "[a-z]+"; S -> ("print" NAME | NAME "=" NAME)*;"#,
        r#"#[prefer] token BOOL = "true|false"; token NAME = "[a-z]+"; S -> NAME "=" BOOL;"#,
    ] {
        assert_eq!(warnings(grammar), [""; 0], "{grammar}");
    }
}

#[test]
fn the_examples_get_no_warning() {
    for file in [
        "json.rs",
        "interpolation.rs",
        "calc/main.rs",
        "python/grammar.rs",
        "lua/grammar.rs",
        "toml/grammar.rs",
        "template/grammar.rs",
    ] {
        let source =
            fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples").join(file)).unwrap();
        let (before, rest) = source.split_once("ll1::grammar! {").unwrap();
        let indent = before.rsplit('\n').next().unwrap();
        assert_eq!(warnings(rest.split_once(&format!("\n{indent}}}")).unwrap().0), [""; 0], "{file}");
    }
}

#[test]
fn a_grammar_with_many_losses_gets_a_few_warnings() {
    let keywords = Vec::from_iter((0..200).map(|number| format!("\"k{number}\""))).join(" | ");
    let grammar =
        format!(r#"#![contextual] token N = "[a-z0-9]+"; S -> A ({keywords}) | "(" A N; A -> "@";"#);
    assert_eq!(warnings(&grammar).len(), ll1_core::explain::lexical::MAX_LOSSES);
}

#[test]
fn the_manual_shows_the_real_message() {
    let page = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/tokens.md")).unwrap();
    let message = &warnings(r#"skip r"\s+"; token NUM = r"[0-9]+"; Rows -> (NUM+ "\n")*;"#)[0];
    assert!(page.replace("\r\n", "\n").contains(&format!("```text\n{message}\n```")), "{message}");
}
