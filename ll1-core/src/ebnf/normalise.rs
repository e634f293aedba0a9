//! Removes what no attribute can take: loops over what can be empty, hidden left recursion and unit cycles.
//!
//! With `N'` for the ε-free variant of `N`, the loop `N*` becomes `N'*`, and `A -> N A x` becomes
//! `A -> N' A x | A x`. Left recursion is left only at the very start of alternatives that take text after it.

use super::choice::{Count, Repetition, branches, concat, inline, repeat, repeated};
use super::epsilon_free::{EpsilonFree, Rewritten, TooLarge};
use super::items::{self, Sequence};
use super::unit_cycles;
use crate::compile::{Alternative, Fixity, Item, ItemKind};
use crate::{RuleId, graph};
use std::collections::BTreeSet;
use std::slice;

/// Rewrites the rules that it is asked to, and the ε-free variants that those need.
pub struct Normaliser {
    grammar: EpsilonFree,
    /// Rules that can start with each other have the same number.
    components: Vec<usize>,
    normalised: BTreeSet<RuleId>,
    /// Whether to write a list that starts with left recursion as `X X*`. A rule that builds a value opens the list
    /// before its first element, which hides the recursion from `#[rewrite]`.
    pub unrolls_lists: bool,
}

impl Normaliser {
    /// Takes the alternatives of each rule, with no separated list in them. It may copy `limit` items.
    pub fn new(rules: Vec<Vec<Alternative>>, limit: usize) -> Self {
        let grammar = EpsilonFree::new(rules, limit);
        let components = graph::component_indices(&left_corners(&grammar));
        Self { grammar, components, normalised: BTreeSet::new(), unrolls_lists: false }
    }

    /// Uses a rule of the grammar as the ε-free variant of another, in place of a new one.
    pub fn reuse_variant(&mut self, rule: RuleId, variant: RuleId) {
        self.grammar.variants.insert(rule, variant);
    }

    /// Normalises a rule. An alternative may become several, which all have its id and attributes.
    pub fn normalise(&mut self, rule: RuleId) {
        self.normalised.insert(rule);
        let mut alternatives = Vec::new();
        for written in std::mem::take(&mut self.grammar.rules[rule.index()]) {
            let sequence = self.with_non_empty_bodies(&written.items, rule);
            let exposed = self.expose(&sequence, rule);
            let choice: Vec<_> = exposed.iter().flat_map(|one| self.without_empty_round(one, rule)).collect();
            if choice == branches(&written.items) {
                alternatives.push(written);
            } else {
                alternatives.extend(choice.into_iter().map(|items| with_items(&written, items, rule)));
            }
        }
        self.grammar.rules[rule.index()] = alternatives;
    }

    /// Defines the variants, and removes each unit cycle through one of them or through a normalised rule.
    pub fn finish(mut self) -> Result<Rewritten, TooLarge> {
        let mut removed = Vec::new();
        loop {
            self.define_variants();
            let mut cycles = unit_cycles::find(&self.grammar);
            cycles.retain(|cycle| cycle.iter().any(|rule| self.normalised.contains(rule)));
            if cycles.is_empty() || !self.grammar.spend(&[]) {
                return self.grammar.finish(removed);
            }
            for cycle in cycles {
                let replacements = unit_cycles::remove(&mut self.grammar, &cycle);
                // The variants are made from the members as they were.
                self.define_variants();
                for (member, alternatives) in cycle.iter().zip(replacements) {
                    self.grammar.rules[member.index()] = alternatives;
                }
                removed.push(cycle[0]);
            }
        }
    }

    fn define_variants(&mut self) {
        while let Some(variant) = self.grammar.define_next_variant() {
            self.normalise(variant);
        }
    }

    /// The same as a sequence of `rule`, with no option or list whose body can be empty.
    pub fn with_non_empty_bodies(&mut self, sequence: &[Item], rule: RuleId) -> Sequence {
        let mut result = Vec::new();
        for mut item in sequence.iter().cloned() {
            if let ItemKind::Group(alternatives) = &mut item.kind {
                for inner in alternatives {
                    inner.items = self.with_non_empty_bodies(&inner.items, rule);
                }
            }
            let Some((body, repetition)) = repeated(&item) else {
                result.push(item);
                continue;
            };
            let body = self.with_non_empty_bodies(body, rule);
            result.extend(inline(self.repeat_non_empty(&body, repetition, rule)));
        }
        result
    }

    /// `(a?)?` is `a?`, and `(a? b?)*` is `(a b? | b)*`.
    fn repeat_non_empty(&mut self, body: &[Item], repetition: Repetition, rule: RuleId) -> Vec<Sequence> {
        let is_nullable = self.grammar.emptiness.is_nullable(body);
        match repetition.count {
            _ if !self.grammar.emptiness.is_empty_at_end(body) => repeat(branches(body), repetition),
            Count::Optional if !is_nullable => repeat(branches(body), repetition),
            // In `A -> B A?`, it may be this very option that lets `A` be empty.
            Count::Optional if self.leads_back(body, rule) => {
                repeat(self.grammar.non_empty(body), repetition)
            }
            Count::Optional => branches(body),
            Count::Plus if !is_nullable => {
                [repeat(self.grammar.non_empty(body), repetition), self.grammar.emptiness.empty_part(body)]
                    .concat()
            }
            _ => repeat(self.grammar.non_empty(body), Repetition { count: Count::Star, ..repetition }),
        }
    }

    /// Whether a sequence can start with a rule that can start with `rule`.
    fn leads_back(&self, sequence: &[Item], rule: RuleId) -> bool {
        let component = |rule| self.components[self.grammar.source(rule).index()];
        let mut found = false;
        self.grammar
            .emptiness
            .visit_left_corners(sequence, &mut |it| found |= component(it) == component(rule));
        found
    }

    /// Brings left recursion to the front: in `A -> b? A c`, gives `b A c | A c`.
    fn expose(&mut self, mut sequence: &[Item], rule: RuleId) -> Vec<Sequence> {
        if !self.leads_back(sequence, rule) {
            return branches(sequence);
        }
        let mut choice = Vec::new();
        while let Some((first, rest)) = sequence.split_first()
            && self.grammar.spend(sequence)
        {
            let exposed = self.expose_item(first, rule);
            let first = slice::from_ref(first);
            if !self.grammar.emptiness.is_empty_at_end(first) || !self.leads_back(rest, rule) {
                choice.extend(concat(exposed, vec![rest.to_vec()]));
                break;
            }
            let with_text = exposed.iter().flat_map(|one| self.grammar.non_empty(one)).collect();
            choice.extend(concat(with_text, vec![rest.to_vec()]));
            if !self.grammar.emptiness.is_nullable(first) {
                // After `EOF`, the rest can only be empty.
                choice.extend(self.grammar.emptiness.empty_part(sequence));
                break;
            }
            sequence = rest;
        }
        choice
    }

    fn expose_item(&mut self, item: &Item, rule: RuleId) -> Vec<Sequence> {
        if let Some((body, repetition)) = repeated(item) {
            let exposed = self.expose(body, rule);
            if !self.unrolls_lists || repetition.count == Count::Optional || !self.leads_back(body, rule) {
                return repeat(exposed, repetition);
            }
            let more = repeat(branches(body), Repetition { count: Count::Star, ..repetition });
            return concat(exposed, more)
                .into_iter()
                .chain((repetition.count == Count::Star).then(Vec::new))
                .collect();
        }
        let ItemKind::Group(inner) = &item.kind else { return vec![vec![item.clone()]] };
        let mut alternatives = Vec::new();
        for one in inner {
            alternatives
                .extend(self.expose(&one.items, rule).into_iter().map(|it| with_items(one, it, rule)));
        }
        if alternatives.is_empty() {
            return Vec::new();
        }
        branches(&[Item { id: item.id, kind: ItemKind::Group(alternatives) }])
    }

    /// In `A -> A b?`, gives `A b`. That spares the rule the larger change that other unit cycles need.
    fn without_empty_round(&mut self, sequence: &[Item], rule: RuleId) -> Vec<Sequence> {
        match sequence.split_first() {
            Some((first, rest))
                if items::calls(Some(first), rule) && self.grammar.emptiness.is_empty_at_end(rest) =>
            {
                concat(vec![vec![first.clone()]], self.grammar.non_empty(rest))
            }
            _ => vec![sequence.to_vec()],
        }
    }
}

/// An alternative of `rule` with other items. An operator that has lost an operand becomes an ordinary one.
fn with_items(written: &Alternative, items: Sequence, rule: RuleId) -> Alternative {
    let operands = [items.first(), items.last()].map(|item| items.len() > 1 && items::calls(item, rule));
    let operator =
        written.operator.filter(|it| operands == [it.fixity != Fixity::Prefix, it.fixity != Fixity::Postfix]);
    Alternative { items, operator, ..*written }
}

/// For each rule, the rules that it can start with.
fn left_corners(grammar: &EpsilonFree) -> Vec<Vec<usize>> {
    let corners = |alternatives: &Vec<Alternative>| {
        let mut found = Vec::new();
        for alternative in alternatives {
            grammar.emptiness.visit_left_corners(&alternative.items, &mut |rule| found.push(rule.index()));
        }
        found
    };
    grammar.rules.iter().map(corners).collect()
}
