//! `#[lookahead(any)]`: against an Earley recogniser, and against backtracking for which reading wins.

use crate::random::{EBNF, body, check_exactly, check_strategies, config, inputs, rules, walk};
use crate::{messages, parser, shape, support, values};
use ll1_core::compile::{self, Spec, automaton};
use ll1_core::sentences::Generator;
use ll1_core::{ErrorKind, Grammar, Production, RuleId, Sets, Symbol, Table, TableParser, TerminalId, graph};
use proptest::prelude::*;

fn marked(grammar: &Grammar, rewrite: bool) -> Option<TableParser> {
    let mut spec = Spec::from_grammar(grammar);
    spec.rules.iter_mut().for_each(|rule| (rule.any_lookahead, rule.rewrite) = (true, rewrite));
    TableParser::from_spec(&spec).ok()
}

/// The alternatives of the first leftmost derivation, trying the preferred ones first.
fn backtrack(grammar: &Grammar, stack: &[Symbol], tokens: &[TerminalId]) -> Option<Vec<usize>> {
    match stack {
        [] => tokens.is_empty().then(Vec::new),
        [Symbol::Rule(rule), rest @ ..] => {
            let mut productions: Vec<_> = grammar.alternatives(*rule).iter().enumerate().collect();
            productions.sort_by_key(|(_, production)| !production.preferred);
            productions.into_iter().find_map(|(alternative, production)| {
                let later = backtrack(grammar, &[&production.body, rest].concat(), tokens)?;
                Some([vec![alternative], later].concat())
            })
        }
        [terminal, rest @ ..] => {
            let (&first, tokens) = tokens.split_first()?;
            (*terminal == Symbol::Terminal(first)).then(|| backtrack(grammar, rest, tokens))?
        }
    }
}

/// Whether no rule derives itself, or starts with itself behind something empty.
fn is_promised(grammar: &Grammar) -> bool {
    let (sets, count) = (Sets::new(grammar), grammar.rules().len());
    let (mut corners, mut alone, mut hidden) = (vec![Vec::new(); count], vec![Vec::new(); count], Vec::new());
    for (id, Production { body, .. }) in grammar.productions() {
        for (position, symbol) in body.iter().enumerate().filter(|&(at, _)| sets.nullable_word(&body[..at])) {
            let Symbol::Rule(corner) = symbol else { continue };
            corners[id.rule.index()].push(corner.index());
            hidden.extend((position > 0).then_some((corner.index(), id.rule.index())));
            alone[id.rule.index()]
                .extend(sets.nullable_word(&body[position + 1..]).then_some(corner.index()));
        }
    }
    !hidden.into_iter().any(|(corner, head)| graph::reachable(&corners, [corner])[head])
        && !(0..count).any(|rule| graph::reachable(&alone, alone[rule].iter().copied())[rule])
}

fn outline(grammar: &str, input: &str) -> String {
    let parser = parser(grammar);
    let (tree, trace) = (parser.table().run(input).tree(), parser.table().run(input).trace());
    assert_eq!(tree.errors(), trace.errors());
    if tree.errors().is_empty() { shape(tree.root()) } else { messages(tree.errors()).join("\n") }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn the_first_reading_wins(
        rules in rules(body(&["a", "a", "b", "b", "c", "A", "B", "S"])),
        preferred in prop::sample::select(&["|", "|", "| #[prefer]"][..]),
        inputs in inputs(),
    ) {
        let text = format!("S -> {}\nA -> {}\nB -> {}", rules[0], rules[1].replacen('|', preferred, 1), rules[2]);
        let grammar: Grammar = text.parse().unwrap();
        let Some(parser) = marked(&grammar, false) else { return Ok(()) };
        for choices in &inputs {
            let words = walk(&parser, choices);
            check_exactly(&grammar, &parser, &words);
            for length in 0..=words.len() {
                let input = words[..length].join(" ");
                let Ok(tree) = parser.table().run(&input).parse() else { continue };
                let tokens: Vec<_> = words[..length].iter().filter_map(|word| grammar.terminal(word)).collect();
                let wanted = backtrack(&grammar, &[Symbol::Rule(grammar.start())], &tokens).unwrap();
                let in_tree: Vec<_> = tree.preorder().filter_map(|node| node.alternative()).collect();
                let traced: Vec<_> = parser.table().run(&input).trace().derivation().map(|it| it.alternative()).collect();
                assert_eq!((&in_tree, &traced), (&wanted, &wanted), "{input:?} in\n{grammar}");
            }
        }
    }

    #[test]
    fn errors_are_exact_after_a_rewrite(rules in rules(body(&["a", "b", "c", "A", "B", "S"])), inputs in inputs()) {
        let grammar: Grammar = format!("S -> {}\nA -> {}\nB -> {}", rules[0], rules[1], rules[2]).parse().unwrap();
        let Some(parser) = marked(&grammar, true) else { return Ok(()) };
        for choices in &inputs {
            check_exactly(&grammar, &parser, &walk(&parser, choices));
        }
    }

    #[test]
    fn the_mark_changes_no_tree_and_every_feature_recovers(
        rules in rules(body(EBNF)),
        mark in prop::sample::select(&["", "#![rewrite]"][..]),
        other_rule in prop::sample::select(&["", "", "#[lookahead(2)]"][..]),
        operators in prop::sample::select(&["", "| #[nonassoc(1)] B e B | #[prefix(2)] d B", "| #[right(1)] B d B | #[left(2)] B c B"][..]),
        inputs in inputs(),
    ) {
        let [start, first, second] = &rules[..] else { unreachable!() };
        let text = format!("{mark} S -> {start}; {other_rule} A -> {first} | error; B -> {second} {operators};");
        let spec = support::spec(&format!("#![lookahead(any)] {text}"));
        let Ok(parser) = TableParser::from_spec(&spec) else { return Ok(()) };
        let strict = TableParser::from_spec(&support::spec(&text));
        for choices in &inputs {
            let input = walk(&parser, choices).join(" ");
            let first = check_strategies(&parser, &input, spec.terminals.len());
            let (value, errors) = values::recover(&spec, &input, 100);
            assert_eq!(errors.first().map(|it| it.span()), first.as_ref().map(|it| it.span()), "{input:?} in {text}");
            if first.is_none() {
                assert_eq!(value.unwrap().replace(['[', ']'], ""), input.replace(' ', ""));
            }
            if let Some(tree) = strict.as_ref().ok().and_then(|strict| strict.table().run(&input).parse().ok()) {
                assert_eq!(Ok(tree), parser.table().run(&input).parse(), "{input:?} in {text}");
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { max_global_rejects: 10_000, ..config(200) })]

    #[test]
    fn lookahead_dfas_change_no_tree(
        rules in rules(body(EBNF)),
        attributes in prop::sample::select(&[["any", "any"], ["any", "1"], ["2", "any"], ["1", "any"]][..]),
        tokens in prop::sample::select(&["", r#"#[contextual] #[prefer] token e = "ed";"#][..]),
        operators in prop::sample::select(&[
            "",
            "| #[nonassoc(2)] B e B | #[prefix(1)] d B | #[prefix(3)] d B",
            "| #[right(1)] B d B | #[left(2)] B d B | #[left(3)] B c B",
        ][..]),
        inputs in inputs(),
    ) {
        let [start, first, second] = &rules[..] else { unreachable!() };
        let [one, other] = attributes.map(|depth| format!("#[lookahead({depth})]"));
        let text = format!("{tokens} #[lookahead(any)] S -> {start}; {one} A -> {first}; {other} B -> {second} {operators};");
        let spec = support::spec(&text);
        let Ok(parser) = TableParser::from_spec(&spec) else { return Err(TestCaseError::reject("refused")) };
        let walks: Vec<_> = inputs.iter().map(|choices| walk(&parser, choices)).collect();
        let prefixes = walks.iter().flat_map(|words| (0..=words.len()).map(|length| words[..length].join(" ")));
        check_without_dfas(&text, &parser, prefixes);
    }

    #[test]
    fn lookahead_dfas_find_the_contextual_tokens_that_gll_does(
        rules in rules(body(&["a", "a", "b", "c", "x", "y", "A", "B", "B*"])),
    ) {
        let [start, first, second] = &rules[..] else { unreachable!() };
        let tokens = r#"#[contextual] token x = "ab"; #[contextual] token y = "abc";"#;
        let text = format!("#![general] {tokens} S -> {start}; A -> {first} | a b c; B -> {second};");
        let Ok(parser) = TableParser::from_spec(&support::spec(&text)) else { return Err(TestCaseError::reject("refused")) };
        let word = |number: usize| (0..3).map(|place| ["", "a", "b", "c", "ab", "abc"][number / 6_usize.pow(place) % 6]).collect();
        check_without_dfas(&text, &parser, (0..216).map(word));
    }

    #[test]
    fn skipping_brackets_changes_no_tree(
        rules in rules(body(&["a", "b", "A", "B?", r#"Open A ")""#, r#"Open B ")""#, "Open S Close", r#""[" p* B "]""#])),
        attribute in prop::sample::select(&["#![general]", "#![rewrite] #![lookahead(any)]"][..]),
    ) {
        let [start, first, second] = &rules[..] else { unreachable!() };
        let text = format!(r#"{attribute} S -> {start}; A -> {first}; B -> {second}; Open -> "(" p*; Close -> b? ")";"#);
        let spec = support::spec(&text);
        let Ok(parser) = TableParser::from_spec(&spec) else { return Err(TestCaseError::reject("refused")) };
        let grammar = compile::lower(&spec).scheme.grammar;
        let mut generator = Generator::new(&grammar, 1);
        let sentences = (0..8).filter_map(|_| generator.sentence(grammar.start(), 12).ok());
        // This is more than the DFA that reads into brackets looks at.
        let padding = " p".repeat(33);
        let spell = |terminal| match grammar.terminal_name(terminal) {
            opener @ ("(" | "[") => format!("{opener}{padding} "),
            other => format!("{other} "),
        };
        check_without_dfas(&text, &parser, sentences.map(|sentence| sentence.into_iter().map(spell).collect()));
    }
}

/// `parser`, which is made from `text`, must give the trees and errors that GLL alone gives.
fn check_without_dfas(text: &str, parser: &TableParser, inputs: impl Iterator<Item = String>) {
    let spec = support::spec(text);
    let compiled = compile::compile(&spec).unwrap();
    let lexer = automaton::build(&spec, compiled.valid_sets.sets()).unwrap().encode(&spec);
    let plain = compile::encode_without_dfas(&spec, &compiled).unwrap();
    let plain = Table::<TerminalId, RuleId>::new(&plain.table(lexer.table()));
    for input in inputs {
        assert_eq!(parser.table().run(&input).parse(), plain.run(&input).parse(), "{input:?} in {text}");
    }
}

#[test]
fn a_guess_in_a_long_shared_call_changes_no_tree_and_no_error() {
    let grammar = "#![general] S -> T S | ; T -> a L x | A L y | a L; A -> a; L -> l I r; I -> i I | T I | ;";
    for length in [1, 20, 3000] {
        let list = format!("l{} r", " i".repeat(length));
        for input in [
            format!("a {list} x a {list} x"),
            format!("a {list} x a {list} y a {list}"),
            format!("a l a {list} x a {list} y r x"),
            format!("a {list} x a {list} i a {list} y r"),
        ] {
            // A trace never guesses.
            let parser = parser(grammar);
            let (tree, trace) = (parser.table().run(&input).tree(), parser.table().run(&input).trace());
            assert_eq!(tree.errors(), trace.errors());
            let in_tree = tree.preorder().filter_map(|node| node.alternative());
            assert!(in_tree.eq(trace.derivation().map(|it| it.alternative())), "{length}: {input:.40}");
        }
    }
}

#[test]
fn factoring_reaches_through_two_uses_of_an_operator_rule() {
    let grammar = "#![rewrite] S -> T e S | B | B q B; T -> n | n d n; B -> T | #[left(1)] B p B;";
    assert_eq!(outline(grammar, "n e n p n q n d n"), "(n e ((n p n) q (n d n)))");
}

#[test]
fn only_the_callers_stack_decides() {
    let grammar = "#![lookahead(any)] S -> x A a a | y A b a; A -> b | ;";
    assert_eq!(outline(grammar, "x b a a"), "(x b a a)");
    assert_eq!(outline(grammar, "y b a"), "(y () b a)");
    assert_eq!(outline(grammar, "y b b b"), "1:7: expected a, found `b` (read `b` as a)");
}

#[test]
fn a_tie_goes_to_prefer_then_to_going_on_then_to_the_first() {
    let dangling = "#![lookahead(any)] S -> i S (e S)? | x;";
    assert_eq!(outline(dangling, "i i x e x"), "(i (i x e x))");
    let unfactored = "#![lookahead(any)] S -> i S | i S e S | x;";
    assert_eq!(outline(unfactored, "i i x e x"), "(i (i x e x))");
    let preferred = "#![lookahead(any)] S -> i S | #[prefer] i S e S | x;";
    assert_eq!(outline(preferred, "i i x e x"), "(i (i x) e x)");
    assert_eq!(outline("#![lookahead(any)] S -> A A; A -> a*;", "a a a"), "((a a a) ())");
}

const OPERATORS: &str = r#"#![lookahead(any)]
    S -> E | E "<" "!" | E "*" "!";
    E -> #[nonassoc(1)] E "<" E | #[left(2)] E "+" E | #[left(3)] E "*" E | #[left(2)] E "<" "<" E | n;"#;

#[test]
fn readings_keep_precedence() {
    assert_eq!(outline(OPERATORS, "n + n * n < n"), "((n + (n * n)) < n)");
    assert_eq!(outline(OPERATORS, "n < n < < n * n * !"), "((n < (n < < (n * n))) * !)");
    assert_eq!(outline(OPERATORS, "n < n < !"), "((n < n) < !)");
    // The operand `n` may decline `*`, but the outer `<` may then not take it to escape the chain.
    for chain in ["n < n < n", "n < n * n < n"] {
        assert!(parser(OPERATORS).table().run(chain).parse().is_err(), "{chain}");
    }
    let alike = r#"#![lookahead(any)] E -> #[nonassoc(1)] E "<" E | #[nonassoc(1)] E "<" "=" E | n;"#;
    let error = parser(alike).table().run("n < = n < n").parse().unwrap_err();
    assert_eq!((error.kind(), error.span().start), (ErrorKind::ChainedOperator, 8));
}

#[test]
fn a_repair_may_change_which_reading_survives() {
    let grammar = r#"#![lookahead(any)] S -> (n ++ "," "=" n ";" | n ++ "," ":" t t ";")*;"#;
    let names = "n , ".repeat(40);
    assert_eq!(
        outline(grammar, &format!("{names}n t t ; n = n ;")),
        "1:163: expected `,`, `:` or `=`, found `t` (missing `:`)"
    );
}

#[test]
fn readings_share_one_lexer() {
    let grammar = r#"#![lookahead(any)] #[contextual] token LONG = "ab"; #[contextual] token SHORT = "a";
        S -> x LONG "." | x SHORT "!";"#;
    // Both match `aa`, and the one that is declared first wins.
    assert_eq!(outline(grammar, "x aab ."), "(x aab .)");
    assert!(outline(grammar, "x aab !").starts_with("1:7: expected `.`"));
}

#[test]
#[ignore = "slow"]
fn deep_and_long_inputs_stay_within_the_limit() {
    let count = 20_000;
    let lambdas =
        r#"#![lookahead(any)] E -> "(" P ++ "," ")" "=>" E | "(" E ++ "," ")" | n; P -> n | "(" P ")";"#;
    let chain = r#"#![lookahead(any)] S -> i S (e S)? | x;"#;
    let undecided = r#"#![lookahead(any)] S -> L a | L b; L -> x L | i L (e L)? | y;"#;
    for (grammar, input) in [
        (lambdas, format!("{}n{}", "(".repeat(count), ")".repeat(count))),
        (lambdas, format!("{}n{} => n", "(".repeat(count), ")".repeat(count))),
        (chain, format!("{}x", "i x e ".repeat(count))),
        (undecided, format!("{}y b", "x i y e ".repeat(count))),
    ] {
        let parser = parser(grammar);
        assert_eq!(parser.table().run(&input).parse().err(), None, "{grammar}");
        let broken = format!("{input} )");
        let errors = parser.table().run(&broken).tree().errors().to_vec();
        assert!(matches!(&errors[..], [only] if only.span().start == input.len() + 1), "{errors:?}");
    }
}

#[test]
fn too_many_readings_are_an_error_of_their_own() {
    // Only the end of the input tells where its middle is.
    let parser = parser("#![general] S -> a S a | a;");
    assert!(parser.table().run(&"a ".repeat(301)).parse().is_ok());
    let input = "a ".repeat(100_001);
    let error = parser.table().run(&input).parse().unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooAmbiguous);
}

#[test]
fn the_table_shows_its_open_cells() {
    let parser = parser("#![lookahead(any)] S -> a b | #[prefer] a c | d;");
    let printed = parser.table().to_string();
    assert!(printed.contains("(any)") && printed.ends_with("S on a: S -> a c; S -> a b"), "{printed}");
    let open = |terminal| parser.table().open_cell(RuleId::new(0), TerminalId::new(terminal));
    assert_eq!(open(1).map(|it| it.alternative()).collect::<Vec<_>>(), [1, 0]);
    assert_eq!(open(4).count(), 0);
}

#[test]
#[ignore = "needs ../shared/data"]
fn the_shared_grammars_give_their_verdicts() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shared/data/grammars/random.jsonl");
    let mut checked = 0;
    for line in std::fs::read_to_string(path).unwrap().lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let grammar: Grammar = case["text"].as_str().unwrap().parse().unwrap();
        let parser = marked(&grammar, true);
        assert_eq!(parser.is_some(), is_promised(&grammar), "{grammar}");
        let Some(parser) = parser else { continue };
        for (list, verdict) in [("accept", true), ("reject", false)] {
            for input in case[list].as_array().unwrap().iter().map(|input| input.as_str().unwrap()) {
                assert_eq!(parser.table().run(input).parse().is_ok(), verdict, "{input:?} in\n{grammar}");
                check_exactly(&grammar, &parser, &input.split_whitespace().collect::<Vec<_>>());
            }
        }
        checked += 1;
    }
    assert_eq!(checked, 233);
}
