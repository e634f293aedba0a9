//! Long ambiguous input, through imported grammars and the Java example.

use crate::support::{Folder, Grammar};
use std::fs;

const JAVA: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/java/grammar.rs");
const SHARED: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared");

fn antlr(rules: &str) -> Grammar {
    Grammar::new("G.g4", format!("grammar G; {rules} SPACE: ' ' -> skip;"))
}

#[test]
fn text_between_tags_is_one_node() {
    let grammar = antlr("page: (text | tag)* EOF; text: LETTER+; tag: '<' LETTER+ '>'; LETTER: [a-z];");
    let text = ["x"; 5000].join(" ");
    assert_eq!(grammar.brackets(&format!("{text} <b> {text}")), format!("[[{text}] [< b >] [{text}]]"));
}

#[test]
fn lazy_loops_find_every_island() {
    let grammar = antlr("sea: .*? (island .*?)* EOF; island: 'let' NAME ';'; NAME: [a-z]+; DIGIT: [0-9];");
    let wanted = format!("[{}]", ["[let x ;] 1 let y"; 2000].join(" "));
    assert_eq!(grammar.brackets(&"let x; 1 let y ".repeat(2000)), wanted);
}

#[test]
fn between_takes_the_longest_middle() {
    let grammar = antlr("top: e EOF; e: NAME | e 'between' e 'and' e | e 'and' e; NAME: [a-z];");
    let tests = |count| vec!["x between a and b"; count].join(" and ");
    assert_eq!(grammar.brackets(&tests(2)), "[[x between [a and b] and x] between a and b]");
    grammar.judges(&[&tests(80)], &[&(tests(20) + " and")]);
}

#[test]
fn left_recursion_elsewhere_does_not_change_a_tie() {
    for other in ["'y'", "'y' | other 'x'"] {
        let text = format!(
            "%%\ntop: pair | other; pair: part 'a' | part part; part: 'a' | 'a' 'a'; other: {other};"
        );
        assert_eq!(Grammar::new("g.y", text).brackets("aaa"), "[[a a] a]");
    }
}

#[test]
#[ignore = "slow"]
fn deep_java_parses_or_gives_one_error() {
    let depth = 10_000;
    for statement in [
        format!("x = {}a", "(a) -> ".repeat(depth)),
        format!("x = {}a{}", "f(a -> ".repeat(depth), ")".repeat(depth)),
        format!("x = {}a", "(a) + ".repeat(depth)),
        format!("{}b(){}", "if (a) ".repeat(depth), "; else b()".repeat(depth)),
    ] {
        let parse = |end| {
            Folder::new().run_on(
                &["parse", "--quiet", JAVA, "-"],
                format!("class A {{ void f() {{ {statement}\n{end}; }} }}"),
            )
        };
        assert_eq!(parse("").code, 0, "{statement:.30}");
        let broken = parse("]");
        assert_eq!(
            (broken.code, broken.errors.matches(":2:1").count()),
            (1, 1),
            "{statement:.30}: {:.300}",
            broken.errors
        );
        assert_eq!(
            broken.errors.lines().filter(|line| line.starts_with("error")).count(),
            1,
            "{statement:.30}"
        );
    }
}

#[test]
#[ignore = "reads ../shared/data and ../shared/faults"]
fn public_grammars_take_long_input() {
    let fault = |name| fs::read_to_string(format!("{SHARED}/faults/ambiguity/{name}")).unwrap();
    let shared = |path| format!("{SHARED}/{path}");
    let snowflake = shared("data/antlr/sql-snowflake/SnowflakeParser.g4");
    for (grammar, input) in [
        (shared("data/antlr/sql-tsql/TSqlParser.g4"), "SELECT a, b FROM t WHERE c = 1;\n".repeat(3000)),
        (snowflake.clone(), ["SELECT a FROM t"; 1000].join(" UNION ALL ")),
        (snowflake, format!("SELECT a FROM t WHERE {}", ["a = 1"; 1000].join(" OR "))),
        (shared("faults/state/c11.rs"), fault("too_ambiguous.c")),
        (shared("faults/ambiguity/ambiguous_between.g4"), fault("ambiguous_between.txt")),
        (shared("faults/ambiguity/ambiguous_island.g4"), fault("ambiguous_island.txt")),
        (shared("faults/ambiguity/ambiguous_list.g4"), fault("ambiguous_list.txt")),
        (JAVA.into(), fault("dangling_else.java")),
        (JAVA.into(), fault("nested_lambdas.java")),
    ] {
        let run = Folder::new().run_on(&["parse", "--quiet", &grammar, "-"], &input);
        assert_eq!(run.code, 0, "{grammar} on {input:.60}: {:.300}", run.errors);
    }
}
