//! Holds everything that is said about a grammar against the oracles.

use crate::parser::Parser;
use crate::{oracle, support, textbook};
use ll1_core::compile::{CompileError, Notation, Problem, Spec, TerminalSpec, compile};
use ll1_core::explain::explain;
use ll1_core::explain::{EditKind, Effort, Finding, Fix, Loss, MAX_EXPLAINED, Sentence, findings};
use ll1_core::general::Cyk;
use ll1_core::{Grammar, ProductionId, RuleId, TerminalId};
use std::collections::BTreeSet;

/// Checks each example, ambiguity and fix, and gives the findings. Languages are compared up to `longest`.
pub fn verify(spec: &Spec, longest: usize) -> Vec<Finding> {
    let refusal = compile(spec).expect_err("the grammar is refused");
    let findings = findings(spec, &refusal);
    let reports = explain(spec, &refusal).split_off(usize::from(findings.len() > MAX_EXPLAINED));
    let explained = || findings.iter().enumerate().filter(|(_, finding)| finding.effort != Effort::Brief);
    assert_eq!(explained().count(), reports.len());
    let grammar = &refusal.lowered.scheme.grammar;
    let cyk = Cyk::new(grammar);
    let names: Vec<&str> = spec.terminals.iter().map(|terminal| terminal.name.as_str()).collect();
    let language = oracle::language(spec, &names, longest);
    let tokens = |row: &Vec<u8>| row.iter().map(|&token| TerminalId::new(token.into())).collect();
    let sentences: Vec<Sentence> = language
        .iter()
        .flatten()
        .map(|row| Sentence { entry: grammar.start(), tokens: tokens(row) })
        .collect();
    assert!(sentences.iter().all(|sentence| cyk.accepts(&sentence.tokens)));
    for ((index, finding), report) in explained().zip(&reports) {
        let message = &report.message;
        let context = format!("{}\n{message}", source(spec).join("\n"));
        verify_example(grammar, &cyk, finding, &context);
        assert_eq!(message.contains("ambiguous"), finding.ambiguity.is_some(), "{context}");
        if let Some(ambiguity) = &finding.ambiguity {
            assert_eq!(
                oracle::trees(grammar, ambiguity.sentence.entry, &ambiguity.sentence.tokens),
                2,
                "{context}"
            );
        }
        let others = findings.iter().enumerate().filter(|(other, _)| *other != index);
        let allowed = troubles(spec, &refusal, others.flat_map(|(_, other)| &other.problems));
        let mut printed = printed_rules(message).into_iter();
        // Lossless fixes come first, and `any` is the last of them.
        assert!(
            finding.fixes.is_sorted_by_key(|fix| (fix.loss != Loss::None, fix.adds_general())),
            "{context}"
        );
        for fix in &finding.fixes {
            let lines =
                if fix.changed.is_empty() { Vec::new() } else { printed.next().expect("the fix is printed") };
            for fixed in [&fix.spec, &paste(spec, fix, lines)] {
                let context = format!("{context}\nfixed:\n{}", source(fixed).join("\n"));
                let is_known = |terminal: &TerminalSpec| names.contains(&terminal.name.as_str());
                assert!(fixed.terminals.iter().all(is_known), "a rule is missing\n{context}");
                if let Err(left) = compile(fixed) {
                    let left = troubles(fixed, &left, &left.problems);
                    assert!(left.is_subset(&allowed), "{left:?} is not in {allowed:?}\n{context}");
                }
                if fix.changed.is_empty() {
                    continue;
                }
                let after = oracle::language(fixed, &names, longest);
                if fix.edits.contains(&EditKind::SeparatedList) && fix.loss != Loss::None {
                    assert!(
                        after.iter().zip(&language).all(|(after, before)| after.is_subset(before)),
                        "{context}"
                    );
                } else {
                    assert!(after == language, "the language changes\n{context}");
                }
            }
            verify_loss(spec, &cyk, fix, &sentences, &context);
        }
    }
    findings
}

fn verify_example(grammar: &Grammar, cyk: &Cyk, finding: &Finding, context: &str) {
    let Some(choice) = &finding.choice else { return };
    let Some(example) = &choice.example else {
        assert!(!grammar.unproductive_rules().is_empty(), "no example\n{context}");
        return;
    };
    for rest in &example.completions {
        assert_eq!(rest.first().copied().unwrap_or(TerminalId::END), choice.token, "{context}");
        let sentence = [example.prefix.as_slice(), rest].concat();
        let is_sentence = match example.entry == grammar.start() {
            true => cyk.accepts(&sentence),
            false => oracle::trees(grammar, example.entry, &sentence) > 0,
        };
        assert!(is_sentence, "{} is no sentence\n{context}", grammar.spell_sentence(&sentence));
    }
    if !context.contains("lookahead(") && grammar.unproductive_rules().is_empty() {
        let empty = choice.alternatives.iter().filter(|alternative| alternative.matches_nothing).count();
        let alternatives: Vec<ProductionId> =
            choice.alternatives.iter().map(|alternative| alternative.production).collect();
        // Two empty alternatives may also both start with the token, sooner than it can follow them.
        let is_beaten =
            empty < 2 && oracle::reaches_sooner(grammar, &alternatives, choice.token, example.prefix.len());
        assert!(!is_beaten, "a shorter input reaches the choice\n{context}");
    }
}

/// A fix that is called lossless keeps every short sentence. One that is called lost is lost, and none is shorter.
fn verify_loss(spec: &Spec, cyk: &Cyk, fix: &Fix, sentences: &[Sentence], context: &str) {
    if let Loss::Sentence(lost) = &fix.loss {
        assert!(lost.entry.index() > 0 || cyk.accepts(&lost.tokens), "{context}");
    }
    let (Some(before), Some(after)) = (Parser::new(spec), Parser::new(&fix.spec)) else { return };
    let kept_below = match &fix.loss {
        Loss::None => usize::MAX,
        Loss::Unknown => 0,
        Loss::Sentence(lost) => {
            assert!(before.accepts(lost) != Some(false) && after.accepts(lost) != Some(true), "{context}");
            lost.tokens.len()
        }
    };
    for sentence in sentences.iter().filter(|sentence| sentence.tokens.len() < kept_below) {
        let is_lost = after.accepts(sentence) == Some(false) && before.accepts(sentence) == Some(true);
        assert!(!is_lost, "{:?} loses {sentence:?}\n{context}", fix.edits);
    }
}

/// Each problem as the names of its rule and of its token or sort.
fn troubles<'a>(
    spec: &Spec,
    refusal: &CompileError,
    problems: impl IntoIterator<Item = &'a Problem>,
) -> BTreeSet<[String; 2]> {
    let name = |rule: &RuleId| spec.rules[refusal.lowered.scheme.role(*rule).owner.index()].name.clone();
    let mut troubles = BTreeSet::new();
    for problem in problems {
        let sort = format!("{:?}", std::mem::discriminant(problem));
        match problem {
            Problem::Conflict { rule, terminals, .. } | Problem::AfterRewrite { rule, terminals, .. } => {
                troubles.extend(
                    terminals.iter().map(|token| [name(rule), spec.terminals[token.index()].name.clone()]),
                );
            }
            Problem::LeftRecursion { rules, .. } | Problem::Unproductive { rules } => {
                troubles.extend(rules.iter().map(|rule| [name(rule), sort.clone()]));
            }
            Problem::Operator { rule, .. }
            | Problem::EmptyBody { rule, .. }
            | Problem::TooLarge { rule, .. }
            | Problem::EndCycle { rule }
            | Problem::LookaheadLimit { rule, .. }
            | Problem::NeverTaken { production: ProductionId { rule, .. }, .. } => {
                _ = troubles.insert([name(rule), sort])
            }
        }
    }
    troubles
}

/// For each `help:` that prints rules, those rules.
fn printed_rules(message: &str) -> Vec<Vec<String>> {
    let rules_of = |help: &str| {
        let mut rules: Vec<String> = Vec::new();
        for line in help.lines().skip(1).filter_map(|line| line.strip_prefix("    ")) {
            match rules.last_mut() {
                // A remark, or a further line of the help itself, is indented by two.
                Some(rule) if line.starts_with("   ") => rule.extend(["\n", line]),
                _ if line.starts_with(' ') => {}
                _ => rules.push(line.to_owned()),
            }
        }
        rules
    };
    message
        .split("\nhelp: ")
        .skip(1)
        .filter(|help| !help.contains("keep it as written"))
        .filter(|help| help.lines().any(|line| line.contains(" -> ")))
        .map(rules_of)
        .collect()
}

pub fn source(spec: &Spec) -> Vec<String> {
    (0..spec.rules.len()).map(|rule| spec.print_rule(RuleId::new(rule))).collect()
}

/// The grammar that a user gets by following a fix: its rules pasted in, the unused ones deleted.
fn paste(spec: &Spec, fix: &Fix, printed: Vec<String>) -> Spec {
    let head = |rule: &str| rule.split(" ->").next().unwrap().rsplit(' ').next().unwrap().to_owned();
    let mut rules = source(spec);
    for new in printed {
        match rules.iter().position(|old| head(old) == head(&new)) {
            Some(index) => rules[index] = new,
            None => rules.push(new),
        }
    }
    let deleted: Vec<String> = fix.unused.iter().map(|&rule| spec.print_rule_name(rule)).collect();
    rules.retain(|rule| !deleted.contains(&head(rule)));
    let mut pasted = match spec.notation {
        Notation::Textbook => textbook(&rules.join("\n")),
        Notation::Tokens => support::spec(&rules.join("\n")),
    };
    pasted.is_general = fix.spec.is_general;
    for rule in &mut pasted.rules {
        let marked = fix.spec.rules.iter().find(|marked| marked.name == rule.name).unwrap();
        (rule.rewrite, rule.lookahead, rule.any_lookahead) =
            (marked.rewrite, marked.lookahead, marked.any_lookahead);
    }
    pasted
}
