//! Words the problems of a rewritten scheme in terms of the productions as written.

use super::Rewritten;
use crate::compile::check::visit_outcomes;
use crate::compile::{Lowered, Problem, RewriteFailure, RoleKind};
use crate::lookahead::LookaheadTable;
use crate::{Production, ProductionId, RuleId, Sets, Symbol, TerminalSet};
use std::collections::{BTreeSet, HashMap, HashSet};

/// A scheme before and after a rewrite.
pub(in crate::compile) struct OriginMap<'a> {
    pub lowered: &'a Lowered,
    pub original_sets: &'a Sets,
    pub rewritten: &'a Rewritten,
    pub sets: &'a Sets,
    pub table: &'a LookaheadTable,
}

impl OriginMap<'_> {
    /// Copies of one production may have the same problem, which is then given once.
    pub fn as_written(&self, mut problems: Vec<Problem>) -> Vec<Problem> {
        self.drop_secondary(&mut problems);
        let live = if problems.is_empty() { HashSet::new() } else { self.live_origins() };
        let mut written: Vec<Problem> = Vec::new();
        let mut places = HashMap::new();
        for problem in problems {
            let problem = match problem {
                Problem::Conflict { rule, alternatives, terminals, .. } => {
                    Some(self.conflict(rule, &alternatives, terminals))
                }
                Problem::NeverTaken { production, winners } => self.never_taken(production, &winners, &live),
                other => Some(other),
            };
            let Some(mut problem) = problem else { continue };
            let place = *places.entry(subject(&problem)).or_insert(written.len());
            match written.get_mut(place).map(|known| (terminals_of(known), terminals_of(&mut problem))) {
                Some((Some(known), Some(more))) => known.insert_all(more),
                Some(_) => {}
                None => written.push(problem),
            }
        }
        written
    }

    /// Drops the conflicts that factoring may have left only because of another rule's problem. In
    /// `S -> A "x" | "a" "y"; A -> "a" B | "a" B`, nothing is wrong with `S`.
    fn drop_secondary(&self, problems: &mut Vec<Problem>) {
        let owner = |rule: RuleId| self.rewritten.scheme.role(rule).owner;
        let is_explained = |problem: &Problem, is_at_fault: &dyn Fn(&RuleId) -> bool| {
            let Problem::Conflict { rule, terminals, .. } = problem else { return false };
            terminals.iter().all(|token| {
                let reason = self.rewritten.reasons.get(&(owner(*rule), token));
                reason.is_some_and(|reason| reason.suspects.iter().any(is_at_fault))
            })
        };
        let primary = problems.iter().filter_map(|problem| match problem {
            Problem::Conflict { rule, .. } if !is_explained(problem, &|_| true) => Some(owner(*rule)),
            _ => None,
        });
        let at_fault: BTreeSet<RuleId> = primary.collect();
        problems.retain(|problem| !is_explained(problem, &|rule| at_fault.contains(rule)));
    }

    fn conflict(&self, rule: RuleId, alternatives: &[usize], terminals: TerminalSet) -> Problem {
        let scheme = &self.rewritten.scheme;
        let owner = scheme.role(rule).owner;
        let conflicting: Vec<&Production> =
            alternatives.iter().map(|&alternative| &scheme.grammar.alternatives(rule)[alternative]).collect();
        let Some((written, choices)) =
            self.fork(&conflicting).or_else(|| self.first_follow_origin(&conflicting, &terminals))
        else {
            return Problem::AfterRewrite { rule: owner, sides: self.sides(&conflicting), terminals };
        };
        let shared = self.shared_tokens(written, &choices);
        let still_shared = shared.intersection(&terminals);
        let is_first_token = scheme.role(rule).kind != RoleKind::Suffix && !still_shared.is_empty();
        let tokens = if is_first_token { still_shared } else { shared };
        let failure = terminals.iter().find_map(|token| self.rewritten.reasons.get(&(owner, token)));
        let failure = failure.map(|reason| reason.failure);
        let is_marked = self.rewritten.marked[owner.index()];
        let rewrite_failure = failure.or(is_marked.then_some(RewriteFailure::NoCommonPrefix));
        Problem::Conflict { rule: written, alternatives: choices, terminals: tokens, rewrite_failure }
    }

    /// The outermost rule as written where the alternatives part, if its own table has them in one cell.
    fn fork(&self, conflicting: &[&Production]) -> Option<(RuleId, Vec<usize>)> {
        let rules = conflicting.iter().flat_map(|production| &production.origins).map(|origin| origin.rule);
        // On a cycle, alternatives share tokens for a reason that the rewrite has removed.
        rules
            .filter(|rule| !self.rewritten.left_recursive.contains(rule))
            .find_map(|rule| {
                let last = |production: &&Production| {
                    production.origins.iter().rfind(|origin| origin.rule == rule).copied()
                };
                let choices: BTreeSet<usize> =
                    conflicting.iter().filter_map(last).map(|id| id.alternative).collect();
                let choices: Vec<usize> = choices.into_iter().collect();
                let is_fork = choices.len() > 1;
                (is_fork && !self.shared_tokens(rule, &choices).is_empty()).then_some((rule, choices))
            })
            .or_else(|| self.fork_on_cycle(conflicting))
    }

    /// Two seeds, or two steps from one corner, that conflict in a rule on a cycle.
    fn fork_on_cycle(&self, conflicting: &[&Production]) -> Option<(RuleId, Vec<usize>)> {
        let origins: Vec<ProductionId> = conflicting
            .iter()
            .map(|production| production.origins.first().copied())
            .collect::<Option<_>>()?;
        let rule = origins[0].rule;
        let choices: Vec<usize> =
            origins.iter().map(|id| id.alternative).collect::<BTreeSet<_>>().into_iter().collect();
        let is_seed = |id: &ProductionId| {
            let first = self.lowered.scheme.grammar.production(*id).body.first();
            id.rule == rule
                && !matches!(first, Some(Symbol::Rule(corner)) if self.rewritten.left_recursive.contains(corner))
        };
        let is_fork = choices.len() > 1 && origins.iter().all(is_seed);
        (is_fork && !self.shared_tokens(rule, &choices).is_empty()).then_some((rule, choices))
    }

    /// The FIRST/FOLLOW conflict of the original grammar that caused this one. For `S -> A b; A -> a b?`, a
    /// conflict between copies of `S` goes back to the two productions of `b?`.
    fn first_follow_origin(
        &self,
        conflicting: &[&Production],
        terminals: &TerminalSet,
    ) -> Option<(RuleId, Vec<usize>)> {
        let origins = conflicting.iter().flat_map(|production| production.origins.iter().rev());
        origins.filter(|origin| !self.rewritten.left_recursive.contains(&origin.rule)).find_map(|origin| {
            let productions = self.lowered.scheme.grammar.alternatives(origin.rule);
            let is_empty = |index: usize| self.original_sets.nullable_word(&productions[index].body);
            let others = (0..productions.len()).filter(|&other| other != origin.alternative);
            let pairs =
                others.map(|other| vec![other.min(origin.alternative), other.max(origin.alternative)]);
            let mut pairs = pairs.filter(|pair| pair.iter().any(|&index| is_empty(index)));
            let pair = pairs
                .find(|pair| !self.shared_tokens(origin.rule, pair).intersection(terminals).is_empty())?;
            Some((origin.rule, pair))
        })
    }

    fn shared_tokens(&self, rule: RuleId, alternatives: &[usize]) -> TerminalSet {
        let productions = self.lowered.scheme.grammar.alternatives(rule);
        let predict_set =
            alternatives.iter().map(|&index| self.original_sets.predict_set(rule, &productions[index].body));
        predict_set.reduce(|shared, own| shared.intersection(&own)).unwrap_or_default()
    }

    /// For each conflicting alternative, the last production as written that it takes. None if it alone ends the rule.
    fn sides(&self, conflicting: &[&Production]) -> Vec<Vec<ProductionId>> {
        let ends = |production: &&Production| self.sets.nullable_word(&production.body);
        let one_ends = conflicting.iter().copied().filter(ends).count() == 1;
        let side = |production: &&Production| {
            production.origins.last().filter(|_| !(one_ends && ends(production))).copied()
        };
        conflicting.iter().map(|production| side(production).into_iter().collect()).collect()
    }

    /// A copy may lose all its tokens while another is still taken.
    fn never_taken(
        &self,
        loser: ProductionId,
        winners: &[ProductionId],
        live: &HashSet<ProductionId>,
    ) -> Option<Problem> {
        let scheme = &self.rewritten.scheme;
        let lost = scheme.grammar.production(loser);
        let winners: Vec<&Production> = winners.iter().map(|&id| scheme.grammar.production(id)).collect();
        if lost.origins.is_empty() {
            // The ε of a `LeftRecursionTail`: the loop can never stop.
            let terminals = self.sets.follow(loser.rule).clone();
            let sides = self.sides(&[winners[0], lost]);
            return Some(Problem::AfterRewrite { rule: scheme.role(loser.rule).owner, sides, terminals });
        }
        let production = *lost.origins.iter().find(|origin| !live.contains(origin))?;
        let is_marked = |origin: &&ProductionId| self.lowered.scheme.grammar.production(**origin).preferred;
        let preferred: BTreeSet<_> =
            winners.iter().filter_map(|winner| winner.origins.iter().rfind(is_marked)).collect();
        Some(Problem::NeverTaken { production, winners: preferred.into_iter().copied().collect() })
    }

    /// The productions as written of which the table takes some copy to its end.
    fn live_origins(&self) -> HashSet<ProductionId> {
        let scheme = &self.rewritten.scheme;
        let reachable = scheme.grammar.reachable();
        let mut live = HashSet::new();
        for rule in scheme.grammar.rules().filter(|rule| reachable[rule.index()]) {
            for decision in self.table.row(rule).values() {
                visit_outcomes(decision, &mut |taken| {
                    for production in taken.iter().map(|&index| &scheme.grammar.alternatives(rule)[index]) {
                        if production.rules().all(|rule| scheme.role(rule).kind != RoleKind::Suffix) {
                            live.extend(production.origins.iter().copied());
                        }
                    }
                });
            }
        }
        live
    }
}

/// The productions that a problem is about. Only a limit has none, and there is at most one of those.
fn subject(problem: &Problem) -> Vec<Vec<ProductionId>> {
    match problem {
        Problem::Conflict { rule, alternatives, .. } => {
            alternatives.iter().map(|&alternative| vec![ProductionId { rule: *rule, alternative }]).collect()
        }
        Problem::AfterRewrite { sides, .. } => sides.clone(),
        Problem::NeverTaken { production, .. } => vec![vec![*production]],
        _ => Vec::new(),
    }
}

fn terminals_of(problem: &mut Problem) -> Option<&mut TerminalSet> {
    match problem {
        Problem::Conflict { terminals, .. } | Problem::AfterRewrite { terminals, .. } => Some(terminals),
        _ => None,
    }
}
