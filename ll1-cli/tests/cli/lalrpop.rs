//! lalrpop's grammars, as far as they run with no build.

use crate::support::{Folder, Grammar, assert_holds};

fn grammar(rules: &str) -> Grammar {
    Grammar::new("g.lalrpop", format!("grammar;\n{rules}"))
}

#[track_caller]
fn imports(grammar: &Grammar, parts: &[&str]) -> String {
    let run = grammar.import();
    assert_eq!(run.code, 0, "{}{}", run.errors, run.output);
    assert_holds(&run.output, parts);
    run.errors
}

#[test]
fn levels_nest_as_their_sides_say() {
    let grammar = grammar(
        r#"pub E: () = {
            #[precedence(level="0")] r"[a-z]",
            #[precedence(level="3")] #[assoc(side="none")] E "<" E,
            #[precedence(level="2")] #[assoc(side="left")] E "+" E, E "-" E,
            #[precedence(level="1")] #[assoc(side="right")] E "^" E,
            #[precedence(level="4")] "!" E,
        };"#,
    );
    assert_eq!(grammar.brackets("!!a-b+c^d^e<f"), "[! [! [[[a - b] + [c ^ [d ^ e]]] < f]]]");
    grammar.judges(&[], &["a<b<c", "a+!b"]);
}

#[test]
fn macros_take_any_symbol_and_conditions() {
    grammar(
        r#"pub S = { "1" <Two<("a" "b"?)>> => (), "2" Pick<"x"> => (), "3" Pick<"yy"> => (), "4" Pick<"z"> => (), "5" <()> };
        Two<T> = T T;
        Pick<K> = { "e" if K == "x", "n" if K != "x", "m" if K ~~ "^y+$", "o" if K !~ "[xy]" };"#,
    )
    .judges(&["1 a a b", "2 e", "3 n", "3 m", "4 o", "5"], &["1 a", "2 n", "2 m", "3 e", "3 o", "4 m"]);
    grammar(r#"pub S: () = { "a" None<"x">?, "b" None<"x"> }; None<K>: () = "c" if K == "y";"#)
        .judges(&["a"], &["a c", "b", "b c"]);
}

#[test]
fn the_longest_token_wins_then_the_tier_then_a_string() {
    grammar(r#"pub S: () = { "if" r"[a-z]+", "\n" };"#).judges(&["if iffy"], &["if if", "\n"]);
    grammar(
        r#"match { r"[0-9]" => DIGIT, r"(?i)go" => "GO", "kept" } else { r"\w+", r" *" => { }, "~" => { }, _ }
        pub S: () = { DIGIT "GO" r"\w+", "7" "+", "77" "+" };"#,
    )
    .judges(&["1 gO~12", "77+", "7 go gone"], &["7+", "1 go go", "1 go kept", "1\ngo a"]);
}

#[test]
fn a_pattern_loses_only_its_empty_match() {
    let grammar = grammar(r#"match { r"(-|=?)~*(ab?)?" => { }, r"x*y?" } pub S: () = r"x*y?"+;"#);
    grammar.judges(&["xxy", "y-~~abx", "~a=x"], &["", "xb", "x x"]);
    assert_holds(
        &imports(&grammar, &[]),
        &["g.lalrpop:2:35: lalrpop lets `r#\"x*y?\"#` match the empty text"],
    );
}

#[test]
fn the_package_tells_the_release() {
    let rules = r#"pub S: u8 = <r"a|ab"> <"b"> => f(<>) + f(<>);"#;
    for manifest in [
        "[dependencies]\nlalrpop-util = { version = \"^0.19.1\" }",
        "[dependencies.lalrpop-util]\nversion = \"0.17\"",
    ] {
        let old = grammar(rules).beside("Cargo.toml", manifest);
        imports(old.judges(&["ab"], &["abb"]), &["f(v0, v1) + f(v0, v1)", "UnrecognizedEOF"]);
    }
    let current =
        grammar(rules).beside("Cargo.toml", "[dependencies]\nlog = \"0.4\"\nlalrpop-util = \"0.23\"");
    imports(current.judges(&["abb"], &["ab"]), &["f(v0) + f(v1)", "UnrecognizedEof"]);
}

#[test]
fn marks_do_not_hide_left_recursion() {
    let grammar = grammar(
        r#"pub E: u8 = { <l:Here> () <a:E> "+" "x" <r:@R> => f(l, a, r), "x" => 0 };
        #[inline] Here: Place = <@L> => Place(<>);"#,
    );
    assert_eq!(grammar.brackets("x+x+x"), "[[x + x] + x]");
    assert_eq!(imports(&grammar, &["let (l, r) = ({ let v0 = span.start; Place(v0) }, span.end);"]), "");
}

#[test]
fn types_are_inferred_and_comments_kept() {
    let grammar = grammar(
        "// All of it.\npub S = <A*> \";\" <Both<A, @L>?>;\nA: Option<Vec<u8>> = {\n// None yet.\n\"a\" => None };\n\
        Both<X, Y>: (X, a::Y, #A+#) = X => todo!();",
    );
    let list = "alloc::vec::Vec<Option<Vec<u8>>>";
    let head = format!("// All of it.\n    pub S: ({list}, Option<(Option<Vec<u8>>, a::Y, {list})>)");
    imports(&grammar, &[&head, "// None yet.\n"]);
}

#[test]
fn a_comment_stays_with_what_it_follows() {
    let grammar = grammar(
        "match { \"a\", // First.\n\"b\", // Last.\n}\npub S = {\n\"a\", // One.\n\"b\", // Two.\n};",
    );
    let parts = [
        "// First.\n    token \"a\"",
        "// Last.\n    token \"b\"",
        "// One.\n        -> \"a\"",
        "// Two.\n         | \"b\"",
    ];
    imports(&grammar, &parts);
}

#[test]
fn names_that_are_taken_change() {
    let grammar = grammar(
        r#"pub Tree = error; pub Text: u8 = type => parse_text(); error = `a b`; `a b` = "x"; type = r"y";"#,
    );
    imports(
        &grammar,
        &["struct TreeParser", "parse_tree_rule(input)", "parse_text_rule(input)", "type_:", "a_b:"],
    );
    let run = grammar.folder.run_on(&["parse", "--start", "Text", "g.lalrpop", "-"], "y");
    assert_eq!(run.code, 0, "{run:?}");
}

#[test]
fn a_condition_covers_what_only_it_uses() {
    let grammar = grammar(
        r#"pub S: () = { r"[a-z]+", #[cfg(feature = "x")] "on" List<X> };
        List<T> = T+; #[cfg(feature = "x")] X = r"[a-z0-9]"; #[cfg(not(feature = "x"))] X = "-";"#,
    );
    imports(
        grammar.judges(&["on"], &["on 1"]),
        &["#[cfg(feature = \"x\")] List_X:", "#[cfg(feature = \"x\")] token X_2 ="],
    );
}

#[test]
fn an_external_lexer_is_checked_and_generated_but_not_run() {
    let grammar = grammar(
        r#"extern { enum lexer::T { "+" => lexer::T::Plus, N => token::T::N { a: <u8>, b: <Vec<u8>>, .. } } } pub S = "+" <N>;"#,
    );
    imports(&grammar, &["token N: (u8, Vec<u8>) = token::T::N { a: v0, b: v1, .. } => { (v0, v1) };"]);
    assert_eq!(grammar.folder.run(&["check", "g.lalrpop"]).errors, "");
    assert_holds(
        &grammar.folder.run(&["generate", "g.lalrpop"]).output,
        &["struct SParser", "ll1_runtime as ll1"],
    );
    assert_holds(&grammar.folder.run(&["parse", "g.lalrpop", "-"]).errors, &["it names a `lexer`"]);
    let piped = Folder::new().run_on(&["check", "--format", "lalrpop", "-"], "grammar; pub S = \"a\";");
    assert_eq!((piped.code, &*piped.errors), (0, ""));
}

#[test]
fn only_a_built_parser_has_a_lexer_apart_for_recovery() {
    let grammar = grammar(r#"pub S: () = { "(" S ")", "(" ! ")", r"[a-z]" };"#);
    imports(
        grammar.judges(&["((a))"], &["()", "(a a)"]),
        &["mod lexer {", r#"token "(" = Some(Token(1, _));"#],
    );
}

#[test]
fn what_may_differ_gets_a_warning_at_its_place() {
    let text = r#"use ast::*;
grammar(ids: &mut u8, names: &Names);
extern { type Location = usize; enum T { "a" => T::A, "b" => T::B } }
pub S: u8 = { "a" Tail <@R> => <>,
! => 0,
"b" <Id> ! => <> };
pub Tail = "a" Empty;
Empty: Terminal = "b"* => f();
#[inline] Id: u8 = "a" => next(ids);"#;
    let warnings = imports(&Grammar::new("g.lalrpop", text), &["-> ERROR => {"]);
    let expected = [
        "8:8: the grammar generates a `Terminal`",
        "2:23: the lexer runs to its end before any action",
        "4:15: beside a symbol that can be empty",
        "5:1: this `!` may discard",
        "6:1: this `!` may discard",
        "9:20: this `#[inline]` action uses `ids`",
    ];
    assert_holds(&warnings, &expected);
    assert_eq!(warnings.lines().count(), expected.len(), "{warnings}");
}

#[test]
fn mistakes_are_named() {
    Grammar::new("g.lalrpop", "pub S = \"a\";").is_refused(&["expected `use` or `grammar`, found `pub`"]);
    Grammar::new("g.lalrpop", "grammar<N>; extern { enum T<N> { } }").is_refused(&["cannot depend on `N`"]);
    for (rules, message) in [
        (r#"S = "a";"#, "there is no `pub` rule"),
        ("pub S = T;", "there is no rule, macro or terminal `T`"),
        (r#"pub S = "a"; S = "b";"#, "`S` is defined twice"),
        (r#"match { "a" => A, "b" => A } pub S = A;"#, "`A` is defined twice"),
        (r#"pub S = M; M<X> = X;"#, "the number of arguments of `M` is 1, not 0"),
        (r#"pub M<X> = X;"#, "a macro cannot be `pub`"),
        (
            r#"pub S = M<S>; M<X> = "a" if X == "a";"#,
            "`X` must be a macro's parameter that is given a string",
        ),
        (r#"pub S = M<"a">; M<X> = "a" if X ~~ "(";"#, "this is no regular expression"),
        (r#"pub S = "a" if X = "a";"#, "expected `==`, `!=`, `~~` or `!~`"),
        (r#"pub S = r"(";"#, "this is no regular expression: unclosed group"),
        (r#"pub S = "a" => 1;"#, "the type of `S` cannot be inferred"),
        (r#"pub S = "a" S;"#, "the type of `S` cannot be inferred"),
        (r#"pub S = (<a:"a">);"#, "cannot have a name"),
        (r#"pub S = ;"#, "expected a symbol or `=>`"),
        (r#"pub S: = "a";"#, "expected a type"),
        (r#"pub S = { "a" => 1; };"#, "expected `,` or `}`"),
        (r#"pub S = "a;"#, "this string is never closed"),
        (r#"pub S = `a;"#, "this name is never closed"),
        (r#"pub S: u8 = "a" => f(;"#, "this bracket is never closed"),
        (r#"pub S: u8 = "a" => f(];"#, "this is no Rust code"),
        (r#"#[fast] pub S = "a";"#, "lalrpop has no attribute `fast`"),
        (r#"pub S = #[precedence(level="x")] "a";"#, "a level is a number"),
        (r#"pub S = #[assoc(side="up")] "a";"#, "a side is"),
        (r#"pub S = { "a", #[precedence(level="1")] "b" };"#, "first alternative needs a `#[precedence]`"),
        (r#"pub S = #[precedence(level="1")] #[assoc(side="left")] "a";"#, "the lowest level cannot"),
        (r#"match { "a" } pub S = "b";"#, "the terminal `\"b\"` is not in `match`"),
        (r#"match { _ } match { _ }"#, "only one `match`"),
        (r#"match { A }"#, "expected a string, a regular expression or `_`"),
        (r#"extern { enum T { } } match { _ }"#, "either `match` or an `enum`"),
        (r#"extern { enum T { } } pub S = "b";"#, "the terminal `\"b\"` is not in the `enum`"),
        (r#"extern { enum T { A => T(<u8) } }"#, "this token needs a pattern"),
        (r#"extern { type Span = u8; }"#, "expected `Location` or `Error`"),
        (r#"extern { fn }"#, "expected `type`, one `enum` or `}`"),
        (r#"extern { type Error = #S#; }"#, "only a rule's type can hold"),
    ] {
        grammar(rules).is_refused(&[message]);
    }
}

#[test]
fn growth_meets_a_limit() {
    let doubling = String::from_iter((0..40).map(|level| format!("T{level} = T{0} T{0};", level + 1)));
    for (rules, message) in [
        (format!("pub S = {}\"a\";", "(".repeat(9999)), "groups nest past the limit of 30"),
        (format!("pub S = \"a\"{};", "?".repeat(9999)), "groups nest past the limit of 30"),
        (format!("pub S: {} = \"a\";", "<".repeat(9999)), "brackets nest past the limit of 128"),
        (format!("pub S: () = \"a\" => {};", "(".repeat(9999)), "brackets nest past the limit of 128"),
        (format!("pub S: {} = \"a\";", "(".repeat(9999)), "brackets nest past the limit of 128"),
        (format!("pub S = r\"{}\";", "a".repeat(100_001)), "passes the limit of 100000 bytes"),
        (format!("pub S = r\"{}\";", "a?".repeat(501)), "can match nothing has a limit of 1000 bytes"),
        (format!("pub S = {};", "@L ".repeat(257)), "the number of symbols in a row passes the limit of 256"),
        (format!("pub S: u8 = @L => {};", "<>".repeat(257)), "the number of `<>` in an action passes"),
        (format!("match {{}} {}", "else {}".repeat(257)), "the number of tiers passes"),
        (format!("pub S = T0; {doubling} T40 = \"a\";"), "the type passes the limit of 10000 bytes"),
        (r#"pub S = M<"a">; M<X>: () = M<X?>;"#.to_owned(), "groups nest past the limit of 30"),
        (r#"pub S = M<"a">; M<X>: () = M<(X X X X)>;"#.to_owned(), "would grow past the limit"),
        (r#"pub S = M<"a">; M<X>: () = M<M<X>>;"#.to_owned(), "passes the limit of 20000 rules"),
    ] {
        grammar(&rules).is_refused(&[message]);
    }
}
