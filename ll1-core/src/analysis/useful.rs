//! Which rules derive something, and which can be reached.

use super::{Grammar, Production, ProductionId, RuleId, Symbol, graph};
use crate::light::{Collection, Gather};
use std::collections::VecDeque;
use std::prelude::rust_2024::*;

impl Grammar {
    /// The rules that derive no sentence at all.
    pub fn unproductive_rules(&self) -> Vec<RuleId> {
        self.rules_outside(&self.productive())
    }

    /// The rules that no derivation from an entry point mentions.
    pub fn unreachable_rules(&self) -> Vec<RuleId> {
        self.rules_outside(&self.reachable(&|_| true))
    }

    /// The rules that take part in no sentence: unproductive, unreachable, or reached only beside an
    /// unproductive one.
    pub fn useless_rules(&self) -> Vec<RuleId> {
        let productive = self.productive();
        let reachable = self.reachable(&|production| production.rules().all(|rule| productive[rule.index()]));
        self.rules().filter(|rule| !productive[rule.index()] || !reachable[rule.index()]).gather()
    }

    /// By rule index: whether it derives a sentence.
    pub(crate) fn productive(&self) -> Vec<bool> {
        self.grounded(&|_| true)
    }

    /// By rule index: whether it derives the empty sentence.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.grounded(&|production| {
            !production.body.iter().any(|symbol| matches!(symbol, Symbol::Terminal(_)))
        })
    }

    /// By rule index: whether an entry point leads to it through productions that are `usable`.
    pub(crate) fn reachable(&self, usable: &dyn Fn(&Production) -> bool) -> Vec<bool> {
        let mut successors = vec![Vec::new(); self.rules().len()];
        for (id, production) in self.productions().filter(|(_, production)| usable(production)) {
            successors[id.rule.index()].put_all(production.rules().map(RuleId::index));
        }
        graph::reachable(&successors, self.entries().iter().map(|entry| entry.index()))
    }

    /// By rule index: whether it has a finished derivation that takes only `usable` productions.
    fn grounded(&self, usable: &dyn Fn(&Production) -> bool) -> Vec<bool> {
        self.groundings(usable).iter().map(Option::is_some).gather()
    }

    /// By rule index: the alternative that starts such a derivation. Taking these always comes to an end.
    ///
    /// Each production counts the rules it still waits for, so the time is linear in the grammar.
    pub(crate) fn groundings(&self, usable: &dyn Fn(&Production) -> bool) -> Vec<Option<usize>> {
        let mut waiting = Vec::new();
        let mut waiters = vec![Vec::new(); self.rules().len()];
        let mut ready = VecDeque::new();
        for (id, production) in self.productions().filter(|(_, production)| usable(production)) {
            for rule in production.rules() {
                waiters[rule.index()].push(waiting.len());
            }
            let count = production.rules().count();
            waiting.push((id, count));
            if count == 0 {
                ready.push_back(id);
            }
        }
        let mut grounded = vec![None; self.rules().len()];
        while let Some(ProductionId { rule, alternative }) = ready.pop_front() {
            if grounded[rule.index()].is_some() {
                continue;
            }
            grounded[rule.index()] = Some(alternative);
            for &waiter in &waiters[rule.index()] {
                let (id, count) = &mut waiting[waiter];
                *count -= 1;
                if *count == 0 {
                    ready.push_back(*id);
                }
            }
        }
        grounded
    }

    fn rules_outside(&self, members: &[bool]) -> Vec<RuleId> {
        self.rules().filter(|rule| !members[rule.index()]).gather()
    }
}
