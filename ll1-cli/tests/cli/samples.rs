//! `ll1 sample` and `ll1 coverage`, and the tokens and moves of `ll1 parse`.

use crate::support::{Folder, assert_holds};

fn folder(grammar: &str) -> Folder {
    Folder::new().with("g.rs", format!("ll1::grammar! {{\n{grammar}\n}}"))
}

/// `coverage` parses each text, and fails if it is no sentence.
#[track_caller]
pub fn assert_covered(folder: &Folder, file: &str) {
    let run = folder.run(&["sample", "--json", file]);
    assert!(run.code == 0 && !run.errors.contains("gave up"), "{run:?}");
    let mut arguments = vec!["coverage".to_owned(), file.to_owned()];
    for (index, line) in run.output.lines().enumerate() {
        arguments.push(format!("{index}.txt"));
        std::fs::write(folder.0.join(format!("{index}.txt")), serde_json::from_str::<String>(line).unwrap())
            .unwrap();
    }
    let coverage = folder.run(&Vec::from_iter(arguments.iter().map(String::as_str)));
    assert_eq!((coverage.code, coverage.output.lines().count()), (0, 1), "{coverage:?}\n{}", run.output);
}

#[test]
fn samples_parse_and_take_every_alternative() {
    let grammars = [
        r#"token N = r"[0-9]+"; token W = r"\p{L}+";
        E -> #[nonassoc(1)] E "<" E | #[left(2)] E ("+" | "-") E | #[prefix(3)] "not" E | N | W | "[" E ** "," "]";"#,
        r#"#![general] token W = r"[a-z]+"; L -> L S | S; S -> "go" (!LINE_BREAK P)? End; End -> ";" | LINE_BREAK !";";
        #[no_skip] P -> W "." (W | "*");"#,
        r#"#![indentation("(" ")")] token W = r"[a-z]+"; B -> S+; S -> "if" W NEWLINE INDENT B DEDENT | "(" W* ")" NEWLINE;"#,
        r#"#![scannerless] #![no_skip] token H = r"[0-9a-f]"; S -> '0'..='9'{3} "." | H+ (" " | !"x" 'w'..='y');"#,
        r#"token B = r"\{([^{}]|(?&B))*\}"; token C = r"(?s)/\*.*?\*/"; #[not_before(r"[a-z]")] token "!is"; S -> (B | C | "!is")+;"#,
        r#"#![general] #![allow(ambiguous)] S -> P P P P P P P P P P C; P -> "p" | "q";
        C -> "x" | "(" C ++ "|" ")" | "(" C ++ "," ")" | C !("a" | "b" | "c") O | "o" O; O -> "a" | "b" | "c" | "d";"#,
        r#"#![contextual] skip r" +"; token K = r"[a-z]+"; token V = r"[^ \n][^\n]*"; F -> (K "=" V "\n" | "[" K "]")+;"#,
        r#"token TEXT = r"[^<]+"; token "<" -> push(Tag); D -> (TEXT? "<" (NAME | VALUE)+ ">")+;
        mode Tag { skip r" +"; token NAME = r"[a-z]+"; token ">" -> pop; skip r"'" -> more, push(Quoted); }
        mode Quoted { token VALUE = r"[^']*'" -> pop; }"#,
    ];
    for grammar in grammars {
        assert_covered(&folder(grammar), "g.rs");
    }
}

#[test]
fn what_no_sample_takes_is_named() {
    let grammar =
        "#![general] #![allow(unused, ambiguous)]\nS -> \"a\" \"b\"?\n | \"a\";\nT -> \"c\" | U; U -> \"d\";";
    let run = folder(grammar).run(&["sample", "g.rs"]);
    assert_eq!(run.code, 0);
    assert_holds(
        &run.errors,
        &["`S` does not lead to these rules", ": `T`, `U`\n", "gave up on", "g.rs:4:4: S -> \"a\"\n"],
    );
    assert_eq!(folder(grammar).run(&["sample", "g.rs", "--count", "3"]).errors, "");
}

#[test]
fn a_seed_a_count_and_a_start() {
    let folder = folder(r#"token N = r"[0-9]+"; S -> "(" T ")"; T -> N | "x" T;"#);
    let sample =
        |seed| folder.run(&["sample", "g.rs", "--count", "25", "--start", "T", "--seed", seed]).output;
    let first = sample("1");
    assert_eq!((first.lines().count(), first.contains('(')), (25, false));
    assert_eq!((first == sample("1"), first == sample("2")), (true, false));
}

#[test]
fn bytes_are_sampled_as_the_characters_that_stand_for_them() {
    let run = folder(r#"#![bytes] S -> b"\xff\x00";"#).run(&["sample", "g.rs", "--count", "1", "--json"]);
    assert_eq!(run.output, "\"ÿ\\u0000\"\n");
}

#[test]
fn a_grammar_whose_lexer_loses_all_has_no_sample() {
    let run = folder(r#"#![no_skip] token N = r"[0-9]+"; S -> N N;"#).run(&["sample", "g.rs"]);
    assert_eq!((run.code, &*run.output), (2, ""));
    assert_holds(&run.errors, &["found no text that parses"]);
}

#[test]
fn coverage_names_what_no_valid_input_takes() {
    let folder = folder("S -> \"a\" (\"b\" | \"c\") H\n   | \"d\";\n#[hidden] H -> \"e\" | \"f\";");
    let run = folder.with("1", "a b f").with("2", "d d").run(&["coverage", "g.rs", "1", "2"]);
    let expected = "g.rs:2:17: \"c\", in S\ng.rs:3:6: S -> \"d\"\ng.rs:4:16: H -> \"e\"\n3 of 6 alternatives are taken\n";
    assert_eq!((run.code, &*run.output), (1, expected));
    assert_holds(&run.errors, &["2:1:3: expected end of input"]);

    let folder =
        Folder::new().with("g.bnf", "S -> a T\nT -> b | c").with("g.y", "%%\ns: 'a' t;\n\nt: 'b' | 'c';");
    assert_holds(&folder.run_on(&["coverage", "g.bnf", "-"], "a b").output, &["g.bnf:2:10: T -> c\n"]);
    assert_holds(&folder.run_on(&["coverage", "g.y", "-"], "a b").output, &["g.y:4:1: t -> \"c\"\n"]);
}

#[test]
fn parse_shows_tokens_and_moves() {
    let folder = folder(r#"#![scannerless] token W = r"\p{L}+"; S -> "if" W W;"#);
    let run = folder.run_on(&["parse", "--tokens", "g.rs", "-"], "if é if\r\n %");
    assert_eq!(
        (run.code, &*run.output),
        (1, "1:1\t\"if\"\t\"if\"\n1:4\tW\t\"é\"\n1:6\tW\t\"if\"\n2:2\t(invalid)\t\"%\"\n")
    );
    let run = folder.run_on(&["parse", "--trace", "g.rs", "-"], "if a b");
    assert_holds(&run.output, &["MATCHED", "S -> if W W", "match W"]);
}
