//! What every search needs to know about a grammar: where each symbol occurs, and in how short a sentence.

use super::Occurrence;
use super::dijkstra::shortest_paths;
use crate::graph;
use crate::sentences::Shortest;
use crate::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalSet};
use std::cell::OnceCell;

/// A grammar, with indexes that are built when first needed.
pub(super) struct GrammarIndex<'a> {
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    pub shortest: Shortest<'a>,
    rank: fn(ContextLength) -> usize,
    uses: OnceCell<Vec<Vec<Use>>>,
    contexts: OnceCell<Vec<Context>>,
    heights: OnceCell<Vec<usize>>,
}

/// The fewest tokens around a rule that is reached, and its use there unless it is an entry point.
type Context = Option<(ContextLength, Option<Occurrence>)>;

/// A place where a symbol stands, in a rule that an entry point reaches.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub occurrence: Occurrence,
    /// The fewest tokens that the rest of the production puts around it.
    pub around: ContextLength,
}

/// How many tokens stand before something, and how many after it. They are compared in that order.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ContextLength {
    pub before: usize,
    pub after: usize,
}

impl ContextLength {
    pub fn plus(self, other: Self) -> Self {
        Self {
            before: self.before.saturating_add(other.before),
            after: self.after.saturating_add(other.after),
        }
    }

    pub fn total(self) -> usize {
        self.before.saturating_add(self.after)
    }
}

impl<'a> GrammarIndex<'a> {
    /// The shortest context of a rule is the one with the fewest tokens before it, where a reader looks first.
    pub fn new(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self::with(Shortest::new(grammar), |around| around.before, grammar, sets)
    }

    /// The shortest context of a rule is the one with the fewest tokens in all.
    pub fn by_total_length(grammar: &'a Grammar, sets: &'a Sets) -> Self {
        Self { rank: ContextLength::total, ..Self::new(grammar, sets) }
    }

    /// The same, for sentences that do without these terminals where they can.
    pub fn avoiding(grammar: &'a Grammar, sets: &'a Sets, avoided: TerminalSet) -> Self {
        Self::with(Shortest::avoiding(grammar, avoided), ContextLength::total, grammar, sets)
    }

    fn with(
        shortest: Shortest<'a>,
        rank: fn(ContextLength) -> usize,
        grammar: &'a Grammar,
        sets: &'a Sets,
    ) -> Self {
        let (uses, contexts, heights) = Default::default();
        Self { grammar, sets, shortest, rank, uses, contexts, heights }
    }

    pub fn body(&self, production: ProductionId) -> &'a [Symbol] {
        &self.grammar.production(production).body
    }

    pub fn symbol(&self, occurrence: Occurrence) -> Symbol {
        self.body(occurrence.production)[occurrence.position]
    }

    pub fn before(&self, occurrence: Occurrence) -> &'a [Symbol] {
        &self.body(occurrence.production)[..occurrence.position]
    }

    pub fn after(&self, occurrence: Occurrence) -> &'a [Symbol] {
        &self.body(occurrence.production)[occurrence.position + 1..]
    }

    /// The terminals and rules after an occurrence, the next one last.
    pub fn stack_after(&self, occurrence: Occurrence) -> Vec<Symbol> {
        let symbols = self.after(occurrence).iter().rev().copied();
        symbols.filter(|symbol| !matches!(symbol, Symbol::Action(_))).collect()
    }

    pub fn productions(&self, rule: RuleId) -> impl Iterator<Item = ProductionId> + Clone + use<> {
        (0..self.grammar.alternatives(rule).len()).map(move |alternative| ProductionId { rule, alternative })
    }

    /// The fewest tokens that a word derives; `usize::MAX` if that is more, or if it derives nothing.
    pub fn length(&self, word: &[Symbol]) -> usize {
        self.shortest.length_of_word(word).unwrap_or(usize::MAX)
    }

    pub fn uses(&self, symbol: Symbol) -> &[Use] {
        self.slot(symbol).map_or(&[], |slot| &self.uses.get_or_init(|| self.find_uses())[slot])
    }

    /// The fewest tokens around a rule in a sentence.
    pub fn around(&self, rule: RuleId) -> Option<ContextLength> {
        Some(self.contexts()[rule.index()]?.0)
    }

    /// The use of a reachable rule that has the fewest tokens around it; `Some(None)` for an entry point.
    pub fn shortest_use(&self, rule: RuleId) -> Option<Option<Occurrence>> {
        Some(self.contexts()[rule.index()]?.1)
    }

    /// A rule is higher than the rules that it can start with, left recursion aside. None is at 0.
    pub fn height(&self, rule: RuleId) -> usize {
        let find = || {
            let mut heights = vec![0; self.grammar.rules().len()];
            let components = graph::components(&self.sets.left_corners(self.grammar));
            for (index, component) in components.into_iter().enumerate() {
                for member in component {
                    heights[member] = index + 1;
                }
            }
            heights
        };
        self.heights.get_or_init(find)[rule.index()]
    }

    fn slot(&self, symbol: Symbol) -> Option<usize> {
        match symbol {
            Symbol::Rule(rule) => Some(rule.index()),
            Symbol::Terminal(terminal) => Some(self.grammar.rules().len() + terminal.index()),
            Symbol::Action(_) => None,
        }
    }

    fn find_uses(&self) -> Vec<Vec<Use>> {
        let mut uses = vec![Vec::new(); self.grammar.rules().len() + self.grammar.terminals().len()];
        let reachable = self.grammar.reachable();
        for rule in self.grammar.rules().filter(|rule| reachable[rule.index()]) {
            self.visit_uses(rule, &mut |symbol, found| {
                if let Some(slot) = self.slot(symbol) {
                    uses[slot].push(found);
                }
            });
        }
        uses
    }

    fn visit_uses(&self, rule: RuleId, visit: &mut dyn FnMut(Symbol, Use)) {
        for production in self.productions(rule) {
            let body = self.body(production);
            let (whole, mut before) = (self.length(body), 0usize);
            for (position, &symbol) in body.iter().enumerate() {
                let through = before.saturating_add(self.length(&[symbol]));
                let after = if whole == usize::MAX { whole } else { whole - through };
                visit(
                    symbol,
                    Use {
                        occurrence: Occurrence { production, position },
                        around: ContextLength { before, after },
                    },
                );
                before = through;
            }
        }
    }

    fn contexts(&self) -> &[Context] {
        self.contexts.get_or_init(|| {
            let entries = self.grammar.entries().iter().map(|&entry| (Default::default(), entry, None));
            let best = shortest_paths(self.grammar, entries.collect(), |rule, (_, around), offers| {
                self.visit_uses(rule, &mut |symbol, found| {
                    // A production that derives nothing is no way to a sentence, however short its start.
                    let around = found.around.plus(around);
                    let rank = if around.after == usize::MAX { usize::MAX } else { (self.rank)(around) };
                    if let Symbol::Rule(inner) = symbol {
                        offers.push(((rank, around), inner, Some(found.occurrence)));
                    }
                });
            });
            best.into_iter().map(|found| found.map(|((_, around), step)| (around, step))).collect()
        })
    }
}
