//! Past a limit, an import is refused, and the message names the limit.

use crate::support::Grammar;

#[test]
fn deep_nesting_is_refused() {
    let nested = format!("{}'a'{}", "(".repeat(100_000), ")".repeat(100_000));
    Grammar::new("g.g4", format!("grammar G; s: {nested};")).is_refused(&["limit of 30 levels"]);
    Grammar::new("g.ebnf", format!("s = {nested};")).is_refused(&["limit of 30 levels"]);
    let run =
        Grammar::new("g.rs", format!("ll1::grammar! {{ S -> {nested}; }}")).folder.run(&["check", "g.rs"]);
    assert!(run.code == 1 && run.errors.contains("limit of 256 levels"), "{run:?}");
}

#[test]
fn the_deepest_nesting_compiles() {
    let nested = format!("{}'a'{}", "('b' | 'c' ".repeat(30), ")".repeat(30));
    Grammar::new("g.g4", format!("grammar G; s: {nested};")).judges(&["ccb"], &["cca"]);
}

#[test]
fn a_large_grammar_is_refused() {
    Grammar::new("g.y", " ".repeat(5 << 20)).is_refused(&["limit of 4 MiB"]);
    let rules: String = (0..20_002).map(|index| format!("r{index}: 'a';\n")).collect();
    Grammar::new("g.y", format!("%%\n{rules}")).is_refused(&["limit of 20000 rules"]);
    Grammar::new("g.y", format!("%%\ns: {};", "{}\n".repeat(10_001)))
        .is_refused(&["limit of 10000 warnings"]);
}

#[test]
fn what_would_grow_without_bound_is_refused() {
    Grammar::new("g.ebnf", "s = 9999 * (9999 * 'a'), 'b';").is_refused(&["limit of 1000000 symbols"]);
    Grammar::new("g.g4", format!("grammar G; s: ({})*;", "'a'? ".repeat(5000)))
        .is_refused(&["limit of 1000000 symbols"]);
}
