//! Lower, rewrite where asked, decide, and check.

use super::check::Checker;
use super::transform::{OriginMap, Rewritten, rewrite};
use super::{
    CompileError, Compiled, Detours, Lowered, OpenCells, Problem, Scheme, Spec, ValidSets, lower, size, soft,
};
use crate::lookahead::LookaheadTable;
use crate::{RuleId, Sets};

/// Settles every decision of a grammar, or tells why that cannot be done.
///
/// `#[rewrite]` comes first. `#[prefer]` then decides what it can at the next token, and `#[lookahead]`
/// is for what remains.
pub fn compile(spec: &Spec) -> Result<Compiled, Box<CompileError>> {
    let lowered = lower(spec);
    let grammar = &lowered.scheme.grammar;
    if let Err(cause) = size::check_symbols(grammar) {
        let (sets, problems) =
            (Sets::blank(grammar), vec![Problem::TooLarge { rule: grammar.start(), cause }]);
        return Err(Box::new(CompileError { lowered, sets, rewritten: None, problems }));
    }
    let sets = Sets::new(grammar);
    let mut checker = Checker::new(&lowered.scheme, &sets);
    checker.check_form(spec);
    let is_asked = checker.problems.is_empty() && spec.rules.iter().any(|rule| rule.rewrite);
    let (problems, rewritten) = match is_asked.then(|| rewrite(spec, &lowered, &sets)) {
        Some(rewritten) if rewritten.cycles_left.is_empty() => {
            match compile_rewritten(spec, &lowered, &sets, rewritten) {
                Ok(compiled) => return Ok(compiled),
                Err((problems, rewritten)) => (problems, Some(rewritten)),
            }
        }
        stopped => {
            let table = checker.check_decisions(spec);
            let mut problems = checker.problems;
            if problems.is_empty() {
                return Ok(finish(spec, lowered.scheme, sets.clone(), sets, table));
            }
            problems.retain_mut(|problem| is_certain(problem, spec, &lowered.scheme, stopped.as_ref()));
            (problems, None)
        }
    };
    Err(Box::new(CompileError { lowered, sets, rewritten, problems }))
}

/// The problems that a rewrite leaves, and the rewritten grammar that has them.
type Leftovers = (Vec<Problem>, Box<(Scheme, Sets)>);

fn compile_rewritten(
    spec: &Spec,
    lowered: &Lowered,
    original_sets: &Sets,
    rewritten: Rewritten,
) -> Result<Compiled, Leftovers> {
    let sets = Sets::new(&rewritten.scheme.grammar);
    let mut checker = Checker::new(&rewritten.scheme, &sets);
    let table = checker.check_decisions(spec);
    let origins = OriginMap { lowered, original_sets, rewritten: &rewritten, sets: &sets, table: &table };
    let problems = origins.as_written(checker.problems);
    if problems.is_empty() {
        return Ok(finish(spec, rewritten.scheme, sets, original_sets.clone(), table));
    }
    // Failed attempts only estimate the problems: one conflict can fail in each round, or be left to `#[prefer]`.
    match rewritten.runner_up.map(|other| compile_rewritten(spec, lowered, original_sets, *other)) {
        Some(Ok(compiled)) => Ok(compiled),
        Some(Err(fewer)) if fewer.0.len() < problems.len() => Err(fewer),
        _ => Err((problems, Box::new((rewritten.scheme, sets)))),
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
        Problem::LeftRecursion { rules, rewrite_failure, .. } => {
            *rewrite_failure = stopped.and_then(|stopped| *stopped.cycles_left.get(&rules[0])?);
            rewrite_failure.is_some() || !rules.iter().any(|&rule| is_marked(rule))
        }
        Problem::Conflict { rule, .. } => !is_marked(*rule),
        Problem::NeverTaken { production, .. } => !is_marked(production.rule),
        _ => true,
    }
}

fn finish(
    spec: &Spec,
    mut scheme: Scheme,
    mut sets: Sets,
    original_sets: Sets,
    mut table: LookaheadTable,
) -> Compiled {
    if soft::separate_valid_sets(spec, &mut scheme, &sets, &mut table) {
        sets = Sets::new(&scheme.grammar);
    }
    let open = OpenCells::take(spec, &scheme, &sets, &mut table);
    // Only rules that nothing reaches still have any.
    table.drop_conflicts();
    let (valid_sets, detours) = (ValidSets::new(spec, &scheme, &sets, &table), Detours::new(&scheme));
    Compiled { scheme, sets, original_sets, table, open, valid_sets, detours }
}
