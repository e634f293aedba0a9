//! Rewrites the rules so that they take what yacc's parser takes, with its trees.

use super::bnf::{Bnf, Level};
use super::conflicts::{self, Settlement};
use super::lalr::{Automaton, Steps};
use super::read::{Marks, Method};
use super::variants::{self, Part, Variant, VariantId};
use super::{follow, operators};
use crate::import::expr::Expr;
use crate::import::limits::{MAX_DECLARATIONS, MAX_GROWTH};
use crate::import::model::{Alternative, Grammar, Rule};
use crate::source::Place;
use ll1_core::{ProductionId, RuleId, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet};

pub fn settle(
    grammar: &mut Grammar,
    marks: &BTreeMap<String, Vec<Marks>>,
    levels: &BTreeMap<Expr, Level>,
    method: Method,
) {
    let bnf = Bnf::new(&grammar.rules, marks, levels);
    if rewrite(grammar, &bnf, method).is_none() {
        let message =
            "the grammar is too large to settle its conflicts as yacc does, so precedence is left out";
        grammar.warn(&grammar.rules[0].place.clone(), message);
    }
}

/// Changes nothing if that takes too long, or too many rules.
fn rewrite(grammar: &mut Grammar, bnf: &Bnf, method: Method) -> Option<()> {
    let (mut steps, tangled) = (Steps::ALL, bnf.tangled());
    let automaton = Automaton::new(bnf, &mut steps)?;
    let settlement = conflicts::settle(bnf, &automaton, method, &mut steps)?;
    let mut variants = variants::variants(bnf, &automaton, &settlement.losses, &tangled, &mut steps)?;
    let follow = follow::prune(bnf, &mut variants, &mut steps)?;
    let reached = operators::introduce(bnf, &mut variants, &follow, &tangled, &mut steps)?;
    let size: usize = reached.iter().flat_map(|(id, _)| &variants[id.0].forms).map(|it| it.parts.len()).sum();
    (reached.len() <= MAX_DECLARATIONS && size <= MAX_GROWTH).then_some(())?;
    warn_of_doubts(grammar, bnf, &automaton, &settlement);
    for rule in BTreeSet::from_iter(tangled.iter().map(|it| it.rule).filter(|&it| !bnf.is_action(it))) {
        let Rule { name, place, .. } = grammar.rules[rule.index()].clone();
        let cause = "has a part in recursion that takes no token";
        grammar.warn(
            &place,
            format!("`{name}` {cause}, so the import may group its input otherwise than yacc, or take more"),
        );
    }
    write(grammar, bnf, &variants, &reached);
    name_long_tests(grammar);
    Some(())
}

fn warn_of_doubts(grammar: &mut Grammar, bnf: &Bnf, automaton: &Automaton, settlement: &Settlement) {
    let spell = |symbol: Symbol| match symbol {
        Symbol::Rule(rule) => bnf.grammar.rule_name(rule).to_owned(),
        Symbol::Terminal(token) => match &bnf.tokens[token.index()].symbol {
            Expr::Name(name) => name.clone(),
            Expr::Literal(text) => format!("'{}'", text.escape_debug()),
            _ => "$end".to_owned(),
        },
        Symbol::Action(_) => unreachable!("an action is a rule here"),
    };
    for (&rule, &(state, token)) in &settlement.doubts {
        let Rule { name, place, .. } = grammar.rules[bnf.owner(rule).index()].clone();
        let prefix = automaton.prefix(state).into_iter().map(spell);
        let example =
            Vec::from_iter(prefix.chain(["•".to_owned(), spell(Symbol::Terminal(token))])).join(" ");
        let consequence = "which this kind of parser may settle otherwise than the import";
        grammar.warn(&place, format!("`{name}` has a conflict at `{example}`, {consequence}"));
    }
}

/// The first variant of a rule that the start leads to keeps its name, and the others follow it.
fn write(grammar: &mut Grammar, bnf: &Bnf, variants: &[Variant], reached: &[(VariantId, VariantId)]) {
    let (mut taken, mut names) = (grammar.taken_names(), BTreeMap::new());
    let mut by_rule = BTreeMap::<RuleId, Vec<(VariantId, VariantId)>>::new();
    for &(id, user) in reached {
        let rule = variants[id.0].rule;
        let (siblings, name) = (by_rule.entry(rule).or_default(), bnf.grammar.rule_name(rule));
        siblings.push((id, user));
        let number = siblings.len();
        names
            .insert(id, if number == 1 { name.to_owned() } else { taken.fresh(&format!("{name}_{number}")) });
    }
    let symbol = |token: TerminalId| bnf.tokens[token.index()].symbol.clone();
    let expr = |part: &Part| match part {
        Part::Token(token) => symbol(*token),
        Part::Variant(id) => Expr::Name(names[id].clone()),
        Part::Not(tokens) => Expr::Test(Box::new(Expr::choice(tokens.iter().map(symbol))), false),
    };
    for (rule, written) in bnf.grammar.rules().zip(std::mem::take(&mut grammar.rules)) {
        let Some(siblings) = by_rule.get(&rule) else {
            grammar.rules.push(written);
            continue;
        };
        let (first, mut comments) =
            (grammar.rules.len(), BTreeMap::from_iter(written.alternatives.iter().enumerate()));
        for &(id, user) in siblings {
            let mut variant = Rule::new(names[&id].clone(), written.place.clone(), Expr::NEVER);
            if grammar.rules.len() == first {
                variant.comments = written.comments.clone();
            } else {
                variant.node = Some(written.name.clone());
                variant
                    .comments
                    .before
                    .push(format!("`{}`, as yacc reads it in `{}`.", written.name, names[&user]));
            }
            variant.alternatives.extend(variants[id.0].forms.iter().map(|form| {
                Alternative {
                    operator: form.operator,
                    comments: comments
                        .remove(&form.production.alternative)
                        .map(|it| it.comments.clone())
                        .unwrap_or_default(),
                    ..Alternative::new(Expr::sequence(form.parts.iter().map(expr)))
                }
            }));
            grammar.rules.push(variant);
        }
        // What is left stands in no variant.
        for (alternative, lost) in comments {
            let production = ProductionId { rule, alternative };
            if bnf.standing(production).is_useless || bnf.body(production).iter().any(|&it| bnf.is_error(it))
            {
                grammar.rules[first].alternatives.push(lost.clone());
            } else {
                let what = format!(
                    "alternative `{}` of `{}`, which yacc never finishes without an error",
                    alternative + 1,
                    written.name
                );
                grammar.warn(&written.place, format!("left out: {what}"));
                grammar.rules[first]
                    .comments
                    .after
                    .extend(lost.comments.iter().cloned().chain([format!("Left out: {what}")]));
            }
        }
    }
}

/// A long test that stands several times becomes a hidden rule, named after what it first follows.
fn name_long_tests(grammar: &mut Grammar) {
    const MAX_TOKENS: usize = 4;
    let mut uses = BTreeMap::<Expr, Vec<(String, Place)>>::new();
    for rule in &grammar.rules {
        for pair in rule.bodies().flat_map(|body| body.items().windows(2)) {
            if let [Expr::Name(before), test @ Expr::Test(tokens, _)] = pair
                && tokens.alternatives().len() > MAX_TOKENS
            {
                uses.entry(test.clone()).or_default().push((format!("after_{before}"), rule.place.clone()));
            }
        }
    }
    let (mut taken, mut names) = (grammar.taken_names(), BTreeMap::new());
    for (test, uses) in uses.into_iter().filter(|(_, uses)| uses.len() > 1) {
        let (name, place) = (taken.fresh(&uses[0].0), uses[0].1.clone());
        names.insert(test.clone(), Rule { is_hidden: true, ..Rule::new(name, place, test) });
    }
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| names.get(&part).map_or(part, |it| Expr::Name(it.name.clone())));
    }
    grammar.rules.extend(names.into_values());
}
