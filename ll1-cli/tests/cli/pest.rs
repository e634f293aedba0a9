//! pest's grammars.

use crate::support::{Grammar, assert_holds};
use serde_json::Value;

fn grammar(text: &str) -> Grammar {
    Grammar::new("g.pest", text)
}

/// The nodes that have the name of a rule that pest shows, as `name(inner pairs)` or `name'text'`. None if it is refused.
fn pairs(grammar: &Grammar, is_shown: &dyn Fn(&str) -> bool, input: &str) -> Option<String> {
    fn show(node: &Value, is_shown: &dyn Fn(&str) -> bool, input: &str) -> String {
        let inner: String =
            node["children"].as_array().into_iter().flatten().map(|it| show(it, is_shown, input)).collect();
        let [start, end] = ["start", "end"].map(|key| node[key].as_u64().unwrap() as usize);
        match node["name"].as_str().filter(|name| is_shown(name) && node["text"] != *name) {
            Some(name) if inner.is_empty() => format!("{name}'{}'", &input[start..end]),
            Some(name) => format!("{name}({inner})"),
            None => inner,
        }
    }
    let run = grammar.folder.run_on(&["parse", "--json", "--start", "s", "g.pest", "-"], input);
    assert!(run.code < 2, "{}", run.errors);
    (run.code == 0)
        .then(|| show(&serde_json::from_str::<Value>(&run.output).unwrap()["tree"], is_shown, input))
}

#[track_caller]
fn check(text: &str, cases: &[(&str, &str)]) {
    let grammar = grammar(text);
    for (input, expected) in cases {
        let found = pairs(&grammar, &|name| name != "s" && text.contains(&format!("{name} = ")), input);
        assert_eq!(
            found.as_deref().unwrap_or("refused"),
            *expected,
            "{input:?}\n{}",
            grammar.import().output
        );
    }
}

#[test]
fn silent_and_atomic_rules_give_the_same_pairs() {
    let text = r##"s = { SOI ~ value* ~ EOI }
        value = _{ list | number | quoted }
        list = { "[" ~ value* ~ "]" }
        number = @{ digit+ ~ ("." ~ digit{1,2})? }
        digit = { ASCII_DIGIT }
        quoted = ${ "'" ~ inner ~ "'" }
        inner = @{ (!"'" ~ ANY)* }
        WHITESPACE = _{ " " | NEWLINE }
        COMMENT = _{ "/*" ~ (!"*/" ~ ANY)* ~ "*/" }"##;
    check(
        text,
        &[
            ("[1.5 /* * */ ' a']\n''", "list(number'1.5'quoted(inner' a'))quoted(inner'')"),
            ("1 .5", "refused"),
            ("/* */ */", "refused"),
        ],
    );
    assert_holds(
        &grammar(text).import().output,
        &["#[hidden] value", "token number = ", "#[no_skip] quoted", "skip r"],
    );
}

#[test]
fn a_token_matches_what_the_ordered_choice_does() {
    check(r#"s = { op ~ "="? ~ EOI } op = @{ "<" | "<=" }"#, &[("<=", "op'<'")]);
    check(r#"s = { t ~ "{{" ~ EOI } t = @{ (!"{{" ~ ANY)+ }"#, &[("a{b{{", "t'a{b'"), ("a{{{", "refused")]);
    check(r#"s = { w ~ w ~ EOI | w } w = { l+ } l = { 'a'..'z' }"#, &[("ab", "w(l'a'l'b')")]);
}

#[test]
fn a_match_is_never_given_up() {
    let text = r#"s = { SOI ~ (n | m) ~ "c" ~ EOI } n = { "a" } m = { "a" ~ "b" }"#;
    check(text, &[("ac", "n'a'"), ("abc", "refused")]);
    // pest's `list` fails on `aa`, so the second alternative gives the pairs.
    let text = r#"s = { SOI ~ (list | n*) ~ EOI } list = { n* ~ "a" | "b" ~ n? ~ "a" } n = { "a" }"#;
    for blanks in ["", r#"WHITESPACE = _{ " " }"#, r#"WHITESPACE = { " " }"#] {
        let text = format!("{text} {blanks}");
        check(&text, &[("aa", "n'a'n'a'"), ("ba", "refused"), ("baa", "list(n'a')")]);
    }
    check(r#"s = ${ t ~ "a"? ~ "." ~ EOI } t = @{ "a"* }"#, &[("aa.", "t'aa'")]);
    check(r#"s = ${ t ~ "a." ~ EOI } t = @{ "a"* }"#, &[("a.", "refused")]);
}

#[test]
fn a_recursive_match_gets_a_warning_only_if_it_could_be_given_up() {
    let errors = |text| grammar(text).import().errors;
    let nested = errors("s = { SOI ~ note* ~ EOI }\nnote = { \"<\" ~ (note | !\">\" ~ ANY)* ~ \">\" }");
    assert_holds(&nested, &["2:1: pest keeps a match in `note`"]);
    let sums = r#"s = { SOI ~ sum ~ EOI } sum = { term ~ "+" ~ sum | term } term = { call | n | "(" ~ sum ~ ")" }
        call = { n ~ "(" ~ (sum ~ ",")* ~ sum? ~ ")" } n = @{ ASCII_ALPHA+ } WHITESPACE = _{ " " }"#;
    assert_eq!(errors(sums), "");
    assert!(!grammar(sums).import().output.contains(" !"));
}

#[test]
fn a_rule_keeps_its_name_inside_and_outside_atomic_rules() {
    let text =
        r#"s = { SOI ~ two ~ glued ~ EOI } glued = ${ two } two = { "a" ~ "b" } WHITESPACE = _{ " " }"#;
    check(text, &[("a b ab", "two'a b'glued(two'ab')"), ("ab a b", "refused")]);
}

#[test]
fn predicates_and_strings_without_case() {
    let text = r#"s = { SOI ~ (key | name)* ~ !ANY }
        key = @{ (^"if" | ^"in") ~ !ASCII_ALPHA }
        name = @{ !key ~ &LOWERCASE_LETTER ~ LETTER+ }
        WHITESPACE = _{ " " }"#;
    check(text, &[("iF iffy éa in", "key'iF'name'iffy'name'éa'key'in'"), ("Ab", "refused")]);
}

#[test]
fn the_skip_comes_before_a_token_that_could_take_it() {
    let text = r#"s = { SOI ~ "=" ~ rest ~ EOI } rest = @{ ANY+ } WHITESPACE = _{ " " }"#;
    check(text, &[("=  a b", "rest'a b'"), ("= ", "refused")]);
    let text = r#"s = { SOI ~ ("-" | n)* ~ EOI } n = { "1" } COMMENT = _{ "--" ~ ANY* }"#;
    check(text, &[("-1--1", "n'1'")]);
}

#[test]
fn gaps_are_written_out_where_a_skip_will_not_do() {
    let text = r#"s = { SOI ~ n* ~ EOI } n = { "1" } WHITESPACE = _{ " " } COMMENT = { "(" ~ (COMMENT | !")" ~ ANY)* ~ ")" }"#;
    check(text, &[(" 1 (a(b)) 1 ", "n'1'COMMENT'(a(b))'n'1'"), ("1 (a", "refused")]);
    let text = r#"s = ${ "{" ~ e ~ "}" } e = !{ n ~ ("+" ~ n)* } n = { "1" } WHITESPACE = _{ " " }"#;
    check(
        text,
        &[("{1 }", "e(n'1')"), ("{1 + 1}", "e(n'1'n'1')"), ("{ 1}", "refused"), ("{1+1 }", "refused")],
    );
}

#[test]
fn what_has_no_translation_gets_a_warning() {
    let errors =
        grammar("s = { PUSH(\"a\"+) ~ &b ~ b ~ POP }\nb = { \"(\" ~ b? ~ \")\" | SOI }").import().errors;
    assert_holds(
        &errors,
        &["1:29: pest's stack", "`state`", "1:1: left out: a predicate in `s`", "has no `EOI`", "2:1: `SOI`"],
    );
    let errors =
        grammar(r#"s = { "let" ~ n ~ EOI } n = @{ ASCII_ALPHA+ } WHITESPACE = _{ " " }"#).import().errors;
    assert_holds(&errors, &["such as `letx`"]);
}

#[test]
fn mistakes_are_refused_with_their_place() {
    grammar("s = { t }").is_refused(&["g.pest:1:7", "no rule `t`"]);
    grammar("s = { \"a\" \"b\" }").is_refused(&["g.pest:1:11", "expected `~`"]);
    grammar("s = { \"\\q\" }").is_refused(&["g.pest:1:7", "escape"]);
    grammar("s = { \"a\"{3,2} }").is_refused(&["g.pest:1:10", "lesser first"]);
    grammar("s = { \"a\" }\ns = { \"b\" }").is_refused(&["g.pest:2:1", "twice"]);
}
