//! pest's PEGs. Each pair becomes a node of the same name.
//!
//! `peg` says what a rule means where it is called, `patterns` which regular parts one token can match, `overlap` where
//! the order of a choice needs a test, and `lower` writes the rules.

mod builtins;
mod lower;
mod network;
mod overlap;
mod patterns;
mod peg;
mod read;

use super::scanner::Result;
use crate::diagnostic::Diagnostic;
use crate::import::expr::{Count, Expr};
use crate::import::limits::{Budget, too_much_growth};
use crate::import::model::{Grammar, Rule};
use crate::source::{Place, SourceFile};
use peg::{IMPLICIT, Peg};
use read::File;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub fn read(source: &Rc<SourceFile>, start: Option<&str>) -> Result<Grammar> {
    let mut file = read::read(source)?;
    if file.grammar.rules.is_empty() {
        return Ok(file.grammar);
    }
    let used: BTreeSet<String> = (file.grammar.rules.iter())
        .flat_map(|rule| rule.names().filter(|name| *name != rule.name).map(str::to_owned))
        .chain(IMPLICIT.map(str::to_owned))
        .collect();
    let start = start.map_or_else(|| likely_start(&file.grammar, &used), str::to_owned);
    file.grammar.start_at(&start, &Place::new(source, 0..0))?;
    let skips_first = starts_input(&file.grammar.rules[0].body());
    warn_of_ends(&mut file.grammar, &used);
    resolve(&mut file)?;
    let File { mut grammar, modifiers, .. } = file;
    let names = grammar.taken_names();
    let rules = std::mem::take(&mut grammar.rules);
    let roots =
        Vec::from_iter((0..rules.len()).filter(|&rule| rule == 0 || !used.contains(&rules[rule].name)));
    let peg = Peg::new(&rules, &modifiers);
    if let Some(rule) = peg.oversized_rule() {
        return Err(too_much_growth(&rule.place));
    }
    lower::lower(peg, &roots, skips_first, &names, &mut grammar);
    Ok(grammar)
}

/// Of the rules that no other uses, one with `EOI`, and then the one that reaches the most.
fn likely_start(grammar: &Grammar, used: &BTreeSet<String>) -> String {
    const MAX_CANDIDATES: usize = 100;
    let (graph, rules) = (grammar.rule_graph(), &grammar.rules);
    let has_end = |rule: &Rule| rule.names().any(|name| name == "EOI");
    let is_implicit = |rule: &Rule| IMPLICIT.contains(&&*rule.name);
    let mut candidates = Vec::from_iter((0..rules.len()).filter(|&rule| !is_implicit(&rules[rule])));
    candidates.sort_by_key(|&rule| used.contains(&rules[rule].name));
    let best = candidates.into_iter().take(MAX_CANDIDATES).min_by_key(|&index| {
        let missed = ll1_core::graph::reachable(&graph, [index]).into_iter().filter(|it| !it).count();
        (!has_end(&rules[index]) || used.contains(&rules[index].name), missed)
    });
    rules[best.unwrap_or(0)].name.clone()
}

fn starts_input(body: &Expr) -> bool {
    body.alternatives().iter().all(|it| it.items().first().is_some_and(|first| first.is_name("SOI")))
}

fn warn_of_ends(grammar: &mut Grammar, used: &BTreeSet<String>) {
    let mut warnings = Vec::new();
    let reached = ll1_core::graph::reachable(&grammar.rule_graph(), [0]);
    if !grammar.rules.iter().zip(reached).any(|(rule, is_in)| is_in && rule.names().any(|it| it == "EOI")) {
        let Rule { name, place, .. } = &grammar.rules[0];
        let message = format!(
            "`{name}` has no `EOI`, so pest ignores what follows it; here the whole input must match"
        );
        warnings.push(Diagnostic::warning(place.clone(), message));
    }
    for (index, rule) in grammar.rules.iter().enumerate() {
        let is_at_start = (index == 0 || !used.contains(&rule.name)) && starts_input(&rule.body());
        if !is_at_start && rule.names().any(|name| name == "SOI") {
            let message = format!(
                "`SOI` in `{}` holds anywhere; a pattern can start with `^`, for a line's start",
                rule.name
            );
            warnings.push(Diagnostic::warning(rule.place.clone(), message));
        }
    }
    grammar.warnings.append(&mut warnings);
}

/// Puts its meaning in place of each built-in rule.
fn resolve(File { grammar, modifiers, uses, pushed }: &mut File) -> Result<()> {
    const STACK: [&str; 5] = ["PEEK", "POP", "PEEK_ALL", "POP_ALL", "DROP"];
    let mut meanings = BTreeMap::from([("SOI".to_owned(), Expr::EMPTY)]);
    for (name, place) in uses.iter().filter(|(name, _)| !modifiers.contains_key(name)) {
        if STACK.contains(&&**name) {
            let help = "keep the stack in a `state`, with `do { … }` to change it and `until { … }` or `if { … }` to match it";
            grammar.warn(
                place,
                format!(
                    "pest's stack is left out, so `{name}` stands for whatever a `PUSH` can match; {help}"
                ),
            );
            meanings.insert(name.clone(), Expr::EMPTY);
        } else if !meanings.contains_key(name) {
            let unknown = || Diagnostic::error(place.clone(), format!("there is no rule `{name}`"));
            meanings.insert(name.clone(), builtins::builtin(name).ok_or_else(unknown)?);
        }
    }
    pushed.sort();
    pushed.dedup();
    let top = Expr::choice(pushed.drain(..).rev()).map(&mut |part| match &part {
        Expr::Name(name) => meanings.get(name).cloned().unwrap_or(part),
        _ => part,
    });
    for (name, meaning) in &mut meanings {
        match &**name {
            "PEEK" | "POP" => *meaning = top.clone(),
            "PEEK_ALL" | "POP_ALL" => *meaning = top.clone().repeat(Count::Star.greedy()),
            _ => {}
        }
    }
    let mut budget = Budget::new();
    for rule in &mut grammar.rules {
        rule.replace(&mut |part| match &part {
            Expr::Name(name) => {
                meanings.get(name).filter(|it| budget.spend(it.size())).cloned().unwrap_or(part)
            }
            _ => part,
        });
        budget.check(&rule.place)?;
    }
    Ok(())
}
