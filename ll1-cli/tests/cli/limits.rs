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

#[test]
fn rust_that_nests_without_brackets_is_generated_whole() {
    let generate = |rust_type: &str, action: &str| {
        let text = format!("ll1::grammar! {{ S: {rust_type} -> \"a\" => {{ {action} }}; }}");
        Grammar::new("g.rs", text).folder.run(&["generate", "g.rs"])
    };
    let deep = |part: &str| part.repeat(50_000);
    for (rust_type, action) in [
        (deep("Vec<") + "u8" + &deep(">"), "x".to_owned()),
        (deep("Map<u8, ") + "u8" + &deep(">"), "x".to_owned()),
        (deep("&") + "u8", "x".to_owned()),
        ("u8".to_owned(), deep("1 + ") + "1"),
        ("u8".to_owned(), deep("|a, b| ") + "1"),
        ("u8".to_owned(), deep("return ") + "1"),
        ("u8".to_owned(), deep("if a {} else ") + "{}"),
    ] {
        let run = generate(&rust_type, &action);
        assert_eq!(run.code, 0, "{}", run.errors);
        let packed = |text: String| text.replace(' ', "").replace("'input", "");
        let code = packed(run.output);
        assert!(code.contains(&packed(rust_type)) && code.contains(&packed(action)));
    }
    let long = format!("{} [{}]; {}1", "f(-1);".repeat(3000), "-1, ".repeat(3000), "-".repeat(2000));
    assert_eq!(generate("u8", &long).code, 0);
}
