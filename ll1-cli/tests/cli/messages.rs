//! What the command says about a grammar, and that users' text in it stays text.

use crate::support::{Folder, Grammar, Run, assert_holds};
use clap::Parser;
use ll1_cli::{Arguments, Console};

fn check(rules: &str) -> Run {
    Grammar::new("g.rs", format!("ll1::grammar! {{ {rules} }}")).folder.run(&["check", "g.rs"])
}

/// Characters that clear the screen, ring, return, and turn text around.
const CONTROLS: &str = "\u{1b}[2J\u{7}\u{9b}\u{7f}\u{202e}";
const PICTURES: &str = "␛[2J␇\u{fffd}␡\u{fffd}";

#[track_caller]
fn assert_is_text(text: &str) {
    let steers = |it: char| it.is_control() && it != '\n' && it != '\t' || it == '\u{202e}';
    assert!(!text.contains(steers), "{text:?}");
}

#[cfg(unix)]
#[test]
fn control_characters_in_a_name_show_as_pictures() {
    let name = |extension: &str| format!("a{CONTROLS}\r\n.{extension}");
    let [conflict, sound, broken, antlr, input, missing] = ["txt", "bnf", "rs", "g4", "in", "none"].map(name);
    let folder = Folder::new()
        .with(&conflict, "S -> a | a b")
        .with(&sound, "S -> a")
        .with(&broken, "ll1::grammar! { S -> T; }")
        .with(&antlr, "parser grammar P; options { tokenVocab = L; } s: A;")
        .with(&input, "b");
    let calls: [&[&str]; 10] = [
        &["check", &conflict],
        &["check", &broken],
        &["check", &missing],
        &["import", &antlr],
        &["explain", &conflict],
        &["parse", &sound, &input],
        &["parse", &sound, &missing],
        &["parse", &sound, &input, "--start", "T"],
        &["parse", &sound, &input, &missing],
        &["generate", &sound, "--check", &input],
    ];
    for call in calls {
        let Run { output, errors, .. } = folder.run(call);
        assert_is_text(&(output.clone() + &errors));
        assert_holds(&(output + &errors), &[&format!("a{PICTURES}␍␊.")]);
    }
}

#[test]
fn control_characters_in_a_grammar_an_input_or_an_argument_show_as_pictures() {
    let folder = Folder::new()
        .with("conflict.txt", format!("S -> 'x{CONTROLS}' | 'x{CONTROLS}' b"))
        .with("sound.txt", format!("S -> 'x{CONTROLS}' b"))
        .with("g.rs", format!("ll1::grammar! {{ S -> T; /* {CONTROLS} */ }}"))
        .with("in", format!("x{CONTROLS} {CONTROLS}"));
    let calls: [&[&str]; 7] = [
        &["check", "conflict.txt"],
        &["check", "g.rs"],
        &["explain", "conflict.txt", "--input", CONTROLS],
        &["explain", "sound.txt", "--input", CONTROLS],
        &["parse", "sound.txt", "in"],
        &["parse", "sound.txt", "in", "--start", CONTROLS],
        &["check", "g.rs", "--format", CONTROLS],
    ];
    for call in calls {
        let Run { output, errors, .. } = folder.run(call);
        assert_holds(&(output.clone() + &errors), &["[2J"]);
        assert_is_text(&(output + &errors));
    }
}

#[test]
fn a_terminal_gets_only_our_own_colours_and_a_pipe_gets_exact_output() {
    let folder = Folder::new()
        .with("g.rs", format!("/* {CONTROLS} */ ll1::grammar! {{ S -> \"a\"; }}"))
        .with("sound.txt", format!("S -> 'x{CONTROLS}' b"))
        .with("conflict.txt", format!("S -> 'x{CONTROLS}' | 'x{CONTROLS}' b"))
        .with("in", format!("x{CONTROLS} {CONTROLS}"));
    let [rust, sound, conflict, input] =
        ["g.rs", "sound.txt", "conflict.txt", "in"].map(|name| folder.0.join(name).display().to_string());
    let run = |call: &[&str], is_terminal| {
        let (mut output, mut errors) = (Vec::new(), Vec::new());
        let mut console = Console::new(&mut output, &mut errors);
        (console.color, console.is_terminal) = (is_terminal, is_terminal);
        Arguments::parse_from([&["ll1"], call].concat()).run(console);
        String::from_utf8([output, errors].concat()).unwrap()
    };
    let generate = ["generate", &rust, "--whole-file"];
    assert_holds(&run(&generate, false), &[CONTROLS]);
    let calls: [&[&str]; 5] = [
        &generate,
        &["explain", &sound, "--dot"],
        &["check", &conflict],
        &["parse", &sound, &input],
        &["parse", "--json", &sound, &input],
    ];
    for call in calls {
        let shown = run(call, true);
        let mut pieces = shown.split("\u{1b}[");
        assert_is_text(pieces.next().unwrap());
        for piece in pieces {
            let after_colour =
                piece.trim_start_matches(|it: char| it.is_ascii_digit() || it == ';').strip_prefix('m');
            assert_is_text(after_colour.unwrap_or_else(|| panic!("{shown:?}")));
        }
    }
}

#[test]
fn a_fragment_inside_a_class_gets_a_warning() {
    let warnings = |declarations: &str| {
        let run = check(&format!(r##"#[allow(unused)] fragment M = r"[#;]"; {declarations} S -> W;"##));
        assert_eq!(run.code, 0, "{run:?}");
        run.errors.matches("warning: inside a class, `(?&").count()
    };
    for declarations in [
        r#"token W = r"[^\s(?&M)]+";"#,
        r#"token W = r"(?&M)[a[^(?&M)]]";"#,
        r#"token W = r"[\\(?&Misspelt)]";"#,
        r#"token W = r"w"; skip r"[ (?&M)]+";"#,
        r#"#[not_before(r"[(?&M)0]")] token W = r"w";"#,
        r#"fragment F = r"[(?&M)]"; token W = r"(?&F)(?&F)";"#,
    ] {
        assert_eq!(warnings(declarations), 1, "{declarations}");
    }
    for pattern in [r"[a]|(?&M)", r"[\(?&M)]", r"\[(?&M)\]", r"[(?&)]", "(?x) a # [(?&M)]"] {
        assert_eq!(warnings(&format!("token W = r\"{pattern}\";")), 0, "{pattern}");
    }
}

/// A template language, in which `{else}}` is also the output of a name. Each further tag widens the search.
fn templates(tags: usize) -> String {
    let uses: String = (0..tags).map(|index| format!(" | Tag{index} | Block{index}")).collect();
    let rules = (0..tags).map(|index| {
        format!(
            r##"Tag{index} -> "{{" "~"? "*{index}" ID Arg* "~"? "}}" "}}";
            Block{index} -> "{{" "~"? "#" "*{index}" ID Arg* "~"? "}}" "}}" Body Close;"##
        )
    });
    format!(
        r##"#![lookahead(any)] #[soft] token ID = r"[a-z]+";
        Body -> (Output | Block{uses})*;
        Output -> "{{" "~"? (ID Arg+ | Arg) "~"? "}}" "}}";
        Block -> "{{" "~"? "#" ID Arg* "~"? "}}" "}}" Body (Else Body)? Close;
        Else -> "{{" "~"? "else" "~"? "}}" "}}";
        Close -> "{{" "~"? "/" ID "~"? "}}" "}}";
        Arg -> ID | "(" ID Arg* ")"; {}"##,
        rules.collect::<String>()
    )
}

#[test]
fn a_construct_that_another_swallows_is_found_ambiguous_by_the_macro_too() {
    for tags in [2, 20] {
        let grammar = Grammar::new("g.rs", format!("ll1::grammar! {{ {} }}", templates(tags)));
        // `parse` searches only as long as the macro does.
        for call in [&["check", "g.rs"][..], &["parse", "g.rs", "-"]] {
            assert_holds(
                &grammar.folder.run(call).errors,
                &["`Body` is ambiguous: `{ # x } } { else } } { / x } }`"],
            );
        }
    }
}

#[test]
fn only_check_says_where_the_search_for_an_ambiguity_gave_up() {
    let palindromes = r#"S -> "a" S "a" | "b" S "b" | ;"#;
    let grammar = Grammar::new("g.rs", format!("ll1::grammar! {{ #![lookahead(any)] {palindromes} }}"));
    let run = grammar.folder.run(&["check", "g.rs"]);
    assert_eq!(run.code, 0);
    assert_holds(&run.errors, &["note: the search for an input with two trees gave up in `S`"]);
    assert_eq!(grammar.folder.run(&["generate", "g.rs"]).errors, "");
    assert_eq!(check(&format!("#![lookahead(any)] #![allow(ambiguous)] {palindromes}")).errors, "");
    // Here the search ends with a proof.
    assert_eq!(check(r#"#![lookahead(any)] S -> "a"* "p" | "a"* "q";"#).errors, "");
}

#[test]
fn the_help_for_an_ambiguity_gives_each_of_the_two_trees() {
    let cases = [
        (
            r#"S -> "if" S ("else" S)? | "s";"#,
            "",
            "if if s else s",
            ["[if [if s else s]]", "[if [if s] else s]"],
        ),
        (r#"S -> A "c" | "a" B;"#, r#"A -> "a" "b"; B -> "b" "c";"#, "a b c", ["[[a b] c]", "[a [b c]]"]),
        (
            r##"S -> "#" Item* ("{" "else" "}" Item*)? "/";"##,
            r#"#[soft] token ID = r"[a-z]+"; Item -> "{" ID "}";"#,
            "# { else } /",
            ["[# [{ else }] /]", "[# { else } /]"],
        ),
    ];
    for (rule, rest, input, trees) in cases {
        let errors = check(&format!("#![lookahead(any)] {rule} {rest}")).errors;
        for (which, tree) in ["first", "second"].into_iter().zip(trees) {
            let (_, help) = errors.split_once(&format!("if you mean the {which} tree")).expect(&errors);
            let offered = &help[help.find('\n').unwrap()..=help.find(';').unwrap()];
            let grammar =
                Grammar::new("g.rs", format!("ll1::grammar! {{ #![lookahead(any)] {offered} {rest} }}"));
            assert_eq!(grammar.brackets(input), tree, "{offered}");
            assert!(!grammar.folder.run(&["check", "g.rs"]).errors.contains("warning"), "{offered}");
        }
    }
}
