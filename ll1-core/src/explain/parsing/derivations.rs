//! Takes two leftmost derivations of one sentence out of its chart.

use super::Chart;
use crate::compile::Gap;
use crate::explain::budget::Budget;
use crate::{ProductionId, RuleId, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet};

/// The terminals and actions of a derivation, in the order in which the parser meets them.
pub(in crate::explain) type Derivation = Vec<Symbol>;

/// A decision at which several alternatives lead to a whole parse.
pub(in crate::explain) struct Tie {
    pub rule: RuleId,
    /// How many tokens stand before it.
    pub position: usize,
    /// The winner first.
    pub alternatives: Vec<usize>,
}

/// A production that is being derived.
struct Frame {
    production: ProductionId,
    dot: usize,
    /// For each dot: the positions in the sentence that lie on a way to a whole parse.
    viable: Vec<BTreeSet<usize>>,
}

impl Chart<'_> {
    /// The derivation that wins every tie, and one that takes the runner-up at the first tie that `is_wanted`.
    pub fn two_derivations(
        &self,
        is_wanted: impl Fn(&Tie) -> bool,
        budget: &mut Budget,
    ) -> Option<(Tie, [Derivation; 2])> {
        let mut parting = None;
        let second = self.derive(budget, |tie| {
            let parts_here = parting.is_none() && is_wanted(&tie);
            if parts_here {
                parting = Some(tie);
            }
            usize::from(parts_here)
        })?;
        Some((parting?, [self.derive(budget, |_| 0)?, second]))
    }

    /// The gaps, other than spaces, that let all these derivations pass their tests, by the index of the token after.
    /// None if no gaps do.
    pub fn gaps_for(&self, derivations: &[Derivation]) -> Option<BTreeMap<usize, Gap>> {
        let mut passing = BTreeMap::<usize, Vec<Gap>>::new();
        for derivation in derivations {
            let mut position = 0;
            for &symbol in derivation {
                if self.predictor.grammar.test(symbol).is_some() {
                    let own = Vec::from_iter(self.passing_gaps(symbol, position));
                    passing.entry(position).or_insert(own.clone()).retain(|gap| own.contains(gap));
                }
                position += usize::from(matches!(symbol, Symbol::Terminal(it) if it != TerminalId::END));
            }
        }
        let mut gaps: BTreeMap<_, _> =
            passing.into_iter().map(|(at, all)| Some((at, *all.first()?))).collect::<Option<_>>()?;
        gaps.retain(|at, gap| *gap != Gap::Space && (1..self.sentence.tokens.len()).contains(at));
        Some(gaps)
    }

    /// `choose` gives the rank of the alternative to take at each tie.
    pub fn derive(&self, budget: &mut Budget, mut choose: impl FnMut(Tie) -> usize) -> Option<Derivation> {
        let (mut derivation, mut frames, mut position) = (Vec::new(), Vec::<Frame>::new(), 0);
        let (mut symbol, mut ends) =
            (Symbol::Rule(self.sentence.entry), BTreeSet::from([self.sentence.tokens.len()]));
        loop {
            if let Symbol::Rule(rule) = symbol {
                let mut options = self.viable_frames(rule, position, &ends);
                // `A -> A | a` has endless derivations: one round of the cycle is enough.
                let same_start = frames.iter().rev().take_while(|outer| outer.viable[0].contains(&position));
                for outer in same_start {
                    budget.spend(1)?;
                    options.retain(|one| one.production != outer.production || one.viable != outer.viable);
                }
                let alternatives: Vec<usize> = options.iter().map(|one| one.production.alternative).collect();
                let rank =
                    if alternatives.len() > 1 { choose(Tie { rule, position, alternatives }) } else { 0 };
                frames.push(options.into_iter().nth(rank)?);
            } else {
                derivation.push(symbol);
                position = *self.ends(symbol, position).first()?;
            }
            budget.spend(1)?;
            (symbol, ends) = loop {
                let Some(frame) = frames.last_mut() else { return Some(derivation) };
                let Some(&next) = self.predictor.grammar.production(frame.production).body.get(frame.dot)
                else {
                    frames.pop();
                    continue;
                };
                frame.dot += 1;
                break (next, frame.viable[frame.dot].clone());
            };
        }
    }

    /// The productions of `rule` that can match from `start` to one of `ends`.
    fn viable_frames(&self, rule: RuleId, start: usize, ends: &BTreeSet<usize>) -> Vec<Frame> {
        let frame = |alternative| {
            let production = ProductionId { rule, alternative };
            let body = &self.predictor.grammar.production(production).body;
            let mut viable = vec![BTreeSet::from([start])];
            for (dot, &symbol) in body.iter().enumerate() {
                viable.push(viable[dot].iter().flat_map(|&from| self.ends(symbol, from)).collect());
            }
            viable[body.len()].retain(|end| ends.contains(end));
            for (dot, &symbol) in body.iter().enumerate().rev() {
                let (earlier, later) = viable.split_at_mut(dot + 1);
                earlier[dot].retain(|&from| self.ends(symbol, from).iter().any(|to| later[0].contains(to)));
            }
            (!viable[0].is_empty()).then_some(Frame { production, dot: 0, viable })
        };
        self.predictor.alternatives(rule, self.token(start)).into_iter().filter_map(frame).collect()
    }
}
