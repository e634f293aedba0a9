//! FOLLOWLAST of a rule: the tokens with which it may go on where it could also end.
//!
//! `("," X)*` has `,` in it. If what follows a rule can start with such a token, as `","?` does,
//! the rule cannot decide alone, and has to be factored together with what follows.

use crate::analysis::sets::solve;
use crate::compile::{RoleKind, Scheme};
use crate::{ProductionId, RuleId, Sets, Symbol, TerminalSet};

/// By rule index, counting only the decisions of rules that `counts`, and none that `#[prefer]` settles.
pub(super) fn follow_last(scheme: &Scheme, sets: &Sets, counts: &dyn Fn(RuleId) -> bool) -> Vec<TerminalSet> {
    let grammar = &scheme.grammar;
    let mut own = vec![TerminalSet::new(); grammar.rules().len()];
    let mut includes = vec![Vec::new(); own.len()];
    for rule in grammar.rules() {
        // Operators are never taken apart from the right.
        if matches!(scheme.role(rule).kind, RoleKind::Operand | RoleKind::Tail) {
            continue;
        }
        let productions = grammar.alternatives(rule);
        let ending = productions.iter().position(|production| sets.nullable_word(&production.body));
        let is_undecided = counts(rule) && ending.is_some_and(|ending| !productions[ending].preferred);
        for (alternative, production) in productions.iter().enumerate() {
            if is_undecided && Some(alternative) != ending && !production.preferred {
                let first = sets.first_of_word(&production.body);
                own[rule.index()]
                    .insert_all(&scheme.without_excluded(ProductionId { rule, alternative }, first));
            }
            for symbol in production.symbols().rev() {
                let Symbol::Rule(last) = symbol else { break };
                includes[rule.index()].push(last.index());
                if !sets.nullable(last) {
                    break;
                }
            }
        }
    }
    solve(own, &includes)
}
