//! Lower, rewrite where asked, decide, and check.

use super::check::Checker;
use super::rewrite::{Residue, Rewritten, rewrite};
use super::{Compiled, Lowered, Modes, Problem, Refusal, Scheme, Spec, lower, size};
use crate::lookahead::LookaheadTable;
use crate::{RuleId, Sets};
use std::prelude::rust_2024::*;

/// Settles every decision of a grammar, or tells why that cannot be done.
///
/// `#[rewrite]` comes first. `#[prefer]` then decides what it can at the next token, and `#[lookahead]`
/// is for what remains.
pub fn compile(spec: &Spec) -> Result<Compiled, Box<Refusal>> {
    let lowered = lower(spec);
    let grammar = &lowered.scheme.grammar;
    if let Err(cause) = size::check_symbols(grammar) {
        let (sets, problems) =
            (Sets::blank(grammar), vec![Problem::TooLarge { rule: grammar.start(), cause }]);
        return Err(Box::new(Refusal { lowered, sets, problems }));
    }
    let sets = Sets::new(grammar);
    let mut checker = Checker::new(&lowered.scheme, &sets);
    checker.check_form(spec);
    let is_asked = checker.problems.is_empty() && spec.rules.iter().any(|rule| rule.rewrite);
    let problems = match is_asked.then(|| rewrite(spec, &lowered, &sets)) {
        Some(rewritten) if rewritten.cycles_left.is_empty() => {
            match compile_rewritten(spec, &lowered, &sets, rewritten) {
                Ok(compiled) => return Ok(compiled),
                Err(problems) => problems,
            }
        }
        stopped => {
            let table = checker.check_decisions(spec);
            let mut problems = checker.problems;
            if problems.is_empty() {
                return Ok(finish(spec, lowered.scheme, sets.clone(), sets, table));
            }
            problems.retain_mut(|problem| is_certain(problem, spec, &lowered.scheme, stopped.as_ref()));
            problems
        }
    };
    Err(Box::new(Refusal { lowered, sets, problems }))
}

fn compile_rewritten(
    spec: &Spec,
    lowered: &Lowered,
    written_sets: &Sets,
    rewritten: Rewritten,
) -> Result<Compiled, Vec<Problem>> {
    let sets = Sets::new(&rewritten.scheme.grammar);
    let mut checker = Checker::new(&rewritten.scheme, &sets);
    let table = checker.check_decisions(spec);
    let residue = Residue { lowered, written_sets, rewritten: &rewritten, sets: &sets, table: &table };
    let problems = residue.as_written(checker.problems);
    if problems.is_empty() {
        Ok(finish(spec, rewritten.scheme, sets, written_sets.clone(), table))
    } else {
        Err(problems)
    }
}

/// Whether a problem would still be there after a rewrite that could not start, or that `stopped` at left
/// recursion. Adds the reason to those that it stopped at.
fn is_certain(problem: &mut Problem, spec: &Spec, scheme: &Scheme, stopped: Option<&Rewritten>) -> bool {
    let is_marked = |rule: RuleId| {
        let owner = scheme.role(rule).owner.index();
        stopped.map_or(spec.rules[owner].rewrite, |stopped| stopped.marked[owner])
    };
    match problem {
        Problem::LeftRecursion { rules, gave_up, .. } => {
            *gave_up = stopped.and_then(|stopped| *stopped.cycles_left.get(&rules[0])?);
            gave_up.is_some() || !rules.iter().any(|&rule| is_marked(rule))
        }
        Problem::Conflict { rule, .. } => !is_marked(*rule),
        Problem::NeverTaken { production, .. } => !is_marked(production.rule),
        _ => true,
    }
}

fn finish(
    spec: &Spec,
    scheme: Scheme,
    sets: Sets,
    written_sets: Sets,
    mut table: LookaheadTable,
) -> Compiled {
    // Only rules that nothing reaches still have any.
    table.drop_conflicts();
    let modes = Modes::new(spec, &scheme.grammar, &sets, &table);
    Compiled { scheme, sets, written_sets, table, modes }
}
