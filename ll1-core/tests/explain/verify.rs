//! Holds everything that is said about a grammar against the oracles.

use crate::{oracle, support, textbook};
use ll1_core::compile::{CompileError, Compiled, Notation, Problem, Spec, compile, lower};
use ll1_core::explain::explain;
use ll1_core::explain::{EditKind, Finding, Fix, Loss, findings};
use ll1_core::general::Cyk;
use ll1_core::lookahead::Decision;
use ll1_core::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use std::collections::BTreeSet;

/// Checks each example, ambiguity and fix, and gives the findings. Languages are compared up to `longest`.
pub fn verify(spec: &Spec, longest: usize) -> Vec<Finding> {
    let refusal = compile(spec).expect_err("the grammar is refused");
    let findings = findings(spec, &refusal);
    let reports = explain(spec, &refusal);
    assert_eq!(findings.len(), reports.len());
    let grammar = &refusal.lowered.scheme.grammar;
    let cyk = Cyk::new(grammar);
    let names: Vec<&str> = spec.terminals.iter().map(|terminal| terminal.name.as_str()).collect();
    let language = oracle::language(spec, &names, longest);
    for (index, (finding, report)) in findings.iter().zip(&reports).enumerate() {
        let message = &report.marks[0].message;
        let context = format!("{}\n{message}", source(spec).join("\n"));
        verify_example(grammar, &cyk, finding, &context);
        assert_eq!(message.contains("ambiguous"), finding.ambiguity.is_some(), "{context}");
        if let Some(ambiguity) = &finding.ambiguity {
            assert_eq!(oracle::trees(grammar, ambiguity.entry, &ambiguity.sentence), 2, "{context}");
        }
        let others = findings.iter().enumerate().filter(|(other, _)| *other != index);
        let allowed = troubles(spec, &refusal, others.flat_map(|(_, other)| &other.problems));
        let mut printed = printed_rules(message).into_iter();
        for fix in &finding.fixes {
            let is_attribute = matches!(fix.edits[..], [EditKind::Rewrite(_) | EditKind::Lookahead(..)]);
            let lines = if is_attribute { Vec::new() } else { printed.next().expect("the fix is printed") };
            for fixed in [&fix.spec, &paste(spec, fix, lines)] {
                let context = format!("{context}\nfixed:\n{}", source(fixed).join("\n"));
                if let Err(left) = compile(fixed) {
                    let left = troubles(fixed, &left, &left.problems);
                    assert!(left.is_subset(&allowed), "{left:?} is not in {allowed:?}\n{context}");
                }
                if fix.changed.is_empty() {
                    continue;
                }
                let after = oracle::language(fixed, &names, longest);
                if fix.losses.iter().any(|loss| matches!(loss, Loss::LoneSeparator)) {
                    assert!(
                        after.iter().zip(&language).all(|(after, before)| after.is_subset(before)),
                        "{context}"
                    );
                } else {
                    assert!(after == language, "the language changes\n{context}");
                }
            }
            verify_losses(&cyk, fix, &context);
        }
    }
    findings
}

fn verify_example(grammar: &Grammar, cyk: &Cyk, finding: &Finding, context: &str) {
    let Some(choice) = &finding.choice else { return };
    let Some(example) = &choice.example else {
        assert!(
            !grammar.unproductive_rules().is_empty() || context.contains("only the first"),
            "no example\n{context}"
        );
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
        let empty = choice.sides.iter().filter(|side| side.is_empty).count();
        let sides: Vec<ProductionId> = choice.sides.iter().map(|side| side.production).collect();
        // Two empty sides may also both start with the token, sooner than it can follow them.
        let is_beaten =
            empty < 2 && oracle::reaches_sooner(grammar, &sides, choice.token, example.prefix.len());
        assert!(!is_beaten, "a shorter input reaches the choice\n{context}");
    }
}

fn verify_losses(cyk: &Cyk, fix: &Fix, context: &str) {
    let is_said = fix.losses.iter().any(|loss| matches!(loss, Loss::Rivals { .. }));
    assert_eq!(fix.edits.contains(&EditKind::Prefer), is_said, "{context}");
    for loss in &fix.losses {
        if let Loss::Rivals { rejected: Some((entry, sentence)), .. } = loss {
            assert!(entry.index() > 0 || cyk.accepts(sentence), "{context}");
            assert!(
                !compile(&fix.spec).is_ok_and(|compiled| parses(&compiled, *entry, sentence)),
                "{context}"
            );
        }
    }
}

fn parses(compiled: &Compiled, entry: RuleId, mut input: &[TerminalId]) -> bool {
    let mut stack = vec![Symbol::Rule(entry)];
    while let Some(symbol) = stack.pop() {
        let Symbol::Rule(rule) = symbol else {
            if input.split_off_first().map(|&token| Symbol::Terminal(token)) != Some(symbol) {
                return false;
            }
            continue;
        };
        let (mut choices, mut ahead) = (compiled.table.row(rule), input.iter());
        let alternative = loop {
            match choices.get(ahead.next().unwrap_or(&TerminalId::END)) {
                Some(Decision::Predict(alternative)) => break *alternative,
                Some(Decision::Peek(deeper)) => choices = deeper,
                _ => return false,
            }
        };
        stack.extend(compiled.scheme.grammar.alternatives(rule)[alternative].symbols().rev());
    }
    input.is_empty()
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
                Some(rule) if line.trim_start().starts_with('|') => rule.extend(["\n", line]),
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
        .map(rules_of)
        .collect()
}

fn source(spec: &Spec) -> Vec<String> {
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
    // A rule that was out of reach all along may name one that is now unused.
    let can_delete = lower(spec).scheme.grammar.unreachable_rules().is_empty();
    let deleted = fix.unused.iter().filter(|_| can_delete);
    let deleted: Vec<String> = deleted.map(|&rule| spec.print_rule_name(rule)).collect();
    rules.retain(|rule| !deleted.contains(&head(rule)));
    let mut pasted = match spec.notation {
        Notation::Textbook => textbook(&rules.join("\n")),
        Notation::Tokens => support::spec(&rules.join("\n")),
    };
    for rule in &mut pasted.rules {
        let marked = fix.spec.rules.iter().find(|marked| marked.name == rule.name).unwrap();
        (rule.rewrite, rule.lookahead) = (marked.rewrite, marked.lookahead);
    }
    pasted
}
