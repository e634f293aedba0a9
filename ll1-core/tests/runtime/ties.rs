//! `#![general]` and `#![lookahead(any)]` on random grammars, held against the reference parser.

use crate::ebnf::{Ebnf, RULES, TOKENS};
use crate::reference::{Outcome, Reference};
use crate::seeded::Random;
use crate::support;
use ll1_core::compile::{self, ActionKind, automaton};
use ll1_core::{ActionId, ErrorKind, Node, NodeKind, RuleId, TableParser, TerminalId};
use ll1_runtime::__private::{Build, Source};
use std::ops::Range;

fn print(node: Node<'_, '_, TerminalId, RuleId>) -> String {
    let children: String = node.children().map(print).collect();
    match node.kind() {
        NodeKind::Rule(rule) => format!("{}{}({children})", RULES[rule.index()], node.alternative().unwrap()),
        _ => node.text().trim().to_owned(),
    }
}

/// What the library makes of each input. It is `None` where the input is refused as too ambiguous.
fn outcomes(text: &str, inputs: &[Vec<&str>]) -> Result<Vec<Option<Outcome>>, String> {
    let spec = support::spec(text);
    let parser = TableParser::from_spec(&spec).map_err(|error| format!("{error:?}"))?;
    let compiled = compile::compile(&spec).unwrap();
    let lexer = automaton::build(&spec, compiled.valid_sets.sets()).unwrap().encode(&spec);
    let encoded = compile::encode(&spec, &compiled).unwrap();
    let actions = |input: &str| {
        let mut log = Vec::new();
        let mut build = |request: Build<'_, ()>| {
            match request {
                Build::Token { span, .. } => log.push(input[span.range()].to_owned()),
                Build::Broken { .. } => log.push("broken".into()),
                Build::Action { id, .. } => {
                    if let ActionKind::Alternative { id, .. } =
                        compiled.scheme.action(ActionId::new(id as usize)).kind
                    {
                        log.push(id.index().to_string());
                    }
                }
            }
            Ok(())
        };
        let (_, errors) =
            encoded.table(lexer.table()).build_values((0, true), Source::new(input), 100_000, &mut build);
        assert_eq!(errors, [], "{input:?} in {text}");
        log
    };
    let outcome = |words: &Vec<&str>| {
        let input = words.join(" ");
        match parser.table().run(&input).parse() {
            Ok(tree) => Some(Outcome::Sentence { tree: print(tree.root()), actions: actions(&input) }),
            Err(error) if error.kind() == ErrorKind::TooAmbiguous => None,
            Err(error) => Some(Outcome::Error {
                place: error.span().start.div_ceil(2),
                expected: error.expected().map(|name| name.trim_matches('`').to_owned()).collect(),
            }),
        }
    };
    Ok(inputs.iter().map(outcome).collect())
}

#[derive(Debug, Default)]
struct Counts {
    sentences: usize,
    errors: usize,
    /// Inputs of 200 tokens or more.
    long: usize,
    too_ambiguous: usize,
}

const SHORT: &[usize] = &[2, 3, 4, 5, 6, 8, 12, 20];

/// Every seed gives a grammar that must compile. Only long inputs may meet the limit on work, and are then skipped.
fn sweep(attribute: &str, seeds: Range<u64>, lengths: &[usize]) -> Counts {
    let (mut counts, mut faults) = (Counts::default(), Vec::new());
    let left_recursion = attribute == "#![general]";
    let tokens: String = TOKENS.iter().map(|token| format!("token {token} = \"{token}\"; ")).collect();
    for seed in seeds.clone() {
        let mut random = Random(seed);
        let (grammar, reference) = Reference::random(&mut random, left_recursion);
        let sentences = Vec::from_iter(lengths.iter().map(|&it| reference.sentence(&mut random, it)));
        let inputs: Vec<_> = sentences.into_iter().flat_map(|words| [random.damage(&words), words]).collect();
        let text = format!("{attribute} {tokens}{};", grammar.rule_texts("=> {}").join("; "));
        let name = format!("seed {seed}: {attribute} {};", grammar.rule_texts("").join("; "));
        let Ok(found) = outcomes(&text, &inputs).map_err(|error| faults.push(format!("{name}\n{error}")))
        else {
            continue;
        };
        for (words, found) in inputs.iter().zip(found) {
            let Some(found) = found else {
                assert!(words.len() >= 100, "{name}\n{words:?} is too ambiguous");
                counts.too_ambiguous += 1;
                continue;
            };
            let wanted = reference.parse(words);
            if found != wanted {
                faults.push(format!("{name}\n{}\nwanted {wanted:?}\n found {found:?}", words.join(" ")));
                break;
            }
            counts.long += usize::from(words.len() >= 200);
            match wanted {
                Outcome::Sentence { .. } => counts.sentences += 1,
                Outcome::Error { .. } => counts.errors += 1,
            }
        }
    }
    println!("{attribute} {counts:?}");
    // The shortest faults come first, in place of shrinking.
    faults.sort_by_key(String::len);
    assert!(faults.is_empty(), "{} faults:\n\n{}", faults.len(), faults[..faults.len().min(6)].join("\n\n"));
    let sentences = seeds.count() * lengths.len();
    assert!(
        counts.sentences + counts.too_ambiguous >= sentences && counts.errors >= sentences / 5,
        "{counts:?}"
    );
    counts
}

#[test]
fn general_agrees_with_the_reference() {
    sweep("#![general]", 0..60, SHORT);
}

#[test]
fn lookahead_any_agrees_with_the_reference() {
    sweep("#![lookahead(any)]", 100..160, SHORT);
}

#[test]
#[ignore = "slow"]
fn long_sweep_of_short_inputs() {
    sweep("#![general]", 1000..2500, SHORT);
    sweep("#![lookahead(any)]", 4000..5500, SHORT);
}

#[test]
#[ignore = "slow"]
fn long_sweep_of_hundreds_of_tokens() {
    let sweeps = || {
        for (attribute, seeds) in [("#![general]", 200..280), ("#![lookahead(any)]", 300..500)] {
            let counts = sweep(attribute, seeds, &[220]);
            assert!(counts.long >= 20, "{counts:?}");
        }
    };
    // The reference recurses for each token.
    std::thread::Builder::new().stack_size(256 << 20).spawn(sweeps).unwrap().join().unwrap();
}

/// The grammars are unfiltered, so they have indirect and hidden left recursion too.
fn check_that_general_takes_more(seeds: Range<u64>) {
    let mut taken = 0;
    for seed in seeds.clone() {
        let rules =
            Ebnf::random(&mut Random(seed), true).rule_texts(["", "=> {}"][seed as usize % 2]).join("; ");
        let build = |attributes| TableParser::from_spec(&support::spec(&format!("{attributes} {rules};")));
        if build("#![rewrite] #![lookahead(any)]").is_ok() {
            taken += 1;
            assert_eq!(build("#![general]").err().map(|error| format!("{error:?}")), None, "{rules};");
        }
    }
    assert!(taken >= seeds.count() / 20, "only {taken} grammars compile");
}

#[test]
fn general_takes_what_the_older_attributes_take() {
    check_that_general_takes_more(0..300);
}

#[test]
#[ignore = "slow"]
fn long_sweep_of_what_general_takes() {
    check_that_general_takes_more(1000..6000);
}
