//! Which rules derive something, and which can be reached.

use super::{Grammar, Production, ProductionId, RuleId, Symbol, graph};
use std::collections::VecDeque;

impl Grammar {
    /// The rules that derive no sentence at all.
    pub fn unproductive_rules(&self) -> Vec<RuleId> {
        self.rules_outside(&self.productive())
    }

    /// The rules that no derivation from an entry point mentions.
    pub fn unreachable_rules(&self) -> Vec<RuleId> {
        self.rules_outside(&self.reachable())
    }

    /// The rules that take part in no sentence: unproductive, unreachable, or reached only beside an
    /// unproductive one.
    pub fn useless_rules(&self) -> Vec<RuleId> {
        let productive = self.productive();
        let reachable =
            self.reachable_through(|production| production.rules().all(|rule| productive[rule.index()]));
        self.rules().filter(|rule| !productive[rule.index()] || !reachable[rule.index()]).collect()
    }

    /// By rule index: whether it derives a sentence.
    pub(crate) fn productive(&self) -> Vec<bool> {
        self.terminates(|_| true)
    }

    /// By rule index: whether it derives the empty sentence.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        self.terminates(|production| {
            !production.body.iter().any(|symbol| matches!(symbol, Symbol::Terminal(_)))
        })
    }

    /// By rule index: whether an entry point leads to it.
    pub(crate) fn reachable(&self) -> Vec<bool> {
        self.reachable_through(|_| true)
    }

    /// The same, through productions that are `usable`.
    fn reachable_through(&self, usable: impl Fn(&Production) -> bool) -> Vec<bool> {
        let mut successors = vec![Vec::new(); self.rules().len()];
        for (id, production) in self.productions().filter(|(_, production)| usable(production)) {
            successors[id.rule.index()].extend(production.rules().map(RuleId::index));
        }
        graph::reachable(&successors, self.entries().iter().map(|entry| entry.index()))
    }

    /// By rule index: whether it has a finished derivation that takes only `usable` productions.
    fn terminates(&self, usable: impl Fn(&Production) -> bool) -> Vec<bool> {
        self.terminating_alternatives(usable).iter().map(Option::is_some).collect()
    }

    /// By rule index: the alternative that starts such a derivation. Taking these always comes to an end.
    ///
    /// Each production counts the rules it still waits for, so the time is linear in the grammar.
    pub(crate) fn terminating_alternatives(
        &self,
        usable: impl Fn(&Production) -> bool,
    ) -> Vec<Option<usize>> {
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
        let mut terminates = vec![None; self.rules().len()];
        while let Some(ProductionId { rule, alternative }) = ready.pop_front() {
            if terminates[rule.index()].is_some() {
                continue;
            }
            terminates[rule.index()] = Some(alternative);
            for &waiter in &waiters[rule.index()] {
                let (id, count) = &mut waiting[waiter];
                *count -= 1;
                if *count == 0 {
                    ready.push_back(*id);
                }
            }
        }
        terminates
    }

    fn rules_outside(&self, members: &[bool]) -> Vec<RuleId> {
        self.rules().filter(|rule| !members[rule.index()]).collect()
    }
}
