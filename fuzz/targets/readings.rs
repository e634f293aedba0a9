//! `#[lookahead(any)]` against CYK. A blank line parts a grammar in the textbook notation from its inputs.
#![no_main]

use ll1_core::compile::Spec;
use ll1_core::general::Cyk;
use ll1_core::{ErrorKind, Grammar, NodeKind, Recovery, TableParser};

/// CYK takes cubic time.
const MAX_TOKENS: usize = 24;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Some((grammar, inputs)) = text.split_once("\n\n") else { return };
    let Ok(grammar) = grammar.parse::<Grammar>() else { return };
    let mut spec = Spec::from_grammar(&grammar);
    spec.rules.iter_mut().for_each(|rule| (rule.rewrite, rule.any_lookahead) = (true, true));
    let Ok(parser) = TableParser::from_spec(&spec) else { return };
    let cyk = Cyk::new(&grammar);
    for line in inputs.lines().take(4) {
        let terminals = grammar.terminals().skip(1).collect::<Vec<_>>();
        let pick = |byte: u8| terminals.get(usize::from(byte) % terminals.len().max(1)).copied();
        let tokens: Vec<_> = line.bytes().filter_map(pick).take(MAX_TOKENS).collect();
        let input = "x".repeat(tokens.len());
        let run = || {
            parser
                .table()
                .run(&input)
                .tokens((0..).zip(&tokens).map(|(at, &token)| (Some(token), at..at + 1)))
        };
        let parsed = run().parse();
        if parsed.as_ref().is_err_and(|error| error.kind() == ErrorKind::TooAmbiguous) {
            continue;
        }
        assert_eq!(parsed.is_ok(), cyk.accepts(&tokens));
        assert_eq!(parsed.is_ok(), run().trace().errors().is_empty());
        for tree in [run().tree(), run().recovery(Recovery::Panic).tree()] {
            assert_eq!(tree.errors().first().map(|it| it.span()), parsed.as_ref().err().map(|it| it.span()));
            assert_eq!(
                tree.leaves().filter(|leaf| matches!(leaf.kind(), NodeKind::Token(_))).count(),
                tokens.len()
            );
        }
    }
});
