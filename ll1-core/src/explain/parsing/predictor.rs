//! Which productions the parser may take on a token, once `#[prefer]` has had its say.

use crate::compile::{CompileError, Compiled, OpenCells, Scheme, Spec};
use crate::{Grammar, RuleId, Sets, TerminalId, TerminalSet};
use std::cell::OnceCell;

/// An LL(1) table in which a conflict allows each of its productions. Lookahead beyond one token only
/// drops productions that would fail anyway, so it plays no part.
pub(in crate::explain) struct Predictor<'a> {
    pub scheme: &'a Scheme,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    /// By the user's rule: whether a `#[prefer]` in it rules the other productions out.
    commits: Vec<bool>,
    open: Option<&'a OpenCells>,
    rows: Vec<OnceCell<Vec<Prediction>>>,
}

/// The predict set of a production, in two parts. A token is in both if that depends on the gap before it.
#[derive(Clone, Default)]
pub(in crate::explain) struct Prediction {
    pub taken: TerminalSet,
    /// The tokens that a preferred production takes from it.
    pub overruled: TerminalSet,
}

impl<'a> Predictor<'a> {
    fn new(scheme: &'a Scheme, sets: &'a Sets, commits: Vec<bool>) -> Self {
        let rows = scheme.grammar.rules().map(|_| OnceCell::new()).collect();
        Self { scheme, grammar: &scheme.grammar, sets, commits, open: None, rows }
    }

    /// Allows every derivation, whatever is preferred.
    pub fn unrestricted(scheme: &'a Scheme, sets: &'a Sets) -> Self {
        Self::new(scheme, sets, vec![false; scheme.roles.len()])
    }

    pub fn of_compiled(spec: &Spec, compiled: &'a Compiled) -> Self {
        let commits = spec.rules.iter().map(|rule| !rule.any_lookahead).collect();
        Self { open: Some(&compiled.open), ..Self::new(&compiled.scheme, &compiled.sets, commits) }
    }

    pub fn of_error(spec: &Spec, error: &'a CompileError) -> Self {
        let rewritten = error.rewritten.as_deref();
        let (scheme, sets) =
            rewritten.map_or((&error.lowered.scheme, &error.sets), |both| (&both.0, &both.1));
        // A rule that is yet to be rewritten will decide later than it does now.
        let commits =
            spec.rules.iter().map(|rule| !rule.any_lookahead && (rewritten.is_some() || !rule.rewrite));
        Self::new(scheme, sets, commits.collect())
    }

    /// The same, as if one of the user's rules had no `#[prefer]`.
    pub fn ignoring_preferences_of(&self, owner: RuleId) -> Self {
        let mut commits = self.commits.clone();
        commits[owner.index()] = false;
        Self::new(self.scheme, self.sets, commits)
    }

    pub fn owner(&self, rule: RuleId) -> RuleId {
        self.scheme.role(rule).owner
    }

    /// By alternative.
    pub fn row(&self, rule: RuleId) -> &[Prediction] {
        self.rows[rule.index()].get_or_init(|| {
            let productions = self.grammar.alternatives(rule);
            let mut row = vec![Prediction::default(); productions.len()];
            for &gap in self.sets.gaps() {
                let claims = self.scheme.predict_sets_after(gap, self.sets, rule);
                let mut preferred = TerminalSet::new();
                if self.commits[self.owner(rule).index()] {
                    for (_, claimed) in productions.iter().zip(&claims).filter(|(it, _)| it.preferred) {
                        preferred.insert_all(claimed);
                    }
                }
                for ((production, claimed), prediction) in productions.iter().zip(claims).zip(&mut row) {
                    let overruled = if production.preferred {
                        TerminalSet::new()
                    } else {
                        claimed.intersection(&preferred)
                    };
                    prediction.taken.insert_all(&claimed.without(&overruled));
                    prediction.overruled.insert_all(&overruled);
                }
            }
            row
        })
    }

    /// The alternatives that may be taken on a token, with the winner of a tie first.
    pub fn alternatives(&self, rule: RuleId, token: TerminalId) -> Vec<usize> {
        let open = self.open.and_then(|open| open.row(rule)?.get(&token)).map_or(&[][..], Vec::as_slice);
        let row = self.row(rule);
        let others =
            (0..row.len()).filter(|other| row[*other].taken.contains(token) && !open.contains(other));
        open.iter().copied().chain(others).collect()
    }

    /// The reachable rules in which `#[prefer]` takes a token from some production.
    pub fn overruling_rules(&self) -> Vec<RuleId> {
        let has_preference = |&rule: &RuleId| self.grammar.alternatives(rule).iter().any(|one| one.preferred);
        let mut rules: Vec<RuleId> = self.grammar.rules().filter(has_preference).collect();
        rules.retain(|&rule| self.row(rule).iter().any(|prediction| !prediction.overruled.is_empty()));
        if !rules.is_empty() {
            let reachable = self.grammar.reachable();
            rules.retain(|rule| reachable[rule.index()]);
        }
        rules
    }
}
