//! What every search needs to know about the scheme as written.

use super::Spot;
use crate::compile::{CompileError, ItemId, Lowered, RoleKind, Spec};
use crate::graph;
use crate::sentences::Shortest;
use crate::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId};
use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many tokens an example may have. The shortest sentence of a grammar can be exponentially long.
pub const MAX_EXAMPLE_LENGTH: usize = 200;

/// A refused grammar, with indexes that are built when first needed.
pub(super) struct Survey<'a> {
    pub spec: &'a Spec,
    pub lowered: &'a Lowered,
    pub grammar: &'a Grammar,
    pub sets: &'a Sets,
    shortest: Shortest<'a>,
    uses: OnceCell<Vec<Vec<Use>>>,
    contexts: OnceCell<Vec<Context>>,
    heights: OnceCell<Vec<usize>>,
}

/// The fewest tokens around a rule that is reached, and its use there unless it is an entry point.
type Context = Option<(Around, Option<Spot>)>;

/// A place where a symbol stands, in a rule that an entry point reaches.
#[derive(Clone, Copy)]
pub(super) struct Use {
    pub spot: Spot,
    /// The fewest tokens that the rest of the production puts around it.
    pub around: Around,
}

/// How many tokens stand before something, and how many after it. The first counts most.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Around {
    pub before: usize,
    pub after: usize,
}

impl Around {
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

impl<'a> Survey<'a> {
    pub fn new(spec: &'a Spec, refusal: &'a CompileError) -> Self {
        Self {
            spec,
            lowered: &refusal.lowered,
            grammar: &refusal.lowered.scheme.grammar,
            sets: &refusal.sets,
            shortest: Shortest::new(&refusal.lowered.scheme.grammar),
            uses: OnceCell::new(),
            contexts: OnceCell::new(),
            heights: OnceCell::new(),
        }
    }

    /// The user's rule that `rule` is, or helps.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        self.lowered.scheme.role(rule).owner
    }

    /// The group, option or list that a helper stands for.
    pub fn item_of_helper(&self, rule: RuleId) -> Option<ItemId> {
        match self.lowered.scheme.role(rule).kind {
            RoleKind::Item(item) => Some(item),
            _ => None,
        }
    }

    pub fn item_at(&self, spot: Spot) -> Option<ItemId> {
        self.lowered.item(spot.production, spot.position)
    }

    pub fn body(&self, production: ProductionId) -> &'a [Symbol] {
        &self.grammar.production(production).body
    }

    pub fn symbol(&self, spot: Spot) -> Symbol {
        self.body(spot.production)[spot.position]
    }

    pub fn before(&self, spot: Spot) -> &'a [Symbol] {
        &self.body(spot.production)[..spot.position]
    }

    pub fn after(&self, spot: Spot) -> &'a [Symbol] {
        &self.body(spot.production)[spot.position + 1..]
    }

    pub fn productions(&self, rule: RuleId) -> impl Iterator<Item = ProductionId> + Clone + use<> {
        (0..self.grammar.alternatives(rule).len()).map(move |alternative| ProductionId { rule, alternative })
    }

    /// The fewest tokens that a word derives; `usize::MAX` if that is more, or if it derives nothing.
    pub fn length(&self, word: &[Symbol]) -> usize {
        self.shortest.length_of_word(word).unwrap_or(usize::MAX)
    }

    /// Appends the shortest sentence of a word, unless the row would grow too long for an example.
    pub fn extend(&self, row: &mut Vec<TerminalId>, word: &[Symbol]) -> Option<()> {
        if row.len().saturating_add(self.length(word)) > MAX_EXAMPLE_LENGTH {
            return None;
        }
        row.extend(self.shortest.sentence_of_word(word).ok()?);
        Some(())
    }

    pub fn uses(&self, symbol: Symbol) -> &[Use] {
        self.slot(symbol).map_or(&[], |slot| &self.uses.get_or_init(|| self.find_uses())[slot])
    }

    /// The fewest tokens around a rule in a sentence.
    pub fn around(&self, rule: RuleId) -> Option<Around> {
        Some(self.contexts()[rule.index()]?.0)
    }

    /// Extends a path of uses, innermost first, from `rule` up to an entry point by the shortest way.
    pub fn climb(&self, path: &mut Vec<Spot>, mut rule: RuleId) -> Option<RuleId> {
        while let Some(spot) = self.contexts()[rule.index()]?.1 {
            path.push(spot);
            rule = spot.production.rule;
        }
        Some(rule)
    }

    /// The shortest input that leads down a path of uses, given innermost first.
    pub fn prefix(&self, path: &[Spot]) -> Option<Vec<TerminalId>> {
        let mut prefix = Vec::new();
        path.iter().rev().try_for_each(|&spot| self.extend(&mut prefix, self.before(spot)))?;
        Some(prefix)
    }

    /// Appends the shortest input that finishes each production on a path of uses.
    pub fn finish(&self, row: &mut Vec<TerminalId>, path: &[Spot]) -> Option<()> {
        path.iter().try_for_each(|&spot| self.extend(row, self.after(spot)))
    }

    /// A rule is higher than the rules that it can start with, left recursion aside. None is at 0.
    pub fn height(&self, rule: RuleId) -> usize {
        let find = || {
            let mut corners = vec![Vec::new(); self.grammar.rules().len()];
            for (id, production) in self.grammar.productions() {
                for symbol in self.sets.leading(&production.body) {
                    if let Symbol::Rule(corner) = symbol {
                        corners[id.rule.index()].push(corner.index());
                    }
                }
            }
            let mut heights = vec![0; corners.len()];
            for (index, component) in graph::components(&corners).into_iter().enumerate() {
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
                visit(symbol, Use { spot: Spot { production, position }, around: Around { before, after } });
                before = through;
            }
        }
    }

    fn contexts(&self) -> &[Context] {
        self.contexts.get_or_init(|| {
            let entries = self.grammar.entries().iter().map(|&entry| (Around::default(), entry, None));
            cheapest(self.grammar, entries.collect(), |rule, around, offers| {
                self.visit_uses(rule, &mut |symbol, found| {
                    // A production that derives nothing is no way to a sentence, however short its start.
                    let around = around.plus(found.around);
                    let before = if around.after == usize::MAX { usize::MAX } else { around.before };
                    if let Symbol::Rule(inner) = symbol {
                        offers.push((Around { before, ..around }, inner, Some(found.spot)));
                    }
                });
            })
        })
    }
}

/// By rule: the least cost at which it is reached, and the last step of that way (Dijkstra).
pub(super) fn cheapest<Cost: Ord + Copy, Step: Ord + Copy>(
    grammar: &Grammar,
    mut offers: Vec<(Cost, RuleId, Step)>,
    mut go_on: impl FnMut(RuleId, Cost, &mut Vec<(Cost, RuleId, Step)>),
) -> Vec<Option<(Cost, Step)>> {
    let mut best = vec![None; grammar.rules().len()];
    let mut queue = BinaryHeap::new();
    loop {
        while let Some(offer) = offers.pop() {
            if best[offer.1.index()].is_none() {
                queue.push(Reverse(offer));
            }
        }
        let Some(Reverse((cost, rule, step))) = queue.pop() else { return best };
        if best[rule.index()].is_none() {
            best[rule.index()] = Some((cost, step));
            go_on(rule, cost, &mut offers);
        }
    }
}
