//! Finds out whether `#[prefer]` costs a sentence, in a grammar that may have other conflicts.

use crate::explain::analysis::Analysis;
use crate::{ProductionId, RuleId, Symbol, TerminalId};
use std::collections::BTreeSet;

const MAX_STEPS: usize = 1000;

/// How many symbols one way may still expect. Left recursion can pile them up without a token.
const MAX_PENDING: usize = 64;

/// Whether it is certain that no way to parse `sentence` is left once `winners` are preferred too.
pub(super) fn rejects(
    analysis: &Analysis,
    winners: &[ProductionId],
    entry: RuleId,
    sentence: &[TerminalId],
) -> bool {
    let sets = analysis.sets;
    // Each way: how many tokens it has read, and what it still expects, last symbol first.
    let mut ways = vec![(0, vec![Symbol::Rule(entry)])];
    let mut forks = BTreeSet::new();
    for _ in 0..MAX_STEPS {
        let Some((read, mut stack)) = ways.pop() else { return true };
        let next = sentence.get(read).copied().unwrap_or(TerminalId::END);
        match stack.pop() {
            None if next == TerminalId::END => return false,
            Some(_) if stack.len() > MAX_PENDING => return false,
            Some(Symbol::Terminal(terminal)) if terminal == next => ways.push((read + 1, stack)),
            Some(Symbol::Rule(rule)) => {
                let fits = |&id: &ProductionId| sets.predict_set(rule, analysis.body(id)).contains(next);
                let wins =
                    |id: &ProductionId| winners.contains(id) || analysis.grammar.production(*id).preferred;
                let mut fitting: Vec<ProductionId> = analysis.productions(rule).filter(fits).collect();
                // A rewritten rule decides later than the rule as written, so nothing is ruled out there.
                if fitting.iter().any(wins) && !analysis.spec.rules[analysis.owner(rule).index()].rewrite {
                    fitting.retain(wins);
                }
                // Left recursion would fork for ever, each time with more still to match.
                if fitting.len() > 1
                    && (analysis.length(&stack) > sentence.len() - read
                        || !forks.insert((read, rule, stack.clone())))
                {
                    continue;
                }
                for id in fitting {
                    let body = analysis.grammar.production(id).symbols().rev();
                    ways.push((read, stack.iter().copied().chain(body).collect()));
                }
            }
            _ => {}
        }
    }
    false
}
